"""Rows of cells, from separated text or a workbook: what tables of things and glossaries have in common."""

import csv
import io
import re
import tomllib
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from sed.base.files import DATA, read_text
from sed.errors import SedError

# How many filled rows may be a title, before the header.
ROWS_BEFORE_HEADER = 30
_SAMPLE_CHARACTERS = 1 << 16
_SEPARATORS = ",;\t|"
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u2060\ufeff\u00ad"))
_FULL_WIDTH = {ord("!") + 0xFEE0 + offset: ord("!") + offset for offset in range(94)}
# A terminal's colours, and the padding of fixed-width exports.
_CONTROLS = re.compile(r"\x1b\[[\d;]*m|\x00")
# Lines that only draw: a Markdown table's rule, or the fence around it.
_DRAWING = re.compile(r"[-=_:]{3,}|```\w*")


class StoredNumber(str):
    """A cell that a workbook holds as a number, so that its point is surely a decimal point."""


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


class Sheet(NamedTuple):
    """Only the rows that have anything in them. A workbook's sheet has a title and no separator."""

    place: str
    rows: list[SheetRow]
    separator: str = ""
    title: str = ""

    def at(self, line: int, column: int | None = None) -> str:
        """The place of a row, or of a cell as a spreadsheet names it."""
        if column is None:
            return f"{self.place}:{line}"
        return f"{self.place}:{line}: cell {column_letters(column)}{line}"


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@cache
def table_words(name: str) -> dict[str, Any]:
    """One of the files in lexicon/tables."""
    return tomllib.loads(read_text(DATA / "lexicon" / "tables" / f"{name}.toml"))


def plain(text: str) -> str:
    """Its words alone: "Approved?" is "approved", and "deviceName" is "device name"."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).lower()))


def means_nothing(cell: str) -> bool:
    return not cell.strip("-–—?._ ") or cell.lower() in table_words("cells")["nothing"]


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


def filled_rows(numbered: Iterator[tuple[int, list[str]]]) -> Iterator[SheetRow]:
    follows_gap = False
    for line, cells in numbered:
        while cells and not cells[-1]:
            cells.pop()
        if not all(_DRAWING.fullmatch(cell) for cell in cells if cell):
            yield SheetRow(line, cells, follows_gap)
        follows_gap = not cells


def _records(text: str, separator: str, *, strict: bool) -> Iterator[tuple[int, list[str]]]:
    # Space after a closing quote is no reason to refuse a row.
    text = re.sub(rf'(?<=[^"{separator}\n]") +(?=[{separator}\n]|\Z)', "", text) if '" ' in text else text
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for cells in reader:
            yield line, [tidy(cell) for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(line, str(error)) from error


def sample_of(text: str, is_header: Callable[[str], bool]) -> Sheet:
    """The first rows, split by the separator that finds the most headers, and then the most rows of one width."""
    text = text[:_SAMPLE_CHARACTERS]
    declared = _DECLARED_SEPARATOR.match(text)

    def split(separator: str) -> Sheet:
        rows: list[SheetRow] = []
        with suppress(ValueError):
            rows.extend(islice(filled_rows(_records(text, separator, strict=False)), 2 * ROWS_BEFORE_HEADER))
        return Sheet("", rows[bool(declared) :], separator)

    def merit(sheet: Sheet) -> tuple[int, int, int]:
        rows = [row.cells for row in sheet.rows if len(row.cells) > 1]
        # A header that is not split at all may still end in a word such as "name".
        others = set(_SEPARATORS) - {sheet.separator, ","}
        headers = max((sum(is_header(c) for c in row if others.isdisjoint(c)) for row in rows), default=0)
        width, count = next(iter(Counter(map(len, rows)).most_common(1)), (0, 0))
        return headers, count, width

    return max(map(split, declared[1] if declared and declared[1] in _SEPARATORS else _SEPARATORS), key=merit)


def read_separated(text: str, place: str, is_header: Callable[[str], bool], code: str) -> Sheet:
    """`is_header` says whether a cell is a header that the caller knows. Errors have its `code`."""
    separator = sample_of(text, is_header).separator
    try:
        rows = list(filled_rows(_records(text, separator, strict=True)))
    except ValueError as error:
        line, reason = error.args
        hint = "A cell in quotes must end with one, and a quote inside it is written twice."
        raise SedError(code, f"this row cannot be read: {reason}", place=f"{place}:{line}", hint=hint) from error
    return Sheet(place, rows[bool(_DECLARED_SEPARATOR.match(text)) :], separator)


def is_workbook(data: bytes) -> bool:
    """Whether it is a zip archive, as .xlsx is, or the older container of .xls."""
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
