"""How a long table is kept: its facts by columns, and its names in sorted lists. Both answer as dictionaries would.

In: a table's typed columns. Out: tables for a `Store`, and sections for a `Directory`. Start at `columns.py`.
"""
