"""A clause from the parser onwards: it is decided, grounded and compiled, and then its consequences follow."""

from collections.abc import Sequence
from itertools import pairwise

from sed.compiling.accounting import NOT_UNDERSTOOD, Surroundings, extents_in, unaccounted, whole_extent
from sed.compiling.commands.compiling import is_request
from sed.compiling.commands.requests import leaves_alone
from sed.compiling.statements.knowledge import known
from sed.discourse.inside import with_container
from sed.logic.effects import applied
from sed.logic.forms import Act, Deed, Definition, Statement
from sed.meaning.diagnostics import Refusal
from sed.meaning.enquiry import Enquiry
from sed.meaning.frames import CaseFrame, Flag, Mood, descriptions_in
from sed.pipeline.analysis import Clause, Draft, Grounded, Utterance
from sed.pipeline.commands import ordinary_clause, setting_command, story_clause
from sed.pipeline.consequences import Consequences
from sed.pipeline.deciding import desk_for, resolver_for
from sed.pipeline.defining import definition
from sed.pipeline.ellipsis import completed
from sed.pipeline.questions import answer_question, follow_up, is_question
from sed.pipeline.sequels import Reinterpret, sequel
from sed.pipeline.telling.forgetting import forgetting
from sed.pipeline.telling.statements import not_kept
from sed.pipeline.telling.stories import story_follow_up, story_question
from sed.syntax.enquiries import Conventions, Parse


def understand(
    utterance: Utterance, parse: Parse, draft: Draft, consequences: Consequences, again: Reinterpret
) -> Draft:
    """Take the clauses of one parse in order, so that each is heard in the context that the one before it leaves."""
    first, pending = len(draft.clauses), list(parse.enquiries)
    draft = draft._replace(chooser=draft.chooser.copy(), scope=draft.scope._replace(first=first))
    conventions = Conventions(utterance.language.lexicon, is_fixed=utterance.placed_by is not None)
    while pending:
        enquiry = pending.pop(0)
        if "following" in enquiry.frame.verb.traits:
            around = surroundings(utterance, enquiry.frame, draft)
            grounded = story_follow_up(enquiry.frame, around, draft.context)
            grounded = grounded or follow_up(enquiry.frame, around, draft.context.last_question)
            draft = consequences.follow(grounded, draft, keeps_facts=False)
            continue
        may_forget = draft.context.tellings or enquiry.frame.slot(Flag.CLAUSE)
        if may_forget and (
            after := forgetting(enquiry.frame, surroundings(utterance, enquiry.frame, draft), draft, again)
        ):
            draft = consequences.after_forgetting(after)
            pending = [] if draft.sentence in draft.used else pending
            continue
        if not enquiry.frame.senses and (
            after := sequel(enquiry.frame, surroundings(utterance, enquiry.frame, draft), draft, again)
        ):
            draft = after
            continue
        enquiry, draft = completed(utterance, enquiry, draft)
        around = surroundings(utterance, enquiry.frame, draft)
        if (whole := with_container(enquiry, around.resolver.heads, conventions)) is not enquiry:
            enquiry, around = whole, surroundings(utterance, whole.frame, draft)
        if enquiry.parts and (parts := desk_for(utterance, around.resolver).split(enquiry)):
            pending[:0] = parts
            continue
        chooser = draft.chooser.copy()
        grounded = compile_clause(utterance, enquiry, around, draft)
        if enquiry.halves and grounded.command and grounded.command.leaves_words(grounded.clause.frame):
            # "Set the oven to 200 and the fridge to 4" has no one value.
            pending[:0], draft = enquiry.halves, draft._replace(chooser=chooser)
        else:
            # A definition holds for the rest of its own sentence too.
            defines = bool(pending) and isinstance(grounded.clause.form, Definition)
            keeps_facts = utterance.keeps_facts or defines
            draft = consequences.follow(grounded, draft, keeps_facts=keeps_facts, shows_facts=utterance.shows_facts)
            if pending and utterance.goes_on and not utterance.goes_on(draft):
                return draft
    return accounted(utterance, parse, draft, min(first, len(draft.clauses) - 1))


def surroundings(utterance: Utterance, frame: CaseFrame, draft: Draft) -> Surroundings:
    """What a clause is compiled in. A question sees the world as the commands before it would leave it."""
    context, lexicon = draft.context, utterance.language.lexicon
    if frame.mood is Mood.QUESTION and draft.changes:
        # "Switch it on. Is it on?" asks how things will then be.
        context = context._replace(world=applied(draft.changes, context.world, lexicon))
    resolver = resolver_for(utterance, frame, context, draft.tokens)
    return Surroundings(utterance.text, draft.tokens, lexicon, resolver, draft.chooser, utterance.budget)


def compile_clause(utterance: Utterance, enquiry: Enquiry, around: Surroundings, draft: Draft) -> Grounded:
    """Compile a clause as the first of these that fits: a setting, a question, a definition, or any other."""
    frame, grounded = enquiry.frame, None
    if is_request(frame, around) and not draft.context.physics.governs(frame):
        grounded = setting_command(utterance, enquiry, around)
    if grounded is None and is_question(frame, around):
        grounded = story_question(utterance, enquiry, around, draft) or answer_question(
            utterance, enquiry, around, draft
        )
    grounded = grounded or definition(utterance, enquiry, around)
    if grounded is None and frame.mood is Mood.STATEMENT and utterance.keeps_facts and around.world.is_story:
        return story_clause(utterance, enquiry, around)
    if grounded is None and utterance.goes_on and not enquiry.halves and _comes_to_nothing(frame, around, draft):
        raise Refusal(NOT_UNDERSTOOD, "this parse has no logical form", frame.verb.span, "")
    return grounded or ordinary_clause(utterance, enquiry, around)


def _comes_to_nothing(frame: CaseFrame, around: Surroundings, draft: Draft) -> bool:
    """Whether a clause that sets nothing and asks nothing is sure to be a mere statement or deed."""
    if frame.mood is not Mood.COMMAND:
        return frame.mood is Mood.STATEMENT
    if frame.negated or frame.link or draft.scope.condition or draft.context.physics.governs(frame):
        return False
    if any("moves" in sense.traits or "names" in sense.traits for sense in frame.verb.verbs):
        return False
    # A condition, a "no" or a "leave it alone" may waive a deed, which counts as understanding it.
    has_condition = any(slot.flag is Flag.SUBORDINATE for slot in frame.slots)
    is_of_none = any(thing.quantifier == "no" for thing in descriptions_in(frame))
    return not (has_condition or is_of_none or leaves_alone(frame, around))


def accounted(utterance: Utterance, parse: Parse, draft: Draft, first: int) -> Draft:
    """Check that every word was used.

    One that was not keeps a command from being done, and a question from being answered.
    """
    clauses = draft.clauses[max(first, 0) :]
    acts = any(isinstance(other.form, Act) for other in clauses)
    asks = any(other.form and not isinstance(other.form, Act) and not _is_told(other) for other in clauses)
    if not (asks or acts or draft.failed) and any(map(_is_told, clauses)):
        return _told_in_full(utterance, parse, draft, clauses)
    if draft.failed or not (asks or acts) or not draft.context.world.facts.predicates:
        return draft
    world, lexicon = draft.context.world, utterance.language.lexicon
    denials = [
        edge.word.span
        for edge in parse.edges
        if "negative" in edge.word.traits and any(c.frame.negated for c in clauses)
    ]
    left = unaccounted(parse.edges, draft.used.union(denials), lexicon, world, asking=not acts)
    for earlier, clause in pairwise(clauses):
        # In "count the orders that are late or that cost 5", no statement begins at "or".
        if (
            earlier.solution
            and clause.frame.mood is Mood.STATEMENT
            and clause.frame.link
            and clause.frame.link.lemma == "or"
        ):
            left.append(whole_extent(clause.frame))
    for span in left:
        around = surroundings(utterance, clauses[0].frame, draft)
        # A handler gets the frame, and may make sense of what is in it. What is not in it is lost to all.
        is_lost = not any(span.overlaps(extent) for clause in clauses for extent in extents_in(clause.frame))
        is_lost = is_lost or lexicon.cue(around.said(span).lower(), "BRANCH") is not None
        is_only_deeds = all(isinstance(other.form, Deed) or other.form is None for other in clauses)
        problem = around.not_understood(span, "Nothing was done." * acts).problem
        draft = draft.reporting(problem._replace(fatal=not acts or (is_lost and not is_only_deeds)))
        draft = draft.withholding("all" if is_lost else "words")
    return draft


def _is_told(clause: Clause) -> bool:
    return isinstance(clause.form, Statement) and not isinstance(clause.form, Definition)


def _told_in_full(utterance: Utterance, parse: Parse, draft: Draft, clauses: Sequence[Clause]) -> Draft:
    """A sentence with a word that is in none of its clauses is not kept."""
    world, lexicon = draft.context.world, utterance.language.lexicon
    left = unaccounted(parse.edges, draft.used, lexicon, world, asking=True)
    left = [span for span in left if utterance.text[slice(*span)].lower() not in known("words", "correcting")]
    if not (left and clauses[0].start):
        return draft
    why = f'I did not understand "{utterance.text[slice(*left[0])]}"'
    unkept = (clause._replace(form=None, told=(), withdrawn=(), reply="", is_unkept=True) for clause in clauses)
    before = draft.clauses[: len(draft.clauses) - len(clauses)]
    return draft._replace(context=clauses[0].start[0], clauses=(*before, *unkept)).reporting(not_kept(why, left[0]))
