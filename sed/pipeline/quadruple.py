"""A frame for one attachment decision, put together from a verb, a noun, a preposition and a noun."""

from collections.abc import Sequence

from sed.errors import SedError
from sed.meaning import clause_rules, noun_rules
from sed.meaning.frames import CaseFrame, Description, Flag
from sed.meaning.senses import Extent, Word
from sed.pipeline.language import Language
from sed.reference.heads import HeadResolver
from sed.words.lexicon import Reading
from sed.words.tokens import TextToken, fold
from sed.world.world import World

_MAX_PART = 200


def checked(parts: Sequence[str]) -> tuple[str, ...]:
    are_words = all(isinstance(part, str) and part.strip() and len(part) <= _MAX_PART for part in parts)
    if isinstance(parts, str) or len(parts) != 4 or not are_words:
        message = f"each of the four parts must be a word, of at most {_MAX_PART} characters"
        raise SedError("bad-request", message, hint="For example: see, man, with, telescope.")
    return tuple(parts)


def frame_for(language: Language, world: World, parts: Sequence[str]) -> CaseFrame:
    """Spans are those of the four parts joined by spaces."""
    spans, at = [], 0
    for part in parts:
        spans.append(Extent(at, at + len(part)))
        at += len(part) + 1
    verb, first, preposition, second = (
        TextToken(" ".join(fold(p).split()), s) for p, s in zip(parts, spans, strict=True)
    )
    known = next((r for r in language.lexicon.readings(preposition.text) if r.category == "P"), None)
    link = _word(preposition, known or Reading("P", preposition.text, {}))
    phrase = noun_rules.phrase(link, _noun(language, world, second))
    thing = noun_rules.modified(_noun(language, world, first), phrase)
    return clause_rules.argument(_verb(language, world, verb), Flag.OBJECT, thing)


def _word(token: TextToken, reading: Reading) -> Word:
    return Word(token.text, reading.lemma, token.span, reading.traits, reading.nouns, reading.verbs)


def _verb(language: Language, world: World, token: TextToken) -> CaseFrame:
    text, _, particle = token.text.partition(" ")
    readings = language.scanner.word_readings(token._replace(text=text), world)
    reading = min(
        (r for r in readings if r.verbs), key=lambda r: r.cost, default=Reading("V", text, {"guessed": "a verb"})
    )
    senses = tuple(sense for sense in reading.verbs if sense.particle == particle and Flag.OBJECT in sense.flagged)
    senses = tuple(sense for sense in senses if "EXPLETIVE" not in sense.flagged)
    word = _word(
        token, reading._replace(verbs=senses or (language.lexicon.sense(reading.lemma, particle, "any_object"),))
    )
    return clause_rules.verb(word)


def _noun(language: Language, world: World, token: TextToken) -> Description:
    """A noun is definite if it comes with "the", or with no article and the world has such things."""
    article, _, rest = token.text.partition(" ")
    determiner = next((r for r in language.lexicon.readings(article) if r.category == "DET" and rest), None)
    token = token._replace(text=rest) if determiner else token
    readings = sorted(
        language.scanner.word_readings(token, world), key=lambda r: (r.category != "PRON", r.category != "N")
    )
    reading = next((r for r in readings if r.category in ("PRON", "N", "NAME")), None)
    if reading and reading.category == "PRON" and not determiner:
        return noun_rules.pronoun(_word(token, reading))
    if reading is None or " " in token.text:
        reading = Reading("N", token.text, {}, 0, language.lexicon.head_senses(token.text))
    thing = noun_rules.noun(_word(token, reading))
    if determiner:
        return thing._replace(quantifier=determiner.traits.get("quantifier", "the"))
    return thing._replace(quantifier="the") if HeadResolver(world, language.lexicon).cover(thing).entities else thing
