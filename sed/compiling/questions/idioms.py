"""Questions about a home that parse as one thing and ask another, put into the plain frame for what they ask."""

from sed.base.phrasebook import phrasebook
from sed.compiling.accounting import Surroundings, whole_extent
from sed.compiling.phrases.naming import group_words
from sed.compiling.phrases.predicates import ARGUMENTS, is_be, is_dummy, is_having
from sed.compiling.places import Places
from sed.logic import forms
from sed.logic.certainty import detected_near, is_phenomenon, solve_with_care
from sed.logic.solving import Solution
from sed.logic.stores import evaluator_for
from sed.meaning.frames import (
    CaseFrame,
    Description,
    Filler,
    Flag,
    Mood,
    Qualifier,
    Slot,
    Sort,
    descriptions_in,
    head_of,
    slots_of,
)
from sed.meaning.senses import Extent, Word
from sed.world.devices import STATE, Devices


def plainly(frame: CaseFrame, around: Surroundings) -> CaseFrame:
    if any(_is_bare_phenomenon(slot, around) for slot in frame.slots):
        frame = frame._replace(slots=tuple(_as_some(slot, around) for slot in frame.slots))
    subject, theme = frame.slot(Flag.SUBJECT), frame.slot(Flag.OBJECT)
    if (
        theme
        and getattr(theme.filler, "quantifier", "") == "a"
        and is_phenomenon(head_of(theme.filler).lemma, around.world)
    ):
        # A bare phenomenon, or one that "we have", is asked for as existing. "Any smoke?" and "do we have a leak?" ask
        # whether there is.
        is_ours = subject and head_of(subject.filler).traits.get("refers") == "speaker" and is_having(frame)
        if is_ours or not frame.verb.text:
            rest = (slot for slot in frame.slots if slot is not subject)
            return _with_be(frame._replace(mood=Mood.QUESTION), (*rest, _there(frame)), around)
    if subject is None or not isinstance(thing := subject.filler, Description):
        return frame
    if is_be(frame) and thing.head.traits.get("kind") == "person":
        return frame._replace(slots=tuple(_as_adverb(slot, around) for slot in frame.slots))
    if frame.passive and around.lexicon.cue(frame.verb.lemma, "SENSING") is not None and not thing.asks:
        # A verb of sensing adds nothing to a phenomenon. "Is smoke detected?" is "is there smoke?"
        is_sensed = is_phenomenon(thing.head.lemma, around.world)
        return _with_be(frame, (*frame.slots, _there(frame)), around) if is_sensed else frame
    if thing.head.traits.get("refers") == "speaker" and (frame.tense == "past" or frame.aspect):
        return _as_state(frame, subject, around)
    return frame


def _there(frame: CaseFrame) -> Slot:
    return Slot(Flag.ADVERB, Qualifier(frame.verb._replace(traits={"refers": "nothing"})))


def _with_be(frame: CaseFrame, slots: tuple[Slot, ...], around: Surroundings) -> CaseFrame:
    verb = frame.verb._replace(verbs=around.lexicon.verb_senses(phrasebook()["verbs"]["being"]))
    return frame._replace(verb=verb, senses=(0,), slots=slots, passive=False, tense="present", aspect=())


def _is_bare_phenomenon(slot: Slot, around: Surroundings) -> bool:
    thing = slot.filler
    is_bare = slot.flag in ARGUMENTS and isinstance(thing, Description) and thing.span == thing.head.span
    return is_bare and is_phenomenon(head_of(thing).lemma, around.world)


def _as_some(slot: Slot, around: Surroundings) -> Slot:
    """Make a bare noun for a phenomenon indefinite. "Smoke" is any smoke, and need not be one thing."""
    if isinstance(slot.filler, Description) and _is_bare_phenomenon(slot, around):
        return slot._replace(filler=slot.filler._replace(quantifier="a", sort=Sort.NOUN))
    return slot


def _as_adverb(slot: Slot, around: Surroundings) -> Slot:
    """The "home" of "who is home?" says where."""
    noun = slot.filler
    if slot.flag is not Flag.OBJECT or not isinstance(noun, Description) or noun.span != noun.head.span or noun.slots:
        return slot
    adverbs = (reading for reading in around.lexicon.readings(noun.head.text) if reading.category == "ADV")
    traits = next((reading.traits for reading in adverbs if reading.traits.get("role") == "place"), None)
    return slot if traits is None else Slot(Flag.ADVERB, Qualifier(noun.head._replace(traits=traits)))


def _as_state(frame: CaseFrame, subject: Slot, around: Surroundings) -> CaseFrame:
    """Read a question about a past action as one about the present state.

    "Did I lock the door?" and "did I leave the oven on?" ask how it is now. No history records what people did.
    """
    lexicon, particle, theme = around.lexicon, frame.particle, frame.slot(Flag.OBJECT)
    if theme is None or frame.negated or not Devices(around.world).exist:
        return frame
    effects = lexicon.effects(frame.verb.lemma, particle.lemma) if particle else lexicon.effects(frame.verb.lemma)
    rest = tuple(slot for slot in frame.slots if slot is not subject and slot is not theme)
    state = next((value for effect in effects for name, value in effect.settings[:1] if name == STATE), "")
    if state:
        rest = (Slot(Flag.ATTRIBUTE, Qualifier(Word(state, state, frame.verb.span, {}))), *rest)
    elif not any("spares" in effect.traits for effect in lexicon.effects(frame.verb.lemma)):
        return frame
    elif particle:
        rest = (Slot(Flag.ATTRIBUTE, Qualifier(particle)), *rest)
    # Where a thing was left is another question.
    is_of_state = any(isinstance(slot.filler, Qualifier) and "asks" not in slot.filler.word.traits for slot in rest)
    return _with_be(frame, (theme._replace(flag=Flag.SUBJECT), *rest), around) if is_of_state else frame


def unlisted_contents(frame: CaseFrame, around: Surroundings) -> Extent | None:
    """The phrase of "what is on the shopping list?" or "what is on the TV?", to which "nothing" would be false."""
    devices = Devices(around.world)
    for slot in frame.slots if devices.exist else ():
        if slot.flag is Flag.PREPOSITION and slot.relation in ("on", "in") and isinstance(slot.filler, Description):
            things = around.resolver.heads.candidates(slot.filler).entities
            if things and all(devices.is_opaque(thing) and not Places(around).holds_things(thing) for thing in things):
                return whole_extent(slot)
    return None


def as_detectors_tell(frame: CaseFrame, around: Surroundings) -> Solution | None:
    """For a question of yes or no about smoke or the like that has no form. That is no reason to say "no"."""
    phrases = [thing for thing in descriptions_in(frame) if thing.head.traits.get("refers") != "nothing"]
    noun = next((phrase for phrase in phrases if is_phenomenon(phrase.head.lemma, around.world)), None)
    if noun is None or frame.mood is not Mood.QUESTION or any(phrase.asks for phrase in phrases):
        return None
    fillers: list[Filler] = [frame, *phrases]
    slots = [slot for filler in fillers for slot in slots_of(filler) if slot.filler is not noun and not is_dummy(slot)]
    is_plain = is_be(frame) and frame.tense != "past" and not (frame.negated or frame.modal or noun.qualities)
    if (
        is_plain
        and noun.quantifier != "no"
        and all(slot.flag is Flag.PREPOSITION and not slot.negated for slot in slots)
    ):
        landmarks = [word.text for phrase in phrases if phrase is not noun for word in group_words(phrase, around)]
        if form := detected_near(noun.head.lemma, landmarks, around.world):
            return solve_with_care(form, evaluator_for(around.world, None), around.world, around.lexicon)
    return Solution(forms.Undetermined(), "truth", doubt=phrasebook()["doubts"]["unsensed"])
