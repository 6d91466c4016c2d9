"""A head as the ranker sees it: its word, its classes, and the prepositions that it is known to go with."""

import tomllib
from collections.abc import Sequence
from functools import cache
from typing import Literal, NamedTuple

from sed.base.files import DATA, read_text
from sed.meaning.frames import Description, Filler, Sort, head_of
from sed.meaning.senses import NounSense
from sed.words.lexicon import Lexicon

# WordNet's lexicographer files, from number 3 on.
_FIELD_NAMES = """thing act animal artifact attribute body cognition communication event feeling food group location
motive object person phenomenon plant possession process quantity relation shape state substance time body change
cognition communication competition consumption contact creation emotion motion perception possession society state
weather"""
_FIELDS = _FIELD_NAMES.split()
# Nearly every noun is one of these.
_VACUOUS = frozenset({"entity.n.01", "whole.n.02"})


class Term(NamedTuple):
    """A head at three levels of generality, such as "fork", "artifact" and the synsets above it."""

    word: str
    field: str
    classes: Sequence[str] = ()


def _field(number: str) -> str:
    return _FIELDS[int(number) - 3] if number else "unknown"


def field_of(sense: NounSense) -> str:
    return _field(sense.field)


def _classes(senses: Sequence[NounSense]) -> list[str]:
    return sorted(frozenset().union(*[sense.lineage for sense in senses]) - _VACUOUS)


def _noun(thing: Description, text: str) -> Term:
    word = thing.head
    written = text[word.span.start : word.span.end].rpartition(" ")[2]
    lemma = word.lemma.rpartition(" ")[2]
    if written[:1].isdigit() or "value" in word.traits:
        is_year = len(written) == 4 and written.startswith(("19", "20"))
        return Term("YEAR", "time") if is_year else Term("CLOCK", "time") if ":" in written else Term("0", "number")
    if thing.sort is Sort.PRONOUN:
        return Term(lemma, "pronoun")
    senses = [sense for sense in word.nouns if sense.lineage]
    field = field_of(senses[0]) if senses else "unknown"
    if written[:1].isupper() and word.span.start:
        known = field in ("time", "location", "group")
        return Term(
            lemma,
            field if field == "time" else f"{field}-name" if known else "name",
            ("NAME", *_classes(senses[:known])),
        )
    return Term(lemma, field, _classes(senses[:2]))


def term_for(filler: Filler, text: str, lexicon: Lexicon) -> Term:
    if isinstance(filler, Description):
        return _noun(filler, text)
    lemma = head_of(filler).lemma.replace(" ", "_")
    fields, general = lexicon.wordnet.verb_classes(lemma)
    ours = [sense.name.partition(".")[2].upper() for sense in head_of(filler).verbs[:1] if sense.is_written]
    return Term(lemma, _field(fields[0] if fields else ""), [*general, *ours])


def article_of(filler: Filler) -> str:
    """What stands where its article would: "the", "a", "possessed", "name", "bare" and so on."""
    if not isinstance(filler, Description):
        return "clause"
    if filler.possessor:
        return "possessed"
    return filler.sort if filler.sort is not Sort.NOUN else filler.quantifier or "bare"


@cache
def _complements() -> dict[str, dict[str, str]]:
    lists = tomllib.loads(read_text(DATA / "lexicon" / "background" / "complements.toml"))
    return {name: its for name, its in lists.items() if name != "format"}


@cache
def listed(part: Literal["nouns", "verbs", "adverbs"], preposition: str | None = None) -> frozenset[str]:
    """The words that complements.toml gives a preposition; or, with none, all that it gives any."""
    tables = _complements().values() if preposition is None else [_complements().get(preposition, {})]
    return frozenset(word for table in tables for word in table.get(part, "").split())
