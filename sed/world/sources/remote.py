"""A world that stays in its own triple store. Each utterance sees it afresh, and fetches only the rows it needs."""

from __future__ import annotations

import itertools
import re
import threading
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any
from urllib.parse import quote

from sed.world.directory import SETTINGS, UNSPOKEN_VALUES, Directory, Naming, namings_in, namings_of
from sed.world.names import MAX_NAME_CHARACTERS, words_of
from sed.world.sources.connection import Connection
from sed.world.sources.endpoint import Endpoint
from sed.world.store import Store
from sed.world.tables import TableView
from sed.world.terms import LABELS, TYPE, XSD, Literal, Term, Triple, is_blank, written
from sed.world.world import World

_KEYS_A_QUERY = 2000
# After this many rows of a table have been fetched one by one, it is being read for a whole set of things.
_SINGLE_FETCHES = 12
# Synonyms and spelling need every name, so in a store with more terms than this they go by classes alone.
_MAX_TERMS_LISTED = 20_000
_ENDS = {False: ("?s", "?o"), True: ("?o", "?s")}
_BETWEEN_WORDS = r"(\W|_|%20)*"


class _Visit:
    """The rows that one utterance has fetched."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.lock = threading.RLock()
        self.seen: dict[str, None] = {}
        self.single_fetches: Counter[Any] = Counter()
        self._links: dict[bool, dict[Term, set[str]]] = {False: {}, True: {}}
        predicates = [row["p"] for row in connection.endpoint.pages("?p", connection.anywhere("?s ?p ?o"))]
        self.store = Store(
            {each: _RemoteTable(self, each, backwards=False) for each in predicates},
            {each: _RemoteTable(self, each, backwards=True) for each in predicates},
        )

    def rows(self, variables: str, predicate: str, key: str = "", keys: Iterable[Term] = ()) -> Iterator[list[Any]]:
        """The facts with no blank node in them, for some keys or for all."""
        pending = iter(keys)
        while (batch := list(itertools.islice(pending, _KEYS_A_QUERY))) or not key:
            spelt = " ".join(each for term in batch for each in self.connection.spellings(term))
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
            found: dict[Term, set[str]] = {each: set() for each in terms}
            key = _ENDS[backwards][0]
            for each, predicate in self.rows(f"{key} ?p", "?p", key, terms):
                found.setdefault(each, set()).add(predicate)
            known |= found
        return known[term]

    def with_others(self, asker: Any, term: Term, known: Collection[Term]) -> list[Term]:
        self.single_fetches[asker] += 1
        if self.single_fetches[asker] % _SINGLE_FETCHES:
            return [term]
        return [term, *(each for each in self.seen if each not in known and each != term)]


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
                        [each for each in self._being_listed if each not in self._rows and self._could_have(each)]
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
    return isinstance(term, Literal) and term.datatype in (XSD + "double", XSD + "float")


def _word_pattern(word: str) -> str:
    """A regular expression for where a word, or for three letters or more the start of one, is in a name."""
    if word.isdecimal():
        return rf"(^|\D|%20)0*{word}(\D|$)"
    letters = [f"[{letter}{letter.upper()[:1]}]" if letter.isascii() else _encoded(letter) for letter in word]
    start = f"(^|[^a-zA-Z]){letters[0]}|{word[0].upper()[:1]}"
    return f"({start})" + "".join(_BETWEEN_WORDS + each for each in letters[1:]) + "([^a-z]|$)" * (len(word) < 3)


def _encoded(letter: str) -> str:
    return f"({'|'.join(spelt for each in (letter, letter.upper()) for spelt in (each, quote(each)))})"


class _RemoteDirectory(Directory):
    """Searches the store for the names with a word in them, and indexes those."""

    def __init__(self, visit: _Visit, own: Store, expected: Iterable[str]) -> None:
        super().__init__()
        self._visit = visit
        self._found = Directory().changed(namings_in(own))
        self._expected = list(expected)
        self._searched: set[str] = set()
        self._is_whole: bool | None = None

    def listed(self, section: str, key: str) -> Sequence[Any]:
        words = words_of(key)
        with self._visit.lock:
            if words and not self._is_whole and not any(map(self._covers, words)):
                # A search reads the whole store, so one is made to serve the rest of the utterance too.
                wanted = {max(words, key=lambda word: (word.isdecimal(), len(word))), *self._expected}
                self._search("|".join(map(_word_pattern, sorted(wanted))))
                self._searched |= wanted
                self._expected = []
            return self._found.listed(section, key)

    def _covers(self, word: str) -> bool:
        beginnings = () if word.isdecimal() else (word[:length] for length in range(3, len(word)))
        return not self._searched.isdisjoint((word, *beginnings))

    def heads(self, limit: int) -> Collection[str]:
        with self._visit.lock:
            if self._is_whole is None:
                anywhere = self._visit.connection.anywhere
                terms = f"SELECT DISTINCT ?t {{ {{ {anywhere('?t ?p ?o')} }} UNION {{ {anywhere('?s ?p ?t')} }} }}"
                is_small = not self._visit.connection.endpoint.select(f"{terms} LIMIT 1 OFFSET {_MAX_TERMS_LISTED}")
                if is_small:
                    self._search("")
                self._is_whole = is_small
            return self._found.heads(limit) if self._is_whole else ()

    def _search(self, words: str) -> None:
        connection = self._visit.connection
        anywhere = connection.anywhere

        def among(predicates: Iterable[str]) -> str:
            return ", ".join(map(written, sorted(predicates)))

        if connection.is_virtuoso:
            # Its patterns may see a letter beyond ASCII as several bytes. To find too much does no harm.
            words = re.sub("[^ -~]", "[^ -~]{1,4}", words)

        def matches(text: str) -> str:
            return f"STRLEN({text}) <= {MAX_NAME_CHARACTERS * 3} && REGEX({text}, {written(Literal(words))})"

        name = 'IF(isIRI(?t), REPLACE(REPLACE(STR(?t), "[/#:]+$", ""), "^.*[/#:]", ""), STR(?t))'
        subjects = f"{anywhere('?t ?p ?o')} FILTER(?p NOT IN ({among(SETTINGS)}))"
        values = f"{anywhere('?s ?p ?t')} FILTER(?p NOT IN ({among(UNSPOKEN_VALUES)}))"
        spoken = f"{{ SELECT DISTINCT ?t {{ {{ {subjects} }} UNION {{ {values} }} }} }}"
        labels = " UNION ".join(f"{{ {anywhere(f'?t {written(each)} ?label')} }}" for each in LABELS)
        found: dict[Term, list[Term]] = defaultdict(list)
        for row in connection.endpoint.pages("?t", f"{spoken} FILTER(!isBlank(?t) && {matches(name)})"):
            found[row["t"]] = []
        for row in connection.endpoint.pages("?t ?label", f"{labels} FILTER(isIRI(?t) && {matches('STR(?label)')})"):
            found[row["t"]].append(row["label"])
        self._visit.seen |= dict.fromkeys(term for term in found if isinstance(term, str))
        namings: list[Naming] = [naming for term, theirs in found.items() for naming in namings_of(term, theirs)]
        self._found = self._found.changed(namings)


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
        expected = {re.sub(r"(?<=\w{3})(ies|es|s|y)$", "", word) for word in words_of(text)}
        directory = _RemoteDirectory(self._visit, added, expected)
        super().__init__(self._visit.store.changed((), removed).joined(added), directory)

    def changed(self, added: Collection[Triple], removed: Collection[Triple] = ()) -> World:
        removed = {spelling for triple in removed for spelling in self._aliases.spellings(triple)}
        hidden = (self._removed | removed).difference(added)
        return RemoteWorld(self.connection, self._added.changed(added, removed), hidden, self._text, self._visit)

    @property
    def changes(self) -> tuple[set[Triple], frozenset[Triple]]:
        """What has been added on our side, and what removed."""
        return set(self._added).difference(self.connection.blank_facts), self._removed

    def current(self, text: str = "") -> World:
        world = RemoteWorld(self.connection, self._added, self._removed, text)
        world.edition = self.edition
        return world


def connect(address: str, timeout: float) -> RemoteWorld:
    connection = Connection(Endpoint(address, timeout))
    return RemoteWorld(connection, Store().changed(connection.blank_facts))
