"""A blocks world as the interpreter sees it: its words, its preferences, and carrying out commands."""

from __future__ import annotations

from collections.abc import Sequence, Set
from typing import cast

from sed.blocks.drawing import draw
from sed.blocks.facts import BLOCKS, COLOUR, bodies_of, read_scene, with_scene
from sed.blocks.orders import OrderPlanner, is_only_a_grasp
from sed.blocks.planner import Planner
from sed.blocks.solids import Scene
from sed.blocks.space import Space
from sed.discourse.context import Context
from sed.meaning.frames import CaseFrame, Description, Mood, Qualifier, Sort, rewritten
from sed.reference.candidates import Situation
from sed.reference.physics import NO_PHYSICS, Order, Outcome, Physics, Placement
from sed.reference.recall import is_remembered
from sed.world.history import History
from sed.world.terms import Things, local_name
from sed.world.world import World

_ACTS = frozenset({"grasp", "touch", "put", "drop", "release", "rid", "clear", "stack", "build", "swap"})


def with_physics(context: Context) -> Context:
    """Give a world its physics, if it has a table or a board of ours."""
    scene = read_scene(context.world)
    if scene is None:
        return context._replace(physics=NO_PHYSICS)
    world = with_scene(context.world, scene)
    return context._replace(world=world, physics=BlocksPhysics(scene, world))


def _with_article(thing: Description) -> Description:
    return thing._replace(quantifier="the") if thing.sort is not Sort.GAP and not thing.quantifier else thing


class BlocksPhysics(Physics):
    def __init__(self, scene: Scene, world: World) -> None:
        self._scene = scene
        self._world = world
        self._space = Space(scene, {body.name: body for body in bodies_of(world, "Region", "region")})

    def as_meant(self, frame: CaseFrame) -> CaseFrame:
        """On a board, those who say "take red block" mean "the"."""
        if not (self._scene.grid and frame.mood is Mood.COMMAND):
            return frame
        return cast(CaseFrame, rewritten(frame, _with_article))

    def places_all(self, things: Things) -> bool:
        return True

    def governs(self, frame: CaseFrame) -> bool:
        return True

    def records(self, situation: Situation) -> bool:
        return is_remembered(situation)

    def lacks(self, situation: Situation, *, is_last: bool) -> str:
        traits = situation.sense.traits
        if "act" not in traits and any("act" in sense.traits for sense in situation.frame.verb.verbs):
            return "sense"
        goes_nowhere = all(filled.role not in ("goal", "direction", "path") for filled in situation.filled)
        return "goal" if is_last and "shifts" in traits and goes_nowhere else ""

    def salient(self, groups: Sequence[Things]) -> Sequence[Things]:
        """On a board, what the hand can reach says more than what was mentioned."""
        return () if self._scene.grid else groups

    def things(self, world: World) -> Things:
        return frozenset([*self._scene.bodies, self._scene.floor.name])

    def related(self, relation: str, things: Things, landmarks: Things, backwards: bool) -> Set[str] | None:
        return self._space.related(relation, things, landmarks, backwards)

    def measure(self, thing: str, scale: str, beside: Things) -> float | None:
        body = self._space.bodies.get(thing)
        if body is None:
            return None
        if scale == "distance":
            others = [each for each in beside if each in self._space.bodies] or list(filter(None, [self._scene.held]))
            apart = [
                self._space.distance(thing, other) for other in others if not body.overlaps(self._space.bodies[other])
            ]
            return min(apart, default=None) if others else body.centre[1]
        if scale == "height" and self._scene.grid:
            # Every block on a board is the same size, so the tallest is the one that reaches highest.
            return body.z + body.height
        sizes = {"width": body.width, "length": body.depth, "height": body.height, "size": sum(body[5:])}
        return (sizes | {"rightness": body.centre[0], "altitude": body.z + body.height}).get(scale)

    def _colour(self, thing: str) -> str:
        return min(self._world.facts.objects(thing, COLOUR), default="", key=str)

    def qualified(self, things: Things, qualities: Sequence[Qualifier]) -> tuple[Things, Sequence[Qualifier]]:
        """A stack is named by its colours, and a "single" block is in none."""
        space = self._space
        if things.isdisjoint([*self._scene.bodies, *space.stacks]):
            return things, qualities
        wanted, rest = list[str](), list[Qualifier]()
        for quality in qualities:
            # "Sky blue" is one colour, but "yellow green" is two.
            named = self._colours_called(quality.word.text) or [
                colour for word in quality.word.text.replace("-", " ").split() for colour in self._colours_called(word)
            ]
            if named and not quality.negated and not any(qualifier.alternative for qualifier in qualities):
                wanted += named
            elif "solitary" in quality.word.traits:
                things = things.difference(*space.stacks.values()) or things.difference(*self._cube_stacks())
            elif "clear" in quality.word.traits:
                things -= space.covered
            else:
                rest.append(quality)
        if wanted and (len(set(wanted)) > 1 or not things.isdisjoint(space.stacks)):
            return self._stacks_coloured(wanted), rest
        return frozenset(thing for thing in things if not wanted or self._colour(thing) == wanted[0]), rest

    def knows(self, quality: Qualifier) -> bool:
        return "solitary" in quality.word.traits or "clear" in quality.word.traits

    def _colours_called(self, words: str) -> list[str]:
        return sorted(self._world.schema.instances(BLOCKS + "Colour").intersection(self._world.names.called(words)))

    def _cube_stacks(self) -> list[list[str]]:
        cubes = (
            [member for member in members if self._scene[member].shape == "block"]
            for members in self._space.stacks.values()
        )
        return [members for members in cubes if len(members) > 1]

    def _stacks_coloured(self, wanted: list[str]) -> Things:
        """The stacks that have just these colours, leaving aside what sits on top; failing that, these among others."""

        def colours(members: Sequence[str]) -> set[str]:
            return set(map(self._colour, members))

        stacks = self._space.stacks
        exact = {name for name, members in stacks.items() if colours(members) == set(wanted)}
        topped = {name for name, members in stacks.items() if len(members) > 2 and colours(members[:-1]) == set(wanted)}
        return frozenset(
            exact | topped or (name for name, members in stacks.items() if colours(members) >= set(wanted))
        )

    def preferred(self, role: str, description: Description, things: Things, moved: Things) -> Things:
        space, scene = self._space, self._scene
        if role == "goal":
            things = things - moved or things
        if role == "goal" and "anything" in description.head.traits:
            # If several things in one pile fit, the highest is meant. The table is under everything, but "whatever is
            # under the pyramid" is the block that it stands on.
            things -= {lower for thing in things & scene.bodies.keys() for lower in space.beneath(thing)}
        if not scene.grid:
            return things
        if role == "theme":
            tests = [lambda each: each == scene.held, lambda each: each not in space.covered]
        else:
            tops = {thing: space.stacks[thing][-1] if thing in space.stacks else thing for thing in things}
            tests = [
                lambda each: tops[each] != scene.held and tops[each] not in moved,
                lambda each: tops[each] not in space.covered,
                lambda each: tops[each] not in scene.bodies or scene[tops[each]].shape != "pyramid",
                # "The green cubes" are a stack of them.
                lambda each: not description.plural or self._colour(space.below.get(each, "")) == self._colour(each),
            ]
        for test in tests:
            things = frozenset(filter(test, things)) or things
        return things

    def perform(self, order: Order, world: World, history: History) -> Outcome | None:
        if order.frame.traits.get("act") == "find":
            return Outcome(world, self, history, {})
        if order.frame.traits.get("act") not in _ACTS:
            return None
        obedience = OrderPlanner(order, self._space, self.preferred)
        planner = obedience.plan(lambda: Planner(self._scene, len(history.events), len(history.moments)))
        worlds = [world]
        for scene in planner.scenes[1:]:
            worlds.append(with_scene(worlds[-1], scene))
        history = History(
            (*history.events, *planner.events),
            (*history.moments, *worlds[:-1]),
            (len(history.events),) if planner.events else (),
        )
        return Outcome(worlds[-1], BlocksPhysics(planner.scene, worlds[-1]), history, obedience.chosen)

    def can_wait(self, order: Order) -> bool:
        return is_only_a_grasp(order)

    def at(self, world: World) -> Physics:
        return with_physics(Context(world)).physics

    def moves_since(self, earlier: Physics) -> list[Placement]:
        assert isinstance(earlier, BlocksPhysics)
        now, before = self._scene, earlier._scene
        moves: list[Placement] = []
        for name, body in now.bodies.items():
            if name == now.held != before.held:
                moves.append((name, "hand"))
            elif name != now.held and (name == before.held or body != before.bodies.get(name, body)):
                moves.append((name, (body.x, body.y, body.z)))
        return moves

    def picture(self, *, colour: bool) -> str:
        colours = {name: local_name(str(self._colour(name))) for name in self._scene.bodies}
        return draw(self._scene, colours, colour=colour)
