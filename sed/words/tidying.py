"""Tidying a sentence's tokens before they are looked up: fillers out, made-up compounds apart, slips mended."""

import re
from collections.abc import Callable, Collection, Sequence

from sed.meaning.diagnostics import Problem
from sed.meaning.senses import Extent
from sed.words.scanner import Scanner, Vocabulary
from sed.words.spelling import respelled
from sed.words.tokens import TextToken

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


def tidied(
    tokens: Sequence[TextToken], scanner: Scanner, vocabulary: Vocabulary, worlds_words: Callable[[], Collection[str]]
) -> tuple[list[TextToken], list[Problem]]:
    lexicon = scanner.lexicon
    kept: list[TextToken] = []
    problems = []
    for token in tokens:
        text = token.text
        readings = lexicon.readings(text)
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
            and not (token.capitalised or vocabulary.has_word(text))
            and (meant := respelled(text, worlds_words(), lexicon.everyday_words))
        ):
            kept.append(token._replace(text=meant))
            problems.append(Problem("respelled", f'read "{text}" as "{meant}"', token.span))
        else:
            kept.append(token)
    return (kept[:-1] if kept and kept[-1].text == "," else kept), problems
