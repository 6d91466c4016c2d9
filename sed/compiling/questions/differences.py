"""By how much two things differ: "how much older is Ann than Ben?", "how many more pages has it than that one?" """

from collections.abc import Callable

from sed.compiling.accounting import Surroundings
from sed.compiling.phrases.noun_phrases import Phrases
from sed.compiling.phrases.readings import FormReading, using
from sed.logic import forms
from sed.meaning.frames import CaseFrame, Description, Flag, Qualifier, Slot, Sort
from sed.world.signatures import NUMBERS

Ask = Callable[[CaseFrame], list[FormReading]]


def differences(frame: CaseFrame, around: Surroundings, phrases: Phrases, ask: Ask) -> list[FormReading]:
    """Read a question such as "How much older is Ann than Ben?" as a subtraction.

    The question is asked of each thing without its "more", and one answer is taken from the other.
    """
    own = next((slot for slot in frame.slots if isinstance(slot.filler, Description) and slot.filler.asks), None)
    subject = next((slot for slot in frame.slots if slot.flag is Flag.SUBJECT and slot is not own), None)
    than = next((slot for slot in frame.slots if slot.relation == "than" and not slot.governor), None)
    if not (own and subject and than and isinstance(own.filler, Description)) or frame.negated:
        return []
    if (plain := _without_more(own.filler, around, phrases)) is None:
        return []
    (asked, is_rising), words = plain, using(own.filler.span, than.opening)

    def asked_of(thing: Slot) -> list[FormReading]:
        slots = (
            slot._replace(filler=asked if slot is own else thing.filler if slot is subject else slot.filler)
            for slot in frame.slots
            if slot is not than
        )
        return ask(frame._replace(slots=tuple(slots)))

    readings, firsts = [], asked_of(subject)[:2]
    seconds = asked_of(than)[:2] if firsts else []
    for first in firsts:
        for second in seconds:
            left, right = (first.form, second.form) if is_rising else (second.form, first.form)
            if isinstance(left, forms.ValuesForm) and isinstance(right, forms.ValuesForm):
                account = first.account.plus(second.account).plus(words)
                readings += [
                    FormReading(forms.Arithmetic(forms.Operation.DIFFERENCE, left, right), account)
                ] * _are_alike(left, right, phrases)
    return readings


def _without_more(asked: Description, around: Surroundings, phrases: Phrases) -> tuple[Description, bool] | None:
    """The plain question word for a comparative one, and whether the first thing is to have more.

    "How much more" becomes "how much", and "how much older" becomes "how old".
    """
    if asked.head.traits.get("degree") == "comparative":
        return asked, phrases.is_rising(Qualifier(asked.head))
    if asked.quantifier != "how_many" or not asked.determiner:
        return None
    if not asked.qualities and (cue := around.lexicon.cue(asked.head.text, "MORE")) is not None:
        return asked._replace(head=asked.determiner, sort=Sort.ELLIPSIS), "falling" not in cue
    if asked.qualities and (cue := around.lexicon.cue(asked.qualities[0].word.text, "MORE")) is not None:
        start = asked.qualities[1].word.span.start if asked.qualities[1:] else asked.head.span.start
        return asked._replace(
            qualities=asked.qualities[1:], span=asked.span._replace(start=start)
        ), "falling" not in cue
    return None


def _are_alike(left: forms.ValuesForm, right: forms.ValuesForm, phrases: Phrases) -> bool:
    """Two counts, or two numbers by the same measure."""
    if isinstance(left, forms.Count) and isinstance(right, forms.Count):
        return True
    measure, signatures = getattr(left, "measure", None), phrases.links.signatures
    is_number = isinstance(measure, forms.Along) and NUMBERS in signatures.ends(measure.path, signatures.all_kinds)
    return is_number and type(left) is type(right) and measure == getattr(right, "measure", None)
