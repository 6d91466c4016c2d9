"""How a told world stood at earlier moments.

Moments are numbered in the order of time, which need not be the order of telling. A fact that began or ended at one has
a *spell* in the world's log, so the past is saved, exported and undone with all the other facts.
"""

import math
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from sed.world.terms import Literal, Term, Triple
from sed.world.told import Said, number_literal
from sed.world.world import World

SUBJECT, PREDICATE, OBJECT, BEGAN, ENDED = map(Said.LOG.term, ("subject", "predicate", "object", "began", "ended"))
MOMENT, DATED = map(Said.LOG.term, ("moment", "dated"))
# The clock has the latest moment, the number of the log's entries, and the event that was told last.
_CLOCK, _LATEST, _SPELLS, _EVENT = map(Said.LOG.term, ("clock", "latest", "spells", "event"))


class Dating(NamedTuple):
    """A time that was said. Two can be compared only if they are in one `series`, such as the days of the week."""

    series: str
    rank: str

    @property
    def literal(self) -> Literal:
        return Literal(f"{self.series} {self.rank}")


class Spell(NamedTuple):
    node: str
    fact: Triple
    began: float
    ended: float


class Timeline:
    def __init__(self, world: World) -> None:
        self._world = world
        self._facts = world.facts

    def _number(self, node: str, predicate: str, default: float) -> float:
        return next((float(value.text) for value in self._facts.objects(node, predicate)), default)

    @property
    def latest(self) -> float:
        return self._number(_CLOCK, _LATEST, 0)

    def last_event(self) -> str | None:
        return next(iter(self._facts.objects(_CLOCK, _EVENT)), None)

    @staticmethod
    def is_clock(fact: Triple) -> bool:
        return fact[0] == _CLOCK

    def log_of(self, fact: Triple) -> list[Triple]:
        """All that the log says of a fact's latest spell, if that has not ended."""
        node = self._open_spell(fact)
        return [(node, *pair) for pair in self._facts.about(node)] if node else []

    def _spell(self, node: str) -> Spell:
        subject, predicate, value = (self._facts.objects(node, part)[0] for part in (SUBJECT, PREDICATE, OBJECT))
        ends = self._number(node, BEGAN, -math.inf), self._number(node, ENDED, math.inf)
        return Spell(node, (subject, predicate.text, value), *ends)

    def spells_of(self, thing: str) -> list[Spell]:
        return [self._spell(node) for node in self._facts.subjects(SUBJECT, thing)]

    def _spells_with(self, things: Iterable[str]) -> list[Spell]:
        nodes = {node for thing in things for part in (SUBJECT, OBJECT) for node in self._facts.subjects(part, thing)}
        return [self._spell(node) for node in sorted(nodes)]

    def endings_for(self, things: Iterable[str]) -> list[float]:
        """The moments at which a fact about any of some things ceased to hold, the earliest first."""
        return sorted({spell.ended for spell in self._spells_with(things)} - {math.inf})

    def beginnings_for(self, things: Iterable[str]) -> list[float]:
        return sorted({spell.began for spell in self._spells_with(things)} - {-math.inf})

    def has_ended(self, thing: str, predicates: Collection[str], among: Collection[str] | None) -> bool:
        """Whether a thing once had a fact with one of some predicates, and with one of `among` at its other end."""
        facts = (spell.fact for spell in self._spells_with([thing]) if spell.ended < math.inf)
        return any(key in predicates and (among is None or start in among or end in among) for start, key, end in facts)

    def _open_spell(self, fact: Triple) -> str | None:
        # The spell that has not ended is nearly always one of the last.
        for node in reversed(self._facts.subjects(SUBJECT, fact[0])):
            if not self._facts.objects(node, ENDED) and self._spell(node).fact == fact:
                return str(node)
        return None

    def _dated(self, dating: Dating) -> Iterator[tuple[str, list[float]]]:
        for value, nodes in self._facts.table(DATED, backwards=True).items():
            series, _, rank = value.text.partition(" ")
            if series == dating.series:
                yield rank, [self._number(node, MOMENT, 0) for node in nodes]

    def moment_for(self, dating: Dating | None) -> float:
        """The moment of something that is told now: the next, unless it is dated before something already told."""
        later = [min(moments) for rank, moments in self._dated(dating) if rank > dating.rank] if dating else []
        if not later:
            return self.latest + 1
        earlier = (float(value.text) for value in self._facts.table(MOMENT, backwards=True))
        return (min(later) + max((moment for moment in earlier if moment < min(later)), default=min(later) - 1)) / 2

    def moments_at(self, dating: Dating) -> list[float]:
        return sorted(moment for rank, moments in self._dated(dating) if rank == dating.rank for moment in moments)

    def as_at(self, moment: float, *, before: bool = False) -> World:
        """The world once all had happened that did at a moment, or just `before` that."""
        added, removed = list[Triple](), list[Triple]()
        for spell in map(self._spell, self._facts.table(SUBJECT)):
            held = spell.began < moment <= spell.ended if before else spell.began <= moment < spell.ended
            (added if held else removed).append(spell.fact)
        return self._world.changed(added, removed)

    def logged(
        self,
        moment: float,
        dating: Dating | None,
        begun: Iterable[Triple],
        ended: Iterable[Triple],
        events: Iterable[str] = (),
    ) -> tuple[list[Triple], list[Triple]]:
        """The facts to add and to remove for a change at the latest moment."""
        entry = _Entry(self, moment, dating)
        for event in events:
            entry.added.append((_CLOCK, _EVENT, event))
            entry.removed += [(_CLOCK, _EVENT, value) for value in self._facts.objects(_CLOCK, _EVENT)]
        for fact in ended:
            entry.added.append((self._open_spell(fact) or entry.spell(fact), ENDED, number_literal(moment)))
        for fact in begun:
            entry.added.append((entry.spell(fact), BEGAN, number_literal(moment)))
        return entry.closed()

    def inserted(
        self, moment: float, dating: Dating | None, begun: Iterable[tuple[Triple, float]], ended: Iterable[Triple]
    ) -> tuple[list[Triple], list[Triple]]:
        """As `logged`, for a change in the past. Each fact that begins comes with the moment at which it gave way."""
        entry = _Entry(self, moment, dating)
        for fact in ended:
            spells = [
                spell for spell in self.spells_of(fact[0]) if spell.fact == fact and spell.began <= moment < spell.ended
            ]
            node = spells[0].node if spells else entry.spell(fact)
            entry.removed += [(node, ENDED, value) for value in self._facts.objects(node, ENDED)]
            entry.added.append((node, ENDED, number_literal(moment)))
        for fact, until in begun:
            node = entry.spell(fact)
            entry.added.append((node, BEGAN, number_literal(moment)))
            entry.added += [(node, ENDED, number_literal(until))] if until < math.inf else []
        return entry.closed()


class _Entry:
    """What one moment adds to the log."""

    def __init__(self, timeline: Timeline, moment: float, dating: Dating | None) -> None:
        self._facts = timeline._facts
        self._count = int(timeline._number(_CLOCK, _SPELLS, 0)) + 1
        self._latest = max(moment, timeline.latest)
        node = Said.LOG.term(str(self._count))
        self.added: list[Triple] = [(node, MOMENT, number_literal(moment))]
        self.added += [(node, DATED, dating.literal)] if dating else []
        self.removed: list[Triple] = []

    def spell(self, fact: Triple) -> str:
        self._count += 1
        node = Said.LOG.term(str(self._count))
        parts: tuple[Term, ...] = (fact[0], Literal(fact[1]), fact[2])
        self.added += [(node, *pair) for pair in zip((SUBJECT, PREDICATE, OBJECT), parts, strict=True)]
        return node

    def closed(self) -> tuple[list[Triple], list[Triple]]:
        for predicate, number in ((_LATEST, self._latest), (_SPELLS, self._count)):
            self.removed += [(_CLOCK, predicate, value) for value in self._facts.objects(_CLOCK, predicate)]
            self.added.append((_CLOCK, predicate, number_literal(number)))
        return self.added, self.removed
