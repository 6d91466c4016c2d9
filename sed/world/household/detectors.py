"""A detector's class says what it detects, and its state says whether there is any.

A `MoistureSensor` in the cellar that is "wet" puts a leak in the cellar. One that is "dry" puts none there.
"""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from sed.world.devices import Attribute, catalogue
from sed.world.household.knowledge import Entry, entries_of, known
from sed.world.household.records import Implied, Inference, Records
from sed.world.names import key_for, names_of
from sed.world.terms import SED, TYPE, Literal


class Detector(NamedTuple):
    thing: str
    phenomenon: Entry
    # None if it says nothing.
    is_alerted: bool | None


def class_of(phenomenon: Entry) -> str:
    return SED + phenomenon.name


def signs_of_people() -> frozenset[str]:
    """The classes of the phenomena that show someone to be there."""
    return frozenset(class_of(entry) for entry in entries_of("Phenomenon") if entry.texts("showsPeople"))


def occurrence_at(detector: Detector) -> str:
    """The IRI of the smoke, say, that it detects. The end of an IRI is read as a name, so it ends in no word."""
    return f"{detector.thing}/n{zlib.crc32(detector.thing.encode(errors='replace'))}"


def detectors(records: Records, among: Iterable[tuple[str, Entry]] | None = None) -> Iterator[Detector]:
    """One that gives a number, as a soil's moisture sensor does, measures rather than detects."""
    for thing, phenomenon in _by_class_or_name(records) if among is None else among:
        if (is_alerted := _is_alerted(thing, records)) is not None or not records.value(thing, "value", "unit"):
            yield Detector(thing, phenomenon, is_alerted)


def _by_class_or_name(records: Records) -> Iterator[tuple[str, Entry]]:
    """Only where a class says no more than "sensor" is the thing's own name consulted."""
    nouns, schema = known("detector"), records.world.schema
    sensed = {word: entry for entry in entries_of("Phenomenon") for word in entry.texts("sensedAs")}
    plain = {*nouns, *known("detector", "plain")}
    for thing in records.instances(lambda name: name[-1] in nouns):
        classes = [name for kind in sorted(schema.above(schema.types(thing))) for name in names_of(records.facts, kind)]
        names = records.names(thing) if all(map(plain.issuperset, classes)) else classes
        stems = ([word for word in name if word not in plain] for name in names)
        endings = (" ".join(stem[start:]) for stem in stems for start in range(len(stem)))
        if word := next((ending for ending in endings if ending in sensed), None):
            yield thing, sensed[word]


def _power() -> Attribute:
    return catalogue().attributes["power"]


def _is_alerted(thing: str, records: Records) -> bool | None:
    if not (state := records.state_of(thing)):
        power = records.devices.reading(thing, _power())
        own = records.value(thing, *known("alerted"), "value")
        state = str(power.value) if power and power.value else own.text.lower() if own else ""
    return True if state in known("alerted") else False if state in known("clear") else None


def _imply_alerts(alerts: Sequence[Detector], records: Records, implied: Implied) -> None:
    """What follows from some detectors' states: an occurrence beside each that is alerted, and adjectives."""
    of_places: dict[tuple[str, str], bool] = {}
    for detector in (detector for detector in alerts if detector.is_alerted is not None):
        thing, phenomenon, is_alerted = detector
        places = records.holders(thing)
        if is_alerted:
            occurrence = occurrence_at(detector)
            implied.added.add((occurrence, TYPE, class_of(phenomenon)))
            implied.added.update(records.placed(occurrence, place) for place in places)
        for state, truth in (("whenAlerted", bool(is_alerted)), ("whenClear", not is_alerted)):
            implied.report(thing, [*known("detection", state), *phenomenon.texts(state)], truth)
        for place in places if phenomenon.texts("ofPlace") else ():
            of_places[place, phenomenon.name] = of_places.get((place, phenomenon.name), False) or bool(is_alerted)
    for (place, name), truth in of_places.items():
        implied.report(place, known(name, "ofPlace"), truth)
        implied.report(place, known(name, "whenClear"), not truth)


def detections(records: Records) -> Iterator[Inference]:
    """The detectors in a place are taken together, since it is wet if any of them is."""
    by_place: dict[frozenset[str], dict[str, Entry]] = {}
    for thing, phenomenon in _by_class_or_name(records):
        by_place.setdefault(frozenset(records.holders(thing)), {})[thing] = phenomenon
    yield from (Inference(own, partial(_imply_detections, own)) for own in by_place.values())
    yield Inference(None, _imply_conditions)


def _imply_detections(among: dict[str, Entry], records: Records, implied: Implied) -> None:
    every = list(detectors(records, among.items()))
    _imply_alerts(every, records, implied)
    for thing, phenomenon, is_alerted in every:
        implied.added.add((thing, TYPE, class_of(phenomenon) + "Detector"))
        implied.unnamed.update((thing, key_for(text)) for text in phenomenon.texts("name"))
        if is_alerted is False and records.state_of(thing) in catalogue().implied_by[_power().states[0]]:
            # An air conditioner that is "dry" is on, and this is not.
            for prop, term in records.states(thing):
                implied.hidden.add((thing, prop, term))
                implied.added.add((thing, prop, Literal(known("detection", "whenClear")[0])))
    for kind, phenomenon in {class_of(detector.phenomenon): detector.phenomenon for detector in every}.items():
        implied.declare(kind, phenomenon.texts("name"))
        nouns = [*known("detector", "called"), *phenomenon.texts("detectorCalled")]
        implied.declare(kind + "Detector", [f"{name} {noun}" for name in phenomenon.texts("name") for noun in nouns])


def _imply_conditions(records: Records, implied: Implied) -> None:
    """An alarm whose state is "armed away" is armed."""
    for condition in entries_of("Condition"):
        for states, truth in (("trueFor", True), ("falseFor", False)):
            for thing in records.in_states(condition.texts(states)):
                is_detector = records.devices.is_read_only(thing)
                if not (is_detector or records.value(thing, *condition.texts("name"))):
                    implied.report(thing, condition.texts("name"), truth)
