"""From sheets to triples."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import PurePath

from sed.base.notices import warn
from sed.base.sheets import Sheet, SheetRow, StoredNumber, means_nothing
from sed.errors import SedError
from sed.world.sources.tables.amounts import AmountColumn
from sed.world.sources.tables.columns import TableColumn, orders_in
from sed.world.sources.tables.headers import ColumnHeader
from sed.world.sources.tables.layout import TableBody, bodies_in
from sed.world.sources.tables.links import ColumnLinks
from sed.world.sources.tables.numerals import amount_in
from sed.world.sources.tables.register import RowRegister, ThingTable, iri_of
from sed.world.sources.tables.roles import roles_in, rows_of_things
from sed.world.sources.tables.units import TableUnit, units_spelt
from sed.world.terms import LABEL, POSITION, SED, SUBPROPERTY, TYPE, XSD, Literal, Triple

UNIT = SED + "unit"
_AXES = ("x", "y", "z")

# Gives the symbol of the unit that a property already has in the world, if any.
StatedUnit = Callable[[str], str]


def table_triples(files: Sequence[tuple[str, list[Sheet]]], stated_unit: StatedUnit) -> list[Triple]:
    """`files` has each file's place with its sheets."""
    tables = [table for place, sheets in files for table in _tables_in(place, sheets)]
    register, units = RowRegister(tables), _PropertyUnits(stated_unit)
    triples = [triple for table in tables for triple in _facts(table, register, units)]
    positions: dict[str, int] = {}
    for table in tables:
        new = [iri for iri in dict.fromkeys(table.iris) if iri not in positions]
        positions |= {iri: number for number, iri in enumerate(new, 1)}
    triples += [(iri, POSITION, Literal(str(number), XSD + "integer")) for iri, number in positions.items()]
    return triples + [(prop, UNIT, Literal(unit.symbol)) for prop, unit in units.chosen.items()]


def _tables_in(place: str, sheets: list[Sheet]) -> list[ThingTable]:
    """A workbook may have a cover or a sheet of notes, which is no reason to refuse the rest."""
    name = PurePath(PurePath(place).name.removesuffix(".gz")).stem
    tables, refusals = [], []
    for sheet in sheets:
        if len(sheets) > 1 and _is_prose(sheet):
            refusals.append(SedError("bad-world", "this sheet has no table", place=sheet.place, hint="Add a header."))
            continue
        for body in map(_with_units_joined, bodies_in(sheet)):
            try:
                roles = roles_in(body, name)
            except SedError as error:
                refusals.append(error)
            else:
                tables.append(ThingTable(body, roles, rows_of_things(body, roles)))
    if refusals and not tables:
        raise refusals[0]
    for refusal in refusals:
        warn("sheet-skipped", f"{refusal.message}, and is left out", refusal.hint, place=refusal.place)
    return tables


def _is_prose(sheet: Sheet) -> bool:
    return all(len(row.filled) == 1 for row in sheet.rows) and not ColumnHeader.of(sheet.rows[0].filled[0]).is_naming


def _with_units_joined(body: TableBody) -> TableBody:
    """Under "weight, unit", the cells "900, g" are read as "900 g"."""

    def holds(column: int, test: Callable[[str], object]) -> bool:
        cells = {cell for row in body.rows if not means_nothing(cell := row.cell(column))}
        return bool(cells) and all(map(test, cells))

    for at, header in body.headers.items():
        if not header.ends_in("units") or not holds(at, lambda cell: units_spelt(cell, expected=True)):
            continue
        named = [other for other, each in body.headers.items() if each.words and each.words == header.stem.words]
        for other in named or [each for each in (at - 1, at + 1) if each in body.headers]:
            if not body.headers[other].is_naming and holds(other, _is_bare_number):
                body = body._replace(rows=[_joined(row, other, at) for row in body.rows])
                break
    return body


def _is_bare_number(cell: str) -> bool:
    return (amount := amount_in(cell, expected=True)) is not None and not amount.units


def _joined(row: SheetRow, amount: int, unit: int) -> SheetRow:
    if means_nothing(row.cell(amount)) or means_nothing(row.cell(unit)):
        return row
    text = f"{row.cells[amount]} {row.cells[unit]}"
    cell = StoredNumber(text) if isinstance(row.cells[amount], StoredNumber) else text
    return row._replace(cells=[*row.cells[:amount], cell, *row.cells[amount + 1 :]])


def _property(header: ColumnHeader) -> str:
    name = header.text.lower()
    return SED + name if name in _AXES else iri_of(name, "column:")


class _PropertyUnits:
    """Tables share their properties, so each property has one unit for all of them: the first that is met."""

    def __init__(self, stated: StatedUnit) -> None:
        self._stated = stated
        self.chosen: dict[str, TableUnit] = {}

    def settle(self, header: ColumnHeader, unit: TableUnit, place: str) -> tuple[str, TableUnit]:
        """The property for a column in this unit, and the unit to give its values in."""
        prop = _property(header)
        stated = units_spelt(symbol, expected=True) if (symbol := self._stated(prop)) else []
        shared = stated[0] if stated else self.chosen.setdefault(prop, unit)
        if shared.quantity == unit.quantity:
            return prop, shared
        apart = ColumnHeader.of(f"{header.text} {unit.symbol}")
        message = f'"{header.text}" is in {shared.symbol} elsewhere, so this column is called "{apart.text}"'
        warn("mixed-units", message, "Give the two columns one unit, or different headers.", place=place)
        return self.settle(apart, unit, place)


def _facts(table: ThingTable, register: RowRegister, units: _PropertyUnits) -> Iterator[Triple]:
    body, roles = table.body, table.roles
    columns = {at: TableColumn(body.sheet, at, header, table.rows) for at, header in body.headers.items()}
    classes = [iri_of(kind, "class:") for kind in roles.kinds]
    for iri, row in zip(table.iris, table.rows, strict=True):
        if label := roles.name_of(row) or " ".join(roles.key_of(row).split()):
            yield iri, LABEL, Literal(label)
        yield from ((iri, TYPE, each) for each in classes)
    for at in roles.types:
        kinds = {
            cell: [iri_of(each, "class:") for each in its] for cell, its in columns[at].pieces(lambda _: False).items()
        }
        for iri, row in zip(table.iris, table.rows, strict=True):
            yield from ((iri, TYPE, each) for each in kinds.get(row.cell(at), ()))
    yield from _values(table, [each for at, each in columns.items() if at not in roles.spent], register, units)


def _values(
    table: ThingTable, columns: list[TableColumn], register: RowRegister, units: _PropertyUnits
) -> Iterator[Triple]:
    """A column is of the first sort that fits it: yes and no, dates, things, amounts, or text."""
    dates = {column: column.date_readings() for column in columns}
    amounts = {column: AmountColumn(column) for column in columns if not dates[column]}
    orders = {order for readings in dates.values() for order in orders_in(readings)}
    marks = {mark for each in amounts.values() if each.is_numeric for mark in each.marks}
    taken = {_property(column.header) for column in columns}
    for column in columns:
        links = ColumnLinks(column, table, register)
        literals = {} if links.is_by_id else column.truths()
        prop, amount = _property(links.header), amounts.get(column)
        if not literals and dates[column]:
            literals = column.dates(dates[column], orders)
            prop = _property(column.header)
        elif not literals and amount and amount.is_numeric and not links.takes_numbers(amount.unit() is not None):
            # Of "Weight (kg)" and "Weight (lb)", only the first is the weight.
            header = column.header if _property(amount.header) in taken else amount.header
            taken.add(prop := _property(header))
            if amount.is_comparable(unit := amount.unit()):
                if unit:
                    prop, unit = units.settle(header, unit, column.sheet.at(table.body.header_line, column.index))
                literals = amount.values(unit, marks)
        if column.header.is_one_of("places") and column.cells and not literals:
            yield prop, SUBPROPERTY, SED + "in"
        for iri, row in zip(table.iris, table.rows, strict=True):
            if (cell := row.cell(column.index)) in literals:
                yield iri, prop, literals[cell]
            elif cell in column.cells and (literals or dates[column]):
                yield iri, prop, Literal(" ".join(cell.split()))
            elif cell in column.cells:
                yield from ((iri, prop, value) for value in links.values(cell, iri, row.line))
