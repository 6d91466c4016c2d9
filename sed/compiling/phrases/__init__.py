"""What a phrase means in a world, whether it is asked, commanded or told.

In: a noun phrase or a predicate. Out: its readings, each a form with a cost and the words that it used. Start at
`noun_phrases.py`, and `predicates.py` for what is said of things. `naming.py` says what a noun means in this world,
`adjectives.py` what an adjective does, and `links.py` what a preposition or verb means between two kinds.
"""
