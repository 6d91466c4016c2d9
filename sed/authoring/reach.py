"""How far a condition, a denial or an "only" reaches in an instruction, and how joined commands are grouped."""

from collections.abc import Iterator
from itertools import pairwise, takewhile

from sed.authoring import knowledge
from sed.authoring.doubts import Doubt
from sed.authoring.faults import Fault, Rewrite
from sed.authoring.fidelity import bond
from sed.authoring.phrases import cases_taking
from sed.authoring.rewrites import capitalised, tidied
from sed.authoring.sentence import ParsedSentence, end_of
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Qualifier, Slot, Sort, descriptions_in, words_in
from sed.meaning.senses import Extent

# A "not" reaches down through these.
_UNDER_DENIAL = (Flag.SUBJECT, Flag.OBJECT, Flag.PREPOSITION)


def _joint(sentence: ParsedSentence, first: CaseFrame, second: CaseFrame) -> list[str]:
    """The words between two commands."""
    end = end_of(first, before=second.verb.span.start)
    return [token.text for token in sentence.tokens if end <= token.span.start < second.verb.span.start]


def _joined_commands(sentence: ParsedSentence) -> Iterator[tuple[CaseFrame, CaseFrame]]:
    """Those with nothing but "and" between them."""
    for first, second in pairwise(sentence.frames):
        if first.mood is second.mood is Mood.COMMAND and _joint(sentence, first, second) == ["and"]:
            yield first, second


def _denied(sentence: ParsedSentence) -> Iterator[Fault]:
    """ "Do not open the valve and start the pump"."""
    for first, second in _joined_commands(sentence):
        things = [slot.filler for slot in second.slots if isinstance(slot.filler, Description)]
        # "Do not open it and leave it": the second act goes on from the first, and is forbidden with it.
        if first.negated and second.negated and all(thing.sort is not Sort.PRONOUN for thing in things):
            one, other = (sentence.said(frame.verb.span) for frame in (first, second))
            readings = [f'both "{one}" and "{other}" are forbidden', "only the two together are forbidden"]
            if first.slot(Flag.OBJECT) is not second.slot(Flag.OBJECT):
                readings.insert(1, f'only "{one}" is forbidden')
            span = Extent(first.verb.span.start, second.verb.span.end)
            yield Fault("ambiguous-scope", f'whether "{other}" is forbidden too is ambiguous', span, tuple(readings))


def _denied_of_all(sentence: ParsedSentence) -> Iterator[Fault]:
    """Find a denial whose reach over "all" or "both" is unclear.

    For example: "All the valves must not be open", "do not tighten all the screws", "do not use grease on both sides".
    """
    for thing, place in sentence.things:
        clauses = takewhile(lambda dependent: dependent.flag in _UNDER_DENIAL, [place, *place.above])
        is_denied = any(
            dependent.parent and getattr(dependent.parent.filler, "negated", False) for dependent in clauses
        )
        if not is_denied or thing.determiner is None:
            continue
        if knowledge.is_listed(thing.determiner, "universal") and all(slot.relation == "of" for slot in thing.slots):
            whole = Extent(thing.span.start, end_of(thing))
            said = sentence.said(whole)
            readings = (f'it is so of none of "{said}"', f'it may be so of some of "{said}", but not of the whole')
            doubt = Doubt("reach", (f"all {thing.determiner.lemma} {sentence.is_instructed(place)}",))
            yield Fault("ambiguous-scope", f'how much of "{said}" is denied is ambiguous', whole, readings, doubt=doubt)


def _names_anything_of(condition: CaseFrame, frame: CaseFrame) -> bool:
    """ "Replace the seal if it is worn" is plainly about its own command."""
    own = {word.lemma for slot in frame.slots if slot.filler is not condition for word in words_in(slot.filler)}
    things = list(descriptions_in(condition))
    return any(thing.sort is not Sort.NOUN or thing.head.lemma in own for thing in things)


def _conditioned(sentence: ParsedSentence) -> Iterator[Fault]:
    """ "Stop the heater and open the vent if the alarm sounds"."""
    for first, second in _joined_commands(sentence):
        slot, things = second.slot(Flag.SUBORDINATE), [frame.slot(Flag.OBJECT) for frame in (first, second)]
        if not (slot and slot.link and isinstance(slot.filler, CaseFrame) and slot.filler.slot(Flag.SUBJECT)):
            continue
        if first.slot(Flag.SUBORDINATE) or first.negated or not knowledge.is_listed(slot.link, "conditional"):
            continue
        acted_on = [thing.filler for thing in things if thing and isinstance(thing.filler, Description)]
        # To look, or to get at something, is what one does in order to find out.
        if len(acted_on) < 2 or acted_on[0] is acted_on[1] or "enquires" in first.traits:
            continue
        if any(thing.sort is not Sort.NOUN for thing in acted_on) or not knowledge.is_tangible(acted_on[0]):
            continue
        if _names_anything_of(slot.filler, second):
            continue
        phrase, (one, other) = sentence.extent(slot), (sentence.said(frame.verb.span) for frame in (first, second))
        said = sentence.said(phrase)
        readings = (
            f'"{said}" is a condition of both "{one}" and "{other}"',
            f'"{said}" is a condition of only "{other}"',
        )
        drafts = tuple(_unconditioned(sentence, first, second, slot))
        yield Fault("ambiguous-scope", f'how far "{said}" reaches is ambiguous', phrase, readings, drafts)


def _unconditioned(sentence: ParsedSentence, first: CaseFrame, second: CaseFrame, slot: Slot) -> Iterator[Rewrite]:
    """Each command as a sentence of its own: with the condition said twice, and once."""
    phrase, text = sentence.extent(slot), sentence.text
    if len(sentence.frames) > 2 or text[: first.verb.span.start].strip() or text[phrase.end :].strip(" .!"):
        return
    shared, joint = (bond(first, slot.filler),), Extent(end_of(first), second.verb.span.start)
    lead, rest = text[: joint.start], capitalised(text[joint.end :])
    yield Rewrite(tidied(f"{lead} {sentence.said(phrase)}. {rest}"), shared, (), joint)
    yield Rewrite(tidied(f"{lead}. {rest}"), (), shared, joint)


def _limited(sentence: ParsedSentence) -> Iterator[Fault]:
    """ "Only clean the lens with alcohol"."""
    for frame in sentence.frames:
        adverbs = (slot.filler.word for slot in frame.slots if isinstance(slot.filler, Qualifier))
        word = next((adverb for adverb in adverbs if knowledge.is_listed(adverb, "limiting")), None)
        thing = frame.slot(Flag.OBJECT)
        if not (word and thing and isinstance(thing.filler, Description) and word.span.end < frame.verb.span.start):
            continue
        if frame.mood is not Mood.COMMAND or frame.slot(Flag.SUBORDINATE) or not knowledge.is_tangible(thing.filler):
            continue
        means = [
            slot
            for slot in frame.slots
            if slot.flag is Flag.PREPOSITION and slot.start > thing.start
            if slot.role == "manner" or any(case.role == "instrument" for case in cases_taking(frame, slot))
        ]
        if means or (means := [slot for slot in frame.slots if slot.relation == "by"]):
            said = sentence.said(word.span)
            limits = (sentence.said(span) for span in (thing.filler.span, sentence.extent(means[0])))
            readings = tuple(f'"{said}" limits "{limit}"' for limit in limits)
            yield Fault("ambiguous-scope", f'what "{said}" limits is ambiguous', word.span, readings)


def _grouped(sentence: ParsedSentence) -> Iterator[Fault]:
    """ "Replace the nozzle or clean the tip and restart the printer"."""
    commands = (dependent.filler for dependent in sentence.dependents if isinstance(dependent.filler, CaseFrame))
    frames = sorted((frame for frame in commands if frame.mood is Mood.COMMAND), key=lambda frame: frame.verb.span)
    for first, second, third in zip(frames, frames[1:], frames[2:], strict=False):
        joints = sorted([_joint(sentence, first, second), _joint(sentence, second, third)])
        things = [frame.slot(Flag.OBJECT) for frame in (first, second, third)]
        # In "type the name and press Enter or click Save", the labels show which two are alike.
        is_plain = all(
            slot
            and isinstance(slot.filler, Description)
            and slot.filler.quantifier
            and slot.filler.sort is not Sort.NAME
            for slot in things
        )
        if joints == [["and"], ["or"]] and is_plain and not first.negated:
            one, two, three = (sentence.said(frame.verb.span) for frame in (first, second, third))
            readings = (f'"{one}" and "{two}" go together', f'"{two}" and "{three}" go together')
            span = Extent(first.verb.span.start, third.verb.span.end)
            yield Fault("ambiguous-scope", "how these three steps are grouped is ambiguous", span, readings)


def reach_faults(sentence: ParsedSentence) -> Iterator[Fault]:
    rules = {"denied": _denied, "all": _denied_of_all, "condition": _conditioned, "only": _limited, "steps": _grouped}
    for name, rule in rules.items():
        for fault in rule(sentence):
            own = fault.doubt.cues if fault.doubt else ()
            yield fault._replace(doubt=Doubt("reach", (name, f"instructs {sentence.instructs}", *own)))
