"""The value of a form, worked out on the index. A filter begins with whatever narrows it most."""

import operator
from collections.abc import Callable, Collection, Iterable, Sequence, Set
from typing import Any

from sed.logic import forms
from sed.reference.locating import Locator
from sed.world.paths import Path, follow
from sed.world.signatures import value_of
from sed.world.tables import expect
from sed.world.terms import Literal, Term
from sed.world.world import World

Terms = frozenset[Any]
# An IRI, a literal or a number that was worked out.
Cell = Term | float
_OPERATORS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}


class NoFact(Exception):
    """The form is understood, and the world does not have what it takes to work it out."""


def plain(cell: Cell) -> float | str | bool:
    return value_of(cell) if isinstance(cell, Literal) else cell


def compares(left: Cell, relation: str, right: Cell) -> bool:
    """Numbers with numbers, and dates with dates as far as the vaguer goes. A year may be either."""
    first, second = plain(left), plain(right)
    if isinstance(first, str) != isinstance(second, str):
        first, second = (each if isinstance(each, str) else f"{each:04.0f}" for each in (first, second))
    if isinstance(first, str) and isinstance(second, str):
        if not (first[:4].isdigit() and second[:4].isdigit()):
            return relation == "=" and first == second
        first, second = first[: len(second)], second[: len(first)]
    return _OPERATORS[relation](first, second)


def _ordered(cells: Iterable[Cell]) -> list[Any]:
    """The values that can be put in order: the numbers, or if there are none the dates."""
    values = [plain(each) for each in cells if not isinstance(each, str)]
    numbers = [each for each in values if not isinstance(each, str | bool)]
    return numbers or [each for each in values if isinstance(each, str) and each[:4].isdigit()]


def summarised(operation: str, cells: Sequence[Cell]) -> list[Cell]:
    if operation == "count":
        return [len(cells)]
    values = sorted(_ordered(cells))
    if not values or (isinstance(values[0], str) and operation in ("sum", "mean")):
        return []
    if operation in ("least", "most"):
        end = values[-(operation == "most")]
        return [Literal(end) if isinstance(end, str) else end]
    return [sum(values) / (len(values) if operation == "mean" else 1)]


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
            things = self.things(form)
        except NoFact:
            return frozenset()
        return things if isinstance(form, forms.Kind) else frozenset(each for each in things if isinstance(each, str))

    def _things(self, form: forms.ThingsForm) -> Terms:
        schema = self._world.schema
        match form:
            case forms.Kind(classes):
                members = [schema.instances(each) for each in classes] or [self._world.things]
                return members[0].union(*members[1:]) if members[1:] else members[0]
            case forms.Named(terms):
                return terms
            case forms.Subkinds(classes):
                return frozenset(schema.below(classes) & schema.classes - schema.above(classes))
            case forms.Join(path, of):
                return frozenset(follow(self._facts, path, self.things(of)))
            case forms.Filter(base, test):
                return frozenset(self.passing(test, self.things(base)))
            case forms.Either(parts):
                return frozenset().union(*map(self.things, parts))
            case forms.Extreme(base, by, greatest, rank, count):
                return self._extremes(self.things(base), by, greatest, rank, count)
        raise TypeError(form)

    def _extremes(
        self, things: Terms, by: forms.Measure, greatest: bool, rank: int = 1, count: int | None = None
    ) -> Terms:
        best = max if greatest else min
        measured = {thing: best(own) for thing, cells in self.measured(by, things).items() if (own := _ordered(cells))}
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
            expect(table, things)
            return {thing: table.get(thing, ()) for thing in things}
        return {thing: follow(self._facts, path, (thing,)) for thing in things}

    def measured(self, measure: forms.Measure, things: Collection[Any]) -> dict[Any, Collection[Any]]:
        match measure:
            case forms.Along(path):
                return self._reached(path, things)
            case forms.Summary(operation, path, among, of):
                pool, found = self.things(among), {}
                for thing, ends in self._reached(path, things).items():
                    members = [each for each in ends if each in pool]
                    cells = [cell for own in self._reached(of, members).values() for cell in own] if of else members
                    found[thing] = summarised(operation, cells)
                return dict(found)
            case forms.Members(path, among, by, greatest):
                groups = {
                    thing: self.things(among).intersection(ends) for thing, ends in self._reached(path, things).items()
                }
                return {thing: self._best_of(members, by, greatest) for thing, members in groups.items()}
        raise TypeError(measure)

    def _best_of(self, members: Terms, by: forms.Measure | None, greatest: bool) -> Terms:
        try:
            return self._extremes(members, by, greatest) if by else members
        except NoFact:
            return frozenset()

    def passing(self, test: forms.Condition, among: Set[Any]) -> Set[Any]:
        """Those that are known to pass a test. "Not" passes whatever is not known to pass."""
        match test:
            case forms.Linked(path, None):
                return {thing for thing, ends in self._reached(path, among).items() if ends}
            case forms.Linked(path, to) if to:
                ends = self.things(to)
                if len(ends) <= len(among):
                    return among & follow(self._facts, path, ends, backwards=True)
                return {thing for thing, own in self._reached(path, among).items() if not ends.isdisjoint(own)}
            case forms.Valued(measure, relation, standard):
                bars = self.values(standard)
                if not bars:
                    raise NoFact
                measured = self.measured(measure, among).items()
                return {thing for thing, own in measured if any(compares(a, relation, b) for a in own for b in bars)}
            case forms.Among(things):
                return among & self.things(things)
            case forms.Not(inner):
                return among - self.passing(inner, among)
            case forms.AllOf(tests):
                for each in sorted(tests, key=lambda each: not isinstance(each, forms.Linked | forms.Among)):
                    among = self.passing(each, among)
                return among
            case forms.AnyOf(tests):
                return set().union(*(self.passing(each, among) for each in tests))
        raise TypeError(test)

    def failing(self, test: forms.Condition, among: Set[Any]) -> Set[Any]:
        """Those that are known to fail. In an open world that takes a fact that says otherwise."""
        rest = among - self.passing(test, among)
        match test:
            case forms.Not(inner):
                return self.passing(inner, among)
            case forms.AllOf(tests):
                return set().union(*(self.failing(each, rest) for each in tests))
            case forms.AnyOf(tests):
                return set(rest).intersection(*(self.failing(each, rest) for each in tests))
            case forms.Valued(measure):
                return {thing for thing, own in self.measured(measure, rest).items() if own}
            case forms.Linked(path, to) if not self._world.closed or self._is_of_values(to):
                return self._linked_elsewhere(test, {thing for thing, own in self._reached(path, rest).items() if own})
        return rest

    def _is_of_values(self, to: forms.ThingsForm | None) -> bool:
        return isinstance(to, forms.Named) and not self._world.closed and all(isinstance(e, Literal) for e in to.terms)

    def _linked_elsewhere(self, test: forms.Linked, things: set[Any]) -> Set[Any]:
        if not (test.relation and test.to and self._locator and self._locator.is_placing(test.relation)):
            return things
        landmarks = frozenset(each for each in self.things(test.to) if isinstance(each, str))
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
        raise TypeError(form)

    def rows(self, form: forms.ForEach) -> list[list[Cell | None]]:
        """A row for each group, and for each value where it has several. None stands for no fact."""
        groups = sorted(self.things(form.groups), key=str)
        rows: list[list[Cell | None]] = [[each] for each in groups]
        for column in form.columns:
            cells = self.measured(column, groups)
            rows = [[*row, cell] for row in rows for cell in sorted(cells[row[0]], key=str) or [None]]
        return rows

    def truth(self, form: forms.Form) -> bool | None:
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
                pairs = [compares(a, relation, b) for a in self.values(left) for b in self.values(right)]
                return pairs[0] if len(set(pairs)) == 1 else None
            case forms.Denial(inner):
                return None if (truth := self.truth(inner)) is None else not truth
            case forms.Junction(either, truths):
                found = set(map(self.truth, truths))
                return either if either in found else None if None in found else not either
        raise TypeError(form)

    def _is_surely_empty(self, form: forms.ThingsForm) -> bool:
        """An open world is taken to list all members of a kind that it has any of, but not all their facts."""
        if self._world.closed or not isinstance(form, forms.Filter):
            return self._world.closed
        members = self.things(form.base)
        return bool(members) and self.failing(form.test, members) == members
