"""Taking back what was told: "forget that", "forget that Ann is in the hall", "I mean Portugal"."""

from sed.compiling.accounting import NotUnderstood, Surroundings, whole_extent
from sed.compiling.statements.compiling import Statements, parts_of
from sed.compiling.statements.knowledge import known
from sed.compiling.statements.questions import StoryQuestions
from sed.compiling.statements.recasting import Manner, content_of
from sed.discourse.context import Context
from sed.discourse.withdrawing import Kept, unsaid, withdrawn
from sed.logic import forms
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Sort, head_of
from sed.pipeline.analysis import Clause, Draft
from sed.pipeline.sequels import Reinterpret


def forgetting(frame: CaseFrame, around: Surroundings, draft: Draft, again: Reinterpret) -> Draft | None:
    """None if the clause takes back nothing that was told."""
    context = draft.context
    if frame.mood is Mood.QUESTION or any(
        clause.frame.mood is Mood.COMMAND and not clause.withdrawn for clause in draft.clauses
    ):
        return None
    content = content_of(frame)
    if (
        frame.mood is Mood.COMMAND
        and frame.verb.lemma in known("verbs", "withdrawing")
        and content
        and not frame.negated
    ):
        return _forgotten(frame, content.filler, around, draft) if isinstance(content.filler, CaseFrame) else None
    is_latest = bool(context.tellings) and not (
        context.last_deed and context.last_deed.after.edition is context.world.edition
    )
    if not is_latest:
        return None
    words = around.words(draft.sentence)
    if any(" ".join(words[start:]) in known("words", "withdrawing") for start in range(min(3, len(words)))):
        if draft.clauses and draft.clauses[-1].is_unkept:
            return _adopted(frame, draft, Kept(context), None)
        places = _latest(context)
        last = context.tellings[-1].form
        return _adopted(frame, draft, withdrawn(context, places, around.lexicon), forms.Withdrawal(last))
    return _reworded(frame, around, draft, again)


def _latest(context: Context) -> list[int]:
    """The tellings of the last sentence."""
    places = [len(context.tellings) - 1]
    while places[-1] and context.tellings[places[-1] - 1].text == context.tellings[-1].text:
        places.append(places[-1] - 1)
    return places


def _adopted(frame: CaseFrame, draft: Draft, outcome: Kept, form: forms.Statement | None) -> Draft:
    start = draft.context, len(draft.problems)
    clause = Clause(
        frame._replace(mood=Mood.STATEMENT),
        [],
        {},
        form=form,
        start=start,
        told=outcome.added,
        withdrawn=outcome.removed,
    )
    return draft._replace(context=outcome.context, clauses=(*draft.clauses, clause), used=draft.used | {draft.sentence})


def _forgotten(frame: CaseFrame, said: CaseFrame, around: Surroundings, draft: Draft) -> Draft:
    context, outcome = draft.context, None
    try:
        part, manner = parts_of(said._replace(mood=Mood.STATEMENT), Manner(), around)[-1]
        compiled = Statements(around, {}).statement(part, manner)
        form = compiled.shown
        same = [at for at, telling in enumerate(context.tellings) if telling.form == compiled.form]
        if same:
            outcome = withdrawn(context, same, around.lexicon)
        elif not isinstance(form, forms.Implication):
            asked = StoryQuestions(around, {}).asked(said._replace(mood=Mood.QUESTION))[0][0].form
            outcome = unsaid(asked, context, around.lexicon) if isinstance(asked, forms.TruthForm) else None
    except NotUnderstood as error:
        return draft.reporting(error.problem._replace(fatal=True))._replace(
            clauses=(*draft.clauses, Clause(frame, [], {}))
        )
    if outcome is None:
        problem = Problem(
            "impossible",
            "that is nothing that I was told",
            whole_extent(said),
            'Ask "why?" to see what it follows from.',
            True,
        )
        return draft.reporting(problem)._replace(clauses=(*draft.clauses, Clause(frame, [], {})))
    return _adopted(frame, draft, outcome, forms.Withdrawal(form))


def _reworded(frame: CaseFrame, around: Surroundings, draft: Draft, again: Reinterpret) -> Draft | None:
    """Apply a correction to the last statement.

    "I mean Portugal" is the last sentence again, with that in place of its last phrase of the same sort.
    """
    rest = [slot for slot in frame.slots if head_of(slot.filler).traits.get("refers") != "speaker"]
    is_meant = frame.verb.lemma in known("verbs", "correcting") and len(rest) < len(frame.slots)
    is_repair = not frame.senses and frame.link is not None and "repair" in frame.link.traits
    if not (is_meant or is_repair) or len(rest) != 1 or isinstance(rest[0].filler, CaseFrame):
        return None
    context, new = draft.context, around.said(whole_extent(rest[0]))
    before = withdrawn(context, _latest(context), around.lexicon)
    old = context.tellings[-1].text
    heard = again(old, before.context, ())
    slots = [slot for slot in (heard.clauses[-1].frame.slots if heard.clauses else ()) if slot.flag is not Flag.SUBJECT]
    if not slots:
        return None
    span = whole_extent(slots[-1] if rest[0].link else slots[-1].filler)
    said, thing = rest[0].filler, slots[-1].filler
    if (
        isinstance(said, Description)
        and isinstance(thing, Description)
        and said.sort is Sort.ELLIPSIS
        and thing.numeral
    ):
        span = thing.numeral.span
    whole = again(f"{old[: span.start]}{new}{old[span.end :]}", before.context, ())
    if whole.failed or not whole.clauses or any(clause.is_unkept or not clause.form for clause in whole.clauses):
        return None
    added = tuple(fact for clause in whole.clauses for fact in clause.told if fact not in before.removed)
    outcome = Kept(
        whole.context, added, tuple(triple for triple in before.removed if triple not in whole.context.world.stated)
    )
    form = whole.clauses[-1].form
    return _adopted(frame, draft, outcome, form if isinstance(form, forms.Statement) else None)
