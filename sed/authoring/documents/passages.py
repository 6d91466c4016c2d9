"""The prose of a document, with the place in it of every character: plain text, Markdown or XML."""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

from sed.authoring.documents.markdown import LINE, blocks_of, without_frames
from sed.errors import SedError

_COMMENT = r"<!--.*?-->"
_ENTITY = r"&[#]?\w{1,30};"
_ELEMENT = r"""</?[A-Za-z_][\w:.-]*(?:\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*)?/?>"""
_OUR_TAG = r"<\?CTE\b[^<>]{0,500}>"
_BULLET = r"(?:[-*+•]|\(?\d{1,3}(?:\.\d{1,3})*[.)]|\(?[a-z]\))\s+(?:\[[ xX]\]\s+)?"
_LEAD = re.compile(rf"[\s\ufeff>]*(?P<item>{_BULLET})?")
_IN_TEXT = re.compile(rf"(?P<kept>{_OUR_TAG})|{_COMMENT}", re.DOTALL)
# A few words in bold with a capital, in the middle of a sentence, are the label of a button or a menu.
_BOLD_LABEL = r"(?<=[\w>→][ ])\*\*[A-Z][a-z][^\s*`:]*(?:[ ][^\s*`:]+){0,5}(?<![a-z][.!?,])\*\*(?!\w)"
_IN_MARKDOWN = re.compile(
    rf"""(?P<kept>{_OUR_TAG}|{_BOLD_LABEL}) | (?P<ticks>`+)(?P<code>.+?)(?P=ticks)
    | <(?P<address>https?:[^\s<>]+)> | {_COMMENT}
    | (?P<variable>\{{\{{[^{{}}]*\}}\}}) | (?P<space><br\s*/?>)
    | <(?P<name>code|kbd|tt|samp)>(?P<marked>[^<]+)</(?P=name)>
    | {_ELEMENT} | (?P<entity>{_ENTITY}) | !\[[^\]]*\]\([^)]*\) | \[\^[^\]]*\] | \]\([^)]*\) | \]\[[^\]]*\] | [\[\]]
    | \{{%.*?%\}} | \{{[:\#][^{{}}]*\}}
    | \\(?=[^\w\s]) | \*+ | ~~ | (?<!\w)_+ | _+(?!\w)""",
    re.DOTALL | re.VERBOSE,
)
_IN_XML = re.compile(
    rf"(?P<kept>{_OUR_TAG})|{_COMMENT}|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<!DOCTYPE[^[>]*(?:\[.*?\])?\s*>"
    rf"|(?P<element>{_ELEMENT})|(?P<entity>{_ENTITY})",
    re.DOTALL,
)
_LONGEST_CODE = 300
_NOT_PROSE = frozenset({"pre", "codeblock", "programlisting", "screen", "script", "style"})
_CODE = frozenset({"code", "codeph", "literal", "filename", "filepath", "command", "kbd", "tt", "samp"})
_CODE |= {"uicontrol", "wintitle", "cmdname", "userinput", "guilabel", "guibutton", "guimenu", "guimenuitem", "keycap"}
_INLINE = _CODE | {"a", "b", "i", "u", "em", "strong", "emphasis", "term", "ph", "span", "xref", "link"}
_HTML_BLOCKS = frozenset({"p", "div", "li", "ul", "ol", "tr", "td", "th", "dt", "dd", "table", "summary", "details"})
_HTML_EMPTY = frozenset({"br", "hr", "img", "input", "source"})


class Passage(NamedTuple):
    """A paragraph, heading or item. `starts` and `ends` say where in the document each character of it is."""

    text: str
    starts: list[int]
    ends: list[int]


class _Writer:
    def __init__(self, document: str) -> None:
        self._document = document
        self._parts: list[str] = []
        self._starts: list[int] = []
        self._ends: list[int] = []

    @property
    def is_mid_sentence(self) -> bool:
        return "".join(self._parts[-4:]).rstrip()[-1:] not in ".!?:"

    def copy(self, start: int, end: int) -> None:
        self._parts.append(self._document[start:end])
        self._starts += range(start, end)
        self._ends += range(start + 1, end + 1)

    def put(self, text: str, start: int, end: int) -> None:
        """Something that stands for a stretch of the document."""
        self._parts.append(text)
        self._starts += [start] * len(text)
        self._ends += [end] * len(text)

    def put_name(self, code: str, start: int, end: int) -> None:
        """Code in a sentence does the work of a name."""
        if name := " ".join(code.replace("`", " ").split())[:_LONGEST_CODE]:
            self.put(f"`{name}`", start, end)

    def put_entity(self, found: re.Match[str]) -> None:
        if (meaning := html.unescape(found[0])) == found[0]:
            self.put_name(meaning, *found.span())
        else:
            self.put(meaning, *found.span())

    def finish(self) -> Iterator[Passage]:
        if (text := "".join(self._parts)).strip():
            yield Passage(text, self._starts, self._ends)
        self._parts, self._starts, self._ends = [], [], []


def passages(document: str, syntax: str, place: str) -> Iterator[Passage]:
    if syntax == "xml":
        _check_well_formed(document, place)
        yield from _of_elements(document, 0, len(document))
    elif syntax == "markdown":
        plain = without_frames(document)
        for block in blocks_of(plain):
            if block.is_html:
                yield from _of_elements(plain, block.start, block.end, within="div")
            else:
                yield from _of_stretch(plain, block.start, block.end, _IN_MARKDOWN)
    else:
        lines = list(LINE.finditer(document))
        for numbers in filter(None, _text_paragraphs([match[0] for match in lines])):
            yield from _of_stretch(document, lines[numbers[0]].start(), lines[numbers[-1]].end(), _IN_TEXT)


def _text_paragraphs(lines: list[str]) -> Iterator[range]:
    first = 0
    for at, line in enumerate([*lines, ""]):
        lead = _LEAD.match(line)
        # A short line with no full stop, before a capital, is a heading or an item. Wrapped lines are long.
        before = _IN_TEXT.sub("", lines[at - 1]).strip() if at else ""
        is_new = len(before) < 40 and before[-1:].isalnum() and line.lstrip()[:1].isupper()
        if not re.search(r"\w", line) or (lead and lead["item"]) or is_new:
            yield range(first, at)
            first = at + (not re.search(r"\w", line))


def _of_stretch(document: str, first: int, last: int, markup: re.Pattern[str]) -> Iterator[Passage]:
    # Bullets and quoting marks become spaces, so that markup can be found across lines.
    lines = LINE.findall(document, first, last)
    text = "".join(_LEAD.sub(lambda lead: " " * len(lead[0]), line, count=1) for line in lines)
    writer, done = _Writer(document), 0
    for match in (*markup.finditer(text), None):
        for piece in re.compile(r"\S+|\s+").finditer(text, done, match.start() if match else last - first):
            if piece[0].isspace():
                writer.put(" ", first + piece.start(), first + piece.end())
            else:
                writer.copy(first + piece.start(), first + piece.end())
        if match:
            done, span, parts = match.end(), (first + match.start(), first + match.end()), match.groupdict()
            if parts["kept"]:
                writer.copy(*span)
            elif parts.get("entity") or parts.get("space"):
                writer.put(" " if parts["space"] else html.unescape(match[0]), *span)
            elif code := parts.get("code") or parts.get("address") or parts.get("marked") or parts.get("variable"):
                writer.put_name(code, *span)
    yield from writer.finish()


def _check_well_formed(document: str, place: str) -> None:
    """Entities are neither expanded nor fetched."""
    parser = expat.ParserCreate("utf-8")
    parser.UseForeignDTD(True)
    parser.DefaultHandler = lambda data: None
    try:
        # A tag as the paper writes it is not quite XML.
        parser.Parse(re.sub(_OUR_TAG, lambda tag: " " * len(tag[0]), document).encode(errors="replace"), True)
    except expat.ExpatError as error:
        where = f"{place}:{error.lineno}:{error.offset + 1}"
        raise SedError("bad-document", expat.ErrorString(error.code), place=where, hint="Mend the XML.") from error


def _of_elements(document: str, first: int, last: int, within: str = "") -> Iterator[Passage]:
    """HTML in Markdown is taken to be `within` an element, and need not close what it opens."""
    writer, done = _Writer(document), first
    # For each element that is open, its name and whether it is within a sentence.
    elements = [(within, False)] if within else []
    for match in (*_IN_XML.finditer(document, first, last), None):
        names, end = {name for name, _ in elements}, match.start() if match else last
        is_prose = bool(elements) and names.isdisjoint(_NOT_PROSE)
        if is_prose and not names.isdisjoint(_CODE):
            writer.put_name(html.unescape(document[done:end]), done, end)
        elif is_prose:
            writer.copy(done, end)
        if match is None:
            break
        done = match.end()
        if match["element"]:
            name = re.split(r"[\s/>]", match[0].lstrip("</"))[0].rpartition(":")[2].lower()
            if match[0].startswith("</"):
                inline = _closed(elements, name, bool(within))
            else:
                is_block = name in _NOT_PROSE or (within and name in _HTML_BLOCKS)
                inline = name in _INLINE or (not is_block and writer.is_mid_sentence)
                if match[0].endswith("/>") or (within and name in _HTML_EMPTY):
                    writer.put(" ", *match.span())
                else:
                    elements.append((name, inline))
            if not inline:
                yield from writer.finish()
        elif is_prose and match["kept"]:
            writer.copy(*match.span())
        elif is_prose and match["entity"]:
            writer.put_entity(match)
    yield from writer.finish()


def _closed(elements: list[tuple[str, bool]], name: str, kept: int) -> bool:
    """Close an element and any that are open inside it, but not the first `kept`. Return whether it was inline."""
    for at in reversed(range(kept, len(elements))):
        if elements[at][0] == name:
            inline = elements[at][1]
            del elements[at:]
            return inline
    return False
