"""The facts behind an answer: for each thing in it, one trail of facts that shows why it is there."""

import heapq
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from sed.logic import forms
from sed.logic.evaluation import Evaluator, NoFact
from sed.world.paths import Path
from sed.world.terms import SUBCLASS, TYPE, Literal, Triple
from sed.world.world import World

# Each place that has been reached, with the facts that lead there.
_Trails = dict[Any, tuple[Triple, ...]]


class Grounds:
    def __init__(self, world: World, evaluator: Evaluator, limit: int) -> None:
        """Of any set of things, only the first `limit` are gone into."""
        self._world = world
        self._evaluator = evaluator
        self._limit = limit

    def behind(self, form: forms.Form) -> Iterator[Triple]:
        """A fact may come more than once."""
        try:
            yield from self._behind(form)
        except NoFact:
            return

    def _behind(self, form: forms.Form) -> Iterator[Triple]:
        match form:
            case forms.ThingsForm():
                for thing in self._first(form):
                    yield from self._membership(thing, form, is_outermost=True)
            case forms.Some(forms.Filter(base, test) as things) if not self._evaluator.things(things):
                yield from self._verdicts(test, self._first(base))
            case forms.Count(inner) | forms.Some(inner) | forms.Denial(inner) | forms.InUnit(inner):
                yield from self._behind(inner)
            case forms.Every(things, test):
                failing = self._evaluator.failing(test, self._evaluator.things(things))
                yield from self._verdicts(test, self._few(failing) or self._first(things))
            case forms.ValuesOf(measure, things) | forms.Aggregate(_, measure, things):
                yield from self._measured(things, [measure])
            case forms.Sorted(table, by):
                yield from self._measured(table.groups, [*table.columns, by])
            case forms.First(table):
                shown = frozenset(row[0] for row in self._evaluator.rows(form) if isinstance(row[0], str | Literal))
                yield from self._measured(forms.Named(shown), [*table.table.columns, table.by])
            case forms.Figures(figures):
                yield from (fact for values in figures for fact in self._behind(values))
            case forms.ForEach(groups, columns):
                yield from self._measured(groups, columns)
            case forms.Whereabouts(things, path):
                yield from self._measured(things, [forms.Along(path)])
            case forms.Profile(things):
                for thing in self._first(things):
                    yield from ((thing, *fact) for fact in sorted(self._world.facts.about(thing), key=str))
            case forms.Comparison(left, _, right) | forms.Arithmetic(_, left, right):
                yield from (fact for side in (left, right) for fact in self._behind(side))
            case forms.Junction(_, truths):
                yield from (fact for truth in truths for fact in self._behind(truth))

    def _few(self, things: Iterable[Any]) -> list[Any]:
        return heapq.nsmallest(self._limit, things, key=str)

    def _first(self, form: forms.ThingsForm) -> list[Any]:
        return self._few(self._evaluator.things(form))

    def _measured(self, things: forms.ThingsForm, measures: Collection[forms.Measure]) -> Iterator[Triple]:
        for thing in self._first(things):
            yield from self._membership(thing, things)
            yield from (fact for measure in measures for fact in self._measure(thing, measure))

    def _membership(self, thing: Any, form: forms.ThingsForm, *, is_outermost: bool = False) -> Iterator[Triple]:
        """That a lamp is a lamp is said only where nothing more was asked of it."""
        facts = self._world.facts
        match form:
            case forms.Kind(classes) if is_outermost:
                kinds = self._world.schema.below(classes)
                yield from ((thing, TYPE, kind) for kind in sorted(kinds.intersection(facts.objects(thing, TYPE))))
            case forms.Subkinds(classes):
                kinds = self._world.schema.below(classes)
                yield from ((thing, SUBCLASS, e) for e in sorted(kinds.intersection(facts.objects(thing, SUBCLASS))))
            case forms.Join(path, of):
                yield from self._link(thing, path, of, backwards=True)
            case forms.Filter(base, test):
                yield from self._membership(thing, base)
                yield from self._verdicts(test, [thing])
            case forms.Either(parts):
                part = next(other for other in parts if thing in self._evaluator.things(other))
                yield from self._membership(thing, part, is_outermost=is_outermost)
            case forms.Extreme(base, by):
                yield from self._membership(thing, base)
                yield from self._measure(thing, by)
            case forms.Adjacent(among, _, order):
                yield from self._membership(thing, among, is_outermost=is_outermost)
                yield from self._measure(thing, forms.Along(order))

    def _verdicts(self, test: forms.Condition, things: Iterable[Any]) -> Iterator[Triple]:
        """What each thing passes or fails a test by."""
        for thing in things:
            match test:
                case forms.Linked(path, to):
                    own = list(self._link(thing, path, to)) if to else []
                    yield from own or self._measure(thing, forms.Along(path))
                case forms.Valued(measure, _, standard):
                    yield from self._measure(thing, measure)
                    yield from self._behind(standard)
                case forms.Only(path) | forms.Spelt(path):
                    yield from self._measure(thing, forms.Along(path))
                case forms.Among(others):
                    own_form = others if thing in self._evaluator.things(others) else None
                    yield from self._membership(thing, own_form, is_outermost=True) if own_form else ()
                case forms.Not(inner):
                    yield from self._verdicts(inner, [thing])
                case forms.AllOf(tests) | forms.AnyOf(tests):
                    yield from (fact for condition in tests for fact in self._verdicts(condition, [thing]))

    def _link(self, thing: Any, path: Path, to: forms.ThingsForm, *, backwards: bool = False) -> Iterator[Triple]:
        trails = self._trails(path, {thing: ()}, backwards)
        if ends := self._evaluator.things(to).intersection(trails):
            end = min(ends, key=lambda each: (len(trails[each]), str(each)))
            yield from trails[end]
            yield from self._membership(end, to)

    def _measure(self, thing: Any, measure: forms.Measure) -> Iterator[Triple]:
        if isinstance(measure, forms.Combined):
            yield from (fact for side in (measure.left, measure.right) for fact in self._measure(thing, side))
        if not isinstance(measure, forms.Along | forms.DatePart | forms.Summary | forms.Members):
            return
        trails = self._trails(measure.path, {thing: ()}, False)
        ends: Collection[Any] = trails
        further = None
        if isinstance(measure, forms.Summary):
            ends, further = self._evaluator.things(measure.among).intersection(trails), measure.of
        elif isinstance(measure, forms.Members):
            ends = self._evaluator.measured(measure, [thing])[thing]
            further = measure.by.path if isinstance(measure.by, forms.Along) else None
        for end in self._few(ends):
            yield from trails[end]
            yield from self._measure(end, forms.Along(further)) if further else ()

    def _trails(self, path: Path, starts: _Trails, backwards: bool) -> _Trails:
        """As `follow`, but keeping the shortest way to each end."""
        reached: _Trails = {}
        if path.shape == "step":
            is_turned = path.backwards != backwards
            table = self._world.facts.table(path.predicate, backwards=is_turned)
            for start, trail in starts.items():
                for end in table.get(start, ()):
                    fact = (end, path.predicate, start) if is_turned else (start, path.predicate, end)
                    _keep(reached, end, (*trail, fact))
        elif path.shape == "either":
            for part in path.parts:
                for end, trail in self._trails(part, starts, backwards).items():
                    _keep(reached, end, trail)
        elif path.shape == "chain":
            for part in reversed(path.parts) if backwards else path.parts:
                starts = reached = self._trails(part, starts, backwards)
        else:
            while starts:
                reached |= starts
                starts = {e: t for e, t in self._trails(path.parts[0], starts, backwards).items() if e not in reached}
        return reached


def _keep(trails: _Trails, end: Any, trail: tuple[Triple, ...]) -> None:
    if end not in trails or (len(trail), str(trail)) < (len(trails[end]), str(trails[end])):
        trails[end] = trail
