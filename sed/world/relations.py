"""Which of a world's properties each preposition and verb stands for."""

from collections import defaultdict
from fnmatch import fnmatchcase
from functools import cached_property, lru_cache

from sed.world.names import names_of
from sed.world.paths import NO_PATH, Path, after_any, either, inverse, predicates_in, step
from sed.world.schema import Schema
from sed.world.store import Store
from sed.world.terms import SED
from sed.world.told import Said
from sed.world.upper import Relation, upper_ontology


@lru_cache(10_000)
def _expressed_by(name: str, *, exactly: bool) -> list[tuple[str, bool]]:
    patterns = upper_ontology().property_names
    if exactly:
        return patterns.get(name, [])
    return [
        pair for pattern, pairs in patterns.items() if "*" in pattern and fnmatchcase(name, pattern) for pair in pairs
    ]


class Relations:
    def __init__(self, facts: Store, schema: Schema, *, may_share: bool = True) -> None:
        self._may_share = may_share
        self._facts = facts
        self._schema = schema

    @cached_property
    def _alike(self) -> "Relations | None":
        """Worlds that come one after another, as a batch's do, often have the same properties and so the same paths."""
        is_shared = self._may_share and self._schema.has_bare_properties
        return _of_bare_properties(self._schema.properties) if is_shared else None

    @cached_property
    def _paths(self) -> dict[str, Path]:
        return self._alike._paths if self._alike else {}

    def inherit(self, earlier: "Relations") -> None:
        self._by_name, self._by_relation, self._paths = earlier._by_name, earlier._by_relation, earlier._paths
        self.names = earlier.names

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        if self._alike:
            return self._alike._by_name
        found = defaultdict(list)
        for prop in sorted(self._schema.properties):
            for words in names_of(self._facts, prop):
                found[" ".join(words).removeprefix("is ")].append(prop)
        return dict(found)

    @cached_property
    def _by_relation(self) -> dict[str, list[tuple[str, bool]]]:
        if self._alike:
            return self._alike._by_relation
        found: dict[str, list[tuple[str, bool]]] = defaultdict(list)
        for name, properties in self._by_name.items():
            for relation, turned in _expressed_by(name, exactly=True) or _expressed_by(name, exactly=False):
                found[relation] += [(prop, turned) for prop in properties if not self._schema.is_mapped(prop)]
        return dict(found)

    @cached_property
    def names(self) -> frozenset[str]:
        """All that `named` finds something for."""
        if self._alike:
            return self._alike.names
        return frozenset(each for name in self._by_name for each in (name, name.removeprefix("has ")))

    @cached_property
    def words(self) -> frozenset[str]:
        """Those that are in any of the `names`."""
        return frozenset(" ".join(self._by_name).split())

    @cached_property
    def has_participles(self) -> bool:
        """Whether any name may be one, such as "armed"."""
        return any(word.endswith("d") for name in self._by_name for word in name.split())

    @cached_property
    def last_words(self) -> frozenset[str]:
        """The plurals that end the names of several words."""
        if self._alike:
            return self._alike.last_words
        return frozenset(name.rpartition(" ")[2] for name in self._by_name if " " in name and name.endswith("s"))

    def named(self, name: str) -> list[str]:
        """The properties called this, give or take a leading "is" or "has"."""
        return [*self._by_name.get(name, ()), *self._by_name.get("has " + name, ())] if name in self.names else []

    def named_path(self, *names: str) -> Path:
        return either(self._schema.path(prop) for name in names for prop in self.named(name))

    def properties(self, relation: str) -> list[str]:
        """The properties that lead from a thing to what it stands in this relation to."""
        if relation not in upper_ontology().relations:
            return self.named(relation)
        mapped = [prop for prop, turned in self._by_relation.get(relation, ()) if not turned]
        definition = upper_ontology().relations[relation]
        included = [prop for each in definition.includes for prop in self.properties(each)]
        if definition.includes_inverse:
            included += [
                prop for each in ("part_of", "in") for prop, turned in self._by_relation.get(each, ()) if turned
            ]
        return [SED + relation, *mapped, *included]

    def path(self, relation: str) -> Path:
        """From a thing to all that it stands in this relation to."""
        own = self._own_path(relation)
        return either([own, self._told[relation]]) if relation in self._told else own

    def _own_path(self, relation: str) -> Path:
        if relation not in upper_ontology().relations:
            return self.named_path(relation.replace("_", " "))
        if relation not in self._paths:
            through = either(self.direct(each) for each in upper_ontology().relations[relation].through)
            self._paths[relation] = after_any(through, self._with_included(relation, seeing_through=True))
        return self._paths[relation]

    @cached_property
    def _told(self) -> dict[str, Path]:
        """The predicates that statements have coined for relations."""
        coined = filter(Said.LINK.has, self._facts.predicates)
        return {predicate.rpartition(":")[2]: step(predicate) for predicate in coined}

    def direct(self, relation: str) -> Path:
        """The relation without seeing through anything."""
        key = "direct " + relation
        if key not in self._paths:
            self._paths[key] = self._with_included(relation, seeing_through=False)
        return self._paths[key]

    @cached_property
    def holder(self) -> Path:
        """From a thing to what it is directly in, on or part of."""
        return either([self.direct("in"), self.direct("on")])

    @cached_property
    def placing(self) -> frozenset[str]:
        """The predicates that say where things are."""
        return frozenset(link.predicate for link in predicates_in(self.holder))

    @cached_property
    def holders(self) -> Path:
        return after_any(self.holder, self.holder)

    def _with_included(self, relation: str, *, seeing_through: bool) -> Path:
        definition = upper_ontology().relations[relation]
        path_of = self.path if seeing_through else self.direct
        stated = self._stated(relation, definition)
        if definition.inverse_of:
            return either([stated, inverse(path_of(definition.inverse_of))])
        included = [path_of(each) for each in definition.includes]
        included += [inverse(path_of(each)) for each in definition.includes_inverse]
        whole = either([stated, *included])
        return after_any(whole, whole) if definition.transitive and whole != NO_PATH else whole

    def _stated(self, relation: str, definition: Relation) -> Path:
        path = self._schema.path
        paths = [inverse(path(prop)) if turned else path(prop) for prop, turned in self._by_relation.get(relation, ())]
        if SED + relation in self._schema.properties:
            paths.append(path(SED + relation))
        return either([*paths, *(inverse(other) for other in paths if definition.symmetric)])


@lru_cache(100)
def _of_bare_properties(properties: frozenset[str]) -> Relations:
    facts = Store().changed(("_:subject", prop, "_:value") for prop in sorted(properties))
    return Relations(facts, Schema(facts), may_share=False)
