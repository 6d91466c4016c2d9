"""A store's names, searched for by the words of an utterance."""

import re
import threading
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any
from urllib.parse import quote

from sed.world.directory import SETTINGS, UNSPOKEN_VALUES, Directory, Naming, namings_in, namings_of
from sed.world.names import MAX_NAME_CHARACTERS, words_of
from sed.world.sources.connection import Connection
from sed.world.store import Store
from sed.world.terms import LABELS, Literal, Term, written

# Synonyms and spelling need every name, so in a store with more terms than this they go by classes alone.
_MAX_TERMS_LISTED = 20_000
# Not `\W`, which takes a store far longer. To find too much does no harm.
_BETWEEN_WORDS = "([^a-zA-Z0-9]|%20)*"
# No store has so many terms. A limit keeps it from moving a filter into the subquery, to run for every fact.
_FENCE = "LIMIT 2000000000"


def _word_pattern(word: str) -> str:
    """A regular expression for where a word, or for three letters or more the start of one, is in a name."""
    if word.isdecimal():
        return f"(^|[^0-9]|%20)0*{word}([^0-9]|$)"
    letters = [f"[{letter}{letter.upper()[:1]}]" if letter.isascii() else _encoded(letter) for letter in word]
    start = f"(^|[^a-zA-Z]){letters[0]}|{word[0].upper()[:1]}"
    return f"({start})" + "".join(_BETWEEN_WORDS + letter for letter in letters[1:]) + "([^a-z]|$)" * (len(word) < 3)


def _encoded(letter: str) -> str:
    return f"({'|'.join(spelt for each in (letter, letter.upper()) for spelt in (each, quote(each)))})"


def _covers(searched: set[str], word: str) -> bool:
    beginnings = () if word.isdecimal() else (word[:length] for length in range(3, len(word)))
    return not searched.isdisjoint((word, *beginnings))


class _Unfetched(Sequence[Any]):
    """Terms that are known to be there, and are fetched only if it matters which they are."""

    def __init__(self, fetch: Callable[[], Sequence[Any]]) -> None:
        self._fetch = fetch

    @cached_property
    def _terms(self) -> Sequence[Any]:
        return self._fetch()

    def __bool__(self) -> bool:
        return True

    def __len__(self) -> int:
        return len(self._terms)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._terms)

    def __getitem__(self, at: Any) -> Any:
        return self._terms[at]


class RemoteDirectory(Directory):
    """Names that differ only in their numbers come as one, `mug_0`, or a search for a noun would fetch its members."""

    def __init__(self, connection: Connection, own: Store, expected: Iterable[str], seen: dict[str, None]) -> None:
        """The things that are found are added to those `seen`."""
        super().__init__()
        self._connection = connection
        self._seen = seen
        self._lock = threading.RLock()
        self._found = Directory().changed(namings_in(own))
        self._families = Directory()
        self._expected = set(expected)
        self._searched: set[str] = set()
        self._searched_in_full: set[str] = set()
        self._is_whole: bool | None = None

    def expect(self, names: Iterable[str]) -> None:
        with self._lock:
            self._expected.update(word for name in names for word in words_of(name))

    def listed(self, section: str, key: str) -> Sequence[Any]:
        words = words_of(key)
        with self._lock:
            if self._is_whole or not words or any(_covers(self._searched_in_full, word) for word in words):
                return self._found.listed(section, key)
            numbers = [word for word in words if word.isdecimal()]
            rarest = max(numbers or words, key=len)
            if numbers or not any(_covers(self._searched, word) for word in words):
                # A search reads the whole store, so one is made to serve the rest of the utterance too.
                self._search({rarest, *self._expected} - self._searched)
                self._expected = set()
            if not numbers and self._families.listed(section, key):
                return _Unfetched(lambda: self._in_full(rarest, section, key))
            return self._found.listed(section, key)

    def _in_full(self, word: str, section: str, key: str) -> Sequence[Any]:
        with self._lock:
            if not _covers(self._searched_in_full, word):
                self._search({word}, in_full=True)
            return self._found.listed(section, key)

    def heads(self, limit: int) -> Collection[str]:
        with self._lock:
            if self._is_whole is None:
                anywhere = self._connection.anywhere
                terms = f"SELECT DISTINCT ?t {{ {{ {anywhere('?t ?p ?o')} }} UNION {{ {anywhere('?s ?p ?t')} }} }}"
                is_small = not self._connection.endpoint.select(f"{terms} LIMIT 1 OFFSET {_MAX_TERMS_LISTED}")
                if is_small:
                    self._search(set(), in_full=True)
                self._is_whole = is_small
            return self._found.heads(limit) if self._is_whole else ()

    def _matching(self, text: str, words: Iterable[str]) -> str:
        pattern = "|".join(map(_word_pattern, sorted(words)))
        if self._connection.is_virtuoso:
            # Its patterns may see a letter beyond ASCII as several bytes.
            pattern = re.sub("[^ -~]", "[^ -~]{1,4}", pattern)
        return f"REGEX({text}, {written(Literal(pattern))})"

    def _search(self, words: set[str], *, in_full: bool = False) -> None:
        """With no words, every name."""
        anywhere, pages = self._connection.anywhere, self._connection.endpoint.pages
        numbers = {word for word in words if word.isdecimal()}

        def others(predicates: Iterable[str]) -> str:
            return f"FILTER(?p NOT IN ({', '.join(map(written, sorted(predicates)))}))"

        def named(name: str, source: str) -> str:
            """Binds `?term` and `?text`, or for a numbered name only its `?family`."""
            tests = [f"STRLEN({name}) <= {MAX_NAME_CHARACTERS * 3}", self._matching(name, words)]
            numbered = [f'REGEX({name}, "^[^%]*[0-9][^%]*$")', *[f"!{self._matching(name, numbers)}"] * bool(numbers)]
            numbered.append(f'(isIRI({source}) || REGEX(LANG({source}), "^(en(-.*)?)?$", "i"))')
            family = '""' if in_full else f'IF({" && ".join(numbered)}, REPLACE({name}, "[0-9]+", "0"), "")'
            return (
                f"FILTER({' && '.join(tests)}) BIND({family} AS ?family) BIND(IF(isIRI(?t), 1, 0) AS ?is_thing) "
                f'BIND(IF(?family = "", ?t, "") AS ?term) BIND(IF(?family = "", {source}, "") AS ?text)'
            )

        subjects, values = anywhere("?t ?p ?o"), anywhere("?s ?p ?t")
        terms = f"{{ {subjects} {others(SETTINGS)} }} UNION {{ {values} {others(UNSPOKEN_VALUES)} }}"
        # Sifted before the local name is cut out, which is slow.
        sieve = f"FILTER(!isBlank(?t) && {self._matching('STR(?t)', words)})"
        spoken = f"{{ {{ SELECT DISTINCT ?t {{ {terms} }} {_FENCE} }} {sieve} }}"
        local = 'IF(isIRI(?t), REPLACE(REPLACE(STR(?t), "[/#:]+$", ""), "^.*[/#:]", ""), STR(?t))'
        labels = " UNION ".join(f"{{ {anywhere(f'?t {written(label)} ?label')} }}" for label in LABELS)
        labels = f"{{ {labels} FILTER(isIRI(?t) && isLiteral(?label) && {self._matching('STR(?label)', words)}) }}"
        found: dict[Term, list[Term]] = defaultdict(list)
        families: list[Naming] = []
        for section, pattern in (
            ("head", f"{spoken} BIND({local} AS ?name) {named('?name', '?t')}"),
            ("label head", f"{labels} {named('STR(?label)', '?label')}"),
        ):
            for row in pages("?term ?text ?family ?is_thing", pattern):
                if family := row["family"].text:
                    families.append((family, family, section if row["is_thing"].text == "1" else ""))
                else:
                    found[row["term"]] += [row["text"]] * (section != "head")
        self._seen |= dict.fromkeys(term for term in found if isinstance(term, str))
        self._found = self._found.changed([e for term, theirs in found.items() for e in namings_of(term, theirs)])
        self._families = self._families.changed(families)
        self._searched |= words
        self._searched_in_full |= words if in_full else numbers
