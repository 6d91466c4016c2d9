"""The way through, a sentence at a time:

    text → words → parser → desk → referents → logical form → effects, or an answer

`analyse` is the whole of it. `parsing/` chooses a sentence's parse, and `clauses.py` takes each clause from there.
"""

from collections.abc import Sequence
from functools import partial
from itertools import zip_longest

from sed.base.collector import without_collection
from sed.compiling.accounting import is_idle
from sed.desk.budget import MAX_PHRASES_OF_TABLES, Budget
from sed.discourse.context import Context
from sed.meaning.choices import Answer, Chooser
from sed.meaning.diagnostics import NoParse, Problem, Refusal
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Analysis, Draft, Utterance, analysis_from, utterance_of
from sed.pipeline.clauses import understand
from sed.pipeline.consequences import Consequences
from sed.pipeline.excerpts import recover
from sed.pipeline.parsing.asides import with_afterthought_joined
from sed.pipeline.parsing.choosing import Words, choose_parse
from sed.pipeline.parsing.routines import as_routine
from sed.pipeline.parsing.stories import is_first_name
from sed.pipeline.searching.openings import is_of_tables, moods_to_search
from sed.pipeline.telling.statements import not_kept
from sed.words.marks import Mark, Pin, heeded, take_marks
from sed.words.numbers import with_numbers_joined
from sed.words.tidying import tidied
from sed.words.tokens import Sentence, sentences
from sed.world.world import World

# In a world with more words than this, any slip is near one of them.
_MAX_SPELLINGS = 5000


def analyse(
    utterance: Utterance, context: Context, answers: Sequence[Answer] = (), consequences: Consequences | None = None
) -> Analysis:
    """Interpret a text. `answers` are those given so far to its questions, and `consequences` may add replies.

    A statement holds for the sentences after it. The last sentence's is kept if the utterance `keeps_facts`.
    """
    consequences = consequences or Consequences(utterance.language.lexicon)
    with without_collection():
        draft = interpret_text(utterance, consequences, Draft(context, Chooser(answers)))
    return analysis_from(utterance, context, draft)


def interpret_text(utterance: Utterance, consequences: Consequences, draft: Draft) -> Draft:
    parsed = parse_text(utterance, consequences, draft)
    if not (moods := moods_to_search(utterance, draft.context, parsed)):
        return parsed
    # Most texts need no search, and so never pay for importing it.
    from sed.pipeline.searching.weighing import weighed

    return weighed(utterance, moods, draft, parsed, consequences)


def parse_text(utterance: Utterance, consequences: Consequences, draft: Draft) -> Draft:
    whole = Extent(0, len(utterance.text))
    marks = take_marks(utterance.given)[1]
    try:
        is_value = None if utterance.background.is_generic else draft.context.world.may_be_value
        found = sentences(utterance.text, utterance.language.lexicon.is_name, is_value)
        found = with_afterthought_joined(found, utterance.language.lexicon)
        for sentence, following in zip_longest(found, found[1:]):
            own = [mark for mark in marks if following is None or mark.span.start < following.span.start]
            marks = marks[len(own) :]
            budget = Budget(MAX_PHRASES_OF_TABLES) if is_of_tables(draft.context.world) else Budget()
            in_hand = utterance._replace(keeps_facts=utterance.keeps_facts or bool(following), budget=budget)
            draft = interpret_sentence(in_hand, sentence, own, consequences, draft)
        draft = consequences.finish(draft)
        if not draft.clauses and draft.parser != "partial":
            raise Refusal("empty", "there is nothing here to interpret", whole, 'Try "Open the box on the table."')
    except Refusal as refusal:
        draft = draft.reporting(refusal.problem)
    except RecursionError:
        message = "the phrases are nested too deeply"
        draft = draft.reporting(Problem("too-complex", message, whole, "Use shorter sentences.", True))
    return draft


def interpret_sentence(
    utterance: Utterance, sentence: Sentence, marks: Sequence[Mark], consequences: Consequences, draft: Draft
) -> Draft:
    words, pins, problems = read_words(utterance, sentence, marks, draft.context.world)
    said = " ".join(token.text for token in words.tokens if token.text != ",")
    # "Is it on? Answer yes or no."
    if not said or (
        draft.clauses and draft.clauses[-1].solution and is_idle(said, utterance.language.lexicon, asking=True)
    ):
        return draft
    utterance, draft = (
        utterance._replace(pins=pins),
        draft.reporting(*problems)._replace(tokens=(*draft.tokens, *words.tokens), sentence=sentence.span),
    )

    def again(text: str, context: Context, answers: Sequence[Answer]) -> Draft:
        other = utterance_of(utterance.language, text, utterance.policy)._replace(keeps_facts=True)
        return interpret_text(other, consequences, Draft(context, Chooser(answers)))

    if routine := as_routine(sentence, words.tokens, draft.context.world, utterance.language.lexicon):
        return understand(utterance, routine, draft, consequences, again)
    try:
        draft = choose_parse(utterance, words, draft, partial(understand, consequences=consequences, again=again))
    except NoParse as refusal:
        draft = parse_in_part(utterance, words, sentence.span, draft).reporting(refusal.problem)
        if utterance.keeps_facts and sentence.stop == "." and not draft.context.world.closed:
            draft = draft.reporting(not_kept("it could not be parsed", sentence.span))
    return draft.reporting(*(_stale(pin, utterance.text) for pin in pins if not _is_heeded(pin, draft)))


def read_words(
    utterance: Utterance, sentence: Sentence, marks: Sequence[Mark], world: World
) -> tuple[Words, list[Pin], list[Problem]]:
    """A sentence's lattice, the attachments that its author has tagged, and what had to be mended."""
    language = utterance.language
    joined = with_numbers_joined(sentence.tokens, utterance.text, language.lexicon)
    tokens, problems = tidied(
        joined, language.scanner, world, lambda: world.names.heads(_MAX_SPELLINGS), partial(is_first_name, world=world)
    )
    words = Words(tokens, language.scanner.scan(tokens, world), "?" in sentence.stop)
    if not tokens:
        return words, [], []
    if all("guessed" in edge.word.traits for edges in words.lattice for edge in edges):
        raise Refusal("no-parse", "none of these words is known", sentence.span, "Check the spelling.")
    pins, stale = heeded(marks, tokens, words.lattice, language.lexicon.lemmas)
    return words, pins, problems + stale


def parse_in_part(utterance: Utterance, words: Words, span: Extent, draft: Draft) -> Draft:
    """Attachments without a meaning. A word that nobody knows is the likeliest reason for there being no parse."""
    draft = recover(utterance, words.tokens, utterance.language.tagger.tags(words.tokens), draft)
    unknown = (
        edges[0].word for edges in words.lattice if edges and all("guessed" in edge.word.traits for edge in edges)
    )
    message = "this sentence was parsed only in part, so it has attachments but no meaning"
    return draft._replace(parser="partial").reporting(
        *(Problem("unknown-word", f'"{word.text}" is not a known word', word.span) for word in unknown),
        Problem("partial-parse", message, span),
    )


def _is_heeded(pin: Pin, draft: Draft) -> bool:
    tagged = (ruling for clause in draft.clauses for ruling in clause.rulings if ruling.rule == "tag")
    return any(pin.head.overlaps(ruling.site) and pin.link.overlaps(ruling.slot.opening) for ruling in tagged)


def _stale(pin: Pin, text: str) -> Problem:
    return pin.mark.stale(f'the phrase cannot belong to "{text[slice(*pin.head)]}"')
