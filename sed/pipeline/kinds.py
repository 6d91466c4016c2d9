"""Whether a question is answered from the things that a world lists, or from what it says of their kinds."""

from collections.abc import Sequence

from sed.compiling.accounting import NotUnderstood, Surroundings
from sed.compiling.phrases.readings import FormReading, using
from sed.compiling.questions.kinds import about_kinds, kinds_among, without_wrappers
from sed.logic.solving import solve
from sed.logic.stores import evaluator_for
from sed.meaning.frames import CaseFrame
from sed.pipeline.asking import Answered, Judge, answer, chosen
from sed.pipeline.placing import Placing


def answer_either_way(placings: Sequence[Placing], around: Surroundings, judge: Judge) -> Answered:
    frames = [(placing.passed, placing.frame) for placing in placings]
    kinds = about_kinds(frames, around)
    if not (kinds and kinds.comes_first):
        try:
            return answer(placings, around, judge=judge)
        except NotUnderstood:
            if answered := _kinds_of_things(frames, around):
                return answered
            if kinds is None:
                raise
    assert kinds is not None
    return Answered(kinds.frame, *chosen(kinds.rivals, around), {})


def _kinds_of_things(frames: Sequence[tuple[int, CaseFrame]], around: Surroundings) -> Answered | None:
    """ "What kinds of boat are at the pier?", "What kind of boat is Petrel?" """
    unwrapped = [(passed, frame, *without_wrappers(frame, around)) for passed, frame in frames]
    bare = [(passed, own) for passed, _, own, wrappers in unwrapped if len(wrappers) == 2]
    if not bare:
        return None
    answered = answer(bare, around)
    frame, wrappers = next((frame, spans) for _, frame, own, spans in unwrapped if own is answered.frame)
    if (form := kinds_among(answered.reading.form)) is None:
        return None
    solution = solve(form, evaluator_for(around.world, around.resolver.locator), around.world, around.lexicon)
    account = answered.reading.account.plus(using(*wrappers))._replace(phrases=())
    return Answered(frame, FormReading(form, account), solution, {})
