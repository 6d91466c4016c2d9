"""Which things stand in a relation to a landmark, by the facts and by positions."""

import itertools
from collections.abc import Set

from sed.world.candidates import Candidates
from sed.world.nouns import Nouns
from sed.world.paths import NO_PATH, Path, follow
from sed.world.setting import PLAIN, Setting
from sed.world.terms import Things
from sed.world.upper import Relation, upper_ontology
from sed.world.world import World

# A thing is in only one place, so being somewhere else refutes these.
_PLACING = frozenset({"in", "on", "at", "amid", "from"})
_MAX_REMEMBERED = 200
_SUPERLATIVES = ("nearest", "furthest")


class Locator:
    def __init__(self, world: World, nouns: Nouns, setting: Setting = PLAIN) -> None:
        self._setting = setting
        self._world = world
        self._nouns = nouns

    def related(self, relation: str, things: Things, landmarks: Things, *, backwards: bool = False) -> Set[str]:
        """The things that stand in the relation to some landmark; `backwards`, that some landmark stands in it to."""
        world = self._world
        if not things or not landmarks:
            return set()
        if (own := self._setting.related(relation, things, landmarks, backwards)) is not None:
            return own
        if relation in _SUPERLATIVES:
            return world.geometry.extremes(things, landmarks, furthest=relation == "furthest" and not backwards)
        if relation == "outside":
            return things - landmarks - self.related("in", things, landmarks, backwards=backwards)
        found: set[str] = set()
        path = world.relations.path(relation)
        if path != NO_PATH:
            if len(landmarks) <= 8 * len(things):
                found = self._reached(relation, path, landmarks, backwards) & things
            else:
                found = {t for t in things if not landmarks.isdisjoint(follow(world.facts, path, (t,), backwards))}
        if self.by_position(relation):
            found.update(
                thing
                for thing in things
                if any(self._placed(relation, *((each, thing) if backwards else (thing, each))) for each in landmarks)
            )
        return found

    def _reached(self, relation: str, path: Path, landmarks: Things, backwards: bool) -> set[str]:
        """All that stands in a relation to these landmarks, inferred once for each world."""
        key = ("reached", relation, landmarks, backwards)
        memory = self._world.memory
        reached: set[str] | None = memory.get(key)
        if reached is None:
            reached = follow(self._world.facts, path, landmarks, not backwards)
            if len(reached) <= _MAX_REMEMBERED:
                memory[key] = reached
        return reached

    def stacked_on(self, things: Things, landmarks: Things) -> Set[str]:
        """The things that rest on a landmark by way of others, as a cup on a tray is on the table."""
        if self._setting.acts:
            return self.related("above", things, landmarks)
        resting = follow(self._world.facts, self._world.relations.direct("on"), landmarks, backwards=True)
        return follow(self._world.facts, self._world.relations.holders, resting, backwards=True) & things

    def between(self, things: Things, ends: list[Things]) -> Set[str]:
        pairs = list(itertools.product(*ends[:2]) if len(ends) > 1 else itertools.combinations(ends[0], 2))
        geometry = self._world.geometry
        stated = set(things)
        for end in ends:
            stated &= self.related("between", things, end)
        return stated | {thing for thing in things if any(geometry.is_between(thing, *pair) for pair in pairs)}

    def by_position(self, relation: str) -> bool:
        geometry = self._world.geometry
        definition = upper_ontology().relations.get(relation)
        if not geometry.has_positions or definition is None:
            return False
        if definition.axis:
            return geometry.has_heights or definition.axis[1] != "z" or self._world.nearness_is_evidence
        if relation in ("near", "at"):
            return geometry.near_within is not None
        return definition.by_nearness and self._world.nearness_is_evidence

    def _placed(self, relation: str, thing: str, landmark: str) -> bool:
        geometry = self._world.geometry
        axis = upper_ontology().relations[relation].axis
        if axis and (geometry.has_heights or axis[1] != "z"):
            return geometry.lies(thing, axis, landmark)
        return thing != landmark and geometry.is_near(thing, landmark)

    def is_distant(self, relation: str, things: Set[str], landmarks: Things) -> bool:
        """Whether things that lie in the right direction are all too far away to be near."""
        geometry = self._world.geometry
        if geometry.near_within is None or not upper_ontology().relations.get(relation, Relation()).axis:
            return False
        return not any(geometry.is_near(thing, landmark) for thing in things for landmark in landmarks)

    def refutes(self, relation: str, thing: str, landmark: Candidates) -> bool:
        """Whether a thing that is not known to stand in the relation is known not to."""
        geometry = self._world.geometry
        if self.by_position(relation) and geometry.position(thing):
            placed = landmark.entities and all(geometry.position(each) for each in landmark.entities)
            # "Behind" may be meant from the thing's own point of view, so a neighbour is given the benefit.
            close = any(geometry.is_near(thing, each) for each in landmark.entities)
            if placed and not close and not any(doubt.code == "approximate" for doubt in landmark.doubts):
                return True
        return relation in _PLACING and self._is_elsewhere(thing, landmark)

    def _is_elsewhere(self, thing: str, landmark: Candidates) -> bool:
        facts, relations = self._world.facts, self._world.relations
        direct = follow(facts, relations.holder, (thing,))
        if not direct:
            return False
        holders = follow(facts, relations.holders, (thing,))
        # A cup known to be in the kitchen may yet be on the kitchen's table.
        if direct <= follow(facts, relations.holders, landmark.entities):
            return False
        for scale in ("room", "building"):
            if scale in landmark.kinds:
                return any(scale in self._nouns.kinds_of(each) for each in holders if isinstance(each, str))
        if "place" in landmark.kinds and not landmark.entities:
            return False
        kinds = [self._nouns.kinds_of(each) for each in direct if isinstance(each, str)]
        in_the_open = all("place" in each and each.isdisjoint(("furniture", "container")) for each in kinds)
        return not in_the_open or bool(follow(facts, relations.holder, landmark.entities))
