"""RDF/XML and OWL/XML, with flat entities allowed and nothing fetched."""

import re
from xml.parsers import expat

import pyoxigraph as ox

from sed.errors import SedError
from sed.world.sources.rdf import ProgressReport, read_text
from sed.world.terms import OWL, RDF, Triple

_MAX_ENTITY_CHARACTERS = 2000
_REFERENCE = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\w+);)")


def _root_of(text: str, place: str) -> str:
    """Check the whole document, and return the name of its outermost element."""
    parser = expat.ParserCreate(namespace_separator="")
    names: list[str] = []

    def refuse(what: str) -> None:
        hint = "Write its text in place. Entities that are plain text are allowed."
        raise SedError("bad-world", f"{what} is not allowed", place=f"{place}:{parser.CurrentLineNumber}", hint=hint)

    def entity(name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value is None or is_parameter:
            refuse(f'the external or parameter entity "{name}"')
        elif _REFERENCE.search(value) or len(value) > _MAX_ENTITY_CHARACTERS:
            refuse(f'the nested or very long entity "{name}"')

    def element(name: str, _: object) -> None:
        names.append(name)
        parser.StartElementHandler = None

    parser.EntityDeclHandler = entity
    parser.StartElementHandler = element
    parser.StartDoctypeDeclHandler = lambda _name, system, *_: refuse("an external DTD") if system else None
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        where = f"{place}:{error.lineno}:{error.offset + 1}"
        raise SedError("bad-world", expat.ErrorString(error.code), place=where, hint="Mend the XML there.") from error
    return names[0]


def read_xml(text: str, place: str, progress: ProgressReport | None) -> list[Triple]:
    # The text is decoded already, so its declaration no longer holds. Lines keep their numbers.
    text = re.sub(r"\A\s*<\?xml[^>]*>", lambda match: "\n" * match[0].count("\n"), text)
    root = _root_of(text, place)
    if RDF not in text and OWL not in text:
        hint = "Save it as CSV, .xlsx or JSON. Of XML, only RDF/XML and OWL/XML are read."
        raise SedError("bad-world", "this is XML that is not RDF, which is not read", place=place, hint=hint)
    if root == OWL + "Ontology" and "rdf:about=" not in text:
        from sed.world.sources.owl_xml import read_owl_xml

        return read_owl_xml(text, place)
    return read_text(text, place, ox.RdfFormat.RDF_XML, progress)
