"""A question from the parser to its answer: compile each placing of its phrases, let the desk choose, and evaluate."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from sed.compiling.accounting import NotUnderstood, Surroundings, whole_extent
from sed.compiling.phrases.readings import FormReading
from sed.compiling.places import Places
from sed.compiling.questions.clauses import Questions
from sed.desk.grounding import Grounder
from sed.logic import forms
from sed.logic.certainty import solve_with_care
from sed.logic.evaluation import Evaluator, NoFact
from sed.logic.paraphrase import paraphrase
from sed.logic.solving import Solution, solve
from sed.logic.stores import evaluator_for
from sed.meaning import costs
from sed.meaning.choices import Query
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Description, Sort
from sed.meaning.senses import Extent
from sed.pipeline.placing import Placing, TriedPlacing
from sed.reference.candidates import Candidates
from sed.world.terms import NOTHING, Things

_MAX_ASKED = 4
# How many more sites a placing may pass over than the likeliest, and still be tried for the sake of its references.
_FURTHEST_REFERRING = 2


class Answered(NamedTuple):
    frame: CaseFrame
    reading: FormReading
    solution: Solution
    referents: dict[Extent, Candidates]
    # The phrases whose things are too many to fetch from a store only to list them, each with the way to do so.
    unlisted: Mapping[Extent, Callable[[], Things]] = {}


# Given the readings that fit best, the placings that they beat, and the answer to a reading: the one to take.
Judge = Callable[[Sequence[TriedPlacing], Sequence[Placing], Callable[[TriedPlacing], Hashable]], TriedPlacing]


def answer(
    frames: Sequence[Placing | tuple[int, CaseFrame]],
    around: Surroundings,
    pinned: Mapping[Extent, Things] | None = None,
    judge: Judge | None = None,
) -> Answered:
    """Raises NotUnderstood if no placing has a form. A phrase that fits several things, or a tie, is asked about."""
    evaluator, pinned = evaluator_for(around.world, around.resolver.locator), dict(pinned or {})
    standing, beaten = _trials([Placing(*other) for other in frames], Questions(around, pinned), evaluator)

    def outcome(trial: TriedPlacing) -> Hashable:
        return solve(trial.readings[0].form, evaluator, around.world, around.lexicon).found

    taken = judge(standing, beaten, outcome) if judge else standing[0]
    frame = taken.placing.frame

    def readings_of(own: Mapping[Extent, Things]) -> list[FormReading]:
        return taken.readings if own == pinned else Questions(around, own).readings(frame)

    return settled(frame, readings_of, around, pinned, evaluator)


def settled(
    frame: CaseFrame,
    readings_of: Callable[[Mapping[Extent, Things]], list[FormReading]],
    around: Surroundings,
    pinned: Mapping[Extent, Things] | None = None,
    evaluator: Evaluator | None = None,
) -> Answered:
    """The answer to the best reading. `readings_of` is asked again whenever a person says what a phrase stands for."""
    evaluator, pinned = evaluator or evaluator_for(around.world, around.resolver.locator), dict(pinned or {})
    readings = readings_of(pinned)
    for _ in range(_MAX_ASKED):
        doubtful = next(_not_one(readings[0], evaluator, pinned), None)
        if doubtful is None:
            break
        pinned[doubtful[0].head.span] = the_one(*doubtful, around)
        # A reading of the same type comes first, so that saying whose temperature is meant still gives a temperature.
        again = Questions(around, pinned).readings(frame)
        readings = [other for other in again if type(other.form) is type(readings[0].form)] or again
    cheapest = (other for other in readings if other.account.cost == readings[0].account.cost)
    solved = [(other, solve_with_care(other.form, evaluator, around.world, around.lexicon)) for other in cheapest]
    reading, solution = chosen(solved, around)
    referents = {
        thing.head.span: _candidates(thing, form, evaluator, around) for thing, form, _ in reading.account.phrases
    }
    unlisted = {
        thing.head.span: partial(_things, form, evaluator)
        for thing, form, _ in reading.account.phrases
        if evaluator.is_unlisted(form)
    }
    return Answered(frame, reading, solution, referents, unlisted)


def chosen(solved: Sequence[tuple[FormReading, Solution]], around: Surroundings) -> tuple[FormReading, Solution]:
    """Of readings that cost the same, one that the world has no answer to is no rival for one that it has."""
    distinct: dict[object, tuple[FormReading, Solution]] = {}
    for pair in solved:
        distinct.setdefault(pair[1].found, pair)
    rivals = [pair for found, pair in distinct.items() if found is not None and found != ()] or solved[:1]
    return rivals[_choice([reading for reading, _ in rivals], around)]


def _trials(
    placings: Sequence[Placing], questions: Questions, evaluator: Evaluator
) -> tuple[list[TriedPlacing], list[Placing]]:
    """The readings that fit the signatures best, with the likeliest first; and the placings that fit them worse."""

    def standing(trial: TriedPlacing) -> tuple[bool, int]:
        return trial.is_about_nothing, trial.cost + trial.placing.passed * costs.PASSING_OVER

    trials, beaten, failure = list[TriedPlacing](), [], None
    for placing in placings:
        best = min(trials, key=standing, default=None)
        # Only reference can speak for a further site that fits no better.
        is_settled = best and (not best.definite or placing.passed > best.placing.passed + _FURTHEST_REFERRING)
        if best and is_settled and standing(best) <= (False, placing.passed * costs.PASSING_OVER):
            break
        try:
            trials.append(_tried(placing, questions.readings(placing.frame), evaluator, is_alone=len(placings) == 1))
        except NotUnderstood as error:
            failure = error if failure is None or error.depth > failure.depth else failure
            beaten.append(placing)
    if failure and not trials:
        raise failure
    best, *others = sorted(trials, key=standing)
    as_good = [trial for trial in others if trial.cost <= best.cost and (trial.definite or not trial.is_about_nothing)]
    worse = [trial.placing for trial in others if all(trial is not one for one in as_good)]
    # Placings with the same form are one reading. "List the lamps in the hall" has one form whether the phrase goes
    # with the verb or the noun, and so no rival.
    return [best, *(trial for trial in as_good if trial.readings[0].form != best.readings[0].form)], beaten + worse


def _tried(placing: Placing, readings: list[FormReading], evaluator: Evaluator, *, is_alone: bool) -> TriedPlacing:
    """Of readings that cost much the same, one whose definite phrases all refer comes first."""
    if is_alone and len(readings) == 1:
        return TriedPlacing(placing, readings, {}, False)
    near = [reading for reading in readings if reading.account.cost <= readings[0].account.cost + costs.PASSING_OVER]
    at = next((at for at, reading in enumerate(near) if all(own for _, own in _not_one(reading, evaluator, {}))), None)
    definite = {
        thing.head.span: _things(form, evaluator)
        for thing, form, _ in readings[at or 0].account.phrases
        if not is_alone and _is_picked_out_by_place(thing, form)
    }
    return TriedPlacing(placing, readings[at or 0 :], definite, at is None)


def _is_picked_out_by_place(thing: Description, form: forms.ThingsForm) -> bool:
    """Whether a phrase presupposes that one thing is in some place, as "the box on the table" does."""
    tests = forms.conditions_in(form.test) if isinstance(form, forms.Filter) else ()
    is_placed = any(isinstance(test, forms.Linked) and test.relation for test in tests)
    return is_placed and thing.definite and not thing.plural and bool(thing.slots)


def _things(form: forms.ThingsForm, evaluator: Evaluator) -> Things:
    try:
        return frozenset(thing for thing in evaluator.things(form) if isinstance(thing, str))
    except NoFact:
        return NOTHING


def _not_one(
    reading: FormReading, evaluator: Evaluator, pinned: Mapping[Extent, Things]
) -> Iterator[tuple[Description, Things]]:
    """Each phrase that must stand for one thing and does not, with the things that it does stand for."""
    for thing, form, must_be_one in reading.account.phrases:
        if must_be_one and thing.head.span not in pinned and len(things := _things(form, evaluator)) != 1:
            yield thing, things


def the_one(thing: Description, things: Things, around: Surroundings) -> Things:
    """The one just mentioned, or in the speaker's room, or that the speaker picks."""
    phrase = whole_extent(thing)
    if not things:
        message = f'nothing in this world fits "{around.said(phrase)}"'
        raise NotUnderstood(Problem("no-referent", message, phrase, "Check the name against the world.", True), 3)
    places, thing = Places(around), thing._replace(quantifier="the", plural=False, sort=Sort.NOUN)
    exact = frozenset(term for term in around.world.names.called(thing.head.text) if isinstance(term, str))
    candidates = around.resolver.select(Candidates(thing, things, exact=exact), None)
    candidates = candidates.only(
        candidates.entities & places.here or candidates.entities & places.contents(places.here) or candidates.entities
    )
    return (
        Grounder(around.resolver, around.chooser, around.text).ask_which(candidates).entities
        if len(candidates.entities) > 1
        else candidates.entities
    )


def _choice(rivals: Sequence[FormReading], around: Surroundings) -> int:
    """Ask which of several tied readings is meant, in terms of what each takes some words to mean."""
    if len(rivals) < 2:
        return 0
    shared = set.intersection(*(set(reading.account.glosses) for reading in rivals))
    own = [[gloss for gloss in reading.account.glosses if gloss not in shared] for reading in rivals]
    options = tuple(", ".join(gloss.meaning for gloss in glosses) for glosses in own)
    if not all(options) or len(set(options)) < len(options):
        options = tuple(paraphrase(reading.form, around.world, around.lexicon) for reading in rivals)
    span = next((glosses[0].span for glosses in own if glosses), None)
    question = f'What do you mean by "{around.said(span)}"?' if span else "Which is meant?"
    return (around.chooser.choose(Query("word", question, options, span)) or (0,))[0]


def _candidates(thing: Description, form: forms.ThingsForm, evaluator: Evaluator, around: Surroundings) -> Candidates:
    things = evaluator.witnesses(form)
    kinds = around.resolver.heads.nouns.kinds_of(around.world.reach.first(things)) if things else NOTHING
    return Candidates(thing, things, kinds, noun=thing.head.lemma)
