"""Passing a file's text through a function, and writing it out in the encoding that it came in."""

import codecs
import gzip
import io
import os
import shutil
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import IO

import click

import sed

_MAX_BYTES = 2 << 30
# The mark is decoded along with the text, and so is written back.
_MARKS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


def rewrite(source: IO[bytes], output: str, change: Callable[[str], str]) -> None:
    """`output` is a path, or "-" for standard output."""
    data = source.read(_MAX_BYTES + 1)
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(_MAX_BYTES + 1) if data[:2] == b"\x1f\x8b" else data
        if len(data) > _MAX_BYTES:
            raise sed.SedError("too-long", "this is past the limit of 2 GiB", place=source.name, hint="Split it.")
        encoding = _MARKS.get(data[:2], "utf-8")
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        place = f"{source.name}:{line}"
        raise sed.SedError("bad-encoding", "this is not UTF-8 text", place=place, hint="Save it as UTF-8.") from error
    except (OSError, EOFError, zlib.error) as error:
        message = f"this gzip file is damaged: {error}"
        raise sed.SedError("unreadable-file", message, place=source.name, hint="Copy it again.") from error
    result = change(text).encode(encoding)
    if output == "-":
        click.echo(result, nl=False)
    else:
        replace_file(Path(output), gzip.compress(result, mtime=0) if output.endswith(".gz") else result)


def replace_file(path: Path, data: bytes) -> None:
    """All at once or not at all, and with the permissions that it had."""
    path = path.resolve()
    draft = path.with_name(f".{path.name}.{os.urandom(6).hex()}")
    try:
        draft.write_bytes(data)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    except OSError as error:
        draft.unlink(missing_ok=True)
        message = f"cannot write this file: {(error.strerror or str(error)).lower()}"
        raise sed.SedError("unwritable-file", message, place=str(path), hint="Check the folder.") from error
