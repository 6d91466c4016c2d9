"""The logical form: only a form is ever carried out or answered.

In: a settled frame. Out: a form that accounts for every word, and its effects or its answer; or the words that were
not understood. Start at `forms.py`, then `commands/` and `questions/`, which compile to it.
"""
