"""Which things stand in a relation to a landmark, by the facts and by positions."""

import itertools
from collections.abc import Set

from sed.meaning.frames import Description
from sed.meaning.senses import Extent, Word
from sed.reference.candidates import Candidates
from sed.reference.nouns import Nouns
from sed.reference.physics import NO_PHYSICS, Physics
from sed.world.paths import NO_PATH, chain, follow
from sed.world.reach import LARGE
from sed.world.terms import NOTHING, Things
from sed.world.upper import Relation, upper_ontology
from sed.world.world import World

# A thing is in only one place, so being somewhere else refutes these.
_PLACING = frozenset({"in", "on", "at", "amid", "from"})
_TURNED = str.maketrans("+-", "-+")
_SUPERLATIVES = ("nearest", "furthest")


class Locator:
    def __init__(self, world: World, nouns: Nouns, physics: Physics = NO_PHYSICS) -> None:
        self._physics = physics
        self._world = world
        self._nouns = nouns

    def related(self, relation: str, things: Things, landmarks: Things, *, backwards: bool = False) -> Set[str]:
        """The things that stand in the relation to some landmark; `backwards`, that some landmark stands in it to."""
        world = self._world
        if not things or not landmarks:
            return set()
        if (own := self._physics.related(relation, things, landmarks, backwards)) is not None:
            return own
        if relation in _SUPERLATIVES:
            return world.geometry.extremes(things, landmarks, furthest=relation == "furthest" and not backwards)
        if relation == "outside":
            return things - landmarks - self.related("in", things, landmarks, backwards=backwards)
        found = NOTHING
        path = world.relations.path(relation)
        if path != NO_PATH:
            if len(landmarks) <= 8 * len(things) or len(things) >= LARGE:
                found = world.reach.overlap(things, world.reach.leading_to(path, landmarks, backwards))
            else:
                reached = ((thing, follow(world.facts, path, (thing,), backwards)) for thing in things)
                found = frozenset(thing for thing, ends in reached if not landmarks.isdisjoint(ends))
        return found | self._placed(relation, things, landmarks, backwards) if self.by_position(relation) else found

    def stacked_on(self, things: Things, landmarks: Things) -> Set[str]:
        """The things that rest on a landmark by way of others, as a cup on a tray is on the table."""
        if self._physics.places_all(landmarks):
            return self.related("above", things, landmarks)
        reach, relations = self._world.reach, self._world.relations
        return reach.overlap(things, reach.leading_to(chain(relations.holders, relations.direct("on")), landmarks))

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

    def _placed(self, relation: str, things: Things, landmarks: Things, backwards: bool) -> Things:
        geometry = self._world.geometry
        axis = upper_ontology().relations[relation].axis
        if not axis or (axis[1] == "z" and not geometry.has_heights):
            return geometry.near_any(things, landmarks)
        axis = axis.translate(_TURNED) if backwards else axis
        return frozenset(
            thing for thing in things if any(geometry.lies(thing, axis, landmark) for landmark in landmarks)
        )

    def is_distant(self, relation: str, things: Set[str], landmarks: Things) -> bool:
        """Whether things that lie in the right direction are all too far away to be near."""
        geometry = self._world.geometry
        if geometry.near_within is None or not upper_ontology().relations.get(relation, Relation()).axis:
            return False
        return not geometry.near_any(frozenset(things), landmarks)

    @staticmethod
    def is_placing(relation: str) -> bool:
        return relation in _PLACING

    def possibly_at(self, relation: str, things: Things, landmarks: Things) -> Things:
        """`unrefuted`, for landmarks that no phrase describes."""
        kinds = NOTHING.union(*map(self._nouns.kinds_of, landmarks))
        nowhere = Extent(0, 0)
        return self.unrefuted(
            relation, things, Candidates(Description(Word("", "", nowhere, {}), nowhere), landmarks, kinds)
        )

    def unrefuted(self, relation: str, things: Things, landmark: Candidates) -> Things:
        """Of things that are not known to stand in the relation, those that are not known not to."""
        geometry = self._world.geometry
        if relation in _PLACING:
            things = self._not_elsewhere(things, landmark)
        if not (things and landmark.entities and self.by_position(relation)):
            return things
        if not all(map(geometry.position, landmark.entities)) or landmark.is_approximate:
            return things
        # "Behind" may be meant from the thing's own point of view, so a neighbour is given the benefit.
        close = geometry.near_any(things, landmark.entities) | (things & landmark.entities)
        return frozenset(thing for thing in things if thing in close or not geometry.position(thing))

    def _not_elsewhere(self, things: Things, landmark: Candidates) -> Things:
        reach, relations = self._world.reach, self._world.relations
        around = reach.leading_to(relations.holders, landmark.entities, backwards=True)
        scale = next((each for each in ("room", "building") if each in landmark.kinds), "")
        if not scale and "place" in landmark.kinds and not landmark.entities:
            return things
        findings = self._world.findings
        if (free := findings.get(key := ("whereabouts", things, scale, bool(around)))) is None:
            free = findings[key] = reach.shared(self._unplaced(things, scale, landmark_is_placed=bool(around)))
        # A cup known to be in the kitchen may yet be on the kitchen's table.
        if (nearby := findings.get(("around", things, around))) is None:
            inside = reach.overlap(things, reach.leading_to(relations.holder, around))
            nearby = frozenset(each for each in inside if self._holders_of(each) <= around)
            nearby = findings["around", things, around] = reach.shared(nearby)
        return free | nearby if free and nearby else free or nearby

    def _holders_of(self, thing: str) -> set[str]:
        return follow(self._world.facts, self._world.relations.holder, (thing,))

    def _unplaced(self, things: Things, scale: str, *, landmark_is_placed: bool) -> Things:
        """Those whose known whereabouts do not rule out a landmark of this scale: a room, a building, or a thing."""
        reach, relations = self._world.reach, self._world.relations
        path = relations.holders if scale else relations.holder
        holders = reach.leading_to(path, things, backwards=True)
        if scale or not landmark_is_placed:
            kinds = ((holder, self._nouns.kinds_of(holder)) for holder in holders if isinstance(holder, str))
            holders = frozenset(each for each, its in kinds if (scale in its if scale else not _is_open_space(its)))
        if len(things) < LARGE:
            return frozenset(thing for thing in things if holders.isdisjoint(follow(self._world.facts, path, (thing,))))
        return things - reach.leading_to(path, holders)


def _is_open_space(kinds: frozenset[str]) -> bool:
    return "place" in kinds and kinds.isdisjoint(("furniture", "container"))
