"""owl:sameAs: the terms that stand for one thing are seen as one term, and the stated facts stay as they are."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from sed.world.directory import Directory
from sed.world.paths import Path, either, follow, inverse, step
from sed.world.store import Store
from sed.world.tables import Table, TableView, expect
from sed.world.terms import SAME_AS, SED, TYPE, Term, Triple, is_blank, is_builtin

_SAME = Path("repeated", (either([step(SAME_AS), inverse(step(SAME_AS))]),))


class Aliases:
    def __init__(self, groups: dict[Any, tuple[str, ...]] | None = None) -> None:
        # For each term that has other names, all of them. The first is the one that results give.
        self.groups = groups or {}

    def updated(self, stated: Store, terms: Iterable[Term]) -> Aliases:
        """After a change to the facts about these terms."""
        linked = (stated.table(SAME_AS), stated.table(SAME_AS, backwards=True))
        stale = {each for term in terms for each in self.all_of(term)}
        stale = {term for term in stale if term in self.groups or any(table.get(term) for table in linked)}
        if not stale:
            return self
        fresh: dict[Any, tuple[str, ...]] = {}

        def precedence(term: str) -> tuple[bool, bool, bool, str]:
            return is_blank(term), not stated.objects(term, TYPE), term.startswith(SED), term

        for term in stale:
            if term not in fresh:
                same = [end for end in follow(stated, _SAME, [term]) if isinstance(end, str)]
                # Properties that are the same are equivalent, which the schema sees to.
                if len(same) > 1 and not any(each in stated.predicates or is_builtin(each) for each in same):
                    fresh |= dict.fromkeys(same, tuple(sorted(same, key=precedence)))
        groups = dict(self.groups)
        for term in stale:
            groups.pop(term, None)
        groups |= fresh
        return self if all(groups.get(term) == self.groups.get(term) for term in stale) else Aliases(groups)

    def all_of(self, term: Any) -> Sequence[Any]:
        return self.groups.get(term) or (term,)

    def merged(self, terms: Sequence[Any]) -> Sequence[Any]:
        if self.groups.keys().isdisjoint(terms):
            return terms
        return list(dict.fromkeys(self.all_of(term)[0] for term in terms))

    def spellings(self, triple: Triple) -> list[Triple]:
        """The ways in which a fact may have been stated."""
        subject, predicate, value = triple
        if predicate == SAME_AS:
            return [triple, (value, predicate, subject)] if isinstance(value, str) else [triple]
        return [(first, predicate, second) for first in self.all_of(subject) for second in self.all_of(value)]

    def facts(self, stated: Store) -> Store:
        return stated.viewed(lambda table: _MergedTable(table, self)) if self.groups else stated

    def directory(self, stated: Directory) -> Directory:
        return _MergedDirectory(stated, self) if self.groups else stated


class _MergedTable(TableView):
    def __init__(self, base: Table, aliases: Aliases) -> None:
        self._base = base
        self._aliases = aliases

    def row(self, key: Any) -> Sequence[Any]:
        if key not in self._aliases.groups:
            return self._aliases.merged(self._base.get(key, ()))
        values = (value for group in self._aliases.groups[key] for value in self._base.get(group, ()))
        return self._aliases.merged(list(dict.fromkeys(values)))

    def expect(self, keys: Collection[Any]) -> None:
        if not isinstance(self._base, dict):
            expect(self._base, [each for key in keys for each in self._aliases.all_of(key)])

    def __iter__(self) -> Iterator[Any]:
        seen = set()
        for key in self._base:
            group = self._aliases.groups.get(key)
            if group is None:
                yield key
            elif group[0] not in seen:
                seen.add(group[0])
                yield group[0]


class _MergedDirectory(Directory):
    def __init__(self, base: Directory, aliases: Aliases) -> None:
        self._base = base
        self._aliases = aliases

    def listed(self, section: str, key: str) -> Sequence[Any]:
        terms = self._base.listed(section, key)
        return terms if section == "beginning" else self._aliases.merged(terms)

    def heads(self, limit: int) -> Collection[str]:
        return self._base.heads(limit)
