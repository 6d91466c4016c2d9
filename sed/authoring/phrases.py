"""What the rules ask of a prepositional phrase."""

from sed.authoring.sentence import ParsedSentence
from sed.meaning.frames import CaseFrame, Description, Flag, Slot, span_of
from sed.meaning.senses import Case, Expectation


def cases_taking(frame: CaseFrame, slot: Slot) -> list[Case]:
    """Those of the verb that the phrase could well fill."""
    kinds = slot.filler.head.kinds if isinstance(slot.filler, Description) else frozenset()
    senses = (sense for sense in frame.verb.verbs if sense.particle == (frame.particle.lemma if frame.particle else ""))
    cases = (case for sense in senses for case in sense.flagged.get(slot.relation, ()))
    return [case for case in cases if case.expectation is not Expectation.UNLIKELY and case.admits(kinds)]


def is_locative(sentence: ParsedSentence, slot: Slot) -> bool:
    if slot.flag is not Flag.PREPOSITION or slot.governor:
        return False
    readings = sentence.language.lexicon.readings(slot.relation.replace("_", " "))
    return any("place" in reading.traits.get("group", "") for reading in readings if reading.category == "P")


def next_place(sentence: ParsedSentence, slot: Slot) -> Slot | None:
    """The phrase of place that comes straight after this one's noun."""
    end = span_of(slot.filler).end
    following = (ruling.slot for ruling in sentence.rulings if ruling.slot.start >= end)
    adjacent = (other for other in following if not sentence.text[end : other.start].strip())
    return next((other for other in adjacent if is_locative(sentence, other)), None)
