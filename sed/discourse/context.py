"""What an utterance is heard against."""

from typing import NamedTuple

from sed.base.tuples import often_replaced
from sed.discourse.rules import Derivations, Law
from sed.logic.effects import Change
from sed.logic.forms import Form, Statement, ThingsForm, TruthForm
from sed.meaning.choices import Answer
from sed.meaning.frames import CaseFrame, Description
from sed.reference.compounds import Thesaurus
from sed.reference.focus import Focus
from sed.reference.heads import HeadResolver
from sed.reference.physics import NO_PHYSICS, Physics
from sed.world.history import History
from sed.world.terms import Triple
from sed.world.world import World


class Telling(NamedTuple):
    """A statement that was kept, with all that it takes to withdraw it."""

    # Its sentence.
    text: str
    form: Statement
    added: tuple[Triple, ...] = ()
    removed: tuple[Triple, ...] = ()
    laws_added: tuple[Law, ...] = ()
    laws_removed: tuple[Law, ...] = ()
    # What is told in the past tense may have changed since.
    is_past: bool = False


class LastQuestion(NamedTuple):
    """What "and in Ohio?" goes back to: a form, and those of its noun phrases in the order that they were said."""

    form: Form
    phrases: tuple[ThingsForm, ...]
    # The phrase that it asked about, so that the next answer is worded and remembered alike.
    asked: Description | None


class LastDeed(NamedTuple):
    """What "put it back" and "no, the other one" go back to: the latest utterance that did something."""

    text: str
    answers: tuple[Answer, ...]
    before: "Context"
    changes: tuple[Change, ...]
    # The world that it left behind.
    after: World


@often_replaced
class Context(NamedTuple):
    world: World
    focus: Focus = ()
    physics: Physics = NO_PHYSICS
    history: History = History()
    laws: tuple[Law, ...] = ()
    # The facts that are in the world only because of the laws.
    derived: Derivations = Derivations()
    tellings: tuple[Telling, ...] = ()
    # What was last asked or told, for "why?".
    last_truth: TruthForm | None = None
    last_question: LastQuestion | None = None
    last_deed: LastDeed | None = None

    @property
    def is_simulated(self) -> bool:
        return self.physics is not NO_PHYSICS

    def current(self, text: str) -> "Context":
        """As things stand now that this text is about to be heard."""
        world = self.world.current(text)
        return self if world is self.world else self._replace(world=world)

    def heads(self, thesaurus: Thesaurus, frame: CaseFrame | None = None, *, final: bool = True) -> HeadResolver:
        return HeadResolver(
            self.world, thesaurus, self.focus, frame, physics=self.physics, history=self.history, final=final
        )
