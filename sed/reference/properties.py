"""The words that a world's properties bring with them.

`statePopulation` gives the noun "population", `isCapitalOf` the noun "capital", `runsThrough` the verb "run through",
and `writtenBy` the verb "write" the other way round. A word that the world lacks reaches a property through the
scales of the upper ontology and through WordNet: "long" reaches `length`, and "write" reaches `author`. A `reading`
line in a lexicon overrides any of this.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from sed.words.lexicon import Lexicon, PropertyLine
from sed.world.devices import Devices
from sed.world.names import names_of, words_of
from sed.world.paths import NO_PATH, Path, inverse, predicates_in
from sed.world.signatures import DATES, LITERAL_SORTS, NUMBERS, TEXTS, TRUTHS, Kinds, cache_for, signatures_of
from sed.world.terms import LABELS, SED, TYPE, Literal, local_name
from sed.world.upper import upper_ontology
from sed.world.world import World

# How far a match is from being exact. They are compared with one another, and with nothing else.
ABBREVIATED, PART_OF_NAME, SYNONYM, DERIVED, INSIDE_NAME, DISTANT = 1, 2, 3, 4, 5, 7
_SHARED_LETTERS = 5
_REMEMBERED = 20_000


class PropertyName(NamedTuple):
    """One name of a property. `path` leads from the owner to the value, or from the subject to the object."""

    iri: str
    words: tuple[str, ...]
    # Without what only repeats the owner's class or pads the name: "population" for `statePopulation`.
    core: tuple[str, ...]
    preposition: str
    path: Path
    starts: Kinds
    ends: Kinds

    @property
    def is_ordered(self) -> bool:
        return not self.ends.isdisjoint((NUMBERS, DATES))

    @property
    def is_literal(self) -> bool:
        return self.ends <= LITERAL_SORTS


class Match(NamedTuple):
    cost: int
    name: PropertyName
    # For a verb, that the path leads from its object to its subject. For an adjective, that less is more.
    is_turned: bool = False


def scales_of(lemma: str, traits: Mapping[str, str], lexicon: Lexicon) -> list[Mapping[str, str]]:
    """The traits of each scale that a word is on: "old" is high in age, or low in date."""
    return [traits] * ("scale" in traits) + [own for category, own in lexicon.cues(lemma) if category == "SCALE"]


def properties_named_in(line: PropertyLine, world: World) -> list[str]:
    """By IRI or by local name, or failing that by any name with the same words."""
    exact = sorted(prop for prop in world.schema.properties if line.target in (prop, local_name(prop)))
    return (exact or world.relations.named(" ".join(words_of(line.target)).removeprefix("is "))) if line.target else []


class PropertyWords:
    def __init__(self, world: World, lexicon: Lexicon) -> None:
        self._world = world
        self._lexicon = lexicon
        self.signatures = signatures_of(world)
        self._nearness = lru_cache(_REMEMBERED)(self._find_nearness)
        self._is_same = lru_cache(_REMEMBERED)(self._are_spelt_alike)
        self._nouns = lru_cache(_REMEMBERED)(self._find_nouns)
        self._verbs = lru_cache(_REMEMBERED)(self._find_verbs)
        self.verb_lemmas = cache(lambda word: {reading.lemma for reading in lexicon.readings(word) if reading.verbs})
        self._units: dict[str, str] = {}
        # For each part of speech and word that the lexicon has lines on, what they say. None is for no property.
        self._told: dict[tuple[str, str], list[Match | None]] = {}
        for line in lexicon.property_lines:
            self._take(line)

    @cached_property
    def names(self) -> list[PropertyName]:
        """None in a story, whose words have the plain meanings that statements gave them."""
        properties = () if self._world.is_story else sorted(self._world.schema.properties.difference(LABELS))
        return [name for prop in properties for name in self._names_of(prop)]

    @cached_property
    def names_by_path(self) -> dict[Path, PropertyName]:
        """A label comes before a local name."""
        return {name.path: name for name in reversed(self.names)}

    @property
    def units(self) -> dict[str, str]:
        """The units that properties have in their names."""
        return self._units if self.names else {}

    def _take(self, line: PropertyLine) -> None:
        said, _, preposition = line.words.partition(" ") if line.part == "V" else (line.words, "", "")
        own = next((reading for reading in self._lexicon.readings(said) if reading.category == line.part), None)
        if own and line.part in ("P", "ADJ"):
            said = own.traits.get("relation", own.lemma)
        matches: list[Match | None] = [] if line.target else [None]
        for prop in properties_named_in(line, self._world):
            path = inverse(self._world.schema.path(prop)) if line.mark == "^" else self._world.schema.path(prop)
            starts, words = self.signatures.starts(path), tuple(said.split())
            name = PropertyName(prop, words, words, preposition, path, starts, self.signatures.ends(path, starts))
            matches.append(Match(0, name, line.mark == "-"))
            if line.part == "ADJ" and TRUTHS in name.ends:
                # What is true or false of a thing is looked up by its name, as a noun is.
                self._told.setdefault(("N", said), []).append(matches[-1])
        self._told.setdefault((line.part, said), []).extend(matches)

    def told(self, part: str, said: str) -> list[Match] | None:
        """What the lexicon's own lines say that a word stands for. None if they say nothing of it."""
        lines = self._told.get((part, said))
        return [match for match in lines if match] if lines else None

    def _overridden(self, part: str, said: str, found: Iterable[Match], kinds: Kinds | None = None) -> list[Match]:
        """The cheapest first. A line holds for the kinds that have its property, and "none" for all."""
        if (told := self.told(part, said)) is not None:
            taken = frozenset().union(*(match.name.starts for match in told))
            is_kept = None not in self._told[part, said]
            rest = [
                match._replace(name=match.name._replace(starts=match.name.starts - taken)) for match in found if is_kept
            ]
            found = (
                match for match in (*told, *rest) if (match.name.starts if kinds is None else match.name.starts & kinds)
            )
        return sorted(found, key=lambda match: match.cost)

    def _names_of(self, prop: str) -> Iterator[PropertyName]:
        world, signatures = self._world, self.signatures
        path = world.schema.path(prop)
        if path == NO_PATH or not (starts := signatures.starts(path)) or (prop, TYPE, SED + "Unmapped") in world.facts:
            return
        ends = signatures.ends(path, starts)
        for words in dict.fromkeys(tuple(each) for each in names_of(world.facts, prop) if each):
            while len(words) > 1 and self._lexicon.cue(words[0], "COPULA") is not None:
                words = words[1:]
            unit = self._lexicon.cue(words[-1], "MEASURE") if len(words) > 1 and NUMBERS in ends else None
            # Not so `releaseYear`, `numberOfDays` or `pricePerHour`.
            is_noun = self._lexicon.cue(words[-1], "WHEN") is not None
            if unit and not is_noun and all(self._lexicon.cue(words[-2], each) is None for each in ("PADDING", "RATE")):
                # `runtimeInMinutes` is the runtime.
                self._units[prop] = unit["unit"]
                words = words[: -2 if len(words) > 2 and self._lexicon.is_closed_class(words[-2]) else -1]
            is_preposition = any(reading.category == "P" for reading in self._lexicon.readings(words[-1]))
            preposition = words[-1] if is_preposition and self._lexicon.is_closed_class(words[-1]) else ""
            words = words[: -1 if preposition else None]
            name = PropertyName(prop, words, words, preposition, path, starts, ends)
            if preposition == "of":
                name = name._replace(preposition="", path=inverse(path), starts=ends, ends=starts)
            owners = {
                word for kind in world.schema.above(name.starts) for own in names_of(world.facts, kind) for word in own
            }
            core = tuple(word for word in words if self._lexicon.cue(word, "PADDING") is None) or words
            if NUMBERS in ends and len(core) > 1 and self._lexicon.is_participle(core[-1]):
                # `copiesSold` is a number of copies.
                core = core[:-1]
            yield name._replace(core=tuple(word for word in core if word not in owners) or core)

    def unit_of(self, path: Path, owner: str = "") -> str:
        """As the world states it, or else as the property's name does."""
        properties = [link.predicate for link in predicates_in(path)]
        stated = (Devices(self._world).unit_of(owner, prop) for prop in properties)
        return next(filter(None, (*stated, *map(self.units.get, properties))), "")

    def _are_spelt_alike(self, said: str, word: str) -> bool:
        return said == word or not set(self._lexicon.spellings(said)).isdisjoint(self._lexicon.spellings(word))

    def _find_nearness(self, said: str, word: str) -> int | None:
        """How near a noun that was said is to one in a name."""
        lexicon = self._lexicon
        if self._is_same(said, word):
            return 0
        scales = [said, *(each["scale"] for each in scales_of(said, {}, lexicon))]
        for names in (upper_ontology().scales.get(scale, ()) for scale in scales):
            if word in names:
                return SYNONYM + min((names.index(word) + 1) // 2, DISTANT - SYNONYM - 1)
        mine, theirs = (lexicon.head_senses(each)[:3] for each in (said, word))
        if not {sense.name for sense in mine}.isdisjoint(sense.name for sense in theirs):
            return DERIVED
        if any(
            one.name in other.lineage and len(other.lineage - one.lineage) == 1
            for one in mine[:1]
            for other in theirs[:2]
        ):
            return DISTANT
        return None

    def is_near(self, said: str, word: str) -> bool:
        return self._nearness(said, word) is not None

    def _as_noun(self, said: Sequence[str], name: PropertyName) -> int | None:
        def spells(words: Sequence[str]) -> int | None:
            if len(words) != len(said):
                return None
            same = [self._is_same(mine, word) for mine, word in zip(said, words, strict=True)]
            short = (
                is_same or (len(word) > 2 and mine.startswith(word))
                for is_same, mine, word in zip(same, said, words, strict=True)
            )
            return 0 if all(same) else ABBREVIATED if any(same) and all(short) else None

        core = name.core
        if "".join(said) == "".join(name.words):
            return 0
        for cost, words in ((0, name.words), (0, core), (0, core[::-1]), (PART_OF_NAME, core[-len(said) :])):
            if (extra := spells(words)) is not None:
                return cost + extra
        if len(said) != 1 or not core:
            return None
        if (nearness := self._nearness(said[0], core[-1])) is not None:
            return nearness + (len(core) > 1) * PART_OF_NAME
        return INSIDE_NAME if any(self._is_same(said[0], word) for word in name.words) and said[0] in core else None

    def nouns(self, said: Sequence[str], kinds: Kinds | None = None) -> list[Match]:
        """The properties that a noun may name, of those that things of these kinds have."""
        return list(self._nouns(tuple(said), kinds))

    def _find_nouns(self, said: Sequence[str], kinds: Kinds | None) -> list[Match]:
        matches = []
        for name in (name for name in self.names if kinds is None or not kinds.isdisjoint(name.starts)):
            if name.preposition == "by" and len(said) == 1 and self._is_doer(said[0], name):
                matches.append(Match(DERIVED, name))
            elif name.preposition and name.is_literal and tuple(said) == (*name.words, name.preposition):
                matches.append(Match(0, name))
            elif (cost := self._as_noun(said, name)) is not None:
                matches.append(Match(cost + (DISTANT if name.preposition else 0), name))
        if (
            not matches
            and len(said) > 1
            and any(self._lexicon.cue(said[-1], e) is not None for e in ("SUFFIX", "MEASURE"))
        ):
            # An "email address" is the `email`, and the "rushing yards" are `rushingYards` with its unit.
            matches = [match._replace(cost=match.cost + ABBREVIATED) for match in self.nouns(said[:-1], kinds)]
        return self._overridden("N", " ".join(said), matches, kinds)

    def _is_doer(self, noun: str, name: PropertyName) -> bool:
        """`headedBy` leads to the head, and `writtenBy` to the writer or the author."""
        verbs = sorted(self.verb_lemmas(name.words[-1])) if name.words else []
        if noun in verbs:
            return self._lexicon.cue(noun, "DOER") is not None
        is_person = any("person" in sense.kinds for sense in self._lexicon.head_senses(noun))
        return is_person and any(self._as_verb(verb, noun) is not None for verb in verbs)

    def _as_verb(self, verb: str, word: str) -> int | None:
        wordnet = self._lexicon.wordnet
        lemmas = self.verb_lemmas(word)
        if verb == word and not self._world.schema.classes.isdisjoint(self._world.names.called(word)):
            # The "state" of `isStateOf` is a noun.
            return None
        if verb in lemmas or verb == word:
            return 0
        if word in (self._lexicon.cue(verb, "SYNONYM") or {}).get("of", "").split("|"):
            return SYNONYM
        if word in wordnet.relatives(verb, "v") and not lemmas:
            return SYNONYM
        for traits in scales_of(verb, {}, self._lexicon):
            if word in upper_ontology().scales.get(traits["scale"], ()):
                return SYNONYM
        if not lemmas.isdisjoint(wordnet.relatives(verb, "v")) or any(
            verb in wordnet.relatives(word, part) for part in "nv"
        ):
            return DERIVED
        agents = (relative for relative in wordnet.relatives(verb, "v") if relative.startswith(verb[:-1]))
        return INSIDE_NAME if any(self._nearness(agent, word) in (0, DERIVED) for agent in agents) else None

    def is_agent(self, noun: str) -> bool:
        return any("person" in sense.kinds for sense in self._lexicon.head_senses(noun)[:1])

    def people_called(self, words: Sequence[str]) -> frozenset[Literal]:
        """The literals that are people's names, such as a table's authors, and that have these words in them."""
        facts, literals = self._world.facts, set[Literal]()
        for name in (name for name in self.names if TEXTS in name.ends and name.words):
            if self._world.is_local and (name.preposition == "by" or self.is_agent(name.words[-1])):
                texts = (literal for literal in facts.table(name.iri, backwards=True) if isinstance(literal, Literal))
                literals.update(
                    literal
                    for literal in texts
                    if words[0] in literal.text.lower() and set(words) <= set(words_of(literal.text))
                )
        return frozenset(literals)

    def verbs(self, verb: str, preposition: str = "") -> list[Match]:
        return list(self._verbs(verb, preposition))

    def _find_verbs(self, verb: str, preposition: str) -> list[Match]:
        matches = []
        for name in self.names:
            costs = [(cost, word) for word in name.words if (cost := self._as_verb(verb, word)) is not None]
            # One verb may stand for another between things, but "take" is not the noun in `level`.
            costs = [
                (cost, word)
                for cost, word in costs
                if not (
                    name.ends == {TEXTS}
                    and cost == DERIVED
                    and not self.is_agent(word)
                    and word in self.verb_lemmas(word)
                )
            ]
            if costs:
                cost, word = min(costs)
                own = "" if name.preposition == "by" else name.preposition
                cost += 0 if own == preposition else 1 if not (own and preposition) else PART_OF_NAME
                # An `author` is who does the writing.
                is_agent = not name.preposition and self.is_agent(word)
                matches.append(Match(cost, name, name.preposition == "by" or is_agent))
        return self._overridden("V", verb, matches)

    def adjectives(self, lemma: str, traits: Mapping[str, str], kinds: Kinds) -> list[Match]:
        """The numbers and dates that an adjective may rank things of these kinds by."""
        scales, matches = scales_of(lemma, traits, self._lexicon), []
        relatives = self._lexicon.wordnet.relatives(lemma, "a")
        for name in (
            name for name in self.names if name.is_ordered and not kinds.isdisjoint(name.starts) and name.core
        ):
            word, extra = name.core[-1], PART_OF_NAME * (len(name.core) > 1)
            for rank, own in enumerate(scales):
                names = upper_ontology().scales.get(own["scale"], [own["scale"]])
                places = [names.index(each) for each in name.core if each in names]
                if places or (own["scale"] == DATES and DATES in name.ends):
                    cost = (
                        4 * rank
                        + (min(places) if own["scale"] != DATES else 0)
                        + extra
                        + INSIDE_NAME * (bool(places) and word not in names and self._lexicon.cue(word, "WHEN") is None)
                    )
                    matches.append(Match(cost, name, "falling" in own))
            is_falling = any("falling" in own for own in scales[:1])
            # "Populous" and "population" begin alike.
            shared = min(_SHARED_LETTERS, max(len(lemma) - 1, 4))
            if word in relatives or (len(lemma) >= shared and word.startswith(lemma[:shared])):
                matches.append(Match(DERIVED + extra, name, is_falling))
        return [match for match in self._overridden("ADJ", lemma, matches, kinds) if match.name.is_ordered]

    def is_spatial(self, name: PropertyName) -> bool:
        """Whether it says where something is or goes, as `runsThrough` does."""
        groups = (reading.traits.get("group", "") for reading in self._lexicon.readings(name.preposition or "?"))
        return name.preposition != "by" and any("path" in group or "place" in group for group in groups)


def property_words(world: World, lexicon: Lexicon) -> PropertyWords:
    memory, key = cache_for(world), ("property words", lexicon)
    found: PropertyWords = memory.get(key) or memory.setdefault(key, PropertyWords(world, lexicon))
    return found
