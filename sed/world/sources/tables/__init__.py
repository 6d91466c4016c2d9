"""Tables of things: one row a thing, and one column a property. docs/tables.md gives the rules.

In: the sheets of every file that is being loaded, since one may refer to another. Out: triples. Start at `things.py`.
"""
