"""Triples from live rdflib and owlready2 objects, and back to an rdflib graph."""

from __future__ import annotations

import io
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from sed.errors import SedError
from sed.world.sources.blanks import with_stable_blanks
from sed.world.sources.rdf import read_text
from sed.world.terms import RDF, XSD, Literal, Term, Triple, is_blank

if TYPE_CHECKING:
    import rdflib


def read_object(source: Any) -> list[Triple]:
    if not type(source).__module__.startswith("owlready2"):
        return _read_graph(source)
    written = io.BytesIO()
    source.save(written, format="ntriples")
    return read_text(written.getvalue().decode(), "ontology")


def _read_graph(graph: rdflib.Graph) -> list[Triple]:
    import rdflib

    if not isinstance(graph, rdflib.Graph):
        raise SedError(
            "bad-world",
            f"a world cannot be a {type(graph).__name__}",
            hint="Give a path, a pandas DataFrame, an rdflib graph or an owlready2 ontology.",
        )

    def term(node: Any) -> Any:
        if isinstance(node, rdflib.Literal):
            datatype = node.datatype or (RDF + "langString" if node.language else XSD + "string")
            return Literal(str(node), str(datatype), (node.language or "").lower())
        return f"_:{node}" if isinstance(node, rdflib.BNode) else str(node)

    statements = graph.quads() if isinstance(graph, rdflib.ConjunctiveGraph) else graph
    return with_stable_blanks([(term(s), term(p), term(o)) for s, p, o, *_ in statements])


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
