"""The ways in which a question's parts combine. The annotations are all that the search reads.

No rule knows a word or an order of words. Each yields what its arguments could mean together, with features that
help to tell whether they do.
"""

from collections.abc import Iterator
from typing import Any

from sed.assembling.outline import TopicColumn, TopicLink, WorldTopic
from sed.assembling.questions import meanings as m
from sed.assembling.search import Features, Rule
from sed.assembling.vocabulary import listed
from sed.logic import forms
from sed.logic.forms import Aggregation, Comparator, TextMatch
from sed.world.signatures import DATES, NUMBERS, TEXTS

Made = Iterator[tuple[Any, Features]]
RULES: list[Rule] = []
_MAX_CUT, _MAX_BOUND = 50, 30


def rule(function: Rule) -> Rule:
    """Rules are applied once each, in the order in which they are written."""
    RULES.append(function)
    return function


def _about(use: str, column: TopicColumn) -> Features:
    return f"{use} a {column.nature}", f"{use} the {column.head}"


def _fit(column: TopicColumn, amount: m.Numeral) -> str:
    """How an amount lies among a column's values. Nothing, if the two cannot be compared."""
    is_date = isinstance(amount.value, str)
    if column.extent is None or column.sort == "position" or (is_date and column.sort != DATES):
        return ""
    (least, most), number = column.extent, float(str(amount.value)[:4] if is_date else amount.value)
    if least <= number <= most:
        return f"within {column.is_time}"
    return "near" if least - (most - least) <= number <= most + (most - least) else "" if column.is_time else "far"


def _valued(column: TopicColumn, operator: Comparator, amount: m.Numeral) -> forms.Condition:
    return forms.Valued(column.measure, operator, forms.Constant(amount.value))


def _directions(graded: m.Graded, column: TopicColumn) -> Iterator[tuple[bool, Features]]:
    """The top rank is the least, so a column of places is tried both ways."""
    about = (f"{graded.word} of a {column.nature}", *_about("ranks", column))
    turned = column.topic.runs_backwards
    if column.sort == "position" or (column.extent and column.head in listed("places")) or column.is_duration:
        yield from (
            (
                way,
                (
                    *about,
                    f"{graded.word} {column.nature} is {way}",
                    f"as graded {way == graded.is_more} {turned} {column.nature}",
                ),
            )
            for way in (True, False)
        )
    elif column.extent:
        yield graded.for_column(column), about


# What is asked for.


@rule
def shown(column: TopicColumn) -> Made:
    yield m.ShownColumn(column.topic, column), _about("shows", column)


@rule
def listing(topic: WorldTopic) -> Made:
    column = next((topic_column for topic_column in topic.columns if topic_column.sort == "label"), topic.naming[0])
    yield m.ShownColumn(topic, column, is_listing=column.sort == "label"), (f"lists by {column.nature}",)


@rule
def asked(asking: m.Asking, column: TopicColumn) -> Made:
    if column.sort != "position":
        yield m.ShownColumn(column.topic, column), _about(asking.word, column)


@rule
def mention(topic: WorldTopic) -> Made:
    yield m.Mentioned(topic), ()


@rule
def via(link: TopicLink) -> Made:
    if link.start is not link.end:
        yield m.Via(link.start, link), ()


# Figures.


@rule
def count(operation: Aggregation, topic: WorldTopic) -> Made:
    if operation is Aggregation.COUNT:
        yield m.Figure(topic, operation), ()


@rule
def figure(operation: Aggregation, column: TopicColumn) -> Made:
    if column.sort not in ("label", "position"):
        if operation is Aggregation.COUNT:
            for way in (Aggregation.DISTINCT,) if column.is_unique else (Aggregation.DISTINCT, operation):
                yield m.Figure(column.topic, way, column), _about(way, column)
        elif column.extent and (column.sort != DATES or operation in (Aggregation.LEAST, Aggregation.MOST)):
            yield m.Figure(column.topic, operation, column), _about(operation, column)


@rule
def further_figure(column: TopicColumn, carried: m.Carried) -> Made:
    if carried.operation is not Aggregation.COUNT:
        yield from figure(carried.operation, column)


@rule
def variety(distinct: m.Distinct, operation: Aggregation, column: TopicColumn) -> Made:
    if operation is Aggregation.COUNT and column.sort != "position":
        yield m.Figure(column.topic, Aggregation.DISTINCT, column), _about(Aggregation.DISTINCT, column)


@rule
def extreme_value(superlative: m.Superlative, column: TopicColumn) -> Made:
    for greatest, features in _directions(superlative, column) if column.sort != "position" else ():
        operation = Aggregation.MOST if greatest else Aggregation.LEAST
        yield m.Figure(column.topic, operation, column), (*features, f"figure by {superlative.word}")


# Tests.


@rule
def bare_value(value: m.Value) -> Made:
    yield m.Test(value.column.topic, value.condition, value.column), _about("bare", value.column)


@rule
def named_value(value: m.Value, column: TopicColumn) -> Made:
    if column is value.column or (value.column.sort == "label" and column in value.column.topic.naming):
        yield m.Test(column.topic, value.condition, value.column), (f"named {column.nature}",)


@rule
def equal(amount: m.Numeral, column: TopicColumn) -> Made:
    if fit := _fit(column, amount):
        test = m.Test(column.topic, _valued(column, Comparator.EQUAL, amount), column)
        yield test, (f"equal {fit}", f"equal {column.nature}")


@rule
def compared(comparative: m.Comparative, amount: m.Numeral, column: TopicColumn) -> Made:
    if fit := _fit(column, amount):
        test = m.Test(column.topic, _valued(column, comparative.operator_for(column), amount), column)
        yield test, (f"compared {fit}", f"{comparative.word} a {column.nature}", *_about("compares", column))


@rule
def ranged(between: m.Between, low: m.Numeral, high: m.Numeral, column: TopicColumn) -> Made:
    is_rising = type(low.value) is type(high.value) and low.value < high.value  # type: ignore[operator]
    if is_rising and _fit(column, low) and (fit := _fit(column, high)):
        ends = _valued(column, Comparator.AT_LEAST, low), _valued(column, Comparator.AT_MOST, high)
        yield m.Test(column.topic, forms.AllOf(ends), column), (f"compared {fit}", *_about("compares", column))


@rule
def spelt(quotation: m.Quotation, match: TextMatch, column: TopicColumn) -> Made:
    if column.sort in (TEXTS, "label") and column.nature != "serial":
        is_met = column.sort == "label" or any(
            quotation.text.lower() in str(value[0]).lower() for value in column.values
        )
        yield m.Test(column.topic, forms.Spelt(column.path, match, quotation.text), column), (f"spelt {is_met}",)


@rule
def lacking(negation: m.Negation, column: TopicColumn) -> Made:
    if column.sort == NUMBERS and column.extent and column.extent[0] == 0:
        yield m.Test(column.topic, _valued(column, Comparator.EQUAL, m.Numeral(0)), column), ("lacks a number",)
    elif sum(column.values.values()) < len(column.topic.members):
        yield m.Test(column.topic, forms.Not(forms.Linked(column.path, None)), column), ("lacks a value",)


@rule
def having(column: TopicColumn) -> Made:
    if column.sort == NUMBERS and column.extent and column.extent[0] == 0:
        yield m.Test(column.topic, _valued(column, Comparator.MORE, m.Numeral(0)), column), ("has a number",)
    elif sum(column.values.values()) < len(column.topic.members):
        yield m.Test(column.topic, forms.Linked(column.path, None), column), ("has a value",)


@rule
def than(comparative: m.Comparative, column: TopicColumn) -> Made:
    if column.extent and comparative.operator in (Comparator.LESS, Comparator.MORE):
        about = (f"{comparative.word} a {column.nature}", *_about("compares", column))
        yield m.Than(column.topic, column, comparative.operator_for(column)), about


@rule
def than_figure(comparative: m.Comparative, figure: m.Figure) -> Made:
    if figure.column and figure.operation not in (Aggregation.COUNT, Aggregation.DISTINCT, Aggregation.SUM):
        operator = comparative.operator_for(figure.column)
        yield m.Than(figure.topic, figure.column, operator, figure.operation), (f"than {figure.operation}",)


@rule
def own_figure(than: m.Than, column: TopicColumn) -> Made:
    """The column is said twice in "a price above the average price"."""
    if column is than.column:
        yield than, ()


@rule
def alike(same: m.Same, column: TopicColumn) -> Made:
    if not column.is_unique:
        yield m.Than(column.topic, column, Comparator.EQUAL), ()


@rule
def beside(side: m.Next | m.Previous, column: TopicColumn) -> Made:
    if column.sort == "position":
        yield m.Beside(column.topic, column, isinstance(side, m.Next)), ()
        if column.topic.runs_backwards:
            yield m.Beside(column.topic, column, not isinstance(side, m.Next)), ("beside in time",)


# Tests of groups.


def _counted(what: WorldTopic | TopicColumn | m.Figure) -> m.Figure | None:
    if isinstance(what, TopicColumn):
        return None if what.extent or what.sort == "label" else m.Figure(what.topic, Aggregation.DISTINCT, what)
    return what if isinstance(what, m.Figure) else m.Figure(what, Aggregation.COUNT)


def _can_bound(figure: m.Figure, amount: m.Numeral) -> bool:
    if figure.operation in (Aggregation.COUNT, Aggregation.DISTINCT):
        return not (isinstance(amount.value, str) or amount.is_ordinal) and amount.value <= _MAX_BOUND
    return not isinstance(amount.value, str)


@rule
def bound(comparative: m.Comparative, amount: m.Numeral, what: WorldTopic | TopicColumn | m.Figure) -> Made:
    if (figure := _counted(what)) and _can_bound(figure, amount):
        features = (f"bounds {type(what).__name__} {figure.operation}",)
        yield m.Bound(figure.topic, figure, comparative.operator, amount.value), features


@rule
def exact_bound(amount: m.Numeral, topic: WorldTopic) -> Made:
    if _can_bound(figure := m.Figure(topic, Aggregation.COUNT), amount):
        yield m.Bound(topic, figure, Comparator.EQUAL, amount.value), ()


# The greatest and the least, and order.


@rule
def top(superlative: m.Superlative, column: TopicColumn) -> Made:
    for greatest, features in _directions(superlative, column):
        yield m.Top(column.topic, column, greatest), (*features, f"top by {superlative.word}")
        if column.sort == NUMBERS and not column.is_time:
            total = m.Figure(column.topic, Aggregation.SUM, column)
            yield m.Top(column.topic, total, greatest), (*features, f"top total by {superlative.word}")


@rule
def top_group(superlative: m.Superlative, what: WorldTopic | TopicColumn | m.Figure) -> Made:
    if (figure := _counted(what)) and figure.operation not in (Aggregation.LEAST, Aggregation.MOST):
        about = f"{type(what).__name__} {figure.operation}"
        yield m.Top(figure.topic, figure, superlative.is_more), (f"tops {about}", f"{superlative.word} {about}")


@rule
def commonest(commonness: m.Commonest, topic: WorldTopic) -> Made:
    yield m.Top(topic, m.Figure(topic, Aggregation.COUNT), commonness.is_more), ()


@rule
def order(sorting: m.Sorting, by: TopicColumn | m.Figure) -> Made:
    about = by.nature if isinstance(by, TopicColumn) else by.operation
    if about != "position":
        yield m.Ordering(by.topic, by, bool(sorting.descending)), (f"orders {about} {sorting.descending}",)


@rule
def directed(order: m.Ordering, sorting: m.Sorting) -> Made:
    """Join an ordering to its direction. "Sorted by age" and "in descending order" are one order."""
    descending = order.descending or bool(sorting.descending)
    yield m.Ordering(order.topic, order.by, descending), (f"directed {sorting.descending}",)


@rule
def cut(amount: m.Numeral) -> Made:
    if not isinstance(amount.value, str) and amount.value in range(1 + amount.is_ordinal, _MAX_CUT):
        yield m.Cut(int(amount.value), amount.is_ordinal), (f"cut {min(int(amount.value), 2)} {amount.is_ordinal}",)
