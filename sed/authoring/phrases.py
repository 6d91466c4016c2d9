"""What the rules ask of a prepositional phrase."""

from sed.authoring.sentence import ParsedSentence
from sed.meaning.frames import CaseFrame, Description, Flag, Slot, span_of
from sed.meaning.senses import Case, Expectation


def cases_taking(frame: CaseFrame, slot: Slot) -> list[Case]:
    """Those of the verb that the phrase could well fill."""
    kinds = slot.filler.head.kinds if isinstance(slot.filler, Description) else frozenset()
    senses = (each for each in frame.verb.verbs if each.particle == (frame.particle.lemma if frame.particle else ""))
    cases = (case for each in senses for case in each.flagged.get(slot.relation, ()))
    return [case for case in cases if case.expectation is not Expectation.UNLIKELY and case.admits(kinds)]


def is_locative(sentence: ParsedSentence, slot: Slot) -> bool:
    if slot.flag is not Flag.PREPOSITION or slot.governor:
        return False
    readings = sentence.language.lexicon.readings(slot.relation.replace("_", " "))
    return any("place" in each.traits.get("group", "") for each in readings if each.category == "P")


def next_place(sentence: ParsedSentence, slot: Slot) -> Slot | None:
    """The phrase of place that comes straight after this one's noun."""
    end = span_of(slot.filler).end
    following = (each.slot for each in sentence.rulings if each.slot.start >= end)
    adjacent = (each for each in following if not sentence.text[end : each.start].strip())
    return next((each for each in adjacent if is_locative(sentence, each)), None)
