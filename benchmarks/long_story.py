"""How the time to load a story grows with its length. Ten times the sentences should take at most twelve times as long.

    python benchmarks/long_story.py [--sentences 200] [--seed 0]

The stories are drawn at random. They have rules, and their people, places and things grow in number with their length.
"""

import argparse
import itertools
import random
import sys
import tempfile
import time
from pathlib import Path

import sed

FACTOR, MOST = 10, 12
RULES = [
    "Every baker is a worker.",
    "Every worker is punctual.",
    "If someone likes a pilot then they are brave.",
    "No pilot is a baker.",
]
ROOMS = ["kitchen", "garden", "office", "hall", "cellar", "attic", "garage", "library"]
THINGS = ["key", "book", "lamp", "coin", "map", "cup", "hat", "rope"]
TRADES = ["baker", "pilot", "nurse", "farmer"]


def story(length: int, seed: int) -> list[str]:
    chance, sentences, people = random.Random(seed), list(RULES), list[str]()
    names = ["".join(parts).title() for parts in itertools.product(*["bdklmrtvz", "aiou"] * 2, ["nd", "rk", "lt"])]
    chance.shuffle(names)
    while len(sentences) < length:
        name, thing, room = names.pop(), chance.choice(THINGS), chance.choice(ROOMS)
        other = chance.choice(people or [names.pop()])
        sentences += [
            f"{name} is a {chance.choice(TRADES)}.",
            f"{name} is {chance.randrange(18, 80)} years old.",
            f"{name} likes {other}.",
            f"{name} went to the {room}.",
            f"{name} bought a {thing}.",
            f"{name} gave it to {other}.",
            f"{other} is not in the {room}.",
        ][: chance.randrange(3, 8)]
        people.append(name)
    return sentences[:length]


def seconds_for(sentences: list[str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "story.txt")
        path.write_text("\n".join(sentences), encoding="utf-8")
        start = time.process_time()
        sed.load(path)
        return time.process_time() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sentences", type=int, default=200, help="in the shorter story")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    # The lexicon and the grammar are loaded by this one.
    seconds_for(story(options.sentences, options.seed - 1))
    lengths = (options.sentences, FACTOR * options.sentences)
    # Half of the short ones go before the long one and half after, so that a busy machine slows both alike.
    times = [seconds_for(story(lengths[at == FACTOR // 2], options.seed + at)) for at in range(FACTOR + 1)]
    long = times.pop(FACTOR // 2)
    short = sum(times) / FACTOR
    for length, seconds in zip(lengths, (short, long), strict=True):
        print(f"{length:6,} sentences {seconds:6.2f} s of CPU time, {1000 * seconds / length:.1f} ms each")
    print(f"ratio {long / short:.1f}, at most {MOST}")
    return int(long / short > MOST)


if __name__ == "__main__":
    sys.exit(main())
