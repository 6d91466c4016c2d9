"""Reading and writing files, the cache of compiled tables, and what the lexicon's and grammar's notations share.

In: paths. Out: text, or a SedError that names the place. Start at `files.py`.
"""
