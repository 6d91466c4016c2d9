"""Tomita's Explanation List Comparison, and the questions made from it.

In: readings that are tied, or a whole forest. Out: a question, or the reading that the answers pick.
Start at `qlist.py`.
"""
