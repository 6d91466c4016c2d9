"""A long CSV file beside DuckDB: the time to load it and to group it, the memory, and how they grow with the rows."""

import argparse
import csv
import datetime
import math
import multiprocessing
import random
import resource
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import sed

RUNS = 3
HEADER = ["name", "region", "product", "channel", "date", "quantity", "price", "discount", "paid", "comment"]
CHOICES = {
    "region": ["North", "South", "East", "West", "Centre"],
    "product": [f"{size} {thing}" for size in ("Small", "Large") for thing in ("kettle", "toaster", "radio", "fan")],
    "channel": ["shop", "web", "phone"],
}
# Each question comes once, so that no answer is remembered.
GROUPINGS = [
    (f"What is the {word} {measure} of each {group}?", f"SELECT {group}, {function}({measure}) FROM orders GROUP BY 1")
    for (word, function), measure, group in zip(
        [("average", "avg"), ("total", "sum")] * 5,
        ["price", "quantity", "discount"] * 3,
        [group for group in CHOICES for _ in range(3)],
        strict=False,
    )
]


class Run(NamedTuple):
    """Seconds of processor time, and the peak in MiB."""

    loading: float
    groupings: list[float]
    peak: float
    answers: list[dict[str, float]]


def write_orders(path: Path, rows: int) -> None:
    """Every row has a name of its own, and nearly every price and comment differs."""
    chance, first = random.Random(rows), datetime.date(2020, 1, 1)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(HEADER)
        for number in range(rows):
            writer.writerow(
                [
                    f"Order {number}",
                    *map(chance.choice, CHOICES.values()),
                    first + datetime.timedelta(chance.randrange(1500)),
                    chance.randint(1, 50),
                    f"{chance.uniform(1, 5000):.2f}",
                    chance.randrange(30) / 100,
                    chance.choice(["yes", "no"]),
                    f"see ticket {chance.randrange(rows)}",
                ]
            )


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    began = time.process_time()
    result = work(*arguments)
    return time.process_time() - began, result


def finished(loading: float, groupings: Sequence[tuple[float, Any]]) -> Run:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    answers = [{str(row[0]): float(row[-1]) for row in rows} for _, rows in groupings]
    return Run(loading, [seconds for seconds, _ in groupings], peak, answers)


def ours(path: Path) -> Run:
    # The grammar is read at the first sentence, whatever the world.
    sed.load().interpret("What is the total weight of each box?")
    loading, scenario = timed(sed.load, path)

    def rows(question: str) -> Sequence[Sequence[Any]]:
        report = scenario.interpret(question).report()
        return report.rows if report else ()

    return finished(loading, [timed(rows, question) for question, _ in GROUPINGS])


def theirs(path: Path) -> Run:
    import duckdb

    database = duckdb.connect()
    database.execute("SELECT ?", ["The first query with a parameter imports more of the library."])
    loading, _ = timed(database.execute, "CREATE TABLE orders AS SELECT * FROM read_csv(?)", [str(path)])
    return finished(loading, [timed(lambda sql: database.execute(sql).fetchall(), sql) for _, sql in GROUPINGS])


def in_a_process(work: Callable[[Path], Run], path: Path) -> Run:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(work, (path,))


def check(found: Run, wanted: Run) -> None:
    for (question, _), mine, right in zip(GROUPINGS, found.answers, wanted.answers, strict=True):
        if mine.keys() != right.keys() or not all(math.isclose(mine[key], right[key], rel_tol=1e-6) for key in right):
            raise RuntimeError(f'"{question}" got {mine}, where DuckDB has {right}')


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", type=int, nargs="*", default=[100_000, 1_000_000])
    print("| rows | load | DuckDB | ratio | first group-by | later ones | DuckDB | ratio | peak memory |")
    print("|", " --- |" * 9)
    for rows in parser.parse_args().rows:
        with tempfile.TemporaryDirectory() as folder:
            write_orders(path := Path(folder, "orders.csv"), rows)
            # The two take turns, so that the machine's moods fall on both, and the run with the middle ratio is kept.
            runs = [(in_a_process(ours, path), in_a_process(theirs, path)) for _ in range(RUNS)]
        mine, other = sorted(runs, key=lambda pair: pair[0].loading / pair[1].loading)[RUNS // 2]
        later, duck = (statistics.median(each.groupings[1:]) for each in (mine, other))
        print(
            f"| {rows:,} | {mine.loading:.1f} s | {other.loading:.2f} s | {mine.loading / other.loading:.1f} "
            f"| {1000 * mine.groupings[0]:,.0f} ms | {1000 * later:,.0f} ms | {1000 * duck:.1f} ms "
            f"| {later / duck:.1f} | {mine.peak:,.0f} MiB |"
        )
        check(mine, other)


if __name__ == "__main__":
    main()
