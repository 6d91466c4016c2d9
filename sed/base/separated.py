"""A sheet from text whose cells are parted by commas, semicolons, tabs or bars."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, repeat
from operator import itemgetter

from sed.base.notices import and_others, warn
from sed.base.sheets import LIMITS, ROWS_BEFORE_HEADER, Sheet, check_limit, check_shape, sheet_of
from sed.errors import SedError

_SAMPLE_CHARACTERS = 1 << 16
_SEPARATORS = ",;\t|"
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_LINE = re.compile(r".*\n|.+")
_SOME_LINES = re.compile(r"(?s).{1,50000}(?:(?<=\n)|[^\n]*\n?)")
_QUOTED = r'"(?:[^"]++|"")*+"'


def _records(text: str, separator: str, place: str, mended: list[int]) -> Iterator[tuple[int, list[str]]]:
    """Each row with its line. Where quotes do not pair up, the line is a row by itself, and is added to `mended`."""
    # Space after a closing quote is no reason to doubt a row.
    text = re.sub(rf'(?<=[^"{separator}\n]") +(?=[{separator}\n]|\Z)', "", text) if '" ' in text else text
    start, first = 0, 1
    while True:
        lines = map(itemgetter(0), _LINE.finditer(text, start))
        reader, line = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True), first
        try:
            for cells in reader:
                yield line, cells
                line = first + reader.line_num
        except csv.Error:
            faulty = next(islice(_LINE.finditer(text, start), line - first, None))
            cell = re.compile(rf"(?:\A|(?<=[{separator}\n])) *({_QUOTED}(?=[{separator}\n]|\Z)|[^{separator}\n]*)")
            for match in cell.finditer(text, faulty.start()):
                if match.start() >= faulty.end():
                    break
                check_limit("characters in a cell", len(match[1]), f"{place}:{line}")
            mended.append(line)
            yield line, [_unquoted(match) for match in cell.findall(faulty[0].replace('\\"', '""').rstrip("\n"))]
            start, first = faulty.end(), line + 1
        else:
            return


def _plain_records(text: str, separator: str, place: str) -> Iterator[tuple[int, list[str]]]:
    """With no quotes, a row is a line, and splitting it takes half the time."""

    def lines_from(piece: re.Match[str]) -> list[str]:
        lines = piece[0].removesuffix("\n").split("\n")
        if len(piece[0]) > LIMITS["characters in a cell"]:
            longest = max(len(cell) for line in lines for cell in line.split(separator))
            check_limit("characters in a cell", longest, place)
        return lines

    lines = chain.from_iterable(map(lines_from, _SOME_LINES.finditer(text)))
    return enumerate(map(str.split, lines, repeat(separator)), 1)


def _unquoted(cell: str) -> str:
    if re.fullmatch(_QUOTED, cell):
        return cell[1:-1].replace('""', '"')
    return cell.removeprefix('"') if cell.count('"') == 1 else cell


def sample_of(text: str, is_header: Callable[[str], bool]) -> Sheet:
    """The first rows, split by the separator that finds the most headers, and then the most rows of one width."""
    text = text[:_SAMPLE_CHARACTERS]
    declared = _DECLARED_SEPARATOR.match(text)

    def split(separator: str) -> Sheet:
        rows: list[tuple[int, list[str]]] = []
        with suppress(SedError):
            rows.extend(islice(_records(text, separator, "", []), bool(declared), 3 * ROWS_BEFORE_HEADER))
        narrowed = ((line, cells[: LIMITS["columns"]]) for line, cells in rows)
        return replace(sheet_of("", narrowed), separator=separator)

    def merit(sheet: Sheet) -> tuple[bool, int, int, int]:
        rows = [row.cells for row in sheet.rows if len(row.cells) > 1]
        # A header that is not split at all may still end in a word such as "name".
        others = set(_SEPARATORS) - {sheet.separator, ","}
        # Lower down, a cell that is split wrongly may have such a word by chance.
        likely = rows if 2 * len(rows) >= len(sheet) else rows[:1]
        headers = max((sum(is_header(c) for c in row if others.isdisjoint(c)) for row in likely), default=0)
        width, count = next(iter(Counter(map(len, rows)).most_common(1)), (0, 0))
        return 4 * len(rows) >= len(sheet), headers, count, width

    return max(map(split, declared[1] if declared and declared[1] in _SEPARATORS else _SEPARATORS), key=merit)


def with_tabs(text: str) -> str:
    """Columns that are only lined up with spaces, parted by tabs. "" unless the first rows agree, and have figures."""
    lines = [line.strip() for line in text[:_SAMPLE_CHARACTERS].split("\n")[:ROWS_BEFORE_HEADER]]
    lines = [line for line in lines if line and not line.startswith("#")]
    for gap in (" {2,}", " +"):
        rows = [re.split(gap, line) for line in lines]
        is_grid = len(rows) > 2 and len(set(map(len, rows))) == 1 and len(rows[0]) > 1
        if is_grid and any(
            all(re.fullmatch(r"[-+]?[\d.]*\d", row[at]) for row in rows[1:]) for at in range(len(rows[0]))
        ):
            return "\n".join(
                part if part.startswith("#") else re.sub(gap, "\t", part.strip()) for part in text.split("\n")
            )
    return ""


def read_separated(
    text: str, place: str, is_header: Callable[[str], bool], progress: Callable[[float], None] = lambda done: None
) -> Sheet:
    """`is_header` says whether a cell is a header that the caller knows. `progress` is told how much is read."""
    sample, count = sample_of(text, is_header), text.count("\n") + 1
    _check_ahead(text, count, len(sample.columns), place)
    mended: list[int] = []
    separator, is_declared = sample.separator, bool(_DECLARED_SEPARATOR.match(text))
    records = _records(text, separator, place, mended) if '"' in text else _plain_records(text, separator, place)
    sheet = sheet_of(place, islice(records, is_declared, None), lambda line: progress(line / count))
    if mended:
        message = f"the quotes in this row do not pair up, so its line is read by itself{and_others(len(mended))}"
        hint = "A cell in quotes must end with one, and a quote inside it is written twice."
        warn("row-mended", message, hint, place=f"{place}:{mended[0]}")
    return replace(sheet, separator=separator)


def _check_ahead(text: str, lines: int, columns: int, place: str) -> None:
    """Too many rows are refused by a count of line breaks, before any is read. Those within quotes end no row."""
    if lines > LIMITS["rows"] or lines * columns > LIMITS["cells"]:
        inside = sum(match[0].count("\n") for match in re.finditer(r'"[^"]*"', text))
        check_shape(lines - inside - ROWS_BEFORE_HEADER, columns, place)
