"""How likely it is that a reader could take a second reading, by the weights in lexicon/checking.model.

A rule finds each place that has two readings, and says what it sees there as cues. Most such places mislead nobody,
and the weights tell which do. They are learnt from lexicon/checking.examples by tools/learn_checker.py.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from sed.authoring import knowledge
from sed.base.files import DATA
from sed.words.model import Model, shares

WEIGHTS = DATA / "lexicon" / "checking.model"
# A finding is reported if its probability is at least 1 less this.
DEFAULT_SENSITIVITY = 0.7
_SUREST = 0.99
_STEPS = (0.03, 0.1, 0.2, 0.3, 0.4)


class Doubt(NamedTuple):
    """`sort` is the section of the model that weighs the cues."""

    sort: str
    cues: tuple[str, ...]

    @property
    def weighed(self) -> tuple[str, ...]:
        """With a cue that every doubt has, whose weight is how often one of its sort is real."""
        return "any", *self.cues


@cache
def model() -> Model:
    return Model(WEIGHTS)


def score(sort: str, cues: Iterable[str]) -> float:
    return sum(model().section(sort).weights(cues))


def probability(doubt: Doubt) -> float:
    """The examples have far more ambiguity than a manual has, and the sort's `rarity` makes up for that."""
    return min(shares([score(doubt.sort, doubt.weighed), knowledge.rarity(doubt.sort)])[0], _SUREST)


def closeness(first: float, second: float) -> Iterator[str]:
    """A cue for each step that the second reading's share of the two has reached, so that more is never less."""
    return (f"second {step}" for step in _STEPS if second >= step * (first + second) > 0)
