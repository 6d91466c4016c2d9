"""The names of a long table's rows and values, in a sorted list.

Listing a million names under each of their words and beginnings would take longer than the rest of loading. A sorted
list is searched for a whole name or a beginning, and is read through only for a word that it is known to have.
"""

import re
import sys
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import compress
from typing import Any

from sed.world.names import head_of_name, key_of, spaced_words
from sed.world.tables import TableView
from sed.world.terms import Term

_BETWEEN_NUMBERS = re.compile(r" (?<=\d )(?=\d)")
_BLOCK = 50_000
_MAX_REMEMBERED = 2000
_LAST = chr(sys.maxunicode)


def _key(spaced: str) -> str:
    return key_of(spaced.split())


def spaced_names(names: Sequence[str]) -> list[str]:
    """Each name's words, with a space on either side of each."""
    blocks = (spaced_words(names[start : start + _BLOCK]) for start in range(0, len(names), _BLOCK))
    return [name for block in blocks for name in block.split("\n")]


class NameList:
    def __init__(self, terms: Sequence[Term], spaced: Sequence[str], head_sections: Collection[str]) -> None:
        """`head_sections` are where the directory lists these names' head nouns. Values have none, and no words."""
        self.head_sections = head_sections
        keys = _BETWEEN_NUMBERS.sub(".", "\n".join(spaced)).replace(" ", "").split("\n")[: len(spaced)]
        order = sorted(compress(range(len(keys)), keys), key=keys.__getitem__)
        self._names, self._terms = list(map(spaced.__getitem__, order)), list(map(terms.__getitem__, order))

    def listed(self, section: str, key: str) -> Sequence[Term]:
        if section == "key":
            return self._terms[self._first(key) : self._first(key + "\0")]
        if section == "beginning":
            return self._beginning(key)
        if section == "word" and self.head_sections and (key.isdecimal() or key in self._vocabulary):
            word = f" {key} "
            return [term for term, name in zip(self._terms, self._names, strict=True) if word in name]
        return self.heads.get(key, ()) if section in self.head_sections else ()

    @cached_property
    def _families(self) -> dict[str, list[Term]]:
        """Most names in a long table differ only in a final number, so what comes before it is analysed once."""
        found = defaultdict(list)
        for term, name in zip(self._terms, self._names, strict=True):
            found[name.rstrip("0123456789 ")].append(term)
        return found

    @cached_property
    def _vocabulary(self) -> set[str]:
        return set(" ".join(self._families).split())

    def _first(self, key: str) -> int:
        return bisect_left(self._names, key, key=_key)

    def _beginning(self, key: str) -> Sequence[Term]:
        """One term is enough: nobody asks which names begin so."""
        if self._first(key + "\0") == self._first(key + _LAST):
            return ()
        if key in self._first_words:
            return [self._first_words[key]]
        if not any(key[:length] in self._first_words for length in range(1, len(key))):
            return ()
        # After a whole number comes a full stop or a letter, and both sort apart from the digits.
        spans = ((".", "/"), (":", _LAST)) if key[-1].isdigit() else (("\0", _LAST),)
        for at in (at for start, end in spans for at in range(self._first(key + start), self._first(key + end))):
            words = self._names[at].split()
            if any(key_of(words[:length]) == key for length in range(1, len(words))):
                return [self._terms[at]]
        return ()

    @cached_property
    def _first_words(self) -> dict[str, Term]:
        """Those of the names that have several."""
        parted = (name.split(None, 1) for name in self._names)
        return {words[0]: term for words, term in zip(parted, self._terms, strict=True) if len(words) > 1}

    @cached_property
    def heads(self) -> dict[str, list[Term]]:
        found: dict[str, list[Term]] = defaultdict(list)
        for stem, terms in self._families.items():
            if head := head_of_name(stem.split()):
                found[head] += terms
        return dict(found)


class ListedSection(TableView):
    """One section of a directory, answered from some lists."""

    def __init__(self, section: str, lists: Sequence[NameList]) -> None:
        self._section, self._lists = section, lists
        self._remembered: dict[str, list[Term]] = {}

    def row(self, key: Any) -> Sequence[Any]:
        if (terms := self._remembered.get(key)) is None:
            if len(self._remembered) > _MAX_REMEMBERED:
                self._remembered = {}
            terms = self._remembered[key] = [
                term for name_list in self._lists for term in name_list.listed(self._section, key)
            ]
        return terms

    def expect(self, keys: Collection[Any]) -> None:
        """All the names are here."""

    def __iter__(self) -> Iterator[Any]:
        """Only head nouns are ever gone through."""
        return (
            head for name_list in self._lists if self._section in name_list.head_sections for head in name_list.heads
        )
