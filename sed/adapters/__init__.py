"""Other programs' ways in, on the public API alone.

In: their own objects, such as a spaCy document. Out: the same, revised. Each module stands by itself.
"""
