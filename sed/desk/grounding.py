"""What each noun phrase of a settled frame stands for, asking "which one?" where that is still open."""

from typing import NamedTuple

from sed.desk.evidence import selected
from sed.meaning.choices import Chooser, Query
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import (
    CaseFrame,
    Description,
    Flag,
    Mood,
    Slot,
    Sort,
    descriptions_in,
    head_of,
    is_gap,
    words_in,
)
from sed.meaning.senses import Extent
from sed.reference.candidates import Candidates, Filled, Situation
from sed.reference.describing import Describer
from sed.reference.focus import Mention
from sed.reference.resolver import Resolver, how_many, is_ambiguous, meets, presupposes
from sed.world.terms import NOTHING, Things

MAX_OPTIONS = 5
# Past this many candidates, an answer in words is matched against their names alone.
_MAX_DESCRIBED = 500
_PROMINENCE = {"theme": 0, "goal": 1, "agent": 2}


class Grounding(NamedTuple):
    # By the span of each phrase's head.
    referents: dict[Extent, Candidates]
    problems: list[Problem]
    mentions: list[Mention]


class Grounder:
    def __init__(self, resolver: Resolver, chooser: Chooser | None, text: str) -> None:
        """With no `chooser`, a phrase that fits several things stands for them all."""
        self._resolver = resolver
        self._chooser = chooser
        self._text = text
        self._referents: dict[Extent, Candidates] = {}
        self._problems: list[Problem] = []
        self._mentions: list[tuple[int, Mention]] = []

    def ground(self, frame: CaseFrame) -> Grounding:
        for slot in (slot for thing in descriptions_in(frame) for slot in thing.slots):
            # What is excepted is as much acted on as the rest, so it too must be unique.
            if slot.flag is Flag.EXCEPTION and isinstance(slot.filler, Description):
                excepted = self._resolver.select(self._resolver.candidates(slot.filler), None)
                if is_ambiguous(excepted):
                    self._resolver.pin(slot.filler, self.ask_which(excepted).entities)
        self._ground_clause(self._resolver.situation(frame), frame.mood)
        mentions = [mention for _, mention in sorted(self._mentions, key=lambda pair: pair[0])]
        return Grounding(self._referents, list(dict.fromkeys(self._problems)), mentions)

    def _ground_clause(self, situation: Situation, mood: Mood) -> None:
        # The object first: where it turns out to be may settle which place was meant.
        for filled in sorted(situation.filled, key=lambda filled: filled.role != "theme"):
            if isinstance(filled.value, Situation):
                inner = filled.value.frame
                conjoined, before = filled.slot.flag is Flag.CONJUNCT, len(self._mentions)
                self._ground_clause(
                    filled.value,
                    mood if conjoined else Mood.QUESTION if inner.mood is Mood.QUESTION else Mood.STATEMENT,
                )
                if mood is Mood.COMMAND and filled.slot.flag is Flag.SUBORDINATE:
                    # After "stop the fan if the door is open", "it" is the fan.
                    self._mentions[before:] = [(max(rank, 3), mention) for rank, mention in self._mentions[before:]]
            elif filled.slot.flag is Flag.SUBORDINATE:
                # "If necessary" refers to no thing.
                continue
            elif isinstance(filled.value, Candidates) and not is_gap(filled.slot.filler):
                self._ground_argument(situation, filled, mood)

    def _ground_argument(self, situation: Situation, filled: Filled, mood: Mood) -> None:
        resolver = self._resolver
        theme = situation.filler("theme")
        settled = self._referents.get(head_of(theme.slot.filler).span) if theme else None
        candidates = selected(resolver, situation, filled, settled.entities if settled else None)
        if candidates.description.asks:
            answers = resolver.clauses.solve(situation, filled, candidates.entities) or NOTHING
            candidates = candidates.only(candidates.entities - answers if situation.frame.negated else answers)
        new = "creates" in situation.sense.traits or filled.role in ("identity", "name")
        members = [self._settle(member, mood, new, situation.frame) for member in candidates.members]
        # A command is about its object, and anything else about its subject.
        is_topic = mood is not Mood.COMMAND and filled.slot.flag is Flag.SUBJECT
        opened = filled.role == "theme" and "opens" in situation.sense.traits and not situation.frame.negated
        for member in members:
            self._record(member, -1 if is_topic else _PROMINENCE.get(filled.role, 3), opened=opened)
        if len(members) > 1:
            together = candidates.description._replace(plural=not candidates.either)
            entities = frozenset().union(*(member.entities for member in members))
            self._mentions.insert(0, (_PROMINENCE.get(filled.role, 3), Mention(together, entities, candidates.kinds)))

    def _settle(self, found: Candidates, mood: Mood, new: bool, frame: CaseFrame) -> Candidates:
        description = found.description
        if is_ambiguous(found) and not (new and description.sort is not Sort.NAME and not description.definite):
            return self.ask_which(found)
        if new and description.sort is Sort.NAME and mood is Mood.COMMAND:
            return found
        if "pro_verb" in frame.traits and description.sort is not Sort.NOUN:
            # In "do that", it is an event that is meant.
            return found.only(NOTHING)
        needed = description.definite or (mood is Mood.COMMAND and not new and not frame.negated)
        if (
            not found.entities
            and needed
            and presupposes(found, self._resolver.world)
            and description.quantifier != "no"
        ):
            self._problems.append(self._unresolved(found, mood, *self._phrase(description)))
        elif (
            needed
            and found.entities
            and description.number
            and not meets(len(found.entities), description._replace(bound=""))
        ):
            phrase, span = self._phrase(description)
            message = f'"{phrase}" asks for {description.number}, and the world has {len(found.entities)}'
            self._problems.append(Problem("too-few", message, span, fatal=self._resolver.world.closed))
        return found

    def _unresolved(self, found: Candidates, mood: Mood, phrase: str, span: Extent) -> Problem:
        description, heads = found.description, self._resolver.heads
        # A statement may bring in someone new by name.
        introduced = mood is Mood.STATEMENT and description.sort in (Sort.NAME, Sort.ELLIPSIS)
        if description.sort is Sort.PRONOUN or (description.sort is Sort.ELLIPSIS and description.quantifier == "this"):
            message, hint = f'nothing has been mentioned that "{phrase}" could stand for', "Name the thing."
            return Problem("unresolved", message, span, hint, heads.world.closed)
        if not heads.world.closed or introduced:
            return Problem("unresolved", f'nothing known fits "{phrase}"', span)
        message = f'nothing in this world fits "{phrase}"'
        if self._chooser is None:
            # The logical form has the last word on such a phrase, so a hint would go unread.
            return Problem("no-referent", message, span, fatal=True)
        others = heads.cover(description).entities or heads.nouns.approximate(description.head.lemma).entities
        hint = (
            f"There is {', '.join(Describer(heads).distinguish(sorted(others), MAX_OPTIONS))}."
            if 0 < len(others) <= MAX_OPTIONS
            else "Check the name against the world."
        )
        return Problem("no-referent", message, span, hint, fatal=True)

    def _phrase(self, description: Description) -> tuple[str, Extent]:
        own = description._replace(slots=tuple(slot for slot in description.slots if slot.flag is not Flag.CONJUNCT))
        span = Extent(description.span.start, max(description.span.end, *(word.span.end for word in words_in(own))))
        return " ".join(self._text[span.start : span.end].split()), span

    def ask_which(self, found: Candidates) -> Candidates:
        if self._chooser is None:
            return found
        describer = Describer(self._resolver.heads)
        phrase, span = self._phrase(found.description)
        wanted = how_many(found.description) or 1
        pool, chosen = sorted(found.entities), list[str]()
        standing = pool
        while len(chosen) < wanted:
            options = describer.distinguish(standing, MAX_OPTIONS)
            aliases = tuple(map(describer.keywords, standing)) if len(standing) <= _MAX_DESCRIBED else ()
            lead = "Which other" if chosen else "Which one"
            query = Query("referent", f'{lead} do you mean by "{phrase}"?', tuple(options), span, aliases)
            answer = self._chooser.choose(query)
            if answer is None:
                return found.only({*chosen, *standing[: wanted - len(chosen)]})
            standing = [standing[index] for index in answer]
            if len(standing) == 1:
                chosen += standing
                standing = [each for each in pool if each not in chosen]
        return found.only(set(chosen))

    def _record(self, found: Candidates, prominence: int, *, opened: bool = False) -> None:
        """Note a phrase's referents, then those of the phrases inside it."""
        description = found.description
        if description.head.span in self._referents or is_gap(description):
            return
        self._referents[description.head.span] = found
        self._problems += found.doubts
        if found.whole and found.entities:
            whole = self._resolver.heads.nouns.noun_for(min(found.entities))
            message = f'took "{description.head.text}" to be a part of the {whole}'
            self._problems.append(Problem("part", message, description.head.span))
        if (
            description.head.traits.get("refers") not in ("speaker", "hearer", "nothing")
            and "region" not in description.head.traits
        ):
            self._mentions.append((prominence, Mention(description, found.entities, found.kinds, opened)))
        if description.possessor and not is_gap(description.possessor):
            owner = self._resolver.candidates(description.possessor)
            owners = self._resolver.locator.related("of", owner.entities, found.entities, backwards=True)
            self._record(owner.only(owners or owner.entities), 4)
        for slot in description.slots:
            if slot.flag is not Flag.CONJUNCT:
                self._record_inner(found.entities, slot)

    def _record_inner(self, things: Things, slot: Slot) -> None:
        value = self._resolver.value(slot.filler)
        if isinstance(value, Candidates):
            landmark = self._resolver.reached_from(things, slot, value) if slot.flag is Flag.PREPOSITION else value
            for member in landmark.members:
                self._record(member, 4)
        elif isinstance(value, Situation):
            if slot.flag is Flag.RELATIVE and slot.link and "stands_for" in slot.link.traits:
                pronoun = Description(slot.link, slot.link.span, Sort.PRONOUN, "the")
                self._referents[pronoun.span] = Candidates(pronoun, things)
            for filled in value.filled:
                self._record_inner(things, filled.slot)
