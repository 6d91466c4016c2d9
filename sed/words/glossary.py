"""A writer's glossary: a table of approved words and nomenclature phrases. docs/tables.md gives its columns."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from sed.base.files import read_bytes, read_text
from sed.base.notices import warn
from sed.base.separated import read_separated, sample_of
from sed.base.sheets import (
    ROWS_BEFORE_HEADER,
    Sheet,
    SheetRow,
    is_workbook,
    means_nothing,
    plain,
    table_words,
    truth_of,
)
from sed.errors import SedError
from sed.words.tokens import fold

MAX_PHRASE_WORDS = 12
_CODE = "bad-glossary"
_HINT = 'The columns are "term", and any of: part, definition, example, approved, alternatives, sense, kind.'
# How the entries of a lexicon begin, which is the other sort of file that words come in.
_LEXICON_ENTRY = re.compile(r"#|(word|verb|class) ")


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


@cache
def _meanings(section: str) -> dict[str, str]:
    return {words: meaning for meaning, listed in table_words("glossary")[section].items() for words in listed}


def _column_named(header: str) -> str:
    """A remark in brackets, as in "Approved (Y/N)", does not count."""
    return _meanings("columns").get(plain(re.sub(r"\(.*\)", "", header)), "")


def _is_header(cell: str) -> bool:
    return bool(_column_named(cell))


def _header_in(sheet: Sheet) -> SheetRow | None:
    """Of the first rows that have a column of terms, the one with the most known columns."""
    rows = (row for row in sheet.rows[:ROWS_BEFORE_HEADER] if "term" in map(_column_named, row.cells))
    sheet_rows = [row for row in rows if _is_header(row.filled[0]) or not _LEXICON_ENTRY.match(row.filled[0])]
    best = max(sheet_rows, key=lambda row: sum(map(_is_header, row.cells)), default=None)
    # A term such as "word" or "entry" lower down is no header, unless what is above is a mere title.
    return (
        sheet_rows[0]
        if sheet_rows and len(sheet_rows[0].filled) > 1 and all(map(_is_header, sheet_rows[0].filled))
        else best
    )


def glossary_sheets(path: Path) -> list[Sheet]:
    """None, if the file is a lexicon."""
    place = str(path)
    if is_workbook(data := read_bytes(path)):
        from sed.base.workbooks import read_workbook

        sheets = read_workbook(data, place, _CODE)
    else:
        text = read_text(path)
        if _header_in(sample_of(text, _is_header)) is None and path.suffix.lower() not in (".csv", ".tsv"):
            return []
        sheets = [read_separated(text, place, _is_header)]
    if not any(map(_header_in, sheets)):
        raise SedError(_CODE, "this glossary has no column of terms", place=place, hint=_HINT)
    for sheet in (sheet for sheet in sheets if not _header_in(sheet)):
        warn("sheet-skipped", "this sheet has no column of terms, and is left out", _HINT, place=sheet.place)
    return list(filter(_header_in, sheets))


def words_as_text(path: Path, kinds: Collection[str]) -> str:
    """A lexicon or a glossary as a text that says the same, for a saved conversation to take along."""
    if not is_workbook(read_bytes(path)):
        return read_text(path)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["term", "part", *GlossaryTerm._fields[2:]])
    for term in read_glossary(glossary_sheets(path), kinds):
        part = table_words("glossary")["parts"][term.category][0]
        writer.writerow([term.words, part, *term[2:-2], "|".join(term.alternatives), term.kind])
    return text.getvalue()


def read_glossary(sheets: list[Sheet], kinds: Collection[str]) -> Iterator[GlossaryTerm]:
    for sheet in sheets:
        header = _header_in(sheet)
        assert header is not None
        rows = [row for row in sheet.rows if row.line > header.line and row.cells != header.cells]
        reader = _TermReader(sheet, header, rows, kinds)
        for row in rows:
            yield from reader.terms(row)


def _approval(cell: str) -> bool | None:
    if status := _meanings("statuses").get(plain(cell)):
        return status == "approved"
    return truth_of(cell, by_mark=True)


class _TermReader:
    def __init__(self, sheet: Sheet, header: SheetRow, rows: list[SheetRow], kinds: Collection[str]) -> None:
        self._sheet, self._header, self._kinds = sheet, header, kinds
        self._columns: dict[str, int] = {}
        # Of "Name" and "Term", the term is the one that the list has first.
        order = list(_meanings("columns"))
        ranks = {
            at: order.index(w) if (w := plain(cell)) in order else len(order) for at, cell in enumerate(header.cells)
        }
        for at in sorted(ranks, key=ranks.__getitem__):
            cells = {cell for row in rows if (cell := row.cell(at))}
            name = self._told_by_cells(_column_named(header.cells[at]), cells)
            if name and (name == "remarks" or name not in self._columns):
                self._columns[name] = at
            elif cells:
                message = f'the column "{header.cells[at]}" is not used'
                warn("column-skipped", message, _HINT, place=sheet.at(header.line, at))

    @staticmethod
    def _told_by_cells(name: str, cells: set[str]) -> str:
        """ "Use" and "Preferred" may hold yes and no, and any header may be over statuses or parts of speech."""
        if not cells or name not in ("", "alternatives"):
            return name
        if name:
            return "approved" if all(truth_of(cell, by_mark=True) is not None for cell in cells) else name
        if all(plain(cell) in _meanings("statuses") for cell in cells):
            return "approved"
        return "part" if all(plain(cell) in _meanings("parts") for cell in cells) else ""

    def _cell(self, row: SheetRow, name: str) -> str:
        cell = row.cell(self._columns[name]) if name in self._columns else ""
        return cell if name in ("term", "approved", "banned") or not means_nothing(cell) else ""

    def _refusal(self, row: SheetRow, name: str, message: str) -> SedError:
        return SedError(_CODE, message, place=self._sheet.at(row.line, self._columns.get(name)), hint=_HINT)

    def terms(self, row: SheetRow) -> Iterator[GlossaryTerm]:
        """One for each part of speech that the row gives."""
        if len(row.cells) > len(self._header.cells):
            raise self._refusal(row, "", "this row has a value under no column")
        words, parts = " ".join(self._cell(row, "term").split()), self._cell(row, "part")
        # As dictionaries write it: "close (v)".
        if (tagged := re.fullmatch(r"(.+?) ?\((.+)\)", words)) and plain(tagged[2]) in _meanings("parts"):
            words, parts = tagged[1], parts or tagged[2]
        words, kind = fold(words), fold(self._cell(row, "kind"))
        if not 0 < len(words.split()) <= MAX_PHRASE_WORDS:
            raise self._refusal(row, "term", f"a term has from 1 to {MAX_PHRASE_WORDS} words")
        if kind and kind not in self._kinds:
            raise self._refusal(row, "kind", f'"{kind}" is none of the kinds: {", ".join(sorted(self._kinds))}')
        definition, example = (" ".join(self._cell(row, name).split()) for name in ("definition", "example"))
        sense = self._cell(row, "sense") or "-".join(re.findall(r"\w+", f"{words} {definition}".lower())[:8])
        alternatives = tuple(filter(None, map(str.strip, re.split("[|;,\n]", self._cell(row, "alternatives")))))
        approved = self._says(row, "approved") is not False and not self._says(row, "banned")
        for part in filter(None, map(plain, re.split("[|;,/\n]", parts))) if parts else [""]:
            if part and part not in _meanings("parts"):
                message = f'"{part}" is not noun, verb, adjective, adverb or another part of speech'
                raise self._refusal(row, "part", message)
            category = _meanings("parts").get(part, "N")
            yield GlossaryTerm(words, category, sense, definition, example, approved, alternatives, kind)

    def _says(self, row: SheetRow, name: str) -> bool | None:
        """Whether the column of approvals or of bans says yes. A status under either means what it says."""
        cell = self._cell(row, name)
        if not cell.strip("-–— "):
            return None
        if (answer := _approval(cell)) is None:
            raise self._refusal(row, name, f'"{cell}" is neither yes nor no')
        return not answer if name == "banned" and plain(cell) in _meanings("statuses") else answer
