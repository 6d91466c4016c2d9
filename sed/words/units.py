"""The units that can be said: a `MEASURE` cue for each spelling in the table that a spreadsheet's cells are read by."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from sed.base.files import DATA
from sed.base.sheets import table_words

UNITS_FILE = DATA / "lexicon" / "tables" / "units.toml"
_Traits = dict[str, str]


def measure_cues() -> dict[str, _Traits]:
    """The traits of each unit, by the words for it: "ounces" gives unit=oz, dimension=mass and its factor."""
    table = table_words("units")
    spoken, meanings = table["spoken"], defaultdict[str, list[_Traits]](list)
    for traits, spellings in _units(table):
        openings = ["", *spoken["before"].get(traits.get("dimension"), ())]
        sayable = (_as_tokens(spelling) for spelling in spellings if spelling not in spoken["never"])
        for words in {f"{opening} {form}".strip() for own in sayable for form in _numbers(own) for opening in openings}:
            meanings[words].append(traits)
    # Speech has no capitals, so "mw" could be a milliwatt or a megawatt, and is neither. A sign is its first unit's.
    cues = {words: own[0] for words, own in meanings.items() if len(own) == 1 or not words.isalpha()}
    return cues | {form: {"unit": units} for words, units in spoken["either"].items() for form in _numbers(words)}


def _units(table: dict[str, Any]) -> Iterator[tuple[_Traits, list[str]]]:
    spoken, seen = table["spoken"], set()
    for quantity, units in table["quantities"].items():
        first = Fraction(next(iter(units.values()))[0])
        for symbol, (size, *spellings) in units.items():
            traits = {"unit": spoken["symbols"].get(symbol, symbol), "dimension": quantity}
            traits |= {"factor": str(Fraction(size) / first), "offset": str(-Fraction(table["zeros"].get(symbol, 0)))}
            seen.add(symbol)
            yield (
                traits | ({"said_as": vaguer} if (vaguer := spoken["vaguer"].get(symbol)) else {}),
                [symbol, *spellings],
            )
    for symbol, spellings in (table["alone"] | table["currencies"]).items():
        if symbol not in seen:
            yield {"unit": spoken["symbols"].get(symbol, symbol)}, [symbol, *spellings]


def _as_tokens(spelling: str) -> str:
    """As a sentence has it: "km/h" is three tokens, and "m²" is "m2"."""
    return " ".join(re.findall(r"\w+|\S", unicodedata.normalize("NFKC", spelling).lower()))


def _numbers(words: str) -> list[str]:
    """The singular, and the plural of what is long enough to be a word."""
    last = words.rpartition(" ")[2]
    return [words, words + "s"] if len(last) > 2 and last.isalpha() and not last.endswith("s") else [words]
