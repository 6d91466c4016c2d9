"""What a thing can be set to: by the properties that it has, and then by its kind (knowledge_base/devices.ttl)."""

from collections.abc import Iterator
from functools import cache, lru_cache
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from sed.base.cache import cached
from sed.base.files import DATA, read_bytes
from sed.world.names import names_of, without_number, words_of
from sed.world.paths import after_any, follow, step
from sed.world.store import Store
from sed.world.terms import (
    HEARER,
    LABELS,
    NOTHING,
    RDFS,
    SED,
    SPEAKER,
    TYPE,
    XSD,
    Literal,
    Term,
    Things,
    is_builtin,
    local_name,
)
from sed.world.world import World

SOURCE = DATA / "knowledge_base" / "devices.ttl"
# What an attribute's values are.
STATE, NUMBER, COLOUR, TRUTH, WORD = "state", "number", "colour", "truth", "word"
# A property under this prefix was worked out from others. It can be asked about, and never set.
REPORTED = SED + "reported:"
MEMBER, GROUP = RDFS + "member", SED + "Group"
# The key under which a world remembers the kinds of its devices.
KINDS = "kinds of devices"

Scalar = str | float | bool


class Attribute(NamedTuple):
    name: str
    takes: str
    names: tuple[str, ...] = ()
    # Nouns that mean it only where the value shows that they do: "a temperature of 2700 K".
    also_called: tuple[str, ...] = ()
    # For a pair of states, the two.
    states: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    least: float | None = None
    lowest: float | None = None
    most: float | None = None
    step: float = 1
    readings: tuple[str, ...] = ()
    # The attributes that it is another side of, as a position is of being open.
    goes_with: tuple[str, ...] = ()
    # It is done rather than set, as skipping a track is, and so leaves no fact and is never the one that "up" means.
    is_momentary: bool = False
    # For a pair of states, that people rely on knowing it, as they do with a door.
    guards: bool = False

    @property
    def reported(self) -> str:
        return STATE if self.states else self.name

    def opposite(self, state: str) -> str:
        return self.states[state == self.states[0]]


class DeviceKind(NamedTuple):
    name: str
    names: tuple[str, ...]
    attributes: tuple[str, ...]
    called: tuple[str, ...]
    mass: tuple[str, ...]
    not_called: tuple[str, ...]
    treats: dict[str, str]
    serves_place: bool
    read_only: bool
    # A thing is of this kind if its own name has one of the words, whatever its class.
    in_name: bool
    # With none named, a command goes to all of this kind in the place, as it does to lights.
    spreads: bool
    # "Switch on everything" does not run every scene.
    only_by_name: bool
    # To say its name is to ask for it.
    runs_when_said: bool
    # It holds things that no world lists, as a shopping list does.
    is_opaque: bool


_IS_READ_ONLY = attrgetter("read_only")
_WITHIN = after_any(step(MEMBER), step(MEMBER))


class Catalogue(NamedTuple):
    attributes: dict[str, Attribute]
    kinds: tuple[DeviceKind, ...]
    # The names of a property that holds any state; each state's names; and the values that imply each.
    state_properties: tuple[str, ...]
    state_names: dict[str, tuple[str, ...]]
    implied_by: dict[str, tuple[str, ...]]
    # The pair that each state is of, and the state that each name is for.
    pairs: dict[str, Attribute]
    states_by_name: dict[str, str]
    # For a state or an attribute, the state that a thing is in before there is any point in setting that.
    presupposed: dict[str, str]

    def pair_of(self, state: str) -> Attribute | None:
        return self.pairs.get(state)

    def state_called(self, words: str) -> str:
        return self.states_by_name.get(words, "")


class Control(NamedTuple):
    """One attribute of one thing: the property that records it, if any, and its present value, if that is known."""

    attribute: Attribute
    property: str | None = None
    value: Scalar | None = None
    # For a property that is true or false, the state that "true" stands for.
    true_for: str = ""


def described_in(source: Path) -> dict[str, dict[str, list[str]]]:
    """A file of the knowledge base as plain data: for each subject and predicate, the texts or local names."""
    described: dict[str, Any] = cached(source.stem, [Path(__file__), source], lambda: _compile(source))
    return described


def _compile(source: Path) -> dict[str, Any]:
    from sed.world.sources.rdf import read_text

    store = Store().changed(read_text(read_bytes(source), str(source)))
    described: dict[str, dict[str, list[str]]] = {}
    for subject, predicate, value in store:
        text = value.text if isinstance(value, Literal) else local_name(value)
        described.setdefault(local_name(subject), {}).setdefault(local_name(predicate), []).append(text)
    return described


@cache
def catalogue() -> Catalogue:
    described = described_in(SOURCE)
    attributes: dict[str, Attribute] = {}
    kinds: list[DeviceKind] = []
    states: dict[str, dict[str, list[str]]] = {}
    for name, said in described.items():
        listed: Any = {
            key: tuple(said.get(key, ()))
            for key in ("name", "alsoCalled", "unit", "reading", "goesWith", "has", "called", "mass", "notCalled")
        }
        if said.get("type") == ["StatePair"]:
            pair = [described[said[end][0]] for end in ("first", "second")]
            states |= {each["name"][0]: each for each in pair}
            own = tuple(each["name"][0] for each in pair)
            attributes[name] = Attribute(name, STATE, listed["name"], states=own, guards="guards" in said)
        elif said.get("type") == ["Attribute"]:
            least, lowest, most, step = (
                float(said[key][0]) if key in said else None for key in ("least", "lowest", "most", "step")
            )
            takes = said.get("takes", [NUMBER])[0]
            attributes[name] = Attribute(
                name,
                takes,
                listed["name"],
                listed["alsoCalled"],
                (),
                listed["unit"],
                least,
                lowest,
                most,
                step or 1,
                listed["reading"],
                listed["goesWith"],
                "momentary" in said,
            )
        elif said.get("type") == ["DeviceKind"]:
            treats = dict(each.split("=") for each in said.get("treats", ()))
            flags = [
                key in said
                for key in ("servesPlace", "readOnly", "inName", "spreads", "onlyByName", "runsWhenSaid", "opaque")
            ]
            kinds.append(
                DeviceKind(
                    name,
                    listed["name"],
                    listed["has"],
                    listed["called"],
                    listed["mass"],
                    listed["notCalled"],
                    treats,
                    *flags,
                )
            )
    return Catalogue(
        attributes,
        tuple(kinds),
        tuple(described["state"]["name"]),
        {state: tuple(said["name"]) for state, said in states.items()},
        {state: tuple(said.get("impliedBy", ())) for state, said in states.items()},
        {state: pair for pair in reversed(attributes.values()) for state in pair.states},
        {name: state for state, said in reversed(states.items()) for name in said["name"]},
        {name: said["presupposes"][0] for name, said in (described | states).items() if "presupposes" in said},
    )


@lru_cache(10_000)
def _kinds_called(noun: str) -> list[DeviceKind]:
    return [kind for kind in catalogue().kinds if noun in kind.names]


@cache
def _attributes_by_name() -> dict[str, list[Attribute]]:
    """Under each noun, the likeliest first."""
    known, found = catalogue(), dict[str, list[Attribute]]()
    every = known.attributes.values()
    named = [(name, other) for other in every for name in other.names]
    named += [(name, other) for other in every for name in other.also_called]
    for name, attribute in (
        *named,
        *((name, other) for other in every if other.states for name in known.state_properties),
    ):
        found.setdefault(name, []).append(attribute)
    return found


@lru_cache(10_000)
def _recorded_by(attribute: Attribute) -> list[tuple[str, str]]:
    """The names of the properties that may record it, each with the state that it is named for, if it is."""
    known = catalogue()
    states = [(name, state) for state in attribute.states for name in known.state_names[state]]
    return states + [(name, "") for name in (*attribute.names, *(known.state_properties if states else ()))]


@lru_cache(100)
def _attributes_recorded(names: frozenset[str]) -> list[str]:
    """Those that properties with these names may record."""
    every = catalogue().attributes.items()
    return [name for name, attribute in every if any(own in names for own, _ in _recorded_by(attribute))]


@cache
def _kinds_told_by_name() -> list[DeviceKind]:
    return [kind for kind in catalogue().kinds if kind.in_name]


def _kinds_named(words: list[str]) -> list[DeviceKind]:
    """Those with the whole name, or failing that with its longest ending."""
    noun = list(without_number(words))
    for start in range(len(noun)):
        if kinds := _kinds_called(" ".join(noun[start:])):
            return list(kinds)
    return []


class Devices:
    def __init__(self, world: World) -> None:
        self.world = world
        self._facts = world.facts
        self.findings = world.findings
        self._kinds: dict[Any, Any] = world.memory.get(KINDS) or world.memory.setdefault(KINDS, {})

    def kinds_of(self, thing: str) -> tuple[DeviceKind, ...]:
        key = ("device kinds", thing)
        if (found := self._kinds.get(key)) is None:
            types = self.world.schema.types(thing)
            kinds = [kind for other in types for kind in self.kinds_of_class(other)]
            names = names_of(self._facts, thing)
            if not types and thing not in (SPEAKER, HEARER):
                kinds = [kind for words in names[:1] for kind in _kinds_named(words)]
            if kinds:
                said = set().union(*names)
                kinds += [kind for kind in _kinds_told_by_name() if not said.isdisjoint(kind.names)]
            found = self._kinds[key] = tuple({kind.name: kind for kind in kinds}.values())
        return found

    def kinds_of_class(self, kind: str) -> list[DeviceKind]:
        key = ("device class", kind)
        if (found := self._kinds.get(key)) is None:
            above = [kind, *sorted(self.world.schema.above([kind]) - {kind})]
            found = [other for term in above for words in names_of(self._facts, term) for other in _kinds_named(words)]
            self._kinds[key] = found
        return found

    def of_kind(self, kind: DeviceKind) -> Things:
        key = ("devices", kind.name)
        if (found := self._kinds.get(key)) is None:
            schema, names = self.world.schema, self.world.names
            things = {
                instance for c in schema.classes if kind in self.kinds_of_class(c) for instance in schema.instances(c)
            }
            # An endpoint is not searched for each of the names.
            for name in kind.names if self.world.is_local or kind.in_name else ():
                named = names.mentioning(name) if kind.in_name else names.headed(name, by_label=False)
                things.update(each for each in named if self.world.is_individual(each) and kind in self.kinds_of(each))
            found = frozenset(thing for thing in things if kind.read_only or not self.is_read_only(thing))
            self._kinds[key] = found
        return found

    def called(self, noun: str) -> Things:
        """What a noun covers in any world. Beside a thermostat, an air conditioner is not "the heating"."""
        if not (kinds := [kind for kind in catalogue().kinds if noun in kind.called]):
            return NOTHING
        things = NOTHING.union(*map(self.of_kind, kinds))
        named = NOTHING.union(*(self.of_kind(kind) for kind in kinds if kind.in_name))
        return (
            named
            or things.difference(*(self.of_kind(kind) for kind in catalogue().kinds if noun in kind.not_called))
            or things
        )

    def members_of(self, thing: str) -> Things:
        """The devices that a group stands for, through any groups inside it. Any other thing stands for itself."""
        if not (table := self._facts.table(MEMBER)).get(thing):
            return frozenset([thing])
        within = [end for end in follow(self._facts, _WITHIN, [thing]) if isinstance(end, str)]
        members = frozenset(each for each in within if not table.get(each))
        is_group = (thing, TYPE, GROUP) in self._facts or self.kinds_of(thing) or all(map(self.kinds_of, members))
        return members if members and is_group else frozenset([thing])

    def is_opaque(self, thing: str) -> bool:
        return any(kind.is_opaque for kind in self.kinds_of(thing))

    def runs_when_said(self, thing: Term) -> bool:
        is_thing = isinstance(thing, str) and self.world.is_individual(thing)
        return is_thing and any(kind.runs_when_said for kind in self.kinds_of(str(thing)))

    @property
    def has_routines(self) -> bool:
        return self.exist and any(self.of_kind(kind) for kind in catalogue().kinds if kind.runs_when_said)

    def is_in_state(self, thing: str, state: str) -> bool:
        reading = self.reading(thing, catalogue().pairs[state])
        return reading is not None and reading.value == state

    def is_read_only(self, thing: str) -> bool:
        return any(map(_IS_READ_ONLY, self.kinds_of(thing)))

    @property
    def exist(self) -> bool:
        """Whether there is any sign that this world has things to set."""
        if (found := self.world.memory.get("has devices")) is None:
            known, names = catalogue(), self.world.relations.names
            found = not names.isdisjoint([*known.state_properties, *known.states_by_name])
            found = found or any(map(self.kinds_of_class, self.world.schema.classes))
            self.world.memory["has devices"] = found
        return bool(found)

    def may_have(self, attribute: Attribute) -> Things:
        """Every thing that has an attribute, and some that only have a property for it."""
        kinds = (kind for kind in catalogue().kinds if attribute.name in kind.attributes)
        things = {thing for kind in kinds for thing in self.of_kind(kind)}
        return frozenset(things.union(*(self._facts.table(prop) for prop, _ in self.properties(attribute))))

    def properties(self, attribute: Attribute) -> list[tuple[str, str]]:
        """The properties that may record an attribute, each with the state that it is named for, if it is."""
        key = ("recording", attribute)
        if (found := self.world.memory.get(key)) is None:
            named, names = self.world.relations.named, self.world.relations.names
            found = [(prop, state) for name, state in _recorded_by(attribute) if name in names for prop in named(name)]
            self.world.memory[key] = found
        return found

    def control(self, thing: str, attribute: Attribute) -> Control | None:
        """None if the thing has no such attribute, or only reports it."""
        key = ("control", thing, attribute)
        if key not in self.findings:
            own = None if self.is_read_only(thing) else self.reading(thing, attribute)
            self.findings[key] = None if own and (own.property or "").startswith(REPORTED) else own
        found: Control | None = self.findings[key]
        return found

    def reading(self, thing: str, attribute: Attribute) -> Control | None:
        by_kind = any(attribute.name in kind.attributes for kind in self.kinds_of(thing))
        blank = Control(attribute) if by_kind else None
        for prop, state in self.properties(attribute):
            terms = self._facts.objects(thing, prop)
            for term in sorted(terms, key=str) if len(terms) > 1 else terms:
                if (value := self._value(attribute, term, state, by_kind)) is not None:
                    return Control(attribute, prop, value, state)
                if by_kind and attribute.states and not state:
                    # A vacuum that is "idle" is in neither state, but that is where its state is kept.
                    blank = Control(attribute, prop)
        return blank

    def _value(self, attribute: Attribute, term: Term, true_for: str, by_kind: bool) -> Scalar | None:
        if true_for or attribute.takes in (NUMBER, TRUTH):
            if not isinstance(term, Literal):
                return None
            if not true_for:
                return term.number if attribute.takes == NUMBER else term.truth
            return None if term.truth is None else true_for if term.truth else attribute.opposite(true_for)
        words, known = " ".join(words_of(self.world.label(term))), catalogue()
        for state in attribute.states:
            if words in known.state_names[state] or (by_kind and words in known.implied_by[state]):
                return state
        return None if attribute.states else words

    def recorded_as(self, state: str) -> Iterator[tuple[str, frozenset[Term]]]:
        """Each property that records a state, with those of its values that mean it."""
        pair = catalogue().pair_of(state)
        for prop, true_for in self.properties(pair) if pair else ():
            assert pair
            values = {
                term: self._value(pair, term, true_for, by_kind=True)
                for term in self._facts.table(prop, backwards=True)
            }
            if any(each is not None for each in values.values()):
                # With nothing in that state, the value is the one that would say so.
                usual = Literal(str(state == true_for).lower(), XSD + "boolean") if true_for else Literal(state)
                yield prop, frozenset(term for term, own in values.items() if own == state) or frozenset([usual])

    def controls(self, thing: str) -> Iterator[Control]:
        """All that can be set of a thing: what its kind has, then what its other properties bring."""
        known, recorded = catalogue().attributes, _attributes_recorded(self.world.relations.names)
        names = dict.fromkeys([*(name for kind in self.kinds_of(thing) for name in kind.attributes), *recorded])
        return filter(None, (self.control(thing, known[name]) for name in names if not known[name].is_momentary))

    def attributes_called(self, words: str) -> tuple[Attribute, ...]:
        """The attributes that a noun may mean, the likeliest first."""
        key = ("attributes", words)
        if (found := self.world.memory.get(key)) is None:
            known, found = catalogue(), _attributes_by_name().get(words, [])
            if not found and words and not known.state_called(words) and (brought := self._brought(words)):
                found = [brought]
            found = self.world.memory[key] = tuple(found)
        return found

    def attributes_with(self, word: str) -> list[Attribute]:
        """The world's own attributes that some thing has this word as a value of."""
        values, facts = self.world.names.called(word), self._facts
        if not values:
            return []
        holding = (prop for prop in sorted(facts.predicates) if any(facts.subjects(prop, value) for value in values))
        names = (" ".join(words).removeprefix("has ") for prop in holding for words in names_of(facts, prop)[:1])
        return [attribute for name in names for attribute in self.attributes_called(name) if attribute.takes == WORD]

    def has_value(self, word: str) -> bool:
        return bool(self.attributes_with(word))

    def has_word(self, word: str) -> bool:
        """Whether a word is a value of one of the world's own attributes, or may be in the name of one."""
        key = ("attribute word", word)
        if (found := self.findings.get(key)) is None:
            found = self.findings[key] = word in self.world.relations.words or self.has_value(word)
        return bool(found)

    def _brought(self, name: str) -> Attribute | None:
        """An attribute that only the world has: one of its properties, with values that are literals or words."""
        for prop in self.world.relations.named(name):
            values = list(self.world.some_values(prop))
            if prop in self.world.relations.placing:
                continue
            if not values or is_builtin(prop) or prop in LABELS or self._links_things(values):
                continue
            literals = [literal for literal in values if isinstance(literal, Literal)]
            takes = WORD
            if literals and all(literal.truth is not None for literal in literals):
                takes = TRUTH
            elif literals and all(literal.number is not None for literal in literals):
                takes = NUMBER
            return Attribute(local_name(prop), takes, (name,))
        return None

    def _links_things(self, values: list[Term]) -> bool:
        facts = self._facts
        things = (value for value in values if isinstance(value, str))
        return any(not is_builtin(prop) for thing in things for prop, _ in facts.about(thing))

    def unit_of(self, thing: str, prop: str | None) -> str:
        """The unit that the world states for a property, or else for the thing."""
        for subject, predicates in ((prop, [SED + "unit"]), (thing, self.world.relations.named("unit"))):
            for value in (value for predicate in predicates for value in self._facts.objects(subject or "", predicate)):
                return self.world.label(value)
        return ""
