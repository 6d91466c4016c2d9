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
    standing, beaten = _trials([Placing(*each) for each in frames], Questions(around, pinned), evaluator)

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
        # To settle whose temperature is meant is not to ask about that thing instead.
        again = Questions(around, pinned).readings(frame)
        readings = [each for each in again if type(each.form) is type(readings[0].form)] or again
    cheapest = (each for each in readings if each.account.cost == readings[0].account.cost)
    solved = [(each, solve_with_care(each.form, evaluator, around.world, around.lexicon)) for each in cheapest]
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
    return rivals[_choice([each for each, _ in rivals], around)]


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
    as_good = [each for each in others if each.cost <= best.cost and (each.definite or not each.is_about_nothing)]
    worse = [each.placing for each in others if all(each is not one for one in as_good)]
    # "List the lamps in the hall" has one form whether the phrase goes with the verb or the noun, and so no rival.
    return [best, *(each for each in as_good if each.readings[0].form != best.readings[0].form)], beaten + worse


def _tried(placing: Placing, readings: list[FormReading], evaluator: Evaluator, *, is_alone: bool) -> TriedPlacing:
    """Of readings that cost much the same, one whose definite phrases all refer comes first."""
    if is_alone and len(readings) == 1:
        return TriedPlacing(placing, readings, {}, False)
    near = [each for each in readings if each.account.cost <= readings[0].account.cost + costs.PASSING_OVER]
    at = next((at for at, each in enumerate(near) if all(own for _, own in _not_one(each, evaluator, {}))), None)
    definite = {
        thing.head.span: _things(form, evaluator)
        for thing, form, _ in readings[at or 0].account.phrases
        if not is_alone and _is_picked_out_by_place(thing, form)
    }
    return TriedPlacing(placing, readings[at or 0 :], definite, at is None)


def _is_picked_out_by_place(thing: Description, form: forms.ThingsForm) -> bool:
    """As "the box on the table" is, which presupposes that some box is there. "The biggest box" always refers."""
    tests = forms.conditions_in(form.test) if isinstance(form, forms.Filter) else ()
    is_placed = any(isinstance(each, forms.Linked) and each.relation for each in tests)
    return is_placed and thing.definite and not thing.plural and bool(thing.slots)


def _things(form: forms.ThingsForm, evaluator: Evaluator) -> Things:
    try:
        return frozenset(each for each in evaluator.things(form) if isinstance(each, str))
    except NoFact:
        return NOTHING


def _not_one(
    reading: FormReading, evaluator: Evaluator, pinned: Mapping[Extent, Things]
) -> Iterator[tuple[Description, Things]]:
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
    exact = frozenset(each for each in around.world.names.called(thing.head.text) if isinstance(each, str))
    found = around.resolver.select(Candidates(thing, things, exact=exact), None)
    found = found.only(found.entities & places.here or found.entities & places.contents(places.here) or found.entities)
    return (
        Grounder(around.resolver, around.chooser, around.text).ask_which(found).entities
        if len(found.entities) > 1
        else found.entities
    )


def _choice(rivals: Sequence[FormReading], around: Surroundings) -> int:
    """Readings that cost the same and give different answers are told apart by what they take some words to mean."""
    if len(rivals) < 2:
        return 0
    shared = set.intersection(*(set(each.account.glosses) for each in rivals))
    own = [[gloss for gloss in each.account.glosses if gloss not in shared] for each in rivals]
    options = tuple(", ".join(gloss.meaning for gloss in glosses) for glosses in own)
    if not all(options) or len(set(options)) < len(options):
        options = tuple(paraphrase(each.form, around.world, around.lexicon) for each in rivals)
    span = next((glosses[0].span for glosses in own if glosses), None)
    question = f'What do you mean by "{around.said(span)}"?' if span else "Which is meant?"
    return (around.chooser.choose(Query("word", question, options, span)) or (0,))[0]


def _candidates(thing: Description, form: forms.ThingsForm, evaluator: Evaluator, around: Surroundings) -> Candidates:
    things = evaluator.witnesses(form)
    kinds = around.resolver.heads.nouns.kinds_of(around.world.reach.first(things)) if things else NOTHING
    return Candidates(thing, things, kinds, noun=thing.head.lemma)
