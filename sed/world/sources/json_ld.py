"""JSON-LD, by itself or in a page's scripts. The standard drops much in silence: here it is kept, or warned of."""

import json
import re
from collections.abc import Iterator
from functools import cache
from html.parser import HTMLParser
from typing import Any
from urllib.parse import quote

import pyoxigraph as ox

from sed.base.notices import and_others, warn
from sed.errors import SedError
from sed.world.sources.contexts import ContextFiles, LocalContexts, parse_json, schema_org
from sed.world.sources.rdf import ProgressReport, read_text
from sed.world.terms import XSD, Literal, Triple, is_blank

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d(?:\.\d+)?)?(Z|[-+]\d\d:\d\d)?)?", re.ASCII)
_KEYWORDS = re.compile(
    "@(base|container|context|direction|graph|id|import|included|index|json|language|list|nest|none|prefix|propagate"
    "|protected|reverse|set|type|value|version|vocab)"
)
# The parser calls itself for each level, and has no way to fail softly.
_MAX_DEPTH = 200
_SHOWN_KEYS = 5


def read_json_ld(text: str, place: str, files: ContextFiles, progress: ProgressReport | None = None) -> list[Triple]:
    return _read([(1, text)], place, files, progress)


def read_page(text: str, place: str, files: ContextFiles) -> list[Triple]:
    page = _ScriptFinder()
    # An excerpt from a page may stop short of the tag that ends its script.
    page.feed(text + "</script>")
    if not page.scripts:
        hint = 'Only what is in <script type="application/ld+json"> is read.'
        raise SedError("bad-world", "this page has no JSON-LD in it", place=place, hint=hint)
    return _read(page.scripts, place, files, None)


class _ScriptFinder(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        # Each with the line that it begins on.
        self.scripts: list[tuple[int, str]] = []
        self._is_inside = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._is_inside = tag == "script" and (dict(attrs).get("type") or "").lower().startswith("application/ld+json")

    def handle_endtag(self, tag: str) -> None:
        self._is_inside = False

    def handle_data(self, data: str) -> None:
        if self._is_inside and data.strip():
            self.scripts.append((self.getpos()[0], data))


def _read(
    texts: list[tuple[int, str]], place: str, files: ContextFiles, progress: ProgressReport | None
) -> list[Triple]:
    contexts = LocalContexts(files, place)
    try:
        documents = [parse_json(text, place, line) for line, text in texts]
        nodes = [node for document in documents for node in (document if isinstance(document, list) else [document])]
        contexts.fill(nodes)
        odd_keys = sorted(set(_odd_keys(nodes, 0)))
    except RecursionError as error:
        message = f"this JSON is more than {_MAX_DEPTH} levels deep"
        raise SedError("too-long", message, place=place, hint="Give the inner nodes an @id, and list them.") from error
    # Only the lenient parser shows what the strict one drops. A key that no context defines comes out as it went in.
    found = _parsed(nodes, place, progress)
    undefined = sorted({predicate for _, predicate, _ in found if ":" not in predicate})
    _warn_of_keys([*odd_keys, *undefined], place)
    triples = _mended([triple for triple in found if ":" in triple[1]], place)
    return _with_dates(triples) if contexts.has_schema_org else triples


def _parsed(nodes: list[Any], place: str, progress: ProgressReport | None) -> list[Triple]:
    try:
        return read_text(json.dumps(nodes, ensure_ascii=False), place, ox.RdfFormat.JSON_LD, progress, lenient=True)
    except SedError as error:
        # Its line and column would be those of the text that was made here.
        raise SedError(error.code, error.message, place=place, hint="Mend the JSON-LD.") from error


def _odd_keys(value: Any, depth: int) -> Iterator[str]:
    """Those that look like keywords and are none, such as "@Type", and any @id that does."""
    if depth > _MAX_DEPTH:
        raise RecursionError
    if isinstance(value, dict):
        names = [*value, value["@id"]] if isinstance(value.get("@id"), str) else value
        yield from (name for name in names if re.fullmatch("@[a-zA-Z]+", name) and not _KEYWORDS.fullmatch(name))
    for each in value.values() if isinstance(value, dict) else value:
        if isinstance(each, dict | list):
            yield from _odd_keys(each, depth + 1)


def _warn_of_keys(keys: list[str], place: str) -> None:
    if keys:
        shown = ", ".join(f'"{key}"' for key in keys[:_SHOWN_KEYS]) + (" and more" if len(keys) > _SHOWN_KEYS else "")
        message = f"the context does not define {shown}, so that is dropped"
        warn("node-dropped", message, 'Define each in "@context", or give it an "@vocab".', place=place)


def _is_iri(text: str) -> bool:
    try:
        ox.NamedNode(text)
    except ValueError:
        return False
    return True


def _tagged(value: Literal) -> Literal:
    """Pages often give a locale, such as "en_US", for a language."""
    if not value.language:
        return value
    return value._replace(
        language="-".join(re.findall("[a-z]+|(?<=[-_])[0-9]+", value.language.lower().lstrip("-_"))) or "und"
    )


def _mended(triples: list[Triple], place: str) -> list[Triple]:
    """An @id with a space in it is no IRI, and would take its whole node with it."""
    faulty: list[str] = []

    @cache
    def iri(text: str) -> str | None:
        if is_blank(text) or _is_iri(text):
            return text
        faulty.append(text)
        scheme, colon, rest = text.strip().partition(":")
        attempts = (quote(text.strip(), safe="%/:?#@!$&'()*+,;="), scheme + colon + quote(rest, safe="/:"))
        return next(filter(_is_iri, attempts), None)

    kept: list[Triple] = []
    for subject, predicate, value in triples:
        first, second, third = (
            iri(subject),
            iri(predicate),
            _tagged(value) if isinstance(value, Literal) else iri(value),
        )
        if first and second and third and not is_blank(second):
            kept.append((first, second, third))
    hint = "Write it with no spaces or other characters that an IRI may not have."
    if escaped := [each for each in faulty if iri(each)]:
        message = f'"{escaped[0]}" is not an IRI, and rather than be dropped is read as {iri(escaped[0])}'
        warn("iri-mended", message + and_others(len(escaped)), hint, place=place)
    if lost := [each for each in faulty if not iri(each)]:
        warn("node-dropped", f'"{lost[0]}" is not an IRI, so it is dropped{and_others(len(lost))}', hint, place=place)
    return kept


def _with_dates(triples: list[Triple]) -> list[Triple]:
    dated = {schema_org()["context"]["@vocab"] + name for name in schema_org()["dates"]}

    def typed(value: Literal) -> Literal:
        if value.datatype != XSD + "string" or not (match := _ISO_DATE.fullmatch(value.text)):
            return value
        text = value.text if match[2] or not match[1] else f"{value.text[:16]}:00{match[3] or ''}"
        return Literal(text, XSD + ("dateTime" if match[1] else "date"))

    return [(s, p, typed(o) if p in dated and isinstance(o, Literal) else o) for s, p, o in triples]
