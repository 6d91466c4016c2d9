"""Putting back what a clause leaves out: its verb, or all but the phrase that corrects the clause before it."""

from sed.base.phrasebook import phrasebook
from sed.compiling.accounting import Surroundings, whole_extent
from sed.compiling.commands.requests import says_state, value_in
from sed.compiling.places import Places
from sed.compiling.quantities import read_value
from sed.compiling.times import read_period
from sed.meaning.diagnostics import Refusal
from sed.meaning.enquiry import Enquiry
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Mood, Qualifier, Slot, slots_of
from sed.pipeline.analysis import Draft, Utterance
from sed.pipeline.deciding import resolver_for
from sed.pipeline.scope import taken_back
from sed.syntax.enquiries import Conventions, enquiry_about
from sed.world.devices import Devices


def completed(utterance: Utterance, enquiry: Enquiry, draft: Draft) -> tuple[Enquiry, Draft]:
    """An enquiry about the whole clause. A correction takes the clause that it corrects out of the draft."""
    frame, lexicon = enquiry.frame, utterance.language.lexicon
    if frame.mood is Mood.STATEMENT and _asks_in_place(frame):
        frame = frame._replace(mood=Mood.QUESTION)
        enquiry = enquiry_about(frame, Conventions(lexicon, is_fixed=utterance.placed_by is not None))
    if "listing" in frame.verb.traits and not frame.senses:
        frame = _as_setting(frame, utterance, draft) or frame
    unsaid = (
        next((verb for trait, verb in phrasebook()["verbs"].items() if trait in frame.verb.traits), None)
        if not frame.senses
        else None
    )
    if frame.senses or not (unsaid or frame.mood is Mood.COMMAND):
        return enquiry, draft
    previous = draft.clauses[-1].frame if draft.clauses else None
    if unsaid:
        verb = frame.verb._replace(lemma=frame.verb.lemma or unsaid, verbs=lexicon.verb_senses(unsaid))
        frame = frame._replace(verb=verb, senses=tuple(at for at, sense in enumerate(verb.verbs) if not sense.particle))
        if previous and previous.mood is frame.mood is Mood.COMMAND and not frame.slot(Flag.OBJECT):
            if any(each.isdigit() for each in utterance.text[slice(*whole_extent(frame))]):
                raise Refusal(
                    "no-parse", "it is not clear what this number is for", whole_extent(frame), "Nothing was done."
                )
            # The "on" of "switch it off and on again" is of the same thing.
            frame = frame._replace(slots=(*(s for s in previous.slots if s.flag is Flag.OBJECT), *frame.slots))
    elif previous is None or not previous.senses or draft.clauses[-1].solution:
        raise Refusal("no-parse", "this phrase has no verb", frame.verb.span, "Say what is to be done.")
    elif frame.link and "repair" in frame.link.traits:
        around = Surroundings(
            utterance.text, draft.tokens, lexicon, resolver_for(utterance, previous, draft.context), draft.chooser
        )
        frame, draft = _corrected(previous, frame.slots[0], around), taken_back(draft, len(draft.clauses) - 1)
    else:
        # "And then into the hall" has the verb and objects of the clause before it.
        kept = tuple(slot for slot in previous.slots if slot.flag in (Flag.SUBJECT, Flag.OBJECT, Flag.INDIRECT))
        frame = previous._replace(
            slots=kept + frame.slots, link=frame.link if frame.link and frame.link.lemma == "or" else None
        )
    return enquiry_about(frame, Conventions(lexicon, is_fixed=utterance.placed_by is not None)), draft


def _as_setting(frame: CaseFrame, utterance: Utterance, draft: Draft) -> CaseFrame | None:
    """A bare phrase mostly asks for a list. "Next track" and "lights off pantry" are commands."""
    thing, devices = frame.slots[0].filler if len(frame.slots) == 1 else None, Devices(draft.context.world)
    if not isinstance(thing, Description) or not devices.exist:
        return None
    words = [token.text for token in draft.tokens if token.span.overlaps(thing.span)]
    value = read_value(words, utterance.language.lexicon, devices)
    stated = [slot for slot in thing.slots[:1] if slot.link and says_state(slot)]
    if not (stated or (value and value.attribute and value.direction)):
        return None
    theme = frame.slots[0]._replace(filler=thing._replace(slots=thing.slots[len(stated) :]))
    return frame._replace(verb=frame.verb._replace(lemma="", traits={"unsaid": ""}), slots=(theme, *stated))


def _asks_in_place(filler: Filler) -> bool:
    """ "Lima is the capital of which country"."""
    things = (slot.filler for slot in slots_of(filler) if isinstance(slot.filler, Description))
    return any((thing.asks and thing.determiner is not None) or _asks_in_place(thing) for thing in things)


def _sort_of(slot: Slot, around: Surroundings) -> str:
    """What a correction must have in common with the phrase that it replaces."""
    span = whole_extent(slot.filler)
    if value_in(slot._replace(link=None, filler=_bare(slot.filler)), around, Devices(around.world)):
        return "value"
    if any(read_period(around.words(extent), "", around.lexicon) for extent in (whole_extent(slot), span)):
        return "time"
    things = (
        around.resolver.candidates(slot.filler._replace(slots=())).entities
        if isinstance(slot.filler, Description)
        else ()
    )
    return "place" if things and all(map(Places(around).is_place, things)) else "thing"


def _bare(filler: Filler) -> Filler:
    return filler if isinstance(filler, Qualifier) else filler._replace(slots=())


def _corrected(frame: CaseFrame, correction: Slot, around: Surroundings) -> CaseFrame:
    sort = _sort_of(correction, around)
    sorts = {"value", "time"} if sort == "value" and correction.link is None else {sort}
    replaced: list[Slot] = []

    def rewritten(filler: Filler, *, is_top: bool) -> Filler:
        if isinstance(filler, Qualifier):
            return filler
        slots = []
        for slot in filler.slots:
            is_alike = slot.flag is not Flag.SUBORDINATE and _sort_of(slot, around) in sorts
            if sort == "thing":
                is_alike &= slot.relation == correction.relation and (is_top or bool(correction.link))
            if is_alike and not any(other.flag is Flag.CONJUNCT for other in slots_of(slot.filler)):
                replaced.append(slot)
                is_same_shape = isinstance(slot.filler, Description) == isinstance(correction.filler, Description)
                slots.append(
                    slot._replace(filler=correction.filler) if is_same_shape and not correction.link else correction
                )
            else:
                slots.append(slot._replace(filler=rewritten(slot.filler, is_top=False)))
        return filler._replace(slots=tuple(slots))

    corrected = rewritten(frame, is_top=True)
    if len(replaced) != 1 or frame.mood is not Mood.COMMAND or not isinstance(corrected, CaseFrame):
        message = "it is not clear what this corrects"
        raise Refusal(
            "not-understood", message, whole_extent(correction), "Nothing was done. Say the whole command again."
        )
    return corrected._replace(link=None, senses=tuple(range(len(frame.verb.verbs))))
