"""Keeping a statement: making it true, in place of what it supersedes, unless it contradicts what stands.

Places and passing states change, so a later word on one replaces the earlier. Anything else is replaced only by an
event, by a word such as "now" or "actually", or if it was told in the past tense.
"""

import math
from collections.abc import Sequence
from contextlib import suppress

from sed.compiling.statements.coining import Coiner
from sed.compiling.statements.compiling import Compiled
from sed.compiling.statements.introducing import Introduction
from sed.compiling.statements.knowledge import known
from sed.compiling.statements.verbs import WHEN
from sed.discourse.changes import Changes, renamed
from sed.discourse.context import Context, Telling
from sed.discourse.events import happenings_in, implied_by
from sed.discourse.laws import Chaining, Conflict
from sed.discourse.ledger import Ledger
from sed.discourse.making import Maker, Unstatable
from sed.discourse.rivals import is_placing, rivals_of, whereabouts
from sed.discourse.rules import Derivations, Law
from sed.discourse.withdrawing import CORRECTABLE, MAX_GROUNDS, Kept, corrected, things_in, withdrawn
from sed.logic import forms
from sed.logic.cells import plain
from sed.logic.grounds import Grounds
from sed.logic.told_evaluation import ToldEvaluator, extent_of, rivalry, terms_in
from sed.words.lexicon import Lexicon
from sed.world import told
from sed.world.paths import Path, either, follow, inverse, step
from sed.world.signatures import UNTYPED
from sed.world.terms import LABEL, OWL, SED, SUBCLASS, TYPE, Literal, Triple
from sed.world.told import Said, noun_of
from sed.world.told.timeline import MOMENT, Timeline

_RELATIONS = {predicate: name for name, predicate in told.PLACING.items()}


class Contradiction(Exception):
    """A statement goes against some facts, or against a law."""

    def __init__(self, facts: Sequence[Triple] = (), law: Law | None = None) -> None:
        super().__init__()
        self.facts = tuple(facts)
        self.law = law


def kept(compiled: Compiled, context: Context, lexicon: Lexicon, text: str) -> Kept:
    """Raises Contradiction, Unstatable, or Endless for a rule that would not end."""
    if compiled.manner.is_correction and (at := corrected(compiled, context, lexicon)) is not None:
        before = withdrawn(context, [at], lexicon, sparing=things_in(compiled.form))
        after = Keeping(compiled, before.context, lexicon, text).run()
        added = [
            triple
            for triple in (*before.added, *after.added)
            if triple in after.context.world.stated and triple not in context.world.stated
        ]
        removed = [
            triple
            for triple in (*before.removed, *after.removed)
            if triple not in after.context.world.stated and triple in context.world.stated
        ]
        return after._replace(added=tuple(added), removed=tuple(removed), superseded=tuple(removed))
    return Keeping(compiled, context, lexicon, text).run()


class Keeping:
    """One statement, as it is being made true. One that `is_supposed` may replace nothing, and leaves no past."""

    def __init__(
        self, compiled: Compiled, context: Context, lexicon: Lexicon, text: str, *, is_supposed: bool = False
    ) -> None:
        self._compiled, self._manner = compiled, compiled.manner
        self._context = context
        self._lexicon = lexicon
        self._text = text
        self._is_supposed = is_supposed
        self._ledger = Ledger(context.world)
        self._coiner = Coiner(context.world, lexicon, is_telling=True)
        self._coiner.reserve(introduction.thing for introduction in compiled.introductions)
        self._changes = Changes(
            self._ledger, self._coiner, [entity for mention in context.focus for entity in sorted(mention.entities)[:5]]
        )
        self._laws_added: list[Law] = []
        self._laws_removed: list[Law] = []
        self._superseded: list[Triple] = []
        self._excepted: list[Conflict] = []
        self._merged: list[tuple[str, str]] = []
        # Facts that were derived, and are now told outright or overridden.
        self._underived: list[Triple] = []
        self._events = 0
        self._event = ""

    @property
    def _evaluator(self) -> ToldEvaluator:
        world = self._ledger.world
        return ToldEvaluator(
            world, None if world.is_story else self._context._replace(world=world).heads(self._lexicon).locator
        )

    def _fresh(self, kind: str) -> str:
        if not Said.EVENT.has(kind):
            return self._coiner.fresh(noun_of(kind or told.ANYTHING))
        self._events += 1
        numbers = range(len(self._ledger.world.facts.subjects(TYPE, kind)) + self._events, 10**9)
        return next(
            each for number in numbers if not self._ledger.world.facts.objects(each := f"{kind}_{number}", TYPE)
        )

    def run(self) -> Kept:
        form, ledger, context = self._compiled.form, self._ledger, self._context
        own = [fact for introduction in self._compiled.introductions for fact in introduction.facts]
        ledger.change([*self._compiled.declarations, *own])
        lasting = set(self._compiled.declarations)
        for introduction in self._compiled.introductions:
            before = set(ledger.added)
            self._introduce(introduction)
            if introduction.is_new and not introduction.is_indefinite:
                lasting.update(introduction.facts, ledger.added.keys() - before)
        was_known = False
        if isinstance(form, forms.Assertion | forms.Occurrence):
            was_known = (
                isinstance(form, forms.Assertion) and not ledger.added and bool(self._evaluator.truth(form.truth))
            )
            if not (was_known and self._is_simulated(form.truth)):
                self._assert(form.truth, is_event=isinstance(form, forms.Occurrence), was_known=was_known)
        elif isinstance(form, forms.Implication) and self._is_simulated(form) and self._is_so_already(form):
            was_known = True
        else:
            self._legislate(form)
        added = tuple(fact for fact in ledger.added if fact not in lasting)
        removed = tuple(fact for fact in ledger.removed if fact not in context.derived)
        derived = self._chained()
        telling = Telling(
            self._text, form, added, removed, tuple(self._laws_added), tuple(self._laws_removed), self._manner.is_past
        )
        context = context._replace(
            world=ledger.world,
            laws=self._laws,
            derived=derived,
            tellings=(*context.tellings, telling) if added or removed or self._laws_added else context.tellings,
            last_truth=None,
        )
        notes = tuple(self._superseded), tuple(self._excepted), tuple(self._merged), self._event
        return Kept(context, tuple(ledger.added), tuple(ledger.removed), was_known, *notes)

    @property
    def _laws(self) -> tuple[Law, ...]:
        if not (self._laws_added or self._laws_removed):
            return self._context.laws
        return (*(law for law in self._context.laws if law not in self._laws_removed), *self._laws_added)

    def _is_simulated(self, form: forms.Form) -> bool:
        """Whether a simulation has the last word on all that a form says."""
        return self._context.is_simulated and not any(
            told.is_told(term) or term == told.OWNED_BY for term in terms_in(getattr(form, "conclusion", form))
        )

    def _is_so_already(self, rule: forms.Implication) -> bool:
        """Among blocks, a rule about how they stand is a claim, which is right or wrong."""
        ledger = Ledger(self._ledger.world)
        law = Law(rule, self._text)
        chaining = Chaining(self._context._replace(laws=(law,)), ledger, self._lexicon)
        chaining.run((), (), [law])
        if chaining.conflicts or any(told.denied_by(fact[1]) is None for fact in ledger.added):
            raise Contradiction([fact for conflict in chaining.conflicts for fact in conflict.facts][:MAX_GROUNDS])
        return True

    def _introduce(self, introduction: Introduction) -> None:
        if introduction.among is not None:
            maker = Maker(self._evaluator, self._fresh)
            maker.state(introduction.thing, forms.Among(introduction.among))
            self._settle(maker, is_event=False)
        if introduction.whole:
            wholes = sorted(self._evaluator.current(frozenset([introduction.whole])))
            wanted, count = self._changes.count_of(introduction.thing) or 0, self._changes.count_of
            rest = [
                other
                for other in wholes
                if self._ledger.world.facts.objects(other, Said.DOES.term(known("verbs", "remaining")[-1]))
            ]
            whole = next((each for each in (*rest, *wholes) if (count(each) or math.inf) >= wanted), wholes[0])
            self._changes.divide(whole, introduction.thing)

    def _legislate(self, form: forms.Statement) -> None:
        if isinstance(form, forms.Definition):
            self._laws_removed += [law for law in self._context.laws if law.noun == form.noun]
            kind, base = told.class_named(form.noun), form.things
            while isinstance(base, forms.Filter | forms.Extreme):
                base = base.base
            parents = base.classes if isinstance(base, forms.Kind) and len(base.classes) == 1 else ()
            old = (
                [(kind, SUBCLASS, value) for value in self._ledger.world.facts.objects(kind, SUBCLASS)]
                if self._laws_removed
                else []
            )
            facts: list[Triple] = [(kind, TYPE, OWL + "Class"), (kind, LABEL, Literal(form.noun))]
            self._ledger.change([*facts, *((kind, SUBCLASS, parent) for parent in parents if parent != kind)], old)
        elif isinstance(form, forms.Implication):
            self._check_conclusion(form)
            self._ledger.change(_as_subclass(form))
        self._laws_added.append(Law(form, self._text, self._compiled.frame, self._compiled.meaning))

    def _check_conclusion(self, rule: forms.Implication) -> None:
        """A rule is tried on made-up things, so that one that concludes nothing, or never ends, is refused now."""
        law = Law(rule, self._text)
        for plan in law.plans:
            binding = {variable: f"{told.TOLD}supposed_{variable.name}" for variable in plan.variables}
            maker = Maker(ToldEvaluator(self._ledger.world, None, binding), lambda kind: told.TOLD + "supposed")
            if not plan.is_constraint and not any(
                isinstance(e, forms.ValuesOf) for e in forms.parts_in(plan.rule.conclusion)
            ):
                maker.make(plan.rule.conclusion)
            if maker.identities:
                raise Unstatable
            if plan.may_create:
                maker.facts.clear()
                for condition in plan.rule.conditions:
                    with suppress(Unstatable):
                        maker.make(condition)
                ledger = Ledger(self._ledger.world)
                ledger.change(maker.facts)
                Chaining(self._context._replace(laws=(*self._context.laws, law)), ledger, self._lexicon).run(
                    list(ledger.added), ()
                )

    def _assert(self, truth: forms.TruthForm, *, is_event: bool, was_known: bool) -> None:
        evaluator = self._evaluator
        if is_event and self._manner.is_ordered and self._is_retold(truth):
            return
        maker = Maker(evaluator, self._fresh)
        is_false = not is_event and evaluator.truth(truth) is False
        if is_false and self._is_simulated(truth):
            raise Contradiction(self._grounds(truth))
        try:
            maker.make(truth)
        except Unstatable:
            if not was_known:
                self._keep_whole(truth, is_false=is_false)
            return
        if was_known and maker.has_created:
            return
        if (
            is_false
            and _cannot_be_added(truth)
            and not any(rivals_of(self._ledger.world, fact) for fact in maker.facts)
        ):
            self._give_way(self._grounds(truth))
        if self._manner.is_former:
            self._log_as_over(maker)
            return
        before = dict(self._ledger.added), dict(self._ledger.removed)
        self._settle(maker, is_event=is_event)
        self._drop_settled_alternatives(truth)
        if not self._is_supposed:
            self._log(*before, is_event=is_event, events=[happening.event for happening in happenings_in(maker.facts)])

    def _is_retold(self, truth: forms.TruthForm) -> bool:
        """After "Abe came before Bea", "Bea came before Cal" only puts Bea's coming in order."""
        match truth:
            case forms.Every(things, forms.Linked(path, forms.Kind() as events)):
                known_ones = self._evaluator.things(forms.Filter(events, forms.Linked(inverse(path), things)))
                order = either([step(told.order_of(WHEN)), inverse(step(told.order_of(WHEN)))])
                is_ordered = len(known_ones) == 1 and follow(self._ledger.world.facts, order, known_ones)
                self._event = str(min(known_ones)) if is_ordered else ""
        if self._event and self._compiled.after:
            self._ledger.change([(self._event, told.order_of(WHEN), self._compiled.after)])
        return bool(self._event)

    def _grounds(self, truth: forms.TruthForm) -> list[Triple]:
        facts = Grounds(self._ledger.world, self._evaluator, MAX_GROUNDS).behind(truth)
        return [fact for fact in dict.fromkeys(facts) if fact not in self._ledger.added][:MAX_GROUNDS]

    def _keep_whole(self, truth: forms.TruthForm, *, is_false: bool) -> None:
        """An "or", or a denial of more than one fact, is kept as a law."""
        law = Law(forms.Assertion(truth), self._text)
        if not (law.alternatives or law.plans[0].is_constraint):
            raise Unstatable
        for side in law.alternatives:
            Maker(self._evaluator, lambda kind: told.ANYTHING).make(side)
        if placed := _placed_by(law):
            self._laws_removed += [other for other in self._context.laws if _placed_by(other) == placed]
            if not any(map(self._evaluator.truth, law.alternatives)) or self._context.world.is_story:
                for thing in sorted(placed):
                    self._changes.move(thing, ())
                    denials = [
                        (thing, key, value)
                        for key, value in self._ledger.world.facts.about(thing)
                        if told.denied_by(key) in _RELATIONS
                    ]
                    self._ledger.change((), denials if is_false else ())
        elif is_false:
            self._give_way(self._grounds(truth), is_whole=True)
        self._laws_added.append(law)

    def _drop_settled_alternatives(self, truth: forms.TruthForm) -> None:
        """Once it is told where someone is, an earlier "or" about that has nothing more to say."""
        moved = {fact[0] for fact in self._ledger.added if fact[1] in _RELATIONS}
        if moved and not self._is_supposed:
            self._laws_removed += [law for law in self._context.laws if law.alternatives and _placed_by(law) & moved]

    def _is_replaceable(self, fact: Triple, *, is_event: bool) -> bool:
        manner, (subject, predicate, value) = self._manner, fact
        if is_event or manner.is_correction or manner.is_change or manner.follows or fact in self._ledger.added:
            return True
        predicate = told.denied_by(predicate) or predicate
        is_passing = is_placing(self._ledger.world, predicate) or predicate in (told.WITH, told.HELD_BY)
        is_passing = is_passing or (
            predicate.startswith(told.TOLD) and told.words_in(predicate) in known("adjectives", "states")
        )
        if is_passing and (told.is_told(subject) or told.is_told(value) or told.is_told(fact[1])):
            return True
        if self._is_supposed:
            return False
        telling = next((other for other in reversed(self._context.tellings) if fact in other.added), None)
        return telling is not None and (
            is_passing or telling.is_past != manner.is_past or self._compiled.dating is not None
        )

    def _give_way(
        self, rivals: Sequence[Triple], *, is_event: bool = False, is_whole: bool = False, by: Triple | None = None
    ) -> None:
        derived, manner = self._context.derived, self._manner
        if not rivals and by is None:
            raise Contradiction
        standing = [
            fact for fact in rivals if fact not in derived and not self._is_replaceable(fact, is_event=is_event)
        ]
        if standing or (is_whole and not (manner.is_correction or manner.is_change)):
            raise Contradiction(standing or rivals)
        for fact in (triple for triple in rivals if triple in derived):
            conflict = Conflict(derived.firings[fact], (by or fact,))
            self._on_conflict(conflict, is_denied=told.denied_by(fact[1]) is not None, is_event=is_event)
        self._underived += [fact for fact in rivals if fact in derived]
        self._superseded += [fact for fact in rivals if fact not in derived and fact not in self._ledger.added]
        self._ledger.change((), rivals)

    def _on_conflict(self, conflict: Conflict, *, is_denied: bool, is_event: bool) -> None:
        """A rule may have exceptions. But what a rule with "no" or an "or" rules out takes a correction or an event."""
        law, manner = conflict.firing.plan.law, self._manner
        is_new = law in self._laws_added
        may_override = is_event or manner.is_correction or manner.is_change
        if self._is_supposed:
            if conflict.is_strict and not conflict.other:
                raise Contradiction(conflict.facts, law)
        elif isinstance(law.form, forms.Assertion) and not is_new:
            is_moved = any(
                is_placing(self._ledger.world, told.denied_by(triple[1]) or triple[1]) for triple in self._ledger.added
            )
            if not (may_override or is_moved):
                raise Contradiction((), law)
            self._laws_removed.append(law)
        elif (
            conflict.is_strict
            and is_denied
            and not (may_override or is_new or conflict.other)
            and not self._context.is_simulated
        ):
            raise Contradiction((), law)
        elif conflict.is_strict:
            self._excepted.append(conflict)

    def _settle(self, maker: Maker, *, is_event: bool) -> None:
        happenings = happenings_in(maker.facts)
        implied = [fact for happening in happenings for fact in implied_by(happening, self._lexicon, self._fresh)]
        changes, ledger = self._changes, self._ledger
        facts = [
            changes.placing(triple[0], _RELATIONS[triple[1]], str(triple[2])) if triple[1] in _RELATIONS else triple
            for triple in (*maker.facts, *implied)
        ]
        for fact in facts:
            if rivals := [triple for triple in rivals_of(ledger.world, fact) if triple not in facts]:
                self._give_way(rivals, is_event=is_event, by=fact)
        self._underived += [fact for fact in facts if fact in self._context.derived]
        outdated = [old for fact in facts for old in self._outdated(fact) if old not in facts]
        over = [told.contrary_of(old) for old in outdated if Said.VERB.has(old[1])]
        ledger.change([*facts, *self._units(facts), *over], outdated)
        for fact in facts:
            self._follow(fact)
        for thing, other in maker.identities:
            self._identify(thing, other, len(maker.identities))
        if is_event:
            for happening in happenings:
                changes.carry_out(happening, is_away=self._manner.is_away)

    def _units(self, facts: Sequence[Triple]) -> list[Triple]:
        """The unit of each value that was said in another than its scale's."""
        said = (
            (fact, self._compiled.units.get((fact[1], plain(fact[2])))) for fact in facts if Said.SCALE.has(fact[1])
        )
        coiner = Coiner(self._ledger.world, self._lexicon, is_telling=True)
        return [
            (triple[0], Said.UNIT.term(told.words_in(triple[1])), Literal(unit))
            for triple, unit in said
            if unit and unit != coiner.unit_of(triple[1])
        ]

    def _outdated(self, fact: Triple) -> list[Triple]:
        """What was only presumed, or only said how an old value was worded."""
        subject, predicate, value = fact
        world = self._ledger.world
        if Said.SCALE.has(predicate):
            unit = Said.UNIT.term(told.words_in(predicate))
            return [(subject, unit, other) for other in world.facts.objects(subject, unit)]
        if predicate == TYPE and isinstance(value, str) and (subject, TYPE, told.SOMEONE) in world.facts:
            senses = self._lexicon.head_senses(noun_of(value))
            return (
                [(subject, TYPE, told.SOMEONE)]
                if senses and not any("person" in sense.kinds for sense in senses)
                else []
            )
        if predicate == told.OWNED_BY and (
            self._manner.is_correction or self._manner.is_change or self._was_past(subject)
        ):
            owners = [other for other in world.facts.objects(subject, predicate) if other != value]
            return [e for owner in owners for e in ((subject, predicate, owner), (owner, told.WITH, subject))]
        if self._manner.is_change and Said.VERB.has(predicate) and told.words_in(predicate) in known("verbs", "single"):
            return [(subject, predicate, other) for other in world.facts.objects(subject, predicate)]
        return []

    def _was_past(self, thing: str) -> bool:
        owned = (
            telling
            for telling in reversed(self._context.tellings[-CORRECTABLE:])
            if any(triple[:2] == (thing, told.OWNED_BY) for triple in telling.added)
        )
        return next((telling.is_past for telling in owned), False) and not self._manner.is_past

    def _follow(self, fact: Triple) -> None:
        """What goes with a fact about having or being somewhere."""
        subject, predicate, value = fact
        changes, world = self._changes, self._ledger.world
        if not isinstance(value, str) or fact not in self._ledger.added or told.is_kind_itself(value):
            return
        if (
            predicate == told.OWNED_BY
            and not world.facts.subjects(told.WITH, subject)
            and not self._context.is_simulated
        ):
            self._ledger.change([(value, told.WITH, subject)])
        elif predicate == told.HELD_BY:
            changes.hold(value, subject)
        elif predicate == told.WITH:
            self._recount(subject, value)
            is_held = bool(world.facts.objects(value, told.HELD_BY))
            if changes.is_creature(subject) and not any(
                triple[1:] == fact[1:] and triple != fact for triple in self._ledger.added
            ):
                if is_held or changes.is_carried_about(value):
                    changes.hold(subject, value)
            elif world.facts.objects(value, told.SEVERAL) and not whereabouts(world, value):
                is_holder = any(world.facts.objects(kind, told.EXTENT) for kind in world.schema.types(subject))
                self._ledger.change([(value, told.IN, subject)] if is_holder and extent_of(world, subject) else [])
        elif predicate in _RELATIONS:
            self._recount(value, subject)
            for carried in sorted(world.facts.subjects(told.HELD_BY, subject)):
                changes.move(carried, changes.places_of(subject))

    def _recount(self, holder: str, group: str) -> None:
        """A new count of what someone has replaces the old. "Ann has three apples" is all that she has of them now."""
        world = self._ledger.world
        own = {(key, value) for key, value in world.facts.about(group) if key == TYPE or key.startswith(told.TOLD)}
        if not any(
            (group, told.COUNT, value) in self._ledger.added for value in world.facts.objects(group, told.COUNT)
        ):
            return
        if world.facts.objects(group, told.PART_OF) or any(
            introduction.thing == group and introduction.is_further for introduction in self._compiled.introductions
        ):
            return
        for other in sorted(follow(world.facts, told.STOCK, [holder]) - {group}):
            is_alike = own == {
                (key, value) for key, value in world.facts.about(other) if key == TYPE or key.startswith(told.TOLD)
            }
            is_old = not any((other, *pair) in self._ledger.added for pair in own)
            if (
                is_alike
                and is_old
                and world.facts.objects(other, told.SEVERAL)
                and self._changes.places_of(other)
                in ([], self._changes.places_of(group), self._changes.places_of(holder))
            ):
                self._ledger.change([(group, told.PART_OF, other)], self._changes.states_of(other))

    def _identify(self, thing: str, other: str, count: int) -> None:
        """Record that two phrases stand for the same things.

        "The editor is Ann" makes two things one. "They are Ann and Ben" names a group's members.
        """
        world = self._ledger.world

        def is_nameless(each: str) -> bool:
            return told.is_told(each) and not world.label(each)[0].isupper()

        old, new = (thing, other) if is_nameless(thing) else (other, thing)
        if not is_nameless(old):
            raise Unstatable
        if world.facts.objects(old, told.SEVERAL) and not world.facts.objects(new, told.SEVERAL):
            self._changes.inherit(new, old, with_events=True)
            if count == self._changes.count_of(old) or (self._changes.count_of(old) is None and count > 1):
                self._ledger.change([(new, told.PART_OF, old)])
            return
        facts = [(old, key, value) for key, value in world.facts.about(old)]
        facts += [(start, key, old) for key in world.facts.predicates for start in world.facts.subjects(key, old)]
        stated = [fact for fact in facts if fact not in self._context.derived]
        moved = renamed([fact for fact in stated if fact[1] != LABEL], old, new)
        self._ledger.change(
            moved, [*stated, *(triple for fact in moved for triple in self._outdated(fact) if fact[1] == TYPE)]
        )
        self._merged.append((old, new))

    def _log(
        self, added: dict[Triple, None], removed: dict[Triple, None], *, is_event: bool, events: Sequence[str]
    ) -> None:
        """Record when things changed. `added` and `removed` are the ledger's before the statement's own facts."""
        ledger, manner, dating = self._ledger, self._manner, self._compiled.dating
        begun = [fact for fact in ledger.added if fact not in added and _is_passing(fact)]
        ended = [
            fact
            for fact in ledger.removed
            if fact not in removed and _is_passing(fact) and fact not in self._context.derived
        ]
        timeline = Timeline(ledger.world)
        if manner.is_correction:
            # What was wrong was never so.
            ledger.change((), [fact for triple in ended for fact in timeline.log_of(triple)])
            ended = []
        is_placing_only = not (is_event or ended or dating)
        begun = [fact for fact in begun if not is_placing_only or fact[1] in _RELATIONS or fact[1] == told.WITH]
        if not (begun or ended or (is_event and events)):
            return
        moment = timeline.moment_for(dating)
        marks: list[Triple] = [(event, MOMENT, told.number_literal(moment)) for event in events]
        last, self._event = self._compiled.after or timeline.last_event(), "".join(events[:1])
        marks += [(event, told.order_of(WHEN), last) for event in events if last and manner.follows]
        if moment > timeline.latest:
            more, fewer = timeline.logged(moment, dating, begun, ended, events[-1:])
        else:
            more, fewer = self._backdated(timeline, moment, begun, ended)
        ledger.change([*more, *marks], fewer)

    def _backdated(
        self, timeline: Timeline, moment: float, begun: list[Triple], ended: list[Triple]
    ) -> tuple[list[Triple], list[Triple]]:
        """A change dated before later ones to the same things goes into the past, and leaves the present be."""
        then = Timeline(self._context.world)
        overtaken = {
            triple[0]: min((s.began for s in then.spells_of(triple[0]) if s.began > moment), default=math.inf)
            for triple in (*begun, *ended)
        }
        past = [fact for fact in begun if overtaken[fact[0]] < math.inf]
        displaced = [fact for fact in ended if overtaken[fact[0]] == math.inf]
        if past:
            earlier = then.as_at(moment)
            displaced += [rival for fact in past for rival in rivals_of(earlier, fact)]
        self._ledger.change([fact for fact in ended if overtaken[fact[0]] < math.inf], past)
        return Timeline(self._ledger.world).inserted(
            moment, self._compiled.dating, [(triple, overtaken[triple[0]]) for triple in begun], displaced
        )

    def _log_as_over(self, maker: Maker) -> None:
        """What used to be so is in the past alone, and is so no longer."""
        implied = [
            fact
            for happening in happenings_in(maker.facts)
            for fact in implied_by(happening, self._lexicon, self._fresh)
        ]
        timeline = Timeline(self._ledger.world)
        moment = timeline.latest + 1
        spells = [(fact, moment + 1) for fact in (*maker.facts, *implied) if fact not in self._ledger.world.facts]
        self._ledger.change(*timeline.inserted(moment, None, spells, ()))
        if not maker.has_created:
            self._ledger.change(told.contrary_of(fact) for fact, _ in spells if not Said.SCALE.has(fact[1]))
        self._ledger.change(*Timeline(self._ledger.world).logged(moment + 1, None, (), ()))

    def _chained(self) -> Derivations:
        ledger, context = self._ledger, self._context
        added, removed = list(ledger.added), list(ledger.removed)
        for _ in range(len(context.laws) + 1):
            derived = context.derived.changed({}, self._underived)
            lapsed = [fact for law in self._laws_removed for plan in law.plans for fact in derived.of(plan, None)]
            ledger.change((), lapsed)
            chaining = Chaining(
                context._replace(laws=self._laws, derived=derived.changed({}, lapsed)), ledger, self._lexicon
            )
            chaining.run(added, [*removed, *lapsed], self._laws_added, is_one_step=self._is_supposed)
            count = len(self._laws_removed)
            for conflict in dict.fromkeys(chaining.conflicts):
                self._weigh(conflict, added)
            if len(self._laws_removed) == count:
                break
            context, self._underived = context._replace(derived=chaining.derived), []
        return chaining.derived

    def _weigh(self, conflict: Conflict, added: Sequence[Triple]) -> None:
        """A conflict that was there before this statement is none of its doing."""
        firing = conflict.firing
        if any(other.firing == firing for other in self._excepted) or firing.plan.law in self._laws_removed:
            return
        if firing.plan.law not in self._laws_added and not conflict.other:
            before = ToldEvaluator(self._context.world, None, firing.binding)
            if (
                all(map(before.truth, firing.plan.rule.conditions))
                and before.truth(firing.plan.rule.conclusion) is False
            ):
                return
        is_denied = not conflict.facts or (
            told.denied_by(conflict.facts[0][1]) is None
            and any(isinstance(e, forms.Not | forms.Denial) for e in forms.parts_in(firing.plan.rule.conclusion))
        )
        self._on_conflict(conflict, is_denied=is_denied, is_event=isinstance(self._compiled.form, forms.Occurrence))


def _as_subclass(rule: forms.Implication) -> list[Triple]:
    """Keep a rule between two plain kinds as a subclass. "Every penguin is a bird" puts one class under another."""
    match rule.conditions, rule.conclusion:
        case (forms.Every(one, forms.Among(forms.Kind((kind,)))),), forms.Every(same, test) if one == same:
            among = [other.things for other in forms.conditions_in(test) if isinstance(other, forms.Among)]
            bases = (each.base if isinstance(each, forms.Filter) else each for each in among)
            return [
                (kind, SUBCLASS, base.classes[0])
                for base in bases
                if isinstance(base, forms.Kind) and base.classes and base.classes[0] not in (kind, UNTYPED)
            ]
    return []


def _placed_by(law: Law) -> set[str]:
    """The things of which an "or" says only where they are."""
    sides = law.alternatives
    if not sides or not all(
        isinstance(truth, forms.Every) and getattr(truth.test, "relation", "") in told.PLACING for truth in sides
    ):
        return set()
    subjects = {side.things for side in sides if isinstance(side, forms.Every)}
    return things_in(subjects.pop()) if len(subjects) == 1 else set()


def _cannot_be_added(truth: forms.TruthForm) -> bool:
    """Whether a truth that is false is so by some facts, and not merely for want of one, as in a closed world."""
    for part in forms.parts_in(truth):
        if isinstance(part, forms.Not | forms.Denial) or (isinstance(part, forms.Condition) and rivalry(part)):
            return True
        if (
            isinstance(part, forms.Linked)
            and part.relation not in told.PLACING
            and told.stated_by(part.path).predicate.startswith(SED)
            and _carries_on(part.path)
        ):
            return True
    return False


def _carries_on(path: Path) -> bool:
    return path.shape == "repeated" or any(map(_carries_on, path.parts))


def _is_passing(fact: Triple) -> bool:
    """Whether a fact is of the sort that has a beginning and an end, as an event's own facts do not."""
    subject, predicate, _ = fact
    is_lasting = Said.EVENT.has(subject) or Said.LOG.has(predicate) or predicate in (LABEL, told.GENDER, told.EXTENT)
    return not is_lasting and not Said.UNIT.has(predicate)
