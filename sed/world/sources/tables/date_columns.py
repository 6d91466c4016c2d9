"""A column of dates, and whether its days or its months come first."""

import datetime
import re

from sed.base.notices import and_others, warn
from sed.world.sources.tables.columns import TableColumn, TypedCells, without_note
from sed.world.sources.tables.dates import DAY_FIRST, MONTH_FIRST, dates_in, month_in, serial_date
from sed.world.sources.tables.headers import ColumnHeader
from sed.world.terms import XSD, Literal

_FORMAT = re.compile(r"(?i)[ _]*[(\[]?\b(dd?[-/.]mm?|mm?[-/.]dd?)[-/.]yy(?:yy)?[)\]]?$")
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d:\d\d)?", re.ASCII)
# A cell's date in ISO form. If that depends on whether the day or the month comes first, its date for each it can be.
_Reading = str | dict[str, str]


def _reading(cell: str) -> _Reading:
    if _ISO.fullmatch(cell):
        try:
            datetime.datetime.fromisoformat(cell)
        except ValueError:
            return ""
        return cell.replace(" ", "T")
    ways = dates_in(cell) or dates_in(cell := without_note(cell).replace("\n", " "))
    return ways[DAY_FIRST] if len(ways) == 2 and ways[DAY_FIRST] == ways[MONTH_FIRST] else ways or month_in(cell) or ""


class DateColumn:
    def __init__(self, column: TableColumn) -> None:
        self._column, self.header = column, column.header
        may_be_serial = column.header.mentions("dates")
        is_possible = column.may_be_mostly(lambda cell: _reading(cell) or (may_be_serial and serial_date(cell)))
        self._readings = {cell: each for cell in column.cells if (each := _reading(cell))} if is_possible else {}
        self._serials = {c: date for c in column.cells if (date := serial_date(c))} if may_be_serial else {}
        self._readings |= self._serials
        self.is_of_dates = column.is_mostly(self._readings)
        self._unclear = {cell: ways for cell, ways in self._readings.items() if isinstance(ways, dict)}
        # The orders of day and month that some cell can only be read in.
        self.orders = {order for ways in self._unclear.values() if len(ways) == 1 for order in ways}

    def values(self, orders_elsewhere: set[str]) -> TypedCells:
        """Whether the day comes first is told by the header, the column, or the table's other dates."""
        column, orders = self._column, self.orders or orders_elsewhere
        if self._serials:
            cell, date = next(iter(self._serials.items()))
            message = f'"{cell}" is taken for a spreadsheet\'s number for {date}{and_others(len(self._serials))}'
            warn("date-guessed", message, "Write dates like 2024-01-31.", place=column.at(cell))
        if stated := _FORMAT.search(self.header.text):
            orders = {DAY_FIRST if stated[1][0] in "dD" else MONTH_FIRST}
            self.header = ColumnHeader.of(self.header.text[: stated.start()] or self.header.text)
        order = next(iter(orders)) if len(orders) == 1 else ""
        if not order and (unclear := [cell for cell, ways in self._unclear.items() if len(ways) > 1]):
            either = " or ".join(self._unclear[unclear[0]].values())
            message = f'"{unclear[0]}" could be {either}, so it is kept as text{and_others(len(unclear))}'
            hint = 'Write dates like 2024-01-31, or end the header with "(dd/mm/yyyy)" or "(mm/dd/yyyy)".'
            warn("unclear-date", message, hint, place=column.at(unclear[0]))
        column.warn_of_strays(self._readings, "a date")
        clear = {
            cell: ways if isinstance(ways, str) else ways.get(order) or min(ways.values())
            for cell, ways in self._readings.items()
            if order or isinstance(ways, str) or len(ways) == 1
        }
        has_times = "T" in "".join(clear.values())
        return TypedCells("date", {cell: _literal(text, has_times) for cell, text in clear.items()})


_MONTH, _DATE, _MOMENT = (XSD + name for name in ("gYearMonth", "date", "dateTime"))


def _literal(text: str, with_time: bool) -> Literal:
    if text.count("-") == 1:
        return Literal(text, _MONTH)
    if with_time:
        return Literal(text if "T" in text else f"{text}T00:00:00", _MOMENT)
    return Literal(text, _DATE)
