"""The words of a sentence with every part of speech that each might be: what the parsers read."""

from typing import NamedTuple

from sed.meaning.senses import Word


class Edge(NamedTuple):
    """One way to read the tokens from `start` to `end`. `terminal` is a grammar symbol such as V[base,object]."""

    start: int
    end: int
    terminal: str
    word: Word
    cost: int = 0
    # A loose edge is a liberty that speech takes. It is not offered as a reading if the sentence parses without it.
    loose: bool = False


# The edges that leave each token.
Lattice = list[list[Edge]]
