"""Telling a file of plain English from the other things that a .txt may hold."""

import os
import re
from codecs import BOM_UTF16_BE, BOM_UTF16_LE

from sed.base.files import decode, path_of, read_unpacked
from sed.errors import SedError

_COMMENT = re.compile(r"^[ \t]*#.*", re.MULTILINE)
_MARKUP = re.compile(r"(?i)[<@{\[]|_?:|(prefix\s+\S*:|base\s+<)")
_SENTENCE_END = re.compile(r"[.!?][\"'”’)]?(\s|$)")


def story_in(source: object) -> str | None:
    """The text of a .txt file, or one with no suffix, that begins with a sentence. Its comments become spaces."""
    if not isinstance(source, str | os.PathLike) or os.path.splitext(source)[1].lower() not in (".txt", ""):
        return None
    if not os.path.isfile(path := path_of(source)):
        return None
    if b"\0" in (data := read_unpacked(path)) and not data.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
        return None
    try:
        text = re.sub("\r\n?", "\n", decode(data, str(path)))
    except SedError:
        # It may be XML that names its own encoding. If not, the reader of files says what is wrong.
        return None
    text = _COMMENT.sub(lambda comment: " " * len(comment[0]), text)
    first = text.lstrip().partition("\n")[0].rstrip()
    if not first or _MARKUP.match(first) or re.search(r"[\t|;]|,\S\D|\S {2,}[^A-Z\s]", first):
        return None
    # A table's heading has no full stop, and its cells have a word or two each.
    is_wordy = len(first.split()) > 2 * (first.count(",") + 1) and not re.search(r"\S {2,}\S", first)
    return text if _SENTENCE_END.search(first) or (is_wordy and first[0].isupper()) else None
