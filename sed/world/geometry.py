"""Positions: x to the speaker's right, y away from the speaker, z up."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable

from sed.world.store import Store
from sed.world.terms import NEAR_WITHIN, NOTHING, SED, Literal, Things

Point = tuple[float, float, float]
_WORTH_A_GRID = 50
_MAX_GRIDS = 20
_AXES = (SED + "x", SED + "y", SED + "z")


def number_of(facts: Store, thing: str, predicate: str) -> float | None:
    """The least, if there are several."""
    least = None
    for value in facts.objects(thing, predicate):
        if isinstance(value, Literal) and (number := value.number) is not None and (least is None or number < least):
            least = number
    return least


class Geometry:
    def __init__(self, facts: Store) -> None:
        self._facts = facts
        self._points: dict[str, Point | None] = {}
        self._grids: dict[Things, dict[tuple[float, ...], list[str]]] = {}
        self.has_positions = bool(facts.table(_AXES[0]))
        self.has_heights = bool(facts.table(_AXES[2]))
        limits = (number_of(facts, subject, NEAR_WITHIN) for subject in facts.table(NEAR_WITHIN))
        self.near_within = max((limit for limit in limits if limit is not None), default=None)

    def position(self, thing: str) -> Point | None:
        if thing not in self._points:
            x, y, z = (number_of(self._facts, thing, axis) for axis in _AXES)
            self._points[thing] = None if x is None or y is None else (x, y, z or 0.0)
        return self._points[thing]

    def distance(self, first: str, second: str) -> float | None:
        here, there = self.position(first), self.position(second)
        return math.dist(here, there) if here and there else None

    def is_near(self, first: str, second: str) -> bool:
        distance = self.distance(first, second)
        # The margin keeps 1.1 and 3.0 within 1.9 of each other.
        return distance is not None and self.near_within is not None and distance <= self.near_within + 1e-9

    def near_any(self, things: Things, landmarks: Things) -> Things:
        """The things that are near some landmark other than themselves."""
        if self.near_within is None:
            return NOTHING
        fewer, more = sorted((things, landmarks), key=len)
        if len(more) < _WORTH_A_GRID:
            return frozenset(
                t for t in things if any(t != landmark and self.is_near(t, landmark) for landmark in landmarks)
            )
        if (cells := self._grids.get(more)) is None:
            cells = defaultdict(list)
            for each in more:
                cells[self._cell(each)].append(each)
            self._grids = dict(list(self._grids.items())[-_MAX_GRIDS:]) | {more: cells}
        pairs = (
            (one, other)
            for one in fewer
            if (cell := self._cell(one))
            for beside in itertools.product(*((n - 1, n, n + 1) for n in cell))
            for other in cells.get(beside, ())
            if one != other and self.is_near(one, other)
        )
        return frozenset(pair[fewer is not things] for pair in pairs)

    def _cell(self, thing: str) -> tuple[float, ...]:
        side = max(self.near_within or 0, 0) + 1e-6
        return tuple(coordinate // side for coordinate in (self.position(thing) or ())[:2])

    def lies(self, thing: str, axis: str, landmark: str) -> bool:
        """Whether a thing is in this direction, such as "-x", from the landmark."""
        here, there = self.position(thing), self.position(landmark)
        if not (here and there):
            return False
        offsets = [mine - theirs for mine, theirs in zip(here, there, strict=True)]
        along = offsets["xyz".index(axis[1])] * (1 if axis[0] == "+" else -1)
        # To be above something is to be over it, whereas to be left of it is only to be further left.
        return along > 0 and (axis[1] != "z" or math.hypot(*offsets[:2]) <= (self.near_within or 0.5))

    def is_between(self, thing: str, first: str, second: str) -> bool:
        """Whether a thing is within the circle that has the other two at the ends of a diameter."""
        here, one, other = self.position(thing), self.position(first), self.position(second)
        if not (here and one and other):
            return False
        return sum((a - h) * (b - h) for h, a, b in zip(here, one, other, strict=True)) < 0

    def extremes(self, things: Iterable[str], landmarks: Iterable[str], *, furthest: bool) -> set[str]:
        """The things that are nearest to any of the landmarks, or furthest from them all."""
        landmarks = list(landmarks)
        distances = {}
        for thing in things:
            known = [
                d for landmark in landmarks if landmark != thing and (d := self.distance(thing, landmark)) is not None
            ]
            if known:
                distances[thing] = round(min(known), 9)
        best = (max if furthest else min)(distances.values(), default=None)
        return {thing for thing, distance in distances.items() if distance == best}
