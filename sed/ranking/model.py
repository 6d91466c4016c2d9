"""The ranker's weights: the shipped ones, and what a user's model adds to them. docs/ranking.md has the format."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache, cached_property, lru_cache

from sed.assembling.likeness import Rewordings
from sed.assembling.search import Weights
from sed.base.files import DATA
from sed.words.model import Model, Sections

SHIPPED = DATA / "lexicon" / "ranking" / "ranker.model"
QUESTIONS, COMMANDS, REWORDINGS = SECTIONS = "QUESTIONS", "COMMANDS", "REWORDINGS"


class Ranker:
    def __init__(self, *layers: Sections) -> None:
        """Each layer's numbers are added to those of the layers before it."""
        self._layers = layers
        self.weights = lru_cache(None)(self._summed)

    def _summed(self, section: str) -> Weights:
        total: dict[str, float] = {}
        for layer in self._layers:
            for name, weight in layer.get(section, {}).items():
                total[name] = total.get(name, 0) + float(weight)
        return total

    def with_rewordings(self, rows: Mapping[str, str]) -> "Ranker":
        """The same weights, with only these rewordings."""
        other = Ranker({REWORDINGS: rows})
        other.weights = lru_cache(None)(lambda name: (other._summed if name == REWORDINGS else self.weights)(name))
        return other

    @cached_property
    def rewordings(self) -> Rewordings:
        table: dict[str, dict[str, int]] = defaultdict(dict)
        for pair, worlds in self.weights(REWORDINGS).items():
            said, _, meant = pair.partition(" ")
            table[said][meant] = int(worlds)
        return dict(table)


def layer_of(model: Model) -> dict[str, Mapping[str, str]]:
    return {name: model.section(name).rows for name in SECTIONS}


@cache
def shipped_layer() -> Sections:
    return layer_of(Model(SHIPPED, is_trusted=True))


@lru_cache(8)
def ranker_for(model: Model) -> Ranker:
    return Ranker(shipped_layer(), layer_of(model))
