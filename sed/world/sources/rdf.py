"""Triples from RDF text, in any syntax that pyoxigraph reads. It never fetches anything."""

import io
import re
import sys
from collections.abc import Callable
from itertools import islice
from typing import Any

import pyoxigraph as ox

from sed.errors import SedError
from sed.world.sources.blanks import with_stable_blanks
from sed.world.terms import Literal, Triple

# Relative IRIs resolve against this rather than the file's own address, so that moving a file changes nothing.
BASE = "urn:sed:world#"
# Told what is being done, and how much of that is done, from 0 to 1.
ProgressReport = Callable[[str, float], None]
_BLOCK = 20_000
_HINTS = {ox.RdfFormat.RDF_XML: "Mend the RDF/XML there."}


def read_text(
    text: str | bytes,
    place: str,
    syntax: ox.RdfFormat | None = None,
    progress: ProgressReport | None = None,
    *,
    lenient: bool = False,
) -> list[Triple]:
    """Turtle by default, read as TriG, which takes in Turtle and N-Triples. Bytes are UTF-8.

    If `lenient`, the IRIs are not checked.
    """
    data = text.encode(errors="replace") if isinstance(text, str) else text
    stream = io.BytesIO(data)
    terms = _Terms()
    triples: list[Triple] = []
    try:
        quads = ox.parse(stream, syntax or ox.RdfFormat.TRIG, base_iri=BASE, lenient=lenient)
        while block := [
            (terms[quad.subject], terms[quad.predicate], terms[quad.object]) for quad in islice(quads, _BLOCK)
        ]:
            triples += block
            if progress and len(triples) >= _BLOCK:
                progress(f"reading {place}", stream.tell() / len(data))
    except SyntaxError as error:
        reason = re.sub(r"^Parser error.*?: ", "", error.msg)
        where = f"{place}:{error.lineno}:{error.offset}" if error.lineno else place
        hint = "Mend the RDF there. In Turtle, declare each prefix and end each statement with a full stop."
        raise SedError("bad-world", reason, place=where, hint=_HINTS.get(syntax or ox.RdfFormat.TRIG, hint)) from error
    except MemoryError as error:
        if "buffer" not in str(error):
            raise
        # Not the machine's memory, but the parser's own buffer, which one term has filled.
        raise SedError(
            "too-long", "a term here is past the limit of 16 MiB", place=place, hint="Shorten it."
        ) from error
    return with_stable_blanks(triples) if terms.has_blanks else triples


def term_of(node: Any) -> Any:
    if isinstance(node, ox.Literal):
        return Literal(node.value, sys.intern(node.datatype.value), node.language or "")
    return node.value if isinstance(node, ox.NamedNode) else "_:" + str(node).removeprefix("_:")


class _Terms(dict[Any, Any]):
    """One value for each node, however often it comes."""

    has_blanks = False

    def __missing__(self, node: Any) -> Any:
        term = self[node] = term_of(node)
        if type(node) is not ox.NamedNode and type(node) is not ox.Literal:
            self.has_blanks = True
        return term
