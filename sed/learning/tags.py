"""The tagger's weights: an averaged perceptron over whole sentences."""

import random
from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from sed.words.tagger import ALL_TAGS, STEPS, Tag, Tagger, best_path, best_so_far, scores_in, summed
from sed.words.tokens import TextToken

_PASSES = 6
# Weights are kept in tenths, and one that is smaller than this changes almost no tag.
_SMALLEST = 8
# In a large treebank, a feature that is this rare is not worth its line.
_MIN_COUNT, _PLENTY = 3, 2000

Tagged = tuple[Sequence[TextToken], Sequence[Tag]]


class _Perceptron:
    def __init__(self, start: Mapping[str, str]) -> None:
        self._weights = {feature: [0.0] * len(ALL_TAGS) for feature in STEPS}
        self._weights |= {feature: [score / 10 for score in scores_in(row)] for feature, row in start.items()}
        # Each change times the step at which it was made, from which the average over all steps follows.
        self._lateness: Counter[tuple[str, int]] = Counter()
        self._step = 1

    def learn(self, words: Sequence[Sequence[str]], right: list[int]) -> None:
        weights = self._weights
        steps = [weights[step] for step in STEPS]
        own = [summed(list(filter(None, map(weights.get, features)))) for features in words]
        guess = best_path(best_so_far(own, steps), steps)
        for at, features in enumerate(words):
            for path, change in ((right, 1), (guess, -1)):
                if guess[at] != right[at]:
                    self._change(features, path[at], change)
                if guess[max(0, at - 1) : at + 1] != right[max(0, at - 1) : at + 1]:
                    self._change([STEPS[path[at - 1] if at else -1]], path[at], change)
        self._step += 1

    def _change(self, features: Sequence[str], tag: int, change: int) -> None:
        for feature in features:
            self._weights.setdefault(feature, [0.0] * len(ALL_TAGS))[tag] += change
            self._lateness[feature, tag] += change * self._step

    def rows(self) -> dict[str, str]:
        rows = {}
        for feature, own in self._weights.items():
            averaged = (round(10 * (each - self._lateness[feature, at] / self._step)) for at, each in enumerate(own))
            pairs = sorted(zip(ALL_TAGS, averaged, strict=True))
            if row := " ".join(f"{tag} {weight}" for tag, weight in pairs if abs(weight) >= _SMALLEST):
                rows[feature] = row
        return rows


def fit_tags(
    sentences: Sequence[Tagged], tagger: Tagger, start: Mapping[str, str], progress: Callable[[float], None]
) -> dict[str, str]:
    """The model's rows, going on from those in `start`."""
    prepared = [(tagger.features(tokens), [ALL_TAGS.index(tag) for tag in tags]) for tokens, tags in sentences]
    if len(sentences) >= _PLENTY:
        counts = Counter(feature for words, _ in prepared for features in words for feature in features)
        prepared = [
            ([[feature for feature in features if counts[feature] >= _MIN_COUNT] for features in words], tags)
            for words, tags in prepared
        ]
    perceptron, chance = _Perceptron(start), random.Random(0)
    for done in range(_PASSES):
        chance.shuffle(prepared)
        for words, tags in prepared:
            perceptron.learn(words, tags)
        progress((done + 1) / _PASSES)
    return perceptron.rows()
