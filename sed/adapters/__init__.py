"""Other programs' ways in, on the public API alone.

In: their own objects, such as a spaCy document or a Wyoming event. Out: the same, revised or answered.
Each module or folder stands by itself.
"""
