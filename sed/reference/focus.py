"""What has been mentioned, the most prominent first: where pronouns and "the box" look."""

from collections.abc import Callable
from typing import NamedTuple

from sed.meaning.frames import Description
from sed.world.terms import Things

MAX_MENTIONS = 40


class Mention(NamedTuple):
    description: Description
    entities: Things
    kinds: frozenset[str]
    # It was the object of a verb such as "open", so that "inside" and "the lid" may go back to it.
    opened: bool = False
    # In place of entities that were too many to list, the way to get them from the store.
    fetch: Callable[[], Things] | None = None


Focus = tuple[Mention, ...]


def refocused(focus: Focus, mentions: list[Mention]) -> Focus:
    return (*mentions, *focus)[:MAX_MENTIONS]
