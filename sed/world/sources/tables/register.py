"""Which thing each row is, and which row a cell refers to."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple
from urllib.parse import quote

from sed.base.notices import and_others, warn
from sed.base.sheets import SEVERAL, indexes_of, is_surely_nothing, means_nothing
from sed.world.sources.tables.headers import ColumnHeader, is_same_noun, singular, wording
from sed.world.sources.tables.layout import TableBody
from sed.world.sources.tables.roles import ColumnRoles
from sed.world.terms import SED

NAMESPACE = SED + "table:"
# Where a row's name and kind are kept among its other cells, whatever their headers.
NAME, KIND = "<name>", "<kind>"
_COMPARED = 5


def iri_of(name: str, prefix: str = "") -> str:
    return NAMESPACE + prefix + quote(folded(name), safe="", errors="replace")


def folded(name: str) -> str:
    return "_".join(name.lower().split())


def all_folded(cells: Sequence[str]) -> list[str]:
    """`folded` for many tidy cells at once."""
    text = "\0".join(cells).lower()
    return text.replace(" ", "_").replace("\n", "_").replace(SEVERAL, "_").split("\0") if cells else []


@dataclass(eq=False)
class ThingTable:
    body: TableBody
    roles: ColumnRoles
    # One for each row.
    iris: list[str] = field(default_factory=list)

    def _said(self, column: int) -> list[str]:
        cells = self.body.sheet.columns[column]
        blanks = {cell for cell in self.body.counts(column) if not cell[-1].isdigit() and is_surely_nothing(cell)}
        return ["" if cell in blanks else cell for cell in cells] if blanks else cells

    @cached_property
    def names(self) -> list[str]:
        """Each row's, or "" for a row that has none."""
        columns = list(map(self._said, self.roles.names)) or [[""] * len(self.body.sheet)]
        if len(columns) == 1 and not any(mark in "".join(columns[0]) for mark in ("\n", SEVERAL)):
            return columns[0]
        return [" ".join(" ".join(parts).split()) for parts in zip(*columns, strict=True)]

    @cached_property
    def keys(self) -> list[str]:
        """What each row's IRI is spelt from: its id, or else its name."""
        keys = self.names
        for at in reversed(self.roles.keys):
            keys = keys if [at] == self.roles.names else [a or b for a, b in zip(self._said(at), keys, strict=True)]
        return keys

    @cached_property
    def folded_keys(self) -> list[str]:
        return all_folded(self.keys)

    @cached_property
    def rows_called(self) -> dict[str, int | list[int]]:
        """The row or rows that have each id or name."""
        others = [self.names, *(self.body.sheet.columns[at] for at in self.roles.ids if at not in self.roles.keys[:1])]
        found: dict[str, int | list[int]] = {}
        for names in (self.folded_keys, *(all_folded(other) for other in others if other is not self.keys)):
            for index, name in enumerate(names):
                if name and (earlier := found.setdefault(name, index)) != index:
                    if isinstance(earlier, int):
                        found[name] = [earlier, index]
                    else:
                        earlier.append(index)
        return found

    def noun_for(self, index: int) -> str:
        """What a row that has no name is numbered under: "lamp", for lamp_1."""
        kinds = (cell for at in self.roles.types if not means_nothing(cell := self.body.sheet.columns[at][index]))
        return next(kinds, self._noun) if self.roles.types else self._noun

    @cached_property
    def _noun(self) -> str:
        """A plural says what the rows are. "Titanic" or "1952 season" only says what they are about."""
        plurals = [kind for kind in self.roles.kinds if len(kind.split()) < 3 and ColumnHeader.of(kind).is_plural]
        headed = self.roles.kinds[1:]
        return singular(next(iter([*plurals, *headed]), wording("row")))

    def said_of(self, index: int) -> dict[str, str]:
        """A row's cells by their headers, to tell whether another row could be the same thing."""
        roles, cells = self.roles, {NAME: folded(self.names[index])}
        for at, header in self.body.headers.items():
            cell = self.body.sheet.columns[at][index]
            if at not in roles.names and at not in roles.ids and not means_nothing(cell):
                cells[KIND if at in roles.types else header.words] = folded(cell)
        return {header: cell for header, cell in cells.items() if cell}


class RowEntry(NamedTuple):
    table: ThingTable
    number: int

    @property
    def iri(self) -> str:
        return self.table.iris[self.number]

    @property
    def line(self) -> int:
        return self.table.body.sheet.lines[self.number]

    @property
    def place(self) -> str:
        return self.table.body.sheet.at(self.line)

    def has_key(self, name: str) -> bool:
        return self.table.folded_keys[self.number] == folded(name)

    def is_a(self, noun: str) -> bool:
        """Whether its kind or its table is called this, in the singular or the plural."""
        sheet, roles = self.table.body.sheet, self.table.roles
        kinds = (*roles.kinds, sheet.title, *(sheet.columns[at][self.number] for at in roles.types))
        return any(is_same_noun(noun, kind.lower()) for kind in kinds)


class RowRegister:
    """Gives every row its IRI. The first row with a key has the IRI that the key spells."""

    def __init__(self, tables: list[ThingTable]) -> None:
        self._tables = tables
        self._uses = Counter(key for table in tables for key in table.folded_keys)
        self._numbers: dict[str, tuple[str, int]] = {}
        self._by_key: dict[str, list[RowEntry]] = defaultdict(list)
        shared = {key for key, uses in self._uses.items() if uses > 1} | {""}
        for table in tables:
            spelt = quote("\0".join(table.folded_keys), safe="\0", errors="replace").split("\0")
            table.iris = [NAMESPACE + each for each in spelt[: len(table.keys)]]
            repeats: list[tuple[RowEntry, RowEntry]] = []
            for index in indexes_of(table.folded_keys, shared):
                if table.keys[index]:
                    self._enter(RowEntry(table, index), repeats)
                else:
                    table.iris[index] = self._numbered(table.noun_for(index), 1)
            if repeats:
                entry, first = repeats[0]
                verdict = "one thing with the values of both" if entry.iri == first.iri else "two things"
                key = table.keys[entry.number]
                message = f'"{key}" is also the id in row {first.line}, and they are taken for {verdict}'
                hint = "Give each thing its own id."
                warn("repeated-id", message + and_others(len(repeats)), hint, place=entry.place)

    def _enter(self, entry: RowEntry, repeats: list[tuple[RowEntry, RowEntry]]) -> None:
        """For a row whose key is not its alone."""
        table, index = entry
        key, earlier = table.keys[index], self._by_key[table.folded_keys[index]]
        has_id = any(table.body.sheet.columns[at][index] == key for at in table.roles.ids)
        # Thousands of rows may share a name, and a row that goes on with another is near it or first.
        same = next((other for other in (*earlier[:_COMPARED], *earlier[-1:]) if _is_same(other, entry, has_id)), None)
        if earlier:
            table.iris[index] = same.iri if same else self._numbered(key, 2)
        if has_id and earlier and earlier[-1].table is table and _disagreements(earlier[-1], entry):
            repeats.append((entry, earlier[-1]))
        earlier.append(entry)

    def _numbered(self, name: str, first: int) -> str:
        stem = folded(name)
        start, number = self._numbers.get(stem) or (iri_of(name), 0)
        number = max(first, number + 1)
        while f"{stem}_{number}" in self._uses:
            number += 1
        self._numbers[stem] = start, number
        return f"{start}_{number}"

    def named_among(self, cells: Sequence[str]) -> set[str]:
        """Those of these cells that are some row's id or name."""
        names = all_folded(cells)
        known = self._uses.keys() & names
        for table in (table for table in self._tables if table.roles.ids):
            known |= table.rows_called.keys() & names
        return {cells[index] for index in indexes_of(names, known - {""})}

    def called(self, name: str) -> list[RowEntry]:
        """The rows that have this id or name."""
        key, entries = folded(name), []
        for table in self._tables:
            if (rows := table.rows_called.get(key)) is not None:
                entries += [RowEntry(table, each) for each in ([rows] if isinstance(rows, int) else sorted(set(rows)))]
        return entries

    def meant(
        self, name: str, header: ColumnHeader, table: ThingTable, asker: str, home: set[ThingTable]
    ) -> list[RowEntry]:
        """The likeliest of them, one for each thing, for a cell of the thing `asker`.

        `home` are the tables in which every cell of its column is found.
        """
        entries = self.called(name)
        if len(entries) < 2:
            return entries
        noun = (header.stem if header.ends_in("ids") or header.ends_in("name_endings") else header).words
        for test in (
            lambda each: each.iri != asker,
            lambda each: each.is_a(noun),
            lambda each: each.table in home,
            lambda each: each.has_key(name),
            # Each sheet may number its own rows, but a name is more likely one from the same sheet.
            lambda each: each.table is table and not name.isdecimal(),
        ):
            if len(entries) > 1:
                entries = list(filter(test, entries)) or entries
        return list({entry.iri: entry for entry in entries}.values())


def _disagreements(first: RowEntry, second: RowEntry) -> set[str]:
    one, other = first.table.said_of(first.number), second.table.said_of(second.number)
    return {header for header in one.keys() & other.keys() if one[header] != other[header]}


def _is_same(earlier: RowEntry, entry: RowEntry, has_id: bool) -> bool:
    """Whether a row says more of the thing of an earlier one with its key, or is a namesake."""
    table = entry.table
    one, other = earlier.table.said_of(earlier.number), table.said_of(entry.number)
    shared = one.keys() & other.keys()
    differences = {header for header in shared if one[header] != other[header]}
    if earlier.table is table:
        return differences.isdisjoint((NAME, KIND)) if has_id else shared <= {NAME} < other.keys()
    if not table.keys[entry.number].isdecimal():
        # One table may call a lamp a device.
        return differences <= {KIND}
    # Every table has a row 1. Under another kind or another header, it is another thing's.
    own, theirs = ({each.body.headers[at].words for at in each.roles.ids} for each in (table, earlier.table))
    is_described = [bool(each.roles.names or each.roles.types) for each in (table, earlier.table)]
    return not differences and (NAME in shared or (not all(is_described) and own == theirs))
