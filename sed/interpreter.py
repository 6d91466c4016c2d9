"""Text and a world in, an interpretation out: words, parser, desk, and questions, joined together."""

from collections.abc import Sequence
from typing import NamedTuple

from sed.asking.readings import Interview
from sed.asking.ties import ask_about_tie
from sed.desk.cascade import Policy, cascade_for
from sed.desk.desk import Decision, Desk
from sed.desk.grounding import Grounder
from sed.desk.reasons import Placed, Ruling
from sed.desk.run import Node
from sed.language import PARTS_OF_SPEECH, Language
from sed.meaning.choices import Answer, Chooser, Query
from sed.meaning.clause_rules import in_mood, sequence
from sed.meaning.diagnostics import Problem, Refusal
from sed.meaning.frames import Flag, Frame, Mood, descriptions_in, words_in
from sed.meaning.lattice import Lattice
from sed.meaning.senses import Span, Word
from sed.syntax.trees import best_trees, bottom_up, interpret_tree
from sed.words.tokens import Sentence, Token, sentences
from sed.world.candidates import Candidates
from sed.world.focus import Focus, refocused
from sed.world.heads import Heads
from sed.world.reference import Resolver
from sed.world.telling import Teller, can_be_told
from sed.world.world import World

# What an objection from the desk adds to the cost of a parse, in the grammar's units.
_STRAIN = {"missing-case": 30, "unexpected-phrase": 20, "anomalous": 12}
_SUSPICIOUS_COST = 12
_TREES_TRIED = 3
_MAX_TOKENS_RECONSIDERED = 40


class Context(NamedTuple):
    """What an utterance is heard against."""

    world: World
    focus: Focus = ()


class Clause(NamedTuple):
    frame: Frame
    rulings: list[Ruling]
    referents: dict[Span, Candidates]


class Analysis(NamedTuple):
    text: str
    clauses: tuple[Clause, ...]
    problems: tuple[Problem, ...]
    query: Query | None
    # "deterministic", or "forest" if any sentence needed it.
    parser: str
    # The context that the utterance leaves behind.
    context: Context
    # How many readings the grammar gave, where they were counted.
    readings: int | None = None

    @property
    def failed(self) -> bool:
        return any(problem.fatal for problem in self.problems)


class _Progress(NamedTuple):
    """All that hearing a sentence changes, so that a parse that fails part way can be taken back."""

    context: Context
    clauses: tuple[Clause, ...] = ()
    problems: tuple[Problem, ...] = ()


class Hearing:
    """The interpretation of one utterance."""

    def __init__(
        self, language: Language, context: Context, text: str, policy: Policy, answers: Sequence[Answer] = ()
    ) -> None:
        self._language = language
        self._text = text
        self._policy = policy
        self._chooser = Chooser(answers)
        self._progress = _Progress(context)
        self._parser = "deterministic"
        self._readings: int | None = None
        self._answered = bool(answers)
        self._asking = self._telling = False
        self._placed_by: Placed | None = None

    def analyse(self, *, telling: bool = False) -> Analysis:
        """A statement holds for the sentences after it. With `telling`, the last sentence's does too."""
        try:
            found = sentences(self._text)
            for sentence in found:
                self._telling = telling or sentence is not found[-1]
                self._hear(sentence)
            if not self._progress.clauses:
                span = Span(0, len(self._text))
                raise Refusal("empty", "there is nothing here to interpret", span, 'Try "Open the box on the table."')
        except Refusal as refusal:
            self._report(refusal.problem)
        except RecursionError:
            message = "the phrases are nested too deeply"
            self._report(Problem("too-complex", message, Span(0, len(self._text)), "Use shorter sentences.", True))
        return self._analysis()

    def decide(self, frame: Frame) -> Analysis:
        """Only the attachments of a frame that was put together without parsing."""
        decision = self._decide(self._desk(self._resolver(frame)), frame)
        unknown = _unknown_words(frame)
        self._progress = self._progress._replace(
            clauses=(Clause(decision.frame, decision.rulings, {}),), problems=unknown
        )
        return self._analysis()

    def _analysis(self) -> Analysis:
        context, clauses, problems = self._progress
        problems = tuple(dict.fromkeys(problems))
        return Analysis(self._text, clauses, problems, self._chooser.pending, self._parser, context, self._readings)

    def _report(self, *problems: Problem) -> None:
        self._progress = self._progress._replace(problems=self._progress.problems + problems)

    def _hear(self, sentence: Sentence) -> None:
        language = self._language
        tokens = language.scanner.without_fillers(sentence.tokens)
        if not tokens:
            return
        lattice = language.scanner.scan(tokens, self._progress.context.world)
        if all("guessed" in edge.word.traits for edges in lattice for edge in edges):
            raise Refusal("no-parse", "none of these words is known", sentence.span, "Check the spelling.")
        self._asking = "?" in sentence.stop
        if self._policy is Policy.ASK:
            self._parser = "forest"
            forest = language.forest(lattice, tokens, prefer_strict=True)
            interview = Interview(forest, self._text, self._chooser, PARTS_OF_SPEECH)
            self._readings = (self._readings or 1) * interview.count
            tree = interview.choose()
            undecided = self._chooser.pending is not None
            if undecided:
                # Until someone has answered, the desk's own reading is the best guess.
                self._placed_by = Placed.GUESS if self._answered else None
            else:
                self._placed_by = Placed.ANSWER if self._answered else Placed.GRAMMAR
            before = len(self._progress.problems)
            interpret_tree(tree, self._consult)
            if undecided:
                # What is wrong with a guess is not wrong with the sentence.
                problems = self._progress.problems
                provisional = tuple(problem._replace(fatal=False) for problem in problems[before:])
                self._progress = self._progress._replace(problems=problems[:before] + provisional)
            return
        self._parse(lattice, tokens)

    def _parse(self, lattice: Lattice, tokens: Sequence[Token]) -> None:
        """Take the deterministic parse, unless there is none, or it is strained and the forest has a better one."""
        start = self._progress, self._chooser.copy()
        cost = self._language.parser.parse(lattice, self._consult)
        best = None if cost is None else (cost + self._strain(start[0]), self._progress, self._chooser)
        if best and best[0] < _SUSPICIOUS_COST + len(tokens) // 2:
            return
        if best and len(tokens) > _MAX_TOKENS_RECONSIDERED:
            return
        parser, self._parser = self._parser, "forest"
        roots = self._language.forest(lattice, tokens).roots
        changed = False
        for tree in best_trees(roots, bottom_up(roots), _TREES_TRIED):
            if best and tree.grammar_cost >= best[0]:
                break
            self._progress, self._chooser = start[0], start[1].copy()
            interpret_tree(tree, self._consult)
            total = tree.grammar_cost + self._strain(start[0])
            if best is None or total < best[0]:
                best, changed = (total, self._progress, self._chooser), True
        assert best is not None
        _, self._progress, self._chooser = best
        self._parser = "forest" if changed else parser

    def _strain(self, before: _Progress) -> int:
        """How much the desk had to overlook in the sentence just heard."""
        problems = self._progress.problems[len(before.problems) :]
        return sum(_STRAIN.get(problem.code, 0) for problem in problems)

    def _consult(self, frame: Frame) -> None:
        """The parser's callback: settle a finished clause."""
        if frame.mood is Mood.SOCIAL:
            self._progress = self._progress._replace(clauses=(*self._progress.clauses, Clause(frame, [], {})))
            return
        if self._asking and frame.mood is Mood.STATEMENT:
            frame = in_mood(Mood.QUESTION, frame)
        pending = sequence(frame if frame.senses else self._with_verb(frame))
        while pending:
            frame = pending.pop(0)
            resolver = self._resolver(frame)
            desk = self._desk(resolver)
            if halves := desk.split(frame):
                pending[:0] = halves
            else:
                self._ground(resolver, self._decide(desk, frame))

    def _with_verb(self, frame: Frame) -> Frame:
        """Give "and then into the hall" the verb and objects of the clause before it."""
        previous = self._progress.clauses[-1].frame
        if not previous.senses:
            raise Refusal("no-parse", "this phrase has no verb", frame.verb.span, "Say what is to be done.")
        kept = tuple(slot for slot in previous.slots if slot.flag in (Flag.SUBJECT, Flag.OBJECT, Flag.INDIRECT))
        return previous._replace(slots=kept + frame.slots)

    def _resolver(self, frame: Frame) -> Resolver:
        world, focus = self._progress.context
        return Resolver(Heads(world, self._language.lexicon, focus, list(descriptions_in(frame))))

    def _desk(self, resolver: Resolver) -> Desk:
        return Desk(resolver, cascade_for(self._policy), self._text, placed_by=self._placed_by)

    def _decide(self, desk: Desk, frame: Frame) -> Decision:
        return desk.decide(frame, self._break_tie, self._as_preposition(frame.particle))

    def _as_preposition(self, particle: Word | None) -> Word | None:
        readings = self._language.lexicon.readings(particle.text) if particle else ()
        reading = next((each for each in readings if each.category == "P"), None)
        return particle._replace(lemma=reading.lemma, traits=reading.traits) if particle and reading else None

    def _break_tie(self, nodes: list[Node], placings: Sequence[dict[int, int]]) -> int | None:
        readings = [
            [(slot, nodes[site].filler) for number, site in placing.items() if (slot := nodes[number].slot)]
            for placing in placings
        ]
        return ask_about_tie(self._language.grammar, self._text, readings, self._chooser)

    def _ground(self, resolver: Resolver, decision: Decision) -> None:
        frame = decision.frame
        referents, problems, mentions = Grounder(resolver, self._chooser, self._text).ground(frame)
        self._report(*_unknown_words(frame), *decision.problems, *problems)
        world, focus = self._progress.context
        if self._telling and frame.mood is Mood.STATEMENT and can_be_told(frame):
            teller = Teller(resolver.heads, referents)
            teller.tell(frame)
            world = world.changed(teller.added, teller.removed)
            told = teller.things
            mentions = [m._replace(entities=frozenset(told.get(m.description.head.span, m.entities))) for m in mentions]
        elif self._telling and frame.mood is Mood.STATEMENT:
            message, hint = "this is not kept as a fact", "Only a plain affirmative statement is."
            self._report(Problem("not-a-fact", message, frame.verb.span, hint))
        clauses = (*self._progress.clauses, Clause(frame, decision.rulings, referents))
        self._progress = self._progress._replace(context=Context(world, refocused(focus, mentions)), clauses=clauses)


def _unknown_words(frame: Frame) -> tuple[Problem, ...]:
    hint = "Check the spelling, or add the word to the lexicon."
    return tuple(
        Problem(
            "unknown-word",
            f'"{word.text}" is not a known word, and was taken as {word.traits["guessed"]}',
            word.span,
            hint,
        )
        for word in words_in(frame)
        if "guessed" in word.traits
    )
