"""What an act comes to: one change for each attribute of each thing, and the facts that those changes alter."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sed.logic import forms
from sed.logic.forms import Timing
from sed.logic.stores import evaluator_for
from sed.logic.units import converted
from sed.words.lexicon import Lexicon
from sed.world.devices import REPORTED, Attribute, Control, Devices, Scalar, catalogue
from sed.world.names import words_of
from sed.world.paths import predicates_in
from sed.world.terms import SED, XSD, Literal, Term, Triple
from sed.world.world import World

LOCATION = Attribute("location", "thing")


class UnknownValue(Exception):
    """An effect depends on a present value that the world does not have."""

    def __init__(self, thing: str) -> None:
        super().__init__(thing)
        self.thing = thing


class Change(NamedTuple):
    thing: str
    attribute: Attribute
    value: Scalar | None
    by: float | None = None
    unit: str | None = None
    property: str | None = None
    when: Timing | None = None
    place: str | None = None
    # For a location, "in" or "on".
    relation: str = ""


def changes_of(act: forms.Act, world: World, lexicon: Lexicon, earlier: Sequence[Change] = ()) -> list[Change]:
    """`earlier` are those of the same utterance, which the world does not show yet."""
    match act:
        case forms.InOrder(acts):
            return [change for other in acts for change in changes_of(other, world, lexicon, earlier)]
        case forms.Timed(inner, start, end):
            changes = changes_of(inner, world, lexicon, earlier)
            ending = end and start and end.after is not None
            end = (
                start._replace(text=f"{start.text} {end.text}", lasting=end.after) if ending and start and end else end
            )
            undone = [_undoing(change, world)._replace(when=end) for change in changes] if end else []
            # By the time that it is made, a relative change may start from another value.
            begun = [
                change._replace(when=start, value=None if start and change.by else change.value) for change in changes
            ]
            return begun + undone
        case forms.Relocation(_, relation, goal):
            prop = placing_property(world, relation, goal)
            return [
                Change(str(thing), LOCATION, goal, property=prop, relation=relation)
                for thing in things_acted_on(act, world)
            ]
        case forms.Assignment():
            return [_assigned(thing, act, world, lexicon, earlier) for thing in things_acted_on(act, world)]
    return []


def things_acted_on(act: forms.Form | None, world: World) -> list[str]:
    """Those of an act, or of each of several in order."""
    if isinstance(act, forms.InOrder):
        return sorted({thing for inner in act.acts for thing in things_acted_on(inner, world)})
    if not isinstance(act, forms.Assignment | forms.Relocation | forms.Deed):
        return []
    things = act.things.terms if isinstance(act.things, forms.Named) else evaluator_for(world, None).things(act.things)
    named = [thing for thing in things if isinstance(thing, str)]
    if not isinstance(act, forms.Assignment):
        return sorted(named)
    # A group is never set itself. Those of its members are that have the attribute, each from its own value.
    devices = Devices(world)
    members = ((thing, member) for thing in named for member in devices.members_of(thing))
    return sorted({member for thing, member in members if member == thing or devices.control(member, act.attribute)})


def _control(thing: str, attribute: Attribute, world: World) -> Control:
    return Devices(world).control(thing, attribute) or Control(attribute)


def _assigned(thing: str, act: forms.Assignment, world: World, lexicon: Lexicon, earlier: Sequence[Change]) -> Change:
    attribute, value = act.attribute, act.value
    control = _control(thing, attribute, world)
    made = (
        change.value
        for change in reversed(earlier)
        if (change.thing, change.attribute, change.when) == (thing, attribute, None)
    )
    old = next(made, control.value)
    if act.by is not None and isinstance(old, int | float):
        own = Devices(world).unit_of(thing, control.property)
        start = converted(old, own, act.unit, lexicon) if own and act.unit and act.unit != "°" else old
        value = round((old if start is None else start) + act.by, 9)
        if attribute.least is not None and attribute.most is not None:
            value = min(max(value, attribute.least), attribute.most)
    elif act.by is None and value is None:
        if not isinstance(old, str):
            raise UnknownValue(thing)
        value = attribute.opposite(old)
    return Change(thing, attribute, value, act.by, act.unit, control.property, None, act.place)


def _undoing(change: Change, world: World) -> Change:
    attribute, value = change.attribute, change.value
    if attribute.is_momentary and change.by is None:
        raise UnknownValue(change.thing)
    if attribute.states and isinstance(value, str):
        return change._replace(value=attribute.opposite(value))
    if isinstance(value, bool):
        return change._replace(value=not value)
    if change.by is not None:
        return change._replace(value=None, by=-change.by)
    if attribute is LOCATION or (old := _control(change.thing, attribute, world).value) is None:
        raise UnknownValue(change.thing)
    return change._replace(value=old, unit=None)


def restoring(changes: Sequence[Change], before: World) -> list[Change]:
    """The changes that put things as they were in the world `before` these."""
    first = {(change.thing, change.attribute.name): change for change in reversed(changes) if change.when is None}
    restored = []
    for change in reversed(first.values()):
        if change.attribute is LOCATION:
            fact = next((triple for triple in _whereabouts(change.thing, before) if triple[0] == change.thing), None)
            if fact is None:
                raise UnknownValue(change.thing)
            relation = "on" if fact[1] in before.relations.properties("on") else "in"
            restored.append(change._replace(value=str(fact[2]), property=fact[1], relation=relation))
        elif (old := _control(change.thing, change.attribute, before).value) is not None:
            restored.append(change._replace(value=old, by=None, unit=None, place=None))
        else:
            restored.append(_undoing(change, before))
    return restored


def placing_property(world: World, relation: str, goal: str) -> str | None:
    """The world's own predicate for being in or on the goal."""
    named = [
        prop
        for each in ([relation] if relation in ("in", "on") else ["in", "on"])
        for prop in world.relations.properties(each)
    ]
    parts = set(world.relations.properties("part_of"))
    stated = [prop for prop in named if world.facts.table(prop) and prop not in parts]
    holding = [prop for prop in stated if world.facts.subjects(prop, goal)]
    return next(iter(holding if relation not in ("in", "on") and holding else stated), None)


def applied(changes: Sequence[Change], world: World, lexicon: Lexicon) -> World:
    """The world after the changes that are for now."""
    added: dict[tuple[str, str], Triple] = {}
    removed: list[Triple] = []
    for change in changes:
        if change.when is None and change.value is not None and not change.attribute.is_momentary:
            for fact in facts_of(change, world, lexicon):
                added[fact[0], change.attribute.name if change.attribute is LOCATION else fact[1]] = fact
                removed += ((fact[0], fact[1], value) for value in world.facts.objects(fact[0], fact[1]))
            removed += _whereabouts(change.thing, world) if change.attribute is LOCATION else ()
    return world.changed(list(added.values()), removed) if added else world


def _whereabouts(thing: str, world: World) -> Iterator[Triple]:
    links = {
        link
        for each in ("in", "on", "under", "near", "held_by")
        for link in predicates_in(world.relations.direct(each))
    }
    parts = set(world.relations.properties("part_of"))
    for link in sorted(path for path in links if path.predicate not in parts):
        for other in world.facts.table(link.predicate, backwards=link.backwards).get(thing, ()):
            if isinstance(other, str):
                yield (other, link.predicate, thing) if link.backwards else (thing, link.predicate, other)


def facts_of(change: Change, world: World, lexicon: Lexicon) -> Iterator[Triple]:
    thing, attribute, value = change.thing, change.attribute, change.value
    if attribute is LOCATION:
        yield thing, change.property or SED + ("on" if change.relation == "on" else "in"), str(value)
        return
    devices, control = Devices(world), _control(thing, attribute, world)
    # A thing with no such fact yet gets the property that others use, unless that holds another of its states.
    free = (pair for pair in devices.properties(attribute) if not world.facts.objects(thing, pair[0]))
    usual = next((pair for pair in free if not pair[0].startswith(REPORTED)), None)
    prop, true_for = (
        (control.property, control.true_for)
        if control.property
        else usual or (SED + attribute.names[0].replace(" ", "_") if attribute.names else SED + "state", "")
    )
    if true_for:
        value = value == true_for
    elif (
        isinstance(value, float | int)
        and not isinstance(value, bool)
        and change.unit
        and (own := devices.unit_of(thing, prop))
    ):
        value = value if (same := converted(value, change.unit, own, lexicon)) is None else same
    yield thing, prop, _term(value, prop, world)
    # A blind that is told to open is no longer at 0, and one that is set to 50 is no longer closed.
    for other in (
        other for other in catalogue().attributes.values() if attribute.name in other.goes_with and other.most
    ):
        if (level := devices.control(thing, other)) and level.property:
            yield (
                thing,
                level.property,
                _term(other.most if change.value == attribute.states[0] else other.least, level.property, world),
            )
    for pair in (catalogue().attributes[name] for name in attribute.goes_with):
        if pair.states and (state := devices.control(thing, pair)) and state.property:
            now = pair.states[not change.value]
            yield thing, state.property, _term(now == state.true_for if state.true_for else now, state.property, world)


def _term(value: Scalar | None, prop: str, world: World) -> Term:
    """A value as the world writes such values: a word may be a literal or an IRI."""
    if isinstance(value, bool):
        return Literal(str(value).lower(), XSD + "boolean")
    if isinstance(value, int | float):
        return (
            Literal(str(int(value)), XSD + "integer") if value == int(value) else Literal(repr(value), XSD + "decimal")
        )
    names = catalogue().state_names.get(str(value), (str(value),))
    written = (
        each for each in world.facts.table(prop, backwards=True) if " ".join(words_of(world.label(each))) in names
    )
    return min(written, key=str, default=Literal(str(value)))
