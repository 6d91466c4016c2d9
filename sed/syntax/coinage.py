"""Readings that written prose has and no dictionary lists. The tagger knows nothing of them, so it has no say."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from sed.meaning.lattice import Edge, Lattice
from sed.meaning.senses import Extent, Word
from sed.words.lexicon import Lexicon
from sed.words.tokens import TextToken

_LABEL = 6
_FUNCTION_WORD = 12
_VERB_UNSAID = 14
_NOUN_AS_VERB = 20
_LONGEST_LABEL = 8


def _has(edges: Sequence[Edge], *categories: str) -> bool:
    return any(edge.terminal.partition("[")[0] in categories for edge in edges)


def _named(tokens: Sequence[TextToken], start: int, end: int, cost: int) -> Iterator[Edge]:
    text = " ".join(token.text for token in tokens[start:end])
    word = Word(text, text, Extent(tokens[start].span.start, tokens[end - 1].span.end), {})
    yield from (Edge(start, end, terminal, word, cost, True) for terminal in ("NAME", "MODIFIER"))


def _labels(at: int, lattice: Lattice, tokens: Sequence[TextToken], lexicon: Lexicon) -> Iterator[Edge]:
    """What is printed on a thing may be any words, or a symbol: "the View More button", "the + key"."""
    if at and not lattice[at]:
        yield from _named(tokens, at, at + 1, 0)
    if at and _has(lattice[at - 1], "DET") and not _has(lattice[at - 1], "ALONE") and _has(lattice[at], "P", "CONJ"):
        # "The plus key", "the opposite side".
        yield from (edge for edge in _named(tokens, at, at + 1, _FUNCTION_WORD) if edge.terminal == "MODIFIER")
    if [token.text for token in tokens[at + 1 : at + 2]] == ["="] and at + 2 < len(tokens):
        yield from _named(tokens, at, at + 3, _LABEL)
    if not tokens[at].capitalised or tokens[at - 1].capitalised:
        return
    run = [token.capitalised for token in tokens[at : at + _LONGEST_LABEL]]
    end = at + [*run, False].index(False)
    words = [token.text for token in tokens[at:end]]
    is_noun_group = all(_has(edges, "MODIFIER") for edges in lattice[at:end])
    is_stressed = all(map(lexicon.is_closed_class, words)) and not _has(lattice[at], "INTJ")
    if not is_noun_group and not is_stressed:
        yield from _named(tokens, at, end, _LABEL + end - at)


def _alternatives(at: int, tokens: Sequence[TextToken]) -> Iterator[Edge]:
    """ "The start/stop switch": words with only strokes between them are one name, whatever each is alone."""

    def has_stroke(place: int) -> bool:
        three = tokens[max(place - 1, 0) : place + 2]
        is_tight = all(one.span.end == other.span.start for one, other in pairwise(three))
        return len(three) == 3 and three[1].text == "/" and is_tight

    end = at + 1
    while has_stroke(end):
        end += 2
    if end > at + 1 and not has_stroke(at - 1):
        yield from _named(tokens, at, end, _LABEL + end - at)


def _verbs(at: int, lattice: Lattice, lexicon: Lexicon) -> Iterator[Edge]:
    """An auxiliary by itself, as in "it probably will"; and a noun where only a verb fits, as in "to setup"."""
    own = [edge for edge in lattice[at] if edge.end == at + 1]
    rest = lattice[at + 1 :]
    rest = rest[1:] if rest and _has(rest[0], "NOT") else rest
    goes_on = len(rest) > 1 and _has(rest[0], "CONJ") and _has(rest[1], "MODAL")
    # "If it does not" has a rule of its own.
    is_condition = at > 1 and _has(lattice[at - 2], "SUB")
    if at and not (goes_on or is_condition) and (not rest or _has(rest[0], "COMMA", "CONJ", "SUB")):
        for edge in (edge for edge in own if edge.terminal == "MODAL"):
            word = edge.word._replace(verbs=(lexicon.sense(edge.word.lemma, "", "any_none"),))
            yield edge._replace(terminal="V[finite,none]", word=word, cost=_VERB_UNSAID, loose=True)
    if at and _has(lattice[at - 1], "TO", "MODAL") and not _has(own, "V"):
        for edge in (edge for edge in own if edge.terminal == "N" and edge.word.text == edge.word.lemma):
            if not lexicon.is_closed_class(edge.word.text):
                senses = tuple(lexicon.sense(edge.word.lemma, "", each) for each in ("any_object", "any_none"))
                word = edge.word._replace(traits={"inflection": "base"}, nouns=(), verbs=senses)
                yield from (Edge(at, at + 1, f"V[base,{it}]", word, _NOUN_AS_VERB, True) for it in ("object", "none"))


def coined(at: int, lattice: Lattice, tokens: Sequence[TextToken], lexicon: Lexicon) -> list[Edge]:
    """The further readings that begin at a token."""
    return [*_labels(at, lattice, tokens, lexicon), *_alternatives(at, tokens), *_verbs(at, lattice, lexicon)]
