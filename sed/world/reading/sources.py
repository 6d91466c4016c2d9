"""Reading a file or a folder, with its format told by its content: Turtle is often named .owl."""

import gzip
import io
import re
import zlib
from pathlib import Path

import pyoxigraph as ox

from sed.errors import SedError
from sed.files import decode, read_bytes
from sed.world.reading.rdf import read_text
from sed.world.terms import Triple

MAX_BYTES = 2 << 30
_SUFFIXES = frozenset({".ttl", ".nt", ".nq", ".trig", ".n3", ".owl", ".owx", ".rdf", ".xml", ".jsonld", ".csv", ".tsv"})
# A tag's name is followed by attributes, where an IRI in Turtle has no space in it.
_XML = re.compile(r"\s*<(\?xml|!--|!DOCTYPE|[\w.:-]+\s)")
_JSON = re.compile(r'\s*(\[\s*)?\{\s*["}]')
_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")


def read_file(path: Path) -> list[Triple]:
    try:
        if path.is_dir():
            return _read_folder(path)
        size = path.stat().st_size
    except (OSError, ValueError):
        size = 0
    place = str(path)
    _check_size(size, place)
    data = _unpacked(read_bytes(path), place)
    text = _decoded(data, place).replace("\r\n", "\n").replace("\r", "\n")
    if _XML.match(text):
        from sed.world.reading.xml import read_xml

        return read_xml(text, place)
    if _JSON.match(text):
        return read_text(text, place, ox.RdfFormat.JSON_LD)
    try:
        return read_text(text, place)
    except SedError as error:
        return _read_otherwise(text, path, error)


def _read_otherwise(text: str, path: Path, error: SedError) -> list[Triple]:
    """What is not Turtle may be N-Quads or a table. If it is neither, the first error is the one to report."""
    from sed.world.reading.tables import looks_like_a_table, read_table

    if _suffix(path) in (".csv", ".tsv") or looks_like_a_table(text):
        return read_table(text, str(path))
    try:
        return read_text(text, str(path), ox.RdfFormat.N_QUADS)
    except SedError:
        if _suffix(path) == ".nq":
            raise
        raise error from None


def _suffix(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def _read_folder(folder: Path) -> list[Triple]:
    visible = (p for p in folder.rglob("*") if not any(part.startswith(".") for part in p.relative_to(folder).parts))
    paths = sorted(path for path in visible if _suffix(path) in _SUFFIXES and path.is_file())
    if not paths:
        hint = f"The files that count end in {', '.join(sorted(_SUFFIXES))}, or those and .gz."
        raise SedError("bad-world", "this folder has no world in it", place=str(folder), hint=hint)
    return [triple for path in paths for triple in read_file(path)]


def _check_size(size: int, place: str) -> None:
    if size > MAX_BYTES:
        raise SedError("too-long", "this is past the limit of 2 GiB for a file", place=place, hint="Load a part of it.")


def _unpacked(data: bytes, place: str) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as packed:
            # Measure first, a block at a time, so that a file that swells past the limit is never held whole.
            while packed.read(1 << 24):
                _check_size(packed.tell(), place)
        return gzip.decompress(data)
    except (OSError, EOFError, zlib.error) as error:
        raise SedError(
            "bad-world", f"this gzip file is damaged: {error}", place=place, hint="Copy it again."
        ) from error


def _decoded(data: bytes, place: str) -> str:
    if declared := _DECLARED_ENCODING.match(data):
        try:
            return data.decode(declared[1].decode())
        except (LookupError, UnicodeError):
            pass
    return decode(data, place)
