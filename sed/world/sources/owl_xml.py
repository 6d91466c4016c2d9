"""OWL/XML, mapped to triples by owlready2's parser alone: its `load` would follow imports, even with only_local=True.

That parser mistakes any IRI that is relative or has no "//", so it is given stand-ins, one axiom at a time.
"""

import io
import itertools
from collections.abc import Iterator
from typing import Any
from urllib.parse import urljoin
from xml.etree import ElementTree

from owlready2 import OwlReadyError, owlxml_2_ntriples

from sed.base.notices import and_others, warn
from sed.errors import SedError
from sed.world.sources.blanks import with_stable_blanks
from sed.world.sources.rdf import BASE
from sed.world.terms import OWL, RDF, RDFS, SAME_AS, TYPE, XSD, Literal, Term, Triple, is_builtin

_TAG = "{" + OWL + "}"
_XML = "{http://www.w3.org/XML/1998/namespace}"
# owlready2 takes two operands from each of these, where there may be more.
_PAIRWISE = ("EquivalentClasses", "EquivalentObjectProperties", "EquivalentDataProperties")
# These say nothing that can be used without a reasoner, and owlready2 does not map them.
_PASSED_OVER = ("DLSafeRule", "HasKey")
_NO_AXIOMS = ("Prefix", "Annotation")


class _UndeclaredPrefixError(Exception):
    pass


class _Document:
    def __init__(self, root: ElementTree.Element) -> None:
        self.iri = root.get("ontologyIRI", BASE)
        self._base = root.get(_XML + "base", self.iri)
        self._prefixes = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD}
        self._prefixes |= {element.get("name", ""): element.get("IRI", "") for element in root.iter(_TAG + "Prefix")}
        self._terms: dict[str, Term] = {}
        self._blanks = (f"_:n{number}" for number in itertools.count())

    def _resolved(self, iri: str) -> str:
        if ":" in iri.partition("/")[0].partition("#")[0]:
            return iri
        if "//" in self._base and not iri.startswith("#"):
            return urljoin(self._base, iri)
        return (self._base.partition("#")[0] if iri.startswith("#") else self._base) + iri

    def _expanded(self, name: str) -> str:
        prefix, _, rest = name.partition(":")
        if prefix not in self._prefixes:
            raise _UndeclaredPrefixError(f'the prefix "{prefix}:" is not declared')
        return self._prefixes[prefix] + rest

    def _term(self, element: ElementTree.Element) -> Term | None:
        tag, text = element.tag.removeprefix(_TAG), element.text or ""
        if tag == "Literal":
            language = element.get(_XML + "lang", "").lower()
            datatype = element.get("datatypeIRI", XSD + "string").replace(RDF + "PlainLiteral", XSD + "string")
            return Literal(text, RDF + "langString" if language else datatype, language)
        if tag == "AnonymousIndividual":
            return "_:a" + element.get("nodeID", "")
        if tag in ("IRI", "AbbreviatedIRI"):
            return self._resolved(text.strip()) if tag == "IRI" else self._expanded(text.strip())
        if "abbreviatedIRI" in element.attrib:
            return self._expanded(element.attrib["abbreviatedIRI"])
        return self._resolved(element.attrib["IRI"]) if "IRI" in element.attrib else None

    def triples(self, axiom: ElementTree.Element) -> Iterator[Triple]:
        tag = axiom.tag.removeprefix(_TAG)
        operands = axiom[:] = [element for element in axiom if element.tag != _TAG + "Annotation"]
        if tag == "Import":
            yield self.iri, OWL + "imports", (axiom.text or "").strip()
        elif tag == "SameIndividual":
            yield from ((str(self._term(operands[0])), SAME_AS, str(self._term(element))) for element in operands[1:])
        elif tag not in (*_PASSED_OVER, *_NO_AXIOMS):
            self._stand_in(axiom)
            for pair in itertools.pairwise(operands) if tag in _PAIRWISE else [operands]:
                axiom[:] = pair
                yield from self._mapped(axiom)

    def _stand_in(self, axiom: ElementTree.Element) -> None:
        for element in axiom.iter():
            if (term := self._term(element)) is None:
                continue
            name = term if isinstance(term, str) and is_builtin(term) else f"http://term/{len(self._terms)}"
            self._terms[name] = term
            if element.tag == _TAG + "Literal":
                element.text, element.attrib = name, {}
                continue
            if element.tag in (_TAG + "IRI", _TAG + "AbbreviatedIRI", _TAG + "AnonymousIndividual"):
                element.tag = _TAG + "NamedIndividual"
            element.text, element.attrib = None, {"IRI": name}

    def _mapped(self, axiom: ElementTree.Element) -> list[Triple]:
        triples: list[Triple] = []

        def note(subject: str, predicate: str, value: Any, datatype: str | None = None) -> None:
            if datatype is not None and value not in self._terms:
                value = Literal(str(value), datatype or XSD + "string")
            first, second, third = (self._terms.get(each, each) for each in (subject, predicate, value))
            if not (type(first) is type(second) is str and type(third) in (str, Literal)):
                raise TypeError
            triples.append((first, second, third))

        owlxml_2_ntriples.parse(io.BytesIO(ElementTree.tostring(axiom)), note, note, lambda: next(self._blanks))
        return triples


def read_owl_xml(text: str, place: str) -> list[Triple]:
    root = ElementTree.fromstring(text)
    document = _Document(root)
    triples: list[Triple] = [(document.iri, TYPE, OWL + "Ontology")]
    triples += [(document.iri, OWL + "versionIRI", root.attrib["versionIRI"])] if "versionIRI" in root.attrib else []
    skipped = []
    for number, axiom in enumerate(root, 1):
        tag = axiom.tag.removeprefix(_TAG)
        try:
            mapped = list(document.triples(axiom))
        except _UndeclaredPrefixError as error:
            # That is a fault of the file, where the others may be a gap in the mapping.
            message = f"element {number} of the ontology, {tag}, cannot be read: {error}"
            raise SedError("bad-world", message, place=place, hint="Mend it, or save the file as Turtle.") from error
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError, OwlReadyError):
            mapped = []
        triples += mapped
        if not mapped and tag not in _NO_AXIOMS:
            skipped.append(f"element {number} of the ontology, {tag},")
    if skipped:
        message = f"{skipped[0]} cannot be mapped to facts, and is left out{and_others(len(skipped))}"
        warn("axiom-skipped", message, "Save the file as Turtle or RDF/XML to keep it.", place=place)
    return with_stable_blanks(triples)
