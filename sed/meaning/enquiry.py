"""What the parser hands to the desk: a clause as a run of heads, each with the earlier heads it could belong to."""

from __future__ import annotations

from typing import NamedTuple

from sed.meaning.frames import CaseFrame, Filler, Slot, head_of
from sed.meaning.senses import Extent, Word


class Phrase(NamedTuple):
    """A head with the slot that brings it in. The first of a run is the verb, and has no slot."""

    number: int
    filler: Filler
    slot: Slot | None
    # The phrases that it may attach to, nearest first.
    sites: tuple[int, ...]
    # What could signal a case of a verb that it attaches to.
    flags: tuple[str, ...]
    # Inside a relative clause, where no phrase need be unique.
    embedded: bool
    is_verb: bool

    @property
    def span(self) -> Extent:
        return head_of(self.filler).span


class Enquiry(NamedTuple):
    """One clause, with each of its phrases and the sites that it could have, and any other ways to take the clause.

    For "put the block in the box on the table", the phrases and their sites are:

        0 put    1 the block → put    2 in the box → block, put    3 on the table → box, block, put
    """

    frame: CaseFrame
    phrases: tuple[Phrase, ...]
    # The clauses that it may be short for, as "put the cup on the table and the plate on the shelf" is for two.
    parts: tuple[Enquiry, ...] = ()
    # Its first part, and the rest as one clause that may be cut again.
    halves: tuple[Enquiry, ...] = ()
    # Its particle as a preposition, and the clause so read: "run up the hill", not "run up the bill".
    preposition: Word | None = None
    rival: Enquiry | None = None
