"""Turning an amount from one unit into another, by the lexicon's `MEASURE` cues."""

from collections.abc import Mapping
from fractions import Fraction

from sed.logic import forms
from sed.words.lexicon import Lexicon


def converted(number: float, said: str, wanted: str, lexicon: Lexicon, *, is_difference: bool = False) -> float | None:
    """None if the two units measure different things."""
    ours = unit_called(wanted, lexicon)
    for unit in said.split("|"):
        theirs = unit_called(unit, lexicon)
        if unit.lower() == wanted.lower() or theirs.get("unit", unit) in (ours.get("unit"), ours.get("said_as")):
            return number
        if "dimension" in theirs and theirs["dimension"] == ours.get("dimension"):
            (factor, offset), (own_factor, own_offset) = (
                (Fraction(each.get("factor", 1)), 0 if is_difference else Fraction(each.get("offset", 0)))
                for each in (theirs, ours)
            )
            return round(float((Fraction(number) + offset) * factor / own_factor - own_offset), 9)
    return None


def in_unit(values: forms.ValuesForm, unit: str, recorded: str, lexicon: Lexicon) -> forms.InUnit:
    """Values that the world has `recorded` in one unit, as they are in another."""
    if not recorded:
        return forms.InUnit(values, unit, recorded)
    # Conversions are rounded, so the factor is taken from a large amount.
    factor, zero = converted(1e15, recorded, unit, lexicon, is_difference=True), converted(0, recorded, unit, lexicon)
    return forms.InUnit(values, unit, recorded, factor and factor / 1e15, zero or 0)


def unit_called(symbol: str, lexicon: Lexicon) -> Mapping[str, str]:
    return lexicon.units.get(symbol) or lexicon.cue(symbol.lower(), "MEASURE") or {}
