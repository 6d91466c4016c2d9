"""Reading a world's own facts in a household's terms, and gathering what is to be added to them or hidden."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from sed.world.devices import REPORTED, Devices, catalogue
from sed.world.household.knowledge import known
from sed.world.names import labels_of, names_of, words_of
from sed.world.paths import follow
from sed.world.terms import LABEL, LABELS, OWL, SED, SKOS, TYPE, XSD, Literal, Term, Triple
from sed.world.world import World

_TRUTHS = {truth: Literal(str(truth).lower(), XSD + "boolean") for truth in (True, False)}
TRUE = _TRUTHS[True]


@dataclass
class Implied:
    added: set[Triple] = field(default_factory=set)
    hidden: set[Triple] = field(default_factory=set)
    # Things that a word is not to find, each with the word's key. With no key, only a whole name finds them.
    unnamed: set[tuple[str, str]] = field(default_factory=set)

    def declare(self, kind: str, names: Sequence[str]) -> None:
        """Add a class, which need have no members."""
        first, *others = map(Literal, names)
        self.added.update([(kind, TYPE, OWL + "Class"), (kind, LABEL, first)])
        self.added.update((kind, SKOS + "altLabel", literal) for literal in others)

    def report(self, thing: str, adjectives: Iterable[str], truth: bool) -> None:
        """Say that some adjectives are true or false of a thing. No command can set them."""
        self.added.update((thing, reported(f"is {adjective}"), _TRUTHS[truth]) for adjective in adjectives)


class Inference(NamedTuple):
    """One step that adds to what is implied. It is taken again when a value of one of its `things` changes.

    With None for those, that is after any change of a value. A change of a class, a name or a place redoes every step.
    """

    things: Collection[str] | None
    imply: Callable[["Records", Implied], None]


def reported(name: str) -> str:
    return REPORTED + name.replace(" ", "_")


class Records:
    def __init__(self, world: World) -> None:
        self.world = world
        self.facts = world.facts
        self.devices = Devices(world)
        self.state_properties = [prop for name in catalogue().state_properties for prop in world.relations.named(name)]

    def states(self, thing: str) -> list[tuple[str, Term]]:
        """Each property that gives its state, with the value."""
        return [(prop, term) for prop in self.state_properties for term in self.facts.objects(thing, prop)]

    def state_of(self, thing: str) -> str:
        """Its state as words. Empty if it has none, or several."""
        states = self.states(thing)
        return self.words(states[0][1]) if len(states) == 1 else ""

    def is_silent(self, thing: str) -> bool:
        return self.state_of(thing) in known("silence")

    def in_states(self, states: Collection[str]) -> Iterator[str]:
        for prop in self.state_properties:
            for term, things in self.facts.table(prop, backwards=True).items():
                yield from things if self.words(term) in states else ()

    def words(self, term: Term) -> str:
        return " ".join(words_of(self.world.label(term)))

    def value(self, thing: str, *names: str) -> Literal | None:
        """Its value for the first property with one of these names."""
        properties = (prop for name in names for prop in self.world.relations.named(name))
        values = (min(terms, key=str) for prop in properties if (terms := self.facts.objects(thing, prop)))
        return next((literal for literal in values if isinstance(literal, Literal)), None)

    def instances(self, fits: Callable[[list[str]], bool]) -> list[str]:
        """The things of every class that has a name that fits."""
        schema = self.world.schema
        classes = (kind for kind in schema.classes if any(map(fits, names_of(self.facts, kind))))
        return sorted({thing for kind in classes for thing in schema.instances(kind)})

    def of_kind(self, name: str) -> list[str]:
        return sorted(self.devices.of_kind(next(kind for kind in catalogue().kinds if kind.name == name)))

    def holders(self, thing: str) -> set[str]:
        """What it is directly in or on."""
        return {end for end in follow(self.facts, self.world.relations.holder, [thing]) if isinstance(end, str)}

    def surroundings(self, thing: str) -> set[str]:
        """All that it is in or on, at any remove."""
        return {end for end in follow(self.facts, self.world.relations.holders, [thing]) if isinstance(end, str)}

    def placed(self, thing: str, place: str) -> Triple:
        return thing, self.placing, place

    @cached_property
    def placing(self) -> str:
        """The world's own predicate for being in a place."""
        relations = self.world.relations
        own = [prop for prop in relations.properties("in") if prop not in relations.properties("part_of")]
        return next((each for each in own if self.facts.table(each)), SED + "in")

    def facts_about(self, thing: str) -> Iterator[Triple]:
        """The facts that have it at either end."""
        yield from ((thing, prop, value) for prop, value in self.facts.about(thing))
        yield from (
            (subject, prop, thing) for prop in self.facts.predicates for subject in self.facts.subjects(prop, thing)
        )

    def labellings(self, thing: str) -> list[Triple]:
        return [(thing, prop, value) for prop in LABELS for value in self.facts.objects(thing, prop)]

    def names(self, thing: str) -> list[list[str]]:
        """The words of its labels, or with none, of its IRI."""
        return [words_of(label) for label in labels_of(self.facts, thing)] or names_of(self.facts, thing)
