"""Tomita's Explanation List Comparison, and the questions made from it."""
