"""Values in SPARQL, read as the index reads them: a number may be kept as a string, and a date is its text."""

from collections.abc import Iterable
from typing import NamedTuple

from sed.logic.patterns import ALWAYS, DOUBLE, every, some
from sed.world.signatures import DATES, NUMBERS, TEXTS, TRUTHS, sort_of, sort_test, value_of
from sed.world.terms import Literal, written


class Guise(NamedTuple):
    """When a value is of some sort, and what it then is."""

    test: str
    expression: str


# A guise for each sort that a value may have. A thing counts as its text.
Operand = dict[str, Guise]


def double(number: float) -> str:
    text = repr(float(number)).removesuffix(".0")
    return text if "e" in text else text + "e0"


def constant(value: float | str) -> Operand:
    if not isinstance(value, str):
        return {NUMBERS: Guise(ALWAYS, double(value))}
    own = value_of(Literal(value))
    if isinstance(own, bool):
        return {TRUTHS: Guise(ALWAYS, written(Literal(str(own).lower())))}
    return {sort_of(Literal(value)): Guise(ALWAYS, written(Literal(own)) if isinstance(own, str) else double(own))}


def recorded(variable: str, sorts: Iterable[str], number: str) -> Operand:
    """A term of the world's, which as a number is `number`. With only one sort there is nothing to test."""
    text = f"STR({variable})"
    expressions = {
        NUMBERS: number,
        DATES: text,
        TRUTHS: f"LCASE({text})",
        TEXTS: text,
    }
    own = sorted(sorts)
    return {sort: Guise(sort_test(sort, text) if own[1:] else ALWAYS, expressions[sort]) for sort in own}


def computed(variable: str, sorts: Iterable[str]) -> Operand:
    """A number or a date's text that the query has worked out."""
    own = sorted(sorts)
    guises = {
        NUMBERS: Guise(f"isNumeric({variable})", variable),
        DATES: Guise(f"!isNumeric({variable})", f"STR({variable})"),
    }
    return {sort: guises[sort] if own[1:] else Guise(ALWAYS, variable) for sort in own}


def comparison(left: Operand, operator: str, right: Operand) -> str:
    """The twin of `cells.compares`."""
    ways = []
    for one, (test, first) in left.items():
        for other, (other_test, second) in right.items():
            if one == other == DATES:
                pair = f"SUBSTR({first}, 1, STRLEN({second}))", f"SUBSTR({second}, 1, STRLEN({first}))"
            elif {one, other} == {NUMBERS, DATES}:
                pair = (_year(first), second) if one == DATES else (first, _year(second))
            elif one == other and (one == NUMBERS or operator == "="):
                pair = first, second
            else:
                continue
            ways.append(every([test, other_test, f" {operator} ".join(pair)]))
    return some(ways)


def _year(date: str) -> str:
    return f"{DOUBLE}(SUBSTR({date}, 1, 4))"
