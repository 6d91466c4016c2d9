"""Which records are of one thing, which are of several, and which only share a name."""

from collections.abc import Collection, Iterator
from functools import partial

from sed.world.devices import GROUP, MEMBER, Attribute, catalogue
from sed.world.household.knowledge import known
from sed.world.household.records import Implied, Inference, Records
from sed.world.names import key_for, labels_of, words_of
from sed.world.terms import LABEL, SKOS, TYPE, Literal, Things

_SYNONYM = SKOS + "altLabel"


def groups(records: Records) -> Iterator[Inference]:
    for group in records.facts.table(MEMBER):
        if (members := records.devices.members_of(group)) != {group}:
            yield Inference({group, *members}, partial(_imply_group, group, members))


def _imply_group(group: str, members: Things, records: Records, implied: Implied) -> None:
    """A group loses its kind and its place, so that only its name finds it, and never beside its members.

    A member that has no room of its own is in the group's. The group's state is worked out from theirs.
    """
    lost = {TYPE, *records.world.relations.placing}
    for pair in (each for each in catalogue().attributes.values() if each.states):
        readings = (records.devices.reading(each, pair) for each in members)
        if states := {each.value for each in readings if each and each.value}:
            lost.update(prop for prop, _ in records.devices.properties(pair))
            implied.report(group, pair.states[:1], _is_in_first_state(pair, states))
    implied.hidden.update(fact for fact in records.facts_about(group) if fact[1] in lost)
    implied.added.add((group, TYPE, GROUP))
    implied.unnamed.add((group, ""))
    for place in records.holders(group):
        wider = records.surroundings(place)
        implied.added.update(records.placed(each, place) for each in members if records.holders(each) <= wider)


def _is_in_first_state(pair: Attribute, states: Collection[object]) -> bool:
    """A group is on if any of its members is, but locked only if all are."""
    first, second = pair.states
    return second not in states if first in known("group", "ofAll") else first in states


def doors(records: Records) -> Iterator[Inference]:
    """Each lock with its contact. Two that are in different rooms are not one, and nor is either of several."""
    for lock, contact in _namesakes(records):
        near, far = sorted(map(records.surroundings, (lock, contact)), key=len)
        if near <= far:
            yield Inference((lock, contact), partial(_imply_door, lock, contact))


def _namesakes(records: Records) -> Iterator[tuple[str, str]]:
    if not (locks := [each for each in records.of_kind("Lock") if records.devices.members_of(each) == {each}]):
        return
    padding, nouns = known("doorway", "padding"), known("doorway", "contact")

    def bare_name(thing: str) -> tuple[str, ...]:
        return tuple(word for name in records.names(thing)[:1] for word in name if word not in padding)

    contacts = list(filter(records.devices.is_read_only, records.instances(lambda name: name[0] in nouns)))
    for name in {bare_name(each) for each in locks}:
        own, theirs = ([each for each in things if bare_name(each) == name] for things in (locks, contacts))
        if len(own) == len(theirs) == 1:
            yield own[0], theirs[0]


def _imply_door(lock: str, contact: str, records: Records, implied: Implied) -> None:
    """The lock stands for the door. It takes the contact's names and room, and is open if the contact says so."""
    implied.hidden.update(records.facts_about(contact))
    names = [label for _, _, label in records.labellings(contact) if (lock, LABEL, label) not in records.facts]
    implied.added.update((lock, _SYNONYM, each) for each in names)
    for kind in records.world.schema.types(contact):
        if not any(each.read_only for each in records.devices.kinds_of_class(kind)):
            implied.added.add((lock, TYPE, kind))
    if len(records.surroundings(contact)) > len(records.surroundings(lock)):
        implied.added.update(records.placed(lock, place) for place in records.holders(contact))
    if (is_open := _is_open(contact, records)) is not None:
        implied.report(lock, catalogue().attributes["openness"].states[:1], is_open)


def _is_open(contact: str, records: Records) -> bool | None:
    """A contact that is recorded as a switch is open when it is on."""
    for name in ("openness", "power"):
        pair = catalogue().attributes[name]
        if (reading := records.devices.reading(contact, pair)) and reading.value:
            return reading.value == pair.states[0]
    return None


def imply_longer_names(records: Records, implied: Implied) -> None:
    """A room outranks a device that bears its name, so a speaker called "Kitchen" becomes the "Kitchen Speaker"."""
    world = records.world
    # Nor is a scene called "Story Time" a time.
    routines = (each for kind in catalogue().kinds if kind.only_by_name for each in records.devices.of_kind(kind))
    implied.unnamed.update((each, "") for each in routines)
    for key in _names_of_places(records):
        for device in filter(world.is_individual, world.names.listed("key", key)):
            is_group = records.devices.members_of(device) != {device}
            kinds = [GROUP] if is_group else world.schema.types(device) if records.devices.kinds_of(device) else []
            nouns = sorted((_title(world.label(kind)) for kind in kinds), key=lambda noun: (len(noun), noun))
            implied.unnamed.update([(device, key)] if nouns and records.labellings(device) else ())
            for _, prop, label in records.labellings(device) if nouns else ():
                if isinstance(label, Literal) and key_for(label.text) == key:
                    implied.hidden.add((device, prop, label))
                    first, *others = (Literal(f"{label.text} {noun}") for noun in nouns)
                    implied.added.update([(device, prop, first), *((device, _SYNONYM, each) for each in others)])


def _names_of_places(records: Records) -> set[str]:
    """The keys of the names of whatever has things in it and is no device."""
    facts, world = records.facts, records.world
    holders = (each for prop in world.relations.placing for each in facts.table(prop, backwards=True))
    places = (each for each in holders if isinstance(each, str) and not records.devices.kinds_of(each))
    return {key_for(name) for each in places for name in labels_of(facts, each) or [world.label(each)]}


def _title(name: str) -> str:
    return " ".join(map(str.capitalize, words_of(name)))
