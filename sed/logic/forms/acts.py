"""What a command asks to be done."""

from dataclasses import dataclass
from typing import NamedTuple

from sed.logic.forms.sorts import Act, ThingsForm, TruthForm
from sed.world.devices import Attribute, Scalar


class Timing(NamedTuple):
    """What some words say of when. No clock is consulted."""

    text: str
    # In seconds from now.
    after: float | None = None
    # "19:30", or "sunset".
    at: str | None = None
    day: str | None = None
    # Seconds, or a word such as "morning".
    every: float | str | None = None
    # What is to be waited for: "Anna is in the hall".
    event: str | None = None
    # Seconds after all that, for the end of "at seven for ten minutes".
    lasting: float | None = None


@dataclass(frozen=True)
class Assignment(Act):
    """Give an attribute a value, or change it `by` an amount. With neither, a state is turned to its opposite."""

    things: ThingsForm
    attribute: Attribute
    value: Scalar | None = None
    by: float | None = None
    unit: str | None = None
    # Where it is to work, as a vacuum cleaner does.
    place: str | None = None


@dataclass(frozen=True)
class Relocation(Act):
    things: ThingsForm
    relation: str
    goal: str


@dataclass(frozen=True)
class Deed(Act):
    """A verb that sets nothing. It is for a handler or a simulation to carry out."""

    verb: str
    things: ThingsForm
    particle: str = ""
    # The other things that it involves, each with its preposition.
    landmarks: tuple[tuple[str, ThingsForm], ...] = ()


@dataclass(frozen=True)
class Undoing(Act):
    """Put things as they were before the last command."""


@dataclass(frozen=True)
class InOrder(Act):
    acts: tuple[Act, ...]


@dataclass(frozen=True)
class Timed(Act):
    """An act that begins at a time, or is undone at one."""

    act: Act
    start: Timing | None
    end: Timing | None = None


@dataclass(frozen=True)
class Conditional(Act):
    condition: TruthForm
    act: Act
