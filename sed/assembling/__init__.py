"""Assembling logical forms from the words that a world knows, with no parse.

In: a text, a world and the ranker's weights. Out: well-typed forms, each with its features. Start at `search.py`, and
then `questions/` or `commands/`.
"""
