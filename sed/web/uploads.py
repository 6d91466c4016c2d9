"""Opening the files that a browser sends, each under its own name, so that it is read as it would be from disk."""

import gzip
import io
import os
import re
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import sed
from sed.web.guard import MAX_FILE_BYTES

_UNNAMED = "file"
_MAX_NAME_BYTES = 200


def uploaded(
    data: bytes, names: Sequence[str], sizes: Sequence[int], progress: Callable[[str, float], None]
) -> tuple[sed.Scenario, int]:
    """The world in the files that follow one another in `data`, and their size unpacked. One file needs no size."""
    names, sizes = names or [_UNNAMED], sizes or [len(data)]
    if len(names) != len(sizes) or sum(sizes) != len(data) or min(sizes) < 0:
        raise sed.SedError("bad-request", "each file needs a name and a size, and the sizes must add up to the body's")
    with tempfile.TemporaryDirectory() as folder:
        paths, start, room = [], 0, MAX_FILE_BYTES
        for number, (name, size) in enumerate(zip(names, sizes, strict=True)):
            room -= _unpacked_size(own := data[start : (start := start + size)], room)
            # A folder each, since two files may have one name.
            paths.append(path := Path(folder, str(number), _plain_name(name)))
            path.parent.mkdir()
            path.write_bytes(own)

        def shown(text: str) -> str:
            return re.sub(rf"{re.escape(folder + os.sep)}\d+{re.escape(os.sep)}", "", text)

        try:
            scenario = sed.load(*paths, progress=lambda what, done: progress(shown(what), done))
        except sed.SedError as error:
            raise sed.SedError(error.code, shown(error.message), place=shown(error.place), hint=error.hint) from error
    scenario.notices = tuple(replace(diagnostic, message=shown(diagnostic.message)) for diagnostic in scenario.notices)
    scenario.tables = tuple(replace(table, place=shown(table.place)) for table in scenario.tables)
    return scenario, MAX_FILE_BYTES - room


def _plain_name(name: str) -> str:
    """Only a name, never a path. Its end is kept, since that says what the format is."""
    last = re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", name)[-1])
    return last.encode(errors="replace")[-_MAX_NAME_BYTES:].decode(errors="ignore").strip(". ") or _UNNAMED


def _unpacked_size(data: bytes, room: int) -> int:
    """A gzip file or a workbook must fit in `room` when it is unpacked too. A damaged one is left to its reader."""
    size = len(data)
    try:
        if data.startswith(b"\x1f\x8b"):
            size = len(data := gzip.GzipFile(fileobj=io.BytesIO(data)).read(room + 1))
        size = max(size, sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()))
    except (OSError, EOFError, zlib.error, zipfile.BadZipFile, ValueError, NotImplementedError):
        pass
    if size > room:
        message = f"this is past the limit of {MAX_FILE_BYTES >> 20} MiB unpacked"
        raise sed.SedError("too-long", message, hint="Open a part of it.")
    return size
