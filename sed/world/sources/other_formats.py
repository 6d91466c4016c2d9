"""Refusing a format that is not read by its right name, from lexicon/tables/formats.toml."""

import io
import re
import zipfile
from contextlib import suppress

from sed.base.sheets import table_words
from sed.errors import SedError


def _refusal(entry: dict[str, str], place: str) -> SedError:
    hint = entry.get("hint") or table_words("formats")["hint"]
    return SedError("bad-world", f"this is {entry['name']}, which is not read", place=place, hint=hint)


def check_signature(data: bytes, suffix: str, place: str) -> None:
    """For binary formats, which show themselves by their first bytes or, in a zip archive, by their parts."""
    start = data[:600].decode("latin-1")
    if data.startswith(b"PK\x03\x04"):
        with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):
            parts = zipfile.ZipFile(io.BytesIO(data)).namelist()
            if "xl/workbook.xml" in parts:
                return
            start += "\n".join(["", *parts, "(zip)"])
    for entry in table_words("formats")["binary"]:
        if re.search(entry["shows"], start, re.DOTALL) and suffix in entry.get("suffixes", [suffix]):
            raise _refusal(entry, place)


def check_text(text: str, suffix: str, place: str) -> None:
    """For a text that has turned out not to be RDF: by its name, or failing that by how it begins."""
    entries = table_words("formats")["text"]
    named = (other for other in entries if suffix in other["suffixes"])
    shown = (other for other in entries if "shows" in other and re.search(other["shows"], text[:4000]))
    if entry := next(named, None) or next(shown, None):
        raise _refusal(entry, place)
