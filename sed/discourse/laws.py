"""Running the laws to a fixed point, and keeping them there as the world changes.

Only the rules that read a changed fact are run, and only for the things that the change bears on. A fact whose
condition may have lapsed is taken away and derived afresh. A fact that was told overrides any rule; a narrower rule
overrides a wider one; and of two others the later does. That is how a rule has exceptions.
"""

import hashlib
import itertools
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from sed.discourse.context import Context
from sed.discourse.events import happenings_in, implied_by
from sed.discourse.ledger import Ledger
from sed.discourse.making import Maker, Unstatable
from sed.discourse.rivals import clash, rivals_of
from sed.discourse.rules import Derivations, Firing, Law, RulePlan
from sed.logic import forms
from sed.logic.evaluation import NoFact
from sed.logic.printing import printed
from sed.logic.told_evaluation import ToldEvaluator
from sed.reference.locating import Locator
from sed.words.lexicon import Lexicon
from sed.world import told
from sed.world.paths import inverse, sources_near
from sed.world.terms import SUBCLASS, TYPE, Triple
from sed.world.told import Said, noun_of

# A rule may bring in a thing for a thing that a rule brought in, and so on, this many times over.
MAX_DEPTH = 4
# One statement may lead to this many facts, in this many rounds.
MAX_FACTS, MAX_ROUNDS = 100_000, 1000
_BROUGHT_IN = re.compile(r"_(\d)_\d{9}$")
Binding = dict[forms.Variable, str]


class Endless(Exception):
    """The laws would not come to a fixed point within the bounds."""

    def __init__(self, law: Law, bound: str) -> None:
        super().__init__(bound)
        self.law = law
        self.bound = bound


class Conflict(NamedTuple):
    """A rule's conditions hold, and its conclusion is false: by a fact, or by a rule that outranks it."""

    firing: Firing
    facts: tuple[Triple, ...] = ()
    other: Firing | None = None

    @property
    def is_strict(self) -> bool:
        return not any(firing.plan.rule.is_generic for firing in (self.firing, self.other) if firing)


class Chaining:
    def __init__(self, context: Context, ledger: Ledger, lexicon: Lexicon) -> None:
        self._context = context
        self._ledger = ledger
        self._lexicon = lexicon
        self._plans = [plan for law in context.laws for plan in law.plans]
        self._locator: Locator | None = None
        self.derived = context.derived
        self.conflicts: list[Conflict] = []

    def _evaluator(self, binding: Binding) -> ToldEvaluator:
        return ToldEvaluator(self._ledger.world, self._locator, binding)

    def run(
        self,
        added: Collection[Triple],
        removed: Collection[Triple],
        fresh: Collection[Law] = (),
        *,
        is_one_step: bool = False,
    ) -> None:
        """After a change that the ledger's world shows already. The `fresh` laws are run for everything."""
        whole = {plan for law in fresh for plan in law.plans}
        whole.update(
            self._plans
            if any(fact[1] == SUBCLASS and fact[0] in self._context.world.schema.classes for fact in added)
            else ()
        )
        limit = len(self.derived) + MAX_FACTS
        for round_ in itertools.count():
            if not (added or removed or whole) or not self._plans or (is_one_step and round_):
                return
            world = self._ledger.world
            self._locator = None if world.is_story else self._context._replace(world=world).heads(self._lexicon).locator
            removed = [*removed, *self._lapsed(added, removed)]
            firings = [firing for plan in self._plans for firing in self._firings(plan, added, removed, plan in whole)]
            new, beaten = self._concluded(firings)
            self._ledger.change(new, beaten)
            self.derived = self.derived.changed(new, beaten)
            added, removed, whole = list(new), beaten, set()
            if new and (round_ > MAX_ROUNDS or len(self.derived) > limit):
                bound = f"more than {MAX_FACTS:,} facts" if round_ <= MAX_ROUNDS else f"more than {MAX_ROUNDS:,} rounds"
                raise Endless(next(iter(new.values())).plan.law, f"it would take {bound}")

    def _affected(self, plan: RulePlan, changes: Iterable[Triple]) -> set[str] | None:
        """The things for which a rule's conditions may have changed. None for all."""
        touched = {term for fact in changes if fact[1] in plan.reads for term in _ends(fact)}
        if not touched:
            return touched
        world = self._ledger.world
        near = (sources_near(world.facts, plan.far_links, touched) or touched) if plan.far_links else touched
        is_of_a_class = not world.schema.classes.isdisjoint(touched)
        return None if plan.is_sweeping or is_of_a_class or not plan.names.isdisjoint(near) else near

    def _lapsed(self, added: Collection[Triple], removed: Collection[Triple]) -> list[Triple]:
        """Take away whatever may have rested on what has changed, and whatever rested on that."""
        lapsed: dict[Triple, None] = {}
        while self.derived:
            doubtful = [
                fact for plan in self._plans for fact in self._doubtful(plan, added, removed) if fact not in lapsed
            ]
            if not doubtful:
                break
            lapsed.update(dict.fromkeys(doubtful))
            added, removed = (), doubtful
        self._ledger.change((), lapsed)
        self.derived = self.derived.changed({}, lapsed)
        return list(lapsed)

    def _doubtful(self, plan: RulePlan, added: Collection[Triple], removed: Collection[Triple]) -> list[Triple]:
        triples = self.derived.of(plan, self._affected(plan, removed)) if removed else []
        if added and not plan.is_monotonic:
            # A further fact seldom undoes a condition, so these are tried before they are taken away.
            facts = self.derived.of(plan, self._affected(plan, added))
            triples += [fact for fact in facts if not self._holds(plan, self.derived.firings[fact].binding)]
        return triples

    def _holds(self, plan: RulePlan, binding: Binding) -> bool:
        evaluator = self._evaluator(binding)
        return all(evaluator.truth(truth) for truth in plan.rule.conditions)

    def _firings(
        self, plan: RulePlan, added: Collection[Triple], removed: Collection[Triple], is_whole: bool
    ) -> list[Firing]:
        changes = [*added, *removed]
        seeds = None if is_whole else self._affected(plan, changes)
        # What has gone may have stood in a conclusion's way, or may follow in another way. What has come may deny one.
        is_constraint = plan.is_constraint
        concluded = {
            term for fact in (changes if is_constraint else removed) if fact[1] in plan.writes for term in _ends(fact)
        }
        if seeds is not None and concluded:
            subject = getattr(plan.rule.conclusion, "things", None)
            seeds = seeds | concluded if isinstance(subject, forms.Variable) and not is_constraint else None
        if seeds is not None and not plan.variables:
            return []
        starts: list[Binding] = (
            [{}] if seeds is None else [{v: thing} for v in plan.variables for thing in sorted(seeds)]
        )
        found = (
            tuple(binding[variable] for variable in plan.variables)
            for start in starts
            for binding in self._bindings(plan, start, None)
        )
        return [Firing(plan, things) for things in sorted(set(found))]

    def _bindings(
        self, plan: RulePlan, binding: Binding, checked: frozenset[forms.Variable] | None
    ) -> Iterator[Binding]:
        """Each way to give the other variables things, no two the same, so that the conditions hold."""
        world, bound = self._ledger.world, frozenset(binding)
        if any(
            not world.is_individual(e) or (told.is_kind_itself(e) and world.facts.objects(e, told.SEVERAL))
            for e in binding.values()
        ):
            return
        evaluator = self._evaluator(binding)
        due = (truth for truth, own in plan.conditions if own <= bound and (checked is None or not own <= checked))
        if not all(map(evaluator.truth, due)):
            return
        options = [self._options(plan, variable, bound) for variable in plan.variables if variable not in bound]
        if not options:
            yield binding
            return
        _, variable, things = min(options, key=lambda each: each[0])
        try:
            candidates = evaluator.things(things).difference(binding.values())
        except NoFact:
            return
        for thing in sorted(candidate for candidate in candidates if isinstance(candidate, str)):
            yield from self._bindings(plan, {**binding, variable: thing}, bound)

    def _options(
        self, plan: RulePlan, variable: forms.Variable, bound: frozenset[forms.Variable]
    ) -> tuple[int, forms.Variable, forms.ThingsForm]:
        """The narrowest things that a condition draws a variable from, with a rank that is lower for narrower."""
        found: list[tuple[int, forms.Variable, forms.ThingsForm]] = [(3, variable, forms.Kind())]
        for truth, own in plan.conditions:
            if not isinstance(truth, forms.Every) or own - bound != {variable}:
                continue
            match truth.things == variable, truth.test:
                case True, forms.Linked(path, to) if to and to != variable and variable not in forms.parts_in(to):
                    found.append((int(not own & bound), variable, forms.Join(inverse(path), to)))
                case True, forms.Among(things) if variable not in forms.parts_in(things):
                    found.append((2, variable, things))
                case False, forms.Linked(path, to) if to == variable:
                    found.append((0, variable, forms.Join(path, truth.things)))
        return min(found, key=lambda each: each[0])

    def _facts_of(self, firing: Firing) -> list[Triple]:
        plan, counter = firing.plan, itertools.count()
        evaluator = self._evaluator(firing.binding)

        def fresh(kind: str) -> str:
            depth = 1 + max(
                (int(match[1]) for thing in firing.things if (match := _BROUGHT_IN.search(thing))), default=0
            )
            if depth > MAX_DEPTH:
                raise Endless(
                    plan.law,
                    f"it would bring in things for things that it brought in, more than {MAX_DEPTH} times over",
                )
            digest = hashlib.sha256(f"{printed(plan.rule)} {firing.things} {next(counter)}".encode()).hexdigest()
            stem = kind if Said.EVENT.has(kind) else told.TOLD + told.slug(noun_of(kind) or noun_of(told.ANYTHING))
            return f"{stem}_{depth}_{int(digest, 16) % 10**9:09}"

        maker = Maker(evaluator, fresh)
        try:
            # Whoever has a tail already is given no second one.
            if plan.may_create and evaluator.truth(plan.rule.conclusion):
                return []
            maker.make(plan.rule.conclusion)
        except Unstatable:
            if evaluator.truth(plan.rule.conclusion) is False:
                self.conflicts.append(Conflict(firing))
            return []
        implied = (
            fact for happening in happenings_in(maker.facts) for fact in implied_by(happening, self._lexicon, fresh)
        )
        return [*maker.facts, *implied]

    def _concluded(self, firings: Sequence[Firing]) -> tuple[dict[Triple, Firing], list[Triple]]:
        """The new facts, and the derived ones that they override."""
        world, new, beaten = self._ledger.world, dict[Triple, Firing](), list[Triple]()
        about: defaultdict[tuple[str, str], list[Triple]] = defaultdict(list)
        for firing in firings:
            facts = self._facts_of(firing)
            missing = [fact for fact in facts if fact not in world.facts and fact not in new]
            rivals = [rival for fact in missing for rival in rivals_of(world, fact) if rival not in beaten]
            rivals += [
                triple
                for fact in missing
                for triple in about[told.contrary_of(fact)[:2]]
                if triple in new and clash(world, triple, fact)
            ]
            others = [new.get(rival) or self.derived.firings.get(rival) for rival in rivals]
            standing = [at for at, other in enumerate(others) if other is None or not self._outranks(firing, other)]
            self.conflicts += [Conflict(firing, (rivals[at],), others[at]) for at in standing[:1]]
            if standing:
                continue
            for rival, other in zip(rivals, others, strict=True):
                self.conflicts += [Conflict(other, (rival,), firing)] if other else []
                beaten += [] if new.pop(rival, None) else [rival]
            new.update(dict.fromkeys(missing, firing))
            for fact in missing:
                about[fact[:2]].append(fact)
        return new, beaten

    def _outranks(self, firing: Firing, other: Firing) -> bool:
        mine, theirs = (self.demands(each.plan) for each in (firing, other))
        if mine != theirs and (mine > theirs or mine < theirs):
            return mine > theirs
        return self._plans.index(firing.plan) > self._plans.index(other.plan)

    def demands(self, plan: RulePlan) -> set[object]:
        """What a rule demands of its things. One about penguins demands all that one about birds does."""
        found: set[object] = set()
        for truth in plan.rule.conditions:
            test = truth.test if isinstance(truth, forms.Every) else truth
            kind = test.things if isinstance(test, forms.Among) else None
            found.update(self._ledger.world.schema.above(kind.classes[:1]) if isinstance(kind, forms.Kind) else [test])
        return found


def _ends(fact: Triple) -> list[str]:
    subject, predicate, value = fact
    is_typing = predicate in (TYPE, told.denial_of(TYPE))
    return [subject, value] if isinstance(value, str) and not is_typing else [subject]


def enforced(context: Context, lexicon: Lexicon) -> Context:
    """The context with its laws run afresh, after a change that was not told."""
    if not (context.laws or context.derived):
        return context
    ledger = Ledger(context.world.changed((), list(context.derived)) if context.derived else context.world)
    chaining = Chaining(context._replace(derived=Derivations()), ledger, lexicon)
    # What has been derived so far is sound, and a change that was not told cannot be refused.
    with suppress(Endless):
        chaining.run((), (), context.laws)
    return context._replace(world=ledger.world, derived=chaining.derived)
