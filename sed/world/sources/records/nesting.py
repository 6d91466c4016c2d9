"""From columns of Python values to sheets.

A list is several values in one cell. A record within a record is a thing of its own if it has a name or an id, or is
one of a list, and goes to another sheet. Otherwise its fields become its owner's: "address city".
"""

import datetime
import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

from sed.base.notices import warn
from sed.base.sheets import SEVERAL, Sheet, StoredNumber, check_limit, check_shape, tidied, tidy
from sed.errors import SedError
from sed.world.sources.tables.headers import ColumnHeader

MAX_DEPTH = 20
Columns = Mapping[str, Sequence[Any]]


def columns_of(records: Sequence[Mapping[Any, Any] | None], place: str) -> dict[str, list[Any]]:
    fields = dict.fromkeys(chain.from_iterable(filter(None, records)))
    check_shape(len(records), len(fields), place)
    return {str(field): [record.get(field) if record else None for record in records] for field in fields}


def is_naming(field: str) -> bool:
    return any(map(ColumnHeader.of(field).is_one_of, ("keys", "labels")))


def sheets_of(columns: Columns, place: str, title: str = "", depth: int = 0) -> list[Sheet]:
    """The sheet of these records, and then those of the records within them."""
    fields: list[str] = []
    cells: list[list[str]] = []
    inner: dict[int, Sheet] = {}
    others: list[Sheet] = []
    count = max(map(len, columns.values()), default=0)
    for field, values, level in _flattened(columns, place, depth):
        sorts = set(map(type, values))
        items = [item for value in values for item in _items(value)] if sorts & {list, dict} else []
        if any(isinstance(item, dict) and item for item in items):
            numbers, records = _numbered(values, field)
            own = sheets_of(columns_of(records, place), f"{place}[{field}]", field, level + 1)
            if own:
                inner[len(fields)] = own[0]
                others += own
                cells.append(numbers)
                fields.append(field)
        elif sorts & {bytes} or any(isinstance(item, list) for item in items):
            message = f'"{field}" holds {"bytes" if bytes in sorts else "lists of lists"}, and is left out'
            warn("column-skipped", message, "Give it as text, numbers or records.", place=place)
        else:
            cells.append(_texts(values, has_lists=bool(sorts & {list, dict})))
            fields.append(field)
            check_limit("characters in a cell", max(map(len, cells[-1]), default=0), f'{place}: "{field}"')
        check_shape(count, len(fields), place)
    sheet = Sheet(place, cells, range(1, count + 1), title=title, fields=list(map(tidy, fields)), inner=inner)
    return [sheet, *others] if fields else []


def _flattened(columns: Columns, place: str, depth: int) -> Iterator[tuple[str, Sequence[Any], int]]:
    """Each column with its depth."""
    if depth > MAX_DEPTH:
        message = f"these records are more than {MAX_DEPTH} levels deep"
        raise SedError("too-long", message, place=place.partition("[")[0], hint="Give the inner ones a file.")
    for field, values in columns.items():
        if set(map(type, values)) - {type(None)} != {dict}:
            yield field, values, depth
            continue
        parts, is_wrapper = columns_of(values, place), ColumnHeader.of(field).is_one_of("wrappers")
        if not is_wrapper and any(map(is_naming, parts)):
            yield field, values, depth
        else:
            named = {name if is_wrapper and name not in columns else f"{field} {name}": v for name, v in parts.items()}
            yield from _flattened(named, place, depth + 1)


def _items(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _numbered(values: Sequence[Any], field: str) -> tuple[list[str], list[dict[Any, Any]]]:
    """The records in a column, and each cell as their numbers. One with a name is one thing however often it comes."""
    records: list[dict[Any, Any]] = []
    known: dict[str, int] = {}
    naming: dict[Any, bool] = {}

    def number(item: Any) -> str:
        record = item if isinstance(item, dict) else {field: item}
        naming.update((key, is_naming(str(key))) for key in record if key not in naming)
        at = len(records)
        if any(map(naming.get, record)):
            at = known.setdefault(repr(sorted(record.items(), key=lambda pair: str(pair[0]))), at)
        if at == len(records):
            records.append(record)
        return str(at)

    return [SEVERAL.join(number(item) for item in _items(value) if item not in ({}, None)) for value in values], records


def _texts(values: Sequence[Any], *, has_lists: bool) -> list[str]:
    if has_lists:
        pieces = ([tidy(_text(item)) for item in _items(value) if item != {}] for value in values)
        return [SEVERAL.join(filter(None, piece)) for piece in pieces]
    return list(tidied([value if isinstance(value, str) else _text(value) for value in values], {}))


def _text(value: Any) -> str:
    """The text that says what it is, as in a workbook."""
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float | Decimal):
        # What lies beyond fifteen digits is the noise of binary fractions.
        return StoredNumber(f"{value:.15g}" if isinstance(value, float) else value)
    if isinstance(value, datetime.datetime):
        return (value if value.tzinfo or value.time() != datetime.time() else value.date()).isoformat()
    if isinstance(value, datetime.timedelta):
        return StoredNumber(f"{value.total_seconds():.15g} s")
    return str(value)
