"""Reading a file or a folder, with its format told by its content: Turtle is often named .owl."""

import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pyoxigraph as ox

from sed.base.files import decode, read_unpacked
from sed.base.separated import read_separated, sample_of, with_tabs
from sed.base.sheets import Sheet, is_workbook
from sed.errors import SedError
from sed.world.sources.contexts import ContextFiles
from sed.world.sources.other_formats import check_signature, check_text
from sed.world.sources.rdf import ProgressReport, read_text
from sed.world.store import Store
from sed.world.terms import Triple

_RDF_SUFFIXES = frozenset({".ttl", ".nt", ".nq", ".trig", ".n3", ".owl", ".owx", ".rdf", ".xml", ".jsonld"})
_SEPARATED_SUFFIXES = frozenset({".csv", ".tsv", ".tab", ".psv"})
_JSON_SUFFIXES = frozenset({".json", ".jsonl", ".ndjson", ".geojson"})
# In a folder, the second lot count only if there are none of the first: JSON beside RDF is seldom part of the world.
_FOLDER_SUFFIXES = (
    _RDF_SUFFIXES | {".csv", ".tsv", ".xlsx"},
    _JSON_SUFFIXES | {".sqlite", ".sqlite3", ".db", ".parquet"},
)
_SQLITE = b"SQLite format 3\0"
# A smaller file is read before a progress bar could be seen.
_WORTH_REPORTING = 200_000
# A tag's name is followed by attributes, where an IRI in Turtle has no space in it.
_XML = re.compile(rb"\s*<(\?xml|!--|!DOCTYPE|[\w.:-]+\s)")
_PAGE = re.compile(rb"(?is)(\s*<!--.*?-->)*+\s*<(!doctype html|html(\s|>\s*<(head|body))|script\s)")
_JSON = re.compile(rb'\s*(\[\s*)?\{\s*["}]')
_JSON_GRID = re.compile(rb"\s*\[\s*\[\s*[-\d\"]")
_TURTLE = re.compile(rb"(?i)\s*(@|<|#|prefix |base )")
_JSON_LD = re.compile(rb'"@(context|id|type|graph)"\s*:')
_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")


class FileReader:
    """RDF is returned. Tables are set aside, to be read together once every file is in: one may refer to another."""

    def __init__(self, contexts: ContextFiles, progress: ProgressReport | None) -> None:
        self._contexts = contexts
        self._progress = progress
        # By each file's real path, so that one that is named twice, or is also in a folder, has its rows once.
        self.tables: dict[str, list[Sheet]] = {}
        self.databases: dict[str, tuple[str, Store]] = {}

    def read(self, path: Path) -> list[Triple]:
        if os.path.isdir(path):
            return [triple for other in _files_in(path) for triple in self.read(other)]
        place, data = str(path), read_unpacked(path)
        report = self._reporter(place, len(data))
        if data.startswith(_SQLITE):
            from sed.world.sources.databases.sqlite import read_sqlite

            is_whole = path.is_file() and path.stat().st_size == len(data)
            self.databases[os.path.realpath(path)] = place, read_sqlite(path, None if is_whole else data, report)
            return []
        found: list[Triple] | tuple[Sheet, ...] | None = self._read_binary(data, path, report)
        if found is None:
            data = _as_utf8(data, place).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            found = self._read_text(data, path, report)
        if isinstance(found, list):
            return found
        self.tables[os.path.realpath(path)] = list(found)
        return []

    def _reporter(self, place: str, size: int) -> Callable[[float], None]:
        """For the readers of tables, which tell how far they are whatever the size."""
        progress = self._progress
        return partial(progress, f"reading {place}") if progress and size >= _WORTH_REPORTING else lambda done: None

    def _read_binary(self, data: bytes, path: Path, report: Callable[[float], None]) -> tuple[Sheet, ...] | None:
        place = str(path)
        if data.startswith(b"PAR1") and (data.endswith(b"PAR1") or b"\0" in data[:1000]):
            from sed.world.sources.records.frames import read_parquet

            report(0)
            return tuple(read_parquet(data, place, report))
        if _suffix(path) not in _RDF_SUFFIXES or not data[:100].isascii() or is_workbook(data):
            check_signature(data, _suffix(path), place)
        if is_workbook(data):
            from sed.base.workbooks import read_workbook

            report(0)
            return tuple(read_workbook(data, place, "bad-world", report))
        return None

    def _read_text(self, data: bytes, path: Path, report: Callable[[float], None]) -> list[Triple] | tuple[Sheet, ...]:
        place, suffix = str(path), _suffix(path)
        if _PAGE.match(data):
            from sed.world.sources.json_ld import read_page

            return read_page(decode(data, place), place, self._contexts)
        if _XML.match(data):
            from sed.world.sources.xml import read_xml

            return read_xml(decode(data, place), place, self._progress)
        if _JSON.match(data) and (suffix == ".jsonld" or _JSON_LD.search(data)):
            from sed.world.sources.json_ld import read_json_ld

            return read_json_ld(decode(data, place), place, self._contexts, self._progress)
        if _JSON.match(data) or _JSON_GRID.match(data) or (suffix in _JSON_SUFFIXES and not _TURTLE.match(data)):
            from sed.world.sources.records.json_records import read_json

            report(0)
            return tuple(read_json(decode(data, place), place, report))
        try:
            # A header such as "#,Date" would pass for a comment.
            if (triples := read_text(data, place, progress=self._progress)) or suffix not in _SEPARATED_SUFFIXES:
                return triples
            error = SedError("bad-world", "")
        except SedError as refusal:
            error = refusal
        return self._read_otherwise(data, path, error, report)

    def _read_otherwise(
        self, data: bytes, path: Path, error: SedError, report: Callable[[float], None]
    ) -> list[Triple] | tuple[Sheet, ...]:
        """What is not Turtle may be N-Quads or a table. If it is neither, the first error is the one to report."""
        from sed.world.sources.tables.headers import is_known_header
        from sed.world.sources.tables.layout import looks_like_a_table

        place, suffix = str(path), _suffix(path)
        text = decode(data, place)
        if suffix in _SEPARATED_SUFFIXES or looks_like_a_table(sample_of(text, is_known_header)):
            report(0)
            return (read_separated(text, place, is_known_header, report),)
        if suffix not in _RDF_SUFFIXES and not _TURTLE.match(data.lstrip(b"#")) and (parted := with_tabs(text)):
            return (read_separated(parted, place, is_known_header, report),)
        try:
            return read_text(data, place, ox.RdfFormat.N_QUADS, self._progress)
        except SedError:
            if suffix == ".nq":
                raise
            if suffix not in _RDF_SUFFIXES - {".owl", ".xml"}:
                check_text(text, suffix, place)
            raise error from None


def _suffix(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def _files_in(folder: Path) -> list[Path]:
    # A spreadsheet keeps a file named "~$..." beside one that is open.
    visible = (
        p for p in folder.rglob("*") if not any(part.startswith((".", "~$")) for part in p.relative_to(folder).parts)
    )
    files = sorted(filter(Path.is_file, visible))
    for suffixes in _FOLDER_SUFFIXES:
        if paths := [path for path in files if _suffix(path) in suffixes]:
            return paths
    hint = f"The files that count end in {', '.join(sorted(set().union(*_FOLDER_SUFFIXES)))}, or those and .gz."
    raise SedError("bad-world", "this folder has no world in it", place=str(folder), hint=hint)


def _as_utf8(data: bytes, place: str) -> bytes:
    """Bytes, since one rare character would make a large file take four times the room as text."""
    if declared := _DECLARED_ENCODING.match(data):
        try:
            return data.decode(declared[1].decode()).encode()
        except (LookupError, UnicodeError):
            pass
    return data if data.isascii() and b"\0" not in data[:4] else decode(data, place).encode()
