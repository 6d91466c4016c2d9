"""Score every case file in a folder, and fail if a figure is past its bound in floors.toml.

    python benchmarks/acceptance.py FOLDER [NAME...] [--misses N]

A case is a request for `enquire batch` with a `gold`. docs/measurements.md says what each measure counts.
"""

import argparse
import gzip
import json
import math
import re
import subprocess
import sys
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = dict[str, Any]
FLOORS = Path(__file__).with_name("floors.toml")


def alike(wanted: Any, given: Any) -> bool:
    if isinstance(wanted, bool) or isinstance(given, bool) or not isinstance(wanted, int | float):
        return type(wanted) is type(given) and wanted == given
    return isinstance(given, int | float) and math.isclose(wanted, given, rel_tol=1e-4)


def effects_agree(wanted: Json, effects: list[Json]) -> bool:
    """ "More" and "less" ask for a change of that sign. A thing that is being set may be switched on as well."""
    given: Json = defaultdict(dict)
    for effect in effects:
        entity, attribute, value = effect["entity"], effect["attribute"], effect["value"]
        if effect["change"]:
            value = "more" if effect["change"] > 0 else "less"
        if (attribute, value) != ("state", "on") or entity not in wanted or attribute in wanted[entity]:
            given[entity][attribute] = value
    settings = [(entity, attribute) for entity in wanted for attribute in wanted[entity]]
    same_count = len(settings) == sum(map(len, given.values()))
    return same_count and all(alike(wanted[entity][name], given[entity].get(name)) for entity, name in settings)


def answers_agree(wanted: Any, found: Any) -> bool:
    if isinstance(wanted, bool) or not isinstance(found, list):
        return wanted is found
    wanted = wanted if isinstance(wanted, list) else [wanted]
    is_complete = all(any(alike(one, other) for other in found) for one in wanted)
    return is_complete and all(any(alike(one, other) for one in wanted) for other in found)


def fillers(result: Json) -> list[Json]:
    return [{role["role"]: role["filler"].get("entities") for role in frame["roles"]} for frame in result["meaning"]]


def verdicts(gold: Json, result: Json) -> Iterator[tuple[str, bool]]:
    """For each thing that the gold states, its measure and whether the result agrees."""

    def at(listed: str, part: str, offset: int) -> list[Json]:
        return [each for each in result[listed] if each[part]["start"] <= offset < each[part]["end"]]

    is_ok = result["status"] == "ok"
    for each in gold.get("attachments", ()):
        yield "attachments", [found["site"] for found in at("attachments", "preposition", each["at"])] == [each["site"]]
    for each in gold.get("referents", ()):
        named = {tuple(found["entities"]) for found in at("referents", "head", each["at"])}
        yield "referents", named == {tuple(each["entities"])}
    if "site" in gold:
        yield "attachments", [each["site"] for each in result["attachments"]] == [gold["site"]]
    if "moves" in gold:
        yield "moves", result.get("moves") == gold["moves"]
    if "status" in gold:
        yield "status", result["status"] in gold["status"]
    if "effects" in gold:
        now = [each for each in result.get("effects", ()) if not each["when"]]
        later = [each for each in result.get("effects", ()) if each["when"]]
        yield "right", effects_agree(gold["effects"], now) and effects_agree(gold.get("later", {}), later)
    if "answer" in gold:
        yield "right", is_ok and answers_agree(gold["answer"], result.get("found"))
    if "roles" in gold:
        yield "right", is_ok and any(gold["roles"].items() <= frame.items() for frame in fillers(result))


def is_believed(gold: Json, result: Json) -> bool:
    """Whether a caller would act on the result, or take it for an answer."""
    if result["status"] != "ok":
        return False
    if "roles" in gold:
        return any(all(map(frame.get, gold["roles"])) for frame in fillers(result))
    if "effects" in gold or "answer" in gold:
        return bool(result.get("effects")) or ("answer" in gold and result.get("found") is not None)
    return True


def read_cases(path: Path) -> list[Json]:
    data = path.read_bytes()
    return [json.loads(line) for line in (gzip.decompress(data) if path.suffix == ".gz" else data).splitlines()]


def figures(path: Path, world: Path | None, misses: int) -> dict[str, float]:
    cases = read_cases(path)
    requests = "".join(json.dumps({**case, "gold": None}) + "\n" for case in cases)
    command = [sys.executable, "-m", "sed", "batch", "--jobs", "2", *(["--world", str(world)] if world else [])]
    output = subprocess.run(command, input=requests.encode(), stdout=subprocess.PIPE, check=True).stdout
    counts: dict[str, list[bool]] = defaultdict(list)
    for case, result in zip(cases, map(json.loads, output.splitlines()), strict=True):
        if any(each["code"] == "internal" for each in result["diagnostics"]):
            sys.exit(f"{path.name}: case {case['id']} meets a bug: {result['diagnostics'][0]['message']}")
        marked = list(verdicts(case["gold"], result))
        for measure, is_right in marked:
            counts[measure].append(is_right)
        is_missed = not all(is_right for _, is_right in marked)
        counts["harm"].append(is_missed and is_believed(case["gold"], result))
        if is_missed and (misses := misses - 1) >= 0:
            print(f"  {result['status']}: {case.get('text') or case['quadruple']}")
    return {measure: round(100 * sum(marks) / len(marks), 1) for measure, marks in counts.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="score only these corpora")
    parser.add_argument("--misses", type=int, default=0, help="list this many missed cases of each")
    options = parser.parse_args()
    bounds = tomllib.loads(FLOORS.read_text(encoding="utf-8"))
    paths = sorted(options.folder.glob("*.jsonl*"))
    faults = [] if paths else [f"there are no case files in {options.folder}"]
    for path in paths:
        corpus = re.sub(r"(-dev|-test)?\.jsonl(\.gz)?$", "", path.name)
        if options.names and corpus not in options.names:
            continue
        own = dict(bounds.get(corpus, {}))
        world = own.pop("world", None)
        found = figures(path, world and options.folder / world, options.misses)
        print(f"{path.name}: " + ", ".join(f"{name} {value}%" for name, value in sorted(found.items())), flush=True)
        faults += [] if own else [f"{corpus} has no floor in {FLOORS.name}"]
        faults += [
            f"{corpus}: {name} is {found.get(name)}%, and must be at {'most' if name == 'harm' else 'least'} {bound}%"
            for name, bound in own.items()
            if (found[name] > bound if name == "harm" else found.get(name, 0) < bound)
        ]
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
