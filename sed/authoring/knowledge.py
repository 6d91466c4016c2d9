"""What sort of thing a noun names and what can be done to it, by WordNet and lexicon/checking.toml."""

import tomllib
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from sed.base.files import DATA, read_text
from sed.desk.terms import field_of
from sed.meaning.frames import CaseFrame, Description, Filler, Sort
from sed.meaning.senses import NounSense, Word

_TANGIBLE_FIELDS = frozenset({"artifact", "animal", "substance", "food", "object", "plant", "body"})
# WordNet's first "bolt" is lightning. In a manual, a noun with this share of tangible senses has one of those.
_TANGIBLE_SHARE = 0.25
_SHORTEST_STEM = 4


@cache
def _tables() -> dict[str, Any]:
    return tomllib.loads(read_text(DATA / "lexicon" / "checking.toml"))


def wording(name: str, *, plural: bool = False, **parts: str) -> str:
    """One of the phrases that rewrites are made with. Some have a second form, for a plural or before a vowel."""
    found = _tables()["wording"][name]
    return str(found if isinstance(found, str) else found[plural]).format(**parts)


def rarity(sort: str) -> float:
    return float(_tables()["rarity"].get(sort, 0))


@cache
def _listed(name: str) -> frozenset[str]:
    return frozenset(_tables()["words"][name].split())


def is_listed(word: Word, name: str) -> bool:
    """Of a compound, the last word is looked for."""
    return any(each.rpartition(" ")[2] in _listed(name) for each in (word.lemma, word.text))


def is_obliging(word: str) -> bool:
    return word in _listed("obliging")


def is_derived(word: str, is_known: Callable[[str], bool]) -> bool:
    """Whether it is made from a known word in a regular way, as "unmount" and "bootable" are."""
    stems = [word.removeprefix(each).lstrip("-") for each in _listed("prefixes") if word.startswith(each)]
    for stem in (word, *stems):
        cuts = [stem.removesuffix(each) for each in _listed("suffixes") if stem.endswith(each)]
        stems = [*stems, *cuts, *(cut + "e" for cut in cuts)]
    return any(len(stem) >= _SHORTEST_STEM and is_known(stem) for stem in stems)


def _is_under(senses: Iterable[NounSense], synsets: Iterable[str]) -> bool:
    return any(not sense.lineage.isdisjoint(synsets) for sense in senses)


def is_person(thing: Description) -> bool:
    is_first = any("person" in sense.kinds for sense in thing.head.nouns[:1])
    return is_listed(thing.head, "people") or (is_first and not is_concrete(thing))


def _is_share(thing: Description) -> bool:
    return is_listed(thing.head, "shares") and any(slot.relation == "of" for slot in thing.slots)


def is_part_of_space(thing: Description) -> bool:
    """ "The top", "a piece": the noun after "of" is what is spoken of."""
    return "region" in thing.head.traits or "portion" in thing.head.traits or _is_share(thing)


def is_tangible(thing: Description) -> bool:
    """Whether it is something that a reader could put a hand on. So is most jargon."""
    head, senses = thing.head, thing.head.nouns
    if thing.sort is not Sort.NOUN or "region" in head.traits or ("anything" in head.traits and not thing.qualities):
        return False
    if "senses" not in head.traits and (is_listed(head, "data") or is_listed(head, "intangible")):
        return False
    if any(is_listed(head, each) for each in ("tangible", "usable", "hand_tools")):
        return True
    if not senses:
        return "guessed" in head.traits and head.text.isalpha()
    if not senses[0].lineage or "senses" in head.traits:
        # Somebody has written down its kind.
        return "physical" in senses[0].kinds and "person" not in senses[0].kinds
    tangible = [field_of(sense) in _TANGIBLE_FIELDS for sense in senses]
    return tangible[0] or sum(tangible) >= _TANGIBLE_SHARE * len(senses)


def is_data(thing: Description) -> bool:
    is_named = thing.sort is Sort.NOUN and is_listed(thing.head, "data")
    return is_named or _is_under(thing.head.nouns[:2], _tables()["things"]["data"])


def is_concrete(thing: Description) -> bool:
    """Whether a reader could do something to the wrong one."""
    return is_tangible(thing) or is_data(thing)


def is_hand_tool(thing: Description) -> bool:
    if any(is_listed(thing.head, each) for each in ("tangible", "usable", "hand_tools")):
        return is_listed(thing.head, "hand_tools")
    tangible = [sense for sense in thing.head.nouns if field_of(sense) in _TANGIBLE_FIELDS]
    made = [sense for sense in tangible if field_of(sense) == "artifact"]
    return _is_under(made[:2] or tangible[:1], _tables()["things"]["hand_tools"])


def is_usable(thing: Description) -> bool:
    kinds = thing.head.kinds
    return (
        not kinds
        or is_listed(thing.head, "usable")
        or not kinds.isdisjoint({"tool", "device"})
        or _is_under(thing.head.nouns, _tables()["things"]["usable"])
    )


def stuff_of(filler: Filler) -> str:
    """Broadly what it is, for a cue: a "hand-tool", some other "thing", "data", a "person", a "time" and so on."""
    if not isinstance(filler, Description):
        return "action"
    if filler.sort is not Sort.NOUN:
        return filler.sort
    if is_part_of_space(filler):
        return "part"
    if is_tangible(filler):
        return "hand-tool" if is_hand_tool(filler) else "thing"
    if is_data(filler) or is_person(filler):
        return "data" if is_data(filler) else "person"
    return "time" if "time" in filler.head.kinds else "abstract"


def can_undergo(thing: Description, frame: CaseFrame) -> bool:
    """Whether the verb can be done to it. Of a noun that WordNet lacks, anything is believed."""
    senses = [sense for sense in thing.head.nouns if sense.lineage]
    listed = (kinds for verbs, kinds in _tables()["objects"].items() if frame.verb.lemma in verbs.split())
    return (
        not senses or is_data(thing) or frame.particle is not None or all(_is_under(senses, kinds) for kinds in listed)
    )
