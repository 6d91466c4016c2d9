"""Utterances that lean on the one before: "and in the hall?", "no, the other one", "put it back".

The first two are understood by writing out the whole utterance that they stand for, and interpreting that.
"""

from collections.abc import Callable, Sequence

from sed.compiling.accounting import Surroundings, extents_in, whole_extent
from sed.discourse.context import Context, LastDeed, LastQuestion
from sed.logic import forms
from sed.logic.effects import Change, UnknownValue, restoring
from sed.meaning.choices import Answer, Chooser
from sed.meaning.diagnostics import Problem, Refusal
from sed.meaning.frames import CaseFrame, Description, Mood, Slot
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Clause, Draft
from sed.world.terms import NOTHING, Things

# Interprets another text in a context, with the answers so far to its questions.
Reinterpret = Callable[[str, Context, Sequence[Answer]], Draft]


def sequel(frame: CaseFrame, around: Surroundings, draft: Draft, again: Reinterpret) -> Draft | None:
    """None if the clause stands on its own."""
    if "following" in frame.verb.traits:
        return _follow_up(frame, around, draft, again)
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
    return draft.reporting(*(each._replace(span=None) for each in problems))


def _follow_up(frame: CaseFrame, around: Surroundings, draft: Draft, again: Reinterpret) -> Draft:
    last, slot = draft.context.last_question, frame.slots[0]
    if last is None:
        raise Refusal(
            "no-parse", "there is no question for this to follow", whole_extent(slot), "Ask the whole question."
        )
    failure = None
    for text in _rewritten(last, slot, around):
        chooser = draft.chooser.copy()
        whole, _ = _settled(text, draft.context, (), chooser, again)
        if not whole.failed and whole.clauses and whole.clauses[-1].solution:
            note = Problem("reading", f'took this as "{text}"')
            frame = frame._replace(mood=Mood.QUESTION)
            return _adopted(
                frame, whole.clauses[-1], [note, *whole.problems], whole.context, draft._replace(chooser=chooser)
            )
        failure = failure or next((each for each in whole.problems if each.fatal), None)
    problem = failure or around.not_understood(whole_extent(slot)).problem
    raise Refusal(problem.code, problem.message, whole_extent(slot), "Ask the whole question.")


def _rewritten(last: LastQuestion, slot: Slot, around: Surroundings) -> list[str]:
    """The last question with the new phrase in place of one of the same kind, or failing that added to it."""
    new, start, end = around.said(whole_extent(slot.filler)), *last.span
    things = around.resolver.candidates(slot.filler).entities if isinstance(slot.filler, Description) else NOTHING

    def classes(things: Things) -> set[str]:
        return {kind for each in sorted(things)[:20] for kind in around.world.schema.types(each)}

    def replacing(span: Extent) -> str:
        return f"{last.text[start : span.start]}{new}{last.text[span.end : end]}?"

    phrases = sorted(set(last.phrases), key=lambda each: -each[0].start)
    alike = [span for span, own in phrases if classes(own) & classes(things)]
    texts = [replacing(span) for span in alike[:1]]
    if slot.link:
        after = (span for span, _ in phrases if last.text[: span.start].lower().split()[-1:] == [slot.link.text])
        return [*texts, *map(replacing, after), f"{last.text[start:end]} {around.said(whole_extent(slot))}?"]
    # A noun takes the place of the noun that was asked about: "how many lamps are on?", "and fans?".
    return texts or [replacing(span) for span, _ in reversed(phrases)]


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
    if deed is None or any(each.when for each in deed.changes):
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
    if whole.failed or whole.withheld or not all(each.changes or each.fate for each in whole.clauses):
        problem = next((each for each in whole.problems if each.fatal), around.not_understood(span).problem)
        raise Refusal(problem.code, problem.message, span, "Nothing was done. Say the whole command again.")
    back, context = _undone(deed, span, around, draft)
    kept = {(each.thing, each.attribute) for each in whole.changes}
    changes = (*(each for each in back if (each.thing, each.attribute) not in kept), *whole.changes)
    context = context._replace(focus=whole.context.focus) if deed.changes else whole.context
    context = context._replace(last_deed=deed._replace(text=text, answers=answers, changes=tuple(whole.changes)))
    return _adopted(frame, whole.clauses[-1]._replace(changes=changes), whole.problems, context, draft)
