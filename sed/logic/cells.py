"""Comparing, ordering and summing up the cells that a form's value is made of."""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from typing import Any

from sed.logic.forms import Aggregation, Comparator, DateField, Operation, TextMatch
from sed.world.signatures import DATES, NUMBERS, TEXTS, sort_of, value_of
from sed.world.terms import CODE, LAYOUT, XSD, Literal, Term

# An IRI, a literal or a number that was worked out.
Cell = Term | float
_COMPARISONS: dict[Comparator, Callable[[Any, Any], bool]] = {
    Comparator.LESS: operator.lt,
    Comparator.AT_MOST: operator.le,
    Comparator.EQUAL: operator.eq,
    Comparator.AT_LEAST: operator.ge,
    Comparator.MORE: operator.gt,
}
_OPERATIONS: dict[Operation, Callable[[float, float], float]] = {
    Operation.SUM: operator.add,
    Operation.DIFFERENCE: operator.sub,
    Operation.PRODUCT: operator.mul,
    Operation.RATIO: operator.truediv,
    Operation.PERCENTAGE: lambda part, whole: 100 * part / whole,
}
_TEXT_TESTS: dict[TextMatch, Callable[[str, str], bool]] = {
    TextMatch.CONTAINS: operator.contains,
    TextMatch.BEGINS: str.startswith,
    TextMatch.ENDS: str.endswith,
}
_NUMERIC = (XSD + "integer", XSD + "decimal")
# Where each field is in an ISO date.
DATE_FIELDS = {DateField.YEAR: slice(0, 4), DateField.MONTH: slice(5, 7), DateField.DAY: slice(8, 10)}


def plain(cell: Cell) -> float | str | bool:
    return value_of(cell) if isinstance(cell, Literal) else cell


def compares(left: Cell, relation: Comparator, right: Cell) -> bool:
    """Numbers with numbers, and dates with dates as far as the vaguer goes. A year may be either."""
    return _compares(_sorted_out(left), relation, _sorted_out(right))


@lru_cache(10_000)
def _sorted_out(cell: Cell) -> tuple[str, Any]:
    if not isinstance(cell, Literal):
        return TEXTS if isinstance(cell, str) else NUMBERS, cell
    if cell.datatype in _NUMERIC and (number := cell.number) is not None:
        return NUMBERS, number
    return sort_of(cell), value_of(cell)


def _compares(left: tuple[str, Any], relation: Comparator, right: tuple[str, Any]) -> bool:
    (one, first), (other, second) = left, right
    if one == other == DATES:
        first, second = first[: len(second)], second[: len(first)]
    elif {one, other} == {NUMBERS, DATES}:
        first, second = (int(each[:4]) if isinstance(each, str) else each for each in (first, second))
    elif one != other or (one != NUMBERS and relation != Comparator.EQUAL):
        return False
    return _COMPARISONS[relation](first, second)


def against(relation: Comparator, bars: Iterable[Cell]) -> Callable[[Cell], bool]:
    """Whether a cell stands in the relation to some bar, in time that does not grow with their number."""
    groups: dict[tuple[str, int], set[Any]] = {}
    for sort, value in map(_sorted_out, bars):
        groups.setdefault((sort, len(value) if sort == DATES else 0), set()).add(value)
    easiest = [(sort, (max if "<" in relation else min)(own)) for (sort, _), own in groups.items()]

    @cache
    def test(cell: Cell) -> bool:
        sort, value = own = _sorted_out(cell)
        if relation != Comparator.EQUAL:
            return any(_compares(own, relation, bar) for bar in easiest)
        if isinstance(cell, Literal) and cell.datatype == CODE and test(Literal(cell.text)):
            # A postcode is no amount, but whoever says it says a number.
            return True
        return any(
            value in values
            if sort == other != DATES
            else any(_compares(own, Comparator.EQUAL, (other, e)) for e in values)
            for (other, _), values in groups.items()
        )

    return test


def ordered(cells: Iterable[Cell]) -> list[Any]:
    """The values that can be put in order: the numbers, or if there are none the dates."""
    values = list(map(_sorted_out, cells))
    return [each for sort, each in values if sort == NUMBERS] or [each for sort, each in values if sort == DATES]


def numbers_in(cells: Iterable[Cell]) -> list[float]:
    return [value for sort, value in map(_sorted_out, cells) if sort == NUMBERS]


def text_of(cell: Cell) -> str:
    return cell.text if isinstance(cell, Literal) else str(cell)


def texts_in(cells: Iterable[Cell]) -> list[str]:
    """Whatever is no number, in lower case."""
    return [text_of(cell).lower() for cell in cells if _sorted_out(cell)[0] != NUMBERS]


def is_spelt(cell: Cell, match: TextMatch, text: str) -> bool:
    return isinstance(cell, Literal) and _TEXT_TESTS[match](cell.text.lower(), text.lower())


def date_parts(cells: Iterable[Cell], field: DateField) -> set[int]:
    """A date that is only a month has no day."""
    dates = (value for sort, value in map(_sorted_out, cells) if sort == DATES)
    return {int(digits) for date in dates if (digits := date[DATE_FIELDS[field]])}


def combined(operation: Operation, left: Iterable[Cell], right: Iterable[Cell]) -> set[float]:
    seconds = set(numbers_in(right))
    if operation in (Operation.RATIO, Operation.PERCENTAGE):
        seconds.discard(0)
    # Rounded, so that 4.2 less 1.1 is 3.1.
    return {round(_OPERATIONS[operation](first, second), 10) for first in set(numbers_in(left)) for second in seconds}


def summarised(operation: Aggregation, cells: Sequence[Cell]) -> list[Cell]:
    """One cell, or none: the sum of no values is not known, and is not 0."""
    if operation in (Aggregation.COUNT, Aggregation.DISTINCT):
        return [len(cells if operation == Aggregation.COUNT else set(cells))]
    if operation in (Aggregation.LEAST, Aggregation.MOST):
        end = (max if operation == Aggregation.MOST else min)(ordered(cells), default=None)
        # The first of some places is still "1st".
        own = [
            cell
            for cell in cells
            if isinstance(cell, Literal) and cell.datatype.startswith(LAYOUT) and cell.number == end
        ]
        return [] if end is None else [min(own, default=Literal(end) if isinstance(end, str) else end)]
    return summed_up(operation, numbers_in(cells))


def summed_up(operation: Aggregation, numbers: list[float]) -> list[Cell]:
    """The sum, mean or median. A sum is exact until its last rounding, so the order of the facts does not show."""
    if not numbers:
        return []
    if operation == Aggregation.MEDIAN:
        numbers = sorted(numbers)
        return [(numbers[(len(numbers) - 1) // 2] + numbers[len(numbers) // 2]) / 2]
    try:
        total = math.fsum(numbers)
    except OverflowError:
        total = sum(sorted(numbers))
    return [total / (len(numbers) if operation == Aggregation.MEAN else 1)]
