"""What an ontology's axioms say of every member of a class, and a world in which the classes are the things.

`Margherita rdfs:subClassOf [ owl:onProperty hasTopping ; owl:someValuesFrom Tomato ]` becomes the fact
`Margherita hasTopping Tomato`, for Margherita and for each class below it. Such a world lets the question compiler be
used unchanged. Nothing here is a complete reasoner: what does not follow by these few rules is not known.
"""

import itertools
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import Any, NamedTuple

from sed.world.names import names_of
from sed.world.paths import Path, follow, step
from sed.world.schema import members_of
from sed.world.signatures import UNTYPED, sort_of
from sed.world.store import Store
from sed.world.terms import (
    LABELS,
    OWL,
    RDFS,
    SED,
    SKOS,
    SUBCLASS,
    SUBPROPERTY,
    TYPE,
    Literal,
    Term,
    Things,
    Triple,
    is_blank,
    is_builtin,
)
from sed.world.world import World

ON_PROPERTY = OWL + "onProperty"
# Class expressions are followed this far into one another.
_MAX_DEPTH = 8
_GLOSSES = (SKOS + "definition", "http://purl.obolibrary.org/obo/IAO_0000115", RDFS + "comment")
_MAX_GLOSS = 300
_LIMITS = [f"{bound}{kind}ardinality" for bound in ("min", "max") for kind in ("C", "QualifiedC")]
_LIMITS += ["cardinality", "qualifiedCardinality"]


class Demand(NamedTuple):
    """A restriction. Its `sort` is "some", "only", "no", "value" or "exactly", and the last has a `number`."""

    prop: str
    sort: str
    # A class expression or a value. Empty for anything at all.
    filler: Term
    number: float | None = None


class Axioms:
    def __init__(self, world: World) -> None:
        self._world = world
        self._facts = world.facts
        self.classes = world.schema.classes
        # The classes that each class has been found to be below, though nobody said so.
        self._fitted: dict[str, set[str]] = defaultdict(set)
        self.above = cache(self._find_above)
        self.demands = cache(self._find_demands)
        self._opposed = cache(self._find_opposed)
        self._definitions = {
            kind: [each for each in self._both_ways(kind, OWL + "equivalentClass") if is_blank(each)]
            for kind in sorted(self.classes)
        }
        self._place_by_name()
        self._classify()

    def _both_ways(self, term: str, predicate: str) -> list[str]:
        return sorted(map(str, {*self._facts.objects(term, predicate), *self._facts.subjects(predicate, term)}))

    def _one(self, term: Term, name: str) -> Term:
        return min(self._facts.objects(term, OWL + name), key=str, default="")

    def _listed(self, term: Term, name: str) -> list[str]:
        return members_of(self._facts, cell) if (cell := self._one(term, name)) else []

    def _find_above(self, kind: str) -> Things:
        """Every class and class expression that all its members belong to."""
        found, frontier = set[str](), {kind}
        while frontier:
            found |= (new := self._world.schema.above(frontier) - found)
            frontier = set().union(*(self._fitted.get(each, ()) for each in new)) - found
        return frozenset(found)

    def _place_by_name(self) -> None:
        """A `SmokeSensor` with no class above it is a `Sensor`, since a noun covers the longer names that it heads."""
        world = self._world
        for kind in (kind for kind in self.classes if not world.schema.parents(kind)):
            heads = (" ".join(words[at:]) for words in names_of(self._facts, kind) for at in range(1, len(words)))
            named = {term for head in heads for term in world.names.called(head)}
            self._fitted[kind] = set(self.classes & named - world.schema.below([kind]))

    def _classify(self) -> None:
        defined = [(kind, each) for kind, own in self._definitions.items() for each in own]
        while fitting := [
            (kind, name)
            for name, definition in defined
            for kind in self.classes
            if name not in self.above(kind) and self.is_within(kind, definition)
        ]:
            for kind, name in fitting:
                self._fitted[kind].add(name)
            for each in (self.above, self.demands, self._opposed):
                each.cache_clear()

    def is_defined(self, kind: str) -> bool:
        """Whether things may belong to it by fitting its definition, without anyone's saying so."""
        return bool(self._definitions.get(kind))

    def _stated_by(self, expression: str) -> Iterator[Demand]:
        if denied := self._one(expression, "complementOf"):
            prop, filler = self._one(denied, "onProperty"), self._one(denied, "someValuesFrom")
            yield from [Demand(str(prop), "no", filler)] * bool(filler)
        prop = self._one(expression, "onProperty")
        if not (isinstance(prop, str) and prop) or is_blank(prop):
            return
        for name, sort in (("someValuesFrom", "some"), ("allValuesFrom", "only"), ("hasValue", "value")):
            if filler := self._one(expression, name):
                yield Demand(prop, sort, filler)
        filler = self._one(expression, "onClass")
        for bound in ("", "min", "max"):
            names = (f"{bound}Cardinality", f"{bound}QualifiedCardinality")
            values = (self._one(expression, name[0].lower() + name[1:]) for name in names)
            for count in (
                literal.number for literal in values if isinstance(literal, Literal) and literal.number is not None
            ):
                yield from [Demand(prop, "exactly", filler, count)] * (not bound)
                yield from [Demand(prop, "some", filler)] * bool(count and bound != "max")
                yield from [Demand(prop, "no", filler)] * (not count and bound != "min")

    def _find_demands(self, kind: str) -> tuple[Demand, ...]:
        demands = [
            demand
            for ancestor in sorted(self.above(kind))
            if is_blank(ancestor)
            for demand in self._stated_by(ancestor)
        ]
        # What has one value at most, and has this one, has no other.
        sole = [
            demand._replace(sort="only")
            for demand in demands
            if demand.sort == "some" and demand.filler and self.is_functional(demand.prop)
        ]
        return tuple(dict.fromkeys([*demands, *sole]))

    def is_functional(self, prop: str) -> bool:
        return (prop, TYPE, OWL + "FunctionalProperty") in self._facts

    def implies(self, prop: str, other: str) -> bool:
        """Whether the first is the second, or a subproperty of it."""
        return other in follow(self._facts, Path("repeated", (step(SUBPROPERTY),)), [prop])

    def options(self, expression: Term, depth: int = 0) -> list[Term]:
        """The members of a union, or the expression itself."""
        members = self._listed(expression, "unionOf") if is_blank(expression) and depth < _MAX_DEPTH else []
        return [option for member in members for option in self.options(member, depth + 1)] or [expression]

    def is_within(self, kind: Term, expression: Term, depth: int = 0) -> bool:
        """Whether every member of a class, or a single thing, is known to fit an expression."""
        if not isinstance(kind, str) or depth > _MAX_DEPTH:
            return False
        if not expression or expression == OWL + "Thing" or expression in self._kinds_of(kind):
            return True
        if len(options := self.options(kind)) > 1:
            return all(self.is_within(option, expression, depth + 1) for option in options)
        if not is_blank(expression):
            return False
        if parts := self._listed(expression, "intersectionOf"):
            return all(self.is_within(kind, part, depth + 1) for part in parts)
        if parts := self._listed(expression, "unionOf"):
            return any(self.is_within(kind, part, depth + 1) for part in parts)
        if stated := list(self._stated_by(str(expression))):
            is_counted = any(self._one(expression, name) for name in _LIMITS) and stated[0].sort != "no"
            return not is_counted and all(self._meets(kind, demand, depth + 1) for demand in stated)
        denied = self._one(expression, "complementOf")
        return bool(denied) and self.are_disjoint(kind, denied)

    def _kinds_of(self, term: str) -> Things:
        if term in self.classes or is_blank(term):
            return self.above(term)
        return frozenset().union(*map(self.above, self._world.schema.types(term)))

    def _meets(self, kind: str, wanted: Demand, depth: int) -> bool:
        if wanted.sort == "no":
            return self.rules_out(kind, wanted.prop, wanted.filler)
        for own in self.demands(kind):
            if wanted.sort == "only":
                fits = own.sort == "only" and self.implies(wanted.prop, own.prop)
            else:
                fits = own.sort in (wanted.sort, "value") and self.implies(own.prop, wanted.prop)
            is_value = wanted.sort == "value"
            if fits and (
                own.filler == wanted.filler or (not is_value and self.is_within(own.filler, wanted.filler, depth))
            ):
                return True
        return False

    @cached_property
    def _disjoint_groups(self) -> dict[str, list[list[str]]]:
        facts, found = self._facts, defaultdict(list)
        groups = [self._listed(subject, "members") for subject in facts.subjects(TYPE, OWL + "AllDisjointClasses")]
        groups += [self._listed(each, "disjointUnionOf") for each in facts.table(OWL + "disjointUnionOf")]
        for predicate in (OWL + "disjointWith", OWL + "complementOf"):
            groups += [[one, other] for one, others in facts.table(predicate).items() for other in others]
        for group in groups:
            for member in group:
                found[member].append(group)
        return dict(found)

    def _find_opposed(self, kind: str) -> Things:
        groups = self._disjoint_groups
        return frozenset(
            other for own in self._kinds_of(kind) for group in groups.get(own, ()) for other in group if other != own
        )

    def are_disjoint(self, one: Term, other: Term) -> bool:
        return all(
            isinstance(a, str) and isinstance(b, str) and not self._opposed(a).isdisjoint(self._kinds_of(b))
            for a, b in itertools.product(self.options(one), self.options(other))
        )

    def allowed(self, kind: str, prop: str) -> list[list[Term]]:
        """For each "only" that bears on a property, the classes that it leaves."""
        own = (demand for demand in self.demands(kind) if demand.sort == "only" and self.implies(prop, demand.prop))
        return [self.options(demand.filler) for demand in own]

    def rules_out(self, kind: str, prop: str, filler: Term) -> bool:
        """Whether no member of a class can have this property with such a value."""
        denials = (demand for demand in self.demands(kind) if demand.sort == "no" and self.implies(prop, demand.prop))
        return any(self.is_within(filler, demand.filler) or not demand.filler for demand in denials) or any(
            all(self.are_disjoint(option, filler) for option in options) for options in self.allowed(kind, prop)
        )

    def clashes(self, one: Term, other: Term) -> bool:
        """Whether two classes are disjoint, or one must have what the other cannot."""
        return self.are_disjoint(one, other) or any(
            demand.sort in ("some", "value")
            and demand.filler
            and self.rules_out(str(second), demand.prop, demand.filler)
            for first, second in ((one, other), (other, one))
            for demand in self.demands(str(first))
        )

    def lowest(self, kinds: Iterable[Term]) -> list[Term]:
        """Without the classes that only repeat, more vaguely, what another says."""
        kinds = set(kinds)
        vaguer = {
            other
            for kind in kinds
            if isinstance(kind, str)
            for other in self._kinds_of(kind)
            if kind not in self.above(other)
        }
        return sorted(kinds - vaguer, key=str)

    def highest(self, kinds: Iterable[str]) -> Things:
        kinds = frozenset(kinds)
        return frozenset(kind for kind in kinds if all(kind in self.above(other) for other in kinds & self.above(kind)))

    def parents(self, kind: str) -> list[Term]:
        return self.lowest(ancestor for ancestor in self.above(kind) & self.classes if kind not in self.above(ancestor))

    def named_in(self, expression: Term) -> list[Term]:
        """The narrowest named classes that take in an expression."""
        if not is_blank(expression):
            return [expression] * bool(expression and not is_builtin(expression))
        return self.lowest(
            self.classes.intersection(*(self._kinds_of(str(option)) for option in self.options(expression)))
        )

    def facts_of(self, kind: str) -> Iterator[Triple]:
        """What every member has, as facts about the class; and what is stated of the class itself."""
        values: dict[str, list[Term]] = defaultdict(list)
        for prop, sort, filler, _ in self.demands(kind):
            if sort in ("some", "value"):
                ranges = () if filler else self._facts.objects(prop, RDFS + "range")
                values[prop] += [term for own in (filler, *ranges) for term in self.named_in(own)]
        yield from ((kind, prop, value) for prop, own in values.items() for value in self.lowest(own))
        for prop, value in self._facts.about(kind):
            is_remark = is_builtin(prop) or prop in LABELS or (prop, TYPE, OWL + "AnnotationProperty") in self._facts
            if not (is_remark or is_blank(value)):
                yield kind, prop, value

    def gloss_of(self, kind: str) -> str:
        """The start of the ontology's own English definition of a class."""
        said = (value for prop in _GLOSSES for value in sorted(self._facts.objects(kind, prop), key=str))
        text = next((literal.text for literal in said if isinstance(literal, Literal) and literal.is_english), "")
        return textwrap.shorten(text, _MAX_GLOSS, placeholder=" ...")


class WorldOfKinds(World):
    """Each class is a thing, and its own only member."""

    def __init__(self, world: World) -> None:
        self.axioms = axioms = Axioms(world)
        said = [fact for kind in axioms.classes for fact in axioms.facts_of(kind)]
        values = {value for _, _, value in said if isinstance(value, str)} - axioms.classes
        used = {prop for _, prop, _ in said}
        kept = (
            (term, prop, value)
            for term in (*axioms.classes, *world.schema.properties, *values)
            for prop, value in world.facts.about(term)
            if (is_builtin(prop) or prop in LABELS or prop.startswith(SED)) and not is_blank(value)
        )
        taxonomy = [(kind, SUBCLASS, parent) for kind in axioms.classes for parent in axioms.parents(kind)]
        members = [(kind, TYPE, kind) for kind in axioms.classes]
        self._signatures = list(_signatures(world, axioms, said))
        # A property that only a domain or an "only" speaks of needs a fact, or it would have no path.
        samples = {("_:one", prop, "_:other") for _, prop, _ in self._signatures if prop not in used}
        super().__init__(Store().changed([*said, *kept, *taxonomy, *members, *samples, *_short_names(world, axioms)]))
        self.closed, self.things = world.closed, axioms.classes | values
        self.says_more_than_taxonomy = bool(said or world.facts.table(ON_PROPERTY))

    def summarised(self) -> tuple[dict[str, set[tuple[Any, Any]]], Store]:
        linked: dict[str, set[tuple[Any, Any]]] = {}
        for start, predicate, end in self._signatures:
            linked.setdefault(predicate, set()).add(((start,), (end,)))
        return (linked, Store()) if linked else super().summarised()


def _signatures(world: World, axioms: Axioms, said: Iterable[Triple]) -> Iterator[Triple]:
    """They are widened, so that whether a pizza has ham is understood of one that does not."""
    sides: dict[str, tuple[set[Term], set[Term]]] = defaultdict(lambda: (set(), set()))
    limits = (
        (kind, demand.prop, option)
        for kind in axioms.classes
        for demand in axioms.demands(kind)
        for option in axioms.options(demand.filler)
    )
    for kind, prop, value in (*said, *limits):
        sides[prop][0].add(kind)
        sides[prop][1].update(axioms.named_in(value))
    for prop in world.schema.properties:
        stated = [world.facts.objects(prop, RDFS + side) for side in ("domain", "range")]
        for own, side in zip(stated, sides[prop], strict=True) if all(stated) or prop in sides else ():
            side.update(option for whole in own for option in axioms.options(whole) if option in axioms.classes)
    widened = {prop: [_widened(world, axioms, side) for side in pair] for prop, pair in sides.items()}
    mentioned = set().union(*(side for pair in widened.values() for side in pair))
    for prop, pair in widened.items():
        starts, ends = (world.schema.below(side) & mentioned for side in pair)
        yield from ((start, prop, end) for start in starts for end in ends or [UNTYPED])


def _widened(world: World, axioms: Axioms, terms: set[Term]) -> set[str]:
    """The narrowest class above them all, or failing that the widest above each; and the sorts of any literals."""
    sorts = {sort_of(literal) for literal in terms if isinstance(literal, Literal)}
    kinds = {
        k
        for term in terms
        if isinstance(term, str)
        for k in ([term] if term in axioms.classes else world.schema.types(term))
    }
    above = [axioms.above(kind) & axioms.classes for kind in kinds]
    shared = frozenset.intersection(*above) if len(kinds) > 1 else None
    return sorts.union(map(str, axioms.lowest(shared or ()) or axioms.highest(frozenset().union(*above))))


def _short_names(world: World, axioms: Axioms) -> Iterator[Triple]:
    """A `HamTopping`, which is a `PizzaTopping`, is called ham. The second, which is above all such, is a topping."""
    names = {kind: names_of(world.facts, kind) for kind in axioms.classes}
    headed: dict[str, set[str]] = defaultdict(set)
    for kind, own in names.items():
        heads = {words[-1] for other in axioms.above(kind) - {kind} for words in names.get(other, ())}
        for words in own:
            headed[words[-1]].add(kind)
            if len(words) > 1 and words[-1] in heads:
                yield kind, SKOS + "hiddenLabel", Literal(" ".join(words[:-1]))
    for head, kinds in headed.items():
        if len(tops := axioms.highest(kinds)) == 1:
            yield min(tops), SKOS + "hiddenLabel", Literal(head)


def kinds_in(world: World) -> WorldOfKinds:
    world_of_kinds: WorldOfKinds = world.memory.get("kinds") or world.memory.setdefault("kinds", WorldOfKinds(world))
    return world_of_kinds
