"""Turning a sentence's tokens into a lattice, with the readings that each word can have where it stands."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Protocol

from sed.meaning.lattice import Edge, Lattice
from sed.meaning.senses import Span, Word
from sed.words import morphology
from sed.words.guessing import guesses
from sed.words.lexicon import Lexicon, Reading
from sed.words.tokens import Token
from sed.words.verb_frames import LOOSE_COST, complements

_MAX_PHRASE_TOKENS = 8
# Each word inside a known phrase costs this much when read by itself.
_SPLIT_COST = 12
_FORMS = {"base": "base", "third": "finite", "past": "finite", "participle": "participle", "ing": "ing"}
_TENSES = {"third": "present", "past": "past"}


class Vocabulary(Protocol):
    """The words that a world brings with it."""

    def begins_name(self, words: str) -> bool: ...

    def categories(self, words: str) -> Sequence[str]:
        """What the world makes of these words: any of N, NAME, ADJ and V."""


class Scanner:
    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self._patterns = lru_cache(20_000)(self._verb_patterns)

    def scan(self, tokens: Sequence[Token], vocabulary: Vocabulary) -> Lattice:
        phrases = [list(self._phrases(tokens, start, vocabulary)) for start in range(len(tokens))]
        inside = {
            at
            for start, found in enumerate(phrases)
            for end, readings in found
            if any(reading.cost < _SPLIT_COST for reading in readings)
            for at in range(start, end)
        }
        lattice: Lattice = []
        particles: set[str] = set()
        # How far on a verb in the plain present tense could have a subject.
        plain_until = -1
        for start, token in enumerate(tokens):
            plural_seen = start <= plain_until
            readings = self.word_readings(token, vocabulary)
            edges = list(self._edges(tokens, start, start + 1, readings, plural_seen))
            if {"N", "NAME"} <= {reading.category for reading in readings}:
                # Whether "Japan" is a noun or a name is no question to put to anyone.
                named = token.has_capital and any(r.category == "NAME" and r.cost < _SPLIT_COST for r in readings)
                rarer = ("N", "MODIFIER") if named else ("NAME", "VOCATIVE")
                edges = [edge._replace(loose=True) if edge.terminal in rarer else edge for edge in edges]
            if token.text in particles:
                edges.append(Edge(start, start + 1, "PARTICLE", Word(token.text, token.text, token.span, {})))
            if start in inside:
                edges = [edge._replace(cost=edge.cost + _SPLIT_COST, loose=True) for edge in edges]
            longest = max((end for end, _ in phrases[start]), default=0)
            for end, phrase_readings in phrases[start]:
                found = self._edges(tokens, start, end, phrase_readings, plural_seen)
                edges += found if end == longest else (edge._replace(loose=True) for edge in found)
            # A comma that no rule expects is passed over, at a price.
            edges += [
                edge._replace(end=edge.end + 1, cost=edge.cost + 6, loose=True)
                for edge in edges
                if edge.end < len(tokens) and tokens[edge.end].text == ","
            ]
            lattice.append(edges)
            for reading in readings:
                if reading.verbs:
                    particles.update(sense.particle for sense in reading.verbs)
                elif "plural" in reading.traits:
                    plain_until = len(tokens)
                elif "plain_verb" in reading.traits:
                    plain_until = max(plain_until, start + int(reading.traits["plain_verb"]))
        return lattice

    def _phrases(
        self, tokens: Sequence[Token], start: int, vocabulary: Vocabulary
    ) -> Iterator[tuple[int, list[Reading]]]:
        """The entries and names of several words that begin at a token."""
        lexicon = self.lexicon
        words = tokens[start].text
        # WordNet's "a level" and "in box", and a world's "inTray", must not swallow a function word.
        content = not lexicon.is_closed_class(words)
        compound = content
        for end in range(start + 2, min(len(tokens), start + _MAX_PHRASE_TOKENS) + 1):
            named = content and vocabulary.begins_name(words)
            listed = lexicon.begins_phrase(words)
            last = tokens[end - 1].text
            compound = compound and not lexicon.is_closed_class(last) and lexicon.wordnet.begins_phrase(words)
            if not (named or listed or compound) or last == ",":
                return
            words = f"{words} {last}"
            readings = list(lexicon.readings(words)) if compound or lexicon.is_written(words) else []
            if named and not lexicon.is_closed_class(last):
                readings = self._with_names(words, readings, vocabulary)
            if readings:
                yield end, readings

    def word_readings(self, token: Token, vocabulary: Vocabulary) -> list[Reading]:
        text = token.text
        if text == ",":
            return [Reading("COMMA", "and", {})]
        readings = list(self.lexicon.readings(text))
        if not self.lexicon.is_closed_class(text) and not text.isdecimal():
            readings = self._with_names(text, readings, vocabulary) or guesses(text, self.lexicon)
            if (token.capitalised or token.quoted) and text[0].isalnum():
                name = next((r for r in readings if r.category == "NAME"), Reading("NAME", text, {}))
                common = any(r.category == "N" and "guessed" not in r.traits for r in readings)
                readings = [r for r in readings if r.category != "NAME"] + [name._replace(cost=4 if common else 0)]
        if not text.isalpha() and any(letter.isdigit() for letter in text):
            readings.append(Reading("LABEL", text, {}))
        elif len(text) == 1 and text.isalpha():
            readings.append(Reading("LABEL", text, {}, 0 if token.capitalised or text not in "ai" else LOOSE_COST))
        return readings

    def _with_names(self, words: str, readings: list[Reading], vocabulary: Vocabulary) -> list[Reading]:
        """Add what the world calls by these words, and make it the cheapest reading of its category."""
        noun = next((reading for reading in readings if reading.category == "N"), None)
        found = dict.fromkeys(vocabulary.categories(words), words)
        for singular in [noun.lemma] if noun else morphology.without_s(words):
            if singular != words and not {"N", "NAME"}.isdisjoint(vocabulary.categories(singular)):
                found.setdefault("N", singular)
        if not readings:
            for lemma, inflection in morphology.verb_forms(words):
                if "V" in vocabulary.categories(lemma):
                    senses = (self.lexicon.sense(lemma, "", "any_object"),)
                    readings.append(Reading("V", lemma, {"inflection": inflection}, 4, (), senses))
        found.pop("V", None)
        if "NAME" in found:
            # "The kitchen" and "Kitchen" both reach a thing so named.
            found.setdefault("N", words)
        for category, lemma in found.items():
            known = next((reading for reading in readings if reading.category == category), None)
            if known:
                readings[readings.index(known)] = known._replace(cost=0)
            elif category == "NAME":
                readings.append(Reading(category, lemma, {}, 3 if noun else 0, noun.nouns if noun else ()))
            else:
                nouns = self.lexicon.head_senses(lemma) if category == "N" else ()
                readings.append(Reading(category, lemma, {"plural": ""} if lemma != words else {}, 0, nouns))
        return readings

    def _edges(
        self, tokens: Sequence[Token], start: int, end: int, readings: Sequence[Reading], plural_seen: bool
    ) -> Iterator[Edge]:
        text = tokens[start].text if end == start + 1 else " ".join(token.text for token in tokens[start:end])
        span = Span(tokens[start].span.start, tokens[end - 1].span.end)
        following = tokens[end].text if end < len(tokens) else ""
        phrasal = any(sense.particle == following != "" for reading in readings for sense in reading.verbs)
        for reading in readings:
            category, traits, cost = reading.category, reading.traits, reading.cost
            if phrasal and category == "N" and not self.lexicon.is_closed_class(tokens[start - 1].text):
                # In "i'm tired switch off the light", the particle gives the verb away.
                cost += _SPLIT_COST
            word = Word(text, reading.lemma, span, traits, reading.nouns, reading.verbs)
            if category == "V":
                later = {token.text for token in tokens[end:]}
                yield from self._verb_edges(start, end, word, cost, later, plural_seen)
                continue
            terminal = f"{category}[{traits.get('form', 'finite')}]" if category in ("BE", "HAVE") else category
            yield Edge(start, end, terminal, word, cost, "loose" in traits)
            if category == "P":
                has_object = any(r.category in ("DET", "PRON", "NUM") for r in self.lexicon.readings(following))
                yield Edge(start, end, "STRANDED", word, cost + (25 if has_object else 0))
            elif category == "N":
                yield Edge(start, end, "MODIFIER", word, cost + (10 if "plural" in traits else 0))
            if category == "ADJ":
                if traits.get("degree") == "superlative":
                    yield Edge(start, end, "SUPERLATIVE", word, cost)
                if following in ("than", "as") or following in traits.get("takes", "").split("|") != [""]:
                    yield Edge(start, end, "GOVERNOR", word, cost)
            elif category == "NAME" or "addressee" in traits:
                yield Edge(start, end, "VOCATIVE", word, cost if "addressee" in traits else cost + 4)

    def _verb_patterns(self, lemma: str, chosen: tuple[int, ...]) -> dict[str, int]:
        senses = self.lexicon.verb_senses(lemma)
        return complements(senses[index] for index in chosen)

    def _verb_edges(
        self, start: int, end: int, word: Word, cost: int, later: set[str], plural_seen: bool
    ) -> Iterator[Edge]:
        # A phrasal sense is in play only if its particle is still to come.
        chosen = tuple(i for i, sense in enumerate(word.verbs) if not sense.particle or sense.particle in later)
        listed = word.verbs is self.lexicon.verb_senses(word.lemma)
        patterns = self._patterns(word.lemma, chosen) if listed else complements(word.verbs)
        inflection = word.traits["inflection"]
        word = word._replace(verbs=tuple(word.verbs[index] for index in chosen))
        forms = [(_FORMS[inflection], _TENSES.get(inflection, ""), 0)]
        if inflection == "base":
            # The grammar leaves out agreement, so a plain present tense is dear unless a subject for it has gone by.
            forms.append(("finite", "present", 4 if plural_seen else LOOSE_COST))
        elif inflection == "past" and word.text == word.lemma:
            forms = [("finite", "past", 3)]
        agrees = {"base": "plural", "third": "singular"}.get(inflection, "")
        for form, tense, extra in forms:
            tensed = word._replace(traits={**word.traits, "tense": tense, "agrees": agrees}) if tense else word
            for pattern, price in patterns.items():
                yield Edge(
                    start, end, f"V[{form},{pattern}]", tensed, cost + extra + price, extra + price >= LOOSE_COST
                )
            if form in ("participle", "ing"):
                yield Edge(start, end, "PARTICIPLE", word, cost + 6)
