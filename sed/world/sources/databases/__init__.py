"""Relational databases, as the W3C's Direct Mapping states them. docs/tables.md gives the rules.

In: a SQLite file, or RDF that is such a mapping already. Out: its facts, with a name for each row and each link.
`sqlite.py` makes the mapping, `mapped.py` finds the tables in one, and `meanings.py` adds the names.
"""
