"""The logical form, and what is done with one: evaluating it, sending it as SPARQL, printing it and paraphrasing it.

In: a form. Out: its answer, or its effects. Start at `forms/`, then `evaluation.py`.
"""
