"""What a phrase might stand for, part way through being read."""

from __future__ import annotations

from collections.abc import Callable, Set
from enum import IntEnum
from typing import NamedTuple

from sed.base.tuples import made, often_replaced
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Description, Qualifier, Slot
from sed.meaning.senses import Case, VerbSense
from sed.world.terms import NOTHING, Things


class Verdict(IntEnum):
    """What a world says of a modifier."""

    FAILS = 0
    # No fact is not the same as false.
    UNKNOWN = 1
    # True, but only of something too far off for that to be why it was said.
    DISTANT = 2
    HOLDS = 3


@often_replaced
class Candidates(NamedTuple):
    description: Description
    entities: Things
    kinds: frozenset[str] = frozenset()
    # Those that bear the noun as their exact name, and so come first when only one is meant.
    exact: Things = NOTHING
    # What was accepted without evidence.
    doubts: tuple[Problem, ...] = ()
    # Others were ruled out, but nothing speaks for those that are left.
    by_elimination: bool = False
    # The phrases coordinated with this one; `either` if by "or".
    conjuncts: tuple[Candidates, ...] = ()
    either: bool = False
    # The noun that was meant, which for "the red one" is not the head.
    noun: str = ""
    # What it is a part of, if it is a part that the world does not list.
    whole: Whole | None = None

    @property
    def is_approximate(self) -> bool:
        return any(problem.code == "approximate" for problem in self.doubts)

    @property
    def members(self) -> tuple[Candidates, ...]:
        return (self._replace(conjuncts=()), *self.conjuncts) if self.conjuncts else (self,)

    @property
    def all_entities(self) -> Things:
        return (
            self.entities.union(*(candidates.entities for candidates in self.conjuncts))
            if self.conjuncts
            else self.entities
        )

    def only(self, entities: Set[str]) -> Candidates:
        return (
            self if entities is self.entities else made(Candidates, (self.description, frozenset(entities), *self[2:]))
        )

    def doubting(self, doubt: Problem) -> Candidates:
        return self._replace(doubts=(*self.doubts, doubt))


class Whole(NamedTuple):
    things: Candidates
    # How the part stands to it: "in", "on" or "closure".
    sort: str


class Filled(NamedTuple):
    slot: Slot
    # None for a slot that the verb has no case for.
    case: Case | None
    value: Value
    role: str


class Situation(NamedTuple):
    """A frame in one of its senses, with the slots filled so far."""

    frame: CaseFrame
    sense: VerbSense
    filled: tuple[Filled, ...] = ()

    def filler(self, role: str) -> Filled | None:
        for filled in self.filled:
            if filled.role == role:
                return filled
        return None

    def adding(self, filled: Filled) -> Situation:
        return made(Situation, (self.frame, self.sense, (*self.filled, filled)))


Value = Candidates | Situation | Qualifier


def sift(
    candidates: Candidates, holding: Set[str], closed: bool, unrefuted: Callable[[Things], Things], doubt: Problem
) -> tuple[Candidates, Verdict]:
    """Keep the candidates that a modifier holds of. Failing any, an open world keeps those that it cannot refute."""
    if holding:
        return candidates.only(holding), Verdict.HOLDS
    possible = NOTHING if closed else unrefuted(candidates.entities)
    if not possible:
        return candidates.only(NOTHING), Verdict.FAILS
    eliminated = candidates.by_elimination or len(possible) < len(candidates.entities)
    return candidates._replace(entities=possible, by_elimination=eliminated).doubting(doubt), Verdict.UNKNOWN
