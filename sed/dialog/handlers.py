"""Who is to carry out each command of an utterance. Unless every one has someone, none is carried out."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from sed.compiling.accounting import NOT_UNDERSTOOD, whole_extent
from sed.dialog.wording import sentence
from sed.logic import forms
from sed.logic.effects import Change
from sed.pipeline.analysis import Analysis, Clause
from sed.results import Effect, Frame, Receipt

Handler = Callable[[Frame], str | None]
EffectsHandler = Callable[[tuple[Effect, ...]], str | Receipt | None]
# The roles that are dealt with before any handler is called.
_SETTLED = frozenset({"agent", "particle", "condition", "exception"})


class Declined(Exception):
    """Nothing is to be done, and this is the reply."""


class Plan(NamedTuple):
    # For each clause, what gives its reply: a verb's handler, or the words that it has already.
    steps: list[Callable[[], str]]
    changes: tuple[Change, ...]
    # The clause whose reply is to say what the changes were.
    place: int


class Handlers:
    def __init__(self) -> None:
        # Each verb's handler, with the roles that it honours if it has said.
        self.by_verb: dict[str, tuple[Handler, frozenset[str] | None]] = {}
        self.of_effects: EffectsHandler | None = None
        self.takes_delayed = False

    def plan(self, analysis: Analysis, frames: Sequence[Frame]) -> Plan:
        steps: list[Callable[[], str]] = []
        changes: list[Change] = []
        place = 0
        for clause, frame in zip(analysis.clauses, frames, strict=True):
            # "I won't" need not be said of the branch that was not taken, or of what was to be left alone.
            is_beside_others = (
                clause.fate == "waived"
                and not clause.frame.negated
                and any(other.changes for other in analysis.clauses)
            )
            step: Callable[[], str] = partial(str, "" if is_beside_others else clause.reply)
            if clause.is_to_be_done and analysis.withheld == "all":
                raise Declined(_doubt(analysis))
            # "Find the keys" has an answer, unless someone has offered to go and find them.
            is_wanted = clause.is_to_be_done or (clause.solution is not None and frame.mood == "command")
            if is_wanted and frame.verb in self.by_verb:
                step = self._by_verb(clause, frame)
            elif clause.is_to_be_done and not clause.is_implied:
                place = place if changes else len(steps)
                changes += self._changes(clause, frame, analysis)
            steps.append(step)
        return Plan(steps, tuple(changes), place)

    def _by_verb(self, clause: Clause, frame: Frame) -> Callable[[], str]:
        handler, roles = self.by_verb[frame.verb]
        timing = _timing(clause)
        # A handler that names no roles is trusted to read the time, if its frame has it.
        readable = {role.role for role in frame.roles} if roles is None else roles
        if timing and readable.isdisjoint(("time", "duration")) and (roles is not None or clause.changes):
            raise _not_now(timing)
        for role in frame.roles if roles is not None else ():
            if role.role not in _SETTLED.union(roles or ()) and not (timing and role.role == "duration"):
                raise Declined(
                    f'I did nothing: I can "{frame.verb}" things, but not with a {role.role or "phrase"} like that.'
                )
        return lambda: handler(frame) or "OK."

    def _changes(self, clause: Clause, frame: Frame, analysis: Analysis) -> Sequence[Change]:
        if analysis.withheld or (
            not clause.changes and any(problem.code == NOT_UNDERSTOOD for problem in analysis.problems)
        ):
            raise Declined(_doubt(analysis))
        if not clause.changes and (missing := _unresolved(clause, analysis)):
            raise Declined(f"{sentence(missing)} Nothing was done.")
        # A program that carries out commands by their verbs has a world of its own, which ours must not run ahead of.
        if not clause.changes or (self.by_verb and not self.of_effects):
            others = sum(other.is_to_be_done for other in analysis.clauses) > 1
            theme = clause.frame.role("theme")
            what = "that" if theme and not clause.changes else "anything here"
            raise Declined(
                f'I understand, but I do not know how to "{frame.verb}" {what}.' + " So I did nothing." * others
            )
        if (timing := _timing(clause)) and not self.takes_delayed:
            raise _not_now(timing)
        return clause.changes


def _unresolved(clause: Clause, analysis: Analysis) -> str:
    """Why a phrase of the clause stands for nothing, if one does."""
    extent = whole_extent(clause.frame)
    own = (problem for problem in analysis.problems if problem.span and problem.span.overlaps(extent))
    return next((problem.message for problem in own if problem.code == "unresolved"), "")


def _timing(clause: Clause) -> forms.Timing | None:
    act = clause.form.act if isinstance(clause.form, forms.Conditional) else clause.form
    return (act.start or act.end) if isinstance(act, forms.Timed) else None


def _not_now(timing: forms.Timing) -> Declined:
    return Declined(f'I did nothing: I can act only now, and not "{timing.text}".')


def _doubt(analysis: Analysis) -> str:
    reasons = [problem for problem in analysis.problems if problem.code in (NOT_UNDERSTOOD, "condition")]
    return " ".join([*(sentence(problem.message) for problem in reasons[:1]), "Nothing was done."])
