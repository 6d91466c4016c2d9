"""Triples from RDF files, Turtle text and rdflib graphs, and back to an rdflib graph."""

from __future__ import annotations

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyoxigraph as ox

from sed.errors import SedError
from sed.files import decode, read_bytes
from sed.world.terms import RDF, XSD, Literal, Term, Triple, is_blank

if TYPE_CHECKING:
    import rdflib

# Relative IRIs resolve against this rather than the file's own address, so that moving a file changes nothing.
_BASE = "urn:sed:world#"
_FORMATS = {".rdf": ox.RdfFormat.RDF_XML, ".xml": ox.RdfFormat.RDF_XML, ".nq": ox.RdfFormat.N_QUADS}


def read_file(path: Path) -> list[Triple]:
    text = decode(read_bytes(path), str(path))
    is_xml = re.match(r"\s*<(\?xml|rdf:RDF)", text)
    return read_text(text, str(path), ox.RdfFormat.RDF_XML if is_xml else _FORMATS.get(path.suffix.lower()))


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
        quads = ox.parse(text.encode(errors="replace"), syntax or ox.RdfFormat.TRIG, base_iri=_BASE)
        return _with_stable_blanks([(term(quad.subject), term(quad.predicate), term(quad.object)) for quad in quads])
    except SyntaxError as error:
        reason = re.sub(r"^Parser error.*?: ", "", error.msg)
        where = f"{place}:{error.lineno}:{error.offset}" if error.lineno else place
        hint = "Mend the RDF there. In Turtle, declare each prefix and end each statement with a full stop."
        raise SedError("bad-world", reason, place=where, hint=hint) from error


def read_graph(graph: rdflib.Graph) -> list[Triple]:
    import rdflib

    if not isinstance(graph, rdflib.Graph):
        raise SedError(
            "bad-world", f"a world cannot be a {type(graph).__name__}", hint="Give a path or an rdflib Graph."
        )

    def term(node: Any) -> Any:
        if isinstance(node, rdflib.Literal):
            datatype = node.datatype or (RDF + "langString" if node.language else XSD + "string")
            return Literal(str(node), str(datatype), (node.language or "").lower())
        return f"_:{node}" if isinstance(node, rdflib.BNode) else str(node)

    statements = graph.quads() if isinstance(graph, rdflib.ConjunctiveGraph) else graph
    return _with_stable_blanks([(term(s), term(p), term(o)) for s, p, o, *_ in statements])


def to_graph(triples: Iterable[Triple]) -> rdflib.Graph:
    import rdflib

    def node(term: Term) -> Any:
        if isinstance(term, Literal):
            plain = term.language or term.datatype == XSD + "string"
            return rdflib.Literal(term.text, term.language or None, None if plain else term.datatype)
        return rdflib.BNode(term[2:]) if is_blank(term) else rdflib.URIRef(term)

    graph = rdflib.Graph()
    for subject, predicate, value in triples:
        graph.add((node(subject), node(predicate), node(value)))
    return graph


def _with_stable_blanks(triples: list[Triple]) -> list[Triple]:
    """Name each blank node by what surrounds it, since parsers name them at random."""
    around: dict[Term, list[tuple[str, Term]]] = defaultdict(list)
    for subject, predicate, value in triples:
        if subject.startswith("_:"):
            around[subject].append((predicate, value))
        if is_blank(value):
            around[value].append(("^" + predicate, subject))
    if not around:
        return triples
    colours: dict[Term, str] = dict.fromkeys(around, "")
    for _ in range(4):
        colours = {
            node: _digest(sorted(f"{link} {colours.get(other, other)}" for link, other in links))
            for node, links in around.items()
        }
    # Two documents must not share a blank node merely because both have one that looks the same.
    document = _digest(sorted(colours.values()) + sorted({s for s, _, _ in triples if s not in around})[:50])
    alike: dict[str, int] = defaultdict(int)
    names: dict[Any, Any] = {}
    for node, colour in colours.items():
        alike[colour] += 1
        names[node] = f"_:b{colour}{document[:4]}n{alike[colour]}"
    return [(names.get(subject, subject), predicate, names.get(value, value)) for subject, predicate, value in triples]


def _digest(lines: list[str]) -> str:
    return hashlib.blake2s("\n".join(lines).encode(errors="replace"), digest_size=6).hexdigest()
