"""A person is where their state says: "home", "not home", or the name of a place."""

from collections.abc import Iterable, Iterator
from functools import partial
from urllib.parse import quote

from sed.world.household.knowledge import known
from sed.world.household.records import Implied, Inference, Records
from sed.world.terms import LABEL, SED, TYPE, Literal


def _people(records: Records) -> list[str]:
    return records.instances(lambda name: name[-1] in known("whereabouts", "person"))


def residents(records: Records, people: Iterable[str] | None = None) -> dict[str, str]:
    """Each person with their state. There are none unless this is a home: elsewhere a state may be Ohio."""
    (home,), away = known("whereabouts", "home"), known("whereabouts", "away")
    states = {e: state for e in (_people(records) if people is None else people) if (state := records.state_of(e))}
    is_home = not {home, *away}.isdisjoint(states.values()) or (states and places_called(home, records))
    return states if is_home else {}


def places_called(name: str, records: Records) -> list[str]:
    world = records.world
    named = (term for term in world.names.called(name) if world.is_individual(term) and world.is_thing(term))
    return sorted(each for each in named if not records.devices.kinds_of(each))


def whereabouts(records: Records) -> Iterator[Inference]:
    people = _people(records) if records.state_properties else []
    yield Inference(people, partial(_imply_whereabouts, people))


def _imply_whereabouts(people: list[str], records: Records, implied: Implied) -> None:
    (home,), states = known("whereabouts", "home"), residents(records, people)
    homes = _place(home.capitalize(), records, implied) if states else ""
    for person, state in states.items():
        if state != home:
            # A room that is on record is only where they are when they are in.
            facts = records.facts_about(person)
            implied.hidden.update(
                triple for triple in facts if triple[1] in records.world.relations.placing and triple[0] == person
            )
        if state in known("silence"):
            continue
        implied.report(person, known("whereabouts", "whenAway"), state != home)
        recorded = [(person, *other) for other in records.states(person)]
        if state not in known("whereabouts", "away"):
            place = homes if state == home else _place(records.world.label(recorded[0][2]), records, implied)
            implied.hidden.update(recorded)
            if place not in records.surroundings(person) or state != home:
                implied.added.add(records.placed(person, place))


def _place(name: str, records: Records, implied: Implied) -> str:
    """The world's place of this name, or else a new one."""
    if own := places_called(name, records):
        return own[0]
    place = f"{SED}place:{quote(name, errors='replace')}"
    implied.added.update([(place, TYPE, SED + "Place"), (place, LABEL, Literal(name))])
    return place
