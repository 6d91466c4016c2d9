"""What an utterance is heard against."""

from typing import NamedTuple

from sed.meaning.frames import Frame
from sed.world.focus import Focus
from sed.world.heads import Heads
from sed.world.history import History
from sed.world.nouns import Thesaurus
from sed.world.setting import PLAIN, Setting
from sed.world.terms import Triple
from sed.world.world import World


class Law(NamedTuple):
    """A rule or a definition: a statement that goes on holding as the world changes."""

    frame: Frame
    # The sentence that it came from, and which of its clauses it is.
    text: str
    clause: int
    # The noun that it defines, if it is a definition.
    noun: str = ""


class Context(NamedTuple):
    world: World
    focus: Focus = ()
    setting: Setting = PLAIN
    history: History = History()
    laws: tuple[Law, ...] = ()
    # The facts that are in the world only because of the laws.
    derived: frozenset[Triple] = frozenset()

    def current(self, text: str) -> "Context":
        """As things stand now that this text is about to be heard."""
        return self if self.world.is_local else self._replace(world=self.world.current(text))

    def heads(self, thesaurus: Thesaurus, frame: Frame | None = None, *, final: bool = True) -> Heads:
        return Heads(self.world, thesaurus, self.focus, frame, setting=self.setting, history=self.history, final=final)
