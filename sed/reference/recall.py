"""Matching a clause against what the hearer has done."""

from sed.reference.candidates import Candidates, Filled, Situation
from sed.world.history import History
from sed.world.terms import HEARER, NOTHING, Things

Window = tuple[int, int]


def inner_act(situation: Situation) -> Situation:
    """ "Told you to pick it up" and "started to clear it" are both about their last verb."""
    content = situation.filler("content")
    return inner_act(content.value) if content and isinstance(content.value, Situation) else situation


def is_remembered(situation: Situation) -> bool:
    """Whether a clause is about something that the history would record."""
    return "act" in inner_act(situation).sense.traits


def recalled(history: History, situation: Situation, window: Window | None, target: Filled | None = None) -> list[int]:
    """The events that a clause describes, whatever fills its `target`."""
    inner = inner_act(situation)
    agent = inner.filler("agent")
    if agent and agent is not target and isinstance(agent.value, Candidates):
        doer = agent.value
        if doer.description.head.traits.get("refers") != "hearer" and HEARER not in doer.entities:
            return []
    roles = {
        filled.role: filled.value.all_entities
        for filled in inner.filled
        if filled is not target and filled.role in ("theme", "goal") and isinstance(filled.value, Candidates)
    }
    act = inner.sense.traits["act"]
    # What was built is not among the things that it was built of.
    found = history.matching(act, {} if act == "build" else roles)
    if "wish" in situation.sense.traits:
        found = [number for number in found if history.events[number].parent is None]
    return [
        n for n in found if window is None or window[0] <= history.events[n].start <= history.events[n].end <= window[1]
    ]


def participants(history: History, events: list[int], role: str) -> Things:
    if role == "agent":
        return frozenset([HEARER]) if events else NOTHING
    return frozenset(thing for number in events for thing in history.events[number].roles.get(role, ()))
