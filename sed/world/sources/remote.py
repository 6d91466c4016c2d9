"""A world that stays in its own triple store. Each utterance sees it afresh, and fetches only the rows it needs."""

from __future__ import annotations

import itertools
import re
import threading
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from sed.world.names import words_of
from sed.world.paths import Path
from sed.world.sources.connection import Connection
from sed.world.sources.endpoint import Endpoint
from sed.world.sources.searching import RemoteDirectory
from sed.world.sources.surveys import Survey
from sed.world.store import Store
from sed.world.tables import TableView, expect
from sed.world.terms import TYPE, Literal, Term, Triple, is_blank, written
from sed.world.world import World

_KEYS_A_QUERY = 2000
# After this many rows of a table have been fetched one by one, it is being read for a whole set of things.
_SINGLE_FETCHES = 12
_ENDS = {False: ("?s", "?o"), True: ("?o", "?s")}


class _Visit:
    """The rows that one utterance has fetched."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.lock = threading.RLock()
        self.seen: dict[str, None] = {}
        self.single_fetches: Counter[Any] = Counter()
        self._links: dict[bool, dict[Term, set[str]]] = {False: {}, True: {}}
        self.survey = Survey(connection)
        predicates = [row["p"] for row in connection.endpoint.pages("?p", connection.anywhere("?s ?p ?o"))]
        self.store = Store(
            {predicate: _RemoteTable(self, predicate, backwards=False) for predicate in predicates},
            {predicate: _RemoteTable(self, predicate, backwards=True) for predicate in predicates},
        )

    def rows(self, variables: str, predicate: str, key: str = "", keys: Iterable[Term] = ()) -> Iterator[list[Any]]:
        """The facts with no blank node in them, for some keys or for all."""
        pending = iter(keys)
        while (batch := list(itertools.islice(pending, _KEYS_A_QUERY))) or not key:
            spelt = " ".join(spelling for term in batch for spelling in self.connection.spellings(term))
            values = f"VALUES {key} {{ {spelt} }} " if key else ""
            pattern = self.connection.anywhere(f"{values}?s {predicate} ?o") + " FILTER(!isBlank(?s) && !isBlank(?o))"
            for row in self.connection.rows(variables, pattern):
                yield [row[name[1:]] for name in variables.split()]
            if not key:
                return

    def links(self, term: Term, backwards: bool) -> set[str]:
        """The predicates that a term has: one question, where asking each table would be many."""
        known = self._links[backwards]
        if term not in known:
            terms = self.with_others(backwards, term, known)
            found: dict[Term, set[str]] = {other: set() for other in terms}
            key = _ENDS[backwards][0]
            for each, predicate in self.rows(f"{key} ?p", "?p", key, terms):
                found.setdefault(each, set()).add(predicate)
            known |= found
        return known[term]

    def with_others(self, asker: Any, term: Term, known: Collection[Term]) -> list[Term]:
        self.single_fetches[asker] += 1
        if self.single_fetches[asker] % _SINGLE_FETCHES:
            return [term]
        return [term, *(each for each in list(self.seen) if each not in known and each != term)]


class _RemoteTable(TableView):
    def __init__(self, visit: _Visit, predicate: str, backwards: bool) -> None:
        self._visit = visit
        self._predicate = predicate
        self._backwards = backwards
        # The members of every class that has been seen would be the whole store.
        self._is_of_members = predicate == TYPE and backwards
        self._rows: dict[Term, list[Term]] = {}
        self._keys: list[Term] | None = None
        # Whoever goes through the keys and asks for one row will ask for the next.
        self._being_listed: Collection[Term] = ()

    def _could_have(self, key: Term) -> bool:
        if isinstance(key, Literal):
            return self._backwards and not _is_floating(key)
        return ":" in key and not is_blank(key)

    def row(self, key: Term) -> Sequence[Any]:
        if key not in self._rows:
            with self._visit.lock:
                if self._backwards and _is_floating(key):
                    return self._by_floating.get(key, ())
                if not self._could_have(key):
                    return ()
                if key in self._being_listed and not self._is_of_members:
                    self._fetch(
                        [term for term in self._being_listed if term not in self._rows and self._could_have(term)]
                    )
                elif self._predicate in self._visit.links(key, self._backwards):
                    self._fetch(self._with_others(key))
                else:
                    return ()
        return self._rows[key]

    @cached_property
    def _by_floating(self) -> dict[Term, list[Term]]:
        """The digits that a store gives for a double may not find it again, so those facts all come together."""
        found: dict[Term, list[Term]] = {}
        for value, subject in self._visit.rows("?o ?s", written(self._predicate)):
            if _is_floating(value):
                found.setdefault(value, []).append(subject)
        return found

    def expect(self, keys: Collection[Term]) -> None:
        if len(keys) > 1:
            with self._visit.lock:
                if wanted := [key for key in keys if key not in self._rows and self._could_have(key)]:
                    self._fetch(list(dict.fromkeys([*wanted, *self._with_others(wanted[0])])))

    def _with_others(self, key: Term) -> list[Term]:
        return [key] if self._is_of_members else self._visit.with_others(id(self), key, self._rows)

    def _fetch(self, keys: list[Term]) -> None:
        # A store may hold one value in two spellings.
        found: dict[Term, dict[Term, None]] = {key: {} for key in keys}
        ends = _ENDS[self._backwards]
        for key, value in self._visit.rows(" ".join(ends), written(self._predicate), ends[0], keys):
            found.setdefault(key, {})[value] = None
            if isinstance(value, str):
                self._visit.seen[value] = None
        self._rows |= {key: list(values) for key, values in found.items()}

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[Term]:
        pending = iter(self._keys) if self._keys is not None else self._listed_keys()
        while batch := dict.fromkeys(itertools.islice(pending, _KEYS_A_QUERY)):
            self._being_listed = batch
            yield from batch

    def _listed_keys(self) -> Iterator[Term]:
        keys: dict[Term, None] = {}
        for (key,) in self._visit.rows(_ENDS[self._backwards][0], written(self._predicate)):
            if isinstance(key, str):
                self._visit.seen[key] = None
            if key not in keys:
                keys[key] = None
                yield key
        self._keys = list(keys)


def _is_floating(term: Term) -> bool:
    return isinstance(term, Literal) and term.is_floating


class RemoteWorld(World):
    """What is added or removed is kept here. The store is never written to."""

    is_local = False

    def __init__(
        self,
        connection: Connection,
        added: Store,
        removed: frozenset[Triple] = frozenset(),
        text: str = "",
        visit: _Visit | None = None,
    ) -> None:
        self.connection = connection
        self._added = added
        self._removed = removed
        self._text = text
        self._visit = visit or _Visit(connection)
        self.survey = self._visit.survey
        expected = {re.sub(r"(?<=\w{3})(ies|es|s|y)$", "", word) for word in words_of(text)}
        directory = RemoteDirectory(connection, added, expected, self._visit.seen)
        super().__init__(self._visit.store.changed((), removed).joined(added), directory)

    def changed(self, added: Collection[Triple], removed: Collection[Triple] = ()) -> World:
        removed = {spelling for triple in removed for spelling in self._aliases.spellings(triple)}
        hidden = (self._removed | removed).difference(added)
        return RemoteWorld(self.connection, self._added.changed(added, removed), hidden, self._text, self._visit)

    @property
    def changes(self) -> tuple[set[Triple], frozenset[Triple]]:
        """What has been added on our side, and what removed."""
        return set(self._added).difference(self.connection.blank_facts), self._removed

    def is_as_stored(self, predicates: Collection[str], classes: Collection[str] | None = None) -> bool:
        """Whether the store by itself has just these facts, and with `classes` just these classes' members."""
        added, removed = self._differences
        ours = (triple for triple in itertools.chain(added, removed) if triple[1] in predicates)
        return not self._aliases.groups and all(
            p == TYPE and classes is not None and o not in classes for _, p, o in ours
        )

    @cached_property
    def _differences(self) -> tuple[set[Triple], frozenset[Triple]]:
        added, removed = self.changes
        return added.union(self._derived), removed

    def summarised(self) -> tuple[dict[str, set[tuple[Any, Any]]], Store]:
        """What is ours, and the store's facts about things whose classes we have changed, are read as usual."""
        added, removed = self._differences
        retyped = {s for s, p, _ in (*added, *removed) if p == TYPE}.union(self._aliases.groups)
        merged, near = self._aliases.all_of, list(added)
        for predicate in self.facts.predicates if retyped else ():
            forwards, backwards = (self.facts.table(predicate, backwards=each) for each in (False, True))
            expect(forwards, retyped)
            expect(backwards, retyped)
            near += [(thing, predicate, each) for thing in retyped for each in forwards.get(thing, ())]
            near += [(each, predicate, thing) for thing in retyped for each in backwards.get(thing, ())]
        expect(self.facts.table(TYPE), {merged(term)[0] for s, _, o in near for term in (s, o)})
        return self.survey.summaries, Store().changed(near)

    def some_values(self, prop: str) -> Iterable[Term]:
        return [*self.survey.sample(prop), *self._added.table(prop, backwards=True)]

    def count_having(self, predicate: str, value: Term) -> int:
        if _is_floating(value) or is_blank(value) or not self.is_as_stored([predicate]):
            return super().count_having(predicate, value)
        return self.survey.counts(value).get(predicate, 0)

    def is_many_to_one(self, link: Path) -> bool:
        if not self.is_as_stored([link.predicate]):
            return super().is_many_to_one(link)
        facts, *ends = self.survey.sizes.get(link.predicate, (0, 0, 0))
        return ends[not link.backwards] < ends[link.backwards] == facts

    def current(self, text: str = "") -> World:
        world = RemoteWorld(self.connection, self._added, self._removed, text)
        world.edition = self.edition
        return world


def connect(address: str, timeout: float) -> RemoteWorld:
    connection = Connection(Endpoint(address, timeout))
    return RemoteWorld(connection, Store().changed(connection.blank_facts))
