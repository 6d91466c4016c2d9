"""A column's distinct cells, each of which is typed once however often it comes."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from functools import cache, cached_property
from itertools import islice
from typing import NamedTuple

from sed.base.notices import and_others, warn
from sed.base.sheets import SEVERAL, is_surely_nothing, means_nothing, table_words, truth_of
from sed.world.sources.tables.layout import TableBody
from sed.world.terms import CODE, XSD, Literal

# A longer piece of a cell is part of a sentence.
_MAX_VALUE_WORDS = 3
# No way of saying "nothing" is longer.
_LONGEST_BLANK = 16
_SAMPLE = 200
_TRUTHS = {truth: Literal(str(truth).lower(), XSD + "boolean") for truth in (True, False)}
# What may follow a figure: "12[3]", "12*", "12†", "12¹" or "12 (estimate)".
_NOTE = re.compile(r"(?s)(?<=\S)(?:\s*(?:\[[^\[\]]{1,20}\]|[*†‡§¶^,]+|\(\?\)|(?<=\d)[⁰¹²³⁴-⁹]+|\s\((.+)\)))+$")


class PartColumn(NamedTuple):
    """Something that each cell of a column also says, such as the first figure of a score."""

    words: str
    values: dict[str, Literal]


class TypedCells(NamedTuple):
    """What a column's cells are, with the value of each that is of that sort."""

    sort: str
    values: dict[str, Literal]
    # The symbol of the unit that they are in.
    unit: str = ""
    parts: tuple[PartColumn, ...] = ()


def without_note(cell: str) -> str:
    cell = _NOTE.sub("", cell) if len(cell) < 200 else cell
    return cell[match.end() :] if (match := _before_a_figure().match(cell)) else cell


@cache
def _before_a_figure() -> re.Pattern[str]:
    """The marks that may stand before a number. For example: "~12", "c. 12" and "#12"."""
    words = "|".join(map(re.escape, table_words("cells")["roughly"]))
    return re.compile(rf"(?i)(?:{words}) ?(?=[^a-z])|#(?=\d{{1,3}}$)")


def remark_in(cell: str) -> str:
    """The words in brackets after a figure."""
    return " ".join((match[1] or "").split()) if len(cell) < 200 and (match := _NOTE.search(cell)) else ""


class TableColumn:
    def __init__(self, body: TableBody, index: int) -> None:
        self.sheet, self.index, self.header = body.sheet, index, body.headers[index]
        counts = body.counts(index)
        self.has_lists = SEVERAL in "".join(counts)
        if self.has_lists:
            counts = Counter(piece for cell in self.sheet.columns[index] for piece in cell.split(SEVERAL) if piece)
        blanks = {cell for cell in counts if len(cell) <= _LONGEST_BLANK and not cell[-1].isdigit()}
        blanks = set(filter(means_nothing, blanks))
        # Among other countries' codes, "NA" is Namibia.
        if len(counts) > 2 and all(len(cell) == 2 and cell.isalpha() and cell.isupper() for cell in counts):
            blanks.clear()
        # How often each cell that says something comes.
        self.cells: dict[str, int] = {c: n for c, n in counts.items() if c not in blanks} if blanks else counts
        self.count = sum(self.cells.values())
        # A word for no value is kept if the column is one of words. "None" is no figure, but among words it may be a
        # word: a town, or a choice of topping.
        self.doubtful_blanks = sorted(cell for cell in blanks if not is_surely_nothing(cell))

    def at(self, cell: str) -> str:
        cells = self.sheet.columns[self.index]
        index = next(at for at, each in enumerate(cells) if each == cell or cell in each.split(SEVERAL))
        return self.sheet.at(self.sheet.lines[index], self.index)

    def is_mostly(self, cells: Collection[str]) -> bool:
        return bool(cells) and 2 * sum(map(self.cells.__getitem__, cells)) >= self.count

    @cached_property
    def _sample(self) -> list[str]:
        return list(islice(self.cells, 0, None, 1 + len(self.cells) // _SAMPLE))

    def may_be_mostly(self, test: Callable[[str], object]) -> bool:
        """A quick look at a column with many different cells, so that each is not tried as every sort of value."""
        return len(self.cells) <= _SAMPLE or 4 * sum(map(bool, map(test, self._sample))) >= len(self._sample)

    def matching(self, pattern: re.Pattern[str]) -> dict[str, re.Match[str]]:
        """The cells that have this shape, notes aside. None, unless most have."""

        def match(cell: str) -> re.Match[str] | None:
            return pattern.fullmatch(cell) or pattern.fullmatch(without_note(cell))

        found = {cell: matched for cell in self.cells if (matched := match(cell))} if self.may_be_mostly(match) else {}
        return found if self.is_mostly(found) else {}

    def warn_of_strays(self, typed: Collection[str], sort: str) -> None:
        if len(typed) < len(self.cells):
            strays = [cell for cell in self.cells if cell not in typed]
            message = f'"{" ".join(strays[0].split())}" is not {sort}, so it is kept as text{and_others(len(strays))}'
            hint = f"It is left out of comparisons. Write {sort} there, or leave it empty."
            warn("odd-cell", message, hint, place=self.at(strays[0]))

    def truths(self) -> TypedCells | None:
        if not self.may_be_mostly(lambda cell: truth_of(cell, by_mark=True) is not None):
            return None
        found = {cell: truth for cell in self.cells if (truth := truth_of(without_note(cell))) is not None}
        marks = {cell: truth for cell in self.cells if (truth := truth_of(cell, by_mark=True)) is not None}
        has_digits = any(cell[0].isdigit() for cell in marks)
        is_flag = self.header.is_flag
        if (found or self._has_marks(marks)) if len(marks) == len(self.cells) else (is_flag and not has_digits):
            found = found | marks
        # Norway's code is no answer.
        is_code = list(found) == ["NO"] and len(self.cells) > 1 and not is_flag
        if is_code or not self.is_mostly(found):
            return None
        return TypedCells("truth", {cell: _TRUTHS[truth] for cell, truth in found.items()})

    def _has_marks(self, marks: dict[str, bool]) -> bool:
        """A lone "F" or "N" may be a sex or a direction. 1 and 0 count something, unless the header is a question."""
        if self.header.is_flag or not any(cell.isascii() for cell in marks):
            return True
        return {cell.lower() for cell in marks} in ({"y"}, {"y", "n"}, {"t", "f"})

    def codes(self) -> TypedCells | None:
        """Telephone numbers, postcodes and the like, which are text however much they look like numbers."""
        header = self.header
        if header.is_code:
            is_code = self.is_mostly([cell for cell in self.cells if re.search(r"\d", cell)])
        else:
            # No amount has a zero or a plus before so many digits, nor more digits than a double keeps.
            pattern = r"\+\d{8,}|\d{16,}" + ("" if header.is_amount or header.split_unit()[1] else r"|0\d{2,}")
            is_code = bool(re.search(rf"\n(?:{pattern})\n", "\n" + "\n".join(self.cells) + "\n"))
            is_code = is_code and self.may_be_mostly(lambda cell: re.fullmatch(r"[-+\d ()]+", cell))
            is_code = is_code and self.is_mostly([cell for cell in self.cells if re.fullmatch(r"[-+\d ()]+", cell)])
        return TypedCells("code", {cell: text_literal(cell, is_code=True) for cell in self.cells}) if is_code else None

    def pieces(self, cells: Iterable[str], names_a_row: Callable[[str], bool]) -> dict[str, list[str]]:
        """Each cell's values. "Smith, John" is one, so a comma parts capitalised words only where something says so."""
        header = self.header
        is_list = (
            header.is_one_of("lists") or (header.stem.words == "" and header.is_plural) or header.ends_in("qualities")
        )
        # A cell is split at a conjunction only in a column of qualities. "And" and a slash are often part of a name,
        # but hardly of a colour.
        is_colour = header.is_one_of("lists") and header.ends_in("qualities")
        is_whole = header.ends_in("prose") or self.has_lists
        marks = "[\n;|,]"
        joined = marks + "|" + "|".join(f" {word} " for word in table_words("cells")["joiners"])
        alone = {cell.lower() for cell in self.cells}

        def split(cell: str) -> list[str]:
            if is_colour:
                return _parts(cell, f"{joined}|/")
            parts = _parts(cell, joined)
            return parts if all(map(names_a_row, parts)) else _parts(cell, marks)

        def has_several(cell: str, pieces: list[str]) -> bool:
            if len(pieces) < 2 or names_a_row(cell) or re.search(r"://|\([^()]*[,\n].*\)|\n\(", cell):
                return False
            if all(map(names_a_row, pieces)):
                return True
            if any(len(piece.split()) > _MAX_VALUE_WORDS for piece in pieces) or re.search(r"\d,\d{3}\b|\d/\d", cell):
                return False
            if "," not in cell or cell == cell.lower():
                return True
            # In a column of links, a cell is split at commas only if all its parts stand alone elsewhere. "Athens,
            # Greece" is one place, even if another cell is just "Greece".
            test = all if header.is_relation else any
            return is_list or test(piece.lower() in alone for piece in pieces)

        found = {}
        for cell in cells:
            pieces = [] if is_whole else split(cell)
            is_several = has_several(cell, pieces)
            found[cell] = (
                [piece for piece in pieces if not means_nothing(piece)] if is_several else [" ".join(cell.split())]
            )
        return found


def text_literal(cell: str, *, is_code: bool = False) -> Literal:
    """A plain string of digits would be taken for a number, unless it begins with a zero."""
    if is_code and not re.match(r"0\d", cell) and Literal(cell).number is not None:
        return Literal(str(cell), CODE)
    return Literal(" ".join(cell.split()))


def _parts(cell: str, between: str) -> list[str]:
    return [part for piece in re.split(between, cell) if (part := piece.strip())]
