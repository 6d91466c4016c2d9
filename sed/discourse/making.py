"""The facts that would make a truth so: evaluation run backwards."""

from collections.abc import Callable, Iterable

from sed.compiling.statements.verbs import ABLE
from sed.logic import forms
from sed.logic.cells import Cell, plain
from sed.logic.evaluation import NoFact
from sed.logic.forms import Aggregation, Comparator, Operation
from sed.logic.told_evaluation import ToldEvaluator, rivalry
from sed.world import told
from sed.world.paths import Path, inverse, step
from sed.world.signatures import UNTYPED
from sed.world.terms import TYPE, XSD, Literal, Term, Triple
from sed.world.told import Said


class Unstatable(Exception):
    """No set of facts says just this, as none says "older than five" or "not both red and round"."""


class Maker:
    def __init__(self, evaluator: ToldEvaluator, fresh: Callable[[str], str]) -> None:
        """`fresh` names a new thing or event, given its class."""
        self._evaluator = evaluator
        self._fresh = fresh
        self.facts: list[Triple] = []
        # Pairs of things that are said to be one, or the first to be one of the second.
        self.identities: list[tuple[str, str]] = []
        self.has_created = False

    def make(self, truth: forms.TruthForm, holds: bool = True) -> None:
        match truth:
            case forms.Denial(inner):
                self.make(inner, not holds)
            case forms.Junction(is_either, truths) if is_either != holds:
                for other in truths:
                    self.make(other, holds)
            case forms.Every(things, test) if holds or len(self._listed(things)) == 1:
                self._state_of(things, test, holds)
            case forms.Some(things) | forms.Comparison(forms.Count(things), _, forms.Constant()) if _is_listed(things):
                if isinstance(things, forms.Filter):
                    self._state_of(things.base, things.test, holds)
                elif not holds:
                    raise Unstatable
            case forms.Some(things) if holds:
                self.create(things)
            case forms.Comparison(forms.ValuesOf(measure, things), operator, standard):
                self._state_of(things, forms.Valued(measure, operator, standard), holds)
            case _:
                raise Unstatable

    def _listed(self, things: forms.ThingsForm) -> list[Term]:
        try:
            return sorted(self._evaluator.things(things), key=str)
        except NoFact:
            raise Unstatable from None

    def _state_of(self, things: forms.ThingsForm, test: forms.Condition, holds: bool) -> None:
        members = self._listed(things)
        if not members and holds and isinstance(things, forms.Join):
            members = [self.create(things)]
        if not members:
            raise Unstatable
        for thing in members:
            self.state(str(thing), test, holds)

    def create(self, things: forms.ThingsForm, count: float = 1) -> str:
        base = things
        while isinstance(base, forms.Filter):
            base = base.base
        thing = self._fresh(base.classes[0] if isinstance(base, forms.Kind) and base.classes else "")
        self.has_created = True
        self.state(thing, forms.Among(things))
        if count != 1:
            self.facts += [(thing, told.COUNT, told.number_literal(count)), (thing, told.SEVERAL, told.TRUE)]
        return thing

    def state(self, thing: str, test: forms.Condition, holds: bool = True) -> None:
        match test:
            case forms.Not(inner):
                self.state(thing, inner, not holds)
            case forms.AllOf(tests) if holds:
                for condition in tests:
                    self.state(thing, condition)
            case forms.AnyOf(tests) if not holds:
                for condition in tests:
                    self.state(thing, condition, False)
            case forms.Among(things):
                self._state_among(thing, things, holds)
            case forms.Linked():
                self._link(thing, test, holds)
            case forms.Valued(forms.Summary(Aggregation.COUNT, path, among, None), operator, forms.Constant(count)):
                if not holds or isinstance(count, str) or not (operator == Comparator.EQUAL or _is_listed(among)):
                    raise Unstatable
                ends = self._listed(among) if _is_listed(among) else [self.create(among, count)]
                self.facts += [told.fact_along(_one_step(path), thing, end) for end in ends]
            case forms.Valued(forms.Along(path)):
                self._value(thing, test, _one_step(path), holds)
            case _:
                raise Unstatable

    def _state_among(self, thing: str, things: forms.ThingsForm, holds: bool) -> None:
        match things:
            case forms.Kind(classes) if not classes or UNTYPED in classes:
                pass
            case forms.Kind(classes):
                self.facts.append((thing, TYPE if holds else told.denial_of(TYPE), classes[0]))
            case forms.Join(path, of):
                self._link(thing, forms.Linked(inverse(path), of if of != forms.Kind() else None), holds)
            case forms.Filter(base, test) if holds:
                self._state_among(thing, base, True)
                self.state(thing, test)
            case forms.Filter(forms.Kind(), forms.Linked(path) as test) if Said.NOUN.has(
                told.stated_by(path).predicate
            ):
                # Not to be Ann's sister is not to be no sister at all.
                self.state(thing, test, False)
            case forms.Named() | forms.Either() | forms.Variable() if holds and _is_listed(things):
                self.identities += [(thing, str(other)) for other in self._listed(things) if other != thing]
            case forms.Either(parts) if holds or all(isinstance(part, forms.Kind) for part in parts):
                for part in parts:
                    self._state_among(thing, part, holds)
            case forms.Extreme(base, forms.Along(path), greatest, 1, None) if holds and Said.SCALE.has(path.predicate):
                self._state_foremost(thing, base, path.predicate, greatest)
            case _:
                raise Unstatable

    def _state_foremost(self, thing: str, base: forms.ThingsForm, scale: str, greatest: bool) -> None:
        """The tallest man exceeds a class. The tallest man in the room exceeds those who are known to be there."""
        self._state_among(thing, base, True) if not _is_listed(base) else None
        others: Iterable[Term]
        if isinstance(base, forms.Kind):
            others = [base.classes[0] if len(base.classes) == 1 and UNTYPED not in base.classes else told.ANYTHING]
        else:
            others = [term for term in self._listed(base) if term != thing] or [told.NOTHING_KNOWN]
        link = step(told.order_of(scale))
        self.facts += [told.fact_along(link if greatest else inverse(link), thing, other) for other in others]

    def _link(self, thing: str, test: forms.Linked, holds: bool) -> None:
        link = step(told.PLACING[test.relation]) if test.relation in told.PLACING else _one_step(test.path)
        is_bare = Said.DOES.has(link.predicate) or Said.UNDERGOES.has(link.predicate)
        ends: list[Term]
        if test.to is None:
            ends = [told.TRUE] if is_bare else [self.create(forms.Kind())] if holds else [told.ANYTHING]
        elif _is_listed(test.to) and not isinstance(test.to, forms.Filter):
            ends = self._listed(test.to)
        elif holds:
            parts = test.to.parts if isinstance(test.to, forms.Either) else (test.to,)
            ends = [end for part in parts for end in self._some(part)]
        else:
            ends = list(_classes_in(test.to))
        if not ends:
            raise Unstatable
        links = [link]
        if not holds:
            # Whoever cannot fly does not.
            words = told.words_in(link.predicate)
            plain_verb = link.predicate.removesuffix(told.slug(words)) + told.slug(words.removeprefix(ABLE))
            links += [link._replace(predicate=plain_verb)] if words.startswith(ABLE) else []
            links = [path._replace(predicate=told.denial_of(path.predicate)) for path in links]
        self.facts += [told.fact_along(path, thing, end) for path in links for end in ends]

    def _some(self, things: forms.ThingsForm) -> list[Term]:
        """The thing that a phrase is to be true of: a known one if it is definite, and otherwise a new one.

        "The owner" is whoever that is. "A tail" is a new one.
        """
        is_definite = isinstance(things, forms.Join | forms.Extreme) or _is_listed(things)
        return (self._listed(things) if is_definite else []) or [self.create(things)]

    def _value(self, thing: str, test: forms.Valued, link: Path, holds: bool) -> None:
        rivals, standard = rivalry(test), test.standard
        if rivals and test.operator in (Comparator.LESS, Comparator.MORE):
            self._order(thing, link, test.operator is Comparator.MORE, rivals[2], holds)
            return
        if rivals and not holds and test.operator is Comparator.AT_LEAST:
            # A denied equative is kept as an order. "Not as heavy as" is lighter.
            self._order(thing, link, False, rivals[2], True)
            return
        if not holds or not (test.operator is Comparator.EQUAL or rivals):
            raise Unstatable
        values = self._values(standard)
        if len(values) == 1:
            self.facts.append(told.fact_along(link, thing, _literal(values[0])))
        elif isinstance(standard, forms.Arithmetic) and isinstance(standard.left, forms.ValuesOf):
            # A comparison by an amount also gives the plain order. "Three years older than Ben" is at least older than
            # Ben.
            is_less = standard.operation is Operation.DIFFERENCE or float(plain(self._values(standard.right)[0])) < 1
            self._order(thing, link, not is_less, standard.left.things, True)
        else:
            raise Unstatable

    def _values(self, values: forms.ValuesForm) -> list[Cell]:
        try:
            return self._evaluator.values(values)
        except NoFact:
            return []

    def _order(self, thing: str, scale: Path, is_more: bool, others: forms.ThingsForm, holds: bool) -> None:
        if not Said.SCALE.has(scale.predicate):
            raise Unstatable
        order = told.order_of(scale.predicate)
        link = step(order if holds else told.denial_of(order))
        ends = self._some(others) if not isinstance(others, forms.Kind) else list(others.classes[:1])
        self.facts += [told.fact_along(link if is_more else inverse(link), thing, end) for end in ends]


def _is_listed(things: forms.ThingsForm) -> bool:
    """Whether they are particular things, and not whatever fits a description."""
    if isinstance(things, forms.Either):
        return all(map(_is_listed, things.parts))
    return (
        _is_listed(things.base)
        if isinstance(things, forms.Filter)
        else isinstance(things, forms.Named | forms.Variable)
    )


def _one_step(path: Path) -> Path:
    link = told.stated_by(path)
    if link.shape != "step":
        raise Unstatable
    return link


def _classes_in(things: forms.ThingsForm) -> Iterable[Term]:
    """What a denial can have at its far end."""
    match things:
        case forms.Kind(classes):
            return classes or [told.ANYTHING]
        case forms.Named(terms):
            return sorted(terms, key=str)
        case forms.Either(parts):
            return [term for part in parts for term in _classes_in(part)]
    raise Unstatable


def _literal(cell: Cell) -> Term:
    if isinstance(cell, Literal):
        return (
            cell._replace(datatype=XSD + "date")
            if len(cell.text) == len("2000-01-01") and cell.number is None
            else cell
        )
    return cell if isinstance(cell, str) else told.number_literal(cell)
