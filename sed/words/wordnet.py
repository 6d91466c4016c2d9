"""WordNet, read lazily by binary search in the sorted file that tools/compile_wordnet.py writes."""

import mmap
import re
from bisect import bisect_left
from collections.abc import Mapping
from functools import cache, cached_property, lru_cache
from pathlib import Path

from sed.meaning.senses import NounSense

# Rarer senses than these mostly mislead: the sixth sense of "tool" fits almost any slot.
MAX_NOUN_SENSES = 8
_REMEMBERED = 50_000
_BLOCK = 4096


class WordNet:
    def __init__(self, path: Path, kinds: Mapping[str, frozenset[str]]) -> None:
        """`kinds` gives the upper ontology's classes for the synsets that it names."""
        with path.open("rb") as file:
            self._data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        self._kinds = kinds
        self._blocks = range(len(self._data) // _BLOCK + 1)
        self._break, self._signpost = cache(self._find_break), cache(self._find_signpost)
        self.entry = lru_cache(_REMEMBERED)(self._entry)
        self.senses = lru_cache(_REMEMBERED)(self._senses)
        self.begins_phrase = lru_cache(_REMEMBERED)(self._begins_phrase)
        self.verb_classes = lru_cache(_REMEMBERED)(self._verb_classes)
        self.verb_behind = lru_cache(_REMEMBERED)(self._verb_behind)
        self._lines = lru_cache(_REMEMBERED)(self._fields)
        self._sense = lru_cache(_REMEMBERED)(self._read_sense)

    def _find_break(self, block: int) -> int:
        """Where the first line that begins in a block of the file, or after it, has the break before it."""
        at = self._data.find(b"\n", block * _BLOCK)
        return len(self._data) if at < 0 else at

    def _find_signpost(self, block: int) -> bytes:
        at = self._break(block) + 1
        return self._data[at : self._data.find(b"\n", at)] if at < len(self._data) else b"\xff"

    def _after(self, words: str, ending: bytes) -> int:
        """Where the first line that begins with these words and this ending goes on. 0 if there is none."""
        wanted = words.replace(" ", "_").encode(errors="replace") + ending
        block = bisect_left(self._blocks, wanted, key=self._signpost)
        start = self._break(block - 1) if block else 0
        at = self._data.find(b"\n" + wanted, start, self._break(block) + len(wanted) + 1)
        return 0 if at < 0 else at + 1 + len(wanted)

    def _fields(self, key: str) -> list[str]:
        start = self._after(key, b"\t")
        return self._data[start : self._data.find(b"\n", start)].decode().split("\t") if start else []

    def _begins_phrase(self, words: str) -> bool:
        return bool(self._after(words, b"_"))

    def has_prefix(self, letters: str) -> bool:
        return bool(self._after(letters, b""))

    def _entry(self, lemma: str) -> Mapping[str, tuple[int, tuple[str, ...]]]:
        """For each part of speech that a lemma has: its frequency, and its synsets or verb frames."""
        fields = map(str.split, self._fields(lemma)) if lemma[:1].isalnum() else ()
        return {part: (int(count), tuple(rest)) for part, count, *rest in fields}

    def _verb_classes(self, verb: str) -> tuple[list[str], list[str]]:
        """The fields of a verb's commonest senses, and the more general verbs above those."""
        fields, general = self._fields("=" + verb) or ("", "")
        return fields.split(), general.split()

    def _verb_behind(self, noun: str) -> str:
        return next(iter(self._fields("+" + noun)), noun)

    def relatives(self, word: str, part: str) -> list[str]:
        """Words formed from this one or it from them; a verb's synonyms; the attribute that an adjective is of."""
        return next((field.split()[1:] for field in self._lines("~" + word) if field[0] == part), [])

    def irregular(self, form: str, part: str) -> list[str]:
        return [field[2:].replace("_", " ") for field in self._lines("!" + form) if field[0] == part]

    @cached_property
    def irregular_verbs(self) -> Mapping[str, list[str]]:
        """Each verb's forms that no rule gives."""
        found: dict[str, list[str]] = {}
        for form, fields in re.findall(rb"\n!(\w+)\t([^\n]*)", self._data):
            for field in fields.decode().split("\t"):
                found.setdefault(field[2:], []).extend([form.decode()] * (field[0] == "v"))
        return found

    def _senses(self, lemma: str, part: str = "n") -> tuple[NounSense, ...]:
        """A noun's senses, commonest first. Part "p" gives those of the proper noun."""
        _, synsets = self.entry(lemma).get(part, (0, ()))
        senses = [self._sense(synset) for synset in synsets[:MAX_NOUN_SENSES]]
        is_a_thing = any("object.n.01" in sense.lineage and "person" not in sense.kinds for sense in senses)
        if is_a_thing and "person" not in senses[0].kinds:
            # Most things lend their name to some sort of person: a sponge, a doormat, a tool.
            senses = [sense for sense in senses if "person" not in sense.kinds]
        return tuple(senses)

    def _read_sense(self, synset: str) -> NounSense:
        name, hypernyms, field = self._fields("#" + synset)
        kinds, lineage = self._kinds.get(name, frozenset()), frozenset([name])
        for sense in map(self._sense, hypernyms.split()):
            kinds, lineage = sense.kinds | kinds if kinds else sense.kinds, sense.lineage | lineage
        return NounSense(name, kinds, lineage, field)
