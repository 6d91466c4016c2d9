"""The checker of documents, after KANT.

In: a document and a scenario. Out: findings, with rewrites. Start at `checker.py`; the rules are in `rules.py`.
"""
