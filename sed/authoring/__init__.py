"""Checking documents against a controlled language, after KANT."""
