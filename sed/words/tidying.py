"""Tidying a sentence's tokens before they are looked up: fillers out, made-up compounds apart, slips mended."""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise

from sed.meaning.diagnostics import Problem
from sed.meaning.senses import Extent
from sed.words.lexicon import Lexicon
from sed.words.morphology import without_s
from sed.words.scanner import Scanner, Vocabulary
from sed.words.spelling import respelled
from sed.words.tokens import TextToken

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_AFTER_A_SUBJECT = ("BE", "HAVE", "MODAL", "POSS", "CONJ")
# A word whose reading as a verb costs more than this is seldom one.
_USUAL_VERB = 12


def _is_in_a_name(tokens: Sequence[TextToken], at: int, lexicon: Lexicon) -> bool:
    """The dictionary has "san francisco" and "puerto rico", so "san" is no slip for "scan" there."""
    pairs = pairwise(token.text for token in tokens[max(0, at - 1) : at + 2])
    return any(lexicon.wordnet.entry(" ".join(pair)) for pair in pairs)


def tidied(
    tokens: Sequence[TextToken],
    scanner: Scanner,
    vocabulary: Vocabulary,
    worlds_words: Callable[[], Collection[str]],
    is_first_name: Callable[[str], bool] = lambda word: False,
) -> tuple[list[TextToken], list[Problem]]:
    lexicon = scanner.lexicon
    kept: list[TextToken] = []
    problems = []
    for at, token in enumerate(tokens):
        text = token.text
        readings = lexicon.readings(text)
        if not at and token.has_capital and _is_subject_name(token, tokens[1:3], scanner, vocabulary, is_first_name):
            token = token._replace(capitalised=True)
        if token.is_value:
            kept.append(token)
        elif text == ",":
            kept += [token] if kept and kept[-1].text != "," else []
        elif kept and text == kept[-1].text and readings and readings[0].category == "DET" and len(readings) == 1:
            problems.append(Problem("respelled", f'read "{text} {text}" as "{text}"', token.span))
        elif readings:
            # "Please" and "um" can stand anywhere.
            kept += [token] if readings[0].category != "FILLER" else []
        elif (
            token.quoted
            or not any("guessed" in r.traits or "-" in text for r in scanner.word_readings(token, vocabulary))
            or _ISO_DATE.fullmatch(text)
        ):
            kept.append(token)
        elif "-" in text and not vocabulary.categories(text) and len(text) == token.span.end - token.span.start:
            parts = [
                TextToken(m[0], Extent(token.span.start + m.start(), token.span.start + m.end()))
                for m in re.finditer("[^-]+", text)
            ]
            open_class = all(lexicon.readings(p.text) and not lexicon.is_closed_class(p.text) for p in parts)
            kept += parts if open_class else [token]
        elif (
            text.isalpha()
            and not (token.capitalised or vocabulary.has_word(text) or _is_in_a_name(tokens, at, lexicon))
            and (meant := respelled(text, worlds_words(), lexicon.everyday_words))
        ):
            kept.append(token._replace(text=meant))
            problems.append(Problem("respelled", f'read "{text}" as "{meant}"', token.span))
        else:
            kept.append(token)
    return (kept[:-1] if kept and kept[-1].text == "," else kept), problems


def _is_subject_name(
    first: TextToken,
    following: Sequence[TextToken],
    scanner: Scanner,
    vocabulary: Vocabulary,
    is_first_name: Callable[[str], bool],
) -> bool:
    """A sentence's first word has a capital anyway. It is a name, and no slip, if it goes on as a subject does."""
    lexicon = scanner.lexicon
    own = lexicon.readings(first.text)
    if len(following) > 1 and {reading.category for reading in lexicon.readings(following[0].text)} <= {"ADV", "BOUND"}:
        following = following[bool(lexicon.readings(following[0].text)) :]
    if not following or any("refers" in reading.traits for reading in own):
        return False
    readings = lexicon.readings(following[0].text)
    verbs = {
        reading.traits.get("inflection")
        for reading in readings
        if reading.category == "V" and reading.cost <= _USUAL_VERB
    }
    is_auxiliary = any(reading.category in _AFTER_A_SUBJECT for reading in readings)
    is_predicate = is_auxiliary or not verbs.isdisjoint(("past", "third"))
    if len(first.text) == 1:
        is_noun = any(reading.category in ("N", "ADJ") for reading in readings)
        return is_predicate and not (is_noun and lexicon.is_closed_class(first.text))
    if own and lexicon.is_closed_class(first.text):
        # An opening word is a first name only if a predicate follows. "Will went", but not "Will Ann go?".
        return is_first_name(first.text) and is_predicate and "base" not in verbs and not following[0].capitalised
    if own and following[0].capitalised and len(following) > 1:
        # An opening word is part of a name if another name and "be" follow. For example: "Mount Orla is".
        return any(reading.category == "BE" for reading in lexicon.readings(following[1].text))
    if own:
        return is_predicate and is_first_name(first.text)
    is_plural = any("plural" in reading.traits and not reading.cost for reading in readings)
    is_known = any(map(vocabulary.categories, (following[0].text, *without_s(following[0].text))))
    is_slip = is_plural and "past" not in verbs and is_known
    return (is_predicate and not is_slip) or (following[0].capitalised and not readings)
