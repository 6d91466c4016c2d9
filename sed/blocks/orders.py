"""From the meaning of a command to the planner's goals. A verb's `act` trait says which goal it is."""

import itertools
from collections.abc import Callable, Iterator, Sequence

from sed.blocks.planner import Planner
from sed.blocks.space import DIRECTIONS, Space
from sed.meaning.frames import Description, Flag, Qualifier, Slot, descriptions_in
from sed.meaning.senses import Extent, Word
from sed.reference.candidates import Candidates
from sed.reference.physics import Cannot, Order
from sed.reference.resolver import relation_of
from sed.world.terms import Things

_MAX_PLANS = 200
_A_BIT = 0.25


def _steps(word: Word) -> list[tuple[int, int]]:
    """The step across and along the board that a word such as "left" names, if any."""
    across, _, along = word.traits.get("step", "").partition(",")
    return [(int(across), int(along))] if along else []


def is_only_a_grasp(order: Order) -> bool:
    """ "Take the cube", and "move the cube" with nowhere said, only get hold of it."""
    frame = order.frame
    act = frame.traits.get("act")
    return (
        act in ("grasp", "put")
        and not any(slot.role in ("goal", "direction", "extent") for slot in frame.slots)
        and (act == "grasp" or "shifts" in frame.traits)
    )


class OrderPlanner:
    """Tries each choice of things that a command leaves open, and keeps the shortest plan."""

    def __init__(
        self, order: Order, space: Space, prefer: Callable[[str, Description, Things, Things], Things]
    ) -> None:
        self._order = order
        self._frame = order.frame
        self._space = space
        self._prefer = prefer
        self.chosen: dict[Extent, Things] = {}

    def plan(self, new_planner: Callable[[], Planner]) -> Planner:
        theme, goal = self._frame.role("theme"), self._frame.role("goal")
        if self._frame.traits["act"] == "build" and not self._order.parts:
            raise Cannot("I do not know what to build that of")
        plans, refusal = [], None
        # "Either a or b" is b only if a cannot be done.
        for way in [list(self._order.parts)] if self._order.parts else self._alternatives(theme):
            for things, landmark in itertools.islice(self._choices(way, goal), _MAX_PLANS):
                planner = new_planner()
                try:
                    self._act(planner, things, goal, landmark)
                    plans.append((planner, things, landmark))
                except Cannot as error:
                    refusal = refusal or error
            if plans:
                break
        if not plans:
            raise refusal or Cannot("there are not enough such things")
        # A choice that does something comes before one that is done already.
        planner, things, landmark = min(plans, key=lambda plan: (len(plan[0].scenes) == 1, len(plan[0].scenes)))
        for slot, used in ((theme, things), (goal, (landmark,) if landmark else ())):
            for member in self._members(slot):
                self.chosen[member.description.head.span] = member.entities.intersection(used) or member.entities
        return planner

    def _members(self, slot: Slot | None) -> list[Candidates]:
        """A phrase and those joined to it, in the order said."""
        if slot is None or not isinstance(slot.filler, Description):
            return []
        candidates = self._order.referents.get(slot.filler.head.span)
        joined = [inner for inner in slot.filler.slots if inner.flag is Flag.CONJUNCT]
        return ([candidates] if candidates else []) + [member for other in joined for member in self._members(other)]

    def _alternatives(self, slot: Slot | None) -> list[list[Candidates]]:
        """The ways to take a phrase's "and" and "or": "a and either b or c" is a and b, or a and c."""
        if slot is None or not isinstance(slot.filler, Description):
            return [[]]
        ways = [self._members(slot)[:1]]
        for inner in slot.filler.slots:
            if inner.flag is Flag.CONJUNCT and inner.relation == "or":
                ways = [*ways, *([*ways[0][:-1], *other] for other in self._alternatives(inner))]
            elif inner.flag is Flag.CONJUNCT:
                ways = [[*way, *other] for way in ways for other in self._alternatives(inner)]
        return ways

    def _choices(self, way: list[Candidates], goal: Slot | None) -> Iterator[tuple[tuple[str, ...], str | None]]:
        for groups in itertools.islice(itertools.product(*map(self._selections, way)), _MAX_PLANS):
            things = tuple(itertools.chain(*groups))
            if len(set(things)) == len(things):
                yield from ((things, landmark) for landmark in self._landmarks(goal, things))

    def _selections(self, found: Candidates) -> list[tuple[str, ...]]:
        description = found.description
        things = found.entities
        if (description.definite and description.head.traits.get("refers") == "thing") or not (
            description.definite or description.quantifier == "every"
        ):
            count = description.whole_number or (
                len(things) if description.plural and not description.quantifier else 1 + description.plural
            )
            if count == 1:
                things = self._prefer("theme", description, things, frozenset())
            return list(itertools.islice(itertools.combinations(sorted(things), count), _MAX_PLANS))
        return [tuple(sorted(things))] if things else []

    def _landmarks(self, goal: Slot | None, things: Sequence[str]) -> Sequence[str | None]:
        members = self._members(goal)
        if not members or (self._step() and not members[0].entities):
            return [None]
        entities = frozenset().union(*(member.entities for member in members))
        return sorted(self._prefer("goal", members[0].description, entities, frozenset(things))) or [None]

    def _act(self, planner: Planner, things: Sequence[str], goal: Slot | None, landmark: str | None) -> None:
        act = self._frame.traits["act"]
        if not things and not self._frame.role("theme"):
            if planner.scene.held is None:
                raise Cannot("I am not holding anything")
            things = [planner.scene.held]
        # To move a stack is to move its things; on a board, where one hand moves one block, it is to move its top.
        stacks = self._space.stacks
        things = [
            each
            for name in things
            for each in (stacks[name][-self._space.scene.grid :] if name in stacks and act != "clear" else [name])
        ]
        for name in (*things, *filter(None, [landmark])):
            if name not in self._space.bodies or (name in things and name in self._space.regions):
                raise Cannot("{} is not something that I can handle", name)
        if act == "swap":
            if len(pair := {*things, *filter(None, [landmark])}) != 2:
                raise Cannot("it takes two things to swap")
            planner.swap(*sorted(pair))
        elif act in ("stack", "build"):
            if len(things) + bool(landmark) < 2:
                raise Cannot("a stack needs at least two things")
            planner.stack(things, landmark if landmark in planner.scene.bodies else None, *[act] * (act == "build"))
        elif len(things) > 1 and (act == "touch" or is_only_a_grasp(self._order)):
            raise Cannot("I can hold only one thing at a time")
        elif len(things) > 1 and landmark:
            with planner.goal("put", relation=relation_of(goal) if goal else "", theme=things, goal=[landmark]):
                for name in things:
                    self._act_on(planner, act, name, goal, landmark)
        else:
            for name in things:
                self._act_on(planner, act, name, goal, landmark)

    def _act_on(self, planner: Planner, act: str, name: str, goal: Slot | None, landmark: str | None) -> None:
        scene = planner.scene
        if act == "clear":
            planner.clear(self._space.stacks[name][0] if name in self._space.stacks else name)
        elif act == "touch" or is_only_a_grasp(self._order):
            planner.grasp(name)
        elif step := self._step():
            self._put_by_steps(planner, name, step, landmark)
        elif goal and landmark:
            self._put_by(planner, name, relation_of(goal), landmark)
        elif goal:
            raise Cannot("I do not know where that is")
        elif act != "rid" and scene.held != name:
            raise Cannot("I am not holding {}", name)
        elif scene.grid and act != "rid":
            planner.put_at(name, scene[name].x, scene[name].y, act)
        else:
            planner.get_rid_of(name, *[act] * (act != "rid"))

    def _step(self) -> tuple[float, float] | None:
        """The direction and distance that the command gives, as in "two squares to the left"."""
        count, ways = None, []
        for slot in self._frame.slots:
            if slot.role not in ("goal", "direction", "extent", "path"):
                continue
            if isinstance(slot.filler, Qualifier):
                count = slot.filler.amount if slot.filler.amount is not None else count
                ways += _steps(slot.filler.word)
                continue
            for thing in descriptions_in(slot.filler):
                if "unit" in thing.head.traits and thing.number:
                    count = thing.number
                elif thing is slot.filler and "region" in thing.head.traits and not (thing.slots or thing.qualities):
                    ways += _steps(thing.head)
            if count and relation_of(slot) in DIRECTIONS:
                ways.append(self._space.direction(relation_of(slot)))
        if count is None and self._frame.role("extent"):
            # A small, unnumbered distance depends on the scene. "A bit" is one square of a board, and elsewhere a part
            # of the thing's own width.
            count = 1 if self._space.scene.grid else _A_BIT
        # "Put it down" is no step backwards.
        if not ways or (count is None and self._frame.role("goal")):
            return None
        return sum(x for x, _ in ways) * (count or 1), sum(y for _, y in ways) * (count or 1)

    def _put_by_steps(self, planner: Planner, name: str, step: tuple[float, float], landmark: str | None) -> None:
        body = planner.scene[name]
        is_thing = landmark and self._space.bodies[landmark].shape not in ("floor", "region")
        origin = self._space.bodies[landmark] if landmark and is_thing else body
        planner.put_at(name, origin.x + step[0] * body.width, origin.y + step[1] * body.depth)

    def _put_by(self, planner: Planner, name: str, relation: str, landmark: str) -> None:
        space, scene = self._space, planner.scene
        target = space.bodies[landmark]
        beside = relation in ("near", "nearest")
        if target.shape == "region":
            if target.width == target.depth == 1 and not beside:
                planner.put_at(name, target.x, target.y)
            else:
                planner.put_where(
                    name, lambda spot: spot.gap(target) == 0 if beside else spot.overlaps(target), landmark, "at"
                )
        elif relation in DIRECTIONS and scene.grid:
            across, along = space.direction(relation)
            planner.put_at(name, target.x + across, target.y + along)
        elif relation in DIRECTIONS or beside:
            anchor = space.stacks[landmark][0] if landmark in space.stacks else landmark
            planner.put_where(
                name,
                lambda s: space.is_near(s, target) if beside else space.lies(s, relation, target),
                anchor,
                relation,
            )
        elif relation == "under":
            planner.put(landmark, name)
        elif relation == "in" and target.shape not in ("box", "floor") and not scene.grid:
            raise Cannot("nothing can go in {}", landmark)
        elif relation not in ("on", "in", "above", "to", "at", "amid", "towards"):
            raise Cannot("I do not know where that is")
        elif scene.grid and target.shape != "floor" and name != landmark:
            planner.put_at(name, target.x, target.y)
        else:
            planner.put(name, space.stacks[landmark][-1] if landmark in space.stacks else landmark)
