"""Solid things on a surface: what supports what, and where there is room."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

BOX_FLOOR = 1


class Body(NamedTuple):
    """A block, pyramid, box, floor, stack or region. The position is that of its near left lower corner."""

    name: str
    shape: str
    x: float
    y: float
    z: float
    width: float = 1
    depth: float = 1
    height: float = 1

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.depth / 2

    @property
    def surface(self) -> float:
        """The height at which something rests on it, or in it."""
        return self.z + (BOX_FLOOR if self.shape == "box" else self.height)

    @property
    def movable(self) -> bool:
        return self.shape in ("block", "pyramid")

    def centred_on(self, other: Body) -> Body:
        return self._replace(x=other.centre[0] - self.width / 2, y=other.centre[1] - self.depth / 2)

    def overlaps(self, other: Body) -> bool:
        """Seen from above."""
        return (
            self.x < other.x + other.width
            and other.x < self.x + self.width
            and self.y < other.y + other.depth
            and other.y < self.y + self.depth
        )

    def within(self, other: Body) -> bool:
        return (
            other.x <= self.x <= other.x + other.width - self.width
            and other.y <= self.y <= other.y + other.depth - self.depth
        )

    def gap(self, other: Body) -> float:
        across = max(0, other.x - self.x - self.width, self.x - other.x - other.width)
        along = max(0, other.y - self.y - self.depth, self.y - other.y - other.depth)
        return math.hypot(across, along)

    def collides(self, other: Body) -> bool:
        if not (self.z < other.z + other.height and other.z < self.z + self.height and self.overlaps(other)):
            return False
        pairs = ((self, other), (other, self))
        return not any(box.shape == "box" and thing.within(box) and thing.z >= box.surface for thing, box in pairs)

    def bears(self, other: Body) -> bool:
        """A thing stays up if its centre is over a flat surface."""
        x, y = other.centre
        under = self.x < x < self.x + self.width and self.y < y < self.y + self.depth
        return self.shape != "pyramid" and other.z == self.surface and under


@dataclass(frozen=True)
class Scene:
    floor: Body
    bodies: Mapping[str, Body]
    held: str | None = None
    # On a grid, things stand in whole cells.
    grid: bool = False

    def __getitem__(self, name: str) -> Body:
        return self.floor if name == self.floor.name else self.bodies[name]

    @property
    def resting(self) -> list[Body]:
        return [body for body in self.bodies.values() if body.name != self.held]

    def supporter(self, name: str) -> Body | None:
        if name == self.held or name == self.floor.name:
            return None
        body = self.bodies[name]
        return next((other for other in (self.floor, *self.resting) if other.bears(body)), None)

    def load(self, name: str) -> list[Body]:
        """What rests directly on a thing."""
        return [] if name == self.held else [other for other in self.resting if self[name].bears(other)]

    def moved(self, body: Body, *, held: bool) -> Scene:
        return replace(self, bodies={**self.bodies, body.name: body}, held=body.name if held else None)

    def has_room_for(self, body: Body) -> bool:
        return body.within(self.floor) and not any(body.collides(o) for o in self.resting if o.name != body.name)

    def top_of_column(self, point: tuple[float, float], but: str) -> Body:
        """What a thing let down over a point would land on."""
        x, y = point
        under = (b for b in self.resting if b.name != but and b.x <= x < b.x + b.width and b.y <= y < b.y + b.depth)
        return max(under, key=lambda body: body.surface, default=self.floor)

    def spaces(self, body: Body, base: Body) -> Iterator[Body]:
        """The places where a thing could rest on a base: packed against something if it fits, else in the middle."""
        if self.grid:
            xs = [base.x + step for step in range(int(base.width))]
            ys = [base.y + step for step in range(int(base.depth))]
        else:
            near = [other for other in self.resting if other.name != body.name and other.overlaps(base)]
            xs = [base.x, base.x + base.width - body.width, *(o.x + d for o in near for d in (o.width, -body.width))]
            ys = [base.y, base.y + base.depth - body.depth, *(o.y + d for o in near for d in (o.depth, -body.depth))]
        packed = (body._replace(x=x, y=y, z=base.surface) for y in sorted(set(ys)) for x in sorted(set(xs)))
        yield from (spot for spot in packed if spot.within(base) and self.has_room_for(spot))
        x, y = base.centre
        middle = body._replace(x=x - body.width / 2, y=y - body.depth / 2, z=base.surface)
        # Something too wide for its base may overhang it, so long as it stays over the floor.
        middle = middle._replace(
            x=min(max(middle.x, self.floor.x), self.floor.x + self.floor.width - body.width),
            y=min(max(middle.y, self.floor.y), self.floor.y + self.floor.depth - body.depth),
        )
        if not self.grid and base.shape == "block" and base.bears(middle) and self.has_room_for(middle):
            yield middle
