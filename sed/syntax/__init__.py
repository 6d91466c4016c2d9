"""One grammar and its LR table, with two drivers: the deterministic parser and the packed forest.

In: a lattice of words. Out: for each clause an enquiry, which names each open phrase and its sites.
Start at `deterministic.py`.
"""
