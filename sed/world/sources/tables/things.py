"""From sheets to facts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath

from sed.base.notices import warn
from sed.base.sheets import SEVERAL, Sheet, StoredNumber, means_nothing
from sed.results import TableSummary
from sed.world.columnar.columns import ColumnFacts, Counting, RowIndex, Texts, Values, stored
from sed.world.names import words_of
from sed.world.sources.rdf import ProgressReport
from sed.world.sources.tables.columns import TableColumn
from sed.world.sources.tables.headers import ColumnHeader, singular, wording
from sed.world.sources.tables.layout import TableBody, bodies_in
from sed.world.sources.tables.numerals import amount_in
from sed.world.sources.tables.properties import PropertyReader, PropertyUnits, StatedUnit, TableProperty, other_names
from sed.world.sources.tables.register import RowRegister, ThingTable, iri_of
from sed.world.sources.tables.roles import kind_named, roles_in
from sed.world.sources.tables.summaries import column_summary
from sed.world.sources.tables.totals import without_totals
from sed.world.sources.tables.units import units_spelt
from sed.world.store import Store
from sed.world.terms import LABEL, POSITION, SED, SKOS, SUBPROPERTY, TOPIC, TYPE, Literal, Triple

UNIT = SED + "unit"
_MAX_NOUN_WORDS = 2


def table_facts(
    sheets: Sequence[Sequence[Sheet]], stated_unit: StatedUnit, progress: ProgressReport
) -> tuple[Store, list[TableSummary]]:
    """`sheets` are those of each file."""
    tables = [table for own in sheets for table in _tables_in(own)]
    reader = _TableReader(tables, stated_unit)
    for table in tables:
        reader.read(table, progress)
    units = [(prop, UNIT, Literal(unit.symbol)) for prop, unit in reader.units.chosen.items()]
    return stored(reader.columns, [*reader.triples, *units]), reader.summaries


def _title_of(sheet: Sheet) -> str:
    """What the name of the sheet, or else of its file, says of its rows."""
    file = sheet.place.removesuffix(f"[{sheet.title}]")
    return kind_named(sheet.title) or kind_named(PurePath(PurePath(file).name.removesuffix(".gz")).stem)


def _tables_in(sheets: Sequence[Sheet]) -> Iterator[ThingTable]:
    """A workbook may have a cover or a sheet of notes, which is no reason to refuse the rest."""
    prose = [sheet for sheet in sheets if _is_prose(sheet)]
    for sheet in sheets:
        if sheet in prose and len(prose) < len(sheets):
            warn("sheet-skipped", "this sheet has no table, and is left out", "Add a header.", place=sheet.place)
            continue
        for body in bodies_in(sheet):
            body = without_totals(_with_units_joined(body))
            yield ThingTable(body, roles_in(body, _title_of(sheet)))


def _is_prose(sheet: Sheet) -> bool:
    rows = [] if sheet.fields else sheet.head(100)
    return bool(rows) and all(len(r.filled) == 1 for r in rows) and not ColumnHeader.of(rows[0].filled[0]).is_naming


def _with_units_joined(body: TableBody) -> TableBody:
    """Under "weight, unit", the cells "900, g" are read as "900 g"."""

    def holds(column: int, test: Callable[[str], object]) -> bool:
        cells = [cell for cell in body.counts(column) if not means_nothing(cell)]
        return bool(cells) and all(map(test, cells))

    for at, header in body.headers.items():
        if not header.ends_in("units") or not holds(at, lambda cell: units_spelt(cell, expected=True)):
            continue
        named = [other for other, each in body.headers.items() if each.words and each.words == header.stem.words]
        for other in named or [each for each in (at - 1, at + 1) if each in body.headers]:
            beside = body.headers[other]
            if not (beside.is_naming or beside.mentions("calendar")) and holds(other, _is_bare_number):
                columns = list(body.sheet.columns)
                columns[other] = list(map(_joined, columns[other], columns[at]))
                body = replace(body, sheet=replace(body.sheet, columns=columns))
                break
    return body


def _is_bare_number(cell: str) -> bool:
    return (amount := amount_in(cell, expected=True)) is not None and not amount.units


def _joined(amount: str, unit: str) -> str:
    if means_nothing(amount) or means_nothing(unit):
        return amount
    return StoredNumber(f"{amount} {unit}") if isinstance(amount, StoredNumber) else f"{amount} {unit}"


class _TableReader:
    def __init__(self, tables: list[ThingTable], stated_unit: StatedUnit) -> None:
        self._register, self.units = RowRegister(tables), PropertyUnits(stated_unit)
        self._by_sheet = {table.body.sheet.place: table for table in tables}
        self._placed: list[RowIndex] = []
        self.columns: list[ColumnFacts] = []
        self.triples: list[Triple] = []
        self.summaries: list[TableSummary] = []

    def read(self, table: ThingTable, progress: ProgressReport) -> None:
        sheet, rows, title = table.body.sheet, RowIndex(table.iris), _title_of(table.body.sheet)

        def report(done: float) -> None:
            if rows.is_long:
                progress(f"typing {sheet.place}", done)

        report(0)
        properties = [*PropertyReader(table, self._register, self.units).properties(report), *self._nested(table)]
        aliases = list(other_names(properties, table, title))
        # What names a column of measurements is no name for the rows.
        kinds = [kind for kind in table.roles.kinds if kind not in (name for _, name in aliases)]
        if not (kinds or table.roles.types or any(table.keys)):
            kinds = [wording("row")]
        labels = [str(name) or " ".join(key.split()) for name, key in zip(table.names, table.keys, strict=True)]
        self.columns += [
            ColumnFacts(LABEL, rows, Texts(labels)),
            ColumnFacts(TYPE, rows, _classes(table, kinds)),
            self._positions(rows),
            *(ColumnFacts(prop.iri, rows, prop.cells, prop.shared) for prop in properties),
        ]
        topics = [kind for kind in kinds if _is_topic(kind, table, title)]
        self.triples += [(iri_of(topic, "class:"), TYPE, TOPIC) for topic in topics]
        self.triples += [(iri, SKOS + "altLabel", Literal(name)) for iri, name in aliases]
        for prop in properties:
            self.triples += _about_property(prop, table)
        self.summaries.append(_summary(table, [kind for kind in kinds if kind not in topics], labels, properties))
        report(1)
        table.body.forget_counts()

    def _positions(self, rows: RowIndex) -> ColumnFacts:
        """A thing that has several rows has the place of the first."""
        placed: set[str] = set().union(*(row_index.numbers.keys() & rows.numbers.keys() for row_index in self._placed))
        if placed or len(rows.numbers) < len(rows.subjects):
            rows = RowIndex([iri for iri in rows.numbers if iri not in placed])
        self._placed.append(rows)
        return ColumnFacts(POSITION, rows, Counting(len(rows.subjects)))

    def _nested(self, table: ThingTable) -> Iterator[TableProperty]:
        """Records within records are linked to."""
        sheet = table.body.sheet
        for at, inner in sheet.inner.items():
            iris = self._by_sheet[inner.place].iris
            numbers = (cell.split(SEVERAL) if cell else () for cell in sheet.columns[at])
            cells: list[Values] = [tuple(dict.fromkeys(iris[int(each)] for each in its)) for its in numbers]
            yield TableProperty(at, table.body.headers[at], "link", cells)


def _is_topic(kind: str, table: ThingTable, title: str) -> bool:
    """Whether a file's name is its topic, rather than a noun for its rows.

    "Titanic" says what a table is about, and not what a row is, as "passengers" or a column of that name would.
    """
    is_headed = any(table.body.headers[at].words in (kind, singular(kind)) for at in table.roles.names)
    is_plural = len(kind.split()) <= _MAX_NOUN_WORDS and ColumnHeader.of(kind).is_plural
    is_field = bool(table.body.sheet.fields) and kind == kind_named(table.body.sheet.title)
    return kind in (title, wording("row")) and not (is_headed or is_plural or is_field)


def _classes(table: ThingTable, kinds: list[str]) -> list[Values]:
    shared: Values = tuple(iri_of(kind, "class:") for kind in kinds)
    found = [shared] * len(table.iris)
    for at in table.roles.types:
        column = TableColumn(table.body, at)
        pieces = column.pieces(column.cells, lambda _: False)
        cells = table.body.sheet.columns[at]
        merged: dict[tuple[Values, str], Values] = {}
        for earlier, cell in dict.fromkeys(zip(found, cells, strict=True)):
            own = (iri_of(piece, "class:") for part in cell.split(SEVERAL) for piece in pieces.get(part, ()))
            merged[earlier, cell] = tuple(dict.fromkeys([*earlier, *own]))
        found = list(map(merged.__getitem__, zip(found, cells, strict=True)))
    return found


def _about_property(prop: TableProperty, table: ThingTable) -> Iterator[Triple]:
    if prop.sort == "link" and table.body.headers[prop.column].is_one_of("places"):
        yield prop.iri, SUBPROPERTY, SED + "in"
    if words_of(prop.header.text) != words_of(prop.header.text.lower()):
        # Only its capitals part the words of "PlayCount".
        yield prop.iri, LABEL, Literal(" ".join(words_of(prop.header.text)))
    # An IRI keeps neither capitals nor commas. In a home, "Den" is still just the den.
    if prop.others and not (table.roles.is_inventory or prop.header.is_one_of("indoors")):
        yield from ((iri, LABEL, Literal(name)) for iri, name in prop.others.items() if name != name.lower())


def _summary(table: ThingTable, kinds: list[str], labels: list[str], properties: list[TableProperty]) -> TableSummary:
    body, roles = table.body, table.roles
    columns = [
        (
            prop.column,
            column_summary(body.headers[prop.column].text, prop.header.text, prop.sort, prop.cells, prop.unit),
        )
        for prop in properties
    ]
    for at in roles.spent:
        sort = "name" if at in roles.names else "kind" if at in roles.types else "id"
        cells = ((Literal(cell),) for cell in body.sheet.columns[at] if cell)
        columns.append((at, column_summary(body.headers[at].text, body.headers[at].text, sort, cells)))
    columns.sort(key=lambda each: each[0])
    return TableSummary(
        body.sheet.place, next(reversed(kinds), ""), len(labels), tuple(column for _, column in columns)
    )
