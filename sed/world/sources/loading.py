"""From the sources that a caller names to a world, with notices of whatever was left out."""

import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from sed.base.collector import without_collection
from sed.base.files import path_of
from sed.errors import SedError
from sed.results import Diagnostic, TableSummary
from sed.world.sources.contexts import ContextFiles
from sed.world.sources.databases.mapped import mapped_tables, renamed_blanks
from sed.world.sources.files import FileReader
from sed.world.sources.graphs import read_object
from sed.world.sources.rdf import ProgressReport, read_text
from sed.world.store import Store
from sed.world.terms import OWL, TYPE, Literal, local_name
from sed.world.world import World

_ADDRESS = re.compile(r"https?://", re.IGNORECASE)
# Fewer triples than this are indexed before a progress bar could be seen.
_WORTH_REPORTING = 20_000


def is_address(source: object) -> bool:
    return isinstance(source, str) and bool(_ADDRESS.match(source))


class SourceFacts(NamedTuple):
    facts: Store
    tables: list[TableSummary]


def facts_of(
    sources: Iterable[Any],
    turtle: str,
    contexts: ContextFiles,
    progress: ProgressReport | None = None,
    *,
    joining: World | None = None,
) -> SourceFacts:
    """`joining` is the world that they are for, whose units a table's amounts are converted to."""
    triples = read_text(turtle, "world") if turtle else []
    reader = FileReader(contexts, progress)
    for number, source in enumerate(sources, 1):
        if is_address(source):
            message = "an endpoint can only be the world that is loaded, and there can be only one"
            raise SedError("bad-request", message, hint="Load the endpoint, and add files to it.")
        if isinstance(source, str | os.PathLike):
            triples += reader.read(path_of(source))
        elif any(
            each.__name__ == "DataFrame" and each.__module__.startswith("pandas") for each in type(source).__mro__
        ):
            from sed.world.sources.records.frames import read_frame

            reader.tables[str(number)] = read_frame(source, f"data {number}")
        else:
            triples += read_object(source)
    if progress and len(triples) >= _WORTH_REPORTING:
        progress("indexing", 0)
    rdf = Store().changed(triples)
    triples.clear()
    parts = [_with_meanings(facts, place) for place, facts in (("", rdf), *reader.databases.values())]
    if reader.tables:
        from sed.world.sources.tables.things import UNIT, table_facts

        def stated_unit(prop: str) -> str:
            stated = (*(joining.stated.objects(prop, UNIT) if joining else ()), *rdf.objects(prop, UNIT))
            return next((literal.text for literal in stated if isinstance(literal, Literal)), "")

        parts.append(SourceFacts(*table_facts(list(reader.tables.values()), stated_unit, progress or _unreported)))
    if len(parts) == 1:
        return parts[0]
    return SourceFacts(Store.united(part.facts for part in parts), [table for part in parts for table in part.tables])


def _unreported(what: str, done: float) -> None:
    """For when nobody has asked to be told of progress."""


def _with_meanings(facts: Store, place: str) -> SourceFacts:
    """If some of these facts are a database's Direct Mapping, its rows and links get their names."""
    if not (tables := mapped_tables(facts)):
        return SourceFacts(facts, [])
    from sed.world.sources.databases.meanings import meanings_of, summary_of

    if renamed := renamed_blanks(facts, tables):
        facts = Store().changed((renamed.get(s, s), p, renamed.get(o, o)) for s, p, o in facts)
        tables = mapped_tables(facts)
    named = Store.united([facts, meanings_of(facts, tables)])
    return SourceFacts(named, [summary_of(named, table, place) for table in tables])


def load_world(
    sources: Sequence[Any],
    turtle: str,
    contexts: ContextFiles,
    *,
    reason: bool,
    timeout: float,
    progress: ProgressReport | None,
) -> tuple[World, list[Diagnostic], list[TableSummary]]:
    if not isinstance(timeout, int | float) or not 0 < timeout <= 86_400:
        raise SedError("bad-request", "the timeout must be a number of seconds, above 0 and at most a day")
    address = next(filter(is_address, sources), None)
    files = [source for source in sources if not address or not is_address(source) or source != address]
    if address:
        if reason:
            message = "the reasoner needs the whole world, and an endpoint's stays where it is"
            raise SedError("bad-request", message, hint="Let the store do the reasoning, or export it to a file.")
        world, notices = _connected(address, timeout)
        stated, tables = facts_of(files, turtle, contexts, progress, joining=world)
        if stated.predicates:
            world = world.changed(list(stated))
    else:
        with without_collection():
            stated, tables = facts_of(files, turtle, contexts, progress)
            world = _indexed(stated, progress)
        notices = [_empty(", ".join(map(_named, files)))] if files and not world.stated.predicates else []
    notices += _skipped_imports(world, files)
    if reason:
        from sed.world.sources.reasoner import classify

        facts, unsatisfiable = classify(world)
        hint = "Its axioms contradict one another."
        notices += [_notice("unsatisfiable-class", f"nothing can be a {each}", hint) for each in unsatisfiable]
        world = world.changed(facts)
    return world, notices, tables


def _indexed(stated: Store, progress: ProgressReport | None) -> World:
    is_large = sum(len(stated.table(predicate)) for predicate in stated.predicates) >= _WORTH_REPORTING
    report = progress if progress and is_large else _unreported
    report("indexing", 0.5)
    world = World(stated)
    report("indexing", 1)
    return world


def _connected(address: str, timeout: float) -> tuple[World, list[Diagnostic]]:
    from sed.world.sources.connection import MAX_BLANK_FACTS
    from sed.world.sources.remote import connect

    world = connect(address, timeout)
    connection = world.connection
    notices = [_empty(connection.endpoint.place)] if connection.is_empty else []
    if connection.omits_blanks:
        message = f"the store has more than {MAX_BLANK_FACTS:,} facts with blank nodes, so they are all left out"
        notices.append(_notice("blanks-skipped", message, "Give those nodes IRIs."))
    return world, notices


def _named(source: Any) -> str:
    return os.fspath(source) if isinstance(source, str | os.PathLike) else f"the {type(source).__name__}"


def _notice(code: str, message: str, hint: str) -> Diagnostic:
    return Diagnostic(code, message, None, hint, "warning")


def _empty(place: str) -> Diagnostic:
    return _notice("empty-world", f"there are no facts in {place}", "Check that this is the world that you meant.")


def _skipped_imports(world: World, files: Sequence[Any]) -> list[Diagnostic]:
    """An import is met by an ontology with that IRI or version, or by a given file of that name."""
    stated = world.stated
    imported = sorted(each for each in stated.table(OWL + "imports", backwards=True) if isinstance(each, str))
    if not imported:
        return []

    def plain(iri: str) -> str:
        return _ADDRESS.sub("", iri).rstrip("#/")

    declared = (*stated.subjects(TYPE, OWL + "Ontology"), *stated.table(OWL + "versionIRI", backwards=True))
    present = {plain(each) for each in declared if isinstance(each, str)}
    paths = [Path(file) for file in files if isinstance(file, str | os.PathLike)]
    names = {inner.name for path in paths for inner in (path.rglob("*.*") if path.is_dir() else [path])}
    return [
        _notice("import-skipped", f"the import of {iri} was skipped", "Nothing is fetched: give that file too.")
        for iri in imported
        if plain(iri) not in present and local_name(iri) not in names
    ]
