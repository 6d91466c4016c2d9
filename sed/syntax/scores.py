"""Rule preference scores, as `enquire tune` learns and writes them. docs/tuning.md has the format."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from sed.base.files import DATA, read_text
from sed.errors import SedError

FORMAT = "1"
SHIPPED = DATA / "lexicon" / "grammar" / "rules.scores"
_HINT = "Give a file that `enquire tune --write-scores` wrote."


class Scores(NamedTuple):
    by_rule: Mapping[str, float]
    # What a point of preference is worth in the grammar's costs: in the forest, and in the deterministic parser.
    forest_weight: float = 0
    parser_weight: float = 0

    def forest_costs(self) -> dict[str, int]:
        return {rule: round(-self.forest_weight * score) for rule, score in self.by_rule.items()}

    def parser_costs(self) -> dict[str, int]:
        """It searches cheapest first, so a rule can only be made dearer."""
        return {rule: round(-self.parser_weight * score) for rule, score in self.by_rule.items() if score < 0}

    def lines(self) -> Iterator[str]:
        yield "# Rule preference scores, written by `enquire tune`."
        yield f"format {FORMAT}"
        yield f"weight forest {self.forest_weight:g}"
        yield f"weight parser {self.parser_weight:g}"
        yield from (f"rule {rule} {score:.2f}" for rule, score in sorted(self.by_rule.items()))


def read_scores(path: Path) -> Scores:
    found: dict[str, dict[str, float]] = {"rule": {}, "weight": {}}
    for number, line in enumerate(read_text(path).split("\n"), 1):
        fields = line.partition("#")[0].split()
        if fields[:1] == ["format"] and fields[1:] != [FORMAT]:
            message = f"this version reads format {FORMAT}, not {' '.join(fields[1:])}"
            raise SedError("unknown-format", message, place=str(path), hint="Upgrade semantic-enquiry-desk.")
        if fields and fields[0] != "format":
            try:
                sort, name, value = fields
                found[sort][name] = float(value)
                if not math.isfinite(found[sort][name]) or (sort == "weight" and float(value) < 0):
                    raise ValueError(value)
            except (ValueError, KeyError) as error:
                raise SedError("bad-scores", "this is no score", place=f"{path}:{number}", hint=_HINT) from error
    return Scores(found["rule"], found["weight"].get("forest", 0), found["weight"].get("parser", 0))
