"""The cells that are neither figures nor yes and no: the things that they refer to, or else their text."""

from collections.abc import Iterator
from functools import cached_property

from sed.errors import SedError
from sed.world.sources.tables.columns import TableColumn
from sed.world.sources.tables.register import RowRegister, ThingTable, iri_of
from sed.world.terms import Literal, Term


class ColumnLinks:
    def __init__(self, column: TableColumn, table: ThingTable, register: RowRegister) -> None:
        self._column, self._table, self._register = column, table, register
        header = column.header
        self._is_own_name = column.index in (*table.roles.ids, *table.roles.names, *table.roles.types)
        # "room id" holds the ids of rooms, and so says which room.
        has_ids = header.ends_in("ids") and bool(header.stem.words) and not self._is_own_name
        self.is_by_id = has_ids and bool(column.cells) and self._has_rows_of(header.stem.words)
        self.header = header.stem if self.is_by_id else header

    def _has_rows_of(self, noun: str) -> bool:
        found = [self._register.called(cell) for cell in self._column.cells]
        if not self._column.is_mostly([cell for cell, rows in zip(self._column.cells, found, strict=True) if rows]):
            return False
        # Small numbers are some table's ids by chance, so "order number" needs a table of orders.
        header = self._column.header
        is_named = any(entry.is_a(noun) for rows in found for entry in rows[:20])
        return is_named or header.stem.is_relation or header.words.endswith(" id")

    def takes_numbers(self, has_unit: bool) -> bool:
        """Whether a number here names a thing, as in room 101."""
        if has_unit or self._is_own_name:
            return False
        header = self.header
        if header.is_one_of("references"):
            return all(map(self._register.called, self._column.cells))
        # An area in figures is a size.
        if header.is_amount and (header.is_one_of("places") or not header.is_relation):
            return self.is_by_id
        return self.is_by_id or header.is_relation or self._names_its_rows

    @cached_property
    def _names_its_rows(self) -> bool:
        """Whether every cell is a row of the kind that the header says."""
        called, noun = self._register.called, self.header.words
        return all(any(entry.is_a(noun) for entry in called(cell)[:20]) for cell in self._column.cells)

    @cached_property
    def _pieces(self) -> dict[str, list[str]]:
        return self._column.pieces(lambda text: bool(self._register.called(text)))

    @cached_property
    def _home(self) -> set[ThingTable]:
        """The tables in which all the cells that name any row are found."""
        found = (self._register.called(piece) for pieces in self._pieces.values() for piece in pieces)
        tables = [{entry.table for entry in rows} for rows in found if rows]
        return set.intersection(*tables) if tables else set()

    @cached_property
    def _is_of_things(self) -> bool:
        """One colour that is also some row's name does not make colours things."""
        if self.is_by_id or self.header.is_relation or self.header.is_one_of("references"):
            return True
        called, is_quality = self._register.called, self.header.ends_in("qualities")
        named = [cell for cell, pieces in self._pieces.items() if any(called(p) and not p.isdecimal() for p in pieces)]
        return not is_quality and (self._column.is_mostly(named) or self._names_its_rows)

    def values(self, cell: str, asker: str, line: int) -> Iterator[Term]:
        """For a cell in the row of the thing `asker`."""
        if self._is_own_name:
            yield Literal(" ".join(cell.split()))
            return
        for piece in self._pieces[cell]:
            if not self._register.called(piece) and self._is_of_things and self._register.called(piece.rstrip(".")):
                piece = piece.rstrip(".")
            found = self._register.meant(piece, self.header, self._table, asker, self._home)
            if not self._is_of_things:
                found = [each for each in found if each.is_key and each.table is self._table and not piece.isdecimal()]
            if len(found) > 1 and self._is_of_things:
                message = f'"{piece}" could be the thing at {found[0].place} or at {found[1].place}'
                hint = 'Give those rows different names, or a column "id" and write the id here.'
                raise SedError("bad-world", message, place=self._column.sheet.at(line, self._column.index), hint=hint)
            if len(found) == 1:
                yield found[0].iri
            else:
                yield iri_of(piece) if self.header.is_relation else Literal(piece)
