"""Finding what a description denotes, one modifier at a time, so that the desk can try each attachment."""

from collections.abc import Sequence, Set
from functools import cached_property

from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Qualifier, Slot, Sort, descriptions_in, is_gap
from sed.meaning.senses import Case, Extent, Word
from sed.reference.candidates import Candidates, Filled, Situation, Value, Verdict, sift
from sed.reference.clauses import Clauses
from sed.reference.compounds import PORTION
from sed.reference.focus import Mention
from sed.reference.heads import HeadResolver
from sed.reference.nouns import concrete, is_stuff
from sed.reference.parts import CLOSURE, as_part
from sed.reference.qualities import nth
from sed.world.terms import NOTHING, Things
from sed.world.world import World

_JUST_MENTIONED = 8
_MAX_REMEMBERED = 2000


def _scale_towards(region: Word) -> dict[str, str]:
    """The traits of an adjective that ranks things by how far they are towards "the left" or "the top"."""
    scale = region.traits.get("end_of", "")
    return {"scale": scale[1:], "falling": ""} if scale.startswith("-") else {"scale": scale} if scale else {}


def relation_of(slot: Slot) -> str:
    """The relation of the upper ontology that a preposition asserts."""
    return slot.link.traits.get("relation", slot.link.lemma) if slot.link else ""


def presupposes(candidates: Candidates, world: World) -> bool:
    """Whether a phrase is of the sort that a closed world must list. Times, regions and the speakers are not."""
    head = candidates.description.head
    if "unit" in head.traits and candidates.description.number:
        return False
    if world.relations.named(head.lemma) or "attribute" in head.traits:
        return False
    if "region" in head.traits:
        return not (world.geometry.has_positions or head.traits["region"] in ("left", "right"))
    if head.traits.get("refers") in ("speaker", "hearer", "place", "nothing"):
        return False
    if candidates.description.sort is Sort.GAP or head.text[:1].isdigit():
        return False
    # Nor are amounts and manners: "to 21 degrees", "with care".
    abstract = not candidates.description.definite and candidates.kinds and "physical" not in candidates.kinds
    # "The step" and "the spring" could be things, and so must be listed.
    first = head.nouns[0].kinds if head.nouns else frozenset()
    only_a_time = "occasion" in first or ("time" in first and not concrete(head.nouns))
    return not (abstract or only_a_time)


def _says_it(clause: Filler) -> bool:
    return any(thing.head.traits.get("refers") == "thing" for thing in descriptions_in(clause))


class Resolver:
    def __init__(self, heads: HeadResolver) -> None:
        self.heads = heads
        self.world = heads.world
        self.locator = heads.locator
        self._values: dict[int, tuple[Filler, Value]] = {}
        self._narrowed: dict[tuple[int, int, int], tuple[object, tuple[Candidates, Verdict]]] = {}
        self.pinned: dict[Extent, Things] = {}

    @cached_property
    def clauses(self) -> Clauses:
        return Clauses(self)

    def value(self, filler: Filler) -> Value:
        """Evaluate a description or frame whose attachments and roles are settled."""
        if id(filler) not in self._values:
            # Holding the filler keeps its id from being reused.
            self._values[id(filler)] = filler, self._evaluate(filler)
        return self._values[id(filler)][1]

    def candidates(self, description: Description) -> Candidates:
        value = self.value(description)
        assert isinstance(value, Candidates)
        return value

    def situation(self, frame: CaseFrame) -> Situation:
        value = self.value(frame)
        assert isinstance(value, Situation)
        return value

    def _evaluate(self, filler: Filler) -> Value:
        if isinstance(filler, Qualifier):
            return filler
        if isinstance(filler, CaseFrame):
            sense = filler.verb.verbs[filler.senses[0]]
            cases = {case.role: case for case in reversed(sense.cases)}
            filled = [Filled(slot, cases.get(slot.role), self.value(slot.filler), slot.role) for slot in filler.slots]
            return Situation(filler, sense, tuple(filled))
        candidates = self.start(filler)
        for slot in filler.slots:
            if slot.flag is Flag.RELATIVE and not filler.definite and _says_it(slot.filler):
                candidates = self._each_in_turn(candidates, slot)
            else:
                candidates, _ = self.narrow(candidates, slot, self.value(slot.filler))
        candidates = self.finish(candidates)
        return candidates.only(self.pinned[filler.head.span]) if filler.head.span in self.pinned else candidates

    def _each_in_turn(self, found: Candidates, slot: Slot) -> Candidates:
        """In "anything that is narrower than what supports it", "it" is each thing in turn."""

        def passes(thing: str) -> bool:
            alone = found.only({thing})
            resolver = Resolver(
                self.heads.attending_to(
                    Mention(found.description._replace(plural=False, quantifier="the"), alone.entities, NOTHING)
                )
            )
            refers = all(
                resolver.candidates(phrase).entities for phrase in descriptions_in(slot.filler) if phrase.definite
            )
            return refers and bool(resolver.narrow(alone, slot, resolver.value(slot.filler))[0].entities)

        return found.only(set(filter(passes, found.entities)))

    def pin(self, description: Description, entities: Things) -> None:
        """Settle what an inner phrase stands for, as a person has said."""
        self.pinned[description.head.span] = entities
        self._values.clear()
        self._narrowed.clear()

    def start(self, description: Description) -> Candidates:
        """What a description's head, adjectives and possessor allow."""
        candidates = self.heads.candidates(description)
        if description.possessor and not is_gap(description.possessor):
            owner = self.candidates(description.possessor)
            if related := self._by_relational_noun(candidates, owner):
                return related
            candidates = (
                self.owned(candidates, owner, description.possessor.span) if candidates.entities else candidates
            )
            if (part := self.heads.part(description.head)) and not self._is_linked(candidates, owner):
                return as_part(candidates, part, owner) or candidates
        return candidates

    def owned(self, found: Candidates, owner: Candidates, span: Extent) -> Candidates:
        owners = owner.all_entities
        holding = self.locator.related("owned_by", found.entities, owners) or self._of(found, owners)
        doubt = Problem("unverified", f"nothing says whose the {found.description.head.text} is", span)
        # A closed world that has no speaker in it cannot deny "my".
        closed = self.world.closed and presupposes(owner, self.world)

        def unowned(things: Things) -> Things:
            return things - self.locator.related("owned_by", things, self.world.things) if owners else things

        return sift(found, holding, closed, unowned, doubt)[0]

    def _of(self, found: Candidates, wholes: Things) -> Set[str]:
        return self.locator.related("of", found.entities, wholes)

    def finish(self, found: Candidates) -> Candidates:
        """Apply the adjectives that compare: "the biggest box on the table" is the biggest of those on it."""
        return self.heads.compared(found) if found.description.qualities else found

    def narrow(self, found: Candidates, slot: Slot, value: Value) -> tuple[Candidates, Verdict]:
        """Apply one modifier to each of the coordinated phrases."""
        if slot.flag is Flag.CONJUNCT and isinstance(value, Candidates):
            either = found.either or value.either or slot.relation == "or"
            return found._replace(conjuncts=found.conjuncts + value.members, either=either), Verdict.UNKNOWN
        if found.conjuncts:
            members, verdicts = zip(*(self._narrow_one(member, slot, value) for member in found.members), strict=True)
            return members[0]._replace(conjuncts=members[1:]), min(verdicts)
        if not isinstance(value, Candidates):
            return self._narrow_one(found, slot, value)
        # The desk asks this of each reading that has the phrase, and again to select among its things.
        key = id(found), id(slot), id(value)
        if (known := self._narrowed.get(key)) is None:
            known = (found, slot, value), self._narrow_one(found, slot, value)
            if len(self._narrowed) < _MAX_REMEMBERED:
                self._narrowed[key] = known
        return known[1]

    def _narrow_one(self, found: Candidates, slot: Slot, value: Value) -> tuple[Candidates, Verdict]:
        if isinstance(value, Candidates) and slot.relation == "of" and (whole := self._part_of(found, value)):
            return whole, Verdict.HOLDS if whole.entities or whole.whole else Verdict.UNKNOWN
        if isinstance(value, Candidates) and (part := self._unlisted_part(found, slot, value)):
            return part, Verdict.HOLDS
        if not found.entities:
            return found, Verdict.UNKNOWN
        if isinstance(value, Qualifier):
            return self.heads.qualified(found, value)
        if isinstance(value, Situation):
            return self.clauses.narrow(found, slot, value)
        if slot.flag is Flag.EXCEPTION:
            left = found.entities - value.all_entities
            if len(left) < len(found.entities):
                # That a list of exceptions leaves nothing is no reason to cut it short, and act on its last thing.
                return found.only(left), Verdict.HOLDS if left or value.conjuncts else Verdict.FAILS
            return found, Verdict.FAILS if value.all_entities else Verdict.UNKNOWN
        return self._by_phrase(found, slot, value)

    def _part_of(self, found: Candidates, whole: Candidates) -> Candidates | None:
        """ "Two of the cups", "a piece of cake" and "the corner of the room" draw on what follows "of"."""
        description = found.description
        if description.sort is Sort.ELLIPSIS:
            return self.heads.among(description, whole)
        if stuff := self._in_form(found, whole):
            return stuff
        traits = description.head.traits
        is_unnamed = not found.entities or found.is_approximate
        side_of_a_thing = "region" in traits and not self.locator.related("of", found.entities, whole.all_entities)
        if (
            ("portion" in traits and is_unnamed)
            or (side_of_a_thing and self.heads.physics.places_all(whole.all_entities))
            or ("region" in traits and not found.entities)
        ):
            return whole._replace(description=description, conjuncts=(), entities=whole.all_entities)
        return self._by_relational_noun(found, whole)

    def _in_form(self, found: Candidates, stuff: Candidates) -> Candidates | None:
        """ "A slice of bread" is the sliced bread, or else the bread. "A bottle of soap" is the soap bottle."""
        compounds, form = self.heads.nouns.compounds, found.description.head.lemma
        if not (sort := compounds.sort_of(form)) or stuff.conjuncts or self._is_linked(found, stuff):
            return None
        if compounds.sort_of(stuff.description.head.lemma):
            return None
        portion = stuff._replace(description=found.description)
        if things := self._named_for(found, stuff):
            return found.only(things)
        if things := compounds.in_form(stuff.entities, form, exactly=True):
            return portion.only(things)
        if sort != PORTION:
            return self.heads.in_form(portion, form, found.exact)
        return portion if is_stuff(stuff.description.head.nouns) and (stuff.entities or not found.exact) else None

    def _unlisted_part(self, found: Candidates, slot: Slot, whole: Candidates) -> Candidates | None:
        """ "The door of the oven" and "the top shelf in the fridge", where no fact speaks of either."""
        if (
            slot.relation not in ("of", "in")
            or slot.negated
            or slot.governor
            or found.description.sort is not Sort.NOUN
        ):
            return None
        part = self.heads.part(found.description.head)
        if part is None or self._is_linked(found, whole):
            return None
        if slot.relation == "of" and (things := self._named_for(found, whole)):
            return found.only(things)
        if part["sort"] == CLOSURE and slot.relation == "in":
            return None
        unlisted = as_part(found, part, whole.whole.things if whole.whole else whole)
        if unlisted and unlisted.entities:
            listed, _ = self._by_phrase(unlisted, slot, whole)
            return listed
        return unlisted

    def _is_linked(self, found: Candidates, other: Candidates) -> bool:
        return not found.is_approximate and bool(self._of(found, other.all_entities))

    def _named_for(self, found: Candidates, other: Candidates) -> Things:
        """The `WineBottle` is a bottle of wine. Which wine, if that is said, it takes a fact to tell."""
        thing = other.description
        if found.is_approximate or thing.sort is not Sort.NOUN or thing.qualities or len(other.entities) > 1:
            return NOTHING
        return found.entities & self.heads.qualities.having(Qualifier(thing.head))[0]

    def _by_relational_noun(self, found: Candidates, whole: Candidates) -> Candidates | None:
        """ "The owner of the car", "the pyramid's support": the noun names a link, not a kind."""
        head = found.description.head
        if "relation" in head.traits and not found.entities:
            everything = self.heads.physics.things(self.world)
            return found.only(
                self.locator.related(head.traits["relation"], everything, whole.all_entities, backwards=True)
            )
        if self.heads.qualities.is_attribute(head):
            values = self.heads.qualities.values_of(whole.all_entities, head)
            if things := frozenset(value for value in values if isinstance(value, str)):
                return found._replace(entities=things, doubts=())
        return None

    def _by_phrase(self, found: Candidates, slot: Slot, landmark: Candidates) -> tuple[Candidates, Verdict]:
        relation = relation_of(slot)
        negated = slot.negated ^ (relation == "without") ^ (landmark.description.quantifier == "no")
        negated ^= bool(slot.governor and slot.governor.negated)
        relation = "with" if relation == "without" else relation
        holding = self.holding(found.entities, slot, relation, landmark, shared_out=found.description.is_several)
        ordinal = next((quality for quality in found.description.qualities if "ordinal" in quality.word.traits), None)
        if ordinal and relation == "from":
            holding = self._counted_from(found.entities, ordinal, landmark)
        if negated:
            rest = found.entities - holding
            return found.only(rest), Verdict.HOLDS if rest else Verdict.FAILS
        if not holding and relation == "on" and found.description.definite:
            holding = self.locator.stacked_on(found.entities, landmark.all_entities)
        if holding:
            distant = not self.world.closed and self.locator.is_distant(relation, holding, landmark.all_entities)
            return found.only(holding), Verdict.DISTANT if distant else Verdict.HOLDS
        span = Extent(slot.start, landmark.description.span.end)
        noun, link = found.description.head.text, slot.link.text if slot.link else ""
        be = "are" if "plural" in found.description.head.traits else "is"
        article = "" if landmark.description.sort is Sort.PRONOUN else "the "
        message = f"nothing says that the {noun} {be} {link} {article}{landmark.description.head.text}"

        def unrefuted(things: Things) -> Things:
            if governor := slot.governor:
                measures = self.heads.qualities.measures
                return frozenset(thing for thing in things if not (landmark.entities and measures([thing], governor)))
            for member in landmark.members:
                things = self.locator.unrefuted(relation, things, member)
            return things

        closed = self.world.closed and (bool(landmark.all_entities) or presupposes(landmark, self.world))
        return sift(found, NOTHING, closed, unrefuted, Problem("unverified", message, span))

    def holding(
        self,
        things: Things,
        slot: Slot,
        relation: str,
        landmark: Candidates,
        backwards: bool = False,
        *,
        shared_out: bool = False,
    ) -> Set[str]:
        """The things that stand in a relation to a landmark, as its quantifier and its "and" or "or" demand."""
        if relation == "between" and not backwards:
            return self.locator.between(things, [member.entities for member in landmark.members])
        if not landmark.conjuncts:
            return self._holding_one(things, slot, relation, landmark, backwards)
        each = [self._holding_one(things, slot, relation, member, backwards) for member in landmark.members]
        if landmark.either:
            return set().union(*each)
        # No window is in two rooms, so "the windows in the den and the hall" are those in each.
        return set(things).intersection(*each) or (set().union(*each) if shared_out and all(each) else set())

    def _holding_one(
        self, things: Things, slot: Slot, relation: str, landmark: Candidates, backwards: bool
    ) -> Set[str]:
        description = landmark.description

        def related(landmarks: Things) -> Set[str]:
            if slot.governor and slot.governor.degree:
                governor = slot.governor._replace(reversed=slot.governor.reversed != backwards)
                return self.heads.qualities.exceeding(things, governor, landmarks)
            return self.locator.related(relation, things, landmarks, backwards=backwards)

        if not landmark.entities:
            return NOTHING if self.heads.cover(description) else self._by_bare_noun(things, description.head)
        if description.quantifier != "every" and (description.number or 1) == 1 and not description.bound:
            # With nothing at the very edge, "the one on the right" is the one furthest that way.
            is_side = "region" in description.head.traits and relation in ("on", "in", "at", "to")
            return related(landmark.entities) or (self._by_bare_noun(things, description.head) if is_side else NOTHING)
        matches = {entity: related(frozenset([entity])) for entity in landmark.entities}
        counts = {thing: sum(thing in found for found in matches.values()) for thing in things}
        if description.quantifier == "every":
            return {thing for thing, count in counts.items() if count == len(landmark.entities - {thing}) > 0}
        enough = {thing for thing, count in counts.items() if meets(count, description)}
        # An open world may list only one of the "four pictures".
        return enough or (set() if self.world.closed or description.bound else related(landmark.entities))

    def _counted_from(self, things: Things, ordinal: Qualifier, landmark: Candidates) -> Things:
        """ "The second cube from the left", "the third house from the church"."""
        qualities, head = self.heads.qualities, landmark.description.head
        scale = _scale_towards(head)
        if scale and not (landmark.entities and scale["scale"] == "distance"):
            nearness = qualities.measures(things, Qualifier(head._replace(traits=scale)))
            return nth({thing: -amount for thing, amount in nearness.items()}, ordinal)
        remaining: Things = things
        for _ in range(min(int(ordinal.word.traits["ordinal"]) - 1, len(things))):
            remaining -= self.locator.related("nearest", remaining, landmark.all_entities)
        return frozenset(self.locator.related("nearest", remaining, landmark.all_entities))

    def _by_bare_noun(self, things: Things, noun: Word) -> Set[str]:
        """ "On the left" and "in black": the noun names nothing, but says something of the things."""
        if scale := _scale_towards(noun):
            side = Qualifier(noun._replace(traits=scale), "superlative")
            return self.heads.qualities.outstanding(things, side) if len(things) > 1 or self.world.closed else NOTHING
        return NOTHING if "region" in noun.traits else self.heads.qualities.having(Qualifier(noun))[0] & things

    def reached_from(self, things: Things, slot: Slot, landmark: Candidates) -> Candidates:
        """Of all the hats, "the rabbit in the hat" means the one that the rabbit is in."""

        def narrowed(member: Candidates) -> Candidates:
            if len(member.entities) < 2 or slot.governor:
                return member
            holding = self.locator.related(relation_of(slot), member.entities, things, backwards=True)
            return member.only(holding or member.entities)

        first, *rest = map(narrowed, landmark.members)
        return first._replace(conjuncts=tuple(rest))

    def select(self, found: Candidates, case: Case | None, moved: Things | None = None) -> Candidates:
        """Narrow an outermost phrase to what can fill its case, then to what the speaker most likely means.

        In a command, `moved` is its object, as far as that is known.
        """
        if found.conjuncts:
            first, *rest = (self.select(member, case, moved) for member in found.members)
            return first._replace(conjuncts=tuple(rest))
        entities = found.entities
        if found.description.sort is Sort.PRONOUN:
            return self.heads.antecedent(found.description, case) if case and case.restriction else found
        if len(entities) < 2:
            return found
        if case and case.restriction and not case.restriction >= {"physical"}:
            kinds_of = self.heads.nouns.kinds_of
            entities = frozenset(entity for entity in entities if case.admits(kinds_of(entity))) or entities
        if moved is not None and case and (how_many(found.description) == 1 or case.role == "goal"):
            entities = self.heads.physics.preferred(case.role, found.description, entities, moved)
        if moved is not None and _is_any_one(found.description):
            # Any knife will do for "a knife", and one that is called just that is the safest.
            entities = entities & NOTHING.union(*self.heads.physics.salient([found.exact])) or entities
        if wanted := how_many(found.description):
            preferences: Sequence[Things] = self.heads.physics.salient(
                [found.exact, *(mention.entities for mention in self.heads.focus[:_JUST_MENTIONED])]
            )
            for at, preferred in enumerate(preferences):
                if len(entities) > wanted and len(both := entities & preferred) >= wanted:
                    entities = both
                    # Only the latest mention of any of them counts.
                    if at:
                        break
        return found.only(entities)


def how_many(description: Description) -> int | None:
    """How many things a phrase claims to pick out, if it makes such a claim."""
    if (
        not description.definite
        or description.sort is Sort.PRONOUN
        or ("quantifier" in description.head.traits and not description.slots)
    ):
        return None
    return description.whole_number or (None if description.plural else 1)


def _is_any_one(description: Description) -> bool:
    is_one = not description.plural and description.number in (None, 1) and not description.bound
    return is_one and description.quantifier in ("a", "") and description.sort is Sort.NOUN


def is_ambiguous(found: Candidates) -> bool:
    wanted = how_many(found.description)
    return wanted is not None and len(found.entities) > wanted


def meets(count: int, description: Description) -> bool:
    """Whether a count is what a phrase such as "at most two" asks for."""
    number = 1 if description.number is None else description.number
    tests = {
        "at_most": count <= number,
        "more_than": count > number,
        "fewer_than": count < number,
        "exactly": count == number,
    }
    return tests.get(description.bound, count >= number)
