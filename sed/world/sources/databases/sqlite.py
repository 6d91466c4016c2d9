"""A SQLite file as its W3C Direct Mapping. The file is only read, and none of its views or triggers is run."""

import datetime
import re
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from sed.base.notices import and_others, warn
from sed.base.sheets import check_limit, check_shape
from sed.errors import SedError
from sed.world.columnar.columns import ColumnFacts, RowIndex, Values, stored
from sed.world.sources.databases.mapped import LINK, blank_names
from sed.world.store import Store
from sed.world.terms import TYPE, XSD, Literal

NAMESPACE = "urn:sed-database:"
_MOMENT = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d:\d\d(\.\d+)?(Z|[-+]\d\d:\d\d)?)?", re.ASCII)
_WORKINGS = r"_(data|idx|content|docsize|config|seg\w+|stat|node|rowid|parent)"


class _SqlTable(NamedTuple):
    name: str
    # Each column's cells, and the literals that they map to.
    cells: dict[str, Sequence[Any]]
    values: dict[str, list[Values]]
    key: list[str]
    rows: RowIndex


def read_sqlite(path: Path, unpacked: bytes | None, progress: Callable[[float], None]) -> Store:
    """`unpacked` is the database, if the file is compressed."""
    place, base = str(path), f"{NAMESPACE}{_escaped(Path(path.name.removesuffix('.gz')).stem)}/"
    try:
        with closing(_opened(path, unpacked)) as database:
            # What is not UTF-8 is most often Windows' own encoding.
            database.text_factory = _decoded
            database.execute("PRAGMA trusted_schema = OFF")
            names, tables = _table_names(database, place), {}
            for number, name in enumerate(names):
                progress(number / len(names))
                tables[name.lower()] = _read_table(database, name, base, f"{place}[{name}]")
            return stored(
                column for table in tables.values() for column in _facts(database, table, tables, base, place)
            )
    except sqlite3.Error as error:
        message = f"this SQLite database cannot be read: {error}"
        raise SedError("bad-world", message, place=place, hint="Copy it again, while nothing writes to it.") from error


def _opened(path: Path, unpacked: bytes | None) -> sqlite3.Connection:
    if unpacked is not None:
        database = sqlite3.connect(":memory:")
        # These two bytes would ask for a write-ahead log, which a copy in memory cannot have.
        database.deserialize(unpacked[:18] + b"\1\1" + unpacked[20:])
        return database
    # With no journal beside it, nothing is writing to it, and SQLite need make no files there.
    is_in_use = any(Path(f"{path.resolve()}-{ending}").exists() for ending in ("wal", "journal"))
    return sqlite3.connect(f"{path.resolve().as_uri()}?{'mode=ro' if is_in_use else 'immutable=1'}", uri=True)


def _decoded(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _escaped(name: str) -> str:
    return name if name.isalnum() else re.sub(r"[^\w.~-]", lambda match: quote(match[0], safe=""), name)


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _table_names(database: sqlite3.Connection, place: str) -> list[str]:
    found = database.execute("SELECT name, rootpage FROM sqlite_master WHERE type IN ('table', 'view')").fetchall()
    # Only what is stored has a page. A virtual table keeps its workings in others that begin with its name.
    computed = sorted(name for name, page in found if not page)
    virtual = database.execute("SELECT name FROM sqlite_master WHERE type = 'table' AND NOT rootpage").fetchall()
    if computed:
        message = f'"{computed[0]}" is a view or a virtual table, and is left out{and_others(len(computed))}'
        warn("sheet-skipped", message, "Store it as a table to have it read.", place=place)
    workings = "|".join(re.escape(name) + _WORKINGS for (name,) in virtual)
    return sorted(name for name, page in found if page and not re.fullmatch(f"sqlite_.*|{workings}", name))


def _read_table(database: sqlite3.Connection, name: str, base: str, place: str) -> _SqlTable:
    columns = database.execute("SELECT name, type, pk FROM pragma_table_xinfo(?)", (name,)).fetchall()
    check_shape(database.execute(f"SELECT count(*) FROM {_quoted(name)}").fetchone()[0], len(columns), place)
    rows = database.execute(
        f"SELECT {', '.join(_quoted(other[0]) for other in columns)} FROM {_quoted(name)}"
    ).fetchall()
    turned = zip(*rows, strict=True) if rows else [()] * len(columns)
    cells: dict[str, Sequence[Any]] = dict(zip((other[0] for other in columns), turned, strict=True))
    key = [column for column, _, at in sorted(columns, key=lambda each: each[2]) if at]
    values = {}
    for column, declared, _ in columns:
        if column not in key and bytes in set(map(type, cells[column])):
            warn("column-skipped", f'"{column}" holds bytes, which are left out', "Store it as text.", place=place)
            cells[column] = [None if isinstance(cell, bytes) else cell for cell in cells[column]]
        values[column] = _literals(cells[column], declared.lower(), f'{place}: "{column}"')
    return _SqlTable(name, cells, values, key, RowIndex(_subjects(base + _escaped(name), values, key)))


def _literals(cells: Sequence[Any], declared: str, place: str) -> list[Values]:
    # 1 and 1.0 are one key of a dictionary, and two literals.
    typed = list(zip(map(type, cells), cells, strict=True))
    found = {pair: () if pair[1] is None else (_literal(pair[1], declared),) for pair in dict.fromkeys(typed)}
    check_limit("characters in a cell", max((len(cell) for sort, cell in found if sort is str), default=0), place)
    return list(map(found.__getitem__, typed))


def _literal(cell: Any, declared: str) -> Literal:
    """SQLite types each cell, and has neither dates nor truth values, so the column's declared type tells those."""
    if isinstance(cell, bytes):
        return Literal(cell.hex().upper(), XSD + "hexBinary")
    if isinstance(cell, int):
        return Literal(str(cell), XSD + "integer")
    if isinstance(cell, float):
        return Literal(repr(cell).replace("inf", "INF"), XSD + "double")
    if ("date" in declared or "time" in declared) and (moment := _MOMENT.fullmatch(cell)):
        with suppress(ValueError):
            datetime.datetime.fromisoformat(cell)
            return Literal(cell.replace(" ", "T"), XSD + ("dateTime" if moment[1] else "date"))
    return Literal(cell)


def _subjects(table: str, values: dict[str, list[Values]], key: list[str]) -> list[str]:
    # SQLite lets a key be empty, and then it is no key.
    if key and all(all(values[column]) for column in key):
        parts = ([f"{_escaped(column)}={_escaped(_key_text(value[0]))}" for value in values[column]] for column in key)
        return [f"{table}/{';'.join(pairs)}" for pairs in zip(*parts, strict=True)]
    ordered = (values[column] for column in sorted(values, key=_escaped))
    return blank_names(table, list(zip(*ordered, strict=True)))


def _key_text(value: Any) -> str:
    return str(value.text.replace("T", " ") if value.datatype == XSD + "dateTime" else value.text)


def _facts(
    database: sqlite3.Connection, table: _SqlTable, tables: dict[str, _SqlTable], base: str, place: str
) -> Iterator[ColumnFacts]:
    iri = base + _escaped(table.name)
    yield ColumnFacts(TYPE, table.rows, [(iri,)] * len(table.rows.subjects))
    for column, values in table.values.items():
        yield ColumnFacts(
            f"{iri}#{_escaped(column)}", table.rows, values, dict(zip(map(id, values), values, strict=True)).values()
        )
    keys: dict[tuple[int, str], list[tuple[str, str | None]]] = {}
    query = 'SELECT id, "table", "from", "to" FROM pragma_foreign_key_list(?) ORDER BY id, seq'
    for number, parent, own, theirs in database.execute(query, (table.name,)).fetchall():
        keys.setdefault((number, parent), []).append((own, theirs))
    for (_, parent), pairs in keys.items():
        own = _spelt(table, [each for each, _ in pairs])
        target = tables.get(parent.lower())
        theirs = _spelt(target, [each for _, each in pairs if each] or target.key) if target else []
        if target and len(own) == len(theirs) == len(pairs):
            yield ColumnFacts(
                f"{iri}#{LINK}{';'.join(map(_escaped, own))}", table.rows, _links(table, own, target, theirs)
            )
        else:
            message = f'"{pairs[0][0]}" refers to a key of "{parent}" that is not there, so it is no link'
            warn("unclear-link", message, "Mend the foreign key.", place=f"{place}[{table.name}]")


def _spelt(table: _SqlTable, columns: list[str]) -> list[str]:
    """As the table spells them: SQL does not mind their case."""
    spellings = {cell.lower(): cell for cell in table.cells}
    return [spellings[column.lower()] for column in columns if column.lower() in spellings]


def _links(table: _SqlTable, own: list[str], target: _SqlTable, theirs: list[str]) -> list[Values]:
    def keys(source: _SqlTable, columns: list[str]) -> Iterator[tuple[Any, ...]]:
        # A key may be text in one table and a number in the other.
        texts = ([None if c is None else str(c).removesuffix(".0") for c in source.cells[column]] for column in columns)
        return zip(*texts, strict=True)

    rows: dict[tuple[Any, ...], Values] = {}
    for key, subject in zip(keys(target, theirs), target.rows.subjects, strict=True):
        if None not in key:
            rows[key] = (*rows.get(key, ()), subject)
    return [rows.get(key, ()) for key in keys(table, own)]
