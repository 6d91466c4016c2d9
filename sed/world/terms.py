"""RDF terms as plain values: an IRI or blank node is a string, and a literal is a tuple."""

import math
import re
from typing import NamedTuple
from urllib.parse import unquote

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
XSD = "http://www.w3.org/2001/XMLSchema#"
SED = "urn:sed:"

TYPE = RDF + "type"
LABEL = RDFS + "label"
SUBCLASS = RDFS + "subClassOf"
SUBPROPERTY = RDFS + "subPropertyOf"
LABELS = (LABEL, SKOS + "prefLabel", SKOS + "altLabel", SKOS + "hiddenLabel")
CLOSED = SED + "closed"
NEAR_WITHIN = SED + "nearWithin"
SPEAKER = SED + "speaker"
HEARER = SED + "hearer"

_LOCAL_NAME = re.compile(r"[^#/:]*(?=[#/:]*$)")


class Literal(NamedTuple):
    text: str
    datatype: str = XSD + "string"
    language: str = ""

    @property
    def number(self) -> float | None:
        try:
            value = float(self.text)
        except ValueError:
            return None
        return value if math.isfinite(value) else None

    @property
    def is_english(self) -> bool:
        return self.language.partition("-")[0] in ("", "en")

    @property
    def truth(self) -> bool | None:
        if self.text in ("1", "0") and self.datatype == XSD + "boolean":
            return self.text == "1"
        return {"true": True, "false": False}.get(self.text.lower())


Term = str | Literal
Triple = tuple[str, str, Term]
Things = frozenset[str]
NOTHING: Things = frozenset()


def is_blank(term: Term) -> bool:
    return isinstance(term, str) and term.startswith("_:")


def is_builtin(term: str) -> bool:
    """Whether a term belongs to the language that a world is written in, rather than to the world."""
    return term.startswith((RDF, RDFS, OWL, SKOS, XSD))


def local_name(iri: str) -> str:
    match = None if is_blank(iri) else _LOCAL_NAME.search(iri, max(0, len(iri) - 300))
    return unquote(match[0]) if match else ""
