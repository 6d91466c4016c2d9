"""A million triples: loading beside rdflib, a selective command beside its time in a thousand, and one changed fact."""

import multiprocessing
import resource
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import campus

import sed

SMALL, LARGE = 1_000, 1_000_000
ROOMS_VISITED = 40
_PREFIX = "@prefix : <http://example.org/campus#> ."


def seconds(work: Callable[..., object], *arguments: Any) -> float:
    began = time.process_time()
    work(*arguments)
    return time.process_time() - began


def obey(scenario: sed.Scenario, text: str) -> None:
    result = scenario.interpret(text)
    if result.status != "ok" or len(result.meaning[0].entities("theme")) != 1:
        raise RuntimeError(f'"{text}" was not understood')


def move_a_lamp(scenario: sed.Scenario, room: int) -> None:
    scenario = scenario.without_facts(turtle=f"{_PREFIX} :lamp_{room} :on :table_{room} .")
    scenario = scenario.with_facts(turtle=f"{_PREFIX} :lamp_{room} :on :table_{room + 1} .")
    obey(scenario, f"Switch on lamp {room} in room {room + 1}.")


def ours(paths: dict[int, Path]) -> tuple[float, float, dict[int, dict[str, float]]]:
    """The seconds to load the large world, the peak MiB, and each size's timings."""
    began = time.process_time()
    scenarios = {LARGE: sed.load(paths[LARGE])}
    loading = time.process_time() - began
    scenarios[SMALL] = sed.load(paths[SMALL])
    commands: dict[int, list[float]] = {SMALL: [], LARGE: []}
    moves: dict[int, list[float]] = {SMALL: [], LARGE: []}
    # The sizes take turns, so that the machine's moods fall on both. No sentence comes twice in a world.
    for visit in range(ROOMS_VISITED):
        for size, scenario in scenarios.items():
            room = visit * (size // campus.TRIPLES_PER_ROOM // ROOMS_VISITED)
            commands[size] += [seconds(obey, scenario, text) for text in campus.commands(room)]
            moves[size].append(seconds(move_a_lamp, scenario, room))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    median = statistics.median
    return (
        loading,
        peak,
        {
            size: {"command": median(commands[size]), "slowest": max(commands[size]), "move": median(moves[size])}
            for size in scenarios
        },
    )


def theirs(path: Path) -> float:
    import rdflib

    return seconds(rdflib.Graph().parse, path)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, multiprocessing.Pool(1, maxtasksperchild=1) as fresh_process:
        paths = {size: campus.write(Path(folder, f"{size}.ttl"), size) for size in (SMALL, LARGE)}
        loading, peak, timings = fresh_process.apply(ours, (paths,))
        # rdflib takes most of a minute.
        parse = None if "--without-rdflib" in sys.argv else fresh_process.apply(theirs, (paths[LARGE],))
    print("| what | 1,000,000 triples | beside | ratio |\n| --- | --- | --- | --- |")
    beside = f"rdflib's parse, {parse:.3g} s | {parse / loading:.1f}" if parse else "|"
    print(f"| loading | {loading:.3g} s | {beside} |")
    print(f"| peak memory | {peak:.0f} MiB | | |")
    rows = {
        "command": "a selective command (median)",
        "slowest": "the slowest, which first relates two kinds",
        "move": "a fact removed, one added, then a command (median)",
    }
    for key, name in rows.items():
        mine, other = 1000 * timings[LARGE][key], 1000 * timings[SMALL][key]
        print(f"| {name} | {mine:,.1f} ms | in 1,000 triples, {other:.1f} ms | {mine / other:.1f} |")


if __name__ == "__main__":
    main()
