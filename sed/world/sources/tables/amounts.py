"""A column of amounts: what its commas mean, and the one unit that all its cells are given in."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from sed.base.notices import and_others, warn
from sed.base.sheets import StoredNumber
from sed.world.sources.tables.columns import PartColumn, TableColumn, TypedCells, remark_in, without_note
from sed.world.sources.tables.headers import ColumnHeader, wording
from sed.world.sources.tables.numerals import WrittenAmount, amount_in
from sed.world.sources.tables.units import TableUnit
from sed.world.terms import XSD, Literal, literals

_PLAINLY = "Write it with no separator for thousands, or with another number of decimals than three."
_SHAPE = str.maketrans("23456789", "11111111")


class _AlikeCells(NamedTuple):
    """Cells that differ only in their digits, such as "$1,200" and "$3,400". Only the first is taken apart."""

    cells: list[str]
    amount: WrittenAmount

    def numerals(self, mark: str) -> list[str]:
        """Each one's number in plain digits, if `mark` is the decimal mark or the only one that fits."""
        mark = mark if mark in self.amount.readings else next(iter(self.amount.readings))
        if len(self.cells) == 1:
            return [_written(self.amount.readings[mark])]
        digits = _digits(self.cells, "." if isinstance(self.cells[0], StoredNumber) else mark)
        digits = [digit.rstrip("0").rstrip(".") for digit in digits] if "." in digits[0] else digits
        # They all have their zeros in the same places.
        is_plain = digits[0] == _written(self.amount.readings[mark])
        return digits if is_plain else [_written(Decimal(digit)) for digit in digits]


def _digits(cells: list[str], mark: str) -> list[str]:
    """With nothing left but the sign, the digits and a point."""
    changes = {ord(cell): None for cell in cells[0] if cell not in "-0123456789"} | {ord(mark): ord(".")}
    return "\0".join(cells).translate(changes).split("\0")


def _is_its_digits(cell: str, amount: WrittenAmount) -> bool:
    """Not so for "(30)", "1.2k" or "5 ft 10 in"."""
    try:
        marks = {mark: "." if isinstance(cell, StoredNumber) else mark for mark in amount.readings}
        return all(Decimal(_digits([cell], marks[mark])[0]) == number for mark, number in amount.readings.items())
    except ArithmeticError:
        return False


def _without_second_unit(column: TableColumn) -> ColumnHeader:
    """Under "Area km² (sq mi)", the cell "116 (45)" is in square kilometres."""
    first, bracket, _ = column.header.text.rpartition(" (")
    is_twice = bracket and all(remark_in(cell)[:1].isdigit() for cell in islice(column.cells, 3))
    return ColumnHeader.of(first) if is_twice else column.header


class AmountColumn:
    def __init__(self, column: TableColumn) -> None:
        self._column = column
        self.header, self._header_units = _without_second_unit(column).split_unit()
        self._is_expected = bool(self._header_units) or self.header.is_amount
        self._has_warned_of_bare = False
        is_possible = not self.header.is_one_of("prose") and column.may_be_mostly(self._amount_in)
        self._groups = list(self._grouped()) if is_possible else []
        quantities = {unit.quantity for _, amount in self._groups for unit in amount.units}
        if quantities and quantities.isdisjoint(unit.quantity for unit in self._header_units):
            # The cells know better: under "Cuomo (D)", "61%" is no number of days.
            self.header, self._header_units = column.header, []
        is_all = sum(len(group.cells) for group in self._groups) == len(column.cells)
        count = column.count if is_all else sum(map(self._times, self._groups))
        # Where an amount is expected, a few will do.
        self.is_numeric = bool(count) and (5 if self._is_expected else 2) * count >= column.count
        # The decimal marks that some cell can only be read with.
        self.marks = {mark for _, amount in self._groups if len(amount.readings) == 1 for mark in amount.readings}

    def _amount_in(self, cell: str) -> WrittenAmount | None:
        written_amount = amount_in(cell, expected=self._is_expected)
        return written_amount or amount_in(without_note(cell), expected=self._is_expected)

    def _times(self, group: _AlikeCells) -> int:
        return sum(map(self._column.cells.__getitem__, group.cells))

    def _grouped(self) -> Iterator[_AlikeCells]:
        cells, by_shape = list(self._column.cells), defaultdict(list)
        for shape, cell in zip("\0".join(cells).translate(_SHAPE).split("\0"), cells, strict=False):
            by_shape[shape, type(cell)].append(cell)
        for alike in by_shape.values():
            # In "5 m2", a digit is part of the unit.
            if (amount := self._amount_in(alike[0])) and (len(alike) == 1 or _is_its_digits(alike[0], amount)):
                yield _AlikeCells(alike, amount)
            else:
                yield from (_AlikeCells([cell], amount) for cell in alike if (amount := self._amount_in(cell)))

    def unit(self) -> TableUnit | None:
        """The header's, or else the commonest, and of those the largest."""
        votes: Counter[TableUnit] = Counter()
        sure = [amount.units[0] for _, amount in self._groups if len(amount.units) == 1]
        preferred = {*self._header_units[:1], *sure}
        for group in self._groups:
            if units := group.amount.units:
                votes[next((unit for unit in units if unit in preferred), units[0])] += self._times(group)
        if self._header_units:
            return next((unit for unit in self._header_units if unit in votes), self._header_units[0])
        return max(votes, key=lambda unit: (votes[unit], unit.size), default=None)

    def is_comparable(self, unit: TableUnit | None) -> bool:
        """Kilograms and litres, or dollars and euros, must not be ranked by their bare numbers."""
        for (cell, *_), amount in self._groups:
            if unit and amount.units and all(other.quantity != unit.quantity for other in amount.units):
                message = f'"{cell}" cannot be converted to {unit.symbol}, so this column is kept as text'
                warn("mixed-units", message, "Give each sort of unit a column.", place=self._column.at(cell))
                return False
        return True

    def values(self, unit: TableUnit | None, marks_elsewhere: set[str]) -> TypedCells:
        """In `unit`. `marks_elsewhere` are the decimal marks that the rest of the table shows."""
        own = self.unit()
        used = {amount.units[0] for _, amount in self._groups if len(amount.units) == 1}
        unclear = [group for group in self._groups if group.amount.is_unclear]
        mark = self._decimal_mark(unclear, marks_elsewhere, own) if unclear else "."
        numerals: dict[str, str] = {}
        doubtful = [] if mark else [cell for group in unclear for cell in group.cells]
        for group in self._groups:
            if group.amount.is_unclear and not mark:
                continue
            found = dict(zip(group.cells, group.numerals(mark), strict=True))
            if own and unit:
                if not group.amount.units and not self._header_units:
                    doubtful += self._without_bare(found, used)
                written = next((other for other in group.amount.units if other.quantity == own.quantity), own)
                if written != unit:
                    found = {cell: _written(written.convert(Decimal(each), unit)) for cell, each in found.items()}
            numerals |= found
        self._column.warn_of_strays({*numerals, *doubtful} if doubtful else numerals, "a number")
        datatype = XSD + ("decimal" if "." in "".join(numerals.values()) else "integer")
        values = dict(zip(numerals, literals(numerals.values(), datatype), strict=True))
        remarks = {cell: Literal(remark) for cell in values if cell[-1] == ")" and (remark := remark_in(cell))}
        parts = (PartColumn(wording("remark", self.header.text), remarks),) if remarks else ()
        return TypedCells("number", values, unit.symbol if unit else "", parts)

    def _without_bare(self, numerals: dict[str, str], used: set[TableUnit]) -> list[str]:
        """Take out and return the cells that have no unit, where it matters which they have."""
        has_shares = any(unit.symbol == "%" for unit in used)
        bare = [c for c, n in numerals.items() if float(n) and (len(used) > 1 or (has_shares and 0 < float(n) <= 1))]
        for cell in bare:
            del numerals[cell]
        if bare and not self._has_warned_of_bare:
            self._has_warned_of_bare = True
            units = " or ".join(sorted(unit.symbol for unit in used))
            message = f'"{bare[0]}" has no unit, where others have {units}, so it and any like it are kept as text'
            warn("odd-cell", message, "Write its unit after it, or in the header.", place=self._column.at(bare[0]))
        return bare

    def _decimal_mark(self, unclear: list[_AlikeCells], elsewhere: set[str], unit: TableUnit | None) -> str:
        """For cells such as "1,200": by the column, the table, the unit, and last the separator. "" if none tells."""
        marks = self.marks or elsewhere
        if len(marks) == 1:
            return next(iter(marks))
        with_comma = [group for group in unclear if "," in group.cells[0]]
        (cell, *_), amount = (with_comma or unclear)[0]
        place, others = self._column.at(cell), and_others(sum(len(group.cells) for group in unclear))
        if self.marks or 0 < len(with_comma) < len(unclear):
            either = " or ".join(map(_written, amount.readings.values()))
            warn("odd-cell", f'"{cell}" could be {either}, so it is kept as text{others}', _PLAINLY, place=place)
            return ""
        # Those who write decimal commas part their cells with semicolons, and a price seldom has three decimals.
        is_money = bool(unit and unit.is_money)
        if self._column.sheet.separator != ";" and (is_money or not with_comma):
            return "."
        is_decimal = not is_money and self._column.sheet.separator == ";"
        mark = "," if bool(with_comma) == is_decimal else "."
        warn("number-guessed", f'"{cell}" is read as {_written(amount.readings[mark])}{others}', _PLAINLY, place=place)
        return mark


def _written(number: Decimal) -> str:
    text = f"{number:f}"
    return "0" if not number else text.rstrip("0").rstrip(".") if "." in text else text
