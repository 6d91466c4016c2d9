"""The other way through: forms are assembled from the words, and the ranker weighs them against the compiled one."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from sed.assembling.commands import as_meant, assemble_command, clauses_in
from sed.assembling.commands.anchors import Controls, may_set_something
from sed.assembling.outline import Outline
from sed.assembling.questions.anchors import Anchors
from sed.assembling.questions.cells import Cells
from sed.assembling.search import Features
from sed.assembling.words import PlainWord, places_in, read
from sed.base.phrasebook import phrasebook
from sed.compiling.accounting import NOT_UNDERSTOOD, Surroundings
from sed.discourse.context import Context
from sed.logic import forms
from sed.logic.certainty import solve_with_care
from sed.logic.effects import changes_of, things_acted_on
from sed.logic.paraphrase import paraphrase
from sed.logic.stores import evaluator_for
from sed.meaning import senses
from sed.meaning.choices import READING, Chooser, Query
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Description, Mood
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Clause, Draft, Grounded, Utterance
from sed.pipeline.consequences import Consequences
from sed.pipeline.searching.openings import is_a_database, is_lived_in, is_of_tables
from sed.ranking import commands, deciding
from sed.ranking.deciding import (
    Contender,
    Contest,
    Ranked,
    ranked,
    verdict,
    with_compiled,
    with_reasons,
)
from sed.ranking.model import COMMANDS, QUESTIONS, Ranker, ranker_for
from sed.ranking.outcomes import Outcomes
from sed.ranking.questions import compiled_rival, question_rivals
from sed.reference.focus import Mention
from sed.reference.resolver import Resolver
from sed.words.lexicon import Lexicon
from sed.world.signatures import cache_for

_Kept = TypeVar("_Kept")
_MAX_SHOWN = 5
SECTION_FOR = {Mood.QUESTION: QUESTIONS, Mood.COMMAND: COMMANDS}


class Searched(NamedTuple):
    mood: Mood
    words: Sequence[PlainWord]
    # One for a question, and one for each clause of a command.
    contests: list[Contest]


def weighed(
    utterance: Utterance, moods: Sequence[Mood], start: Draft, parsed: Draft, consequences: Consequences
) -> Draft:
    """The draft after the text: as it was parsed, as it was assembled, or with a question."""
    ranker, form = ranker_for(utterance.language.lexicon.model), parsed.clauses and parsed.clauses[-1].form

    def is_what_was_said(reading: forms.Form) -> bool:
        """Our own words for a form, typed back, mean that form."""
        return paraphrase(reading, start.context.world, utterance.language.lexicon) == utterance.text.strip()

    if form and not parsed.failed and is_what_was_said(form):
        return parsed
    if (searched := search(utterance, moods, start.context, parsed, ranker)) is None:
        return parsed
    weights = ranker.weights(SECTION_FOR[searched.mood])
    outcomes = _together([ranked(contest, weights) for contest in searched.contests])
    is_sure, likely = verdict(outcomes, _thresholds(searched.mood, start.context, parsed))
    if searched.mood is Mood.QUESTION and not is_sure:
        # Nobody is asked "Do you mean ...?" of the very words that they used.
        exact = [outcome for outcome in likely if is_what_was_said(outcome.rival.form)]
        is_sure, likely = bool(exact), exact or likely
    outcomes = with_reasons(outcomes[:_MAX_SHOWN], weights)
    parsed = parsed._replace(rivals=outcomes)
    if is_sure and likely[0].rival.is_compiled:
        return parsed
    # A parse that has a question of its own gives way only to a sure reading.
    if not likely or (not is_sure and parsed.chooser.pending and not parsed.failed):
        return parsed
    chooser = parsed.chooser.copy()
    chooser.pending = None
    options = [outcome.rival for outcome in likely]
    chosen = 0 if is_sure else _ask(options, utterance, start.context, chooser)
    if chosen == len(options):
        problem = Problem(
            NOT_UNDERSTOOD, "I did not understand that", Extent(0, len(utterance.text)), "Try other words.", True
        )
        return start._replace(chooser=chooser, rivals=outcomes).reporting(problem)
    if options[chosen].is_compiled:
        return parsed._replace(chooser=chooser)
    draft = start._replace(chooser=chooser, rivals=outcomes, parser=parsed.parser, tokens=parsed.tokens)
    if chooser.pending:
        # Whoever is asked may want to know which words were in the way.
        draft = draft.reporting(
            *(other._replace(fatal=False) for other in parsed.problems if other.code == NOT_UNDERSTOOD)
        )
    return _adopted(options[chosen], searched, utterance, draft, parsed, consequences, is_agreed=not is_sure)


def _thresholds(mood: Mood, context: Context, parsed: Draft) -> deciding.Thresholds:
    if mood is Mood.COMMAND:
        return deciding.FOR_COMMANDS
    if not parsed.strain:
        return deciding.FOR_QUESTIONS
    return deciding.FOR_STRAINED_IN_DATABASES if is_a_database(context.world) else deciding.FOR_STRAINED


def search(
    utterance: Utterance, moods: Sequence[Mood], context: Context, parsed: Draft, ranker: Ranker
) -> Searched | None:
    """The rivals for the first mood that has any."""
    words = read(utterance.text, Extent(0, len(utterance.text)), utterance.language.lexicon)
    for mood in moods if words else ():
        searching = _as_question if mood is Mood.QUESTION else _as_command
        if (searched := searching(utterance, words, context, parsed, ranker)).contests:
            return searched
    return None


def _kept(context: Context, key: tuple[Any, ...], make: Callable[[], _Kept]) -> _Kept:
    memory = cache_for(context.world)
    if key not in memory:
        memory[key] = make()
    kept: _Kept = memory[key]
    return kept


def outline_of(context: Context, lexicon: Lexicon) -> Outline:
    return _kept(context, ("outline", lexicon), lambda: Outline(context.world, lexicon))


def _is_understood(parsed: Draft) -> bool:
    return bool(parsed.clauses) and not (parsed.failed or parsed.withheld or parsed.chooser.pending)


def _about(parsed: Draft) -> Features:
    """How plain the compiled reading is."""
    last, doubts = parsed.clauses[-1], sorted({problem.code for problem in parsed.problems})
    return (
        "the parse",
        f"a parse strained {min(parsed.strain.bit_length(), 4)}",
        f"a parse to {type(last.form).__name__}",
        f"a parse by {parsed.parser} in {min(len(parsed.clauses), 2)} with verb {bool(last.frame.verb.text)}",
        *(f"a parse with {code}" for code in doubts),
    )


def _as_question(
    utterance: Utterance, words: list[PlainWord], context: Context, parsed: Draft, ranker: Ranker
) -> Searched:
    lexicon = utterance.language.lexicon
    outline = outline_of(context, lexicon)
    cells = _kept(context, ("cells", lexicon), lambda: Cells(outline))
    anchors = _kept(context, ("anchors", lexicon, ranker), lambda: Anchors(outline, cells, ranker.rewordings))
    outcomes = Outcomes(context.world)
    rivals = question_rivals(utterance.text, words, anchors, outcomes, ranker.weights(QUESTIONS))
    if is_lived_in(context.world):
        rivals = [rival for rival in rivals if not rival.passed]
    if is_of_tables(context.world):
        rivals = [rival._replace(is_doubtful=False) for rival in rivals]
    else:
        # An ontology names its relations, so a word that fits none of them may well be about something that it lacks.
        rivals = [rival._replace(is_doubtful=rival.is_doubtful or bool(rival.passed)) for rival in rivals]
    solutions = [clause.solution for clause in parsed.clauses if clause.solution]
    solution = solutions[-1] if rivals and solutions and _is_understood(parsed) else None
    compiled = solution and compiled_rival(solution, words, outcomes, rivals)
    contest = with_compiled(rivals, compiled, _about(parsed) if compiled else ())
    return Searched(Mood.QUESTION, words, [contest] * bool(rivals))


def _as_command(
    utterance: Utterance, words: list[PlainWord], context: Context, parsed: Draft, ranker: Ranker
) -> Searched:
    lexicon, frame = utterance.language.lexicon, _empty_frame(Mood.COMMAND)
    around = _surroundings(utterance, context, Chooser(()))
    words, contests, before = as_meant(words, lexicon, around), [], 0
    clauses = clauses_in(words, lexicon) if may_set_something(words, around) else []
    for own in clauses:
        controls = _kept(context, ("controls", lexicon), lambda: Controls(around))
        candidates = assemble_command(own, controls, frame, around, ranker.weights(COMMANDS))
        rivals = [
            contender._replace(passed=contender.passed << before)
            for contender in commands.command_rivals(candidates, context.world, lexicon)
        ]
        if not rivals:
            return Searched(Mood.COMMAND, words, [])
        form = parsed.clauses[-1].form if _is_understood(parsed) and parsed.changes else None
        if form and clauses[1:]:
            return Searched(Mood.COMMAND, words, [])
        compiled = Contender(form, (), commands.outcome_of(parsed.changes), is_compiled=True) if form else None
        if compiled:
            # The compiler knows better which of the things are meant: "the music" is only what is playing.
            rivals = [rival for rival in rivals if not commands.widens(rival, compiled)]
            # Nor is a complaint put right by what is so already.
            rivals = [rival for rival in rivals if not {"complaint", "is so already"}.issubset(rival.features)]
        contests.append(with_compiled(rivals, compiled, _about(parsed) if compiled else ()))
        before += len(own)
    return Searched(Mood.COMMAND, words, contests)


def _together(clauses: Sequence[list[Ranked]]) -> list[Ranked]:
    """Several commands are taken each in its likeliest reading, and are as sure as the least sure of them."""
    if len(clauses) == 1:
        return clauses[0]
    leaders = [outcomes[0] for outcomes in clauses]
    weakest = min(leaders, key=lambda outcome: outcome.probability)
    act = forms.InOrder(tuple(act for outcome in leaders if isinstance(act := outcome.rival.form, forms.Act)))
    passed, is_doubtful = (
        sum(leader.rival.passed for leader in leaders),
        any(leader.rival.is_doubtful for leader in leaders),
    )
    whole = weakest.rival._replace(form=act, passed=passed, is_doubtful=is_doubtful)
    return [weakest._replace(rival=whole, probability=math.prod(outcome.probability for outcome in leaders))]


def _ask(options: Sequence[Contender], utterance: Utterance, context: Context, chooser: Chooser) -> int:
    """Tomita's method, with each reading's paraphrase as its explanation. The option after the last is none of them."""
    wording = phrasebook()["readings"]
    said = [_in_passing(paraphrase(rival.form, context.world, utterance.language.lexicon)) for rival in options]
    if said[1:] and len(set(said)) == len(said):
        answer = chooser.choose(Query(READING, wording["several"], (*said, wording["none"])))
        return answer[0] if answer else 0
    answer = chooser.choose(Query(READING, wording["one"].format(reading=said[0]), ("yes", "no")))
    return len(options) if answer and answer[0] else 0


def _in_passing(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:].rstrip(".?")


def _empty_frame(mood: Mood) -> CaseFrame:
    return CaseFrame(senses.Word("", "", Extent(0, 0), {}), (), mood=mood)


def _surroundings(utterance: Utterance, context: Context, chooser: Chooser) -> Surroundings:
    lexicon = utterance.language.lexicon
    return Surroundings(utterance.text, (), lexicon, Resolver(context.heads(lexicon)), chooser)


def _adopted(
    rival: Contender,
    searched: Searched,
    utterance: Utterance,
    draft: Draft,
    parsed: Draft,
    consequences: Consequences,
    *,
    is_agreed: bool,
) -> Draft:
    """The draft with an assembled form. The parse's attachments and referents are kept, and nothing that it did."""
    form, world, lexicon = rival.form, draft.context.world, utterance.language.lexicon
    around = _surroundings(utterance, draft.context, draft.chooser)
    clause = Clause(_empty_frame(searched.mood), [], {}, form=form, start=(draft.context, len(draft.problems)))
    if len(parsed.clauses) == 1 and parsed.clauses[0].frame.mood is searched.mood and not parsed.clauses[0].partial:
        clause = clause._replace(frame=parsed.clauses[0].frame)
    clause = clause._replace(
        rulings=[ruling for other in parsed.clauses for ruling in other.rulings],
        referents={span: own for other in parsed.clauses for span, own in other.referents.items()},
    )
    notes = list(_passed_over(rival, searched.words, utterance.text))
    if isinstance(form, forms.Act):
        things = frozenset(things_acted_on(form, world))
        clause = clause._replace(changes=tuple(changes_of(form, world, lexicon)))
    else:
        solution = solve_with_care(form, evaluator_for(world, None), world, lexicon)
        things, clause = solution.witnesses, clause._replace(solution=solution)
        notes += [Problem("uncertain", solution.doubt)] * bool(solution.doubt)
        if not is_agreed:
            notes.insert(0, Problem("assembled", f"I took that as: {_in_passing(paraphrase(form, world, lexicon))}"))
    phrase = Description(clause.frame.verb._replace(text="", lemma="", traits={}), Extent(0, 0), plural=len(things) > 1)
    mentions = [Mention(phrase, things, around.resolver.heads.nouns.kinds_of(min(things)))] if things else []
    return consequences.adopt(Grounded(clause, around, mentions, tuple(notes), frozenset()), draft)


def _passed_over(rival: Contender, words: Sequence[PlainWord], text: str) -> Iterator[Problem]:
    passed = [words[at].span for at in places_in(rival.passed) if words[at].is_content]
    if passed:
        quoted = ", ".join(dict.fromkeys(f'"{text[slice(*span)]}"' for span in passed))
        yield Problem("passed-over", f"I passed over {quoted}", passed[0])
