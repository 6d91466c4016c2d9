"""Putting JSON-LD's remote contexts in place, from our own copy of schema.org's or from files that the user gave."""

import json
import re
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

from sed.base.files import DATA, read_text
from sed.errors import SedError

_SCHEMA_ORG = re.compile(
    r"(https?:)?(//)?(www\.|[\w-]+\.)?schema\.org(/docs/jsonldcontext\.json(ld)?|/version/[\w.]+/schemaorgcontext\.jsonld)?[/#]*",
    re.IGNORECASE,
)

# A local file for each context's address.
ContextFiles = Mapping[str, Path]


@cache
def schema_org() -> dict[str, Any]:
    return tomllib.loads(read_text(DATA / "knowledge_base" / "schema-org.toml"))


def parse_json(text: str, place: str, first_line: int = 1) -> Any:
    try:
        # Pages often break a line inside a string.
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        where = f"{place}:{first_line + error.lineno - 1}:{error.colno}"
        raise SedError("bad-world", error.msg.lower(), place=where, hint="Mend the JSON there.") from error
    except ValueError as error:
        raise SedError("bad-world", "a number here is too long", place=place, hint="Put it in quotes.") from error


class LocalContexts:
    """A document never chooses which file is read: only what is in `files` is."""

    def __init__(self, files: ContextFiles, place: str) -> None:
        self._files = {_plain(address): path for address, path in files.items()}
        self._place = place
        self._read: dict[str, list[Any]] = {}
        self.has_schema_org = False

    def fill(self, value: Any, within: tuple[str, ...] = ()) -> None:
        """Replace every context's address in `value`, which is part of the contexts at the addresses `within`."""
        if isinstance(value, list):
            for each in value:
                self.fill(each, within)
        elif isinstance(value, dict):
            for key, each in value.items():
                if key == "@context":
                    value[key] = self._filled(each, within)
                elif key != "@value":
                    self.fill(each, within)

    def _filled(self, context: Any, within: tuple[str, ...]) -> list[Any]:
        filled = []
        for each in context if isinstance(context, list) else [context]:
            if isinstance(each, str):
                filled += self._at(each, within)
                continue
            self.fill(each, within)
            if isinstance(each, dict) and isinstance(each.get("@import"), str):
                imported = self._at(each.pop("@import"), within)
                each = {key: term for part in imported if isinstance(part, dict) for key, term in part.items()} | each
            filled.append(each)
        return filled

    def _at(self, address: str, within: tuple[str, ...]) -> list[Any]:
        try:
            address = urljoin(within[-1], address) if within else address.strip()
        except ValueError as error:
            raise SedError("bad-world", f'"{address}" is no address of a context', place=self._place) from error
        if address in within:
            raise SedError("bad-world", f"the context {address} includes itself", place=self._place, hint="Mend it.")
        if address not in self._read:
            self._read[address] = self._filled(self._context_at(address), (*within, address))
        return self._read[address]

    def _context_at(self, address: str) -> Any:
        if path := self._files.get(_plain(address)):
            document = parse_json(read_text(path), str(path))
            if not isinstance(document, dict) or "@context" not in document:
                hint = 'Give a JSON object with the key "@context".'
                raise SedError("bad-world", "this is not a JSON-LD context", place=str(path), hint=hint)
            return document["@context"]
        if _SCHEMA_ORG.fullmatch(address):
            self.has_schema_org = True
            return schema_org()["context"] | {name: {"@type": "@id"} for name in schema_org()["links"]}
        hint = f"Nothing is fetched. Save a copy of it, and give --context {address}=FILE."
        raise SedError("bad-world", f"there is no local file for the context {address}", place=self._place, hint=hint)


def _plain(address: str) -> str:
    return re.sub(r"^https?://|^\./", "", address).rstrip("/#")
