"""From a table's columns to properties: each column's sort and values, its IRI, its unit, and what it may be called."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import repeat
from typing import NamedTuple

from sed.base.notices import warn
from sed.base.sheets import SEVERAL, indexes_of
from sed.world.columnar.columns import Values
from sed.world.sources.tables.amounts import AmountColumn
from sed.world.sources.tables.columns import TableColumn, TypedCells, text_literal
from sed.world.sources.tables.date_columns import DateColumn
from sed.world.sources.tables.figures import other_figures
from sed.world.sources.tables.headers import ColumnHeader, wording
from sed.world.sources.tables.links import ColumnLinks
from sed.world.sources.tables.register import RowRegister, ThingTable, iri_of
from sed.world.sources.tables.units import TableUnit, units_spelt
from sed.world.terms import SED

_AXES = ("x", "y", "z")

# Gives the symbol of the unit that a property already has in the world, if any.
StatedUnit = Callable[[str], str]


class TableProperty(NamedTuple):
    """A column as it was understood, or a part of one."""

    column: int
    # Without its unit.
    header: ColumnHeader
    sort: str
    # The values of each row.
    cells: list[Values]
    unit: str = ""
    # The values of each different cell.
    shared: list[Values] | None = None
    # The names of the things that its cells speak of and that are no rows, by their IRIs.
    others: dict[str, str] | None = None

    @property
    def iri(self) -> str:
        return property_for(self.header)


def property_for(header: ColumnHeader) -> str:
    name = header.text.lower()
    return SED + name if name in _AXES else iri_of(name, "column:")


class PropertyUnits:
    """Tables share their properties, so each property has one unit for all of them: the first that is met."""

    def __init__(self, stated: StatedUnit) -> None:
        self._stated = stated
        self.chosen: dict[str, TableUnit] = {}

    def settle(self, header: ColumnHeader, unit: TableUnit, place: str) -> tuple[ColumnHeader, TableUnit]:
        """The header for a column in this unit, and the unit to give its values in."""
        prop = property_for(header)
        stated = units_spelt(symbol, expected=True) if (symbol := self._stated(prop)) else []
        shared = stated[0] if stated else self.chosen.setdefault(prop, unit)
        if shared.quantity == unit.quantity:
            return header, shared
        apart = ColumnHeader.of(f"{header.text} {unit.symbol}")
        message = f'"{header.text}" is in {shared.symbol} elsewhere, so this column is called "{apart.text}"'
        warn("mixed-units", message, "Give the two columns one unit, or different headers.", place=place)
        return self.settle(apart, unit, place)


class PropertyReader:
    """A column is of the first sort that fits it: yes and no, codes, dates, other figures, amounts, things or text."""

    def __init__(self, table: ThingTable, register: RowRegister, units: PropertyUnits) -> None:
        self._table, self._register, self._units = table, register, units
        body = table.body
        self._columns = [
            TableColumn(body, at) for at in body.headers if at not in table.roles.spent and at not in body.sheet.inner
        ]
        for column in self._columns:
            column.header = column.header if column.header.text else ColumnHeader.of(wording("column", 1))
        self._dates = {column: dates for column in self._columns if (dates := DateColumn(column)).is_of_dates}
        others = (column for column in self._columns if column not in self._dates)
        self._amounts = {column: amounts for column in others if (amounts := AmountColumn(column)).is_numeric}
        # One column may show what is unclear in another.
        self._orders = {order for date_column in self._dates.values() for order in date_column.orders}
        self._marks = {mark for amount_column in self._amounts.values() for mark in amount_column.marks}
        self._taken = {property_for(column.header) for column in self._columns}

    def properties(self, progress: Callable[[float], None]) -> Iterator[TableProperty]:
        for number, column in enumerate(self._columns):
            progress(number / len(self._columns))
            links = ColumnLinks(column, self._table, self._register)
            header, typed = (links.header, None) if links.is_by_id else self._typed(column, links)
            yield from self._figures(column, header, typed) if typed else [self._words(column, links)]

    def _typed(self, column: TableColumn, links: ColumnLinks) -> tuple[ColumnHeader, TypedCells | None]:
        dates, amounts = self._dates.pop(column, None), self._amounts.pop(column, None)
        if typed := column.truths():
            return column.header, typed
        if dates:
            typed = dates.values(self._orders)
            return dates.header, typed
        if amounts and links.takes_numbers(amounts.unit() is not None):
            return column.header, None
        if typed := column.codes() or other_figures(column):
            return self._in_unit(column, typed), typed
        if not amounts or not amounts.is_comparable(unit := amounts.unit()):
            return column.header, None
        # Of "Weight (kg)" and "Weight (lb)", only the first is the weight.
        header = column.header if property_for(amounts.header) in self._taken else amounts.header
        self._taken.add(property_for(header))
        if unit:
            header, unit = self._units.settle(header, unit, self._header_place(column))
        return header, amounts.values(unit, self._marks)

    def _header_place(self, column: TableColumn) -> str:
        return column.sheet.at(self._table.body.header_line, column.index)

    def _in_unit(self, column: TableColumn, typed: TypedCells) -> ColumnHeader:
        """Durations are in seconds, so they cannot share a property with another table's minutes."""
        for unit in units_spelt(typed.unit, expected=True)[:1] if typed.unit else ():
            header, shared = self._units.settle(column.header, unit, self._header_place(column))
            if shared != unit:
                header, _ = self._units.settle(ColumnHeader.of(f"{header.text} {unit.symbol}"), unit, "")
            return header
        return column.header

    def _figures(self, column: TableColumn, header: ColumnHeader, typed: TypedCells) -> Iterator[TableProperty]:
        values: dict[str, Values] = dict(zip(typed.values, zip(typed.values.values()), strict=True))
        if len(values) < len(column.cells):
            values |= {cell: (text_literal(cell, is_code=True),) for cell in column.cells if cell not in values}
        yield TableProperty(column.index, header, typed.sort, _by_row(column, values), typed.unit, [*values.values()])
        for words, its in typed.parts:
            if its and property_for(part := ColumnHeader.of(words)) not in self._taken:
                self._taken.add(property_for(part))
                own: dict[str, Values] = {cell: (value,) for cell, value in its.items()}
                sort = "text" if next(iter(its.values())).number is None else "number"
                yield TableProperty(column.index, part, sort, _by_row(column, own), "", [*own.values()])

    def _words(self, column: TableColumn, links: ColumnLinks) -> TableProperty:
        values = links.values()
        cells, texts = _by_row(column, values), column.sheet.columns[column.index]
        for index in indexes_of(texts, varying := links.shared_names()):
            cells[index] = links.values_for(texts[index], self._table.iris[index])
        things = sum(isinstance(term, str) for its in values.values() for term in its[:1])
        is_repeated = column.count >= 2 * len(values) or (len(values) < 20 and column.count > len(values))
        sort = "link" if 2 * things > len(values) else "category" if values and is_repeated else "text"
        return TableProperty(
            column.index, links.header, sort, cells, "", None if varying else [*values.values()], links.others
        )


def _by_row(column: TableColumn, values: dict[str, Values]) -> list[Values]:
    cells = column.sheet.columns[column.index]
    if column.has_lists:
        lists = {cell: cell.split(SEVERAL) for cell in set(cells) if SEVERAL in cell}
        values |= {c: tuple(dict.fromkeys(v for p in its for v in values.get(p, ()))) for c, its in lists.items()}
    return list(map(values.get, cells, repeat(())))


def other_names(properties: Sequence[TableProperty], table: ThingTable, title: str) -> Iterator[tuple[str, str]]:
    """Each property with the shorter ways to say its header. One that two columns would share stands for neither.

    A column that is headed only "mm" or "value" holds what the table's `title` speaks of.
    """
    shorter = {prop.iri: prop.header.chief_words() for prop in properties}
    for prop in properties:
        # In "car_hours", the unit is also part of the name.
        whole = table.body.headers[prop.column]
        if prop.unit and whole.words != prop.header.words and re.fullmatch(r"[\w ]+[^\W\d_]{4}", whole.text):
            shorter[prop.iri].append(whole.words)
    bare = [prop for prop in properties if prop.sort == "number" and prop.header.is_bare]
    if len(bare) == 1 and 0 < len(title.split()) <= 3 and not ColumnHeader.of(title).is_plural:
        shorter[bare[0].iri].append(title)
    uses = Counter([*(prop.header.words for prop in properties), *(name for its in shorter.values() for name in its)])
    return ((iri, name) for iri, its in shorter.items() for name in its if uses[name] == 1)
