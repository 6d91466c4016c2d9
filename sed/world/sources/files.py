"""Reading a file or a folder, with its format told by its content: Turtle is often named .owl."""

import os
import re
from pathlib import Path

import pyoxigraph as ox

from sed.base.files import decode, read_unpacked
from sed.base.sheets import Sheet, is_workbook, read_separated, sample_of
from sed.errors import SedError
from sed.world.sources.contexts import ContextFiles
from sed.world.sources.rdf import ProgressReport, read_text
from sed.world.terms import Triple

_SUFFIXES = frozenset(
    {".ttl", ".nt", ".nq", ".trig", ".n3", ".owl", ".owx", ".rdf", ".xml", ".jsonld", ".csv", ".tsv", ".xlsx"}
)
# A tag's name is followed by attributes, where an IRI in Turtle has no space in it.
_XML = re.compile(rb"\s*<(\?xml|!--|!DOCTYPE|[\w.:-]+\s)")
_PAGE = re.compile(rb"(?is)(\s*<!--.*?-->)*+\s*<(!doctype html|html(\s|>\s*<(head|body))|script\s)")
_JSON = re.compile(rb'\s*(\[\s*)?\{\s*["}]')
_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")


class FileReader:
    """Tables are set aside in `tables`, to be read together once every file is in: one may refer to another."""

    def __init__(self, contexts: ContextFiles, progress: ProgressReport | None) -> None:
        self._contexts = contexts
        self._progress = progress
        # Each file's place, with its sheets.
        self.tables: dict[str, list[Sheet]] = {}

    def read(self, path: Path) -> list[Triple]:
        if os.path.isdir(path):
            return [triple for each in _files_in(path) for triple in self.read(each)]
        place, data = str(path), read_unpacked(path)
        if is_workbook(data):
            from sed.base.workbooks import read_workbook

            self.tables[place] = read_workbook(data, place, "bad-world")
            return []
        data = _as_utf8(data, place).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if _PAGE.match(data):
            from sed.world.sources.json_ld import read_page

            return read_page(decode(data, place), place, self._contexts)
        if _XML.match(data):
            from sed.world.sources.xml import read_xml

            return read_xml(decode(data, place), place, self._progress)
        if _JSON.match(data):
            from sed.world.sources.json_ld import read_json_ld

            return read_json_ld(decode(data, place), place, self._contexts, self._progress)
        try:
            return read_text(data, place, progress=self._progress)
        except SedError as error:
            return self._read_otherwise(data, path, error)

    def _read_otherwise(self, data: bytes, path: Path, error: SedError) -> list[Triple]:
        """What is not Turtle may be N-Quads or a table. If it is neither, the first error is the one to report."""
        from sed.world.sources.tables.headers import is_known_header
        from sed.world.sources.tables.layout import looks_like_a_table

        place = str(path)
        text = decode(data, place)
        if _suffix(path) in (".csv", ".tsv") or looks_like_a_table(sample_of(text, is_known_header)):
            self.tables[place] = [read_separated(text, place, is_known_header, "bad-world")]
            return []
        try:
            return read_text(data, place, ox.RdfFormat.N_QUADS, self._progress)
        except SedError:
            if _suffix(path) == ".nq":
                raise
            raise error from None


def _suffix(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def _files_in(folder: Path) -> list[Path]:
    # A spreadsheet keeps a file named "~$..." beside one that is open.
    visible = (
        p for p in folder.rglob("*") if not any(part.startswith((".", "~$")) for part in p.relative_to(folder).parts)
    )
    paths = sorted(path for path in visible if _suffix(path) in _SUFFIXES and path.is_file())
    if not paths:
        hint = f"The files that count end in {', '.join(sorted(_SUFFIXES))}, or those and .gz."
        raise SedError("bad-world", "this folder has no world in it", place=str(folder), hint=hint)
    return paths


def _as_utf8(data: bytes, place: str) -> bytes:
    """Bytes, since one rare character would make a large file take four times the room as text."""
    if declared := _DECLARED_ENCODING.match(data):
        try:
            return data.decode(declared[1].decode()).encode()
        except (LookupError, UnicodeError):
            pass
    return data if data.isascii() and b"\0" not in data[:4] else decode(data, place).encode()
