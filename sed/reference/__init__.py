"""What words mean in this world, and what a description denotes.

In: a description, a world and what is in focus. Out: `Candidates`, the things that fit. Start at `resolver.py`.
"""
