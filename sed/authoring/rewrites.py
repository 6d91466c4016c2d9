"""Editing a sentence's text. The rules draft with these, and `fidelity.py` decides what may be offered."""

import re

from sed.authoring.knowledge import wording
from sed.authoring.sentence import ParsedSentence
from sed.meaning.senses import Extent, Word
from sed.words.morphology import plural_of

_SPACE_BEFORE_STOP = re.compile(r"(`[^`]*`)|\s+(?=[.,;:!?)](?:\s|$))")


def capitalised(words: str) -> str:
    first = words.partition(" ")[0].rstrip(".,")
    return words[0].upper() + words[1:] if first.replace("-", "").isalpha() and first.islower() else words


def tidied(text: str) -> str:
    return _SPACE_BEFORE_STOP.sub(lambda match: match[1] or "", " ".join(text.split()))


def replaced(sentence: ParsedSentence, span: Extent, words: str) -> str:
    before, after = sentence.text[: span.start], sentence.text[span.end :]
    opens_sentence = not re.search(r"\w", before) and sentence.text[span.start].isupper()
    return tidied(before + (capitalised(words) if opens_sentence else words) + after)


def with_other_word(sentence: ParsedSentence, word: Word, other: str) -> tuple[str, Extent]:
    """The text with a word in place of another, inflected as that was; and what it replaces."""
    inflection = word.traits.get("inflection", "base")
    if "plural" in word.traits or inflection == "third":
        other = plural_of(other)
    elif inflection != "base":
        other = other.removesuffix("e") + ("ing" if inflection == "ing" else "ed")
    span = word.span
    articles = (wording("indefinite"), wording("indefinite", plural=True))
    before = [token for token in sentence.tokens if token.span.end <= span.start]
    if before and before[-1].text in articles:
        span, other = Extent(before[-1].span.start, span.end), f"{articles[other[0] in 'aeiou']} {other}"
    return replaced(sentence, span, other), span
