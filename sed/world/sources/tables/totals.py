"""Leaving out the rows that sum up the others. A row goes only if it says so, or if chance could hardly explain it."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import chain

from sed.base.notices import and_others, warn
from sed.base.sheets import Sheet, SheetRow, indexes_of, means_nothing, plain
from sed.world.sources.tables.headers import listed
from sed.world.sources.tables.layout import TableBody, is_figure
from sed.world.sources.tables.numerals import amount_in

# In significant digits that a sum gets right, with one more for each of its parts after the second.
_STRONG_EVIDENCE = 3
# A sum that has passed its target after this many parts, none of them negative, is given up.
_PARTS_BEFORE_GIVING_UP = 50
# More rows than this with no text in them are just rows.
_MAX_UNLABELLED = 1000


@cache
def _total_pattern() -> re.Pattern[str]:
    words = "|".join([*listed("totals"), *listed("averages")])
    return re.compile(rf"^\W*({words})\b|\b({words})\W*$", re.IGNORECASE)


def without_totals(body: TableBody) -> TableBody:
    sheet = body.sheet
    if sheet.fields or len(sheet) < 2:
        return body
    labels = dict(_labels(body))
    suspects = dict.fromkeys(sorted({*labels, *_textless(body), len(sheet) - 1}))
    dropped: dict[int, None] = {}
    guessed: list[SheetRow] = []
    for index in suspects:
        row, label = sheet.row(index), labels.get(index, "")
        # A total is of the rows since the last one, or of all that are above it, or at the top of all that are below.
        spans = [range(index - 1, next(reversed(dropped), -1), -1), range(index - 1, -1, -1)]
        spans = spans[: 1 + (index + 1 == len(sheet) and bool(dropped))] if index else [range(1, len(sheet))]
        is_last = all(later in labels for later in range(index + 1, min(len(sheet), index + 10)))
        if label and index and _says_so(row, label, sheet.row(index - 1), is_last=is_last):
            dropped[index] = None
            continue
        evidence = max(_evidence(sheet, row, span, dropped, is_rounded=bool(label)) for span in spans)
        texts = {cell for cell in row.filled if not (means_nothing(cell) or amount_in(cell, expected=True))}
        if evidence and plain(label) in listed("totals"):
            dropped[index] = None
        elif evidence >= _STRONG_EVIDENCE and len(texts) < 2 and index:
            if not texts or _lacks_a_cell(sheet, row, dropped) or row.follows_gap or evidence > 3 * _STRONG_EVIDENCE:
                dropped[index] = None
                guessed.append(row)
            elif evidence > _STRONG_EVIDENCE or index > 2:
                _warn_of_kept(sheet, row)
        elif evidence and index > 2 and index + 1 == len(sheet) and len(texts) < 2:
            _warn_of_kept(sheet, row)
    if guessed:
        message = f"this row has the sum of the rows above it, so it is taken for a total{and_others(len(guessed))}"
        warn("row-skipped", message, "If it is no total, move it higher up.", place=sheet.at(guessed[0].line))
    return replace(body, sheet=sheet.without(dropped)) if dropped else body


def _warn_of_kept(sheet: Sheet, row: SheetRow) -> None:
    message = "this row has the sum of the rows above it, but is kept, since that may be chance"
    warn("total-kept", message, 'If it is a total, call it "Total".', place=sheet.at(row.line))


def _labels(body: TableBody) -> Iterator[tuple[int, str]]:
    """The rows that have a cell such as "Total" or "Den total", each with that cell."""
    words = [*listed("totals"), *listed("averages")]
    for at in reversed(range(len(body.sheet.columns))):
        text = "\n".join(body.counts(at)).lower()
        if any(word in text for word in words):
            column = body.sheet.columns[at]
            found = indexes_of(column, {cell for cell in body.counts(at) if _total_pattern().search(cell)})
            yield from ((index, column[index]) for index in found)


def _textless(body: TableBody) -> list[int]:
    """The rows that have nothing in the first column of text."""
    for at in body.headers:
        cells = body.sample(at)
        if 2 * sum(map(is_figure, cells)) < len(cells):
            found = indexes_of(body.sheet.columns[at], {""})
            return found if len(found) <= _MAX_UNLABELLED else []
    return []


def _says_so(row: SheetRow, label: str, above: SheetRow, *, is_last: bool) -> bool:
    """Whether a row's name marks it as a total.

    "Total Recall" is a thing, unless it lacks what other rows have or is set apart. "Average" may be a grade.
    """
    if not all(cell == label or means_nothing(cell) or amount_in(cell, expected=True) for cell in row.filled):
        return False
    words = plain(label).split()
    lacks = any(cell and not row.cell(at) and not is_figure(cell) for at, cell in enumerate(above.cells))
    is_apart = lacks or row.follows_gap
    if not any(word in listed("totals") for word in words) and not (is_apart or is_last):
        return False
    summing = [word in listed("totals") or word in listed("averages") for word in words]
    return all(summing) or (len(row.filled) > 1 and (is_apart or summing[-1]))


def _lacks_a_cell(sheet: Sheet, row: SheetRow, dropped: Iterable[int]) -> bool:
    """Whether it is empty in a column that every other row fills."""
    for at, column in enumerate(sheet.columns):
        if not row.cell(at) and column.count("") == 1 + sum(not column[index] for index in dropped):
            return True
    return False


def _number(cell: str, mark: str) -> float:
    if cell.isdecimal() or (cell.replace(".", "", 1).isdecimal() and mark == "."):
        return float(cell)
    amount = amount_in(cell, expected=True)
    return float(amount.readings.get(mark, 0)) if amount else 0


def _evidence(sheet: Sheet, row: SheetRow, span: range, dropped: dict[int, None], *, is_rounded: bool) -> int:
    """How hard it would be for this row to have the sums of the rows in `span` by chance. 0 if it has not."""
    figures = [at for at, cell in enumerate(row.cells) if any(_number(cell, mark) for mark in ".,")]
    scores = []
    for at in figures:
        for mark in ".," if re.search("[.,]", "".join(chain(row.cells[at], sheet.columns[at][:100]))) else ".":
            cells = (sheet.columns[at][index] for index in span if index not in dropped)
            parts = _parts(cells, mark, target) if (target := _number(row.cells[at], mark)) else []
            if len(parts) > 1 and math.isclose(sum(parts), target, rel_tol=1e-3 if is_rounded else 1e-9):
                scores.append(len(re.sub(r"\D", "", row.cells[at]).strip("0")) + min(len(parts) - 2, 2))
                break
    # Its other figures may be averages, but most are sums.
    return sum(scores) if 2 * len(scores) >= len(figures) or (is_rounded and scores) else 0


def _parts(cells: Iterable[str], mark: str, target: float) -> list[float]:
    """Those that are not zero. None, once they are well past the target."""
    parts, total, has_negatives = [], 0.0, False
    for count, cell in enumerate(cells):
        if number := _number(cell, mark):
            parts.append(number)
            total, has_negatives = total + number, has_negatives or number < 0
        is_past = not parts or (total > target * 1.01 and not has_negatives)
        # Figures of both signs could be gone through to the end for every row.
        if count > _PARTS_BEFORE_GIVING_UP and (is_past or (has_negatives and count > _MAX_UNLABELLED)):
            return []
    return parts
