"""Other ways to take a clause than the parser's, which the same evidence then decides between."""

from sed.meaning.frames import CaseFrame, Description, Flag, Slot
from sed.meaning.senses import Word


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
