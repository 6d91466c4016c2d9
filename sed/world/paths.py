"""Property paths. All inference about properties comes down to one, which the index or SPARQL can then follow."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from sed.world.columnar.columns import Column
from sed.world.store import Store
from sed.world.tables import expect
from sed.world.terms import written


class Path(NamedTuple):
    """A `step` along a predicate; `either` of the parts; a `chain` of them; or one part `repeated`, or not at all."""

    shape: str
    parts: tuple[Path, ...] = ()
    predicate: str = ""
    backwards: bool = False


NO_PATH = Path("either")


def step(predicate: str) -> Path:
    return Path("step", predicate=predicate)


def either(paths: Iterable[Path]) -> Path:
    parts = dict.fromkeys(part for path in paths for part in (path.parts if path.shape == "either" else (path,)))
    return next(iter(parts)) if len(parts) == 1 else Path("either", tuple(parts))


def chain(*paths: Path) -> Path:
    return NO_PATH if NO_PATH in paths else Path("chain", paths)


def after_any(repeated: Path, last: Path) -> Path:
    """Any number of `repeated`, then `last`."""
    return last if repeated == NO_PATH else chain(Path("repeated", (repeated,)), last)


def inverse(path: Path) -> Path:
    if path.shape == "step":
        return path._replace(backwards=not path.backwards)
    parts = tuple(inverse(part) for part in path.parts)
    return path._replace(parts=parts[::-1] if path.shape == "chain" else parts)


def predicates_in(path: Path) -> Iterator[Path]:
    if path.shape == "step":
        yield path
    for part in path.parts:
        yield from predicates_in(part)


def follow(store: Store, path: Path, starts: Collection[Any], backwards: bool = False) -> set[Any]:
    """Where the path leads from any of `starts`."""
    shape = path.shape
    reached: set[Any] = set()
    if not starts:
        return reached
    if shape == "step":
        table = store.table(path.predicate, backwards=path.backwards != backwards)
        if isinstance(table, Column) and table.rows.are_all_in(starts):
            return set(table.distinct)
        if not isinstance(table, dict):
            expect(table, starts)
        elif len(starts) > len(table):
            starts = [key for key in table if key in starts]
        for start in starts:
            reached.update(table.get(start, ()))
    elif shape == "either":
        for part in path.parts:
            reached |= follow(store, part, starts, backwards)
    elif shape == "chain":
        for part in reversed(path.parts) if backwards else path.parts:
            starts = reached = follow(store, part, starts, backwards)
    else:
        frontier = set(starts)
        while frontier:
            reached |= frontier
            frontier = follow(store, path.parts[0], frontier, backwards) - reached
    return reached


def sources_near(store: Store, links: Collection[Path], ends: set[Any], limit: float = math.inf) -> set[Any] | None:
    """`ends`, and all that leads to them by any of these steps in any order. None if that is more than `limit`."""
    found, frontier, any_link = set(ends), ends, Path("either", tuple(links))
    while frontier and len(found) <= limit:
        frontier = follow(store, any_link, frontier, backwards=True) - found
        found |= frontier
    return found if len(found) <= limit else None


def simplified(path: Path) -> Path:
    """The same path with no repetition directly inside another, which stores are slow to follow or refuse."""
    parts = [simplified(part) for part in path.parts]
    if path.shape == "repeated":
        return Path("repeated", (either(_once(way) for way in _ways(parts[0])),))
    if path.shape == "chain" and len(parts) == 2:
        for at in (0, 1):
            if parts[at].shape == "repeated":
                # Beside `(a|b)*`, `a*/a` is only `a`.
                repeated, others = set(_ways(parts[at].parts[0])), _ways(parts[1 - at])
                parts[1 - at] = either(
                    _once(other) if repeated.issuperset(_ways(_once(other))) else other for other in others
                )
    return either(parts) if path.shape == "either" else path._replace(parts=tuple(parts))


def _ways(path: Path) -> tuple[Path, ...]:
    return path.parts if path.shape == "either" else (path,)


def _once(path: Path) -> Path:
    """`a` for `a*/a` or `a/a*`. Any other path stays as it is."""
    for one, other in (path.parts, path.parts[::-1]) if path.shape == "chain" and len(path.parts) == 2 else ():
        if one.shape == "repeated" and set(_ways(one.parts[0])) == set(_ways(other)):
            return other
    return path


def to_sparql(path: Path) -> str:
    if path.shape == "step":
        return "^" * path.backwards + written(path.predicate)
    parts = [to_sparql(part) for part in path.parts]
    if path.shape == "repeated":
        return f"({parts[0]})*"
    return "(" + ("|" if path.shape == "either" else "/").join(parts) + ")"
