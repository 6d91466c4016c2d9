"""The times that a statement gives: "on Tuesday", "in 1874", "yesterday"."""

import re
from collections.abc import Sequence

from sed.compiling.accounting import Surroundings, whole_extent
from sed.compiling.statements.knowledge import knowledge
from sed.compiling.times import date_at
from sed.meaning.frames import Description, Flag, Qualifier, Slot
from sed.words.lexicon import Lexicon
from sed.world.terms import XSD, Literal
from sed.world.told.timeline import Dating

_YEAR = re.compile(r"1[0-9]{3}|2[01][0-9]{2}")
_ISO_DATE = re.compile(r"[0-9]{4}(-[0-9]{2}){0,2}")
_CLOCK = re.compile(r"(\d{1,2})(?:[:.](\d\d))? ?(.*)")


def time_in(slot: Slot, around: Surroundings) -> Literal | None:
    """The time that a phrase or an adverb names, as it is kept: a date in ISO form, a year, or else its words."""
    filler, lexicon = slot.filler, around.lexicon
    if isinstance(filler, Qualifier):
        is_time = slot.flag is Flag.ADVERB and filler.word.traits.get("role") == "time" and filler.amount is None
        return _kept(filler.word.text.split(), lexicon) if is_time and "asks" not in filler.word.traits else None
    if not isinstance(filler, Description) or filler.asks or slot.governor or slot.flag is not Flag.PREPOSITION:
        return None
    if not (slot.link and "time" in _groups(slot, lexicon)):
        return None
    words = around.words(whole_extent(filler))
    kept = _kept(words, lexicon)
    senses = filler.head.nouns or lexicon.head_senses(filler.head.lemma)
    is_month = any(lexicon.cue(word, "MONTH") is not None for word in words) and any(map(str.isdecimal, words))
    is_time = bool(senses) and not senses[0].kinds.isdisjoint(("time", "occasion")) and not filler.slots
    return kept if is_time or is_month or dating_of(kept, lexicon) else None


def _groups(slot: Slot, lexicon: Lexicon) -> str:
    return "|".join(reading.traits.get("group", "") for reading in lexicon.readings(slot.relation))


def _kept(words: Sequence[str], lexicon: Lexicon) -> Literal:
    bare = [
        word
        for word in words
        if all(reading.category != "DET" or "the" not in reading.lemma for reading in lexicon.readings(word))
    ]
    if (date := date_at(bare, 0, lexicon)) and date[1] == len(bare):
        return Literal(date[0], XSD + ("date" if len(date[0]) > len("2000-01") else "gYearMonth"))
    if len(bare) == 1 and _YEAR.fullmatch(bare[0]):
        return Literal(bare[0], XSD + "integer")
    series = knowledge()["times"]
    return Literal(" ".join(e.title() if e in series["week"] or e in series["year"] else e for e in bare))


def dating_of(time: Literal, lexicon: Lexicon) -> Dating | None:
    """Where a time stands among others of its sort. No clock is consulted, so "yesterday" has no date."""
    text = time.text.lower()
    if _ISO_DATE.fullmatch(text):
        return Dating("date", text)
    for series, times in knowledge()["times"].items():
        if text in times:
            return Dating(series, f"{times.index(text):02}")
    first, _, rest = text.partition(" ")
    if first in (days := knowledge()["times"]["day"]) and rest in knowledge()["times"]["hours"]:
        return Dating("day", f"{days.index(first):02}")
    words = [str(lexicon.number_words.get(first, first)), rest]
    if (clock := _CLOCK.fullmatch(" ".join(words).strip())) and int(clock[1]) < 24:
        half = lexicon.cue(clock[3], "CLOCKPART") if clock[3] else {} if clock[2] else None
        if half is not None:
            hour = int(clock[1]) % 12 + 12 * (half["half"] != "am") if "half" in half else int(clock[1])
            return Dating("clock", f"{hour:02}{clock[2] or '00'}")
    return None
