"""What a world calls its terms: labels, and local names split into words."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from sed.world.store import Store
from sed.world.terms import Literal, local_name

_CASE_CHANGE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"\d+|[^\W\d_]+")
_WORD_OR_BREAK = re.compile(r"[^\W\d_]+|\n|[^\D0]\d*|0(?!\d)")
_LEADING_ZEROS = re.compile(r" 0+(?=\d)")
_ASCII = [each for each in map(chr, range(128)) if each != "\n"]
_SHAPES = {ord(e): "1" if e.isdigit() else "a" if e.islower() else "A" if e.isupper() else " " for e in _ASCII}
_LOWER_WORDS = {ord(each): each.lower() if each.isalnum() else " " for each in _ASCII}
# A longer label is a description, which nobody will say.
MAX_NAME_CHARACTERS = 120
_REMEMBERED = 20_000


def words_of(name: str) -> list[str]:
    """ "HVAC_zoneR529" is hvac, zone, r and 529."""
    if name.isalpha() and name.islower() and name.isascii():
        return [name]
    return list(_split(name))


@lru_cache(_REMEMBERED)
def _split(name: str) -> list[str]:
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name)
    if not name.islower():
        name = _CASE_CHANGE.sub(" ", name).lower()
    return [word.lstrip("0") or "0" if word[0] == "0" else word for word in _WORD.findall(name)]


def spaced_words(names: Sequence[str]) -> str:
    """`words_of` for many names at once: a line for each, with a space on either side of every word."""
    text = "\n".join(names)
    if text.count("\n") >= len(names):
        text = "\n".join([name.replace("\n", " ") for name in names])
    # Most names are words that are parted already, and a glance at their shape saves two passes of a pattern.
    shape = text.translate(_SHAPES) if text.isascii() else "aA"
    if not any(change in shape for change in ("aA", "AAa", "a1", "A1", "1a", "1A", "  ", " \n", "\n ", "\n\n")):
        spaced = " " + text.translate(_LOWER_WORDS).replace("\n", " \n ") + " "
        return _LEADING_ZEROS.sub(" ", spaced) if " 0" in spaced else spaced
    text = _CASE_CHANGE.sub(" ", unicodedata.normalize("NFKC", text)).lower()
    return f" {' '.join(_WORD_OR_BREAK.findall(text))} "


def key_of(words: Iterable[str]) -> str:
    """One spelling for a name however it is spaced, so that "bed room" finds "Bedroom"."""
    key = ""
    for word in words:
        key += "." + word if word[0].isdigit() and key[-1:].isdigit() else word
    return key


@lru_cache(_REMEMBERED)
def key_for(name: str) -> str:
    return key_of(words_of(name))


def without_number(words: Sequence[str]) -> Sequence[str]:
    """Drop the identifier from the end of a name: "room R529" is a room."""
    end = len(words)
    while end and (words[end - 1][0].isdigit() or len(words[end - 1]) == 1):
        end -= 1
    return words[:end]


def head_of_name(words: Sequence[str]) -> str:
    """Its head noun, if any: "room" for "meeting room 5", and "cup" for "cup of tea"."""
    noun = without_number(words[: words.index("of")] if "of" in words else words)
    return noun[-1] if noun else ""


def labels_of(facts: Store, term: str) -> list[str]:
    """A term's English or untagged labels, the preferred ones first."""
    found: list[str] = []
    for table in facts.labelling:
        if row := table.get(term):
            found += sorted([v.text for v in row if isinstance(v, Literal) and is_sayable(v) and v.text.strip()])
    return found


def names_of(facts: Store, term: str) -> list[list[str]]:
    """The words of each label, and then of the local name. The lists are shared, and must not be changed."""
    if (found := facts.names.get(term)) is None:
        found = list(filter(None, map(_split, (*labels_of(facts, term), local_name(term)))))
        if len(facts.names) < _REMEMBERED:
            facts.names[term] = found
    return found


def is_sayable(value: Literal) -> bool:
    return len(value.text) <= MAX_NAME_CHARACTERS and (not value.language or value.is_english)
