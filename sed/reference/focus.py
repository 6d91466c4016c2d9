"""What has been mentioned, the most prominent first: where pronouns and "the box" look."""

from typing import NamedTuple

from sed.meaning.frames import Description
from sed.world.terms import Things

MAX_MENTIONS = 40


class Mention(NamedTuple):
    description: Description
    entities: Things
    kinds: frozenset[str]


Focus = tuple[Mention, ...]


def refocused(focus: Focus, mentions: list[Mention]) -> Focus:
    return (*mentions, *focus)[:MAX_MENTIONS]
