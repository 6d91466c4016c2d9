"""Classes defined by owl:hasValue and owl:intersectionOf: a member has the value, and what has it is a member."""

from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from sed.world.paths import follow, predicates_in, sources_near
from sed.world.schema import Schema, members_of
from sed.world.store import Store
from sed.world.terms import OWL, SUBCLASS, TYPE, Term, Triple, is_blank

HAS_VALUE = OWL + "hasValue"
INTERSECTION = OWL + "intersectionOf"


class _RequiredValue(NamedTuple):
    prop: str
    value: Term


class Definitions:
    """What a world's definitions add to its facts."""

    def __init__(self, facts: Store) -> None:
        self._values = {
            restriction: _RequiredValue(prop, value)
            for restriction, values in facts.table(HAS_VALUE).items()
            for value in values
            for prop in facts.objects(restriction, OWL + "onProperty")
            if isinstance(prop, str) and not is_blank(prop)
        }
        self._parts = {
            whole: parts
            for whole, lists in facts.table(INTERSECTION).items()
            if (parts := members_of(facts, min(lists, key=str)))
        }

    def __bool__(self) -> bool:
        return bool(self._values or self._parts)

    def derived(self, facts: Store) -> Store:
        """All that follows."""
        subsumptions = [(whole, SUBCLASS, part) for whole, parts in self._parts.items() for part in parts]
        return self._closed(facts, Store().changed(subsumptions), None)

    def revised(self, facts: Store, before: Store, derived: Store, changes: Collection[Triple]) -> Store:
        """What follows now, where `changes` say nothing of classes or properties. `before` is the world as it was."""
        affected: set[Any] = {term for s, _, o in changes for term in (s, o) if isinstance(term, str)}
        for store in (before, facts.joined(derived)):
            affected |= self._dependants(store, changes)
        stale = [(thing, *fact) for thing in affected for fact in derived.about(thing) if fact[0] != SUBCLASS]
        return self._closed(facts, derived.changed((), stale), affected)

    def _dependants(self, facts: Store, changes: Collection[Triple]) -> set[Any]:
        """The things whose way to a value may lead through what has changed, and the values themselves."""
        schema = Schema(facts)
        paths = [schema.path(prop) for prop in {required.prop for required in self._values.values()}]
        links = {link for path in paths for link in predicates_in(path)}
        starts = {
            o if link.backwards else s for s, p, o in changes for link in links if p in (link.predicate, TYPE)
        } - {o for _, p, o in changes if p == TYPE}
        starts.update(s for s, _, _ in changes)
        values = {required.value for required in self._values.values() if isinstance(required.value, str)}
        return values.union(sources_near(facts, links, starts) or ())

    def _closed(self, facts: Store, derived: Store, among: set[Any] | None) -> Store:
        while True:
            known = facts.joined(derived)
            new = [triple for triple in self._consequences(known, among) if triple not in known]
            if not new:
                return derived
            derived = derived.changed(new)

    def _consequences(self, facts: Store, among: set[Any] | None) -> Iterator[Triple]:
        schema = Schema(facts)

        def instances(kind: str) -> Collection[Any]:
            return schema.instances(kind) if among is None else schema.instances_among(kind, among)

        def fitting(kind: str) -> Collection[Any]:
            if kind not in self._values:
                return instances(kind)
            path, value = schema.path(self._values[kind].prop), self._values[kind].value
            if among is None:
                return follow(facts, path, [value], backwards=True)
            return {thing for thing in among if value in follow(facts, path, [thing])}

        for restriction, (prop, value) in self._values.items():
            yield from ((thing, prop, value) for thing in instances(restriction))
        for defined in (*self._values, *self._parts):
            if named := sorted(schema.above([defined]) & schema.classes - set(self._parts.get(defined, ()))):
                first, *rest = self._parts.get(defined, [defined])
                members = {thing for thing in fitting(first) if isinstance(thing, str)}
                for part in rest:
                    members.intersection_update(fitting(part) if members else ())
                for kind in named:
                    yield from ((thing, TYPE, kind) for thing in members.difference(instances(kind) if members else ()))
