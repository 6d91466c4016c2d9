"""Cutting text into sentences of tokens, each with its span in the text exactly as given."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from sed.base.tuples import made
from sed.meaning.diagnostics import Refusal
from sed.meaning.senses import Extent

MAX_TEXT_CHARACTERS = 100_000
MAX_SENTENCE_TOKENS = 300

_LETTER = r"[\w\u0300-\u036f]"
_CLITIC = r"(?:n't|'(?:s|re|m|ve|d|ll))(?!\w)"
_CODE_SPAN = r"(?<!\w)`[^`\n]{1,300}`(?!\w)"
# An extension that has a vowel must be a known one, since people leave out the space after a full stop.
_EXTENSION = (
    "[b-df-hj-np-tv-xz]{2,4}|[cdhx]|py|bin|hex|elf|exe|img|iso|ini|conf|log|json|yaml|yml|toml|zip|tar|jpeg|gcode"
    "|cgi|ino|dat|deb|gif|wav|docx|xlsx|uf2|service|local"
)
# What is to be typed or looked for just as it stands. In a sentence it does the work of a name.
_LITERAL = rf"""
      {_CODE_SPAN}
    | (?<!\w)["“](?:[^\w\s"“”]{{1,9}}|\w+:[ ]?[\w.]*|(?=\S)[^"“”\n]{{0,60}}[=^<>@#$+|~\\][^"“”\n]{{0,60}})["”](?!\w)
    | (?<!\w)'(?:[^\w\s']{{1,9}}|\w[\w ]{{0,40}}[:=][\w ]{{0,20}})'(?!\w)
    | (?:~/|\w)[\w/.-]{{0,120}}\.(?-i:{_EXTENSION})(?![\w'])
    | (?<![\w/])(?:~|\.\.?)?/[\w.-]+/[\w/.-]*[\w/]
    | (?<![^\s(])(?:\.(?-i:[a-z])\w+|~/[\w/.-]*\w)
    | (?-i:[a-z])[\w-]{{1,40}}(?:\.(?-i:[a-z\d])[\w-]{{0,40}}){{2,9}}(?![\w@])
    | [a-z]\w{{0,60}}\(\)
    | (?<![^\s(])/[a-z][\w.-]*\w(?![\w/])
    | (?<![^\s(])(?:--[a-z][\w-]*(?:=[\w.:/-]*\w)?|-[b-hj-z](?![\w'-]))
    | (?<![\w+])[a-z]\w*(?:\+\w+)+
    | \d+(?:\.\d+){{2,}}(?!\w)
    | \w+=[\w.:/-]*\w
    | [a-z]+\+\+ | \{{\w+\}}
"""
# The first of two words that are written as one, with no apostrophe.
_RUN_TOGETHER = r"""
      can(?=not\b) | i(?=(?:m|ve)\b) | (?:you|they)(?=[rv]e\b)
    | (?:do|does|did|is|are|was|were|ca|wo|could|would|should|have|has)(?=nt\b)
    | (?:what|where|there|that)(?=s\b)
"""
_TOKEN = re.compile(
    rf"""
      (?P<word>(?!{_RUN_TOGETHER})[a-z]++(?=[ ,?!]|\.?\Z))  # Most words, at once.
    | (?:https?://|www\.)[^\s<>"]*[\w/]
    | [\w.+-]{{1,64}}@[\w-]+(?:\.[\w-]+)+
    | (?:[\w-]{{1,64}}\.){{1,4}}(?:com|org|net|edu|gov)\b
    | (?:mr|mrs|ms|dr|prof|st|vs|capt|gen|lt|col|sgt|sen|gov|rev|e\.g|i\.e)\.(?=\s)
    | (?:[a-z]\.){{1,9}}[a-z](?!\w)(?:(?<!\.m)\.(?=\s)|\.(?=\s*(?-i:[a-z,\d])))?
    | (?:approx|fig|eg|ie|incl)\.(?=\s*(?-i:[a-z,\d])) | etc\.(?=\)\s*(?-i:[a-z,])) | ->
    | (?:inc|corp|co|ltd|jr|etc|jan|feb|aug|sept?|oct|nov|dec)\.(?=\s*(?-i:[a-z,\d]))
    | (?P<literal>{_LITERAL})
    | and/or\b | (?<![^\s(])\.\d\w*
    | \d+(?:[.:/]\d+|,\d{{3}})+(?!\w)
    | {_RUN_TOGETHER}
    | {_LETTER}+?(?=n't(?!\w))
    | (?<=\w){_CLITIC}
    | (?<=\ws)'(?=\s\w)
    | {_LETTER}+(?:(?:[-·]|(?!{_CLITIC})'|\.(?=\d)){_LETTER}+)*
    | [.?!;]+
    | \S
    """,
    re.VERBOSE | re.IGNORECASE,
)
# One character for one, so that offsets hold.
_PLAIN = str.maketrans("\u2019\u2018\u02bc\u00b4\u2010\u2011\u2026\u200b\ufeff\u2013\u2014", "''''--.  ,,")
_QUOTES = frozenset("\"'\u201c\u201d\u00ab\u00bb*")
_QUOTED = re.compile(r"""(?<![^\s(])(?:["“][^"“”]{1,300}["”]|['‘][^'‘’]{1,300}['’])(?!\w)""")
_PAUSES = frozenset(",:()-[]")


class TextToken(NamedTuple):
    text: str
    span: Extent
    # A capital that the start of the sentence, or shouting, does not explain.
    capitalised: bool = False
    quoted: bool = False
    has_capital: bool = False
    # All in capitals, among words that are not.
    is_acronym: bool = False
    # It stood between quotes, and is to be taken whole, as a name or a value.
    is_value: bool = False


class Sentence(NamedTuple):
    tokens: tuple[TextToken, ...]
    # The closing punctuation, if there was any.
    stop: str

    @property
    def span(self) -> Extent:
        return Extent(self.tokens[0].span.start, self.tokens[-1].span.end)


def fold(text: str) -> str:
    return text.lower() if text.isascii() else unicodedata.normalize("NFKC", text).lower()


def is_literal(form: str) -> bool:
    """Whether a token is code, a file's name or a quoted symbol, rather than a word."""
    return not form.isalnum() and re.fullmatch(_LITERAL, form, re.VERBOSE | re.IGNORECASE) is not None


def sentences(
    text: str, is_name: Callable[[str], bool] = lambda word: True, is_value: Callable[[str], bool] | None = None
) -> list[Sentence]:
    """`is_name` tells the initial in "John F. Kennedy" from the end of a sentence in "Block F. Move it".

    What is between quotes is one token if it `is_value`, whatever stops and commas it holds.
    """
    if len(text) > MAX_TEXT_CHARACTERS:
        message = f"the text has {len(text):,} characters, and the limit is {MAX_TEXT_CHARACTERS:,}"
        raise Refusal("too-long", message, Extent(MAX_TEXT_CHARACTERS, MAX_TEXT_CHARACTERS + 1), "Send it in parts.")
    plain = text if text.isascii() else text.translate(_PLAIN)
    if "`" in plain:
        # One with no partner is somebody's apostrophe.
        plain = re.sub(f"({_CODE_SPAN})|`", lambda match: match[1] or "'", plain)
    shouting = text.isupper() or text.istitle()
    found: list[Sentence] = []
    tokens: list[TextToken] = []
    opened = ""
    values = _quoted_values(text, is_value) if is_value else {}
    for start, end in values.items():
        plain = plain[:start] + "x".ljust(end - start) + plain[end:]
    for match in _TOKEN.finditer(plain):
        written = match[0]
        if values and (after := values.get(match.start())):
            inside = Extent(match.start() + 1, after - 1)
            tokens.append(TextToken(fold(" ".join(text[slice(*inside)].split())), inside, quoted=True, is_value=True))
        elif match.lastgroup == "word" and written.islower() and written.isascii():
            tokens.append(
                made(TextToken, (written, made(Extent, match.span()), False, bool(opened), False, False, False))
            )
        elif written == "." and _ends_in_initial(tokens, is_name):
            continue
        elif match["literal"]:
            tokens.append(TextToken(fold(written), Extent(*match.span()), quoted=True))
        elif not written.strip(".?!;"):
            _close(found, tokens, written)
        elif written in _QUOTES and (opened or written != "'" or plain[match.start() - 1 : match.start()] != "s"):
            opened = "" if opened else written
        elif written in _PAUSES:
            if tokens and tokens[-1].text != ",":
                tokens.append(TextToken(",", Extent(*match.span())))
        else:
            capitalised = bool(tokens) and not shouting and written[0].isupper()
            is_acronym = not shouting and len(written) > 1 and written.removesuffix("s").isupper() and written[1] != "s"
            span = Extent(*match.span())
            tokens.append(TextToken(fold(written), span, capitalised, bool(opened), written[0].isupper(), is_acronym))
        if len(tokens) > MAX_SENTENCE_TOKENS:
            message = f"this sentence runs past the limit of {MAX_SENTENCE_TOKENS} words"
            raise Refusal("too-long", message, tokens[-1].span, "Split it into shorter sentences with full stops.")
    _close(found, tokens, "")
    return found


def _quoted_values(text: str, is_value: Callable[[str], bool]) -> dict[int, int]:
    """Where each ends, by where it begins, quotes and all."""
    return {match.start(): match.end() for match in _QUOTED.finditer(text) if is_value(match[0][1:-1])}


def _ends_in_initial(tokens: list[TextToken], is_name: Callable[[str], bool]) -> bool:
    if len(tokens) < 2 or len(tokens[-1].text) > 1 or not tokens[-1].has_capital:
        return False
    return tokens[-2].has_capital and (len(tokens[-2].text) == 1 or is_name(tokens[-2].text))


def _close(found: list[Sentence], tokens: list[TextToken], stop: str) -> None:
    if tokens and tokens[-1].text == ",":
        tokens.pop()
    if tokens:
        found.append(Sentence(tuple(tokens), stop))
    tokens.clear()
