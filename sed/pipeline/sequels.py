"""Utterances that go back on the last command: "no, the other one", "put it back".

A correction is heard as if it had ended that command, in the world as it was then.
"""

from collections.abc import Callable, Sequence

from sed.compiling.accounting import Surroundings, extents_in, whole_extent
from sed.discourse.context import Context, LastDeed
from sed.logic import forms
from sed.logic.effects import Change, UnknownValue, restoring
from sed.meaning.choices import Answer, Chooser
from sed.meaning.diagnostics import Problem, Refusal
from sed.meaning.frames import CaseFrame, Mood
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Clause, Draft

# Interprets another text in a context, with the answers so far to its questions.
Reinterpret = Callable[[str, Context, Sequence[Answer]], Draft]


def sequel(frame: CaseFrame, around: Surroundings, draft: Draft, again: Reinterpret) -> Draft | None:
    """None if the clause stands on its own."""
    deed = None if draft.clauses else draft.context.last_deed
    if frame.verb.traits.get("social") == "reversal" and not draft.clauses:
        return _reversal(frame, deed, around, draft)
    if deed and frame.link and "repair" in frame.link.traits and not frame.senses and frame.mood is Mood.COMMAND:
        return _correction(frame, deed, around, draft, again)
    return None


def _settled(
    text: str, context: Context, answers: Sequence[Answer], chooser: Chooser, again: Reinterpret
) -> tuple[Draft, tuple[Answer, ...]]:
    """The other text's questions are put to whoever answers this one's."""
    while True:
        whole = again(text, context, answers)
        query = whole.chooser.pending
        if query is None or (answer := chooser.choose(query._replace(span=None))) is None:
            return whole, tuple(answers)
        answers = (*answers, answer)


def _adopted(frame: CaseFrame, clause: Clause, problems: Sequence[Problem], context: Context, draft: Draft) -> Draft:
    """Places in the other text mean nothing in this one."""
    own = clause._replace(frame=frame, rulings=[], referents={}, start=(draft.context, len(draft.problems)))
    draft = draft._replace(context=context, clauses=(*draft.clauses, own), used=draft.used.union(extents_in(frame)))
    return draft.reporting(*(problem._replace(span=None) for problem in problems))


def _undone(deed: LastDeed, span: Extent, around: Surroundings, draft: Draft) -> tuple[list[Change], Context]:
    """What takes a deed back: changes to make, or for a simulation the scene as it was."""
    context = draft.context
    if not deed.changes:
        if deed.after.edition is not context.world.edition:
            raise Refusal("impossible", "too much has changed since then", span, "Say what is to be done.")
        return [], deed.before._replace(focus=context.focus)
    try:
        return restoring(deed.changes, deed.before.world), context
    except UnknownValue as error:
        message = f"nothing says how {around.world.label(error.thing)} was before"
        raise Refusal("impossible", message, span, "Say how it is to be.") from None


def _reversal(frame: CaseFrame, deed: LastDeed | None, around: Surroundings, draft: Draft) -> Draft:
    if deed is None or any(change.when for change in deed.changes):
        raise Refusal("impossible", "there is nothing that I can take back", frame.verb.span, "Say what is to be done.")
    changes, context = _undone(deed, frame.verb.span, around, draft)
    clause = Clause(frame, [], {}, fate="" if changes else "done", reply="" if changes else "OK.")
    clause = clause._replace(form=forms.Undoing(), changes=tuple(changes))
    return _adopted(frame._replace(mood=Mood.COMMAND), clause, (), context._replace(last_deed=deed), draft)


def _correction(frame: CaseFrame, deed: LastDeed, around: Surroundings, draft: Draft, again: Reinterpret) -> Draft:
    span = whole_extent(frame.slots[0])
    assert frame.link
    text = f"{deed.text.rstrip('.! ')}, {around.said(Extent(frame.link.span.start, span.end))}"
    whole, answers = _settled(text, deed.before, deed.answers, draft.chooser, again)
    if whole.failed or whole.withheld or not all(clause.changes or clause.fate for clause in whole.clauses):
        problem = next((other for other in whole.problems if other.fatal), around.not_understood(span).problem)
        raise Refusal(problem.code, problem.message, span, "Nothing was done. Say the whole command again.")
    back, context = _undone(deed, span, around, draft)
    kept = {(change.thing, change.attribute) for change in whole.changes}
    changes = (*(change for change in back if (change.thing, change.attribute) not in kept), *whole.changes)
    context = context._replace(focus=whole.context.focus) if deed.changes else whole.context
    context = context._replace(last_deed=deed._replace(text=text, answers=answers, changes=tuple(whole.changes)))
    return _adopted(frame, whole.clauses[-1]._replace(changes=changes), whole.problems, context, draft)
