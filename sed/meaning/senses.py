"""Words, and the senses that each still has (Hirst's Polaroid Words)."""

from collections.abc import Mapping
from enum import StrEnum
from operator import attrgetter
from typing import NamedTuple

# More verb senses than this are never combined with a run's attachments: the commonest are kept (section 4).
MAX_VERB_SENSES = 6


class Extent(NamedTuple):
    """A stretch of the text, in code points."""

    start: int
    end: int

    def overlaps(self, other: "Extent") -> bool:
        return self.start < other.end and other.start < self.end


class Expectation(StrEnum):
    COMPULSORY = "compulsory"
    PREFERRED = "preferred"
    POSSIBLE = "possible"
    UNLIKELY = "unlikely"


_EXPECTED = frozenset({Expectation.COMPULSORY, Expectation.PREFERRED})


class Case(NamedTuple):
    """A slot of a verb sense. `flags` are the prepositions and positions that can signal it."""

    role: str
    expectation: Expectation
    flags: frozenset[str]
    restriction: frozenset[str] = frozenset()
    outranks_reference: bool = False

    @property
    def expected(self) -> bool:
        return self.expectation in _EXPECTED

    def admits(self, kinds: frozenset[str]) -> bool:
        """A filler of no known kind is admitted anywhere."""
        return not self.restriction or not kinds or not self.restriction.isdisjoint(kinds)


class VerbSense(NamedTuple):
    name: str
    particle: str
    cases: tuple[Case, ...]
    traits: Mapping[str, str]
    # The cases by flag, since the desk looks them up for every phrase.
    flagged: Mapping[str, tuple[Case, ...]]
    # The flags of each compulsory case.
    needs: tuple[frozenset[str], ...]
    # Roles, each once and in order.
    compulsory: tuple[str, ...]
    expected: tuple[str, ...]

    @property
    def is_written(self) -> bool:
        """Whether someone wrote its entry. Only then is it named for its class."""
        return "." in self.name


class NounSense(NamedTuple):
    """`kinds` are classes of the upper ontology; `lineage` is the WordNet synset and all above it."""

    name: str
    kinds: frozenset[str]
    lineage: frozenset[str]
    # The number of WordNet's broad field for it, such as foods or acts.
    field: str = ""


_KINDS = attrgetter("kinds")


class Word(NamedTuple):
    text: str
    lemma: str
    span: Extent
    traits: Mapping[str, str]
    nouns: tuple[NounSense, ...] = ()
    verbs: tuple[VerbSense, ...] = ()

    @property
    def kinds(self) -> frozenset[str]:
        return frozenset().union(*map(_KINDS, self.nouns))

    def narrowed_to(self, case: Case) -> "Word":
        """Drop the noun senses that could not fill a case, unless that would drop them all."""
        if not case.restriction:
            return self
        fitting = tuple([sense for sense in self.nouns if case.admits(sense.kinds)])
        return self._replace(nouns=fitting) if 0 < len(fitting) < len(self.nouns) else self
