"""The logical form: a small typed algebra of things, tests, values, truths and acts.

"The longest river in Texas" is

    Extreme(Filter(Kind(River), Linked(runsThrough, Named(texas))), Along(length), greatest=True)

which `printing.py` writes as `greatest(River[runsThrough: texas], by length)`.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from sed.world.devices import Attribute, Scalar
from sed.world.paths import Path
from sed.world.terms import Term


@dataclass(frozen=True)
class Form:
    pass


def parts_in(form: object) -> Iterator[object]:
    """A form and all that it holds, outermost first."""
    yield form
    inner = vars(form).values() if isinstance(form, Form) else form if type(form) is tuple else ()
    yield from (part for each in inner for part in parts_in(each))


# Things. A set of them may hold literals too, such as the colours that there are.


class ThingsForm(Form):
    pass


@dataclass(frozen=True)
class Kind(ThingsForm):
    """The instances of some classes. With none, every thing."""

    classes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Named(ThingsForm):
    terms: frozenset[Term]


@dataclass(frozen=True)
class Join(ThingsForm):
    """Where a path leads from some things."""

    path: Path
    of: ThingsForm


@dataclass(frozen=True)
class Filter(ThingsForm):
    base: ThingsForm
    test: Condition


@dataclass(frozen=True)
class Either(ThingsForm):
    parts: tuple[ThingsForm, ...]


@dataclass(frozen=True)
class Extreme(ThingsForm):
    """The greatest or least by a measure: those with its `rank`th value, or else the first `count`, ties included."""

    base: ThingsForm
    by: Measure
    greatest: bool
    rank: int = 1
    count: int | None = None


@dataclass(frozen=True)
class Subkinds(ThingsForm):
    """The classes below some classes."""

    classes: tuple[str, ...]


# Measures: what each thing has.


class Measure(Form):
    pass


@dataclass(frozen=True)
class Along(Measure):
    path: Path


@dataclass(frozen=True)
class Summary(Measure):
    """Of the things `among` that a path leads to: their "count"; or the "sum", "mean", "least" or "most" of a value."""

    operation: str
    path: Path
    among: ThingsForm
    of: Path | None = None


@dataclass(frozen=True)
class Members(Measure):
    """The things `among` that a path leads to, or only the greatest or least of those."""

    path: Path
    among: ThingsForm
    by: Measure | None = None
    greatest: bool = True


# Conditions on one thing.


class Condition(Form):
    pass


@dataclass(frozen=True)
class Linked(Condition):
    """The path leads from it to one of these, or with none to anything. `relation` names one of the upper ontology."""

    path: Path
    to: ThingsForm | None
    relation: str = ""


@dataclass(frozen=True)
class Valued(Condition):
    """Its measure is "<", "<=", "=", ">=" or ">" some value of the standard."""

    measure: Measure
    operator: str
    standard: ValuesForm


@dataclass(frozen=True)
class Among(Condition):
    things: ThingsForm


@dataclass(frozen=True)
class Not(Condition):
    test: Condition


@dataclass(frozen=True)
class AllOf(Condition):
    tests: tuple[Condition, ...]


@dataclass(frozen=True)
class AnyOf(Condition):
    tests: tuple[Condition, ...]


# Values.


class ValuesForm(Form):
    pass


@dataclass(frozen=True)
class Constant(ValuesForm):
    """A number, or a date in ISO form. A year or a month stands for every day in it."""

    value: float | str


@dataclass(frozen=True)
class ValuesOf(ValuesForm):
    measure: Measure
    things: ThingsForm


@dataclass(frozen=True)
class Count(ValuesForm):
    things: ThingsForm


@dataclass(frozen=True)
class Aggregate(ValuesForm):
    """The "sum", "mean", "least" or "most" of a measure."""

    operation: str
    measure: Measure
    things: ThingsForm


@dataclass(frozen=True)
class Difference(ValuesForm):
    """Each number on the left, less each on the right."""

    left: ValuesForm
    right: ValuesForm


@dataclass(frozen=True)
class InUnit(Form):
    """Values in a unit that was asked for. `recorded` is the world's own, if it gives one."""

    values: Form
    unit: str
    recorded: str


@dataclass(frozen=True)
class Whereabouts(Form):
    """Where things are, by a path that leads to their places."""

    things: ThingsForm
    path: Path


@dataclass(frozen=True)
class Profile(Form):
    """What things are like: their kinds, and what is recorded of them."""

    things: ThingsForm


@dataclass(frozen=True)
class ForEach(Form):
    """A table: each of the groups, and its measures."""

    groups: ThingsForm
    columns: tuple[Measure, ...]


# Truths.


class TruthForm(Form):
    pass


@dataclass(frozen=True)
class Some(TruthForm):
    things: ThingsForm


@dataclass(frozen=True)
class Every(TruthForm):
    things: ThingsForm
    test: Condition


@dataclass(frozen=True)
class Comparison(TruthForm):
    left: ValuesForm
    operator: str
    right: ValuesForm


@dataclass(frozen=True)
class Denial(TruthForm):
    truth: Form


@dataclass(frozen=True)
class Junction(TruthForm):
    either: bool
    truths: tuple[Form, ...]


@dataclass(frozen=True)
class Recalled(Form):
    """A clause that the history, a simulation or what was told must answer, outside the algebra."""

    words: str


@dataclass(frozen=True)
class OfKinds(Recalled):
    """A form whose things are classes, for the axioms to answer. It `is_assumed` if some are taken as disjoint."""

    form: Form
    is_assumed: bool = False


# Acts.


class Timing(NamedTuple):
    """What some words say of when. No clock is consulted."""

    text: str
    # In seconds from now.
    after: float | None = None
    # "19:30", or "sunset".
    at: str | None = None
    day: str | None = None
    # Seconds, or a word such as "morning".
    every: float | str | None = None
    # What is to be waited for: "Anna is in the hall".
    event: str | None = None
    # Seconds after all that, for the end of "at seven for ten minutes".
    lasting: float | None = None


class Act(Form):
    pass


@dataclass(frozen=True)
class Assignment(Act):
    """Give an attribute a value, or change it `by` an amount. With neither, a state is turned to its opposite."""

    things: Named
    attribute: Attribute
    value: Scalar | None = None
    by: float | None = None
    unit: str | None = None
    # Where it is to work, as a vacuum cleaner does.
    place: str | None = None


@dataclass(frozen=True)
class Relocation(Act):
    things: Named
    relation: str
    goal: str


@dataclass(frozen=True)
class Deed(Act):
    """A verb that sets nothing. It is for a handler or a simulation to carry out."""

    verb: str
    things: Named


@dataclass(frozen=True)
class InOrder(Act):
    acts: tuple[Act, ...]


@dataclass(frozen=True)
class Timed(Act):
    """An act that begins at a time, or is undone at one."""

    act: Act
    start: Timing | None
    end: Timing | None = None


@dataclass(frozen=True)
class Conditional(Act):
    condition: Form
    act: Act


def filtered(base: ThingsForm, *tests: Condition) -> ThingsForm:
    """One filter with all the tests, so that the evaluator can begin with the narrowest."""
    if isinstance(base, Filter):
        return Filter(base.base, all_of(*conditions_in(base.test), *tests))
    return Filter(base, all_of(*tests)) if tests else base


def all_of(*tests: Condition) -> Condition:
    return tests[0] if len(tests) == 1 else AllOf(tests)


def conditions_in(test: Condition) -> tuple[Condition, ...]:
    return test.tests if isinstance(test, AllOf) else (test,)


def bare_act(form: Form | None) -> Form | None:
    """An act without its conditions and times."""
    return bare_act(form.act) if isinstance(form, Conditional | Timed) else form
