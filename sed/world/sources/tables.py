"""A CSV table of things: one row a thing, and one column a property."""

import csv
import io
import re
from collections.abc import Iterator
from urllib.parse import quote

from sed.errors import SedError
from sed.world.terms import LABEL, SED, TYPE, XSD, Literal, Term, Triple
from sed.world.upper import upper_ontology

NAMESPACE = SED + "table:"
_NAMING = ("id", "name", "thing")
_TYPING = ("type", "kind", "class")
_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_UNCLEAR_NUMBER = re.compile(r"-?\d+,\d+")
_LINES_BEFORE_HEADER = 20
_HINT = 'The first row names the columns. One of them must be "name" or "id", and one may be "type".'


def _tidy(cell: str) -> str:
    return " ".join(cell.split())


def _header(text: str) -> tuple[int, str] | None:
    """Which line names the columns, and what separates them. A title may come above it."""
    for number, line in enumerate(text.split("\n", _LINES_BEFORE_HEADER)[:_LINES_BEFORE_HEADER]):
        for separator in ",;\t|":
            cells = [_tidy(cell).strip('"').lower() for cell in line.split(separator)]
            if len(cells) > 1 and any(cell in _NAMING for cell in cells):
                return number, separator
    return None


def looks_like_a_table(text: str) -> bool:
    return _header(text) is not None


def _iri(name: str, prefix: str = "") -> str:
    return NAMESPACE + prefix + quote("_".join(name.lower().split()), safe="")


def _rows(text: str, place: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row that has anything in it, with its place."""
    header = _header(text)
    if header is None:
        raise SedError("bad-world", "this table has no column of names", place=place, hint=_HINT)
    skipped, separator = header
    reader = csv.reader(
        io.StringIO(text.split("\n", skipped)[-1]), delimiter=separator, skipinitialspace=True, strict=True
    )
    try:
        columns = [_tidy(cell).lower() for cell in next(reader)]
        if len(set(filter(None, columns))) < len(list(filter(None, columns))):
            raise SedError("bad-world", "two columns have one name", place=f"{place}:{skipped + 1}", hint=_HINT)
        for row in reader:
            where, cells = f"{place}:{skipped + reader.line_num}", [_tidy(cell) for cell in row]
            if any(cell and (at >= len(columns) or not columns[at]) for at, cell in enumerate(cells)):
                raise SedError("bad-world", "this row has a value under no column", place=where, hint=_HINT)
            if any(cells) and [cell.lower() for cell in cells] != columns:
                yield where, {column: cell for column, cell in zip(columns, cells, strict=False) if cell}
    except csv.Error as error:
        raise SedError("bad-world", str(error), place=f"{place}:{skipped + reader.line_num}", hint=_HINT) from error


def read_table(text: str, place: str) -> list[Triple]:
    named = []
    for where, row in _rows(text, place):
        key = next((column for column in _NAMING if column in row), None)
        if key is None:
            raise SedError("bad-world", "this row has no name", place=where, hint=_HINT)
        named.append((where, row.pop(key), row))
    things = {_iri(name) for _, name, _ in named}
    triples: list[Triple] = []
    for where, name, row in named:
        triples.append((_iri(name), LABEL, Literal(row.pop("name", name))))
        for column, cell in row.items():
            if column in _TYPING:
                triples.append((_iri(name), TYPE, _iri(cell, "class:")))
            else:
                predicate = SED + column if column in ("x", "y", "z") else _iri(column, "column:")
                triples.append((_iri(name), predicate, _value(column, cell, things, where)))
    return triples


def _value(column: str, cell: str, things: set[str], where: str) -> Term:
    """A cell is a thing if it names a row, or if its column is a relation such as "in"."""
    if _UNCLEAR_NUMBER.fullmatch(cell):
        hint = "Write numbers with a decimal point, and no separator for thousands."
        raise SedError("bad-world", f'"{cell}" could be either of two numbers', place=where, hint=hint)
    if cell.lower() in ("true", "yes", "false", "no"):
        return Literal(str(cell.lower() in ("true", "yes")).lower(), XSD + "boolean")
    is_relation = column.replace("_", " ") in upper_ontology().property_names
    if is_relation or (_iri(cell) in things and not _NUMBER.fullmatch(cell)):
        return _iri(cell)
    return Literal(cell, XSD + "decimal") if _NUMBER.fullmatch(cell) else Literal(cell)
