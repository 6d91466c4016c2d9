"""Times as they are said: delays, clock times, days, repeats, durations and dates. No clock is consulted."""

import datetime
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from sed.compiling.quantities import amount_at, cue_at, fraction_at, number_in
from sed.logic.forms import Timing
from sed.logic.units import converted
from sed.words import morphology
from sed.words.lexicon import Lexicon

_CLOCK = re.compile(r"(\d{1,2})(?:[:.](\d\d))?([a-z.]*)")
_TIME_CUES = ("FRACTION", "MEASURE", "DAY", "CLOCK", "CLOCKPART", "MONTH")
_LAST_SMALL_HOUR = 5
_ISO_DATE = re.compile(r"\d{4}-\d\d(-\d\d)?")


class Period(NamedTuple):
    """When something is to begin, and when it is to be undone."""

    start: Timing | None = None
    end: Timing | None = None

    def merged(self, other: "Period") -> "Period | None":
        """None if both say the same sort of thing, as two delays do."""
        halves = []
        for mine, theirs in zip(self, other, strict=True):
            if mine and theirs:
                if any(a is not None and b is not None for a, b in zip(mine[1:], theirs[1:], strict=True)):
                    return None
                given = {name: value for name, value in theirs._asdict().items() if value is not None}
                mine = mine._replace(**given)._replace(text=f"{mine.text} {theirs.text}".strip())
            halves.append(mine or theirs)
        return Period(*halves)


def _duration_at(words: Sequence[str], at: int, lexicon: Lexicon) -> tuple[float, int] | None:
    """In seconds: "ten minutes", "half an hour", "1 hour and 30 minutes", "an hour and a half"."""
    amount = fraction_at(words, at, lexicon) or amount_at(words, at, lexicon)
    if amount is None or amount[0] < 0 or (seconds := converted(amount[0], amount[1], "s", lexicon)) is None:
        return None
    end = amount[2]
    if half := cue_at(words, end, "HALF", lexicon):
        return seconds + (converted(0.5, amount[1], "s", lexicon) or 0), half[1]
    is_joined = end < len(words) and any(
        reading.category == "CONJ" and reading.lemma == "and" for reading in lexicon.readings(words[end])
    )
    more = _duration_at(words, end + is_joined, lexicon)
    return (seconds + more[0], more[1]) if more else (seconds, end)


def _clock_at(words: Sequence[str], at: int, lexicon: Lexicon, *, is_expected: bool) -> tuple[str, int] | None:
    """As "19:30". A bare number is an hour only where a time `is_expected`."""
    if named := cue_at(words, at, "CLOCK", lexicon):
        return named[0]["at"], named[1]
    minutes = 0
    if (part := cue_at(words, at, "CLOCKPART", lexicon)) and "minutes" in part[0]:
        minutes, at, is_expected = int(part[0]["minutes"]), part[1], True
    if at >= len(words):
        return None
    written = _CLOCK.fullmatch(words[at])
    hour = int(written[1]) if written else lexicon.number_words.get(words[at])
    suffix = lexicon.cue(written[3], "CLOCKPART") if written and written[3] else {}
    if hour is None or suffix is None:
        return None
    half, at = suffix.get("half"), at + 1
    if written and written[2]:
        minutes, is_expected = int(written[2]), is_expected or ":" in written[0]
    elif at < len(words) and (spoken := number_in(words[at], lexicon)) in range(10, 60):
        minutes, at = int(spoken or 0), at + 1
    while (part := cue_at(words, at, "CLOCKPART", lexicon)) and "minutes" not in part[0]:
        half, at, is_expected = part[0].get("half", half), part[1], True
    if hour > (12 if half else 24) or minutes > 59 or not (is_expected or half):
        return None
    hour = _in_half(hour, half) if half else hour
    return "{:02}:{:02}".format(*divmod((hour * 60 + minutes) % 1440, 60)), at


def _in_half(hour: int, half: str) -> int:
    """An hour on the 24-hour clock. "At night" spans midnight, so eleven is 23 and two is 2."""
    return hour % 12 + 12 * (half == "pm" or (half == "night" and hour % 12 > _LAST_SMALL_HOUR))


def _with_half(timing: Timing | None, words: Sequence[str], lexicon: Lexicon) -> Timing | None:
    """Let a word such as "tonight" or "evening" say which half of the day a bare hour is in."""
    half = next((cue["half"] for word in words if (cue := lexicon.cue(word, "DAYPART"))), None)
    if not (half and timing and timing.at and timing.at[0].isdigit()) or int(timing.at[:2]) > 12:
        return timing
    return timing._replace(at=f"{_in_half(int(timing.at[:2]), half):02}{timing.at[2:]}")


def date_at(words: Sequence[str], at: int, lexicon: Lexicon) -> tuple[str, int] | None:
    """In ISO form: "2024-03-01", "March 2024", "3 March 2024", "March 3rd 2024"."""
    if at < len(words) and _ISO_DATE.fullmatch(words[at]):
        return words[at], at + 1
    if lexicon.cue_openings("MONTH").isdisjoint(words[at : at + 3]):
        return None
    if (
        words[at + 2 : at + 3] == [","]
        and (date := date_at([*words[at : at + 2], *words[at + 3 : at + 4]], 0, lexicon))
        and date[1] == 3
    ):
        return date[0], at + 4
    for length in (3, 2):
        parts = words[at : at + length]
        months = [traits["value"] for part in parts if (traits := lexicon.cue(part, "MONTH")) is not None]
        numbers = [morphology.ordinal_in(part) or part for part in parts if lexicon.cue(part, "MONTH") is None]
        if len(parts) == length and len(months) == 1 and all(map(str.isdecimal, numbers)) and len(parts[-1]) == 4:
            try:
                day = datetime.date(int(numbers[-1]), int(months[0]), int(numbers[0]) if length == 3 else 1)
            except (ValueError, OverflowError):
                return None
            return day.isoformat()[: 10 if length == 3 else 7], at + length
    return None


def may_open_time(words: Sequence[str], at: int, lexicon: Lexicon) -> bool:
    """A quick test that no time or date fails. Each opens with a number or a cue, maybe after a word such as "at"."""
    opening, known = cue_at(words, at, "TIMING", lexicon), _time_words(lexicon)
    return any(word in known or not word.isalpha() for word in words[at : (opening[1] if opening else at) + 1])


@lru_cache(16)
def _time_words(lexicon: Lexicon) -> frozenset[str]:
    return frozenset(lexicon.number_words).union(*map(lexicon.cue_openings, _TIME_CUES))


@lru_cache(16)
def _all_time_words(lexicon: Lexicon) -> frozenset[str]:
    """Those that can stand anywhere in a time."""
    return lexicon.words_of_cues(*_TIME_CUES, "TIMING", "HALF").union(
        lexicon.number_words, lexicon.words_meaning("and")
    )


def _piece_at(words: Sequence[str], at: int, lexicon: Lexicon) -> tuple[Period, int] | None:
    """One part of a time, with where it ends: a repetition, a duration, a clock time, a date or a day."""
    opening = cue_at(words, at, "TIMING", lexicon)
    timing, start = (opening[0]["timing"], opening[1]) if opening and "follows" not in opening[0] else ("", at)
    duration, day = _duration_at(words, start, lexicon), cue_at(words, start, "DAY", lexicon)
    if timing == "every":
        if day:
            return Period(Timing("", every=" ".join(words[start : day[1]]))), day[1]
        unit = cue_at(words, start, "MEASURE", lexicon)
        seconds = converted(1, unit[0]["unit"], "s", lexicon) if unit else None
        duration = (seconds, unit[1]) if unit and seconds else duration
        return (Period(Timing("", every=duration[0])), duration[1]) if duration else None
    if duration:
        closing = cue_at(words, duration[1], "TIMING", lexicon)
        end = closing[1] if closing and "follows" in closing[0] else duration[1]
        if timing == "for":
            return Period(end=Timing("", after=duration[0])), duration[1]
        return (Period(Timing("", after=duration[0])), end) if timing == "after" or end > duration[1] else None
    if timing != "for" and (clock := _clock_at(words, start, lexicon, is_expected=timing in ("at", "until"))):
        found, end = Timing("", at=clock[0]), clock[1]
    elif date := date_at(words, start, lexicon):
        found, end = Timing("", day=date[0]), date[1]
    elif day and timing != "for":
        said, end = " ".join(words[start : day[1]]), day[1]
        found = Timing("", every=said) if "repeats" in day[0] else Timing("", day=said)
    else:
        return None
    return Period(end=found) if timing == "until" else Period(found), end


def settled(period: Period, lexicon: Lexicon) -> Period:
    """A period with its hours fixed. This waits for all its phrases, since "every night" and "at 11" may be apart."""
    return Period(*(timing and _with_half(timing, timing.text.lower().split(), lexicon) for timing in period))


def read_period(words: Sequence[str], text: str, lexicon: Lexicon) -> Period | None:
    """What some words say of when, if every one of them has a part in it. `text` is how they were written."""
    is_apt = words and not any(map(str.isalpha, set(words) - _all_time_words(lexicon)))
    period = _period_in(words, lexicon) if is_apt and may_open_time(words, 0, lexicon) else None
    return period and Period(*(timing and timing._replace(text=text) for timing in period))


def _period_in(words: Sequence[str], lexicon: Lexicon) -> Period | None:
    period, at = Period(), 0
    while at < len(words):
        piece = _piece_at(words, at, lexicon)
        if piece is None or (merged := period.merged(piece[0])) is None:
            return None
        period, at = merged, piece[1]
    return period
