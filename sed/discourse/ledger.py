"""A world that is being changed step by step, with the net change so far."""

from collections.abc import Iterable

from sed.world.terms import Triple
from sed.world.world import World


class Ledger:
    def __init__(self, world: World) -> None:
        self.world = world
        # Dictionaries, for their order.
        self.added: dict[Triple, None] = {}
        self.removed: dict[Triple, None] = {}

    def change(self, added: Iterable[Triple] = (), removed: Iterable[Triple] = ()) -> None:
        """A fact that is in both stays."""
        wanted, stated = dict.fromkeys(added), self.world.stated
        gone = [fact for fact in dict.fromkeys(removed) if fact not in wanted and self.world.states(fact)]
        new = [fact for fact in wanted if fact not in stated]
        if not (new or gone):
            return
        self.world = self.world.changed(new, gone)
        for facts, own, opposite in ((new, self.added, self.removed), (gone, self.removed, self.added)):
            for fact in facts:
                if fact in opposite:
                    del opposite[fact]
                else:
                    own[fact] = None
