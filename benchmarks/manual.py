"""What 54,000 nomenclature phrases cost a sentence, and the time to check a manual of 5,000 different sentences."""

import itertools
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import sed

PHRASES, SENTENCES = 54_000, 5000
_PARTS = """engine assembly pump valve filter cover housing hose bracket frame tank shaft wheel cylinder gasket battery
radiator bucket bolt nut clamp pin lever spring bearing plug"""
_KINDS = """oil fuel water air brake steering drive control pressure intake exhaust front rear upper lower main
auxiliary hydraulic electric coolant transmission axle boom track cab fan pilot relief swing tilt return supply bypass
inlet outlet inner outer primary secondary charge clutch gear governor hoist idler injection"""
PARTS, KINDS = _PARTS.split(), _KINDS.split()
PATTERNS = (
    "Remove the {} from the {}.",
    "Fasten the {} with the {}.",
    "Lift the {} with the beam before you remove the {}.",
    "If the {} is damaged, replace the {}.",
    "Clean the {} and install it on the {}.",
    "Do not start the engine until the {} is connected to the {}.",
    "Remove and inspect the {} of the {}.",
    "Use a wrench in order to tighten the {} on the {}.",
    "The {} must not touch the {} during the test.",
    "Make sure that the {} is aligned with the {}.",
)


def median_milliseconds(texts: Sequence[str], *runs: Callable[[str], object]) -> list[float]:
    """They take turns at each text, so that the machine's moods fall on all."""
    timings: list[list[float]] = [[] for _ in runs]
    for text in [*texts] * 10:
        for run, its in zip(runs, timings, strict=True):
            began = time.process_time()
            run(text)
            its.append(time.process_time() - began)
    return [1000 * statistics.median(each) for each in timings]


def main() -> None:
    chance = random.Random(0)
    names = [" ".join(each) for each in itertools.product(["", *KINDS], KINDS, PARTS)]
    phrases = [each.strip() for each in chance.sample(names, PHRASES)]
    sentences = [PATTERNS[at % len(PATTERNS)].format(*chance.sample(phrases, 2)) for at in range(SENTENCES)]
    with tempfile.TemporaryDirectory() as folder:
        glossary, manual = Path(folder, "glossary.csv"), Path(folder, "manual.md")
        glossary.write_text("\n".join(["term", *phrases]))
        manual.write_text("\n\n".join(" ".join(sentences[at : at + 5]) for at in range(0, SENTENCES, 5)))
        runs = [sed.load(scenario="heavy-equipment", words=words).interpret for words in ([], [glossary])]
        # Sentences that use the phrases gain by them, so those that use none are timed too.
        plain = [PATTERNS[at % len(PATTERNS)].format(*chance.sample(PARTS, 2)) for at in range(30)]
        timings = {
            "uses some": median_milliseconds(sentences[:30], *runs),
            "uses none": median_milliseconds(plain, *runs),
        }
        began = time.perf_counter()
        command = [
            sys.executable,
            "-m",
            "sed",
            "check",
            str(manual),
            "-s",
            "heavy-equipment",
            "--glossary",
            str(glossary),
        ]
        summary = subprocess.run(command, stdout=subprocess.PIPE, text=True).stdout.splitlines()[-1]
        seconds = time.perf_counter() - began
    print("| what | measured | beside | ratio |\n| --- | --- | --- | --- |")
    for sort, (without, with_them) in timings.items():
        what = f"a sentence that {sort} of {PHRASES:,} phrases"
        print(f"| {what} | {with_them:.3g} ms | with no glossary, {without:.3g} ms | {with_them / without:.2f} |")
    print(f"| `check` of {SENTENCES:,} sentences, with those phrases | {seconds:.3g} s | {summary} | |")


if __name__ == "__main__":
    main()
