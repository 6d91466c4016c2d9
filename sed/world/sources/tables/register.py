"""Which thing each row is, and which row a cell refers to."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import quote

from sed.base.notices import and_others, warn
from sed.base.sheets import SheetRow, means_nothing
from sed.world.sources.tables.headers import ColumnHeader, is_same_noun
from sed.world.sources.tables.layout import TableBody
from sed.world.sources.tables.roles import ColumnRoles
from sed.world.terms import SED

NAMESPACE = SED + "table:"
# Where a row's name and kind are kept among its other cells, whatever their headers.
NAME, KIND = "<name>", "<kind>"
_COMPARED = 5


def iri_of(name: str, prefix: str = "") -> str:
    return NAMESPACE + prefix + quote(_folded(name), safe="")


def _folded(name: str) -> str:
    return "_".join(name.lower().split())


@dataclass(eq=False)
class ThingTable:
    body: TableBody
    roles: ColumnRoles
    rows: list[SheetRow]
    # One for each row.
    iris: list[str] = field(default_factory=list)
    _said: dict[int, dict[str, str]] = field(default_factory=dict)

    def said_of(self, row: SheetRow) -> dict[str, str]:
        """Its cells by their headers, to tell whether another row could be the same thing."""
        if row.line in self._said:
            return self._said[row.line]
        roles, cells = self.roles, {NAME: _folded(self.roles.name_of(row))}
        for at, header in self.body.headers.items():
            if at not in roles.names and at not in roles.ids and not means_nothing(row.cell(at)):
                cells[KIND if at in roles.types else header.words] = _folded(row.cell(at))
        return self._said.setdefault(row.line, {header: cell for header, cell in cells.items() if cell})


class RowEntry(NamedTuple):
    iri: str
    table: ThingTable
    row: SheetRow
    is_key: bool = True

    @property
    def place(self) -> str:
        return self.table.body.sheet.at(self.row.line)

    def is_a(self, noun: str) -> bool:
        """Whether its kind or its table is called this, in the singular or the plural."""
        kinds = (*self.table.roles.kinds, self.table.body.sheet.title, *map(self.row.cell, self.table.roles.types))
        return any(is_same_noun(noun, kind.lower()) for kind in kinds)


class RowRegister:
    """Gives every row its IRI. The first row with a key has the IRI that the key spells."""

    def __init__(self, tables: list[ThingTable]) -> None:
        self._taken = {iri_of(table.roles.key_of(row)) for table in tables for row in table.rows}
        self._numbers: Counter[str] = Counter()
        self._by_key: dict[str, list[RowEntry]] = defaultdict(list)
        self._by_any: dict[str, list[RowEntry]] = defaultdict(list)
        for table in tables:
            repeats: list[tuple[RowEntry, RowEntry]] = []
            for row in table.rows:
                self._enter(table, row, repeats)
            if repeats:
                entry, first = repeats[0]
                verdict = "one thing with the values of both" if entry.iri == first.iri else "two things"
                key = table.roles.key_of(entry.row)
                message = f'"{key}" is also the id in row {first.row.line}, and they are taken for {verdict}'
                hint = "Give each thing its own id."
                warn("repeated-id", message + and_others(len(repeats)), hint, place=entry.place)

    def _enter(self, table: ThingTable, row: SheetRow, repeats: list[tuple[RowEntry, RowEntry]]) -> None:
        roles = table.roles
        key = roles.key_of(row)
        earlier = self._by_key[_folded(key)] if key else []
        has_id = any(row.cell(at) == key for at in roles.ids)
        # Thousands of rows may share a name, and a row that goes on with another is near it or first.
        same = next(
            (each for each in (*earlier[:_COMPARED], *earlier[-1:]) if _is_same(each, table, row, has_id)), None
        )
        if same:
            iri = same.iri
        elif not key:
            iri = self._numbered(next(cell for at in roles.types if not means_nothing(cell := row.cell(at))), 1)
        elif earlier:
            iri = self._numbered(key, 2)
        else:
            iri = iri_of(key)
        entry = RowEntry(iri, table, row)
        table.iris.append(iri)
        twin = next((each for each in earlier[-1:] if each.table is table), None) if has_id else None
        if twin and _disagreements(twin, table, row):
            repeats.append((entry, twin))
        earlier.append(entry)
        for name in dict.fromkeys(map(_folded, (key, roles.name_of(row), *map(row.cell, roles.ids)))):
            if name:
                self._by_any[name].append(entry if name == _folded(key) else entry._replace(is_key=False))

    def _numbered(self, name: str, first: int) -> str:
        stem = iri_of(name)
        number = max(first, self._numbers[stem])
        while f"{stem}_{number}" in self._taken:
            number += 1
        self._numbers[stem] = number
        self._taken.add(f"{stem}_{number}")
        return f"{stem}_{number}"

    def called(self, name: str) -> list[RowEntry]:
        """The rows that have this id or name."""
        return self._by_any.get(_folded(name), [])

    def meant(
        self, name: str, header: ColumnHeader, table: ThingTable, asker: str, home: set[ThingTable]
    ) -> list[RowEntry]:
        """The likeliest of them, one for each thing, for a cell of the thing `asker`.

        `home` are the tables in which every cell of its column is found.
        """
        found = self.called(name)
        if len(found) < 2:
            return found
        noun = (header.stem if header.ends_in("ids") or header.ends_in("name_endings") else header).words
        for test in (
            lambda each: each.iri != asker,
            lambda each: each.is_a(noun),
            lambda each: each.table in home,
            lambda each: each.is_key,
            # Each sheet may number its own rows, but a name is more likely one from the same sheet.
            lambda each: each.table is table and not name.isdecimal(),
        ):
            if len(found) > 1:
                found = list(filter(test, found)) or found
        return list({each.iri: each for each in found}.values())


def _disagreements(entry: RowEntry, table: ThingTable, row: SheetRow) -> set[str]:
    one, other = entry.table.said_of(entry.row), table.said_of(row)
    return {header for header in one.keys() & other.keys() if one[header] != other[header]}


def _is_same(entry: RowEntry, table: ThingTable, row: SheetRow, has_id: bool) -> bool:
    """Whether a row says more of the thing of an earlier one with its key, or is a namesake."""
    differences = _disagreements(entry, table, row)
    if entry.table is table:
        if has_id:
            return differences.isdisjoint((NAME, KIND))
        return table.said_of(row).keys() & table.said_of(entry.row).keys() <= {NAME} < table.said_of(row).keys()
    if not table.roles.key_of(row).isdecimal():
        # One table may call a lamp a device.
        return differences <= {KIND}
    # Every table has a row 1. Under another kind or another header, it is another thing's.
    own, theirs = ({each.body.headers[at].words for at in each.roles.ids} for each in (table, entry.table))
    is_described = [bool(each.roles.names or each.roles.types) for each in (table, entry.table)]
    has_same_name = NAME in table.said_of(row).keys() & entry.table.said_of(entry.row).keys()
    return not differences and (has_same_name or (not all(is_described) and own == theirs))
