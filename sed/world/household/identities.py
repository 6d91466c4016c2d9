"""Which records are of one thing, which are of several, and which only share a name."""

from collections.abc import Collection, Iterable, Iterator
from functools import partial

from sed.world.devices import GROUP, MEMBER, Attribute, catalogue
from sed.world.household.knowledge import known
from sed.world.household.records import Implied, Inference, Records
from sed.world.names import key_for, labels_of, names_of, words_of
from sed.world.terms import LABEL, SED, SKOS, TYPE, Literal, Things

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
    for pair in (attribute for attribute in catalogue().attributes.values() if attribute.states):
        readings = (records.devices.reading(member, pair) for member in members)
        if states := {control.value for control in readings if control and control.value}:
            lost.update(prop for prop, _ in records.devices.properties(pair))
            implied.report(group, pair.states[:1], _is_in_first_state(pair, states))
    implied.hidden.update(fact for fact in records.facts_about(group) if fact[1] in lost)
    implied.added.add((group, TYPE, GROUP))
    implied.unnamed.add((group, ""))
    for place in records.holders(group):
        wider = records.surroundings(place)
        implied.added.update(records.placed(member, place) for member in members if records.holders(member) <= wider)


def _is_in_first_state(pair: Attribute, states: Collection[object]) -> bool:
    """A group is on if any of its members is, but locked only if all are."""
    first, second = pair.states
    return second not in states if first in known("group", "ofAll") else first in states


def doors(records: Records) -> Iterator[Inference]:
    """Each contact, with the lock or the cover that is the same door, if there is one."""
    nouns = known("doorway", "contact")
    contacts = list(
        filter(records.devices.is_read_only, records.instances(lambda name: len(name) > 1 and name[-2] in nouns))
    )
    hosts = dict(_hosts(contacts, records))
    for contact in contacts:
        host = hosts.get(contact)
        yield Inference((contact, host or contact), partial(_imply_door, contact, host))


def _hosts(contacts: list[str], records: Records) -> Iterator[tuple[str, str]]:
    """Two that are in different rooms are not one, and nor is either of several with one name."""
    padding = known("doorway", "padding")

    def by_name(things: Iterable[str]) -> dict[tuple[str, ...], list[str]]:
        found: dict[tuple[str, ...], list[str]] = {}
        for thing in things:
            words = (word for name in records.names(thing)[:1] for word in name if word not in padding)
            found.setdefault(tuple(words), []).append(thing)
        return found

    devices = (each for kind in known("doorway", "host") for each in records.of_kind(kind)) if contacts else ()
    hosts = by_name(device for device in devices if records.devices.members_of(device) == {device})
    for name, own in by_name(contacts).items():
        if len(own) == len(hosts.get(name, ())) == 1:
            near, far = sorted(map(records.surroundings, (own[0], hosts[name][0])), key=len)
            yield from [(own[0], hosts[name][0])] * (near <= far)


def _imply_door(contact: str, host: str | None, records: Records, implied: Implied) -> None:
    """A lock stands for the door. It takes its contact's names and room, and is open if the contact says so."""
    openness, is_open = catalogue().attributes["openness"], _is_open(contact, records)
    own = records.devices.reading(host, openness) if host else None
    if own and own.value and is_open is not None and is_open != (own.value == openness.states[0]):
        # A cover and its contact that disagree are both to be heard.
        host = None
    door = host or contact
    if not (host and own):
        implied.added.update((door, TYPE, kind) for kind in _classes_of_opening(contact, records))
    stated = records.devices.reading(door, openness)
    if is_open is not None and not (stated and stated.value):
        implied.report(door, openness.states[:1], is_open)
    if host:
        implied.hidden.update(records.facts_about(contact))
        names = [label for _, _, label in records.labellings(contact) if (host, LABEL, label) not in records.facts]
        implied.added.update((host, _SYNONYM, name) for name in names)
        if len(records.surroundings(contact)) > len(records.surroundings(host)):
            implied.added.update(records.placed(host, place) for place in records.holders(contact))


def _classes_of_opening(contact: str, records: Records) -> list[str]:
    """Its classes that are no sensors. With none, a `WindowSensor` is a window."""
    world, kinds = records.world, records.world.schema.types(contact)
    if own := [other for other in kinds if not any(kind.read_only for kind in records.devices.kinds_of_class(other))]:
        return own
    nouns = {name[-2] for kind in kinds for name in names_of(records.facts, kind) if len(name) > 1}
    named = ((noun, world.schema.classes.intersection(world.names.called(noun))) for noun in nouns)
    return [
        min(own, default=SED + "opening:" + noun.capitalize())
        for noun, own in named
        if noun in known("doorway", "noun")
    ]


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
    implied.unnamed.update((routine, "") for routine in routines)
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
                    implied.added.update([(device, prop, first), *((device, _SYNONYM, literal) for literal in others)])


def _names_of_places(records: Records) -> set[str]:
    """The keys of the names of whatever has things in it and is no device."""
    facts, world = records.facts, records.world
    holders = (each for prop in world.relations.placing for each in facts.table(prop, backwards=True))
    places = (holder for holder in holders if isinstance(holder, str) and not records.devices.kinds_of(holder))
    return {key_for(name) for place in places for name in labels_of(facts, place) or [world.label(place)]}


def _title(name: str) -> str:
    return " ".join(map(str.capitalize, words_of(name)))
