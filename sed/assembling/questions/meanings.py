"""The types of the parts that a question is assembled from. `WorldTopic` and `TopicColumn` are two more."""

from dataclasses import dataclass

from sed.assembling.outline import TopicColumn, TopicLink, WorldTopic
from sed.logic import forms

# What words are anchored to.


@dataclass(frozen=True)
class Numeral:
    """A number, or a date in ISO form."""

    value: float | str
    is_ordinal: bool = False


@dataclass(frozen=True)
class Quotation:
    text: str


@dataclass(frozen=True)
class Value:
    """Some cells of a column, and the condition of having one of them."""

    column: TopicColumn
    condition: forms.Condition


@dataclass(frozen=True)
class Graded:
    """One end of a scale. The oldest has the greatest age, and the least date: that is `of_time`."""

    word: str
    is_more: bool
    of_time: bool

    def for_column(self, column: TopicColumn) -> bool:
        return self.of_time if column.is_time else self.is_more


class Superlative(Graded):
    pass


class Commonest(Graded):
    pass


@dataclass(frozen=True)
class Comparative(Graded):
    # With neither more nor less, it is "exactly".
    operator: forms.Comparator

    def operator_for(self, column: TopicColumn) -> forms.Comparator:
        is_turned = self.for_column(column) != self.is_more
        return forms.Comparator.of(not self.is_more) if is_turned else self.operator


@dataclass(frozen=True)
class Carried:
    """An operation that was said once, and may be meant again: "the mean height and weight"."""

    operation: forms.Aggregation


@dataclass(frozen=True)
class Sorting:
    # None for "sorted", which does not say.
    descending: bool | None


@dataclass(frozen=True)
class Marker:
    word: str = ""


class Negation(Marker):
    pass


class Distinct(Marker):
    pass


class Between(Marker):
    pass


class Same(Marker):
    pass


class Next(Marker):
    pass


class Previous(Marker):
    pass


class Difference(Marker):
    pass


class Percentage(Marker):
    pass


class Asking(Marker):
    pass


# What rules make of them. Each is about a topic.


@dataclass(frozen=True)
class Piece:
    topic: WorldTopic


@dataclass(frozen=True)
class ShownColumn(Piece):
    """A column that is asked for. If it `is_listing`, the things themselves are, which that column names."""

    column: TopicColumn
    is_listing: bool = False


class Mentioned(Piece):
    """A topic that takes part, though nothing is said of it."""


@dataclass(frozen=True)
class Via(Piece):
    """The link that is to join two topics."""

    link: TopicLink


@dataclass(frozen=True)
class Test(Piece):
    condition: forms.Condition
    column: TopicColumn | None = None


@dataclass(frozen=True)
class Figure(Piece):
    """What is made of a column's values; with no column, the number of things."""

    operation: forms.Aggregation
    column: TopicColumn | None = None


@dataclass(frozen=True)
class Top(Piece):
    by: TopicColumn | Figure
    greatest: bool


@dataclass(frozen=True)
class Ordering(Piece):
    by: TopicColumn | Figure
    descending: bool


@dataclass(frozen=True)
class Bound(Piece):
    """A test of each group's figure: "at least two trains"."""

    by: Figure
    operator: forms.Comparator
    amount: float | str


@dataclass(frozen=True)
class Than(Piece):
    """A comparison with the things that the next tests pick out, or with a figure made of them."""

    column: TopicColumn
    operator: forms.Comparator
    operation: forms.Aggregation | None = None


@dataclass(frozen=True)
class Beside(Piece):
    """The row after those that the next tests pick out, or before them."""

    column: TopicColumn
    after: bool


@dataclass(frozen=True)
class Cut:
    """How many of the greatest or least are wanted, or which one."""

    count: int
    is_rank: bool


# What a run may be made of.
ROLES = (
    ShownColumn,
    Mentioned,
    Via,
    Test,
    Figure,
    Top,
    Ordering,
    Bound,
    Than,
    Beside,
    Cut,
    Negation,
    Difference,
    Percentage,
)
