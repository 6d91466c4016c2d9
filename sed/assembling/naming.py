"""Finding the names that some words may stand for, in any order and in part: "birth date" for `date_of_birth`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from sed.assembling.likeness import CLOSE, INITIAL, SAME, Likenesses, Rewordings
from sed.assembling.search import Features
from sed.assembling.words import PlainWord
from sed.words.lexicon import Lexicon

# How firm a link between words and a name is.
EXACT, PARTIAL, NEAR, LOOSE, GUESSED, UNSAID = "exact", "partial", "near", "loose", "guessed", "unsaid"


class Naming(NamedTuple):
    meaning: Any
    # What features call such a meaning.
    sort: str
    words: tuple[str, ...]
    # Words of the name that need not be said, such as its owner's.
    optional: frozenset[str] = frozenset()
    # Words that are not in the name, but could stand for it: "date" for any column of dates.
    implied: tuple[str, ...] = ()


class NameMatch(NamedTuple):
    meaning: Any
    mask: int
    features: Features
    footing: str
    # The closest way in which each of its words is like the name's.
    ways: set[str]


class Names:
    def __init__(self, namings: Iterable[Naming], lexicon: Lexicon, rewordings: Rewordings) -> None:
        self._namings = list(namings)
        self._having: dict[str, list[int]] = defaultdict(list)
        for number, naming in enumerate(self._namings):
            for word in dict.fromkeys(naming.words + naming.implied):
                self._having[word].append(number)
        self._needed = [
            [word for word in naming.words if word not in naming.optional and not lexicon.is_closed_class(word)]
            or list(naming.words)
            for naming in self._namings
        ]
        self._likenesses = Likenesses(self._having, lexicon, rewordings)

    def matches(self, words: Sequence[PlainWord]) -> Iterator[NameMatch]:
        met: dict[int, list[tuple[int, str, Features]]] = defaultdict(list)
        close: set[str] = set()
        for at, word in enumerate(words):
            likenesses = self._likenesses.of(word)
            is_exact = any(ways[0] == SAME for ways in likenesses.values())
            for known, ways in likenesses.items():
                # A word that the world has, or that is quoted, is not stretched far to mean another.
                if ways[0] in CLOSE or not (word.quotation or (is_exact and ways[0] < "related 4")):
                    close.update([known] * (ways[0] in CLOSE and ways[0] != INITIAL))
                    for number in self._having[known]:
                        met[number].append((at, known, ways))
        for number, hits in met.items():
            for first in range(len(hits)):
                run: list[tuple[int, str, Features]] = []
                for hit in hits[first:]:
                    if run and (hit[0] == run[-1][0] or any(hit[1] == known for _, known, _ in run)):
                        continue
                    if run and (
                        hit[0] - run[-1][0] > 3
                        or any(plain_word.is_content for plain_word in words[run[-1][0] + 1 : hit[0]])
                    ):
                        break
                    run.append(hit)
                    if match := self._match(number, run, words, close):
                        yield match

    def _match(
        self, number: int, run: Sequence[tuple[int, str, Features]], words: Sequence[PlainWord], close: set[str]
    ) -> NameMatch | None:
        naming, needed = self._namings[number], self._needed[number]
        said = [known for _, known, _ in run]
        lacking = [word for word in needed if word not in said]
        is_implied = len(run) == 1 and said[0] not in naming.words
        if (len(lacking) == len(needed) and not is_implied and not words[run[0][0]].is_content) or (
            all(ways[0] == INITIAL for _, _, ways in run)
            and (lacking or len(naming.words) > 1)
            and close.isdisjoint(lacking)
        ):
            return None
        firsts, sort = [ways[0] for _, _, ways in run], naming.sort
        is_close = CLOSE.issuperset(firsts) and not is_implied
        footing = (PARTIAL if lacking else EXACT) if is_close else LOOSE if lacking else NEAR
        features = [f"{sort} {footing}", f"{sort} by {max(firsts, key=lambda way: way != SAME)}"]
        features += [f"word by {way}" for _, _, ways in run for way in ways]
        if is_implied:
            features.append("implied by its sort")
        else:
            for word in lacking[:3]:
                features.append(f"{sort} lacks {'head' if word == needed[-1] else 'modifier'} {word in close}")
                features.append(f"lacks {word}")
        if len(run) > 1:
            is_in_order = tuple(said) == tuple(word for word in naming.words if word in said)
            features.append(f"name of {min(len(run), 3)} {is_in_order} {run[-1][0] - run[0][0] >= len(run)}")
        first = words[run[0][0]]
        if first.quotation or first.is_capitalised or not first.is_content:
            features.append(f"name {'quoted' if first.quotation else 'capital' if first.is_content else 'function'}")
        return NameMatch(naming.meaning, sum([1 << at for at, _, _ in run]), tuple(features), footing, set(firsts))
