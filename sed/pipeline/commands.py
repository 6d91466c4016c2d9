"""A command's way through: the desk settles it, and it is compiled to an act with the words that that accounts for."""

from collections.abc import Hashable, Mapping

from sed.compiling.accounting import NotUnderstood, Surroundings, extents_in, whole_extent
from sed.compiling.commands.compiling import Command, compile_deed, compile_setting, could_set
from sed.desk.cascade import DeskPolicy
from sed.desk.desk import Decision
from sed.meaning.choices import Chooser, Query
from sed.meaning.diagnostics import Problem
from sed.meaning.enquiry import Enquiry
from sed.meaning.frames import CaseFrame, Flag, Mood, descriptions_in
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Grounded, Utterance
from sed.pipeline.deciding import decide, desk_for, ground
from sed.reference.candidates import Candidates
from sed.world.terms import Things


def setting_command(utterance: Utterance, enquiry: Enquiry, around: Surroundings) -> Grounded | None:
    """Decide and compile a command that sets attributes. None if it sets nothing that the world has."""
    if not could_set(enquiry.frame, around):
        return None

    def outcome_of(frame: CaseFrame) -> Hashable:
        try:
            command = compile_setting(frame, around._replace(chooser=Chooser(())))
        except NotUnderstood:
            return None
        return (command and not command.leaves_words(frame) and (command.act, command.period)) or None

    chooser = around.chooser.copy()
    decision = decide(utterance, desk_for(utterance, around.resolver), enquiry, around.chooser, outcome_of)
    frame, passed_over = _alternative(decision.frame, around)
    try:
        command = compile_setting(frame, around)
    except NotUnderstood as error:
        grounded = ground(utterance, decision, around, asking=False)
        own = (
            problem
            for problem in grounded.problems
            if not problem.fatal and problem.span != error.problem.span and problem.code != "anomalous"
        )
        return grounded._replace(problems=(error.problem, *own), command=Command.refused(error.problem))
    if command is None:
        around.chooser.restore(chooser)
        return None
    frame = frame._replace(mood=Mood.COMMAND, modal="", tense="")
    grounded = ground(utterance, Decision(frame, decision.rulings, []), around, asking=False)
    # What the desk held against the frame came from the verb's entry, which knows less than the form does.
    unknown = [
        problem
        for problem in grounded.problems
        if problem.code == "unknown-word" and not _is_in(problem.span, command.used)
    ]
    problems = (*unknown, *command.problems)
    return _with_command(
        grounded._replace(problems=problems),
        command._replace(used=command.used | passed_over) if passed_over else command,
    )


def _is_in(span: Extent | None, used: frozenset[Extent]) -> bool:
    return span is not None and any(span.overlaps(extent) for extent in used)


def _alternative(frame: CaseFrame, around: Surroundings) -> tuple[CaseFrame, frozenset[Extent]]:
    """Of verbs joined by "or", the one that the speaker picks; and the words of the other."""
    slot = next((other for other in frame.slots if other.flag is Flag.CONJUNCT and other.relation == "or"), None)
    if slot is None or not isinstance(slot.filler, CaseFrame) or frame.negated:
        return frame, frozenset()
    ways = frame._replace(slots=tuple(other for other in frame.slots if other is not slot)), slot.filler
    if not ways[0].slots:
        ways = ways[0]._replace(slots=ways[1].slots), ways[1]
    options = tuple(around.said(whole_extent(clause)) for clause in ways)
    chosen = (around.chooser.choose(Query("structure", "Which is it to be?", options, slot.opening)) or (0,))[0]
    return ways[chosen], frozenset(extents_in(ways[1 - chosen])) - frozenset(extents_in(ways[chosen]))


def ordinary_clause(utterance: Utterance, enquiry: Enquiry, around: Surroundings) -> Grounded:
    """A statement, a greeting, or a command that sets no attribute."""
    grounded = ground(
        utterance, decide(utterance, desk_for(utterance, around.resolver), enquiry, around.chooser), around
    )
    frame = grounded.clause.frame
    if frame.mood is not Mood.COMMAND or any(problem.fatal for problem in grounded.problems):
        return grounded
    try:
        command = compile_deed(frame, grounded.clause.referents, around)
    except NotUnderstood as error:
        command = Command.refused(error.problem)
    return _with_command(grounded._replace(problems=grounded.problems + command.problems), command)


def story_clause(utterance: Utterance, enquiry: Enquiry, around: Surroundings) -> Grounded:
    """A statement in a story. Its things are mostly new, so a phrase's site seldom decides which thing is meant, and
    a tie is settled by the desk's best guess. The reply says what was kept, and a diagnostic marks the guess."""
    chooser = around.chooser if utterance.policy is DeskPolicy.ASK else Chooser(())
    decision = decide(utterance, desk_for(utterance, around.resolver), enquiry, chooser)
    grounded = ground(utterance, decision, around, asking=False)
    # A told event need not fill every compulsory case. "Gave a talk" lacks nothing, though the verb's entry wants
    # someone to give it to.
    problems = (
        problem._replace(fatal=False) if problem.code == "missing-case" else problem for problem in grounded.problems
    )
    grounded = grounded._replace(problems=tuple(problems))
    if chooser is around.chooser or chooser.pending is None:
        return grounded
    guess = Problem("reading", f"took it that {chooser.pending.options[0]}", chooser.pending.span)
    return grounded._replace(problems=(*grounded.problems, guess))


def _with_command(grounded: Grounded, command: Command) -> Grounded:
    """Join a command to its clause. Where they differ on what a phrase stands for, the command is right."""
    clause = grounded.clause
    if not command.referents:
        return grounded._replace(used=command.used, command=command)
    referents = narrowed(clause.frame, clause.referents, command.referents, grounded.around)
    mentions = [
        mention._replace(entities=own.entities, kinds=own.kinds)
        if (own := referents.get(mention.description.head.span))
        and mention.description.head.span in command.referents
        and mention.description.plural == own.description.plural
        else mention
        for mention in grounded.mentions
    ]
    return grounded._replace(
        clause=clause._replace(referents=referents), mentions=mentions, used=command.used, command=command
    )


def narrowed(
    frame: CaseFrame, referents: Mapping[Extent, Candidates], meant: Mapping[Extent, Things], around: Surroundings
) -> dict[Extent, Candidates]:
    """The referents of a frame, with those in `meant` replaced."""
    found = dict(referents)
    for thing in descriptions_in(frame) if meant else ():
        if (things := meant.get(thing.head.span)) is not None and (span := thing.head.span) in found:
            kinds = (
                around.resolver.heads.nouns.kinds_of(min(things))
                if things and not found[span].entities
                else found[span].kinds
            )
            found[span] = found[span]._replace(
                entities=things, kinds=kinds, doubts=found[span].doubts if things == found[span].entities else ()
            )
    return found
