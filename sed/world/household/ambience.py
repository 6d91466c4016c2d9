"""A room's temperature and humidity are those that something in it measures, and never a thermostat's setting."""

from collections.abc import Iterator

from sed.world.household.knowledge import Entry, entries_of, known
from sed.world.household.records import Implied, Records, reported
from sed.world.names import names_of
from sed.world.terms import SED, Literal

# From a place to the sensor that was chosen to speak for it.
MEASURED_BY = SED + "measuredBy"


def imply_ambience(records: Records, implied: Implied) -> None:
    for ambience in entries_of("Ambience"):
        prop, units = reported(ambience.texts("reading")[0]), set()
        for place, source in _sources(ambience, records):
            value = _reading(source, ambience, records)
            if value and not records.value(place, *ambience.texts("name"), *ambience.texts("reading")):
                implied.added.add((place, prop, value))
                units.add(records.devices.unit_of(source, _property_of(source, ambience, records)))
        if len(units := units - {""}) == 1:
            implied.added.add((prop, SED + "unit", Literal(units.pop())))


def _sources(ambience: Entry, records: Records) -> Iterator[tuple[str, str]]:
    """Each place with its chosen sensor; or else its one sensor, or its one thermostat, that has a reading."""
    sensors = records.remembered(ambience.name, lambda: _sensors(ambience, records))
    properties = [prop for name in ambience.texts("reading") for prop in records.world.relations.named(name)]
    thermostats = records.remembered("thermostats", lambda: records.of_kind("Climate")) if properties else []
    sources: dict[str, str] = {}
    for things in (thermostats, sensors):
        by_place: dict[str, list[str]] = {}
        for thing in (each for each in things if _reading(each, ambience, records)):
            for place in records.holders(thing):
                if things is thermostats or _is_of_room(thing, place, ambience, records):
                    by_place.setdefault(place, []).append(thing)
        sources |= {place: own[0] for place, own in by_place.items() if len(own) == 1}
    for place, chosen in records.facts.table(MEASURED_BY).items():
        apt = [e for e in chosen if (e in sensors or e in thermostats) and _reading(e, ambience, records)]
        sources |= {place: min(apt)} if apt else {}
    # What is recorded as being in the home, for want of a room, may be anywhere: out of doors, too.
    homes = known("whereabouts", "home")
    return ((place, source) for place, source in sources.items() if records.words(place) not in homes)


def _sensors(ambience: Entry, records: Records) -> dict[str, None]:
    nouns = ambience.texts("name")
    return dict.fromkeys(filter(records.devices.is_read_only, records.instances(lambda name: name[0] in nouns)))


def _is_of_room(sensor: str, place: str, ambience: Entry, records: Records) -> bool:
    """Whether its name speaks of nothing else, as "Freezer Temperature" does."""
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
