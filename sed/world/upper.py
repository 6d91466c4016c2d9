"""The upper ontology of knowledge_base/upper.ttl: kinds, relations and scales."""

from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from sed.base.cache import cached
from sed.base.files import DATA, read_bytes
from sed.world.names import words_of
from sed.world.paths import after_any, follow, step
from sed.world.store import Store
from sed.world.terms import OWL, SED, SUBCLASS, TYPE, local_name

SOURCE = DATA / "knowledge_base" / "upper.ttl"


class Relation(NamedTuple):
    includes: tuple[str, ...] = ()
    includes_inverse: tuple[str, ...] = ()
    through: tuple[str, ...] = ()
    inverse_of: str = ""
    # The direction in which the subject lies from the landmark, such as "-x".
    axis: str = ""
    transitive: bool = False
    symmetric: bool = False
    by_nearness: bool = False


class UpperOntology(NamedTuple):
    # Each kind, with itself and the kinds above it.
    kinds: dict[str, frozenset[str]]
    kinds_by_synset: dict[str, frozenset[str]]
    relations: dict[str, Relation]
    # For a property's name, the relations that it expresses, and whether each is the other way round.
    property_names: dict[str, list[tuple[str, bool]]]
    scales: dict[str, list[str]]
    # The kinds that "and" joins only to their like.
    apart: frozenset[str]
    # What worlds call the speaker and the hearer, and the properties for an event's roles.
    participants: dict[str, list[str]]
    roles: dict[str, list[str]]


def kind_name(iri: str) -> str:
    return "_".join(words_of(local_name(iri)))


def _compile() -> dict[str, Any]:
    from sed.world.sources.rdf import read_text

    store = Store().changed(read_text(read_bytes(SOURCE), str(SOURCE)))

    def texts(subject: str, name: str) -> list[str]:
        return [literal.text for literal in store.objects(subject, SED + name)]

    def names(subject: str, predicate: str) -> list[str]:
        return [local_name(iri) for iri in store.objects(subject, predicate)]

    kinds, relations = {}, {}
    synsets: dict[str, list[str]] = {}
    property_names = defaultdict(list)
    for iri in store.subjects(TYPE, SED + "Kind"):
        above = follow(store, after_any(step(SUBCLASS), step(SUBCLASS)), [iri])
        kinds[kind_name(iri)] = sorted(kind_name(each) for each in {iri, *above})
        synsets |= dict.fromkeys(texts(iri, "synset"), kinds[kind_name(iri)])
    for iri in store.subjects(TYPE, SED + "Relation"):
        relations[local_name(iri)] = [
            *(names(iri, SED + link) for link in ("includes", "includesInverse", "through")),
            "".join(names(iri, OWL + "inverseOf")),
            "".join(texts(iri, "axis")),
            (iri, TYPE, OWL + "TransitiveProperty") in store,
            (iri, TYPE, OWL + "SymmetricProperty") in store,
            bool(texts(iri, "byNearness")),
        ]
        for link in ("name", "inverseName"):
            for text in texts(iri, link):
                property_names[text].append([local_name(iri), link == "inverseName"])
    named = {
        sort: {local_name(iri): texts(iri, "name") for iri in store.subjects(TYPE, SED + sort)}
        for sort in ("Scale", "Participant", "Role")
    }
    apart = [kind_name(iri) for iri in store.table(SED + "standsApart")]
    return {"kinds": kinds, "synsets": synsets, "relations": relations, "names": property_names, "apart": apart} | named


@cache
def upper_ontology() -> UpperOntology:
    data = cached("upper", [Path(__file__), SOURCE], _compile)
    return UpperOntology(
        {name: frozenset(above) for name, above in data["kinds"].items()},
        {synset: frozenset(kinds) for synset, kinds in data["synsets"].items()},
        {
            name: Relation(tuple(includes), tuple(inverses), tuple(through), *rest)
            for name, (includes, inverses, through, *rest) in data["relations"].items()
        },
        {name: [(relation, turned) for relation, turned in pairs] for name, pairs in data["names"].items()},
        data["Scale"],
        frozenset(data["apart"]),
        data["Participant"],
        data["Role"],
    )
