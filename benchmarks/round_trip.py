"""Paraphrase random forms, interpret the paraphrases, and count those that give the same answer again.

    python benchmarks/round_trip.py FOLDER [--worlds 20] [--forms 50] [--seed 0] [--misses]

The worlds are drawn at random from the FOLDER's .ttl.gz files. A miss shows where the grammar is not compositional.
"""

import argparse
import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from random_questions import RandomQuestions, Unfit

import sed
from sed.logic import forms
from sed.logic.evaluation import Evaluator
from sed.logic.paraphrase import paraphrase
from sed.logic.solving import solve
from sed.scenario import context_of, language_of


class Trip(NamedTuple):
    text: str
    result: sed.Interpretation
    has_survived: bool


def _comparable(found: Any, is_ordered: bool) -> Any:
    if not isinstance(found, tuple):
        return found
    cells = [
        _comparable(c, True) if isinstance(c, tuple) else round(c, 6) if isinstance(c, float) else c for c in found
    ]
    return tuple(cells) if is_ordered else frozenset(cells)


def round_trips(scenario: sed.Scenario, seed: int, count: int) -> Iterator[Trip]:
    """A form with no answer or an empty one is passed over, since a wrong reading would too easily match it."""
    world, lexicon = context_of(scenario).world, language_of(scenario).lexicon
    maker = RandomQuestions(world, seed)
    for _ in range(20 * count):
        try:
            form = maker.question()
        except Unfit:
            continue
        if count and (wanted := solve(form, Evaluator(world), world, lexicon).found) not in (None, (), (0,)):
            count -= 1
            result = scenario.interpret(text := paraphrase(form, world, lexicon))
            is_ordered = isinstance(form, forms.Sorted | forms.First)
            yield Trip(text, result, _comparable(result.found, is_ordered) == _comparable(wanted, is_ordered))
        if not count:
            return


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--worlds", type=int, default=20)
    parser.add_argument("--forms", type=int, default=50, help="for each world")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--misses", action="store_true")
    options = parser.parse_args()
    survived = wrong = total = 0
    for path in random.Random(options.seed).sample(sorted(options.folder.glob("*.ttl.gz")), options.worlds):
        for text, result, has_survived in round_trips(sed.load(path), options.seed, options.forms):
            total, survived = total + 1, survived + has_survived
            wrong += not has_survived and result.found is not None
            if options.misses and not has_survived:
                reasons = (
                    [each.message for each in result.diagnostics[:1]] if result.status == "failed" else result.forms
                )
                print(
                    f"{path.name.removesuffix('.ttl.gz')}: {text}\n    {result.status}: {' '.join(reasons)}", flush=True
                )
    print(f"{100 * survived / total:.1f}% of {total} forms survive, and {100 * wrong / total:.1f}% get another answer")


if __name__ == "__main__":
    main()
