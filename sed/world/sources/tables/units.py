"""Units and currencies, from lexicon/tables/units.toml."""

import re
import unicodedata
from collections import defaultdict
from decimal import Context, Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from sed.base.sheets import table_words

_AFTER_CONVERSION = Context(prec=12)


class TableUnit(NamedTuple):
    symbol: str
    quantity: str
    size: Decimal = Decimal(1)
    zero: Decimal = Decimal(0)

    @property
    def is_money(self) -> bool:
        return self.symbol in table_words("units")["currencies"]

    def convert(self, amount: Decimal, to: "TableUnit") -> Decimal:
        if to == self:
            return amount
        return ((amount - self.zero) * self.size / to.size + to.zero).normalize(_AFTER_CONVERSION)


def _spelling(text: str) -> str:
    """One spelling for "m²", "m^2" and "m2", and for "° C" and "℃"."""
    return re.sub(r"[ .^]", "", unicodedata.normalize("NFKC", text.replace("º", "°")))


@cache
def _by_spelling() -> dict[str, list[TableUnit]]:
    data = table_words("units")
    found: dict[str, list[TableUnit]] = defaultdict(list)
    for quantity, units in data["quantities"].items():
        for symbol, (size, *spellings) in units.items():
            unit = TableUnit(symbol, quantity, Decimal(size), Decimal(data["zeros"].get(symbol, 0)))
            for each in (symbol, *spellings):
                found[_spelling(each)].append(unit)
    for symbol, spellings in (data["alone"] | data["currencies"]).items():
        if symbol not in found:
            for each in (symbol, *spellings):
                found[_spelling(each)].append(TableUnit(symbol, symbol))
    return dict(found)


@cache
def _by_lower_case() -> dict[str, list[TableUnit]]:
    found: dict[str, list[TableUnit]] = {}
    for spelling, units in _by_spelling().items():
        # "mw" could be a milliwatt or a megawatt.
        found[spelling.lower()] = units if found.get(spelling.lower(), units) == units else []
    return found


@lru_cache(1000)
def units_spelt(text: str, *, expected: bool) -> list[TableUnit]:
    """What it may stand for, the likeliest first. Where no unit is `expected`, "4K" and "5G" have none."""
    spelling = _spelling(text)
    if not expected and spelling in table_words("units")["doubtful"]:
        return []
    if spelling in _by_spelling():
        return _by_spelling()[spelling]
    if len(spelling) < 2 and not expected:
        return []
    lower, known = spelling.lower(), _by_lower_case()
    return known.get(lower) or (known.get(lower.removesuffix("s"), []) if len(lower) > 2 else [])
