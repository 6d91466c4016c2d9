"""What else a question may ask for: values, tables, portrayals and truths."""

from dataclasses import dataclass

from sed.logic.forms.operators import Aggregation, Comparator, Operation
from sed.logic.forms.sorts import Condition, Measure, PortrayalForm, TableForm, ThingsForm, TruthForm, ValuesForm
from sed.world.paths import Path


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
    operation: Aggregation
    measure: Measure
    things: ThingsForm


@dataclass(frozen=True)
class Arithmetic(ValuesForm):
    """Each number on the left with each on the right. Nothing is divided by zero."""

    operation: Operation
    left: ValuesForm
    right: ValuesForm


@dataclass(frozen=True)
class InUnit(ValuesForm):
    """Values in a unit that was asked for: each is multiplied by `factor`, and then `offset` is added.

    `recorded` is the world's own unit, if it gives one. With no `factor`, the two measure different things.
    """

    values: ValuesForm
    unit: str
    recorded: str
    factor: float | None = 1
    offset: float = 0


@dataclass(frozen=True)
class ForEach(TableForm):
    """A row for each of the groups: the group, and then its measures."""

    groups: ThingsForm
    columns: tuple[Measure, ...]


@dataclass(frozen=True)
class Sorted(TableForm):
    """A table in order of a measure of its groups: numbers, then texts whatever their case, then those with none."""

    table: ForEach
    by: Measure
    descending: bool = False


@dataclass(frozen=True)
class First(TableForm):
    """The rows of a sorted table's first groups."""

    table: Sorted
    count: int


@dataclass(frozen=True)
class Figures(TableForm):
    """One row of several values: "the least and the greatest price"."""

    values: tuple[ValuesForm, ...]


@dataclass(frozen=True)
class Whereabouts(PortrayalForm):
    """Where things are, by a path that leads to their places."""

    things: ThingsForm
    path: Path


@dataclass(frozen=True)
class Profile(PortrayalForm):
    """What things are like: their kinds, and what is recorded of them."""

    things: ThingsForm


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
    operator: Comparator
    right: ValuesForm


@dataclass(frozen=True)
class Denial(TruthForm):
    truth: TruthForm


@dataclass(frozen=True)
class Junction(TruthForm):
    either: bool
    truths: tuple[TruthForm, ...]


@dataclass(frozen=True)
class Undetermined(TruthForm):
    """What nothing can settle: the condition of an "otherwise" that follows none, or one that has no reading."""
