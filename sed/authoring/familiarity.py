"""The document as its own world: what it says plainly in one place settles what is doubtful in another."""

from collections import Counter
from collections.abc import Iterable, Iterator
from enum import Enum, auto

from sed.authoring.fidelity import is_class
from sed.authoring.sentence import Dependent, ParsedSentence
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Sort, head_of


class Told(Enum):
    # One thing has another, or is in or on it.
    TOGETHER = auto()
    # The thing is used to do something.
    TOOL = auto()
    # The thing is the subject or the object of a verb.
    INVOLVED = auto()
    # The thing has this word before it.
    CALLED = auto()


_Remark = tuple[Told, frozenset[str]]


def _remark(told: Told, *fillers: Filler) -> _Remark:
    return told, frozenset(head_of(each).lemma for each in fillers)


def _about(thing: Description, place: Dependent, doubtful: set[int]) -> Iterator[_Remark]:
    if all(slot.flag is not Flag.CONJUNCT for slot in thing.slots):
        yield from (_remark(Told.CALLED, thing, quality) for quality in thing.qualities)
    yield from (_remark(Told.TOGETHER, thing, each) for each in thing.qualities if "noun" in each.word.traits)
    place = place.first_conjunct
    if place.parent is None or (place.slot and place.slot.start in doubtful):
        return
    parent = place.parent.filler
    if not isinstance(parent, CaseFrame):
        yield _remark(Told.TOGETHER, thing, parent)
    elif (place.slot and place.slot.role == "instrument") or (place.flag is Flag.OBJECT and is_class(parent, "using")):
        yield _remark(Told.TOOL, thing)
    elif "copula" in parent.traits or "relation" in parent.traits:
        subject, above = parent.slot(Flag.SUBJECT), place.parent.parent
        owner = above.filler if above and place.parent.flag is Flag.RELATIVE else subject and subject.filler
        if owner and not parent.negated:
            yield _remark(Told.TOGETHER, thing, owner)
    elif place.flag in (Flag.SUBJECT, Flag.OBJECT):
        yield _remark(Told.INVOLVED, thing, parent)


def _remarks(sentence: ParsedSentence) -> Iterator[_Remark]:
    """Where a phrase had a choice of sites, the desk's choice is no evidence."""
    open_to_choice = (each for each in sentence.rulings if len(each.candidates) > 1 and each.rule != "tag")
    doubtful = {each.slot.start for each in open_to_choice if each.slot.relation != "of"}
    for thing, place in sentence.things:
        if thing.sort is Sort.NOUN:
            yield from _about(thing, place, doubtful)


class Familiarity:
    def __init__(self, sentences: Iterable[ParsedSentence] = ()) -> None:
        self._counts = Counter(remark for each in sentences for remark in set(_remarks(each)))

    def times(self, told: Told, *fillers: Filler) -> int:
        """In how many sentences."""
        return self._counts[_remark(told, *fillers)]
