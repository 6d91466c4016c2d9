"""Questions whose answer is a table: several columns, a row for each group, an order, and the first few rows."""

from collections.abc import Callable, Iterator, Sequence

from sed.compiling.accounting import NotUnderstood, Surroundings, whole_extent
from sed.compiling.phrases.noun_phrases import operation_of
from sed.compiling.phrases.predicates import Predicates
from sed.compiling.phrases.readings import (
    EVERYTHING,
    Account,
    FormReading,
    MeasureReading,
    ThingsReading,
    best_of,
    gathered,
    grouped_by,
    using,
)
from sed.logic import forms
from sed.logic.forms import Aggregation
from sed.meaning.frames import CaseFrame, Description, Flag, Slot, is_gap
from sed.world.paths import either, inverse, step
from sed.world.signatures import LITERAL_SORTS
from sed.world.terms import PREFERRED_LABELS


def conjuncts_of(thing: Description) -> tuple[list[Description], Account]:
    """The phrases that "and" or commas join, each with its own modifiers. What follows the last is the last's."""
    own = tuple(
        slot for slot in thing.slots if slot.flag is Flag.CONJUNCT and slot.relation == "and" and not operation_of(slot)
    )
    first = thing.slots.index(own[0]) if own else len(thing.slots)
    members, account = [thing._replace(slots=thing.slots[:first])], Account()
    for slot in thing.slots[first:]:
        if slot in own and isinstance(slot.filler, Description):
            more, words = conjuncts_of(slot.filler)
            members, account = members + more, account.plus(words).plus(using(slot.opening))
        else:
            members[-1] = members[-1]._replace(slots=(*members[-1].slots, slot))
    return members, account


class Tables:
    """Compiles the parts of a question that make its answer a table: columns, groups, order and limit."""

    def __init__(self, around: Surroundings, predicates: Predicates) -> None:
        self._around = around
        self._phrases, self._measure_phrases = predicates.phrases, predicates.modifiers.measure_phrases

    def ordered(self, frame: CaseFrame, read: Callable[[CaseFrame], list[FormReading]]) -> list[FormReading]:
        """A clause that may end by saying how its rows are sorted, and how many are wanted. `read` gives the rest."""
        last = frame.slots[-1] if frame.slots else None
        if last is None or last.link is None or not isinstance(last.filler, Description):
            return read(frame)
        rest, thing = frame._replace(slots=frame.slots[:-1]), last.filler
        if self._around.lexicon.cue(last.link.text, "CUT") is not None and thing.whole_number:
            # The rule's closing "only" is no part of the frame.
            words = using(
                whole_extent(last), *(token.span for token in self._around.tokens if token.span.start >= thing.span.end)
            )
            return [
                FormReading(forms.First(table, thing.whole_number), account.plus(words))
                for table, account in self.ordered(rest, read)
                if isinstance(table, forms.Sorted)
            ]
        if "sorting" not in last.link.traits:
            return read(frame)
        return gathered(read(rest), lambda reading: self._sorted(reading, last))

    def _sorted(self, reading: FormReading, slot: Slot) -> Iterator[FormReading]:
        assert slot.link and isinstance(slot.filler, Description)
        descending = "falling" in slot.link.traits
        after = (token.span for token in self._around.tokens if token.span.start >= whole_extent(slot).end)
        account = reading.account.plus(using(slot.opening, *after))
        for cost, table in enumerate(_as_tables(reading.form)):
            if is_gap(slot.filler):
                own = table.columns[0] if table.columns else self._by_name(table.groups)
                yield FormReading(forms.Sorted(table, own, descending), account.plus(Account(cost)))
                continue
            try:
                measures = self._measure_phrases.readings(self._phrases.site_of(table.groups), slot.filler)
            except NotUnderstood:
                continue
            for measure in measures:
                by = self._by_name(table.groups) if measure.form == forms.Itself() else measure.form
                yield FormReading(
                    forms.Sorted(table, by, descending), account.plus(measure.account).plus(Account(cost))
                )

    def _by_name(self, things: forms.ThingsForm) -> forms.Measure:
        """The measure that sorts things alphabetically."""
        naming = [step(prop) for prop in PREFERRED_LABELS if prop in self._around.world.facts.predicates]
        are_values = self._phrases.site_of(things).kinds <= LITERAL_SORTS
        return forms.Along(either(naming)) if naming and not are_values else forms.Itself()

    def grouping_in(self, slots: Sequence[Slot], *relations: str) -> Slot | None:
        """The "for each country" or "per country" of a request."""
        for slot in slots:
            thing = slot.filler
            if slot.flag is Flag.PREPOSITION and isinstance(thing, Description):
                is_each = thing.determiner and self._around.lexicon.cue(thing.determiner.text, "EACH") is not None
                if (is_each and slot.relation in ("for", "in", *relations)) or (
                    slot.relation in ("per", "by") and not thing.quantifier
                ):
                    return slot
        return None

    def for_each(self, thing: Description, grouping: Slot) -> list[FormReading]:
        """A row for each group: "for each country, the number of singers and their average age"."""
        assert isinstance(grouping.filler, Description)
        members, words = conjuncts_of(thing)
        words = words.plus(using(grouping.opening))
        return gathered(self._phrases.things(grouping.filler), lambda groups: self._tabled(groups, members, words))

    def of_each_value(self, thing: Description) -> list[FormReading]:
        """A table with a row for each value of a property.

        "The average mass of each species", where a species is only a value that things have.
        """
        last = thing.slots[-1] if thing.slots else None
        if not (last and last.relation == "of" and self.grouping_in([last], "of")):
            return []
        tables = self.for_each(thing._replace(slots=thing.slots[:-1]), last)
        sites = (self._phrases.site_of(getattr(reading.form, "groups", EVERYTHING)) for reading in tables)
        return [table for table, site in zip(tables, sites, strict=True) if site.kinds <= LITERAL_SORTS]

    def columns(self, thing: Description) -> list[FormReading]:
        """Several values at once: "the name and the age of each singer", "the least and the greatest price"."""
        members, words = conjuncts_of(thing)
        last = members[-1]
        if len(members) < 2 or not last.slots:
            return self._figures(members, words) if members[1:] else []

        def of_owner(at: int) -> list[FormReading]:
            owning = last.slots[at]
            if owning.relation not in ("of", "for") or not isinstance(owning.filler, Description):
                return []
            owner = owning.filler._replace(slots=(*owning.filler.slots, *last.slots[at + 1 :]))
            own, account = [*members[:-1], last._replace(slots=last.slots[:at])], words.plus(using(owning.opening))
            return gathered(self._phrases.things(owner), lambda groups: self._tabled(groups, own, account))

        return best_of(lambda: gathered(range(len(last.slots)), of_owner), lambda: self._figures(members, words))

    def _tabled(self, groups: ThingsReading, members: Sequence[Description], words: Account) -> list[FormReading]:
        choices: list[list[MeasureReading]] = [self._measure_phrases.readings(groups, member) for member in members]
        account = groups.account.plus(words)
        for column, *_ in choices:
            account = account.plus(column.account)
        columns = tuple(column.form for column, *_ in choices if column.form != forms.Itself())
        things = grouped_by(groups.form, columns[0]) if columns else groups.form
        return [FormReading(forms.ForEach(things, columns), account._replace(each=None))]

    def _figures(self, members: Sequence[Description], account: Account) -> list[FormReading]:
        """One row of aggregates. A member with no noun or modifiers of its own borrows those of the last."""
        figures, last = [], members[-1]
        for member in members:
            if (
                self._around.lexicon.cue(member.head.text, "FUNCTION") is not None
                and not member.slots
                and member is not last
            ):
                account = account.plus(using(member.span))
                operation = Aggregation((self._around.lexicon.cue(member.head.text, "FUNCTION") or {})["operation"])
                shared = next(
                    (other.form for other in self._phrases.values(last) if isinstance(other.form, forms.Aggregate)),
                    None,
                )
                own = (
                    [FormReading(forms.Aggregate(operation, shared.measure, shared.things), Account())]
                    if shared
                    else []
                )
            else:
                own = self._phrases.values(member._replace(slots=member.slots or last.slots))
            reading = next((other for other in own if isinstance(other.form, forms.Aggregate | forms.Count)), None)
            if reading is None:
                return []
            assert isinstance(reading.form, forms.ValuesForm)
            figures.append(reading.form)
            account = account.plus(reading.account)
        return [FormReading(forms.Figures(tuple(figures)), account)]


def _as_tables(form: forms.Form) -> Iterator[forms.ForEach]:
    """Each way to take a form as a table. "The names of the singers" has a row for each name, or for each singer."""
    match form:
        case forms.ForEach():
            yield form
        case forms.ValuesOf(measure, things):
            yield forms.ForEach(things, (measure,))
        case forms.ThingsForm():
            yield forms.ForEach(form, ())
            if isinstance(form, forms.Join) and form.of != EVERYTHING:
                yield forms.ForEach(form.of, (forms.Along(form.path),))


def as_total(reading: FormReading) -> FormReading:
    """Add up values that belong to a thing's parts, where one figure was asked for."""
    form = reading.form
    if not (
        isinstance(form, forms.ValuesOf)
        and isinstance(form.things, forms.Filter)
        and isinstance(form.things.base, forms.Join)
    ):
        return reading
    phrases = tuple(
        (thing, things, is_one and things != form.things) for thing, things, is_one in reading.account.phrases
    )
    return FormReading(
        forms.Aggregate(Aggregation.SUM, form.measure, form.things), reading.account._replace(phrases=phrases)
    )


def tabled(form: forms.Form, groups: forms.ThingsForm | None) -> forms.Form:
    """Turn "the number of cities in each state" into a table with a row for each state."""
    if groups is None or isinstance(form, forms.TruthForm):
        return form
    if isinstance(form, forms.ValuesOf) and form.things == groups:
        return forms.ForEach(groups, (form.measure,))
    if isinstance(form, forms.Join) and form.of == groups:
        return forms.ForEach(groups, (forms.Along(form.path),))
    if isinstance(form, forms.Whereabouts) and form.things == groups:
        return forms.ForEach(groups, (forms.Along(form.path),))
    things = form if isinstance(form, forms.ThingsForm) else getattr(form, "things", None)
    extreme = things if isinstance(things, forms.Extreme) and things is form else None
    things = extreme.base if extreme else things
    tests = forms.conditions_in(things.test) if isinstance(things, forms.Filter) else ()
    link = next((linked for linked in tests if isinstance(linked, forms.Linked) and linked.to == groups), None)
    if link is None or not isinstance(things, forms.Filter):
        if isinstance(things, forms.Join) and things.of == groups and isinstance(form, forms.Count):
            return forms.ForEach(
                groups, (forms.Summary(Aggregation.COUNT, things.path, forms.Join(things.path, groups)),)
            )
        return form
    path, among = inverse(link.path), forms.filtered(things.base, *(test for test in tests if test is not link))
    column: forms.Measure
    if isinstance(form, forms.Count):
        column = forms.Summary(Aggregation.COUNT, path, among)
    elif isinstance(form, forms.Aggregate) and isinstance(form.measure, forms.Along):
        column = forms.Summary(form.operation, path, among, form.measure.path)
    elif isinstance(form, forms.ThingsForm):
        column = forms.Members(path, among, extreme.by, extreme.greatest) if extreme else forms.Members(path, among)
    else:
        return form
    return forms.ForEach(groups, (column,))
