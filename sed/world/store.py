"""The index: for each predicate, a dictionary each way. A store never changes, so it can be shared freely."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from sed.world.terms import Term, Triple

_Table = dict[Any, list[Any]]
_EMPTY: _Table = {}


class Store:
    __slots__ = ("_backward", "_forward")

    def __init__(self) -> None:
        self._forward: dict[str, _Table] = {}
        self._backward: dict[str, _Table] = {}

    def __iter__(self) -> Iterator[Triple]:
        for predicate, table in self._forward.items():
            for subject, values in table.items():
                for value in values:
                    yield subject, predicate, value

    def __contains__(self, triple: Triple) -> bool:
        return triple[2] in self.objects(triple[0], triple[1])

    @property
    def predicates(self) -> Iterable[str]:
        return self._forward.keys()

    def table(self, predicate: str, *, backwards: bool = False) -> Mapping[Any, Sequence[Any]]:
        return (self._backward if backwards else self._forward).get(predicate, _EMPTY)

    def objects(self, subject: Term, predicate: str) -> Sequence[Any]:
        return self._forward.get(predicate, _EMPTY).get(subject, ())

    def subjects(self, predicate: str, value: Term) -> Sequence[Any]:
        return self._backward.get(predicate, _EMPTY).get(value, ())

    def about(self, subject: str) -> Iterator[tuple[str, Term]]:
        for predicate, table in self._forward.items():
            for value in table.get(subject, ()):
                yield predicate, value

    def mentions(self, term: Term) -> bool:
        return any(term in table for tables in (self._forward, self._backward) for table in tables.values())

    def changed(self, added: Iterable[Any], removed: Iterable[Any] = ()) -> Store:
        """A store with these changes, which shares with this one every table that they do not touch."""
        new = Store()
        new._forward, new._backward = dict(self._forward), dict(self._backward)
        gone = _tables(triple for triple in dict.fromkeys(removed) if triple in self)
        for mine, theirs in zip((new._forward, new._backward), gone, strict=True):
            for predicate, table in theirs.items():
                kept = mine[predicate] = dict(mine[predicate])
                for key, values in table.items():
                    dropped = set(values)
                    kept[key] = [value for value in kept[key] if value not in dropped]
                    if not kept[key]:
                        del kept[key]
                if not kept:
                    del mine[predicate]
        fresh = dict.fromkeys(added)
        come = _tables(triple for triple in fresh if triple not in new) if new._forward else _tables(fresh)
        for mine, theirs in zip((new._forward, new._backward), come, strict=True):
            for predicate, table in theirs.items():
                old = mine.get(predicate)
                mine[predicate] = old | {key: old.get(key, []) + table[key] for key in table} if old else table
        return new


def _tables(triples: Iterable[Triple]) -> tuple[dict[str, _Table], dict[str, _Table]]:
    forward: dict[str, _Table] = {}
    backward: dict[str, _Table] = {}
    for subject, predicate, value in triples:
        if predicate not in forward:
            forward[predicate], backward[predicate] = {}, {}
        forward[predicate].setdefault(subject, []).append(value)
        backward[predicate].setdefault(value, []).append(subject)
    return forward, backward
