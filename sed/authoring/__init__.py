"""The checker of documents, after KANT.

In: a document and a scenario. Out: findings, with rewrites. Start at `checker.py`. `passages.py` finds the prose,
`sentence.py` interprets it, `rules.py` lists the rules, and `fidelity.py` decides which rewrites may be offered.
"""
