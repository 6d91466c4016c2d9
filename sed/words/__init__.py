"""Tokens, numbers, morphology, WordNet, and the lexicon with its notation.

In: text, and the words that a world brings. Out: a lattice with every way to read each word. Start at `scanner.py`.
"""
