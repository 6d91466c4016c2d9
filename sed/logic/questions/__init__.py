"""From a question to a form over the world's own classes and properties.

In: a frame. Out: its readings, each a form with a cost and the words that it used. Start at `clauses.py`, which calls
`phrases.py` for noun phrases and `predicates.py` for what is said of them. `naming.py` says what a noun means in this
world, `adjectives.py` what an adjective does, and `links.py` what a preposition or verb means between two kinds.
"""
