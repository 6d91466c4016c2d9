"""Answering a question from the world, or from its history."""

from typing import NamedTuple

from sed.dialog import past
from sed.dialog.wording import Wording, listed, number_word
from sed.discourse.context import Context
from sed.discourse.truth import Judgement, judge
from sed.meaning.choices import Query
from sed.meaning.frames import CaseFrame, Description, Flag, Qualifier, Slot, Sort, descriptions_in, rewritten
from sed.pipeline.consequences import ClauseInContext
from sed.reference.candidates import Candidates, Filled, Situation
from sed.reference.describing import Describer
from sed.reference.nouns import Thesaurus
from sed.reference.recall import Window, recalled
from sed.reference.resolver import Resolver
from sed.world.history import History
from sed.world.paths import follow
from sed.world.terms import HEARER, Literal, Things

UNKNOWN = "I don't know"


class Reply(NamedTuple):
    text: str
    history: History
    judgement: Judgement = Judgement(None)


class Answerer:
    """One clause, held up against the world at the time that it speaks of."""

    def __init__(self, grounded: ClauseInContext, context: Context, thesaurus: Thesaurus, wording: Wording) -> None:
        self._grounded = grounded
        self._context = context
        self._thesaurus = thesaurus
        self._wording = wording
        self._frame = grounded.clause.frame
        self._history = context.history
        said = (slot.filler for slot in self._frame.slots if isinstance(slot.filler, Description))
        wording.avoided += [grounded.text[each.span.start : each.span.end] for each in said if each.definite]

    def _resolver(self, frame: CaseFrame, moment: int | None = None, window: Window | None = None) -> Resolver:
        """Whatever the moment, "the box" is the one that it was taken to be just now."""
        context = self._context
        if moment is not None and moment < len(context.history.moments):
            world = context.history.moments[moment]
            context = context._replace(world=world, physics=context.physics.at(world))
        resolver = Resolver(context.heads(self._thesaurus, frame))
        resolver.clauses.window = window
        for description in descriptions_in(frame):
            found = self._grounded.clause.referents.get(description.head.span)
            if found and description.definite and (description.sort is Sort.PRONOUN or len(found.entities) == 1):
                resolver.pin(description, found.entities)
        return resolver

    def judged(self) -> Judgement:
        frame = self._with_phrases_settled()
        situation = self._resolver(frame).situation(frame)
        history = self._history
        window = past.window_of(history, situation)
        if window and window[0] > window[1]:
            raise NoSuchEvent
        if self._context.physics.records(situation) and past.is_about_events(situation):
            resolver = self._resolver(frame, window=window)
            situation = resolver.situation(frame)
            if events := recalled(history, situation, window):
                self._history = history._replace(topic=tuple(reversed(events)))
            return judge(resolver, situation)
        moments: list[int | None] = [None]
        if window:
            moments = [past.moment_of(situation, window)]
            self._history = history._replace(then=moments[0])
        elif frame.tense == "past" or "perfect" in frame.aspect or frame.modal == "can":
            # With no time given, the latest at which it was so.
            earlier = list(reversed(range(len(history.moments))))
            moments = [*earlier, None] if frame.tense == "past" else [None, *earlier]
        judgements = (judge(resolver := self._resolver(frame, moment), resolver.situation(frame)) for moment in moments)
        first = next(judgements)
        return first if first.truth else next((each for each in judgements if each.truth), first)

    def _with_phrases_settled(self) -> CaseFrame:
        """ "On top of" may mean directly or anywhere above. Ask, if it makes a difference."""
        frame = self._frame
        links = [slot.link for slot in frame.slots if slot.link and "loosely" in slot.link.traits]
        if not links:
            return frame
        link = links[0]._replace(traits={**links[0].traits, "relation": links[0].traits["loosely"]})
        loose = rewritten(frame, slot=lambda slot: slot._replace(link=link) if slot.link is links[0] else slot)
        assert isinstance(loose, CaseFrame)
        strict, wide = (judge(r := self._resolver(each), r.situation(each)) for each in (frame, loose))
        if strict.witnesses == wide.witnesses:
            return frame
        options = ("directly on the surface", "anywhere above it")
        answer = self._grounded.chooser.choose(Query("word", f'What do you mean by "{link.text}"?', options, link.span))
        return loose if answer == (1,) else frame

    def answer(self) -> Reply:
        frame = self._frame
        asks = next(
            (
                s.filler.word.traits["asks"]
                for s in frame.slots
                if isinstance(s.filler, Qualifier) and "asks" in s.filler.word.traits
            ),
            "",
        )
        try:
            if asks:
                return Reply(self._circumstance(asks), self._history)
            if (value := self._attribute()) is not None:
                return Reply(value, self._history)
            judgement = self.judged()
        except NoSuchEvent:
            return Reply(past.NEVER, self._history)
        target = judgement.target.value if judgement.target else None
        if isinstance(target, Candidates) and target.description.asks:
            return Reply(self._which(judgement, target.description), self._history, judgement)
        return Reply(
            self._ability(judgement) if frame.modal == "can" else self._whether(judgement), self._history, judgement
        )

    def _circumstance(self, asks: str) -> str:
        frame, history = self._frame, self._history
        situation = self._resolver(frame).situation(frame) if frame.senses else None
        events = past.events_meant(history, situation) if situation else list(history.topic)
        if asks == "place":
            return self._where(situation, events) if situation else UNKNOWN
        if events is None or not self._context.physics.governs(frame) or not (events or situation):
            return self._from_event_facts(situation, asks) if situation else UNKNOWN
        text, self._history = past.account(asks, history, events, self._wording)
        return text

    def _from_event_facts(self, situation: Situation, role: str) -> str:
        resolver = self._resolver(self._frame)
        asked = Filled(
            Slot(Flag.ADVERB, Qualifier(self._frame.verb), role=role), None, Qualifier(self._frame.verb), role
        )
        found = resolver.clauses.of_events(situation, asked)
        return self._values(found) if found else UNKNOWN

    def _where(self, situation: Situation, events: list[int] | None) -> str:
        history = self._history
        if events is not None and self._context.physics.governs(self._frame):
            placed = [history.events[each] for each in events if "goal" in history.events[each].roles]
            return (
                f"{placed[0].relation.replace('_', ' ')} {self._wording.things(placed[0].roles['goal'])}"
                if placed
                else past.NEVER
            )
        theme = situation.filler("theme")
        if "copula" not in situation.sense.traits or not theme or not isinstance(theme.value, Candidates):
            return self._from_event_facts(situation, "place")
        window = past.window_of(history, situation)
        if window and window[0] > window[1]:
            return past.NEVER
        things = sorted(theme.value.all_entities)
        moment = past.moment_of(situation, window) if window else None
        if window is None and self._frame.tense == "past":
            moves = history.matching("grasp", {"theme": frozenset(things)})
            moment = history.events[moves[-1]].start if moves else None
        resolver = self._resolver(self._frame, moment)
        places = [(thing, place) for thing in things[:8] if (place := self._place(resolver, thing))]
        if len(things) == 1 or not places:
            return places[0][1] if places else UNKNOWN
        return listed([f"{self._wording.thing(thing)} is {place}" for thing, place in places])

    def _place(self, resolver: Resolver, thing: str) -> str:
        world = resolver.world
        if resolver.locator.related("held_by", frozenset([thing]), frozenset([HEARER])):
            return "in my hand"
        direct = {
            relation: follow(world.facts, world.relations.direct(relation), (thing,))
            for relation in ("in", "on", "under", "near")
        }
        # ":isOn true" is no place, and what is in a box need not be said to be on it too.
        direct["on"] = {each for each in direct["on"] if isinstance(each, str) and each not in direct["in"]}
        phrases = [
            f"{relation} {self._wording.things(frozenset(found))}" for relation, found in direct.items() if found
        ]
        if not phrases and (position := world.geometry.position(thing)):
            near = resolver.locator.related("near", world.things, frozenset([thing]))
            return f"near {self._wording.things(frozenset(near))}" if near else "at x {:g}, y {:g}".format(*position)
        return ", ".join(phrases)

    def _values(self, values: set[str | Literal]) -> str:
        world = self._context.world
        typed = (
            self._wording.thing(v)
            if isinstance(v, str)
            and "physical" in self._grounded.resolver.heads.nouns.kinds_of(v)
            and v in self._context.physics.things(world)
            else world.label(v)
            for v in sorted(values, key=str)
        )
        return listed(list(dict.fromkeys(typed)))

    def _attribute(self) -> str | None:
        """ "What colour is it?", "how tall is it?", "what is its colour?" and "what is a steeple?"."""
        frame, resolver = self._frame, self._grounded.resolver
        pair = [s.filler for s in frame.slots if s.role in ("theme", "identity") and isinstance(s.filler, Description)]
        if not frame.role("identity") or len(pair) != 2 or not any(each.asks for each in pair):
            return None
        asked, other = pair if pair[0].asks else pair[::-1]
        if "quantifier" in asked.head.traits:
            owners = [other.possessor] if other.possessor else [s.filler for s in other.slots if s.relation == "of"]
            if not (
                owners and isinstance(owners[0], Description) and resolver.heads.qualities.is_attribute(other.head)
            ):
                return self._what_it_is(other)
            asked, other = other, owners[0]
        qualities = resolver.heads.qualities
        if not (qualities.is_attribute(asked.head) or "scale" in asked.head.traits or "attribute" in asked.head.traits):
            return None
        things = self._grounded.clause.referents[other.head.span].entities
        values = qualities.values_of(things, asked.head)
        scale = asked.head.traits.get("scale", asked.head.lemma)
        values = values or {
            Literal(f"{amount:g}") for each in things if (amount := qualities.measure(each, scale)) is not None
        }
        return self._values(values) if values else UNKNOWN

    def _what_it_is(self, description: Description) -> str | None:
        found = self._grounded.clause.referents[description.head.span]
        for law in self._context.laws:
            if law.noun == found.noun and not description.definite:
                slot = law.frame.role("identity")
                return law.text[slot.start :].rstrip(". ") if slot else None
        is_named = description.sort is not Sort.NOUN or not (description.qualities or description.slots)
        if not (description.definite and is_named and len(found.entities) == 1):
            return None if found.entities else UNKNOWN
        heads, thing = self._grounded.resolver.heads, min(found.entities)
        words = " ".join([*Describer(heads).adjectives(thing), heads.nouns.noun_for(thing)])
        return f"{'an' if words[0] in 'aeiou' else 'a'} {words}"

    def _which(self, judgement: Judgement, asked: Description) -> str:
        found = judgement.witnesses
        if judgement.truth is None:
            return "none that I know of" if asked.quantifier == "how_many" else UNKNOWN
        if asked.quantifier == "how_many":
            sure = self._context.world.closed
            return number_word(len(found)) + (" of them" if sure and found else "" if sure else " that I know of")
        if not found:
            return (
                "nothing" if "anything" in asked.head.traits else "nobody" if asked.head.lemma == "person" else "none"
            )
        return self._wording.things(found)

    def _ability(self, judgement: Judgement) -> str:
        """What is or has been so can be so. What has not is unknown, unless it would take a hand to do it."""
        agent = self._frame.role("agent")
        if (
            "act" in self._frame.traits
            and self._context.physics.governs(self._frame)
            and agent
            and isinstance(agent.filler, Description)
        ):
            doers = self._grounded.clause.referents[agent.filler.head.span].entities
            return "no" if doers <= self._context.physics.things(self._context.world) else "yes"
        return "yes" if judgement.truth else UNKNOWN

    def _whether(self, judgement: Judgement) -> str:
        if not judgement.truth:
            return UNKNOWN if judgement.truth is None else "no"
        target, found = judgement.target, judgement.witnesses
        if target is None or not isinstance(target.value, Candidates) or not found:
            return "yes"
        description = target.value.description
        if description.definite or description.quantifier == "every":
            return "yes" + self._by_whom(found)
        return f"yes, {self.counted(found, description)}"

    def counted(self, found: Things, description: Description) -> str:
        count = f"{number_word(len(found))} {'things' if 'anything' in description.head.traits else 'of them'}: "
        return count * (len(found) > 1) + self._wording.things(found)

    def _by_whom(self, things: Things) -> str:
        """ "Is it supported?" deserves "by the table"."""
        frame, traits = self._frame, self._frame.traits
        if not frame.passive or frame.role("agent") or "relation" not in traits:
            return ""
        resolver = self._grounded.resolver
        everything = self._context.physics.things(resolver.world)
        agents = resolver.locator.related(traits["relation"], everything, things, backwards="converse" in traits)
        return f", by {self._wording.things(frozenset(agents))}" if agents else ""


class NoSuchEvent(Exception):
    """A clause is dated by something that never happened."""
