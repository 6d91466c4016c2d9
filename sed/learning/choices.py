"""Weights for choosing one of several candidates: a conditional logit, fitted by AdaGrad and then calibrated.

It knows nothing of what is chosen. A candidate is a list of cues, which may be any hashable values, and its score is
the sum of their weights. A candidate with no cues scores 0, and so can stand for "none of these".
"""

import math
import random
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from sed.words.model import shares

Cue = TypeVar("Cue", bound=Hashable)


class Example(NamedTuple, Generic[Cue]):
    """`right` has the positions of the candidates that would do. They pool their probability."""

    candidates: Sequence[Sequence[Cue]]
    right: Collection[int]


class Schedule(NamedTuple):
    """How closely the examples are fitted."""

    rate: float = 0.02
    passes: int = 5
    # The weights are the mean of those after each of this many last passes, which evens out the order of the examples.
    averaged: int = 3
    # A cue that comes less often than this gets no weight.
    min_count: int = 2
    is_calibrated: bool = True


# For a person's few corrections, each of which is to be heeded.
BY_HEART = Schedule(rate=0.06, passes=24, averaged=1, min_count=1, is_calibrated=False)

# For calibration, one run of examples in five is held out at a time. Runs, since neighbours come from the same text.
_FOLDS, _RUNS = 5, 200
_ENOUGH_HELD_OUT = 2000
_NEGLIGIBLE_ERROR = 0.01


def fit(
    examples: Sequence[Example[Cue]],
    start: Mapping[Cue, float] | None = None,
    progress: Callable[[float], None] = lambda done: None,
    *,
    boldness: Callable[[Cue], float] = lambda cue: 1,
    schedule: Schedule = Schedule(),  # noqa: B008
) -> dict[Cue, float]:
    """Go on from the weights in `start`. `boldness` says how readily a cue's weight may grow, where 1 is usual."""
    start, run = start or {}, max(1, len(examples) // _RUNS)
    counts = Counter(cue for example in examples for cues in example.candidates for cue in cues)
    met = (cue for cue, count in counts.items() if count >= schedule.min_count or cue in start)
    numbers = {cue: number for number, cue in enumerate(met)}
    coded = [
        Example([[numbers[cue] for cue in cues if cue in numbers] for cues in example.candidates], example.right)
        for example in examples
    ]
    initial, rates = [start.get(cue, 0.0) for cue in numbers], [schedule.rate * boldness(cue) for cue in numbers]
    folds = min(_FOLDS, math.ceil(_FOLDS * _ENOUGH_HELD_OUT / max(1, len(coded)))) if schedule.is_calibrated else 0
    steps = iter(range(1, (folds + 1) * schedule.passes + 1))

    def descended(chosen: list[Example[int]]) -> list[float]:
        return _descended(
            chosen, initial, rates, schedule, lambda: progress(next(steps) / (folds + 1) / schedule.passes)
        )

    held_out = []
    for fold in range(folds):
        trial = descended([each for at, each in enumerate(coded) if at // run % _FOLDS != fold])
        held = (each for at, each in enumerate(coded) if at // run % _FOLDS == fold)
        held_out += [(_scores(each, trial), each.right) for each in held]
    scale = _calibration(held_out) if held_out else 1
    weights = {**start, **dict(zip(numbers, descended(coded), strict=True))}
    return {cue: weight * scale for cue, weight in weights.items()}


def _scores(example: Example[int], weights: Sequence[float]) -> list[float]:
    return [sum(map(weights.__getitem__, cues)) for cues in example.candidates]


def _descended(
    examples: list[Example[int]], initial: list[float], rates: list[float], schedule: Schedule, tick: Callable[[], None]
) -> list[float]:
    weights, squares, mean = list(initial), [1.0] * len(initial), [0.0] * len(initial)
    chance = random.Random(0)
    for left in reversed(range(schedule.passes)):
        chance.shuffle(examples)
        for example in examples:
            scores = _scores(example, weights)
            wanted = dict(zip(example.right, shares([scores[at] for at in example.right]), strict=True))
            for at, (cues, likelihood) in enumerate(zip(example.candidates, shares(scores), strict=True)):
                error = wanted.get(at, 0) - likelihood
                if abs(error) > _NEGLIGIBLE_ERROR:
                    square = error * error
                    for cue in cues:
                        squares[cue] += square
                        weights[cue] += rates[cue] * error / math.sqrt(squares[cue])
        if left < schedule.averaged:
            mean = [total + weight / schedule.averaged for total, weight in zip(mean, weights, strict=True)]
        tick()
    return mean


def _calibration(held_out: Sequence[tuple[list[float], Collection[int]]]) -> float:
    """The factor that makes "8 times in 10" true of examples that the weights were not fitted to."""

    def likelihood(scale: float) -> float:
        scaled = ((shares([scale * score for score in scores]), right) for scores, right in held_out)
        return sum(math.log(sum(chances[at] for at in right) + 1e-12) for chances, right in scaled)

    return max((twentieths / 20 for twentieths in range(8, 41)), key=likelihood)
