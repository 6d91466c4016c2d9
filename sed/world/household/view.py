"""A world as those who live in it see it. Its stated facts stay as they are, and only those are ever saved."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

from sed.world.devices import KINDS
from sed.world.directory import Directory
from sed.world.household.choices import Choices, listings
from sed.world.household.detectors import class_of
from sed.world.household.implications import Implications
from sed.world.household.knowledge import entries_of
from sed.world.household.people import residents
from sed.world.household.records import Records
from sed.world.store import Store
from sed.world.terms import TYPE, Triple
from sed.world.world import World


def lived_in(world: World) -> World:
    """The world with what a household takes for granted. One that is no home comes back as it is."""
    if isinstance(world, Household) or not world.is_local or "is no home" in world.findings:
        return world
    if not (implied := Implications(world)):
        world.findings["is no home"] = True
        return world
    seen = world.changed(sorted(implied.added, key=str), implied.hidden.keys() - implied.added.keys())
    # What was worked out from the recorded names does not hold of those that are left.
    seen.memory, seen.wordings = {}, {}
    return Household(world, implied, seen)


class Household(World):
    def __init__(self, recorded: World, implied: Implications, seen: World) -> None:
        """`recorded` has only the stated facts. `seen` has them with what is `implied`, and is what this stands for."""
        self.__dict__.update(seen.__dict__)
        self.recorded, self._implied, self._seen = recorded, implied, seen
        self.stated, self.edition = recorded.stated, recorded.edition
        self.names = _Without(seen.names, implied.unnamed) if implied.unnamed else seen.names

    def changed(self, added: Collection[Triple], removed: Collection[Triple] = ()) -> World:
        recorded, changes = self.recorded.current().changed(added, removed), [*added, *removed]
        new, touched = self._implied.after(changes, recorded)
        facts = (*changes, *sorted(touched, key=str))
        is_seen = {
            triple: triple in new.added or (recorded.states(triple) and triple not in new.hidden) for triple in facts
        }
        come = [fact for fact, wanted in is_seen.items() if wanted and not self._seen.states(fact)]
        gone = [fact for fact, wanted in is_seen.items() if not wanted and self._seen.states(fact)]
        seen = self._seen.current().changed(come, gone)
        if new.unnamed.keys() != self._implied.unnamed.keys():
            seen.memory, seen.wordings = {}, {}
        if recorded.memory is self.recorded.memory:
            # Each movement that is detected is a new thing, which makes a world forget. Its devices are as they were.
            seen.memory.setdefault(KINDS, self.memory.get(KINDS, {}))
        return Household(recorded, new, seen)

    def summarised(self) -> tuple[dict[str, set[tuple[Any, Any]]], Store]:
        """Smoke or a person can be in any room, even while none is."""
        classes = [kind for kind in map(class_of, entries_of("Phenomenon")) if kind in self.schema.classes]
        records = Records(self.recorded)
        classes += {kind for person in residents(records) for kind in self.schema.types(person)}
        placing = records.placing
        places = {tuple(self.facts.objects(each, TYPE)) for each in self.facts.table(placing, backwards=True)}
        return {placing: {((kind,), types) for kind in classes for types in places}}, self.facts

    def has_word(self, word: str) -> bool:
        return super().has_word(word) or Choices(self).has_word(word)

    def categories(self, words: str) -> Sequence[str]:
        """An option is an adjective, as any value is, even while nothing is set to it."""
        own = super().categories(words)
        is_option = listings(self) and "ADJ" not in own and Choices(self).is_listed(words)
        return sorted([*own, "ADJ"]) if is_option else own

    def begins_name(self, words: str) -> bool:
        return super().begins_name(words) or bool(listings(self) and Choices(self).begins_listed(words))


class _Without(Directory):
    """A group called "Den Lights" is not among "the lights", and a sensor called "Hall Motion" is not "motion"."""

    def __init__(self, base: Directory, unnamed: Collection[tuple[str, str]]) -> None:
        self._base = base
        self._unnamed = unnamed

    def listed(self, section: str, key: str) -> Sequence[Any]:
        terms, is_head = self._base.listed(section, key), section.endswith("head")
        if not (is_head or section == "key"):
            return terms
        return [
            term for term in terms if (term, key) not in self._unnamed and not (is_head and (term, "") in self._unnamed)
        ]

    def heads(self, limit: int) -> Collection[str]:
        return [
            head for head in self._base.heads(limit) if self.listed("head", head) or self.listed("label head", head)
        ]
