"""RDFS and OWL inference, done as each question is asked: classes, properties, and the restrictions on slots."""

from collections.abc import Collection, Iterable
from functools import cached_property

from sed.world.paths import NO_PATH, Path, after_any, chain, either, follow, inverse, predicates_in, step
from sed.world.store import Store
from sed.world.tables import Table
from sed.world.terms import (
    BUILT_IN,
    LABELS,
    OWL,
    RDF,
    RDFS,
    SAID,
    SAME_AS,
    SED,
    SUBCLASS,
    SUBPROPERTY,
    TYPE,
    Term,
    Things,
    Triple,
    is_builtin,
)

_MAX_LIST = 200
# Chains that are defined by one another are followed this far into each other.
_MAX_NESTING = 4
_SAME_CLASS = step(OWL + "equivalentClass")
_FILLERS = (OWL + "someValuesFrom", OWL + "onClass")
UPWARDS = Path("repeated", (either([step(SUBCLASS), _SAME_CLASS, inverse(_SAME_CLASS)]),))
_PROPERTY_TYPES = [RDF + "Property"] + [
    f"{OWL}{name}Property" for name in ("Object", "Datatype", "Annotation", "Transitive", "Symmetric", "Functional")
]

# The predicates whose subjects or values are sure to be classes, or properties.
_BETWEEN_CLASSES = frozenset({SUBCLASS, OWL + "equivalentClass"})
_TO_CLASSES = _BETWEEN_CLASSES | {TYPE, RDFS + "domain", RDFS + "range", OWL + "allValuesFrom", *_FILLERS}
_BETWEEN_PROPERTIES = frozenset({SUBPROPERTY, OWL + "inverseOf", OWL + "equivalentProperty"})
_FROM_PROPERTIES = _BETWEEN_PROPERTIES | {OWL + "propertyChainAxiom", RDFS + "range"}
_TO_PROPERTIES = _BETWEEN_PROPERTIES | {OWL + "onProperty"}
_BUILT_IN_OR_BLANK = (*BUILT_IN, "_:")


def _own(terms: Iterable[Term]) -> Things:
    return frozenset([term for term in terms if isinstance(term, str) and not term.startswith(_BUILT_IN_OR_BLANK)])


def members_of(facts: Store, cell: Term) -> list[str]:
    """The terms in an RDF list."""
    members: list[Term] = []
    while (first := facts.objects(cell, RDF + "first")) and len(members) < _MAX_LIST:
        members.append(min(first, key=str))
        cell = min(facts.objects(cell, RDF + "rest"), key=str, default="")
    return [member for member in members if isinstance(member, str)]


class Schema:
    def __init__(self, facts: Store) -> None:
        self._facts = facts
        self._instances: dict[str, Things] = {}
        self._paths: dict[str, Path] = {}
        self._is_flat = {SUBCLASS, _SAME_CLASS.predicate}.isdisjoint(facts.predicates)
        self._is_typed_outright = {RDFS + "domain", RDFS + "range"}.isdisjoint(facts.predicates)

    def is_altered_by(self, changes: Iterable[Triple]) -> bool:
        """Whether any of these facts is about classes or properties, rather than things."""
        for subject, predicate, value in changes:
            if predicate == TYPE:
                altered = value not in self.classes and not str(value).startswith(SAID)
            else:
                altered = is_builtin(predicate) and predicate not in LABELS and not predicate.startswith(SAID)
            if altered or subject in self.classes or subject in self.properties:
                return True
        return False

    def inherit(self, earlier: "Schema", changes: Collection[Triple]) -> bool:
        """Take over what a schema with the same terms has worked out. Return whether things may have changed class."""
        self.classes, self.properties, self._paths = earlier.classes, earlier.properties, earlier._paths
        self._typing = earlier._typing
        if self._typing is None:
            # A change far along a chain can give a class to the thing at its start.
            return True
        typing = [triple for triple in changes if triple[1] in self._typing]
        touched = {term for subject, _, value in typing for term in (subject, value) if isinstance(term, str)}
        for kind, before in list(earlier._instances.items()):
            now = self.instances_among(kind, touched) if touched else touched
            self._instances[kind] = before if before & touched == now else (before - touched) | now
        return bool(typing)

    @cached_property
    def _typing(self) -> Things | None:
        """The predicates whose facts give their subject or value a class. None if some property is a chain."""
        if self._facts.table(OWL + "propertyChainAxiom"):
            return None
        declared = {*self._facts.table(RDFS + "domain"), *self._facts.table(RDFS + "range")}
        return frozenset({TYPE, *(link.predicate for prop in declared for link in predicates_in(self.path(prop)))})

    @cached_property
    def classes(self) -> Things:
        facts = self._facts
        found = {*facts.subjects(TYPE, OWL + "Class"), *facts.subjects(TYPE, RDFS + "Class")}
        return _own(found.union(*self._ends(_BETWEEN_CLASSES, _TO_CLASSES)))

    @cached_property
    def properties(self) -> Things:
        facts, types = self._facts, self._facts.table(TYPE, backwards=True)
        found = set(facts.predicates).union(*filter(None, map(types.get, _PROPERTY_TYPES)))
        if SAME_AS in facts.predicates:
            found |= follow(facts, either([step(SAME_AS), inverse(step(SAME_AS))]), set(facts.predicates))
        return _own(found.union(*self._ends(_FROM_PROPERTIES, _TO_PROPERTIES)))

    def _ends(self, subjects_of: frozenset[str], values_of: frozenset[str]) -> list[Table]:
        table, used = self._facts.table, self._facts.predicates
        values = [table(each, backwards=True) for each in values_of.intersection(used)]
        return [*map(table, subjects_of.intersection(used)), *values]

    @property
    def has_bare_properties(self) -> bool:
        """Whether the world only uses its properties, and says nothing about any of them."""
        return self._facts.surely_lacks(self.properties)

    def above(self, classes: Iterable[str]) -> set[str]:
        """These classes and all their superclasses."""
        return set(classes) if self._is_flat else follow(self._facts, UPWARDS, set(classes))

    def parents(self, kind: str) -> list[str]:
        return [value for value in self._facts.objects(kind, SUBCLASS) if value in self.classes]

    def below(self, classes: Iterable[str]) -> set[str]:
        return set(classes) if self._is_flat else follow(self._facts, UPWARDS, set(classes), backwards=True)

    def typing_paths(self, classes: Iterable[str]) -> list[Path]:
        """The paths whose every starting point is of one of these classes, by a property's domain or range."""
        facts = self._facts
        return [
            inverse(path) if end == "range" else path
            for end in ("domain", "range")
            if RDFS + end in facts.predicates
            for prop in sorted(follow(facts, step(RDFS + end), set(classes), backwards=True))
            if (path := self.path(prop)) != NO_PATH
        ]

    def instances(self, kind: str) -> Things:
        if kind not in self._instances:
            if self._is_flat and self._is_typed_outright:
                found = self._instances[kind] = frozenset(self._facts.subjects(TYPE, kind))
                return found
            classes = self.below([kind])
            members = follow(self._facts, step(TYPE), classes, backwards=True)
            for path in self.typing_paths(classes):
                members.update(term for term in self._starts(path) if isinstance(term, str))
            self._instances[kind] = frozenset(members)
        return self._instances[kind]

    def instances_among(self, kind: str, things: Collection[str]) -> set[str]:
        classes = self.below([kind])
        paths = self.typing_paths(classes)
        return {
            thing
            for thing in things
            if not classes.isdisjoint(self._facts.objects(thing, TYPE))
            or any(follow(self._facts, path, [thing]) for path in paths)
        }

    def _starts(self, path: Path) -> set[str]:
        if path.shape == "step":
            return set(self._facts.table(path.predicate, backwards=path.backwards))
        if path.shape == "either":
            return set().union(*map(self._starts, path.parts))
        ends = set().union(
            *(self._facts.table(other.predicate, backwards=not other.backwards) for other in predicates_in(path))
        )
        return follow(self._facts, path, ends, backwards=True)

    def types(self, thing: str) -> list[str]:
        """The classes that a thing is stated to be of."""
        return sorted(self.classes.intersection(self._facts.objects(thing, TYPE)))

    def path(self, prop: str) -> Path:
        """All the stated facts that imply this property, by subproperty, inverse, symmetry and transitivity."""
        if prop not in self._paths:
            self._paths[prop] = self._path(prop, ())
        return self._paths[prop]

    def _path(self, prop: str, within: tuple[str, ...]) -> Path:
        """`within` are the properties whose chains are being worked out, and so cannot be gone into again."""
        implying = self._implying(prop)
        paths = [self._one_link(implying, within)]
        for each, turned in implying:
            if (each, TYPE, OWL + "TransitiveProperty") in self._facts:
                link = self._one_link(self._implying(each), within)
                paths.append(inverse(after_any(link, link)) if turned else after_any(link, link))
        return either(paths)

    def _one_link(self, implying: list[tuple[str, bool]], within: tuple[str, ...]) -> Path:
        chains = (
            inverse(path) if turned else path
            for each, turned in implying
            if each not in within and len(within) < _MAX_NESTING
            for path in self._chains(each, (*within, each))
        )
        return either([self._stated(implying), *chains])

    def _chains(self, prop: str, within: tuple[str, ...]) -> list[Path]:
        """The property chains that imply a property. One that begins or ends with the property itself repeats."""
        facts, paths = self._facts, []
        for links in sorted(members_of(facts, cell) for cell in facts.objects(prop, OWL + "propertyChainAxiom")):
            steps = [self._path(link, within) for link in links]
            if len(links) > 1 and links[-1] == prop:
                paths.append(after_any(chain(*steps[:-1]), steps[-1]))
            elif len(links) > 1 and links[0] == prop:
                paths.append(inverse(after_any(inverse(chain(*steps[1:])), inverse(steps[0]))))
            elif links:
                paths.append(chain(*steps))
        return paths

    def _stated(self, implying: list[tuple[str, bool]]) -> Path:
        return either(Path("step", (), each, turned) for each, turned in implying if self._facts.table(each))

    def _implying(self, prop: str) -> list[tuple[str, bool]]:
        """Each property that implies this one, and whether it does so the other way round."""
        facts = self._facts
        found = [(prop, False)]
        for each, turned in found:
            same = [*facts.subjects(SUBPROPERTY, each), *self._both_ways(each, OWL + "equivalentProperty")]
            same += self._both_ways(each, SAME_AS)
            opposite = self._both_ways(each, OWL + "inverseOf")
            if (each, TYPE, OWL + "SymmetricProperty") in facts:
                opposite.append(each)
            pairs = [(other, turned) for other in same] + [(other, not turned) for other in opposite]
            found.extend(pair for pair in dict.fromkeys(pairs) if isinstance(pair[0], str) and pair not in found)
        return sorted(found)

    def _both_ways(self, term: str, predicate: str) -> list[str]:
        return [*self._facts.objects(term, predicate), *self._facts.subjects(predicate, term)]

    def is_mapped(self, prop: str) -> bool:
        """Whether the world itself says which relation a property expresses, or that it expresses none."""
        ours = (str(other).startswith(SED) for link in _BETWEEN_PROPERTIES for other in self._facts.objects(prop, link))
        return any(ours) or (prop, TYPE, SED + "Unmapped") in self._facts


def is_ours(term: object) -> bool:
    return isinstance(term, str) and term.startswith(SED)
