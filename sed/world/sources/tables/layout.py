"""Finding the tables in a sheet: their headers and their columns, without titles and notes."""

import operator
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from sed.base.notices import and_others, warn
from sed.base.sheets import ROWS_BEFORE_HEADER, Sheet, SheetRow, indexes_of, means_nothing, plain
from sed.world.sources.tables.dates import dates_in
from sed.world.sources.tables.headers import ColumnHeader, is_known_header, wording
from sed.world.sources.tables.numerals import amount_in
from sed.world.sources.tables.units import units_spelt

# How many rows are looked at to tell what a column mostly holds.
_SAMPLE = 100
# Only a word of RDF has these, and a header of a table hardly does.
_SYNTAX = re.compile(r'[<>{}"=^@]|://|^[#\[]|:\S')


@dataclass(eq=False)
class TableBody:
    """A table's rows, and its headers by their places in a row."""

    sheet: Sheet
    header_line: int
    headers: dict[int, ColumnHeader]
    _counts: dict[int, Counter[str]] = field(default_factory=dict, init=False)

    def counts(self, column: int) -> Counter[str]:
        """How often each cell comes, in the order in which they first do. Empty ones are left out."""
        if column not in self._counts:
            self._counts[column] = Counter(self.sheet.columns[column])
            del self._counts[column][""]
        return self._counts[column]

    def forget_counts(self) -> None:
        self._counts.clear()

    def sample(self, column: int) -> list[str]:
        """Cells that say something, from all the way down."""
        cells = self.sheet.columns[column]
        spread = [cell for cell in cells[:: 1 + len(cells) // _SAMPLE] if not means_nothing(cell)]
        return spread or [cell for cell in list(self.counts(column))[:_SAMPLE] if not means_nothing(cell)]

    def variety(self, column: int) -> float:
        """The share of its filled cells that repeat no earlier one."""
        counts = self.counts(column)
        return len(counts) / counts.total() if counts else 1


def is_figure(cell: str) -> bool:
    return bool(amount_in(cell, expected=False) or dates_in(cell))


def is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"(1[5-9]|20)\d\d", cell))


def _known(row: SheetRow) -> int:
    return sum(map(is_known_header, row.filled))


def _names_things(row: SheetRow) -> bool:
    return any(is_known_header(cell) and ColumnHeader.of(cell).is_naming for cell in row.filled)


def _is_surely_header(row: SheetRow) -> bool:
    return 1 < len(row.filled) == _known(row) and _names_things(row)


def _outranks(later: SheetRow, earlier: SheetRow, *, after_gap: bool) -> bool:
    """Whether the earlier row, which was the best header so far, is only a title."""
    figures = [cell for cell in later.filled if is_figure(cell)]
    if figures and not _known(later) and not (len(figures) > 1 and all(map(is_year, figures))):
        return False
    wider, more_known = len(later.filled) - len(earlier.filled), _known(later) - _known(earlier)
    if len(set(earlier.filled)) == 1 or earlier.filled[0].startswith("# "):
        is_one_column = len(later.filled) == 1 and _names_things(later) > _names_things(earlier)
        return is_one_column or (len(set(later.filled)) > 1 and not later.filled[0].startswith("# "))
    if _names_things(later) and more_known >= 0 and not figures:
        return wider > 0 or (more_known > 0 and (after_gap or _is_surely_header(later)))
    is_remark = earlier.filled[0].endswith(":") or any(map(is_figure, earlier.filled))
    if _names_things(earlier) and not is_remark:
        return False
    return (wider > 0 and (after_gap or (is_remark and not figures))) or (wider > 1 and more_known >= 0 and not figures)


def header_of(rows: Sequence[SheetRow]) -> int:
    best = 0
    for at, row in enumerate(rows[1 : ROWS_BEFORE_HEADER + 1], 1):
        if _outranks(row, rows[best], after_gap=any(sheet_row.follows_gap for sheet_row in rows[best + 1 : at + 1])):
            best = at
    return best


def looks_like_a_table(sample: Sheet) -> bool:
    """For a file whose name does not say so, and which may as well be RDF with a mistake in it, or prose."""
    if not sample:
        return False
    header, *rest = sample.rows[header_of(sample.rows) :]
    headers = [ColumnHeader.of(cell) for cell in header.filled if re.fullmatch(r"[\w ]+", cell)]
    if len(header.filled) > 1 and any(other.is_naming or other.is_one_of("types") for other in headers):
        return True
    is_plain = not any(_SYNTAX.search(cell) or len(cell.split()) > 8 or ": " in cell for cell in header.filled)
    alike = sum(len(row.cells) == len(header.cells) for row in rest)
    return len(header.filled) > 1 and is_plain and 2 * alike > len(rest) > 1


def bodies_in(sheet: Sheet) -> Iterator[TableBody]:
    """A header after an empty row begins another table."""
    if sheet.fields:
        yield TableBody(sheet, 0, _told_apart(sheet, 0, dict(enumerate(map(ColumnHeader.of, sheet.fields)))))
    elif sheet:
        starts = [header_of(sheet.head(ROWS_BEFORE_HEADER + 1))]
        for index in indexes_of(sheet.lines, sheet.gaps):
            # A title may stand between the empty row and the header.
            index += len(sheet.row(index).filled) == 1
            if starts[-1] < index < len(sheet) and _begins_a_table(sheet, index, starts[-1]):
                starts.append(index)
        for start, end in zip(starts, [*starts[1:], len(sheet)], strict=True):
            yield _body(sheet, start, end)


def _begins_a_table(sheet: Sheet, index: int, last_header: int) -> bool:
    row = sheet.row(index)
    if _folded(row) == _folded(sheet.row(last_header)):
        return False
    if _is_surely_header(row):
        return True
    if len(row.filled) < 2 or index + 1 == len(sheet) or any(is_figure(c) or means_nothing(c) for c in row.filled):
        return False
    under = sheet.row(index + 1)
    return not under.follows_gap and any(cell and is_figure(under.cell(at)) for at, cell in enumerate(row.cells))


def _folded(row: SheetRow) -> list[str]:
    return [cell.lower() for cell in row.cells]


def _body(whole: Sheet, start: int, end: int) -> TableBody:
    header, sheet = whole.row(start), whole.part(start + 1, end)
    texts = [header.cell(at) for at in range(len(sheet.columns))]
    if _is_data(header, sheet):
        message = "this row is like those under it, so the table is taken to have no header"
        warn("header-guessed", message, "Put a row above it that names the columns.", place=whole.at(header.line))
        texts, sheet = [""] * len(texts), whole.part(start, end)
    else:
        above = whole.row(start - 1) if start and not header.follows_gap else None
        texts, sheet = _with_other_header_rows(texts, above, _without_repeats(header, sheet))
    if len(header.filled) > 1:
        sheet = _without_notes(sheet)
    texts, sheet = _stacked(texts, sheet, header.line)
    headers = dict(enumerate(map(ColumnHeader.of, texts)))
    kept = {at: other for at, other in headers.items() if other.text or any(sheet.columns[at])}
    kept = {at: other for at, other in kept.items() if not _is_index(other, at, sheet) or len(kept) == 1}
    _warn_of_guess(header, sheet, kept)
    return TableBody(sheet, header.line, _told_apart(sheet, header.line, kept))


def _is_data(header: SheetRow, sheet: Sheet) -> bool:
    """Whether the first row has a figure wherever the rows under it have. Years, or 1, 2, 3, may head columns."""
    rows = sheet.head(5)
    of_figures = [at for at in range(len(header.cells)) if rows and all(is_figure(row.cell(at)) for row in rows)]
    figures = [header.cells[at] for at in of_figures]
    if not figures or not all(map(is_figure, figures)) or _names_things(header):
        return False
    if all(map(is_year, figures)):
        return all(is_year(row.cell(at)) for row in rows for at in of_figures)
    is_series = len(figures) > 1 and all(map(dates_in, figures)) and not dates_in(rows[0].cell(of_figures[0]))
    is_count = len(figures) > 2 and any(figures == [str(n + i) for i in range(len(figures))] for n in (0, 1))
    return not (is_series or is_count)


def _warn_of_guess(header: SheetRow, sheet: Sheet, headers: dict[int, ColumnHeader]) -> None:
    """A header that is also a value below it may be a row of a table that has no header."""
    if any(other.text and other.text in sheet.columns[at][:_SAMPLE] for at, other in headers.items()):
        message = "this row is taken for the header, though it is like those under it"
        warn("header-guessed", message, "One row must name the columns.", place=sheet.at(header.line))


def _without_repeats(header: SheetRow, sheet: Sheet) -> Sheet:
    first = header.cells.index(header.filled[0])
    text = header.cells[first]
    cells = sheet.columns[first]
    if f"\0{text.lower()}\0" not in "\0".join(["", *cells, ""]).lower():
        return sheet
    alike = indexes_of(cells, {text, text.lower(), text.upper(), text.title()})
    return sheet.without([index for index in alike if _folded(sheet.row(index)) == _folded(header)])


def _with_other_header_rows(texts: list[str], above: SheetRow | None, sheet: Sheet) -> tuple[list[str], Sheet]:
    """A header may have a row of units under it, and may be in two tiers: "Men" over "Gold" and "Silver"."""
    if above and len(above.filled) > 1 and len(set(filter(None, texts))) < len(list(filter(None, texts))):
        texts = _tiered([above.cell(at) for at in range(len(texts))], texts)
    if not sheet:
        return texts, sheet
    under = sheet.row(0)
    if _gives_units(under, texts):
        units = (under.cell(at).strip("()[]") for at in range(len(texts)))
        # A header may have its unit already.
        pairs = ((t, "" if ColumnHeader.of(t).split_unit()[1] else u) for t, u in zip(texts, units, strict=True))
        return [f"{text} ({unit})" if units_spelt(unit, expected=True) else text for text, unit in pairs], sheet.part(1)
    if len(sheet) > 1 and _is_second_tier(texts, under, sheet.row(1)):
        return _tiered(texts, [under.cell(at) for at in range(len(texts))]), sheet.part(1)
    return texts, sheet


def _gives_units(row: SheetRow, texts: list[str]) -> bool:
    is_unnamed = not row.cell(next((at for at, text in enumerate(texts) if text), 0))
    units = [cell for cell in row.filled if not means_nothing(cell)]
    is_unit = (units_spelt(cell.strip("()[]"), expected=True) or cell[0] + cell[-1] in ("()", "[]") for cell in units)
    return is_unnamed and bool(units) and all(is_unit)


def _is_second_tier(texts: list[str], row: SheetRow, next_row: SheetRow) -> bool:
    """It has words where the next row has figures, under a header that spans several columns."""
    spanned = [at for at in range(1, len(row.cells)) if row.cells[at] and texts[at] in ("", texts[at - 1])]
    is_words = all(is_year(cell) or not (is_figure(cell) or means_nothing(cell)) for cell in row.filled)
    heads_figures = any(is_figure(cell := next_row.cell(at)) and not is_year(cell) for at in spanned)
    return is_words and heads_figures and row.cell(0) in ("", texts[0])


def _tiered(upper: list[str], lower: list[str]) -> list[str]:
    texts, group = [], ""
    for top, bottom in zip(upper, lower, strict=True):
        group = top or (group if bottom else "")
        texts.append(" ".join(dict.fromkeys(filter(None, (group, bottom)))))
    return texts


def _without_notes(sheet: Sheet) -> Sheet:
    """Remarks have a row each to themselves: under the table, right across it, or after "# "."""

    def is_remark(index: int) -> bool:
        row = sheet.row(index)
        is_marked = bool(re.search(r": |^[*#†‡\[]|^\(?\d\) |^\d\. .* .* |:$", row.filled[0]))
        is_long = len(row.filled[0].split()) > (3 if row.follows_gap else 7)
        return is_marked or is_long or (row.follows_gap and row.filled[0].endswith("."))

    end = len(sheet)
    while end and len(set(sheet.row(end - 1).filled)) == 1:
        end -= 1
    start = next(filter(is_remark, range(max(end, 1), len(sheet))), len(sheet))
    # Remarks may have a heading, such as "Notes".
    start -= max(end, 1) < start < len(sheet) and sheet.row(start - 1).follows_gap and not sheet.row(start).follows_gap
    notes = set(range(start, len(sheet)))
    first = sheet.columns[0]
    if "# " in "".join(first):
        notes.update(index for index, cell in enumerate(first) if cell.startswith("# ") and not cell[2:].isdecimal())
    if len(sheet.columns) > 2 and any(map(operator.eq, *sheet.columns[:2])):
        spanning = (index for index, (a, b, c) in enumerate(zip(*sheet.columns[:3], strict=True)) if a == b == c != "")
        notes.update(index for index in spanning if _is_heading(sheet.row(index)))
    if notes:
        row = sheet.row(min(notes))
        message = f'"{row.filled[0]}" is taken for a note, and left out{and_others(len(notes))}'
        warn("row-skipped", message, "If it is a row, fill in another of its cells.", place=sheet.at(row.line))
    return sheet.without(notes)


def _is_heading(row: SheetRow) -> bool:
    """A cell that was merged across a web page's table comes out once for each column."""
    return len(set(row.filled)) == 1 and len(row.filled[0].split()) > 1 and not means_nothing(row.filled[0])


def _stacked(texts: list[str], sheet: Sheet, line: int) -> tuple[list[str], Sheet]:
    """A long, narrow table may be printed in blocks side by side, each under the same headers."""
    used = [at for at, text in enumerate(texts) if text or any(sheet.columns[at])]
    names = [texts[at] for at in used]
    width = len(set(names))
    if not 1 < width < len(names) or not all(names) or names != names[:width] * (len(names) // width):
        return texts, sheet
    message = "these headers come more than once, so the blocks under them are read one after another"
    warn("columns-stacked", message, "If they are different columns, rename them.", place=sheet.at(line))
    columns = [list(chain.from_iterable(sheet.columns[at] for at in used[first::width])) for first in range(width)]
    sheet = replace(sheet, columns=columns, lines=list(sheet.lines) * (len(names) // width))
    return names[:width], sheet.without([at for at, row in enumerate(zip(*columns, strict=True)) if not any(row)])


def _is_index(header: ColumnHeader, column: int, sheet: Sheet) -> bool:
    if column > 1 or not header.is_one_of("indexes"):
        return False
    cells = [cell.rstrip(".") for cell in sheet.columns[column] if cell]
    # A total may be labelled here.
    cells = cells if not cells or cells[-1].isdecimal() else cells[:-1]
    if not cells or not "".join(cells).isdecimal() or not all(cells) or max(map(len, cells)) > 9:
        return False
    numbers = list(map(int, cells))
    if not header.text:
        # Sorting and filtering leave an index out of order. Years, or a table with no header at all, have none.
        return len(set(numbers)) == len(numbers) and not all(map(is_year, cells)) and sheet.lines[0] > 1
    return numbers[0] < 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _told_apart(sheet: Sheet, line: int, headers: dict[int, ColumnHeader]) -> dict[int, ColumnHeader]:
    """Every column gets a header of its own. The first may have none: statistics programs write names there."""
    found: dict[int, ColumnHeader] = {}
    taken, is_headed = {other.text.lower() for other in headers.values()}, any(other.text for other in headers.values())
    seen: set[str] = set()
    for at, header in headers.items():
        if not header.text and (found or not is_headed):
            header = ColumnHeader.of(wording("column", at + 1))
            if is_headed and (row := next((index for index, cell in enumerate(sheet.columns[at]) if cell), -1)) >= 0:
                message = f'"{sheet.columns[at][row]}" is under no header, so its column is called "{header.text}"'
                hint = "Give its column a header, or put a cell in quotes if it has the separator in it."
                warn("column-renamed", message, hint, place=sheet.at(sheet.lines[row], at))
        elif header.text.lower() in seen:
            others = (f"{header.text} {number}" for number in range(2, len(headers) + 2))
            renamed = next(other for other in others if other.lower() not in taken)
            message = f'two columns have the header "{header.text}", so this one is called "{renamed}"'
            warn("column-renamed", message, "Rename one of them.", place=sheet.at(line, at))
            header = ColumnHeader(renamed, plain(renamed))
        found[at] = header
        seen.add(header.text.lower())
        taken.add(header.text.lower())
    return found
