"""Guessing each word's part of speech from its neighbours, for text that the grammar cannot parse as it stands."""

from collections.abc import Mapping, Sequence
from enum import StrEnum
from functools import lru_cache

from sed.words.lexicon import Lexicon
from sed.words.model import TAGS, Model
from sed.words.tokens import TextToken


class Tag(StrEnum):
    NOUN = "N"
    NAME = "NAME"
    PRONOUN = "PRON"
    # "Who", "which" and "what", in a question or a relative clause.
    WH = "WH"
    NUMBER = "NUM"
    DETERMINER = "DET"
    POSSESSIVE = "POSS"
    ADJECTIVE = "ADJ"
    ADVERB = "ADV"
    PREPOSITION = "P"
    PARTICLE = "PRT"
    TO = "TO"
    SUBORDINATOR = "SUB"
    CONJUNCTION = "CONJ"
    AUXILIARY = "AUX"
    BASE = "V"
    FINITE = "VFIN"
    ING = "VING"
    PARTICIPLE = "VEN"
    PAUSE = "PAUSE"
    OTHER = "X"


VERBS = frozenset({Tag.BASE, Tag.FINITE, Tag.ING, Tag.PARTICIPLE})


def best_tag(scores: Mapping[str, float]) -> str:
    return max(sorted(scores), key=scores.__getitem__) if scores else Tag.NOUN


def features_of_history(word: str, before: str, earlier: str) -> list[str]:
    """Those that depend on the two tags before."""
    return [f"after {before}", f"after {earlier} {before}", f"is {word} after {before}"]


class Tagger:
    def __init__(self, lexicon: Lexicon, model: Model) -> None:
        self._lexicon = lexicon
        self._model = model
        self._possible = lru_cache(50_000)(self._possible_categories)
        self._weights = lru_cache(100_000)(self._read_weights)

    def _possible_categories(self, word: str) -> str:
        """What the lexicon allows, the usual first. It knows far more words than any treebank."""
        readings = sorted(self._lexicon.readings(word), key=lambda each: each.cost)
        names = dict.fromkeys(each.traits.get("inflection", each.category) for each in readings if each.cost < 20)
        return "/".join(list(names)[:3]) or "?"

    def features(self, tokens: Sequence[TextToken]) -> list[tuple[str, list[str]]]:
        """Each word, with those of its features that do not depend on any tag."""
        words = ["^", "^", *("0" if each.text[0].isdigit() else each.text for each in tokens), "$", "$"]
        possible = [word if word in "^$,0" else self._possible(word) for word in words]
        shapes = ["", "", *("X" if t.capitalised else "x" if not t.has_capital else "^X" for t in tokens), "", ""]
        return [
            (
                words[at],
                [
                    f"is {words[at]}",
                    f"ends {words[at][-3:]}",
                    f"ends {words[at][-1:]} {'-' in words[at]}",
                    f"may {possible[at]}",
                    f"may {possible[at]} as {shapes[at]}",
                    f"shape {shapes[at - 1]} {shapes[at]} {shapes[at + 1]}",
                    f"last {words[at - 1]}",
                    f"last {words[at - 1]} may {possible[at]}",
                    f"last2 {words[at - 2]}",
                    f"next {words[at + 1]}",
                    f"next may {possible[at + 1]}",
                    *[f"is {words[at]} next {words[at + 1]}"] * self._lexicon.is_closed_class(words[at]),
                    *[f"to next {shapes[at + 1]} {possible[at + 1]} {possible[at + 2]}"] * (words[at] == "to"),
                    f"ends {words[at][-2:]} may {possible[at]}",
                    f"next ends {words[at + 1][-2:]}",
                    f"next2 may {possible[at + 2]}",
                    f"may {possible[at]} next {possible[at + 1]}",
                    f"is {words[at]} next {possible[at + 1]}",
                ],
            )
            for at in range(2, len(words) - 2)
        ]

    def _read_weights(self, feature: str) -> list[tuple[str, float]]:
        fields = self._model.rows(TAGS).get(feature, "").split()
        return [(tag, float(weight)) for tag, weight in zip(fields[::2], fields[1::2], strict=True) if tag in _NAMES]

    def tags(self, tokens: Sequence[TextToken]) -> list[Tag]:
        found = ["^", "^"]
        for word, features in self.features(tokens):
            scores: dict[str, float] = {}
            for feature in features + features_of_history(word, found[-1], found[-2]):
                for tag, weight in self._weights(feature):
                    scores[tag] = scores.get(tag, 0) + weight
            found.append(best_tag(scores))
        return list(map(Tag, found[2:]))


_NAMES = frozenset(Tag)
