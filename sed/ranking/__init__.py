"""The ranker: what each form comes to, the model that scores forms, and whether the best of them is sure.

In: candidates from `assembling/`, and the compiled reading. Out: rivals with probabilities. Start at `deciding.py`.
"""
