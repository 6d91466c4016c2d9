"""A writer's glossary: a table of approved words and nomenclature phrases. docs/checking.md gives its columns."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from sed.errors import SedError
from sed.words.tokens import fold

MAX_PHRASE_WORDS = 12
_HEADER = re.compile(r'(?im)^(?:[^\n#]{0,200}?([,;\t]))? *"?term"? *(?:([,;\t])|$)')
_LINES_BEFORE_HEADER = 5
_CATEGORIES = {"": "N", "noun": "N", "n": "N", "verb": "V", "v": "V", "adjective": "ADJ", "adj": "ADJ"}
_CATEGORIES |= {"adverb": "ADV", "adv": "ADV"}
_APPROVALS = dict.fromkeys(("", "yes", "y", "true", "1"), True) | dict.fromkeys(("no", "n", "false", "0"), False)
_SPELLINGS = {"part of speech": "part", "pos": "part", "alternative": "alternatives"}
_HINT = 'The columns are "term", and any of: part, definition, example, approved, alternatives, sense, kind.'


class GlossaryTerm(NamedTuple):
    """One sense of a word or phrase."""

    words: str
    category: str
    sense: str
    definition: str = ""
    example: str = ""
    approved: bool = True
    alternatives: tuple[str, ...] = ()
    kind: str = ""


def _header(text: str) -> re.Match[str] | None:
    lines = text.split("\n", _LINES_BEFORE_HEADER)[:_LINES_BEFORE_HEADER]
    found = _HEADER.search("\n".join(lines))
    return None if found is None or re.match(r"(word|verb|class) ", found[0]) else found


def is_glossary(text: str) -> bool:
    return _header(text) is not None


def read_glossary(text: str, place: str, kinds: Collection[str]) -> Iterator[GlossaryTerm]:
    header = _header(text)
    assert header is not None
    skipped = text.count("\n", 0, header.start())
    separator = header[1] or header[2] or ","
    rows = csv.reader(io.StringIO(text[header.start() :]), delimiter=separator, skipinitialspace=True, strict=True)

    def refuse(message: str) -> SedError:
        return SedError("bad-glossary", message, place=f"{place}:{skipped + rows.line_num}", hint=_HINT)

    try:
        columns = [_SPELLINGS.get(name, name) for name in (" ".join(cell.lower().split()) for cell in next(rows))]
        for cells in rows:
            row = dict(zip(columns, (" ".join(cell.split()) for cell in cells), strict=False))
            if any(cell.strip() for cell in cells[len(columns) :]):
                raise refuse("this row has a value under no column")
            if not any(row.values()):
                continue
            words, part, approved, kind = (fold(row.get(name, "")) for name in ("term", "part", "approved", "kind"))
            if not 0 < len(words.split()) <= MAX_PHRASE_WORDS:
                raise refuse(f"a term has from 1 to {MAX_PHRASE_WORDS} words")
            if part not in _CATEGORIES:
                raise refuse(f'"{part}" is not noun, verb, adjective or adverb')
            if approved not in _APPROVALS:
                raise refuse(f'"{approved}" is neither yes nor no')
            if kind and kind not in kinds:
                raise refuse(f'"{kind}" is none of the kinds: {", ".join(sorted(kinds))}')
            definition = row.get("definition", "")
            alternatives = row.get("alternatives", "")
            yield GlossaryTerm(
                words,
                _CATEGORIES[part],
                row.get("sense") or "-".join(re.findall(r"\w+", f"{words} {definition}".lower())[:8]),
                definition,
                row.get("example", ""),
                _APPROVALS[approved],
                tuple(filter(None, map(str.strip, re.split("[|;,]", alternatives)))) if alternatives else (),
                kind,
            )
    except csv.Error as error:
        raise refuse(str(error)) from error
