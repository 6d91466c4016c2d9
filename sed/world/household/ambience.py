"""A room's temperature and humidity are those that something in it measures, and never a thermostat's setting."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from sed.world.household.knowledge import Entry, entries_of, known
from sed.world.household.people import places_called
from sed.world.household.records import Implied, Inference, Records, reported
from sed.world.names import names_of
from sed.world.terms import LABEL, SED, SKOS, TYPE, Literal

# From a place to the sensor that was chosen to speak for it.
MEASURED_BY = SED + "measuredBy"
_OUTSIDE = SED + "place:outside"


class _Ranks(NamedTuple):
    """What may give a place's reading, the best first."""

    chosen: list[str]
    named_for_it: list[str]
    sensors: list[str]
    thermostats: list[str]


def ambiences(records: Records) -> Iterator[Inference]:
    for ambience in entries_of("Ambience"):
        sources = _sources(ambience, records)
        things = {thing for ranks in sources.values() for rank in ranks for thing in rank}
        units = Counter(filter(None, (_unit(thing, ambience, records) for thing in sorted(things))))
        # One property has one unit, so a reading in any other is passed over.
        unit = max(units, key=units.__getitem__, default="")
        for place, ranks in sources.items():
            own = {place, *(thing for rank in ranks for thing in rank)}
            yield Inference(own, partial(_imply_reading, ambience, unit, place, ranks))


def _imply_reading(ambience: Entry, unit: str, place: str, ranks: _Ranks, records: Records, implied: Implied) -> None:
    """The first rank in which just one thing has a reading gives it."""
    if records.value(place, *ambience.texts("name"), *ambience.texts("reading")):
        return
    prop = reported(ambience.texts("reading")[0])
    for rank in ranks:
        readings = (_reading(each, ambience, records) for each in rank if _unit(each, ambience, records) in (unit, ""))
        if len(values := [literal for literal in readings if literal]) == 1:
            if place == _OUTSIDE:
                first, *others = map(Literal, known("ambience", "outside"))
                implied.added.update([(place, TYPE, SED + "Place"), (place, LABEL, first)])
                implied.added.update((place, SKOS + "altLabel", literal) for literal in others)
            implied.added.update([(place, prop, values[0]), *[(prop, SED + "unit", Literal(unit))] * bool(unit)])
            return


def _sources(ambience: Entry, records: Records) -> dict[str, _Ranks]:
    nouns, world = ambience.texts("name"), records.world
    sensors = set(filter(records.devices.is_read_only, records.instances(lambda name: name[0] in nouns)))
    thermostats = set(records.of_kind("Climate") if any(map(world.relations.named, ambience.texts("reading"))) else ())
    sources: dict[str, _Ranks] = defaultdict(lambda: _Ranks([], [], [], []))
    for thing in sorted(sensors | thermostats):
        said, outside = set().union(*records.names(thing)), known("ambience", "outside")
        for place in records.facts.subjects(MEASURED_BY, thing):
            sources[place].chosen.append(thing)
        for place in records.holders(thing):
            if thing in thermostats:
                sources[place].thermostats.append(thing)
            elif _is_of_room(thing, place, ambience, records):
                sources[place].named_for_it.append(thing)
            elif said.isdisjoint([*known("ambience", "apparatus"), *outside]):
                sources[place].sensors.append(thing)
        outdoors = next(iter(places_called(outside[0], records)), _OUTSIDE) if said.intersection(outside) else None
        if outdoors and thing not in sources[outdoors].named_for_it:
            sources[outdoors].named_for_it.append(thing)
    # What is recorded as being in the home, for want of a room, may be anywhere: out of doors, too.
    return {place: own for place, own in sources.items() if records.words(place) not in known("whereabouts", "home")}


def _unit(thing: str, ambience: Entry, records: Records) -> str:
    return records.devices.unit_of(thing, _property_of(thing, ambience, records))


def _is_of_room(sensor: str, place: str, ambience: Entry, records: Records) -> bool:
    """Whether its name speaks of nothing else: "Kitchen Temperature"."""
    if not records.labellings(sensor):
        return True
    allowed = {*ambience.texts("name"), *known("ambience", "padding")}.union(*names_of(records.facts, place))
    return any(map(allowed.issuperset, records.names(sensor)))


def _property_of(thing: str, ambience: Entry, records: Records) -> str | None:
    names = [*ambience.texts("reading"), *["value", ambience.name] * records.devices.is_read_only(thing)]
    properties = (prop for name in names for prop in records.world.relations.named(name))
    return next((prop for prop in properties if records.facts.objects(thing, prop)), None)


def _reading(thing: str, ambience: Entry, records: Records) -> Literal | None:
    values = records.facts.objects(thing, _property_of(thing, ambience, records) or "")
    is_number = len(values) == 1 and isinstance(values[0], Literal) and values[0].number is not None
    return values[0] if is_number else None
