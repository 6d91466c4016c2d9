"""Keeping up with a world that a program keeps: what it reports as done, and its later states."""

from collections.abc import Iterator, Sequence

from sed.discourse.context import Context
from sed.discourse.laws import enforced
from sed.discourse.rules import Derivations
from sed.errors import SedError
from sed.logic.effects import Change
from sed.results import Effect
from sed.words.lexicon import Lexicon
from sed.world.terms import TYPE, Triple


def as_reported(asked: Sequence[Change], done: Sequence[Effect]) -> tuple[Change, ...]:
    """The changes that these effects stand for, with the effects' values."""
    left, made = list(asked), []
    for effect in done:
        alike = [
            other for other in left if (other.thing, other.attribute.reported) == (effect.entity, effect.attribute)
        ]
        if not alike:
            message = f"the receipt has an effect that was not asked for: the {effect.attribute} of {effect.entity}"
            raise SedError("bad-request", message, hint="Report only effects that the handler was given.")
        change = next((other for other in alike if other.value == effect.value), alike[0])
        left.remove(change)
        made.append(change._replace(value=effect.value, by=effect.change, unit=effect.unit))
    return tuple(made)


def told_between(before: Context, after: Context) -> Iterator[Triple]:
    old, new = before.world.stated, after.world.stated
    for predicate in new.predicates if after.world.is_local else ():
        if (table := new.table(predicate)) is not old.table(predicate):
            facts = ((subject, predicate, value) for subject, values in table.items() for value in values)
            yield from (fact for fact in facts if fact not in old and fact not in after.derived)


def moved(context: Context, later: Context, told: Sequence[Triple], lexicon: Lexicon) -> Context:
    """A context in a later world. Where that world speaks of a matter, it outweighs what was told of it."""
    stated = later.world.stated
    kept = [
        triple for triple in told if triple not in stated and (triple[1] == TYPE or not stated.objects(*triple[:2]))
    ]
    world = later.world.changed(kept, list(later.derived)) if kept or later.derived else later.world
    return enforced(context._replace(world=world, physics=later.physics, derived=Derivations()), lexicon)
