"""Records, which have named fields and may be nested: JSON, JSON Lines, Parquet and data frames.

In: a file's text or bytes, or a data frame. Out: sheets, which are then read as any table is. Start at `nesting.py`.
"""
