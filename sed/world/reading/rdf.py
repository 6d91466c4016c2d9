"""Triples from RDF text, in any syntax that pyoxigraph reads. It never fetches anything."""

import re
from typing import Any

import pyoxigraph as ox

from sed.errors import SedError
from sed.world.reading.blanks import with_stable_blanks
from sed.world.terms import Literal, Term, Triple

# Relative IRIs resolve against this rather than the file's own address, so that moving a file changes nothing.
BASE = "urn:sed:world#"
_HINTS = {
    ox.RdfFormat.JSON_LD: "Mend the JSON-LD there. A context is never fetched, so write it into the file.",
    ox.RdfFormat.RDF_XML: "Mend the RDF/XML there.",
}


def read_text(text: str, place: str, syntax: ox.RdfFormat | None = None) -> list[Triple]:
    """Turtle by default, read as TriG, which takes in Turtle and N-Triples."""
    shared: dict[Any, Term] = {}

    def term(node: Any) -> Any:
        found = shared.get(node)
        if found is None:
            if isinstance(node, ox.Literal):
                found = Literal(node.value, node.datatype.value, node.language or "")
            else:
                found = node.value if isinstance(node, ox.NamedNode) else "_:" + str(node).removeprefix("_:")
            shared[node] = found
        return found

    try:
        quads = ox.parse(text.encode(errors="replace"), syntax or ox.RdfFormat.TRIG, base_iri=BASE)
        return with_stable_blanks([(term(quad.subject), term(quad.predicate), term(quad.object)) for quad in quads])
    except SyntaxError as error:
        reason = re.sub(r"^Parser error.*?: ", "", error.msg)
        where = f"{place}:{error.lineno}:{error.offset}" if error.lineno else place
        hint = "Mend the RDF there. In Turtle, declare each prefix and end each statement with a full stop."
        raise SedError("bad-world", reason, place=where, hint=_HINTS.get(syntax or ox.RdfFormat.TRIG, hint)) from error
