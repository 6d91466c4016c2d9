"""Columns of figures that are no plain amounts: ordinals, times of day, durations, scores and ranges."""

import re
from decimal import Decimal
from functools import cache

from sed.base.notices import warn
from sed.base.sheets import table_words
from sed.world.sources.tables.columns import PartColumn, TableColumn, TypedCells, remark_in, text_literal
from sed.world.sources.tables.headers import wording
from sed.world.sources.tables.layout import is_year
from sed.world.terms import DURATION, ORDINAL, TIME_OF_DAY, XSD, Literal

_TIME = re.compile(
    r"(?i)(?P<hour>\d\d?)(?:[:.](?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d))?)? ?(?:(?P<half>[ap])\.? ?m\b\.?)?",
    re.ASCII,
)
_DURATION = re.compile(r"(?:(?:(\d{1,3}):)?(\d{1,3}):(?=[0-5]\d(?!\d)))?(\d{1,3}(?:\.\d{1,6})?)", re.ASCII)
_NUMERAL = r"\d{1,3}(?:,\d{3}){1,4}|\d{1,12}(?:\.\d{1,6})?"
_PLAIN = str.maketrans("", "", "0123456789.,")
_DASH = "[-–—\N{MINUS SIGN}]"


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    words = table_words("cells")
    outcomes = "|".join(spelling for spellings in words["outcomes"].values() for spelling in spellings)
    patterns = {
        # An ordinal may have a mark for a tie. "=3" and "T3" are shared places.
        "ordinal": rf"(?:=|T-?)?(\d{{1,6}})((?:{'|'.join(words['ordinal_endings'])})?)=?(?:, (\D.*))?",
        "score": rf"(?:({outcomes})[ ,]*)?(\d{{1,3}}) ?(?:{_DASH}|:) ?(\d{{1,3}})(?: ({outcomes})| \d?[a-z.]{{2,6}})?",
        "range": rf"({_NUMERAL})(?:(?: ?{_DASH} ?| (?:{'|'.join(words['range_words'])}) )({_NUMERAL}|[a-z]*))?",
    }
    return {name: re.compile(pattern, re.IGNORECASE) for name, pattern in patterns.items()}


def other_figures(column: TableColumn) -> TypedCells | None:
    # Plain numbers fit several of the patterns, and are by far the commonest.
    if column.header.is_one_of("prose") or not "".join(c.lstrip("-") for c in column.cells).translate(_PLAIN):
        return None
    return _scores(column) or _times(column) or _durations(column) or _ordinals(column) or _ranges(column)


def _number(numeral: str | int) -> Literal:
    number = Decimal(str(numeral).replace(",", ""))
    return Literal(f"{number:f}", XSD + ("decimal" if "." in str(numeral) else "integer"))


def _as_text(column: TableColumn) -> dict[str, Literal]:
    return {cell: text_literal(cell) for cell in column.cells}


def _ordinals(column: TableColumn) -> TypedCells | None:
    """Read a column of ordinals. "3rd" is 3, and is shown as it was written."""
    found = column.matching(_patterns()["ordinal"])
    has_endings = any(match[2] for match in found.values())
    if not has_endings and not (column.header.mentions("placings") and any(cell[0] in "=T" for cell in found)):
        return None
    column.warn_of_strays(found, "an ordinal")
    datatype = ORDINAL if has_endings else XSD + "integer"
    remarks = {cell: Literal(text) for cell, match in found.items() if (text := match[3] or remark_in(cell))}
    values = {cell: Literal(str(int(match[1])), datatype) for cell, match in found.items()}
    return TypedCells("ordinal", values, parts=(PartColumn(wording("remark", column.header.text), remarks),))


def _times(column: TableColumn) -> TypedCells | None:
    """Read a column of times of day.

    "7:30 pm" is a time of day. "14:30" is one too, unless the header speaks of a length of time.
    """
    found = {cell: match for cell, match in column.matching(_TIME).items() if match["half"] or ":" in match[0]}
    found = {cell: match for cell, match in found.items() if int(match["hour"]) <= (12 if match["half"] else 23)}
    header = column.header
    if not column.is_mostly(found):
        return None
    if not any(match["half"] for match in found.values()):
        is_padded = all(len(match["hour"]) == 2 for match in found.values())
        is_round = all(match["minute"][-1] in "05" and not match["second"] for match in found.values())
        is_all = all(cell in found for cell in column.cells if ":" in cell)
        is_likely = is_padded or is_round or header.mentions("clock_times")
        if header.mentions("durations") or not (is_all and is_likely):
            return None
    column.warn_of_strays(found, "a time of day")

    def time(match: re.Match[str]) -> Literal:
        hour = int(match["hour"]) % 12 + 12 * (match["half"] in "pP") if match["half"] else int(match["hour"])
        return Literal(f"{hour + int(match['minute'] or 0) / 60 + int(match['second'] or 0) / 3600:.8g}", TIME_OF_DAY)

    return TypedCells("time", {cell: time(match) for cell, match in found.items()})


def _durations(column: TableColumn) -> TypedCells | None:
    """Read a column of lengths of time.

    "1:48.64" is 108.64 seconds. "4:26" is minutes and seconds, unless the header speaks of hours.
    """
    # After the winner's time, "+5.2" is a gap and no time.
    if column.header.mentions("durations") or not any(cell[0] == "+" for cell in column.cells):
        found = column.matching(_DURATION)
    else:
        found = {cell: match for cell in column.cells if (match := _DURATION.fullmatch(cell))}
    clocked = [cell for cell, match in found.items() if match[2]]
    if not clocked:
        return None
    is_clear = any(found[cell][1] or "." in found[cell][3] for cell in clocked)
    scale = 60 if not is_clear and column.header.mentions("hours") and not column.header.mentions("minutes") else 1
    if not is_clear and scale == 1 and not column.header.mentions("minutes"):
        hint = 'End the header with "(h:mm)" or "(m:ss)".'
        warn("time-guessed", f'"{clocked[0]}" is read as minutes and seconds', hint, place=column.at(clocked[0]))
    column.warn_of_strays(found, "a length of time")

    def seconds(match: re.Match[str]) -> Literal:
        total = int(match[1] or 0) * 3600 + int(match[2] or 0) * 60 + Decimal(match[3])
        return Literal(f"{total * (scale if match[2] else scale * scale):f}", DURATION)

    return TypedCells("duration", {cell: seconds(match) for cell, match in found.items()}, "s")


def _scores(column: TableColumn) -> TypedCells | None:
    """Read a column of scores. "W 3-1" stays as it is, and also gives an outcome and two figures."""
    found, header = column.matching(_patterns()["score"]), column.header
    spellings = {each: outcome for outcome, its in table_words("cells")["outcomes"].items() for each in its}
    outcomes = {cell: spellings[word.lower()] for cell, match in found.items() if (word := match[1] or match[4])}
    # A range never runs backwards.
    has_loss = any(int(m[2]) > int(m[3]) and ":" not in c and not re.search(r"\b0\d", c) for c, m in found.items())
    if not found or not (outcomes or header.mentions("scores") or has_loss):
        return None
    pairs = {cell: [int(match[2]), int(match[3])] for cell, match in found.items()}
    win, loss, _ = table_words("cells")["outcomes"]
    for cell, outcome in outcomes.items():
        # Some put the winner's figure first, whoever won.
        pairs[cell] = sorted(pairs[cell], reverse=outcome == win) if outcome in (win, loss) else pairs[cell]
    names = ("won", "lost") if header.mentions("records") else ("scored", "conceded") if outcomes else ("home", "away")
    parts = [
        PartColumn(wording(name, header.text), {cell: _number(pair[at]) for cell, pair in pairs.items()})
        for at, name in enumerate(names)
    ]
    margins = {cell: _number(abs(first - second)) for cell, (first, second) in pairs.items()}
    parts += [] if header.mentions("records") else [PartColumn(wording("margin", header.text), margins)]
    parts.append(PartColumn(wording("outcome", header.text), {cell: Literal(each) for cell, each in outcomes.items()}))
    return TypedCells("score", _as_text(column), parts=tuple(parts))


def _ranges(column: TableColumn) -> TypedCells | None:
    """Read a column of ranges. "10–20" and "1996–97" stay as they are, and also give a start and an end."""
    ends = {cell: _ends(match) for cell, match in column.matching(_patterns()["range"]).items()}
    spans = [cell for cell, (start, end) in ends.items() if end is None or end != start]
    is_backwards = any(end and Decimal(end.text) < Decimal(start.text) for start, end in ends.values())
    if is_backwards or column.header.ends_in("ids") or 3 * sum(map(column.cells.__getitem__, spans)) < column.count:
        return None
    # A range must not look like a month or a code. "2009-11" may be a month, and "1-01" is a code.
    if all(re.fullmatch(r"\d{4}-(0\d|1[0-2])|\d{1,3}-0\d+", cell) for cell in spans) and not all(
        (end := ends[cell][1]) and int(end.text) - int(ends[cell][0].text) == 1 for cell in spans
    ):
        return None
    starts = PartColumn(wording("start", column.header.text), {cell: start for cell, (start, _) in ends.items()})
    last = PartColumn(wording("end", column.header.text), {cell: end for cell, (_, end) in ends.items() if end})
    return TypedCells("range", _as_text(column), parts=(starts, last))


def _ends(match: re.Match[str]) -> tuple[Literal, Literal | None]:
    """A single figure is both. "1990–" and "1990–present" have no end."""
    start, end = match[1], match[1] if match[2] is None else match[2]
    if is_year(start) and len(end) == 2 and end.isdecimal():
        return _number(start), _number(int(start) + (int(end) - int(start)) % 100)
    return _number(start), _number(end) if end[:1].isdecimal() else None
