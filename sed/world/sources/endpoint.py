"""Asking a SPARQL 1.1 endpoint, a page at a time, and never taking part of an answer for the whole."""

import json
import struct
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

from sed.errors import SedError
from sed.world.sources.transport import RefusedQueryError, Transport
from sed.world.terms import RDF, XSD, Literal

PAGE_ROWS = 10_000
MAX_ROWS = 500_000
# Beside a variable, one with this ending may give its number in full.
IN_FULL = "_in_full"
# Virtuoso's code for a sorted query whose OFFSET and LIMIT together pass its bound.
_TOO_MANY_TO_SORT = "SR353"
_DIGITS = " ".join(map(str, range(10)))

Row = dict[str, Any]


class Endpoint:
    def __init__(self, address: str, timeout: float) -> None:
        self.address, self.timeout = address, timeout
        self._transport = Transport(address, timeout)
        self.place = self._transport.place
        self._sorts_inside = False

    @property
    def server(self) -> str:
        return self._transport.server

    def select(self, query: str) -> list[Row]:
        """The store may have cut these short at its cap on rows: see `is_surely_whole`."""
        try:
            return [_row(each) for each in json.loads(self._transport.post(query))["results"]["bindings"]]
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
            message = "the answer is not SPARQL results in JSON, or is cut short"
            raise self._transport.error("bad-endpoint", message) from error

    def count(self, what: str, pattern: str) -> int:
        rows = self.select(f"SELECT (COUNT({what}) AS ?n) {{ {pattern} }}")
        try:
            return int(rows[0]["n"].text) if rows else 0
        except (KeyError, AttributeError, ValueError) as error:
            raise self._transport.error("bad-endpoint", "the store's count is not a number") from error

    @cached_property
    def _rows_allowed(self) -> int:
        """A number of rows that the store is known to give at once. Many have a cap, and do not say so."""
        return len(self.select(f"SELECT ?a ?b {{ VALUES ?a {{ {_DIGITS} }} VALUES ?b {{ {_DIGITS} }} }}"))

    def is_surely_whole(self, rows: list[Row]) -> bool:
        return not rows or len(rows) < self._rows_allowed

    def page(self, variables: str, pattern: str, offset: int, dataset: str = "") -> list[Row]:
        distinct, ordered = f"SELECT DISTINCT {variables}", f"{{ {pattern} }} ORDER BY {variables}"
        bounds = f"LIMIT {PAGE_ROWS} OFFSET {offset}"
        if not self._sorts_inside:
            try:
                return self.select(f"{distinct} {dataset} {ordered} {bounds}")
            except RefusedQueryError as error:
                if _TOO_MANY_TO_SORT not in error.message:
                    raise
                # The standard does not promise to keep a subquery's order, but the store that says this does.
                self._sorts_inside = True
        return self.select(f"SELECT {variables} {dataset} {{ {{ {distinct} {ordered} }} }} {bounds}")

    def pages(self, variables: str, pattern: str, dataset: str = "") -> Iterator[Row]:
        """Every distinct row. A page is fetched only when the one before it has been read."""
        offset = longest = 0
        while True:
            rows = self.page(variables, pattern, offset, dataset)
            yield from rows
            offset += len(rows)
            if len(rows) < longest or self.is_surely_whole(rows):
                return
            longest = len(rows)
            if offset > MAX_ROWS:
                message = f"this needs more than {MAX_ROWS:,} rows from the store at once"
                raise SedError("too-long", message, place=self.place, hint="Use a more specific noun, or a name.")


def _row(binding: dict[str, Any]) -> Row:
    row = {}
    for name, node in binding.items():
        if not name.endswith(IN_FULL):
            row[name] = _term(node, binding.get(name + IN_FULL, {}).get("value"))
    return row


def _term(node: dict[str, Any], in_full: str | None) -> Any:
    kind, value = node["type"], node["value"]
    if kind == "triple":
        return "_:" + json.dumps(value, sort_keys=True)
    if not isinstance(value, str):
        raise TypeError(value)
    if kind in ("uri", "bnode"):
        return value if kind == "uri" else "_:" + value
    if language := node.get("xml:lang", "").lower():
        return Literal(value, RDF + "langString", language)
    datatype = node.get("datatype", XSD + "string")
    return Literal(_canonical(value, datatype, in_full), datatype)


def _canonical(text: str, datatype: str, in_full: str | None) -> str:
    if datatype == XSD + "boolean":
        return {"1": "true", "0": "false"}.get(text, text)
    if in_full and datatype in (XSD + "double", XSD + "float"):
        # The fewest digits that give the same number back.
        width = "d" if datatype == XSD + "double" else "f"
        with suppress(ValueError, OverflowError):
            number = float(in_full)
            for digits in range(1, 18):
                if struct.pack(width, shorter := float(f"{number:.{digits}g}")) == struct.pack(width, number):
                    return repr(shorter).removesuffix(".0").replace("inf", "INF").replace("nan", "NaN")
    return text
