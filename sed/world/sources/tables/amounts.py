"""A column of amounts: what its commas mean, and the one unit that all its cells are given in."""

import re
from collections import Counter
from decimal import Decimal

from sed.base.notices import and_others, warn
from sed.errors import SedError
from sed.world.sources.tables.columns import TableColumn
from sed.world.sources.tables.numerals import amount_in
from sed.world.sources.tables.units import TableUnit
from sed.world.terms import XSD, Literal

_PLAINLY = "Write it with no separator for thousands, or with another number of decimals than three."


class AmountColumn:
    def __init__(self, column: TableColumn) -> None:
        self._column = column
        self.header, self._header_units = column.header.split_unit()
        expected = bool(self._header_units) or self.header.is_amount
        self._amounts = {cell: found for cell in column.cells if (found := amount_in(cell, expected=expected))}
        count = sum(column.cells[cell].times for cell in self._amounts)
        # "007" is a code.
        is_code = not expected and any(re.fullmatch(r"0\d+", cell) for cell in self._amounts)
        is_most = 2 * count >= column.count or expected
        self.is_numeric = bool(count) and is_most and not is_code and not self.header.is_one_of("prose")
        # The decimal marks that some cell can only be read with.
        self.marks = {mark for each in self._amounts.values() if len(each.readings) == 1 for mark in each.readings}

    def unit(self) -> TableUnit | None:
        """The header's, or else the commonest, and of those the largest."""
        votes: Counter[TableUnit] = Counter()
        sure = [each.units[0] for each in self._amounts.values() if len(each.units) == 1]
        preferred = {*self._header_units[:1], *sure}
        for cell, amount in self._amounts.items():
            if amount.units:
                votes[next((u for u in amount.units if u in preferred), amount.units[0])] += self._column.cells[
                    cell
                ].times
        if self._header_units:
            return next((each for each in self._header_units if each in votes), self._header_units[0])
        return max(votes, key=lambda each: (votes[each], each.size), default=None)

    def is_comparable(self, unit: TableUnit | None) -> bool:
        """Kilograms and litres, or dollars and euros, must not be ranked by their bare numbers."""
        for cell, amount in self._amounts.items():
            if unit and amount.units and all(each.quantity != unit.quantity for each in amount.units):
                message = f'"{cell}" cannot be converted to {unit.symbol}, so this column is kept as text'
                warn("mixed-units", message, "Give each sort of unit a column.", place=self._column.at(cell))
                return False
        return True

    def values(self, unit: TableUnit | None, marks_elsewhere: set[str]) -> dict[str, Literal]:
        """In `unit`. `marks_elsewhere` are the decimal marks that the rest of the table shows."""
        own, numbers = self.unit(), {}
        used = {u for each in self._amounts.values() for u in each.units[:1] if len(each.units) == 1}
        unclear = [cell for cell, amount in self._amounts.items() if amount.is_unclear]
        mark = self._decimal_mark(unclear, marks_elsewhere, own) if unclear else "."
        for cell, amount in self._amounts.items():
            number = amount.readings.get(mark, next(iter(amount.readings.values())))
            if own and unit:
                if not amount.units and not self._header_units:
                    self._check_bare(cell, number, used)
                written = next((each for each in amount.units if each.quantity == own.quantity), own)
                number = written.convert(number, unit)
            numbers[cell] = number
        if strays := [cell for cell in self._column.cells if cell not in numbers]:
            message = f'"{strays[0]}" is not a number, so it is left out of comparisons{and_others(len(strays))}'
            warn("odd-cell", message, "Write a number there, or leave it empty.", place=self._column.at(strays[0]))
        is_whole = all(number == number.to_integral_value() for number in numbers.values())
        datatype = XSD + ("integer" if is_whole else "decimal")
        return {cell: Literal(_written(number), datatype) for cell, number in numbers.items()}

    def _check_bare(self, cell: str, number: Decimal, used: set[TableUnit]) -> None:
        is_share = any(each.symbol == "%" for each in used) and 0 < number <= 1
        if number and (len(used) > 1 or is_share):
            message = f'"{cell}" has no unit, where others have {" or ".join(sorted(each.symbol for each in used))}'
            hint = "Write its unit after it, or in the header."
            raise SedError("bad-world", message, place=self._column.at(cell), hint=hint)

    def _decimal_mark(self, unclear: list[str], elsewhere: set[str], unit: TableUnit | None) -> str:
        """For cells such as "1,200": by the column, the table, the unit, and last the separator."""
        marks = self.marks or elsewhere
        if len(marks) == 1:
            return next(iter(marks))
        with_comma = [cell for cell in unclear if "," in cell]
        cell, separator = (with_comma or unclear)[0], self._column.sheet.separator
        place = self._column.at(cell)
        if not self.marks and len(with_comma) in (0, len(unclear)):
            if not with_comma and separator != ";":
                return "."
            # A price seldom has three decimals, and those who write decimal commas part their cells otherwise.
            if with_comma and unit and unit.is_money and separator != ";":
                return "."
            if not with_comma or separator == ",":
                mark = "," if unit and unit.is_money else "."
                message = (
                    f'"{cell}" is read as {_written(self._amounts[cell].readings[mark])}{and_others(len(unclear))}'
                )
                warn("number-guessed", message, _PLAINLY, place=place)
                return mark
        either = " or ".join(map(_written, self._amounts[cell].readings.values()))
        raise SedError("bad-world", f'"{cell}" could be {either}', place=place, hint=_PLAINLY)


def _written(number: Decimal) -> str:
    text = f"{number:f}"
    return "0" if not number else text.rstrip("0").rstrip(".") if "." in text else text
