"""How many of the ambiguities in real manuals `enquire check` finds, and how many of its findings are real.

    python benchmarks/real_manuals.py FOLDER... [--split open|held] [--list]

The folders hold the manuals, which are not part of the project. ambiguities.jsonl has a line for each: its name, origin
and checksum, the ranges of its prose, and the start, end and kind of each ambiguity, in code points. They are
model-labelled, without sight of the rules. A finding is real if it overlaps one.

It also counts how many of the instructions in ambiguous_instructions.txt are reported, each as a document by itself.
"""

import argparse
import hashlib
import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

import sed
from sed.authoring.doubts import DEFAULT_SENSITIVITY

LABELS = Path(__file__).with_name("ambiguities.jsonl")
INSTRUCTIONS = Path(__file__).with_name("ambiguous_instructions.txt")


class Scored(NamedTuple):
    finding: sed.Finding
    # The ambiguities that it overlaps: the document, the start and the kind of each.
    hits: frozenset[tuple[str, int, str]]


def text_of(manual: dict[str, Any], folders: list[Path]) -> str:
    for path in (folder / str(manual["document"]) for folder in folders):
        if path.exists() and hashlib.sha256(path.read_bytes()).hexdigest() == manual["sha256"]:
            return path.read_bytes().decode()
    sys.exit(f"no folder has {manual['document']} as it was labelled: its origin is {manual['origin']}")


def scored(manual: dict[str, Any], text: str, checker: sed.Checker) -> list[Scored]:
    name = manual["document"]
    return [
        Scored(
            it, frozenset((name, at, kind) for at, end, kind in manual["ambiguities"] if at < it.end and it.start < end)
        )
        for it in checker.check(text, syntax="markdown" if name.endswith(".md") else "text")
        if any(start <= it.start < end for start, end in manual["read"])
    ]


def share(part: int, whole: int) -> str:
    return f"{part} of {whole} ({part / whole:.0%})" if whole else "none"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--split", choices=["open", "held"], default="open")
    parser.add_argument("--list", action="store_true", help="list the findings at the usual sensitivity")
    options, scenario = parser.parse_args(), sed.load()
    manuals = [json.loads(line) for line in LABELS.read_text(encoding="utf-8").splitlines()]
    texts = [(each, text_of(each, options.folders)) for each in manuals if each["split"] == options.split]
    kinds = Counter(kind for manual, _ in texts for _, _, kind in manual["ambiguities"])
    print("| sensitivity | ambiguities found | findings that are real |\n| --- | --- | --- |")
    usual: list[Scored] = []
    for sensitivity in sorted({0.5, DEFAULT_SENSITIVITY, 0.9}):
        checker = sed.Checker(scenario, sensitivity=sensitivity)
        every = [each for manual, text in texts for each in scored(manual, text, checker)]
        doubts = [each for each in every if each.finding.readings]
        found, real = {hit for each in doubts for hit in each.hits}, sum(bool(each.hits) for each in doubts)
        print(f"| {sensitivity} | {share(len(found), kinds.total())} | {share(real, len(doubts))} |", flush=True)
        usual = every if sensitivity == DEFAULT_SENSITIVITY else usual
    by_kind = Counter(kind for _, _, kind in {hit for each in usual if each.finding.readings for hit in each.hits})
    print("\nFound by default:", ", ".join(f"{kind} {by_kind[kind]} of {count}" for kind, count in kinds.items()))
    print("Findings by default:", dict(Counter(each.finding.code for each in usual)))
    for finding, hits in sorted(usual, key=lambda each: -each.finding.probability) if options.list else ():
        if finding.code != "no-parse":
            print(f"{'real' if hits else 'not '} {finding.probability:.2f} {finding.message}\n    {finding.sentence}")
    checker = sed.Checker(scenario)
    instructions = [line for line in INSTRUCTIONS.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    missed = [each for each in instructions if not any(found.readings for found in checker.check(each))]
    print(
        f"\nAmbiguous instructions reported: {share(len(instructions) - len(missed), len(instructions))}",
        *missed,
        sep="\n",
    )


if __name__ == "__main__":
    main()
