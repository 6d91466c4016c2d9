"""Plain terms for the words that a world lacks. A word always gets the same term, so a question finds what was told."""

import itertools
from collections.abc import Iterable, Sequence

from sed.compiling.statements.knowledge import known, relation_entry
from sed.logic import forms
from sed.logic.told_evaluation import terms_in
from sed.meaning.senses import NounSense
from sed.reference.properties import scales_of
from sed.words.lexicon import Lexicon
from sed.world import told
from sed.world.paths import either, inverse, step
from sed.world.terms import LABEL, OWL, SED, SUBCLASS, TYPE, Literal, Triple, local_name
from sed.world.told import Said
from sed.world.world import World

UNIT = SED + "unit"
# Only so many of a noun's senses say what sort of place it may be.
_SENSES = 3


def plain_noun(noun: str) -> str:
    return str(known("words", "same").get(noun, noun))


def extent_by(senses: Sequence[NounSense]) -> int | None:
    extents: dict[str, int] = known("kinds", "extents")
    sizes = (size for sense in senses[:_SENSES] for synset, size in extents.items() if synset in sense.lineage)
    return next(sizes, None)


def doing(verb: str) -> forms.Linked:
    """Whoever drives a car drives."""
    return forms.Linked(either([step(Said.DOES.term(verb)), step(Said.VERB.term(verb))]), None)


def undergoing(verb: str) -> forms.Linked:
    return forms.Linked(either([step(Said.UNDERGOES.term(verb)), inverse(step(Said.VERB.term(verb)))]), None)


class Coiner:
    """For one clause. Nothing is added to the world: `declarations` says what a form needs to have added."""

    def __init__(self, world: World, lexicon: Lexicon, *, is_telling: bool) -> None:
        self.world = world
        self.lexicon = lexicon
        self.is_telling = is_telling
        self._declared: dict[str, list[Triple]] = {}
        self._made: set[str] = set()
        # The units of the scales that this clause is the first to use.
        self.units: dict[str, str] = {}
        # The unit that each amount was said in, by its scale and its value in the scale's own unit.
        self.said_in: dict[tuple[str, float | str], str] = {}
        # The nouns that this clause gives an amount of, as in "a population of 300".
        self.measured: set[str] = set()
        # That of the amount in the clause, if it has one.
        self.dimension = ""
        # Whether the clause only asks which of some things has more, so that birthdays will do for ages.
        self.is_ranking = False

    def declarations(self, said: Iterable[forms.Form], facts: Iterable[Triple] = ()) -> list[Triple]:
        """The classes and units that some forms and facts use, and that the world does not have yet."""
        pending = [term for form in said for term in sorted(terms_in(form))]
        pending += [str(value) for _, predicate, value in facts if predicate == TYPE]
        found: dict[Triple, None] = {}
        for term in pending:
            for fact in self._declared.get(term, ()):
                if fact not in found and fact not in self.world.facts:
                    found[fact] = None
                    pending += [str(fact[2])] if fact[1] == SUBCLASS else []
        return list(found)

    def reserve(self, things: Iterable[str]) -> None:
        self._made.update(things)

    def fresh(self, noun: str) -> str:
        """A new thing. It is numbered so that no name of the world's is taken for it."""
        stem, names = told.TOLD + told.slug(noun.lower()), self.world.names
        first = max(1, len(self.world.facts.subjects(TYPE, told.class_named(noun))))
        options = (f"{stem}_{number}" for number in itertools.count(first))
        thing = next(option for option in options if option not in self._made and not names.called(local_name(option)))
        self._made.add(thing)
        return thing

    def kind(self, noun: str) -> str:
        noun = plain_noun(noun)
        kind = told.class_named(noun)
        if kind not in self._declared:
            self._declared[kind] = []
            self._declared[kind] = self._about_kind(kind, noun)
        return kind

    def _about_kind(self, kind: str, noun: str) -> list[Triple]:
        senses = self.lexicon.head_senses(noun)[noun in known("kinds", "second") :]
        lineage = senses[0].lineage if senses else frozenset()
        if senses[1:] and not lineage.isdisjoint(known("kinds", "stuffs")):
            # An oak is first a wood, and then a tree.
            lineage |= senses[1].lineage
        above = [name for synset, name in known("kinds", "general").items() if synset in lineage]
        above += filter(None, [(relation_entry(Said.NOUN, noun) or {}).get("within")])
        facts: list[Triple] = [(kind, TYPE, OWL + "Class")]
        facts += [(kind, LABEL, Literal(noun))] if not noun.isalpha() else []
        facts += [(kind, SUBCLASS, self.kind(name)) for name in above if name != noun]
        extent = known("kinds", "nouns").get(noun) or extent_by(senses)
        if extent is None and senses and not any("physical" in sense.kinds for sense in senses[:_SENSES]):
            extent = 0
        is_creature = bool(senses) and "animate" in senses[0].kinds
        return facts + ([] if extent is None or is_creature else [(kind, told.EXTENT, told.number_literal(extent))])

    def people(self, *, with_animals: bool = False) -> forms.Kind:
        self._declared[told.SOMEONE] = [(told.SOMEONE, TYPE, OWL + "Class")]
        self.kind(told.words_in(told.ANIMAL).lower())
        person = self.kind(told.words_in(told.PERSON).lower())
        return forms.Kind((person, told.SOMEONE, *[told.ANIMAL] * with_animals))

    def quality(self, text: str, *, before_noun: bool = False) -> forms.Linked:
        """What an adjective demands. It goes by the word alone, since "flooded" may be parsed as a verb or not."""
        readings = self.lexicon.readings(text)
        adjective = next((reading for reading in readings if reading.category in ("ADJ", "PREDICATIVE")), None)
        lemma, traits = (adjective.lemma, adjective.traits) if adjective else (text, {})
        pair = next((each for each in known("adjectives", "contraries") if lemma in each), None)
        attribute = traits.get("attribute", pair[0] if pair else "").partition("|")[0]
        verbs = {reading.traits["inflection"]: reading.lemma for reading in readings if reading.category == "V"}
        if not attribute and "participle" in verbs and verbs["participle"] != text:
            return undergoing(verbs["participle"])
        if not attribute and "ing" in verbs and not before_noun:
            return doing(verbs["ing"])
        path = step(told.TOLD + told.slug(attribute) if attribute else told.QUALITY)
        return forms.Linked(path, forms.Named(frozenset([Literal(lemma)])))

    def has_scale(self, name: str) -> bool:
        facts = self.world.facts
        return bool(facts.table(Said.SCALE.term(name)) or facts.table(Said.MORE.term(name)))

    def scale(self, name: str) -> str:
        """Of the scales that a word may be on, the one that fits the clause's amount, or else that the world has."""
        name = plain_noun(name)
        if own := known("scales", "by_dimension").get(self.dimension, {}).get(name):
            return Said.SCALE.term(own)
        alike = [] if self.is_telling and self.dimension else known("scales", "alike").get(name, [])
        return Said.SCALE.term(next(filter(self.has_scale, [name, *alike]), name))

    def scale_of(self, lemma: str, traits: dict[str, str]) -> tuple[str, bool]:
        """An adjective's scale, and whether more of the adjective is less on it."""
        if scales := scales_of(lemma, traits, self.lexicon)[:1]:
            if pair := next((each for each in known("adjectives", "contraries") if lemma in each), None):
                other = scales_of(pair[0], {}, self.lexicon)[:1]
                if "scale" not in traits and not (other and other[0]["scale"] == scales[0]["scale"]):
                    return self._named_for(pair[0]), lemma == pair[1]
            name, is_falling = scales[0]["scale"], "falling" in scales[0]
            opposite = known("scales", "opposite").get(name)
            if opposite and self.is_ranking and self.has_scale(opposite) and not self.has_scale(name):
                return self.scale(opposite), not is_falling
            return self.scale(name), is_falling
        pair = next((each for each in known("adjectives", "contraries") if lemma in each), [lemma])
        return self._named_for(pair[0]), lemma != pair[0]

    def _named_for(self, adjective: str) -> str:
        """The noun for the scale of an adjective. "Hardness" for "hard"."""
        nouns = (
            relative for relative in self.lexicon.wordnet.relatives(adjective, "a") if relative[:3] == adjective[:3]
        )
        return self.scale(next(nouns, adjective))

    def unit_of(self, scale: str) -> str:
        stated = (value.text for value in self.world.facts.objects(scale, UNIT))
        return next(stated, self.units.get(scale, ""))

    def give_unit(self, scale: str, unit: str) -> None:
        """A scale is kept in the first unit that is said for it."""
        self.units[scale] = unit
        self._declared[scale] = [(scale, UNIT, Literal(unit))]
