"""A rule as a SPARQL CONSTRUCT query, which is what a SHACL rule holds."""

import itertools

from sed.logic import forms
from sed.logic.told_evaluation import is_open
from sed.world import told
from sed.world.paths import Path, step, to_sparql
from sed.world.signatures import UNTYPED
from sed.world.terms import SAID, SUBCLASS, TYPE, Literal, Term, Triple, written

_VARIABLE = SAID + "variable:"


class Inexpressible(Exception):
    """No graph pattern says just this."""


def stand_in(variable: forms.Variable) -> str:
    """The term that takes a variable's place in the facts that a rule concludes."""
    return _VARIABLE + variable.name


def construct_query(rule: forms.Implication, variables: list[forms.Variable], concluded: list[Triple]) -> str:
    """No two variables stand for the same thing, and nothing is concluded that is denied."""
    writer = _PatternWriter()
    lines = [line for condition in rule.conditions for line in writer.truth(condition, holds=True)]
    names = [_term(stand_in(variable)) for variable in variables]
    bound = " ".join(line for line in lines if not line.startswith("FILTER"))
    lines[:0] = [f"{name} a {writer.fresh()} ." for name in names if f"{name} " not in bound]
    lines += [f"FILTER ({one} != {other})" for one, other in itertools.combinations(names, 2)]
    # A variable never stands for a kind itself. "Wolves", in "sheep fear wolves", is not one more wolf.
    lines += [f'FILTER (!STRSTARTS(STR({name}), "{told.kind_itself("")}"))' for name in names]
    lines += [f"FILTER NOT EXISTS {{ {_triple(told.contrary_of(fact))} }}" for fact in concluded]
    body = "".join(f"  {line}\n" for line in lines)
    return f"CONSTRUCT {{ {' '.join(map(_triple, concluded))} }}\nWHERE {{\n{body}}}"


def _term(term: Term) -> str:
    return f"?{term.removeprefix(_VARIABLE)}" if isinstance(term, str) and term.startswith(_VARIABLE) else written(term)


def _triple(fact: Triple) -> str:
    return " ".join(map(_term, fact)) + " ."


def _listed(things: forms.ThingsForm | None) -> list[str]:
    """The particular things that a form is, if it is that."""
    match things:
        case forms.Variable():
            return [_term(stand_in(things))]
        case forms.Named(terms):
            return sorted(map(_term, terms))
    return []


def _union(sides: list[list[str]]) -> list[str]:
    return sides[0] if len(sides) == 1 else [" UNION ".join(f"{{ {' '.join(side)} }}" for side in sides)]


class _PatternWriter:
    def __init__(self) -> None:
        self._numbers = itertools.count(1)

    def fresh(self) -> str:
        return f"?_{next(self._numbers)}"

    def truth(self, truth: forms.TruthForm, *, holds: bool) -> list[str]:
        match truth:
            case forms.Denial(inner):
                return self.truth(inner, holds=not holds)
            case forms.Junction(is_either, truths):
                sides = [self.truth(other, holds=holds) for other in truths]
                return _union(sides) if is_either == holds else [line for side in sides for line in side]
            case forms.Every(things, test) if len(listed := _listed(things)) == 1:
                return self._test(listed[0], test, holds=holds)
            case forms.Some(forms.Filter(base, test)) if len(listed := _listed(base)) == 1:
                return self._test(listed[0], test, holds=holds)
            case forms.Some(things) if holds:
                return self._member(self.fresh(), things)
        raise Inexpressible

    def _member(self, thing: str, things: forms.ThingsForm) -> list[str]:
        match things:
            case forms.Kind(classes) if not classes or UNTYPED in classes:
                return []
            case forms.Kind(classes):
                return _union([[f"{thing} <{TYPE}>/<{SUBCLASS}>* <{kind}> ."] for kind in classes])
            case forms.Filter(base, test):
                return [*self._member(thing, base), *self._test(thing, test, holds=True)]
            case forms.Join(path, of):
                return self._linked(thing, f"^({to_sparql(path)})", of)
            case forms.Either(parts):
                return _union([self._member(thing, part) for part in parts])
        if listed := _listed(things):
            return [f"FILTER ({thing} IN ({', '.join(listed)}))"]
        raise Inexpressible

    def _linked(self, thing: str, path: str, to: forms.ThingsForm | None) -> list[str]:
        if listed := _listed(to):
            return _union([[f"{thing} {path} {end} ."] for end in listed])
        end = self.fresh()
        return [f"{thing} {path} {end} .", *(self._member(end, to) if to else ())]

    def _test(self, thing: str, test: forms.Condition, *, holds: bool) -> list[str]:
        match test:
            case forms.Not(inner):
                return self._test(thing, inner, holds=not holds)
            case forms.AllOf(tests) | forms.AnyOf(tests):
                sides = [self._test(thing, condition, holds=holds) for condition in tests]
                return _union(sides) if isinstance(test, forms.AnyOf) == holds else [e for side in sides for e in side]
            case forms.Valued(forms.Along(path), operator, forms.Constant(limit)) if not isinstance(limit, str):
                value = self.fresh()
                return [
                    f"{thing} {to_sparql(path)} {value} .",
                    f"FILTER ({'!' * (not holds)}({value} {operator} {limit}))",
                ]
            case _ if not holds:
                return self._denied(thing, test)
            case forms.Among(things):
                return self._member(thing, things)
            case forms.Linked(path, to):
                return self._linked(thing, to_sparql(path), to)
        raise Inexpressible

    def _denied(self, thing: str, test: forms.Condition) -> list[str]:
        """Of the world's own words, what is not stated is not so. Of told words, it takes a denial."""
        if not is_open(test):
            return [f"FILTER NOT EXISTS {{ {' '.join(self._test(thing, test, holds=True))} }}"]
        match test:
            case forms.Among(forms.Kind((kind, *_))):
                return [f"{thing} {_denial(step(TYPE))}/^<{SUBCLASS}>* <{kind}> ."]
            case forms.Linked(path, to) if (link := told.stated_by(path)).shape == "step":
                ends = forms.Named(frozenset[str | Literal]([told.TRUE, told.ANYTHING])) if to is None else to
                if _listed(ends):
                    return self._linked(thing, _denial(link), ends)
        raise Inexpressible


def _denial(link: Path) -> str:
    return to_sparql(link._replace(predicate=told.denial_of(link.predicate)))
