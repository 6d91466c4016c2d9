"""Making one token of a number that is written in several: "-2.5", "twenty-one", "minus two point five"."""

from collections.abc import Sequence
from decimal import Decimal

from sed.meaning.senses import Extent
from sed.words import morphology
from sed.words.lexicon import Lexicon
from sed.words.tokens import TextToken

_MINUS_SIGNS = "-\u2212\u2013"
_LARGEST = 10**18


def with_numbers_joined(tokens: Sequence[TextToken], text: str, lexicon: Lexicon) -> list[TextToken]:
    """`text` is what the tokens were cut from: it shows whether a dash or a point belongs to the number after it."""
    words = [other.text for other in tokens]
    if "".join(words).isalpha() and lexicon.number_words.keys().isdisjoint(words):
        return list(tokens)
    joined: list[TextToken] = []
    at = 0
    while at < len(tokens):
        token = tokens[at]
        is_signed = lexicon.cue(token.text, "SIGN") is not None or token.text in _MINUS_SIGNS
        value, end = _number_at(tokens, at + is_signed, lexicon)
        if value is None:
            joined.append(token)
            at += 1
            continue
        start = token.span.start
        if (
            not is_signed
            and lexicon.cue(" ".join(other.text for other in tokens[end : end + 2]), "NEGATIVE") is not None
        ):
            is_signed, end = True, end + 2
        if not is_signed and _has_minus_sign(text, start):
            start, is_signed = start - 1, True
            # The tokeniser took the sign for a pause.
            joined = joined[:-1] if joined and joined[-1].span.start == start else joined
        if is_signed or end > at + 1 or "-" in token.text:
            token = TextToken(f"{-value if is_signed else value:f}", Extent(start, tokens[end - 1].span.end))
        joined.append(token)
        at = end
    return joined


def _has_minus_sign(text: str, start: int) -> bool:
    """Not the dash of "3-5" or "wait - 5 minutes"."""
    return (
        start > 0 and text[start - 1] in _MINUS_SIGNS and text[start].isdigit() and not text[: start - 1][-1:].isalnum()
    )


def _word_value(word: str, lexicon: Lexicon) -> Decimal | None:
    if word[0].isdigit():
        digits = morphology.number_in(word)
        return Decimal(digits) if digits else None
    if "-" in word:
        tens, _, units = word.partition("-")
        parts = [lexicon.number_words.get(part, 0) for part in (tens, units)]
        return Decimal(sum(parts)) if 20 <= parts[0] < 100 and 0 < parts[1] < 10 else None
    return Decimal(lexicon.number_words[word]) if word in lexicon.number_words else None


def _number_at(tokens: Sequence[TextToken], start: int, lexicon: Lexicon) -> tuple[Decimal | None, int]:
    """The longest number that begins here, and where it ends. "Six thirty" is two numbers."""
    if start >= len(tokens) or (group := _word_value(tokens[start].text, lexicon)) is None:
        return None, start

    def value_at(at: int) -> Decimal | None:
        return _word_value(tokens[at].text, lexicon) if at < len(tokens) and not tokens[at].text[0].isdigit() else None

    total, last, end = Decimal(0), group, start + 1
    is_spoken = not tokens[start].text[0].isdigit()
    while end < len(tokens):
        # "Two hundred and five", but not "between two hundred and three hundred".
        skips = tokens[end].text == "and" and last >= 100 and (value_at(end + 2) or 0) < last
        if (value := value_at(end + skips)) is None:
            break
        if value >= 100 and 0 < group < value and not skips:
            total, group = (total, group * value) if value == 100 else (total + group * value, Decimal(0))
        elif (
            is_spoken
            and value > 0
            and ((last >= 100 and value < 100) or (20 <= last < 100 and last % 10 == 0 and value < 10))
        ):
            group += value
        else:
            break
        last, end = value, end + skips + 1
    number = min(total + group, Decimal(_LARGEST))
    if end < len(tokens) and lexicon.cue(tokens[end].text, "POINT") is not None:
        digits = ""
        while (at := end + 1 + len(digits)) < len(tokens) and (digit := _word_value(tokens[at].text, lexicon)) in range(
            10
        ):
            digits += str(digit)
        return (number + Decimal("0." + digits), end + 1 + len(digits)) if digits else (number, end)
    if lexicon.cue(" ".join(token.text for token in tokens[end : end + 3]), "HALF") is not None:
        return number + Decimal("0.5"), end + 3
    return number, end
