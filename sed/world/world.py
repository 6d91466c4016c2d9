"""A world: its facts, and all that is worked out from them. It never changes; a change makes a new one."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any

from sed.world.geometry import Geometry
from sed.world.names import Names, labels_of
from sed.world.paths import NO_PATH
from sed.world.relations import Relations
from sed.world.schema import Schema
from sed.world.store import Store
from sed.world.terms import (
    CLOSED,
    LABELS,
    NEAR_WITHIN,
    OWL,
    SED,
    TYPE,
    Literal,
    Term,
    Things,
    Triple,
    is_builtin,
    local_name,
)

# The subject of a setting may be anything, so it is no thing for that; and nobody speaks of a coordinate's value.
_SETTINGS = frozenset({CLOSED, NEAR_WITHIN})
_UNSPOKEN_VALUES = frozenset({*LABELS, SED + "x", SED + "y", SED + "z"})
_MAX_REMEMBERED = 50_000


class World:
    def __init__(self, facts: Store | None = None, names: Names | None = None) -> None:
        self.facts = facts or Store()
        self.names = names or Names()
        self.schema = Schema(self.facts)
        self.relations = Relations(self.facts, self.schema)
        self.geometry = Geometry(self.facts)
        self.closed = any(isinstance(v, Literal) and v.truth for v in self.facts.table(CLOSED, backwards=True))
        self._remembered: dict[Any, Any] = {}

    def changed(self, added: Collection[Triple], removed: Collection[Triple] = ()) -> World:
        facts = self.facts.changed(added, removed)
        touched = _named_terms(added)
        doubtful = _named_terms(removed)
        gone = {term for term in doubtful if not facts.mentions(term)}
        return World(facts, self.names.changed(facts, (touched | doubtful) - gone, gone))

    @property
    def memory(self) -> dict[Any, Any]:
        """Where others keep what they have worked out about words in this world."""
        if len(self._remembered) > _MAX_REMEMBERED:
            self._remembered = {}
        return self._remembered

    @cached_property
    def nearness_is_evidence(self) -> bool:
        """Whether this is a map with positions and no facts on support or containment."""
        return self.geometry.near_within is not None and self.relations.holder == NO_PATH

    def is_individual(self, term: Term) -> bool:
        if not isinstance(term, str) or term in self.schema.classes or term in self.schema.properties:
            return False
        return all(not is_builtin(kind) or kind in _INDIVIDUAL_TYPES for kind in self.facts.objects(term, TYPE))

    @cached_property
    def things(self) -> Things:
        """Every individual that something is said about."""
        facts = self.facts
        said = (p for p in facts.predicates if p == TYPE or not (is_builtin(p) or p in _SETTINGS))
        return frozenset(term for term in set().union(*map(facts.table, said)) if self.is_individual(term))

    def label(self, term: Term) -> str:
        """What to call a term in a message."""
        if isinstance(term, Literal):
            return term.text
        labels, own = labels_of(self.facts, term), local_name(term)
        # An alternative label is a synonym, and gives way to a local name that is words.
        only_synonyms = not any(self.facts.objects(term, predicate) for predicate in LABELS[:2])
        return own if own.isalpha() and only_synonyms else next(iter(labels), None) or own or term

    def begins_name(self, words: str) -> bool:
        return self.names.begins_name(words)

    def categories(self, words: str) -> Sequence[str]:
        """The parts of speech that this world gives to a word or phrase."""
        key = ("categories", words)
        if (found := self.memory.get(key)) is None:
            found = self.memory[key] = sorted(self._categories(words))
        return found

    def _categories(self, words: str) -> set[str]:
        found = set()
        for term in self.names.called(words):
            if isinstance(term, Literal):
                found.add("ADJ")
            elif term in self.schema.classes:
                found.add("N")
            elif self.is_individual(term):
                found.update(["NAME"] if self.facts.objects(term, TYPE) else ["NAME", "ADJ"])
        if " " not in words:
            if self.names.headed(words, by_label=True) or self.names.headed(words, by_label=False):
                found.add("N")
            for prop in self.relations.named(words):
                boolean = any(isinstance(v, Literal) and v.truth is not None for v in self._some_values(prop))
                found.add("ADJ" if boolean else "N")
            if self.relations.named(words + "s"):
                found.add("V")
        return found

    def _some_values(self, prop: str) -> list[Term]:
        return [value for value, _ in zip(self.facts.table(prop, backwards=True), range(3), strict=False)]


_INDIVIDUAL_TYPES = (OWL + "NamedIndividual", OWL + "Thing")


def _named_terms(triples: Collection[Triple]) -> set[Term]:
    terms: set[Term] = set()
    for subject, predicate, value in triples:
        if predicate not in _SETTINGS:
            terms.add(subject)
            if predicate not in _UNSPOKEN_VALUES:
                terms.add(value)
    return {term for term in terms if isinstance(term, Literal) or not is_builtin(term)}
