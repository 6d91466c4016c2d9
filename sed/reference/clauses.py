"""Which things make a clause true when put in its gap: by a relation, a property named for the verb, or an event."""

from __future__ import annotations

from collections.abc import Set
from typing import Protocol

from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Flag, Qualifier, Slot, is_gap
from sed.meaning.senses import Word
from sed.reference.candidates import Candidates, Filled, Situation, Value, Verdict, sift
from sed.reference.heads import HeadResolver
from sed.reference.locating import Locator
from sed.reference.recall import Window, inner_act, participants, recalled
from sed.world.paths import NO_PATH, Path, either, follow, inverse, step
from sed.world.terms import NOTHING, TYPE, Term, Things
from sed.world.told import Said
from sed.world.upper import upper_ontology
from sed.world.world import World


def classes_for_verb(world: World, lemma: str, particle: str) -> list[str]:
    stems = (lemma, lemma.removesuffix("e"), lemma + lemma[-1:])
    names = [f"{name} {particle}" for name in (lemma, *(stem + "ing" for stem in stems))]
    return sorted({term for name in names for term in world.names.called(name)} & world.schema.classes)


def events_of(world: World, situation: Situation) -> tuple[Things, list[str]]:
    """The instances of the classes that are named for a verb, and those classes."""
    lemma, particle = situation.frame.verb.lemma, situation.sense.particle
    key = ("events", lemma, particle)
    if (found := world.memory.get(key)) is None:
        classes = classes_for_verb(world, lemma, particle)
        found = world.memory[key] = NOTHING.union(*map(world.schema.instances, classes)), classes
    return found


def told_events(world: World, situation: Situation) -> Things:
    """The events of a verb that statements have told of. Each has its phrases under their prepositions."""
    verb = f"{situation.frame.verb.lemma} {situation.sense.particle}".strip()
    return frozenset(world.facts.subjects(TYPE, Said.EVENT.term(verb))) if world.has_been_told else NOTHING


def case_names(role: str, slot: Slot | None = None) -> list[str]:
    """What an event's property for a case may be called: the role, or the preposition."""
    names = [role, *upper_ontology().roles.get(role, ())]
    return [*names, slot.link.text, slot.link.lemma.replace("_", " ")] if slot and slot.link else names


def gap_in(situation: Situation) -> Filled | None:
    """The slot with the gap, in this clause or in what it says was told or begun."""
    slots = (*situation.filled, *inner_act(situation).filled)
    return next((filled for filled in slots if is_gap(filled.slot.filler)), None)


def describes(situation: Situation) -> bool:
    """Whether a clause says how its theme is. "Placed on the box" says where it is, not who put it there."""
    frame, traits = situation.frame, situation.sense.traits
    is_a_result = frame.passive and "moves" in traits and frame.tense != "past" and "perfect" not in frame.aspect
    return "copula" in traits or (
        is_a_result and situation.filler("agent") is None and situation.filler("goal") is not None
    )


class PhraseResolver(Protocol):
    """Clauses and noun phrases lie inside one another. This is what a clause needs done for its phrases."""

    heads: HeadResolver
    locator: Locator
    world: World

    def narrow(self, found: Candidates, slot: Slot, value: Value) -> tuple[Candidates, Verdict]: ...

    def holding(
        self, things: Things, slot: Slot, relation: str, landmark: Candidates, backwards: bool = False
    ) -> Set[str]: ...


class Clauses:
    def __init__(self, resolver: PhraseResolver) -> None:
        self._resolver = resolver
        self._world = resolver.world
        # The moments of the history that count.
        self.window: Window | None = None

    def narrow(self, found: Candidates, slot: Slot, situation: Situation) -> tuple[Candidates, Verdict]:
        """Apply a relative clause."""
        gap = gap_in(situation)
        if gap and describes(situation) and gap.role == "theme":
            narrowed, verdict = self._described(found, situation, gap)
        else:
            holding = self.solve(situation, gap, found.entities) if gap else self._by_owned(found, situation)
            verb = situation.frame.verb
            doubt = Problem(
                "unverified", f'nothing says whether "{verb.text}" fits the {found.description.head.text}', verb.span
            )
            if situation.frame.negated and holding is not None:
                holding = found.entities - holding
            # A world that records no such events is silent on them, even if it is closed.
            closed = self._world.closed and holding is not None
            narrowed, verdict = sift(found, holding or NOTHING, closed, lambda things: things, doubt)
        for filled in situation.filled:
            if filled.slot.flag is Flag.CONJUNCT and isinstance(filled.value, Situation):
                if filled.slot.relation == "or":
                    other, second = self.narrow(found, slot, filled.value)
                    narrowed, verdict = other.only(narrowed.entities | other.entities), max(verdict, second)
                elif narrowed.entities:
                    narrowed, second = self.narrow(narrowed, slot, filled.value)
                    verdict = min(verdict, second)
        return narrowed, verdict

    def _described(self, found: Candidates, situation: Situation, theme: Filled) -> tuple[Candidates, Verdict]:
        """ "That is red", "that stands on the table": each complement is as good as a modifier."""
        narrowed, verdict = found, Verdict.HOLDS
        for filled in situation.filled:
            if (
                filled is theme
                or not narrowed.entities
                or filled.role not in ("place", "goal", "attribute", "identity")
            ):
                continue
            if filled.role == "identity" and isinstance(filled.value, Candidates):
                same = narrowed.entities & filled.value.all_entities
                narrowed, step = narrowed.only(same), Verdict.HOLDS if same else Verdict.FAILS
            elif isinstance(filled.value, Qualifier) and filled.value.alternative:
                other, step = self._resolver.narrow(found, filled.slot, filled.value)
                narrowed = narrowed.only(narrowed.entities | other.entities)
            else:
                narrowed, step = self._resolver.narrow(narrowed, filled.slot, filled.value)
            verdict = min(verdict, step)
        if not situation.frame.negated or verdict is Verdict.UNKNOWN:
            return narrowed, verdict
        rest = found.entities - narrowed.entities
        return found.only(rest), Verdict.HOLDS if rest else Verdict.FAILS

    def _by_owned(self, found: Candidates, situation: Situation) -> Set[str] | None:
        """ "Whose lid is red": find the lids that the clause is true of, then their owners."""
        for filled in situation.filled:
            owned = filled.value
            if isinstance(owned, Candidates) and owned.description.possessor and is_gap(owned.description.possessor):
                true_of = self.solve(situation, filled, owned.entities)
                if true_of is not None:
                    return self._resolver.locator.related("of", found.entities, frozenset(true_of), backwards=True)
        return None

    def solve(self, situation: Situation, target: Filled, pool: Things) -> Set[str] | None:
        """The members of `pool` that make the clause true in the target slot, negation aside.

        None means that the world keeps no record of this sort of thing.
        """
        traits = situation.sense.traits
        theme = situation.filler("theme")
        if describes(situation) and theme and isinstance(theme.value, Candidates):
            affirmed = situation._replace(frame=situation.frame._replace(negated=False))
            if target is theme:
                # What would do to pick a thing out, as "on the table" does a cup on a tray, is not thereby true.
                strictly = theme.value._replace(description=theme.value.description._replace(quantifier="a"))
                narrowed, verdict = self._described(strictly.only(pool), affirmed, theme)
                return narrowed.entities if verdict >= Verdict.DISTANT else NOTHING
            if target.slot.link is None:
                return pool & theme.value.all_entities
            relation = target.slot.link.traits.get("relation", target.slot.relation)
            return self._resolver.holding(pool, target.slot, relation, theme.value, backwards=True)
        heads = self._resolver.heads
        if "names" in traits and (name := situation.filler("name")) and isinstance(name.value, Candidates):
            return pool & name.value.all_entities
        if heads.physics.records(situation) and "relation" not in traits:
            return (
                participants(heads.history, recalled(heads.history, situation, self.window, target), target.role) & pool
            )
        related = self._by_relation(situation, target, pool)
        return related if related is not None else self._by_events(situation, target, pool)

    def verb_path(self, verb: Word, particle: str = "") -> Path:
        """From agent to theme, by the properties that are named for a verb: "feeds", "isFedBy"."""
        relations = self._world.relations
        forms = (verb.lemma, verb.lemma + "s", verb.lemma + "es", verb.lemma[:-1] + "ies")
        past = {verb.text, verb.lemma + "ed", verb.lemma + "d"}
        active = relations.named_path(*(f"{form} {particle}".strip() for form in (*forms, *sorted(past))))
        said = Said.VERB.term(f"{verb.lemma} {particle}".strip())
        told = [step(said)] if self._world.has_been_told and self._world.facts.table(said) else []
        return either([active, inverse(relations.named_path(*(f"{form} by" for form in sorted(past)))), *told])

    def has_verb(self, frame: CaseFrame) -> bool:
        return self.verb_path(frame.verb, frame.particle.lemma if frame.particle else "") != NO_PATH

    def _by_relation(self, situation: Situation, target: Filled, pool: Things) -> Set[str] | None:
        traits = situation.sense.traits
        if target.role not in ("agent", "theme"):
            return None
        other = situation.filler("theme" if target.role == "agent" else "agent")
        landmark = other.value if other and isinstance(other.value, Candidates) else None
        if "relation" in traits:
            backwards = (target.role == "theme") != ("converse" in traits)
            if landmark is None:
                return self._resolver.locator.related(traits["relation"], pool, self._world.things, backwards=backwards)
            holding = self._resolver.holding(pool, target.slot, traits["relation"], landmark, backwards)
            return pool - holding if landmark.description.quantifier == "no" else holding
        path = self.verb_path(situation.frame.verb, situation.sense.particle)
        if path == NO_PATH:
            return None
        others = landmark.all_entities if landmark else self._world.things
        return follow(self._world.facts, path, others, backwards=target.role == "agent") & pool

    def _by_events(self, situation: Situation, target: Filled, pool: Things) -> Set[str] | None:
        terms = self._of_events(situation, target)
        return None if terms is None else {term for term in terms if term in pool and isinstance(term, str)}

    def _of_events(self, situation: Situation, target: Filled) -> set[Term] | None:
        """What fills one slot of the events that fit the rest of a clause."""
        world = self._world
        events, _ = events_of(world, situation)
        if not events:
            return None
        for filled in situation.filled:
            if filled is not target and isinstance(filled.value, Candidates):
                path = world.relations.named_path(*case_names(filled.role, filled.slot))
                events &= follow(world.facts, path, filled.value.all_entities, backwards=True)
        return follow(world.facts, world.relations.named_path(*case_names(target.role, target.slot)), events)
