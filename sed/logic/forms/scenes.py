"""What is asked of solids, of positions and of what was done.

No fact states these, so `discourse/scene_evaluation.py` works them out, and SPARQL cannot.
"""

from dataclasses import dataclass
from enum import StrEnum

from sed.logic.forms.operators import Comparator
from sed.logic.forms.sorts import Condition, EventsForm, Form, Measure, PortrayalForm, ThingsForm, parts_in

# The one relation that no world, however closed, lists in full.
OWNERSHIP = "owned_by"


class Aspect(StrEnum):
    """What may be asked of an event."""

    TIME = "time"
    PLACE = "place"
    REASON = "reason"
    MANNER = "manner"


@dataclass(frozen=True)
class Situated(Condition):
    """It stands in a relation, such as "left_of", to so many of some things; or `backwards`, they do to it.

    With no `number`, it does to all of them but itself.
    """

    relation: str
    to: ThingsForm
    backwards: bool = False
    operator: Comparator = Comparator.AT_LEAST
    number: float | None = 1


@dataclass(frozen=True)
class Qualified(Condition):
    """An adjective is true of it, by the standard of its noun: a big block is big as blocks go."""

    adjective: str
    noun: str = ""


@dataclass(frozen=True)
class Degree(Measure):
    """How much of an adjective it has. The shorter it is, the more it has of "short"."""

    adjective: str


@dataclass(frozen=True)
class Deeds(EventsForm):
    """What the hearer did with some things: each time, or only those `between` two moments or that were `commanded`."""

    act: str
    theme: ThingsForm | None = None
    goal: ThingsForm | None = None
    between: tuple[int, ...] = ()
    commanded: bool = False


@dataclass(frozen=True)
class Topic(EventsForm):
    """The events just spoken of, as in "why did you do that?" """


@dataclass(frozen=True)
class Participants(ThingsForm):
    role: str
    events: EventsForm


@dataclass(frozen=True)
class Circumstance(PortrayalForm):
    """When, where, why or how the latest of some events came about."""

    aspect: Aspect
    events: EventsForm


@dataclass(frozen=True)
class DefinedMeaning(PortrayalForm):
    """What a noun was defined to mean."""

    noun: str


def is_of_scene(form: Form) -> bool:
    """Whether a form has any of these nodes in it."""
    return any(type(part).__module__ == __name__ for part in parts_in(form))
