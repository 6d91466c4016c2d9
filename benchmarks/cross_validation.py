"""Score case files through the whole pipeline, each world with a ranker that did not learn from it.

    python benchmarks/cross_validation.py FOLDS CASES... [--one-in N] [--misses]

FOLDS is the folder of models that `make ranker` leaves in .venv/folds. The scoring is that of the program `score`,
which lies beside the case files' folder.
"""

import argparse
import runpy
import tempfile
import warnings
import zlib
from collections import Counter
from functools import lru_cache
from pathlib import Path
from typing import Any

from acceptance import read_cases, scorer_beside

import sed
from sed.ranking.model import SECTIONS, layer_of, shipped_layer
from sed.scenario import context_of, language_of
from sed.words.model import Model, model_lines


def held_out_models(folds: Path, folder: Path) -> list[Path]:
    """A user's model is added to the shipped ranker, so each of these is a fold's ranker less the shipped one."""
    background, paths = Model().sections(), []
    for fold in sorted(folds.glob("*.model")):
        own, shipped, sections = layer_of(Model(fold)), shipped_layer(), dict(background)
        for name in SECTIONS:
            keys = own[name].keys() | shipped[name].keys()
            sections[name] = {k: f"{float(own[name].get(k, 0)) - float(shipped[name].get(k, 0)):.2f}" for k in keys}
        paths.append(folder / fold.name)
        paths[-1].write_text("\n".join(model_lines(sections, [])) + "\n", encoding="utf-8")
    return paths


def verdict(scorer: dict[str, Any], gold: dict[str, Any], result: dict[str, Any]) -> str:
    def is_right(own: dict[str, Any]) -> bool:
        return all(mark for _, mark in scorer["marks"](gold, own))

    if is_right(result):
        return "right"
    if result["guess"] and is_right(result | result["guess"] | {"status": "ok"}):
        return "guessed"
    return "harm" if result["status"] == "ok" and scorer["commits"](gold, result) else "missed"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folds", type=Path)
    parser.add_argument("cases", type=Path, nargs="+")
    parser.add_argument("--one-in", type=int, default=1, help="take only one case in so many")
    parser.add_argument("--misses", action="store_true", help="list the cases that are not right")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        languages = [language_of(sed.load(model=model)) for model in held_out_models(options.folds, Path(folder))]

        @lru_cache(4)
        def load(source: Path | None, turtle: str, name: str) -> sed.Scenario:
            world = sed.load(*filter(None, [source]), turtle=turtle)
            return sed.Scenario(languages[zlib.crc32(name.encode()) % len(languages)], context_of(world))

        print("| cases | number | right | reached | harm | asked |\n| --- | --- | --- | --- | --- | --- |")
        for path in options.cases:
            scorer, tally = runpy.run_path(str(scorer_beside(path.parent))), Counter[str]()
            cases = sorted(read_cases(path)[:: options.one_in], key=lambda case: case.get("source", ""))
            for case in cases:
                source = path.parent / case["source"] if "source" in case else None
                result = load(source, case.get("world", ""), (source or path).name).interpret(case["text"]).to_dict()
                tally[outcome := verdict(scorer, case["gold"], result)] += 1
                tally["asked"] += result["status"] == "tied"
                if options.misses and outcome != "right":
                    print(f"  {outcome}: {case['text']} {result['forms']}")
            counts = tally["right"], tally["right"] + tally["guessed"], tally["harm"], tally["asked"]
            shares = " | ".join(f"{count / len(cases):.1%}" for count in counts)
            print(f"| {path.name.partition('.')[0]} | {len(cases):,} | {shares} |", flush=True)


if __name__ == "__main__":
    main()
