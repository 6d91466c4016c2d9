"""Lines from a file or a pipe, as soon as they arrive, whatever their encoding and line ends."""

import codecs
import io
import os
import re
from collections.abc import Iterator
from typing import IO, Any

import sed
from sed.cli import display

MAX_LINE_CHARACTERS = 64 << 20
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_BLOCK = 1 << 16

# A line's number, and its text. Bytes that are not text come through as surrogates.
Line = tuple[int, str]


def arrivals(stream: IO[Any]) -> Iterator[list[Line]]:
    """The lines that are not blank, in the groups in which they come. One past the limit is cut just past it."""
    # Not the stream's own `read`, whose lock a thread could still hold when the program ends.
    block = os.read(stream.fileno(), _BLOCK)
    encoding = next((name for mark, name in _MARKS.items() if block.startswith(mark)), "utf-8-sig")
    errors = "surrogateescape" if encoding == "utf-8-sig" else "replace"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), translate=True)
    number, unfinished, length = 1, list[str](), 0
    while True:
        text = decoder.decode(block, final=not block) + ("" if block else "\n")
        first, *rest = text.split("\n")
        if length <= MAX_LINE_CHARACTERS:
            unfinished.append(first)
            length += len(first)
        if rest:
            lines = ["".join(unfinished), *rest[:-1]]
            yield [(at, _legible(line, at)) for at, line in enumerate(lines, number) if line.strip()]
            number, unfinished, length = number + len(lines), rest[-1:], len(rest[-1])
        if not block:
            return
        block = os.read(stream.fileno(), _BLOCK)


def _legible(line: str, number: int) -> str:
    """A line that is not UTF-8 is Windows-1252, if it can be."""
    if line.isascii() or not re.search("[\udc80-\udcff]", line):
        return line
    try:
        text = line.encode("ascii", "surrogateescape").decode("cp1252")
    except UnicodeError:
        return line
    message = f"line {number} is not UTF-8, and was read as Windows-1252"
    display.show_notice(sed.Diagnostic("encoding", message, None, "Save it as UTF-8.", "warning"))
    return text


def lines_of(stream: IO[Any]) -> Iterator[Line]:
    return (line for group in arrivals(stream) for line in group)
