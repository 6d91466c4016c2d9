"""A question about what was told: compiled with told meanings, and answered by the facts, the laws and the past."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sed.compiling.accounting import NotUnderstood, Surroundings, whole_extent
from sed.compiling.phrases.predicates import is_be
from sed.compiling.phrases.readings import FormReading, using
from sed.compiling.statements.questions import StoryQuestions
from sed.compiling.statements.recasting import Manner, Recaster, without
from sed.discourse.answering import Inquiry
from sed.discourse.context import Context
from sed.discourse.laws import Endless
from sed.discourse.making import Unstatable
from sed.discourse.proofs import Explainer
from sed.discourse.supposing import supposing
from sed.discourse.telling import Contradiction
from sed.logic import forms
from sed.logic.solving import Solution
from sed.logic.told_evaluation import is_animate, terms_in
from sed.meaning.diagnostics import Problem
from sed.meaning.enquiry import Enquiry
from sed.meaning.frames import CaseFrame, Description, Mood, Sort, descriptions_in, head_of, words_in
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Clause, Draft, Grounded, Utterance
from sed.pipeline.asking import Answered, the_one
from sed.pipeline.deciding import QuestionDesk
from sed.pipeline.placing import Placing
from sed.pipeline.questions import with_answer
from sed.pipeline.telling.statements import NOT_KEPT
from sed.reference.candidates import Candidates
from sed.world import told
from sed.world.terms import TYPE, Things
from sed.world.told import Said

_MAX_PLACINGS = 8


class _Attempt(NamedTuple):
    frame: CaseFrame
    questions: StoryQuestions
    reading: FormReading
    solution: Solution
    # How many of its definite phrases name nothing that was told.
    failures: int


def story_question(utterance: Utterance, enquiry: Enquiry, around: Surroundings, draft: Draft) -> Grounded | None:
    """None if nothing has been told that bears on the question, which is then one like any other."""
    frame, context, world = enquiry.frame, draft.context, around.world
    if not (world.is_local and (world.has_been_told or context.tellings)):
        return None
    if (frame.mood is not Mood.QUESTION and not ("enquires" in frame.traits or "listing" in frame.verb.traits)) and (
        not (world.is_story and "brings" not in (around.lexicon.cue(frame.verb.lemma, "LISTING") or {"brings": ""}))
    ):
        return None
    context = context._replace(world=world)
    if not frame.senses and frame.mood is Mood.QUESTION:
        return _why(frame, context.last_truth, around, context)
    desk = QuestionDesk(utterance, enquiry, around)
    try:
        attempt = _best(desk.placings, around, context)
    except NotUnderstood as error:
        if not world.is_story:
            return None
        return Grounded(
            Clause(frame, [], {}), around, [], (error.problem._replace(fatal=True),), frozenset([whole_extent(frame)])
        )
    if attempt is None:
        return None
    if doubts := attempt.questions.phrases.doubts:
        pinned = {span: the_one(thing, things, around) for span, (thing, things) in doubts.items()}
        attempt = _attempt(attempt.frame, around, context, pinned)._replace(frame=attempt.frame)
    return _grounded(desk, attempt, around, draft)


def story_follow_up(frame: CaseFrame, around: Surroundings, context: Context) -> Grounded | None:
    """Answer a fragment by changing the last question about a story.

    "And Ben?" is the last question again, with Ben in place of the likest thing in it.
    """
    last, thing, world = context.last_question, frame.slots[0].filler, around.world
    if not (world.is_story and last and isinstance(thing, Description)):
        return None
    phrases = StoryQuestions(around, {}).phrases
    try:
        new = phrases.things(Recaster(around).phrase(thing))[0].form
    except NotUnderstood:
        return None

    def is_creature(form: forms.Form) -> bool:
        return any(is_animate(world, term) for term in getattr(form, "terms", ()))

    olds = [
        other for other in forms.parts_in(last.form) if isinstance(other, forms.ThingsForm) and type(other) is type(new)
    ]
    if not olds:
        return None
    form = forms.substituted(last.form, min(olds, key=lambda old: is_creature(old) != is_creature(new)), new)
    solution = Inquiry(context, around.lexicon).solution(form, Manner())._replace(asked=last.asked)
    clause = Clause(frame._replace(mood=Mood.QUESTION), [], {}, form=solution.form, solution=solution)
    used, asked = frozenset([whole_extent(frame)]), last._replace(form=form)
    return Grounded(clause, around, phrases.mentions(()), (), used, last_question=asked)


def _best(placings: Sequence[Placing], around: Surroundings, context: Context) -> _Attempt | None:
    """The placing whose phrases all refer. What was told of a verb's phrase may have gone with its noun, or the
    reverse, so of several that do, one that finds an answer is taken."""
    attempts, failure = [], None
    for _, frame, _ in placings[:_MAX_PLACINGS]:
        try:
            attempt = _attempt(frame, around, context, {})._replace(frame=frame)
        except NotUnderstood as error:
            failure = failure or error
            continue
        if not (around.world.is_story or _bears_on(attempt.solution.form, context)):
            return None
        attempts.append(attempt)
        if attempt.solution.found and not attempt.failures:
            return attempt
    if failure and not attempts:
        raise failure
    return min(attempts, key=lambda other: (other.failures, other.solution.found is None))


def _bears_on(form: forms.Form, context: Context) -> bool:
    """Whether a form speaks of something that was told, in a world that has other facts too."""
    facts = context.world.facts
    things = (term for part in forms.parts_in(form) for term in getattr(part, "terms", ()))
    if any(isinstance(each, forms.TruthThen | forms.ThingsThen | forms.ValuesThen) for each in forms.parts_in(form)):
        return not context.is_simulated
    if any(told.is_told(thing) and facts.objects(thing, TYPE) for thing in things):
        return True
    concluded = {
        term for law in context.laws if not law.noun for plan in law.plans for term in plan.writes | plan.reads
    }
    return any(
        facts.table(told.denial_of(term))
        or (term == told.OWNED_BY and facts.table(term))
        or (
            told.is_told(term)
            and (facts.table(term) or term in concluded or (Said.EVENT.has(term) and facts.subjects(TYPE, term)))
        )
        or (Said.SCALE.has(term) and facts.table(told.order_of(term)))
        for term in terms_in(form)
    )


def _attempt(frame: CaseFrame, around: Surroundings, context: Context, pinned: Mapping[Extent, Things]) -> _Attempt:
    questions = StoryQuestions(around, pinned)
    reason = next((slot for slot in frame.slots if head_of(slot.filler).traits.get("asks") == "reason"), None)
    if reason:
        claim = _attempt(without(frame, reason), around, context, pinned)
        said = Explainer(context, around.lexicon).why(claim.solution.form, claim.solution.truth, only_if_derived=True)
        try:
            stated = None if said else _solved(frame, questions, around, context)
        except NotUnderstood:
            stated = None
        if stated and stated.solution.found:
            return stated
        said = said or Explainer(context, around.lexicon).why(
            claim.solution.form, claim.solution.truth, is_presumed=True
        )
        reading = FormReading(claim.solution.form, claim.reading.account.plus(using(whole_extent(reason))))
        return claim._replace(frame=frame, reading=reading, solution=Solution(reading.form, "text", text=said))
    return _solved(frame, questions, around, context)


def _solved(frame: CaseFrame, questions: StoryQuestions, around: Surroundings, context: Context) -> _Attempt:
    readings, manner = questions.asked(frame)
    reading, phrases = readings[0], questions.phrases
    introduced = phrases.introduced_by([reading.form])
    said = [reading.form, *(introduction.among for introduction in introduced if introduction.among)]
    declarations = questions.coiner.declarations(
        said, (fact for introduction in introduced for fact in introduction.facts)
    )
    new = [introduction for introduction in introduced if introduction.is_new]
    try:
        supposed = supposing(new, declarations if new else (), context, around.lexicon)
    except (Contradiction, Unstatable, Endless):
        supposed = context
    general = (
        next((introduction for introduction in new if introduction.is_indefinite), None) if questions.general else None
    )
    is_universal = bool(questions.general and questions.general.quantifier == "every")
    inquiry = Inquiry(supposed, around.lexicon, questions.coiner, frozenset(introduction.thing for introduction in new))
    solution = inquiry.solution(reading.form, manner)
    if solution.found is None and any(
        thing.asks and thing.sort is Sort.NOUN and thing.quantifier == "which" for thing in descriptions_in(frame)
    ):
        solution = inquiry.among_bare_names(solution, manner)
    if solution.truth and _may_have_stopped(frame, solution.form, context):
        solution = Solution(solution.form, "truth")
    if definite := _asked_to_identify(frame):
        solution = inquiry.identified(solution, definite.head.lemma)
    if general and general.among:
        form = forms.substituted(solution.form, forms.Named(frozenset([general.thing])), general.among)
        solution = solution._replace(form=form)
        if solution.found is None and is_universal and isinstance(form, forms.TruthForm):
            # One exception shows that it is not so of all, but no number of instances shows that it is.
            solution = solution._replace(truth=Inquiry(context, around.lexicon, questions.coiner).counterexample(form))
    failures = sum(
        not introduction.is_indefinite and not told.is_kind_itself(introduction.thing) for introduction in new
    )
    return _Attempt(frame, questions, reading, solution, failures)


def _may_have_stopped(frame: CaseFrame, form: forms.Form, context: Context) -> bool:
    """That a candle was burning, or burnt, does not show that it is burning."""
    if "progressive" not in frame.aspect or frame.tense == "past" or frame.negated:
        return False
    verbs = {term for term in terms_in(form) if any(e.has(term) for e in (Said.DOES, Said.VERB, Said.EVENT))}
    tellings = (
        telling for telling in reversed(context.tellings) if any(p in verbs or o in verbs for _, p, o in telling.added)
    )
    return next((telling.is_past for telling in tellings), False)


def _asked_to_identify(frame: CaseFrame) -> Description | None:
    """The "Ann's pet" of "what is Ann's pet?"."""
    things = [slot.filler for slot in frame.slots if isinstance(slot.filler, Description) and not slot.link]
    if not (
        frame.senses and is_be(frame) and len(things) == len(frame.slots) == 2 and any(thing.asks for thing in things)
    ):
        return None
    plain = (
        thing for thing in things if thing.definite and thing.sort is Sort.NOUN and not (thing.asks or thing.plural)
    )
    return next((thing for thing in plain if not any(quality.degree for quality in thing.qualities)), None)


def _why(frame: CaseFrame, truth: forms.TruthForm | None, around: Surroundings, context: Context) -> Grounded | None:
    if truth is None or frame.verb.traits.get("asks") != "reason":
        return None
    value = Inquiry(context, around.lexicon).truth(truth)
    solution = Solution(truth, "text", text=Explainer(context, around.lexicon).why(truth, value))
    return Grounded(
        Clause(frame, [], {}, form=truth, solution=solution), around, [], (), frozenset([whole_extent(frame)])
    )


def _grounded(desk: QuestionDesk, attempt: _Attempt, around: Surroundings, draft: Draft) -> Grounded:
    phrases, solution = attempt.questions.phrases, attempt.solution
    mentions = [mention for mention in phrases.mentions(()) if mention.entities]
    meant = {mention.description.head.span: mention for mention in mentions}
    referents = {
        thing.head.span: Candidates(
            thing,
            meant[thing.head.span].entities
            if thing.head.span in meant
            else solution.witnesses
            if thing.asks
            else frozenset(),
            meant[thing.head.span].kinds if thing.head.span in meant else frozenset(),
            noun=thing.head.lemma,
        )
        for thing in descriptions_in(attempt.frame)
        if thing.sort is not Sort.GAP
    }
    problems = _withheld(attempt.frame, around, draft)
    if problems:
        solution = Solution(solution.form, "truth" if solution.sort == "truth" else "values")
    account = attempt.reading.account.plus(using(whole_extent(attempt.frame)))._replace(cost=0)
    answered = Answered(attempt.frame, attempt.reading._replace(account=account), solution, referents)
    decision = desk.decision_on(attempt.frame)
    grounded = with_answer(Clause(decision.frame, decision.rulings, {}), answered, around)
    return grounded._replace(mentions=mentions, problems=(*grounded.problems, *problems))


def _withheld(frame: CaseFrame, around: Surroundings, draft: Draft) -> list[Problem]:
    """An answer is not given if a statement of the same text was not kept, and shares a word or a thing with it."""

    def matter(clause: CaseFrame) -> set[str]:
        return {word.lemma for word in words_in(clause) if not around.lexicon.is_closed_class(word.text)}

    def has_pronoun(clause: CaseFrame) -> bool:
        return any(thing.sort is Sort.PRONOUN for thing in descriptions_in(clause))

    unkept = (
        [clause.frame for clause in draft.clauses if clause.is_unkept]
        if any(problem.code == NOT_KEPT for problem in draft.problems)
        else []
    )
    if bearing := [
        clause
        for clause in unkept
        if has_pronoun(clause) or has_pronoun(frame) or draft.context.laws or matter(clause) & matter(frame)
    ]:
        message = f'the answer may depend on "{around.said(whole_extent(bearing[0]))}", which was not kept'
        return [Problem(NOT_KEPT, message, whole_extent(frame))]
    return []
