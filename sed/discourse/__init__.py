"""What an utterance is heard against: the world, the focus, and what has been told and defined.

In: a context and a settled statement. Out: a new context. Start at `context.py`.
"""
