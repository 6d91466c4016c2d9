"""The way through for what is told: a statement, a withdrawal, a question about a story, and a whole story at once.

Start at `statements.py`.
"""
