"""The files that are written for a user, none of which may take the place of something else."""

import os
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from sed.base.drafts import write_atomically
from sed.base.files import encoding_of, path_of
from sed.errors import SedError

# How each kind of file begins.
_KINDS = {
    "conversation": r'(?s)\s*\{.*"kind":\s*"semantic-enquiry-desk conversation"',
    "marked corpus": r'\s*\{.*"semantic-enquiry-desk marked corpus"',
    "model": r"semantic-enquiry-desk model, format ",
    "scores file": r"(\s*#.*\n|\s*format \d+\s*\n)*+\s*(weight|rule) \S+ +[-+.\d]",
    "drawing": r"(?s)(\s*<[?!][^>]*>)*+\s*<svg\b",
    "world that was exported": r"(?s).*urn:sed:export",
    "treebank": r"(\s*#.*\n)*+\s*\d[\d.-]*(\t[^\t\n]*){9}(\n|$)",
}
_BEGINNING_BYTES = 1 << 16


class OutputFile:
    """A place to write one `kind` of file, checked at once so that no work is wasted.

    `path` may be new, empty, or of that kind already, but none of the `inputs`. The kinds are "conversation",
    "drawing", "marked corpus", "model", "scores file", "treebank" and "world that was exported". With None, any file
    may be rewritten.
    """

    def __init__(
        self, path: str | os.PathLike[str], kind: str | None, *, inputs: Iterable[str | os.PathLike[str]] = ()
    ) -> None:
        if kind is not None and kind not in _KINDS:
            raise SedError("bad-request", f'"{kind}" is no kind of file', hint=f"Use: {', '.join(_KINDS)}.")
        self._path = path_of(path)
        self._kind = kind
        for each in inputs:
            with suppress(OSError, ValueError):
                if self._path.is_file() and self._path.samefile(path_of(each)):
                    raise self._refusal("this is one of the files that are being read")
        self._check()

    def write(self, data: str | bytes) -> None:
        """Write `data`, text as UTF-8, all at once or not at all. A link is followed, and the file keeps its mode.

        >>> drawing = sed.load().interpret("Open the box.").to_svg()
        >>> sed.OutputFile("arcs.svg", "drawing").write(drawing)
        >>> sed.OutputFile("arcs.svg", "model")
        Traceback (most recent call last):
        sed.errors.SedError: arcs.svg: this file is not a model, so it is left as it is
        """
        self._check()
        with self._writing():
            write_atomically(self._path, data.encode() if isinstance(data, str) else data)

    def _check(self) -> None:
        with self._writing():
            if self._path.is_dir():
                raise OSError("it is a folder")
            if not self._path.parent.is_dir():
                raise OSError("there is no such folder")
            if not self._path.is_file():
                return
            if not os.access(self._path, os.W_OK):
                raise OSError("it is read-only")
            if self._kind and self._path.stat().st_size and not re.match(_KINDS[self._kind], self._beginning()):
                raise self._refusal(f"this file is not a {self._kind}")

    def _beginning(self) -> str:
        with self._path.open("rb") as file:
            data = file.read(_BEGINNING_BYTES)
        with suppress(zlib.error):
            data = zlib.decompressobj(wbits=31).decompress(data, _BEGINNING_BYTES)
        return re.sub("\r\n?", "\n", data.decode(encoding_of(data), errors="replace"))

    def _refusal(self, reason: str) -> SedError:
        hint = "Give another name, or remove that file first."
        return SedError("would-overwrite", f"{reason}, so it is left as it is", place=str(self._path), hint=hint)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except (OSError, ValueError) as error:
            message = f"cannot write this file: {(getattr(error, 'strerror', None) or str(error)).lower()}"
            raise SedError("unwritable-file", message, place=str(self._path), hint="Check the folder.") from error
