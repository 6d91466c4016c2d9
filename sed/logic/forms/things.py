"""Sets of things, the measures that each thing has, and the conditions that each may pass."""

from dataclasses import dataclass

from sed.logic.forms.operators import Aggregation, Comparator, DateField, Operation, TextMatch
from sed.logic.forms.sorts import Condition, Measure, ThingsForm, ValuesForm
from sed.world.paths import Path
from sed.world.terms import Term


@dataclass(frozen=True)
class Kind(ThingsForm):
    """The instances of some classes. With none, every thing."""

    classes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Named(ThingsForm):
    terms: frozenset[Term]


@dataclass(frozen=True)
class Join(ThingsForm):
    """Where a path leads from some things. Along a property with literal values, those are its distinct values."""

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
class Adjacent(ThingsForm):
    """Those of `among` whose number along `order` is one more, or one less, than that of some things: the next row."""

    among: ThingsForm
    to: ThingsForm
    order: Path
    after: bool


@dataclass(frozen=True)
class Subkinds(ThingsForm):
    """The classes below some classes."""

    classes: tuple[str, ...]


@dataclass(frozen=True)
class Along(Measure):
    path: Path


@dataclass(frozen=True)
class Itself(Measure):
    """The thing as its own measure, so that a set of values can be compared and sorted."""


@dataclass(frozen=True)
class DatePart(Measure):
    """The year, month or day, as a number, of the dates that a path leads to."""

    path: Path
    field: DateField


@dataclass(frozen=True)
class Combined(Measure):
    """Arithmetic on two measures of one thing, such as its population over its area."""

    operation: Operation
    left: Measure
    right: Measure


@dataclass(frozen=True)
class Summary(Measure):
    """What is made of the things `among` that a path leads to, or of the values that those have along `of`."""

    operation: Aggregation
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


@dataclass(frozen=True)
class Linked(Condition):
    """The path leads from it to one of these, or with none to anything. `relation` names one of the upper ontology."""

    path: Path
    to: ThingsForm | None
    relation: str = ""


@dataclass(frozen=True)
class Only(Condition):
    """The path leads from it to some of these, and to nothing else that is `among` the rest."""

    path: Path
    to: ThingsForm
    among: ThingsForm | None = None


@dataclass(frozen=True)
class Valued(Condition):
    """Its measure compares so with some value of the standard. Over a `Summary`, this is "at least two"."""

    measure: Measure
    operator: Comparator
    standard: ValuesForm


@dataclass(frozen=True)
class Spelt(Condition):
    """A text that the path leads to has these letters in it, whatever their case."""

    path: Path
    match: TextMatch
    text: str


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
