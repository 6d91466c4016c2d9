"""Why an utterance that was understood came to nothing. A result with the status "ok" is never silent."""

from collections.abc import Iterator

from sed.compiling.accounting import whole_extent
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import Mood
from sed.pipeline.analysis import Analysis, Clause
from sed.world.devices import Devices


def reasons_for_silence(analysis: Analysis) -> Iterator[Problem]:
    """One for each clause that sets nothing and has no answer, where no other diagnostic speaks of the utterance."""
    if analysis.failed or analysis.query or analysis.problems:
        return
    for clause in analysis.clauses:
        if reason := _reason(clause, analysis):
            yield reason._replace(span=whole_extent(clause.frame) if clause.frame.senses else None)


def _reason(clause: Clause, analysis: Analysis) -> Problem | None:
    frame, solution = clause.frame, clause.solution
    if solution or frame.mood is Mood.QUESTION:
        if solution and (solution.found is not None or solution.text or solution.events):
            return None
        return Problem("no-fact", "nothing in this world says", hint="The question was understood.")
    if clause.is_to_be_done and not (clause.changes or clause.is_implied or frame.verb.lemma in analysis.handled):
        verb = " ".join(word.lemma for word in (frame.verb, frame.particle) if word)
        return Problem("no-effect", f'"{verb}" sets nothing here', hint="A program may carry it out from its meaning.")
    has_changed = analysis.context.world is not analysis.start.world or analysis.context.laws != analysis.start.laws
    has_done_more = analysis.changes or has_changed or analysis.solution
    is_only_told = frame.mood is Mood.STATEMENT and has_changed and not (analysis.changes or analysis.solution)
    if is_only_told and clause is analysis.clauses[-1] and Devices(analysis.start.world).exist:
        # Among devices, a statement such as "I want purple lights" may have been meant as a command.
        return Problem("no-effect", "this is kept as a statement, and it sets nothing")
    if has_done_more or clause is not analysis.clauses[-1] or clause.is_to_be_done or clause.fate == "done":
        return None
    if frame.mood is Mood.STATEMENT:
        return Problem("no-effect", "this is taken as a statement, and it changes nothing")
    return Problem("no-effect", "this asks for nothing to be done")
