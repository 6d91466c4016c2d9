"""Turning a sentence's tokens into a lattice, with the readings that each word can have where it stands."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, Protocol

from sed.meaning import costs
from sed.meaning.lattice import Edge, Lattice
from sed.meaning.senses import Extent, Word
from sed.words import morphology
from sed.words.glossary import MAX_PHRASE_WORDS
from sed.words.guessing import guesses
from sed.words.lexicon import Lexicon, Reading
from sed.words.participles import after_be
from sed.words.tokens import TextToken
from sed.words.verb_frames import complements

_FORMS = {"base": "base", "third": "finite", "past": "finite", "participle": "participle", "ing": "ing"}
_AGREES = {"base": "plural", "third": "singular"}
_TENSES = {"third": "present", "past": "past"}


class Vocabulary(Protocol):
    """The words that a world brings with it."""

    @property
    def wordings(self) -> dict[Any, Any]: ...

    def begins_name(self, words: str) -> bool: ...

    def has_word(self, word: str) -> bool:
        """Whether it is any part of a name."""

    def categories(self, words: str) -> Sequence[str]:
        """What the world makes of these words: any of N, NAME, ADJ and V."""


class Scanner:
    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        # No verb can follow a word that is nothing but a determiner.
        self._articles = lexicon.words_only_in("DET")
        self._forms_of_be = lexicon.words_only_in("BE")
        self._negations = lexicon.words_only_in("NOT")
        self._comparing = lexicon.words_with("compares")
        # "A" and "I" are words before they are letters.
        self._letter_words = lexicon.words_with("quantifier") | lexicon.words_with("refers")
        self._patterns = lru_cache(20_000)(self._verb_patterns)

    def scan(self, tokens: Sequence[TextToken], vocabulary: Vocabulary) -> Lattice:
        phrases = [list(self._phrases(tokens, start, vocabulary)) for start in range(len(tokens))]
        inside = {
            at
            for start, found in enumerate(phrases)
            for end, readings in found
            if any(reading.cost < costs.SPLIT_PHRASE for reading in readings)
            for at in range(start, end)
        }
        outranked = self._outranked(tokens, phrases) if self.lexicon.glossary else set()
        commas = {at for at, token in enumerate(tokens) if token.text == ","}
        lattice: Lattice = []
        particles: set[str] = set()
        # How far on a verb in the plain present tense could have a subject.
        plain_until = -1
        for start, token in enumerate(tokens):
            plural_seen = start <= plain_until
            readings, rarer = self._known(token, vocabulary)
            extra = costs.SPLIT_PHRASE if start in inside else 0
            edges = self._edges(tokens, start, start + 1, readings, plural_seen, extra)
            if rarer:
                edges = [edge._replace(loose=True) if edge.terminal in rarer else edge for edge in edges]
            if start and self._follows_be(tokens, start):
                following = tokens[start + 1].text if start + 1 < len(tokens) else ""
                edges = after_be(edges, following, self.lexicon, vocabulary.categories(token.text))
            if token.text in particles:
                # If the verb turns out not to want it, "up" still says which way.
                step = {name: value for each in readings for name, value in each.traits.items() if name == "step"}
                word = Word(token.text, token.text, token.span, step)
                edges.append(Edge(start, start + 1, "PARTICLE", word, extra, bool(extra)))
            for end, phrase_readings in phrases[start]:
                price = costs.SPLIT_PHRASE * (end - start) if (start, end) in outranked else 0
                found = self._edges(tokens, start, end, phrase_readings, plural_seen, price)
                edges += found if end == phrases[start][-1][0] else (edge._replace(loose=True) for edge in found)
            # A comma that no rule expects is passed over, at a price.
            if commas:
                edges += [
                    e._replace(end=e.end + 1, cost=e.cost + costs.STRAY_COMMA, loose=True)
                    for e in edges
                    if e.end in commas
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

    def _follows_be(self, tokens: Sequence[TextToken], at: int) -> bool:
        before = tokens[at - 1].text
        if at > 1 and (before in self._negations or before.endswith("ly")):
            before = tokens[at - 2].text
        return before in self._forms_of_be

    def _outranked(
        self, tokens: Sequence[TextToken], phrases: list[list[tuple[int, list[Reading]]]]
    ) -> set[tuple[int, int]]:
        """The longest nomenclature phrase wins over any phrase that it overlaps, and the earlier of two as long."""
        spans = [(start, end) for start, found in enumerate(phrases) for end, _ in found]
        beaten: set[tuple[int, int]] = set()
        for start, end in sorted(spans, key=lambda span: span[0] - span[1]) if len(spans) > 1 else ():
            if (start, end) not in beaten and self.lexicon.is_nomenclature(" ".join(t.text for t in tokens[start:end])):
                beaten.update(each for each in spans if each != (start, end) and each[0] < end and start < each[1])
        return beaten

    def _phrases(
        self, tokens: Sequence[TextToken], start: int, vocabulary: Vocabulary
    ) -> Iterator[tuple[int, list[Reading]]]:
        """The entries and names of several words that begin at a token."""
        lexicon = self.lexicon
        words = tokens[start].text
        # WordNet's "a level" and "in box", and a world's "inTray", must not swallow a function word.
        content = not lexicon.is_closed_class(words)
        compound = content
        for end in range(start + 2, min(len(tokens), start + MAX_PHRASE_WORDS) + 1):
            named = content and vocabulary.begins_name(words)
            listed = lexicon.begins_phrase(words)
            last = tokens[end - 1].text
            compound = compound and not lexicon.is_closed_class(last) and lexicon.wordnet.begins_phrase(words)
            if not (named or listed or compound) or last == ",":
                return
            words = f"{words} {last}"
            is_entry = compound or lexicon.is_written(words) or lexicon.is_nomenclature(words)
            readings = list(lexicon.readings(words)) if is_entry else []
            if named and not lexicon.is_closed_class(last):
                readings = self._with_names(words, readings, vocabulary)
            if readings:
                yield end, readings

    def _known(self, token: TextToken, vocabulary: Vocabulary) -> tuple[list[Reading], tuple[str, ...]]:
        """A word's readings in this world, and the terminals of those that are not worth asking about."""
        key = (self, token.text, token.capitalised, token.quoted, token.has_capital)
        found: tuple[list[Reading], tuple[str, ...]] | None = vocabulary.wordings.get(key)
        if found is None:
            readings = self.word_readings(token, vocabulary)
            # Whether "Japan" is a noun or a name is no question to put to anyone.
            named = token.has_capital and any(r.category == "NAME" and r.cost < costs.SPLIT_PHRASE for r in readings)
            rarer = ("N", "MODIFIER") if named else ("NAME", "VOCATIVE")
            found = readings, rarer if {"N", "NAME"} <= {r.category for r in readings} else ()
            vocabulary.wordings[key] = found
        return found

    def word_readings(self, token: TextToken, vocabulary: Vocabulary) -> list[Reading]:
        text = token.text
        if text == ",":
            return [Reading("COMMA", "and", {})]
        readings = list(self.lexicon.readings(text))
        if not self.lexicon.is_closed_class(text) and not text.isdecimal():
            readings = self._with_names(text, readings, vocabulary) or guesses(text, self.lexicon)
            if (token.capitalised or token.quoted) and text[0].isalnum():
                name = next((r for r in readings if r.category == "NAME"), Reading("NAME", text, {}))
                common = any(r.category == "N" and "guessed" not in r.traits for r in readings)
                readings = [r for r in readings if r.category != "NAME"] + [
                    name._replace(cost=costs.CAPITALISED_NOUN_AS_NAME if common else 0)
                ]
        elif (token.capitalised or token.quoted) and any(each.category in ("P", "PREDICATIVE") for each in readings):
            # The legend on a switch: "the OFF position".
            readings.append(Reading("NAME", text, {}, costs.SPLIT_PHRASE))
        if not text.isalpha() and any(letter.isdigit() for letter in text):
            readings.append(Reading("LABEL", text, {}))
        elif len(text) == 1 and text.isalpha():
            readings.append(
                Reading("LABEL", text, {}, 0 if token.capitalised or text not in self._letter_words else costs.LOOSE)
            )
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
                    readings.append(Reading("V", lemma, {"inflection": inflection}, costs.WORLDS_VERB, (), senses))
        found.pop("V", None)
        if "NAME" in found:
            # "The kitchen" and "Kitchen" both reach a thing so named.
            found.setdefault("N", words)
        for category, lemma in found.items():
            known = next((reading for reading in readings if reading.category == category), None)
            if known:
                readings[readings.index(known)] = known._replace(cost=0)
            elif category == "NAME":
                cost = costs.WORLDS_NOUN_AS_NAME if noun else 0
                readings.append(Reading(category, lemma, {}, cost, noun.nouns if noun else ()))
            else:
                nouns = self.lexicon.head_senses(lemma) if category == "N" else ()
                readings.append(Reading(category, lemma, {"plural": ""} if lemma != words else {}, 0, nouns))
        if "NAME" in found and any("attribute" in each.traits for each in readings):
            # In "which are red?", a world's `:red` is a quality before it is a name.
            return [e._replace(cost=costs.WORLDS_VALUE_AS_NAME) if e.category == "NAME" else e for e in readings]
        return readings

    def _edges(
        self,
        tokens: Sequence[TextToken],
        start: int,
        end: int,
        readings: Sequence[Reading],
        plural_seen: bool,
        extra: int,
    ) -> list[Edge]:
        """`extra` is the cost of splitting a known phrase to get at this word."""
        text, span = tokens[start][:2]
        if end > start + 1:
            text, span = (
                " ".join(token.text for token in tokens[start:end]),
                Extent(span.start, tokens[end - 1].span.end),
            )
        previous = tokens[start - 1].text if start else ""
        following = tokens[end].text if end < len(tokens) else ""
        edges: list[Edge] = []
        for category, lemma, traits, cost, nouns, verbs in readings:
            cost += extra
            terminals = [(category, cost)]
            if category == "V":
                terminals = (
                    [("PARTICIPLE", cost + costs.PARTICIPLE_AS_ADJECTIVE)]
                    if traits["inflection"] in ("participle", "ing")
                    else []
                )
                if previous not in self._articles:
                    word = Word(text, lemma, span, traits, nouns, verbs)
                    edges += self._verb_edges(tokens, start, word, cost, plural_seen, loose=bool(extra))
            elif category == "N":
                if following and not self.lexicon.is_closed_class(previous) and _is_phrasal(readings, following):
                    # In "i'm tired switch off the light", the particle gives the verb away.
                    cost += costs.SPLIT_PHRASE
                if "unit" in traits and any(r.category == "NUM" for r in self.lexicon.readings(previous)):
                    cost += costs.UNIT_AS_NOUN
                terminals = [("N", cost), ("MODIFIER", cost + costs.PLURAL_AS_MODIFIER * ("plural" in traits))]
                terminals += [("VOCATIVE", cost)] * ("addressee" in traits)
            elif category == "P":
                has_object = any(r.category in ("DET", "PRON", "NUM") for r in self.lexicon.readings(following))
                terminals.append(("STRANDED", cost + costs.STRANDED_BEFORE_OBJECT * has_object))
            elif category == "ADV" and any(each.category == "DEGREE" for each in readings):
                # In "quite easy", the first word says how easy and nothing about the verb.
                grades = [each.category for each in self.lexicon.readings(following) if not each.cost]
                terminals *= grades != ["ADJ"]
            elif category == "LABEL":
                # A letter can only follow the noun that it labels. "R529" can also stand alone, or come first.
                terminals += [("CODE", cost)] * (
                    len(text) > 1 and not text.replace(".", "").replace(",", "").isdecimal()
                )
            elif category == "NAME":
                terminals.append(("VOCATIVE", cost + costs.NAME_AS_VOCATIVE))
            elif category == "ADJ":
                # Where a word is a noun too, that will do for "the red" and "in red".
                if all(each.category not in ("N", "P") for each in readings):
                    terminals.append(("NOUNLESS", cost + costs.SPLIT_PHRASE * self._is_noun(following)))
                terminals += [("SUPERLATIVE", cost)] * (traits.get("degree") == "superlative")
                takes = self._comparing.union(traits["takes"].split("|")) if "takes" in traits else self._comparing
                terminals += [("GOVERNOR", cost)] * (following in takes)
            elif category in ("BE", "HAVE"):
                terminals = [(f"{category}[{traits.get('form', 'finite')}]", cost)]
            if terminals:
                word, loose = Word(text, lemma, span, traits, nouns, verbs), bool(extra) or "loose" in traits
                for terminal, price in terminals:
                    edges.append(Edge(start, end, terminal, word, price, loose))
        return edges

    def _is_noun(self, text: str) -> bool:
        readings = () if not text or self.lexicon.is_closed_class(text) else self.lexicon.readings(text)
        return any(each.category == "N" and not each.cost for each in readings)

    def _verb_patterns(self, lemma: str, chosen: tuple[int, ...]) -> dict[str, int]:
        senses = self.lexicon.verb_senses(lemma)
        return complements(senses[index] for index in chosen)

    def _verb_edges(
        self, tokens: Sequence[TextToken], start: int, word: Word, cost: int, plural_seen: bool, *, loose: bool
    ) -> Iterator[Edge]:
        # A phrasal sense is in play only if its particle is still to come.
        later = {"", *[token.text for token in tokens[start + 1 :]]}
        chosen = tuple([at for at, sense in enumerate(word.verbs) if sense.particle in later])
        listed = word.verbs is self.lexicon.verb_senses(word.lemma)
        patterns = self._patterns(word.lemma, chosen) if listed else complements(word.verbs)
        inflection = word.traits["inflection"]
        verbs = tuple([word.verbs[at] for at in chosen])
        forms = [(_FORMS[inflection], _TENSES.get(inflection, ""), 0)]
        if inflection == "base" and start:
            # The grammar leaves out agreement, so a plain present tense is dear unless a subject for it has gone by.
            forms.append(("finite", "present", costs.PLAIN_PRESENT if plural_seen else costs.LOOSE))
        elif inflection == "past" and word.text == word.lemma:
            forms = [("finite", "past", costs.UNMARKED_PAST)]
        for form, tense, extra in forms:
            traits = {**word.traits, "tense": tense, "agrees": _AGREES.get(inflection, "")} if tense else word.traits
            tensed = Word(word.text, word.lemma, word.span, traits, (), verbs)
            for pattern, price in patterns.items():
                price += extra
                yield Edge(
                    start, start + 1, f"V[{form},{pattern}]", tensed, cost + price, loose or price >= costs.LOOSE
                )


def _is_phrasal(readings: Sequence[Reading], particle: str) -> bool:
    return any(sense.particle == particle for reading in readings for sense in reading.verbs)
