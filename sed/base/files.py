"""Finding, reading and decoding files."""

import codecs
import contextlib
import gzip
import io
import os
import zlib
from pathlib import Path

from sed.base.notices import warn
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


def path_of(name: str | os.PathLike[str]) -> Path:
    """With "~" for the home folder, since no shell has seen a name that comes from a chat or a settings file."""
    return Path(name if os.path.lexists(name) else os.path.expanduser(name))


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
        check_size(path.stat().st_size, place)
    data = read_bytes(path)
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as packed:
            # Measure first, a block at a time, so that a file that swells past the limit is never held whole.
            while packed.read(1 << 24):
                check_size(packed.tell(), place)
        return gzip.decompress(data)
    except (OSError, EOFError, zlib.error) as error:
        message = f"this gzip file is damaged: {error}"
        raise SedError("bad-world", message, place=place, hint="Copy it again.") from error


def check_size(size: int, place: str) -> None:
    if size > MAX_BYTES:
        raise SedError("too-long", "this is past the limit of 2 GiB for a file", place=place, hint="Load a part of it.")


def encoding_of(data: bytes) -> str:
    """By its mark. UTF-16 that has none shows itself by a zero in every other byte."""
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    if len(data) >= 4 and data[:4].count(0) == 2 and (data[0] == data[2] == 0 or data[1] == data[3] == 0):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8-sig"


def decode(data: bytes, place: str) -> str:
    encoding = encoding_of(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        if encoding == "utf-8-sig" and (text := _as_windows_1252(data)) is not None:
            hint = "Save it as UTF-8 if any letter comes out wrong."
            warn("encoding", "this is not UTF-8, and was read as Windows-1252", hint, place=f"{place}:{line}")
            return text
        message = f"this is not {encoding.removesuffix('-sig').upper()} text"
        raise SedError("bad-encoding", message, place=f"{place}:{line}", hint="Save it as UTF-8.") from error


def _as_windows_1252(data: bytes) -> str | None:
    """None for what is not text, and for damaged UTF-8, whose sound letters this would garble."""
    sound = data.decode(errors="ignore")
    sound_letters = len(sound) - len(sound.encode("ascii", errors="ignore"))
    if b"\0" in data or data.startswith(codecs.BOM_UTF8) or sound_letters >= len(data) - len(sound.encode()):
        return None
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return None


def read_text(path: Path) -> str:
    return decode(read_bytes(path), str(path)).replace("\r\n", "\n").replace("\r", "\n")
