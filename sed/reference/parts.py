"""Parts that a world does not list: "the fridge door", "the top shelf of the oven", "the lid" of what was opened.

Such a phrase has a `whole`, which it stands for as a place or as what is opened, and nowhere else:
to take the lid of the jar is not to take the jar.
"""

from collections.abc import Mapping

from sed.meaning.senses import VerbSense
from sed.reference.candidates import Candidates, Whole
from sed.reference.focus import Focus, Mention
from sed.world.terms import NOTHING

CLOSURE = "closure"
# What a pronoun refers to if it stands for the thing just opened.
OPENED = "opened"
# The kinds of thing whose parts go unlisted. A room's doors and shelves are things in their own right.
_SOLID = frozenset({"furniture", "container", "device", "vehicle"})
_PLACES = frozenset({"goal", "source", "place", "site", "position"})
_JUST_MENTIONED = 8


def is_solid(kinds: frozenset[str]) -> bool:
    return not _SOLID.isdisjoint(kinds)


def just_opened(focus: Focus) -> Mention | None:
    """The box, cupboard or machine that was opened a moment ago."""
    opened = next((mention for mention in focus[:_JUST_MENTIONED] if mention.opened), None)
    return opened if opened and opened.entities and is_solid(opened.kinds) else None


def as_part(found: Candidates, part: Mapping[str, str], whole: Candidates) -> Candidates | None:
    """`found` as an unlisted part of `whole`, given that no fact or name makes any of its things a part of that."""
    if not whole.entities or whole.conjuncts or not is_solid(whole.kinds):
        return None
    listed = NOTHING if found.is_approximate else found.entities
    if part["sort"] == CLOSURE:
        # A shower door is no cabinet's, though a plain lid may be the pot's.
        listed &= found.exact
    elif listed and not ("fitted" in part and "device" in whole.kinds):
        # The drawers that a world lists may well be the desk's. Its shelves are not the oven's.
        return None
    return found._replace(entities=listed, doubts=found.doubts if listed else (), whole=Whole(whole, part["sort"]))


def with_whole(found: Candidates, sense: VerbSense, role: str) -> Candidates:
    """An unlisted part as its whole, if the whole will do in this role. Otherwise it has no whole."""
    if found.whole and (role in _PLACES or (found.whole.sort == CLOSURE and CLOSURE in sense.traits)):
        whole = found.whole.things
        return found._replace(entities=whole.entities, kinds=whole.kinds, exact=whole.exact, doubts=whole.doubts)
    return found._replace(whole=None) if found.whole else found
