"""The text of SPARQL patterns, and the few places where one store needs it written otherwise."""

import itertools
from collections.abc import Iterable, Sequence

from sed.world.paths import Path, to_sparql
from sed.world.terms import SED, XSD, Term, is_blank, written

DOUBLE = f"<{XSD}double>"
ALWAYS, NEVER = "1 = 1", "1 = 0"
_ONE_LINE = 100

# The parts of a graph pattern. Variables that are not shared on purpose are fresh, so two can be put end to end.
Pattern = list[str]


class Unsayable(Exception):
    """No query can say this, as none can name a blank node."""


def braced(pattern: Sequence[str]) -> str:
    if len(line := " ".join(pattern)) <= _ONE_LINE and "\n" not in line:
        return f"{{ {line} }}"
    return "{\n  " + "\n".join(pattern).replace("\n", "\n  ") + "\n}"


def select(columns: str, pattern: Sequence[str], modifiers: str = "") -> str:
    return f"SELECT {columns.strip()} WHERE {braced(pattern)} {modifiers}".rstrip()


def subquery(columns: str, pattern: Sequence[str], modifiers: str = "") -> str:
    return braced([select(columns, pattern, modifiers)])


def grouped(columns: str, pattern: Sequence[str], group: str) -> str:
    """With no variable to `group` by, all the rows are one group."""
    return subquery(f"{group} {columns}", pattern, group and f"GROUP BY {group}")


def nothing(subject: str = "[]", value: str = "[]") -> Pattern:
    """Not a filter: a store that sees that one never passes may give no row for a count of nothing."""
    return [f"{subject} <{SED}nothing> {value} ."]


def only_if(test: str) -> Pattern:
    return [] if test == ALWAYS else nothing() if test == NEVER else [f"FILTER({test})"]


def union(ways: Sequence[Pattern], variable: str) -> Pattern:
    return ["\nUNION ".join(map(braced, ways))] if ways[1:] else ways[0] if ways else nothing(variable)


def every(tests: Iterable[str]) -> str:
    kept = [test for test in tests if test != ALWAYS]
    return NEVER if NEVER in kept else " && ".join(kept) or ALWAYS


def some(tests: Iterable[str]) -> str:
    kept = [test for test in tests if test != NEVER]
    return f"({' || '.join(kept)})" if kept[1:] else "".join(kept) or NEVER


class Dialect:
    """Standard SPARQL 1.1. One of these serves one query."""

    def __init__(self) -> None:
        self._numbers = itertools.count(1)

    def fresh(self) -> str:
        return f"?v{next(self._numbers)}"

    def spellings(self, term: Term) -> list[str]:
        if is_blank(term):
            raise Unsayable
        return [written(term)]

    def listed(self, variable: str, terms: Iterable[Term]) -> Pattern:
        spelt = sorted(spelling for term in terms for spelling in self.spellings(term))
        return [f"VALUES {variable} {{ {' '.join(spelt)} }}"] if spelt else nothing(variable)

    def once_each(self, variable: str, pattern: Pattern) -> Pattern:
        """Only for speed: what is joined to the pattern is not multiplied by the ways to match it."""
        return [subquery(f"DISTINCT {variable}", pattern)]

    def link(self, start: str, path: Path, end: str) -> Pattern:
        if path.shape == "step" and path.backwards:
            return [f"{end} {written(path.predicate)} {start} ."]
        return [f"{start} {to_sparql(path)} {end} ."]

    def without(self, base: Pattern, thing: str, others: Pattern) -> Pattern:
        return [*base, f"MINUS {braced(others)}"]

    def number(self, variable: str, path: Path) -> str:
        """The number that is at the end of a path. It goes by the text, so that a float is what was written."""
        return f'{DOUBLE}(REPLACE(STR({variable}), "\\\\s", ""))'
