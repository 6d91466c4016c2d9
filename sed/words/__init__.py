"""From text to a lattice of words: tokens, morphology, WordNet, and the lexicon with its notation."""
