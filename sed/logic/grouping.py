"""A shortcut for summing up a long table's rows by the values in one of its columns. It changes no result.

The long way goes from each value to its rows, and from each row to its number, by looking them up. Two columns of one
table have their rows in the same order, so here the one is only indexed by the other.
"""

from collections.abc import Collection, Sequence
from itertools import chain
from typing import Any

from sed.logic import forms
from sed.logic.cells import Cell, numbers_in, summed_up
from sed.logic.forms import Aggregation
from sed.world.columnar.columns import Column, TurnedColumn
from sed.world.paths import Path
from sed.world.store import Store
from sed.world.tables import Table

_OF_NUMBERS = (Aggregation.SUM, Aggregation.MEAN, Aggregation.MEDIAN)


def _table(facts: Store, path: Path | None) -> Table | None:
    return facts.table(path.predicate, backwards=path.backwards) if path and path.shape == "step" else None


def _numbers(values: Sequence[Cell]) -> tuple[float, ...]:
    return tuple(numbers_in(values))


def summaries_by_column(
    facts: Store, summary: forms.Summary, pool: frozenset[Any], groups: Collection[Any]
) -> dict[Any, Collection[Any]] | None:
    """The summary for each of `groups`, over the rows that are in `pool`. None if the shortcut does not apply."""
    grouping, measured = _table(facts, summary.path), _table(facts, summary.of)
    if not isinstance(grouping, TurnedColumn):
        return None
    rows = grouping.column.rows
    is_count = summary.operation == Aggregation.COUNT and summary.of is None
    if not (is_count or (summary.operation in _OF_NUMBERS and isinstance(measured, Column) and measured.rows is rows)):
        return None
    members = {group: grouping.row_numbers.get(group, []) for group in groups}
    if not rows.are_all_in(pool):
        members = {group: [at for at in own if rows.subjects[at] in pool] for group, own in members.items()}
    if not isinstance(measured, Column):
        return {group: [len(own)] for group, own in members.items()}
    numbers = measured.mapped(_numbers)
    return {
        group: summed_up(summary.operation, list(chain.from_iterable(map(numbers.__getitem__, own))))
        for group, own in members.items()
    }
