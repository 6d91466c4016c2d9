"""Finding a world's terms by their whole name, by its head noun, or by any word in it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from sed.world.names import is_sayable, key_for, key_of, without_number, words_of
from sed.world.store import Store
from sed.world.tables import Table, patched
from sed.world.terms import (
    CLOSED,
    KEYED_BY,
    LABELS,
    NEAR_WITHIN,
    POSITION,
    SED,
    UNKNOWN_MODIFIERS,
    Literal,
    Term,
    is_builtin,
    local_name,
)

# The subject of a setting may be anything, so it is no thing for that; and nobody speaks of a coordinate's value.
SETTINGS = frozenset({CLOSED, NEAR_WITHIN, UNKNOWN_MODIFIERS})
UNSPOKEN_VALUES = frozenset({*SETTINGS, *LABELS, POSITION, KEYED_BY, SED + "x", SED + "y", SED + "z"})
# A longer value is a comment.
_MAX_VALUE_WORDS = 4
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


def namings_in(facts: Store, terms: Iterable[Term] | None = None) -> Iterator[Naming]:
    """The names of these terms, if the facts speak of them; by default, of all terms."""
    sides = [facts.table(each) for each in facts.predicates if each not in SETTINGS]
    sides += [facts.table(each, backwards=True) for each in facts.predicates if each not in UNSPOKEN_VALUES]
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
            if noun := without_number(words[: words.index("of")] if "of" in words else words):
                found[section][noun[-1]] += terms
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
