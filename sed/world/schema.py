"""RDFS and OWL inference, done as each question is asked: classes, properties, and the restrictions on slots."""

from collections.abc import Iterable
from functools import cached_property

from sed.world.paths import NO_PATH, Path, after_any, chain, either, follow, inverse, step
from sed.world.store import Store
from sed.world.terms import OWL, RDF, RDFS, SED, SUBCLASS, SUBPROPERTY, TYPE, Things, is_blank, is_builtin

_MAX_CHAIN = 20
_SAME_CLASS = step(OWL + "equivalentClass")
_UP = Path("repeated", (either([step(SUBCLASS), _SAME_CLASS, inverse(_SAME_CLASS)]),))
_PROPERTY_TYPES = [RDF + "Property"] + [
    f"{OWL}{name}Property" for name in ("Object", "Datatype", "Annotation", "Transitive", "Symmetric", "Functional")
]


class Schema:
    def __init__(self, facts: Store) -> None:
        self._facts = facts
        self._instances: dict[str, Things] = {}
        self._paths: dict[str, Path] = {}

    @cached_property
    def classes(self) -> Things:
        facts = self._facts
        found = {*facts.subjects(TYPE, OWL + "Class"), *facts.subjects(TYPE, RDFS + "Class")}
        for predicate in (SUBCLASS, OWL + "equivalentClass"):
            found.update(facts.table(predicate), facts.table(predicate, backwards=True))
        for predicate in (TYPE, RDFS + "domain", RDFS + "range", OWL + "allValuesFrom"):
            found.update(facts.table(predicate, backwards=True))
        return frozenset(
            term for term in found if isinstance(term, str) and not is_builtin(term) and not is_blank(term)
        )

    @cached_property
    def properties(self) -> Things:
        facts = self._facts
        found = {*facts.predicates, *(term for kind in _PROPERTY_TYPES for term in facts.subjects(TYPE, kind))}
        for predicate in (SUBPROPERTY, OWL + "inverseOf", OWL + "equivalentProperty"):
            found.update(facts.table(predicate), facts.table(predicate, backwards=True))
        found.update(facts.table(OWL + "propertyChainAxiom"))
        found.update(facts.table(OWL + "onProperty", backwards=True), facts.table(RDFS + "range"))
        return frozenset(
            term for term in found if isinstance(term, str) and not is_builtin(term) and not is_blank(term)
        )

    def above(self, classes: Iterable[str]) -> set[str]:
        """These classes and all their superclasses."""
        return follow(self._facts, _UP, set(classes))

    def parents(self, kind: str) -> list[str]:
        return [each for each in self._facts.objects(kind, SUBCLASS) if each in self.classes]

    def below(self, classes: Iterable[str]) -> set[str]:
        return follow(self._facts, _UP, set(classes), backwards=True)

    def typing_paths(self, classes: Iterable[str]) -> list[Path]:
        """The paths whose every starting point is of one of these classes, by a property's domain or range."""
        facts = self._facts
        return [
            inverse(path) if end == "range" else path
            for end in ("domain", "range")
            for prop in sorted(follow(facts, step(RDFS + end), set(classes), backwards=True))
            if (path := self.path(prop)) != NO_PATH
        ]

    def instances(self, kind: str) -> Things:
        if kind not in self._instances:
            classes = self.below([kind])
            found = follow(self._facts, step(TYPE), classes, backwards=True)
            for path in self.typing_paths(classes):
                found.update(term for term in self._starts(path) if isinstance(term, str))
            self._instances[kind] = frozenset(found)
        return self._instances[kind]

    def _starts(self, path: Path) -> set[str]:
        if path.shape == "step":
            return set(self._facts.table(path.predicate, backwards=path.backwards))
        return set().union(*(self._starts(part) for part in (path.parts[:1] if path.shape == "chain" else path.parts)))

    def types(self, thing: str) -> list[str]:
        """The classes that a thing is stated to be of."""
        return sorted(kind for kind in self._facts.objects(thing, TYPE) if kind in self.classes)

    def path(self, prop: str) -> Path:
        """All the stated facts that imply this property, by subproperty, inverse, symmetry and transitivity."""
        if prop not in self._paths:
            implying = self._implying(prop)
            paths = [self._stated(implying)]
            for each, turned in implying:
                paths += [inverse(path) if turned else path for path in self._chains(each)]
            for each, turned in implying:
                if (each, TYPE, OWL + "TransitiveProperty") in self._facts:
                    link = self._stated(self._implying(each))
                    paths.append(inverse(after_any(link, link)) if turned else after_any(link, link))
            self._paths[prop] = either(paths)
        return self._paths[prop]

    def _chains(self, prop: str) -> list[Path]:
        """The property chains that imply a property. One that begins or ends with the property itself repeats."""
        facts, found = self._facts, []
        for cell in sorted(facts.objects(prop, OWL + "propertyChainAxiom"), key=str):
            links: list[str] = []
            while (first := facts.objects(cell, RDF + "first")) and len(links) < _MAX_CHAIN:
                links.append(first[0])
                cell = next(iter(facts.objects(cell, RDF + "rest")), "")
            steps = [self._stated(self._implying(link)) for link in links]
            if len(links) > 1 and links[-1] == prop:
                found.append(after_any(chain(*steps[:-1]), steps[-1]))
            elif len(links) > 1 and links[0] == prop:
                found.append(inverse(after_any(inverse(chain(*steps[1:])), inverse(steps[0]))))
            elif links:
                found.append(chain(*steps))
        return found

    def _stated(self, implying: list[tuple[str, bool]]) -> Path:
        return either(Path("step", (), each, turned) for each, turned in implying if self._facts.table(each))

    def _implying(self, prop: str) -> list[tuple[str, bool]]:
        """Each property that implies this one, and whether it does so the other way round."""
        facts = self._facts
        found = [(prop, False)]
        for each, turned in found:
            same = [*facts.subjects(SUBPROPERTY, each), *self._both_ways(each, OWL + "equivalentProperty")]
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
        links = (SUBPROPERTY, OWL + "inverseOf", OWL + "equivalentProperty")
        ours = (str(other).startswith(SED) for link in links for other in self._facts.objects(prop, link))
        return any(ours) or (prop, TYPE, SED + "Unmapped") in self._facts

    @cached_property
    def restricts_slots(self) -> bool:
        return bool(self._facts.table(OWL + "allValuesFrom") or self._facts.table(RDFS + "range"))

    def slot_restrictions(self, classes: Iterable[str], prop: str) -> list[list[str]]:
        """What the filler of a slot must be, by all that the classes inherit: one class from each list."""
        facts = self._facts
        inherited = self.above(classes)
        general = follow(facts, Path("repeated", (step(SUBPROPERTY),)), [prop])
        demanded = [
            filler
            for restriction in sorted(inherited, key=str)
            if not general.isdisjoint(facts.objects(restriction, OWL + "onProperty"))
            for filler in facts.objects(restriction, OWL + "allValuesFrom")
        ]
        for each in sorted(general, key=str):
            if not inherited.isdisjoint(facts.objects(each, RDFS + "domain")):
                demanded += facts.objects(each, RDFS + "range")
        members = after_any(step(RDF + "rest"), step(RDF + "first"))
        unions = (follow(facts, members, facts.objects(each, OWL + "unionOf")) or {each} for each in demanded)
        return sorted(sorted(union) for union in unions if all(each in self.classes or is_ours(each) for each in union))


def is_ours(term: object) -> bool:
    return isinstance(term, str) and term.startswith(SED)
