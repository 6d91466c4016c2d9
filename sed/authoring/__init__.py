"""The checker of documents, after KANT.

In: a document and a scenario. Out: findings, with rewrites. Start at `checker.py`. `documents/` finds the prose,
`sentence.py` interprets it, `rules.py` lists the rules, `doubts.py` says how likely each ambiguity is to be real, and
`fidelity.py` decides which rewrites may be offered.
"""
