"""Joins words, parser, desk and discourse, one named function a stage.

In: text and a context. Out: an `Analysis`, which the public results are views of. Start at `stages.py`.
"""
