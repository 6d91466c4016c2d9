"""A text as the search sees it: plain words, cut as a world's names and cells are, so that the two can be compared."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from sed.assembling.vocabulary import listed, vocabulary
from sed.meaning.senses import Extent
from sed.words.lexicon import Lexicon
from sed.words.morphology import without_s
from sed.words.numbers import with_numbers_joined
from sed.words.tokens import TextToken

_NUMBER = r"\d{1,3}(?:,\d{3})+(?!\d)(?:\.\d+)?|\d+(?:\.\d+)?"
_WORD = re.compile(rf"({_NUMBER})(?:st|nd|rd|th)?(?![^\W\d_])|({_NUMBER})|([^\W\d_]+)")
_TOKEN = re.compile(rf"{_WORD.pattern}|[<>]=?|[=,.?;%°]")
_QUOTED = re.compile(r""""[^"]+"|“[^”]+”|(?<!\w)['‘`][^'’]+['’](?!\w)""")
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,18}(\.[0-9]+)?")


class PlainWord(NamedTuple):
    text: str
    lemma: str
    span: Extent
    number: float | None = None
    is_ordinal: bool = False
    # Neither a function word nor a stop.
    is_content: bool = False
    # The whole of the quotation that it is in.
    quotation: Extent | None = None
    is_capitalised: bool = False

    @property
    def is_plural(self) -> bool:
        return self.lemma in without_s(self.text)


def folded(text: str) -> str:
    """In lower case, and without accents."""
    if text.isascii():
        return text.lower()
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter)
    ).lower()


def _digits(number: str) -> str:
    whole, _, fraction = number.replace(",", "").partition(".")
    return f"{whole.lstrip('0') or 0}.{fraction}".rstrip("0").rstrip(".")


def cell_words(text: str) -> list[str]:
    """The words and numbers of a cell, in plain form. "Café 1,200.50" is cafe and 1200.5."""
    return [letters or _digits(one or other) for one, other, letters in _WORD.findall(folded(text))]


@lru_cache(50_000)
def lemma_of(word: str, lexicon: Lexicon) -> str:
    """That of a plural or of a compared adjective; else of the likeliest reading."""
    readings = () if lexicon.is_closed_class(word) else lexicon.readings(word)
    marked = (other for other in readings if "plural" in other.traits or "degree" in other.traits)
    reading = next(marked, None) or min(readings, key=lambda other: other.cost, default=None)
    is_same_word = reading and reading.lemma.isalpha() and (reading.lemma[0] == word[0] or reading.category == "V")
    return reading.lemma if reading and is_same_word else word


def read(text: str, span: Extent, lexicon: Lexicon) -> list[PlainWord]:
    quotations = [Extent(*match.span()) for match in _QUOTED.finditer(text, *span)]
    tokens = [
        TextToken(_digits(match[1] or match[2]) if match[1] or match[2] else folded(match[0]), Extent(*match.span()))
        for match in _TOKEN.finditer(text, *span)
    ]
    words: list[PlainWord] = []
    for token in with_numbers_joined([token for token in tokens if token.text], text, lexicon):
        said, written, known = token.text, text[slice(*token.span)], vocabulary()
        quotation = next((extent for extent in quotations if extent.overlaps(token.span)), None)
        if words and text[token.span.start - 1] in "'’" and words[-1].span.end == token.span.start - 1:
            if said in listed("negative_clitic"):
                negative = known["marker"]["negation"][0]
                words[-1] = PlainWord(negative, negative, Extent(words[-1].span.start, token.span.end))
            if len(said) <= 2 and (said not in known["clitics"] or words[-1].text in listed("before_no_copula")):
                continue
            said = known["clitics"].get(said, said)
        number = float(said) if _PLAIN_NUMBER.fullmatch(said) else lexicon.number_words.get(said)
        is_ordinal = said in known["ordinals"] or (
            written[0].isdigit() and written[-1].isalpha() and " " not in written
        )
        number = known["numbers"].get(said, known["ordinals"].get(said, number))
        is_content = said[-1].isalnum() and not lexicon.is_closed_class(said) and said not in listed("negatives")
        is_capitalised = written[0].isupper() and bool(words) and words[-1].text not in ".?;"
        lemma = lemma_of(said, lexicon) if said.isalpha() else said
        words.append(PlainWord(said, lemma, token.span, number, is_ordinal, is_content, quotation, is_capitalised))
    return words


def phrases(words: Sequence[PlainWord], longest: int) -> Iterator[tuple[str, int]]:
    """Each run of up to `longest` words, with the mask that has a bit set for each of them."""
    for start in range(len(words)):
        phrase, mask = "", 0
        for at in range(start, min(start + longest, len(words))):
            phrase, mask = f"{phrase} {words[at].text}" if phrase else words[at].text, mask | 1 << at
            yield phrase, mask


def places_in(mask: int) -> list[int]:
    return [at for at in range(mask.bit_length()) if mask >> at & 1]
