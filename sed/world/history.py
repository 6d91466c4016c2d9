"""What has been done, why, and how the world stood at each step."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from sed.world.terms import Things
from sed.world.world import World


class Event(NamedTuple):
    """Something that the hearer did. It ran from moment `start` to moment `end`, in aid of its parent, if any."""

    # The `act` traits of the verbs that describe it; the first is the one to say.
    acts: tuple[str, ...]
    roles: Mapping[str, tuple[str, ...]]
    # How the theme came to stand to the goal.
    relation: str = ""
    parent: int | None = None
    start: int = 0
    end: int = 0


class History(NamedTuple):
    events: tuple[Event, ...] = ()
    # The world at each moment before the present one.
    moments: tuple[World, ...] = ()
    # The events just spoken of, for "why?" and "that"; and the moment, for "then".
    topic: tuple[int, ...] = ()
    then: int | None = None

    def matching(self, act: str, roles: Mapping[str, Things]) -> list[int]:
        """The events of a sort in which some of these things had each of these roles, the earliest first."""
        return [
            number
            for number, event in enumerate(self.events)
            if act in event.acts
            and all(not things.isdisjoint(event.roles.get(role, ())) for role, things in roles.items())
        ]

    def purpose_of(self, number: int) -> int:
        """The command that an event was in aid of."""
        while (parent := self.events[number].parent) is not None:
            number = parent
        return number

    def parts_of(self, number: int) -> list[int]:
        return [at for at, event in enumerate(self.events) if event.parent == number]
