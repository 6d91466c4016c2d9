"""How a command stands to the others said with it: under a condition or a time, in their place, or as exception."""

from collections.abc import Callable, Sequence

from sed.compiling.accounting import NOT_UNDERSTOOD, NotUnderstood, Surroundings, extents_in, whole_extent
from sed.compiling.commands.compiling import Command
from sed.compiling.questions.scenes import SceneClauses
from sed.compiling.times import Period
from sed.discourse.scene_evaluation import SceneEvaluator
from sed.logic import forms
from sed.logic.effects import Change, UnknownValue, changes_of, things_acted_on
from sed.logic.stores import evaluator_for
from sed.meaning.choices import Query
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Flag, Mood, Slot, Sort, descriptions_in, slots_of
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Clause, Draft, Grounded, Scope
from sed.pipeline.asking import answer
from sed.world.terms import Things


def taken_back(draft: Draft, first: int) -> Draft:
    """The draft without its clauses from `first` on, or anything that they did or were faulted for."""
    start = draft.clauses[first].start if first < len(draft.clauses) else None
    if start is None:
        return draft
    gone = frozenset(span for clause in draft.clauses[first:] for span in extents_in(clause.frame))
    context = start[0]._replace(focus=draft.context.focus)
    withheld = (
        draft.withheld
        if any(problem.code in (NOT_UNDERSTOOD, "condition") for problem in draft.problems[: start[1]])
        else ""
    )
    return draft._replace(
        context=context,
        clauses=draft.clauses[:first],
        problems=draft.problems[: start[1]],
        deferred=(),
        used=draft.used | gone,
        withheld=withheld,
    )


def retracted(draft: Draft) -> Draft:
    """ "Forget it" takes back every command of the utterance."""
    return taken_back(
        draft,
        next((at for at, clause in enumerate(draft.clauses) if clause.frame.mood is Mood.COMMAND), len(draft.clauses)),
    )


def in_scope(grounded: Grounded, command: Command, draft: Draft) -> tuple[Clause, Draft]:
    """The clause with its whole form, fate and changes; and the draft with the earlier clauses as it leaves them."""
    clause, around = grounded.clause, grounded.around
    is_chosen, draft = _after_link(clause.frame, around, draft)
    scope = draft.scope
    condition, holds = scope.condition, scope.holds
    for slot in command.conditions:
        form, truth = _truth_of(slot, around)
        draft = draft._replace(used=draft.used.union(extents_in(slot)))
        is_fronted = slot.start < clause.frame.verb.span.start
        # A condition that opens a later clause is a new one, unless it follows "otherwise".
        is_fresh = condition is None or (
            is_fronted and not (clause.frame.link and "branch" in clause.frame.link.traits)
        )
        condition, holds = (
            (form, truth)
            if is_fresh or condition is None
            else (forms.Junction(False, (condition, form)), holds and truth)
        )
        scope = scope._replace(latest=(condition, holds))
        if is_fronted:
            scope = scope._replace(condition=condition, holds=holds, first=len(draft.clauses))
        elif truth is False and _reaches_back(whole_extent(slot), around, draft):
            draft = _with_earlier(draft, lambda other: other._replace(fate="waived", changes=()))
        if not truth and slot.link and not clause.frame.negated:
            message = "nothing says whether the condition holds" if truth is None else "the condition is not met"
            draft = draft.reporting(Problem("condition", message, slot.link.span))
    period = command.period if any(command.period) else scope.period
    if any(command.period) and command.is_timed_first:
        scope = scope._replace(period=period, first=len(draft.clauses))
    elif any(command.period) and _reaches_back(whole_extent(clause.frame), around, draft, period):
        draft = _with_earlier(draft, lambda other: _with_changes(other, _timed(other.form, period), around, []))
    act = _timed(command.act, period)
    clause = clause._replace(form=forms.Conditional(condition, act) if condition else act)
    draft = draft if scope is draft.scope else draft._replace(scope=scope)
    if holds is None:
        draft = draft.withholding("all")
    if isinstance(command.act, forms.Relocation):
        draft = _with_holding_implied(command.act, around, draft)
    has_spared = False
    if command.spares and holds:
        has_spared, draft = _sparing(frozenset(things_acted_on(command.act, around.world)), draft)
    if not (holds and is_chosen) or command.is_negated or has_spared:
        return clause._replace(fate="waived"), draft
    try:
        changed = _with_changes(clause, act, around, draft.changes)
        return changed._replace(form=clause.form) if condition else changed, draft
    except UnknownValue as error:
        message = f"nothing says how {around.world.label(error.thing)} is now, and this depends on that"
        return clause, draft.reporting(
            Problem("impossible", message, clause.frame.verb.span, "Say how it is to be.", True)
        )


def _with_holding_implied(move: forms.Relocation, around: Surroundings, draft: Draft) -> Draft:
    """ "Take the cloak out of the trunk and put it in the crate" has one effect."""
    last = draft.clauses[-1] if draft.clauses else None
    if not (last and isinstance(last.form, forms.Deed) and around.lexicon.cue(last.form.verb, "HOLDING") is not None):
        return draft
    is_plain = all(slot.role in ("theme", "source", "agent") for slot in last.frame.slots)
    held, moved = (set(things_acted_on(act, around.world)) for act in (last.form, move))
    if not (is_plain and held >= moved):
        return draft
    return draft._replace(clauses=(*draft.clauses[:-1], last._replace(is_implied=True)))


def _timed(act: forms.Form | None, period: Period) -> forms.Act:
    assert isinstance(act, forms.Act)
    return forms.Timed(act, *period) if any(period) else act


def _with_changes(clause: Clause, act: forms.Act, around: Surroundings, earlier: Sequence[Change]) -> Clause:
    changes = tuple(changes_of(act, around.world, around.lexicon, earlier))
    # "Switch off no lights" is understood, and leaves nothing to do.
    is_empty = isinstance(act, forms.InOrder) and not act.acts
    return clause._replace(form=act, changes=changes, fate="waived" if is_empty else clause.fate)


def _after_link(frame: CaseFrame, around: Surroundings, draft: Draft) -> tuple[bool, Draft]:
    """Heed the word that joins a command to the one before it. Return whether the command is still wanted."""
    link, scope = frame.link, draft.scope
    previous = len(draft.clauses) - 1
    follows_command = previous >= 0 and draft.clauses[previous].frame.mood is Mood.COMMAND
    if link and "branch" in link.traits:
        form, truth = scope.latest or (forms.Undetermined(), None)
        if link.traits["branch"] == "else":
            form, truth = forms.Denial(form), None if truth is None else not truth
        if truth is None:
            draft = draft.reporting(Problem("condition", "nothing says whether the condition holds", link.span))
        return True, draft._replace(scope=scope._replace(condition=form, holds=truth, first=previous + 1))
    if link is None and scope.first > previous:
        # A new sentence is free of the last one's condition, unless it goes on with "then".
        free = Scope(latest=scope.latest, first=scope.first)
        return True, draft if free == scope else draft._replace(scope=free)
    adds = ("adds" in traits for token in around.tokens for _, traits in around.lexicon.cues(token.text))
    if link and "repair" in link.traits and follows_command and not any(adds):
        return True, taken_back(draft, previous)
    if link and link.lemma == "or" and follows_command and not frame.negated and around.world.facts.predicates:
        options = tuple(around.said(whole_extent(clause)) for clause in (draft.clauses[previous].frame, frame))
        if around.chooser.choose(Query("structure", "Which is it to be?", options, link.span)) != (1,):
            return False, draft
        return True, taken_back(draft, previous)
    return True, draft


def _truth_of(slot: Slot, around: Surroundings) -> tuple[forms.TruthForm, bool | None]:
    form: forms.TruthForm = forms.Undetermined()
    truth = None
    clause = slot.filler
    joined = [
        other for other in slots_of(clause) if other.flag is Flag.CONJUNCT and isinstance(other.filler, CaseFrame)
    ]
    if isinstance(clause, CaseFrame) and joined:
        first = clause._replace(slots=tuple(other for other in clause.slots if other not in joined))
        parts = [
            _truth_of(Slot(Flag.SUBORDINATE, filler), around) for filler in (first, *(other.filler for other in joined))
        ]
        either, truths = joined[0].relation == "or", {truth for _, truth in parts}
        if len({other.relation for other in joined}) == 1:
            form = forms.Junction(either, tuple(form for form, _ in parts))
            truth = either if either in truths else None if None in truths else not either
    elif isinstance(clause, CaseFrame):
        is_simulated = around.resolver.heads.physics.governs(clause)
        try:
            answered = None if is_simulated else answer([(0, clause._replace(mood=Mood.QUESTION))], around)
        except NotUnderstood:
            answered = None
        if (
            answered
            and isinstance(answered.solution.form, forms.TruthForm)
            and all(
                any(extent.start <= span.start < extent.end for extent in answered.reading.account.used)
                for span in extents_in(clause)
            )
        ):
            form, truth = answered.solution.form, answered.solution.truth
            is_of_them = any(thing.sort is Sort.PRONOUN and thing.plural for thing in descriptions_in(clause))
            if isinstance(form, forms.Every) and truth is False and (is_of_them or _holds_of_some(form, around)):
                # "Unless they are in the office" may be meant of each in turn.
                truth = None
        elif is_simulated or ("relation" in clause.traits and len(clause.slots) == 2):
            form = SceneClauses(around.resolver).claim(around.resolver.situation(clause)).truth
            truth = SceneEvaluator(around.resolver.heads, around.lexicon).truth(form)
    if slot.relation == "unless":
        return forms.Denial(form), None if truth is None else not truth
    return form, truth


def _holds_of_some(claim: forms.Every, around: Surroundings) -> bool:
    return bool(
        evaluator_for(around.world, around.resolver.locator).witnesses(forms.filtered(claim.things, claim.test))
    )


def _reaches_back(span: Extent, around: Surroundings, draft: Draft, period: Period | None = None) -> bool:
    """In "close the door and dim the lamp at ten", only the speaker knows whether the door is to wait."""
    earlier = [clause for clause in draft.clauses[draft.scope.first :] if clause.is_to_be_done and clause.changes]
    if not earlier or any(isinstance(clause.form, forms.Timed | forms.Conditional) for clause in earlier):
        return False
    after_it = Extent(whole_extent(earlier[-1].frame).start, span.start)
    if period and any("present" in (around.lexicon.cue(word, "IDLE") or {}) for word in around.words(after_it)):
        return False
    timing = period and (period.start or period.end)
    words, other = timing.text if timing else around.said(span), around.said(whole_extent(earlier[-1].frame))
    question = f'Does "{words}" go for "{other}" too?'
    return around.chooser.choose(Query("structure", question, ("yes", "no"), span)) == (0,)


def _with_earlier(draft: Draft, change: Callable[[Clause], Clause]) -> Draft:
    first = draft.scope.first
    changed = (
        change(clause) if clause.is_to_be_done and clause.changes else clause for clause in draft.clauses[first:]
    )
    return draft._replace(clauses=(*draft.clauses[:first], *changed))


def _sparing(things: Things, draft: Draft) -> tuple[bool, Draft]:
    """Take things out of the earlier commands that cover them among others."""
    clauses, has_spared = [], False
    for clause in draft.clauses:
        theme = clause.frame.role("theme")
        covered = {change.thing for change in clause.changes} or (
            set(things_acted_on(clause.form, draft.context.world)) if isinstance(clause.form, forms.Deed) else set()
        )
        if clause.is_to_be_done and covered & things:
            referents = {
                span: candidates.only(candidates.entities - things)
                if theme and span in set(extents_in(theme))
                else candidates
                for span, candidates in clause.referents.items()
            }
            changes = tuple(change for change in clause.changes if change.thing not in things)
            clause, has_spared = (
                clause._replace(referents=referents, changes=changes, fate="" if covered - things else "waived"),
                True,
            )
        clauses.append(clause)
    return has_spared, draft._replace(clauses=tuple(clauses))
