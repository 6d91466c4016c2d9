"""Which of a sentence's parses to take: the plain one, one from the forest, or a tentative one.

In: a lattice, and a way to understand a parse. Out: the draft after the best. Start at `choosing.py`.
"""
