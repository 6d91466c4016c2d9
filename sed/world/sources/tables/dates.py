"""Dates as people write them, with or without a time of day."""

import datetime
import re
from contextlib import suppress
from functools import cache, lru_cache

from sed.base.sheets import table_words

# The orders in which a day and a month may be written.
DAY_FIRST, MONTH_FIRST = "dm", "md"
_TIME = re.compile(
    r"(?:t|,? )(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$", re.ASCII
)
_YEAR_FIRST = re.compile(r"(\d{4})([-/.])(\d\d?)\2(\d\d?)", re.ASCII)
# "1.2.10" is more likely a version than a date.
_YEAR_LAST = re.compile(r"(?!\d\.\d+\.\d\d$|\d+\.\d\.\d\d$)(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)", re.ASCII)
# As in POSIX, "68" is 2068 and "69" is 1969.
_FIRST_SHORT_YEAR = 69
_LONGEST = 60
# A column of moments has far fewer days, and times of day, than cells.
_REMEMBERED = 10_000


@cache
def _numbered(name: str) -> dict[str, int]:
    """Each word by its first three letters or more."""
    words = enumerate(table_words("cells")[name], 1)
    return {word[:length]: number for number, word in words for length in range(3, len(word) + 1)}


def _days(text: str) -> dict[str, tuple[str, str | int, str]]:
    """The year, the month and the day, for each order."""
    if match := _YEAR_FIRST.fullmatch(text):
        return dict.fromkeys((DAY_FIRST, MONTH_FIRST), (match[1], match[3], match[4]))
    if match := _YEAR_LAST.fullmatch(text):
        first, mark, second, year = match.groups()
        # Those who write dates with full stops put the day first.
        if mark == "." and int(second) <= 12:
            return dict.fromkeys((DAY_FIRST, MONTH_FIRST), (year, second, first))
        return {DAY_FIRST: (year, second, first), MONTH_FIRST: (year, first, second)}
    text = re.sub(rf"(?<=\d)({'|'.join(table_words('cells')['ordinal_endings'])})\b", "", text)
    numbers = re.findall(r"[0-9]+", text)
    words = [word for word in re.findall(r"[^\W\d]+", text) if word not in _numbered("weekdays")]
    if len(numbers) != 2 or len(words) != 1 or words[0] not in _numbered("months"):
        return {}
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    days = (year, _numbered("months")[words[0]], day)
    return dict.fromkeys((DAY_FIRST, MONTH_FIRST), days) if len(year) in (2, 4) else {}


@lru_cache(_REMEMBERED)
def _clock(parts: tuple[str, ...]) -> str:
    hour, minute, second, fraction, half, zone = parts
    if half and not 1 <= int(hour) <= 12:
        raise ValueError(hour)
    time = datetime.time(int(hour) % 12 + 12 * (half == "p") if half else int(hour), int(minute), int(second or 0))
    offset = "Z" if zone.isalpha() else zone and f"{zone[:3]}:{zone[3:].lstrip(':') or '00'}"
    return f"T{time.isoformat()}{fraction.rstrip('0').rstrip('.')}{offset}"


def dates_in(cell: str) -> dict[str, str]:
    """The cell in ISO form, for each order of day and month in which it is a date."""
    text = cell.lower()
    if not 6 <= len(text) <= _LONGEST:
        return {}
    # No time begins sooner than this before its first colon.
    time = _TIME.search(text, max(0, text.find(":") - 4)) if ":" in text else None
    dates = _dates(text[: time.start()] if time else text)
    try:
        clock = _clock(time.groups("")) if time and dates else ""
    except ValueError:
        return {}
    return {order: date + clock for order, date in dates}


@lru_cache(_REMEMBERED)
def _dates(text: str) -> list[tuple[str, str]]:
    readings = []
    for order, (year, month, day) in _days(text).items() if re.search(r"\d\d", text) else ():
        century = 0 if len(year) == 4 else 1900 if int(year) >= _FIRST_SHORT_YEAR else 2000
        with suppress(ValueError, OverflowError):
            readings.append((order, datetime.date(century + int(year), int(month), int(day)).isoformat()))
    return readings


def month_in(cell: str) -> str | None:
    """ "March 2020" is 2020-03. It is kept apart from the dates, since it may as well head a column."""
    match = re.fullmatch(r"([^\W\d]+)[-., ]+([0-9]{4})", cell.lower())
    return f"{match[2]}-{_numbered('months')[match[1]]:02}" if match and match[1] in _numbered("months") else None


def serial_date(cell: str) -> str | None:
    """A date that lost its format is a count of days. Only those from 1954 to 2064 are believed."""
    if not re.fullmatch(r"[2-5][0-9]{4}", cell):
        return None
    return (datetime.date(1899, 12, 30) + datetime.timedelta(int(cell))).isoformat()
