"""Doubt about what to act on: when it may be overlooked, and when it is a question or a refusal."""

from collections.abc import Sequence

from sed.compiling.accounting import Surroundings, extents_in, whole_extent
from sed.compiling.commands.objects import Member
from sed.compiling.places import Places
from sed.meaning.choices import Query
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Description, Flag, Slot, Sort
from sed.meaning.senses import Extent
from sed.reference.candidates import Candidates
from sed.reference.describing import Describer
from sed.reference.resolver import relation_of
from sed.world.names import names_of, without_number
from sed.world.paths import NO_PATH
from sed.world.terms import Things

_MAX_OFFERED = 3
_MAX_OVERLOOKED = 2


def doubts_in(value: object) -> tuple[Problem, ...]:
    """All the doubts that reference had about a phrase, or about the phrases of a clause."""
    if isinstance(value, Candidates):
        return tuple(doubt for candidates in value.members for doubt in candidates.doubts)
    return tuple(doubt for each in getattr(value, "filled", ()) for doubt in doubts_in(each.value))


def beyond_describing(clause: object) -> Slot | None:
    """A part of a relative clause that reference pays no heed to, such as a time."""
    return next(
        (each.slot for each in getattr(clause, "filled", ()) if each.role in ("time", "condition", "manner")), None
    )


def overlooked(
    doubts: Sequence[Problem], thing: Description | None, things: Things, around: Surroundings
) -> Problem | None:
    """What stands in the way of acting on a phrase that is in doubt, if anything does.

    A related noun is offered. A modifier that nothing bears out is overlooked only if there is just one such thing.
    """
    heads = around.resolver.heads
    for doubt in doubts:
        span = doubt.span or Extent(0, 0)
        is_single = thing and not thing.is_several and len(things) == 1 and len(heads.cover(thing).entities) <= 1
        if thing and is_single and doubt.code == "unverified" and _is_named_otherwise(thing, min(things), span, around):
            doubt, span = doubt._replace(code="approximate"), thing.span
        if doubt.code == "approximate":
            names = " or ".join(Describer(heads).name(other) for other in sorted(things)[:_MAX_OFFERED])
            query = Query("referent", f'Do you mean {names} by "{around.said(span)}"?', ("yes", "no"), span)
            if around.chooser.choose(query) == (1,):
                return Problem(
                    "no-referent", f'nothing known fits "{around.said(span)}"', span, "Nothing was done.", True
                )
        elif (
            not is_single
            or (thing and thing.sort is Sort.ELLIPSIS)
            or len(doubts) > _MAX_OVERLOOKED
            or _says_more(span, around)
        ):
            return doubt._replace(
                code="not-understood", hint="Nothing was done. Say which things are meant.", fatal=True
            )
    return None


def _says_more(modifier: Extent, around: Surroundings) -> bool:
    """Whether a modifier is really a word such as "else", or a device's label, which shows a wrong parse."""
    words = " ".join(around.words(modifier))
    is_cue = any(name in ("BRANCH", "REPAIR", "RETRACT", "EXCEPT", "DAY") for name, _ in around.lexicon.cues(words))
    return is_cue or (" " in words and around.world.is_label(words) and not Places(around).called(words))


def _is_named_otherwise(said: Description, thing: str, modifier: Extent, around: Surroundings) -> bool:
    """Whether a thing's name has another word in the modifier's place.

    "The bubble machine" is then unlikely to be the Fog Machine, though no fact says so.
    """
    is_noun = any(quality.word.span == modifier and "noun" in quality.word.traits for quality in said.qualities)
    names = (without_number(each) for each in names_of(around.world.facts, thing)[:1])
    return is_noun and any(len(name) > 1 and name[-1] == said.head.lemma.split()[-1] for name in names)


def chosen_among(members: Sequence[Member], around: Surroundings, used: set[Extent]) -> Sequence[Member]:
    """Of phrases joined by "or", the one that the speaker picks."""
    phrases = [member.said._replace(slots=member.slots) for member in members if member.said]
    if not any(member.is_alternative for member in members):
        return members
    used.update(span for phrase in phrases for span in extents_in(phrase))
    span = Extent(phrases[0].span.start, whole_extent(phrases[-1]).end)
    options = tuple(around.said(whole_extent(phrase)) for phrase in phrases)
    return [members[(around.chooser.choose(Query("referent", "Which of them is it to be?", options, span)) or (0,))[0]]]


def is_unrecorded(slot: Slot, around: Surroundings) -> bool:
    """Whether a slot is a denied relative clause with a verb that the world keeps no record of.

    Such a clause, like "that I did not buy", would fit everything, so nothing may be done on the strength of it.
    """
    clause = slot.filler
    if slot.flag is not Flag.RELATIVE or not isinstance(clause, CaseFrame) or not clause.negated:
        return False
    traits, locator = around.resolver.situation(clause).sense.traits, around.resolver.locator
    relations = (relation_of(other) for other in clause.slots if other.flag is Flag.PREPOSITION and not other.governor)
    if any(
        around.world.relations.path(relation) == NO_PATH and not locator.by_position(relation) for relation in relations
    ):
        return True
    return not (traits.keys() & {"copula", "relation"} or clause.passive or around.resolver.clauses.has_verb(clause))


def may_be_place(landmark: Description) -> bool:
    """Whether a noun's commonest sense is a place, so that "at dinner" and "on my mark" are not taken for places."""
    kinds = landmark.head.nouns[0].kinds if landmark.head.nouns else frozenset(["place"])
    return "region" not in landmark.head.traits and not kinds.isdisjoint(("place", "furniture", "container", "device"))
