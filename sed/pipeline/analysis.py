"""The values that pass between the stages: what is being interpreted, the work so far, and the outcome."""

from collections.abc import Sequence
from typing import NamedTuple

from sed.desk.background import Background
from sed.desk.budget import Budget
from sed.desk.cascade import DeskPolicy
from sed.desk.reasons import Placed, Ruling
from sed.discourse.context import Context
from sed.meaning.choices import Chooser, Query
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame
from sed.meaning.senses import Extent
from sed.pipeline.language import Language
from sed.reference.candidates import Candidates
from sed.reference.physics import Order, Placement
from sed.words.marks import Pin, take_marks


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
    pins: Sequence[Pin] = ()
    # What has placed the phrases already, so that the desk is to settle only roles and senses.
    placed_by: Placed | None = None


def utterance_of(
    language: Language, text: str, policy: DeskPolicy = DeskPolicy.FULL, *, is_generic: bool = False
) -> Utterance:
    """`is_generic` if the text is about kinds of things, as a manual is."""
    plain = take_marks(text)[0]
    background = Background(language.lexicon, language.confidence, plain, is_generic=is_generic)
    return Utterance(language, text, plain, policy, background, Budget())


class Clause(NamedTuple):
    """A settled frame, with the reasons for its attachments and what its phrases stand for."""

    frame: CaseFrame
    rulings: list[Ruling]
    referents: dict[Extent, Candidates]
    # For a command: "done", "waived" if it is negated or its condition fails, or nothing if it is left to others.
    fate: str = ""
    # It was recovered from a sentence that has no parse, and is not to be acted on.
    partial: bool = False
    reply: str = ""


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

    @property
    def failed(self) -> bool:
        return any(problem.fatal for problem in self.problems)

    def reporting(self, *problems: Problem) -> "Draft":
        return self._replace(problems=self.problems + problems) if problems else self

    def by_forest(self) -> "Draft":
        return self if self.parser == "partial" else self._replace(parser="forest")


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

    @property
    def failed(self) -> bool:
        return any(problem.fatal for problem in self.problems)


def analysis_from(utterance: Utterance, start: Context, draft: Draft) -> Analysis:
    # What fails changes nothing, even where an earlier clause could have been carried out.
    context = start if draft.failed else draft.context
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
    )
