"""Tagged words gathered into noun groups, verbs and prepositions, each with the meaning that the lexicon gives it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sed.meaning import noun_rules
from sed.meaning.frames import Description, Qualifier
from sed.meaning.senses import Extent, Word
from sed.words.lexicon import Reading
from sed.words.scanner import Scanner, Vocabulary
from sed.words.tagger import VERBS, Tag
from sed.words.tokens import TextToken

_NOMINAL = frozenset({Tag.NOUN, Tag.NAME, Tag.NUMBER})
_BEFORE_NOUN = _NOMINAL | {Tag.ADJECTIVE}
_DESCRIBING = (Tag.ING, Tag.PARTICIPLE, Tag.ADVERB)
_CATEGORIES = {
    Tag.NOUN: ("N", "INDEFINITE", "NAME"),
    Tag.NAME: ("NAME", "N"),
    Tag.PRONOUN: ("PRON", "INDEFINITE", "ALONE"),
    Tag.WH: ("WH",),
    Tag.PREPOSITION: ("P",),
    Tag.AUXILIARY: ("BE", "V"),
} | dict.fromkeys(VERBS, ("V", "BE"))
_HEDGING = frozenset(
    {Tag.ADVERB, Tag.ADJECTIVE, Tag.CONJUNCTION, Tag.PREPOSITION, Tag.PAUSE, Tag.OTHER, Tag.PARTICIPLE}
)
_HEDGING_PREPOSITIONS = ("than", "about", "around", "over", "under")
_STANDING_IN = frozenset({Tag.ADVERB, Tag.ADJECTIVE, Tag.OTHER, Tag.BASE, Tag.FINITE, Tag.PARTICIPLE, Tag.SUBORDINATOR})
_LONGEST_PREPOSITION = 6


class Chunk(NamedTuple):
    """A noun group has the tag NOUN and a `thing`. Anything else is one word or one preposition."""

    tag: Tag
    word: Word
    thing: Description | None = None


class Chunker:
    def __init__(
        self, tokens: Sequence[TextToken], tags: Sequence[Tag], scanner: Scanner, vocabulary: Vocabulary
    ) -> None:
        self._tokens = tokens
        self._tags = [*tags, Tag.OTHER, Tag.OTHER]
        self._scanner = scanner
        self._vocabulary = vocabulary

    def chunks(self) -> Iterator[Chunk]:
        at = 0
        while at < len(self._tokens):
            tag = self._tags[at]
            if (phrase := self._preposition(at)) is not None:
                at, word = phrase
                yield Chunk(Tag.PREPOSITION, word)
                at = self._start_of_object(at)
                if at < len(self._tokens) and self._tags[at] in _STANDING_IN and not self._begins_phrase(at):
                    # "In general", "from there".
                    thing = noun_rules.elided(self._word(at))
                    yield Chunk(Tag.NOUN, thing.head, thing)
                    at += 1
            elif (end := self._end_of_group(at)) > at:
                thing = self._group(at, end)
                yield Chunk(Tag.NOUN, thing.head, thing)
                at = end
            else:
                yield Chunk(tag, self._word(at))
                at += 1

    def _start_of_object(self, start: int) -> int:
        """Past any words that only hedge it: "for both cats and dogs", "in about a month", "to more than 60"."""
        for at in range(start, min(start + 4, len(self._tokens))):
            if self._begins_phrase(at):
                return at
            # In "came in with a key", the first has no object.
            is_another = self._tags[at] is Tag.PREPOSITION and self._tokens[at].text not in _HEDGING_PREPOSITIONS
            if self._tags[at] not in _HEDGING or is_another:
                break
        return start

    def _word(self, at: int) -> Word:
        token, tag = self._tokens[at], self._tags[at]
        readings = self._scanner.word_readings(token, self._vocabulary)
        fitting = (
            other for category in _CATEGORIES.get(tag, (tag,)) for other in readings if other.category == category
        )
        reading = next(fitting, None) or Reading(tag, token.text, {})
        if tag in VERBS and not reading.verbs:
            reading = reading._replace(verbs=(self._scanner.lexicon.sense(reading.lemma, "", "any_object"),))
        return Word(token.text, reading.lemma, token.span, reading.traits, reading.nouns, reading.verbs)

    def _preposition(self, start: int) -> tuple[int, Word] | None:
        """The longest that begins here, and where it ends."""
        tokens, lexicon = self._tokens, self._scanner.lexicon
        if self._tags[start] not in (Tag.DETERMINER, Tag.NOUN, *VERBS) or tokens[start].text == "according":
            for end in range(min(len(tokens), start + _LONGEST_PREPOSITION), start + 1, -1):
                text = " ".join(token.text for token in tokens[start:end])
                if lexicon.is_written(text) and self._tags[end - 1] is not Tag.TO and self._begins_phrase(end):
                    for reading in (reading for reading in lexicon.readings(text) if reading.category == "P"):
                        span = Extent(tokens[start].span.start, tokens[end - 1].span.end)
                        return end, Word(text, reading.lemma, span, reading.traits)
        return (start + 1, self._word(start)) if self._tags[start] is Tag.PREPOSITION else None

    def _begins_phrase(self, at: int) -> bool:
        return self._end_of_group(at) > at

    def _end_of_group(self, start: int) -> int:
        tags = self._tags
        if tags[start] is Tag.PRONOUN:
            return start + 1
        end = at = start
        while at < len(self._tokens):
            tag, before, after = tags[at], tags[at - 1] if at > start else None, tags[at + 1]
            if before in _NOMINAL and tag not in _NOMINAL and tag is not Tag.POSSESSIVE:
                # A number may have adjectives after it, and so may a name that modifies a noun.
                if not (before is not Tag.NOUN and tag is Tag.ADJECTIVE and after in _BEFORE_NOUN):
                    break
            elif not (
                tag in _BEFORE_NOUN
                or (tag is Tag.DETERMINER and before in (None, Tag.DETERMINER))
                or (tag is Tag.POSSESSIVE and before in _NOMINAL)
                or (
                    before and tag in _DESCRIBING and next(t for t in tags[at:] if t not in _DESCRIBING) in _BEFORE_NOUN
                )
                or (before is Tag.ADJECTIVE and tag in (Tag.CONJUNCTION, Tag.PAUSE) and after is Tag.ADJECTIVE)
            ):
                break
            at += 1
            end = at if tag in _NOMINAL else end
        # "Some", "the best": a determiner with no noun.
        return end if end > start or tags[start] is not Tag.DETERMINER else max(at, start + 1)

    def _group(self, start: int, end: int) -> Description:
        tags = self._tags
        owner = next((at for at in reversed(range(start + 1, end - 1)) if tags[at] is Tag.POSSESSIVE), None)
        if owner is not None:
            return noun_rules.possessed(self._group(start, owner), self._group(owner + 1, end))
        labelled = end - start > 1 and tags[end - 1] is Tag.NUMBER and tags[end - 2] in (Tag.NOUN, Tag.NAME)
        at = end - 1 - labelled
        thing = self._head(at)
        while at > start and tags[at] is Tag.NAME and tags[at - 1] is Tag.NAME:
            at -= 1
            thing = noun_rules.name(thing.head, noun_rules.name(self._word(at)))
        if labelled:
            thing = noun_rules.labelled(thing, self._word(end - 1))
        for before in reversed(range(start, at)):
            word = self._word(before)
            if tags[before] is Tag.DETERMINER and ("quantifier" in word.traits or "refers" in word.traits):
                thing = noun_rules.determined(word, thing)
            elif tags[before] is Tag.NUMBER and "value" in word.traits:
                thing = noun_rules.counted(None, word, thing)
            elif tags[before] in (Tag.NOUN, Tag.NAME):
                thing = noun_rules.qualified(noun_rules.noun_quality(word), thing)
            elif tags[before] not in (Tag.CONJUNCTION, Tag.PAUSE, Tag.ADVERB):
                thing = noun_rules.qualified((Qualifier(word, word.traits.get("degree", "")),), thing)
        return thing

    def _head(self, at: int) -> Description:
        word, tag = self._word(at), self._tags[at]
        if tag is Tag.PRONOUN:
            return noun_rules.pronoun(word)
        if tag is Tag.NAME:
            return noun_rules.name(word)
        return noun_rules.noun(word) if tag is Tag.NOUN else noun_rules.elided(word)
