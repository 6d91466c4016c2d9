"""What goes on holding once it is told, as rules that are ready to be run; and the facts that they have derived."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from sed.compiling.statements.compiling import tests_for
from sed.logic import forms
from sed.meaning.frames import CaseFrame, Description
from sed.world import told
from sed.world.paths import Path, predicates_in
from sed.world.tables import Table, patched
from sed.world.terms import TYPE, Triple
from sed.world.told import Said

# These look at more than the things that a rule's variables stand for, and their neighbours.
_SWEEPING = (forms.Count, forms.Extreme, forms.Aggregate, forms.ValuesOf, forms.Some, forms.Adjacent)


def variables_in(form: forms.Form) -> frozenset[forms.Variable]:
    return frozenset(part for part in forms.parts_in(form) if isinstance(part, forms.Variable))


def predicates_of(*said: forms.Form) -> frozenset[str]:
    """Those whose facts may bear on some forms, denials and orders among them."""
    parts = [part for form in said for part in forms.parts_in(form)]
    found = {link.predicate for part in parts if isinstance(part, Path) for link in predicates_in(part)}
    found.update([TYPE] if any(isinstance(part, forms.Kind) for part in parts) else [])
    found.update([told.order_of(each) for each in found if Said.SCALE.has(each)])
    found.update([told.COUNT] if any(isinstance(part, forms.Summary) for part in parts) else [])
    return frozenset({*found, *map(told.denial_of, found)})


@dataclass(frozen=True, eq=False)
class RulePlan:
    """One rule, with what tells when it must be run again, and for which things."""

    rule: forms.Implication
    law: "Law"

    @cached_property
    def conditions(self) -> list[tuple[forms.TruthForm, frozenset[forms.Variable]]]:
        return [(truth, variables_in(truth)) for truth in self.rule.conditions]

    @cached_property
    def variables(self) -> list[forms.Variable]:
        return sorted(variables_in(self.rule), key=lambda variable: variable.name)

    @cached_property
    def reads(self) -> frozenset[str]:
        return predicates_of(*self.rule.conditions)

    @cached_property
    def writes(self) -> frozenset[str]:
        return predicates_of(self.rule.conclusion)

    @cached_property
    def names(self) -> frozenset[object]:
        """The particular things that a condition is about."""
        subjects = (
            part.things
            for form in self.rule.conditions
            for part in forms.parts_in(form)
            if isinstance(part, forms.Every)
        )
        return frozenset(
            term for form in subjects for part in forms.parts_in(form) for term in getattr(part, "terms", ())
        )

    @cached_property
    def is_sweeping(self) -> bool:
        parts = [part for form in self.rule.conditions for part in forms.parts_in(form)]
        listed = (forms.Named, forms.Variable)
        return any(
            isinstance(part, _SWEEPING) or (isinstance(part, forms.Every) and not isinstance(part.things, listed))
            for part in parts
        )

    @cached_property
    def is_monotonic(self) -> bool:
        """Whether a further fact can never make a condition false."""
        parts = (part for form in self.rule.conditions for part in forms.parts_in(form))
        return not self.is_sweeping and not any(
            isinstance(part, forms.Not | forms.Denial | forms.Valued) for part in parts
        )

    @cached_property
    def is_constraint(self) -> bool:
        """Whether it concludes what no fact can say, such as "did not leave on Monday", and so can only be checked."""
        denied = (e for e in forms.parts_in(self.rule.conclusion) if isinstance(e, forms.Not | forms.Denial))
        return any(
            isinstance(part, forms.Filter | forms.AllOf | forms.Valued | forms.Some)
            for each in denied
            for part in forms.parts_in(each)
        )

    @cached_property
    def may_create(self) -> bool:
        links = (
            part
            for part in forms.parts_in(self.rule.conclusion)
            if isinstance(part, forms.Linked | forms.Summary | forms.Some)
        )
        described = (part for link in links for part in forms.parts_in(link) if isinstance(part, forms.Kind))
        return any(True for _ in described) and not any(
            isinstance(e, forms.Not | forms.Denial) for e in forms.parts_in(self.rule.conclusion)
        )

    @cached_property
    def far_links(self) -> list[Path]:
        """The steps along which a change to one thing bears on another: from a dog that barks to whoever has one."""
        paths = []
        for part in (part for form in self.rule.conditions for part in forms.parts_in(form)):
            is_near = isinstance(part, forms.Linked) and isinstance(part.to, forms.Named | forms.Variable | None)
            path = getattr(part, "path", None) if isinstance(part, forms.Form) else None
            if path and not (is_near and all(other.shape == "step" for other in path.parts)):
                paths += [
                    link._replace(backwards=not link.backwards) if isinstance(part, forms.Join) else link
                    for link in predicates_in(path)
                ]
        return paths


@dataclass(frozen=True, eq=False)
class Law:
    """A rule; a definition; or an assertion that no facts can stand for, which is an "or" or a denial."""

    form: forms.Statement
    # Its sentence, for proofs and messages.
    text: str
    # For a definition among blocks, the clause, from which the planner reads what to build.
    frame: CaseFrame | None = None
    # For a definition, the words after its verb.
    meaning: str = ""

    @property
    def noun(self) -> str:
        return self.form.noun if isinstance(self.form, forms.Definition) else ""

    @property
    def description(self) -> Description | None:
        """What a definition says that its noun means."""
        slot = self.frame.role("identity") if self.noun and self.frame else None
        return slot.filler if slot and isinstance(slot.filler, Description) else None

    @property
    def alternatives(self) -> tuple[forms.TruthForm, ...]:
        truth = self.form.truth if isinstance(self.form, forms.Assertion) else None
        return truth.truths if isinstance(truth, forms.Junction) and truth.either else ()

    @cached_property
    def plans(self) -> list[RulePlan]:
        return [RulePlan(rule, self) for rule in self._rules()]

    def _rules(self) -> Iterator[forms.Implication]:
        match self.form:
            case forms.Implication(conditions, forms.Junction(True, sides), is_generic):
                yield from _by_elimination(conditions, sides, is_generic)
            case forms.Implication(conditions, forms.Every(things, forms.AllOf(tests)), is_generic):
                # Each part of a conclusion may have its own exceptions.
                yield from (forms.Implication(conditions, forms.Every(things, test), is_generic) for test in tests)
            case forms.Implication() as rule:
                yield rule
            case forms.Definition(noun, things):
                one, kind = forms.Variable("x"), forms.Kind((told.class_named(noun),))
                yield forms.Implication(
                    tuple(forms.Every(one, condition) for condition in tests_for(things)),
                    forms.Every(one, forms.Among(kind)),
                )
            case forms.Assertion(truth):
                yield from (
                    _by_elimination((), self.alternatives, False)
                    if self.alternatives
                    else [forms.Implication((), truth)]
                )


def _by_elimination(
    conditions: tuple[forms.TruthForm, ...], sides: tuple[forms.TruthForm, ...], is_generic: bool
) -> Iterator[forms.Implication]:
    """One side of an "or" is so once all the others are known not to be."""
    for side in sides:
        yield forms.Implication(
            (*conditions, *(forms.Denial(other) for other in sides if other != side)), side, is_generic
        )


class Firing(NamedTuple):
    """A rule, with the thing that each of its variables stood for."""

    plan: RulePlan
    things: tuple[str, ...]

    @property
    def binding(self) -> dict[forms.Variable, str]:
        return dict(zip(self.plan.variables, self.things, strict=True))


@dataclass(frozen=True)
class Derivations:
    """The facts that hold only because of the laws, each with the firing that gave it."""

    firings: Mapping[Triple, Firing] = field(default_factory=dict)
    # The facts that each rule gave for each thing.
    index: Table = field(default_factory=dict)

    def __contains__(self, fact: object) -> bool:
        return fact in self.firings

    def __iter__(self) -> Iterator[Triple]:
        return iter(self.firings)

    def __len__(self) -> int:
        return len(self.firings)

    def of(self, plan: RulePlan, things: Collection[str] | None) -> list[Triple]:
        """What a rule gave for any of some things, or for whatever things."""
        if things is None:
            return [fact for fact, firing in self.firings.items() if firing.plan is plan]
        return [fact for thing in things for fact in self.index.get((plan, thing), ())]

    def changed(self, added: Mapping[Triple, Firing], removed: Collection[Triple] = ()) -> "Derivations":
        gone = {fact: self.firings[fact] for fact in (*removed, *added) if fact in self.firings}
        if not (added or gone):
            return self
        firings = dict(self.firings)
        for fact in gone:
            del firings[fact]
        firings.update(added)
        return Derivations(firings, patched(self.index, _indexed(added), _indexed(gone)))


def _indexed(firings: Mapping[Triple, Firing]) -> Table:
    rows: dict[object, list[Triple]] = {}
    for fact, (plan, things) in firings.items():
        for thing in things:
            rows.setdefault((plan, thing), []).append(fact)
    return rows
