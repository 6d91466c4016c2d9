"""The values that pass between the stages: what is being interpreted, the work so far, and the outcome."""

from collections.abc import Callable, Collection, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from sed.base.tuples import often_replaced
from sed.compiling.accounting import Surroundings
from sed.compiling.commands.compiling import Command
from sed.compiling.times import Period
from sed.desk.background import Background
from sed.desk.budget import Budget
from sed.desk.cascade import DeskPolicy
from sed.desk.reasons import Placed, Ruling
from sed.discourse.context import Context, LastQuestion
from sed.logic.effects import Change
from sed.logic.forms import Form, TruthForm
from sed.logic.solving import Solution
from sed.meaning.choices import Chooser, Query
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Mood
from sed.meaning.senses import Extent
from sed.pipeline.language import Language
from sed.reference.candidates import Candidates
from sed.reference.focus import Mention
from sed.reference.physics import Order, Placement
from sed.syntax.enquiries import Parse
from sed.words.marks import Pin, take_marks
from sed.words.tokens import TextToken
from sed.world.history import History
from sed.world.terms import Triple

if TYPE_CHECKING:
    from sed.ranking.deciding import Ranked

_IS_FATAL, _STRAIN = attrgetter("fatal"), attrgetter("strain")


@often_replaced
class Utterance(NamedTuple):
    """A text, and how it is to be interpreted. The fields after `background` are set for each sentence."""

    language: Language
    # As it was typed, and with spaces in place of any tags.
    given: str
    text: str
    policy: DeskPolicy
    background: Background
    budget: Budget
    # Whether a statement is kept as facts.
    keeps_facts: bool = False
    # Whether a statement that nothing follows is told all the same, so that the result can show what it comes to.
    shows_facts: bool = False
    # Whether it is our own wording, which must be understood at the first try.
    is_our_own: bool = False
    # The verbs that a program has offered to carry out.
    handled: Collection[str] = ()
    pins: Sequence[Pin] = ()
    # What has placed the phrases already, so that the desk is to settle only roles and senses.
    placed_by: Placed | None = None
    # Whether the clauses so far leave it worth going on to the next, where only an understood parse is wanted.
    goes_on: "Callable[[Draft], bool] | None" = None

    @property
    def places_by_signature(self) -> bool:
        """Whether the fit of the world's signatures is evidence for the desk."""
        return self.policy is DeskPolicy.FULL and not self.pins


def utterance_of(
    language: Language, text: str, policy: DeskPolicy = DeskPolicy.FULL, *, is_generic: bool = False
) -> Utterance:
    """`is_generic` if the text is about kinds of things, as a manual is."""
    plain = take_marks(text)[0]
    background = Background(language.lexicon, language.confidence, plain, is_generic=is_generic)
    return Utterance(language, text, plain, policy, background, Budget())


@often_replaced
class Clause(NamedTuple):
    """A settled frame, with the reasons for its attachments and what its phrases stand for."""

    frame: CaseFrame
    rulings: list[Ruling]
    referents: dict[Extent, Candidates]
    # For a command: "done", "waived" if it is negated or its condition fails, or nothing if it is yet to be done.
    fate: str = ""
    # It was recovered from a sentence that has no parse, and is not to be acted on.
    partial: bool = False
    reply: str = ""
    form: Form | None = None
    # For a command, what it sets; for a question, its answer.
    changes: tuple[Change, ...] = ()
    solution: Solution | None = None
    # The context before it, and how many problems there were then, so that it can be taken back.
    start: tuple[Context, int] | None = None
    # How far its words had to be stretched to give the form.
    strain: int = 0
    # A later clause's effect takes it in, as "put it down" does "pick it up".
    is_implied: bool = False
    # For a statement: the facts that it added and took away, and of those the ones that it took the place of.
    told: tuple[Triple, ...] = ()
    withdrawn: tuple[Triple, ...] = ()
    superseded: tuple[Triple, ...] = ()
    was_known: bool = False
    # It was not kept; and that was for what it says, and not for want of understanding it.
    is_unkept: bool = False
    is_refused: bool = False

    @property
    def is_to_be_done(self) -> bool:
        return self.frame.mood is Mood.COMMAND and not (self.fate or self.partial or self.solution)


@often_replaced
class Grounded(NamedTuple):
    """A clause on its way from the desk to its consequences."""

    clause: Clause
    around: Surroundings
    mentions: list[Mention]
    problems: tuple[Problem, ...]
    # The words that it accounts for.
    used: frozenset[Extent]
    command: Command | None = None
    # What a question leaves behind it.
    history: History | None = None
    last_question: LastQuestion | None = None


class Scope(NamedTuple):
    """What governs the commands that follow: a condition or a time that was put before an earlier one."""

    condition: TruthForm | None = None
    holds: bool | None = True
    period: Period = Period()
    # The latest condition or yes-or-no question, which "otherwise" and "if so" go back to.
    latest: tuple[TruthForm, bool | None] | None = None
    # The first clause that a condition or time after a later one might reach back to.
    first: int = 0


@often_replaced
class Draft(NamedTuple):
    """An interpretation in the making. Each stage returns a new one, so a parse that is tried can be thrown away."""

    context: Context
    # A stage that may ask a question works on a copy.
    chooser: Chooser
    clauses: tuple[Clause, ...] = ()
    problems: tuple[Problem, ...] = ()
    # In "take the cube and put it on the single block", the second phrase describes the scene as it was before.
    deferred: tuple[Order, ...] = ()
    # The last resort that any sentence needed: "deterministic", "forest" or "partial".
    parser: str = "deterministic"
    # How many readings the grammar gave, where they were counted.
    readings: int | None = None
    scope: Scope = Scope()
    # The words of the sentences so far, and those of them that have been accounted for.
    tokens: tuple[TextToken, ...] = ()
    used: frozenset[Extent] = frozenset()
    # What keeps every command of the utterance from being done: "words" if some were not understood, which a handler
    # may yet make sense of, or "all" if it is in doubt what to act on or whether to act.
    withheld: str = ""
    # The sentence in hand.
    sentence: Extent = Extent(0, 0)
    # The readings that the ranker weighed, if it had to.
    rivals: "Sequence[Ranked]" = ()

    @property
    def failed(self) -> bool:
        return any(map(_IS_FATAL, self.problems))

    def reporting(self, *problems: Problem) -> "Draft":
        return self._replace(problems=self.problems + problems) if problems else self

    def withholding(self, how: str) -> "Draft":
        return self._replace(withheld="all" if "all" in (how, self.withheld) else how)

    @property
    def changes(self) -> list[Change]:
        return [change for clause in self.clauses for change in clause.changes]

    @property
    def strain(self) -> int:
        return sum(map(_STRAIN, self.clauses))

    def by_forest(self) -> "Draft":
        return self if self.parser == "partial" else self._replace(parser="forest")


# Takes a parse's clauses through the later stages.
Understand = Callable[[Utterance, Parse, Draft], Draft]


class Analysis(NamedTuple):
    text: str
    language: Language
    clauses: tuple[Clause, ...]
    problems: tuple[Problem, ...]
    query: Query | None
    parser: str
    # The context that the utterance was heard in, and the one that it leaves behind.
    start: Context
    context: Context
    readings: int | None
    moves: list[Placement] | None
    # Empty unless every command can be carried out.
    changes: tuple[Change, ...]
    withheld: str
    rivals: "Sequence[Ranked]"
    handled: Collection[str] = ()

    @property
    def solution(self) -> Solution | None:
        """That of the last question, if all is understood."""
        questions = [clause for clause in self.clauses if clause.solution or clause.frame.mood is Mood.QUESTION]
        return questions[-1].solution if questions and not (self.failed or self.query) else None

    @property
    def failed(self) -> bool:
        return any(map(_IS_FATAL, self.problems))


def analysis_from(utterance: Utterance, start: Context, draft: Draft) -> Analysis:
    # What fails changes nothing, even where an earlier clause could have been carried out.
    context = start if draft.failed else draft.context
    is_whole = all(clause.changes or clause.is_implied or not clause.is_to_be_done for clause in draft.clauses)
    can_act = is_whole and not (draft.failed or draft.chooser.pending or draft.withheld)
    return Analysis(
        utterance.given,
        utterance.language,
        draft.clauses,
        tuple(dict.fromkeys(draft.problems)),
        draft.chooser.pending,
        draft.parser,
        start,
        context,
        draft.readings,
        context.physics.moves_since(start.physics),
        tuple(draft.changes) if can_act else (),
        draft.withheld,
        draft.rivals,
        utterance.handled,
    )
