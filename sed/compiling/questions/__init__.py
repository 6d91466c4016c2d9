"""The node that a question puts around its phrases: a count, values, a table or a truth. Start at `clauses.py`."""
