"""What a pronoun may stand for: the things that agree with it, each with its likelihood from a learnt ranker."""

from collections.abc import Iterator
from typing import NamedTuple

from sed.authoring import doubts, knowledge
from sed.authoring.fidelity import class_of, is_class
from sed.authoring.sentence import Dependent, ParsedSentence, end_of
from sed.desk.terms import article_of
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Sort, head_of
from sed.meaning.senses import Extent
from sed.reference.nouns import is_temporal
from sed.words.model import shares

SECTION = "antecedent"
_ARGUMENTS = (Flag.SUBJECT, Flag.OBJECT, Flag.INDIRECT)


class Antecedent(NamedTuple):
    thing: Description
    place: Dependent
    words: str
    plural: bool
    # Whether it is in the sentence before the pronoun's.
    is_earlier: bool = False
    cues: tuple[str, ...] = ()
    likelihood: float = 0


def is_plural(pronoun: Description) -> bool:
    return pronoun.plural or pronoun.head.traits.get("refers") == "things"


def _mentioned(sentence: ParsedSentence) -> Iterator[Antecedent]:
    for thing, place in sentence.mentions:
        if thing.sort not in (Sort.NOUN, Sort.NAME) or thing.quantifier == "no" or "quantifier" in thing.head.traits:
            continue
        joined = [slot for slot in thing.slots if slot.flag is Flag.CONJUNCT and slot.relation == "and"]
        if joined and place.flag is not Flag.CONJUNCT:
            rest = sentence.said(Extent(thing.span.end, end_of(joined[-1].filler)))
            yield Antecedent(thing, place, f"{sentence.definite(thing)} {rest}".replace(" ,", ","), True)
        if not (thing.plural and (joined or place.flag is Flag.CONJUNCT)):
            yield Antecedent(thing, place, sentence.definite(thing), thing.plural)


def _is_excluded(other: Antecedent, pronoun: Dependent) -> bool:
    """A clause would say "itself" of its own subject, and nothing is pushed with itself."""
    clause, theirs = pronoun.clause, other.place.first_conjunct
    if any(head_of(dependent.filler) is other.thing.head for dependent in pronoun.above):
        return True
    if pronoun.slot is None or theirs.parent is None:
        return False
    if head_of(theirs.clause.filler).span == head_of(clause.filler).span:
        return pronoun.flag is not Flag.SUBJECT and theirs.flag in _ARGUMENTS
    frame, above = clause.filler, clause.first_conjunct.parent
    if (
        not isinstance(frame, CaseFrame)
        or frame.slot(Flag.SUBJECT)
        or not above
        or theirs.parent.filler is not above.filler
    ):
        return False
    is_doer = is_class(above.filler, "using") or clause.first_conjunct.flag in (Flag.INFINITIVE, Flag.BARE)
    return theirs.flag is Flag.SUBJECT or (theirs.flag is Flag.OBJECT and is_doer)


def _agrees(other: Antecedent, pronoun: Description) -> bool:
    if other.plural != is_plural(pronoun) or (
        is_temporal(other.thing.head.nouns) and not knowledge.is_concrete(other.thing)
    ):
        return False
    return other.plural or knowledge.is_person(other.thing) == (pronoun.head.traits.get("refers") == "person")


def _suits_verb(other: Antecedent, place: Dependent) -> bool:
    frame, slot = place.clause.filler, place.slot
    if slot is None or not isinstance(frame, CaseFrame) or not frame.senses:
        return True
    sense = frame.verb.verbs[frame.senses[0]]
    if not all(case.admits(other.thing.head.kinds) for case in sense.cases if case.role == slot.role):
        return False
    is_undergoing = slot.flag is (Flag.SUBJECT if frame.passive else Flag.OBJECT)
    return not is_undergoing or knowledge.can_undergo(other.thing, frame)


def bearing_of(other: Antecedent, place: Dependent) -> str:
    """How the pronoun's clause is joined to the antecedent's: by "until", as its purpose, or as the next one."""
    if other.is_earlier:
        return "earlier"
    own, theirs = place.clause.first_conjunct, other.place.clause
    if head_of(place.clause.filler).span == head_of(theirs.filler).span:
        return "same"
    if own.parent and own.parent.filler is theirs.filler and own.slot:
        link = own.slot.link
        return f"under-{link.traits.get('role', link.lemma) if link else own.slot.flag}"
    return f"after-{theirs.slot.relation or theirs.slot.flag}" if theirs.slot else "next"


def _cues(other: Antecedent, rank: int, place: Dependent) -> Iterator[str]:
    """`rank` is how many things that agree are nearer to the pronoun."""
    thing, its, verb, then = other.thing, other.place.first_conjunct, other.place.clause.filler, place.clause.filler
    function, own, stuff, bearing = its.function, place.function, knowledge.stuff_of(thing), bearing_of(other, place)
    is_of_noun = its.parent is not None and isinstance(its.parent.filler, Description)
    is_order = isinstance(then, CaseFrame) and then.mood is Mood.COMMAND
    yield from (f"is {function}", f"is {function} for {own}", f"is {function} {bearing}", f"is {function} {is_order}")
    yield from (f"rank {min(rank, 3)}", f"earlier {other.is_earlier} {own}", f"bearing {bearing} {own}")
    yield from (f"stuff {stuff}", f"stuff {stuff} {own} {is_order}", f"article {article_of(thing)}")
    yield from (f"article {article_of(thing)} {function}", f"verb {class_of(verb)} {function}")
    yield f"then {class_of(then)} {function}"
    yield f"verbs {class_of(verb)} {class_of(then)} {function}"
    if its.slot and its.flag is Flag.PREPOSITION:
        yield f"preposition {its.slot.relation}"
        yield f"preposition {its.slot.relation} {class_of(then)}"
    if is_of_noun and its.parent and isinstance(its.parent.filler, Description):
        yield f"modifies {its.parent.first_conjunct.function} {knowledge.stuff_of(its.parent.filler)}"
    if not _suits_verb(other, place):
        yield "unsuited"
    if thing.plural != other.plural:
        yield "joined"


def antecedents(
    sentence: ParsedSentence, earlier: ParsedSentence | None, pronoun: Description, place: Dependent
) -> list[Antecedent]:
    """In the order of the text. Only grammar rules a thing out, and the rest is weighed."""
    # What its own clause goes on to name is something else.
    named = {
        thing.head.lemma for thing, its in sentence.mentions if its.clause.filler is place.clause.filler and its.slot
    }
    found = [antecedent._replace(is_earlier=True) for antecedent in (_mentioned(earlier) if earlier else ())]
    before = (antecedent for antecedent in _mentioned(sentence) if antecedent.thing.span.end <= pronoun.span.start)
    found += [antecedent for antecedent in before if not _is_excluded(antecedent, place)]
    found = [it for it in found if _agrees(it, pronoun) and (place.slot is None or it.thing.head.lemma not in named)]
    # A thing that is named twice counts where it was named last.
    found = list({antecedent.thing.head.lemma: antecedent for antecedent in found}.values())
    found.sort(key=lambda antecedent: (not antecedent.is_earlier, antecedent.thing.head.span))
    cues = [tuple(_cues(antecedent, len(found) - at, place)) for at, antecedent in enumerate(found, 1)]
    chances = shares([doubts.score(SECTION, cue) for cue in cues]) if found else []
    return [
        antecedent._replace(cues=its, likelihood=chance)
        for antecedent, its, chance in zip(found, cues, chances, strict=True)
    ]
