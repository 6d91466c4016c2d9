"""The sites that each phrase of a clause could have: the heads that are still open when the parser comes to it."""

from itertools import pairwise

from sed.base.tuples import made
from sed.meaning.enquiry import Phrase
from sed.meaning.frames import (
    OPEN_FLAGS,
    CaseFrame,
    Description,
    Filler,
    Flag,
    Qualifier,
    Slot,
    Sort,
    adverb_flag,
    is_gap,
)

_NOUN_ONLY = frozenset({Flag.RELATIVE, Flag.CONJUNCT, Flag.EXCEPTION})
_OPTIONAL = OPEN_FLAGS | {Flag.SUBORDINATE}
_OBJECTS = frozenset({Flag.OBJECT, Flag.INDIRECT})
# More phrases than this, joined one after another, are a list.
LONGEST_NON_LIST = 4
# The phrases so far, the one that the parser hung each on, and whether that is to stand.
_Run = tuple[list[Phrase], list[int], bool]


def lay_out(frame: CaseFrame, *, fixed: bool = False) -> list[Phrase]:
    """The parser has attached each modifier as low as it can go, so its other sites are the heads above that one.

    A `fixed` run keeps the attachments that it has.
    """
    nodes: list[Phrase] = []
    parents: list[int] = []
    _visit((nodes, parents, fixed), frame, None, (), (), False)
    if fixed or len(nodes) < 3:
        return nodes
    ways = (_as_list(nodes, parents), nodes) if len(nodes) > LONGEST_NON_LIST else (nodes,)
    return next(filter(_can_be_placed, ways), None) or lay_out(frame, fixed=True)


def _can_be_placed(phrases: list[Phrase]) -> bool:
    """Whether some placing has no crossing. The lowest site leaves the most heads open, so only that need be tried."""
    heads = [0]
    for phrase in phrases[1:]:
        while heads and heads[-1] not in phrase.sites:
            heads.pop()
        if not heads:
            return False
        heads.append(phrase.number)
    return True


def _visit(
    run: _Run, filler: Filler, slot: Slot | None, above: tuple[int, ...], flags: tuple[str, ...], embedded: bool
) -> None:
    nodes, parents, fixed = run
    number = len(nodes)
    sites = above[:1]
    if slot and len(above) > 1 and not fixed and _is_open(slot, nodes[above[0]].filler):
        able = [site for site in above if _can_take(nodes[site].filler, slot)]
        if slot.flag is Flag.CONJUNCT:
            able = [site for site in able if not _is_partitive(nodes, nodes[site], slot)]
        sites = tuple(able) or sites
    nodes.append(made(Phrase, (number, filler, slot, sites, flags, embedded, isinstance(filler, CaseFrame))))
    parents.append(above[0] if above else 0)
    if isinstance(filler, Qualifier):
        return
    for at, inner in enumerate(filler.slots):
        reach = (number, *above)
        if isinstance(filler, CaseFrame) and _is_enclosed(filler, at):
            # Nothing inside a subject, or before a later argument, can leave it for the verb.
            start = len(nodes)
            _visit(run, inner.filler, inner, (number,), _flags(filler, inner), embedded)
            for index in range(start + 1, len(nodes)):
                inside = tuple(site for site in nodes[index].sites if site >= start)
                nodes[index] = nodes[index]._replace(sites=inside or (parents[index],))
            continue
        inner_flags = _flags(filler, inner) if isinstance(filler, CaseFrame) else _link_flags(inner)
        _visit(run, inner.filler, inner, reach, inner_flags, embedded or inner.flag is Flag.RELATIVE)


def _as_list(nodes: list[Phrase], parents: list[int]) -> list[Phrase]:
    """In a list each member joins the one before it, and keeps its modifiers to itself. The last may share them.

    Otherwise every noun could take every later phrase, and the readings would multiply with each member.
    """
    members = [phrase for phrase in nodes if phrase.slot and phrase.slot.flag is Flag.CONJUNCT and not phrase.is_verb]
    if len(members) < LONGEST_NON_LIST or any(one.number not in other.sites for one, other in pairwise(members)):
        return nodes
    starts, phrases = [phrase.number for phrase in members], list(nodes)
    # The latest member, and the latest that has modifiers.
    member = modified = starts[0]
    for phrase in nodes[starts[0] + 1 :]:
        if phrase.number not in starts:
            is_shared = member == starts[-1]
            sites = [site for site in phrase.sites if site >= modified or (is_shared and site < starts[0])]
        elif phrase.number + 1 not in (*starts, len(nodes)):
            sites = [site for site in phrase.sites if site in (member, modified)]
            member = modified = phrase.number
        else:
            # With no modifier it may go with the noun just before it, as in "on the desk and the shelf".
            sites, member = [site for site in phrase.sites if site in (member, phrase.number - 1)], phrase.number
        phrases[phrase.number] = phrase._replace(sites=tuple(sites) or (parents[phrase.number],))
    return phrases


def _is_open(slot: Slot, parent: Filler) -> bool:
    if slot.flag is Flag.CONJUNCT:
        return isinstance(slot.filler, Description)
    if slot.flag is Flag.PREPOSITION and isinstance(parent, Description) and parent.sort is Sort.ELLIPSIS:
        # In "one of them" and "except in the den" the phrase is all that the head has.
        is_bare = parent.quantifier == "the" and "elliptic" in parent.head.traits and not parent.qualities
        if is_bare and slot is parent.slots[0]:
            # So it is in "the one in the den".
            return False
        return slot.relation != "of" and bool(parent.quantifier or "elliptic" in parent.head.traits)
    return slot.flag in OPEN_FLAGS and not is_gap(slot.filler)


def _is_partitive(nodes: list[Phrase], site: Phrase, slot: Slot) -> bool:
    """In "both of the blocks and a cube", the cube is not one of the two."""
    if not (site.slot and site.slot.relation == "of"):
        return False
    whole = nodes[site.sites[0]].filler
    if any(each.degree for each in getattr(whole, "qualities", ())):
        # It is in "the biggest of the blocks and the cubes".
        return False
    is_new_phrase = isinstance(slot.filler, Description) and bool(slot.filler.quantifier)
    return is_new_phrase and isinstance(whole, Description) and whole.sort is Sort.ELLIPSIS


def _can_take(site: Filler, slot: Slot) -> bool:
    if isinstance(site, CaseFrame):
        return slot.flag not in _NOUN_ONLY
    if not isinstance(site, Description) or slot.flag is Flag.ADVERB:
        return False
    return site.sort is not Sort.PRONOUN or slot.flag is Flag.CONJUNCT


def _is_enclosed(frame: CaseFrame, at: int) -> bool:
    slot = frame.slots[at]
    if slot.start < frame.verb.span.start:
        return True
    later = frame.slots[at + 1 :]
    return bool(later) and any(other.flag not in _OPTIONAL and not _is_displaced(frame, other) for other in later)


def _link_flags(slot: Slot) -> tuple[str, ...]:
    return (slot.relation,) if slot.flag is Flag.PREPOSITION else ()


def _flags(frame: CaseFrame, slot: Slot) -> tuple[str, ...]:
    filler = slot.filler
    if slot.flag is Flag.SUBJECT:
        if isinstance(filler, Description) and filler.head.traits.get("refers") == "nothing":
            return ("EXPLETIVE",)
        return (Flag.OBJECT, Flag.INDIRECT) if frame.passive else (Flag.SUBJECT,)
    if slot.flag in _OBJECTS:
        objects = [other for other in frame.slots if other.flag in _OBJECTS]
        # With a gap, or a passive, word order no longer says which object is which: the evidence must.
        unordered = frame.passive or (len(objects) > 1 and any(_is_displaced(frame, value) for value in objects))
        return (Flag.OBJECT, Flag.INDIRECT) if unordered else (slot.flag,)
    if slot.flag is Flag.ADVERB and isinstance(filler, Qualifier):
        # "Where" stands in for any phrase of place.
        return ("at",) if filler.word.traits.get("asks") == "place" else (adverb_flag(filler.word.lemma),)
    if slot.flag in (Flag.PREPOSITION, Flag.CONJUNCT, Flag.SUBORDINATE):
        return _link_flags(slot)
    return (slot.flag,)


def _is_displaced(frame: CaseFrame, slot: Slot) -> bool:
    return is_gap(slot.filler) or slot.start < frame.verb.span.start
