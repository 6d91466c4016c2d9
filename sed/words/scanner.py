"""Turning a sentence's tokens into a lattice, with the readings that each word can have where it stands."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple, Protocol

from sed.base.tuples import made
from sed.meaning import costs
from sed.meaning.lattice import Edge, Lattice
from sed.meaning.senses import Extent, VerbSense, Word
from sed.words import morphology
from sed.words.glossary import MAX_PHRASE_WORDS
from sed.words.guessing import guesses
from sed.words.lexicon import Lexicon, Reading
from sed.words.participles import after_be
from sed.words.tokens import MAX_SENTENCE_TOKENS, TextToken
from sed.words.verb_frames import complements

_FORMS = {"base": "base", "third": "finite", "past": "finite", "participle": "participle", "ing": "ing"}
_AGREES = {"base": "plural", "third": "singular"}
_TENSES = {"third": "present", "past": "past"}


# The entries and names of several words, by where they begin: where each ends, and its readings.
_Phrases = dict[int, list[tuple[int, list[Reading]]]]
# The categories whose terminals are more than their own name.
_SPECIAL = frozenset({"V", "N", "P", "ADV", "LABEL", "NAME", "ADJ", "BE", "HAVE"})
_OPENING_OBJECTS = frozenset({"DET", "PRON", "NUM"})


# The forms of the grammar that a verb can be, each with its tense and a cost.
_Forms = tuple[tuple[str, str, int], ...]
_CATEGORY = attrgetter("category")


class _Known(NamedTuple):
    """A word as it is in one world, wherever it stands."""

    readings: list[Reading]
    # The terminals of those readings that are not worth asking about.
    rarer: tuple[str, ...]
    # The particles that its verbs can take.
    particles: frozenset[str]
    # How many words further on it could be the subject of a verb in the plain present tense, or -1.
    reach: int


class _Use(NamedTuple):
    """One tense of a verb, with the senses that are in play, and each of its terminals with a cost."""

    traits: Mapping[str, str]
    verbs: tuple[VerbSense, ...]
    terminals: list[tuple[str, int]]


class Vocabulary(Protocol):
    """The words that a world brings with it."""

    wordings: dict[Any, Any]

    def begins_name(self, words: str) -> bool: ...

    def noun_names(self) -> Mapping[str, Sequence[Sequence[str]]]:
        """The words of the name of each class and column, by the first of them."""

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
        self._listed_uses = lru_cache(20_000)(self._uses_of_listed)
        self._particles = lru_cache(20_000)(self._particles_of)
        # A function word is the same in every world.
        self._function_words: dict[tuple[Any, ...], _Known] = {}

    def scan(self, tokens: Sequence[TextToken], vocabulary: Vocabulary) -> Lattice:
        texts = [other.text for other in tokens]
        phrases = self._phrases(["," if other.is_value else other.text for other in tokens], vocabulary)
        inside = {
            at
            for start, found in phrases.items()
            for end, readings in found
            if any(reading.cost < costs.SPLIT_PHRASE for reading in readings)
            for at in range(start, end)
        }
        outranked = self._outranked(texts, phrases) if self.lexicon.glossary else set()
        commas = {at for at, text in enumerate(texts) if text == ","} if "," in texts else ()
        may_follow_be = not self._forms_of_be.isdisjoint(texts)
        attributes = vocabulary.noun_names()
        lattice: Lattice = []
        particles: set[str] = set()
        # How far on a verb in the plain present tense could have a subject.
        plain_until = -1
        for start, token in enumerate(tokens):
            text, plural_seen = texts[start], start <= plain_until
            readings, rarer, its_particles, reach = self._known(token, vocabulary)
            extra = costs.SPLIT_PHRASE if start in inside else 0
            edges = self._edges(texts, start, start + 1, token.span, readings, plural_seen, extra)
            if rarer:
                edges = [made(Edge, (*edge[:-1], True)) if edge.terminal in rarer else edge for edge in edges]
            if may_follow_be and start and self._follows_be(texts, start):
                following = texts[start + 1] if start + 1 < len(texts) else ""
                edges = after_be(edges, following, self.lexicon, vocabulary.categories(text))
            if text in particles:
                # If the verb turns out not to want it, "up" still says which way.
                step = {name: reading.traits[name] for reading in readings for name in reading.traits.keys() & {"step"}}
                edges.append(Edge(start, start + 1, "PARTICLE", Word(text, text, token.span, step), extra, bool(extra)))
            for end, phrase_readings in phrases.get(start, ()):
                price = costs.SPLIT_PHRASE * (end - start) if (start, end) in outranked else 0
                span = Extent(token.span.start, tokens[end - 1].span.end)
                found = self._edges(texts, start, end, span, phrase_readings, plural_seen, price)
                edges += found if end == phrases[start][-1][0] else [made(Edge, (*edge[:-1], True)) for edge in found]
            for name in attributes.get(text, ()):
                edges += self._attribute_edges(tokens[start : start + len(name)], start, name, edges)
            # A comma that no rule expects is passed over, at a price.
            if commas:
                edges += [
                    edge._replace(end=edge.end + 1, cost=edge.cost + costs.STRAY_COMMA, loose=True)
                    for edge in edges
                    if edge.end in commas
                ]
            lattice.append(edges)
            particles |= its_particles
            if reach >= 0:
                plain_until = max(plain_until, start + reach)
        return lattice

    def _attribute_edges(
        self, tokens: Sequence[TextToken], start: int, name: Sequence[str], edges: list[Edge]
    ) -> list[Edge]:
        """A table's or a column's name is a noun, whatever its words are: "date of birth", "all games"."""
        *before, last = (token.text for token in tokens)
        end, spellings = start + len(name), self.lexicon.spellings(name[-1])
        if (
            before != list(name[:-1])
            or last not in (*spellings, name[-1] + "s")
            or any(token.is_value for token in tokens)
        ):
            return []
        if any((edge.terminal, edge.end) == ("N", end) for edge in edges) or all(
            map(self.lexicon.is_closed_class, name)
        ):
            return []
        is_odd = self.lexicon.is_closed_class(name[0]) or self.lexicon.is_closed_class(name[-1]) or len(name) == 1
        traits = {"plural": ""} if last != name[-1] or self._is_plural(last) else {}
        span = Extent(tokens[0].span.start, tokens[-1].span.end)
        word = Word(" ".join([*before, last]), " ".join(name), span, traits, self.lexicon.head_senses(name[-1]))
        return [Edge(start, end, "N", word, costs.ODD_ATTRIBUTE_NAME * is_odd, True)]

    def _is_plural(self, words: str) -> bool:
        return any("plural" in reading.traits for reading in self.lexicon.readings(words.rpartition(" ")[2]))

    def _follows_be(self, texts: list[str], at: int) -> bool:
        before = texts[at - 1]
        if at > 1 and (before in self._negations or before.endswith("ly")):
            before = texts[at - 2]
        return before in self._forms_of_be

    def _outranked(self, texts: list[str], phrases: _Phrases) -> set[tuple[int, int]]:
        """The longest nomenclature phrase wins over any phrase that it overlaps, and the earlier of two as long."""
        spans = [(start, end) for start, found in phrases.items() for end, _ in found]
        beaten: set[tuple[int, int]] = set()
        for start, end in sorted(spans, key=lambda span: span[0] - span[1]) if len(spans) > 1 else ():
            if (start, end) not in beaten and self.lexicon.is_nomenclature(" ".join(texts[start:end])):
                beaten.update(span for span in spans if span != (start, end) and span[0] < end and start < span[1])
        return beaten

    def _phrases(self, texts: list[str], vocabulary: Vocabulary) -> _Phrases:
        lexicon, found = self.lexicon, _Phrases()
        closed = list(map(lexicon.is_closed_class, texts))
        for start, words in enumerate(texts):
            # WordNet's "a level" and "in box", and a world's "inTray", must not swallow a function word.
            content = compound = not closed[start]
            at = start + 1
            while at < len(texts) and at - start < MAX_PHRASE_WORDS and texts[at] != ",":
                named = content and vocabulary.begins_name(words)
                compound = compound and not closed[at] and lexicon.wordnet.begins_phrase(words)
                if not (named or compound or lexicon.begins_phrase(words)):
                    break
                words = f"{words} {texts[at]}"
                is_entry = lexicon.is_written(words) or lexicon.is_nomenclature(words)
                readings = list(lexicon.readings(words)) if is_entry or compound else []
                if named and not closed[at]:
                    readings = self._with_names(words, readings, vocabulary)
                at += 1
                if readings:
                    found.setdefault(start, []).append((at, readings))
        return found

    def _known(self, token: TextToken, vocabulary: Vocabulary) -> _Known:
        memory = self._function_words if self.lexicon.is_closed_class(token.text) else vocabulary.wordings
        key = (self, token.text, token.capitalised, token.quoted, token.has_capital, token.is_value)
        if (known := memory.get(key)) is None:
            readings = self.word_readings(token, vocabulary)
            nouns, names, particles, reach = False, [], frozenset[str](), -1
            for category, lemma, traits, cost, _, verbs in readings:
                if category == "N":
                    nouns = True
                elif category == "NAME":
                    names.append(cost)
                if verbs:
                    particles |= self._particles(lemma)
                elif "plural" in traits:
                    reach = MAX_SENTENCE_TOKENS
                elif "plain_verb" in traits:
                    reach = max(reach, int(traits["plain_verb"]))
            rarer: tuple[str, ...] = ()
            if nouns and names:
                # Whether "Japan" is a noun or a name is no question to put to anyone.
                is_named = token.has_capital and min(names) < costs.SPLIT_PHRASE
                rarer = ("N", "MODIFIER") if is_named else ("NAME", "VOCATIVE")
            known = memory[key] = made(_Known, (readings, rarer, particles, reach))
        return known

    def _particles_of(self, verb: str) -> frozenset[str]:
        return frozenset([sense.particle for sense in self.lexicon.verb_senses(verb)]) - {""}

    def word_readings(self, token: TextToken, vocabulary: Vocabulary) -> list[Reading]:
        text = token.text
        if token.is_value:
            # A single word may yet be only an ordinary one in quotes: turn it "off".
            own = [
                reading._replace(cost=reading.cost + costs.SPLIT_PHRASE)
                for reading in self.lexicon.readings(text)
                if text.isalpha()
            ]
            return [Reading("NAME", text, {}), *(reading for reading in own if reading.category != "NAME")]
        if text == ",":
            return [Reading("COMMA", "and", {})]
        readings = list(self.lexicon.readings(text))
        if not self.lexicon.is_closed_class(text) and not text.isdecimal():
            readings = self._with_names(text, readings, vocabulary) or guesses(text, self.lexicon)
            if (token.capitalised or token.quoted) and text[0].isalnum():
                name = _first(readings, "NAME") or Reading("NAME", text, {})
                common = any(r.category == "N" and "guessed" not in r.traits for r in readings)
                readings = [r for r in readings if r.category != "NAME"] + [
                    name._replace(cost=costs.CAPITALISED_NOUN_AS_NAME if common else 0)
                ]
        elif (token.capitalised or token.quoted) and any(
            reading.category in ("P", "PREDICATIVE") for reading in readings
        ):
            # The legend on a switch: "the OFF position".
            readings.append(Reading("NAME", text, {}, costs.SPLIT_PHRASE))
        elif token.capitalised and len(text) == 1 and all("quantifier" in reading.traits for reading in readings):
            # A capital letter by itself may be a name. For example: "A is north of B".
            readings.append(Reading("NAME", text, {}, costs.CAPITALISED_NOUN_AS_NAME))
        if not text.isalpha() and any(letter.isdigit() for letter in text):
            readings.append(Reading("LABEL", text, {}))
        elif len(text) == 1 and text.isalpha():
            readings.append(
                Reading("LABEL", text, {}, 0 if token.capitalised or text not in self._letter_words else costs.LOOSE)
            )
        return readings

    def _with_names(self, words: str, readings: list[Reading], vocabulary: Vocabulary) -> list[Reading]:
        """Add what the world calls by these words, and make it the cheapest reading of its category."""
        noun = _first(readings, "N")
        found = dict.fromkeys(vocabulary.categories(words), words)
        for singular in [noun.lemma] if noun else morphology.without_s(words):
            if singular != words and not {"N", "NAME"}.isdisjoint(vocabulary.categories(singular)):
                found.setdefault("N", singular)
        if not readings:
            for lemma, inflection in morphology.verb_forms(words):
                if "V" in vocabulary.categories(lemma):
                    senses = (self.lexicon.sense(lemma, "", "any_object"),)
                    readings.append(Reading("V", lemma, {"inflection": inflection}, costs.WORLDS_VERB, (), senses))
        if not found:
            return readings
        found.pop("V", None)
        if "NAME" in found:
            # "The kitchen" and "Kitchen" both reach a thing so named.
            found.setdefault("N", words)
        for category, lemma in found.items():
            if known := _first(readings, category):
                if known.cost:
                    readings[readings.index(known)] = known._replace(cost=0)
            elif category == "NAME":
                cost = costs.WORLDS_NOUN_AS_NAME if noun else 0
                readings.append(Reading(category, lemma, {}, cost, noun.nouns if noun else ()))
            else:
                nouns = self.lexicon.head_senses(lemma) if category == "N" else ()
                # A table may be named in the plural. One thing may be too, as "Kitchen Lights" is.
                is_plural = lemma != words or (category == "N" and "NAME" not in found and self._is_plural(words))
                readings.append(Reading(category, lemma, {"plural": ""} if is_plural else {}, 0, nouns))
        if "NAME" in found and any("attribute" in reading.traits for reading in readings):
            # In "which are red?", a world's `:red` is a quality before it is a name.
            return [
                reading._replace(cost=costs.WORLDS_VALUE_AS_NAME) if reading.category == "NAME" else reading
                for reading in readings
            ]
        return readings

    def _edges(
        self,
        texts: list[str],
        start: int,
        end: int,
        span: Extent,
        readings: list[Reading],
        plural_seen: bool,
        extra: int,
    ) -> list[Edge]:
        """`extra` is the cost of splitting a known phrase to get at this word."""
        text, is_split = " ".join(texts[start:end]), extra > 0
        previous = texts[start - 1] if start else ""
        edges: list[Edge] = []
        for category, lemma, traits, cost, nouns, verbs in readings:
            cost += extra
            word, loose = made(Word, (text, lemma, span, traits, nouns, verbs)), is_split or "loose" in traits
            if category not in _SPECIAL:
                edges.append(made(Edge, (start, end, category, word, cost, loose)))
                continue
            if category == "V" and previous not in self._articles:
                for its_traits, senses, terminals in self._uses(word, texts, start, plural_seen):
                    tensed = made(Word, (text, lemma, span, its_traits, (), senses))
                    for terminal, price in terminals:
                        is_loose = is_split or price >= costs.LOOSE
                        edges.append(made(Edge, (start, start + 1, terminal, tensed, cost + price, is_loose)))
            following = texts[end] if end < len(texts) else ""
            for terminal, price in self._terminals(category, word, readings, previous, following):
                edges.append(made(Edge, (start, end, terminal, word, cost + price, loose)))
        return edges

    def _terminals(
        self, category: str, word: Word, readings: list[Reading], previous: str, following: str
    ) -> list[tuple[str, int]]:
        """What a reading can be between these two words, each with any further cost. `readings` are all the word's."""
        lexicon, traits = self.lexicon, word.traits
        if category == "N":
            cost = 0
            if following and len(readings) > 1 and not lexicon.is_closed_class(previous):
                # In "i'm tired switch off the light", the particle gives the verb away.
                cost += costs.SPLIT_PHRASE * any(
                    reading.verbs and following in self._particles(reading.lemma) for reading in readings
                )
            if "unit" in traits and _first(lexicon.readings(previous), "NUM"):
                cost += costs.UNIT_AS_NOUN
            found = [("N", cost), ("MODIFIER", cost + costs.PLURAL_AS_MODIFIER if "plural" in traits else cost)]
            return [*found, ("VOCATIVE", cost)] if "addressee" in traits else found
        if category == "V":
            is_participle = traits["inflection"] in ("participle", "ing")
            return [("PARTICIPLE", costs.PARTICIPLE_AS_ADJECTIVE)] if is_participle else []
        if category == "P":
            has_object = not _OPENING_OBJECTS.isdisjoint(map(_CATEGORY, lexicon.readings(following)))
            return [("P", 0), ("STRANDED", costs.STRANDED_BEFORE_OBJECT * has_object)]
        if category == "NAME":
            return [("NAME", 0), ("VOCATIVE", costs.NAME_AS_VOCATIVE)]
        found = [(category, 0)]
        if category == "ADJ":
            # Where a word is a noun too, that will do for "the red" and "in red".
            if {"N", "P"}.isdisjoint(map(_CATEGORY, readings)):
                found.append(("NOUNLESS", costs.SPLIT_PHRASE * self._is_noun(following)))
            if traits.get("degree") == "superlative":
                found.append(("SUPERLATIVE", 0))
            if following in self._comparing or ("takes" in traits and following in traits["takes"].split("|")):
                found.append(("GOVERNOR", 0))
        elif category == "ADV":
            # In "quite easy", the first word says how easy and nothing about the verb.
            grades = _first(readings, "DEGREE") and [
                reading.category for reading in lexicon.readings(following) if not reading.cost
            ]
            found *= grades != ["ADJ"]
        elif category == "LABEL":
            # A letter can only follow the noun that it labels. "R529" can also stand alone, or come first.
            if len(word.text) > 1 and not word.text.replace(".", "").replace(",", "").isdecimal():
                found.append(("CODE", 0))
        else:
            found = [(f"{category}[{traits.get('form', 'finite')}]", 0)]
        return found

    def _is_noun(self, text: str) -> bool:
        readings = () if not text or self.lexicon.is_closed_class(text) else self.lexicon.readings(text)
        return any(reading.category == "N" and not reading.cost for reading in readings)

    def _uses(self, verb: Word, texts: list[str], at: int, plural_seen: bool) -> list[_Use]:
        inflection, lemma = verb.traits["inflection"], verb.lemma
        forms: _Forms = ((_FORMS[inflection], _TENSES.get(inflection, ""), 0),)
        if inflection == "base" and at:
            # The grammar leaves out agreement, so a plain present tense is dear unless a subject for it has gone by.
            forms = (*forms, ("finite", "present", costs.PLAIN_PRESENT if plural_seen else costs.LOOSE))
        elif inflection == "past" and verb.text == lemma:
            forms = (("finite", "past", costs.UNMARKED_PAST),)
        # A phrasal sense is in play only if its particle is still to come.
        particles = self._particles(lemma).intersection(texts[at + 1 :])
        if len(verb.traits) == 1 and verb.verbs is self.lexicon.verb_senses(lemma):
            return self._listed_uses(lemma, inflection, particles, forms)
        return _uses_of(verb.verbs, verb.traits, particles, forms)

    def _uses_of_listed(self, lemma: str, inflection: str, particles: frozenset[str], forms: _Forms) -> list[_Use]:
        return _uses_of(self.lexicon.verb_senses(lemma), {"inflection": inflection}, particles, forms)


def _first(readings: Sequence[Reading], category: str) -> Reading | None:
    for reading in readings:
        if reading.category == category:
            return reading
    return None


def _uses_of(
    senses: tuple[VerbSense, ...], traits: Mapping[str, str], particles: frozenset[str], forms: _Forms
) -> list[_Use]:
    verbs = tuple([sense for sense in senses if not sense.particle or sense.particle in particles])
    patterns, agrees = complements(verbs), _AGREES.get(traits["inflection"], "")
    return [
        _Use(
            {**traits, "tense": tense, "agrees": agrees} if tense else traits,
            verbs,
            [(f"V[{form},{pattern}]", price + extra) for pattern, price in patterns.items()],
        )
        for form, tense, extra in forms
    ]
