"""A passage's sentences, and the pieces of each that are parsed by themselves: asides, and what follows a colon."""

import re
from collections.abc import Callable, Iterator

from sed.meaning.diagnostics import Refusal
from sed.words.marks import take_marks
from sed.words.tokens import sentences

_CODE = r"`[^`]*`"
# A few words in quotation marks are a label or a title, whatever they would mean without them.
_QUOTATION = re.compile(rf"""{_CODE}|(?<!\w)["“](?P<words>[^\s"“”`](?:[^"“”`]{{0,58}}[^\s"“”`])?)["”](?!\w)""")
_LONGEST_QUOTED_NAME = 6
# What `passages.py` has left in bold is a label too.
_BOLD = re.compile(rf"{_CODE}|\*(?P<words>\*[^*`]+\*)\*")
# Each piece is as long as its sentence. One with more characters than this is past the parser's limits anyway.
_LONGEST_CUT_UP = 5000
_DASH = r"\s(?:--?|–)\s|—"
_JOINT = re.compile(rf"{_CODE}|(?P<plural>(?<=\w)\(e?s\))|(?P<open>\()|(?P<close>\))|(?P<stop>:(?=\s+\S)|{_DASH})")
# Two dashes do the work of parentheses.
_BETWEEN_DASHES = re.compile(rf"{_CODE}|(?P<open>\s(?:--|–)\s|—)(?P<aside>[^—–():]+?)(?P<close>\s(?:--|–)\s|—)")


def with_quotations_as_code(text: str) -> str:
    def as_code(found: re.Match[str]) -> str:
        words = found["words"]
        is_name = words and len(words.split()) <= _LONGEST_QUOTED_NAME and not re.search(r"\w[.?!]$", words)
        return f"`{words}`" if is_name else found[0]

    return _QUOTATION.sub(as_code, _BOLD.sub(lambda match: f"`{match['words']}`" if match["words"] else match[0], text))


def sentence_spans(text: str, is_name: Callable[[str], bool]) -> Iterator[tuple[int, int]]:
    """Each runs up to the next, so that it has its punctuation and its tags."""
    plain = with_quotations_as_code(take_marks(text)[0])
    try:
        starts = [sentence.span.start for sentence in sentences(plain, is_name)]
    except Refusal:
        # One sentence that is past the limits must not hide the rest.
        starts = [0, *(match.end() for match in re.finditer(r"[.!?]\s+(?=\S)", plain))]
    # An opening quotation mark goes with what it opens.
    starts = [start - (plain[start - 1 : start] in ('"', "“", "(")) for start in starts[1:]] if starts else [len(text)]
    if starts != [len(text)]:
        yield from zip([0, *starts], [*starts, len(text)], strict=True)


def _in_parentheses(found: re.Match[str]) -> str:
    if not found["aside"]:
        return found[0]
    # One for each character, so that offsets hold and none of the dash is left in a piece.
    return "(" * len(found["open"]) + found["aside"] + ")" * len(found["close"])


def pieces_of(sentence: str) -> list[str]:
    """Each has spaces in place of the others, so that its offsets are the sentence's."""
    if len(sentence) > _LONGEST_CUT_UP:
        return [sentence]
    plain, marks = take_marks(sentence)
    text = list(with_quotations_as_code(plain))
    # The number of the piece that each character is in, and those of the pieces that are open.
    owners: list[int | None] = []
    opened, count = [0], 1
    for match in _JOINT.finditer(_BETWEEN_DASHES.sub(_in_parentheses, "".join(text))):
        if match.lastgroup:
            owners += [opened[-1]] * (match.start() - len(owners)) + [None] * len(match[0])
        if match.lastgroup in ("close", "stop") and (len(opened) > 1 or match["stop"]):
            opened.pop()
        if match.lastgroup in ("open", "stop"):
            opened.append(count)
            count += 1
    owners += [opened[-1]] * (len(text) - len(owners))
    for mark in marks:
        text[slice(*mark.span)] = sentence[slice(*mark.span)]
    found_pieces = (
        "".join(letter if owner == number else " " for letter, owner in zip(text, owners, strict=True))
        for number in range(count)
    )
    return [piece for piece in found_pieces if re.search(r"\w", piece)]
