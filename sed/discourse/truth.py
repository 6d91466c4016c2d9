"""Whether a clause is true, false or unknown, and which things make it so."""

from collections.abc import Set
from typing import NamedTuple

from sed.meaning.frames import Flag, Qualifier, Slot, head_of
from sed.reference.candidates import Candidates, Filled, Situation, Verdict
from sed.reference.resolver import Resolver, meets, relation_of
from sed.world.paths import follow, step
from sed.world.terms import NOTHING, SED, Things
from sed.world.told import denial_of

# No world, however closed, lists who owns what until it is told.
_ALWAYS_OPEN = frozenset({"owned_by"})


class Judgement(NamedTuple):
    truth: bool | None
    # The slot that was solved for, and the things that can stand in it.
    target: Filled | None = None
    witnesses: Things = NOTHING


def _is_open_ended(filled: Filled) -> bool:
    return isinstance(filled.value, Candidates) and not filled.value.description.definite


def _refers(filled: Filled) -> str:
    return head_of(filled.slot.filler).traits.get("refers", "")


def _target(situation: Situation) -> Filled | None:
    """What the clause is asking after: its question word, else a phrase that leaves its things open, else its theme."""
    things = [e for e in situation.filled if isinstance(e.value, Candidates) and e.role not in ("subject", "time")]
    # "Belongs to me" is about what belongs: the speaker may be no thing in this world.
    things = [e for e in things if _refers(e) not in ("speaker", "hearer")] or things
    for test in (
        lambda each: each.value.description.asks,
        lambda each: each.role in ("theme", "agent") and _is_open_ended(each),
        lambda each: each.role == "theme",
    ):
        if found := [each for each in things if test(each)]:
            return found[0]
    return things[0] if things else None


def judge(resolver: Resolver, situation: Situation) -> Judgement:
    judgement = _judge_one(resolver, situation)
    for each in situation.filled:
        if each.slot.flag is Flag.CONJUNCT and isinstance(each.value, Situation):
            other, decisive = judge(resolver, each.value), each.slot.relation == "or"
            truths = {judgement.truth, other.truth}
            if judgement.target and other.target and judgement.target.slot.filler == other.target.slot.filler:
                both = judgement.witnesses | other.witnesses if decisive else judgement.witnesses & other.witnesses
                judgement, truths = judgement._replace(witnesses=both), truths if both or None in truths else {False}
            judgement = judgement._replace(
                truth=decisive if decisive in truths else None if None in truths else not decisive
            )
    return judgement


def _judge_one(resolver: Resolver, situation: Situation) -> Judgement:
    target = _target(situation)
    if target is None or not isinstance(target.value, Candidates):
        return Judgement(None)
    found, description = target.value, target.value.description
    pool = found.all_entities
    solved = resolver.clauses.solve(situation, target, pool)
    if solved is None:
        return Judgement(None, target)
    doubtful = any(isinstance(e.value, Candidates) and e.value.doubts for e in situation.filled)
    holding = NOTHING if doubtful and not resolver.world.closed else frozenset(solved)
    denied = frozenset(_refuted(resolver, situation, target, pool - holding))
    if (
        situation.frame.negated
        and "existential" not in situation.sense.traits
        and not _negation_is_wide(situation, found)
    ):
        holding, denied = denied, holding
        negated = False
    else:
        negated = situation.frame.negated
    complete = holding | denied == pool and (resolver.world.closed or description.definite) and not found.doubts
    if description.asks:
        return Judgement(True if holding else False if complete else None, target, holding)
    if description.definite or description.quantifier == "every":
        wanted = [member.entities for member in found.members]
        combine = any if found.either else all
        true = combine(each and each <= holding for each in wanted)
        truth = True if true else False if denied or (not pool and resolver.world.closed) else None
        return Judgement(truth if truth is None else truth != negated, target, holding if truth else denied)
    exact = description.number is not None and not description.bound and situation.frame.mood == "statement"
    counted = description._replace(bound="exactly") if exact and description.number != 1 else description
    if meets(len(holding), counted):
        truth = True if complete or counted.bound not in ("exactly", "at_most", "fewer_than") else None
    else:
        truth = False if complete or len(holding) > (description.number or 1) else None
    return Judgement(
        truth if truth is None else truth != (negated != (description.quantifier == "no")), target, holding
    )


def _negation_is_wide(situation: Situation, found: Candidates) -> bool:
    """ "I don't own anything red" denies the whole; "some blocks are not red" says something of the blocks."""
    return not found.description.asks and situation.filled[0].value is not found


def _refuted(resolver: Resolver, situation: Situation, target: Filled, things: Things) -> Set[str]:
    """Of the things that the clause is not known to be true of, those that it is known to be false of."""
    assert isinstance(target.value, Candidates)
    world, traits = resolver.world, situation.sense.traits
    owner = next(
        (e.value for e in situation.filled if isinstance(e.value, Qualifier) and "owner" in e.value.word.traits), None
    )
    relation = "owned_by" if owner else traits.get("relation", "")
    stated: set[str] = set()
    if relation:
        others = [e.value.all_entities for e in situation.filled if e is not target and isinstance(e.value, Candidates)]
        partners = resolver.heads.speaker(owner.word.traits["owner"]) if owner else NOTHING.union(*others)
        towards_subject = bool(owner) or (target.role == "theme") == ("converse" in traits)
        stated = follow(world.facts, step(denial_of(SED + relation)), partners, backwards=towards_subject) & things
    if relation in _ALWAYS_OPEN:
        # What is known to be someone else's is not mine.
        return stated | (
            resolver.locator.related(relation, things, world.things | {*_owners(resolver)})
            if towards_subject
            else set()
        )
    if world.closed:
        # A closed world lists all its things, but need not have an opinion on every adjective.
        said = [
            each.value for each in situation.filled if isinstance(each.value, Qualifier) and each.role == "attribute"
        ]
        return things if all(resolver.heads.qualities.is_recorded(each, things) for each in said) else stated
    if "copula" not in traits or target.role != "theme":
        return stated
    predicates = [each for each in situation.filled if each.role in ("place", "attribute")]
    return {
        t for t in things if any(_refutes(resolver, target.value.only({t}), each.slot, each) for each in predicates)
    }


def _owners(resolver: Resolver) -> Things:
    return resolver.heads.speaker("speaker") | resolver.heads.speaker("hearer")


def _refutes(resolver: Resolver, thing: Candidates, slot: Slot, predicate: Filled) -> bool:
    facts, name, value = resolver.world.facts, min(thing.entities), predicate.value
    if isinstance(value, Candidates) and not value.all_entities.isdisjoint(
        facts.objects(name, denial_of(SED + relation_of(slot)))
    ):
        return True
    return resolver.narrow(thing._replace(conjuncts=()), slot, value)[1] is Verdict.FAILS
