"""What an utterance is heard against: the world, the focus, and what has been told and defined.

In: a context and a settled statement. Out: a new context. Start at `context.py`. `telling.py` makes a statement
true, `laws.py` runs the rules, and `answering.py` answers from what was told.
"""
