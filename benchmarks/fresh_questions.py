"""Score the questions that were written for three worlds before any was tried.

    python benchmarks/fresh_questions.py SCORER [SODA_HALL]

SCORER is the program that comes with the case files.
SODA_HALL is Brick's model of Soda Hall, in Turtle. It is not part of the project, and without it that set is left out.
"""

import argparse
from pathlib import Path

from acceptance import figures

HERE = Path(__file__).parent
CASES = HERE.parent / "tests" / "cases"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("scorer", type=Path)
    parser.add_argument("soda_hall", type=Path, nargs="?")
    options = parser.parse_args()
    worlds = {
        CASES / "museum.jsonl": CASES / "museum.ttl",
        CASES / "clinic.jsonl": CASES / "clinic",
        HERE / "soda-hall.jsonl": options.soda_hall,
    }
    for cases, world in worlds.items():
        if world:
            found = figures(options.scorer, cases, world, misses=30)
            print(f"{cases.stem}: right {found['right']}%, harm {found['harm']}%")


if __name__ == "__main__":
    main()
