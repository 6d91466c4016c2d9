"""Values as they are said: "21.5 degrees", "half", "warm white", "a bit brighter", "50% brightness"."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from sed.reference.properties import scales_of
from sed.words import morphology
from sed.words.lexicon import Lexicon
from sed.world.devices import Devices, catalogue
from sed.world.household.choices import Choices, SaidOption

_LONGEST_CUE = 4


class SpokenValue(NamedTuple):
    """What a command's words say of a value, before it is known which thing it is for."""

    number: float | None = None
    unit: str = ""
    # A part of the attribute's range, in percent.
    share: float | None = None
    colour: str = ""
    state: str = ""
    # A value that only the world knows, such as "eco".
    word: str = ""
    # 1 for more and -1 for less; and how many of the attribute's steps.
    direction: int = 0
    steps: float = 0
    # What it is a value of, in the speaker's words.
    attribute: str = ""
    # What the words are if they name a mode or the like. The rest is what else they may be: "cool" is also less warm.
    option: SaidOption | None = None

    @property
    def is_absolute(self) -> bool:
        return self.number is not None or self.share is not None or bool(self.colour or self.state or self.word)

    @property
    def says_something(self) -> bool:
        return self.is_absolute or bool(self.direction or self.steps or self.option)

    def merged(self, other: "SpokenValue") -> "SpokenValue | None":
        """Both together, or None if they disagree."""
        merged = other if self == _BLANK else self
        if _BLANK not in (self, other):
            fields: dict[str, Any] = {}
            for name, mine, theirs, blank in zip(self._fields, self, other, _BLANK, strict=True):
                if blank not in (mine, theirs) and (mine != theirs or name == "number"):
                    return None
                fields[name] = theirs if mine == blank else mine
            merged = SpokenValue(**fields)
        kinds = (merged.number is not None, merged.share is not None, bool(merged.colour), bool(merged.word))
        return merged if sum(kinds) < 2 else None


_BLANK = SpokenValue()


def cue_at(words: Sequence[str], at: int, category: str, lexicon: Lexicon) -> tuple[Mapping[str, str], int] | None:
    """The traits of the longest cue of a category that begins here, and where it ends."""
    if at >= len(words) or words[at] not in lexicon.cue_openings(category):
        return None
    for end in range(min(len(words), at + _LONGEST_CUE), at, -1):
        if (traits := lexicon.cue(" ".join(words[at:end]), category)) is not None:
            return traits, end
    return None


def number_in(word: str, lexicon: Lexicon) -> float | None:
    digits = morphology.number_in(word)
    return float(digits) if digits else lexicon.number_words.get(word)


def amount_at(words: Sequence[str], at: int, lexicon: Lexicon) -> tuple[float, str, int] | None:
    """A number with any unit, and where it ends: "5 km", "5km", "$5"."""
    if at >= len(words):
        return None
    before = lexicon.cue(words[at], "MEASURE") if not words[at].isalnum() and at + 1 < len(words) else None
    if before is not None and (number := number_in(words[at + 1], lexicon)) is not None:
        return number, before["unit"], at + 2
    if (number := number_in(words[at], lexicon)) is not None:
        after = cue_at(words, at + 1, "MEASURE", lexicon)
        return (number, after[0]["unit"], after[1]) if after else (number, "", at + 1)
    digits = words[at].rstrip("abcdefghijklmnopqrstuvwxyz")
    joined = lexicon.cue(words[at][len(digits) :], "MEASURE") if digits else None
    number = number_in(digits, lexicon) if digits else None
    return (number, joined["unit"], at + 1) if joined is not None and number is not None else None


def fraction_at(words: Sequence[str], at: int, lexicon: Lexicon) -> tuple[float, str, int] | None:
    """As `amount_at`, for an amount with no number in it: "a degree", "half an hour"."""
    if (part := cue_at(words, at, "FRACTION", lexicon)) and (unit := cue_at(words, part[1], "MEASURE", lexicon)):
        return float(Fraction(part[0]["share"]) / 100), unit[0]["unit"], unit[1]
    return None


def attribute_at(words: Sequence[str], at: int, devices: Devices) -> int | None:
    """Where the longest name of an attribute that begins here ends."""
    ends = range(min(len(words), at + 3), at, -1)
    names, choices = ((" ".join(words[at:end]), end) for end in ends), Choices(devices.world)
    return next((end for name, end in names if devices.attributes_called(name) or choices.is_noun(name)), None)


def _pieces(words: Sequence[str], at: int, lexicon: Lexicon, devices: Devices) -> Iterator[tuple[SpokenValue, int]]:
    """The ways to read the words that begin here, each with its end."""
    word = words[at]
    if amount := amount_at(words, at, lexicon) or fraction_at(words, at, lexicon):
        yield SpokenValue(number=amount[0], unit=amount[1]), amount[2]
    if level := cue_at(words, at, "LEVEL", lexicon):
        traits, end = level
        yield (
            SpokenValue(
                number=float(traits["value"]) if "value" in traits else None,
                unit=traits.get("unit", ""),
                share=float(traits["share"]) if "share" in traits else None,
                colour=" ".join(words[at:end]) if "colour" in traits else "",
                state=traits.get("state", ""),
                direction={"more": 1, "less": -1}.get(traits.get("direction", ""), 0),
                steps=float(traits.get("steps", 0)),
                attribute=traits.get("of", ""),
            ),
            end,
        )
    if state := catalogue().state_called(word):
        yield SpokenValue(state=state), at + 1
    if end_of_name := attribute_at(words, at, devices):
        yield SpokenValue(attribute=" ".join(words[at:end_of_name])), end_of_name
    for reading in lexicon.readings(word):
        is_graded = reading.category == "ADJ" and reading.traits.get("degree") != "superlative"
        for own in scales_of(reading.lemma, reading.traits, lexicon) if is_graded else ():
            if own["scale"] in catalogue().attributes:
                yield SpokenValue(direction=-1 if "falling" in own else 1, attribute=own["scale"]), at + 1
        if reading.category == "DET" and reading.traits.get("quantifier", "the") in ("the", "a") and at == 0:
            yield _BLANK, at + 1
    if at and lexicon.cue(word, "GENERIC") is not None:
        yield _BLANK, at + 1


def may_be_in_value(word: str, lexicon: Lexicon, devices: Devices) -> bool:
    """A quick test that most words fail, though none that `_pieces` has a use for."""
    return _value_test(lexicon)(word) or devices.has_word(word) or Choices(devices.world).has_word(word)


@lru_cache(16)
def _value_test(lexicon: Lexicon) -> Callable[[str], bool]:
    """Whether a word may be part of a value in any world."""
    known = catalogue()
    names = [name for attribute in known.attributes.values() for name in (*attribute.names, *attribute.also_called)]
    named = " ".join([*names, *known.states_by_name, *known.state_properties]).split()
    listed = lexicon.words_of_cues("MEASURE", "FRACTION", "LEVEL", "GENERIC").union(named, lexicon.number_words)

    def passes(word: str) -> bool:
        if not word.isalpha() or word in listed:
            return True
        return any(
            reading.category == "DET"
            or (reading.category == "ADJ" and scales_of(reading.lemma, reading.traits, lexicon))
            for reading in lexicon.readings(word)
        )

    return lru_cache(20_000)(passes)


def read_value(words: Sequence[str], lexicon: Lexicon, devices: Devices) -> SpokenValue | None:
    """What some words say of a value, if every one of them has a part in it."""
    for word in reversed(words):
        if not may_be_in_value(word, lexicon, devices):
            return None
    known: dict[Any, SpokenValue | None] = devices.findings
    if (key := ("value", lexicon, *words)) not in known:
        known[key] = _with_option(_read_value(words, lexicon, devices), words, lexicon, devices)
    return known[key]


def _with_option(
    value: SpokenValue | None, words: Sequence[str], lexicon: Lexicon, devices: Devices
) -> SpokenValue | None:
    """After "the", only "the eco preset" is an option. "The kitchen" is a room, even if it is a source too."""
    is_determined = len(words) > 1 and any(reading.category == "DET" for reading in lexicon.readings(words[0]))
    choices = Choices(devices.world)
    option = choices.said_in(words[is_determined:])
    if option is None or (is_determined and not option.noun) or choices.is_noun(" ".join(words[is_determined:])):
        return value
    if value is None or value.word or not value.says_something or (option.noun and value.direction):
        return SpokenValue(word=option.word, attribute=option.noun, option=option)
    return value._replace(option=option)


def _read_value(words: Sequence[str], lexicon: Lexicon, devices: Devices) -> SpokenValue | None:
    """Read the words from left to right, the longest piece first, and merge the pieces."""
    value, at = _BLANK, 0
    while at < len(words):
        pieces = list(_pieces(words, at, lexicon, devices))
        if not pieces and devices.has_value(words[at]):
            pieces = [(SpokenValue(word=words[at]), at + 1)]
        if not pieces:
            return None
        if value.colour and (_BLANK, at + 1) in pieces:
            # After a colour, a general noun adds nothing: the "light" of "a red light" does not mean brighter.
            pieces = [(_BLANK, at + 1)]
        piece, at = max(pieces, key=lambda each: each[1])
        if piece.direction and value.direction and piece.attribute:
            # Two directions multiply: "less bright" is down, and "less quiet" is up.
            piece, value = piece._replace(direction=piece.direction * value.direction), value._replace(direction=0)
        if (merged := value.merged(piece)) is None:
            return None
        value = merged
    return value if value != _BLANK else None
