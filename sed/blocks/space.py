"""What the prepositions mean among solid things, stacks of them, and the regions of a board."""

import math
from collections.abc import Callable, Mapping, Set
from functools import cached_property

from sed.blocks.facts import stacks_of, supporters
from sed.blocks.solids import Body, Scene
from sed.world.terms import Things

_AT = ("in", "on", "at", "amid", "from", "of", "to")
# For each direction, the steps in x and y. Who stands behind the robot has "in front" further away.
DIRECTIONS = {"left_of": (-1, 0), "right_of": (1, 0), "behind": (0, 1), "in_front_of": (0, -1)}


class Space:
    def __init__(self, scene: Scene, regions: Mapping[str, Body]) -> None:
        self.scene = scene
        self.regions = regions
        self.below = supporters(scene)
        self.stacks = stacks_of(scene)

    @cached_property
    def bodies(self) -> dict[str, Body]:
        """Everything that takes up space."""
        scene = self.scene
        stacks = {
            name: scene[members[0]]._replace(
                name=name, shape="stack", height=sum(scene[member].height for member in members)
            )
            for name, members in self.stacks.items()
        }
        return {scene.floor.name: scene.floor, **self.regions, **scene.bodies, **stacks}

    @cached_property
    def covered(self) -> frozenset[str]:
        return frozenset(self.below.values())

    def beneath(self, name: str) -> list[str]:
        """What a thing rests on, and so on down to the floor."""
        found = [self.stacks[name][0] if name in self.stacks else name]
        while found[-1] in self.below:
            found.append(self.below[found[-1]])
        return found[1:]

    def direction(self, relation: str) -> tuple[int, int]:
        across, along = DIRECTIONS[relation]
        return across, -along if self.scene.grid else along

    def distance(self, first: str, second: str) -> float:
        one, other = self.bodies[first], self.bodies[second]
        if "region" in (one.shape, other.shape):
            thing, region = (one, other) if other.shape == "region" else (other, one)
            x, y = thing.centre
            # To the middle of the region's nearest cell.
            nearest = (
                min(max(x, region.x + 0.5), region.x + region.width - 0.5),
                min(max(y, region.y + 0.5), region.y + region.depth - 0.5),
            )
            return math.dist((x, y), nearest)
        return math.dist(one.centre, other.centre)

    def lies(self, body: Body, relation: str, landmark: Body) -> bool:
        across, along = self.direction(relation)
        first, second = (body, landmark) if across + along < 0 else (landmark, body)
        return first.x + first.width <= second.x if across else first.y + first.depth <= second.y

    def is_near(self, body: Body, landmark: Body) -> bool:
        return not body.overlaps(landmark) and body.gap(landmark) <= (
            0 if self.scene.grid else self.scene.floor.width / 10
        )

    def related(self, relation: str, things: Things, landmarks: Things, backwards: bool) -> Set[str] | None:
        here, there = things & self.bodies.keys(), landmarks & self.bodies.keys()
        if not there:
            return None
        if relation in ("nearest", "furthest") or (relation == "near" and self.scene.grid):
            return self._extremes(here, there, max if relation == "furthest" and not backwards else min)
        test = self._test(relation)
        if test is None:
            return None
        found = {a for a in here for b in there if a != b and (test(b, a) if backwards else test(a, b))}
        if self.scene.grid and relation in DIRECTIONS:
            # The square just to the left of it has a better claim than the whole left of the board.
            return self._extremes(frozenset(found), there, min)
        if not found and relation in _AT and not backwards:
            middles = frozenset(each for each in there & self.regions.keys() if min(self.regions[each][5:7]) > 1)
            return {
                extreme
                for extreme in self._extremes(here, middles, min)
                if min(self.distance(extreme, m) for m in middles) < 2
            }
        return found

    def _extremes(self, things: Things, landmarks: Things, best: Callable[..., float]) -> set[str]:
        distances = {}
        for thing in things:
            others = [
                self.distance(thing, landmark) for landmark in landmarks if not self._same_column(thing, landmark)
            ]
            if others:
                distances[thing] = round(min(others), 6)
        extreme = best(distances.values(), default=0)
        return {thing for thing, distance in distances.items() if distance == extreme}

    def _same_column(self, first: str, second: str) -> bool:
        return (
            second not in self.regions
            and first not in self.regions
            and self.bodies[first].overlaps(self.bodies[second])
        )

    def _test(self, relation: str) -> Callable[[str, str], bool] | None:
        bodies = self.bodies
        if relation in DIRECTIONS:
            return lambda a, b: self.lies(bodies[a], relation, bodies[b])
        if relation == "near":
            return lambda a, b: self.is_near(bodies[a], bodies[b])
        if relation in _AT:
            return lambda a, b: self._is_at(relation, a, b)
        if relation == "with":
            return lambda a, b: self._is_at("from", b, a) or self._is_at("in", b, a)
        if relation in ("above", "under"):
            return self._is_above if relation == "above" else lambda a, b: self._is_above(b, a)
        return None

    def _is_at(self, relation: str, thing: str, landmark: str) -> bool:
        shape = self.bodies[landmark].shape
        if thing in self.regions:
            return shape == "floor"
        if shape == "region":
            return thing != self.scene.held and self.bodies[thing].overlaps(self.bodies[landmark])
        if shape == "stack":
            return thing == self.stacks[landmark][-1] if relation == "on" else thing in self.stacks[landmark]
        if relation == "in":
            return landmark in self.beneath(thing) and (shape == "box" or (shape == "floor" and self.scene.grid))
        if relation == "of" and thing in self.stacks:
            return landmark in self.stacks[thing]
        return self.beneath(thing)[:1] == [landmark] or (
            relation not in ("on", "from") and shape != "block" and landmark in self.beneath(thing)
        )

    def _is_above(self, thing: str, landmark: str) -> bool:
        if landmark in self.stacks:
            return thing == self.stacks[landmark][-1]
        if landmark in self.regions:
            return self._is_at("on", thing, landmark)
        held_over = thing == self.scene.held and self.bodies[thing].overlaps(self.bodies[landmark])
        return landmark in self.beneath(thing) or (held_over and self.scene.grid)
