"""Finding the tables in a sheet: their headers, and which rows are things rather than titles, totals or notes."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from sed.base.notices import and_others, warn
from sed.base.sheets import ROWS_BEFORE_HEADER, Sheet, SheetRow, means_nothing
from sed.errors import SedError
from sed.world.sources.tables.dates import dates_in
from sed.world.sources.tables.headers import ColumnHeader, is_known_header, listed
from sed.world.sources.tables.numerals import amount_in
from sed.world.sources.tables.units import units_spelt

HINT = 'One row must name the columns. Head the things\' names "name", and their kinds "type".'


class TableBody(NamedTuple):
    sheet: Sheet
    header_line: int
    # By their place in a row.
    headers: dict[int, ColumnHeader]
    rows: list[SheetRow]


def is_figure(cell: str) -> bool:
    return bool(amount_in(cell, expected=False) or dates_in(cell))


def _known(row: SheetRow) -> int:
    return sum(map(is_known_header, row.filled))


def _names_things(row: SheetRow) -> bool:
    return any(is_known_header(cell) and ColumnHeader.of(cell).is_naming for cell in row.filled)


def _is_surely_header(row: SheetRow) -> bool:
    return 1 < len(row.filled) == _known(row) and _names_things(row)


def _outranks(later: SheetRow, earlier: SheetRow, *, after_gap: bool) -> bool:
    """Whether the earlier row, which was the best header so far, is only a title."""
    if not _known(later) and any(map(is_figure, later.filled)):
        return False
    wider, more_known = len(later.filled) - len(earlier.filled), _known(later) - _known(earlier)
    if len(earlier.filled) == 1 or earlier.filled[0].startswith("# "):
        return len(later.filled) > 1 or _names_things(later) > _names_things(earlier)
    if _names_things(later) and more_known >= 0 and not any(map(is_figure, later.filled)):
        return wider > 0 or (more_known > 0 and (after_gap or more_known > 1 or _is_surely_header(later)))
    is_remark = earlier.filled[0].endswith(":") or any(map(is_figure, earlier.filled))
    if _names_things(earlier) and not is_remark:
        return False
    return (wider > 0 and (after_gap or is_remark)) or (wider > 1 and more_known >= 0)


def header_of(rows: Sequence[SheetRow]) -> int:
    best = 0
    for at, row in enumerate(rows[1 : ROWS_BEFORE_HEADER + 1], 1):
        if _outranks(row, rows[best], after_gap=any(each.follows_gap for each in rows[best + 1 : at + 1])):
            best = at
    return best


def looks_like_a_table(sample: Sheet) -> bool:
    """For a file whose name does not say so, and which may as well be RDF with a mistake in it."""
    if not sample.rows:
        return False
    cells = sample.rows[header_of(sample.rows)].filled
    headers = [ColumnHeader.of(cell) for cell in cells if re.fullmatch(r"[\w ]+", cell)]
    return len(cells) > 1 and any(each.is_naming or each.is_one_of("types") for each in headers)


def bodies_in(sheet: Sheet) -> Iterator[TableBody]:
    """A header after an empty row begins another table."""
    if not sheet.rows:
        return
    header, *rest = sheet.rows[header_of(sheet.rows) :]
    body: list[SheetRow] = []
    for row in rest:
        has_title = bool(body) and body[-1].follows_gap and len(body[-1].filled) == 1
        if row.cells[0].lower() == header.cells[0].lower() and _folded(row) == _folded(header):
            continue
        if (row.follows_gap or has_title) and _is_surely_header(row):
            yield _body(sheet, header, body)
            header, body = row, []
        else:
            body.append(row)
    yield _body(sheet, header, body)


def _folded(row: SheetRow) -> list[str]:
    return [cell.lower() for cell in row.cells]


def _body(sheet: Sheet, header: SheetRow, rows: list[SheetRow]) -> TableBody:
    texts = list(header.cells)
    if rows and _gives_units(rows[0], header):
        units, *rows = rows
        for at, text in enumerate(texts):
            if units_spelt(unit := units.cell(at).strip("()[]"), expected=True):
                texts[at] = f"{text} ({unit})"
    headers = dict(enumerate(map(ColumnHeader.of, texts)))
    rows = _without_notes(sheet, rows) if len(header.filled) > 1 else rows
    indexes = {at for at, each in headers.items() if _is_index(each, at, rows)}
    used = [at for at in headers if at not in indexes and (headers[at].text or any(row.cell(at) for row in rows))]
    # Statistics programs write the rows' names under no header.
    kept = {at: headers[at] for at in used if headers[at].text or at == used[0]}
    for row in rows:
        if stray := [at for at, cell in enumerate(row.cells) if cell and at not in kept and at not in indexes]:
            message = f'this row has a value under no column: "{row.cells[stray[0]]}"'
            hint = "Give its column a header, or put a cell in quotes if it has the separator in it."
            raise SedError("bad-world", message, place=sheet.at(row.line), hint=hint)
    names = [each.text.lower() for each in kept.values()]
    if len(set(names)) < len(names):
        message = f'two columns have one name: "{next(name for name in names if names.count(name) > 1)}"'
        raise SedError("bad-world", message, place=sheet.at(header.line), hint="Rename one of them.")
    rows = [row for row in rows if any(row.cell(at) for at in kept)]
    return TableBody(sheet, header.line, kept, rows)


def _gives_units(row: SheetRow, header: SheetRow) -> bool:
    is_unnamed = not row.cell(header.cells.index(header.filled[0]))
    return is_unnamed and all(
        units_spelt(cell.strip("()[]"), expected=True) or means_nothing(cell) or cell[0] + cell[-1] in ("()", "[]")
        for cell in row.filled
    )


def _is_index(header: ColumnHeader, column: int, rows: Sequence[SheetRow]) -> bool:
    if not header.is_one_of("indexes"):
        return False
    cells = [cell.rstrip(".") for row in rows if (cell := row.cell(column)) and not says_total(cell)]
    if not cells or not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
        return False
    numbers = list(map(int, cells))
    if not header.text:
        # Sorting and filtering leave an index out of order.
        return column < 2 and len(set(numbers)) == len(numbers)
    return column < 2 and numbers[0] < 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _without_notes(sheet: Sheet, rows: list[SheetRow]) -> list[SheetRow]:
    """Remarks under a table have a row each to themselves, after an empty one. Comments begin with "# "."""
    end = len(rows)
    while end and len(rows[end - 1].filled) == 1:
        end -= 1

    def is_remark(row: SheetRow) -> bool:
        text = row.filled[0]
        return len(text.split()) > 3 or bool(re.search(r": |^[*#]|[.:]$", text))

    start = next(
        (at for at in range(max(end, 1), len(rows)) if rows[at].follows_gap and is_remark(rows[at])), len(rows)
    )
    notes = {row.line: row for at, row in enumerate(rows) if at >= start or row.cells[0].startswith("# ")}
    if notes:
        first = notes[min(notes)]
        message = f'"{first.filled[0]}" is taken for a note, and left out{and_others(len(notes))}'
        warn("row-skipped", message, "If it is a thing, fill in another of its cells.", place=sheet.at(first.line))
    return [row for row in rows if row.line not in notes]


@cache
def _total_pattern() -> re.Pattern[str]:
    words = "|".join(listed("totals"))
    return re.compile(rf"^\W*({words})\b|\b({words})\W*$", re.IGNORECASE)


def says_total(cell: str) -> bool:
    return bool(_total_pattern().search(cell))


def has_only_figures(row: SheetRow, besides: str = "") -> bool:
    return all(cell == besides or means_nothing(cell) or amount_in(cell, expected=True) for cell in row.filled)
