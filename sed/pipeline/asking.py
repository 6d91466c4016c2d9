"""A question from the parser to its answer: place its phrases by signatures, compile it, and evaluate it."""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from sed.compiling.accounting import NotUnderstood, Surroundings, whole_extent
from sed.compiling.phrases.readings import FormReading
from sed.compiling.places import Places
from sed.compiling.questions.clauses import Questions
from sed.desk.grounding import Grounder
from sed.logic import forms
from sed.logic.evaluation import Evaluator, NoFact
from sed.logic.paraphrase import paraphrase
from sed.logic.solving import Solution, solve
from sed.logic.stores import evaluator_for
from sed.meaning.choices import Query
from sed.meaning.diagnostics import Problem
from sed.meaning.enquiry import Phrase
from sed.meaning.frames import CaseFrame, Description, Filler, Qualifier, Sort
from sed.meaning.senses import Extent
from sed.reference.candidates import Candidates
from sed.world.terms import NOTHING, Things

_MAX_PLACINGS = 60
# What it costs a phrase to pass over a nearer site, on the scale of the readings' own costs.
_PASSING_OVER = 2
_MAX_ASKED = 4


class Answered(NamedTuple):
    frame: CaseFrame
    reading: FormReading
    solution: Solution
    referents: dict[Extent, Candidates]
    # The phrases whose things are too many to fetch from a store only to list them, each with the way to do so.
    unlisted: Mapping[Extent, Callable[[], Things]] = {}


def placings(phrases: Sequence[Phrase]) -> Iterator[tuple[int, CaseFrame]]:
    """Each placing of the phrases that does not cross, the nearest first, with how many sites it passes over."""
    built: dict[tuple[int, ...], Filler] = {}

    def extend(sites: tuple[int, ...], edge: tuple[int, ...], passed: int) -> Iterator[tuple[int, tuple[int, ...]]]:
        if len(sites) == len(phrases):
            yield passed, sites
            return
        phrase = phrases[len(sites)]
        for rank, site in enumerate(each for each in phrase.sites if each in edge):
            yield from extend((*sites, site), (*edge[: edge.index(site) + 1], phrase.number), passed + rank)

    def filler_of(number: int, sites: tuple[int, ...]) -> Filler:
        """Placings share the phrases that they have in common, so that each is compiled once."""
        filler = phrases[number].filler
        inner = [
            (phrases[at].slot, filler_of(at, sites)) for at in range(number + 1, len(sites)) if sites[at] == number
        ]
        key = (number, *(id(each) for _, each in inner))
        if key not in built and not isinstance(filler, Qualifier):
            built[key] = filler._replace(slots=tuple(slot._replace(filler=each) for slot, each in inner if slot))
        return built.get(key, filler)

    for passed, sites in sorted(itertools.islice(extend((0,), (0,), 0), _MAX_PLACINGS), key=lambda each: each[0]):
        frame = filler_of(0, sites)
        assert isinstance(frame, CaseFrame)
        yield passed, frame


def answer(
    frames: Sequence[tuple[int, CaseFrame]], around: Surroundings, pinned: Mapping[Extent, Things] | None = None
) -> Answered:
    """Raises NotUnderstood if no placing has a form. A phrase that fits several things, or a tie, is asked about."""
    evaluator, pinned = evaluator_for(around.world, around.resolver.locator), dict(pinned or {})
    frame, readings = _best_placing(frames, Questions(around, pinned), evaluator)
    for _ in range(_MAX_ASKED):
        doubtful = next(_not_one(readings[0], evaluator, pinned), None)
        if doubtful is None:
            break
        pinned[doubtful[0].head.span] = _the_one(*doubtful, around)
        # To settle whose temperature is meant is not to ask about that thing instead.
        again = Questions(around, pinned).readings(frame)
        readings = [each for each in again if type(each.form) is type(readings[0].form)] or again
    cheapest = (each for each in readings if each.account.cost == readings[0].account.cost)
    solved = [(each, solve(each.form, evaluator, around.world, around.lexicon)) for each in cheapest]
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


def _best_placing(
    frames: Sequence[tuple[int, CaseFrame]], questions: Questions, evaluator: Evaluator
) -> tuple[CaseFrame, list[FormReading]]:
    """The cheapest whose definite phrases all refer (Hirst's referential success), or failing that the cheapest."""
    found: list[tuple[tuple[int, int], CaseFrame, list[FormReading]]] = []
    failure = None
    for passed, frame in frames:
        if any(standing <= (0, passed * _PASSING_OVER) for standing, *_ in found):
            break
        try:
            readings = questions.readings(frame)
        except NotUnderstood as error:
            failure = error if failure is None or error.depth > failure.depth else failure
            continue
        failing = 0
        if len(frames) > 1 or len(readings) > 1:
            near = [each for each in readings if each.account.cost <= readings[0].account.cost + _PASSING_OVER]
            counts = (sum(not things for _, things in _not_one(each, evaluator, {})) for each in near)
            at = next((at for at, count in enumerate(counts) if not count), None)
            failing, readings = int(at is None), readings[at or 0 :]
        found.append(((failing, readings[0].account.cost + passed * _PASSING_OVER), frame, readings))
    if failure and not found:
        raise failure
    return min(found, key=lambda each: each[0])[1:]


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


def _the_one(thing: Description, things: Things, around: Surroundings) -> Things:
    """The one just mentioned, or in the speaker's room, or that the speaker picks."""
    phrase = whole_extent(thing)
    if not things:
        message = f'nothing in this world fits "{around.said(phrase)}"'
        raise NotUnderstood(Problem("no-referent", message, phrase, "Check the name against the world.", True), 3)
    places, thing = Places(around), thing._replace(quantifier="the", plural=False, sort=Sort.NOUN)
    exact = frozenset(each for each in around.world.names.called(thing.head.text) if isinstance(each, str))
    found = around.resolver.select(Candidates(thing, things, exact=exact), None)
    found = found.only(found.entities & places.contents(places.here) or found.entities)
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
    options = tuple(
        ", ".join(gloss.meaning for gloss in glosses) or paraphrase(each.form, around.world, around.lexicon)
        for glosses, each in zip(own, rivals, strict=True)
    )
    span = next((glosses[0].span for glosses in own if glosses), None)
    question = f'What do you mean by "{around.said(span)}"?' if span else "Which is meant?"
    return (around.chooser.choose(Query("word", question, options, span)) or (0,))[0]


def _candidates(thing: Description, form: forms.ThingsForm, evaluator: Evaluator, around: Surroundings) -> Candidates:
    things = evaluator.witnesses(form)
    kinds = around.resolver.heads.nouns.kinds_of(around.world.reach.first(things)) if things else NOTHING
    return Candidates(thing, things, kinds, noun=thing.head.lemma)
