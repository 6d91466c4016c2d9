"""Triples in one of RDF's syntaxes."""

from collections.abc import Iterable, Mapping
from typing import Any

import pyoxigraph as ox

from sed.errors import SedError
from sed.world.terms import Literal, Term, Triple, is_blank


def quad_of(fact: Triple) -> ox.Quad:
    try:
        return ox.Quad(*map(_node, fact))
    except (ValueError, TypeError) as error:
        raise SedError("bad-world", f"a fact about <{fact[0]}> is not valid RDF: {error}") from error


def _node(term: Term) -> Any:
    if not isinstance(term, Literal):
        return ox.BlankNode(term[2:]) if is_blank(term) else ox.NamedNode(term)
    if term.language:
        return ox.Literal(term.text, language=term.language)
    return ox.Literal(term.text, datatype=ox.NamedNode(term.datatype))


def serialized(facts: Iterable[Triple], syntax: ox.RdfFormat, prefixes: Mapping[str, str], place: str) -> bytes:
    quads = [quad_of(fact) for fact in dict.fromkeys(facts)]
    try:
        return ox.serialize(quads, format=syntax, prefixes=dict(prefixes)) or b""
    except (OSError, ValueError) as error:
        message = f"this world cannot be written as {syntax.name}: {error}"
        raise SedError("unwritable-file", message, place=place, hint="Use Turtle, with .ttl.") from error
