"""A "not" must show in the form, wherever it was parsed. To lose one is to answer the opposite question."""

from sed.compiling.accounting import Surroundings, whole_extent
from sed.compiling.phrases.readings import FormReading
from sed.logic import forms
from sed.meaning.frames import CaseFrame, descriptions_in


def with_denials_kept(found: list[FormReading], frame: CaseFrame, around: Surroundings) -> list[FormReading]:
    """Raises NotUnderstood if none is left. The "n't" of "isn't it on?" denies nothing, so truths are let through."""
    # One inside a phrase is part of a name, or of a limit such as "not more than".
    phrases = [thing.span for thing in descriptions_in(frame)]
    denials = [
        token.span
        for token in around.tokens_in(whole_extent(frame))
        if any(reading.category == "NOT" and not reading.cost for reading in around.lexicon.readings(token.text))
        and not any(map(token.span.overlaps, phrases))
    ]
    if not denials:
        return found
    kept = [
        reading
        for reading in found
        if isinstance(reading.form, forms.TruthForm) or _denials_in(reading.form) >= len(denials)
    ]
    if not kept:
        raise around.not_understood(denials[0], depth=2)
    return kept


def _denials_in(form: forms.Form) -> int:
    return sum(isinstance(each, forms.Not | forms.Denial) for each in forms.parts_in(form))
