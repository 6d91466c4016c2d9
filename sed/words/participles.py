"""KANT's preference between a passive and a predicate adjective, as in "a key is required" (section 4)."""

from collections.abc import Sequence

from sed.meaning.lattice import Edge
from sed.meaning.senses import Expectation, Word
from sed.words.lexicon import Lexicon

# WordNet's fields for verbs of emotion and of state.
_STATIVE_FIELDS = ("37", "42")
_BLOCKED_COST = 10


def _is_stative(verb: Word, lexicon: Lexicon) -> bool:
    if written := [sense for sense in verb.verbs if sense.is_written]:
        return "state" in written[0].traits
    fields, _ = lexicon.wordnet.verb_classes(verb.lemma)
    return bool(fields) and fields[0] in _STATIVE_FIELDS


def _takes(verb: Word, word: str, lexicon: Lexicon) -> bool:
    prepositions = [reading.lemma for reading in lexicon.readings(word) if reading.category == "P"]
    cases = (
        case for sense in verb.verbs for preposition in prepositions for case in sense.flagged.get(preposition, ())
    )
    return word == "by" or any(case.expectation is not Expectation.UNLIKELY for case in cases)


def after_be(edges: list[Edge], following: str, lexicon: Lexicon, worlds_own: Sequence[str]) -> list[Edge]:
    """Block one of the two readings of a word that follows "be". `worlds_own` are its categories in the world."""
    verb = next((edge.word for edge in edges if edge.terminal == "V[participle,object]"), None)
    adjective = next((edge.word for edge in edges if edge.terminal == "ADJ"), None)
    if verb is None or adjective is None:
        return edges
    # "Closed" and "locked" are states that worlds record, whatever sort of verb they come from.
    is_a_state = "ADJ" in worlds_own or lexicon.is_written(adjective.text)
    if is_a_state and following != "by":
        return edges
    blocked = "ADJ" if _takes(verb, following, lexicon) or not _is_stative(verb, lexicon) else "V[participle"
    return [
        edge._replace(cost=edge.cost + _BLOCKED_COST, loose=True)
        if edge.terminal.startswith(blocked)
        else edge._replace(cost=min(edge.cost, 2))
        if edge.terminal in ("ADJ", "V[participle,object]")
        else edge
        for edge in edges
    ]
