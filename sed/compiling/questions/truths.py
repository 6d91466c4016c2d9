"""A question of yes or no as a form."""

from collections.abc import Callable, Sequence
from functools import partial

from sed.compiling.accounting import Surroundings
from sed.compiling.phrases.predicates import ARGUMENTS, Predicates, is_be, is_dummy
from sed.compiling.phrases.readings import (
    Account,
    FormReading,
    MeasureReading,
    ThingsReading,
    best_of,
    gathered,
    using,
    with_account,
)
from sed.logic import forms
from sed.logic.forms import Comparator
from sed.meaning.frames import CaseFrame, Description, Flag, Slot, Sort, descriptions_in


class Truths:
    """Compiles a question that is answered by yes or no."""

    def __init__(
        self, around: Surroundings, predicates: Predicates, denoted: Callable[[Description], list[FormReading]]
    ) -> None:
        """`denoted` gives whatever a phrase stands for."""
        self._around = around
        self._predicates, self._phrases, self._measures = predicates, predicates.phrases, predicates.phrases.measures
        self._denoted = denoted

    def readings(self, frame: CaseFrame) -> list[FormReading]:
        """Whether a clause is so."""
        slots, account = self._predicates.without_idle(frame)
        own = next((slot for slot in slots if slot.flag in ARGUMENTS), None)
        if own is None or not isinstance(own.filler, Description):
            return []
        rest = [slot for slot in slots if slot is not own]
        if rest and rest[0].flag is Flag.OBJECT and self._predicates.means_there_is(frame, own.filler):
            # What "we have" is what there is. "Do we have any?" is "are there any?"
            return self._of_things(frame, rest[0])
        if is_be(frame) and not rest and not any(map(is_dummy, frame.slots)):
            return []
        thing = own.filler
        return best_of(
            partial(self._of_things, frame, own),
            lambda: with_account(self._outnumber(frame, thing, rest) if is_be(frame) else [], account),
            lambda: with_account(self._of_values(frame, thing, rest), account),
        )

    def _of_things(self, frame: CaseFrame, own: Slot) -> list[FormReading]:
        """Test the predicate on the subject's things: "Are all the lamps white?" """
        thing = own.filler
        assert isinstance(thing, Description)

        def read(site: ThingsReading) -> list[FormReading]:
            readings = []
            for restriction in self._predicates.of_clause(site, frame, own):
                account = site.account.plus(restriction.account)._replace(each=None)
                if restriction.ranking:
                    # A superlative after "be" ranks the subject among its own kind: "Is it the biggest?"
                    kind = ThingsReading(forms.Kind(tuple(sorted(site.kinds))), site.kinds, Account()).restricted(
                        restriction
                    )
                    readings += [
                        FormReading(
                            _claim(thing, site.form, forms.Among(reading.form)), site.account.plus(reading.account)
                        )
                        for reading in self._phrases.ranked(kind)
                    ]
                else:
                    readings.append(FormReading(_claim(thing, site.form, restriction.test), account))
            return readings

        return gathered(self._phrases.things(thing, is_outermost=True), read)

    def _outnumber(self, frame: CaseFrame, thing: Description, rest: Sequence[Slot]) -> list[FormReading]:
        """Compare two counts: "Are there more boxes than lamps in the den?" """
        more = self._around.lexicon.cue(thing.determiner.text, "MORE") if thing.determiner else None
        slots = [*thing.slots, *rest]
        at = next((at for at, slot in enumerate(slots) if slot.relation == "than"), None)
        if more is None or at is None:
            return []
        first, other, shared = (
            thing._replace(determiner=None, slots=tuple(slots[:at])),
            slots[at].filler,
            tuple(slots[at + 1 :]),
        )
        if not isinstance(other, Description):
            return []
        if not first.slots and not other.determiner:
            shared, other = (*other.slots, *shared), other._replace(slots=())
        elif first.slots and other.sort is Sort.ELLIPSIS:
            # The second side of a comparison borrows the noun of the first. For example: "More lamps in the den than in
            # the hall".
            other = first._replace(slots=other.slots)
        sides = [self._phrases.counts(phrase._replace(slots=(*phrase.slots, *shared)))[0] for phrase in (first, other)]
        left, right = (reading.form for reading in sides)
        assert isinstance(left, forms.ValuesForm) and isinstance(right, forms.ValuesForm)
        account = sides[0].account.plus(sides[1].account).plus(using(slots[at].opening))
        truth = forms.Comparison(left, Comparator.of("falling" not in more), right)
        return [FormReading(forms.Denial(truth) if frame.negated else truth, account)]

    def _of_values(self, frame: CaseFrame, thing: Description, rest: Sequence[Slot]) -> list[FormReading]:
        """Test a value that the subject names: "Is the temperature in the hall above 20?" """
        if not rest:
            return []
        *before, last = rest
        subject = thing._replace(slots=(*thing.slots, *before)) if before else thing
        return gathered(self._denoted(subject), lambda values: self._of_value(frame, values, last, subject))

    def _of_value(self, frame: CaseFrame, values: FormReading, slot: Slot, subject: Description) -> list[FormReading]:
        form, tests, signatures = values.form, self._predicates.value_tests, self._phrases.links.signatures
        if isinstance(form, forms.Join):
            form = forms.ValuesOf(forms.Along(form.path), form.of)
        if not isinstance(form, forms.ValuesForm):
            return []
        measure, account = getattr(form, "measure", None), values.account._replace(each=None)
        is_of_all = any(thing.quantifier == "every" for thing in descriptions_in(subject))
        readings = []
        for limits, own in tests.limits(slot, measure, frozenset()) if is_be(frame) and not is_of_all else ():
            truths = tuple(forms.Comparison(form, *limit) for limit in limits)
            truth = truths[0] if len(truths) == 1 else forms.Junction(False, truths)
            readings.append(FormReading(forms.Denial(truth) if frame.negated else truth, account.plus(own)))
        if readings or not (isinstance(form, forms.ValuesOf) and isinstance(form.measure, forms.Along)):
            return readings
        kinds = self._phrases.site_of(form.things).kinds
        reading = MeasureReading(form.measure, kinds, account, signatures.ends(form.measure.path, kinds))
        restrictions = tests.of_predicate(reading, frame, [slot])
        return [
            FormReading(forms.Every(form.things, restriction.test), restriction.account)
            for restriction in restrictions
            if restriction.test
        ]


def _claim(thing: Description, things: forms.ThingsForm, test: forms.Condition | None) -> forms.TruthForm:
    """The truth that a subject's determiner makes of a test: none, some, so many, or all of the things pass."""
    passing = forms.filtered(things, test) if test else things
    if thing.quantifier == "no":
        return forms.Denial(forms.Some(passing))
    if thing.number is not None and thing.quantifier == "a" and not isinstance(things, forms.Extreme):
        operator = {
            "at_most": Comparator.AT_MOST,
            "more_than": Comparator.MORE,
            "fewer_than": Comparator.LESS,
            "exactly": Comparator.EQUAL,
        }.get(thing.bound, Comparator.AT_LEAST)
        return forms.Comparison(forms.Count(passing), operator, forms.Constant(thing.number))
    is_either = any(slot.flag is Flag.CONJUNCT and slot.relation == "or" for slot in thing.slots)
    is_about_some = thing.quantifier == "a" or is_either or (not thing.quantifier and thing.plural)
    return forms.Some(passing) if test is None or is_about_some else forms.Every(things, test)
