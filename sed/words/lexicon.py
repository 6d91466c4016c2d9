"""The lexicon: every way to read one word or phrase, from the written entries and from WordNet."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import permutations
from pathlib import Path
from typing import Any, NamedTuple

from sed.base.cache import cached
from sed.base.files import DATA
from sed.meaning import costs
from sed.meaning.senses import Case, Expectation, NounSense, VerbSense
from sed.words import morphology
from sed.words.glossary import GlossaryTerm, glossary_sheets, read_glossary
from sed.words.model import EXPECTATIONS, Model
from sed.words.units import UNITS_FILE, measure_cues
from sed.words.wordnet import WordNet

# The categories that an entry may have, with the name that a question gives each.
CATEGORIES = {
    "N": "a noun",
    "NAME": "a name",
    "V": "a verb",
    "ADJ": "an adjective",
    "PREDICATIVE": "an adjective",
    "ADV": "an adverb",
    "P": "a preposition",
    "GOVERNED": "a preposition",
    "DET": "a determiner",
    "PREDET": "a determiner",
    "ALONE": "a pronoun",
    "PRON": "a pronoun",
    "WHOEVER": "a pronoun",
    "INDEFINITE": "a pronoun",
    "FUSED": "a relative pronoun",
    "NUM": "a number",
    "BOUND": "a limit on a number",
    "UNIT": "a unit",
    "DEGREE": "a word of degree",
    "CONJ": "a conjunction",
    "THEN": "a conjunction",
    "CORRELATIVE": "a conjunction",
    "SUB": "a conjunction",
    "COMP": "a conjunction",
    "EXCEPT": "a word of exception",
    "REL": "a relative pronoun",
    "WHERE": "a relative pronoun",
    "WHOSE": "a relative pronoun",
    "WH": "a question word",
    "WHDET": "a question word",
    "WHADV": "a question word",
    "MODAL": "an auxiliary verb",
    "HAVE": "an auxiliary verb",
    "BE": "a verb",
    "NOT": "a negation",
    "TO": "the mark of an infinitive",
    "THERE": "an empty subject",
    "POSS": "a possessive ending",
    "URGE": "an invitation",
    "INTJ": "an interjection",
    "FILLER": "an interjection",
}
# A word with none but these categories may still be whatever WordNet says that it is.
_OPEN_CATEGORIES = frozenset({"N", "NAME", "ADJ", "ADV", "UNIT", "PREDICATIVE"})
# These are read first, in this order, since the others build on them.
_BASIC_FILES = ("words", "prepositions", "classes", "verbs")
_RAREST = 30
# That of "bigg-est".
_LONGEST_ENDING = 4
_FRAME_FLAGS = {"object": "OBJECT", "clause": "CLAUSE", "infinitive": "INFINITIVE", "gerund": "GERUND"}


class Reading(NamedTuple):
    """One way to read a word. The dearer it is, the less usual."""

    category: str
    lemma: str
    traits: Mapping[str, str]
    cost: int = 0
    nouns: tuple[NounSense, ...] = ()
    verbs: tuple[VerbSense, ...] = ()


class VerbEffect(NamedTuple):
    """What a verb sets: attributes, each with a value or none, of which a thing gets the first that it can have."""

    settings: tuple[tuple[str, str], ...]
    traits: Mapping[str, str]


class PropertyLine(NamedTuple):
    """A `reading` line: as this part of speech, the words stand for a property, or with no `target` for none."""

    part: str
    words: str
    target: str
    # "^" or "-" if it is turned round.
    mark: str
    place: str


class Lexicon:
    def __init__(
        self, wordnet: WordNet, kinds: Mapping[str, frozenset[str]], extra: Sequence[Path], model: Model
    ) -> None:
        """`kinds` gives each class of the upper ontology with those above it; `extra` are the user's files."""
        self.wordnet = wordnet
        self.model = model
        self._kinds = kinds
        paths = [DATA / "lexicon" / f"{name}.lex" for name in _BASIC_FILES]
        paths += sorted(set((DATA / "lexicon").glob("*.lex")).difference(paths))
        self.glossary: dict[str, list[GlossaryTerm]] = {}
        for path in extra:
            if sheets := glossary_sheets(path):
                for term in read_glossary(sheets, kinds):
                    self.glossary.setdefault(term.words, []).append(term)
            else:
                paths.append(path)

        def build() -> dict[str, Any]:
            from sed.words.notation import compile_lexicon

            tables = compile_lexicon(paths, frozenset(CATEGORIES) - {"V"}, frozenset(kinds))
            for words, traits in sorted(measure_cues().items()):
                # A user's own line for the same words comes later, and so wins.
                tables["cues"].setdefault(words, []).insert(0, ("MEASURE", traits))
            return tables

        code = [Path(__file__), *map(Path(__file__).with_name, ("notation.py", "units.py")), UNITS_FILE]
        self._tables = cached("lexicon", [*code, DATA / "knowledge_base" / "upper.ttl", *paths], build)
        self._cues: dict[str, list[tuple[str, Mapping[str, str]]]] = self._tables["cues"]
        self._words: dict[str, list[Any]] = self._tables["words"]
        self._phrase_starts = {
            " ".join(words[:length])
            for words in map(str.split, (*self._words, *self.glossary))
            for length in range(1, len(words))
        }
        self._function_words = {
            form
            for form, entries in self._words.items()
            if any(category not in _OPEN_CATEGORIES and "also_open" not in traits for category, _, traits in entries)
        }
        # These are asked of every word several times, so each is the set's own test.
        self.is_closed_class: Callable[[str], bool] = self._function_words.__contains__
        self.begins_phrase: Callable[[str], bool] = self._phrase_starts.__contains__
        self.is_written: Callable[[str], bool] = self._words.__contains__
        # The traits of each cue, by its category and then its words.
        self._cues_by_category: dict[str, dict[str, Mapping[str, str]]] = defaultdict(dict)
        for words, cues in self._cues.items():
            for category, traits in cues:
                self._cues_by_category[category][words] = traits
        self.synonyms = lru_cache(20_000)(self._synonyms)
        self.readings = lru_cache(50_000)(self._readings)
        self.head_senses = lru_cache(50_000)(self._head_senses)
        self.verb_senses = lru_cache(20_000)(self._verb_senses)
        self.spellings = lru_cache(50_000)(self._spellings)
        self.effects = lru_cache(20_000)(self._effects)
        self.words_only_in = lru_cache(None)(self._words_only_in)
        self.cue_openings = lru_cache(None)(self._cue_openings)
        self.cues_in = lru_cache(None)(self._cues_in)
        self._senses_of_classes = lru_cache(None)(self._sense_of_class)
        self._cases: dict[str, Case] = {}

    @property
    def verbs(self) -> list[str]:
        """The verbs that have a written entry."""
        return sorted(self._tables["verbs"])

    @cached_property
    def everyday_words(self) -> list[str]:
        """The single words that have a written entry."""
        return [word for word in (*self._words, *self._tables["verbs"]) if word.isalpha()]

    def _words_only_in(self, category: str) -> frozenset[str]:
        likely = ((form, entries) for form, entries in self._words.items() if not entries or entries[0][0] == category)
        return frozenset(form for form, entries in likely if all(entry[0] == category for entry in entries))

    def words_with(self, trait: str) -> frozenset[str]:
        return frozenset(form for form, entries in self._words.items() for entry in entries if trait in entry[2])

    @cached_property
    def number_words(self) -> dict[str, int]:
        numbers = ((form, entry[2]) for form, entries in self._words.items() for entry in entries if entry[0] == "NUM")
        return {form: int(traits["value"]) for form, traits in numbers}

    def cues(self, words: str) -> Sequence[tuple[str, Mapping[str, str]]]:
        """The categories and traits that lexicon/cues.lex gives to a word or phrase."""
        return self._cues.get(words, ())

    def cue(self, words: str, category: str) -> Mapping[str, str] | None:
        """A cue's traits, which may be empty; or None if the words are no cue of this category."""
        return self._cues_by_category[category].get(words)

    def _cues_in(self, category: str) -> list[str]:
        return list(self._cues_by_category[category])

    def _cue_openings(self, category: str) -> frozenset[str]:
        return frozenset(words.partition(" ")[0] for words in self.cues_in(category))

    @cached_property
    def cue_words(self) -> frozenset[str]:
        """Those that are in any cue."""
        return frozenset(" ".join(self._cues).split())

    @cached_property
    def cue_beginnings(self) -> frozenset[str]:
        phrases = map(str.split, self._cues)
        return frozenset(" ".join(words[: length + 1]) for words in phrases for length in range(len(words)))

    @cached_property
    def units(self) -> dict[str, Mapping[str, str]]:
        """Each unit's traits, by its symbol."""
        entries = (entry for cues in self._cues.values() for entry in cues)
        return {traits["unit"]: traits for category, traits in entries if category == "MEASURE" and "unit" in traits}

    def _effects(self, verb: str, particle: str = "") -> list[VerbEffect]:
        entries = self._tables["effects"].get(f"{verb} {particle}".strip(), ())
        return [VerbEffect(tuple(map(tuple, settings)), traits) for settings, traits in entries]

    @cached_property
    def effect_particles(self) -> dict[str, list[str]]:
        """For each verb that has an effect, the particles that it has one with, "" for none among them."""
        found: dict[str, list[str]] = {}
        for verb, _, particle in (form.partition(" ") for form in self._tables["effects"]):
            found.setdefault(verb, []).append(particle)
        return found

    @cached_property
    def property_lines(self) -> list[PropertyLine]:
        return [PropertyLine(*table) for table in self._tables["properties"]]

    def is_nomenclature(self, form: str) -> bool:
        glossary = self.glossary
        return bool(glossary) and (
            form in glossary or any(singular in glossary for singular in morphology.without_s(form))
        )

    def lemmas(self, form: str) -> list[str]:
        return [reading.lemma for reading in self.readings(form)]

    def _head_senses(self, name: str) -> tuple[NounSense, ...]:
        """The senses of a noun of any length: those of the longest ending that is known."""
        words = name.split()
        for start in range(len(words)):
            for reading in self.readings(" ".join(words[start:])):
                if reading.category == "N":
                    return reading.nouns
        return ()

    def _spellings(self, noun: str) -> Sequence[str]:
        lemmas = [reading.lemma for reading in self.readings(noun) if reading.category == "N"]
        variants = [variant for lemma in lemmas or [noun] for variant in self.variants(lemma)]
        plurals = map(morphology.plural_of, (noun, *variants))
        return tuple(dict.fromkeys([noun, *lemmas, *variants, *plurals]))

    def variants(self, word: str) -> list[str]:
        """The other side of the Atlantic's spelling: "color" for "colour". The two must share their first sense."""
        others = {
            word.replace(one, other)
            for ending in self.cues_in("VARIANT")
            for one, other in permutations([ending, (self.cue(ending, "VARIANT") or {})["of"]])
            if one in word[1:]
        }
        senses = self.head_senses(word)[:1] if others else ()
        return sorted(other for other in others if senses and senses[0] in self.head_senses(other))

    def _synonyms(self, noun: str) -> Sequence[str]:
        known = self._synonym_groups
        groups = {group for spelling in self.spellings(noun) if spelling in known for group in known[spelling]}
        return [each for each, its in known.items() if not groups.isdisjoint(its) and each != noun] if groups else ()

    @cached_property
    def _synonym_groups(self) -> dict[str, list[str]]:
        return {
            noun: [
                traits["group"] for category, traits in self._cues[noun] if category == "SYNONYM" and "group" in traits
            ]
            for noun in self.cues_in("SYNONYM")
        }

    def words_of_cues(self, *categories: str) -> frozenset[str]:
        """Every word that is any part of a cue of these categories."""
        return frozenset(" ".join([cue for name in categories for cue in self.cues_in(name)]).split())

    def words_meaning(self, lemma: str) -> frozenset[str]:
        """The written words that have this lemma, as "plus" has "and"."""
        return frozenset(form for form, entries in self._words.items() for entry in entries if entry[1] == lemma)

    def inflected(self, verb: str, inflection: str) -> str:
        """A verb's "past" or "participle"."""
        written = (
            form
            for form, analyses in self._tables["irregular"].items()
            for analyse in analyses
            if tuple(analyse) == (verb, inflection)
        )
        listed = (form for form in self.wordnet.irregular_verbs.get(verb, ()) if not form.endswith(("ing", "s")))
        return next(written, None) or min(
            listed,
            key=lambda form: form.endswith("n") != (inflection == "participle"),
            default=morphology.past_of(verb),
        )

    def is_participle(self, form: str) -> bool:
        """Whether a word is a past participle, and no noun as well."""
        readings = self.readings(form)
        is_one = any(reading.traits.get("inflection") == "participle" for reading in readings)
        return is_one and all(reading.category != "N" for reading in readings)

    def is_name(self, form: str) -> bool:
        """Whether a word with a capital is more likely a name than a noun."""
        return all(reading.category == "NAME" or reading.cost > 4 for reading in self.readings(form))

    def _readings(self, form: str) -> tuple[Reading, ...]:
        general = self._general_readings(form)
        if not self.glossary or self.is_closed_class(form):
            return general
        own = list(self._glossed(form, general))
        # The other parts of speech stay, so that a use of one can be parsed and then reported.
        others = [reading for reading in general if all(reading.category != mine.category for mine in own)]
        others += () if any(reading.verbs for reading in general) else self._glossed_verbs(form)
        return (*own, *map(self._with_verb_senses, others))

    def _with_verb_senses(self, reading: Reading) -> Reading:
        senses = [term.sense for term in self.glossary.get(reading.lemma, ()) if term.category == "V" and term.approved]
        if reading.category != "V" or not senses:
            return reading
        return reading._replace(traits={**reading.traits, "senses": "|".join(senses)}, cost=0)

    def _glossed(self, form: str, general: tuple[Reading, ...]) -> Iterator[Reading]:
        """A glossary's nouns, adjectives and adverbs, with its senses in place of the dictionary's."""
        lemma = next((each for each in (form, *morphology.without_s(form)) if each in self.glossary), form)
        for category in ("N",) if lemma != form else ("N", "ADJ", "ADV"):
            if terms := [term for term in self.glossary.get(lemma, ()) if term.category == category]:
                known = next(
                    (reading for reading in general if reading.category == category), Reading(category, lemma, {})
                )
                approved = [term for term in terms if term.approved]
                traits = {**known.traits, "senses": "|".join(term.sense for term in approved)}
                nouns = self._glossed_senses(approved or terms, known.nouns) if category == "N" else ()
                yield Reading(category, lemma, traits | ({"plural": ""} if lemma != form else {}), 0, nouns)

    def _glossed_senses(self, terms: list[GlossaryTerm], known: tuple[NounSense, ...]) -> tuple[NounSense, ...]:
        """A term with no kind of its own is taken for what its last word most often is, among tangible things."""
        known = known or self.wordnet.senses(terms[0].words.rpartition(" ")[2])
        like = next((sense for sense in known if "physical" in sense.kinds), known[0] if known else None)
        return tuple(
            NounSense(term.sense, self._kinds.get(term.kind, frozenset()), frozenset({term.sense}))
            if term.kind or like is None
            else like._replace(name=term.sense)
            for term in terms
        )

    def _glossed_verbs(self, form: str) -> Iterator[Reading]:
        for lemma, inflection in morphology.verb_forms(form):
            if " " not in lemma and any(term.category == "V" for term in self.glossary.get(lemma, ())):
                senses = tuple(self.sense(lemma, "", verb_class) for verb_class in ("any_object", "any_none"))
                yield Reading("V", lemma, {"inflection": inflection}, 0, (), senses)

    def _general_readings(self, form: str) -> tuple[Reading, ...]:
        written = [self._written(*entry) for entry in self._words.get(form, ())]
        if self.is_closed_class(form):
            written += self._written_verbs(form)
            return tuple(written)
        if " " in form and not written and not self._may_be_inflected(form):
            return ()
        if (value := morphology.number_in(form)) is not None:
            return (Reading("NUM", value, {"value": value}),)
        if (value := morphology.ordinal_in(form)) is not None:
            return (Reading("ADJ", value, {"ordinal": value}),)
        taken = {reading.category for reading in written}
        counted = [*self._nouns(form), *self._verbs(form), *self._modifiers(form)]
        commonest = max((count for count, _ in counted), default=0)
        if any(reading.category == "UNIT" for reading in (*written, *(reading for _, reading in counted))):
            # As a noun too, "two steps" is a distance.
            counted = [(n, r._replace(traits={**r.traits, "unit": ""}) if r.category == "N" else r) for n, r in counted]
        return tuple(written) + tuple(
            reading._replace(cost=reading.cost + min(_RAREST, round(4 * math.log((commonest + 2) / (count + 2)))))
            for count, reading in counted
            if reading.category not in taken
        )

    def _may_be_inflected(self, phrase: str) -> bool:
        """A quick test that most runs of words fail: whether anything is listed that differs only in its ending."""
        front, _, last = phrase.rpartition(" ")
        stem = f"{front} {last[: max(1, len(last) - _LONGEST_ENDING)]}"
        return self.begins_phrase(front) or self.wordnet.has_prefix(stem) or self.wordnet.has_prefix("!" + phrase)

    def _written(self, category: str, lemma: str, traits: dict[str, str]) -> Reading:
        nouns = self.wordnet.senses(lemma) if category in ("N", "UNIT") else ()
        if "kind" in traits:
            kinds = frozenset().union(*(self._kinds[kind] for kind in traits["kind"].split("|")))
            nouns = (NounSense(lemma, kinds, frozenset()), *nouns)
        verbs = self.verb_senses(lemma) if category == "BE" else ()
        return Reading(category, lemma, traits, int(traits.get("cost", 0)), nouns, verbs)

    def _written_verbs(self, form: str) -> list[Reading]:
        """A function word is also a verb only by a written entry: "have", "do", "like"."""
        written = (reading for _, reading in self._verbs(form) if reading.lemma in self._tables["verbs"])
        is_auxiliary = any(entry[0] == "MODAL" for entry in self._words[form])
        return [reading._replace(cost=costs.AUXILIARY_AS_VERB * is_auxiliary) for reading in written]

    def _listed(self, lemma: str, category: str) -> Reading | None:
        return next((self._written(*entry) for entry in self._words.get(lemma, ()) if entry[0] == category), None)

    def _count(self, lemma: str, part: str) -> int | None:
        entry = self.wordnet.entry(lemma).get(part)
        return entry[0] if entry else None

    def _nouns(self, form: str) -> Iterator[tuple[int, Reading]]:
        own = self._count(form, "n")
        for lemma in (*self.wordnet.irregular(form, "n"), *morphology.without_s(form)):
            count, listed = self._count(lemma, "n"), self._listed(lemma, "N")
            if not listed and (count is None or self.is_closed_class(lemma) or len(lemma) < 2):
                continue
            if not listed and len(lemma) == 2 and (own or 0) > (count or 0):
                # A word is not the plural of a rarer two-letter noun. "Gas" is not more than one "ga".
                continue
            singular = listed or Reading("N", lemma, {}, 0, self.wordnet.senses(lemma))
            # "Glasses" is a noun of its own as well as more than one glass, and keeps both sets of senses.
            senses = singular.nouns + self.wordnet.senses(form)
            if (own or 0) > (count or 0):
                senses = self.wordnet.senses(form) + singular.nouns
            plural = singular._replace(traits={**singular.traits, "plural": ""}, nouns=senses)
            yield max(count or 0, own or 0), plural
            if unit := self._listed(lemma, "UNIT"):
                yield count or 0, unit
            break
        else:
            if own is not None:
                # "A fetch" is in the dictionary, but nobody has been counted saying it.
                unheard = own == 0 and form in self._tables["verbs"]
                yield own, Reading("N", form, {}, 6 * unheard, self.wordnet.senses(form))
        if (count := self._count(form, "p")) is not None:
            senses = self.wordnet.senses(form, "p")
            # Nearly every common word is also somebody's surname, but "john" is seldom anything else.
            rare = count < 5 and "person" in senses[0].kinds
            yield (
                count,
                Reading("NAME", form, {}, 0 if len(self.wordnet.entry(form)) == 1 else 4 if rare else 12, senses),
            )

    def _verbs(self, form: str) -> Iterator[tuple[int, Reading]]:
        if " " in form:
            return
        analyses = [(lemma, inflection) for lemma, inflection in self._tables["irregular"].get(form, ())]
        if not analyses:
            inflections = morphology.irregular_inflections(form)
            analyses = [(lemma, other) for lemma in self.wordnet.irregular(form, "v") for other in inflections]
        seen = set()
        for lemma, inflection in (*analyses, *morphology.verb_forms(form)):
            senses = self.verb_senses(lemma) if lemma != "be" else ()
            if senses and inflection not in seen:
                seen.add(inflection)
                written = lemma in self._tables["verbs"]
                traits = {"inflection": inflection}
                yield self._count(lemma, "v") or 0, Reading("V", lemma, traits, 0 if written else 4, (), senses)

    def _modifiers(self, form: str) -> Iterator[tuple[int, Reading]]:
        irregular = self.wordnet.irregular(form, "a")
        degree = "superlative" if form.endswith("st") else "comparative"
        for lemma, compared in (*((lemma, degree) for lemma in irregular), *morphology.adjective_forms(form)):
            count, listed = self._count(lemma, "a"), self._listed(lemma, "ADJ")
            if listed or count is not None:
                plain = listed or Reading("ADJ", lemma, {})
                # "Counter" and "drawer" are nouns far more often than they are comparatives.
                count = 0 if self._count(form, "n") is not None and not listed else count
                yield count or 0, plain._replace(traits={**plain.traits, "degree": compared})
                break
        else:
            if (count := self._count(form, "a")) is not None:
                yield count, Reading("ADJ", form, {})
        if (count := self._count(form, "r")) is not None:
            yield count, Reading("ADV", form, {}, 0 if form.endswith("ly") else 10)

    def _verb_senses(self, lemma: str) -> tuple[VerbSense, ...]:
        written = tuple(self.sense(lemma, *entry) for entry in self._tables["verbs"].get(lemma, ()))
        _, frames = self.wordnet.entry(lemma).get("v", (0, ()))
        if not written and not frames and self.effects(lemma) and not self.wordnet.entry(lemma):
            # One `effect` line is enough to make a new word a verb.
            return (self.sense(lemma, "", "operating"),)
        if not written:
            return tuple(self.sense(lemma, "", f"any_{frame}") for frame in frames)
        # A written entry gives the usual complements. WordNet may know of others, which cost more.
        covered = {flag for sense in written if not sense.particle for flag in sense.flagged}
        missing = (frame for frame in frames if _FRAME_FLAGS.get(frame, "SUBJECT") not in covered | {"SUBJECT"})
        return written + tuple(
            self.sense(lemma, "", f"any_{frame}")._replace(traits={"cost": "10"}) for frame in missing
        )

    def sense(self, lemma: str, particle: str, verb_class: str) -> VerbSense:
        learnt = self.model.section(EXPECTATIONS).value(lemma) if self._is_unwritten(lemma, verb_class) else ""
        stem = f"{lemma} {particle}".strip().replace(" ", "_")
        name = stem if verb_class.startswith("any_") else f"{stem}.{verb_class.partition('/')[0]}"
        return VerbSense(name, particle, *self._senses_of_classes(verb_class, learnt)[2:])

    def _is_unwritten(self, lemma: str, verb_class: str) -> bool:
        return verb_class.startswith("any_") and lemma not in self._tables["verbs"]

    def _sense_of_class(self, verb_class: str, learnt: str) -> VerbSense:
        """`learnt` lists the prepositions that text shows a verb to expect. Each is a case named for itself."""
        written = self._tables["classes"][verb_class]
        cases = [*map(self._case, written["cases"])]
        cases += [Case(part, Expectation.PREFERRED, frozenset([part])) for part in learnt.split()]
        flagged: dict[str, tuple[Case, ...]] = {}
        for case in cases:
            shared = {flag: (*flagged[flag], case) for flag in case.flags.intersection(flagged)}
            flagged |= dict.fromkeys(case.flags, (case,)) | shared
        compulsory = [case for case in cases if case.expectation is Expectation.COMPULSORY]
        return VerbSense(
            "",
            "",
            tuple(cases),
            written["traits"],
            flagged,
            needs=tuple([case.flags for case in compulsory]),
            compulsory=tuple({case.role: None for case in compulsory}),
            expected=tuple({case.role: None for case in cases if case.expected}),
        )

    def _case(self, written: list[Any]) -> Case:
        """Most classes have the same cases for time, place and manner."""
        if (key := repr(written)) not in self._cases:
            role, expectation, flags, kinds, outranks = written
            every = frozenset().union(*[self._tables["groups"].get(flag, [flag]) for flag in flags])
            self._cases[key] = Case(role, Expectation(expectation), every, frozenset(kinds), outranks)
        return self._cases[key]
