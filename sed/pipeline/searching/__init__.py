"""The way through for a text that has no plain reading.

`openings.py` says whether it may be searched at all, and `weighing.py` sets the assembled forms against the parse.
"""
