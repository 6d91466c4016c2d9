"""Which words to name when a question has no reading.

Compiling stops at the first phrase that it cannot use, which may be made of words that the world knows well. In "the
average salary of the shiny lamps" it is "shiny" that is in the way. Where every word is known, the fault is in how they
are linked, so the whole phrase is named.
"""

from sed.compiling.accounting import NOT_UNDERSTOOD, NotUnderstood, Surroundings, whole_extent
from sed.meaning.frames import CaseFrame, descriptions_in
from sed.reference.properties import DISTANT, PART_OF_NAME, property_words
from sed.words.tokens import TextToken


def with_real_cause(failure: NotUnderstood, frame: CaseFrame, around: Surroundings) -> NotUnderstood:
    problem, span = failure.problem, failure.problem.span
    if problem.code != NOT_UNDERSTOOD or span is None:
        return failure
    unknown = [token.span for token in around.tokens_in(whole_extent(frame)) if not _is_known(token, around)]
    if any(map(span.overlaps, unknown)):
        return failure
    if unknown:
        return around.not_understood(unknown[0], problem.hint)
    if not all(_names_something(token.text, around, below=PART_OF_NAME + 1) for token in around.tokens_in(span)):
        return failure
    phrases = (whole_extent(thing) for thing in reversed(descriptions_in(frame)) if thing.slots)
    whole = next(
        (extent for extent in phrases if extent.start <= span.start and span.end <= extent.end), whole_extent(frame)
    )
    return around.not_understood(
        whole, f"I know these words, but not how they go together here. {problem.hint}".strip()
    )


def _is_known(token: TextToken, around: Surroundings) -> bool:
    lexicon, word = around.lexicon, token.text
    if token.is_value or not word.isalpha() or lexicon.is_closed_class(word) or word in lexicon.cue_words:
        return True
    readings = lexicon.readings(word)
    is_graded = any(
        reading.traits.keys() & {"scale", "degree", "ordinal"} or lexicon.cues(reading.lemma) for reading in readings
    )
    is_general = any(sense.traits.keys() & {"copula", "relation"} for reading in readings for sense in reading.verbs)
    return is_graded or is_general or _names_something(word, around)


def _names_something(word: str, around: Surroundings, below: int = DISTANT) -> bool:
    """Whether a word is in a name, or stands for a property at a cost `below` some limit."""
    world, names = around.world, property_words(around.world, around.lexicon)
    for lemma in dict.fromkeys([word, *around.lexicon.lemmas(word)]):
        if world.has_word(lemma) or world.names.called(lemma):
            return True
        is_near = any(match.cost < below for match in (*names.nouns([lemma]), *names.verbs(lemma)))
        if is_near or around.resolver.heads.nouns.named(lemma, last_word=True):
            return True
    return False
