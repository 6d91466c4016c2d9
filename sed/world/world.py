"""A world: its facts, and all that is worked out from them. It never changes; a change makes a new one."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from sed.world.aliases import Aliases
from sed.world.columnar.columns import Column, with_samples
from sed.world.definitions import Definitions
from sed.world.directory import SETTINGS, Directory, directory_of, namings_in
from sed.world.geometry import Geometry
from sed.world.names import labels_of, names_of, words_of
from sed.world.paths import NO_PATH, Path
from sed.world.reach import Reach
from sed.world.relations import Relations
from sed.world.restrictors import Restrictors
from sed.world.schema import Schema
from sed.world.store import Store
from sed.world.terms import (
    CLOSED,
    KEYED_BY,
    MEMBER_OF,
    OWL,
    POSITION,
    SAME_AS,
    TOPIC,
    TYPE,
    XSD,
    Literal,
    Term,
    Things,
    Triple,
    is_builtin,
    is_own_property,
    local_name,
)
from sed.world.told import is_told

_MAX_REMEMBERED = 150_000
# A change of more facts than this is no cheaper to follow through than to start again from.
_MAX_FOLLOWED = 5000


class World:
    # Whether all of it is here, rather than in a store elsewhere.
    is_local = True

    def __init__(self, stated: Store | None = None, directory: Directory | None = None) -> None:
        """`directory` lists the stated names, if they have been indexed already."""
        self.stated = stated or Store()
        self._directory = directory or directory_of(self.stated)
        self._aliases = Aliases().updated(self.stated, self.stated.table(SAME_AS))
        merged = self._aliases.facts(self.stated)
        self._definitions = Definitions(merged)
        self._derived = self._definitions.derived(merged) if self._definitions else Store()
        self._assemble(merged)

    def _assemble(self, merged: Store) -> None:
        self.facts = merged.joined(self._derived) if self._definitions else merged
        self.names = self._aliases.directory(self._directory)
        self.schema = Schema(self.facts)
        self.relations = Relations(self.facts, self.schema)
        self.restrictors = Restrictors(self.facts, self.schema)
        self.geometry = Geometry(self.facts)
        self.reach = Reach(self.facts)
        self.closed = any(isinstance(v, Literal) and v.truth for v in self.facts.table(CLOSED, backwards=True))
        # The same for two worlds only if nothing was added or removed between them.
        self.edition = object()
        # For what others work out from classes and the names of things. It outlasts a change to any other fact.
        self.memory: dict[Any, Any] = {}
        # The same, for what also depends on which words are values.
        self.wordings: dict[Any, Any] = {}
        # For what others work out from any facts.
        self.findings: dict[Any, Any] = {}

    def changed(self, added: Collection[Triple], removed: Collection[Triple] = ()) -> World:
        """Only what depends on the change is worked out again."""
        removed = [spelling for triple in removed for spelling in self._aliases.spellings(triple)]
        stated = self.stated.changed(added, removed)
        if not self.stated.predicates:
            return World(stated)
        changes = [*added, *removed]
        terms = {term for subject, _, value in changes for term in (subject, value)}
        directory, renamed = self._renamed(stated, terms)
        aliases = self._aliases.updated(stated, terms)
        if len(changes) > _MAX_FOLLOWED or aliases is not self._aliases or self.schema.is_altered_by(changes):
            return World(stated, directory)
        world = World.__new__(World)
        world.stated, world._directory, world._aliases = stated, directory, aliases
        world._definitions, world._derived = self._definitions, self._derived
        merged = aliases.facts(stated)
        changes = [(aliases.all_of(s)[0], p, aliases.all_of(o)[0]) for s, p, o in changes]
        if self._definitions:
            world._derived = self._definitions.revised(merged, self.facts, self._derived, changes)
        world._assemble(merged)
        if not self._definitions and world.facts.predicates == self.facts.predicates:
            world._inherit(self, changes, renamed)
        return world

    def _renamed(self, stated: Store, terms: set[Term]) -> tuple[Directory, set[Term]]:
        before, after = set(namings_in(self.stated, terms)), set(namings_in(stated, terms))
        renamed = {term for term, _, _ in before ^ after}
        if not renamed:
            return self._directory, renamed
        namings = ([each for each in side if each[0] in renamed] for side in (after, before))
        return self._directory.changed(*namings), renamed

    def _inherit(self, earlier: World, changes: list[Triple], renamed: set[Term]) -> None:
        """Keep what was worked out for a world with the same classes and properties, as far as it still holds."""
        if any(p == TYPE and not self.facts.subjects(TYPE, kind) for _, p, kind in changes):
            return
        reclassified = self.schema.inherit(earlier.schema, changes)
        self.relations.inherit(earlier.relations)
        self.reach.inherit(earlier.reach, changes)
        # A sensor's every reading is a new value, and so a new name.
        if not reclassified and all(isinstance(term, Literal) for term in renamed):
            self.memory = earlier.memory
        if not reclassified and not renamed:
            self.wordings = earlier.wordings

    def states(self, triple: Triple) -> bool:
        return any(spelling in self.stated for spelling in self._aliases.spellings(triple))

    def current(self, text: str = "") -> World:
        """The world as it is now, with room to remember more. `text` is about to be interpreted in it."""
        if len(self.memory) + len(self.wordings) + len(self.findings) > _MAX_REMEMBERED:
            self.memory, self.wordings, self.findings = {}, {}, {}
        return self

    @cached_property
    def nearness_is_evidence(self) -> bool:
        """Whether this is a map with positions and no facts on support or containment."""
        return self.geometry.near_within is not None and self.relations.holder == NO_PATH

    @cached_property
    def has_been_told(self) -> bool:
        """Whether any of its terms was coined for a statement."""
        predicates = (predicate for predicate in self.facts.predicates if predicate != MEMBER_OF)
        return any(map(is_told, predicates)) or (self.is_local and any(map(is_told, self.schema.classes)))

    @cached_property
    def is_story(self) -> bool:
        """Whether it has no vocabulary but what was told. An empty world is a story yet to begin."""
        if not self.is_local or self.closed:
            return False
        shared = (
            is_builtin(predicate) or is_own_property(predicate) or is_told(predicate)
            for predicate in self.facts.predicates
        )
        return all(shared) and all(map(is_told, self.schema.classes)) and not self.geometry.has_positions

    @cached_property
    def is_everyday(self) -> bool:
        """Whether it says where things are, as a world does whose things can be fetched."""
        return self.geometry.has_positions or self.relations.holder != NO_PATH or not self.schema.properties

    def is_individual(self, term: Term) -> bool:
        if not isinstance(term, str) or term in self.schema.classes or term in self.schema.properties:
            return False
        types = self.facts.objects(term, TYPE)
        return self.schema.classes.issuperset(types) or not any(map(self.is_declaration, types))

    @staticmethod
    def is_declaration(kind: Term) -> bool:
        """Whether what has this type is a class, a property or the like, and no individual."""
        return is_builtin(kind) and kind not in _INDIVIDUAL_TYPES

    @property
    def predicates_of_things(self) -> list[str]:
        return [p for p in self.facts.predicates if p == TYPE or not (is_builtin(p) or p in SETTINGS)]

    def is_thing(self, term: Term) -> bool:
        """Whether it is one of `things`, without those being gathered."""
        return self.is_individual(term) and any(self.facts.objects(term, p) for p in self.predicates_of_things)

    @cached_property
    def things(self) -> Things:
        """Every individual that something is said about."""
        tables = list(map(self.facts.table, self.predicates_of_things))
        # A table's full columns all have the same rows.
        full = {
            column.rows: column for column in tables if isinstance(column, Column) and len(column) == len(column.cells)
        }
        said = set().union(
            *full.values(), *(table for table in tables if not (isinstance(table, Column) and table.rows in full))
        )
        return frozenset(term for term in said if self.is_individual(term))

    def label(self, term: Term) -> str:
        """What to call a term in a message."""
        if isinstance(term, Literal):
            return term.text
        labels, own = labels_of(self.facts, term), local_name(term)
        # An alternative label is a synonym, and gives way to a local name that is words.
        only_synonyms = not any(table.get(term) for table in self.facts.naming)
        return own if own.isalpha() and only_synonyms else next(iter(labels), None) or own or term

    def position(self, entity: Term) -> int | None:
        """The place of a row in its table, from 1. None for what is no row, and for a database's, which have no order.

        It is stated as `<row> <urn:sed:layout:position> 3`, an xsd:integer, and `terms.POSITION` is that predicate.
        Each table counts by itself, with no gaps. A thing that has several rows has the place of the first.
        """
        places = (literal.number for literal in self.facts.objects(entity, POSITION) if isinstance(literal, Literal))
        return min((int(place) for place in places if place is not None), default=None)

    @cached_property
    def first_rows(self) -> list[str]:
        """One for each table."""
        table = self.facts.table(POSITION)
        if isinstance(table, Column):
            return table.rows.subjects[:1]
        return sorted(self.facts.subjects(POSITION, Literal("1", XSD + "integer")))

    def is_numbered_row(self, thing: object) -> bool:
        """Whether it is a row that goes only by a number, as "tree 5" does, and is of no kind of its own."""
        if not isinstance(thing, str) or self.position(thing) is None or labels_of(self.facts, thing):
            return False
        stem = local_name(thing).rpartition("_")[0]
        return all(local_name(kind) != stem or self.is_topic(kind) for kind in self.schema.types(thing))

    def is_topic(self, kind: str) -> bool:
        return (kind, TYPE, TOPIC) in self.facts

    def key(self, thing: Term) -> Literal | None:
        """The primary key of a database's row that has no name: 7 for "claim 7". It stands for the row in a table."""
        columns = (column for kind in self.facts.objects(thing, TYPE) for column in self.facts.objects(kind, KEYED_BY))
        return next((value for column in columns for value in self.facts.objects(thing, column)), None)

    def summarised(self) -> tuple[dict[str, set[tuple[Any, Any]]], Store]:
        """The types or sorts that each predicate links, as far as a store can say; and the facts still to be read."""
        return {}, with_samples(self.facts)

    def count_having(self, predicate: str, value: Term) -> int:
        return len(self.facts.subjects(predicate, value))

    def is_many_to_one(self, link: Path) -> bool:
        table = self.facts.table(link.predicate, backwards=link.backwards)
        ends = self.facts.table(link.predicate, backwards=not link.backwards)
        return len(ends) < len(table) and all(len(row) == 1 for row in table.values())

    def begins_name(self, words: str) -> bool:
        return self.names.begins_name(words)

    def has_word(self, word: str) -> bool:
        """Whether it is any part of a name or of a value, or begins one."""
        parts = words_of(word)
        return (
            word in self.relations.words
            or self.begins_name(word)
            or (bool(parts) and all(map(self.names.mentioning, parts)))
        )

    def may_be_value(self, text: str) -> bool:
        """Whether a quoted text is some name or value of this world's, or a few letters that could be part of one."""
        if not self.facts.predicates or not text.strip():
            return False
        return text.isalnum() or bool(self.names.called(text)) or self.has_literal(Literal(text))

    def has_literal(self, value: Literal) -> bool:
        """In a store, only what its names show is known."""
        if not self.is_local:
            return value in self.names.called(value.text)
        return any(self.facts.subjects(prop, value) for prop in self.facts.predicates)

    def is_label(self, words: str) -> bool:
        """Whether these words are, one for one, a label of some individual."""
        key = ("label", words)
        if (found := self.memory.get(key)) is None:
            labels = (
                label
                for term in self.names.called(words)
                if self.is_individual(term)
                for label in labels_of(self.facts, term)
            )
            found = self.memory[key] = words_of(words) in map(words_of, labels)
        return bool(found)

    def categories(self, words: str) -> Sequence[str]:
        """The parts of speech that this world gives to a word or phrase."""
        key = ("categories", words)
        if (found := self.wordings.get(key)) is None:
            found = self.wordings[key] = sorted(self._categories(words))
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
                values = islice(self.some_values(prop), 3)
                boolean = any(isinstance(value, Literal) and value.truth is not None for value in values)
                found.add("ADJ" if boolean else "N")
            if not found and words in self.relations.last_words:
                # The "downloads" of `episodeDownloads`.
                found.add("N")
            if self.relations.named(words + "s"):
                found.add("V")
        return found

    def noun_names(self) -> Mapping[str, Sequence[Sequence[str]]]:
        """The names of the classes, and of the properties that hold numbers, dates or texts, by their first word."""
        if (found := self.memory.get("noun names")) is None:
            names = [
                name.split()
                for name in self.relations.names
                if not name.startswith("has ") and self._holds_values(name)
            ]
            names += [words for kind in self.schema.classes for words in names_of(self.facts, kind) if len(words) > 1]
            found = self.memory["noun names"] = {}
            for words in sorted(filter(None, names)):
                found.setdefault(words[0], []).append(words)
        return found

    def _holds_values(self, name: str) -> bool:
        values = (value for prop in self.relations.named(name) for value in islice(self.some_values(prop), 1))
        return any(isinstance(value, Literal) and value.truth is None for value in values)

    def some_values(self, prop: str) -> Iterable[Term]:
        """Enough of a property's values to tell what it is for."""
        return self.facts.table(prop, backwards=True)


_INDIVIDUAL_TYPES = (OWL + "NamedIndividual", OWL + "Thing")
