"""What the Direct Mapping leaves unsaid: each row's name, each link's name, and the relation in a table of pairs.

All of it is read off the triples, so a database and its mapping come out the same.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from urllib.parse import unquote

from sed.results import TableSummary
from sed.world.columnar.columns import ColumnFacts, RowIndex, Texts, stored
from sed.world.sources.databases.mapped import MappedTable
from sed.world.sources.tables.headers import ColumnHeader, is_same_noun, listed, singular
from sed.world.sources.tables.summaries import column_summary
from sed.world.store import Store
from sed.world.terms import KEYED_BY, LABEL, TYPE, XSD, Literal, Triple, is_blank, local_name

# A longer description is no name.
_MAX_NAME_WORDS = 8
_SORTS = {XSD + each: "number" for each in ("integer", "decimal", "double")}
_SORTS |= {XSD + "date": "date", XSD + "dateTime": "date", XSD + "boolean": "truth"}


def meanings_of(facts: Store, tables: Sequence[MappedTable]) -> Store:
    labels, triples = [], list[Triple]()
    for table in tables:
        naming = name_columns(facts, table)
        labels.append(_row_names(facts, table, naming))
        if not naming and len(table.key) == 1 and table.key[0] in table.columns:
            triples.append((table.iri, KEYED_BY, table.columns[table.key[0]]))
        triples += [(prop, LABEL, Literal(_link_name(facts, names, prop))) for names, prop in table.links.items()]
        triples += _relation(facts, table)
    return stored(labels, triples)


def summary_of(facts: Store, table: MappedTable, place: str) -> TableSummary:
    """`facts` have their meanings. The columns are in the order of their names, since a mapping keeps no other."""
    naming, rows, columns = name_columns(facts, table), sorted(table.rows), []
    for name in dict.fromkeys([*naming, *table.key, *table.columns]):
        words, cells = ColumnHeader.of(name).words, [*map(facts.table(table.columns.get(name, "")).get, rows[:1000])]
        sorts = {_SORTS.get(value.datatype, "text") for cell in filter(None, cells) for value in cell}
        sort = "name" if name in naming else "id" if name in table.key else min(sorts, default="text")
        if link := table.links.get((name,)):
            words, sort = _link_name(facts, (name,), link), "link"
            cells = [
                [other for value in facts.objects(row, link) for other in facts.objects(value, LABEL)]
                for row in rows[:1000]
            ]
        elif sort == "text" and 2 * len(facts.table(table.columns[name], backwards=True)) <= len(rows):
            sort = "category"
        columns.append(column_summary(name, words, sort, (tuple(cell or ()) for cell in cells)))
    return TableSummary(f"{place}[{table.name}]", ColumnHeader.of(table.name).words, len(rows), tuple(columns))


def _words(name: str) -> list[str]:
    """A database runs words together, so "ResName", "GName" and "bname" all end in "name"."""
    header, endings = ColumnHeader.of(name), "|".join(listed("run_together"))
    return (header.words if header.ends_in("whole_words") else re.sub(rf"\B({endings})$", r" \1", header.words)).split()


def _row_names(facts: Store, table: MappedTable, naming: list[str]) -> ColumnFacts:
    """A row with nothing in its name column goes by its table and its key, as "claim 7" does."""
    columns = [facts.table(table.columns[each]) for each in naming]
    noun, labels = singular(ColumnHeader.of(table.name).words), facts.table(LABEL)

    def name_of(row: str) -> str:
        name = " ".join(min(column[row]).text.strip() for column in columns if column.get(row)).strip()
        return name or f"{noun} {_key_of(table, row)}"

    rows = [row for row in table.rows if not labels.get(row)]
    return ColumnFacts(LABEL, RowIndex(rows), Texts(list(map(name_of, rows))))


def _key_of(table: MappedTable, row: str) -> str:
    if is_blank(row):
        return row.rpartition("r")[2].lstrip("0")
    values = (unquote(pair.partition("=")[2]) for pair in row[len(table.iri) + 1 :].split(";"))
    return ", ".join(value.removesuffix(".0") for value in values)


def name_columns(facts: Store, table: MappedTable) -> list[str]:
    """The columns whose cells together name a row: one, a first and a last name, or none."""
    texts = {name: _words(name) for name in table.own_columns if _holds_text(facts, table.columns[name])}
    own = [*_words(table.name), *(_words(table.key[0])[:-1] if len(table.key) == 1 else ())]

    def is_own(words: Sequence[str]) -> bool:
        """Whether they speak of the table's own rows, as "dept" does in a table of departments."""
        return all(word in listed("whole_names") or any(_shortens(word, each) for each in own) for word in words)

    def where(test: Callable[[list[str]], bool]) -> list[str]:
        found = (name for name, words in texts.items() if words and test(words))
        return sorted(found, key=lambda name: (len(texts[name]), name))

    def ending(sort: str) -> list[str]:
        endings = [_words(each) for each in listed(sort)]
        return where(
            lambda words: any(words[-len(ending) :] == ending and is_own(words[: -len(ending)]) for ending in endings)
        )

    given, family = ending("given_names")[:1], ending("family_names")[:1]
    personal = given + family if given and family else []
    whole = [name for name in ending("name_endings") if name not in personal]
    if personal and not (whole and len(texts[whole[0]]) == 1):
        return personal
    is_noun = where(lambda words: is_own(words) and is_same_noun(words[-1], "".join(_words(table.name)[-1:])))
    keys = [name for name in table.key if len(table.key) == 1 and name in texts]
    described = [name for name in ending("row_descriptions") if _is_short(facts, table.columns[name])]
    named_keys = [name for name in keys if not ColumnHeader.of(" ".join(texts[name])).ends_in("ids")]
    for name in (*whole, *ending("labels"), *is_noun, *family, *given, *named_keys, *described, *keys):
        prop = table.columns[name]
        is_varied = 2 * len(facts.table(prop, backwards=True)) > len(facts.table(prop))
        if is_varied or (name in whole and len(table.key) == 1):
            return [name]
    return []


def _shortens(short: str, word: str) -> bool:
    letters = iter(word)
    return is_same_noun(short, word) or (short[0] == word[0] and all(letter in letters for letter in short))


def _holds_text(facts: Store, prop: str) -> bool:
    values = facts.table(prop, backwards=True)
    texts = sum(
        isinstance(value, Literal) and value.datatype == XSD + "string" and value.number is None for value in values
    )
    return 2 * texts > len(values)


def _is_short(facts: Store, prop: str) -> bool:
    return all(0 < len(each.text.split()) <= _MAX_NAME_WORDS for each in facts.table(prop, backwards=True))


def _target(facts: Store, prop: str) -> str:
    """The table that a foreign key leads to."""
    row = next(iter(facts.table(prop, backwards=True)))
    return str(min(facts.objects(row, TYPE), default=""))


def _link_name(facts: Store, columns: Sequence[str], prop: str) -> str:
    """The name of the link that a foreign key makes.

    "maker_id" leads to the maker. A key of several columns, or one such as "mID", is named for its table.
    """
    words, target = _words(columns[0]), singular(ColumnHeader.of(local_name(_target(facts, prop))).words).split()
    stem = words[:-1] if words and words[-1] in (*listed("ids"), *listed("name_endings")) else words
    is_short = all(any(each and _shortens(word, each) for each in target) for word in stem)
    is_spelt_out = bool(stem) and all(word in target for word in stem)
    return " ".join(target if len(columns) > 1 or (is_short and not is_spelt_out) else stem)


def _relation(facts: Store, table: MappedTable) -> Iterator[Triple]:
    """A table of two foreign keys, and no more than an id besides, also links each pair directly."""
    others = [name for name in table.own_columns if _words(name)[-1:] not in ([each] for each in listed("ids"))]
    if len(table.links) != 2 or others:
        return
    words = _words(table.name) or [""]

    def precedence(link: tuple[tuple[str, ...], str]) -> tuple[int, int, bool]:
        """The table's name begins with the subject, or ends with the object. Else the subject is the commoner."""
        target = _target(facts, link[1])
        theirs = singular(" ".join(_words(local_name(target)))).split() or [""]
        begins, ends = is_same_noun(theirs[0], words[0]), is_same_noun(theirs[-1], words[-1])
        return ends - begins, -len(facts.subjects(TYPE, target)), _link_name(facts, *link) != " ".join(theirs)

    subjects, objects = (facts.table(prop) for _, prop in sorted(table.links.items(), key=precedence))
    base, _, name = table.iri.rpartition("/")
    for row in table.rows:
        for subject in subjects.get(row, ()):
            yield from ((subject, f"{base}/relation:{name}", value) for value in objects.get(row, ()))
