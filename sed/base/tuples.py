"""Named tuples at speed, for the few loops that make thousands of them a sentence."""

# `made(Edge, (start, end, ...))` is `Edge(start, end, ...)` in a third of the time. Every field must be given.
made = tuple.__new__
