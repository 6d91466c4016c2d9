"""A question's rivals: the assembled forms, each with its answer and the features of that answer."""

from collections.abc import Sequence

from sed.assembling.questions import assemble_question
from sed.assembling.questions.anchors import Anchors
from sed.assembling.search import Weights
from sed.assembling.words import PlainWord
from sed.logic import forms
from sed.logic.solving import Solution
from sed.ranking.deciding import Contender
from sed.ranking.outcomes import Outcomes, answer_features, asked_rows, outcome_of

_MAX_EVALUATED, _MIN_EVALUATED = 30, 4
# The forms that are evaluated, times the things in the world, come to no more than this.
_WORK = 300_000


def question_rivals(
    text: str, words: Sequence[PlainWord], anchors: Anchors, outcomes: Outcomes, weights: Weights
) -> list[Contender]:
    candidates = assemble_question(text, words, anchors, weights)
    size = sum(len(topic.members) for topic in anchors.outline.topics)
    rivals = []
    for candidate in candidates[: max(_MIN_EVALUATED, min(_MAX_EVALUATED, _WORK // (size + 1)))]:
        form = candidate.form
        if (rows := outcomes.rows(form)) is not None:
            asked = asked_rows(candidate, rows)
            features = (*candidate.features, *answer_features(form, asked, words), *outcomes.idle_tests(form))
            rivals.append(
                Contender(
                    form,
                    features,
                    outcome_of(form, asked),
                    candidate.passed,
                    is_doubtful=candidate.is_doubtful,
                    is_unfit=candidate.is_unfit,
                    rows=rows,
                    asked=asked,
                )
            )
    return rivals


def compiled_rival(
    solution: Solution, words: Sequence[PlainWord], outcomes: Outcomes, rivals: Sequence[Contender]
) -> Contender:
    """A table's first column may or may not have been asked for, so it is taken to agree with a rival either way."""
    rows = outcomes.shown(solution.rows or zip(solution.cells or ()))
    ways = [rows, *([tuple(dict.fromkeys(row[1:] for row in rows))] * isinstance(solution.form, forms.TableForm))]
    known = [outcome_of(solution.form, way) for way in ways]
    outcome = next((rival.outcome for rival in rivals if rival.outcome in known), known[0])
    features = tuple(f"compiled {feature}" for feature in answer_features(solution.form, rows, words))[:2]
    return Contender(solution.form, features, outcome, is_compiled=True, rows=rows, asked=ways[known.index(outcome)])
