"""What can be asked of a world's properties and set of its things, for `inspect`.

Words are only proposed here. Each is put to what questions consult, so that the list cannot drift from that.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from sed.compiling.accounting import Surroundings
from sed.compiling.phrases.links import Links
from sed.meaning.choices import Chooser
from sed.reference.heads import HeadResolver
from sed.reference.nouns import Nouns
from sed.reference.properties import DERIVED, DISTANT, Match
from sed.reference.resolver import Resolver
from sed.results import Settable, Usage
from sed.words.lexicon import Lexicon
from sed.world.devices import NUMBER, TRUTH, Attribute, Control, Devices, catalogue
from sed.world.names import names_of
from sed.world.paths import inverse, predicates_in
from sed.world.signatures import LITERAL_SORTS, TRUTHS, Kinds, signatures_of
from sed.world.terms import TYPE, Term, is_own_property
from sed.world.upper import upper_ontology
from sed.world.world import World

_PARTS = {"N": "noun", "V": "verb", "ADJ": "adjective", "P": "preposition"}
# Tried on every property between things, beside the prepositions in properties' own names.
_COMMON = ("in", "on", "at", "of", "with", "near")


class Usages:
    def __init__(self, world: World, lexicon: Lexicon) -> None:
        self._world = world
        self._lexicon = lexicon
        self._links = Links(Surroundings("", (), lexicon, Resolver(HeadResolver(world, lexicon)), Chooser(())))
        self._words = self._links.words
        self._general = cache(self._find_general)
        self._scaled = sorted({*lexicon.words_with("scale"), *lexicon.cues_in("SCALE")})

    def listed(self) -> tuple[Usage, ...]:
        found: dict[tuple[str, str, str, tuple[str, ...]], Usage] = {}
        for usage in (*self._nouns(), *self._verbs(), *self._adjectives(), *self._prepositions()):
            if not is_own_property(usage.property):
                found.setdefault((usage.property, usage.part, usage.words, usage.subjects), usage)
        parts = list(_PARTS.values())
        return tuple(
            sorted(
                found.values(),
                key=lambda usage: (usage.property, parts.index(usage.part), usage.note, usage.words, usage.subjects),
            )
        )

    def _usage(self, part: str, words: str, prop: str, starts: Kinds, ends: Kinds, note: str = "") -> Usage:
        return Usage(words, _PARTS[part], prop, self._general(starts), self._general(ends), note)

    def _find_general(self, kinds: Kinds) -> tuple[str, ...]:
        """A class stands for those below it, if it has no members of any other."""
        schema = self._world.schema
        above = schema.above(kinds) & schema.classes
        parts = {kind: frozenset(filter(self._has_own_members, schema.below([kind]))) for kind in above}
        whole = {kind for kind in above if len(parts[kind]) > 1 and parts[kind] <= kinds}
        covered = frozenset().union(*(parts[each] for each in whole))
        # Of two with the same members, the lower says more.
        best = {
            each
            for each in whole
            if not any(
                parts[each] < parts[e] or (parts[each] == parts[e] and each in schema.above([e]) - schema.below([e]))
                for e in whole
            )
        }
        return tuple(sorted(best | (kinds - covered - whole)))

    def _has_own_members(self, kind: str) -> bool:
        return bool(self._world.facts.subjects(TYPE, kind))

    def _lines(self, part: str) -> list[str]:
        return [property_line.words for property_line in self._lexicon.property_lines if property_line.part == part]

    def _nouns(self) -> Iterator[Usage]:
        names = self._words.names
        states = (
            property_name
            for property_name in names
            if property_name.ends == {TRUTHS} and catalogue().state_called(property_name.preposition)
        )
        yield from (
            self._usage("ADJ", property_name.preposition, property_name.iri, property_name.starts, property_name.ends)
            for property_name in states
        )
        said = {
            " ".join(words)
            for property_name in names
            for words in (property_name.words, property_name.core, property_name.core[-1:])
            if words
        }
        said.update(word for scale in upper_ontology().scales.values() if said.intersection(scale) for word in scale)
        for words in sorted(said.union(self._lines("N"), self._lines("ADJ"))):
            for cost, name, is_denied in self._best(self._words.nouns(words.split())):
                if cost < DISTANT:
                    part = "ADJ" if name.ends == {TRUTHS} else "N"
                    note = "less" if is_denied else "loosely" * bool(cost)
                    yield self._usage(part, words, name.iri, name.starts, name.ends, note)

    def _best(self, matches: Iterable[Match]) -> Iterator[Match]:
        """Those that nothing cheaper hides, for some kind."""
        least: dict[str, int] = {}
        for match in matches:
            least = dict.fromkeys(match.name.starts, match.cost) | least
            if any(least[kind] == match.cost for kind in match.name.starts):
                yield match

    def _verbs(self) -> Iterator[Usage]:
        wordnet, words = self._lexicon.wordnet, sorted({word for name in self._words.names for word in name.core})
        verbs = {lemma for word in words for lemma in self._words.verb_lemmas(word)}
        near = (*self._scaled, *(relative for word in words for relative in wordnet.relatives(word, "n")))
        verbs.update(each for each in near if each in self._words.verb_lemmas(each))
        for verb in sorted(verbs.union(line.partition(" ")[0] for line in self._lines("V"))):
            for cost, name, is_turned in self._best(self._words.verbs(verb)):
                preposition = "" if name.preposition == "by" else name.preposition
                if (cost := cost - bool(cost and preposition)) <= DERIVED and name.ends != {TRUTHS}:
                    starts, ends = (name.ends, name.starts) if is_turned else (name.starts, name.ends)
                    yield self._usage(
                        "V", f"{verb} {preposition}".strip(), name.iri, starts, ends, "loosely" * bool(cost)
                    )

    def _adjectives(self) -> Iterator[Usage]:
        wordnet, signatures = self._lexicon.wordnet, self._words.signatures
        derived = (
            relative for name in self._words.names for w in name.core[-1:] for relative in wordnet.relatives(w, "n")
        )
        for word in sorted({*self._scaled, *derived, *self._lines("ADJ")}):
            own = next((reading for reading in self._lexicon.readings(word) if reading.category == "ADJ"), None)
            if own and "degree" not in own.traits:
                for _, name, falling in self._best(self._words.adjectives(own.lemma, own.traits, signatures.all_kinds)):
                    yield self._usage("ADJ", word, name.iri, name.starts, name.ends, "less" * falling)

    def _prepositions(self) -> Iterator[Usage]:
        between = [property_name for property_name in self._words.names if not property_name.is_literal]
        told = [
            (words, match.name)
            for words in self._lines("P")
            for match in self._words.told("P", words.replace(" ", "_")) or ()
        ]
        trials = [*told, *((word, name) for name in between for word in (*_COMMON, name.preposition) if word)]
        for word, name in trials:
            ends = name.ends - LITERAL_SORTS or name.ends
            for path, first, second in ((name.path, name.starts, ends), (inverse(name.path), ends, name.starts)):
                links = self._links.by_relation(word.replace(" ", "_"), first, second)
                steps = set(predicates_in(path))
                best = (other for other in links if other.cost == min(link.cost for link in links))
                if link := next((other for other in best if steps & set(predicates_in(other.path))), None):
                    yield self._usage("P", word, name.iri, link.kinds, second, "loosely" * (link.cost > 1))


def settable(world: World, lexicon: Lexicon) -> tuple[Settable, ...]:
    devices, nouns = Devices(world), Nouns(world, lexicon)
    found: dict[tuple[str, Attribute], list[Control]] = defaultdict(list)
    states = {prop for name in catalogue().state_properties for prop in world.relations.named(name)}
    shapes: dict[str, list[tuple[str, frozenset[Term]]]] = defaultdict(list)
    for prop in signatures_of(world).predicates:
        for thing, values in world.facts.table(prop).items():
            shapes[thing].append((prop, frozenset(values if prop in states else ())))
    # Things of one kind with the same properties and state have the same attributes, and a large world has many such.
    alike: dict[object, list[Control]] = {}
    for thing in sorted(world.things):
        noun = nouns.noun_for(thing)
        if (key := (noun, *shapes[thing])) not in alike:
            alike[key] = _controls(world, devices, thing, dict(shapes[thing]))
        for control in alike[key]:
            found[noun, control.attribute].append(control)
    listed = (
        Settable(
            noun,
            attribute.reported,
            _values(attribute),
            tuple(sorted({control.property for control in own if control.property})),
            len(own),
        )
        for (noun, attribute), own in found.items()
    )
    return tuple(sorted(listed, key=lambda each: (each.kind, each.attribute, each.values)))


def _controls(world: World, devices: Devices, thing: str, properties: Iterable[str]) -> list[Control]:
    """Those of its kind, and those that its own properties bring."""
    controls = list(devices.controls(thing))
    for prop in sorted(set(properties).difference(control.property for control in controls)):
        name = " ".join(next(iter(names_of(world.facts, prop)), ())).removeprefix("is ").removeprefix("has ")
        brought = (devices.control(thing, attribute) for attribute in devices.attributes_called(name))
        controls += [control for control in brought if control and control.property == prop][:1]
    return controls


def _values(attribute: Attribute) -> str:
    if attribute.states:
        return " or ".join(attribute.states)
    if attribute.takes == NUMBER and attribute.least is not None and attribute.most is not None:
        return f"{attribute.least:g} to {attribute.most:g}"
    return "true or false" if attribute.takes == TRUTH else f"a {attribute.takes}"
