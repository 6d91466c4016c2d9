"""A question's form as SPARQL 1.1: the reference semantics for the index, and what a store is sent.

"How many lamps are in the den?" is

    SELECT (COUNT(DISTINCT ?answer) AS ?count) WHERE { ?answer a :Lamp . VALUES ?v1 { :den } ?answer :in ?v1 . }

Classes and paths are written out from the schema, so the store need infer nothing. Sets are joined and subtracted, and
no subquery depends on the row outside it, since a store would work that out again for each.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sed.logic import forms, operands
from sed.logic.cells import DATE_FIELDS
from sed.logic.forms import Aggregation, Operation, TextMatch
from sed.logic.operands import Operand
from sed.logic.patterns import (
    DOUBLE,
    NEVER,
    Dialect,
    Pattern,
    Unsayable,
    braced,
    every,
    grouped,
    nothing,
    only_if,
    select,
    some,
    subquery,
    union,
)
from sed.reference.locating import Locator
from sed.world.paths import NO_PATH, Path, predicates_in, simplified
from sed.world.schema import UPWARDS
from sed.world.signatures import DATES, LITERAL_SORTS, NUMBERS, TEXTS, TRUTHS, signatures_of, sort_test
from sed.world.tables import expect
from sed.world.terms import TYPE, Literal, is_blank, is_builtin, is_own_property, written
from sed.world.world import World

ANSWER, OWNER = "?answer", "?thing"
_AGGREGATES = {Aggregation.SUM: "SUM", Aggregation.MEAN: "AVG", Aggregation.LEAST: "MIN", Aggregation.MOST: "MAX"}
_TEXT_TESTS = {TextMatch.CONTAINS: "CONTAINS", TextMatch.BEGINS: "STRSTARTS", TextMatch.ENDS: "STRENDS"}


class Measured(NamedTuple):
    """A pattern that binds a variable to each value."""

    pattern: Pattern
    variable: str
    operand: Operand
    # It is worked out, and no term of the world's.
    is_computed: bool = False


class Premise(NamedTuple):
    """What the world must record for a form to have a value: some row of `needed`, if `given` has any."""

    needed: Pattern
    given: Pattern | None = None


@dataclass(frozen=True)
class _HasValue(forms.Condition):
    measure: forms.Measure


class SparqlWriter:
    """Writes one query, and keeps note of what it rests on."""

    def __init__(self, world: World, dialect: Dialect, defined: Mapping[str, forms.ThingsForm] | None = None) -> None:
        """`defined` are the classes that a conversation has made, which no store has the members of."""
        self._defined = dict(defined or {})
        self._world = world
        self._dialect = dialect
        self._fresh, self._listed, self._without = dialect.fresh, dialect.listed, dialect.without
        self.premises: list[Premise] = []
        self.predicates: set[str] = set()
        # The classes whose members it asks for. None if it goes by any class at all.
        self.classes: set[str] | None = set()
        # It leaves open something that the index, which knows a room from a shelf, might deny.
        self.is_cautious = False

    def _link(self, start: str, path: Path, end: str) -> Pattern:
        if path == NO_PATH:
            return nothing(start, end)
        predicates = {link.predicate for link in predicates_in(path)}
        self.predicates |= predicates
        self.classes = None if TYPE in predicates else self.classes
        return self._dialect.link(start, simplified(path), end)

    # Things. A pattern may bind its variable to the same thing more than once.

    def things(self, form: forms.ThingsForm, thing: str) -> Pattern:
        match form:
            case forms.Kind(classes) if own := [kind for kind in classes if kind in self._defined]:
                # A definition may use an earlier meaning of its own noun.
                definition = self._defined.pop(own[0])
                ways = [self.things(definition, thing)]
                self._defined[own[0]] = definition
                others = tuple(kind for kind in classes if kind != own[0])
                return union(ways + [self.things(forms.Kind(others), thing) for _ in others[:1]], thing)
            case forms.Kind(classes):
                return self._members(classes, thing) if classes else self._everything(thing)
            case forms.Named(terms):
                return self._listed(thing, terms)
            case forms.Subkinds(classes):
                top, same = self._fresh(), self._fresh()
                below = [*self._listed(top, classes), *self._link(thing, UPWARDS, top)]
                above = [*self._listed(same, classes), *self._link(same, UPWARDS, thing)]
                foreign = sorted(
                    kind for kind in self._world.schema.below(classes) if is_builtin(kind) or is_own_property(kind)
                )
                tests = [f"isIRI({thing})", *(f"{thing} != {written(each)}" for each in foreign)]
                return self._without(below, thing, above) + only_if(every(tests))
            case forms.Join(path, of):
                return [*self._each(of, start := self._fresh()), *self._link(start, path, thing)]
            case forms.Filter(base, test):
                return self._passing(test, self.things(base, thing), thing)
            case forms.Either(parts):
                return union([self.things(part, thing) for part in parts], thing)
            case forms.Extreme(base, by, greatest, rank, count):
                members = self.things(base, thing)
                keyed = self._keyed(self.measured(by, members, thing))
                self.premises.append(Premise(keyed.pattern, members))
                if count or rank > 1:
                    return self._ranked(keyed, thing, greatest, rank, count)
                return self._foremost(keyed, thing, greatest)
            case forms.Adjacent(among, to, order, after):
                row = self._numbers(self.measured(forms.Along(order), self.things(among, thing), thing))
                other = self._numbers(self.values(forms.ValuesOf(forms.Along(order), to)))
                sides = subquery(f"{thing} {row.variable}", row.pattern), subquery(other.variable, other.pattern)
                return [*sides, f"FILTER({row.variable} = {other.variable} {'+' if after else '-'} 1)"]
        raise Unsayable

    def _each(self, form: forms.ThingsForm, thing: str) -> Pattern:
        pattern = self.things(form, thing)
        is_simple = isinstance(form, forms.Named | forms.Kind) and len(pattern) == 1 and "\n" not in pattern[0]
        return pattern if is_simple else self._dialect.once_each(thing, pattern)

    def _members(self, classes: Sequence[str], thing: str) -> Pattern:
        world = self._world
        below, types = sorted(world.schema.below(classes)), world.facts.table(TYPE, backwards=True)
        named = [other for other in below if not is_blank(other) or types.get(other)]
        self.predicates.add(TYPE)
        if self.classes is not None:
            self.classes.update(named)
        if len(named) == 1 and not is_blank(named[0]):
            ways = [[f"{thing} a {written(named[0])} ."]]
        else:
            ways = [[*self._listed(kind := self._fresh(), named), f"{thing} a {kind} ."]]
        for path in dict.fromkeys(world.schema.typing_paths(below)):
            may_be_literal = any(link.backwards for link in predicates_in(path))
            ways.append(self._link(thing, path, self._fresh()) + [f"FILTER(!isLiteral({thing}))"] * may_be_literal)
        return union(ways, thing)

    def _everything(self, thing: str) -> Pattern:
        """The twin of `World.things`."""
        world, predicate = self._world, self._fresh()
        said = sorted(world.predicates_of_things)
        self.predicates.update(said)
        self.classes = None
        pattern = [*self._listed(predicate, said), f"{thing} {predicate} {self._fresh()} ."]
        declarations = sorted(filter(world.is_declaration, world.facts.table(TYPE, backwards=True)))
        if declarations:
            declared = [*self._listed(kind := self._fresh(), declarations), f"{thing} a {kind} ."]
            pattern = self._without(pattern, thing, declared)
        terms = sorted(world.schema.classes | world.schema.properties)
        for each in said:
            expect(world.facts.table(each), terms)
        undeclared = [
            term
            for term in terms
            if any(world.facts.objects(term, each) for each in said)
            and set(declarations).isdisjoint(world.facts.objects(term, TYPE))
        ]
        return pattern + [f"FILTER({thing} NOT IN ({', '.join(map(written, undeclared))}))"] * bool(undeclared)

    # Conditions.

    def _passing(self, test: forms.Condition, base: Pattern, thing: str) -> Pattern:
        match test:
            case forms.Linked(path, to):
                end = self._fresh()
                return [*base, *(self._each(to, end) if to else ()), *self._link(thing, path, end)]
            case forms.Among(others):
                return base + self._each(others, thing)
            case forms.Valued():
                return self._compared(test, base, thing)
            case forms.Only():
                return self._passing(forms.spelt_out(test), base, thing)
            case forms.Spelt(path, match, text):
                value = self._fresh()
                is_spelt = f"{_TEXT_TESTS[match]}(LCASE(STR({value})), {written(Literal(text.lower()))})"
                return [*base, *self._link(thing, path, value), f"FILTER(isLiteral({value}) && {is_spelt})"]
            case _HasValue(measure):
                return self.measured(measure, base, thing).pattern
            case forms.Not(forms.Not(inner)):
                return self._passing(inner, base, thing)
            case forms.Not(forms.AllOf(tests) | forms.AnyOf(tests) as inner):
                opposite = forms.AnyOf if isinstance(inner, forms.AllOf) else forms.AllOf
                return self._passing(opposite(tuple(map(forms.Not, tests))), base, thing)
            case forms.Not(inner):
                return self._without(base, thing, self._passing(inner, [] if _stands_alone(inner) else base, thing))
            case forms.AnyOf(tests):
                return union([self._passing(condition, base, thing) for condition in tests], thing)
            case forms.AllOf(tests):
                # These repeat the base, which would double with each if they were applied in turn.
                apart = [
                    condition
                    for condition in tests
                    if not _stands_alone(condition.test if isinstance(condition, forms.Not) else condition)
                ]
                for condition in sorted(tests, key=lambda condition: isinstance(condition, forms.Not)):
                    base = base if condition in apart else self._passing(condition, base, thing)
                parts = [self._passing(condition, base, thing) for condition in apart] or [base]
                return [e for part in parts for e in self._dialect.once_each(thing, part)] if parts[1:] else parts[0]
        raise Unsayable

    def _compared(self, test: forms.Valued, base: Pattern, thing: str) -> Pattern:
        own, bar = self.measured(test.measure, base, thing), self.values(test.standard)
        if not isinstance(test.standard, forms.Constant | forms.Count):
            self.premises.append(Premise(bar.pattern))
        is_several = isinstance(test.standard, forms.ValuesOf)
        bars = self._dialect.once_each(bar.variable, bar.pattern) if is_several else bar.pattern
        return [*own.pattern, *bars, *only_if(operands.comparison(own.operand, test.operator, bar.operand))]

    def _refutation(self, test: forms.Condition) -> forms.Condition:
        """The test that those pass which are known to fail this one: the twin of `Evaluator.failing`."""
        match test:
            case forms.Not(inner):
                return inner
            case forms.AllOf(tests):
                return forms.AnyOf(tuple(map(self._refutation, tests)))
            case forms.AnyOf(tests):
                return forms.AllOf(tuple(map(self._refutation, tests)))
            case forms.Only():
                return self._refutation(forms.spelt_out(test))
            case forms.Spelt(path):
                return forms.AllOf((forms.Not(test), forms.Linked(path, None)))
            case forms.Valued(measure):
                return forms.AllOf((forms.Not(test), _HasValue(measure)))
            case forms.Linked(path, to, relation) if not self._world.closed:
                if to and Locator.is_placing(relation):
                    self.is_cautious = True
                    return forms.AnyOf(())
                return forms.AllOf((forms.Not(test), forms.Linked(path, None)))
        return forms.Not(test)

    # Measures.

    def _recorded(self, variable: str, path: Path) -> Operand:
        signatures, sorts = signatures_of(self._world), LITERAL_SORTS
        if {link.predicate for link in predicates_in(path)} <= set(signatures.predicates):
            ends = signatures.ends(path, signatures.all_kinds | LITERAL_SORTS)
            sorts = frozenset(each if each in LITERAL_SORTS else TEXTS for each in ends)
        return operands.recorded(variable, sorts, self._dialect.number(variable, path))

    def measured(self, measure: forms.Measure, base: Pattern, thing: str) -> Measured:
        value = self._fresh()
        match measure:
            case forms.Along(path):
                return Measured(base + self._link(thing, path, value), value, self._recorded(value, path))
            case forms.Itself():
                pattern = [subquery(f"DISTINCT {thing} ({thing} AS {value})", base)]
                return Measured(
                    pattern, value, operands.recorded(value, LITERAL_SORTS, self._dialect.number(value, NO_PATH))
                )
            case forms.DatePart(path, field):
                dates, place = self.measured(forms.Along(path), base, thing), DATE_FIELDS[field]
                is_date, date = dates.operand.get(DATES, (NEVER, '""'))
                digits = f"SUBSTR({date}, {place.start + 1}, {place.stop - place.start})"
                pattern = dates.pattern + only_if(every([is_date, f'{digits} != ""']))
                return _worked_out([subquery(f"DISTINCT {thing} ({DOUBLE}({digits}) AS {value})", pattern)], value)
            case forms.Combined(operation, left, right):
                return self._combined(
                    operation, self.measured(left, base, thing), self.measured(right, base, thing), thing
                )
            case forms.Members(path, among, by, greatest):
                pattern = base + self._link(thing, path, value) + self._each(among, value)
                if by:
                    own = self.measured(by, [subquery(f"DISTINCT {value}", pattern)], value)
                    beside = own._replace(pattern=[subquery(f"DISTINCT {thing} {value}", pattern), *own.pattern])
                    pattern = self._foremost(self._keyed(beside, thing), value, greatest, thing)
                return Measured(pattern, value, self._recorded(value, path))
            case forms.Summary(operation, path, among, of):
                linked = self._link(thing, path, value) + self._each(among, value)
                cell = self._fresh() if of else value
                linked += self._link(value, of, cell) if of else []
                distinct = " ".join(dict.fromkeys([thing, value, cell]))
                cells = [subquery(f"DISTINCT {distinct}", base + linked)]
                if operation in (Aggregation.COUNT, Aggregation.DISTINCT):
                    once = [subquery(f"DISTINCT {thing} {cell}", cells)]
                    return self._tally(cells if operation == Aggregation.COUNT else once, base, thing)
                return self._summary(operation, Measured(cells, cell, self._recorded(cell, of or path)), thing)
        raise Unsayable

    def _tally(self, rows: Pattern, base: Pattern, thing: str) -> Measured:
        """How many rows each thing of the base has, which may be none."""
        found, count = self._fresh(), self._fresh()
        pattern = [
            subquery(f"DISTINCT {thing}", base),
            f"OPTIONAL {grouped(f'(COUNT(*) AS {found})', rows, thing)}",
            f"BIND(COALESCE({found}, 0) AS {count})",
        ]
        return _worked_out([subquery(f"{thing} {count}", pattern)], count)

    def _keyed(self, values: Measured, group: str = "") -> Measured:
        """The values that can be put in order: the numbers, or in a group that has none the dates."""
        pattern, key = values.pattern, self._fresh()
        guises = {sort: values.operand[sort] for sort in (NUMBERS, DATES) if sort in values.operand}
        if not guises:
            return _worked_out(pattern + nothing(key), key)
        test, expression = next(iter(guises.values()))
        if len(guises) > 1:
            numbers, date = self._fresh(), guises[DATES]
            pattern = [grouped(f"(MAX(IF({test}, 1, 0)) AS {numbers})", pattern, group), *pattern]
            expression = f"IF({test}, {expression}, {date.expression})"
            test = some([test, every([date.test, f"{numbers} = 0"])])
        if expression == values.variable:
            return Measured(pattern + only_if(test), expression, operands.computed(expression, guises), True)
        pattern = [*pattern, *only_if(test), f"BIND({expression} AS {key})"]
        return Measured(pattern, key, operands.computed(key, guises), True)

    def _numbers(self, values: Measured) -> Measured:
        """Those of some values that are numbers."""
        if not values.variable:
            number = self._fresh()
            is_number, constant = values.operand.get(NUMBERS, (NEVER, "0"))
            return _worked_out([f"BIND({constant} AS {number})", *only_if(is_number)], number)
        return self._keyed(
            values._replace(operand={sort: guise for sort, guise in values.operand.items() if sort == NUMBERS})
        )

    def _combined(self, operation: Operation, left: Measured, right: Measured, group: str = "") -> Measured:
        first, second, result = self._numbers(left), self._numbers(right), self._fresh()
        pattern = [subquery(f"DISTINCT {group} {side.variable}", side.pattern) for side in (first, second)]
        if operation in (Operation.RATIO, Operation.PERCENTAGE):
            pattern.append(f"FILTER({second.variable} != 0)")
        scale, sign = ("100e0", "/") if operation == Operation.PERCENTAGE else ("1e0", operation)
        amount = f"{scale} * {first.variable} {sign} {second.variable}"
        # Rounded as on the index.
        return _worked_out(
            [subquery(f"DISTINCT {group} (ROUND(({amount}) * 1e10) / 1e10 AS {result})", pattern)], result
        )

    def _median(self, numbers: Measured, group: str) -> Measured:
        """Half way between the least value that half of all are no more than, and the least that over half are."""
        key, (other, below, count, low, high, result) = numbers.variable, (self._fresh() for _ in range(6))
        pairs = [
            subquery(f"DISTINCT {group} {key}", numbers.pattern),
            subquery(f"{group} ({key} AS {other})", numbers.pattern),
        ]
        tallies = f"(SUM(IF({other} <= {key}, 1, 0)) AS {below}) (COUNT(*) AS {count})"
        ranks = grouped(tallies, pairs, f"{group} {key}".strip())
        middles = [
            grouped(f"(MIN({key}) AS {end})", [ranks, f"FILTER(2 * {below} {test} {count})"], group)
            for end, test in ((low, ">="), (high, ">"))
        ]
        return _worked_out([*middles, f"FILTER(BOUND({low}))", f"BIND(({low} + {high}) / 2 AS {result})"], result)

    def _summary(self, operation: Aggregation, values: Measured, group: str = "") -> Measured:
        """`values` has each value once for each thing that has it."""
        if operation == Aggregation.MEDIAN:
            return self._median(self._numbers(values), group)
        is_an_end = operation in (Aggregation.LEAST, Aggregation.MOST)
        keyed, result = self._keyed(values, group) if is_an_end else self._numbers(values), self._fresh()
        columns = f"({_AGGREGATES[operation]}({keyed.variable}) AS {result})"
        # The sum of no values is not known, and is not 0.
        if group:
            pattern = [grouped(columns, keyed.pattern, group)]
        else:
            count = self._fresh()
            pattern = [subquery(f"{columns} (COUNT(*) AS {count})", keyed.pattern), f"FILTER({count} > 0)"]
        return Measured(pattern, result, operands.computed(result, keyed.operand), True)

    def _foremost(self, keyed: Measured, thing: str, greatest: bool, group: str = "") -> Pattern:
        top = self._fresh()
        best = grouped(f"({'MAX' if greatest else 'MIN'}({keyed.variable}) AS {top})", keyed.pattern, group)
        each = subquery(" ".join(filter(None, ["DISTINCT", group, thing, keyed.variable])), keyed.pattern)
        return [best, each, f"FILTER({keyed.variable} = {top})"]

    def _ranked(self, keyed: Measured, thing: str, greatest: bool, rank: int, count: int | None) -> Pattern:
        own, bar = self._fresh(), self._fresh()
        best, worst, order, operator = ("MAX", "MIN", "DESC", ">=") if greatest else ("MIN", "MAX", "ASC", "<=")
        each = grouped(f"({best}({keyed.variable}) AS {own})", keyed.pattern, thing)
        if count:
            chosen = subquery(own, [each], f"ORDER BY {order}({own}) LIMIT {count}")
        else:
            chosen = subquery(f"DISTINCT {own}", [each], f"ORDER BY {order}({own}) LIMIT 1 OFFSET {rank - 1}")
        last = subquery(f"({worst}({own}) AS {bar})", [chosen])
        return [last, each, f"FILTER({own} {operator if count else '='} {bar})"]

    # Values and truths.

    def _count(self, pattern: Pattern, thing: str) -> Measured:
        count = self._fresh()
        tally = subquery(f"(COUNT(DISTINCT {thing}) AS {count})", pattern)
        return _worked_out([tally], count)

    def values(self, form: forms.ValuesForm, owner: str = "") -> Measured:
        """`owner` is the variable for the things whose values they are."""
        owner = owner or self._fresh()
        match form:
            case forms.Constant(value):
                return Measured([], "", operands.constant(value))
            case forms.ValuesOf(measure, things):
                return self.measured(measure, self.things(things, owner), owner)
            case forms.Count(things):
                return self._count(self.things(things, owner), owner)
            case forms.Aggregate(operation, measure, things):
                values = self.measured(measure, self.things(things, owner), owner)
                distinct = subquery(f"DISTINCT {owner} {values.variable}", values.pattern)
                if operation == Aggregation.DISTINCT:
                    return self._count([distinct], values.variable)
                if operation == Aggregation.COUNT:
                    return _worked_out([subquery(f"(COUNT(*) AS {(count := self._fresh())})", [distinct])], count)
                return self._summary(operation, values._replace(pattern=[distinct]))
            case forms.Arithmetic(operation, left, right):
                return self._combined(operation, self.values(left), self.values(right))
            case forms.InUnit(inner, _, ""):
                return self.values(inner, owner)
            case forms.InUnit(inner, _, _, factor, offset):
                numbers, result = self._numbers(self.values(inner, owner)), self._fresh()
                if factor is None:
                    return _worked_out(nothing(result), result)
                amount = f"{numbers.variable} * {operands.double(factor)}" + f" + {operands.double(offset)}" * bool(
                    offset
                )
                return _worked_out([subquery(f"({amount} AS {result})", numbers.pattern)], result)
        raise Unsayable

    def table(self, form: forms.ForEach) -> tuple[Pattern, list[Measured]]:
        base = self.things(form.groups, OWNER)
        columns = [self.measured(measure, base, OWNER) for measure in form.columns]
        cells = [
            f"OPTIONAL {braced([select(f'DISTINCT {OWNER} {measured.variable}', measured.pattern)])}"
            for measured in columns
        ]
        return [subquery(f"DISTINCT {OWNER}", base), *cells], columns

    def _order(self, form: forms.Sorted) -> tuple[Pattern, str]:
        """What binds the keys of each group, and the clause that sorts by them."""
        base = self.things(form.table.groups, OWNER)
        values, number, text = self.measured(form.by, base, OWNER), self._fresh(), self._fresh()
        best, direction = ("MAX", "DESC") if form.descending else ("MIN", "ASC")
        numbers = self._numbers(values)
        texts = values.pattern + only_if(f"!({values.operand.get(NUMBERS, (NEVER,))[0]})")
        keys = [
            f"OPTIONAL {grouped(f'({best}({numbers.variable}) AS {number})', numbers.pattern, OWNER)}",
            f"OPTIONAL {grouped(f'({best}(LCASE(STR({values.variable}))) AS {text})', texts, OWNER)}",
        ]
        order = " ".join(f"DESC(BOUND({key})) {direction}({key})" for key in (number, text))
        return [subquery(f"DISTINCT {OWNER}", base), *keys], f"ORDER BY {order} STR({OWNER})"

    def _table_query(self, form: forms.TableForm) -> str:
        pattern, order, first = Pattern(), "", [OWNER]
        if isinstance(form, forms.ForEach | forms.Sorted | forms.First):
            pattern, columns = self.table(forms.unsorted(form))
        else:
            assert isinstance(form, forms.Figures)
            columns, first = list(map(self.values, form.values)), []
            pattern = [
                f"OPTIONAL {subquery(f'DISTINCT {measured.variable}', measured.pattern)}" for measured in columns
            ]
        if isinstance(form, forms.Sorted | forms.First):
            keys, order = self._order(form if isinstance(form, forms.Sorted) else form.table)
            cut = f"{order} LIMIT {form.count}" if isinstance(form, forms.First) else ""
            pattern = [subquery("*", keys, cut), *pattern[1:]]
        named = (
            f"({measured.variable} AS {ANSWER}{at or ''})" for at, measured in enumerate(columns, len(columns) > 1)
        )
        return select(" ".join([*first, *named]), pattern, order)

    def truth(self, form: forms.TruthForm) -> Pattern:
        """Binds the answer, or has no row where the world does not say."""
        pattern, yes, no = self._verdict(form)
        return [*pattern, *only_if(some([yes, no])), f"BIND(({yes}) AS {ANSWER})"]

    def _verdict(self, form: forms.TruthForm) -> tuple[Pattern, str, str]:
        """A pattern of one row, and the tests of that row for true and for false."""
        pattern: Pattern = []

        def count(things: forms.ThingsForm) -> str:
            tally = self.values(forms.Count(things))
            pattern.extend(tally.pattern)
            return tally.variable

        def all_pass(things: forms.ThingsForm, *tests: forms.Condition) -> str:
            whole = count(things)
            return every(
                [f"{whole} > 0", *(f"{count(forms.Filter(things, condition))} = {whole}" for condition in tests)]
            )

        match form:
            case forms.Some(things):
                found = count(things)
                if self._world.closed or not isinstance(things, forms.Filter):
                    return pattern, f"{found} > 0", f"{found} = 0" if self._world.closed else NEVER
                return pattern, f"{found} > 0", all_pass(things.base, self._refutation(things.test))
            case forms.Every(things, test):
                known = [self._refutation(test.test)] if isinstance(test, forms.Not) else []
                failing = count(forms.Filter(things, self._refutation(test)))
                return pattern, all_pass(things, test, *known), f"{failing} > 0"
            case forms.Comparison(left, operator, right):
                first, second, pairs, holding = self.values(left), self.values(right), self._fresh(), self._fresh()
                holds = operands.comparison(first.operand, operator, second.operand)
                if holds == NEVER:
                    sides = [
                        self._count(measured.pattern, measured.variable)
                        for measured in (first, second)
                        if measured.pattern
                    ]
                    return (
                        [e for side in sides for e in side.pattern],
                        NEVER,
                        every(f"{measured.variable} > 0" for measured in sides),
                    )
                columns = f"(COUNT(*) AS {pairs}) (SUM(IF({holds}, 1, 0)) AS {holding})"
                pattern.append(subquery(columns, first.pattern + second.pattern))
                return pattern, f"{pairs} > 0 && {holding} = {pairs}", f"{pairs} > 0 && {holding} = 0"
            case forms.Denial(inner):
                pattern, yes, no = self._verdict(inner)
                return pattern, no, yes
            case forms.Junction(either, truths):
                patterns, yeses, noes = zip(*map(self._verdict, truths), strict=True)
                pattern = [part for other in patterns for part in other]
                return (pattern, some(yeses), every(noes)) if either else (pattern, every(yeses), some(noes))
            case forms.Undetermined():
                return pattern, NEVER, NEVER
        raise Unsayable

    def query(self, form: forms.Form) -> str:
        """The whole query. Its rows are what a result has `found`."""
        match form:
            case forms.ThingsForm():
                return select(f"DISTINCT {ANSWER}", self.things(form, ANSWER))
            case forms.Profile(things):
                return self.query(things)
            case forms.Count(things):
                return select(f"(COUNT(DISTINCT {OWNER}) AS {ANSWER})", self.things(things, OWNER))
            case forms.ValuesForm():
                values = self.values(form, OWNER)
                return select(f"DISTINCT ({values.variable} AS {ANSWER})", values.pattern)
            case forms.Whereabouts(things, path):
                pattern = self.things(things, OWNER) + self._link(OWNER, path, ANSWER)
                if TRUTHS in self._recorded(ANSWER, path):
                    pattern += only_if(f"!({sort_test(TRUTHS, f'STR({ANSWER})')})")
                return select(f"DISTINCT {ANSWER}", pattern)
            case forms.TableForm():
                return self._table_query(form)
            case forms.TruthForm():
                return select(ANSWER, self.truth(form))
        raise Unsayable


def _worked_out(pattern: Pattern, number: str) -> Measured:
    return Measured(pattern, number, operands.computed(number, [NUMBERS]), True)


def _stands_alone(test: forms.Condition) -> bool:
    """Whether a test needs no copy of the things that it is applied to."""
    is_plain_value = isinstance(test, forms.Valued) and isinstance(test.measure, forms.Along)
    return is_plain_value or isinstance(test, forms.Linked | forms.Among | forms.Spelt)


def sparql_for(form: forms.Form, world: World, defined: Mapping[str, forms.ThingsForm] | None = None) -> str | None:
    try:
        return SparqlWriter(world, Dialect(), defined).query(form)
    except Unsayable:
        return None
