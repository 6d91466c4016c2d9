"""Choosing among a sentence's parses: the deterministic one, one from the forest, or the one that a person picks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sed.asking.readings import Interview
from sed.desk.cascade import DeskPolicy
from sed.desk.reasons import Placed
from sed.meaning import costs
from sed.meaning.diagnostics import NoParse, Problem, Refusal
from sed.meaning.frames import Mood
from sed.meaning.lattice import Lattice
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Draft, Understand, Utterance
from sed.pipeline.language import PARTS_OF_SPEECH
from sed.pipeline.parsing.clues import Clues
from sed.pipeline.parsing.prospects import is_worth_another_try
from sed.pipeline.parsing.retrying import by_whole_labels, remembering, second_try
from sed.pipeline.parsing.stories import as_written, runs_into_command
from sed.reference.categories import as_the_world_has_them
from sed.syntax import prose
from sed.syntax.enquiries import Conventions, Parse
from sed.syntax.forest import parse_forest, within
from sed.syntax.trees import Tree, best_trees, bottom_up, parse_of
from sed.words.morphology import without_s
from sed.words.tagger import Tag
from sed.words.tokens import TextToken
from sed.world.world import World

_TREES_TRIED = 3
_MAX_TOKENS_RECONSIDERED = 40
_SHORTEST_PROSE = 7
# Prose has more words than this for each one that the world knows.
_WORDS_FOR_EACH_KNOWN = 10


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
    words = words if is_prose else words._replace(lattice=as_the_world_has_them(words.lattice, world, language.lexicon))
    if world.is_story and (utterance.keeps_facts or world.has_been_told) and words.tokens[0].has_capital:
        words = words._replace(lattice=as_written(words.lattice, words.tokens, world))
    clues = (
        None
        if is_prose
        or not (world.facts.predicates or utterance.keeps_facts)
        or len(words.tokens) > _MAX_TOKENS_RECONSIDERED
        else Clues(words.tokens, language.lexicon, world)
    )
    understand = remembering(understand)
    if clues and clues.overrides:
        whole = by_whole_labels(utterance, words.lattice, clues, conventions, draft, understand)
        if whole is not None:
            return whole
    elif utterance.is_our_own:
        clues = None
    plain: Draft | Refusal
    try:
        plain = _plainly(utterance, words, conventions, draft, understand, is_prose=is_prose)
    except NoParse as refusal:
        plain = refusal
    if clues and (isinstance(plain, Refusal) or is_worth_another_try(draft, plain, clues)):
        first = None if isinstance(plain, Refusal) else plain
        plain = second_try(utterance, words.lattice, clues, conventions, draft, understand, first) or plain
    if isinstance(plain, Refusal):
        raise plain
    return plain.reporting(*_passed_over(clues, plain)) if clues and clues.asides and not plain.failed else plain


def _passed_over(clues: Clues, draft: Draft) -> Iterator[Problem]:
    for start, end in clues.asides:
        span = Extent(clues.tokens[start].span.start, clues.tokens[end - 1].span.end)
        if not any(span.overlaps(clause.frame.verb.span) for clause in draft.clauses):
            yield Problem("reading", "took this as a remark, and passed over it", span)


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
        if utterance.keeps_facts and any(
            clause.is_unkept and not clause.is_refused for clause in after.clauses[len(draft.clauses) :]
        ):
            strain += costs.NOT_KEPT
        if draft.context.world.is_story and runs_into_command([enquiry.frame for enquiry in parse.enquiries]):
            strain += costs.NOT_KEPT
        return _Trial(parse.cost + strain + after.strain - draft.strain, after)

    tags = language.tagger.tags(words.tokens) if is_prose else ()
    words = words._replace(lattice=prose.reweighed(words.lattice, tags, language.lexicon)) if tags else words
    tolerated = costs.UNSUSPICIOUS + len(words.tokens) // 2
    parse = (language.prose_parser if tags else language.parser).parse(words.lattice, conventions)
    if (
        parse
        and tags
        and not words.has_question_mark
        and any(enquiry.frame.mood is Mood.QUESTION for enquiry in parse.enquiries)
    ):
        # "Have it replaced" is a command, which only the written rules can say.
        parse = None
    best = tried(parse, draft) if parse else None
    if best and (best.cost < tolerated or (len(words.tokens) > _MAX_TOKENS_RECONSIDERED and not tags)):
        return best.draft
    if best and parse and not tags and not language.parser.has_rival(words.lattice, parse.cost, below=best.cost):
        return best.draft
    # With preferences in them, the forest's costs are not the deterministic parser's. It has that parse too.
    best = None if tags else best
    trees = _cheaper_trees(utterance, words, best.cost) if best else _likeliest_trees(utterance, words, tags, tolerated)
    for tree in trees:
        if best and tree.grammar_cost >= best.cost:
            break
        trial = tried(parse_of(tree, conventions), draft.by_forest())
        best = trial if best is None or trial.cost < best.cost else best
    assert best is not None
    return best.draft


def _cheaper_trees(utterance: Utterance, words: Words, cost: int) -> list[Tree]:
    roots = parse_forest(utterance.language.grammar, within(words.lattice, cost)).roots
    return best_trees(roots, bottom_up(roots), _TREES_TRIED)


def _likeliest_trees(utterance: Utterance, words: Words, tags: Sequence[Tag], tolerated: int) -> list[Tree]:
    language = utterance.language
    roots = language.forest(words.lattice, words.tokens, tags=tags).roots
    order = bottom_up(roots)
    plain = prose.against_speech(language.grammar, has_question_mark=words.has_question_mark)
    trees = best_trees(roots, order, _TREES_TRIED, preferences=language.preferences | plain if tags else None)
    if tags and prose.implausible_word(trees[0], tags, tolerated):
        # The scores may have put a strained tree before one that the written costs would believe.
        trees = best_trees(roots, order, _TREES_TRIED, preferences=plain)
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
    if (
        len(tokens) < _SHORTEST_PROSE
        or lexicon.glossary
        or world.closed
        or (world.is_story and (world.has_been_told or utterance.keeps_facts))
    ):
        return False
    if text.islower() and text.rstrip()[-1].isalpha() and "," not in text:
        # With no capital and no stop it is speech, as a recogniser writes it down.
        return False
    content = (token.text for token in tokens if not lexicon.is_closed_class(token.text))
    known = sum(any(map(world.categories, (each, *without_s(each)))) for each in content)
    return known * _WORDS_FOR_EACH_KNOWN < len(tokens) and not (known and len(tokens) < 2 * _SHORTEST_PROSE)
