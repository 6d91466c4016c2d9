"""Classifying a world with HermiT, which owlready2 carries and Java runs."""

import contextlib
import io
import shutil
import warnings
from collections.abc import Collection
from typing import NamedTuple

from sed.errors import SedError
from sed.world.sources.rdf import read_text
from sed.world.terms import OWL, RDF, SUBCLASS, TYPE, Literal, Triple, is_blank, is_builtin, written
from sed.world.world import World

MAX_TRIPLES = 200_000
_NOTHING = OWL + "Nothing"
_NOT_FOR_THE_REASONER = (OWL + "imports",)


class Inferences(NamedTuple):
    facts: list[Triple]
    # The classes that can have no members.
    unsatisfiable: list[str]


def classify(world: World) -> Inferences:
    import owlready2

    triples = [
        triple for triple in world.stated if triple[1] not in _NOT_FOR_THE_REASONER and triple[2] != OWL + "Ontology"
    ]
    if len(triples) > MAX_TRIPLES:
        message = f"the reasoner takes at most {MAX_TRIPLES:,} facts, and this world has {len(triples):,}"
        raise SedError("too-long", message, hint="Leave out --reason: the usual inferences are made without it.")
    if not shutil.which(owlready2.JAVA_EXE):
        hint = "Install a Java runtime and put it on the PATH, or leave out --reason."
        raise SedError("no-java", "the reasoner, HermiT, needs Java, and none was found", hint=hint)
    home = owlready2.World()
    try:
        ontology, inferred = home.get_ontology("urn:sed:stated#"), home.get_ontology("urn:sed:inferred#")
        ontology.graph.parse(io.BytesIO(_as_ntriples([*triples, *_declarations(world)])), format="ntriples")
        # owlready2 warns of the liberties that real files take, such as a class that is also an individual.
        with inferred, warnings.catch_warnings(), contextlib.redirect_stderr(io.StringIO()):
            warnings.simplefilter("ignore")
            owlready2.sync_reasoner_hermit(home, infer_property_values=True, debug=0, ignore_unsupported_datatypes=True)
        result = io.BytesIO()
        inferred.save(result, format="ntriples")
    except owlready2.OwlReadyInconsistentOntologyError as error:
        message = f"HermiT finds that this ontology is inconsistent{_clash(world)}"
        hint = "Mend the facts that contradict the axioms, or leave out --reason."
        raise SedError("inconsistent-ontology", message, hint=hint) from error
    except (owlready2.OwlReadyError, TypeError, ValueError, AttributeError, OSError) as error:
        lines = [line.strip() for line in str(error).splitlines()[:4] if not line.lstrip().startswith("at ")]
        hint = "HermiT takes OWL 2 DL. Leave out --reason to use the world as it is."
        raise SedError("reasoner-failed", f"the reasoner failed: {' '.join(lines)[:400]}", hint=hint) from error
    finally:
        home.close()
    found = [triple for triple in read_text(result.getvalue(), "the reasoner") if not any(map(is_blank, triple))]
    empty = sorted({subject for subject, _, value in found if value == _NOTHING})
    useful = [(s, p, o) for s, p, o in found if s not in empty and not (isinstance(o, str) and is_builtin(o))]
    return Inferences(
        [triple for triple in useful if triple[1] in (TYPE, SUBCLASS) or triple not in world.facts], empty
    )


def _declarations(world: World) -> list[Triple]:
    """People seldom declare their terms, and OWL takes a property that is not declared for a mere remark."""
    stated, schema = world.stated, world.schema
    triples: list[Triple] = [(kind, TYPE, OWL + "Class") for kind in schema.classes]
    kinds = {OWL + f"{name}Property" for name in ("Object", "Datatype", "Annotation")}
    for prop in schema.properties:
        if kinds.isdisjoint(stated.objects(prop, TYPE)):
            values = [*stated.table(prop, backwards=True)]
            values += [
                v for r in stated.subjects(OWL + "onProperty", prop) for v in stated.objects(r, OWL + "hasValue")
            ]
            sorts = {isinstance(value, Literal) for value in values}
            name = "Annotation" if len(sorts) == 2 else "Datatype" if True in sorts else "Object"
            triples.append((prop, TYPE, f"{OWL}{name}Property"))
    triples += [(each, TYPE, OWL + "Restriction") for each in stated.table(OWL + "onProperty")]
    combined = (each for name in ("intersectionOf", "unionOf", "complementOf") for each in stated.table(OWL + name))
    triples += [(each, TYPE, OWL + "Class") for each in combined if not stated.objects(each, TYPE)]
    things = (thing for thing in world.things if not is_blank(thing) and not stated.objects(thing, RDF + "first"))
    return triples + [(thing, TYPE, OWL + "NamedIndividual") for thing in things]


def _as_ntriples(triples: Collection[Triple]) -> bytes:
    lines = {" ".join(str(term) if is_blank(term) else written(term) for term in triple) + " .\n" for triple in triples}
    return "".join(sorted(lines)).encode(errors="replace")


def _clash(world: World) -> str:
    """HermiT gives no reason, so look for the commonest: one thing in two classes that are disjoint."""
    for first, others in sorted(world.facts.table(OWL + "disjointWith").items()):
        for second in sorted(others, key=str):
            if both := world.schema.instances(first) & world.schema.instances(second):
                return f": {min(both)} is both {world.label(first)} and {world.label(second)}, which are disjoint"
    return ""
