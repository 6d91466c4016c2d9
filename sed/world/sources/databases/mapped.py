"""Finding a database's tables in its Direct Mapping, from the shape of the IRIs alone.

The row `<base/pilot/id=2>` is of the class `<base/pilot>`. Its cells are under `<base/pilot#age>`, and a foreign key
is also a link, `<base/pilot#ref-team_id>`. A row of a table with no primary key is a blank node.
"""

import zlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple
from urllib.parse import unquote

from sed.world.store import Store
from sed.world.terms import TYPE, Term, is_blank, local_name

LINK = "ref-"


class MappedTable(NamedTuple):
    iri: str
    rows: Sequence[str]
    # The names of the primary key's columns, in its order.
    key: list[str]
    # The property of each column, by its name.
    columns: dict[str, str]
    # The property of each foreign key, by its columns' names.
    links: dict[tuple[str, ...], str]

    @property
    def name(self) -> str:
        return local_name(self.iri)

    @property
    def own_columns(self) -> list[str]:
        """Those that are in no foreign key."""
        return [name for name in self.columns if not any(name in names for names in self.links)]


def mapped_tables(facts: Store) -> list[MappedTable]:
    properties = defaultdict(list)
    for predicate in facts.predicates:
        table, _, column = predicate.rpartition("#")
        if "/" in table:
            properties[table].append(column)
    tables = []
    for iri, columns in sorted(properties.items()):
        rows, start = facts.subjects(TYPE, iri), iri + "/"
        if rows and all(is_blank(row) or (row.startswith(start) and "=" in row) for row in rows):
            keyed = min((row for row in rows if not is_blank(row)), default="")
            key = [unquote(pair.partition("=")[0]) for pair in keyed[len(start) :].split(";") if pair]
            cells = {unquote(other): f"{iri}#{other}" for other in sorted(columns) if not other.startswith(LINK)}
            links = {
                tuple(map(unquote, other.removeprefix(LINK).split(";"))): f"{iri}#{other}"
                for other in sorted(columns)
                if other.startswith(LINK)
            }
            tables.append(MappedTable(iri, rows, key, cells, links))
    return tables


def _blank_stem(table: str) -> str:
    database, name = table.split("/")[-2:]
    return f"_:t{zlib.crc32(database.rpartition(':')[2].encode()):08x}{name.encode().hex()}r"


def blank_names(table: str, contents: Sequence[tuple[tuple[Term, ...], ...]]) -> list[str]:
    """A blank node for each row, numbered in the order of what is in them, so that no reader's order shows.

    `contents` has the values of each row, for the columns in the order of their names.
    """
    names, stem, width = [""] * len(contents), _blank_stem(table), len(str(len(contents)))
    for number, at in enumerate(sorted(range(len(contents)), key=lambda at: contents[at]), 1):
        names[at] = f"{stem}{number:0{width}}"
    return names


def renamed_blanks(facts: Store, tables: Sequence[MappedTable]) -> Mapping[Term, str]:
    """The names that `blank_names` gives to the rows that have no key."""
    renamed: dict[Term, str] = {}
    for table in tables:
        rows = [row for row in table.rows if is_blank(row) and not row.startswith(_blank_stem(table.iri))]
        contents = [
            tuple(tuple(sorted(facts.objects(row, p), key=str)) for p in table.columns.values()) for row in rows
        ]
        renamed.update(zip(rows, blank_names(table.iri, contents), strict=True))
    return renamed
