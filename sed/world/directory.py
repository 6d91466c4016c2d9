"""Finding a world's terms by their whole name, by its head noun, or by any word in it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import compress
from typing import Any

from sed.world.columnar.columns import Column, Texts, TurnedColumn
from sed.world.columnar.name_lists import ListedSection, NameList, spaced_names
from sed.world.names import MAX_NAME_CHARACTERS, head_of_name, is_sayable, key_for, key_of, words_of
from sed.world.store import Store
from sed.world.tables import Table, patched
from sed.world.terms import (
    BUILT_IN,
    CLOSED,
    KEYED_BY,
    LABELS,
    NEAR_WITHIN,
    POSITION,
    SAID,
    SED,
    TEXT_TYPES,
    UNKNOWN_MODIFIERS,
    Literal,
    Term,
    is_builtin,
    local_name,
    local_names,
)

# The subject of a setting may be anything, so it is no thing for that; and nobody speaks of a coordinate's value.
SETTINGS = frozenset({CLOSED, NEAR_WITHIN, UNKNOWN_MODIFIERS})
UNSPOKEN_VALUES = frozenset({*SETTINGS, *LABELS, POSITION, KEYED_BY, SED + "x", SED + "y", SED + "z"})
# A longer value is a comment.
_MAX_VALUE_WORDS = 4
_MAX_SPOKEN_FIGURES = 5000
_SECTIONS = ("key", "beginning", "word", "head", "label head")

# A term, one of its names, and the section for that name's head noun. A value has no head.
Naming = tuple[Term, str, str]


def namings_of(term: Term, labels: Iterable[Term]) -> list[Naming]:
    if isinstance(term, Literal):
        return [(term, term.text, "")] if is_sayable(term) else []
    if is_builtin(term):
        return []
    found: list[Naming] = [(term, local_name(term), "head")]
    for label in labels:
        if isinstance(label, Literal) and is_sayable(label):
            found.append((term, label.text, "label head"))
    return found


def _spoken_sides(facts: Store) -> list[Table]:
    predicates = [predicate for predicate in facts.predicates if not predicate.startswith(SAID)]
    sides = [facts.table(predicate) for predicate in predicates if predicate not in SETTINGS]
    return sides + [
        facts.table(predicate, backwards=True) for predicate in predicates if predicate not in UNSPOKEN_VALUES
    ]


def directory_of(facts: Store) -> Directory:
    sides = _spoken_sides(facts)
    if not any(isinstance(side, Column) for side in sides):
        return Directory().changed(namings_in(facts))
    things: dict[str, None] = {}
    values: dict[Literal, None] = {}
    for rows in dict.fromkeys(side.rows for side in sides if isinstance(side, Column)):
        things |= dict.fromkeys(rows.subjects)
    for side in sides:
        if isinstance(side, Column) or (isinstance(side, TurnedColumn) and _is_of_measurements(side)):
            continue
        if not isinstance(side, TurnedColumn) or "" in side.datatypes:
            things |= dict.fromkeys(term for term in side if isinstance(term, str))
        values |= dict.fromkeys(term for term in side if isinstance(term, Literal) and is_sayable(term))
    lists = [*_lists_of_things(facts, [thing for thing in things if not thing.startswith(BUILT_IN)])]
    spaced = spaced_names([literal.text for literal in values])
    is_short = [name.count(" ") <= _MAX_VALUE_WORDS + 1 for name in spaced]
    lists.append(NameList(list(compress(values, is_short)), list(compress(spaced, is_short)), ()))
    return Directory({section: ListedSection(section, lists) for section in _SECTIONS})


def _is_of_measurements(values: TurnedColumn) -> bool:
    """A long table's column of very many different figures. They are no words."""
    return len(values.column.shared) > _MAX_SPOKEN_FIGURES and values.datatypes.isdisjoint(("", *TEXT_TYPES))


def _lists_of_things(facts: Store, things: list[str]) -> Iterator[NameList]:
    labelled: list[str] = []
    labels: list[str] = []
    for table in facts.labelling:
        if isinstance(table, Column) and isinstance(table.cells, Texts):
            is_said = [0 < len(text) <= MAX_NAME_CHARACTERS for text in table.cells.texts]
            labelled += compress(table.rows.subjects, is_said)
            labels += compress(table.cells.texts, is_said)
            continue
        for term, row in table.items():
            said = [
                literal.text
                for literal in row
                if isinstance(literal, Literal) and is_sayable(literal) and not is_builtin(term)
            ]
            labelled += [term] * len(said)
            labels += said
    own = dict(zip(things, spaced_names(local_names(things)), strict=True))
    spaced = spaced_names(labels)
    # Most rows' IRIs spell their labels, and then one list does for both.
    is_alike = [own.get(term) == name for term, name in zip(labelled, spaced, strict=True)]
    yield NameList(list(compress(labelled, is_alike)), list(compress(spaced, is_alike)), ("head", "label head"))
    is_other = [not each for each in is_alike]
    yield NameList(list(compress(labelled, is_other)), list(compress(spaced, is_other)), ("label head",))
    for term in compress(labelled, is_alike):
        own.pop(term, None)
    yield NameList(list(own), list(own.values()), ("head",))


def namings_in(facts: Store, terms: Iterable[Term] | None = None) -> Iterator[Naming]:
    """The names of these terms, if the facts speak of them; by default, of all terms."""
    sides = _spoken_sides(facts)
    spoken = set().union(*sides) if terms is None else [t for t in terms if any(side.get(t) for side in sides)]
    for term in spoken:
        labels: Sequence[Term] = ()
        for table in facts.labelling:
            if row := table.get(term):
                labels = [*labels, *row]
        yield from namings_of(term, labels)


def _sections(namings: Iterable[Naming]) -> dict[str, dict[str, list[Term]]]:
    """Most names in a large world differ only in a final number, so what comes before it is analysed once."""
    families: dict[tuple[str, str], list[tuple[Term, str]]] = defaultdict(list)
    for term, name, section in namings:
        stem = name.rstrip("0123456789") if name.isascii() else name
        families[stem, section].append((term, name[len(stem) :]))
    found: dict[str, dict[str, list[Term]]] = {section: defaultdict(list) for section in _SECTIONS}
    keys, beginnings, by_word = found["key"], found["beginning"], found["word"]
    for (stem, section), members in families.items():
        words = words_of(stem)
        if not section:
            members = [(term, number) for term, number in members if len(words) + bool(number) <= _MAX_VALUE_WORDS]
            if not members:
                continue
        key, terms = key_of(words), [term for term, _ in members]
        before_number = key + "." if key[-1:].isdigit() else key
        for term, number in members:
            if number:
                number = number.lstrip("0") or "0"
                keys[before_number + number].append(term)
                beginnings[key].append(term)
                if section:
                    by_word[number].append(term)
            elif key:
                keys[key].append(term)
        for length in range(1, len(words)):
            beginnings[key_of(words[:length])] += terms
        if section:
            for word in words:
                by_word[word] += terms
            if head := head_of_name(words):
                found[section][head] += terms
    return {section: dict(rows) for section, rows in found.items()}


class Directory:
    """A term that has two names alike is listed twice, in no particular order."""

    def __init__(self, sections: dict[str, Table] | None = None) -> None:
        self._sections = sections or {section: {} for section in _SECTIONS}

    def listed(self, section: str, key: str) -> Sequence[Any]:
        return self._sections[section].get(key, ())

    def expect(self, names: Iterable[str]) -> None:
        """These are about to be looked up, so a directory that is elsewhere may search for them together."""

    def called(self, words: str) -> Sequence[Any]:
        terms = self.listed("key", key_for(words))
        return list(dict.fromkeys(terms)) if terms else ()

    def headed(self, word: str, *, by_label: bool) -> Sequence[Any]:
        return self.listed("label head" if by_label else "head", word)

    def mentioning(self, word: str) -> Sequence[Any]:
        return self.listed("word", word)

    def begins_name(self, words: str) -> bool:
        key = key_for(words)
        return bool(key and self.listed("beginning", key))

    def heads(self, limit: int) -> Collection[str]:
        """The head nouns of all names, or none if there are more than `limit`."""
        found: set[str] = set()
        for section in ("head", "label head"):
            for head in self._sections[section]:
                found.add(head)
                if len(found) > limit:
                    return ()
        return found

    def changed(self, added: Iterable[Naming], removed: Iterable[Naming] = ()) -> Directory:
        """To change one of a term's names, remove them all and add those that it now has."""
        more, fewer = _sections(added), _sections(removed)
        return Directory({name: patched(table, more[name], fewer[name]) for name, table in self._sections.items()})
