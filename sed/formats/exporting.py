"""A world as a file of RDF, with its kinds in OWL and its rules in SHACL; and the rules back out of such a file.

Whatever is added for other tools' sake is marked as defined by `EXPORT`, and is taken away again on loading.
"""

import json
import os
from collections.abc import Iterator, Sequence

import pyoxigraph as ox

from sed.base.files import path_of
from sed.base.notices import and_others, gathering, warn
from sed.base.outputs import OutputFile
from sed.compiling.statements.knowledge import relation_entry
from sed.discourse.context import Context
from sed.discourse.laws import enforced
from sed.discourse.rules import Law
from sed.errors import SedError
from sed.formats.serializing import serialized
from sed.formats.shapes import EXPORT, SHACL, defined_here, rule_shapes
from sed.logic import forms
from sed.logic.storing import restored, stored
from sed.results import Diagnostic
from sed.words.lexicon import Lexicon
from sed.world import told
from sed.world.terms import OWL, RDF, RDFS, SED, TYPE, XSD, Literal, Triple, is_own_property, written
from sed.world.told import Said
from sed.world.world import World

FORMAT = 1
_FORMATS = {
    ".ttl": ox.RdfFormat.TURTLE,
    ".nt": ox.RdfFormat.N_TRIPLES,
    ".nq": ox.RdfFormat.N_QUADS,
    ".trig": ox.RdfFormat.TRIG,
    ".n3": ox.RdfFormat.N3,
    ".jsonld": ox.RdfFormat.JSON_LD,
    **dict.fromkeys((".owl", ".rdf", ".xml"), ox.RdfFormat.RDF_XML),
}
_PREFIXES = {"rdf": RDF, "rdfs": RDFS, "owl": OWL, "xsd": XSD, "sh": SHACL, "told": told.TOLD}
_VERSION, _LAWS = OWL + "versionInfo", EXPORT + ":laws"


def export(path: str | os.PathLike[str], context: Context, lexicon: Lexicon) -> tuple[Diagnostic, ...]:
    """What OWL or SHACL cannot say is still written, in our own terms, and gets a warning."""
    syntax = _FORMATS.get(path_of(path).suffix.lower())
    if syntax is None:
        hint = f"End it with one of: {', '.join(_FORMATS)}."
        raise SedError("bad-request", "this name does not say which format is wanted", place=str(path), hint=hint)
    output = OutputFile(path, "world that was exported")
    facts = sorted((fact for fact in context.world.current().stated if fact not in context.derived), key=str)
    heading: list[Triple] = [(EXPORT, TYPE, OWL + "Ontology"), (EXPORT, _VERSION, Literal(str(FORMAT)))]
    laws = [{"form": stored(law.form), "text": law.text, "meaning": law.meaning} for law in context.laws]
    heading += [(EXPORT, _LAWS, Literal(json.dumps(laws), RDF + "JSON"))] if laws else []
    with gathering() as warnings:
        shapes, underivable = rule_shapes(context, facts, lexicon)
        axioms = [*_properties(context.world), *_disjointness(context.laws), *_denials(facts, context.world)]
    output.write(serialized([*heading, *facts, *underivable, *axioms, *shapes], syntax, _PREFIXES, str(path)))
    return tuple(warnings)


def _properties(world: World) -> Iterator[Triple]:
    """OWL wants each property declared. One that leads to classes is only an annotation to it."""
    stated = world.stated
    for predicate in sorted(
        predicate for predicate in stated.predicates if told.is_told(predicate) or is_own_property(predicate)
    ):
        if stated.objects(predicate, TYPE):
            continue
        ends = {*stated.table(predicate), *stated.table(predicate, backwards=True)}
        is_data = {isinstance(value, Literal) for value in stated.table(predicate, backwards=True)}
        is_annotation = len(is_data) > 1 or not ends.isdisjoint({*world.schema.classes, told.ANYTHING})
        kinds = ["Annotation" if is_annotation else "Datatype" if True in is_data else "Object"]
        for part in (Said.VERB, Said.NOUN, Said.LINK) if kinds == ["Object"] else ():
            entry = relation_entry(part, told.words_in(predicate)) if part.has(predicate) else None
            kinds += [each.title() for each in ("symmetric", "transitive") if entry and entry.get(each)]
        kinds += ["Transitive"] if kinds == ["Object"] and Said.MORE.has(predicate) else []
        yield from ((predicate, TYPE, f"{OWL}{kind}Property") for kind in kinds)
        yield defined_here(predicate)


def _disjointness(laws: Sequence[Law]) -> Iterator[Triple]:
    """The triples for two classes that share no member. For example: "No cat is a dog"."""
    for rule in (plan.rule for law in laws for plan in law.plans if not plan.rule.is_generic):
        match rule.conditions, rule.conclusion:
            case (
                (forms.Every(one, forms.Among(forms.Kind((kind,)))),),
                forms.Every(same, forms.Not(forms.Among(forms.Kind((other,)))))
                | forms.Denial(forms.Every(same, forms.Among(forms.Kind((other,))))),
            ) if one == same:
                complement = _complement(other)
                yield from ((kind, RDFS + "subClassOf", complement[0][0]), *complement)


def _complement(kind: str) -> list[Triple]:
    node = f"{EXPORT}:not:{told.slug(kind.removeprefix(told.TOLD))}"
    return [(node, TYPE, OWL + "Class"), (node, OWL + "complementOf", kind), defined_here(node)]


def _denials(facts: Sequence[Triple], world: World) -> Iterator[Triple]:
    """OWL can deny a thing's kind, or its link to one other thing or value."""
    general, left = {*world.schema.classes, told.ANYTHING}, []
    for number, (subject, denial, value) in enumerate(fact for fact in facts if told.denied_by(fact[1])):
        predicate, node = str(told.denied_by(denial)), f"_:denial{number}"
        if predicate == TYPE and subject not in general:
            complement = _complement(str(value))
            yield from ((subject, TYPE, complement[0][0]), *complement)
        elif general.isdisjoint((subject, value)) and not any(map(told.is_kind_itself, (subject, value))):
            yield node, TYPE, OWL + "NegativePropertyAssertion"
            yield node, OWL + "sourceIndividual", subject
            yield node, OWL + "assertionProperty", predicate
            yield node, OWL + ("targetValue" if isinstance(value, Literal) else "targetIndividual"), value
            yield defined_here(node)
        else:
            left.append(" ".join(map(written, (subject, denial, value))))
    if left:
        message = f"a denial about a whole kind is not stated in OWL: {left[0]}{and_others(len(left))}"
        warn("not-exported", message, "It is in the file in this program's own terms, which other tools will not heed.")


def with_exported_laws(context: Context, lexicon: Lexicon) -> Context:
    """If the world came from `export`, it gets its laws back, and loses what was added for other tools."""
    world = context.world
    stated = world.stated
    if not world.is_local or not (versions := stated.objects(EXPORT, _VERSION)):
        return context
    if newer := [version for version in versions if getattr(version, "text", version) != str(FORMAT)]:
        message = f"this version reads exported worlds of format {FORMAT}, not {written(newer[0])}"
        raise SedError("unknown-format", message, hint="Upgrade semantic-enquiry-desk.")
    marked = {EXPORT, *stated.subjects(*defined_here("")[1:])}
    properties = {each for each in marked if each.startswith(SED) and not each.startswith(EXPORT)}
    added = [
        fact
        for fact in stated
        if fact[2] in marked or (fact[0] in marked and (fact[0] not in properties or fact[1] == TYPE))
        if fact[2] not in properties or fact[0] in marked
    ]
    try:
        entries = [entry for value in sorted(stated.objects(EXPORT, _LAWS)) for entry in json.loads(value.text)]
        laws = [
            Law(restored(entry["form"], forms.Statement), entry["text"], None, entry["meaning"]) for entry in entries
        ]
    except (KeyError, TypeError, ValueError, AttributeError, RecursionError) as error:
        raise SedError("bad-world", f"the exported rules are damaged ({error})", hint="Export them again.") from error
    return enforced(context._replace(world=world.changed((), added), laws=(*context.laws, *laws)), lexicon)
