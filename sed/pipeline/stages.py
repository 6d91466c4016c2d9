"""Text and a world in, an interpretation out: words, parser, desk, and questions, joined together."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple, cast

from sed.asking.readings import Interview
from sed.asking.ties import ask_about_tie
from sed.desk.background import Background
from sed.desk.cascade import DeskPolicy, cascade_for
from sed.desk.cues import Corpus
from sed.desk.desk import Decision, Desk
from sed.desk.grounding import Grounder
from sed.desk.reasons import Placed
from sed.discourse.context import Context
from sed.meaning.choices import Answer, Chooser, Query
from sed.meaning.clause_rules import in_mood, sequence
from sed.meaning.diagnostics import NoParse, Problem, Refusal
from sed.meaning.enquiry import Phrase
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Sort, rewritten, words_in
from sed.meaning.lattice import Lattice
from sed.meaning.senses import Extent, Word
from sed.pipeline.consequences import Clause, ClauseInContext, Consequences, Draft
from sed.pipeline.language import PARTS_OF_SPEECH, Language
from sed.reference.focus import Mention
from sed.reference.physics import Placement
from sed.reference.resolver import Resolver
from sed.syntax import prose
from sed.syntax.forest import Forest
from sed.syntax.trees import best_trees, bottom_up, interpret_tree
from sed.words.marks import Mark, Pin, heeded, take_marks
from sed.words.tagger import Tag
from sed.words.tidying import tidied
from sed.words.tokens import Sentence, TextToken, sentences

# What an objection from the desk adds to the cost of a parse, in the grammar's units.
_STRAIN = {"missing-case": 30, "unexpected-phrase": 20, "anomalous": 12}
_SUSPICIOUS_COST = 12
# Three more words are enough for another clause: "and drop it".
_MORE = re.compile(r"\w+\W+\w+\W+\w")
# In a world with more words than this, any slip is near one of them.
_MAX_SPELLINGS = 5000
_TREES_TRIED = 3
_SHORTEST_PROSE = 7
_WORDS_FOR_EACH_KNOWN = 10
_MAX_TOKENS_RECONSIDERED = 40


class Analysis(NamedTuple):
    text: str
    language: Language
    clauses: tuple[Clause, ...]
    problems: tuple[Problem, ...]
    query: Query | None
    # "deterministic", or "forest" if any sentence needed it.
    parser: str
    # The context that the utterance was heard in, and the one that it leaves behind.
    start: Context
    context: Context
    # How many readings the grammar gave, where they were counted.
    readings: int | None = None
    moves: list[Placement] | None = None

    @property
    def failed(self) -> bool:
        return any(problem.fatal for problem in self.problems)


class Hearing:
    """The interpretation of one utterance."""

    def __init__(
        self,
        language: Language,
        context: Context,
        text: str,
        policy: DeskPolicy,
        answers: Sequence[Answer] = (),
        consequences: Consequences | None = None,
        *,
        generic: bool = False,
    ) -> None:
        self._language = language
        self._given = text
        self._text, self._marks = take_marks(text)
        self._pins: list[Pin] = []
        self._policy = policy
        self._chooser = Chooser(answers)
        self._consequences = consequences or Consequences(language.lexicon)
        self._start = context
        self._progress = Draft(context)
        self._parser = "deterministic"
        self._readings: int | None = None
        self._asking = self._telling = self._is_partial = False
        self._placed_by: Placed | None = None
        self._background = Background(language.lexicon, language.confidence, self._text, is_generic=generic)

    def analyse(self, *, telling: bool = False) -> Analysis:
        """A statement holds for the sentences after it. With `telling`, the last sentence's does too."""
        try:
            found = sentences(self._text, self._language.lexicon.is_name)
            for sentence, following in zip_longest(found, found[1:]):
                self._telling = telling or sentence is not found[-1]
                self._hear(sentence, self._marks_before(following))
            self._progress = self._consequences.finish(self._progress)
            if not self._progress.clauses and not self._is_partial:
                span = Extent(0, len(self._text))
                raise Refusal("empty", "there is nothing here to interpret", span, 'Try "Open the box on the table."')
        except Refusal as refusal:
            self._report(refusal.problem)
        except RecursionError:
            message = "the phrases are nested too deeply"
            self._report(Problem("too-complex", message, Extent(0, len(self._text)), "Use shorter sentences.", True))
        return self._analysis()

    def decide(self, frame: CaseFrame) -> Analysis:
        """Only the attachments of a frame that was put together without parsing."""
        self._background = self._background._replace(corpus=Corpus.BARE)
        decision = self._decide(self._desk(self._resolver(frame)), frame)
        unknown = _unknown_words(frame)
        self._progress = self._progress._replace(
            clauses=(Clause(decision.frame, decision.rulings, {}),), problems=unknown
        )
        return self._analysis()

    def review(
        self, tagged: Iterable[tuple[Sequence[TextToken], Sequence[Tag]]], sites: Mapping[int, Extent]
    ) -> Analysis:
        """Weigh again what another parser chose: the site for the preposition at each offset."""
        self._background = self._background._replace(hosted=sites)
        for tokens, tags in tagged:
            self._recover(tokens, tags)
        return self._analysis()

    def _recover(self, tokens: Sequence[TextToken], tags: Sequence[Tag]) -> None:
        """Attachments and referents, with no meaning to act on."""
        self._placed_by = None
        for frame in self._language.recover(tokens, tags, self._progress.context.world):
            resolver = self._resolver(frame)
            decision = self._desk(resolver, is_partial=True).decide(frame, lambda nodes, placings: None)
            referents = Grounder(resolver, None, self._text).ground(decision.frame).referents
            clause = Clause(decision.frame, decision.rulings, referents, partial=True)
            self._progress = self._progress._replace(clauses=(*self._progress.clauses, clause))

    def _analysis(self) -> Analysis:
        context, clauses, problems, _ = self._progress
        problems = tuple(dict.fromkeys(problems))
        # What fails changes nothing, even where an earlier clause could have been carried out.
        context = self._start if self._progress.failed else context
        moves = context.physics.moves_since(self._start.physics)
        return Analysis(
            self._given,
            self._language,
            clauses,
            problems,
            self._chooser.pending,
            "partial" if self._is_partial else self._parser,
            self._start,
            context,
            self._readings,
            moves,
        )

    def _report(self, *problems: Problem) -> None:
        self._progress = self._progress.reporting(*problems)

    def _marks_before(self, following: Sentence | None) -> list[Mark]:
        """Take the tags that are not yet dealt with, up to a sentence."""
        count = sum(following is None or mark.span.start < following.span.start for mark in self._marks)
        taken, self._marks = self._marks[:count], self._marks[count:]
        return taken

    def _hear(self, sentence: Sentence, marks: list[Mark]) -> None:
        language = self._language
        world = self._progress.context.world
        tokens, respellings = tidied(
            sentence.tokens, language.scanner, world, lambda: world.names.heads(_MAX_SPELLINGS)
        )
        if not tokens:
            return
        self._report(*respellings)
        lattice = language.scanner.scan(tokens, world)
        if all("guessed" in edge.word.traits for edges in lattice for edge in edges):
            raise Refusal("no-parse", "none of these words is known", sentence.span, "Check the spelling.")
        self._asking = "?" in sentence.stop
        if marks or self._pins:
            self._pins, stale = heeded(marks, tokens, lattice, language.lexicon.lemmas)
            self._report(*stale)
        start = self._progress, self._chooser.copy()
        try:
            self._understand(lattice, tokens)
        except NoParse as refusal:
            unknown = [each for each in self._progress.problems if each.code == "unknown-word"]
            self._progress, self._chooser = start
            self._recover(tokens, language.tagger.tags(tokens))
            message = "this sentence was parsed only in part, so it has attachments but no meaning"
            self._report(*unknown, Problem("partial-parse", message, sentence.span), refusal.problem)
            self._is_partial = True
        for pin in self._pins:
            rulings = (ruling for clause in self._progress.clauses for ruling in clause.rulings)
            if not any(
                each.rule == "tag" and pin.head.overlaps(each.site) and pin.link.overlaps(each.slot.opening)
                for each in rulings
            ):
                self._report(pin.mark.stale(f'the phrase cannot belong to "{self._text[slice(*pin.head)]}"'))

    def _understand(self, lattice: Lattice, tokens: Sequence[TextToken]) -> None:
        if self._policy is DeskPolicy.ASK:
            self._parser = "forest"
            forest = self._forest(lattice, tokens, prefer_strict=True)
            interview = Interview(forest, self._text, self._chooser, PARTS_OF_SPEECH)
            for pin in self._pins:
                interview.heed(pin.link, pin.head)
            self._readings = (self._readings or 1) * interview.count
            tree = interview.choose()
            undecided = self._chooser.pending is not None
            if undecided:
                # Until someone has answered, the desk's own reading is the best guess.
                self._placed_by = Placed.GUESS if self._chooser.has_answered else None
            else:
                self._placed_by = Placed.ANSWER if self._chooser.has_answered else Placed.GRAMMAR
            before = len(self._progress.problems)
            interpret_tree(tree, self._consult)
            if undecided:
                # What is wrong with a guess is not wrong with the sentence.
                problems = self._progress.problems
                provisional = tuple(problem._replace(fatal=False) for problem in problems[before:])
                self._progress = self._progress._replace(problems=problems[:before] + provisional)
            return
        self._parse(lattice, tokens)

    def _parse(self, lattice: Lattice, tokens: Sequence[TextToken]) -> None:
        """Take the deterministic parse, unless there is none, or it is strained and the forest has a better one."""
        tags = self._language.tagger.tags(tokens) if self._is_prose(tokens) else ()
        lattice = prose.reweighed(lattice, tags) if tags else lattice
        start = self._progress, self._chooser.copy()
        suspicious = _SUSPICIOUS_COST + len(tokens) // 2
        cost = (self._language.prose_parser if tags else self._language.parser).parse(lattice, self._consult)
        best = None if cost is None else (cost + self._strain(start[0]), self._progress, self._chooser)
        if best and (best[0] < suspicious or (len(tokens) > _MAX_TOKENS_RECONSIDERED and not tags)):
            return
        parser, self._parser = self._parser, "forest"
        roots = self._forest(lattice, tokens, tags=tags).roots
        order = bottom_up(roots)
        trees = best_trees(roots, order, _TREES_TRIED, preferences=self._language.preferences if tags else None)
        if tags and prose.implausible_word(trees[0], tags, suspicious):
            # The scores may have put a strained tree before one that the written costs would believe.
            trees = best_trees(roots, order, _TREES_TRIED)
            if doubtful := prose.implausible_word(trees[0], tags, suspicious):
                message = f'the grammar finds only a strained reading, with "{doubtful.text}" in an unlikely part'
                raise NoParse("no-parse", message, doubtful.span, "Reword the sentence, or split it.")
        # With preferences in them, the forest's costs are not the deterministic parser's. It has that parse too.
        best, changed = None if tags else best, False
        for tree in trees:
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

    def _is_prose(self, tokens: Sequence[TextToken]) -> bool:
        """Whether a sentence is of some length, and has no glossary and hardly a word of the world's to go by."""
        world, lexicon = self._progress.context.world, self._language.lexicon
        if len(tokens) < _SHORTEST_PROSE or lexicon.glossary or world.closed or self._progress.context.physics.acts:
            return False
        if self._text.islower() and self._text.rstrip()[-1].isalpha() and "," not in self._text:
            # With no capital and no stop it is speech, as a recogniser writes it down.
            return False
        known = sum(bool(world.categories(each.text)) for each in tokens if not lexicon.is_closed_class(each.text))
        return known * _WORDS_FOR_EACH_KNOWN < len(tokens) and not (known and len(tokens) < 2 * _SHORTEST_PROSE)

    def _forest(
        self, lattice: Lattice, tokens: Sequence[TextToken], *, prefer_strict: bool = False, tags: Sequence[Tag] = ()
    ) -> Forest:
        try:
            return self._language.forest(lattice, tokens, prefer_strict=prefer_strict, tags=tags)
        except Refusal:
            # A word that nobody knows is the likeliest reason for there being no parse.
            unknown = (edges[0].word for edges in lattice if edges and all("guessed" in e.word.traits for e in edges))
            self._report(
                *(Problem("unknown-word", f'"{word.text}" is not a known word', word.span) for word in unknown)
            )
            raise

    def _strain(self, before: Draft) -> int:
        """How much the desk had to overlook in the sentence just heard."""
        problems = self._progress.problems[len(before.problems) :]
        return sum(_STRAIN.get(problem.code, 0) for problem in problems)

    def _consult(self, frame: CaseFrame) -> None:
        """The parser's callback: settle a finished clause."""
        if not frame.senses and frame.mood is not Mood.COMMAND:
            self._follow(Clause(frame, [], {}), self._resolver(frame), [])
            return
        if self._progress.context.physics.terse and frame.mood is Mood.COMMAND:
            frame = cast(CaseFrame, rewritten(frame, _with_article))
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

    def _with_verb(self, frame: CaseFrame) -> CaseFrame:
        """Give "and then into the hall" the verb and objects of the clause before it."""
        previous = self._progress.clauses[-1].frame
        if not previous.senses:
            raise Refusal("no-parse", "this phrase has no verb", frame.verb.span, "Say what is to be done.")
        kept = tuple(slot for slot in previous.slots if slot.flag in (Flag.SUBJECT, Flag.OBJECT, Flag.INDIRECT))
        return previous._replace(slots=kept + frame.slots)

    def _resolver(self, frame: CaseFrame) -> Resolver:
        context = self._progress.context
        final = not context.physics.acts or not _MORE.search(self._text, max(w.span.end for w in words_in(frame)))
        return Resolver(context.heads(self._language.lexicon, frame, final=final))

    def _desk(self, resolver: Resolver, *, is_partial: bool = False) -> Desk:
        return Desk(
            resolver,
            cascade_for(self._policy),
            self._text,
            self._background._replace(is_partial=True) if is_partial else self._background,
            placed_by=self._placed_by,
            pins=self._pins,
        )

    def _decide(self, desk: Desk, frame: CaseFrame) -> Decision:
        return desk.decide(frame, self._break_tie, self._as_preposition(frame.particle))

    def _as_preposition(self, particle: Word | None) -> Word | None:
        readings = self._language.lexicon.readings(particle.text) if particle else ()
        reading = next((each for each in readings if each.category == "P"), None)
        return particle._replace(lemma=reading.lemma, traits=reading.traits) if particle and reading else None

    def _break_tie(self, nodes: list[Phrase], placings: Sequence[dict[int, int]]) -> int | None:
        readings = [
            [(slot, nodes[site].filler) for number, site in placing.items() if (slot := nodes[number].slot)]
            for placing in placings
        ]
        return ask_about_tie(self._language.grammar, self._text, readings, self._chooser)

    def _ground(self, resolver: Resolver, decision: Decision) -> None:
        frame = decision.frame
        referents, problems, mentions = Grounder(resolver, self._chooser, self._text).ground(frame)
        self._report(*_unknown_words(frame), *decision.problems, *problems)
        self._follow(Clause(frame, decision.rulings, referents), resolver, mentions)

    def _follow(self, clause: Clause, resolver: Resolver, mentions: list[Mention]) -> None:
        heard = ClauseInContext(clause, resolver, mentions, self._text, self._chooser, self._telling)
        self._progress = self._consequences.follow(heard, self._progress)


def _with_article(thing: Description) -> Description:
    """Those who say "take red block" mean "the"."""
    return thing._replace(quantifier="the") if thing.sort is not Sort.GAP and not thing.quantifier else thing


def _unknown_words(frame: CaseFrame) -> tuple[Problem, ...]:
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
