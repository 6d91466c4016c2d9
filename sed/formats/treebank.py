"""Other parsers' dependency trees: reading CoNLL-U, and finding the tags and prepositional phrases in a tree."""

import bisect
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sed.errors import SedError
from sed.meaning.diagnostics import Refusal
from sed.meaning.senses import Extent
from sed.results import Token
from sed.words import tokens as our
from sed.words.tagger import Tag

_HINT = "A word's line has ten columns, separated by tabs: see universaldependencies.org/format.html."
_TAGS = {
    "NOUN": Tag.NOUN,
    "PROPN": Tag.NAME,
    "PRON": Tag.PRONOUN,
    "NUM": Tag.NUMBER,
    "DET": Tag.DETERMINER,
    "ADJ": Tag.ADJECTIVE,
    "ADV": Tag.ADVERB,
    "ADP": Tag.PREPOSITION,
    "SCONJ": Tag.SUBORDINATOR,
    "CCONJ": Tag.CONJUNCTION,
    "AUX": Tag.AUXILIARY,
    "PUNCT": Tag.PAUSE,
}
_PENN = {"PRP$": Tag.DETERMINER, "POS": Tag.POSSESSIVE, "RP": Tag.PARTICLE, "$": Tag.NOUN, "ADD": Tag.NAME}
_PENN |= dict.fromkeys(("WP", "WDT", "WP$"), Tag.WH) | {"WRB": Tag.SUBORDINATOR}
_VERB_FORMS = {"VB": Tag.BASE, "VBG": Tag.ING, "VBN": Tag.PARTICIPLE, "VBD": Tag.FINITE}
# The labels of a preposition that heads its phrase, as in spaCy's and Stanford's older trees.
_HEADING = ("prep", "agent", "dative")
# The labels of a phrase whose object heads it, as in Universal Dependencies.
_HANGING = ("obl", "nmod", "acl", "advcl")


class Block(NamedTuple):
    """One sentence of a CoNLL-U file: its words, and the index of the line that each is on."""

    tokens: list[Token]
    lines: list[int]


def read_conllu(lines: Sequence[str], place: str) -> Iterator[Block]:
    block, joined_until = Block([], []), 0
    space_after_joined = True
    for number, line in enumerate([*lines, ""]):
        line = line.rstrip("\r\n")
        if not line.strip():
            if block.tokens:
                yield _checked(block, place)
            block, joined_until = Block([], []), 0
        elif not line.lstrip("\ufeff").startswith("#"):
            columns = line.lstrip("\ufeff").split("\t")
            where = f"{place}:{number + 1}"
            if len(columns) != 10:
                raise SedError("bad-conllu", f"this line has {len(columns)} columns, not 10", place=where, hint=_HINT)
            identity, form, _, tag, fine_tag, features, head, relation, _, misc = columns
            space_after = "SpaceAfter=No" not in misc
            if several := re.fullmatch(r"[0-9]{1,9}-([0-9]{1,9})", identity):
                joined_until, space_after_joined = int(several[1]), space_after
            elif not re.fullmatch(r"[0-9]+\.[0-9]+", identity):
                count = len(block.tokens) + 1
                if identity != str(count) or not re.fullmatch("[0-9]{1,9}", head):
                    message = f"word {count} should come here, with its head as a number"
                    raise SedError("bad-conllu", message, place=where, hint=_HINT)
                if count <= joined_until:
                    space_after = count == joined_until and space_after_joined
                fine_tag = _penn_tag(tag, features) if fine_tag == "_" else fine_tag
                block.tokens.append(
                    Token(form, tag, fine_tag, int(head) - 1 if int(head) else None, relation, space_after)
                )
                block.lines.append(number)


def _penn_tag(tag: str, features: str) -> str:
    if tag == "VERB" and "VerbForm=Fin" not in features and "VerbForm=" in features:
        return "VB" if "VerbForm=Inf" in features else "VBN" if "Tense=Past" in features else "VBG"
    return "PRP$" if tag == "PRON" and "Poss=Yes" in features else ""


def _checked(block: Block, place: str) -> Block:
    for token, line in zip(*block, strict=True):
        if token.head is not None and token.head >= len(block.tokens):
            message = f"the head, {token.head + 1}, is no word of this sentence"
            raise SedError("bad-conllu", message, place=f"{place}:{line + 1}", hint=_HINT)
    return block


class Arc(NamedTuple):
    """A prepositional phrase: its preposition, the word that hangs it on its site, and that site. All are indexes."""

    preposition: int
    top: int
    site: int


class DependencyTree:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self.tokens = tokens
        self.spans: list[Extent] = []
        self.text = ""
        for token in tokens:
            self.spans.append(Extent(len(self.text), len(self.text) + len(token.text)))
            self.text += token.text + " " * token.space_after
        self._starts = [span.start for span in self.spans]

    def index_at(self, offset: int) -> int:
        return bisect.bisect_right(self._starts, offset) - 1

    def head_within(self, span: Extent) -> int:
        """Of the words that a span covers, the last one whose head is outside it."""
        inside = range(self.index_at(span.start), self.index_at(span.end - 1) + 1)
        return next((at for at in reversed(inside) if self.tokens[at].head not in inside), inside[-1])

    def tag(self, at: int) -> Tag:
        token = self.tokens[at]
        if token.tag == "VERB":
            return Tag.PREPOSITION if token.relation == "case" else _VERB_FORMS.get(token.fine_tag, Tag.FINITE)
        if token.tag == "PART" and token.fine_tag != "POS":
            return Tag.TO if token.text.lower() == "to" else Tag.POSSESSIVE if token.relation == "case" else Tag.ADVERB
        if token.relation in ("compound:prt", "prt"):
            return Tag.PARTICLE
        if token.tag == "SCONJ" and token.head is not None:
            # "By opening it" is a prepositional phrase, whatever the treebank calls it.
            opens_gerund = at + 1 < len(self.tokens) and self.tokens[at + 1].fine_tag == "VBG"
            if token.relation in _HEADING or (opens_gerund and token.text.lower() not in ("while", "that", "if")):
                return Tag.PREPOSITION
        if token.tag == "SYM" and token.text == "%":
            return Tag.NOUN
        return _PENN.get(token.fine_tag) or _TAGS.get(token.tag, Tag.OTHER)

    def tagged(self) -> Iterator[tuple[Sequence[our.TextToken], list[Tag]]]:
        """The text in our own sentences and tokens, with the tree's tags. One that is past our limits gives none."""
        try:
            sentences = our.sentences(self.text)
        except Refusal:
            return
        for tokens, _ in sentences:
            yield (
                tokens,
                [Tag.PAUSE if token.text == "," else self.tag(self.head_within(token.span)) for token in tokens],
            )

    def arcs(self) -> Iterator[Arc]:
        for at, token in enumerate(self.tokens):
            if token.head is not None and self.tag(at) is Tag.PREPOSITION:
                top = self.tokens[token.head]
                if token.relation in _HEADING:
                    yield Arc(at, at, token.head)
                elif token.relation in ("case", "mark") and top.head is not None and top.relation.startswith(_HANGING):
                    yield Arc(at, token.head, top.head)
