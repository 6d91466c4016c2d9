"""A column's distinct cells, and the sorts of value other than amounts that they may all be."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from sed.base.notices import and_others, warn
from sed.base.sheets import Sheet, SheetRow, means_nothing, table_words, truth_of
from sed.world.sources.tables.dates import DAY_FIRST, MONTH_FIRST, dates_in, month_in, serial_date
from sed.world.sources.tables.headers import ColumnHeader
from sed.world.terms import XSD, Literal

_DATE_FORMAT = re.compile(r"(?i)[ _]*[(\[]?\b(dd?[-/.]mm?|mm?[-/.]dd?)[-/.]yy(?:yy)?[)\]]?$")
# A longer piece of a cell is part of a sentence.
_MAX_VALUE_WORDS = 3


class CellUse(NamedTuple):
    first_line: int
    times: int


class TableColumn:
    def __init__(self, sheet: Sheet, index: int, header: ColumnHeader, rows: Sequence[SheetRow]) -> None:
        self.sheet, self.index, self.header = sheet, index, header
        counts = Counter(row.cell(index) for row in rows)
        lines = {row.cell(index): row.line for row in reversed(rows)}
        # Among other countries' codes, "NA" is Namibia.
        codes = [cell for cell in counts if cell and cell != "NA"]
        has_codes = len(codes) > 1 and all(len(cell) == 2 and cell.isalpha() and cell.isupper() for cell in codes)
        self.cells = {
            cell: CellUse(lines[cell], count)
            for cell, count in counts.items()
            if cell and (has_codes or not means_nothing(cell))
        }
        self.count = sum(each.times for each in self.cells.values())

    def at(self, cell: str) -> str:
        return self.sheet.at(self.cells[cell].first_line, self.index)

    def is_mostly(self, cells: Sequence[str]) -> bool:
        return bool(cells) and 2 * sum(self.cells[cell].times for cell in cells) >= self.count

    def truths(self) -> dict[str, Literal]:
        """Empty unless it is a column of yes and no."""
        found = {cell: truth for cell in self.cells if (truth := truth_of(cell)) is not None}
        marks = {cell: truth for cell in self.cells if (truth := truth_of(cell, by_mark=True)) is not None}
        has_digits = any(cell[0].isdigit() for cell in marks)
        is_flag = self.header.is_flag
        if (found or self._has_marks(marks)) if len(marks) == len(self.cells) else (is_flag and not has_digits):
            found = marks
        # Norway's code is no answer.
        is_code = list(found) == ["NO"] and len(self.cells) > 1 and not is_flag
        if is_code or not self.is_mostly(list(found)):
            return {}
        return {cell: Literal(str(truth).lower(), XSD + "boolean") for cell, truth in found.items()}

    def _has_marks(self, marks: dict[str, bool]) -> bool:
        """A lone "F" or "N" may be a sex or a direction, and 1 and 0 may count something."""
        header = self.header
        if header.is_flag or not any(cell.isascii() for cell in marks):
            return True
        if any(cell[0].isdigit() for cell in marks):
            counts = header.is_amount or header.is_plural or header.is_relation or header.split_unit()[1]
            return len(set(marks.values())) == 2 and not counts
        return {cell.lower() for cell in marks} in ({"y"}, {"y", "n"}, {"t", "f"})

    def date_readings(self) -> dict[str, dict[str, str]]:
        """Empty unless it is a column of dates."""
        found = {cell: readings for cell in self.cells if (readings := dates_in(cell))}
        found |= {c: dict.fromkeys((DAY_FIRST, MONTH_FIRST), month) for c in self.cells if (month := month_in(c))}
        if self.header.mentions("dates") and (serials := {c: date for c in self.cells if (date := serial_date(c))}):
            cell, date = next(iter(serials.items()))
            message = f'"{cell}" is taken for a spreadsheet\'s number for {date}{and_others(len(serials))}'
            warn("date-guessed", message, "Write dates like 2024-01-31.", place=self.at(cell))
            found |= {cell: dict.fromkeys((DAY_FIRST, MONTH_FIRST), date) for cell, date in serials.items()}
        return found if self.is_mostly(list(found)) else {}

    def dates(self, readings: dict[str, dict[str, str]], orders_elsewhere: set[str]) -> dict[str, Literal]:
        """Whether the day comes first is told by the header, the column, or the table's other dates."""
        orders = orders_in(readings) or orders_elsewhere
        if stated := _DATE_FORMAT.search(self.header.text):
            orders = {DAY_FIRST if stated[1][0] in "dD" else MONTH_FIRST}
            self.header = ColumnHeader.of(self.header.text[: stated.start()] or self.header.text)
        order = next(iter(orders)) if len(orders) == 1 else ""
        if not order and (unclear := [cell for cell, ways in readings.items() if len(set(ways.values())) > 1]):
            either = " or ".join(readings[unclear[0]].values())
            message = f'"{unclear[0]}" could be {either}, so it is kept as text{and_others(len(unclear))}'
            hint = 'Write dates like 2024-01-31, or end the header with "(dd/mm/yyyy)" or "(mm/dd/yyyy)".'
            warn("unclear-date", message, hint, place=self.at(unclear[0]))
        if strays := [cell for cell in self.cells if cell not in readings]:
            message = f'"{strays[0]}" is not a date, so it is kept as text{and_others(len(strays))}'
            warn("odd-cell", message, "Write a date there, or leave it empty.", place=self.at(strays[0]))
        clear = {
            c: ways.get(order) or min(ways.values())
            for c, ways in readings.items()
            if order or len({*ways.values()}) == 1
        }
        has_times = any("T" in text for text in clear.values())
        return {cell: _date_literal(text, with_time=has_times) for cell, text in clear.items()}

    def pieces(self, names_a_row: Callable[[str], bool]) -> dict[str, list[str]]:
        """Each cell's values. "Smith, John" is one, so a comma parts capitalised words only where something says so."""
        header = self.header
        is_list = (
            header.is_one_of("lists") or (header.stem.words == "" and header.is_plural) or header.ends_in("qualities")
        )
        marks = "[\n;|,]"
        joined = marks + "|" + "|".join(f" {word} " for word in table_words("cells")["joiners"])

        def split(cell: str) -> list[str]:
            """ "And" and a slash are often part of a name, but hardly of a colour."""
            if header.is_one_of("lists") and header.ends_in("qualities"):
                return _parts(cell, f"{joined}|/")
            parts = _parts(cell, joined)
            return parts if all(map(names_a_row, parts)) else _parts(cell, marks)

        alone = {cell.lower() for cell in self.cells}

        def has_several(cell: str, pieces: list[str]) -> bool:
            if len(pieces) < 2 or header.ends_in("prose") or names_a_row(cell) or re.search(r"://|\(.*,.*\)", cell):
                return False
            if all(map(names_a_row, pieces)):
                return True
            if any(len(piece.split()) > _MAX_VALUE_WORDS for piece in pieces) or re.search(r"\d,\d{3}\b|\d/\d", cell):
                return False
            return is_list or "," not in cell or cell == cell.lower() or any(each.lower() in alone for each in pieces)

        return {
            cell: [each for each in pieces if not means_nothing(each)]
            if has_several(cell, pieces)
            else [" ".join(cell.split())]
            for cell, pieces in zip(self.cells, map(split, self.cells), strict=True)
        }


def _date_literal(text: str, *, with_time: bool) -> Literal:
    if text.count("-") == 1:
        return Literal(text, XSD + "gYearMonth")
    if with_time:
        return Literal(text if "T" in text else f"{text}T00:00:00", XSD + "dateTime")
    return Literal(text, XSD + "date")


def _parts(cell: str, between: str) -> list[str]:
    return [part for each in re.split(between, cell) if (part := each.strip())]


def orders_in(readings: dict[str, dict[str, str]]) -> set[str]:
    """The orders of day and month that some cell can only be read in."""
    return {order for ways in readings.values() if len(ways) == 1 for order in ways}
