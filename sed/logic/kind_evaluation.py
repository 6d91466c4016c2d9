"""The value of a form whose things are classes. Only an axiom makes anything false, and only an axiom gives a count."""

from collections.abc import Collection, Set
from typing import Any

from sed.logic import forms
from sed.logic.axioms import WorldOfKinds
from sed.logic.evaluation import Evaluator, NoFact, Terms
from sed.logic.forms import Aggregation
from sed.world.paths import Path, follow, predicates_in, step
from sed.world.signatures import signatures_of
from sed.world.terms import Literal, Term, is_blank, is_builtin


def is_backwards(path: Path) -> bool:
    """Whether it leads from what is had to what has it."""
    return all(link.backwards for link in predicates_in(path))


class KindEvaluator(Evaluator):
    def __init__(self, kinds: WorldOfKinds) -> None:
        super().__init__(kinds)
        self._kinds = kinds
        self._axioms = kinds.axioms
        # Whether an answer rests on taking two classes to be disjoint, which nothing says they are.
        self.has_assumed = False

    def things(self, form: forms.ThingsForm) -> Terms:
        if isinstance(form, forms.Extreme) and isinstance(form.by, forms.Summary):
            # One whose number is not known may well have the most.
            having = self.passing(forms.Linked(form.by.path, form.by.among), self.things(form.base))
            if not all(self.measured(form.by, having).values()):
                raise NoFact
        return frozenset(thing for thing in super().things(form) if not is_blank(thing))

    def tops(self, form: forms.ThingsForm) -> list[Term]:
        """Those of some things that take in the rest."""
        things = self.things(form)
        classes = things & self._axioms.classes
        return sorted(self._axioms.highest(classes) | (things - classes), key=str)

    def passing(self, test: forms.Condition, among: Set[Any]) -> Set[Any]:
        if not isinstance(test, forms.Not) or self._kinds.closed:
            return super().passing(test, among)
        if isinstance(test.test, forms.Among):
            others = self.tops(test.test.things)
            return {kind for kind in among if all(self._differ(kind, other) for other in others)}
        return self.failing(test.test, among)

    def failing(self, test: forms.Condition, among: Set[Any]) -> Set[Any]:
        if self._kinds.closed or not isinstance(test, forms.Linked | forms.Among):
            return super().failing(test, among)
        rest = among - self.passing(test, among)
        if isinstance(test, forms.Linked):
            return {kind for kind in rest if isinstance(kind, str) and self._lacks(kind, test)}
        # The things that are had are not all that could be.
        others = [] if isinstance(test.things, forms.Join) else self.tops(test.things)
        return {kind for kind in rest if others and all(self._axioms.clashes(kind, other) for other in others)}

    def _differ(self, one: Term, other: Term) -> bool:
        """Classes with no subclass in common are taken to be disjoint, unless one has a definition to be fitted."""
        axioms, schema = self._axioms, self._kinds.schema
        if axioms.clashes(one, other):
            return True
        if one not in axioms.classes or other not in axioms.classes:
            are_things = not any(is_blank(term) or is_builtin(term) or term in axioms.classes for term in (one, other))
            return are_things and one != other
        mine, theirs = schema.below([str(one)]), schema.below([str(other)])
        is_apart = mine.isdisjoint(theirs) and not any(map(axioms.is_defined, (str(one), str(other))))
        self.has_assumed |= is_apart
        return is_apart

    def _properties(self, path: Path, ends: Terms | None) -> list[str]:
        """Those of a path that may lead to these ends. None of them, if some step of it goes backwards."""
        links, signatures = set(predicates_in(path)), signatures_of(self._kinds)
        if any(link.backwards for link in links):
            return []
        kinds = signatures.kinds_of(ends or ())
        kinds |= self._kinds.schema.above(kinds)
        fitting = (
            link.predicate for link in links if ends is None or kinds & signatures.ends(link, signatures.all_kinds)
        )
        return sorted(fitting) or sorted(link.predicate for link in links)

    def _lacks(self, kind: str, test: forms.Linked) -> bool:
        properties = self._properties(test.path, self.things(test.to) if test.to else None)
        ends = self.tops(test.to) if test.to else [""]
        if not (properties and ends) or (test.path.shape == "chain" and len(test.path.parts) > 2):
            return False
        return all(self._cannot_have(kind, prop, end) for prop in properties for end in ends)

    def _cannot_have(self, kind: str, prop: str, end: Term) -> bool:
        axioms = self._axioms
        if axioms.rules_out(kind, prop, end):
            return True
        values = [demand.filler for demand in axioms.demands(kind) if demand.sort == "value" and demand.prop == prop]
        limits = axioms.allowed(kind, prop) + [values] * bool(
            values and (axioms.is_functional(prop) or isinstance(end, Literal))
        )
        return bool(end) and any(all(self._differ(option, end) for option in options) for options in limits)

    def only(self, kind: str, path: Path, among: forms.ThingsForm) -> list[Term]:
        """All that an "only" lets a path lead to from a class."""
        axioms, pool = self._axioms, self.things(among)
        limits = (each for prop in self._properties(path, pool) for each in axioms.allowed(kind, prop))
        return axioms.lowest(
            term for options in limits for option in options for term in axioms.named_in(option) if term in pool
        )

    def measured(self, measure: forms.Measure, things: Collection[Any]) -> dict[Any, Collection[Any]]:
        if (
            isinstance(measure, forms.Summary)
            and measure.operation == Aggregation.COUNT
            and not is_backwards(measure.path)
        ):
            return {kind: self.how_many(kind, measure.path, measure.among) for kind in things}
        return super().measured(measure, things)

    def how_many(self, kind: str, path: Path, among: forms.ThingsForm) -> list[float]:
        """By a cardinality; or the number of kinds, where an "only" closes the list. That it has wheels gives none."""
        axioms, pool, tops = self._axioms, self.things(among), self.tops(among)
        properties = self._properties(path, pool)
        for prop, _, filler, count in axioms.demands(kind):
            had = follow(self._kinds.facts, step(prop), [kind])
            is_asked = axioms.named_in(filler) == tops if filler else had <= pool
            if count is not None and prop in properties and is_asked:
                return [count]
        if self.failing(forms.Linked(path, among), {kind}):
            return [0]
        had = follow(self._kinds.facts, path, [kind]) & pool
        is_closed = self._kinds.closed or had.issuperset(self.only(kind, path, among) or [""])
        is_counted = any(demand.number is not None and demand.prop in properties for demand in axioms.demands(kind))
        return [len(had)] * (is_closed and not is_counted and had.isdisjoint(tops))
