"""Showing a handful of options, and reading a person's answer: a number, or words."""

import re

from sed.base.phrasebook import phrasebook
from sed.errors import AnswerError
from sed.meaning.choices import READING, Answer, Query

MAX_SHOWN = 5
_WORD = re.compile(r"\d+|[^\W\d_]+")


def shown_options(query: Query) -> tuple[str, ...]:
    if query.kind != "referent" or len(query.options) <= MAX_SHOWN:
        return query.options
    return (*query.options[: MAX_SHOWN - 1], f"one of {len(query.options) - MAX_SHOWN + 1} others")


def _words(text: str) -> list[str]:
    return _WORD.findall(text.lower())


def _idle() -> list[str]:
    return list(phrasebook()["answers"]["idle"])


def read_answer(query: Query, answer: int | str) -> Answer:
    if query.kind != READING:
        return _options_meant(query, answer)
    # To several paraphrases, "yes" takes the first and "no" takes the last, which is none of them.
    said = [phrasebook()["answers"]["yes_or_no"].get(word, word) for word in _words(str(answer))[:1]]
    if said in (["yes"], ["no"]) and len(_words(str(answer))) <= 2:
        return (~0,) if said == ["yes"] else (~(len(query.options) - 1),)
    return tuple(~option for option in _options_meant(query, answer))


def _options_meant(query: Query, answer: int | str) -> Answer:
    shown = shown_options(query)
    hint = f"Give a number from 1 to {len(shown)}, or words from the option that you mean."
    number = _number_in(answer, len(shown)) if isinstance(answer, str) else answer
    if isinstance(answer, str) and (number is None or not 1 <= number <= len(shown)):
        matching = _matching(query, shown, answer)
        if len(matching) == 1 or (query.kind == "referent" and 1 < len(matching) < len(query.options)):
            return matching
        problem = "more than one option" if matching else "none of the options"
        raise AnswerError("bad-answer", f'"{answer}" fits {problem}', hint=hint)
    if number is None or isinstance(number, bool) or not 1 <= number <= len(shown):
        raise AnswerError("bad-answer", f"there is no option {number}", hint=hint)
    return _others(query) if shown != query.options and number == len(shown) else (number - 1,)


def _others(query: Query) -> Answer:
    return tuple(range(MAX_SHOWN - 1, len(query.options)))


def _number_in(answer: str, count: int) -> int | None:
    words = _words(answer)
    if words == ["one"] or words[-2:] in (["number", "one"], ["option", "one"]):
        return 1
    words = [word for word in words if word not in _idle() and word not in ("st", "nd", "rd", "th")]
    if len(words) != 1:
        return None
    if words[0].isdecimal() and len(words[0]) < 10:
        return int(words[0])
    book = phrasebook()
    named: dict[str, int] = {word: at % (count + 1) for word, at in book["answers"]["places"].items()}
    for listed in (book["numbers"][1:], book["answers"]["ordinals"]):
        named |= {word: at for at, word in enumerate(listed, 1)}
    return named.get(words[0])


def _matching(query: Query, shown: tuple[str, ...], answer: str) -> Answer:
    said = _words(answer)
    if query.options == ("yes", "no"):
        said = [phrasebook()["answers"]["yes_or_no"].get(word, word) for word in said[:1]]
    exact = tuple(at for at, option in enumerate(query.options) if _words(option) == said)
    if exact:
        return exact
    if shown != query.options and (
        said == _words(shown[-1]) or set(said).intersection(phrasebook()["answers"]["others"])
    ):
        return _others(query)
    telling = set(said).difference(_idle())
    for texts in (
        query.options,
        [f"{option} {more} in on at from of" for option, more in zip(query.options, query.aliases, strict=False)],
    ):
        fitting = [at for at, text in enumerate(texts) if telling and telling <= set(_words(text))]
        # "The man" is in both options of many a question, but one of them is about the man.
        opening = [
            at
            for at in fitting
            if [w for w in _words(texts[at]) if w not in _idle()][: len(telling)]
            == [w for w in said if w not in _idle()]
        ]
        if fitting:
            return tuple(opening if len(opening) == 1 and query.kind == "structure" else fitting)
    return ()
