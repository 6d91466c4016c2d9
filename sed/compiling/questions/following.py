"""A follow-up as a form: the last question's, with one part changed.

After `count(Lamp[in: den])`, "and in the hall?" changes a condition, "and fans?" changes the noun, and after
`weight(box1)`, "what about the width?" changes the measure.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial

from sed.compiling.accounting import NotUnderstood, Surroundings, whole_extent
from sed.compiling.phrases.naming import group_words
from sed.compiling.phrases.predicates import Predicates
from sed.compiling.phrases.readings import Account, FormReading, Restriction, ThingsReading, best_of, gathered, using
from sed.logic import forms
from sed.meaning.frames import Description, Slot, Sort
from sed.meaning.senses import Extent
from sed.world.paths import Path, inverse
from sed.world.signatures import Kinds
from sed.world.terms import Things

# A phrase of another kind is a worse match than any of the same kind. Adding a condition is worse than changing one.
_OTHER_KIND, _ADDED = 6, 3


class FollowUps:
    def __init__(
        self,
        around: Surroundings,
        pinned: Mapping[Extent, Things],
        last: forms.Form,
        phrases: Sequence[forms.ThingsForm],
    ) -> None:
        """`phrases` are the forms of the last question's noun phrases, in the order that they were said."""
        self._around = around
        self._predicates = Predicates(around, pinned)
        self._phrases = self._predicates.phrases
        self._last = last
        self._earlier = list(dict.fromkeys(reversed(phrases)))

    def readings(self, slot: Slot) -> list[FormReading]:
        thing = slot.filler
        ways: list[Callable[[], Iterable[FormReading]]] = []
        if slot.link or (isinstance(thing, Description) and thing.bound):
            ways.append(partial(self._with_condition, slot))
        if isinstance(thing, Description):
            ways.append(partial(self._with_phrase, thing))
            if not slot.link:
                ways += [partial(self._with_measure, thing), partial(self._with_ranking, thing)]
        found = [
            reading._replace(account=reading.account.plus(using(whole_extent(slot)))) for reading in best_of(*ways)
        ]
        if not found:
            raise self._around.not_understood(whole_extent(slot), "Ask the whole question.")
        return found

    def _with_phrase(self, thing: Description) -> Iterator[FormReading]:
        """Put a new phrase in the place of the last question's most like one: "And in Ohio?" """
        for new in self._phrases.things(thing, is_outermost=True):
            for distance, old in enumerate(self._earlier):
                is_alike = not new.kinds.isdisjoint(self._phrases.site_of(old).kinds)
                # A name takes the place of a name, and a noun that of a noun.
                is_same_sort = isinstance(old, forms.Named) == isinstance(new.form, forms.Named)
                try:
                    form = self._refitted(_replaced(self._last, old, new.form))
                except NotUnderstood:
                    continue
                if form != self._last or old == new.form:
                    cost = distance + 2 * (not is_same_sort) + _OTHER_KIND * (not is_alike)
                    yield FormReading(form, new.account.plus(Account(cost)))

    def _with_condition(self, slot: Slot) -> list[FormReading]:
        """A phrase such as "in the hall" or "over 5 kg" takes the place of a condition like it, or else is added."""
        whole = next((part for part in forms.parts_in(self._last) if isinstance(part, forms.Filter | forms.Kind)), None)
        if whole is None:
            return []
        base, tests = _taken_apart(whole)
        site, readings = self._phrases.site_of(base), []
        measures = [test.measure for test in tests if isinstance(test, forms.Valued)][-1:]
        amount = self._phrases.measures.amount_in(slot.filler)
        # A bare limit is on whatever was limited before.
        limits = [
            Restriction(forms.all_of(*(forms.Valued(measure, *limit) for limit in own)), site.kinds, account)
            for measure in measures
            for own, account in self._predicates.value_tests.limits(slot, measure, site.kinds)
            if amount and not amount.unit
        ]
        for new in limits or self._predicates.of_modifier(site, slot):
            if new.test:
                kept = [test for test in tests if _subject_of(test) != _subject_of(forms.conditions_in(new.test)[0])]
                form = forms.substituted(self._last, whole, forms.filtered(base, *kept, new.test))
                readings.append(FormReading(form, new.account.plus(Account(_ADDED * (len(kept) == len(tests))))))
        return readings

    def _with_measure(self, thing: Description) -> list[FormReading]:
        last = self._last.values if isinstance(self._last, forms.InUnit) else self._last
        if isinstance(last, forms.Join):
            last = forms.ValuesOf(forms.Along(last.path), last.of)
        if not isinstance(last, forms.ValuesOf | forms.Aggregate):
            return []
        measures = self._predicates.modifiers.measure_phrases.readings(self._phrases.site_of(last.things), thing)
        return [
            FormReading(forms.substituted(last, last.measure, reading.form), reading.account) for reading in measures
        ]

    def _with_ranking(self, thing: Description) -> list[FormReading]:
        """After "the cheapest lamp", "the dearest" is a lamp too."""
        extreme = next((part for part in forms.parts_in(self._last) if isinstance(part, forms.Extreme)), None)
        if (
            extreme is None
            or thing.sort is not Sort.ELLIPSIS
            or thing.slots
            or not any(quality.degree for quality in thing.qualities)
        ):
            return []
        said = {quality.word.span for quality in thing.qualities}
        words = list(
            {word.span: word for word in reversed(group_words(thing, self._around)) if word.span in said}.values()
        )[::-1]
        ranked: list[ThingsReading] = gathered(
            self._phrases.groups.modified(self._phrases.site_of(extreme.base), words), self._phrases.ranked
        )
        return [
            FormReading(forms.substituted(self._last, extreme, reading.form), reading.account.plus(Account(-1)))
            for reading in ranked
        ]

    def _refitted(self, form: forms.Form) -> forms.Form:
        """With each property swapped for its namesake where the kind has changed: a city has no `statePopulation`."""
        form = forms.with_parts(form, self._refitted)
        match form:
            case (
                forms.ValuesOf(forms.Along(path), things)
                | forms.Aggregate(_, forms.Along(path), things)
                | forms.Extreme(things, forms.Along(path))
            ):
                return forms.substituted(form, forms.Along(path), forms.Along(self._fitting(path, things)))
            case forms.Join(path, things):
                return forms.Join(self._fitting(path, things), things)
            case forms.Filter(base, test) | forms.Every(base, test):
                tests = (self._refitted_test(condition, base) for condition in forms.conditions_in(test))
                return type(form)(base, forms.all_of(*tests))
        return form

    def _refitted_test(self, test: forms.Condition, things: forms.ThingsForm) -> forms.Condition:
        match test:
            case forms.Not(inner):
                return forms.Not(self._refitted_test(inner, things))
            case forms.Valued(forms.Along(path), operator, standard):
                return forms.Valued(forms.Along(self._fitting(path, things)), operator, standard)
            case forms.Linked(path, to, relation):
                ends = self._phrases.site_of(to).kinds if to and not relation else None
                return forms.Linked(path if relation else self._fitting(path, things, ends), to, relation)
        return test

    def _fitting(self, path: Path, things: forms.ThingsForm, ends: Kinds | None = None) -> Path:
        """Raises NotUnderstood if neither the path nor any namesake leads from such things."""
        words, kinds = self._phrases.links.words, self._phrases.site_of(things).kinds
        own = words.names_by_path.get(path) or words.names_by_path.get(inverse(path))
        namesakes = (name.path for name in words.names if own and name.core == own.core)
        turned = (namesake if own and own.path == path else inverse(namesake) for namesake in namesakes)
        for other in (path, *turned):
            if (reached := words.signatures.ends(other, kinds)) and (not ends or reached & ends):
                return other
        raise self._around.not_understood(Extent(0, 0))


def _taken_apart(things: forms.ThingsForm) -> tuple[forms.ThingsForm, tuple[forms.Condition, ...]]:
    return (things.base, forms.conditions_in(things.test)) if isinstance(things, forms.Filter) else (things, ())


def _replaced(form: forms.Form, old: forms.ThingsForm, new: forms.ThingsForm) -> forms.Form:
    """One filter holds a noun's own conditions and its predicate's. Those of the predicate stay."""
    if isinstance(form, forms.ThingsForm):
        (base, tests), (old_base, old_tests) = _taken_apart(form), _taken_apart(old)
        if base == old_base and set(old_tests) <= set(tests):
            return forms.filtered(new, *(test for test in tests if test not in old_tests))
    return forms.with_parts(form, lambda part: _replaced(part, old, new))


def _subject_of(test: forms.Condition) -> object:
    """What a condition is about, so that "in the den" and "in the hall" are alike."""
    return (
        _subject_of(test.test) if isinstance(test, forms.Not) else getattr(test, "path", getattr(test, "measure", test))
    )
