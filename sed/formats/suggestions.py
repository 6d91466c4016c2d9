"""Questions to try on a table, made from its columns. Each is asked first, so that only those that work are offered."""

import itertools
import re
from collections.abc import Callable, Iterator, Sequence

from sed.base.sheets import table_words
from sed.interpretation import Interpretation
from sed.results import ColumnSummary, TableSummary
from sed.words.morphology import plural_of
from sed.world.sources.tables.headers import ColumnHeader, singular, wording

# Of the columns, for each wording; and of a database's tables, those with names and then the longest first.
_TRIES, _TABLES = 3, 3
# A longer name is a title, and says nothing of what a row is.
_MAX_WORDS = 2


def suggestions(tables: Sequence[TableSummary], interpret: Callable[[str], Interpretation]) -> Iterator[str]:
    def works(question: str) -> bool:
        result = interpret(question)
        return result.status == "ok" and not result.diagnostics and result.found not in (None, (), (0,))

    chief = sorted(tables, key=lambda table: (all(column.sort != "name" for column in table.columns), -table.rows))
    for table, question in itertools.product(chief[:_TABLES], table_words("questions")["questions"]):
        tries = (each for pattern in question["wordings"] for each in itertools.islice(_filled(pattern, table), _TRIES))
        yield from itertools.islice(filter(works, tries), 1)


def _said(column: ColumnSummary) -> str:
    header = ColumnHeader.of(column.name)
    return min([header.words, *header.chief_words()[:1]], key=len) or "".join(header.chief_words())


def _filled(pattern: str, table: TableSummary) -> Iterator[str]:
    def columns(*sorts: str) -> list[ColumnSummary]:
        """Whole columns, and not the parts of a score or a range, which follow it under the same header."""
        whole = {column.header: column for column in reversed(table.columns)}
        return [
            column for column in reversed(whole.values()) if column.sort in sorts and column.examples and _said(column)
        ]

    def is_measure(column: ColumnSummary) -> bool:
        """The average of years or of ids means little."""
        header = ColumnHeader.of(_said(column))
        return not (
            header.ends_in("calendar") or header.ends_in("ids") or header.mentions("placings") or header.is_code
        )

    row = singular(table.kind) if 0 < len(table.kind.split()) <= _MAX_WORDS else wording("row")
    numbers, categories = list(filter(is_measure, columns("number"))), columns("category", "link")
    choices = {
        "row": [{"row": row}],
        "rows": [{"rows": table.kind if singular(table.kind) == row != table.kind else plural_of(row)}],
        "name": [{"name": column.examples[0]} for column in columns("name")],
        "number": [{"number": _said(column)} for column in numbers],
        "category": [{"category": _said(column), "value": column.examples[0]} for column in categories],
        "any": [{"any": _said(column)} for column in (*categories, *columns("text", "date", "code"), *numbers)],
    }
    needed = (choices[slot] for slot in dict.fromkeys(re.findall(r"{(\w+)}", pattern)) if slot in choices)
    for chosen in itertools.product(*needed):
        yield pattern.format_map({slot: words for each in chosen for slot, words in each.items()})
