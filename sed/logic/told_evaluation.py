"""The value of a form in a world that has been told things.

A table lists all that it knows of a matter, but a story does not: that Ann likes Ben says nothing of whom else she
likes. So of told words, only a denial or a fact that excludes it makes a test fail. A told world also has groups, which
count as many, orders with no numbers behind them, and a past.
"""

from collections.abc import Collection, Iterable, Mapping, Set
from functools import lru_cache
from typing import Any

from sed.logic import forms
from sed.logic.cells import Cell, compares, numbers_in, ordered
from sed.logic.evaluation import Evaluator, NoFact, Terms
from sed.logic.forms import Aggregation, Comparator
from sed.reference.locating import Locator
from sed.world import told
from sed.world.paths import Path, follow, inverse, predicates_in, step
from sed.world.signatures import UNTYPED
from sed.world.terms import SED, TYPE, Literal, Term
from sed.world.told import Said, is_told
from sed.world.told.timeline import Timeline
from sed.world.upper import upper_ontology
from sed.world.world import World

# Among no more things than this, a test is quicker to try on each than to work out for the whole world.
_FEW = 8
Binding = Mapping[forms.Variable, str]


@lru_cache(10_000)
def terms_in(form: forms.Form) -> frozenset[str]:
    """The predicates and classes that a form speaks of."""
    found: set[str] = set()
    for part in forms.parts_in(form):
        if isinstance(part, Path):
            found.update(link.predicate for link in predicates_in(part))
        elif isinstance(part, forms.Kind):
            found.update(part.classes)
    return frozenset(found)


def is_open(form: forms.Form) -> bool:
    """Whether more may be so, of what a form speaks of, than the world has facts for."""
    return any(is_told(term) or term == told.OWNED_BY for term in terms_in(form))


def rivalry(test: forms.Condition) -> tuple[str, Comparator, forms.ThingsForm] | None:
    """For "taller than Ben": the told scale, which way round, and the rivals."""
    match test:
        case forms.Valued(forms.Along(path), operator, forms.Aggregate(_, _, others) | forms.ValuesOf(_, others)):
            return (path.predicate, operator, others) if Said.SCALE.has(path.predicate) else None
    return None


class ToldEvaluator(Evaluator):
    def __init__(self, world: World, locator: Locator | None = None, binding: Binding | None = None) -> None:
        """`binding` says what each variable stands for."""
        super().__init__(world, locator)
        self._binding = binding or {}

    def _things(self, form: forms.ThingsForm) -> Terms:
        match form:
            case forms.Variable():
                return frozenset([self._binding[form]])
            case forms.Kind(classes) if UNTYPED in classes:
                return self._world.things
            case forms.ThingsThen(things, moment, before):
                return self._then(moment, before).things(things)
            case forms.Filter(forms.Kind() as base, test) if anchored := self._anchored(test):
                return self.undivided(self.passing(forms.AllOf((forms.Among(base), test)), anchored[0]))
            case forms.Filter() | forms.Join():
                return self.undivided(super()._things(form))
            case forms.Extreme(base, forms.Along(path), greatest, 1, None) if self._is_ordered(path.predicate):
                return self._foremost(self.things(base), path.predicate, greatest)
        return super()._things(form)

    def _anchored(self, test: forms.Condition) -> list[Set[Any]]:
        """The things that are linked to a named one, which are far fewer than those of a kind."""
        return [
            follow(self._facts, link.path, self.things(link.to), backwards=True)
            for link in forms.conditions_in(test)
            if isinstance(link, forms.Linked) and isinstance(link.to, forms.Named | forms.Variable)
        ]

    def undivided(self, things: Set[Any]) -> Terms:
        """A group that has been divided gives way to its parts, so that nothing is counted twice."""
        wholes = self._facts.table(told.PART_OF)
        if not wholes:
            return frozenset(things)
        above = Path("repeated", (step(told.PART_OF),))
        return frozenset(things - follow(self._facts, above, follow(self._facts, step(told.PART_OF), things)))

    def current(self, things: frozenset[str]) -> frozenset[str]:
        """Some things, with the parts of any group that has been divided in place of that group."""
        parts = follow(self._facts, Path("repeated", (step(told.PART_OF),)), things, backwards=True)
        return self.undivided(parts)

    def _then(self, moment: forms.ValuesForm, before: bool) -> "ToldEvaluator":
        if not (moments := numbers_in(self.values(moment))):
            raise NoFact
        return ToldEvaluator(Timeline(self._world).as_at(max(moments), before=before), None, self._binding)

    def count(self, things: Iterable[Any]) -> float:
        """A group counts as its members. Raises NoFact if nothing says how many those are."""
        members = self.undivided(set(things))
        particular = [member for member in members if not told.is_kind_itself(member)]
        total = 0.0
        for thing in particular:
            counts = numbers_in(self._facts.objects(thing, told.COUNT))
            if not counts and self._facts.objects(thing, told.SEVERAL):
                raise NoFact
            total += counts[0] if counts else 1
        if members and not particular:
            raise NoFact
        return total

    def measured(self, measure: forms.Measure, things: Collection[Any]) -> dict[Any, Collection[Any]]:
        if not (isinstance(measure, forms.Summary) and measure.operation == Aggregation.COUNT and not measure.of):
            return super().measured(measure, things)
        test, found = forms.Linked(measure.path, measure.among), {}
        for thing, ends in self._reached(measure.path, things).items():
            members = self._members(measure.among, set(ends))
            try:
                is_known = members or not is_open(test) or self.failing(test, {thing})
                found[thing] = [self.count(members)] if is_known else []
            except NoFact:
                found[thing] = []
        return dict(found)

    def values(self, form: forms.ValuesForm) -> list[Cell]:
        match form:
            case forms.Count(things):
                return [self.count(self.things(things))]
            case forms.ValuesThen(values, moment, before):
                return self._then(moment, before).values(values)
            case forms.Onset(truth):
                return self._onset(truth)
        return super().values(form)

    def _onset(self, truth: forms.TruthForm) -> list[Cell]:
        timeline, since = Timeline(self._world), None
        things = {
            term for part in forms.parts_in(truth) for term in getattr(part, "terms", ()) if isinstance(term, str)
        }
        subjects = getattr(getattr(truth, "things", None), "terms", things)
        for moment in sorted({*timeline.beginnings_for(subjects), *timeline.endings_for(subjects)}, reverse=True):
            if ToldEvaluator(timeline.as_at(moment), None, self._binding).truth(truth):
                since = moment
            elif since is not None:
                break
        return [] if since is None else [since]

    def _members(self, things: forms.ThingsForm, among: Set[Any]) -> Set[Any]:
        """Those of `among` that are of some things, without all of those being listed."""
        match things:
            case forms.Kind(classes) if not classes or UNTYPED in classes:
                return {each for each in among if self._world.is_individual(each)}
            case forms.Kind(classes) if len(among) <= _FEW:
                return set().union(*(self._world.schema.instances_among(kind, among) for kind in classes))
            case forms.Filter(base, test):
                return self.passing(test, self._members(base, among))
        return among & self.things(things)

    def passing(self, test: forms.Condition, among: Set[Any]) -> Set[Any]:
        match test:
            case forms.Not(inner) if is_open(inner):
                return self.failing(inner, among)
            case forms.Among(things):
                return self._members(things, among)
            case forms.Linked(path, to) if to and len(among) <= _FEW:
                return {thing for thing, ends in self._reached(path, among).items() if self._members(to, set(ends))}
        if rivals := rivalry(test):
            scale, operator, others = rivals
            return self._comparing(among, scale, operator, self.things(others))
        return super().passing(test, among) | self._bounded(test, among, holds=True)

    def _bounded(self, test: forms.Condition, among: Set[Any], *, holds: bool) -> set[Any]:
        """Whatever is deeper than something 40 m deep is more than 30 m deep, and is not less."""
        match test:
            case forms.Valued(forms.Along(path), operator, forms.Constant(limit)) if self._is_ordered(path.predicate):
                sides = [True, False] if operator == Comparator.EQUAL else [(">" in operator) == holds]
                return {
                    thing
                    for thing in among
                    for more in sides * (operator != Comparator.EQUAL or not holds)
                    for bound in self._beyond(thing, path.predicate, more=more)[1]
                    if not isinstance(limit, str)
                    and not isinstance(bound, str)
                    and (bound >= limit if more else bound <= limit)
                }
        return set()

    def failing(self, test: forms.Condition, among: Set[Any]) -> Set[Any]:
        match test:
            case forms.Among(forms.Filter(base, inner)):
                return self.failing(forms.AllOf((forms.Among(base), inner)), among)
            case forms.Among(forms.Join(path, of)):
                return self.failing(forms.Linked(inverse(path), of), among)
            case forms.Among(forms.Kind(classes)) if classes:
                rest = among - self.passing(test, among)
                above, denial = self._world.schema.above(classes[:1]), told.denial_of(TYPE)
                is_listed = self._world.closed and not is_open(test)
                return {
                    thing
                    for thing in rest
                    if is_listed
                    or not (is_told(thing) or is_open(test))
                    or not above.isdisjoint(self._facts.objects(thing, denial))
                }
            case forms.Valued(forms.Summary(Aggregation.COUNT, path, kind, None), operator, standard) if (
                is_open(test) and "<" not in operator
            ):
                # Whoever was said to have a cat may have more, unless they were counted.
                too_few = self.passing(
                    forms.Valued(test.measure, Comparator.of(False, or_equal=operator == ">"), standard), among
                )
                uncounted = {
                    thing
                    for thing, ends in self._reached(path, too_few).items()
                    if (own := self._members(kind, set(ends)))
                    and not any(self._facts.objects(e, told.COUNT) for e in own)
                }
                return super().failing(test, among) - uncounted
            case forms.Linked():
                rest = among - self.passing(test, among)
                return {thing for thing in rest if self._is_denied(thing, test)} | self._excluded(test, rest)
        if rivals := rivalry(test):
            scale, operator, others = rivals
            opposite = Comparator.of("<" in operator, or_equal="=" not in operator)
            link = step(told.order_of(scale))
            denied = forms.Linked(inverse(link) if "<" in operator else link, others)
            return self._comparing(among, scale, opposite, self.things(others)) | {
                thing for thing in among if "=" not in operator and self._is_denied(thing, denied)
            }
        return super().failing(test, among) | self._bounded(test, among, holds=False)

    def _with_classes(self, term: Term) -> set[Term]:
        return {term, told.ANYTHING, *self._world.schema.above(self._facts.objects(term, TYPE))}

    def _is_denied(self, thing: Term, test: forms.Linked) -> bool:
        link = step(told.PLACING[test.relation]) if test.relation in told.PLACING else told.stated_by(test.path)
        predicates = [link.predicate, *([told.IN, told.AT] if link.predicate in (told.IN, told.AT) else [])]
        denied: set[Term] = set()
        for predicate in predicates:
            if table := self._facts.table(told.denial_of(predicate), backwards=link.backwards):
                denied.update(end for start in self._with_classes(thing) for end in table.get(start, ()))
        if Said.VERB.has(link.predicate):
            # Whoever does not drive drives no car.
            general = (Said.UNDERGOES if link.backwards else Said.DOES).term(told.words_in(link.predicate))
            denied.update([told.ANYTHING] if self._facts.objects(thing, told.denial_of(general)) else [])
        if not denied:
            return False
        if test.to is None:
            return not denied.isdisjoint((told.TRUE, told.ANYTHING))
        return self._covers(denied, test.to)

    def _covers(self, denied: set[Term], things: forms.ThingsForm) -> bool:
        match things:
            case forms.Kind(classes):
                kinds = {told.ANYTHING, *self._world.schema.above(classes[:1])}
                return not denied.isdisjoint(kinds)
            case forms.Filter(base):
                return self._covers(denied, base)
            case forms.Either(parts):
                return all(self._covers(denied, part) for part in parts)
            case forms.Named() | forms.Variable():
                ends = self.things(things)
                return bool(ends) and all(not denied.isdisjoint(self._with_classes(end)) for end in ends)
        return told.ANYTHING in denied

    def _excluded(self, test: forms.Linked, things: Set[Any]) -> Set[Any]:
        """Those that have a fact which leaves no room for the link."""
        link, is_listed = told.stated_by(test.path), isinstance(test.to, forms.Named | forms.Variable | forms.Either)
        ends = self.things(test.to) if test.to and is_listed else frozenset()
        if test.relation in told.PLACING and not self._world.closed:
            own = {thing for thing in things if not is_told(thing) and not self._facts.objects(thing, told.AT)}
            if test.to and not is_listed:
                ends = self.things(test.to)
            elsewhere = {
                thing for thing in things - own if ends and all(self._is_elsewhere(thing, end) for end in ends)
            }
            return elsewhere | super().failing(test, own)
        if link.predicate in (told.OWNED_BY, told.HELD_BY, told.WITH):
            holder = told.OWNED_BY if link.predicate == told.OWNED_BY else told.HELD_BY
            if link.backwards == (link.predicate != told.WITH):
                is_taken = bool(ends) and all(self._facts.objects(end, holder) for end in ends)
                return things if is_taken or (self._world.closed and link.predicate == told.WITH) else set()
            return {thing for thing in things if ends and self._facts.objects(thing, holder)}
        if link.predicate.startswith(told.TOLD):
            return {thing for thing in things if ends and has_only_one(self._world, thing, link.predicate)}
        if (Said.LINK.has(link.predicate) or _has_axis(link.predicate)) and (
            test.path.shape != "step" and any(part.shape == "repeated" for part in _paths_in(test.path))
        ):
            # What is north of a place is not south of it.
            opposite = {
                thing for thing in things if ends and ends <= follow(self._facts, test.path, [thing], backwards=True)
            }
            return opposite if is_told(link.predicate) or not self._world.closed else things
        if is_told(link.predicate):
            return set()
        return super().failing(test, {thing for thing in things if self._world.closed or not _is_relation(link)})

    def _is_elsewhere(self, thing: str, landmark: Term) -> bool:
        """Whether the two are within different places of one size, as a kitchen and a garden are."""
        holders = self._world.relations.holders
        here = follow(self._facts, holders, [thing]) | follow(self._facts, told.PLACED["at"], [thing])
        there = {landmark} | follow(self._facts, holders, [landmark])
        ours, theirs = ({extent_of(self._world, term) for term in side} for side in (here - there, there - here))
        return bool(ours & theirs - {0})

    def _is_ordered(self, scale: str) -> bool:
        return Said.SCALE.has(scale) and bool(self._facts.table(told.order_of(scale)))

    def _beyond(self, thing: Any, scale: str, *, more: bool) -> tuple[set[Any], list[Any]]:
        """What a thing is said to exceed, or to fall short of; and the numbers that those have."""
        table, schema = self._facts.table(told.order_of(scale), backwards=not more), self._world.schema
        reached: set[Any] = set()
        frontier = {thing}
        while frontier:
            # An order may end at a whole class. "The tallest" exceeds a whole class.
            ends = {end for each in frontier for end in table.get(each, ())}
            classes = {end for end in ends if end in schema.classes or end == told.ANYTHING}
            for kind in classes:
                ends |= (self._world.things if kind == told.ANYTHING else schema.instances(kind)) - {thing}
            frontier = ends - classes - reached
            reached |= frontier
        return reached, ordered(value for each in reached for value in self._facts.objects(each, scale))

    def _exceeds(self, thing: Any, other: Any, scale: str, *, or_equal: bool = False) -> bool:
        mine, theirs = (ordered(self._facts.objects(each, scale)) for each in (thing, other))
        if mine and theirs:
            return _is_more(mine, theirs, or_equal)
        (below, floors), (above, ceilings) = (
            self._beyond(thing, scale, more=True),
            self._beyond(other, scale, more=False),
        )
        if other in below or thing in above or (or_equal and thing == other):
            return True
        return any(_is_more([low], [high], True) for low in mine or floors for high in theirs or ceilings)

    def _comparing(self, among: Set[Any], scale: str, operator: Comparator, others: Terms) -> set[Any]:
        def holds(thing: Any, other: Any) -> bool:
            if operator == Comparator.EQUAL:
                return all(self._exceeds(*pair, scale, or_equal=True) for pair in ((thing, other), (other, thing)))
            pair = (other, thing) if "<" in operator else (thing, other)
            return self._exceeds(*pair, scale, or_equal="=" in operator)

        return {thing for thing in among if others and all(holds(thing, other) for other in others - {thing} or others)}

    def _foremost(self, things: Terms, scale: str, greatest: bool) -> Terms:
        """The one that is known to be beyond all the others that have any place on the scale."""
        order = told.order_of(scale)
        ranked = {
            thing
            for thing in things
            if self._facts.objects(thing, scale)
            or self._facts.objects(thing, order)
            or self._facts.subjects(order, thing)
        }
        if len(ranked) == 1 and self._beyond(min(ranked), scale, more=not greatest)[0]:
            # Whatever is beyond it may be of the same kind, though that was never said.
            raise NoFact
        operator = Comparator.of(greatest)
        found = {e for e in ranked if self._beyond(e, scale, more=greatest)[0] >= ranked - {e} and not ranked - {e}}
        is_top = {e for e in found if self._facts.table(order, backwards=not greatest).get(e)}
        found = is_top or {
            e for e in ranked if ranked - {e} and self._comparing({e}, scale, operator, frozenset(ranked))
        }
        if not found:
            raise NoFact
        return frozenset(found)

    def truth(self, form: forms.TruthForm) -> bool | None:
        try:
            if isinstance(form, forms.TruthThen):
                return self._then(form.moment, form.before).truth(form.truth)
            if isinstance(form, forms.Comparison) and isinstance(form.left, forms.Count) and is_open(form.left):
                return self._counted(form, form.left.things)
            return super().truth(form)
        except NoFact:
            return None

    def _counted(self, form: forms.Comparison, things: forms.ThingsForm) -> bool | None:
        """More may be so than was told, so a count is only a least number."""
        truth = super().truth(form) if self.things(things) or self._is_surely_empty(things) else None
        is_safe = truth == (form.operator in (Comparator.MORE, Comparator.AT_LEAST))
        is_counted = any(self._facts.objects(thing, told.COUNT) for thing in self.things(things))
        return truth if is_safe or is_counted or not isinstance(form.right, forms.Constant) else None

    def _is_surely_empty(self, form: forms.ThingsForm) -> bool:
        if isinstance(form, forms.Filter):
            tests = forms.conditions_in(form.test)
            if any(self.is_ruled_out(form.base, test) for test in tests):
                return True
            is_placing = any(isinstance(test, forms.Linked) and test.relation in told.PLACING for test in tests)
            if isinstance(form.base, forms.Named | forms.Either) or (is_placing and not self._world.closed):
                members = self.things(form.base)
                return bool(members) and self.failing(form.test, members) == members
        if isinstance(form, forms.Join) and self.is_ruled_out(forms.Kind(), forms.Linked(inverse(form.path), form.of)):
            return True
        is_placed = isinstance(form, forms.Filter) and getattr(form.test, "relation", "") in told.PLACING
        return (is_placed or not is_open(form)) and super()._is_surely_empty(form)

    def is_ruled_out(self, things: forms.ThingsForm, test: forms.Condition) -> bool:
        """Whether a denial says that none of some things passes a test: "Ann has no cats"."""
        if not (isinstance(test, forms.Linked) and isinstance(test.to, forms.Named) and test.to.terms):
            return False
        return all(self._is_denied(end, forms.Linked(inverse(test.path), things)) for end in test.to.terms)


def _is_more(mine: list[Any], theirs: list[Any], or_equal: bool) -> bool:
    first, second = (Literal(each) if isinstance(each, str) else each for each in (min(mine), max(theirs)))
    return compares(first, Comparator.of(True, or_equal=or_equal), second)


def _paths_in(path: Path) -> Iterable[Path]:
    return [path, *(inner for part in path.parts for inner in _paths_in(part))]


def _is_relation(link: Path) -> bool:
    return link.predicate.removeprefix(SED) in upper_ontology().relations


def _has_axis(predicate: str) -> bool:
    relation = upper_ontology().relations.get(predicate.removeprefix(SED))
    return bool(relation and relation.axis)


def is_animate(world: World, thing: Term) -> bool:
    kinds = world.schema.above(world.facts.objects(thing, TYPE))
    return not kinds.isdisjoint((told.SOMEONE, told.PERSON, told.ANIMAL))


def has_only_one(world: World, thing: Term, attribute: str) -> bool:
    """Whether a thing has a value of a told attribute that rules out any other. A creature may have many colours."""
    if attribute == told.QUALITY or not world.facts.objects(thing, attribute):
        return False
    return not (attribute == told.COLOUR and is_animate(world, thing))


def extent_of(world: World, place: Term) -> float:
    """How large a place is, or 0 for what is none. A loaded thing is taken to be a room's size."""
    for holder in (place, *world.facts.objects(place, TYPE)):
        if sizes := numbers_in(world.facts.objects(holder, told.EXTENT)):
            return sizes[0]
    return told.SITE if not is_told(place) else 1
