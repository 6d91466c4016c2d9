"""What a statement means, and a question about what has been told.

In: a settled frame. Out: a statement's form, with the things and terms that it brings in. A statement is compiled by
the compiler of questions, as its own yes-or-no question. What is added here is what that compiler lacks: a plain
meaning for each word that the world does not have (`coining.py`, `meanings.py`), new things and variables (`uses.py`,
`introducing.py`), and events (`verbs.py`). Start at `compiling.py`.
"""
