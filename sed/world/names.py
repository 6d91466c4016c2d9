"""What a world calls its terms: labels, and local names split into words."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sed.world.store import Store
from sed.world.terms import LABELS, Literal, Term, local_name

_CASE_CHANGE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"\d+|[^\W\d_]+")
# A longer label is a description, and a longer value is a comment. Nobody will say either.
_MAX_NAME_CHARACTERS = 120
_MAX_VALUE_WORDS = 4


def words_of(name: str) -> list[str]:
    """ "HVAC_zoneR529" is hvac, zone, r and 529."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name)
    if not name.islower():
        name = _CASE_CHANGE.sub(" ", name).lower()
    return [word.lstrip("0") or "0" if word[0] == "0" else word for word in _WORD.findall(name)]


def key_of(words: Iterable[str]) -> str:
    """One spelling for a name however it is spaced, so that "bed room" finds "Bedroom"."""
    key = ""
    for word in words:
        key += "." + word if word[0].isdigit() and key[-1:].isdigit() else word
    return key


def without_number(words: Sequence[str]) -> Sequence[str]:
    """Drop the identifier from the end of a name: "room R529" is a room."""
    end = len(words)
    while end and (words[end - 1][0].isdigit() or len(words[end - 1]) == 1):
        end -= 1
    return words[:end]


def labels_of(facts: Store, term: str) -> list[str]:
    """A term's English or untagged labels, the preferred ones first."""
    return [
        text
        for predicate in LABELS
        for text in sorted(v.text for v in facts.objects(term, predicate) if isinstance(v, Literal) and v.is_english)
        if text.strip() and len(text) <= _MAX_NAME_CHARACTERS
    ]


def names_of(facts: Store, term: str) -> list[list[str]]:
    return [words for name in (*labels_of(facts, term), local_name(term)) if (words := words_of(name))]


class Names:
    """Finds terms by their whole name, by its head noun, or by any word in it."""

    def __init__(self, entries: Store | None = None) -> None:
        self._entries = entries or Store()

    def called(self, words: str) -> Sequence[Any]:
        return self._entries.subjects("key", key_of(words_of(words)))

    def headed(self, word: str, *, by_label: bool) -> Sequence[Any]:
        return self._entries.subjects("label head" if by_label else "head", word)

    def mentioning(self, word: str) -> Sequence[Any]:
        return self._entries.subjects("word", word)

    def begins_name(self, words: str) -> bool:
        return key_of(words_of(words)) in self._entries.table("beginning", backwards=True)

    def heads(self) -> Iterable[str]:
        return {**self._entries.table("head", backwards=True), **self._entries.table("label head", backwards=True)}

    def changed(self, facts: Store, terms: Iterable[Term], gone: Iterable[Term] = ()) -> Names:
        """Index these terms afresh, and forget those that are gone."""
        terms = list(terms)
        stale = [(term, *entry) for term in (*terms, *gone) for entry in self._entries.about(term)]  # type: ignore[arg-type]
        return Names(self._entries.changed((entry for term in terms for entry in _entries(facts, term)), stale))


def _entries(facts: Store, term: Term) -> Iterator[tuple[Term, str, str]]:
    if isinstance(term, Literal):
        words = words_of(term.text) if term.is_english and len(term.text) <= _MAX_NAME_CHARACTERS else []
        if 0 < len(words) <= _MAX_VALUE_WORDS:
            yield from _whole_name(term, words)
        return
    for head_table, names in (("label head", labels_of(facts, term)), ("head", [local_name(term)])):
        for name in names:
            if words := words_of(name):
                yield from _whole_name(term, words)
                for word in words:
                    yield term, "word", word
                if noun := without_number(words[: words.index("of")] if "of" in words else words):
                    yield term, head_table, noun[-1]


def _whole_name(term: Term, words: list[str]) -> Iterator[tuple[Term, str, str]]:
    yield term, "key", key_of(words)
    for length in range(1, len(words)):
        yield term, "beginning", key_of(words[:length])
