"""Blocks worlds: their solids, a planner, what their words mean, and a picture.

In: a world with a table or a board. Out: a `Physics`, the one interface that the rest of the package sees.
Start at `simulation.py`.
"""
