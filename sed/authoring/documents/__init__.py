"""Finding the prose of a document, and cutting it into sentences and their pieces.

In: text, Markdown or XML. Out: passages, with the place of every character. Start at `passages.py`.
"""
