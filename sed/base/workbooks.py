"""The sheets of an .xlsx file, with each cell as the text that says what it holds."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import IO, Any
from xml.etree import ElementTree

from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import range_boundaries

from sed.base.files import check_size
from sed.base.notices import and_others, warn
from sed.base.sheets import Sheet, StoredNumber, check_limit, sheet_of
from sed.errors import SedError

_REPORTED_ROWS = 1000
# What a number's format shows beside it: a currency in brackets, text in quotes, an escaped letter, or a sign.
_SHOWN = re.compile(r'\[\$([^\]-]*)[^\]]*\]|"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|([$€£¥%])')


def read_workbook(
    data: bytes, place: str, code: str, progress: Callable[[float], None] = lambda done: None
) -> list[Sheet]:
    """Errors have the caller's `code`. `progress` is told how much is read."""
    hint = "Save it as .xlsx with no password, or as CSV."
    if not data.startswith(b"PK"):
        raise SedError(code, "this is an old .xls file, or one that has a password", place=place, hint=hint)
    try:
        check_size(sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()), place)
        with warnings.catch_warnings():
            # They are about styles and extensions that would be lost if the file were written back.
            warnings.filterwarnings("ignore", module="openpyxl")
            reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            reader.read()
            return list(_sheets(reader, place, progress))
    except (SedError, MemoryError, UserWarning):
        raise
    except Exception as error:
        # The library has no exception of its own for a damaged file.
        raise SedError(code, f"this is not a sound .xlsx workbook: {error}", place=place, hint=hint) from error


def _sheets(reader: Any, file: str, progress: Callable[[float], None]) -> Iterator[Sheet]:
    parts = {sheet.name: relation.target for sheet, relation in reader.parser.find_sheets()}
    count, sheets = 0, reader.wb.worksheets
    for number, sheet in enumerate(sheets):
        place = f"{file}[{sheet.title}]"
        if sheet.sheet_state != "visible":
            warn("sheet-skipped", "this sheet is hidden, and is left out", "Unhide it to have it read.", place=place)
            continue
        stated_rows = sheet.max_row or 0
        # Some programs state a size that is wrong.
        sheet.reset_dimensions()
        grid: list[list[str]] = []
        for cells in sheet.iter_rows():
            # A cell far to the right stands for all the empty ones before it, so a small file can ask for very many.
            count += len(cells)
            check_limit("cells", count, place)
            check_limit("rows", len(grid), place)
            grid.append([_text(cell) for cell in cells])
            if not len(grid) % _REPORTED_ROWS:
                progress((number + len(grid) / max(stated_rows, len(grid) + _REPORTED_ROWS)) / len(sheets))
        with reader.archive.open(parts[sheet.title]) as part:
            merged, uncalculated = _layout(part)
        _fill_down(grid, merged)
        if uncalculated:
            message = f"cell {uncalculated[0]} has a formula with no result{and_others(len(uncalculated))}"
            warn("cell-skipped", message, "Open the file in a spreadsheet, and save it again.", place=place)
        if filled := sheet_of(place, enumerate(grid, 1)):
            yield replace(filled, title=sheet.title)


def _layout(part: IO[bytes]) -> tuple[list[str], list[str]]:
    """The merged ranges, and the cells whose formulas were never worked out. The library's fast reader has neither."""
    merged, uncalculated = [], []
    for _, element in ElementTree.iterparse(part):
        tag = element.tag.rpartition("}")[2]
        if tag == "mergeCell":
            merged.append(element.attrib["ref"])
        elif tag == "c" and len(element) and element[0].tag.endswith("}f"):
            if element.get("t") != "str" and not element.findtext("{*}v"):
                uncalculated.append(element.get("r", ""))
        elif tag == "row":
            element.clear()
    return merged, uncalculated


def _fill_down(grid: list[list[str]], merged: list[str]) -> None:
    """A cell that is merged down a column holds for each row beside it."""
    for left, top, right, bottom in map(range_boundaries, merged):
        if left and top and left == right and top <= len(grid) and left <= len(grid[top - 1]):
            for cells in grid[top:bottom]:
                if any(cells):
                    cells += [""] * (left - len(cells))
                    cells[left - 1] = grid[top - 1][left - 1]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return _number(value, cell.number_format or "")
    if isinstance(value, datetime.datetime):
        has_time = value.time() != datetime.time() or "h" in cell.number_format.lower()
        return (value if has_time else value.date()).isoformat()
    if isinstance(value, datetime.timedelta):
        return StoredNumber(f"{Decimal(f'{value.total_seconds():.15g}'):f} s")
    return str(value)


def _number(value: float, number_format: str) -> str:
    # A spreadsheet keeps fifteen digits, and what lies beyond them is the noise of binary fractions.
    number = Decimal(value if isinstance(value, int) else f"{value:.15g}")
    if re.fullmatch("00+", number_format) and number == int(number):
        return f"{int(number):0{len(number_format)}}"
    shown = _SHOWN.findall(number_format.partition(";")[0])
    if any(sign == "%" for *_, sign in shown):
        number = (number * 100).normalize()
    unit = "".join(map("".join, shown)).strip(" ()-+")
    return StoredNumber(f"{number:f} {unit}".strip())
