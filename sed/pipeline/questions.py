"""A question's way through: the logical form first, and reference for what only the history or a simulation knows."""

from collections.abc import Mapping

from sed.compiling.accounting import NOT_UNDERSTOOD, NotUnderstood, Surroundings, extents_in, whole_extent
from sed.compiling.blaming import with_real_cause
from sed.compiling.phrases.predicates import is_dummy
from sed.compiling.phrases.readings import notes_on
from sed.compiling.questions.following import FollowUps
from sed.compiling.questions.idioms import as_detectors_tell, unlisted_contents
from sed.discourse.context import Context, LastQuestion
from sed.discourse.recollection import Recollection
from sed.logic import forms
from sed.logic.certainty import NOTHING_FOUND
from sed.logic.paraphrase import paraphrase
from sed.logic.solving import Solution
from sed.meaning import costs
from sed.meaning.choices import Chooser
from sed.meaning.diagnostics import Problem, Refusal
from sed.meaning.enquiry import Enquiry
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Sort, descriptions_in, head_of
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Clause, Draft, Grounded, Utterance
from sed.pipeline.asking import Answered, answer, settled
from sed.pipeline.commands import ordinary_clause
from sed.pipeline.deciding import QuestionDesk, decide, desk_for, ground
from sed.pipeline.kinds import answer_either_way
from sed.reference.candidates import Candidates
from sed.reference.focus import Mention
from sed.reference.nouns import concrete
from sed.reference.properties import property_words
from sed.world.household.view import Household


def is_question(frame: CaseFrame, around: Surroundings) -> bool:
    """ "List the lamps" and "tell me where it is" ask as much as "which" and "where" do."""
    if frame.mood is not Mood.COMMAND:
        return frame.mood is Mood.QUESTION
    if frame.negated or frame.particle or around.lexicon.cue(frame.verb.lemma, "LISTING") is None:
        return False
    if "enquires" in frame.traits or frame.slot(Flag.CLAUSE) or "listing" in frame.verb.traits:
        return True
    # "Give me the mug" wants the mug itself, from whoever can bring it.
    is_physical = any(sense.traits.keys() & {"moves", "act", "names"} for sense in frame.verb.verbs)
    return not is_physical or not around.resolver.heads.physics.governs(frame)


def answer_question(utterance: Utterance, enquiry: Enquiry, around: Surroundings, draft: Draft) -> Grounded | None:
    """None if it is a command after all, such as "give me the mug"."""
    context, frame = draft.context, enquiry.frame
    is_own = frame.mood is Mood.QUESTION or "enquires" in frame.traits or "listing" in frame.verb.traits
    failure = None
    if (
        frame.senses
        and not context.physics.governs(frame)
        and around.world.facts.predicates
        and not _is_about_owning(frame)
    ):
        try:
            if is_own and utterance.places_by_signature:
                return _by_form(utterance, enquiry, around)
            if not is_own:
                return _listed(utterance, enquiry, around, draft)
        except NotUnderstood as error:
            failure = with_real_cause(error, frame, around)
    if not is_own:
        may_bring = "brings" in (around.lexicon.cue(frame.verb.lemma, "LISTING") or {}) and around.world.is_everyday
        if failure is None or may_bring:
            return None
        if frame.verb.lemma not in utterance.handled and _asks_for_facts(frame):
            grounded = ordinary_clause(utterance, enquiry, around._replace(chooser=Chooser(())))
            return grounded._replace(problems=(failure.problem._replace(fatal=True),), command=None)
        # A handler may yet know how to "show" it. Failing one, the reply is to say which words were in the way.
        grounded = ordinary_clause(utterance, enquiry, around)
        return grounded._replace(problems=(failure.problem._replace(fatal=False), *grounded.problems))
    before = around.chooser.copy()
    decision = decide(utterance, desk_for(utterance, around.resolver), enquiry, around.chooser)
    grounded = _by_reference(ground(utterance, decision, around), context, failure)
    if failure and grounded.clause.solution is None and around.chooser.pending:
        # No answer to "which one?" would make the words understood.
        around.chooser.restore(before)
        return _unanswered(grounded._replace(problems=()), failure)
    return grounded


def _asks_for_facts(frame: CaseFrame) -> bool:
    """As "show me the lamps" does, and "show Ann the lamps" and "tell the robot to stop" do not."""
    others = (slot for slot in frame.slots if head_of(slot.filler).traits.get("refers") != "speaker")
    return all(slot.flag not in (Flag.INDIRECT, Flag.INFINITIVE) for slot in others)


def _listed(utterance: Utterance, enquiry: Enquiry, around: Surroundings, draft: Draft) -> Grounded | None:
    """A verb that can ask for facts or for things. The frame stays a command, and has an answer besides."""
    frame = enquiry.frame
    thing = next((s.filler for s in frame.slots if s.flag is Flag.OBJECT and isinstance(s.filler, Description)), None)
    checks = "checks" in (around.lexicon.cue(frame.verb.lemma, "LISTING") or {})
    if not (frame.slot(Flag.CLAUSE) if checks else thing):
        return None
    if thing and _can_be_brought(frame, thing, around):
        if any(slot.flag is Flag.CONJUNCT for phrase in descriptions_in(frame) for slot in phrase.slots):
            return None
        # "Fetch the key" is only a command. So is "fetch the keys" when it is one of several.
        is_alone = around.resolver.heads.final and all(
            clause.frame.mood is not Mood.COMMAND for clause in draft.clauses
        )
        if not (is_alone and (thing.is_several or any(quality.degree for quality in thing.qualities))):
            return None
        grounded = ordinary_clause(utterance, enquiry, around._replace(chooser=(chooser := around.chooser.copy())))
        if not (chooser.pending or grounded.problems):
            answered = answer([(0, grounded.clause.frame)], around._replace(chooser=Chooser(())))
            found = with_answer(grounded.clause, answered._replace(referents={}, unlisted={}), around)
            return found._replace(mentions=grounded.mentions)
    # A first try asks nothing, since the verb may turn out to be a command after all.
    grounded = _by_form(utterance, enquiry, around._replace(chooser=(chooser := Chooser(()))))
    return _by_form(utterance, enquiry, around) if chooser.pending else grounded._replace(around=around)


def _can_be_brought(frame: CaseFrame, thing: Description, around: Surroundings) -> bool:
    if "brings" not in (around.lexicon.cue(frame.verb.lemma, "LISTING") or {}) or not around.world.is_everyday:
        return False
    candidates = around.resolver.heads.candidates(thing)
    if not candidates.entities and (
        # "Give me the weight of the box".
        property_words(around.world, around.lexicon).nouns([thing.head.lemma])
        or any(around.lexicon.cue(thing.head.lemma, e) is not None for e in ("FUNCTION", "WRAPPING", "KIND", "THING"))
    ):
        return False
    if not around.resolver.heads.cover(thing):
        return True
    # A key may be an island too, but not first of all.
    usual = next(
        (sense.kinds for sense in concrete(around.lexicon.head_senses(thing.head.lemma)[:4])), candidates.kinds
    )
    return "physical" in usual and usual.isdisjoint(("place", "organization", "person"))


def _is_about_owning(frame: CaseFrame) -> bool:
    """Who owns what may have been told or denied, and is never ruled out for want of a fact."""
    words = (head_of(slot.filler) for slot in frame.slots)
    is_open = any(isinstance(slot.filler, Description) and slot.filler.asks for slot in frame.slots)
    return any("owner" in word.traits for word in words) or (frame.traits.get("relation") == "owned_by" and not is_open)


def _by_form(utterance: Utterance, enquiry: Enquiry, around: Surroundings) -> Grounded:
    desk = QuestionDesk(utterance, enquiry, around)
    answered = answer_either_way(desk.placings, around, desk.judge)
    decision = desk.decision_on(answered.frame)
    return with_answer(Clause(decision.frame, decision.rulings, {}), answered, around)


def follow_up(frame: CaseFrame, around: Surroundings, last: LastQuestion | None) -> Grounded:
    """Answer a fragment by changing the form of the last question. For example: "And in the hall?" """
    slot = frame.slots[0]
    if last is None:
        raise Refusal(
            "no-parse", "there is no question for this to follow", whole_extent(slot), "Ask the whole question."
        )
    try:
        answered = settled(
            frame, lambda pinned: FollowUps(around, pinned, last.form, last.phrases).readings(slot), around
        )
    except NotUnderstood as error:
        raise Refusal(
            error.problem.code, error.problem.message, whole_extent(slot), "Ask the whole question."
        ) from None
    form, account = answered.reading
    grounded = with_answer(Clause(frame._replace(mood=Mood.QUESTION), [], {}), answered, around)
    parts = list(forms.parts_in(form))
    # A phrase that was replaced makes way for the new one, so that "and Ines?" may follow "and Tomas?".
    phrases = [own for own in last.phrases if own in parts or own == last.phrases[0]] + [
        own for _, own, _ in account.phrases
    ]
    note = Problem("reading", f'took this as "{paraphrase(form, around.world, around.lexicon)}"')
    return grounded._replace(
        clause=grounded.clause._replace(solution=answered.solution._replace(asked=last.asked), strain=0),
        problems=(note, *grounded.problems),
        used=frozenset(extents_in(frame)),
        last_question=LastQuestion(form, tuple(phrases), last.asked),
    )


def with_answer(clause: Clause, answered: Answered, around: Surroundings) -> Grounded:
    account, solution = answered.reading.account, answered.solution
    referents = clause.referents | answered.referents
    subject = next(
        (
            slot.filler
            for slot in clause.frame.slots
            if isinstance(slot.filler, Description) and slot.filler.head.span in referents and not is_dummy(slot)
        ),
        None,
    )
    asked = next((candidates.description for candidates in referents.values() if candidates.description.asks), subject)
    solution = solution._replace(asked=asked)
    notes = notes_on(account, around)
    if isinstance(solution.form, forms.InUnit) and not solution.form.recorded:
        notes.append(Problem("unverified", f"nothing says that the world's figure is in {solution.form.unit}"))
    if solution.doubt:
        notes.append(Problem("uncertain", solution.doubt))
    if solution.assumes_disjoint:
        notes.append(Problem("unverified", "nothing says that these kinds are disjoint, but I take them to be"))
    unlisted = answered.unlisted
    notes += [
        Problem("unlisted", f'the things that "{around.said(span)}" stands for are too many to list', span)
        for span in unlisted
    ]
    mentions = [
        Mention(candidates.description, candidates.entities, candidates.kinds, fetch=unlisted.get(span))
        for span, candidates in sorted(referents.items())
        if (candidates.entities and not candidates.description.asks) or span in unlisted
    ]
    strain = max(0, account.cost - costs.VAGUE_LINK * max(0, len(account.phrases) - 1))
    clause = clause._replace(referents=referents, form=solution.form, solution=solution, strain=strain)
    phrases = sorted(account.phrases, key=lambda phrase: phrase[0].head.span)
    own = tuple(account.asked if thing.asks and account.asked else form for thing, form, _ in phrases)
    last = None if solution.is_about_kinds else LastQuestion(solution.form, own, asked)
    return Grounded(clause, around, mentions, tuple(notes), account.used, last_question=last)


def _by_reference(grounded: Grounded, context: Context, failure: NotUnderstood | None) -> Grounded:
    clause, around = grounded.clause, grounded.around
    frame, content = clause.frame, clause.frame.slot(Flag.CLAUSE)
    asked = (
        content.filler._replace(mood=Mood.QUESTION)
        if frame.mood is Mood.COMMAND and content and isinstance(content.filler, CaseFrame)
        else frame
    )
    has_failed = any(problem.fatal for problem in grounded.problems)
    if definition := _definition(asked, clause.referents, context):
        return grounded._replace(clause=clause._replace(form=definition.form, solution=definition), problems=())
    if (
        asked.senses
        and (context.physics.governs(frame) or not around.chooser.pending)
        and failure is None
        and not has_failed
    ):
        pinned = {
            span: candidates.entities
            for span, candidates in clause.referents.items()
            if candidates.entities and candidates.description.definite
        }
        try:
            answered = (
                answer([(0, asked)], around, pinned)
                if not _is_about_owning(asked) and around.world.facts.predicates
                else None
            )
            # In a simulation, where things are and what they bear is reference's to say.
            if answered and (not context.physics.governs(frame) or _is_about_values(answered.solution.form)):
                found = with_answer(clause, answered._replace(referents={}, unlisted={}), around)
                return found._replace(mentions=grounded.mentions, used=frozenset(extents_in(frame)))
        except NotUnderstood as error:
            failure = error
    if failure and (solution := as_detectors_tell(asked, around)):
        strain = costs.WITHOUT_FORM * isinstance(solution.form, forms.Undetermined)
        return grounded._replace(
            clause=clause._replace(form=solution.form, solution=solution, strain=strain),
            problems=(Problem("uncertain", solution.doubt),) * bool(solution.doubt),
            used=frozenset(extents_in(frame)),
        )
    # What may or should be so is recorded nowhere, and only a simulation knows what can be done.
    is_beyond_facts = asked.modal not in ("", "will") and not context.physics.governs(frame)
    # Nor is where or when a thing is not.
    is_beyond_facts |= asked.negated and any(
        head_of(slot.filler).traits.get("asks") in ("place", "time") for slot in asked.slots
    )
    is_beyond_facts |= failure is not None and unlisted_contents(asked, around) is not None
    if (
        asked.mood is Mood.COMMAND
        or has_failed
        or is_beyond_facts
        or (not around.world.facts.predicates and not asked.senses)
    ):
        return _unanswered(grounded, failure)
    recollection = Recollection(asked, clause.referents, context, around)
    used = frozenset(
        [
            *recollection.used(),
            *(span for span in extents_in(frame) if asked is not frame and span not in set(extents_in(asked))),
        ]
    )
    left = [
        span
        for span in extents_in(asked)
        if span not in used and span.start < span.end and not around.is_idle(span, asking=True)
    ]
    # Reference overlooks what it cannot bear out, and that is no way to answer what had no form.
    left += [
        problem.span
        for problem in grounded.problems
        if failure and problem.span and problem.code in ("unverified", "approximate")
    ]
    if left:
        return _unanswered(grounded, failure or around.not_understood(Extent(left[0].start, left[0].end)))
    solution = recollection.solution()
    if failure and asked is frame and solution.found in NOTHING_FOUND and isinstance(around.world, Household):
        # In a home, words that have no form get no "none": a battery that is not understood is not empty.
        return _unanswered(grounded, failure)
    vague = (
        quality.word
        for thing in descriptions_in(asked)
        for quality in thing.qualities
        if "scale" in quality.word.traits and not quality.degree
    )
    is_of_data = failure is not None and not context.physics.governs(frame)
    notes = [
        Problem("assumed", f'I took "{word.text}" to mean more so than most', word.span) for word in vague if is_of_data
    ]
    grounded = grounded._replace(problems=(*grounded.problems, *notes))
    return grounded._replace(
        clause=clause._replace(form=solution.form, solution=solution, strain=costs.WITHOUT_FORM * bool(failure)),
        used=used,
        history=recollection.history,
    )


def _is_about_values(form: forms.Form) -> bool:
    is_attribute = (
        isinstance(form, forms.Join)
        and isinstance(form.of, forms.Named)
        and not form.path.backwards
        and form.path.shape == "step"
    )
    return is_attribute or isinstance(
        form, forms.ValuesOf | forms.Aggregate | forms.Profile | forms.Comparison | forms.ForEach
    )


def _unanswered(grounded: Grounded, failure: NotUnderstood | None) -> Grounded:
    """In a world with no facts a question's meaning is all that is wanted, so it is no error that it has no answer."""
    around = grounded.around
    problem = (failure or around.not_understood(whole_extent(grounded.clause.frame))).problem
    problem = problem._replace(fatal=bool(around.world.facts.predicates) and around.chooser.pending is None)
    others = tuple(
        other
        for other in grounded.problems
        if other.code not in ("no-referent", "unresolved") or (problem.code == NOT_UNDERSTOOD and not problem.fatal)
    )
    return grounded._replace(problems=(problem, *others) if around.world.facts.predicates else grounded.problems)


def _definition(frame: CaseFrame, referents: Mapping[Extent, Candidates], context: Context) -> Solution | None:
    """ "What is a steeple?" """
    pair = [slot.filler for slot in frame.slots if isinstance(slot.filler, Description)]
    if (
        len(pair) != 2
        or not frame.role("identity")
        or not any(thing.asks and thing.sort is Sort.NOUN for thing in pair)
    ):
        return None
    other = next((thing for thing in pair if not thing.asks and not thing.definite), None)
    for law in context.laws if other else ():
        if other and law.noun == referents[other.head.span].noun and law.meaning:
            return Solution(forms.DefinedMeaning(law.noun), "text", text=law.meaning)
    return None
