"""What a predicate says of a value: "is more than 30", "is "France" or "Spain"", "begins with "A"".

It has this one meaning after "whose age", and after "the age of Ann".
"""

from collections.abc import Iterator, Sequence

from sed.compiling.accounting import NotUnderstood, Surroundings, own_extent, whole_extent
from sed.compiling.phrases.comparisons import Comparisons
from sed.compiling.phrases.measures import BOUNDS
from sed.compiling.phrases.noun_phrases import Phrases
from sed.compiling.phrases.readings import Account, MeasureReading, Restriction, negated, using
from sed.logic import forms
from sed.logic.forms import Comparator
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Qualifier, Slot, slots_of, span_of
from sed.world.paths import NO_PATH
from sed.world.signatures import DATES, LITERAL_SORTS, NUMBERS
from sed.world.terms import Literal, Term


class ValueTests:
    def __init__(self, around: Surroundings, phrases: Phrases, comparisons: Comparisons) -> None:
        self._around = around
        self._phrases = phrases
        self._comparisons = comparisons

    def of_predicate(self, measure: MeasureReading, frame: CaseFrame, slots: Sequence[Slot]) -> list[Restriction]:
        """`slots` are those of the clause, without its subject."""
        if len(slots) != 1 or frame.modal:
            return []
        slot, spelling = slots[0], self._around.lexicon.cue(frame.verb.lemma, "SPELLING")
        if spelling:
            tests = list(self._spelt(measure, spelling["match"], slot))
        elif any("existential" in sense.traits for sense in frame.verb.verbs):
            tests = [*self._compared(measure, slot)] or [*self._identical(measure, slot)]
        else:
            return []
        restrictions = [
            Restriction(test, measure.kinds, measure.account.plus(own).plus(using(frame.verb.span)))
            for test, own in tests
        ]
        is_denied = frame.negated ^ slot.negated ^ (isinstance(slot.filler, Qualifier) and slot.filler.negated)
        return negated(restrictions, measure.kinds) if is_denied else restrictions

    def _spelt(self, measure: MeasureReading, match: str, slot: Slot) -> Iterator[tuple[forms.Condition, Account]]:
        """A test of a text's letters against quoted ones: begins with "A", contains "ton"."""
        letters = self._around.quoted(span_of(slot.filler))
        if (
            letters
            and isinstance(measure.form, forms.Along)
            and not slots_of(slot.filler)
            and slot.relation in ("", "with", "in")
        ):
            how = next(text_match for text_match in forms.TextMatch if text_match.startswith(match))
            yield forms.Spelt(measure.form.path, how, letters), using(whole_extent(slot))

    def limits(
        self, slot: Slot, measure: forms.Measure | None, kinds: frozenset[str]
    ) -> Iterator[tuple[list[tuple[Comparator, forms.ValuesForm]], Account]]:
        """Each way to read a complement as limits: "over 5", "between 3 and 7", "greater than the average"."""
        comparisons, thing = self._comparisons, slot.filler
        if not slot.governor and (bounds := comparisons.bounds_in(slot)):
            path = measure.path if isinstance(measure, forms.Along) else NO_PATH
            yield (
                [(operator, self._phrases.measures.constant(amount, path)) for operator, amount in bounds[0]],
                bounds[1],
            )
            return
        cue = (self._around.lexicon.cue(slot.link.text, "LIMIT") or slot.link.traits) if slot.link else None
        if slot.governor and slot.governor.degree in ("comparative", "equative"):
            operator = Comparator.of(
                self._phrases.is_rising(slot.governor), or_equal=slot.governor.degree == "equative"
            )
        elif cue and cue.get("is") in set(Comparator) and (cue["is"] != Comparator.EQUAL or "of_size" not in cue):
            operator = Comparator(cue["is"])
        elif slot.link is None and isinstance(thing, Description):
            operator = BOUNDS[thing.bound]
        else:
            return
        if isinstance(thing, Description):
            words = using(*([slot.governor.word.span] if slot.governor else []))
            for standard, account in comparisons.standards(slot, measure, kinds):
                yield [(operator, standard)], account.plus(words)

    def _compared(self, measure: MeasureReading, slot: Slot) -> Iterator[tuple[forms.Condition, Account]]:
        """Tests of a number or a date against limits."""
        if measure.sorts.isdisjoint((NUMBERS, DATES)) or self._around.quoted(span_of(slot.filler)):
            return
        for limits, account in self.limits(slot, measure.form, measure.kinds):
            yield forms.all_of(*(forms.Valued(measure.form, *limit) for limit in limits)), account

    def _identical(self, measure: MeasureReading, slot: Slot) -> Iterator[tuple[forms.Condition, Account]]:
        """The value is one of some texts, or of some things."""
        if slot.link or not isinstance(measure.form, forms.Along):
            return
        path = measure.form.path
        if measure.sorts & LITERAL_SORTS and (values := self._listed_values(slot.filler)):
            yield forms.Linked(path, forms.Named(values)), using(whole_extent(slot))
        elif isinstance(slot.filler, Description) and not measure.sorts <= LITERAL_SORTS:
            try:
                for others in self._phrases.things(slot.filler):
                    if others.kinds & measure.sorts and not (
                        slot.filler.numeral or slot.filler.quantifier in ("no", "every")
                    ):
                        yield forms.Linked(path, others.form), others.account
            except NotUnderstood:
                return

    def _listed_values(self, filler: Filler) -> frozenset[Term]:
        """Those of a word or a quoted text, and of any that "or" joins to it. A quoted one need not be the world's."""
        others = slots_of(filler)
        if isinstance(filler, CaseFrame) or any(slot.flag is not Flag.CONJUNCT for slot in others):
            return frozenset()
        span = own_extent(Slot(Flag.OBJECT, filler))
        own = frozenset(
            literal for literal in self._around.terms_called(span) if isinstance(literal, Literal)
        ) or frozenset(Literal(text) for text in [self._around.quoted(span)] if text)
        rest = [self._listed_values(slot.filler) for slot in others]
        return own.union(*rest) if own and all(rest) else frozenset()
