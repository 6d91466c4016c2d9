"""An author's file: its text whatever its encoding, and changes to it that leave all other bytes as they were."""

import codecs
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Literal

import sed
from sed.cli import display
from sed.cli.rewriting import replace_file

MAX_BYTES = 64 << 20
_SYNTAXES: dict[str, Literal["text", "markdown", "xml"]] = {".txt": "text", ".md": "markdown", ".markdown": "markdown"}
_SYNTAXES |= dict.fromkeys((".xml", ".dita", ".xhtml"), "xml")
# The mark is kept as a character, so that it is written back. UTF-32's begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")


def paths_of(names: Iterable[str]) -> Iterator[Path]:
    for path in map(Path, names):
        if path.is_dir():
            visible = (p for p in path.rglob("*") if not any(part[0] == "." for part in p.relative_to(path).parts))
            paths = sorted(other for other in visible if other.suffix.lower() in _SYNTAXES and other.is_file())
            if not paths:
                hint = f"A folder is searched for {', '.join(_SYNTAXES)}. Name any other file itself."
                display.show_notice(
                    sed.Diagnostic("no-documents", f"{path} has nothing to check", None, hint, "warning")
                )
            yield from paths
        else:
            yield path


class Document:
    def __init__(self, path: Path, encoding: str | None) -> None:
        self.path = path
        # Whether nothing in the file or the options says that its encoding is the one that was taken.
        self.is_guessed = False
        self._data = self._read()
        self.encoding = self._encoding(encoding)
        try:
            self.text = self._data.decode(self.encoding)
        except (LookupError, UnicodeError) as error:
            line = self._data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            message, hint = f"this cannot be read as {self.encoding}", "Save it as UTF-8, or give --encoding."
            raise sed.SedError("bad-encoding", message, place=f"{path}:{line}", hint=hint) from error
        if "\0" in self.text:
            line = self.text.count("\n", 0, self.text.index("\0")) + 1
            message, hint = "this is not text: it has a NUL character", "Export it as text or XML."
            raise sed.SedError("bad-document", message, place=f"{path}:{line}", hint=hint)
        is_xml = self.text.lstrip("\ufeff").startswith("<?xml")
        self.syntax = "xml" if is_xml else _SYNTAXES.get(path.suffix.lower(), "text")

    def _read(self) -> bytes:
        try:
            with self.path.open("rb") as file:
                data = file.read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            message = f"cannot read this file: {(getattr(error, 'strerror', None) or str(error)).lower()}"
            raise sed.SedError("unreadable-file", message, place=str(self.path), hint="Check the path.") from error
        if len(data) > MAX_BYTES:
            raise sed.SedError("too-long", "this is past the limit of 64 MiB", place=str(self.path), hint="Split it.")
        return data

    def _encoding(self, given: str | None) -> str:
        data = self._data
        if marked := next((name for mark, name in _MARKS.items() if data.startswith(mark)), given):
            return marked
        if declared := _DECLARED.match(data):
            return declared[1].decode()
        if data[:2].count(0) == 1 and data[2:4].count(0) == 1:
            return "utf-16-be" if data[0] == 0 else "utf-16-le"
        try:
            data.decode()
        except UnicodeError:
            self.is_guessed = True
        return "cp1252" if self.is_guessed else "utf-8"

    def save(self, text: str) -> None:
        """Only if nobody else has changed the file, and its encoding gives the same bytes back."""
        if self._read() != self._data:
            message, hint = "this file was changed by something else, and is left as it is", "Run the check again."
            raise sed.SedError("changed-file", message, place=str(self.path), hint=hint)
        if self.text.encode(self.encoding) != self._data:
            message = f"writing this as {self.encoding} would change other bytes"
            raise sed.SedError("bad-encoding", message, place=str(self.path), hint="Save it as UTF-8.")
        data = text.encode(self.encoding)
        replace_file(self.path, data)
        self._data, self.text = data, text
