"""Colors' names. Home Assistant takes names too, but makes a light white for one that it does not know."""

import colorsys
from functools import lru_cache

import webcolors

from sed.adapters.home_assistant.domains import TABLE

_COLORS = TABLE["colors"]


def rgb_of(name: str) -> list[int] | None:
    try:
        return list(_COLORS["more"].get(name) or webcolors.name_to_rgb(name.replace(" ", "")))
    except ValueError:
        return None


def _hue_and_saturation(name: str) -> tuple[int, int]:
    hue, saturation, _ = colorsys.rgb_to_hsv(*(rgb_of(name) or ()))
    return round(hue * 360), round(saturation * 100)


_EXACT = {_hue_and_saturation(name): name for name in (*_COLORS["hues"], *_COLORS["more"], *_COLORS["exact"])}


@lru_cache(maxsize=1024)
def name_of(hue: float, saturation: float) -> str:
    if exact := _EXACT.get((round(hue), round(saturation))):
        return str(exact)
    if saturation < _COLORS["pale"]:
        return str(_COLORS["palest"])
    return str(min(_COLORS["hues"], key=lambda name: abs((_COLORS["hues"][name] - hue + 180) % 360 - 180)))
