"""Facts that come a column at a time, and are kept so.

A dictionary each way for every column of a long table would take most of the time and the room of loading it. Here
the rows are indexed once for all columns, and a column is turned round only when a value is first looked up.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import chain, compress, repeat
from typing import Any, NamedTuple, TypeVar

from sed.world.store import Store
from sed.world.tables import Table, TableView
from sed.world.terms import TYPE, XSD, Literal, Term, Triple, is_builtin

# A shorter table is kept in dictionaries, which are quicker to look into.
LONG_TABLE = 2000
Values = tuple[Term, ...]
_Result = TypeVar("_Result")


class RowIndex:
    """The subjects of a table's rows, in order."""

    def __init__(self, subjects: list[str]) -> None:
        self.subjects = subjects
        self.numbers = dict(zip(subjects, range(len(subjects)), strict=True))
        self._covering: tuple[frozenset[Any], ...] = ()

    def are_all_in(self, things: Collection[Any]) -> bool:
        """The last few such sets are remembered, since the members of a class are the same set each time."""
        if any(things is each for each in self._covering):
            return True
        if not isinstance(things, frozenset) or len(things) < len(self.subjects):
            return False
        if is_covered := things.issuperset(self.subjects):
            self._covering = (things, *self._covering[:2])
        return is_covered

    @property
    def is_long(self) -> bool:
        """Whether its columns can be kept as they are: it is worth it, and no subject has two rows."""
        return LONG_TABLE <= len(self.subjects) == len(self.numbers)


class Counting(Sequence[Values]):
    """The cells 1, 2, 3 and so on, made as they are asked for."""

    def __init__(self, length: int) -> None:
        self._length = length

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Any:
        return (Literal(str(range(1, self._length + 1)[index]), XSD + "integer"),)

    def count(self, value: Any) -> int:
        return super().count(value) if value else 0


class Texts(Sequence[Values]):
    """Cells of plain text that mostly differ, such as names, made as they are asked for. "" is an empty cell."""

    def __init__(self, texts: list[str]) -> None:
        self.texts = texts

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, index: Any) -> Any:
        return (Literal(text),) if (text := self.texts[index]) else ()

    def count(self, value: Any) -> int:
        return super().count(value) if value else self.texts.count("")


class ColumnFacts(NamedTuple):
    predicate: str
    rows: RowIndex
    # The values of each row. Rows with equal cells should share one tuple.
    cells: Sequence[Values]
    # Those tuples, each just once or nearly so, if they are at hand.
    shared: Collection[Values] | None = None

    def triples(self) -> Iterator[Triple]:
        for subject, values in zip(self.rows.subjects, self.cells, strict=True):
            for value in values:
                yield subject, self.predicate, value


class Column(TableView):
    """From each row to its values."""

    def __init__(self, rows: RowIndex, cells: Sequence[Values], shared: Collection[Values] | None) -> None:
        self.rows, self.cells = rows, cells
        self.shared = cells if shared is None else shared
        self._mapped: dict[object, list[Any]] = {}
        self._number = rows.numbers.get
        self._length = len(cells) - cells.count(())

    @cached_property
    def distinct(self) -> list[Term]:
        return list(dict.fromkeys(chain.from_iterable(self.shared)))

    def mapped(self, function: Callable[[Values], _Result]) -> list[_Result]:
        """The function of each row's values, worked out once for equal cells, and kept."""
        if function not in self._mapped:
            self._mapped[function] = list(map(cache(function), self.cells))
        return self._mapped[function]

    def row(self, key: Any) -> Sequence[Any]:
        number = self._number(key)
        return () if number is None else self.cells[number]

    def get(self, key: Any, default: Any = None) -> Any:
        number = self._number(key)
        return default if number is None else self.cells[number] or default

    def expect(self, keys: Collection[Any]) -> None:
        """All the rows are here."""

    def __iter__(self) -> Iterator[Any]:
        subjects = self.rows.subjects
        return iter(subjects) if self._length == len(subjects) else compress(subjects, self.cells)

    def items(self) -> Any:
        return compress(zip(self.rows.subjects, self.cells, strict=True), self.cells)

    def values(self) -> Any:
        return filter(None, self.cells)

    def __len__(self) -> int:
        return self._length

    def __bool__(self) -> bool:
        return bool(self._length)


class TurnedColumn(TableView):
    """From each value to its rows."""

    def __init__(self, column: Column) -> None:
        self.column = column

    @cached_property
    def datatypes(self) -> set[str]:
        """With "" for things."""
        if isinstance(self.column.cells, Counting | Texts):
            return {XSD + ("integer" if isinstance(self.column.cells, Counting) else "string")}
        return set(map(getattr, chain.from_iterable(self.column.shared), repeat("datatype"), repeat("")))

    @cached_property
    def _turned(self) -> dict[Term, list[str]]:
        return self._grouped(self.column.rows.subjects)

    @cached_property
    def row_numbers(self) -> dict[Term, list[int]]:
        return self._grouped(self.column.rows.numbers.values())

    def _grouped(self, keys: Iterable[_Result]) -> dict[Term, list[_Result]]:
        found = defaultdict(list)
        for key, values in zip(keys, self.column.cells, strict=True):
            for value in values:
                found[value].append(key)
        return dict(found)

    def row(self, key: Any) -> Sequence[Any]:
        is_possible = (key.datatype if isinstance(key, Literal) else "") in self.datatypes
        return self._turned.get(key, ()) if is_possible else ()

    def expect(self, keys: Collection[Any]) -> None:
        """All the rows are here."""

    def __iter__(self) -> Iterator[Any]:
        return iter(self.column.distinct)

    def items(self) -> Any:
        return self._turned.items()

    def __len__(self) -> int:
        return len(self.column.distinct)

    def __bool__(self) -> bool:
        return bool(self.column)


def with_samples(facts: Store) -> Store:
    """These facts, but with only enough of each long column to show which classes and sorts of value it links."""
    forward, backward = ({p: facts.table(p, backwards=side) for p in facts.predicates} for side in (False, True))
    types, uniform = facts.table(TYPE), dict[RowIndex, bool]()

    def sort_of(value: Term) -> object:
        """Values with one sort here are surely of one sort to a question. Text that begins with a digit may be any."""
        if isinstance(value, str):
            return tuple(types.get(value, ()))
        is_plain = value.datatype != XSD + "string" or (value.text[:1].isalpha() and len(value.text) > len("false"))
        return value.datatype if is_plain else value

    for predicate, turned in backward.items():
        if isinstance(turned, TurnedColumn) and not is_builtin(predicate):
            rows = turned.column.rows
            if rows not in uniform:
                uniform[rows] = len(set(map(tuple, map(types.get, rows.subjects, repeat(()))))) == 1
            if uniform[rows]:
                is_alike = len(turned.datatypes) == 1 and turned.datatypes.isdisjoint(("", XSD + "string"))
                values = turned.column.distinct[:1] if is_alike else {sort_of(each): each for each in turned}.values()
                forward[predicate] = {rows.subjects[0]: tuple(values)}
                backward[predicate] = dict.fromkeys(values, rows.subjects[:1])
    return Store(forward, backward) if uniform else facts


def stored(columns: Iterable[ColumnFacts], triples: Iterable[Triple] = ()) -> Store:
    """A store of these columns and these other facts."""
    columns = list(columns)
    short = (triple for other in columns if not other.rows.is_long for triple in other.triples())
    stores = [Store().changed(chain(triples, short))]
    for predicate, rows, cells, shared in columns:
        if rows.is_long and (column := Column(rows, cells, shared)):
            forward: Table = column
            backward: Table = TurnedColumn(column)
            if predicate == TYPE:
                # Nearly every question reads these, for every row.
                forward, backward = dict(column.items()), dict(backward.items())
            stores.append(Store({predicate: forward}, {predicate: backward}))
    return Store.united(stores)
