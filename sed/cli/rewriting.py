"""Passing a file's text through a function, and writing it out in the encoding that it came in."""

import codecs
import gzip
import io
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO

import click

import sed
from sed.cli import display

_MAX_BYTES = 2 << 30
# The mark is decoded along with the text, and so is written back.
_MARKS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


def rewrite(source: IO[bytes], output: str, change: Callable[[str], str]) -> None:
    """`output` is the path of a treebank, or "-" for standard output."""
    file = None if output == "-" else sed.OutputFile(output, "treebank")
    data = source.read(_MAX_BYTES + 1)
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(_MAX_BYTES + 1) if data[:2] == b"\x1f\x8b" else data
    except (OSError, EOFError, zlib.error) as error:
        message = f"this gzip file is damaged: {error}"
        raise sed.SedError("unreadable-file", message, place=source.name, hint="Copy it again.") from error
    if len(data) > _MAX_BYTES:
        raise sed.SedError("too-long", "this is past the limit of 2 GiB", place=source.name, hint="Split it.")
    text, encoding = _decoded(data, source.name)
    result = change(text).encode(encoding)
    if file:
        file.write(gzip.compress(result, mtime=0) if output.endswith(".gz") else result)
    else:
        click.echo(result, nl=False)


def _decoded(data: bytes, name: str) -> tuple[str, str]:
    encoding = _MARKS.get(data[:2], "utf-8")
    try:
        return data.decode(encoding), encoding
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        place, hint = f"{name}:{line}", "Save it as UTF-8."
        if encoding == "utf-8" and not data.startswith(codecs.BOM_UTF8):
            with suppress(UnicodeDecodeError):
                text = data.decode("cp1252")
                message = f"{place}: this is not UTF-8, and was read as Windows-1252"
                display.show_notice(sed.Diagnostic("encoding", message, None, hint, "warning"))
                return text, "cp1252"
        raise sed.SedError("bad-encoding", f"this is not {encoding.upper()} text", place=place, hint=hint) from error


def replace_file(path: Path, data: bytes) -> None:
    """For a file that the user asked to have changed in place."""
    sed.OutputFile(path, None).write(data)
