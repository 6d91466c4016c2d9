"""Getting blocks where they are wanted: clearing, making room and stacking, with a record of each goal."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from sed.blocks.solids import Body, Scene
from sed.reference.physics import Cannot
from sed.world.history import Event

Spot = Callable[[Body], bool]


class Planner:
    """Works on a scene of its own, so that a plan that fails has changed nothing."""

    def __init__(self, scene: Scene, first_event: int = 0, now: int = 0) -> None:
        self.scenes = [scene]
        self.events: list[Event] = []
        self._first_event = first_event
        self._now = now
        self._goals: list[int] = []

    @property
    def scene(self) -> Scene:
        return self.scenes[-1]

    @contextmanager
    def goal(self, *acts: str, relation: str = "", **roles: Sequence[str]) -> Iterator[None]:
        at = len(self.events)
        parent = self._first_event + self._goals[-1] if self._goals else None
        start = self._now + len(self.scenes) - 1
        self.events.append(
            Event(acts, {role: tuple(things) for role, things in roles.items()}, relation, parent, start)
        )
        self._goals.append(at)
        yield
        self._goals.pop()
        self.events[at] = self.events[at]._replace(end=self._now + len(self.scenes) - 1)

    def grasp(self, name: str) -> None:
        if self.scene.held != name:
            with self.goal("grasp", "touch", theme=[name]):
                self._free(name)
                self.scenes.append(self.scene.moved(self.scene[name], held=True))

    def _free(self, name: str) -> None:
        """Empty the hand, and take everything off a thing."""
        if not self.scene[name].movable:
            raise Cannot("{} cannot be moved", name)
        if self.scene.held != name:
            self._empty_hand()
            self.clear(name)

    def _empty_hand(self) -> None:
        if self.scene.held:
            self.get_rid_of(self.scene.held)

    def clear(self, name: str) -> None:
        if name == self.scene.floor.name:
            raise Cannot("there is nowhere else to put what is on {}", name)
        if self.scene.load(name):
            with self.goal("clear", theme=[name]):
                while load := self.scene.load(name):
                    self.get_rid_of(load[0].name)

    def get_rid_of(self, name: str, *acts: str) -> None:
        floor = self.scene.floor
        with self.goal(*acts, "rid", "put", relation="on", theme=[name], goal=[floor.name]):
            self._free(name)
            body = self.scene[name]
            spots = sorted(self.scene.spaces(body, floor), key=lambda spot: math.dist(spot.centre, body.centre))
            if not spots:
                raise Cannot("there is no room on {} for {}", floor.name, name)
            self._carry(spots[0])

    def _carry(self, spot: Body) -> None:
        self.grasp(spot.name)
        with self.goal("release", "touch", theme=[spot.name]):
            self.scenes.append(self.scene.moved(spot, held=False))

    def put(self, name: str, base: str, *acts: str) -> None:
        """Put a thing on another, or in it if that is a box."""
        target = self.scene[base]
        if name == base:
            raise Cannot("{} cannot go on itself", name)
        if target.shape == "pyramid":
            raise Cannot("nothing can rest on {}", base)
        relation = "in" if target.shape == "box" else "on"
        with self.goal(*acts, "put", relation=relation, theme=[name], goal=[base]):
            if self.scene.supporter(name) == target:
                return
            self._free(name)
            spots = self._room(name, base)
            here = self.scene[name].centre
            self._carry(
                min(spots, key=lambda spot: math.dist(spot.centre, here)) if target.shape == "floor" else spots[0]
            )

    def _room(self, name: str, base: str) -> list[Body]:
        """Where a thing can go on a base, after moving whatever is in the way."""
        putting = (self.events[at] for at in self._goals if "put" in self.events[at].acts)
        kept = {thing for event in putting for thing in event.roles["theme"]}
        while not (spots := list(self.scene.spaces(self.scene[name], self.scene[base]))):
            in_the_way = [body for body in self.scene.load(base) if body.name not in kept]
            if not in_the_way or base == self.scene.floor.name:
                raise Cannot("there is no room for {} on {}", name, base)
            with self.goal("room", theme=[name], goal=[base]):
                self.get_rid_of(in_the_way[0].name)
        return spots

    def put_at(self, name: str, x: float, y: float, *acts: str) -> None:
        """Let a thing down with its corner at a point, onto whatever is there."""
        spot = self.scene[name]._replace(x=x, y=y)
        if not spot.within(self.scene.floor):
            raise Cannot("that would take {} off {}", name, self.scene.floor.name)
        base = self.scene.top_of_column(spot.centre, but=name)
        with self.goal(*acts, "put", relation="on", theme=[name], goal=[base.name]):
            self._free(name)
            base = self.scene.top_of_column(spot.centre, but=name)
            spot = spot._replace(z=base.surface)
            if base.shape == "pyramid":
                raise Cannot("nothing can rest on {}", base.name)
            if not (base.bears(spot) and self.scene.has_room_for(spot)):
                raise Cannot("there is no room for {} there", name)
            self._carry(spot)

    def put_where(self, name: str, suits: Spot, landmark: str, relation: str) -> None:
        """Put a thing on the floor, in a place that suits, as near to a landmark as can be."""
        with self.goal("put", relation=relation, theme=[name], goal=[landmark]):
            self._free(name)
            spots = [spot for spot in self.scene.spaces(self.scene[name], self.scene.floor) if suits(spot)]
            if not spots:
                raise Cannot("there is no room for {} there", name)
            self._carry(
                min(
                    spots,
                    key=lambda spot: (
                        math.dist(spot.centre, self.scene[landmark].centre) if landmark in self.scene.bodies else 0
                    ),
                )
            )

    def swap(self, one: str, other: str) -> None:
        """Each goes onto what the other rests on. On the floor or on a board, that is to the very spot."""
        scene, partner = self.scene, {one: other, other: one}
        bases = {name: scene.supporter(partner[name]) for name in partner}
        for name in partner:
            if not scene[name].movable:
                raise Cannot("{} cannot be moved", name)
            if name == scene.held:
                raise Cannot("I must put {} down first", name)
        spots = {name: scene[name].centred_on(scene[partner[name]]) for name in partner}
        with self.goal("swap", theme=[one, other]):
            # The lower place is filled first, so whatever is in it must wait somewhere out of the way.
            first, second = sorted(partner, key=lambda name: (scene[partner[name]].z, name))
            self.put_where(second, lambda spot: not any(map(spot.overlaps, spots.values())), second, "near")
            for name in (first, second):
                base = bases[name]
                assert base is not None
                if base.shape == "floor" or scene.grid:
                    self.put_at(name, spots[name].x, spots[name].y)
                else:
                    self.put(name, partner.get(base.name, base.name))

    def stack(self, names: Sequence[str], base: str | None, *acts: str) -> None:
        """The broadest at the bottom, and any pyramid on top."""
        scene = self.scene
        order = sorted(names, key=lambda n: (scene[n].shape == "pyramid", -scene[n].width * scene[n].depth, scene[n].z))
        if sum(scene[name].shape == "pyramid" for name in order) > 1:
            raise Cannot("nothing can rest on a pyramid, so a stack can have only one")
        with self.goal(*acts, "stack", theme=order):
            for below, name in zip([base or scene.floor.name, *order], order, strict=False):
                self.put(name, below)
