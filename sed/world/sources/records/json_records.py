"""JSON that is not JSON-LD, and JSON Lines: finding the records in them."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from sed.base.notices import warn
from sed.base.sheets import Sheet, StoredNumber, check_limit, sheet_of
from sed.errors import SedError
from sed.world.sources.records.nesting import MAX_DEPTH, columns_of, is_naming, sheets_of
from sed.world.sources.tables.headers import listed, wording

# Numbers keep their digits, and so are never rounded or too long.
_DECODER = json.JSONDecoder(
    parse_float=StoredNumber, parse_int=StoredNumber, parse_constant=lambda _: None, strict=False
)
# What may stand between two values in JSON Lines, or in a sequence by RFC 7464.
_BETWEEN = re.compile(r"[\s\x1e]*(?:,\s*)?")
_REPORTED_RECORDS = 10_000
_SHOWN_KEYS = 5


def read_json(text: str, place: str, progress: Callable[[float], None]) -> list[Sheet]:
    try:
        values = list(_values(text, place, progress))
        return list(_sheets(values[0] if len(values) == 1 else values, place, "", 0))
    except RecursionError as error:
        message = f"these records are more than {MAX_DEPTH} levels deep"
        raise SedError("too-long", message, place=place, hint="Give the inner ones a file.") from error


def _values(text: str, place: str, progress: Callable[[float], None]) -> Iterator[Any]:
    end = count = 0
    while (between := _BETWEEN.match(text, end)) and between.end() < len(text):
        try:
            value, end = _DECODER.raw_decode(text, between.end())
        except json.JSONDecodeError as error:
            where = f"{place}:{error.lineno}:{error.colno}"
            raise SedError("bad-world", error.msg.lower(), place=where, hint="Mend the JSON there.") from error
        yield value
        if not (count := count + 1) % _REPORTED_RECORDS:
            check_limit("rows", count, place)
            progress(end / len(text))


def _sheets(value: Any, place: str, title: str, depth: int) -> Iterator[Sheet]:
    if depth > MAX_DEPTH:
        raise RecursionError
    if isinstance(value, list) and value and all(isinstance(each, list) for each in value):
        yield from _grid(value, place, title)
    elif isinstance(value, list):
        records = [each if isinstance(each, dict) else {wording("name"): each} for each in value if each is not None]
        yield from sheets_of(columns_of(records, place), place, title)
    elif isinstance(value, dict) and (columns := _as_columns(value, place)):
        yield from sheets_of(columns, place, title)
    elif isinstance(value, dict):
        # A wrapper such as {"count": 2, "tents": [...]} holds tables. A record with a name holds its own parts.
        tables = {key: each for key, each in value.items() if _holds_records(each)}
        is_wrapper = any(key.lower() in listed("wrappers") for key in tables) or not any(map(is_naming, value))
        if not tables or not is_wrapper:
            yield from _sheets([value], place, title, depth)
            return
        for key, each in tables.items():
            name = title if key.lower() in listed("wrappers") else key
            yield from _sheets(each, f"{place}[{key}]" if len(tables) > 1 else place, name, depth + 1)
        if left := [f'"{key}"' for key in value if key not in tables]:
            shown = ", ".join(left[:_SHOWN_KEYS]) + " and more" * (len(left) > _SHOWN_KEYS)
            warn("column-skipped", f"{shown} is in no record, and is left out", "Put it in the records.", place=place)


def _holds_records(value: Any) -> bool:
    if isinstance(value, dict):
        is_keyed = len(value) > 1 and all(isinstance(each, dict) for each in value.values())
        return is_keyed or any(map(_holds_records, value.values()))
    return isinstance(value, list) and bool(value) and all(isinstance(each, dict | list) for each in value)


def _grid(rows: list[list[Any]], place: str, title: str) -> Iterator[Sheet]:
    """Lists of cells, of which the first is most likely the header."""
    if all(isinstance(cell, str) or cell is None for row in rows for cell in row):
        yield sheet_of(place, enumerate(([cell or "" for cell in row] for row in rows), 1))
    else:
        is_headed = all(type(cell) is str for cell in rows[0])
        names = rows[0] if is_headed else []
        names = [*names, *(wording("column", at + 1) for at in range(len(names), max(map(len, rows))))]
        records = [dict(zip(names, row, strict=False)) for row in rows[is_headed:]]
        yield from sheets_of(columns_of(records, place), place, title)


def _as_columns(value: dict[str, Any], place: str) -> dict[str, list[Any]]:
    """The other ways in which an object can be a table, as pandas writes them. Empty if it is none."""
    members = list(value.values())
    names, rows = value.get("columns"), value.get("data")
    if isinstance(names, list) and isinstance(rows, list) and all(isinstance(row, list) for row in rows):
        return columns_of([dict(zip(map(str, names), row, strict=False)) for row in rows], place)
    if len(members) < 2:
        return {}
    if all(
        isinstance(member, list) and len(member) == len(members[0]) and not _holds_records(member) for member in members
    ):
        return value
    if not all(isinstance(member, dict) for member in members) or not set(members[0]) & set(members[1]):
        return {}
    if all(key.isdecimal() for key in members[0]):
        return {name: [each.get(key) for key in members[0]] for name, each in value.items()}
    # Each record is under its name or its id.
    columns = columns_of(members, place)
    key = wording("id" if all(map(str.isdecimal, value)) or any(map(is_naming, columns)) else "name")
    return {key: list(value)} | columns
