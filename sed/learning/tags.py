"""The tagger's weights: an averaged perceptron."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence

from sed.words.tagger import Tag, Tagger, best_tag, features_of_history
from sed.words.tokens import TextToken

_PASSES = 5
# Weights are kept in tenths, and one that is smaller than this changes almost no tag.
_SMALLEST = 8
# In a large treebank, a feature that is this rare is not worth its line.
_MIN_COUNT, _PLENTY = 3, 2000

Tagged = tuple[Sequence[TextToken], Sequence[Tag]]


def fit_tags(
    sentences: Sequence[Tagged], tagger: Tagger, start: Mapping[str, str], progress: Callable[[float], None]
) -> dict[str, str]:
    """The model's rows, going on from those in `start`."""
    weights: dict[str, dict[str, float]] = defaultdict(dict)
    for feature, row in start.items():
        fields = row.split()
        weights[feature] = {tag: float(weight) / 10 for tag, weight in zip(fields[::2], fields[1::2], strict=True)}
    # Each change times the step at which it was made, from which the average over all steps follows.
    lateness: dict[tuple[str, str], float] = defaultdict(float)
    prepared = [(tagger.features(tokens), tags) for tokens, tags in sentences]
    counts = Counter(feature for words, _ in prepared for _, fixed in words for feature in fixed)
    if len(sentences) >= _PLENTY:
        prepared = [
            ([(word, [each for each in fixed if counts[each] >= _MIN_COUNT]) for word, fixed in words], tags)
            for words, tags in prepared
        ]
    chance, step = random.Random(0), 1
    for done in range(_PASSES):
        chance.shuffle(prepared)
        for words, tags in prepared:
            before = earlier = "^"
            for (word, fixed), right in zip(words, tags, strict=True):
                features = fixed + features_of_history(word, before, earlier)
                scores: dict[str, float] = {}
                for feature in features:
                    if feature in weights:
                        for tag, weight in weights[feature].items():
                            scores[tag] = scores.get(tag, 0) + weight
                guess = best_tag(scores)
                for tag, change in ((right.value, 1), (guess, -1)) if guess != right else ():
                    for feature in features:
                        weights[feature][tag] = weights[feature].get(tag, 0) + change
                        lateness[feature, tag] += change * step
                before, earlier, step = guess, before, step + 1
        progress((done + 1) / _PASSES)
    rows = {}
    for feature, own in weights.items():
        averaged = ((tag, round(10 * (w - lateness.get((feature, tag), 0) / step))) for tag, w in sorted(own.items()))
        if row := " ".join(f"{tag} {weight}" for tag, weight in averaged if abs(weight) >= _SMALLEST):
            rows[feature] = row
    return rows
