"""What the parser makes of a finished clause: an enquiry for the desk, with the other ways to take the clause."""

from collections.abc import Callable
from typing import NamedTuple

from sed.meaning.clause_rules import in_mood, sequence
from sed.meaning.enquiry import Enquiry
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Slot
from sed.meaning.lattice import Edge
from sed.meaning.senses import Word
from sed.syntax.sites import LONGEST_NON_LIST, lay_out
from sed.words.lexicon import Lexicon


class Conventions(NamedTuple):
    """What a parser must know of a sentence besides its words."""

    lexicon: Lexicon
    # Puts back what the speakers of this world leave out, such as articles.
    as_meant: Callable[[CaseFrame], CaseFrame] = lambda frame: frame
    has_question_mark: bool = False
    # A person has chosen the tree, so each phrase has only the site that it has there.
    is_fixed: bool = False


class Parse(NamedTuple):
    enquiries: list[Enquiry]
    cost: int
    # Each word, as it was read.
    edges: list[Edge]


def enquiries_about(frame: CaseFrame, conventions: Conventions) -> list[Enquiry]:
    """One for each of a clause's coordinated verbs."""
    frame = conventions.as_meant(frame)
    if conventions.has_question_mark and frame.mood is Mood.STATEMENT:
        frame = in_mood(Mood.QUESTION, frame)
    return [enquiry_about(clause, conventions) for clause in sequence(frame)]


def enquiry_about(frame: CaseFrame, conventions: Conventions | None = None) -> Enquiry:
    """With no `conventions` the clause is taken just one way, as an excerpt is."""
    if conventions is None or conventions.is_fixed or not frame.senses:
        return Enquiry(frame, tuple(lay_out(frame, fixed=bool(conventions and conventions.is_fixed))))
    enquiry = _with_rival(frame, conventions.lexicon)
    halves = as_two_clauses(frame)
    if halves is None:
        return enquiry
    frames = list(halves)
    while further := as_two_clauses(frames[-1]):
        frames[-1:] = further
    parts = tuple(_with_rival(clause, conventions.lexicon) for clause in frames)
    is_list = len(parts) > LONGEST_NON_LIST
    return enquiry._replace(parts=parts, halves=parts if is_list else (parts[0], enquiry_about(halves[1], conventions)))


def _with_rival(frame: CaseFrame, lexicon: Lexicon) -> Enquiry:
    enquiry, particle = enquiry_about(frame), frame.particle
    reading = (
        next((other for other in lexicon.readings(particle.text) if other.category == "P"), None) if particle else None
    )
    preposition = particle and reading and particle._replace(lemma=reading.lemma, traits=reading.traits)
    rival = as_preposition(frame, preposition) if preposition else None
    return enquiry._replace(preposition=preposition, rival=enquiry_about(rival)) if rival else enquiry


def as_preposition(frame: CaseFrame, preposition: Word) -> CaseFrame | None:
    """ "Run up the hill" was read like "run up the bill": take the particle for a preposition instead."""
    particle, thing = frame.particle, frame.slot(Flag.OBJECT)
    plain = tuple(at for at, sense in enumerate(frame.verb.verbs) if not sense.particle)
    if not (particle and thing and plain) or thing.start < particle.span.start:
        return None
    slots = tuple(Slot(Flag.PREPOSITION, slot.filler, preposition) if slot is thing else slot for slot in frame.slots)
    return frame._replace(particle=None, senses=plain, slots=slots)


def as_two_clauses(frame: CaseFrame) -> tuple[CaseFrame, CaseFrame] | None:
    """ "Put the cup on the table and the plate on the shelf" says the verb once and means it twice."""
    thing = frame.slots[-1] if frame.slots else None
    if not (thing and thing.flag is Flag.OBJECT and isinstance(thing.filler, Description)):
        return None
    cut = _cut(thing.filler, after_phrase=False)
    if cut is None:
        return None
    first, second = (frame._replace(slots=(*frame.slots[:-1], thing._replace(filler=part))) for part in cut)
    return first, second


def _cut(thing: Description, *, after_phrase: bool) -> tuple[Description, Description] | None:
    """Cut the right edge of a phrase at the first "and" that has a prepositional phrase on each side."""
    if not thing.slots or not isinstance(last := thing.slots[-1].filler, Description):
        return None
    slot = thing.slots[-1]
    if slot.flag is Flag.CONJUNCT and slot.relation == "and" and after_phrase and any(map(_is_phrase, last.slots)):
        return thing._replace(slots=thing.slots[:-1]), last
    cut = _cut(last, after_phrase=(after_phrase or _is_phrase(slot)) and slot.relation != "between")
    return cut and (thing._replace(slots=(*thing.slots[:-1], slot._replace(filler=cut[0]))), cut[1])


def _is_phrase(slot: Slot) -> bool:
    return slot.flag is Flag.PREPOSITION and slot.relation != "of"
