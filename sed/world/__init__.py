"""Facts, inference and geometry. It knows how terms are named, and nothing of sentences.

In: triples. Out: a `World`, which never changes and answers look-ups from an index. Start at `world.py`.
"""
