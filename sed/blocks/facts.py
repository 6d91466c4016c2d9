"""A scene from a world's facts, and the facts that follow from a scene."""

from collections.abc import Iterator

from sed.blocks.solids import Body, Scene
from sed.errors import SedError
from sed.world.geometry import number_of
from sed.world.terms import MEMBER_OF, SED, TYPE, XSD, Literal, Triple, local_name
from sed.world.world import World

BLOCKS = SED + "blocks:"
HAND = BLOCKS + "hand"
HOLDS = SED + "holds"
COLOUR = BLOCKS + "color"
STACK = BLOCKS + "Stack"
_POSITION = [SED + axis for axis in "xyz"]
_SIZES = [BLOCKS + side for side in ("width", "length", "height")]
_MAX_BODIES = 1000


def _refuse(name: str, problem: str) -> SedError:
    return SedError("bad-world", f"{local_name(name) or name} {problem}", place="world", hint="See docs/blocks.md.")


def bodies_of(world: World, kind: str, shape: str) -> list[Body]:
    bodies = []
    for name in sorted(world.schema.instances(BLOCKS + kind)):
        x, y, z = (number_of(world.facts, name, axis) for axis in _POSITION)
        if x is None or y is None:
            raise _refuse(name, "needs a position: sed:x and sed:y")
        sizes = [1 if (size := number_of(world.facts, name, side)) is None else size for side in _SIZES]
        if min(sizes) <= 0:
            raise _refuse(name, "needs sizes above zero")
        bodies.append(Body(name, shape, x, y, z or 0, *sizes))
    return bodies


def read_scene(world: World) -> Scene | None:
    """None if the world has no table or board of ours."""
    if BLOCKS + "Floor" not in world.schema.classes or not (floors := bodies_of(world, "Floor", "floor")):
        return None
    shapes = (("Block", "block"), ("Pyramid", "pyramid"), ("Box", "box"))
    bodies = {body.name: body for kind, shape in shapes for body in bodies_of(world, kind, shape)}
    held = [name for name in world.facts.objects(HAND, HOLDS) if name in bodies]
    if len(floors) > 1 or len(held) > 1 or len(bodies) > _MAX_BODIES:
        raise _refuse("a scene", f"has one floor, one thing in the hand, and at most {_MAX_BODIES} things")
    grid = floors[0].name in world.schema.instances(BLOCKS + "Board")
    scene = Scene(floors[0]._replace(z=0, height=0), dict(sorted(bodies.items())), next(iter(held), None), grid)
    for body in scene.resting:
        if not scene.has_room_for(body):
            raise _refuse(
                body.name, f"is off the {local_name(scene.floor.name)}, or in the same place as something else"
            )
    return scene


def stacks_of(scene: Scene) -> dict[str, tuple[str, ...]]:
    """Each run of two or more things resting one on another, from the bottom up to one that bears nothing."""
    below = supporters(scene)
    stacks = {}
    for top in below.keys() - below.values():
        members = [top]
        while (base := below.get(members[0])) and scene[base].movable:
            members.insert(0, base)
        if len(members) > 1:
            stacks[members[0], top] = tuple(members)
    # Named for the bottom, so that a stack is still the same one when its top is lifted off.
    named: dict[str, tuple[str, ...]] = {}
    for bottom, top in sorted(stacks):
        name = f"{BLOCKS}stack_{local_name(bottom)}"
        while name in named:
            name += "x"
        named[name] = stacks[bottom, top]
    return named


def supporters(scene: Scene) -> dict[str, str]:
    by_surface: dict[float, list[Body]] = {}
    for body in (scene.floor, *scene.resting):
        by_surface.setdefault(body.surface, []).append(body)
    return {body.name: base.name for body in scene.resting for base in by_surface.get(body.z, ()) if base.bears(body)}


def _number(value: float) -> Literal:
    return Literal(str(int(value)), XSD + "integer") if value == int(value) else Literal(repr(value), XSD + "decimal")


def _facts_of(scene: Scene, world: World) -> Iterator[Triple]:
    for body in scene.bodies.values():
        for axis, value in zip(_POSITION, (body.x, body.y, body.z), strict=True):
            same = [
                literal
                for literal in world.facts.objects(body.name, axis)
                if isinstance(literal, Literal) and literal.number == value
            ]
            yield body.name, axis, same[0] if same else _number(value)
    for name, base in supporters(scene).items():
        yield name, SED + "on", base
        if scene[base].shape == "box":
            yield name, SED + "in", base
    for name, members in stacks_of(scene).items():
        yield name, TYPE, STACK
        yield from ((member, MEMBER_OF, name) for member in members)
    if scene.held:
        yield HAND, HOLDS, scene.held
        yield SED + "hearer", HOLDS, scene.held


def with_scene(world: World, scene: Scene) -> World:
    """The world with its positions, supports and stacks brought up to date."""
    facts = world.facts
    links = (*_POSITION, SED + "on", SED + "in", MEMBER_OF)
    old = {(name, link, value) for name in scene.bodies for link in links for value in facts.objects(name, link)}
    old.update((name, TYPE, STACK) for name in facts.subjects(TYPE, STACK))
    old.update((holder, HOLDS, name) for holder in (HAND, SED + "hearer") for name in facts.objects(holder, HOLDS))
    new = set(_facts_of(scene, world))
    return world.changed(sorted(new - old, key=str), old - new)
