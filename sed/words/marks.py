"""An author's answers, kept in the text as KANT's tags: with<?CTE attach head='fasten' modi='with'?> the lever."""

import html
import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from sed.meaning.diagnostics import Problem
from sed.meaning.lattice import Edge, Lattice
from sed.meaning.senses import Extent
from sed.words.tokens import TextToken, fold

# The paper closes a tag with ">", and XML with "?>".
TAG = re.compile(r"<\?CTE\b([^<>]{0,500})>")
_ATTRIBUTE = re.compile(r"""(\w+)\s*=\s*['"‘’“”]([^'"‘’“”]*)['"‘’“”]""")


class Mark(NamedTuple):
    # "attach" or "means".
    kind: str
    attributes: dict[str, str]
    span: Extent

    def stale(self, reason: str) -> Problem:
        return Problem("stale-tag", f"this tag no longer fits: {reason}", self.span, "Delete it, and answer again.")


class Pin(NamedTuple):
    """The word that opens a phrase, and the head that the author gave the phrase."""

    link: Extent
    head: Extent
    mark: Mark


def written_tag(kind: str, **attributes: str) -> str:
    """In ASCII, so that it can go into a file of any encoding."""
    pairs = "".join(f" {name}='{html.escape(value)}'" for name, value in attributes.items() if value)
    return f"<?CTE {kind}{pairs}?>".encode("ascii", "xmlcharrefreplace").decode()


def take_marks(text: str) -> tuple[str, list[Mark]]:
    """The text with spaces in place of its tags, so that offsets hold; and the tags."""
    if "<?CTE" not in text:
        return text, []
    marks = [
        Mark(
            next(iter(match[1].rstrip("?").split()), ""),
            {name: html.unescape(value) for name, value in _ATTRIBUTE.findall(match[1])},
            Extent(*match.span()),
        )
        for match in TAG.finditer(text)
    ]
    return TAG.sub(lambda match: " " * len(match[0]), text), marks


def namesakes(word: str, before: Sequence[TextToken], lemmas: Callable[[str], Iterable[str]]) -> list[TextToken]:
    """The words that a tag's `head` may mean, the nearest first."""
    wanted = fold(word).rpartition(" ")[2]
    return [token for token in reversed(before) if token.text == wanted or wanted in lemmas(token.text)]


def heeded(
    marks: Sequence[Mark], tokens: Sequence[TextToken], lattice: Lattice, lemmas: Callable[[str], Iterable[str]]
) -> tuple[list[Pin], list[Problem]]:
    """Narrow the lattice to the senses that are tagged, and find the attachments that are."""
    pins, problems = [], []
    for mark in marks:
        at = max(0, sum(token.span.end <= mark.span.start for token in tokens) - 1)
        word, given = tokens[at], mark.attributes
        if mark.kind == "means" and "sem" in given:
            if not _narrow(lattice, word.span, given["sem"]):
                problems.append(mark.stale(f'"{word.text}" has no sense "{given["sem"]}"'))
        elif mark.kind != "attach" or "head" not in given:
            problems.append(mark.stale("it should be `attach` with a head, or `means` with a sem"))
        elif fold(given.get("modi", word.text)).rpartition(" ")[2] != word.text:
            problems.append(mark.stale(f'it is for "{given["modi"]}", and follows "{word.text}"'))
        else:
            back = given.get("back", "1")
            heads = (
                namesakes(given["head"], tokens[:at], lemmas)[int(back) - 1 :]
                if re.fullmatch("[1-9][0-9]?", back)
                else []
            )
            if heads:
                pins.append(Pin(word.span, heads[0].span, mark))
            else:
                problems.append(mark.stale(f'there is no "{given["head"]}" before it'))
    return pins, problems


def _narrow(lattice: Lattice, span: Extent, sense: str) -> bool:
    def narrowed(edge: Edge) -> Edge | None:
        if edge.word.span.end != span.end:
            return edge
        nouns = tuple(noun for noun in edge.word.nouns if noun.name == sense)
        verbs = tuple(verb for verb in edge.word.verbs if verb.name == sense)
        is_approved = sense in edge.word.traits.get("senses", "").split("|")
        word = edge.word._replace(nouns=nouns or edge.word.nouns, verbs=verbs or edge.word.verbs)
        word = word._replace(traits={**word.traits, "sense": sense})
        return edge._replace(word=word) if nouns or verbs or is_approved else None

    kept = [[new for edge in edges if (new := narrowed(edge))] for edges in lattice]
    fits = any(edge.word.span.end == span.end for edges in kept for edge in edges)
    if fits:
        lattice[:] = kept
    return fits
