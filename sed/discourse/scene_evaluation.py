"""The value of a form in a scene: a simulation's solids, a map's positions, and the history of what was done.

Here "not" passes only what is known to fail, since nobody lists who owns what until they are told.
"""

import math
from collections.abc import Collection, Set
from typing import Any

from sed.logic import forms
from sed.logic.cells import compares
from sed.logic.evaluation import Evaluator, NoFact, Terms
from sed.logic.forms.scenes import OWNERSHIP
from sed.meaning.frames import Description, Qualifier
from sed.meaning.senses import Extent, Word
from sed.reference.candidates import Candidates, Verdict
from sed.reference.heads import HeadResolver
from sed.reference.recall import participants
from sed.words.lexicon import Lexicon
from sed.world.paths import follow, step
from sed.world.terms import SED
from sed.world.told import denial_of

_NOWHERE = Extent(0, 0)


class SceneEvaluator(Evaluator):
    def __init__(self, heads: HeadResolver, lexicon: Lexicon) -> None:
        super().__init__(heads.world, heads.locator)
        self._heads = heads
        self._lexicon = lexicon

    def events(self, form: forms.EventsForm) -> list[int]:
        """By their numbers in the history, the earliest first."""
        history = self._heads.history
        if not isinstance(form, forms.Deeds):
            return list(history.topic)
        roles = {role: self.things(things) for role, things in (("theme", form.theme), ("goal", form.goal)) if things}
        first, last = form.between or (0, math.inf)
        events = ((number, history.events[number]) for number in history.matching(form.act, roles))
        return [
            number
            for number, event in events
            if first <= event.start <= event.end <= last and not (form.commanded and event.parent is not None)
        ]

    def _things(self, form: forms.ThingsForm) -> Terms:
        if isinstance(form, forms.Participants):
            return participants(self._heads.history, self.events(form.events), form.role)
        return self._heads.physics.things(self._world) if form == forms.Kind() else super()._things(form)

    def measured(self, measure: forms.Measure, things: Collection[Any]) -> dict[Any, Collection[Any]]:
        if not isinstance(measure, forms.Degree):
            return super().measured(measure, things)
        degrees = self._heads.qualities.measures(things, self._quality(measure.adjective))
        return {thing: [degrees[thing]] if thing in degrees else [] for thing in things}

    def _quality(self, adjective: str) -> Qualifier:
        readings = (
            reading for reading in self._lexicon.readings(adjective) if reading.category in ("ADJ", "PREDICATIVE")
        )
        lemma, traits = next(((reading.lemma, reading.traits) for reading in readings), (adjective, {}))
        return Qualifier(Word(adjective, lemma, _NOWHERE, traits), traits.get("degree", ""))

    def _tested(self, test: forms.Qualified, things: Set[Any]) -> tuple[Candidates, Verdict]:
        some = Description(Word(test.noun, test.noun, _NOWHERE, {}), _NOWHERE, quantifier="a")
        return self._heads.qualified(Candidates(some, frozenset(things), noun=test.noun), self._quality(test.adjective))

    def passing(self, test: forms.Condition, among: Set[Any]) -> Set[Any]:
        match test:
            case forms.Not(inner):
                return self.failing(inner, among)
            case forms.Qualified():
                candidates, verdict = self._tested(test, among)
                return candidates.entities if verdict >= Verdict.DISTANT else frozenset()
            case forms.Situated("between", forms.Either(ends), False):
                return self._heads.locator.between(frozenset(among), list(map(self.things, ends)))
            case forms.Situated():
                return self._situated(test, frozenset(among))
        return super().passing(test, among)

    def _situated(self, test: forms.Situated, things: Terms) -> Set[Any]:
        related, landmarks = self._heads.locator.related, self.things(test.to)
        if (test.operator, test.number) == (forms.Comparator.AT_LEAST, 1):
            return related(test.relation, things, landmarks, backwards=test.backwards)
        each = [related(test.relation, things, frozenset([one]), backwards=test.backwards) for one in landmarks]
        counts = {thing: sum(thing in found for found in each) for thing in things}
        if test.number is None:
            return {thing for thing, count in counts.items() if count == len(landmarks - {thing}) > 0}
        return {thing for thing, count in counts.items() if compares(count, test.operator, test.number)}

    def failing(self, test: forms.Condition, among: Set[Any]) -> Set[Any]:
        if not isinstance(test, forms.Situated | forms.Qualified | forms.Among):
            return super().failing(test, among)
        rest, heads = frozenset(among - self.passing(test, among)), self._heads
        if isinstance(test, forms.Among):
            return rest if self._world.closed else frozenset()
        if isinstance(test, forms.Qualified):
            # A closed world lists all its things, but need not have an opinion on every adjective.
            if self._world.closed:
                return rest if heads.qualities.is_recorded(self._quality(test.adjective), rest) else frozenset()
            return {thing for thing in rest if self._tested(test, {thing})[1] is Verdict.FAILS}
        landmarks = self.things(test.to)
        denied = rest & follow(
            self._facts, step(denial_of(SED + test.relation)), landmarks, backwards=not test.backwards
        )
        if test.relation == OWNERSHIP:
            # What is known to be someone else's is not mine.
            anyone = self._world.things | heads.speaker("speaker") | heads.speaker("hearer")
            return denied if test.backwards else denied | heads.locator.related(OWNERSHIP, rest, anyone)
        if self._world.closed:
            return rest
        return denied if test.backwards else denied | (rest - heads.locator.possibly_at(test.relation, rest, landmarks))

    def counts(self, things: forms.ThingsForm) -> tuple[int, float]:
        """The fewest and the most that there may be of some things. An open world may not list them all."""
        known = len(self.things(things))
        if not self._world.closed:
            return known, math.inf
        if not isinstance(things, forms.Filter):
            return known, known
        return known, len((pool := self.things(things.base)) - self.failing(things.test, pool))

    def truth(self, form: forms.TruthForm) -> bool | None:
        try:
            match form:
                case forms.Some(things):
                    least, most = self.counts(things)
                    return True if least else None if most else False
                case forms.Comparison(forms.Count(things), operator, forms.Constant(number)):
                    least, most = self.counts(things)
                    if isinstance(number, str) or least < number < most:
                        return None
                    verdicts = {compares(count, operator, number) for count in (least, most)}
                    return verdicts.pop() if len(verdicts) == 1 else None
                case forms.Every(things, test):
                    members = self.things(things)
                    if not members:
                        return False if self._world.closed else None
                    return (
                        True
                        if self.passing(test, members) == members
                        else False
                        if self.failing(test, members)
                        else None
                    )
            return super().truth(form)
        except NoFact:
            return None
