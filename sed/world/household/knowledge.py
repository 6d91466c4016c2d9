"""knowledge_base/household.ttl, where each part is described."""

from functools import cache
from typing import NamedTuple

from sed.base.files import DATA
from sed.world.devices import described_in

SOURCE = DATA / "knowledge_base" / "household.ttl"


class Entry(NamedTuple):
    """One subject of the file, with the texts that it has for each predicate."""

    name: str
    said: dict[str, list[str]]

    def texts(self, predicate: str) -> list[str]:
        return self.said.get(predicate, [])


@cache
def _entries() -> dict[str, Entry]:
    return {name: Entry(name, said) for name, said in described_in(SOURCE).items()}


def known(subject: str, predicate: str = "name") -> list[str]:
    return _entries()[subject].texts(predicate)


@cache
def entries_of(sort: str) -> list[Entry]:
    return [entry for entry in _entries().values() if entry.texts("type") == [sort]]
