"""All that a home's records imply, kept up to date. A sensor's new reading redoes only the steps that read it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from copy import copy
from typing import Any

from sed.world.household.ambience import MEASURED_BY, ambiences
from sed.world.household.choices import listings
from sed.world.household.detectors import detections
from sed.world.household.identities import doors, groups, imply_longer_names
from sed.world.household.people import whereabouts
from sed.world.household.records import Implied, Inference, Records
from sed.world.terms import SPEAKER, Literal, Triple
from sed.world.world import World


def _inferences(records: Records) -> Iterator[Inference]:
    for rule in (detections, whereabouts, ambiences, doors, groups):
        yield from rule(records)
    yield Inference((), imply_longer_names)
    yield Inference((), _hide_bookkeeping)


def _hide_bookkeeping(records: Records, implied: Implied) -> None:
    """A thermostat that lists "cool" among its modes is not cool for that."""
    for prop in (*listings(records.world), MEASURED_BY):
        table = records.facts.table(prop)
        implied.hidden.update((thing, prop, value) for thing, values in table.items() for value in values)


class Implications:
    """Each fact is counted once for each step that implies it. `after` makes a new one, and leaves this as it is."""

    def __init__(self, world: World) -> None:
        self._world, records = world, Records(world)
        self._steps = list(_inferences(records)) if records.devices.exist else []
        self._readers: dict[str | None, list[int]] = {}
        for number, step in enumerate(self._steps):
            for thing in [None] if step.things is None else step.things:
                self._readers.setdefault(thing, []).append(number)
        self._results = [Implied()] * len(self._steps)
        self.added, self.hidden, self.unnamed = Counter[Triple](), Counter[Triple](), Counter[tuple[str, str]]()
        self._take(range(len(self._steps)), records)

    def __bool__(self) -> bool:
        return bool(self.added or self.hidden or self.unnamed)

    def after(self, changes: Collection[Triple], world: World) -> tuple[Implications, set[Triple]]:
        """Those of `world`, which these changes have made; and the facts on which the two may differ."""
        if not self._are_of_values(changes, world):
            new = Implications(world)
            return new, (self.added.keys() ^ new.added.keys()) | (self.hidden.keys() ^ new.hidden.keys())
        new = copy(self)
        new._world, new._results = world, self._results.copy()
        new.added, new.hidden, new.unnamed = self.added.copy(), self.hidden.copy(), self.unnamed.copy()
        things = {None, *(thing for thing, _, _ in changes)}
        return new, new._take({reader for thing in things for reader in self._readers.get(thing, ())}, Records(world))

    def _are_of_values(self, changes: Collection[Triple], world: World) -> bool:
        """A world keeps its memory for as long as no class, property or name changes."""
        lasting = {*listings(world), *world.relations.named("unit"), *world.relations.placing}
        are_values = all(s == SPEAKER or (isinstance(o, Literal) and p not in lasting) for s, p, o in changes)
        return are_values and world.memory is self._world.memory

    def _take(self, numbers: Collection[int], records: Records) -> set[Triple]:
        touched: set[Triple] = set()
        for number in numbers:
            old, new = self._results[number], Implied()
            self._steps[number].imply(records, new)
            self._results[number] = new
            _recount(self.added, old.added, new.added)
            _recount(self.hidden, old.hidden, new.hidden)
            _recount(self.unnamed, old.unnamed, new.unnamed)
            touched |= (old.added ^ new.added) | (old.hidden ^ new.hidden)
        return touched


def _recount(counts: Counter[Any], old: set[Any], new: set[Any]) -> None:
    counts.update(new - old)
    for each in old - new:
        counts[each] -= 1
        if not counts[each]:
            del counts[each]
