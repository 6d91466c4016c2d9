"""Weights for choosing one of several candidates: a conditional logit, fitted by AdaGrad and then calibrated."""

import math
import random
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from sed.desk.cues import boldness

_PASSES = 6
_RATE = 0.06
# One run of examples in five is held out, since neighbours come from the same text.
_HELD_OUT, _RUN = 5, 150
# With fewer examples than this there are too few to hold any out.
_PLENTY = 1000


# A section of the model, and a cue in it.
Cue = tuple[str, str]


class Example(NamedTuple):
    candidates: Sequence[Sequence[Cue]]
    chosen: int


def shares(scores: Sequence[float]) -> list[float]:
    best = max(scores)
    odds = [math.exp(score - best) for score in scores]
    return [each / sum(odds) for each in odds]


def fit(examples: Sequence[Example], start: Mapping[Cue, float], progress: Callable[[float], None]) -> dict[Cue, float]:
    """Go on from the weights in `start`."""
    if len(examples) < _PLENTY:
        return {**start, **_descended(examples, start, 4 * _PASSES, progress)}
    kept = [each for at, each in enumerate(examples) if at // _RUN % _HELD_OUT]
    held = [each for at, each in enumerate(examples) if not at // _RUN % _HELD_OUT]
    trial = {**start, **_descended(kept, start, _PASSES, lambda done: progress(done / 2))}
    scale = _calibration(held, trial)
    weights = {**start, **_descended(examples, start, _PASSES, lambda done: progress((1 + done) / 2))}
    return {cue: weight * scale for cue, weight in weights.items()}


def _descended(
    examples: Sequence[Example],
    start: Mapping[Cue, float],
    passes: int,
    progress: Callable[[float], None],
) -> dict[Cue, float]:
    counts = Counter(cue for each in examples for cues in each.candidates for cue in cues)
    # Given plenty, a cue that comes only once is not worth its line.
    met = (cue for cue, count in counts.items() if count > 1 or cue in start or len(examples) < _PLENTY)
    numbers = {cue: number for number, cue in enumerate(met)}
    weights = [start.get(cue, 0.0) for cue in numbers]
    rates = [_RATE * boldness(cue) for _, cue in numbers]
    squares = [0.3] * len(weights)
    coded = [
        ([[numbers[c] for c in cues if c in numbers] for cues in each.candidates], each.chosen) for each in examples
    ]
    chance = random.Random(0)
    for done in range(passes):
        chance.shuffle(coded)
        for candidates, chosen in coded:
            likelihoods = shares([sum(map(weights.__getitem__, cues)) for cues in candidates])
            for at, cues in enumerate(candidates):
                error = (at == chosen) - likelihoods[at]
                if abs(error) > 0.01:
                    square = error * error
                    for cue in cues:
                        squares[cue] += square
                        weights[cue] += rates[cue] * error / math.sqrt(squares[cue])
        progress((done + 1) / passes)
    return dict(zip(numbers, weights, strict=True))


def _calibration(examples: Sequence[Example], weights: Mapping[Cue, float]) -> float:
    """The factor that makes "8 times in 10" true of examples that the weights were not fitted to."""
    scored = [([sum(weights.get(c, 0) for c in cues) for cues in each.candidates], each.chosen) for each in examples]

    def likelihood(scale: float) -> float:
        return sum(math.log(shares([scale * each for each in scores])[chosen] + 1e-12) for scores, chosen in scored)

    return max((twentieths / 20 for twentieths in range(8, 31)), key=likelihood)
