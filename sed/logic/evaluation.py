"""The value of a form, worked out on the index. A filter begins with whatever narrows it most."""

from collections.abc import Collection, Sequence, Set
from contextlib import suppress
from typing import Any

from sed.logic import forms
from sed.logic.cells import (
    Cell,
    against,
    combined,
    compares,
    date_parts,
    is_spelt,
    numbers_in,
    ordered,
    summarised,
    text_of,
    texts_in,
)
from sed.logic.grouping import summaries_by_column
from sed.reference.locating import Locator
from sed.world.columnar.columns import Column
from sed.world.paths import Path, follow
from sed.world.tables import expect
from sed.world.terms import Literal, is_own_property
from sed.world.world import World

Terms = frozenset[Any]
# Following a path from one thing takes about as long as reading this many values from a table.
_ROWS_A_THING = 50


class NoFact(Exception):
    """The form is understood, and the world does not have what it takes to work it out."""


class _TooFar(Exception):
    pass


class _Walk:
    """Going back along a path from its ends, given up when it would be quicker to go forwards from each start.

    Three sensors are in the building if they lead to it. Finding all that is in the building would not be quick.
    """

    def __init__(self, world: World, limit: int) -> None:
        self._world = world
        self._left = limit

    def back(self, path: Path, ends: Set[Any]) -> Set[Any]:
        reached: set[Any] = set()
        if path.shape == "step":
            return reached.union(*self._rows(path, ends))
        if path.shape == "either":
            return reached.union(*(self.back(part, ends) for part in path.parts))
        if path.shape == "chain":
            for part in reversed(path.parts):
                ends = self.back(part, ends)
            return ends
        while ends:
            reached |= ends
            ends = self.back(path.parts[0], ends) - reached
        return reached

    def _rows(self, link: Path, ends: Set[Any]) -> list[Sequence[Any]]:
        table = self._world.facts.table(link.predicate, backwards=not link.backwards)
        expect(table, ends)
        keys = table.keys() & ends if isinstance(table, dict) else ends
        rows = [table.get(key, ()) for key in keys]
        self._left -= sum(map(len, rows))
        if self._left < 0:
            raise _TooFar
        return rows


class Evaluator:
    def __init__(self, world: World, locator: Locator | None = None) -> None:
        """`locator` knows when being in one place rules out being in another."""
        self._world = world
        self._facts = world.facts
        self._locator = locator
        self._known: dict[forms.ThingsForm, Terms] = {}

    def things(self, form: forms.ThingsForm) -> Terms:
        if (found := self._known.get(form)) is None:
            found = self._known[form] = self._things(form)
        return found

    def witnesses(self, form: forms.ThingsForm) -> frozenset[str]:
        """The things of a form, to show or to refer back to."""
        try:
            things = frozenset() if self.is_unlisted(form) else self.things(form)
        except NoFact:
            return frozenset()
        return (
            things if isinstance(form, forms.Kind) else frozenset(thing for thing in things if isinstance(thing, str))
        )

    def is_unlisted(self, form: forms.ThingsForm) -> bool:
        """Whether its things are too many to be fetched only as witnesses."""
        return False

    def _things(self, form: forms.ThingsForm) -> Terms:
        schema = self._world.schema
        match form:
            case forms.Kind(classes):
                members = [schema.instances(kind) for kind in classes] or [self._world.things]
                return members[0].union(*members[1:]) if members[1:] else members[0]
            case forms.Named(terms):
                return terms
            case forms.Subkinds(classes):
                # The classes that a household implies only give other names to the world's own.
                below = schema.below(classes) & schema.classes - schema.above(classes)
                return frozenset(kind for kind in below if not is_own_property(kind))
            case forms.Join(path, of):
                return frozenset(follow(self._facts, path, self.things(of)))
            case forms.Filter(base, test):
                return frozenset(self.passing(test, self.things(base)))
            case forms.Either(parts):
                return frozenset().union(*map(self.things, parts))
            case forms.Extreme(base, by, greatest, rank, count):
                return self._extremes(self.things(base), by, greatest, rank, count)
            case forms.Adjacent(among, to, order, after):
                places = numbers_in(self.values(forms.ValuesOf(forms.Along(order), to)))
                wanted = {place + (1 if after else -1) for place in places}
                reached = self._reached(order, self.things(among))
                return frozenset(thing for thing, own in reached.items() if not wanted.isdisjoint(numbers_in(own)))
        raise TypeError(form)

    def _extremes(
        self, things: Terms, by: forms.Measure, greatest: bool, rank: int = 1, count: int | None = None
    ) -> Terms:
        best = max if greatest else min
        measured = {thing: best(own) for thing, cells in self.measured(by, things).items() if (own := ordered(cells))}
        if things and not measured:
            raise NoFact
        if len({isinstance(each, str) for each in measured.values()}) > 1:
            measured = {thing: value for thing, value in measured.items() if not isinstance(value, str)}
        ranked = sorted(measured.values() if count else set(measured.values()), reverse=greatest)
        wanted = set(ranked[:count] if count else ranked[rank - 1 : rank])
        return frozenset(thing for thing, value in measured.items() if value in wanted)

    def _reached(self, path: Path, things: Collection[Any]) -> dict[Any, Collection[Any]]:
        if path.shape == "step":
            table = self._facts.table(path.predicate, backwards=path.backwards)
            if isinstance(table, Column) and len(things) == len(table.cells) and table.rows.are_all_in(things):
                return dict(zip(table.rows.subjects, table.cells, strict=True))
            expect(table, things)
            return {thing: table.get(thing, ()) for thing in things}
        if not self._world.is_local:
            # Going from all of them at once fetches their rows together.
            follow(self._facts, path, things)
        return {thing: follow(self._facts, path, (thing,)) for thing in things}

    def measured(self, measure: forms.Measure, things: Collection[Any]) -> dict[Any, Collection[Any]]:
        match measure:
            case forms.Along(path):
                return self._reached(path, things)
            case forms.Itself():
                return {thing: (thing,) for thing in things}
            case forms.DatePart(path, field):
                return {thing: date_parts(dates, field) for thing, dates in self._reached(path, things).items()}
            case forms.Combined(operation, left, right):
                firsts, seconds = self.measured(left, things), self.measured(right, things)
                return {thing: combined(operation, firsts[thing], seconds[thing]) for thing in things}
            case forms.Summary(operation, path, among, of):
                if self._world.is_local and (
                    quick := summaries_by_column(self._facts, measure, self.things(among), things)
                ):
                    return quick
                groups = self.measured(forms.Members(path, among), things)
                if of:
                    values = self.measured(forms.Along(of), set().union(*groups.values()))
                    groups = {thing: [cell for each in own for cell in values[each]] for thing, own in groups.items()}
                return {thing: summarised(operation, list(cells)) for thing, cells in groups.items()}
            case forms.Members(path, among, None):
                pool = self.things(among)
                return {thing: pool.intersection(ends) for thing, ends in self._reached(path, things).items()}
            case forms.Members(path, among, by, greatest) if by:
                groups = self.measured(forms.Members(path, among), things)
                return {thing: self._best_of(frozenset(members), by, greatest) for thing, members in groups.items()}
        raise TypeError(measure)

    def _best_of(self, members: Terms, by: forms.Measure, greatest: bool) -> Terms:
        try:
            return self._extremes(members, by, greatest)
        except NoFact:
            return frozenset()

    def passing(self, test: forms.Condition, among: Set[Any]) -> Set[Any]:
        """Those that are known to pass a test. "Not" passes whatever is not known to pass."""
        match test:
            case forms.Linked(path, None):
                return {thing for thing, ends in self._reached(path, among).items() if ends}
            case forms.Linked(path, to) if to:
                ends = self.things(to)
                # A store would send a long row before the walk could give up.
                if len(ends) <= len(among) and (self._world.is_local or len(among) > _ROWS_A_THING):
                    with suppress(_TooFar):
                        return among & _Walk(self._world, _ROWS_A_THING * len(among)).back(path, ends)
                return {
                    thing for thing, own in self.measured(forms.Along(path), among).items() if not ends.isdisjoint(own)
                }
            case forms.Valued(measure, relation, standard):
                bars = self.values(standard)
                if not bars:
                    raise NoFact
                passes = against(relation, bars)
                return {thing for thing, own in self.measured(measure, among).items() if any(map(passes, own))}
            case forms.Only():
                return self.passing(forms.spelt_out(test), among)
            case forms.Spelt(path, match, text):
                reached = self._reached(path, among)
                return {thing for thing, own in reached.items() if any(is_spelt(cell, match, text) for cell in own)}
            case forms.Among(things):
                return among & self.things(things)
            case forms.Not(inner):
                return among - self.passing(inner, among)
            case forms.AllOf(tests):
                for condition in sorted(
                    tests, key=lambda condition: not isinstance(condition, forms.Linked | forms.Among)
                ):
                    among = self.passing(condition, among)
                return among
            case forms.AnyOf(tests):
                return set().union(*(self.passing(condition, among) for condition in tests))
        raise TypeError(test)

    def failing(self, test: forms.Condition, among: Set[Any]) -> Set[Any]:
        """Those that are known to fail. In an open world that takes a fact that says otherwise."""
        rest = among - self.passing(test, among)
        match test:
            case forms.Not(inner):
                return self.passing(inner, among)
            case forms.AllOf(tests):
                return set().union(*(self.failing(condition, rest) for condition in tests))
            case forms.AnyOf(tests):
                return set(rest).intersection(*(self.failing(condition, rest) for condition in tests))
            case forms.Only():
                return self.failing(forms.spelt_out(test), among)
            case forms.Spelt(path):
                return self.passing(forms.Linked(path, None), rest)
            case forms.Valued(measure):
                return {thing for thing, own in self.measured(measure, rest).items() if own}
            case forms.Linked(path) if not self._world.closed:
                return self._linked_elsewhere(test, {thing for thing, own in self._reached(path, rest).items() if own})
        return rest

    def _linked_elsewhere(self, test: forms.Linked, things: set[Any]) -> Set[Any]:
        if not (test.relation and test.to and self._locator and self._locator.is_placing(test.relation)):
            return things
        landmarks = frozenset(thing for thing in self.things(test.to) if isinstance(thing, str))
        return things - self._locator.possibly_at(test.relation, frozenset(things), landmarks)

    def values(self, form: forms.ValuesForm) -> list[Cell]:
        match form:
            case forms.Constant(value):
                return [Literal(value) if isinstance(value, str) else value]
            case forms.ValuesOf(measure, things):
                return [cell for own in self.measured(measure, self.things(things)).values() for cell in own]
            case forms.Count(things):
                return [len(self.things(things))]
            case forms.Aggregate(operation, measure, things):
                return summarised(operation, self.values(forms.ValuesOf(measure, things)))
            case forms.Arithmetic(operation, left, right):
                return sorted(combined(operation, self.values(left), self.values(right)))
            case forms.InUnit(inner, _, ""):
                return self.values(inner)
            case forms.InUnit(inner, _, _, factor, offset):
                return (
                    [round(number * factor + offset, 9) for number in numbers_in(self.values(inner))] if factor else []
                )
        raise TypeError(form)

    def rows(self, form: forms.TableForm) -> list[list[Cell | None]]:
        """A row for each group, and for each value where it has several. None stands for no fact."""
        rows: list[list[Cell | None]] = [[]]
        if isinstance(form, forms.Figures):
            for values in map(self.values, form.values):
                figures: Sequence[Cell | None] = sorted(set(values), key=str)
                rows = [[*row, cell] for row in rows for cell in figures or [None]]
            return rows
        assert isinstance(form, forms.ForEach | forms.Sorted | forms.First)
        groups = self._groups(form)
        rows = [[group] for group in groups]
        for column in forms.unsorted(form).columns:
            cells = self.measured(column, groups)
            rows = [[*row, cell] for row in rows for cell in sorted(cells[row[0]], key=str) or [None]]
        return rows

    def _groups(self, table: forms.ForEach | forms.Sorted | forms.First) -> list[Any]:
        if isinstance(table, forms.ForEach):
            return sorted(self.things(table.groups), key=lambda group: (text_of(group), str(group)))
        groups = self._groups(table.table)
        if isinstance(table, forms.First):
            return groups[: table.count]
        cells, best = self.measured(table.by, groups), max if table.descending else min
        # Each sort keeps the order of the one before it among equals, so the last counts for most.
        for keys_in in (texts_in, numbers_in):
            keys: dict[Any, Any] = {group: best(own) for group in groups if (own := keys_in(cells[group]))}
            keyed = sorted(keys, key=keys.__getitem__, reverse=table.descending)
            groups = keyed + [group for group in groups if group not in keys]
        return groups

    def truth(self, form: forms.TruthForm) -> bool | None:
        """None if the world does not say."""
        match form:
            case forms.Some(things):
                return True if self.things(things) else False if self._is_surely_empty(things) else None
            case forms.Every(things, test):
                members = self.things(things)
                if self.failing(test, members):
                    return False
                is_known = not isinstance(test, forms.Not) or self.failing(test.test, members) == members
                return True if members and is_known and self.passing(test, members) == members else None
            case forms.Comparison(left, relation, right):
                firsts, seconds = set(self.values(left)), set(self.values(right))
                verdicts = (compares(first, relation, second) for first in firsts for second in seconds)
                verdict = next(verdicts, None)
                return verdict if all(other == verdict for other in verdicts) else None
            case forms.Denial(inner):
                return None if (truth := self.truth(inner)) is None else not truth
            case forms.Junction(either, truths):
                found = set(map(self.truth, truths))
                return either if either in found else None if None in found else not either
            case forms.Undetermined():
                return None
        raise TypeError(form)

    def _is_surely_empty(self, form: forms.ThingsForm) -> bool:
        """An open world is taken to list all members of a kind that it has any of, but not all their facts."""
        if self._world.closed or not isinstance(form, forms.Filter):
            return self._world.closed
        members = self.things(form.base)
        return bool(members) and self.failing(form.test, members) == members
