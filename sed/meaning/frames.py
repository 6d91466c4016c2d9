"""Descriptions of things, frames for events and states, and the slots that join them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import NamedTuple

from sed.base.tuples import often_replaced
from sed.meaning.senses import Extent, Word


class Sort(StrEnum):
    NOUN = "noun"
    NAME = "name"
    PRONOUN = "pronoun"
    # A phrase whose noun is left to context: "the red one", "both", "the biggest".
    ELLIPSIS = "ellipsis"
    GAP = "gap"


class Mood(StrEnum):
    STATEMENT = "statement"
    COMMAND = "command"
    QUESTION = "question"
    # A greeting, thanks or apology with no clause.
    SOCIAL = "social"


class Flag(StrEnum):
    """How a slot's filler is signalled."""

    SUBJECT = "SUBJECT"
    OBJECT = "OBJECT"
    INDIRECT = "INDIRECT"
    ATTRIBUTE = "ATTRIBUTE"
    CLAUSE = "CLAUSE"
    INFINITIVE = "INFINITIVE"
    BARE = "BARE"
    GERUND = "GERUND"
    PREPOSITION = "PREPOSITION"
    ADVERB = "ADVERB"
    SUBORDINATE = "SUBORDINATE"
    RELATIVE = "RELATIVE"
    CONJUNCT = "CONJUNCT"
    EXCEPTION = "EXCEPTION"


# The flags of slots whose place in the tree is open: the desk decides what each belongs to.
OPEN_FLAGS = frozenset({Flag.PREPOSITION, Flag.RELATIVE, Flag.CONJUNCT, Flag.EXCEPTION, Flag.ADVERB})


def adverb_flag(lemma: str) -> str:
    """How an adverb flags a case. The adverb "in" must not pass for the preposition."""
    return f"{Flag.ADVERB} {lemma}"


class Qualifier(NamedTuple):
    """An adjective, an adverb, or a noun that modifies another."""

    word: Word
    # "comparative", "superlative", "equative" or nothing.
    degree: str = ""
    negated: bool = False
    # "Less" and "least" turn the scale round.
    reversed: bool = False
    # Joined to the quality before it by "or".
    alternative: bool = False
    amount: float | None = None


@often_replaced
class Description(NamedTuple):
    """What a noun phrase says of its referent. `span` runs from the determiner to the head."""

    head: Word
    span: Extent
    sort: Sort = Sort.NOUN
    # "the", "this", "a", "any", "every", "no", "which", "how_many", or nothing for a bare noun.
    quantifier: str = ""
    plural: bool = False
    number: float | None = None
    # "at_least", "at_most", "more_than", "fewer_than" or "exactly".
    bound: str = ""
    qualities: tuple[Qualifier, ...] = ()
    possessor: Description | None = None
    slots: tuple[Slot, ...] = ()
    # The words behind `quantifier` and `number`.
    determiner: Word | None = None
    numeral: Word | None = None

    @property
    def whole_number(self) -> int | None:
        """How many things it says that there are."""
        return None if self.number is None else int(self.number)

    @property
    def definite(self) -> bool:
        return self.quantifier in ("the", "this")

    @property
    def is_several(self) -> bool:
        return self.plural or self.quantifier == "every"

    @property
    def asks(self) -> bool:
        return self.quantifier in ("which", "how_many")


@often_replaced
class CaseFrame(NamedTuple):
    """An event or a state. The verb keeps all its senses; `senses` are the positions of those still in play."""

    verb: Word
    senses: tuple[int, ...]
    slots: tuple[Slot, ...] = ()
    mood: Mood = Mood.STATEMENT
    negated: bool = False
    particle: Word | None = None
    modal: str = ""
    tense: str = ""
    # "singular" or "plural", where the finite verb shows which its subject is.
    number: str = ""
    # "progressive" and "perfect", as they apply.
    aspect: tuple[str, ...] = ()
    passive: bool = False
    addressee: Description | None = None
    # What joins it to the clause before it, such as "or", "otherwise" or "I mean".
    link: Word | None = None
    # It has "n't" before its subject, which denies nothing in "Isn't it on?".
    doubted: bool = False

    @property
    def traits(self) -> Mapping[str, str]:
        """The traits of the leading sense."""
        return self.verb.verbs[self.senses[0]].traits if self.senses else {}

    def slot(self, flag: Flag) -> Slot | None:
        for slot in self.slots:
            if slot.flag is flag:
                return slot
        return None

    def role(self, name: str) -> Slot | None:
        for slot in self.slots:
            if slot.role == name:
                return slot
        return None


Filler = Description | CaseFrame | Qualifier


@often_replaced
class Slot(NamedTuple):
    """`link` is the preposition or conjunction; `governor` is the adjective that takes it, as in "taller than"."""

    flag: Flag
    filler: Filler
    link: Word | None = None
    governor: Qualifier | None = None
    negated: bool = False
    # Empty until the desk has settled it.
    role: str = ""

    @property
    def relation(self) -> str:
        """What the link means, whichever way it was worded: "next to" and "beside" are both "near"."""
        return self.link.lemma if self.link else ""

    @property
    def opening(self) -> Extent:
        """The preposition or conjunction, or failing that the head."""
        return (self.link or head_of(self.filler)).span

    @property
    def start(self) -> int:
        filler, first = self.filler, self.governor.word if self.governor else self.link
        start = (filler.span if isinstance(filler, Description) else head_of(filler).span).start
        return first.span.start if first and first.span.start < start else start


def head_of(filler: Filler) -> Word:
    return (
        filler.head
        if isinstance(filler, Description)
        else filler.verb
        if isinstance(filler, CaseFrame)
        else filler.word
    )


def span_of(filler: Filler) -> Extent:
    return filler.span if isinstance(filler, Description) else head_of(filler).span


def descriptions_in(filler: Filler) -> list[Description]:
    """Every description at or below this one, outermost first."""
    if isinstance(filler, Qualifier):
        return []
    things = []
    if isinstance(filler, Description):
        things = [filler, *descriptions_in(filler.possessor)] if filler.possessor else [filler]
    for slot in filler.slots:
        things += descriptions_in(slot.filler)
    return things


def words_in(filler: Filler) -> list[Word]:
    """The heads and qualities at or below this filler."""
    if isinstance(filler, Qualifier):
        return [filler.word]
    if isinstance(filler, CaseFrame):
        words = [filler.verb, filler.addressee.head] if filler.addressee else [filler.verb]
    else:
        words = [filler.head]
        for quality in filler.qualities:
            words.append(quality.word)
        if filler.possessor:
            words += words_in(filler.possessor)
    for slot in filler.slots:
        words += words_in(slot.filler)
    return words


def rewritten(
    filler: Filler,
    description: Callable[[Description], Description] = lambda thing: thing,
    slot: Callable[[Slot], Slot] = lambda other: other,
) -> Filler:
    """A copy with each description and slot passed through a function."""
    if isinstance(filler, Qualifier):
        return filler
    slots = tuple(slot(other._replace(filler=rewritten(other.filler, description, slot))) for other in filler.slots)
    return (
        description(filler._replace(slots=slots)) if isinstance(filler, Description) else filler._replace(slots=slots)
    )


def slots_of(filler: Filler) -> tuple[Slot, ...]:
    return () if isinstance(filler, Qualifier) else filler.slots


def is_gap(filler: Filler) -> bool:
    return isinstance(filler, Description) and filler.sort is Sort.GAP
