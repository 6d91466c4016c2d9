"""Learn lexicon/ranking/ranker.model from case files.

    python tools/learn_ranker.py OUTPUT CASES... [--credit TEXT]... [--folds FOLDER]

The worlds are dealt into folds. Each is searched with weights that were fitted to the others, on a growing share of the
worlds, since poor weights find few right forms. The shipped weights are then fitted to all.
"""

import argparse
import gc
import gzip
import json
import tomllib
import warnings
import zlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import sed
from sed.learning.cases import GoldCase, Worlds, gold_in
from sed.learning.ranker import Lesson, choice_of, lesson_of, rewordings_in, with_unparsed
from sed.learning.rewordings import tallied
from sed.learning.weights import Choice, Fitter
from sed.pipeline.language import english
from sed.ranking.model import COMMANDS, QUESTIONS, REWORDINGS, Ranker
from sed.words.model import Sections, model_lines

START = Path(__file__).with_name("ranker_start.toml")
FOLDS = 5
PARSED_ONE_IN = 6
# In each round, one world in so many of those with questions is searched.
ROUNDS = (9, 3, 1)
# A feature of questions is learnt only if this many worlds have it. Those of commands have no word of a world's.
FEWEST_WORLDS = {QUESTIONS: 3, COMMANDS: 1}


def fold_of(world: str) -> int:
    return zlib.crc32(world.encode()) % FOLDS


def read_cases(path: Path) -> Iterator[GoldCase]:
    data, worlds = path.read_bytes(), Worlds(sed.load(), path.parent)
    for record in map(json.loads, (gzip.decompress(data) if path.suffix == ".gz" else data).splitlines()):
        if gold := gold_in(record):
            case = worlds.case(record, gold)
            # The cases of a file that bring their own facts count as being in one world.
            yield case._replace(world=case.world or path.name)


def is_parsed(number: int, case: GoldCase) -> bool:
    """Parsing takes longer than all the rest, and a few questions are enough to show what the parse is worth."""
    return number % PARSED_ONE_IN == 0 or bool(case.gold.get("effects"))


def as_rows(numbers: Mapping[str, float]) -> dict[str, str]:
    return {name: f"{number:g}" for name, number in numbers.items() if abs(number) > 0.015}


class Course:
    def __init__(self, lessons: Sequence[Lesson]) -> None:
        self.lessons = sorted(with_unparsed(lessons), key=lambda lesson: lesson.case.world)
        self.start: dict[str, Any] = tomllib.loads(START.read_text(encoding="utf-8"))
        self.pairs = rewordings_in([lesson.case for lesson in lessons], english())
        self.fitter = Fitter()
        self.choices: dict[int, tuple[str, Choice]] = {}
        self.layers: list[Sections] = [{name: as_rows(own) for name, own in self.start.items()}] * FOLDS

    def rewordings(self, leaving_out: set[str]) -> dict[str, str]:
        return as_rows(tallied(pairs for world, pairs in self.pairs.items() if world not in leaving_out))

    def search(self, one_in: int) -> None:
        """No world is searched with rewordings that were learnt from it, or they would seem surer than they are."""
        worlds = sorted({lesson.case.world for lesson in self.lessons})[::one_in]
        rankers, world = [Ranker(layer) for layer in self.layers], None
        for number, lesson in enumerate(self.lessons):
            if lesson.case.world in worlds or (one_in > 1 and lesson.case.gold.get("effects")):
                if world != (world := lesson.case.world):
                    ranker = rankers[fold_of(world)].with_rewordings(self.rewordings({world}))
                if contest := lesson.contest(ranker):
                    self.choices[number] = contest[0], choice_of(lesson.case, contest[1], self.fitter)

    def fitted(self, leaving_out: int | None) -> dict[str, Mapping[str, str]]:
        layer: dict[str, Mapping[str, str]] = {}
        for section, fewest in FEWEST_WORLDS.items():
            own = [
                choice
                for name, choice in self.choices.values()
                if name == section and fold_of(choice.world) != leaving_out
            ]
            weights = self.fitter.fit(own, self.start[section], fewest_worlds=fewest)
            layer[section] = as_rows(self.start[section] | self.fitter.named(weights))
        return layer

    def run(self, rounds: Sequence[int] = ROUNDS) -> None:
        for one_in in rounds:
            self.search(one_in)
            self.layers = [self.fitted(fold) for fold in range(FOLDS)]
            print(f"Searched one world in {one_in}, and fitted to {len(self.choices):,} cases.", flush=True)

    def model(self, leaving_out: int | None) -> dict[str, Mapping[str, str]]:
        layer = self.fitted(None) if leaving_out is None else self.layers[leaving_out]
        return {**layer, REWORDINGS: self.rewordings({world for world in self.pairs if fold_of(world) == leaving_out})}


def write(path: Path, sections: Sections, remarks: list[str]) -> None:
    path.write_text("\n".join(model_lines(sections, remarks)) + "\n", encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("output", type=Path)
    parser.add_argument("cases", type=Path, nargs="+")
    parser.add_argument("--credit", action="append", default=[], help="a line for the model's heading")
    parser.add_argument("--folds", type=Path, help="a folder for each fold's model, for benchmarks/cross_validation.py")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    gc.set_threshold(500_000)
    cases = [case for path in options.cases for case in read_cases(path)]
    course = Course([lesson_of(case, english(), is_parsed=is_parsed(at, case)) for at, case in enumerate(cases)])
    course.run()
    remarks = [f"The ranker, learnt from {', '.join(path.name for path in options.cases)}.", *options.credit]
    write(options.output, course.model(None), remarks)
    for fold in range(FOLDS) if options.folds else ():
        options.folds.mkdir(parents=True, exist_ok=True)
        write(options.folds / f"{fold}.model", course.model(fold), remarks)


if __name__ == "__main__":
    main()
