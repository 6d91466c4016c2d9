"""A statement's way through: it is compiled, a part at a time, and kept; or else it is said why it was not."""

from collections.abc import Sequence

from sed.compiling.accounting import NotUnderstood, Surroundings, whole_extent
from sed.compiling.statements.compiling import Compiled, Statements, condition_of, parts_of
from sed.compiling.statements.definitions import meaning_in
from sed.compiling.statements.knowledge import known
from sed.compiling.statements.recasting import Manner, content_of
from sed.discourse.context import Context
from sed.discourse.laws import Endless
from sed.discourse.making import Unstatable
from sed.discourse.proofs import Explainer
from sed.discourse.recollection import Recollection
from sed.discourse.telling import Contradiction, kept
from sed.discourse.withdrawing import Kept, withdrawn
from sed.logic import forms
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Flag, Mood, Sort, descriptions_in, head_of
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Clause, Draft, Grounded
from sed.pipeline.asking import the_one
from sed.reference.candidates import Candidates
from sed.reference.focus import Mention, refocused
from sed.reference.resolver import Resolver
from sed.world.terms import Things

NOT_KEPT = "not-kept"
# What the desk says of a phrase that the statement then brings in.
_OF_NEW_THINGS = ("unresolved", "unverified", "approximate", "too-few", "part", "unknown-word")
# What it says of a phrase that has no role in the verb's entry. A statement keeps such a phrase by its preposition.
_OF_ROLES = ("anomalous", "missing-case", "unexpected-phrase")


def not_kept(why: str, span: Extent, hint: str = "") -> Problem:
    return Problem(NOT_KEPT, f"this was not kept, because {why}", span, hint)


def tell(grounded: Grounded, draft: Draft, *, is_final: bool) -> tuple[Grounded, Draft]:
    """Keep a statement. If it `is_final`, nothing will be heard in the context that it leaves, and nothing is asked."""
    clause, around = grounded.clause, grounded.around
    span = whole_extent(clause.frame)
    if _says_mistaken(clause.frame):
        return grounded, draft
    if draft.context.is_simulated and (truth := _as_recalled(grounded, draft.context)) is not None:
        if truth:
            return grounded._replace(clause=clause._replace(was_known=True)), draft
        why = "the world says otherwise"
        problems = [Problem("contradicted", why, clause.frame.verb.span), not_kept(why, span)]
        return grounded._replace(clause=clause._replace(is_unkept=True, is_refused=True)), draft.reporting(*problems)
    is_refused = False
    try:
        told, mentions = _told(grounded, draft, is_final=is_final)
    except NotUnderstood as error:
        problems = [not_kept(error.problem.message, error.problem.span or span, error.problem.hint)]
    except Unstatable:
        problems = [not_kept("no facts say just that", span, "Give the value itself, or say it as a rule.")]
    except Endless as error:
        is_refused = True
        problems = [not_kept(f'the rule "{_quoted(error.law.text)}" would not end: {error.bound}', span)]
    except Contradiction as error:
        is_refused = True
        against = Explainer(draft.context, around.lexicon).against(error)
        hint = 'To correct what was told, begin with "actually".' if against else ""
        why = f"it contradicts {against}" if against else "the world says otherwise"
        problems = [Problem("contradicted", why, clause.frame.verb.span), not_kept(why, span, hint)]
    else:
        start = clause.start[1] if clause.start else len(draft.problems)
        idle = () if is_final else (*_OF_NEW_THINGS, *_OF_ROLES)
        own = (problem for problem in draft.problems[start:] if problem.fatal or problem.code not in idle)
        draft = draft._replace(context=told[0], problems=(*draft.problems[:start], *own), used=draft.used | {span})
        return grounded._replace(clause=told[1], mentions=mentions), draft.reporting(*told[2])
    return grounded._replace(clause=clause._replace(form=None, is_unkept=True, is_refused=is_refused)), draft.reporting(
        *problems
    )


def _as_recalled(grounded: Grounded, context: Context) -> bool | None:
    """A simulation has its own record of the past, so a statement about that is only right or wrong."""
    frame = grounded.clause.frame
    if frame.tense != "past" or not frame.senses:
        return None
    return (
        Recollection(frame._replace(mood=Mood.QUESTION), grounded.clause.referents, context, grounded.around)
        .solution()
        .truth
    )


def _quoted(text: str) -> str:
    return text.strip().rstrip(".")


def _says_mistaken(frame: CaseFrame) -> bool:
    """Whether a clause only owns up to a mistake. "I'm wrong" says nothing of the world."""
    words = [head_of(slot.filler) for slot in frame.slots]
    return (
        len(words) == 2
        and "refers" in words[0].traits
        and words[1].text in known("words", "mistaken")
        and words[0].traits["refers"] != "person"
    )


def _opens_as_correction(frame: CaseFrame, around: Surroundings, sentence: Extent) -> bool:
    before = around.words(Extent(sentence.start, whole_extent(frame).start))
    phrases = {*before[:1], " ".join(before[:2])}
    is_marked = bool(frame.link and "repair" in frame.link.traits) or not phrases.isdisjoint(
        known("words", "correcting")
    )
    return is_marked or not set(before).isdisjoint(known("words", "mistaken"))


def _told(
    grounded: Grounded, draft: Draft, *, is_final: bool
) -> tuple[tuple[Context, Clause, list[Problem]], list[Mention]]:
    clause, around, context = grounded.clause, grounded.around, draft.context
    text = around.said(draft.sentence)
    earlier = [other for other in draft.clauses[draft.scope.first :] if other.frame.mood is Mood.STATEMENT][-1:]
    frame, manner = clause.frame, Manner(is_correction=_opens_as_correction(clause.frame, around, draft.sentence))
    if earlier and frame.link:
        frame, manner = _in_scope_of(earlier[0], frame, manner, around)
    pinned = {} if around.world.is_story else _settled_by_desk(clause)
    said: list[forms.Statement] = []
    outcomes: list[Kept] = []
    mentions: list[Mention] = []
    parts = [(frame, manner)] if isinstance(clause.form, forms.Definition) else parts_of(frame, manner, around)
    for part, own in parts:
        here = around if not outcomes else around._replace(resolver=Resolver(context.heads(around.lexicon, part)))
        if isinstance(clause.form, forms.Definition):
            compiled = Compiled(clause.form, frame=frame, meaning=meaning_in(frame, around))
        else:
            compiled = _compiled(part, own, here, pinned, may_ask=not is_final)
        if earlier and frame.link and frame.link.lemma == "or":
            compiled, context = _as_alternative(compiled, earlier[0], context, around)
        outcome = _kept(compiled._replace(after=outcomes[-1].event if outcomes else ""), context, around, text)
        merged = dict(outcome.merged)
        own_mentions = [
            mention._replace(entities=frozenset(merged.get(thing, thing) for thing in mention.entities))
            for mention in compiled.mentions
        ]
        focus = (
            tuple(
                mention._replace(entities=frozenset(merged.get(t, t) for t in mention.entities))
                for mention in context.focus
            )
            if merged
            else context.focus
        )
        context = outcome.context._replace(
            focus=refocused(focus, own_mentions) if len(outcomes) + 1 < len(parts) else focus
        )
        said.append(compiled.shown)
        outcomes.append(outcome)
        mentions = (
            [*own_mentions, *mentions]
            if part is parts[-1][0] and len(parts) > 1 and part.verb.span == frame.verb.span
            else [*mentions, *own_mentions]
        )
    exceptions = dict.fromkeys(
        f'an exception to "{_quoted(conflict.firing.plan.law.text)}"' for each in outcomes for conflict in each.excepted
    )
    clause = clause._replace(
        form=_together(said),
        told=tuple(fact for each in outcomes for fact in each.added),
        withdrawn=tuple(fact for each in outcomes for fact in each.removed),
        superseded=tuple(fact for each in outcomes for fact in each.superseded),
        was_known=all(each.was_known for each in outcomes),
        referents=clause.referents if is_final else _with_referents(clause, mentions),
    )
    problems = [Problem("exception", f"this makes {exception}", whole_extent(frame)) for exception in exceptions]
    return (context, clause, problems), mentions


def _kept(compiled: Compiled, context: Context, around: Surroundings, text: str) -> Kept:
    """Keep a statement, and its converse if it is a definition.

    "A widow is a woman whose husband is dead" goes both ways, and either way may be more than facts can say.
    """
    if compiled.converse is None:
        return kept(compiled, context, around.lexicon, text)
    outcome = kept(compiled._replace(form=compiled.converse), context, around.lexicon, text)
    if isinstance(compiled.converse, forms.Definition):
        return outcome
    try:
        other = kept(Compiled(compiled.form), outcome.context, around.lexicon, text)
    except Unstatable:
        return outcome
    return other._replace(added=outcome.added + other.added, removed=outcome.removed + other.removed)


def _with_referents(clause: Clause, mentions: Sequence[Mention]) -> dict[Extent, Candidates]:
    meant = {mention.description.head.span: mention.entities for mention in mentions if mention.entities}
    return {
        span: candidates._replace(entities=meant[span], doubts=()) if span in meant else candidates
        for span, candidates in clause.referents.items()
    }


def _settled_by_desk(clause: Clause) -> dict[Extent, Things]:
    """In a loaded world, the definite phrases that the desk has found things for."""
    inner = {
        phrase.head.span
        for thing in descriptions_in(clause.frame)
        for slot in thing.slots
        if slot.flag is not Flag.CONJUNCT
        for phrase in descriptions_in(slot.filler)
    }
    is_rule = condition_of(clause.frame) is not None
    return {
        span: candidates.entities
        for span, candidates in clause.referents.items()
        if candidates.entities
        and not candidates.doubts
        and candidates.description.definite
        and span not in inner
        and candidates.description.sort in (Sort.NOUN, Sort.ELLIPSIS)
        and not is_rule
    }


def _compiled(
    frame: CaseFrame, manner: Manner, around: Surroundings, pinned: dict[Extent, Things], *, may_ask: bool
) -> Compiled:
    """A phrase that fits several things is asked about."""
    compiled = Statements(around, pinned).statement(frame, manner)
    if not compiled.doubts:
        return compiled
    if not may_ask and not around.chooser.has_answered and around.chooser.pending is None:
        raise around.not_understood(compiled.doubts[0][0].span, "It fits several things.")
    chosen = {thing.head.span: the_one(thing, things, around) for thing, things in compiled.doubts}
    return Statements(around, pinned | chosen).statement(frame, manner)


def _in_scope_of(earlier: Clause, frame: CaseFrame, manner: Manner, around: Surroundings) -> tuple[CaseFrame, Manner]:
    """In "if A then B and C", C is no more a fact than B is. Nor is it in "Ann thinks that B and C"."""
    assert frame.link
    before = earlier.frame
    if frame.link.lemma not in ("and", "or") or condition_of(frame):
        return frame, manner
    if condition := condition_of(before):
        if frame.link.lemma == "or" or (condition.start > before.verb.span.start and frame.link.text != ","):
            raise around.not_understood(frame.link.span, 'Put the whole condition first, after "if".')
        return frame._replace(slots=(condition, *frame.slots)), manner
    content = content_of(before)
    is_reported = (
        content is not None and content.flag is Flag.CLAUSE and before.verb.lemma not in known("verbs", "factive")
    )
    is_shared = frame.slot(Flag.SUBJECT) == before.slot(Flag.SUBJECT)
    is_hedged = any(
        head_of(slot.filler).text in known("adverbs", "hedging") or slot.relation in known("prepositions", "hedging")
        for slot in before.slots[:1]
    )
    return frame, manner._replace(is_hedged=(is_reported and not is_shared) or is_hedged)


def _as_alternative(
    compiled: Compiled, earlier: Clause, context: Context, around: Surroundings
) -> tuple[Compiled, Context]:
    """The first side of an "or" was kept before the second was heard, and so is taken back."""
    first = context.tellings[-1].form if context.tellings and not (earlier.is_unkept or earlier.was_known) else None
    sides = [getattr(statement, "truth", None) for statement in (first, compiled.form)]
    if sides[0] is None or sides[1] is None:
        raise around.not_understood(whole_extent(earlier.frame), "Say each side as a plain statement.")
    spared = {term for part in forms.parts_in(sides[0]) for term in getattr(part, "terms", ()) if isinstance(term, str)}
    context = withdrawn(context, [len(context.tellings) - 1], around.lexicon, spared).context
    truths = (*(sides[0].truths if isinstance(sides[0], forms.Junction) and sides[0].either else sides[:1]), sides[1])
    return compiled._replace(form=forms.Assertion(forms.Junction(True, truths))), context


def _together(said: Sequence[forms.Statement]) -> forms.Statement:
    truths = tuple(each.truth for each in said if isinstance(each, forms.Assertion | forms.Occurrence))
    if len(said) == 1 or len(truths) < len(said):
        return said[-1]
    is_event = any(isinstance(statement, forms.Occurrence) for statement in said)
    return (forms.Occurrence if is_event else forms.Assertion)(forms.Junction(False, truths))
