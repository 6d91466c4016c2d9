"""What sort of thing a noun names and what can be done to it, by WordNet and lexicon/checking.toml."""

import tomllib
from collections.abc import Iterable
from functools import cache
from typing import Any

from sed.base.files import DATA, read_text
from sed.desk.cues import field_of
from sed.meaning.frames import CaseFrame, Description, Sort
from sed.meaning.senses import NounSense

_TANGIBLE_FIELDS = frozenset({"artifact", "substance", "food", "object", "plant", "body"})
# WordNet's first "bolt" is lightning. In a manual, a noun with this share of tangible senses has one of those.
_TANGIBLE_SHARE = 0.25


@cache
def _tables() -> dict[str, Any]:
    return tomllib.loads(read_text(DATA / "lexicon" / "checking.toml"))


def wording(name: str, *, plural: bool = False, **parts: str) -> str:
    """One of the phrases that rewrites are made with. Some have a second form, for a plural or before a vowel."""
    found = _tables()["wording"][name]
    return str(found if isinstance(found, str) else found[plural]).format(**parts)


def _is_under(senses: Iterable[NounSense], synsets: Iterable[str]) -> bool:
    return any(not sense.lineage.isdisjoint(synsets) for sense in senses)


def is_person(thing: Description) -> bool:
    return any("person" in sense.kinds for sense in thing.head.nouns[:1]) and not is_tangible(thing)


def is_part_of_space(thing: Description) -> bool:
    """ "The top", "a piece": the noun after "of" is what is spoken of."""
    return "region" in thing.head.traits or "portion" in thing.head.traits


def is_tangible(thing: Description) -> bool:
    """Whether it is something that a reader could put a hand on. So is most jargon."""
    head, senses = thing.head, thing.head.nouns
    if thing.sort is not Sort.NOUN or "region" in head.traits or ("anything" in head.traits and not thing.qualities):
        return False
    if head.lemma in _tables()["things"]["tangible"]:
        return True
    if not senses:
        return "guessed" in head.traits and head.text.isalpha()
    if not senses[0].lineage or "senses" in head.traits:
        # Somebody has written down its kind.
        return "physical" in senses[0].kinds and "person" not in senses[0].kinds
    tangible = [field_of(sense) in _TANGIBLE_FIELDS for sense in senses]
    return tangible[0] or sum(tangible) >= _TANGIBLE_SHARE * len(senses)


def is_data(thing: Description) -> bool:
    return _is_under(thing.head.nouns[:2], _tables()["things"]["data"])


def is_concrete(thing: Description) -> bool:
    """Whether a reader could do something to the wrong one."""
    return is_tangible(thing) or is_data(thing)


def is_hand_tool(thing: Description) -> bool:
    tangible = [sense for sense in thing.head.nouns if field_of(sense) in _TANGIBLE_FIELDS]
    made = [sense for sense in tangible if field_of(sense) == "artifact"]
    return _is_under(made[:2] or tangible[:1], _tables()["things"]["hand_tools"])


def is_usable(thing: Description) -> bool:
    kinds = thing.head.kinds
    return (
        not kinds
        or not kinds.isdisjoint({"tool", "device"})
        or _is_under(thing.head.nouns, _tables()["things"]["usable"])
    )


def can_undergo(thing: Description, frame: CaseFrame) -> bool:
    """Whether the verb can be done to it. Of a noun that WordNet lacks, anything is believed."""
    senses = [sense for sense in thing.head.nouns if sense.lineage]
    listed = (kinds for verbs, kinds in _tables()["objects"].items() if frame.verb.lemma in verbs.split())
    return not senses or frame.particle is not None or all(_is_under(senses, kinds) for kinds in listed)
