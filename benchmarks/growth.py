"""How the time for one sentence grows with the number of prepositional phrases in a row."""

import math
import time

import sed

PHRASES = (" in the box", " on the table", " near the lamp", " with the key")


def seconds(scenario: sed.Scenario, phrases: int, policy: sed.Policy) -> float:
    text = "put the mug" + "".join(PHRASES[at % len(PHRASES)] for at in range(phrases))
    timings = []
    for _ in range(3):
        began = time.perf_counter()
        scenario.interpret(text, policy=policy)
        timings.append(time.perf_counter() - began)
    return min(timings)


def main() -> None:
    scenario = sed.load(scenario="flat")
    print("| policy | 20 phrases | 40 phrases | grows as |\n| --- | --- | --- | --- |")
    policies: tuple[sed.Policy, ...] = ("full", "ask")
    for policy in policies:
        half, whole = seconds(scenario, 20, policy), seconds(scenario, 40, policy)
        print(f"| {policy} | {half:.2f} s | {whole:.2f} s | n^{math.log2(whole / half):.1f} |")


if __name__ == "__main__":
    main()
