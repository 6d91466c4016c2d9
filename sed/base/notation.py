"""What the notations for lexicon and grammar share: comments, continued lines, a version, errors with a place."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyparsing as pp

from sed.base.files import read_text
from sed.errors import SedError

FORMAT = "1"


def _blocks(text: str) -> Iterator[tuple[int, str]]:
    """Yield each statement with its first line's number. An indented line continues the one above."""
    first, lines = 0, list[str]()
    for number, line in enumerate(text.replace("\u00a0", " ").split("\n"), 1):
        line = "" if line.lstrip().startswith("#") else line.rstrip()
        if line and not (line[0].isspace() and lines):
            if lines:
                yield first, "\n".join(lines).rstrip()
            first, lines = number, []
        if line or lines:
            lines.append(line)
    if lines:
        yield first, "\n".join(lines).rstrip()


def statements(path: Path, statement: pp.ParserElement, hint: str) -> Iterator[tuple[str, Any]]:
    """Yield the place and parse of each statement in a file."""
    for line, block in _blocks(read_text(path)):
        place = f"{path}:{line}"
        keyword, *rest = block.split(maxsplit=1)
        if keyword == "format":
            if rest != [FORMAT]:
                message = f"this version reads format {FORMAT}, not {' '.join(rest) or 'an empty one'}"
                raise SedError("unknown-format", message, place=place, hint="Upgrade semantic-enquiry-desk.")
            continue
        try:
            yield place, statement.parse_string(block, parse_all=True)
        except pp.ParseBaseException as error:
            place = f"{path}:{line + error.lineno - 1}:{error.col}"
            message = f"{error.msg[:1].lower()}{error.msg[1:]}, found {error.found or 'the end of the line'}"
            raise SedError("bad-notation", message, place=place, hint=hint) from error
