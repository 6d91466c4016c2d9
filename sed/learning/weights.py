"""Fitting the ranker: the conditional logit of `choices.py`, where several candidates may be right, or none.

An answer does not say which form gave it, so the likelihood is that of all the right ones together.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from sed.assembling.search import Features, Weights

_PASSES, _RATE, _DAMPING, _DECAY = 5, 0.13, 0.4, 0.004


class Choice(NamedTuple):
    """One case: how often each candidate has each of some features, and which candidates are right."""

    world: str
    features: Any
    counts: Any
    right: Any


class Fitter:
    def __init__(self) -> None:
        self.numbers: dict[str, int] = {}

    def choice(self, world: str, candidates: Sequence[Features], right: Sequence[float]) -> Choice:
        numbers = self.numbers
        flat = np.array([numbers.setdefault(name, len(numbers)) for own in candidates for name in own], np.int32)
        features, columns = np.unique(flat, return_inverse=True)
        rows = np.repeat(np.arange(len(candidates)), list(map(len, candidates)))
        counts = np.bincount(rows * len(features) + columns, minlength=len(candidates) * len(features))
        return Choice(world, features, counts.reshape(len(candidates), -1).astype(np.int8), np.array(right))

    def fit(self, choices: Sequence[Choice], start: Weights, *, fewest_worlds: int = 1) -> Any:
        """A feature that fewer worlds have keeps its starting weight, so that no world's own terms are learnt."""
        prior = np.array([start.get(name, 0.0) for name in self.numbers])
        rates = _RATE * ((self._spread(choices) >= fewest_worlds) | (prior != 0))
        weights, squares, total = prior.copy(), np.full(len(prior), _DAMPING), np.zeros(len(prior))
        passes = _PASSES * (1 if len(choices) > 300 else 4)
        chance = np.random.default_rng(0)
        for done in range(passes):
            for _, features, counts, right in map(choices.__getitem__, chance.permutation(len(choices))):
                own = weights[features]
                shares = shares_of(counts @ own)
                wanted = (shares + 1e-30) * right
                slope = (wanted / wanted.sum() - shares) @ counts
                slope -= _DECAY * (own - prior[features]) * (np.abs(slope) > 1e-3)
                squares[features] += slope * slope
                weights[features] = own + rates[features] * slope / np.sqrt(squares[features])
            total += weights * (done >= passes - 2)
        return total / 2

    def _spread(self, choices: Iterable[Choice]) -> Any:
        by_world: dict[str, list[Any]] = {}
        for choice in choices:
            by_world.setdefault(choice.world, []).append(choice.features)
        spread = np.zeros(len(self.numbers))
        for features in by_world.values():
            spread[np.unique(np.concatenate(features))] += 1
        return spread

    def named(self, weights: Any) -> dict[str, float]:
        return dict(zip(self.numbers, weights.round(2).tolist(), strict=True))


def shares_of(scores: Any) -> Any:
    odds = np.exp(scores - scores.max())
    return odds / odds.sum()
