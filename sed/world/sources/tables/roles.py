"""Which of a table's columns identify its rows, name them and give their kind."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import NamedTuple

from sed.base.notices import and_others, warn
from sed.base.sheets import SheetRow, means_nothing, plain, truth_of
from sed.errors import SedError
from sed.world.sources.tables.headers import ColumnHeader, is_same_noun, listed
from sed.world.sources.tables.layout import HINT, TableBody, has_only_figures, is_figure, says_total
from sed.world.sources.tables.numerals import amount_in


class ColumnRoles(NamedTuple):
    # The columns of identifiers, and those whose cells together are a name.
    ids: list[int]
    names: list[int]
    # The first of these that is filled gives the IRI, ahead of the name.
    keys: list[int]
    types: list[int]
    # The columns that say nothing more than that, and so are no properties.
    spent: set[int]
    # What the rows are, if no column says.
    kinds: list[str]

    def name_of(self, row: SheetRow) -> str:
        return " ".join(word for at in self.names for word in row.cell(at).split())

    def key_of(self, row: SheetRow) -> str:
        return next(filter(None, map(row.cell, self.keys)), "") or self.name_of(row)


def kind_named(title: str) -> str:
    """ "Our lamps (2)" holds lamps. "Sheet1" says nothing."""
    if any(re.fullmatch(rf"{name} ?\d+", plain(title)) for name in listed("default_names")):
        return ""
    words = re.findall(r"[^\W\d]+", plain(title))
    return " ".join(word for word in words if word not in listed("idle_words") and len(word) > 1)


def roles_in(body: TableBody, file_name: str) -> ColumnRoles:
    headers = body.headers

    def where(test: Callable[[ColumnHeader], bool]) -> list[int]:
        return [at for at, header in headers.items() if test(header)]

    def called(name: str) -> list[int]:
        return [at for words in listed(name) for at, header in headers.items() if header.words == words]

    kind = kind_named(body.sheet.title) or kind_named(file_name)
    keys, types = called("keys"), called("types")
    ids = [at for at in keys if headers[at].is_one_of("ids")]
    names = [at for at in keys if at not in ids][:1]
    spent = {*ids, *names, *types}
    first = min(headers, default=0)
    if not ids and headers and headers[first].ends_in("ids") and _identifies(body, first, kind):
        ids = [first]
        keys = keys or ids
    if not types:
        types = where(lambda h: h.is_one_of("other_types"))[:1] or where(lambda h: _types_rows(h, kind))[:1]
    kinds = [] if types and spent.issuperset(types) else [kind]
    if not names:
        names = next((columns for columns in _name_columns(body, called, kind) if columns), [])
        if not names and not keys:
            names = _guessed_names(body, types)
        if len(names) == 1:
            kinds += [] if types else [_kind_headed(headers[names[0]])]
            spent |= set() if keys else set(names)
    unnamed = where(lambda header: not header.text)
    if unnamed and unnamed[0] not in names:
        ids, spent = [*ids, *unnamed], spent | set(unnamed)
    return ColumnRoles(ids, names, keys, types, spent, list(dict.fromkeys(filter(None, kinds))))


def _kind_headed(header: ColumnHeader) -> str:
    """Names under "Planet" or "Device name" are those of planets or devices. "Title" says nothing of the sort."""
    noun = header.stem if header.ends_in("name_endings") else header
    return "" if any(map(header.is_one_of, ("labels", "descriptions", "given_names", "family_names"))) else noun.words


def _is_own(header: ColumnHeader, kind: str) -> bool:
    """Whether a header such as "lamp id" speaks of the table's own rows."""
    stem = header.stem
    return not stem.words or stem.is_one_of("names") or is_same_noun(stem.words, kind)


def _identifies(body: TableBody, column: int, kind: str) -> bool:
    header = body.headers[column]
    cells = [cell for row in body.rows if (cell := row.cell(column))]
    return len(set(cells)) == len(cells) and (_is_own(header, kind) or not header.stem.is_relation)


def _types_rows(header: ColumnHeader, kind: str) -> bool:
    """ "Device type" gives a kind, and "bulb type" does not."""
    return header.ends_in("other_types") and _is_own(header, kind)


def _name_columns(body: TableBody, called: Callable[[str], list[int]], kind: str) -> Iterator[list[int]]:
    """The likeliest first."""
    headers = body.headers
    personal = called("given_names")[:1] + called("family_names")[:1]
    endings = [at for at, header in headers.items() if header.ends_in("name_endings") and at not in personal]
    yield [at for at in endings if _is_own(headers[at], kind)][:1]
    yield [at for at, header in headers.items() if not header.text]
    yield personal
    candidates = [*called("labels"), *called("names"), *(at for at in endings if not headers[at].stem.is_relation)]
    # In "Title, Author name" and in "Lamp name, Part", the one further left names the row.
    yield sorted(at for at in candidates if headers[at].is_one_of("labels") or _holds_text(body, at))[:1]
    yield [at for at, header in headers.items() if is_same_noun(header.words, kind)][:1]
    yield [at for at in called("descriptions")[:1] if at == min(headers) or headers[min(headers)].ends_in("ids")]


def _holds_text(body: TableBody, column: int) -> bool:
    cells = [cell for row in body.rows[:100] if (cell := row.cell(column))]
    return 2 * sum(is_figure(cell) or truth_of(cell) is not None for cell in cells) < len(cells) or not body.rows


def _guessed_names(body: TableBody, types: list[int]) -> list[int]:
    """The first column of text that is no known property. With a column of kinds, rows can do without names."""
    headers, place = body.headers, body.sheet.at(body.header_line)

    def could_name(at: int, header: ColumnHeader) -> bool:
        cells = [cell for row in body.rows if (cell := row.cell(at))]
        is_distinct = len(set(cells)) == len(cells)
        if at in types or header.is_amount or header.ends_in("qualities") or not _holds_text(body, at):
            return False
        if header.is_relation:
            return at == min(headers) and is_distinct and not types and len(header.words) > 3
        return at == min(headers) or (is_distinct and not types)

    found = [at for at, header in headers.items() if could_name(at, header)][:1]
    is_unknown = not any(header.is_known for header in headers.values())
    if (not found and not types) or (is_unknown and any(is_figure(each.text) for each in headers.values())):
        is_by_year = found and all(re.fullmatch(r"(19|20)\d\d", h.text) for h in headers.values() if is_figure(h.text))
        if not is_by_year:
            raise SedError("bad-world", "this table has no column of names", place=place, hint=HINT)
    if found and (is_unknown or any(_is_repeated(body, at) for at in headers)):
        message = f'this row is taken for the header, and the column "{headers[found[0]].text}" for the names'
        warn("header-guessed", message, HINT, place=place)
    return found


def _is_repeated(body: TableBody, column: int) -> bool:
    """A header that is also a value below it is probably a row of a table that has no header."""
    return any(row.cell(column) == body.headers[column].text for row in body.rows[:100])


def rows_of_things(body: TableBody, roles: ColumnRoles) -> list[SheetRow]:
    """Without the totals."""
    things: list[SheetRow] = []
    unnamed: list[SheetRow] = []
    for row in body.rows:
        key = roles.key_of(row)
        label = next(filter(says_total, row.cells), "") if things else ""
        if label and has_only_figures(row, label) and _is_summary(row, label, things[-1], body):
            continue
        if label == key and plain(label) in listed("totals") and _has_a_sum(row, things):
            continue
        if key or any(not means_nothing(row.cell(at)) for at in roles.types):
            things.append(row)
        elif things and has_only_figures(row):
            unnamed.append(row)
        else:
            raise SedError("bad-world", "this row has no name", place=body.sheet.at(row.line), hint=HINT)
    # Figures under the last thing are surely totals. Higher up, they may have lost their name.
    if doubtful := [row for row in unnamed if row.line < things[-1].line]:
        message = f"this row has figures and no name, so it is taken for a total{and_others(len(doubtful))}"
        warn("row-skipped", message, "If it is a thing, give it a name.", place=body.sheet.at(doubtful[0].line))
    return _without_unlabelled_total(things, body, roles)


def _without_unlabelled_total(things: list[SheetRow], body: TableBody, roles: ColumnRoles) -> list[SheetRow]:
    """A total may be called anything. A sum may be chance, so the row goes only if it is unlike the others too."""
    if len(things) < 3:
        return things
    *above, last = things
    name, place = roles.key_of(last), body.sheet.at(last.line)
    if not (has_only_figures(last, name) and _has_a_sum(last, above)):
        return things
    lacks = any(not last.cell(at) and all(each.cell(at) for each in above) for at in range(len(above[0].cells)))
    if lacks or last.follows_gap:
        message = f'"{name}" has the sum of the rows above it, so it is taken for a total'
        warn("row-skipped", message, "If it is a thing, move it higher up.", place=place)
        return above
    if len(above) > 2:
        message = f'"{name}" has the sum of the rows above it, but is kept as a thing'
        warn("total-kept", message, 'If it is a total, call it "Total".', place=place)
    return things


def _has_a_sum(row: SheetRow, above: list[SheetRow]) -> bool:
    def number(cell: str, mark: str) -> Decimal:
        amount = amount_in(cell, expected=True)
        return amount.readings.get(mark, Decimal(0)) if amount else Decimal(0)

    def is_sum(at: int, mark: str) -> bool:
        parts = [figure for each in above if (figure := number(each.cell(at), mark))]
        return len(parts) > 1 and number(row.cell(at), mark) == sum(parts)

    return any(is_sum(at, mark) for at in range(len(row.cells)) for mark in ".," if number(row.cell(at), mark))


def _is_summary(row: SheetRow, label: str, above: SheetRow, body: TableBody) -> bool:
    """ "Total Recall" is a thing, unless it lacks what the other rows have or is set apart from them."""
    words = [word for word in plain(label).split() if word not in listed("totals")]
    lacks = any(above.cell(at) and not row.cell(at) and not is_figure(above.cell(at)) for at in body.headers)
    has_figures = len(row.filled) > 1
    return not words or (has_figures and (lacks or row.follows_gap or plain(label).split()[-1] in listed("totals")))
