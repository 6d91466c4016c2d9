"""What leads where, remembered: a phrase such as "a mug in a box" is worked out once, and then kept up to date."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from sed.world.paths import Path, follow, inverse, predicates_in, sources_near
from sed.world.store import Store
from sed.world.terms import Things, Triple

# Sets smaller than this are quicker to work on than to look after.
LARGE = 200
_MAX_SMALL_SETS = 20_000
_MAX_LARGE_SETS = 100
_MAX_MISSED = 50
# A path, its ends, and whether it is followed backwards.
_Key = tuple[Path, Things, bool]


class Reach:
    def __init__(self, facts: Store) -> None:
        self._facts = facts
        self._small: dict[Any, Things] = {}
        self._large: dict[Any, Things] = {}
        # The large sets of an earlier world, each with the changes since.
        self._behind: dict[_Key, tuple[Things, tuple[Triple, ...]]] = {}
        self._shared: dict[Things, Things] = {}
        self._overlaps: dict[Any, Things] = {}

    def leading_to(self, path: Path, ends: Things, backwards: bool = False) -> Things:
        """All from which the path leads to one of `ends`; `backwards`, all that it leads to from them."""
        key = path, ends, backwards
        found = self._small.get(key)
        if found is None and (found := self._large.get(key)) is None:
            if (behind := self._behind.get(key)) is None or (found := self._caught_up(key, *behind)) is None:
                found = frozenset(follow(self._facts, path, ends, not backwards))
            if len(found) + len(ends) < LARGE:
                _remember(self._small, key, found, _MAX_SMALL_SETS)
            else:
                found = _remember(self._large, key, self.shared(found), _MAX_LARGE_SETS)
        return found

    def overlap(self, first: Things, second: Things) -> Things:
        if len(first) < LARGE or len(second) < LARGE:
            return first & second
        if (found := self._overlaps.get((first, second))) is None:
            found = first & second
            found = first if len(found) == len(first) else second if len(found) == len(second) else found
            found = _remember(self._overlaps, (first, second), self.shared(found), _MAX_LARGE_SETS)
        return found

    def first(self, things: Things) -> str:
        if len(things) < LARGE:
            return min(things)
        return min(
            self._overlaps.get(things) or _remember(self._overlaps, things, frozenset([min(things)]), _MAX_LARGE_SETS)
        )

    def shared(self, things: Things) -> Things:
        """One copy of each large set, since a dictionary finds the very same set without comparing its members."""
        if len(things) < LARGE:
            return things
        return self._shared.get(things) or _remember(self._shared, things, things, 2 * _MAX_LARGE_SETS)

    def inherit(self, earlier: Reach, changes: Collection[Triple]) -> None:
        """Take over the large sets. Each is brought up to date when it is wanted, or has fallen far behind."""
        self._shared, self._overlaps = earlier._shared, earlier._overlaps
        kept = earlier._behind | {key: (things, ()) for key, things in list(earlier._large.items())}
        for key, (things, missed) in list(kept.items())[-_MAX_LARGE_SETS:]:
            if len(missed) < _MAX_MISSED:
                self._behind[key] = things, (*missed, *changes)
            elif (found := self._caught_up(key, things, (*missed, *changes))) is not None:
                self._large[key] = found

    def _caught_up(self, key: _Key, before: Things, changes: Collection[Triple]) -> Things | None:
        """Look again only at the things whose path may pass through a change. None if they are too many."""
        path, ends, backwards = key
        way = inverse(path) if backwards else path
        links = set(predicates_in(way))
        starts = {o if link.backwards else s for s, p, o in changes for link in links if link.predicate == p}
        doubtful = sources_near(self._facts, links, starts, LARGE * len(changes))
        if doubtful is None:
            return None
        now = {thing for thing in doubtful if not ends.isdisjoint(follow(self._facts, way, [thing]))}
        return before if before & doubtful == now else self.shared((before - doubtful) | now)


def _remember(memory: dict[Any, Things], key: Any, things: Things, limit: int) -> Things:
    if len(memory) >= limit:
        memory.clear()
    memory[key] = things
    return things
