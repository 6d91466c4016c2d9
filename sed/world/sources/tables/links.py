"""The cells that are neither figures nor yes and no: the things that they refer to, or else their text."""

import re
from collections.abc import Iterator
from functools import cached_property

from sed.base.notices import warn
from sed.base.sheets import table_words
from sed.world.columnar.columns import Values
from sed.world.sources.tables.columns import TableColumn
from sed.world.sources.tables.register import RowRegister, ThingTable, iri_of
from sed.world.terms import Literal, Term, literals


class ColumnLinks:
    def __init__(self, column: TableColumn, table: ThingTable, register: RowRegister) -> None:
        self._column, self._table, self._register = column, table, register
        header = column.header
        self._is_own_name = column.index in (*table.roles.ids, *table.roles.names, *table.roles.types)
        # "room id" holds the ids of rooms, and so says which room.
        has_ids = header.ends_in("ids") and bool(header.stem.words) and not self._is_own_name
        self.is_by_id = has_ids and bool(column.cells) and self._has_rows_of(header.stem.words)
        self.header = header.stem if self.is_by_id else header
        # The things that are no rows, such as a town that rows are in, each with its name as it was first written.
        self.others: dict[str, str] = {}
        self._has_warned = False

    @cached_property
    def _named(self) -> set[str]:
        return self._register.named_among(list(self._column.cells))

    def _has_rows_of(self, noun: str) -> bool:
        if not self._column.is_mostly(self._named):
            return False
        # Small numbers are some table's ids by chance, so "order number" needs a table of orders.
        header = self._column.header
        is_named = any(entry.is_a(noun) for cell in self._named for entry in self._register.called(cell)[:20])
        return is_named or header.stem.is_relation or header.words.endswith(" id")

    def takes_numbers(self, has_unit: bool) -> bool:
        """Whether a number here names a thing, as in room 101."""
        if has_unit or self._is_own_name:
            return False
        header = self.header
        if header.is_one_of("references"):
            return len(self._named) == len(self._column.cells)
        # An area in figures is a size, and the figures under "from" and "for" are years and points.
        if (header.is_amount and (header.is_one_of("places") or not header.is_relation)) or header.is_one_of("ends"):
            return self.is_by_id
        return self.is_by_id or header.is_relation or self._names_its_rows

    @cached_property
    def _names_its_rows(self) -> bool:
        """Whether every cell is a row of the kind that the header says."""
        called, noun = self._register.called, self.header.words
        return all(any(entry.is_a(noun) for entry in called(cell)[:20]) for cell in self._column.cells)

    @cached_property
    def _pieces(self) -> dict[str, list[str]]:
        """For the cells that may be more than a text: those that name a row, or have a mark in them."""
        joiners = "|".join(f" {word} " for word in table_words("cells")["joiners"])
        cells, marked = self._column.cells, re.compile(rf"[\n;|,/]|\.$|{joiners}", re.MULTILINE)
        has_marks = not self.header.ends_in("prose") and marked.search("\0".join(cells).replace(".\0", ","))
        if not (has_marks or self._named):
            return {}
        doubtful = [cell for cell in cells if cell in self._named or (has_marks and marked.search(cell))]
        return self._column.pieces(doubtful, lambda text: bool(self._register.called(text)))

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

    def values(self) -> dict[str, Values]:
        """Those of each cell. A name that several rows have is looked up again for each row, by `values_for`."""
        column, is_relation = self._column, self.header.is_relation
        # Nothing is in "none", or is owned by "Unknown". A row may be called so, though.
        blanks = [blank for blank in column.doubtful_blanks if not is_relation or self._register.called(blank)]
        if self._is_own_name:
            return {cell: (Literal(" ".join(cell.split())),) for cell in (*column.cells, *blanks)}
        cells = [*column.cells, *blanks]
        found: dict[str, Values] = dict(zip(cells, zip(literals(map(str, cells))), strict=True))
        if "\n" in "".join(cells):
            found |= {cell: (Literal(cell.replace("\n", " ")),) for cell in cells if "\n" in cell}
        return found | {c: self.values_for(c, "", is_final=False) for c in (cells if is_relation else self._pieces)}

    def shared_names(self) -> set[str]:
        """The cells whose meaning depends on the row that they are in, since a row seldom refers to itself."""
        if self._is_own_name or not self._is_of_things:
            return set()
        called = self._register.called
        return {cell for cell, pieces in self._pieces.items() if any(len(called(piece)) > 1 for piece in pieces)}

    def values_for(self, cell: str, asker: str, *, is_final: bool = True) -> Values:
        """For a cell in the row of the thing `asker`."""
        return tuple(dict.fromkeys(self._terms(cell, asker, is_final)))

    def _terms(self, cell: str, asker: str, is_final: bool) -> Iterator[Term]:
        for piece in self._pieces.get(cell, [cell.replace("\n", " ")]):
            if not self._register.called(piece) and self._is_of_things and self._register.called(piece.rstrip(".")):
                piece = piece.rstrip(".")
            entries = self._register.meant(piece, self.header, self._table, asker, self._home)
            if not self._is_of_things:
                is_own = (entry.has_key(piece) and entry.table is self._table for entry in entries)
                entries = [entry for entry, fits in zip(entries, is_own, strict=True) if fits and not piece.isdecimal()]
            if len(entries) > 1 and self._is_of_things:
                if is_final and not self._has_warned:
                    self._has_warned = True
                    either = f"the thing at {entries[0].place} or at {entries[1].place}"
                    hint = 'Give those rows different names, or a column "id" and write the id here.'
                    message = f'"{piece}" could be {either}, so it and any like it are kept as text'
                    warn("unclear-link", message, hint, place=self._column.at(cell))
                yield Literal(piece)
            elif len(entries) == 1:
                yield entries[0].iri
            elif self.header.is_relation:
                self.others.setdefault(iri := iri_of(piece), piece)
                yield iri
            else:
                yield Literal(piece)
