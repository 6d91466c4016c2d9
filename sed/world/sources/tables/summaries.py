"""Telling how a column was understood."""

from collections.abc import Iterable
from itertools import islice

from sed.results import ColumnSummary
from sed.world.columnar.columns import Values
from sed.world.sources.tables.writing import as_written
from sed.world.terms import Literal, local_name

_EXAMPLES = 3
_ROWS_LOOKED_AT = 200


def column_summary(header: str, name: str, sort: str, cells: Iterable[Values], unit: str = "") -> ColumnSummary:
    """`cells` are the values of each row."""
    values = dict.fromkeys(value for its in islice(filter(None, cells), _ROWS_LOOKED_AT) for value in its)
    examples = (
        as_written(literal) if isinstance(literal, Literal) else local_name(literal).replace("_", " ")
        for literal in values
    )
    return ColumnSummary(header, name, sort, unit, tuple(islice(examples, _EXAMPLES)))
