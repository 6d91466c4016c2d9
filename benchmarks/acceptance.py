"""Score every case file in a folder, and fail if a figure is past its bound in floors.toml.

    python benchmarks/acceptance.py FOLDER [NAME...] [--misses N] [--whole]

The scoring is done by the program `score`, which comes with the case files and lies beside their folder. A large set
is sampled, as floors.toml says, unless it is wanted `--whole`. docs/measurements.md says what each measure counts.
"""

import argparse
import gzip
import json
import re
import shlex
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

Json = dict[str, Any]
FLOORS = Path(__file__).with_name("floors.toml")
# For these measures, less is better.
CEILINGS = ("harm", "mute", "silently_wrong", "asked")


def scorer_beside(folder: Path) -> Path:
    return folder.resolve().parent / "score"


def read_cases(path: Path) -> list[Json]:
    data = path.read_bytes()
    return [json.loads(line) for line in (gzip.decompress(data) if path.suffix == ".gz" else data).splitlines()]


def sample(cases: list[Json], one_in: int) -> list[Json]:
    """Every nth case. Where the cases name their worlds, all those of every nth world, so that few are loaded."""
    worlds = sorted({case["source"] for case in cases if "source" in case})
    return [case for case in cases if case["source"] in worlds[::one_in]] if worlds else cases[::one_in]


def figures(scorer: Path, path: Path, world: Path | None, *, misses: int = 0, one_in: int = 1) -> dict[str, float]:
    """Each measure, in percent. A case that meets a bug ends the run, since the scorer would count it a mere miss."""
    cases = sample(read_cases(path), one_in)
    for case in cases:
        if "source" in case:
            case["source"] = str(path.resolve().parent / case["source"])
    with tempfile.TemporaryDirectory() as folder:
        chosen, results = Path(folder, "cases.jsonl"), Path(folder, "results.jsonl")
        chosen.write_text("".join(json.dumps(case) + "\n" for case in cases), encoding="utf-8")
        # The scorer runs two worlds at a time. With only one, the command shares its cases out.
        batch = shlex.join([sys.executable, "-m", "sed", "batch", "--jobs", "1" if "source" in cases[0] else "2"])
        command = ["bash", "-o", "pipefail", "-c", f'{batch} "$@" | tee -a {shlex.quote(str(results))}', "batch"]
        options = ["--command", shlex.join(command), "--misses", str(misses), *(["--world", str(world)] * bool(world))]
        scored = subprocess.run([sys.executable, scorer, chosen, *options], stdout=subprocess.PIPE, check=True)
        if bug := re.search(r'"code": "internal".*?}', results.read_text(encoding="utf-8")):
            sys.exit(f"{path.name}: a case meets a bug: {bug[0]}")
    *missed, summary = scored.stdout.decode().splitlines()
    print(*(f"  {line}\n" for line in missed), sep="", end="")
    return {measure: float(share) for measure, share in re.findall(r"(\w+) ([\d.]+)% of", summary)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="score only these corpora")
    parser.add_argument("--misses", type=int, default=0, help="list this many missed cases of each")
    parser.add_argument("--whole", action="store_true", help="take no samples, and hold nothing to its bounds")
    options = parser.parse_args()
    all_bounds = tomllib.loads(FLOORS.read_text(encoding="utf-8"))
    paths = sorted(options.folder.glob("*.jsonl*"))
    faults = [] if paths else [f"there are no case files in {options.folder}"]
    for path in paths:
        corpus = re.sub(r"(-dev|-test)?\.jsonl(\.gz)?$", "", path.name)
        if options.names and corpus not in options.names:
            continue
        bounds = dict(all_bounds.get(corpus, {}))
        world, one_in = bounds.pop("world", None), bounds.pop("one_in", 1)
        shares = figures(
            scorer_beside(options.folder),
            path,
            world and options.folder / world,
            misses=options.misses,
            one_in=1 if options.whole else one_in,
        )
        print(f"{path.name}: " + ", ".join(f"{name} {share}%" for name, share in sorted(shares.items())), flush=True)
        faults += [] if bounds else [f"{corpus} has no floor in {FLOORS.name}"]
        faults += [
            f"{corpus}: {name} is {shares[name]}%, and must be at {'most' if name in CEILINGS else 'least'} {bound}%"
            for name, bound in bounds.items()
            if not options.whole and (shares[name] > bound if name in CEILINGS else shares[name] < bound)
        ]
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
