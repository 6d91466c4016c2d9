"""A home as Turtle: a set of lines for each thing, so that a change is the difference between two sets."""

import json
import math
import re
import zlib
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any
from urllib.parse import quote, unquote

from sed.adapters.home_assistant import colors
from sed.adapters.home_assistant.domains import TABLE, ReadRow, domain_of, spoken
from sed.adapters.home_assistant.replica import EntityState, Record, Registries, Replica

BASE = "urn:home-assistant:"
PREFIXES = f"""\
@prefix : <{BASE}> . @prefix sed: <urn:sed:> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""
_HOME = ":home"
# The attributes in which a group lists its members.
_MEMBERS = ("entity_id", "group_entities")
# The fields in which an area names the sensors that speak for it.
_CHOSEN_SENSORS = ("temperature_entity_id", "humidity_entity_id")
_DECIMAL = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")

Lines = frozenset[str]


@lru_cache(maxsize=1 << 15)
def _term(name: str) -> str:
    """The end of an IRI is read as a name. An id is no name, as it outlasts a renaming, so a number comes after it."""
    quoted = quote(name, errors="replace")
    return f"<{BASE}{quoted}#n{zlib.crc32(quoted.encode())}>"


def entity_id_of(iri: str) -> str:
    return unquote(iri.removeprefix(BASE).partition("#")[0]) if iri.startswith(BASE) else ""


def number_in(value: Any) -> float | None:
    if isinstance(value, bool) or not (isinstance(value, int | float) or _DECIMAL.fullmatch(str(value))):
        return None
    return number if math.isfinite(number := float(str(value))) else None


def _literal(value: str | float | bool) -> str:
    if isinstance(value, str):
        return json.dumps(value.encode(errors="replace").decode(), ensure_ascii=False)
    if isinstance(value, bool):
        return str(value).lower()
    return f"{round(value, 6) + 0.0:.6f}".rstrip("0").removesuffix(".")


def _class_name(words: str) -> str:
    return "".join(map(str.capitalize, re.findall(r"[a-z0-9]+", words.lower())))


def _lines(subject: str, said: Iterable[str]) -> Lines:
    return frozenset(f"{subject} {each} ." for each in said)


def _named(kinds: Iterable[str], name: Any, aliases: Any, place: str | None) -> Iterator[str]:
    yield from (f"a :{kind}" for kind in kinds if kind)
    yield f"rdfs:label {_literal(str(name))}"
    yield from (
        f"skos:altLabel {_literal(alias)}" for alias in aliases or () if isinstance(alias, str) and alias.strip()
    )
    if place:
        yield f":hasLocation {place}"


def _area(area: str | None, registries: Registries) -> str:
    return _term(f"area/{area}") if area in registries.areas else _HOME


def _device_name(device: Record) -> str:
    return str(device.get("name_by_user") or device.get("name") or "")


def premises(registries: Registries) -> Lines:
    """The home with its floors and areas, and the units of properties."""
    lines = {f":{name} sed:unit {_literal(unit)} ." for name, unit in TABLE["units"].items()}
    lines |= _lines(_HOME, _named(["Home"], "Home", [registries.config.get("location_name")], None))
    lines.add("sed:settings sed:closed true .")
    for name, floor in registries.floors.items():
        level = number_in(floor.get("level"))
        said = _named(["Floor"], floor["name"], floor.get("aliases"), _HOME)
        lines |= _lines(_term(f"floor/{name}"), [*said, *([] if level is None else [f":level {_literal(level)}"])])
    for name, area in registries.areas.items():
        place = _term(f"floor/{area['floor_id']}") if area.get("floor_id") in registries.floors else _HOME
        said = _named(["Area", "Room"], area["name"], area.get("aliases"), place)
        chosen = [
            f"sed:measuredBy {_term(area[sensor])}"
            for sensor in _CHOSEN_SENSORS
            if area.get(sensor) in registries.entries
        ]
        lines |= _lines(_area(name, registries), [*said, *chosen])
    return frozenset(lines)


def speaker(device: str | None, satellite: str | None, registries: Registries) -> Lines:
    area = registries.area_of_speaker(device, satellite)
    return _lines("sed:speaker", [f":hasLocation {_area(area, registries)}"] if area else [])


def entity_facts(name: str, replica: Replica) -> Lines:
    """There are none unless it is exposed."""
    entity, registries = replica.entity(name), replica.registries
    if entity is None or domain_of(entity).unspoken:
        return frozenset()
    entry = registries.entries[name]
    area = entry.get("area_id") or registries.area_of_device(entry.get("device_id"))
    is_nowhere = domain_of(entity).roams or (area is None and domain_of(entity).placeless)
    place = None if is_nowhere else _area(area, registries)
    # In later releases, the name that a user gives an entity is shown only after that of its device.
    aliases = [each for each in (*(entry.get("aliases") or ()), entry.get("name")) if each != entity.name]
    said = [*_named(_classes(entity), entity.name, aliases, place), *_values(entity, replica)]
    said += (f"rdfs:member {_term(member)}" for member in _members(entity) if member in registries.entries)
    # What the device is called, unless the entity's own name says so already.
    device = _device_name(registries.devices.get(entry.get("device_id") or "", {}))
    if device.strip() and device.lower() not in entity.name.lower():
        said.append(f":hardware {_literal(device)}")
    return _lines(_term(name), said)


def _members(entity: EntityState) -> list[str]:
    """A scene lists entities too, and so does a sensor that is the mean of others, but neither stands for them."""
    lists = (each for each in map(entity.attributes.get, _MEMBERS) if isinstance(each, list))
    names = [name for each in lists for name in each if isinstance(name, str) and name != entity.id]
    return names if entity.domain in TABLE["grouped"] else []


def _classes(entity: EntityState) -> list[str]:
    domain, device_class = domain_of(entity), entity.device_class
    further = domain.classes.get(device_class, [domain.classed.format(_class_name(device_class))])
    return [domain.kind or _class_name(entity.domain), *(further if device_class else ())]


def _values(entity: EntityState, replica: Replica) -> Iterator[str]:
    domain, attributes, registries = domain_of(entity), entity.attributes, replica.registries
    unit = attributes.get("unit_of_measurement")
    if (number := number_in(entity.state)) is not None:
        yield f":value {_literal(number)}"
    elif entity.is_unavailable or not domain.stateless:
        state = domain.states.get(entity.device_class, {}).get(entity.state, entity.state)
        yield f":state {_literal(spoken(state) or 'unknown')}"
    for name, row in () if entity.is_unavailable else domain.reads.items():
        if row.suits(entity):
            if (value := _read(row, entity, replica)) is not None:
                yield f":{name} {_literal(value)}"
            yield from (f":{name}List {_literal(choice)}" for choice in row.choices(entity))
        if row.form == "temperature":
            unit = attributes.get("temperature_unit") or registries.temperature_unit
    if unit:
        yield f":unit {_literal(str(unit))}"


def _read(row: ReadRow, entity: EntityState, replica: Replica) -> str | float | bool | None:
    value = entity.attributes.get(row.attribute) if row.attribute else entity.state
    if value is None and row.sensor and (sensor := replica.sensor_beside(entity.id, row.sensor)):
        value = sensor.state
    if row.form == "word":
        return spoken(value) or None if isinstance(value, str) else None
    if entity.state == "off" and row.off is not None:
        return row.off
    if row.form == "color":
        pair = [each for each in map(number_in, value if isinstance(value, list) else ()) if each is not None]
        # A light that is set by its color temperature reports a hue too, though anyone would call it white.
        is_white = entity.attributes.get("color_mode") == "color_temp"
        return colors.name_of(*((0, 0) if is_white else pair)) if len(pair) == 2 else None
    number = number_in(value)
    if number is None:
        return value if isinstance(value, bool) else None
    # What is only just on is not at 0%.
    return max(round(number / row.full * 100), int(number > 0)) if row.full else number
