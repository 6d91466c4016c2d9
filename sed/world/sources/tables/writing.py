"""Showing an ordinal, a duration or a time of day, which is kept as a plain number, as a table would write it."""

from decimal import Decimal
from typing import TypeGuard

from sed.base.sheets import table_words
from sed.world.terms import DURATION, LAYOUT, ORDINAL, TIME_OF_DAY, Literal


def as_written(value: Literal) -> str:
    """A value as its cell had it.

    "3rd" for the ordinal 3, and "1:48.64" for the duration 108.64. Any other value is its own text.
    """
    if value.datatype == ORDINAL and value.text.isdecimal():
        *special, usual = table_words("cells")["ordinal_endings"]
        last, is_teen = int(value.text[-1]), value.text[-2:-1] == "1"
        return value.text + str(special[last - 1] if 0 < last <= len(special) and not is_teen else usual)
    if value.datatype == DURATION and value.number is not None and 60 <= value.number < 1e9:
        whole, point, fraction = f"{Decimal(value.text):f}".partition(".")
        hours, minutes, seconds = int(whole) // 3600, int(whole) // 60 % 60, int(whole) % 60
        return f"{f'{hours}:{minutes:02}' if hours else minutes}:{seconds:02}{point}{fraction}"
    if value.datatype == TIME_OF_DAY and value.number is not None:
        hours, seconds = divmod(round(value.number * 3600), 3600)
        return f"{hours:02}:{seconds // 60:02}" + f":{seconds % 60:02}" * bool(seconds % 60)
    return value.text


def is_reworded(value: object) -> TypeGuard[Literal]:
    """Whether it is a number that people would write otherwise."""
    return isinstance(value, Literal) and value.datatype.startswith(LAYOUT) and as_written(value) != value.text
