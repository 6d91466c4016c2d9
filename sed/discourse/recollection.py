"""Questions about what was done and where solids stand: which moment a clause speaks of, and its form's value then."""

from collections.abc import Iterator, Mapping

from sed.compiling.accounting import Surroundings, extents_in
from sed.compiling.questions.scenes import SceneClauses
from sed.discourse import past
from sed.discourse.context import Context
from sed.discourse.scene_evaluation import SceneEvaluator
from sed.logic import forms
from sed.logic.solving import Solution, in_order
from sed.meaning.choices import Query
from sed.meaning.frames import CaseFrame, Description, Flag, Qualifier, Slot, Sort, descriptions_in, rewritten
from sed.meaning.senses import Extent
from sed.reference.candidates import Candidates, Filled, Situation
from sed.reference.clauses import events_of
from sed.reference.nouns import concrete
from sed.reference.recall import Window, is_remembered
from sed.reference.resolver import Resolver
from sed.world.paths import follow
from sed.world.terms import HEARER, NOTHING, Literal, Things

# The roles that judging a state pays heed to.
_JUDGED = frozenset({"agent", "theme", "subject", "place", "goal", "attribute", "identity", "name", "and", "or", "but"})
_MAX_PLACED = 8


class NoSuchEvent(Exception):
    """A clause is dated by something that never happened."""


class Recollection:
    """One clause, held up against the world at the time that it speaks of."""

    def __init__(
        self, frame: CaseFrame, referents: Mapping[Extent, Candidates], context: Context, around: Surroundings
    ) -> None:
        self._frame = frame
        self._referents = referents
        self._context = context
        self._around = around
        # With the topic moved on to whatever events the clause is about.
        self.history = context.history

    def _resolver(self, frame: CaseFrame, moment: int | None = None, window: Window | None = None) -> Resolver:
        """Whatever the moment, "the box" is the one that it was taken to be just now."""
        context = self._context
        if moment is not None and moment < len(context.history.moments):
            world = context.history.moments[moment]
            context = context._replace(world=world, physics=context.physics.at(world))
        resolver = Resolver(context.heads(self._around.lexicon, frame))
        resolver.clauses.window = window
        for description in descriptions_in(frame):
            candidates = self._referents.get(description.head.span)
            if (
                candidates
                and description.definite
                and (description.sort is Sort.PRONOUN or len(candidates.entities) == 1)
            ):
                resolver.pin(description, candidates.entities)
        return resolver

    def used(self) -> Iterator[Extent]:
        """The words that it can answer for. A simulation has them all; elsewhere each must mean something here."""
        frame, heads = self._frame, self._around.resolver.heads
        if not frame.senses or self._context.physics.governs(frame):
            yield from extents_in(frame)
            return
        situation = self._around.resolver.situation(frame)
        has_events = bool(events_of(heads.world, situation)[0])
        is_known = (
            has_events or frame.traits.keys() & {"copula", "relation"} or self._around.resolver.clauses.has_verb(frame)
        )
        yield from [frame.verb.span, *([frame.particle.span] if frame.particle else [])] if is_known else ()
        for slot in frame.slots:
            is_asking = isinstance(slot.filler, Qualifier) and "asks" in slot.filler.word.traits
            if (slot.role in _JUDGED or has_events or is_asking) and all(map(self._is_meaningful, _parts(slot))):
                yield from extents_in(slot)

    def _is_meaningful(self, part: Description | Qualifier) -> bool:
        heads = self._around.resolver.heads
        if isinstance(part, Qualifier):
            if "commanding" in (self._around.lexicon.cue(part.word.text, "IDLE") or {}):
                # To own "only" yachts is more than to own some.
                return False
            is_plain = not part.degree and (
                bool(part.word.traits.keys() - {"noun"}) and "guessed" not in part.word.traits
            )
            return is_plain or (not part.degree and heads.qualities.is_recorded(part, heads.world.things))
        candidates = self._referents.get(part.head.span)
        if (
            part.sort in (Sort.PRONOUN, Sort.GAP)
            or "quantifier" in part.head.traits
            or (candidates and candidates.entities and not candidates.doubts)
        ):
            return True
        is_a_thing = (
            bool(concrete(part.head.nouns[:2])) and not part.asks and part.number is None and part.sort is Sort.NOUN
        )
        return bool(heads.cover(part)) or (is_a_thing and not part.definite) or "region" in part.head.traits

    def _evaluator(self, moment: int | None = None) -> SceneEvaluator:
        return SceneEvaluator(self._resolver(self._frame, moment).heads, self._around.lexicon)

    def solution(self) -> Solution:
        adverbs = (slot.filler.word.traits for slot in self._frame.slots if isinstance(slot.filler, Qualifier))
        asks = next((traits["asks"] for traits in adverbs if "asks" in traits), "")
        try:
            return self._circumstance(asks) if asks else self._of_clause()
        except NoSuchEvent:
            return Solution(forms.Undetermined(), "account")

    def _of_clause(self) -> Solution:
        frame = self._with_phrases_settled()
        situation, history = self._resolver(frame).situation(frame), self.history
        window = self._window(situation)
        if self._context.physics.records(situation) and past.is_about_events(situation):
            clauses = SceneClauses(self._resolver(frame), window)
            if events := self._evaluator().events(clauses.deeds(situation)):
                self.history = history._replace(topic=tuple(reversed(events)))
            return self._solved(frame, None, window)
        moments: list[int | None] = [None]
        if window:
            moments = [past.moment_of(situation, window)]
            self.history = history._replace(then=moments[0])
        elif frame.tense == "past" or "perfect" in frame.aspect or frame.modal == "can":
            # With no time given, the latest at which it was so.
            earlier = list(reversed(range(len(history.moments))))
            moments = [*earlier, None] if frame.tense == "past" else [None, *earlier]
        solutions = (self._solved(frame, moment) for moment in moments)
        first = next(solutions)
        solution = first if first.truth else next((other for other in solutions if other.truth), first)
        if frame.modal == "can" and solution.sort == "truth":
            return solution._replace(truth=self._ability(solution.truth), asked=None)
        return solution

    def _window(self, situation: Situation) -> Window | None:
        window = past.window_of(self.history, situation, self._events_meant)
        if window and window[0] > window[1]:
            raise NoSuchEvent
        return window

    def _solved(self, frame: CaseFrame, moment: int | None, window: Window | None = None) -> Solution:
        """The clause compiled and evaluated as things stood at a moment, or stand now."""
        resolver, evaluator = self._resolver(frame, moment, window), self._evaluator(moment)
        claim = SceneClauses(resolver, window).claim(resolver.situation(frame))
        truth, target = evaluator.truth(claim.truth), claim.target.value if claim.target else None
        solution = Solution(_at(claim.truth, moment), "truth", truth)
        if not isinstance(target, Candidates):
            return solution
        asked, found = target.description, evaluator.witnesses(claim.holding)
        if asked.sort is Sort.ELLIPSIS and target.noun:
            asked = asked._replace(head=asked.head._replace(lemma=target.noun, text=target.noun, traits={}))
        solution = solution._replace(asked=asked, witnesses=found)
        if asked.quantifier == "how_many":
            count = _at(forms.Count(claim.holding), moment)
            return solution._replace(form=count, sort="count", cells=None if truth is None else (len(found),))
        if asked.asks:
            things = _at(claim.holding, moment)
            return solution._replace(form=things, sort="things", cells=None if truth is None else in_order(found))
        return solution._replace(agents=self._agents(found) if truth else NOTHING)

    def _with_phrases_settled(self) -> CaseFrame:
        """ "On top of" may mean directly or anywhere above. Ask, if it makes a difference."""
        frame = self._frame
        links = [slot.link for slot in frame.slots if slot.link and "loosely" in slot.link.traits]
        if not links:
            return frame
        link = links[0]._replace(traits={**links[0].traits, "relation": links[0].traits["loosely"]})
        loose = rewritten(frame, slot=lambda slot: slot._replace(link=link) if slot.link is links[0] else slot)
        assert isinstance(loose, CaseFrame)
        if self._solved(frame, None).witnesses == self._solved(loose, None).witnesses:
            return frame
        options = ("directly on the surface", "anywhere above it")
        answer = self._around.chooser.choose(Query("word", f'What do you mean by "{link.text}"?', options, link.span))
        return loose if answer == (1,) else frame

    def _events_form(self, situation: Situation) -> forms.EventsForm | None:
        """None if the clause is not about what the hearer did."""
        theme = situation.filler("theme")
        done = theme.value if "pro_verb" in situation.sense.traits and theme else None
        if isinstance(done, Candidates) and done.description.sort is not Sort.NOUN:
            return forms.Topic()
        if not is_remembered(situation):
            return None
        window = past.window_of(self.history, situation, self._events_meant)
        return SceneClauses(self._resolver(self._frame), window).deeds(situation)

    def _events_meant(self, situation: Situation) -> list[int] | None:
        """The events that a clause speaks of: those under discussion, or else the latest first."""
        if (form := self._events_form(situation)) is None:
            return None
        events = self._evaluator().events(form)
        return [event for event in events if event in self.history.topic] or events[::-1]

    def _circumstance(self, asks: str) -> Solution:
        frame, history = self._frame, self.history
        situation = self._resolver(frame).situation(frame) if frame.senses else None
        form = self._events_form(situation) if situation else forms.Topic()
        events = (self._events_meant(situation) or []) if situation else list(history.topic)
        is_of_deeds = form is not None and self._context.physics.governs(frame)
        if situation and not is_of_deeds:
            return self._where(situation) if asks == "place" else self._from_event_facts(situation, asks)
        assert form is not None
        circumstance = forms.Circumstance(forms.Aspect(asks), form)
        if situation is None and (asks == "place" or not (is_of_deeds and events)):
            return Solution(circumstance, "values")
        if asks == "place":
            placed = next((history.events[event] for event in events if "goal" in history.events[event].roles), None)
            if placed is None:
                raise NoSuchEvent
            goals = frozenset(placed.roles["goal"])
            return Solution(circumstance, "where", cells=in_order(goals), places=(("", placed.relation, goals),))
        self.history = past.after_accounting(asks, history, events)
        return Solution(circumstance, "account", asks=asks, events=tuple(events[:1]))

    def _from_event_facts(self, situation: Situation, role: str) -> Solution:
        nothing = Qualifier(self._frame.verb)
        asked = Filled(Slot(Flag.ADVERB, nothing, role=role), None, nothing, role)
        form = SceneClauses(self._resolver(self._frame)).event_roles(situation, asked)
        found = self._evaluator().things(form) if form else None
        return Solution(form or forms.Undetermined(), "values", cells=in_order(found) if found else None)

    def _where(self, situation: Situation) -> Solution:
        history, theme = self.history, situation.filler("theme")
        if "copula" not in situation.sense.traits or not theme or not isinstance(theme.value, Candidates):
            return self._from_event_facts(situation, "place")
        window, things = self._window(situation), sorted(theme.value.all_entities)
        moment = past.moment_of(situation, window) if window else None
        if window is None and self._frame.tense == "past":
            moves = history.matching("grasp", {"theme": frozenset(things)})
            moment = history.events[moves[-1]].start if moves else None
        resolver = self._resolver(self._frame, moment)
        places = tuple((thing, *place) for thing in things[:_MAX_PLACED] for place in _places_of(resolver, thing))
        form = forms.Whereabouts(forms.Named(frozenset(things)), resolver.world.relations.holder)
        return Solution(
            form, "where", cells=in_order({term for *_, own in places for term in own}) or None, places=places
        )

    def _ability(self, truth: bool | None) -> bool | None:
        """What is or has been so can be so. What has not is unknown, unless it would take a hand to do it."""
        agent, physics = self._frame.role("agent"), self._context.physics
        if (
            "act" in self._frame.traits
            and physics.governs(self._frame)
            and agent
            and isinstance(agent.filler, Description)
        ):
            return not self._referents[agent.filler.head.span].entities <= physics.things(self._context.world)
        return truth or None

    def _agents(self, things: Things) -> Things:
        """ "Is it supported?" deserves "by the table"."""
        frame, traits, resolver = self._frame, self._frame.traits, self._around.resolver
        if not frame.passive or frame.role("agent") or "relation" not in traits:
            return NOTHING
        everything = self._context.physics.things(resolver.world)
        return frozenset(
            resolver.locator.related(traits["relation"], everything, things, backwards="converse" in traits)
        )


def _at(form: forms.TruthForm | forms.ThingsForm | forms.ValuesForm, moment: int | None) -> forms.Form:
    if moment is None:
        return form
    if isinstance(form, forms.TruthForm):
        return forms.TruthThen(form, forms.Constant(moment))
    then = forms.Constant(moment)
    return forms.ThingsThen(form, then) if isinstance(form, forms.ThingsForm) else forms.ValuesThen(form, then)


def _parts(slot: Slot) -> Iterator[Description | Qualifier]:
    if slot.governor:
        yield slot.governor
    if isinstance(slot.filler, Qualifier):
        yield slot.filler
        return
    if isinstance(slot.filler, Description):
        yield slot.filler
        yield from slot.filler.qualities
    for inner in slot.filler.slots:
        yield from _parts(inner)


def _places_of(resolver: Resolver, thing: str) -> list[tuple[str, frozenset[str | Literal]]]:
    world, alone = resolver.world, frozenset([thing])
    if resolver.locator.related("held_by", alone, frozenset([HEARER])):
        return [("held_by", frozenset([HEARER]))]
    direct = {each: follow(world.facts, world.relations.direct(each), alone) for each in ("in", "on", "under", "near")}
    # ":isOn true" is no place, and what is in a box need not be said to be on it too.
    direct["on"] = {each for each in direct["on"] if isinstance(each, str) and each not in direct["in"]}
    places = [(relation, frozenset(found)) for relation, found in direct.items() if found]
    if places or not (position := world.geometry.position(thing)):
        return places
    near = resolver.locator.related("near", world.things, alone)
    return [("near", frozenset(near)) if near else ("at", frozenset([Literal("x {:g}, y {:g}".format(*position))]))]
