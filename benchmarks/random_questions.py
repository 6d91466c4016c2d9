"""Random forms that fit a world's schema, such as someone might ask of a database.

Each class, property and value is drawn from all that the world has, whatever its name.
"""

import random
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from sed.logic import forms
from sed.logic.cells import plain
from sed.logic.evaluation import Evaluator
from sed.logic.forms import Aggregation, Comparator
from sed.world.paths import Path, inverse, step
from sed.world.signatures import DATES, LITERAL_SORTS, NUMBERS, TEXTS, signatures_of
from sed.world.terms import is_own_property
from sed.world.world import World

_Made = TypeVar("_Made")
_SUMMING = (Aggregation.SUM, Aggregation.MEAN, Aggregation.MEDIAN, Aggregation.LEAST, Aggregation.MOST)


class Unfit(Exception):
    """The class has no property of the sort that the form needs."""


class Column(NamedTuple):
    path: Path
    sort: str


class RandomQuestions:
    def __init__(self, world: World, seed: int) -> None:
        self._world, self._evaluator, self._chance = world, Evaluator(world), random.Random(seed)
        self._classes = sorted(kind for kind in world.schema.classes if world.schema.instances(kind))
        signatures = signatures_of(world)
        paths = [step(prop) for prop in signatures.predicates if not is_own_property(prop) and ":layout:" not in prop]
        self._columns: dict[str, list[Column]] = {}
        self._links: dict[str, list[Column]] = {}
        for kind in self._classes:
            ends = [(path, signatures.ends(path, [kind])) for path in (*paths, *map(inverse, paths))]
            self._columns[kind] = [
                Column(path, min(own)) for path, own in ends if len(own) == 1 and own <= LITERAL_SORTS
            ]
            self._links[kind] = [Column(path, end) for path, own in ends for end in sorted(own) if end in self._classes]

    def pick(self, *options: _Made) -> _Made:
        if not options:
            raise Unfit
        return self._chance.choice(options)

    def one_of(self, *makers: Callable[[], Any]) -> Any:
        for make in self._chance.sample(makers, len(makers)):
            try:
                return make()
            except Unfit:
                continue
        raise Unfit

    def kind(self) -> str:
        return self.pick(*self._classes)

    def column(self, kind: str, *sorts: str) -> Path:
        return self.pick(*(column.path for column in self._columns[kind] if column.sort in sorts))

    def _cell(self, kind: str, path: Path) -> Any:
        return self.pick(*sorted(self._evaluator.things(forms.Join(path, forms.Kind((kind,))))))

    def things(self, kind: str, depth: int) -> forms.ThingsForm:
        everything = forms.Kind((kind,))
        if depth == 0:
            return everything
        joined = self.pick(forms.AllOf, forms.AllOf, forms.AnyOf)
        made: forms.ThingsForm = self.one_of(
            lambda: everything,
            lambda: forms.Filter(everything, self.test(kind, depth)),
            lambda: forms.Filter(everything, self.test(kind, depth)),
            lambda: forms.Filter(everything, joined((self.test(kind, 0), self.test(kind, depth - 1)))),
        )
        return made

    def extreme(self, kind: str) -> forms.Extreme:
        rank, count = self.pick((1, None), (1, None), (2, None), (1, 3))
        return forms.Extreme(
            self.things(kind, self.pick(0, 1)), self.measure(kind), self.pick(True, False), rank, count
        )

    def measure(self, kind: str) -> forms.Measure:
        def summary(is_count: bool) -> forms.Measure:
            path, other = self.pick(*self._links[kind])
            if is_count:
                return forms.Summary(Aggregation.COUNT, path, forms.Kind((other,)))
            return forms.Summary(self.pick(*_SUMMING), path, forms.Kind((other,)), self.column(other, NUMBERS))

        own = [lambda: forms.Along(self.column(kind, NUMBERS))] * 3
        made: forms.Measure = self.one_of(*own, lambda: summary(True), lambda: summary(False))
        return made

    def test(self, kind: str, depth: int) -> forms.Condition:
        def compared(sort: str) -> forms.Condition:
            value = plain(self._cell(kind, path := self.column(kind, sort)))
            constant = forms.Constant(value[:10] if isinstance(value, str) else value)
            return forms.Valued(forms.Along(path), self.pick(*Comparator), constant)

        def above_average() -> forms.Condition:
            measure = forms.Along(self.column(kind, NUMBERS))
            return forms.Valued(
                measure, Comparator.MORE, forms.Aggregate(Aggregation.MEAN, measure, forms.Kind((kind,)))
            )

        def valued() -> forms.Condition:
            path = self.column(kind, TEXTS)
            return forms.Linked(path, forms.Named(frozenset(self._cell(kind, path) for _ in range(self.pick(1, 1, 2)))))

        def spelt() -> forms.Condition:
            word = self.pick(*filter(str.isalpha, self._cell(kind, path := self.column(kind, TEXTS)).text.split()))
            match = self.pick(*forms.TextMatch)
            return forms.Spelt(path, match, word[-3:] if match == forms.TextMatch.ENDS else word[:3])

        def linked() -> forms.Condition:
            path, other = self.pick(*self._links[kind])
            others = self.things(other, depth - 1)
            tally = forms.Summary(Aggregation.COUNT, path, others)
            return self.pick(
                forms.Linked(path, others),
                forms.Linked(path, others),
                forms.Only(path, others),
                forms.Valued(tally, self.pick(*Comparator), forms.Constant(self.pick(1, 2, 3))),
            )

        own = (lambda: compared(NUMBERS), lambda: compared(NUMBERS), lambda: compared(DATES), valued, valued, spelt)
        made: forms.Condition = self.one_of(*own, above_average, *[linked] * 4 * (depth > 0))
        return forms.Not(made) if self._chance.random() < 0.15 else made

    def aggregate(self, kind: str, things: forms.ThingsForm) -> forms.ValuesForm:
        return forms.Aggregate(self.pick(*_SUMMING), forms.Along(self.column(kind, NUMBERS)), things)

    def table(self, kind: str) -> forms.TableForm:
        things = self.things(kind, 1)

        def columns() -> tuple[forms.ForEach, forms.Measure]:
            paths = dict.fromkeys(self.column(kind, NUMBERS, TEXTS, DATES) for _ in range(self.pick(1, 2, 3)))
            return forms.ForEach(things, tuple(map(forms.Along, paths))), forms.Along(self.column(kind, NUMBERS, TEXTS))

        def grouped() -> tuple[forms.ForEach, forms.Measure]:
            by = self.column(kind, TEXTS)
            measure = self.one_of(
                lambda: forms.per_value(Aggregation.COUNT, by, things),
                lambda: forms.per_value(self.pick(*_SUMMING), by, things, self.column(kind, NUMBERS)),
            )
            return forms.ForEach(forms.Join(by, things), (measure,)), measure

        table, by = self.one_of(
            columns,
            columns,
            grouped,
            lambda: (forms.ForEach(things, ()), self.measure(kind)),
            lambda: (forms.ForEach(forms.Kind((kind,)), (measure := self.measure(kind),)), measure),
        )
        ordered = forms.Sorted(table, by, self.pick(True, False))
        return self.pick(*[table] * 3 * bool(table.columns), ordered, ordered, forms.First(ordered, self.pick(2, 3, 5)))

    def groups(self, kind: str) -> forms.ThingsForm:
        by, things = self.column(kind, TEXTS), self.things(kind, self.pick(0, 1))
        tally = forms.per_value(Aggregation.COUNT, by, things)
        often = forms.Valued(tally, self.pick(Comparator.MORE, Comparator.AT_LEAST), forms.Constant(self.pick(1, 2)))
        return self.pick(
            forms.Join(by, things), forms.commonest(by, things), forms.Filter(forms.Join(by, things), often)
        )

    def question(self) -> forms.Form:
        kind = self.kind()
        everything, things = forms.Kind((kind,)), self.things(kind, 2)
        made: forms.Form = self.one_of(
            lambda: things,
            lambda: forms.Count(things),
            lambda: self.extreme(kind),
            lambda: self.groups(kind),
            lambda: self.table(kind),
            lambda: self.table(kind),
            lambda: self.aggregate(kind, things),
            lambda: forms.ValuesOf(
                forms.Along(self.column(kind, NUMBERS, TEXTS, DATES)), self.pick(things, self.extreme(kind))
            ),
            lambda: self.one_of(
                lambda: forms.Count(forms.Join(self.column(kind, TEXTS), things)),
                lambda: forms.Figures((self.aggregate(kind, everything), self.aggregate(kind, everything))),
                lambda: forms.percentage(everything, self.test(kind, 0)),
                lambda: forms.Arithmetic(
                    self.pick(*forms.Operation), self.aggregate(kind, everything), self.aggregate(kind, everything)
                ),
            ),
            lambda: self.one_of(
                lambda: forms.Some(things),
                lambda: forms.Every(everything, self.test(kind, 1)),
                lambda: forms.Comparison(
                    forms.Count(things), self.pick(*Comparator), forms.Constant(self.pick(1, 3, 10))
                ),
            ),
        )
        return made
