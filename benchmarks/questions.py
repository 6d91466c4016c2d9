"""How the time for a question grows from 100,000 to 1,000,000 triples, beside the things that it ranges over.

With the address of a store that holds a campus, it prints what each question asks of that store instead.
"""

import gc
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import campus

import sed
from sed.world.sources.endpoint import Endpoint, Row

SIZES = (100_000, 1_000_000)
REPEATS = 5
_FIRST, _BARE = "the first question in a world", "for comparison, a bare dictionary look-up for each window"


class Timed(NamedTuple):
    what: str
    text: str
    # How many times as many things it ranges over in the larger world.
    growth: int


QUESTIONS = (
    Timed("a count", "How many red mugs are there?", 10),
    Timed("a superlative", "Which window is the widest?", 10),
    Timed("two hops", "How many mugs are in boxes that are in rooms?", 10),
    Timed("one thing's value", "Is mug 5 red?", 1),
    Timed("two hops from a name", "Which lamps are on the tables in room 7?", 1),
)


def seconds(scenario: sed.Scenario, text: str) -> float:
    began = time.process_time()
    result = scenario.interpret(text)
    if result.status != "ok" or not result.found or result.found == (0,):
        raise RuntimeError(f'"{text}" was not answered')
    return time.process_time() - began


def bare_lookups(things: int) -> float:
    """What the machine's own caches add to the growth, with none of our code."""
    table = {f"http://example.org/campus#window_{n}": (f"{n}",) for n in range(things * 7)}
    keys = frozenset(list(table)[::7])
    began = time.process_time()
    for _ in range(REPEATS):
        _ = {key: table[key][0] for key in keys}
    return (time.process_time() - began) / REPEATS


def timings(path: Path) -> dict[str, float]:
    """The first question works out the signatures, from every fact. No answer is kept from one time to the next."""
    scenario = sed.load(path)
    gc.collect()
    found = {_FIRST: seconds(scenario, "How many floors are there?")}
    return found | {
        each.text: statistics.median(seconds(scenario, each.text) for _ in range(REPEATS)) for each in QUESTIONS
    }


def on_store(address: str) -> None:
    scenario, select, rows = sed.load(address, timeout=300), Endpoint.select, list[int]()

    def counting(endpoint: Endpoint, query: str) -> list[Row]:
        found = select(endpoint, query)
        rows.append(len(found))
        return found

    print("| what | requests | rows | time |\n| --- | --- | --- | --- |")
    with mock.patch.object(Endpoint, "select", counting):
        for what, text, _ in QUESTIONS:
            rows.clear()
            began = time.perf_counter()
            seconds(scenario, text)
            print(f"| {what} | {len(rows)} | {sum(rows):,} | {time.perf_counter() - began:.1f} s |")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = [campus.write(Path(folder, f"{size}.ttl"), size) for size in (1000, *SIZES)]
        _, small, large = map(timings, paths)
    for found, size in zip((small, large), SIZES, strict=True):
        found[_BARE] = bare_lookups(size // campus.TRIPLES_PER_ROOM)
    print("| what | 100,000 triples | 1,000,000 triples | ratio | its things grow |\n| --- | --- | --- | --- | --- |")
    for what, text, growth in (*QUESTIONS, Timed(_FIRST, "", 10), Timed(_BARE, "", 10)):
        few, many = (1000 * each[text or what] for each in (small, large))
        print(f"| {what}{text and f': {text}'} | {few:,.1f} ms | {many:,.1f} ms | {many / few:.1f} | {growth} |")


if __name__ == "__main__":
    on_store(sys.argv[1]) if sys.argv[1:] else main()
