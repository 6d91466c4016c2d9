"""A grid of cells, kept by columns, whatever file it came from: what tables and glossaries have in common."""

import re
import tomllib
import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import compress, islice, zip_longest
from typing import Any, NamedTuple

from sed.base.files import DATA, read_text
from sed.errors import SedError

# How many filled rows may be a title, before the header.
ROWS_BEFORE_HEADER = 30
LIMITS = {"rows": 2_000_000, "columns": 2_000, "cells": 30_000_000, "characters in a cell": 131_072}
# Parts the values of a cell that surely has several, as a list in JSON does. No tidy cell has it otherwise.
SEVERAL = "\x1f"
# Rows are turned into columns this many at a time, which is few enough to stay in the processor's cache.
_BLOCK = 500
# Past this many different cells, few of a column's cells come twice, and sharing them saves nothing.
_MAX_SHARED = 10_000
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u2060\ufeff\u00ad"))
_FULL_WIDTH = {ord("!") + 0xFEE0 + offset: ord("!") + offset for offset in range(94)}
# A terminal's colours, and the padding of fixed-width exports.
_CONTROLS = re.compile(r"\x1b\[[\d;]*m|\x00")
# Lines that only draw: a Markdown table's rule, or the fence around it.
_DRAWING = re.compile(r"[-=_:]{3,}|```\w*")


class StoredNumber(str):
    """A cell that a file holds as a number, so that its point is surely a decimal point."""

    __slots__ = ()


class SheetRow(NamedTuple):
    line: int
    # Trimmed, with no empty ones at the end.
    cells: list[str]
    follows_gap: bool = False

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True, eq=False)
class Sheet:
    """Only the rows that have anything in them. A workbook's sheet has a title and no separator."""

    place: str
    columns: list[list[str]]
    # The line that each row begins on, and the lines that come after an empty one.
    lines: Sequence[int]
    gaps: Collection[int] = ()
    separator: str = ""
    title: str = ""
    # The headers of records, as in JSON. Then every row is a record, and no header, note or total is among them.
    fields: Sequence[str] = ()
    # For a column of records within records, their sheet. Its cells are then the numbers of that sheet's rows, from 0.
    inner: Mapping[int, "Sheet"] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.lines)

    def row(self, index: int) -> SheetRow:
        cells = [column[index] for column in self.columns]
        while cells and not cells[-1]:
            cells.pop()
        return SheetRow(self.lines[index], cells, self.lines[index] in self.gaps)

    def head(self, count: int) -> list[SheetRow]:
        return [self.row(index) for index in range(min(count, len(self)))]

    @cached_property
    def rows(self) -> list[SheetRow]:
        """For a small sheet. A large one is better read by its columns."""
        return self.head(len(self))

    def part(self, start: int, end: int | None = None) -> "Sheet":
        return replace(self, columns=[column[start:end] for column in self.columns], lines=self.lines[start:end])

    def without(self, indexes: Collection[int]) -> "Sheet":
        if not indexes:
            return self
        kept = [True] * len(self)
        for index in indexes:
            kept[index] = False
        columns = [list(compress(column, kept)) for column in self.columns]
        return replace(self, columns=columns, lines=list(compress(self.lines, kept)))

    def at(self, line: int, column: int | None = None) -> str:
        """The place of a row, or of a cell as a spreadsheet names it."""
        if self.fields:
            record = f"{self.place}: record {line}" if line else self.place
            return record if column is None else f'{record}, "{self.fields[column]}"'
        if column is None:
            return f"{self.place}:{line}"
        return f"{self.place}:{line}: cell {column_letters(column)}{line}"


def indexes_of(column: Sequence[object], cells: Collection[object]) -> list[int]:
    """Where the column has any of these cells."""
    return list(compress(range(len(column)), map(cells.__contains__, column))) if cells else []


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def check_limit(what: str, count: int, place: str) -> None:
    if count > LIMITS[what]:
        message = f"this is past the limit of {LIMITS[what]:,} {what}"
        raise SedError("too-long", message, place=place, hint="Load a part of it.")


def check_shape(rows: int, columns: int, place: str) -> None:
    for what, count in (("rows", rows), ("columns", columns), ("cells", rows * columns)):
        check_limit(what, count, place)


def sheet_of(
    place: str, numbered: Iterable[tuple[int, list[str]]], on_block: Callable[[int], None] = lambda line: None
) -> Sheet:
    """From each row's line and cells. `on_block` is told now and then which line has been reached."""
    columns: list[list[str]] = []
    shared: list[dict[str, str]] = []
    lines: list[int] = []
    pending = iter(numbered)
    while block := list(islice(pending, _BLOCK)):
        rows = [_trimmed(cells) if len(cells) > len(columns) else cells for _, cells in block]
        width = max(len(columns), *map(len, rows))
        # The header and a title are no rows.
        check_shape(len(lines) + len(rows) - ROWS_BEFORE_HEADER, width, place)
        columns += [[""] * len(lines) for _ in range(len(columns), width)]
        shared += [{} for _ in range(len(shared), width)]
        lines += [line for line, _ in block]
        for column, seen, cells in zip(columns, shared, zip_longest(*rows, fillvalue=""), strict=False):
            column += tidied(cells, seen if len(seen) < _MAX_SHARED or 4 * len(seen) < len(lines) else None)
        for column in columns:
            column += [""] * (len(lines) - len(column))
        on_block(lines[-1])
    return _filled_rows(Sheet(place, columns, lines))


def _trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def tidied(cells: Sequence[str], seen: dict[str, str] | None) -> Iterable[str]:
    """Each different cell is tidied once, and is one string however often it comes, if `seen` is there to remember."""
    text = " ".join(filter(None, cells))
    if not (text.isascii() and text.isprintable()) or "  " in text or '="' in text or text != text.strip():
        seen = {} if seen is None else seen
        seen.update((c, c if isinstance(c, StoredNumber) else tidy(c)) for c in dict.fromkeys(cells) if c not in seen)
    return cells if seen is None else map(seen.setdefault, cells, cells)


def _filled_rows(sheet: Sheet) -> Sheet:
    if not sheet.columns:
        return replace(sheet, lines=[])
    unfilled = [] if all(sheet.columns[0]) else indexes_of(sheet.columns[0], {""})
    for column in sheet.columns[1:]:
        unfilled = [index for index in unfilled if not column[index]]
    # Only a short table is drawn by hand.
    starts = [column[:_MAX_SHARED] for column in sheet.columns[:2]]
    ruled = (indexes_of(start, set(_DRAWING.findall("\n".join(start)))) for start in starts)
    drawn = [index for each in ruled for index in each if all(map(_DRAWING.fullmatch, sheet.row(index).filled))]
    gaps = {sheet.lines[index + 1] for index in unfilled if index + 1 < len(sheet)}
    return replace(sheet.without([*unfilled, *drawn]), gaps=gaps)


@cache
def table_words(name: str) -> dict[str, Any]:
    """One of the files in lexicon/tables."""
    return tomllib.loads(read_text(DATA / "lexicon" / "tables" / f"{name}.toml"))


def plain(text: str) -> str:
    """Its words alone: "Approved?" is "approved", and "deviceName" is "device name"."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).lower()))


def means_nothing(cell: str) -> bool:
    return not cell.strip("-–—?._ ") or cell.lower() in table_words("cells")["nothing"]


def is_surely_nothing(cell: str) -> bool:
    """Whether a cell can only mean that there is no value.

    "N/A" and "NULL" are. "None", "Nan" and "Unknown" may be names, or answers.
    """
    is_word = cell.lower() in table_words("cells")["may_be_words"] and cell.istitle()
    return means_nothing(cell) and not is_word


def truth_of(cell: str, *, by_mark: bool = False) -> bool | None:
    """`by_mark` takes in Y and N, 1 and 0, and ticks."""
    words, cell = table_words("cells"), cell.lower()
    for name, truth in (("yes", True), ("no", False)):
        if cell in words[name] or (by_mark and cell in words[f"{name}_marks"]):
            return truth
    return None


def tidy(cell: str) -> str:
    """Line breaks are kept, since they may part several values."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
        cell = narrow if (narrow := cell.translate(_FULL_WIDTH)).isascii() else cell
    if not cell.isprintable():
        cell = _CONTROLS.sub("", cell)
    if "\n" in cell:
        return "\n".join(filter(None, map(tidy, cell.split("\n"))))
    # This is how a spreadsheet is told to keep a text's leading zeros.
    return " ".join((cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell).split())


def is_workbook(data: bytes) -> bool:
    """Whether it is a zip archive, as .xlsx is, or the older container of .xls."""
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
