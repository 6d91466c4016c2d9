"""A bare "inside" or "in": after "open the box", "put the key inside" is "put the key in the box"."""

from sed.meaning.enquiry import Enquiry
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Qualifier, Slot, Sort, head_of
from sed.meaning.senses import Word
from sed.reference.heads import HeadResolver
from sed.reference.parts import OPENED, just_opened
from sed.reference.resolver import relation_of
from sed.syntax.enquiries import Conventions, enquiry_about
from sed.words.lexicon import Lexicon


def with_container(enquiry: Enquiry, heads: HeadResolver, conventions: Conventions) -> Enquiry:
    """The clause with a pronoun for what was just opened, if it moves something inside and does not say inside what."""
    frame, lexicon = enquiry.frame, conventions.lexicon
    if frame.mood is not Mood.COMMAND or not just_opened(heads.focus) or _names_a_place(frame, heads):
        return enquiry
    adverb = next(
        (slot for slot in frame.slots if isinstance(slot.filler, Qualifier) and _is_inward(slot.filler)), None
    )
    senses = tuple(at for at, sense in enumerate(frame.verb.verbs) if "moves" in sense.traits and not sense.particle)
    if adverb and isinstance(adverb.filler, Qualifier):
        word, senses = (
            adverb.filler.word,
            tuple(sense for sense in frame.senses if "moves" in frame.verb.verbs[sense].traits),
        )
    elif frame.particle and any("inward" in reading.traits for reading in lexicon.readings(frame.particle.text)):
        word, frame = frame.particle, frame._replace(particle=None)
    else:
        return enquiry
    preposition = next((reading for reading in lexicon.readings(word.text) if reading.category == "P"), None)
    if not (senses and preposition and frame.slot(Flag.OBJECT)):
        return enquiry
    # In "put it in there", it is "there" that stands for the container.
    pointing = (slot for slot in frame.slots if slot.flag is Flag.ADVERB and slot.start > word.span.start)
    adverb = adverb or next((slot for slot in pointing if _points(head_of(slot.filler), lexicon)), None)
    said = head_of(adverb.filler) if adverb else word
    container = Description(Word(said.text, said.text, said.span, {"refers": OPENED}), said.span, Sort.PRONOUN, "the")
    phrase = Slot(Flag.PREPOSITION, container, Word(word.text, preposition.lemma, word.span, preposition.traits))
    slots = [phrase if slot is adverb else slot for slot in frame.slots] + [phrase] * (adverb is None)
    frame = frame._replace(slots=tuple(slots), senses=senses)
    return enquiry_about(frame, conventions)


def _points(word: Word, lexicon: Lexicon) -> bool:
    return any(reading.traits.get("refers") == "place" for reading in lexicon.readings(word.text))


def _is_inward(adverb: Qualifier) -> bool:
    return "inward" in adverb.word.traits and not adverb.negated


def _names_a_place(frame: CaseFrame, heads: HeadResolver) -> bool:
    """In "put the pan with the egg inside on the table", the pan goes on the table."""
    return any(
        relation_of(slot) in ("in", "on")
        and heads.candidates(slot.filler).entities
        and not heads.part(slot.filler.head)
        for slot in frame.slots
        if slot.flag is Flag.PREPOSITION and isinstance(slot.filler, Description)
    )
