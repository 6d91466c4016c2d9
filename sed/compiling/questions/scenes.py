"""A settled clause about solids, positions, owners or what was done, as a form for `SceneEvaluator`.

Reference has found what each phrase stands for, since that takes the simulation too. One phrase is the clause's target,
and the rest becomes a condition on it: "does the box contain a pyramid?" is `some(Pyramid[in: box])`.
"""

from typing import NamedTuple

from sed.compiling.phrases.measures import BOUNDS
from sed.logic import forms
from sed.logic.forms import Comparator
from sed.logic.forms.scenes import OWNERSHIP
from sed.meaning.frames import Flag, Mood, Qualifier, Slot, head_of
from sed.reference.candidates import Candidates, Filled, Situation
from sed.reference.clauses import case_names, describes, events_of
from sed.reference.recall import Window, inner_act
from sed.reference.resolver import Resolver, relation_of
from sed.world.paths import NO_PATH, inverse
from sed.world.terms import HEARER, NOTHING, SED

_COMPLEMENTS = ("place", "goal", "attribute", "identity")
_ANY = forms.AllOf(())


class Claim(NamedTuple):
    """A clause as a truth; and its target, with those of the target's things that make it so."""

    truth: forms.TruthForm
    target: Filled | None = None
    holding: forms.ThingsForm = forms.Named(NOTHING)


def _target_of(situation: Situation) -> Filled | None:
    """What the clause is asking after: its question word, else a phrase that leaves its things open, else its theme."""
    phrases = [
        filled
        for filled in situation.filled
        if isinstance(filled.value, Candidates) and filled.role not in ("subject", "time")
    ]
    # The speaker and the hearer are the last choice for what a clause is about. "Belongs to me" is about what belongs:
    # the speaker may be no thing in this world.
    phrases = [
        filled for filled in phrases if head_of(filled.slot.filler).traits.get("refers") not in ("speaker", "hearer")
    ] or phrases

    def rank(filled: Filled) -> tuple[bool, ...]:
        assert isinstance(filled.value, Candidates)
        thing = filled.value.description
        return thing.asks, filled.role in ("theme", "agent") and not thing.definite, filled.role == "theme"

    def first_test(filled: Filled) -> int:
        return (*rank(filled), True).index(True)

    return min(phrases, key=first_test, default=None)


class SceneClauses:
    def __init__(self, resolver: Resolver, window: Window | None = None) -> None:
        """Of what was done, only the moments in the `window` count."""
        self._resolver = resolver
        self._heads, self._world = resolver.heads, resolver.world
        self._window = window

    def claim(self, situation: Situation) -> Claim:
        target = _target_of(situation)
        if target is None or not isinstance(target.value, Candidates):
            return Claim(forms.Undetermined())
        test, others = self._predicate(situation, target), []
        for conjunct in (filled for filled in situation.filled if filled.slot.flag is Flag.CONJUNCT):
            if isinstance(clause := conjunct.value, Situation):
                own, either = _target_of(clause), conjunct.slot.relation == "or"
                if test and own and own.slot.filler == target.slot.filler and (more := self._predicate(clause, own)):
                    test = (forms.AnyOf if either else forms.AllOf)((test, more))
                else:
                    others.append((either, self.claim(clause).truth))
        if test is None:
            return Claim(forms.Undetermined(), target)
        truth = self._quantified(situation, target.value, test)
        for either, other in others:
            truth = forms.Junction(either, (truth, other))
        return Claim(truth, target, _filtered(self.things(target.value), test))

    def _predicate(self, situation: Situation, target: Filled) -> forms.Condition | None:
        """With its "not", unless that is the whole clause's. None if the world keeps no record of such things."""
        is_doubted = any(isinstance(filled.value, Candidates) and filled.value.doubts for filled in situation.filled)
        test = None if is_doubted and not self._world.closed else self._condition(situation, target)
        return (
            forms.Not(test)
            if test and situation.frame.negated and not self._is_denied_whole(situation, target.value)
            else test
        )

    @staticmethod
    def _is_denied_whole(situation: Situation, target: object) -> bool:
        """Whether a denial covers the whole clause, rather than what is said of its subject.

        "I don't own anything red" denies the whole. "Some blocks are not red" says something of the blocks.
        """
        is_later = (
            isinstance(target, Candidates) and not target.description.asks and situation.filled[0].value is not target
        )
        return situation.frame.negated and (is_later or "existential" in situation.sense.traits)

    def _quantified(self, situation: Situation, found: Candidates, test: forms.Condition) -> forms.TruthForm:
        thing, holding = found.description, _filtered(self.things(found), test)
        truth: forms.TruthForm
        if found.either and thing.definite:
            truth = forms.Junction(
                True, tuple(forms.Every(self.things(candidates), test) for candidates in found.members)
            )
        elif (thing.definite or thing.quantifier == "every") and not thing.asks:
            truth = forms.Every(self.things(found), test)
        elif thing.bound or thing.number not in (None, 1):
            is_exact = thing.bound or situation.frame.mood is Mood.STATEMENT
            operator = BOUNDS[thing.bound] if is_exact else Comparator.AT_LEAST
            truth = forms.Comparison(forms.Count(holding), operator, forms.Constant(thing.number or 0))
        else:
            truth = forms.Some(holding)
        return forms.Denial(truth) if self._is_denied_whole(situation, found) != (thing.quantifier == "no") else truth

    def things(self, found: Candidates) -> forms.ThingsForm:
        """A bare noun is its kind. Any other phrase is the things that it was found to stand for."""
        things, classes = found.all_entities, self._heads.cover(found.description).classes
        if not found.description.definite or found.description.asks:
            if things == self._heads.physics.things(self._world):
                return forms.Kind()
            if classes and things == NOTHING.union(*map(self._world.schema.instances, classes)):
                return forms.Kind(classes)
        return forms.Named(things)

    def _condition(self, situation: Situation, target: Filled) -> forms.Condition | None:
        traits, theme = situation.sense.traits, situation.filler("theme")
        if describes(situation) and theme and isinstance(theme.value, Candidates):
            if target is theme:
                return self._description(situation, theme.value)
            if target.slot.link is None:
                return forms.Among(self.things(theme.value))
            return self._related(target.slot, relation_of(target.slot), theme.value, backwards=True)
        if "names" in traits and (name := situation.filler("name")) and isinstance(name.value, Candidates):
            return forms.Among(self.things(name.value))
        if self._heads.physics.records(situation) and "relation" not in traits:
            return forms.Among(forms.Participants(target.role, self.deeds(situation, target)))
        if by_verb := self._by_verb(situation, target):
            return by_verb
        fillers = self.event_roles(situation, target)
        return forms.Among(fillers) if fillers else None

    def _description(self, situation: Situation, theme: Candidates) -> forms.Condition:
        """All that follows "is": places, adjectives, and what it is the same as."""
        tests: list[forms.Condition] = []
        for filled in (
            filled for filled in situation.filled if filled.value is not theme and filled.role in _COMPLEMENTS
        ):
            if isinstance(quality := filled.value, Qualifier):
                test = self._quality(quality, theme)
                tests.append(forms.AnyOf((tests.pop(), test)) if quality.alternative and tests else test)
            elif isinstance(filled.value, Candidates) and filled.role == "identity":
                tests.append(forms.Among(self.things(filled.value)))
            elif isinstance(filled.value, Candidates):
                slot, relation = filled.slot, relation_of(filled.slot)
                test = self._related(slot, "with" if relation == "without" else relation, filled.value)
                is_denied = slot.negated ^ (relation == "without") ^ bool(slot.governor and slot.governor.negated)
                tests.append(forms.Not(test) if is_denied else test)
        return forms.all_of(*tests)

    def _quality(self, quality: Qualifier, theme: Candidates) -> forms.Condition:
        word = quality.word
        test: forms.Condition = forms.Qualified(word.text, theme.noun)
        if "owner" in word.traits:
            owner = self._heads.speaker(word.traits["owner"]) or frozenset([SED + word.traits["owner"]])
            test = forms.Situated(OWNERSHIP, forms.Named(owner))
        elif quality.degree == "superlative":
            test = forms.Among(forms.Extreme(self.things(theme), forms.Degree(word.lemma), not quality.reversed))
        return forms.Not(test) if quality.negated else test

    def _related(self, slot: Slot, relation: str, landmark: Candidates, *, backwards: bool = False) -> forms.Condition:
        thing = landmark.description
        if relation == "between" and not backwards:
            return forms.Situated(relation, forms.Either(tuple(map(self.things, landmark.members))))
        if landmark.conjuncts:
            tests = tuple(
                self._related(slot, relation, candidates, backwards=backwards) for candidates in landmark.members
            )
            return forms.AnyOf(tests) if landmark.either else forms.AllOf(tests)
        others, test = self.things(landmark), forms.Condition()
        if "region" in thing.head.traits or not (landmark.entities or self._heads.cover(thing)):
            # A phrase with no landmark is left to reference. "On the left" and "in black" name no thing to stand in a
            # relation to.
            pool = self._heads.physics.things(self._world)
            test = forms.Among(
                forms.Named(frozenset(self._resolver.holding(pool, slot, relation, landmark, backwards)))
            )
        elif slot.governor and slot.governor.degree:
            degree, is_more = forms.Degree(slot.governor.word.lemma), slot.governor.reversed == backwards
            hardest = forms.Aggregate(forms.Aggregation.MOST if is_more else forms.Aggregation.LEAST, degree, others)
            operator = Comparator.of(is_more, or_equal=slot.governor.degree == "equative")
            test = forms.Valued(
                degree, operator, hardest if thing.quantifier == "every" else forms.ValuesOf(degree, others)
            )
        else:
            number = None if thing.quantifier == "every" else thing.number or 1
            test = forms.Situated(
                relation, others, backwards, BOUNDS[thing.bound] if thing.bound else Comparator.AT_LEAST, number
            )
        return forms.Not(test) if thing.quantifier == "no" else test

    def _by_verb(self, situation: Situation, target: Filled) -> forms.Condition | None:
        """By the relation that the verb stands for, or by a property that is named for it."""
        if target.role not in ("agent", "theme"):
            return None
        traits, other = situation.sense.traits, situation.filler("theme" if target.role == "agent" else "agent")
        landmark = other.value if other and isinstance(other.value, Candidates) else None
        if "relation" in traits:
            backwards = (target.role == "theme") != ("converse" in traits)
            if landmark is None:
                return forms.Situated(traits["relation"], forms.Kind(), backwards)
            return self._related(target.slot, traits["relation"], landmark, backwards=backwards)
        path = self._resolver.clauses.verb_path(situation.frame.verb, situation.sense.particle)
        others = self.things(landmark) if landmark else None
        return None if path == NO_PATH else forms.Linked(path if target.role == "agent" else inverse(path), others)

    def event_roles(self, situation: Situation, target: Filled) -> forms.ThingsForm | None:
        """What fills one slot of the world's own events, of those that fit the rest of the clause."""
        events, classes = events_of(self._world, situation)
        named = self._world.relations.named_path
        tests = [
            forms.Linked(named(*case_names(filled.role, filled.slot)), self.things(filled.value))
            for filled in situation.filled
            if filled is not target and isinstance(filled.value, Candidates)
        ]
        fitting = forms.filtered(forms.Kind(tuple(classes)), *tests)
        return forms.Join(named(*case_names(target.role, target.slot)), fitting) if events else None

    def deeds(self, situation: Situation, target: Filled | None = None) -> forms.Deeds:
        """What a clause says that the hearer did, whatever fills its `target`."""
        inner = inner_act(situation)
        roles = {
            filled.role: filled.value
            for filled in inner.filled
            if filled is not target and isinstance(filled.value, Candidates)
        }
        theme, goal = (self.things(roles[role]) if role in roles else None for role in ("theme", "goal"))
        doer, act = roles.get("agent"), inner.sense.traits["act"]
        if doer and doer.description.head.traits.get("refers") != "hearer" and HEARER not in doer.entities:
            # The history has nobody else's deeds.
            theme = forms.Named(NOTHING)
        elif act == "build":
            # What was built is not among the things that it was built of.
            theme = goal = None
        return forms.Deeds(act, theme, goal, self._window or (), "wish" in situation.sense.traits)


def _filtered(things: forms.ThingsForm, test: forms.Condition) -> forms.ThingsForm:
    return things if test == _ANY else forms.Filter(things, test)
