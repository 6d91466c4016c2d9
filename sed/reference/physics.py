"""What a kind of world knows beyond its facts: its own geometry, and how to act."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple

from sed.meaning.frames import CaseFrame, Description, Qualifier
from sed.meaning.senses import Extent
from sed.reference.candidates import Candidates, Situation
from sed.world.history import History
from sed.world.terms import Things
from sed.world.world import World

Placement = tuple[str, tuple[float, float, float] | str]


class Order(NamedTuple):
    """A command to carry out, with what each of its phrases stands for."""

    frame: CaseFrame
    referents: Mapping[Extent, Candidates]
    # If the object is a defined structure, the phrases for its parts.
    parts: Sequence[Candidates] = ()


class Outcome(NamedTuple):
    world: World
    physics: Physics
    history: History
    # Which things were used, by the span of each phrase that left the choice open.
    chosen: Mapping[Extent, Things]


class Cannot(Exception):
    """A command is impossible. `reason` has a {} for each of `things`."""

    def __init__(self, reason: str, *things: str) -> None:
        super().__init__(reason)
        self.reason = reason
        self.things = things


class Physics:
    """The one interface to a simulated world, such as a table of blocks. These defaults are for any other world."""

    def as_meant(self, frame: CaseFrame) -> CaseFrame:
        """A clause with whatever this world's speakers leave out put back."""
        return frame

    def places_all(self, things: Things) -> bool:
        """Whether it knows just where each of these things is, and all that is around it."""
        return False

    def governs(self, frame: CaseFrame) -> bool:
        """Whether what a clause says is for the simulation to decide, so that nobody can make it so by telling."""
        return False

    def records(self, situation: Situation) -> bool:
        """Whether a clause is about something that the hearer does, and the history keeps."""
        return False

    def lacks(self, situation: Situation, *, is_last: bool) -> str:
        """What keeps a command from being carried out: "sense" if only another sense can be, or a role's name."""
        return ""

    def salient(self, groups: Sequence[Things]) -> Sequence[Things]:
        """Of the groups that "the" may single out, by name or by being just mentioned, those that count here."""
        return groups

    def things(self, world: World) -> Things:
        """What "anything" ranges over."""
        return world.things

    def related(self, relation: str, things: Things, landmarks: Things, backwards: bool) -> Set[str] | None:
        """None leaves the relation to the facts."""
        return None

    def qualified(self, things: Things, qualities: Sequence[Qualifier]) -> tuple[Things, Sequence[Qualifier]]:
        """Apply the adjectives that mean something special here, and return the rest."""
        return things, qualities

    def knows(self, quality: Qualifier) -> bool:
        """Whether an adjective is one that `qualified` applies."""
        return False

    def measure(self, thing: str, scale: str, beside: Things) -> float | None:
        """`beside` is what the sentence is about, from which distances are taken."""
        return None

    def preferred(self, role: str, description: Description, things: Things, moved: Things) -> Things:
        """Of several things that fit a phrase, those that the command could most readily mean."""
        return things

    def can_wait(self, order: Order) -> bool:
        """Whether a command only takes hold of something."""
        return False

    def at(self, world: World) -> Physics:
        """The simulation as it was when the world was as given."""
        return self

    def perform(self, order: Order, world: World, history: History) -> Outcome | None:
        """Carry out a command, or refuse it. None means that it is no business of the simulation's."""
        return None

    def moves_since(self, earlier: Physics) -> list[Placement] | None:
        return None

    def picture(self, *, colour: bool) -> str:
        return ""


NO_PHYSICS = Physics()
