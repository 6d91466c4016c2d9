"""Guessing each word's part of speech from its neighbours, and how much worse each other guess would be."""

from collections.abc import Mapping, Sequence
from enum import StrEnum
from functools import cached_property, lru_cache
from operator import add

from sed.words.guessing import guesses
from sed.words.lexicon import Lexicon
from sed.words.model import TAGS, Model
from sed.words.tokens import TextToken, is_literal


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
ALL_TAGS = tuple(Tag)
# The features for the tag before: one for each tag, and then one for the start of a sentence.
STEPS = (*(f"after {tag}" for tag in ALL_TAGS), "after ^")
_NOTHING = (0.0,) * len(ALL_TAGS)
_ONLY_A_NAME = tuple(0.0 if tag is Tag.NAME else -1000.0 for tag in ALL_TAGS)
# A tag that is this far down the list for one word never leads to the best for the next.
_KEPT = 6
# The lexicon's costs are counted in steps of this.
_RARER = 7
_IN_NOUN_GROUP = frozenset({"N", "Ns", "NAME", "ADJ", "DET", "NUM", "UNIT", "?"})
_FINITE = frozenset({"BE", "HAVE", "MODAL", "third", "past"})
_BETWEEN_CLAUSES = frozenset({"CONJ", "SUB", "TO", "REL", "WH", "WHADV"})

# A number for each tag, in order.
TagScores = Sequence[float]


class Tagging(list[Tag]):
    """The best tags. `shortfalls` has, for each word and tag, how much worse the best tagging with that tag is."""

    def __init__(
        self, tokens: Sequence[TextToken], tags: Sequence[Tag], shortfalls: Sequence[Mapping[Tag, float]]
    ) -> None:
        super().__init__(tags)
        self.tokens = tokens
        self.shortfalls = shortfalls


def scores_in(row: str) -> list[float]:
    fields = row.split()
    given = dict(zip(fields[::2], fields[1::2], strict=True))
    return [float(given.get(tag, 0)) for tag in ALL_TAGS]


def summed(rows: Sequence[TagScores]) -> TagScores:
    return list(map(sum, zip(_NOTHING, *rows, strict=True)))


def _carried(scores: TagScores, steps: Sequence[TagScores]) -> TagScores:
    """The best that each tag of the neighbouring word can get from this one."""
    best = sorted(range(len(scores)), key=scores.__getitem__, reverse=True)[:_KEPT]
    return list(map(max, *([scores[at] + step for step in steps[at]] for at in best)))


def best_so_far(own: Sequence[TagScores], steps: Sequence[TagScores]) -> list[TagScores]:
    """Viterbi's table. `own` are the words' own scores, and `steps` the rows of `STEPS`."""
    table: list[TagScores] = []
    for scores in own:
        table.append(list(map(add, scores, _carried(table[-1], steps) if table else steps[-1])))
    return table


def best_path(table: Sequence[TagScores], steps: Sequence[TagScores]) -> list[int]:
    path: list[int] = []
    for row in reversed(table):
        scores = [score + steps[at][path[-1]] for at, score in enumerate(row)] if path else row
        path.append(scores.index(max(scores)))
    return path[::-1]


def _shape(token: TextToken) -> str:
    return "XX" if token.is_acronym else "X" if token.capitalised else "^X" if token.has_capital else "x"


class Tagger:
    def __init__(self, lexicon: Lexicon, model: Model) -> None:
        self._lexicon = lexicon
        self._model = model
        self._possible = lru_cache(50_000)(self._possible_categories)
        self._particles = lru_cache(50_000)(self._particles_of)
        self._weights = lru_cache(100_000)(self._read_weights)

    def _possible_categories(self, word: str) -> dict[str, int]:
        """What the lexicon allows, the usual first, and how rare each is. It knows more words than any treebank."""
        if is_literal(word):
            return {"NAME": 0}
        guessed = (reading for reading in guesses(word, self._lexicon) if "guessed" not in reading.traits)
        found: dict[str, int] = {}
        for reading in sorted(self._lexicon.readings(word) or guessed, key=lambda reading: reading.cost):
            name = reading.traits.get("inflection", reading.category) + "s" * (
                reading.category == "N" and "plural" in reading.traits
            )
            found.setdefault(name, min(reading.cost // _RARER, 3))
        return dict(list(found.items())[:4]) or {"?": 0}

    def _openers(self, words: Sequence[str]) -> list[str]:
        """For each word, the function word or verb that comes before its noun group, if it is in one."""
        found, opener = [], "^"
        for word in words:
            found.append(opener)
            usual = next(iter(self._possible(word)))
            if (
                word == ","
                or usual not in _IN_NOUN_GROUP
                or "SUB" in self._possible(word)
                or "COMP" in self._possible(word)
            ):
                opener = word if word == "," or self._lexicon.is_closed_class(word) else usual
        return found

    def _verbs_ahead(self, words: Sequence[str]) -> list[bool]:
        """For each word, whether a likely verb follows it before the next pause or conjunction."""
        found, is_ahead = [], False
        for word in reversed(words):
            found.append(is_ahead)
            usual = next(iter(self._possible(word)))
            is_ahead = usual in _FINITE or (is_ahead and word != "," and usual not in _BETWEEN_CLAUSES)
        return found[::-1]

    def _particles_of(self, word: str) -> frozenset[str]:
        return frozenset(sense.particle for reading in self._lexicon.readings(word) for sense in reading.verbs)

    def features(self, tokens: Sequence[TextToken]) -> list[list[str]]:
        """For each word, those that do not depend on any tag."""
        words = ["^", "^", *("0" if token.text[0].isdigit() else token.text for token in tokens), "$", "$"]
        rarities = [{word: 0} if word in "^$,0" else self._possible(word) for word in words]
        possible = ["/".join([name for name, rarity in other.items() if rarity < 3][:3]) for other in rarities]
        openers, verbs_ahead = ["", "", *self._openers(words[2:])], self._verbs_ahead(words)
        shapes = ["", "", *map(_shape, tokens), "", ""]
        return [
            [
                f"is {words[at]}",
                f"ends {words[at][-3:]}",
                f"ends {words[at][-1:]} {'-' in words[at]}",
                f"may {possible[at]}",
                f"may {possible[at]} as {shapes[at]}",
                *(f"can {each} {rarity}" for each, rarity in rarities[at].items()),
                *(
                    f"can {rarity} in {openers[at]} {verbs_ahead[at]}"
                    for rarity in rarities[at]
                    if len(rarities[at]) > 1
                ),
                *(f"can {part} next {possible[at + 1].partition('/')[0]}" for part in possible[at].split("/")),
                *(f"can {part} last {possible[at - 1].partition('/')[0]}" for part in possible[at].split("/")),
                f"shape {shapes[at - 1]} {shapes[at]} {shapes[at + 1]}",
                f"last {words[at - 1]}",
                f"last {words[at - 1]} may {possible[at]}",
                f"is {words[at]} last {possible[at - 1]}",
                f"last2 {words[at - 2]}",
                f"last2 may {possible[at - 2]}",
                f"next {words[at + 1]}",
                f"next may {possible[at + 1]}",
                *[f"is {words[at]} next {words[at + 1]}"] * self._lexicon.is_closed_class(words[at]),
                *[f"to next {shapes[at + 1]} {possible[at + 1]} {possible[at + 2]}"] * (words[at] == "to"),
                *["has its particle"] * (words[at + 1] in self._particles(words[at])),
                *["is a particle"] * (words[at] in self._particles(words[at - 1])),
                f"ends {words[at][-2:]} may {possible[at]}",
                f"next ends {words[at + 1][-2:]}",
                *[f"is {words[at]} before verb {verbs_ahead[at]}"] * self._lexicon.is_closed_class(words[at]),
                f"next2 may {possible[at + 2]}",
                f"may {possible[at]} next {possible[at + 1]}",
                f"is {words[at]} next {possible[at + 1]}",
            ]
            for at in range(2, len(words) - 2)
        ]

    def _read_weights(self, feature: str) -> TagScores:
        row = self._model.section(TAGS).value(feature)
        return scores_in(row) if row else ()

    @cached_property
    def _steps(self) -> list[TagScores]:
        return [self._weights(step) or _NOTHING for step in STEPS]

    def _is_name(self, token: TextToken) -> bool:
        """Code, or the letter in "channel A". A treebank has too little of either to learn from."""
        is_letter = token.capitalised and len(token.text) == 1 and "PRON" not in self._possible(token.text)
        return is_letter or is_literal(token.text)

    def tags(self, tokens: Sequence[TextToken]) -> Tagging:
        own = [
            _ONLY_A_NAME if self._is_name(token) else summed(list(filter(None, map(self._weights, features))))
            for token, features in zip(tokens, self.features(tokens), strict=True)
        ]
        forward = best_so_far(own, self._steps)
        backward = best_so_far(own[::-1], [*zip(*self._steps[:-1], strict=True), _NOTHING])[::-1]
        shortfalls = []
        for rows in zip(forward, backward, own, strict=True):
            through = [before + after - twice for before, after, twice in zip(*rows, strict=True)]
            best = max(through)
            shortfalls.append({tag: best - score for tag, score in zip(ALL_TAGS, through, strict=True)})
        return Tagging(tokens, [ALL_TAGS[at] for at in best_path(forward, self._steps)], shortfalls)
