"""From frames to logical forms. A phrase has one meaning, and a mood adds only the outermost node.

`phrases/` gives that meaning. `questions/` and `commands/` add the node. `accounting.py` has the surroundings that all
of them work in, and the check that no word was passed over.
"""
