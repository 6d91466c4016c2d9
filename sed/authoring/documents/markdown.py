"""Where the prose of a Markdown document is: paragraphs, headings, table cells, HTML, admonitions and footnotes."""

import re
from collections.abc import Iterator
from typing import NamedTuple

LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n|\Z)")
_FRONT_MATTER = re.compile(r"\A\ufeff?(?:(---|\+\+\+)\r?\n.*?\n\1[ \t]*(?=\r?\n))?", re.DOTALL)
# MkDocs indents what is under this line, which plain Markdown would take for code.
_INDENTING = re.compile(
    r"""(?P<indent>[ \t]*)(?:(?:!!!|\?\?\?\+?)[ ]+[\w-]+[\w -]*|===[ ]+(?="))(?:"(?P<title>.*)")?\s*$"""
)
_FOOTNOTE = re.compile(r"(?P<indent>[ ]{0,3})\[\^[^\]\s]+\]:")
# A site generator's variables and attributes keep Markdown itself from knowing this for what it is.
_LINK_TARGET = re.compile(r"[ ]{0,3}\[[^\]^]+\]:[ \t]*(?:<|\{\{|https?:)")
# GitHub's alerts, and the fences of Docusaurus, VitePress and Pandoc.
_LABEL = re.compile(r"[\s>]*(?P<label>\[![A-Za-z]+\][+-]?|:{3,}[ ]*\{?[.\w-]*\}?)")
# MyST puts an admonition in a code fence.
_FENCED = re.compile(
    r"\s*(?P<fence>`{3,}|~{3,})\{(?:admonition|attention|caution|danger|error|hint|important|note|seealso|tip|warning)\}"
)
_CELL = re.compile(r"(?:\\.|[^|\\\r\n])+")


class Stretch(NamedTuple):
    start: int
    end: int
    is_html: bool = False


def _blank(text: str) -> str:
    return re.sub(r"[^\r\n]", " ", text)


def without_frames(document: str) -> str:
    """With spaces in place of what only frames the prose, so that offsets hold."""
    lines, fence = LINE.findall(_FRONT_MATTER.sub(lambda matched: _blank(matched[0]), document, count=1)), None
    for at, line in enumerate(lines):
        if opening := _FENCED.match(line):
            lines[at], fence = _blank(line), opening["fence"]
        elif line.strip() == fence:
            lines[at], fence = _blank(line), None
        elif _LINK_TARGET.match(line):
            lines[at] = _blank(line)
        elif match := _LABEL.match(line):
            lines[at] = line[: match.start("label")] + _blank(match["label"]) + line[match.end() :]
    return "".join(lines)


def _as_commonmark(lines: list[str]) -> Iterator[str]:
    """Line for line, with what is under an admonition or a footnote as the body of a list item."""
    for line in lines:
        if match := _INDENTING.match(line):
            yield f"{match['indent']}-   # title\n"
        elif match := _FOOTNOTE.match(line):
            yield f"{match['indent']}-   footnote\n"
        else:
            yield line


def blocks_of(document: str) -> Iterator[Stretch]:
    from markdown_it import MarkdownIt

    lines = list(LINE.finditer(document))
    source = "".join(_as_commonmark([match[0] for match in lines]))
    for token in MarkdownIt("commonmark").enable("table").disable("inline").parse(source):
        if not token.map:
            continue
        first, end = lines[token.map[0]], lines[token.map[1] - 1].end()
        if token.type == "paragraph_open":
            label = _FOOTNOTE.match(first[0])
            yield Stretch(first.start() + (label.end() if label else 0), end)
        elif token.type == "html_block":
            yield Stretch(first.start() + max(0, first[0].find("<")), end, is_html=True)
        elif token.type == "tr_open":
            yield from (Stretch(*cell.span()) for cell in _CELL.finditer(document, *first.span()))
        elif token.type == "heading_open":
            yield from _heading(first)


def _heading(line: re.Match[str]) -> Iterator[Stretch]:
    if admonition := _INDENTING.match(line[0]):
        start, end = admonition.span("title")
    else:
        start, end = len(line[0]) - len(line[0].lstrip(" \t>#")), len(line[0].rstrip().rstrip("#"))
    if start < end:
        yield Stretch(line.start() + start, line.start() + end)
