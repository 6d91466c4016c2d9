"""Taking a cell such as "$1,200.50" or "5 ft 10 in" apart, before it is known what its commas mean."""

import re
from decimal import Decimal
from typing import NamedTuple

from sed.base.sheets import StoredNumber, table_words
from sed.world.sources.tables.units import TableUnit, units_spelt

_LONGEST = 60
_DIGITS = r"(?:\d+ )?\d+/[1-9]\d*|(?:\d+(?:[.,]\d+|[ '’]\d{3}(?!\d))*|[.,]\d+)(?:[eE][-+]?\d{1,2}(?!\d))?"
_AMOUNT = re.compile(rf"([-+]?) ?([^\d\s.,+-]{{1,4}}\.?)? ?([-+]?)({_DIGITS})(?:[.,]-|\.)? ?(.*)", re.ASCII)
_SECOND_PART = re.compile(r"(\D+?),? ?(\d+(?:\.\d+)?) ?(\D+)", re.ASCII)
_NUMERALS = {
    # Thousands are grouped in threes, or in India in twos before the last three.
    point: re.compile(rf"(\d*|[1-9]\d{{0,2}}([{group} '’])\d{{3}}(\2\d{{3}})*{indian})([{point}]\d+)?([eE][-+]?\d+)?")
    for point, group, indian in ((".", ",", r"|[1-9]\d?(,\d\d)+,\d{3}"), (",", ".", ""))
}


class WrittenAmount(NamedTuple):
    # Its value if the decimal mark is a point, and if it is a comma; only those that it can have.
    readings: dict[str, Decimal]
    units: list[TableUnit]

    @property
    def is_unclear(self) -> bool:
        return len(set(self.readings.values())) > 1


def _readings(digits: str) -> dict[str, Decimal]:
    if "/" in digits:
        *whole, above, below = map(Decimal, re.split("[ /]", digits))
        return dict.fromkeys(".,", sum(whole, round(above / below, 10) if above < 1e9 else above / below).normalize())
    return {
        point: Decimal(re.sub(rf"[^\deE+{point}-]", "", digits).replace(",", "."))
        for point, numeral in _NUMERALS.items()
        if numeral.fullmatch(digits)
    }


def amount_in(cell: str, *, expected: bool) -> WrittenAmount | None:
    """`expected` says that the header speaks of an amount, so that "1/2" and "5 A" are more likely to be one."""
    if cell.isascii() and cell.isdigit() and len(cell) <= _LONGEST:
        return WrittenAmount(dict.fromkeys(".,", Decimal(cell)), [])
    text = cell.replace("\N{MINUS SIGN}", "-").replace("–", "-")
    # Accountants bracket what is negative, or put its sign last.
    if text[:1] + text[-1:] == "()":
        text = "-" + text[1:-1]
    elif re.search(r"\d-$", text):
        text = "-" + text[:-1]
    match = _AMOUNT.fullmatch(text) if len(text) <= _LONGEST else None
    if not match:
        return None
    sign, before, inner_sign, digits, after = match.groups("")
    is_stored = isinstance(cell, StoredNumber)
    readings = dict.fromkeys(".,", Decimal(digits)) if is_stored else _readings(digits)
    # With nothing to say otherwise, "1/2" may be a date, "12E4" a code, and "+44 123 456" a telephone number.
    is_doubtful = re.search(r"/|^\d+[eE]\d", digits) or (sign == "+" and " " in digits)
    if not readings or (sign and inner_sign) or (is_doubtful and not (expected or after or is_stored)):
        return None
    units = units_spelt(before, expected=False) if before else []
    if before and not (units and (units[0].is_money or before == "%")):
        return None
    words = table_words("cells")
    multiples = words["multiples"] | (words["short_multiples"] if before else {})
    first, _, rest = after.partition(" ")
    factor, extra = Decimal(-1 if "-" in (sign, inner_sign) else 1), Decimal(0)
    if first.lower() in multiples:
        factor, after = factor * int(multiples[first.lower()]), rest
    if after and not before and not units_spelt(after, expected=True) and (second := _SECOND_PART.fullmatch(after)):
        units, smaller = (units_spelt(each, expected=True) for each in (second[1], second[3]))
        if not (units and smaller and units[0].quantity == smaller[0].quantity and smaller[0].size < units[0].size):
            return None
        extra = smaller[0].convert(Decimal(second[2]), units[0])
    elif after:
        named = units_spelt(after, expected=expected or is_stored)
        units = [unit for unit in named if unit in units or not before]
        if not units and not is_stored:
            return None
    values = {point: value + extra if extra else value for point, value in readings.items()}
    return WrittenAmount({point: v if factor == 1 else v * factor for point, v in values.items()}, units)
