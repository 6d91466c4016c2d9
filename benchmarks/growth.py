"""How the time for one sentence grows with phrases in a row, lists, nested relatives and chains of "and"."""

import itertools
import math
import time
from collections.abc import Callable

import sed

PHRASES = ("in the box", "on the table", "near the lamp", "with the key")
ITEMS = (
    "the mug on the desk",
    "the key in the drawer",
    "the book on the shelf",
    "the lamp in the bedroom",
    "the sponge in the kitchen",
    "the box on the table",
)
RELATIVES = ("that is on the table", "that is in the kitchen", "that has the window", "that is near the box")
NOUNS = ("the radio", "the sponge", "the heater", "the sofa", "the bed", "the desk")


def first(count: int, parts: tuple[str, ...]) -> list[str]:
    return list(itertools.islice(itertools.cycle(parts), count))


def listed(count: int) -> str:
    *items, last = first(count, ITEMS)
    return f"Fetch {', '.join(items)} and {last}."


# What grows, the sentence of each size, the two sizes, and the policy.
SHAPES: tuple[tuple[str, Callable[[int], str], int, int, sed.Policy], ...] = (
    ("phrases in a row", lambda count: "Put the mug " + " ".join(first(count, PHRASES)), 20, 40, "full"),
    ("phrases in a row, under `ask`", lambda count: "Put the mug " + " ".join(first(count, PHRASES)), 20, 40, "ask"),
    ("items of a list, each with a phrase", listed, 3, 12, "full"),
    ("nested relative clauses", lambda count: "Fetch the mug " + " ".join(first(count, RELATIVES)), 3, 12, "full"),
    ('nouns joined by "and"', lambda count: "Clean " + " and ".join(first(count, NOUNS)), 3, 12, "full"),
    ('commands joined by "and"', lambda count: "clean " + " and clean ".join(first(count, NOUNS)), 3, 12, "full"),
)


def seconds(scenario: sed.Scenario, text: str, policy: sed.Policy) -> float:
    timings = []
    for _ in range(3):
        began = time.process_time()
        scenario.interpret(text, policy=policy)
        timings.append(time.process_time() - began)
    return min(timings)


def main() -> None:
    scenario = sed.load(scenario="flat")
    print("| what grows | few | many | ratio | grows as |\n| --- | --- | --- | --- | --- |")
    for name, sentence, few, many, policy in SHAPES:
        short, long = (seconds(scenario, sentence(count), policy) for count in (few, many))
        timings = f"{few}: {short * 1000:.1f} ms | {many}: {long * 1000:.1f} ms"
        print(f"| {name} | {timings} | {long / short:.1f} | n^{math.log(long / short, many / few):.1f} |")


if __name__ == "__main__":
    main()
