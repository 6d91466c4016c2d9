"""Choosing among a sentence's parses: the deterministic one, one from the forest, or the one that a person picks."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from sed.asking.readings import Interview
from sed.desk.cascade import DeskPolicy
from sed.desk.reasons import Placed
from sed.logic.accounting import NOT_UNDERSTOOD, whole_extent
from sed.logic.forms import Deed
from sed.meaning import costs
from sed.meaning.diagnostics import NoParse, Refusal
from sed.meaning.frames import CaseFrame, Flag, Mood, head_of
from sed.meaning.lattice import Lattice
from sed.pipeline.analysis import Draft, Utterance
from sed.pipeline.language import PARTS_OF_SPEECH, tentative_grammar
from sed.pipeline.tentative import Extras
from sed.syntax import prose
from sed.syntax.enquiries import Conventions, Parse
from sed.syntax.forest import parse_forest
from sed.syntax.trees import Tree, best_trees, bottom_up, parse_of
from sed.words.tagger import Tag
from sed.words.tokens import TextToken
from sed.world.devices import Devices
from sed.world.world import World

_TREES_TRIED = 3
_TENTATIVE_TREES = 10
_MAX_TOKENS_RECONSIDERED = 40
_SHORTEST_PROSE = 7
# Prose has more words than this for each one that the world knows.
_WORDS_FOR_EACH_KNOWN = 10

# Takes a parse's clauses through the later stages.
Understand = Callable[[Utterance, Parse, Draft], Draft]


class Words(NamedTuple):
    """A sentence, ready to be parsed."""

    tokens: Sequence[TextToken]
    lattice: Lattice
    has_question_mark: bool


class _Trial(NamedTuple):
    cost: int
    draft: Draft


def choose_parse(utterance: Utterance, words: Words, draft: Draft, understand: Understand) -> Draft:
    """The draft after the best parse. That is a plain one, unless only a tentative one is understood."""
    language = utterance.language
    conventions = Conventions(language.lexicon, draft.context.physics.as_meant, words.has_question_mark)
    if utterance.policy is DeskPolicy.ASK:
        return _by_asking(utterance, words, conventions, draft.by_forest(), understand)

    world = draft.context.world
    is_prose = _is_prose(utterance, words.tokens, world)
    extras = (
        None
        if is_prose or not world.facts.predicates or len(words.tokens) > _MAX_TOKENS_RECONSIDERED
        else Extras(words.tokens, language.lexicon, world)
    )
    plain: Draft | Refusal
    try:
        plain = _plainly(utterance, words, conventions, draft, understand, is_prose=is_prose)
    except NoParse as refusal:
        plain = refusal
    if extras and (isinstance(plain, Refusal) or _is_worth_another_try(draft, plain, extras, utterance)):
        plain = (
            _tentatively(utterance, words, extras, conventions, draft, understand, isinstance(plain, Refusal)) or plain
        )
    if isinstance(plain, Refusal):
        raise plain
    return plain


def _is_understood(before: Draft, after: Draft) -> bool:
    """Whether each clause of the sentence has a form, and no word was left over."""
    if any(each.fatal or each.code == NOT_UNDERSTOOD for each in after.problems[len(before.problems) :]):
        return False
    own = after.clauses[min(len(before.clauses), len(after.clauses) - 1) :]
    is_corrected = len(after.clauses) <= len(before.clauses)
    return all(
        each.frame.mood is Mood.SOCIAL or (each.form and (not isinstance(each.form, Deed) or each.fate or is_corrected))
        for each in own
    )


def _is_worth_another_try(before: Draft, after: Draft, extras: Extras, utterance: Utterance) -> bool:
    if _is_understood(before, after):
        is_idle = bool(after.withheld) or any(e.frame.mood is Mood.SOCIAL or e.solution for e in after.clauses[-1:])
        return extras.overrides or (extras.has_second_thoughts and is_idle)
    problems = after.problems[len(before.problems) :]
    if (
        extras.overrides
        or extras.has_second_thoughts
        or any(each.fatal or each.code == NOT_UNDERSTOOD for each in problems)
    ):
        return True
    is_past = not problems and any(each.frame.tense == "past" for each in after.clauses[len(before.clauses) :])
    return not is_past and extras.may_set_something and Devices(after.context.world).exist


def _tentatively(
    utterance: Utterance,
    words: Words,
    extras: Extras,
    conventions: Conventions,
    draft: Draft,
    understand: Understand,
    has_no_parse: bool,
) -> Draft | None:
    """The first tentative parse that is understood. With no plain parse, one that fails for a reason will do."""

    def parses() -> Iterator[tuple[Parse, Draft]]:
        for lattice in extras.lattices(words.lattice):
            if parse := utterance.language.tentative_parser.parse(lattice, conventions):
                yield parse, draft
            roots = parse_forest(tentative_grammar(), lattice).roots
            trees = best_trees(roots, bottom_up(roots), _TENTATIVE_TREES, by_shape=True)
            cheap = (each for each in trees if each.grammar_cost < trees[0].grammar_cost + costs.FAR_FETCHED)
            yield from ((parse_of(each, conventions), draft.by_forest()) for each in cheap)

    explained, tried = None, []
    for parse, start in parses():
        frames = [each.frame for each in parse.enquiries]
        if frames in tried or _is_cut_anyhow(frames, utterance.text):
            continue
        tried.append(frames)
        try:
            after = understand(utterance, _with_skipped(parse, extras), start)
        except Refusal as refusal:
            if refusal.problem.code == "too-complex":
                raise
            after = start.reporting(refusal.problem)
        # To hang a word on a noun and then overlook it is not to understand it.
        is_overlooking = any(each.code == "unverified" for each in after.problems[len(draft.problems) :])
        if _is_understood(draft, after) and (has_no_parse or not is_overlooking):
            return after
        reasons = (each for each in after.problems[len(draft.problems) :] if each.fatal)
        if (
            has_no_parse
            and not explained
            and any(each.code == "impossible" or (each.code == NOT_UNDERSTOOD and each.hint) for each in reasons)
        ):
            explained = after
    return explained


def _is_cut_anyhow(frames: Sequence[CaseFrame], text: str) -> bool:
    """With no pause or conjunction between two commands, each must have a verb and something to act on.

    Otherwise "switch on the fan in the attic" could be "switch on" and "the fan in the attic".
    """
    for frame in (each for each in frames if each.mood is Mood.COMMAND):
        # Nor is "I take that back" a command with its object first.
        if any("refers" in head_of(e.filler).traits and e.start < frame.verb.span.start and e.flag is Flag.OBJECT for e in frame.slots):
            return True
    for pair in pairwise(frames):
        between = text[whole_extent(pair[0]).end : whole_extent(pair[1]).start]
        is_run_on = not pair[1].link and all(each.isalnum() or each.isspace() for each in between)
        if is_run_on and all(each.mood is Mood.COMMAND for each in pair):
            if not all(each.slots for each in pair) or bool(pair[0].verb.text) != bool(pair[1].verb.text):
                return True
    return False


def _with_skipped(parse: Parse, extras: Extras) -> Parse:
    """What was passed over as idle in a question must be accounted for in a command."""
    passed = [
        each for each in extras.skipped() if not any(edge.word.span.overlaps(each.word.span) for edge in parse.edges)
    ]
    return parse._replace(edges=sorted([*parse.edges, *passed], key=lambda each: each.word.span)) if passed else parse


def _plainly(
    utterance: Utterance,
    words: Words,
    conventions: Conventions,
    draft: Draft,
    understand: Understand,
    *,
    is_prose: bool,
) -> Draft:
    """Take the deterministic parse, unless there is none, or it is strained and the forest has a better one."""
    language = utterance.language

    def tried(parse: Parse, start: Draft) -> _Trial:
        after = understand(utterance, parse, start)
        strain = sum(costs.STRAIN.get(problem.code, 0) for problem in after.problems[len(draft.problems) :])
        return _Trial(parse.cost + strain, after)

    tags = language.tagger.tags(words.tokens) if is_prose else ()
    words = words._replace(lattice=prose.reweighed(words.lattice, tags)) if tags else words
    tolerated = costs.UNSUSPICIOUS + len(words.tokens) // 2
    parse = (language.prose_parser if tags else language.parser).parse(words.lattice, conventions)
    best = tried(parse, draft) if parse else None
    if best and (best.cost < tolerated or (len(words.tokens) > _MAX_TOKENS_RECONSIDERED and not tags)):
        return best.draft
    # With preferences in them, the forest's costs are not the deterministic parser's. It has that parse too.
    best = None if tags else best
    for tree in _likeliest_trees(utterance, words, tags, tolerated):
        if best and tree.grammar_cost >= best.cost:
            break
        trial = tried(parse_of(tree, conventions), draft.by_forest())
        best = trial if best is None or trial.cost < best.cost else best
    assert best is not None
    return best.draft


def _likeliest_trees(utterance: Utterance, words: Words, tags: Sequence[Tag], tolerated: int) -> list[Tree]:
    language = utterance.language
    roots = language.forest(words.lattice, words.tokens, tags=tags).roots
    order = bottom_up(roots)
    trees = best_trees(roots, order, _TREES_TRIED, preferences=language.preferences if tags else None)
    if tags and prose.implausible_word(trees[0], tags, tolerated):
        # The scores may have put a strained tree before one that the written costs would believe.
        trees = best_trees(roots, order, _TREES_TRIED)
        if doubtful := prose.implausible_word(trees[0], tags, tolerated):
            message = f'the grammar finds only a strained reading, with "{doubtful.text}" in an unlikely part'
            raise NoParse("no-parse", message, doubtful.span, "Reword the sentence, or split it.")
    return trees


def _by_asking(
    utterance: Utterance, words: Words, conventions: Conventions, draft: Draft, understand: Understand
) -> Draft:
    """Tomita's system: a person narrows the forest to one tree."""
    chooser = draft.chooser.copy()
    forest = utterance.language.forest(words.lattice, words.tokens, prefer_strict=True)
    interview = Interview(forest, utterance.text, chooser, PARTS_OF_SPEECH)
    for pin in utterance.pins:
        interview.heed(pin.link, pin.head)
    draft = draft._replace(chooser=chooser, readings=(draft.readings or 1) * interview.count)
    tree = interview.choose()
    placed_by: Placed | None = Placed.ANSWER if chooser.has_answered else Placed.GRAMMAR
    if chooser.pending:
        # Until someone has answered, the desk's own reading is the best guess.
        placed_by = Placed.GUESS if chooser.has_answered else None
    parse = parse_of(tree, conventions._replace(is_fixed=placed_by is not None))
    after = understand(utterance._replace(placed_by=placed_by), parse, draft)
    if not chooser.pending:
        return after
    # What is wrong with a guess is not wrong with the sentence.
    provisional = (problem._replace(fatal=False) for problem in after.problems[len(draft.problems) :])
    return after._replace(problems=(*draft.problems, *provisional))


def _is_prose(utterance: Utterance, tokens: Sequence[TextToken], world: World) -> bool:
    """Whether a sentence is of some length, and has no glossary and hardly a word of the world's to go by."""
    text, lexicon = utterance.text, utterance.language.lexicon
    if utterance.background.is_generic:
        # A manual is prose whatever is known of its subject.
        return True
    if len(tokens) < _SHORTEST_PROSE or lexicon.glossary or world.closed:
        return False
    if text.islower() and text.rstrip()[-1].isalpha() and "," not in text:
        # With no capital and no stop it is speech, as a recogniser writes it down.
        return False
    known = sum(bool(world.categories(each.text)) for each in tokens if not lexicon.is_closed_class(each.text))
    return known * _WORDS_FOR_EACH_KNOWN < len(tokens) and not (known and len(tokens) < 2 * _SHORTEST_PROSE)
