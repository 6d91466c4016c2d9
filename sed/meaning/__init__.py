"""The semantic objects, and the rules that build them. Every one is immutable and well formed by itself.

In: words with their senses. Out: case frames and descriptions, and the enquiry that goes to the desk.
Start at `frames.py`; the grammar calls `noun_rules.py` and `clause_rules.py` by name.
"""
