"""The way in: a world, with its words and what has been said in it."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias

from sed.base.files import path_of
from sed.base.notices import gathering, warn
from sed.blocks.simulation import with_physics
from sed.desk import cascade
from sed.discourse.context import Context
from sed.discourse.laws import enforced
from sed.errors import SedError
from sed.formats.exporting import export, with_exported_laws
from sed.formats.revision import Revision, checked_tree, revise, rewritten_line
from sed.formats.treebank import read_conllu
from sed.interpretation import Interpretation
from sed.pipeline import excerpts
from sed.pipeline.analysis import utterance_of
from sed.pipeline.language import Language, language_for
from sed.pipeline.quadruple import checked, frame_for
from sed.pipeline.stages import analyse
from sed.pipeline.telling.narration import heard, narrated
from sed.reference.heads import HeadResolver
from sed.reference.properties import properties_named_in
from sed.results import Diagnostic, Inspection, TableSummary, Token, View
from sed.world import terms
from sed.world.household.view import lived_in
from sed.world.sources.contexts import ContextFiles
from sed.world.sources.graphs import to_graph
from sed.world.sources.loading import facts_of, load_world
from sed.world.sources.scenario_files import ScenarioFile, built_in, find_scenario
from sed.world.sources.stories import story_in
from sed.world.terms import SED, UNKNOWN_MODIFIERS, written
from sed.world.world import World

if TYPE_CHECKING:
    import owlready2
    import pandas
    import rdflib

Policy: TypeAlias = Literal["full", "table1", "ask"]
Source: TypeAlias = "str | os.PathLike[str] | pandas.DataFrame | rdflib.Graph | owlready2.Ontology | owlready2.World"


class Scenario:
    """A world to interpret English against. Make one with `sed.load`. Threads may share it."""

    def __init__(
        self,
        language: Language,
        context: Context,
        description: str = "",
        examples: tuple[str, ...] = (),
        notices: tuple[Diagnostic, ...] = (),
        contexts: ContextFiles | None = None,
        tables: tuple[TableSummary, ...] = (),
    ) -> None:
        self._language = language
        self._context = context._replace(world=lived_in(context.world))
        self._contexts = contexts or {}
        self.description = description
        self.examples = examples
        # What was left out or assumed in loading, such as an import or an encoding.
        self.notices = notices
        # Each table that was loaded, with its columns as they were understood.
        self.tables = tables

    def interpret(self, text: str, *, policy: Policy = "full") -> Interpretation:
        """Interpret `text`, one or more sentences. The scenario stays as it is, and bad text is a failed result.

        `policy` is "full", "table1" for Hirst's table as published, or "ask" to leave every choice to a person.

        >>> sed.load(scenario="flat").interpret("Wash the mug on the desk.").meaning[0].entities("theme")
        ('urn:sed:example:mug2',)
        """
        if not isinstance(text, str):
            raise SedError("bad-request", f"the text must be a string, not {type(text).__name__}")
        utterance = utterance_of(self._language, text, policy_named(policy))._replace(shows_facts=True)
        return Interpretation(partial(analyse, utterance, self._context.current(text)))

    def attach(self, verb: str, noun: str, preposition: str, other: str, *, policy: Policy = "full") -> Interpretation:
        """Decide whether the phrase of `preposition` and `other` belongs to `verb` or to `noun`, under a `policy`.

        >>> sed.load().attach("eat", "fish", "with", "fork").attachments[0].site
        'verb'
        """
        parts = checked((verb, noun, preposition, other))
        text = " ".join(parts)
        utterance, context = utterance_of(self._language, text, policy_named(policy)), self._context.current(text)
        frame = frame_for(self._language, context.world, parts)
        return Interpretation(partial(excerpts.attach, utterance, frame, context), quadruple=parts)

    def revise(self, tokens: Sequence[Token]) -> Revision:
        """Another parser's tree, as `tokens`, with the attachments moved for which the desk has better evidence.

        >>> words = [("Open", "VERB", None, "root"), ("it", "PRON", 0, "obj")]
        >>> tree = [sed.Token(text, tag, "", head, relation) for text, tag, head, relation in words]
        >>> [token.head for token in sed.load().revise(tree).tokens]
        [None, 0]
        """
        tree = checked_tree(tokens)
        return revise(tree, self._language, self._context.current(tree.text))

    def reattach(self, conllu: str, *, place: str = "conllu") -> str:
        """`revise` for the trees in `conllu`. Only the heads and labels of what is moved change. Errors name `place`.

        >>> trees = sed.load().interpret("Eat the fish with a fork.").to_conllu()
        >>> sed.load().reattach(trees) == trees
        True
        """
        lines = re.split(r"(?<=\n)|(?<=\r)(?!\n)", conllu)
        for tokens, numbers in read_conllu(lines, place):
            for number, old, new in zip(numbers, tokens, self.revise(tokens).tokens, strict=True):
                if new != old:
                    lines[number] = rewritten_line(lines[number], old, new)
        return "".join(lines)

    def query(self, query: str) -> tuple[str, ...]:
        """The IRIs that `query`, in Hirst's notation, finds. With "the", none unless exactly one thing fits.

        >>> sed.load(scenario="flat").query("(the ?x (mug ?x (colour=red)))")
        ('urn:sed:example:mug1',)
        """
        from sed.reference.query import parse_query, run_query

        return tuple(sorted(run_query(self._heads(query), parse_query(query))))

    def sparql(self, query: str) -> str:
        """SPARQL that selects, from `graph(inferred=True)`, everything that fits the frame query `query`.

        >>> flat = sed.load(scenario="flat")
        >>> len(flat.graph().query(flat.sparql("(all ?x (mug ?x))")))
        2
        """
        from sed.reference.query import parse_query
        from sed.reference.sparql import compile_query

        return compile_query(self._heads(query), parse_query(query))

    def inspect(self) -> Inspection:
        """What is understood of the world: its words, each property's readings, what can be set, and what is unmapped.

        >>> [noun.words for noun in sed.load(turtle="<urn:m> a <urn:CoffeeMug> .").inspect().nouns]
        ['coffee mug']
        """
        from sed.formats.inspection import inspect

        return inspect(self._context.world.current(), self._language.lexicon)

    def suggestions(self, limit: int = 5) -> tuple[str, ...]:
        """Up to `limit` questions about its tables, made from their columns. Each has been tried, and gets an answer.

        >>> _ = Path("lamps.csv").write_text("name,price\\nArco,30\\nTiffany,900")
        >>> sed.load("lamps.csv").suggestions(1)
        ('How many lamps are there?',)
        """
        from sed.formats.suggestions import suggestions

        return tuple(islice(suggestions(self.tables, self.interpret), limit))

    def restrictor(self, word: str) -> str:
        """All that the domain model lets `word`, a noun or a verb, be modified by, in the notation of the KANT paper.

        >>> print(sed.load(scenario="flat").restrictor("mug"))
        (Mug
          (ALLOW (PP *OTHER*)))
        """
        from sed.formats.inspection import restrictor

        return restrictor(self._context.world.current(word), self._language.lexicon, word)

    def view(self, around: Iterable[str] = ()) -> View:
        """The world as something to draw. A large one is cut down to what is `around` these IRIs.

        >>> [(item.noun, item.relation) for item in sed.load(turtle="<urn:mug> <urn:on> <urn:tray> .").view().items]
        [('mug', 'on'), ('tray', '')]
        """
        from sed.formats.viewing import view

        return view(self._context.world.current(), self._language.lexicon, around)

    def graph(self, *, inferred: bool = False) -> rdflib.Graph:
        """A copy of the stated facts, with any that were told.

        If `inferred`, what is owl:sameAs is merged, and what follows from owl:hasValue or holds in a home is added.

        >>> len(sed.load(turtle="<urn:mug> <urn:on> <urn:tray> .").graph())
        1
        """
        world = self._context.world.current()
        return to_graph(world.facts if inferred else world.stated)

    def with_facts(self, *worlds: Source, turtle: str = "") -> Scenario:
        """This scenario with more facts, from `worlds` (files or graphs) or `turtle`. Nothing is indexed again.

        >>> sed.load().with_facts(turtle="<urn:m> a <urn:Mug> .").query("(the ?x (mug ?x))")
        ('urn:m',)
        """
        world = self._context.world
        with gathering() as notices:
            sources, stories = _with_stories_apart(worlds)
            facts, tables = facts_of(sources, turtle, self._contexts, joining=world)
            context = self._in(world.changed(list(facts)))._context
            changed = self._with(_with_what_was_told(context, stories, self._language))
        changed.notices += tuple(notices)
        changed.tables += tuple(tables)
        return changed

    def without_facts(self, *worlds: Source, turtle: str = "") -> Scenario:
        """This scenario without the facts in `worlds` or `turtle`, or what followed from them.

        A fact that it does not state is an error.

        >>> facts = "<urn:m> a <urn:Mug> ."
        >>> sed.load(turtle=facts).without_facts(turtle=facts).query("(the ?x (mug ?x))")
        ()
        """
        world = self._context.world.current()
        # Whatever there is to say of these files was said when they were added.
        with gathering():
            triples = list(facts_of(worlds, turtle, self._contexts, joining=world).facts)
        if missing := [triple for triple in triples if not world.states(triple)]:
            hint = "Give facts as graph() has them. One that is only inferred, or has a blank node, cannot be removed."
            raise SedError("no-such-fact", f"the world does not state {' '.join(map(written, missing[0]))}", hint=hint)
        return self._in(world.changed((), triples))

    def told(self, text: str) -> Scenario:
        """This scenario after the statements in `text`: they become facts, and what they mention is in focus.

        >>> sed.load().told("There is a box.").interpret("Open it.").meaning[0].entities("theme")
        ('urn:sed:told:box_1',)
        """
        return self._with(heard(text, self._context, self._language, lambda _: f'"{text}"').context)

    def export(self, path: str | os.PathLike[str]) -> tuple[Diagnostic, ...]:
        """Write the world to `path` as RDF, in the format that its suffix names, with kinds in OWL and rules in SHACL.

        Returns a warning for each thing that those cannot state. `load` reads all of it back.

        >>> sed.load().told("Tom is a cat. Every cat is curious.").export("cats.ttl")
        ()
        >>> sed.load("cats.ttl").interpret("Is Tom curious?").found
        True
        """
        return export(path, self._context, self._language.lexicon)

    def to_bytes(self) -> bytes:
        """All of this scenario, for `from_bytes`: its world, words, model and what it was told. Pickling uses it.

        Of an endpoint only the address is kept, with any password that is in it.

        >>> sed.Scenario.from_bytes(sed.load().told("There is a box.").to_bytes()).query("(the ?x (box ?x))")
        ('urn:sed:told:box_1',)
        """
        from sed.dialog.snapshots import pack

        return pack(self._language, self._context, {"description": self.description, "examples": self.examples})

    @classmethod
    def from_bytes(cls, data: bytes) -> Scenario:
        """The scenario whose `to_bytes` gave `data`. It needs none of the files that the first was loaded from.

        >>> sed.Scenario.from_bytes(sed.load(scenario="flat").to_bytes()).description
        'A closed world of rooms, furniture and devices.'
        """
        from sed.dialog.snapshots import unpack

        language, context, about = unpack(data)
        return cls(language, with_physics(context), about.get("description", ""), tuple(about.get("examples", ())))

    def __reduce__(self) -> tuple[Callable[[bytes], Scenario], tuple[bytes]]:
        return Scenario.from_bytes, (self.to_bytes(),)

    def _with(self, context: Context) -> Scenario:
        return Scenario(
            self._language, context, self.description, self.examples, self.notices, self._contexts, self.tables
        )

    def _in(self, world: World) -> Scenario:
        return self._with(enforced(with_physics(self._context._replace(world=world)), self._language.lexicon))

    def _heads(self, text: str) -> HeadResolver:
        return HeadResolver(self._context.world.current(text), self._language.lexicon)


def load(
    *worlds: Source,
    scenario: str | os.PathLike[str] | None = None,
    turtle: str = "",
    words: Iterable[str | os.PathLike[str]] = (),
    reason: bool = False,
    timeout: float = 30,
    progress: Callable[[str, float], None] | None = None,
    unknown_modifiers: str = "allow",
    model: str | os.PathLike[str] | None = None,
    confidence: float | None = None,
    scores: str | os.PathLike[str] | None = None,
    contexts: Mapping[str, str | os.PathLike[str]] | None = None,
) -> Scenario:
    """Load a scenario.

    `worlds` are files, folders, data frames, rdflib graphs, owlready2 ontologies, or one SPARQL endpoint's address.
    A .txt file of plain English is told, after the others have been read.
    `turtle` is Turtle text, and `words` are lexicon files. They add to
    `scenario`, which is a built-in scenario's name or a path. With no arguments the world is empty and open.
    `contexts` gives a local file for the address of each JSON-LD context other than schema.org's.

    `reason` classifies the world with HermiT. `timeout` is the seconds that an endpoint has for each answer.
    For a large world, `progress` is told what is being done and how much of that is done, from 0 to 1.

    `unknown_modifiers` is "deny" to refuse any attachment that no slot of the domain model speaks of.
    `model` is a file from `learn`, to use in place of the shipped one. `confidence`, from 0.5 to 1, is how sure it
    must be to decide an attachment. `scores` is a file from `tune`, to use in place of the shipped one.

    >>> home = sed.load(turtle="@prefix : <urn:home:> . :mug1 a :Mug ; :on :tray . :mug2 a :Mug .")
    >>> home.interpret("Wash the mug on the tray.").meaning[0].entities("theme")
    ('urn:home:mug1',)
    """
    if unknown_modifiers not in ("allow", "deny"):
        raise SedError("bad-request", 'unknown modifiers are either "allow" or "deny"')
    with gathering() as warnings:
        base = (
            ScenarioFile(Path())
            if scenario is None
            else find_scenario(scenario if isinstance(scenario, str) else Path(scenario))
        )
        files = {**base.contexts, **{address: path_of(name) for address, name in (contexts or {}).items()}}
        sources, stories = _with_stories_apart([*base.worlds, *worlds])
        world, notices, tables = load_world(sources, turtle, files, reason=reason, timeout=timeout, progress=progress)
        lexicons = [*base.words, *map(path_of, [words] if isinstance(words, str | os.PathLike) else words)]
        language = language_for(
            lexicons, None if model is None else path_of(model), confidence, None if scores is None else path_of(scores)
        )
        for line in language.lexicon.property_lines:
            if line.target and not properties_named_in(line, world):
                message = f'the world has no property "{line.target}", so "{line.words}" does not stand for it'
                warn("unknown-property", message, "`enquire inspect` lists its properties.", place=line.place)
    if unknown_modifiers == "deny":
        world = world.changed([(SED + "settings", UNKNOWN_MODIFIERS, terms.Literal("deny"))])
    with gathering() as of_stories:
        context = _with_what_was_told(with_physics(Context(world)), stories, language)
    notices += of_stories
    loaded = Scenario(language, context, base.description, base.examples, (*warnings, *notices), files, tuple(tables))
    for sentence in base.discourse:
        try:
            loaded = loaded.told(sentence)
        except SedError as error:
            raise SedError(error.code, error.message, place=f"{base.path}: {error.place}", hint=error.hint) from error
    return loaded


def _with_stories_apart(sources: Iterable[Source]) -> tuple[list[Source], dict[str, str]]:
    """The sources of facts, and the text of each story by its file's name."""
    texts = [(source, story_in(source)) for source in sources]
    return [source for source, text in texts if text is None], {str(source): text for source, text in texts if text}


def _with_what_was_told(context: Context, stories: Mapping[str, str], language: Language) -> Context:
    """A story in a file is a world like any other, so it leaves nothing in focus for "it" or "the cup" to mean."""
    context, focus = with_exported_laws(context, language.lexicon), context.focus
    for place, story in stories.items():
        context = narrated(story, context._replace(world=lived_in(context.world)), language, place)
    return context._replace(focus=focus)


def language_of(scenario: Scenario) -> Language:
    """For the package's own modules: a scenario's lexicon and grammar are no part of the public API."""
    return scenario._language


def context_of(scenario: Scenario) -> Context:
    """For the package's own modules, as `language_of` is."""
    return scenario._context


def scenarios() -> dict[str, str]:
    """The built-in scenarios' names and descriptions.

    >>> sed.scenarios()["flat"]
    'A closed world of rooms, furniture and devices.'
    """
    return {name: find_scenario(path).description for name, path in built_in().items()}


def policy_named(name: str) -> cascade.DeskPolicy:
    try:
        return cascade.DeskPolicy(name)
    except ValueError:
        raise SedError("bad-request", f'there is no policy "{name}"', hint="Use full, table1 or ask.") from None
