"""Doubt about what to act on: when it may be overlooked, and when it is a question or a refusal."""

from collections.abc import Sequence

from sed.logic.accounting import Surroundings, extents_in, whole_extent
from sed.logic.commands.objects import Member
from sed.meaning.choices import Query
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import Description, Slot
from sed.meaning.senses import Extent
from sed.reference.candidates import Candidates
from sed.world.terms import Things

_MAX_OFFERED = 3


def doubts_in(value: object) -> tuple[Problem, ...]:
    if isinstance(value, Candidates):
        return tuple(doubt for each in value.members for doubt in each.doubts)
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
        if doubt.code == "approximate":
            names = " or ".join(around.world.label(each) for each in sorted(things)[:_MAX_OFFERED])
            query = Query("referent", f'Do you mean {names} by "{around.said(span)}"?', ("yes", "no"), span)
            if around.chooser.choose(query) == (1,):
                return Problem(
                    "no-referent", f'nothing known fits "{around.said(span)}"', span, "Nothing was done.", True
                )
        elif thing is None or thing.is_several or len(things) > 1 or len(heads.cover(thing).entities) > 1:
            return doubt._replace(
                code="not-understood", hint="Nothing was done. Say which things are meant.", fatal=True
            )
    return None


def chosen_among(members: Sequence[Member], around: Surroundings, used: set[Extent]) -> Sequence[Member]:
    """Of phrases joined by "or", the one that the speaker picks."""
    phrases = [each.said._replace(slots=each.slots) for each in members if each.said]
    if not any(each.is_alternative for each in members):
        return members
    used.update(span for each in phrases for span in extents_in(each))
    span = Extent(phrases[0].span.start, whole_extent(phrases[-1]).end)
    options = tuple(around.said(whole_extent(each)) for each in phrases)
    return [members[(around.chooser.choose(Query("referent", "Which of them is it to be?", options, span)) or (0,))[0]]]
