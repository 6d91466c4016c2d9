"""From rivals to a verdict: one is sure, a few are tied, or the words are not understood.

The model is log-linear, with a candidate for "none of these". Rivals with one outcome pool their probability.
"""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from sed.assembling.search import Features, Weights
from sed.logic.forms import Form

Rows = tuple[tuple[str, ...], ...]
_MAX_OPTIONS, _MAX_REASONS = 3, 6


class Thresholds(NamedTuple):
    # A reading is taken if it is this likely, and is worth asking about if it is that likely.
    sure: float
    worth_asking: float
    # What it takes to be sure of a reading that goes against the compiled one.
    overruling: float
    # What it takes to ask about such a reading.
    contesting: float
    # What it takes for the compiled one to stand where there is none.
    standing: float = 0


# A wrong action is worse than a wrong answer, which comes with its paraphrase.
FOR_COMMANDS, FOR_QUESTIONS = Thresholds(0.7, 0.3, 0.85, 0.6), Thresholds(0.65, 0.22, 0.65, 0.65)
# Where the compiled reading stretches a word. Among a database's many tables it is then mostly wrong if not sure.
FOR_STRAINED, FOR_STRAINED_IN_DATABASES = FOR_QUESTIONS._replace(standing=0.15), FOR_QUESTIONS._replace(standing=0.65)


class Contender(NamedTuple):
    form: Form
    features: Features
    outcome: Hashable
    # The words that it passes over, as a mask.
    passed: int = 0
    # However likely it is, one that is doubtful is only asked about, and one that is unfit not even that.
    is_doubtful: bool = False
    is_unfit: bool = False
    is_compiled: bool = False
    # A question's answer: as it is shown, and without a first column that was not asked for.
    rows: Rows = ()
    asked: Rows = ()


class Contest(NamedTuple):
    rivals: Sequence[Contender]
    # The features of "none of these".
    none: Features


class Ranked(NamedTuple):
    """The rival that speaks for an outcome, with the probability of all that share it."""

    rival: Contender
    probability: float
    # The features that most set it above or below the best of the others, each with what it counts for.
    reasons: tuple[tuple[str, float], ...] = ()


def with_compiled(rivals: Sequence[Contender], compiled: Contender | None, about: Features) -> Contest:
    """The parse is the best evidence, and no gate. `about` says how plain a reading it gave."""
    if compiled is None:
        return Contest(rivals, ("none",))
    marked = [
        rival._replace(features=(*rival.features, *(f"{agreement} {each}" for each in about)))
        for rival in rivals
        for agreement in ["agrees with" if rival.outcome == compiled.outcome else "differs from"]
    ]
    is_met = any(rival.outcome == compiled.outcome for rival in rivals)
    own = compiled._replace(features=(*compiled.features, f"parse is met {is_met}", *about))
    return Contest([own, *marked], ("none", "none beside a parse"))


def ranked(contest: Contest, weights: Weights) -> list[Ranked]:
    """The likeliest outcome first."""
    every = [*(rival.features for rival in contest.rivals), contest.none]
    scores = [sum(filter(None, map(weights.get, features))) for features in every]
    odds = [math.exp(score - max(scores)) for score in scores]
    pools: dict[Hashable, list[tuple[Contender, float]]] = {}
    for rival, own in zip(contest.rivals, odds, strict=False):
        pools.setdefault(rival.outcome, []).append((rival, own / sum(odds)))
    outcomes = [
        Ranked(max(pool, key=lambda pair: (pair[0].is_compiled, pair[1]))[0], sum(share for _, share in pool))
        for pool in pools.values()
    ]
    return sorted(outcomes, key=lambda outcome: -outcome.probability)


def verdict(outcomes: Sequence[Ranked], thresholds: Thresholds) -> tuple[bool, list[Ranked]]:
    """Whether an outcome is sure, and that one; or else the ones to ask about, which may be none."""
    first = outcomes[0].rival
    overrules = any(outcome.rival.is_compiled for outcome in outcomes[1:])
    needed = thresholds.overruling if overrules else thresholds.sure
    if outcomes[0].probability >= needed and not (first.is_doubtful or first.is_unfit):
        return True, [outcomes[0]]
    likely = [
        outcome
        for outcome in outcomes[:_MAX_OPTIONS]
        if outcome.probability >= (thresholds.sure if outcome.rival.is_doubtful else thresholds.worth_asking)
        and not outcome.rival.is_unfit
    ]
    compiled = [outcome for outcome in outcomes if outcome.rival.is_compiled]
    # The compiled reading stands if nothing is worth setting against it.
    others = (outcome for outcome in likely if not (outcome.rival.is_compiled or outcome.rival.is_doubtful))
    is_credible = bool(compiled) and compiled[0].probability >= thresholds.standing
    if is_credible and all(outcome.probability < thresholds.contesting for outcome in others):
        return True, compiled
    return False, likely + [outcome for outcome in compiled if outcome not in likely]


def with_reasons(outcomes: Sequence[Ranked], weights: Weights) -> list[Ranked]:
    explained = []
    for at, outcome in enumerate(outcomes):
        counts = Counter(outcome.rival.features)
        counts.subtract(outcomes[at == 0].rival.features if outcomes[1:] else ())
        told = [(name if count > 0 else f"not: {name}", count * weights.get(name, 0)) for name, count in counts.items()]
        told.sort(key=lambda pair: (-abs(pair[1]), pair[0]))
        explained.append(
            outcome._replace(reasons=tuple((name, round(weight, 2)) for name, weight in told[:_MAX_REASONS] if weight))
        )
    return explained
