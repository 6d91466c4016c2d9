"""Finding, decoding and writing files."""

import codecs
import contextlib
import gzip
import io
import os
import zlib
from pathlib import Path

from sed.errors import SedError

MAX_BYTES = 2 << 30
_PACKAGE = Path(__file__).resolve().parents[1]
# An installed wheel carries the data inside the package; a checkout keeps it at the top level.
DATA = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise SedError(
            "unreadable-file", f"cannot read this file: {reason.lower()}", place=str(path), hint="Check the path."
        ) from error


def read_unpacked(path: Path) -> bytes:
    """A file's bytes, unpacked if it is gzipped."""
    place = str(path)
    with contextlib.suppress(OSError, ValueError):
        _check_size(path.stat().st_size, place)
    data = read_bytes(path)
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as packed:
            # Measure first, a block at a time, so that a file that swells past the limit is never held whole.
            while packed.read(1 << 24):
                _check_size(packed.tell(), place)
        return gzip.decompress(data)
    except (OSError, EOFError, zlib.error) as error:
        message = f"this gzip file is damaged: {error}"
        raise SedError("bad-world", message, place=place, hint="Copy it again.") from error


def _check_size(size: int, place: str) -> None:
    if size > MAX_BYTES:
        raise SedError("too-long", "this is past the limit of 2 GiB for a file", place=place, hint="Load a part of it.")


def encoding_of(data: bytes) -> str:
    return next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")


def decode(data: bytes, place: str) -> str:
    encoding = encoding_of(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        name = encoding.removesuffix("-sig").upper()
        raise SedError(
            "bad-encoding", f"this is not {name} text", place=f"{place}:{line}", hint="Save it as UTF-8."
        ) from error


def read_text(path: Path) -> str:
    return decode(read_bytes(path), str(path)).replace("\r\n", "\n").replace("\r", "\n")


def write_atomically(path: Path, text: str) -> None:
    draft = path.with_name(f".{path.name}.{os.urandom(6).hex()}")
    try:
        draft.write_bytes(text.encode())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def save_text(path: Path, text: str) -> None:
    try:
        write_atomically(path, text)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        message = f"cannot write this file: {reason.lower()}"
        raise SedError("unwritable-file", message, place=str(path), hint="Check the folder.") from error
