"""The way in: a world, with its words and what has been said in it."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias

from sed.blocks.stage import staged
from sed.desk import cascade
from sed.errors import SedError
from sed.interpretation import Interpretation
from sed.interpreter import Hearing
from sed.language import Language, english
from sed.quadruple import frame_for
from sed.scenario_files import built_in, find_scenario
from sed.world import reading
from sed.world.context import Context
from sed.world.heads import Heads
from sed.world.terms import Triple
from sed.world.world import World

if TYPE_CHECKING:
    import owlready2
    import rdflib

Policy: TypeAlias = Literal["full", "table1", "ask"]
Source: TypeAlias = "str | os.PathLike[str] | rdflib.Graph | owlready2.Ontology | owlready2.World"
_MAX_QUADRUPLE_PART = 200


class Scenario:
    """A world to interpret English against. Make one with `sed.load`. Threads may share it."""

    def __init__(
        self, language: Language, context: Context, description: str = "", examples: tuple[str, ...] = ()
    ) -> None:
        self._language = language
        self._context = context
        self.description = description
        self.examples = examples

    def interpret(self, text: str, *, policy: Policy = "full") -> Interpretation:
        """Interpret one or more sentences. The scenario stays as it is, and bad text is a failed result."""
        if not isinstance(text, str):
            raise SedError("bad-request", f"the text must be a string, not {type(text).__name__}")
        chosen, context = policy_named(policy), self._context
        return Interpretation(lambda answers: Hearing(self._language, context, text, chosen, answers).analyse())

    def attach(self, verb: str, noun: str, preposition: str, other: str, *, policy: Policy = "full") -> Interpretation:
        """Make one attachment decision: does "preposition other" belong to the verb or to the noun?"""
        parts = (verb, noun, preposition, other)
        if not all(isinstance(part, str) and part.strip() and len(part) <= _MAX_QUADRUPLE_PART for part in parts):
            message = f"each of the four parts must be a word, of at most {_MAX_QUADRUPLE_PART} characters"
            raise SedError("bad-request", message, hint="For example: see, man, with, telescope.")
        chosen, context = policy_named(policy), self._context
        frame = frame_for(self._language, context.world, parts)
        text = " ".join(parts)
        return Interpretation(
            lambda answers: Hearing(self._language, context, text, chosen, answers).decide(frame), spans=False
        )

    def query(self, query: str) -> tuple[str, ...]:
        """The IRIs that a frame query finds. With "the", none unless exactly one thing fits."""
        from sed.world.query import parse_query, run_query

        return tuple(sorted(run_query(self._heads(), parse_query(query))))

    def sparql(self, query: str) -> str:
        """SPARQL that selects, from `graph()`, everything that fits a frame query."""
        from sed.world.query import parse_query
        from sed.world.sparql import compile_query

        return compile_query(self._heads(), parse_query(query))

    def graph(self) -> rdflib.Graph:
        """A copy of the stated facts, with any that were told."""
        return reading.to_graph(self._context.world.facts)

    def with_facts(self, *worlds: Source, turtle: str = "") -> Scenario:
        """This scenario with more facts, from files, rdflib graphs or Turtle text."""
        world = self._context.world.changed(_triples(worlds, turtle))
        return Scenario(self._language, staged(self._context._replace(world=world)), self.description, self.examples)

    def told(self, text: str) -> Scenario:
        """This scenario after some statements: they become facts, and what they mention is in focus."""
        analysis = Hearing(self._language, self._context, text, cascade.Policy.FULL).analyse(telling=True)
        problem = next((each for each in analysis.problems if each.fatal or each.code == "not-a-fact"), None)
        if problem:
            raise SedError(problem.code, problem.message, place=f'"{text}"', hint=problem.hint)
        if analysis.query:
            hint = f"It could mean: {'; '.join(analysis.query.options[:5])}."
            raise SedError("ambiguous", "this can be read in more than one way", place=f'"{text}"', hint=hint)
        return Scenario(self._language, analysis.context, self.description, self.examples)

    def _heads(self) -> Heads:
        return Heads(self._context.world, self._language.lexicon)


def load(
    *worlds: Source,
    scenario: str | os.PathLike[str] | None = None,
    turtle: str = "",
    words: Iterable[str | os.PathLike[str]] = (),
) -> Scenario:
    """Load a scenario.

    `worlds` are files, folders, rdflib graphs or owlready2 ontologies.
    `turtle` is Turtle text, and `words` are lexicon files. They add to
    `scenario`, which is a built-in scenario's name or a path. With no arguments the world is empty and open.
    """
    base = find_scenario(scenario if isinstance(scenario, str) else Path(scenario)) if scenario is not None else None
    own_words = [words] if isinstance(words, str | os.PathLike) else words
    lexicons = [*(base.words if base else ()), *map(Path, own_words)]
    world = World().changed(_triples([*(base.worlds if base else ()), *worlds], turtle))
    language = Language(lexicons) if lexicons else english()
    if base is None:
        return Scenario(language, staged(Context(world)))
    loaded = Scenario(language, staged(Context(world)), base.description, base.examples)
    for sentence in base.discourse:
        try:
            loaded = loaded.told(sentence)
        except SedError as error:
            raise SedError(error.code, error.message, place=f"{base.path}: {error.place}", hint=error.hint) from error
    return loaded


def scenarios() -> dict[str, str]:
    """The built-in scenarios' names and descriptions."""
    return {name: find_scenario(path).description for name, path in built_in().items()}


def policy_named(name: str) -> cascade.Policy:
    try:
        return cascade.Policy(name)
    except ValueError:
        raise SedError("bad-request", f'there is no policy "{name}"', hint="Use full, table1 or ask.") from None


def _triples(worlds: Iterable[Source], turtle: str) -> list[Triple]:
    triples = reading.read_text(turtle, "world") if turtle else []
    for source in worlds:
        triples += (
            reading.read_file(Path(source)) if isinstance(source, str | os.PathLike) else reading.read_object(source)
        )
    return triples
