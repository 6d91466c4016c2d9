"""Telling a whole text in which every sentence must be kept: a scenario's discourse, or a story in a file."""

import re
from collections.abc import Callable, Iterator

from sed.base.notices import warn
from sed.discourse.context import Context
from sed.errors import SedError
from sed.meaning.frames import Mood
from sed.pipeline.analysis import Analysis, utterance_of
from sed.pipeline.language import Language
from sed.pipeline.stages import analyse
from sed.pipeline.telling.statements import NOT_KEPT

# Where a sentence surely ends: at an empty line, or at a full stop after a word that is too long to be a title.
_BREAK = re.compile(r"\n[ \t]*\n\s*|(?<=[a-z]{4}[.!?])\s+(?=[A-Z])")


def heard(text: str, context: Context, language: Language, place_of: Callable[[int], str]) -> Analysis:
    """Raises SedError for what is not kept. `place_of` words the place of a character in the text."""
    analysis = analyse(utterance_of(language, text)._replace(keeps_facts=True), context.current(text))
    problems = (other for other in analysis.problems if other.fatal or (other.code == NOT_KEPT and not analysis.query))
    if problem := next(problems, None):
        code, start = "not-a-fact" if problem.code == NOT_KEPT else problem.code, (problem.span or (0,))[0]
        raise SedError(code, problem.message, place=place_of(start), hint=problem.hint)
    if query := analysis.query:
        hint = f"It could mean: {'; '.join(query.options[:5])}."
        place = place_of((query.span or (0,))[0])
        raise SedError("ambiguous", "this can be read in more than one way", place=place, hint=hint)
    return analysis


def narrated(story: str, context: Context, language: Language, place: str) -> Context:
    """The context after a story. It is taken a few sentences at a time, so that it may be of any length."""
    for start, passage in _passages(story):

        def place_of(offset: int, start: int = start) -> str:
            before = story[: start + offset]
            line, column = before.count("\n") + 1, len(before.rpartition("\n")[2]) + 1
            return f"{place}:{line}:{column}"

        analysis = heard(passage, context, language, place_of)
        if asked := next((clause.frame for clause in analysis.clauses if clause.frame.mood is Mood.QUESTION), None):
            hint = "Leave it out, and ask it once the story is loaded."
            raise SedError("not-a-fact", "this is a question", place=place_of(asked.verb.span.start), hint=hint)
        for problem in analysis.problems:
            warn(problem.code, problem.message, problem.hint, place=place_of((problem.span or (0,))[0]))
        context = analysis.context
    return context


def _passages(story: str) -> Iterator[tuple[int, str]]:
    """A story with no full stops has a sentence on each line. In any other, a line's end is only a space."""
    breaks = _BREAK if re.search(r"[.!?](\s|$)", story) else re.compile(r"\n\s*")
    start = 0
    for end, following in (*(match.span() for match in breaks.finditer(story)), (len(story), 0)):
        if story[start:end].strip():
            yield start, story[start:end].replace("\n", " ")
        start = following
