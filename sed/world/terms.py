"""RDF terms as plain values: an IRI or blank node is a string, and a literal is a tuple."""

import json
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import repeat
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
PREFERRED_LABELS = (
    LABEL,
    SKOS + "prefLabel",
    "http://schema.org/name",
    "https://schema.org/name",
    "http://xmlns.com/foaf/0.1/name",
)
LABELS = (*PREFERRED_LABELS, SKOS + "altLabel", SKOS + "hiddenLabel")
CLOSED = SED + "closed"
NEAR_WITHIN = SED + "nearWithin"
UNKNOWN_MODIFIERS = SED + "unknownModifiers"
SPEAKER = SED + "speaker"
HEARER = SED + "hearer"
SAME_AS = OWL + "sameAs"

# How facts were laid out in a table. Like rdf:type, these are not among the things that a world speaks of.
LAYOUT = SED + "layout:"
# A row's place in its table, from 1.
POSITION = LAYOUT + "position"
# From a class of rows that have no names, to the column that tells them apart.
KEYED_BY = LAYOUT + "keyedBy"
# The type of a class that only says what a table is about, such as "titanic", and so is no noun for its rows.
TOPIC = LAYOUT + "Topic"
# The datatypes of numbers that are shown as they were written: 3 as "3rd", 108.64 seconds as "1:48.64", and 19.5 hours
# as "19:30".
TIME_OF_DAY = LAYOUT + "timeOfDay"
ORDINAL = LAYOUT + "ordinal"
DURATION = LAYOUT + "duration"
# The datatype of a code such as a telephone number, which is text however much it looks like a number.
CODE = XSD + "token"
TEXT_TYPES = (XSD + "string", CODE)

# The verbs, events and denials of what was told: see told/.
SAID = SED + "said:"
# From a block to a stack that it is in. Only the definitions that were told look at it.
MEMBER_OF = SAID + "member"
BUILT_IN = (RDF, RDFS, OWL, SKOS, XSD, LAYOUT, SAID)
_NAMING = ("fullname", "name", "title")
_NOT_IN_AN_IRI = re.compile(r'[<>"{}|^`\\\x00- ]')
_NOT_IN_A_TAG = re.compile(r"[^a-zA-Z0-9-]")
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
        return value if math.isfinite(value) and self.datatype != CODE else None

    @property
    def is_floating(self) -> bool:
        return self.datatype in (XSD + "double", XSD + "float")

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


def literals(texts: Iterable[str], datatype: str = XSD + "string") -> Iterator[Literal]:
    """Many at once, in a third of the time that calling `Literal` for each takes."""
    return map(partial(tuple.__new__, Literal), zip(texts, repeat(datatype), repeat("")))


def is_own_property(prop: str) -> bool:
    """One of our vocabulary. A table's columns and the examples' properties are only named under the same prefix."""
    return prop.startswith(SED) and ":" not in prop[len(SED) :]


def is_blank(term: Term) -> bool:
    return isinstance(term, str) and term.startswith("_:")


def is_builtin(term: Term) -> bool:
    """Whether a term belongs to the language that a world is written in, rather than to the world."""
    return isinstance(term, str) and term.startswith(BUILT_IN)


@lru_cache(10_000)
def named_for(predicate: str) -> str | None:
    """For a property that is called "name" or "title", what stands before that: "book" for `:hasBookTitle`."""
    if predicate in LABELS or predicate.startswith((SED + "name", "http://xmlns.com/foaf/")):
        return None
    own = local_name(predicate).lower().replace("_", "").removeprefix("has")
    return next((own.removesuffix(each) for each in _NAMING if own.endswith(each)), None)


@lru_cache(10_000)
def local_name(iri: str) -> str:
    last = iri[max(iri.rfind("#"), iri.rfind("/"), iri.rfind(":")) + 1 :]
    if last and len(last) < 300 and "%" not in last and not iri.startswith("_:"):
        return last
    match = None if is_blank(iri) else _LOCAL_NAME.search(iri, max(0, len(iri) - 300))
    return unquote(match[0]) if match else ""


def local_names(iris: Sequence[str]) -> list[str]:
    """`local_name` for many at once. Most are plain words after a colon, and its cache would only be churned."""
    ends = [iri[iri.rfind(":") + 1 :] for iri in iris]
    return [
        end if end.isidentifier() and iri[0] != "_" and len(end) < 300 else local_name.__wrapped__(iri)
        for iri, end in zip(iris, ends, strict=True)
    ]


def written(term: Term) -> str:
    """A term in SPARQL or N-Triples. Whatever is in it, it stays one term."""
    if isinstance(term, Literal):
        text = json.dumps(term.text, ensure_ascii=False)
        return (
            f"{text}@{_NOT_IN_A_TAG.sub('', term.language)}"
            if term.language
            else text
            if term.datatype == XSD + "string"
            else f"{text}^^{written(term.datatype)}"
        )
    return "<" + _NOT_IN_AN_IRI.sub(lambda match: f"%{ord(match[0]):02X}", term) + ">"
