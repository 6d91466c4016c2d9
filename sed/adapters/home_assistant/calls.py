"""The service call that makes an effect on an entity, or the reason why there is none."""

import json
import math
from dataclasses import replace
from typing import Any, NamedTuple

import sed
from sed.adapters.home_assistant import colors
from sed.adapters.home_assistant.domains import TABLE, CallRow, domain_of
from sed.adapters.home_assistant.facts import number_in
from sed.adapters.home_assistant.replica import EntityState

_CELSIUS, _FAHRENHEIT = "°C", "°F"


class Unable(Exception):
    """What is to be said after the entity's name."""


class ServiceCall(NamedTuple):
    entity: EntityState
    service: str
    data: dict[str, Any]
    # As they will in fact be made. There are none for a nudge, whose amount only the device knows.
    effects: tuple[sed.Effect, ...]
    nudged: str = ""

    def __str__(self) -> str:
        data = (f"{name}={json.dumps(value, ensure_ascii=False)}" for name, value in self.data.items())
        return " ".join([f"{self.entity.domain}.{self.service}", self.entity.id, *data])


def call_for(effect: sed.Effect, entity: EntityState, temperature_unit: str) -> ServiceCall:
    # Home Assistant passes over an unavailable entity, and reports success.
    if entity.is_unavailable:
        raise Unable("is unavailable")
    if effect.place:
        raise Unable("cannot be sent to just one place")
    noun = effect.attribute.replace("_", " ")
    rows = [
        call_row for call_row in domain_of(entity).calls if call_row.sets == effect.attribute and call_row.suits(entity)
    ]
    for row in rows:
        if row.nudge and row.nudge * (effect.change or 0) > 0:
            nudged = "" if row.form == "count" else f"the {noun} {'up' if row.nudge > 0 else 'down'}"
            made = replace(effect, change=row.nudge)
            return ServiceCall(entity, row.service, {}, () if nudged else (made,), nudged)
        if row.to is not None and row.to == effect.value:
            return ServiceCall(entity, row.service, {}, (effect,))
        if row.options:
            return ServiceCall(entity, row.service, {row.field: _option(row, effect, entity)}, (effect,))
        if row.field and effect.value is not None:
            value, made = _value(row, effect, entity, temperature_unit)
            return ServiceCall(entity, row.service, {row.field: value}, (made,))
    if any(row.field for row in rows):
        raise Unable(f"does not say what its {noun} is now")
    what = effect.value if effect.attribute == "state" else effect.attribute
    raise Unable(f"cannot {TABLE['cannot'].get(what, f'have its {noun} set')}")


def _option(row: CallRow, effect: sed.Effect, entity: EntityState) -> str:
    """The entity's own spelling of a mode or a source."""
    wanted = _letters(str(effect.value))
    if option := next((own for said, own in row.choices(entity).items() if _letters(said) == wanted), None):
        return option
    raise Unable(f"cannot be set to {effect.value}")


def _letters(words: str) -> str:
    return "".join(filter(str.isalnum, words.casefold()))


def _value(row: CallRow, effect: sed.Effect, entity: EntityState, temperature_unit: str) -> tuple[Any, sed.Effect]:
    """What the service takes, and the effect that this comes to."""
    value = effect.value
    if row.form == "color":
        if not (rgb := colors.rgb_of(str(value))) or not any(rgb):
            raise Unable(f"cannot be made {value}")
        return rgb, effect
    if isinstance(value, bool | str) or value is None:
        return value, effect
    unit = temperature_unit if row.form == "temperature" else TABLE["units"].get(row.sets, effect.unit or "")
    if row.form == "temperature" and effect.unit not in (None, "°", unit):
        effect = _in_unit(effect, value, unit)
    elif row.form == "temperature":
        effect = replace(effect, unit=unit)
    number, made = _within_reach(row, effect, entity, unit)
    return _tidy(number * row.full / 100 if row.full else number), made


def _in_unit(effect: sed.Effect, value: float, unit: str) -> sed.Effect:
    if {effect.unit, unit} != {_CELSIUS, _FAHRENHEIT}:
        raise Unable(f"is set in {unit}, not in {effect.unit}")
    factor, before, after = (5 / 9, 32, 0) if unit == _CELSIUS else (9 / 5, 0, 32)
    change = effect.change and round(effect.change * factor, 1)
    return replace(effect, value=round((value - before) * factor + after, 1), change=change, unit=unit)


def _within_reach(row: CallRow, effect: sed.Effect, entity: EntityState, unit: str) -> tuple[float, sed.Effect]:
    """The nearest value that the entity can take. If that is another than was asked for, the effect says which."""
    asked = value = float(effect.value or 0)
    least, most, step = (number_in(entity.attributes.get(each)) for each in (row.least, row.most, row.step))
    if step and step > 0:
        steps = round(value / step)
        if effect.change:
            # "Down a little" must not round back to where it was.
            start = round((value - effect.change) / step)
            steps = max(steps, start + 1) if effect.change > 0 else min(steps, start - 1)
        # A fan's steps are like 33.33, and Home Assistant takes 67 for more than two of them.
        value = _percentage(max(steps, int(asked > 0 and not effect.change)) * step) if unit == "%" else steps * step
        # The core has clamped a relative change to the range, so that its start cannot be told from it.
        value = asked if unit == "%" and asked in (0, 100) else value
    if least is not None and most is not None and not least <= value <= most:
        if not (row.clamps or effect.change):
            raise Unable(f"can be set only from {least:g}{unit} to {most:g}{unit}")
        value = min(max(value, least), most)
    return value, effect if math.isclose(value, asked) else replace(effect, value=_tidy(value), change=None)


def _percentage(value: float) -> int:
    return min(max(math.floor(value + 1e-6), 0), 100)


def _tidy(number: float) -> float:
    number = round(float(number), 4)
    return int(number) if number.is_integer() else number
