"""One predicate's facts in one direction: a dictionary, or a view that works its rows out as they are asked for."""

import math
from abc import abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

Table = Mapping[Any, Sequence[Any]]
# Copying a dictionary of up to this many keys costs less than looking through a patch ever after.
_SMALL = 500


class TableView(Table):
    @abstractmethod
    def row(self, key: Any) -> Sequence[Any]:
        """Empty for a key that the table lacks."""

    @abstractmethod
    def expect(self, keys: Collection[Any]) -> None:
        """These rows are about to be asked for, so a table that is elsewhere may fetch them together."""

    def get(self, key: Any, default: Any = None) -> Any:
        return self.row(key) or default

    def __getitem__(self, key: Any) -> Sequence[Any]:
        if row := self.row(key):
            return row
        raise KeyError(key)

    def __bool__(self) -> bool:
        return any(True for _ in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


def expect(table: Table, keys: Collection[Any]) -> None:
    if isinstance(table, TableView):
        table.expect(keys)


class Patched(TableView):
    """A table with some rows replaced. An empty row is one that was removed."""

    def __init__(self, base: Table, rows: Table) -> None:
        self.base = base
        self.rows = rows

    def row(self, key: Any) -> Sequence[Any]:
        return self.rows[key] if key in self.rows else self.base.get(key, ())

    def expect(self, keys: Collection[Any]) -> None:
        expect(self.base, keys)

    def __iter__(self) -> Iterator[Any]:
        yield from (key for key, row in self.rows.items() if row)
        yield from (key for key in self.base if key not in self.rows)


class Joined(TableView):
    """The rows of two tables together."""

    def __init__(self, first: Table, second: Table) -> None:
        self._first = first
        self._second = second

    def row(self, key: Any) -> Sequence[Any]:
        first, second = self._first.get(key, ()), self._second.get(key, ())
        return list(dict.fromkeys([*first, *second])) if first and second else first or second

    def expect(self, keys: Collection[Any]) -> None:
        expect(self._first, keys)

    def __iter__(self) -> Iterator[Any]:
        yield from self._second
        yield from (key for key in self._first if key not in self._second)


def united(tables: Sequence[Table]) -> Table:
    if len(tables) == 1:
        return tables[0]
    whole: dict[Any, Sequence[Any]] = {}
    for table in tables:
        both = {key: list(dict.fromkeys([*whole[key], *table[key]])) for key in table if key in whole}
        whole.update(table.items())
        whole.update(both)
    return whole


def patched(table: Table, added: Table, removed: Table) -> Table:
    """A changed table, made in time that depends on the change and hardly on the table. The old one stays as it is."""
    if not removed and isinstance(table, dict) and not table:
        return added
    rows: dict[Any, Sequence[Any]] = {}
    for key, values in removed.items():
        dropped = set(values)
        rows[key] = [value for value in table.get(key, ()) if value not in dropped]
    for key, values in added.items():
        rows[key] = [*(rows[key] if key in rows else table.get(key, ())), *values]
    if isinstance(table, Patched):
        rows = {**table.rows, **rows}
        table = table.base
    if not isinstance(table, dict) or (len(table) > _SMALL and len(rows) < 8 * math.isqrt(len(table))):
        return Patched(table, rows)
    whole = {**table, **rows}
    for key, row in rows.items():
        if not row:
            del whole[key]
    return whole
