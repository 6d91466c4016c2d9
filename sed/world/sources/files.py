"""Reading a file or a folder, with its format told by its content: Turtle is often named .owl."""

import os
import re
from pathlib import Path

import pyoxigraph as ox

from sed.base.files import decode, read_unpacked
from sed.errors import SedError
from sed.world.sources.rdf import ProgressReport, read_text
from sed.world.terms import Triple

_SUFFIXES = frozenset({".ttl", ".nt", ".nq", ".trig", ".n3", ".owl", ".owx", ".rdf", ".xml", ".jsonld", ".csv", ".tsv"})
# A tag's name is followed by attributes, where an IRI in Turtle has no space in it.
_XML = re.compile(rb"\s*<(\?xml|!--|!DOCTYPE|[\w.:-]+\s)")
_JSON = re.compile(rb'\s*(\[\s*)?\{\s*["}]')
_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")


def read_file(path: Path, progress: ProgressReport | None = None) -> list[Triple]:
    if os.path.isdir(path):
        return _read_folder(path, progress)
    place = str(path)
    data = _as_utf8(read_unpacked(path), place).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if _XML.match(data):
        from sed.world.sources.xml import read_xml

        return read_xml(decode(data, place), place, progress)
    if _JSON.match(data):
        return read_text(data, place, ox.RdfFormat.JSON_LD, progress)
    try:
        return read_text(data, place, progress=progress)
    except SedError as error:
        return _read_otherwise(data, path, error, progress)


def _read_otherwise(data: bytes, path: Path, error: SedError, progress: ProgressReport | None) -> list[Triple]:
    """What is not Turtle may be N-Quads or a table. If it is neither, the first error is the one to report."""
    from sed.world.sources.tables import looks_like_a_table, read_table

    text = decode(data, str(path))
    if _suffix(path) in (".csv", ".tsv") or looks_like_a_table(text):
        return read_table(text, str(path))
    try:
        return read_text(data, str(path), ox.RdfFormat.N_QUADS, progress)
    except SedError:
        if _suffix(path) == ".nq":
            raise
        raise error from None


def _suffix(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def _read_folder(folder: Path, progress: ProgressReport | None) -> list[Triple]:
    visible = (p for p in folder.rglob("*") if not any(part.startswith(".") for part in p.relative_to(folder).parts))
    paths = sorted(path for path in visible if _suffix(path) in _SUFFIXES and path.is_file())
    if not paths:
        hint = f"The files that count end in {', '.join(sorted(_SUFFIXES))}, or those and .gz."
        raise SedError("bad-world", "this folder has no world in it", place=str(folder), hint=hint)
    return [triple for path in paths for triple in read_file(path, progress)]


def _as_utf8(data: bytes, place: str) -> bytes:
    """Bytes, since one rare character would make a large file take four times the room as text."""
    if declared := _DECLARED_ENCODING.match(data):
        try:
            return data.decode(declared[1].decode()).encode()
        except (LookupError, UnicodeError):
            pass
    return data if data.isascii() else decode(data, place).encode()
