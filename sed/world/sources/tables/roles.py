"""Which of a table's columns identify its rows, name them and give their kind. A row needs none of these."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from sed.base.sheets import means_nothing, plain, truth_of
from sed.world.sources.tables.headers import ColumnHeader, is_same_noun, listed
from sed.world.sources.tables.layout import TableBody, is_figure

# The least share of a column's cells that must differ for it to name the rows: under "name" or "id", where namesakes
# are expected; under "product" or "customer"; and under a header that says nothing of the sort.
_NAMESAKES, _FEW_NAMESAKES, _NO_NAMESAKES = 0.76, 0.9, 0.98
# In fewer rows than this, nothing can be told from a repeat.
_FEW_ROWS = 4
_MAX_NAME_WORDS = 6


class ColumnRoles(NamedTuple):
    # The columns of identifiers, and those whose cells together are a name.
    ids: list[int]
    names: list[int]
    # The first of these that is filled gives the IRI, ahead of the name.
    keys: list[int]
    types: list[int]
    # The columns that say nothing more than that, and so are no properties.
    spent: set[int]
    # What all the rows are: by the name of the sheet or the file, and by the header of the names.
    kinds: list[str]
    # Whether it lists things of several kinds and says where they are, as a table of a home does.
    is_inventory: bool


def kind_named(title: str) -> str:
    """ "Our lamps (2)" holds lamps. "Sheet1" says nothing."""
    if any(re.fullmatch(rf"{name} ?\d+", plain(title)) for name in listed("default_names")):
        return ""
    words = re.findall(r"[^\W\d]+", plain(title))
    return " ".join(word for word in words if word not in listed("idle_words") and len(word) > 1)


def roles_in(body: TableBody, kind: str) -> ColumnRoles:
    """`kind` is what the name of the sheet or the file says."""
    headers = {at: header for at, header in body.headers.items() if at not in body.sheet.inner}

    def where(test: Callable[[ColumnHeader], bool]) -> list[int]:
        return [at for at, header in headers.items() if test(header)]

    def called(name: str) -> list[int]:
        return [at for words in listed(name) for at, header in headers.items() if header.words == words]

    stated_types = [at for at in called("types") if _holds_words(body, at)]
    types = stated_types or where(lambda h: h.is_one_of("other_types"))[:1] or where(lambda h: _types_rows(h, kind))[:1]
    types = [at for at in types if _holds_words(body, at)]
    has_places = bool(where(lambda header: header.is_relation or header.words in ("x", "y")))
    is_inventory = bool(types) and has_places
    ids = [at for at in called("keys") if headers[at].is_one_of("ids") and _varies(body, [at], _NAMESAKES)]
    names = [
        at
        for at in called("keys")
        if not headers[at].is_one_of("ids")
        and (ids or _varies(body, [at], 0 if is_inventory else 0.5 if types or has_places else _NAMESAKES))
    ][:1]
    keys, first = [*ids, *names], min(headers, default=0)
    spent = set(keys)
    if not ids and headers and headers[first].ends_in("ids") and _identifies(body, first, kind):
        ids = [first]
        keys = keys or ids
    if not names:
        least = 0 if is_inventory else 0.51 if has_places else _FEW_NAMESAKES
        likely = (each for each in _name_columns(body, headers, called, kind) if each)
        # Films and books share titles more often than products share names.
        titles = called("labels")
        fitting = (
            each for each in likely if _varies(body, each, min(least, _NAMESAKES) if each[0] in titles else least)
        )
        names = next(fitting, [])
        if not names and not keys:
            names = _guessed_names(body, headers, types)
        spent |= set(names) if len(names) == 1 and not keys else set()
    is_rank = bool(types) and headers[types[0]].is_one_of("ranks")
    if is_rank and not (names or keys or is_inventory):
        types = stated_types = []
    has_figures = any(_holds_figures(body, at) for at in headers if at not in keys)
    if is_inventory or not has_figures:
        spent |= set(stated_types)
    # A list of a home's things is named for the home, which none of them is.
    kinds = [] if stated_types and spent.issuperset(types) else [kind]
    if len(names) == 1 and not types and not headers[names[0]].is_one_of("keys"):
        kinds.append(_kind_headed(headers[names[0]]))
    if (unnamed := where(lambda header: not header.text)) and unnamed[0] not in names and body.variety(unnamed[0]) == 1:
        ids = [*ids, *unnamed]
    return ColumnRoles(ids, names, keys, types, spent, list(dict.fromkeys(filter(None, kinds))), is_inventory)


def _varies(body: TableBody, columns: list[int], least: float) -> bool:
    """Whether enough of its cells differ for it to tell the rows apart. Otherwise the rows are about its values."""
    if len(body.sheet) < _FEW_ROWS:
        return True
    if len(columns) == 1:
        return body.variety(columns[0]) >= least
    return len(set(zip(*(body.sheet.columns[at] for at in columns), strict=True))) >= least * len(body.sheet)


def _kind_headed(header: ColumnHeader) -> str:
    """Names under "Planet" or "Device name" are those of planets or devices. "Title" says nothing of the sort."""
    noun = header.stem if header.ends_in("name_endings") else header
    sorts = ("labels", "descriptions", "given_names", "family_names")
    return "" if any(map(header.is_one_of, sorts)) or header.stem.is_one_of("unheaded") else noun.words


def _is_own(header: ColumnHeader, kind: str) -> bool:
    """Whether a header such as "lamp id" speaks of the table's own rows."""
    stem = header.stem
    return not stem.words or stem.is_one_of("names") or is_same_noun(stem.words, kind)


def _identifies(body: TableBody, column: int, kind: str) -> bool:
    header = body.headers[column]
    return body.variety(column) == 1 and (_is_own(header, kind) or not header.stem.is_relation)


def _types_rows(header: ColumnHeader, kind: str) -> bool:
    """ "Device type" gives a kind, and "bulb type" does not."""
    return header.ends_in("other_types") and _is_own(header, kind)


def _name_columns(
    body: TableBody, headers: dict[int, ColumnHeader], called: Callable[[str], list[int]], kind: str
) -> Iterator[list[int]]:
    """The likeliest first."""
    personal = called("given_names")[:1] + called("family_names")[:1]
    endings = [at for at, header in headers.items() if header.ends_in("name_endings") and at not in personal]
    yield [at for at in endings if _is_own(headers[at], kind)][:1]
    yield [at for at, header in headers.items() if not header.text and _holds_words(body, at)]
    yield personal
    candidates = [*called("labels"), *called("names"), *(at for at in endings if not headers[at].stem.is_relation)]
    # In "Title, Author name" and in "Lamp name, Part", the one further left names the row.
    yield sorted(at for at in candidates if headers[at].is_one_of("labels") or _holds_words(body, at))[:1]
    yield [at for at, header in headers.items() if is_same_noun(header.words, kind) and _holds_words(body, at)][:1]
    yield [at for at in called("descriptions")[:1] if at == min(headers) or headers[min(headers)].ends_in("ids")]


def _holds_figures(body: TableBody, column: int) -> bool:
    cells = body.sample(column)
    return 2 * sum(map(is_figure, cells)) > len(cells)


def _holds_words(body: TableBody, column: int) -> bool:
    """Not figures, yes and no, or the like of "3rd", "7:30 pm" and "W 3-1"."""

    def is_words(cell: str) -> bool:
        is_mostly_digits = re.fullmatch(r"\W*([^\W\d] )?\d[\d\W]*([^\W\d]{1,2}\W*){0,2}(\(.*\))?", cell)
        return not (is_mostly_digits or is_figure(cell) or truth_of(cell) is not None)

    cells = body.sample(column)
    return 2 * sum(map(is_words, cells)) > len(cells) or not cells


def _is_wordy(body: TableBody, column: int) -> bool:
    cells = body.sample(column)
    return 2 * sum(len(cell.split()) > _MAX_NAME_WORDS for cell in cells) > len(cells)


def _guessed_names(body: TableBody, headers: dict[int, ColumnHeader], types: list[int]) -> list[int]:
    """The first column of words that is no known property, has a cell in most rows, and repeats none."""
    first = min(headers, default=0)

    def could_name(at: int, header: ColumnHeader) -> bool:
        if at in types or header.is_amount or header.ends_in("qualities") or (at != first and types):
            return False
        if header.is_relation and (at != first or types or len(header.words) <= 3):
            return False
        filled = body.counts(at).total() - sum(n for cell, n in body.counts(at).most_common(3) if means_nothing(cell))
        is_aside = at != first and (header.ends_in("prose") or header.mentions("dates") or _is_wordy(body, at))
        is_distinct = body.variety(at) >= _NO_NAMESAKES and 2 * filled > len(body.sheet)
        return is_distinct and not is_aside and _holds_words(body, at)

    return next(([at] for at, header in headers.items() if could_name(at, header)), [])
