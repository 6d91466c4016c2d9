"""The laws as SHACL SPARQL rules. They are run once here, so that any fact on which they go wrong gets a warning."""

from collections.abc import Sequence

import pyoxigraph as ox

from sed.base.notices import warn
from sed.discourse.context import Context
from sed.discourse.laws import Chaining
from sed.discourse.ledger import Ledger
from sed.discourse.making import Maker, Unstatable
from sed.discourse.rules import Derivations, Law, RulePlan
from sed.formats.constructs import Inexpressible, construct_query, stand_in
from sed.formats.serializing import quad_of
from sed.logic.told_evaluation import ToldEvaluator
from sed.words.lexicon import Lexicon
from sed.world import told
from sed.world.terms import RDFS, SED, TYPE, Literal, Triple

EXPORT = SED + "export"
SHACL = "http://www.w3.org/ns/shacl#"
_SHAPE = EXPORT + ":rules"


def defined_here(node: str) -> Triple:
    return node, RDFS + "isDefinedBy", EXPORT


def rule_shapes(context: Context, facts: Sequence[Triple], lexicon: Lexicon) -> tuple[list[Triple], list[Triple]]:
    """One shape with all the rules; and the derived facts that those would not give, to be written out instead."""
    if not context.laws:
        return [], []
    chaining = Chaining(
        context._replace(derived=Derivations()), Ledger(context.world.changed((), list(context.derived))), lexicon
    )
    chaining.run((), (), context.laws)
    # A rule that overrides another goes first, so that the other finds its conclusion denied.
    plans = [plan for law in context.laws for plan in law.plans][::-1]
    plans.sort(key=lambda plan: -len(chaining.demands(plan)))
    queries = {plan: query for plan in plans if (query := _query(plan, context))}
    inferred = _inferred(facts, queries)
    underivable = sorted((fact for fact in context.derived if quad_of(fact) not in inferred), key=str)
    derived = set(map(quad_of, context.derived))
    inexact = {
        *(plan.law for plan in plans if plan not in queries),
        *(context.derived.firings[fact].plan.law for fact in underivable),
        *(plan.law for quad, plan in inferred.items() if quad not in derived),
    }
    excepted = {conflict.firing.plan.law for conflict in chaining.conflicts}
    for law in context.laws:
        _warn_of(law, is_inexact=law in inexact, has_exception=law in excepted)
    shape: list[Triple] = [(_SHAPE, TYPE, SHACL + "NodeShape"), (_SHAPE, SHACL + "targetNode", EXPORT)]
    shape += [(_SHAPE, SHACL + "rule", f"{_SHAPE}:{number}") for number in range(1, len(queries) + 1)]
    shape.append(defined_here(_SHAPE))
    for number, (plan, query) in enumerate(queries.items(), 1):
        node = f"{_SHAPE}:{number}"
        shape += [
            (node, TYPE, SHACL + "SPARQLRule"),
            (node, RDFS + "comment", Literal(plan.law.text)),
            (node, SHACL + "order", told.number_literal(number)),
            (node, SHACL + "construct", Literal(query)),
            defined_here(node),
        ]
    return shape if queries else [], underivable


def _warn_of(law: Law, *, is_inexact: bool, has_exception: bool) -> None:
    said = law.text.strip().rstrip(".")
    if has_exception:
        hint = "Its SHACL rule passes over whatever is denied, but a reasoner may find the world inconsistent."
        warn("not-exported", f'"{said}" has an exception, which OWL and SHACL cannot state', hint)
    elif is_inexact:
        hint = "What follows from it today is written as plain facts, and this program reads the rule back whole."
        warn("not-exported", f'no SHACL rule says just what "{said}" does', hint)


def _query(plan: RulePlan, context: Context) -> str | None:
    """None for a rule that brings in new things, only checks, or has a condition that is no graph pattern."""
    binding = {variable: stand_in(variable) for variable in plan.variables}
    maker = Maker(ToldEvaluator(context.world, None, binding), lambda kind: told.ANYTHING)
    try:
        maker.make(plan.rule.conclusion)
        return None if maker.has_created else construct_query(plan.rule, plan.variables, maker.facts)
    except (Unstatable, Inexpressible):
        return None


def _inferred(facts: Sequence[Triple], queries: dict[RulePlan, str]) -> dict[ox.Quad, RulePlan]:
    store, inferred, count = ox.Store(), dict[ox.Quad, RulePlan](), None
    store.extend(map(quad_of, facts))
    while count != len(inferred):
        count = len(inferred)
        for plan, query in queries.items():
            triples = store.query(query)
            assert isinstance(triples, ox.QueryTriples)
            new = [quad for triple in triples if (quad := ox.Quad(*triple)) not in store]
            inferred.update(dict.fromkeys(new, plan))
            store.extend(new)
    return inferred
