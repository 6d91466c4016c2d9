"""Linking a command's words to the things that can be set, their places, the verbs that set them, and values."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from operator import or_

from sed.assembling.likeness import name_words
from sed.assembling.naming import EXACT, NEAR, Names, Naming
from sed.assembling.search import Features
from sed.assembling.vocabulary import listed, vocabulary
from sed.assembling.words import PlainWord, phrases, places_in
from sed.compiling.accounting import Surroundings
from sed.compiling.commands.requests import world_effects
from sed.compiling.places import Places
from sed.compiling.quantities import SpokenValue, read_value
from sed.words.lexicon import Lexicon
from sed.world.devices import Devices, catalogue
from sed.world.names import labels_of
from sed.world.paths import follow
from sed.world.terms import NOTHING, Things, local_name

Anchor = tuple[object, int, Features, str]
_MAX_THINGS = 3000
_SURE_WAYS, _NEAR_WAYS = {"same", "slip"}, {"same", "stem", "short", "related 4", "related 5"}


@dataclass(frozen=True)
class Targeted:
    things: Things
    # What the words are the name of: a "thing", a "kind", or only a "word" of some things' names.
    sort: str


@dataclass(frozen=True)
class Place:
    things: Things
    # "named", "here" or "all".
    sort: str


@dataclass(frozen=True)
class Verb:
    # With any particle, as in effects.lex.
    name: str


@dataclass(frozen=True)
class Setting:
    value: SpokenValue


@dataclass(frozen=True)
class EveryOne:
    pass


ROLES = (Targeted, Place, Verb, Setting, EveryOne)


def known(role: str) -> frozenset[str]:
    return listed(role, "commands")


class Controls:
    """What can be set in a world, and what it may be called. It is made once for a world."""

    def __init__(self, around: Surroundings) -> None:
        world, devices = around.world, Devices(around.world)
        self._world, self._lexicon = world, around.lexicon
        having = NOTHING.union(*map(devices.may_have, catalogue().attributes.values()))
        having = having if len(having) <= _MAX_THINGS else NOTHING
        self.things = frozenset(each for each in having if isinstance(each, str) and not devices.is_read_only(each))
        # Each thing's names, without their function words.
        self.names = {thing: self._names_of(thing) for thing in sorted(self.things)}
        self._index = Names(self._namings(devices, Places(around)), self._lexicon, {})

    def _names_of(self, term: str) -> list[tuple[str, ...]]:
        written = labels_of(self._world.facts, term) or [local_name(term)]
        return [words for name in written if (words := name_words(name, self._lexicon))]

    def _namings(self, devices: Devices, places: Places) -> Iterator[Naming]:
        world, lexicon = self._world, self._lexicon
        called: dict[tuple[str, tuple[str, ...]], set[str]] = defaultdict(set)
        # A kind's common names yield to a device that bears one. "The AC" is any thermostat only where nothing has that
        # name.
        taken = {name for names in self.names.values() for name in names}
        for thing, names in self.names.items():
            kinds = [
                name for kind in sorted(world.schema.above(world.schema.types(thing))) for name in self._names_of(kind)
            ]
            # Only what a whole kind is called counts. A purifier works like a fan, but is not "the fan".
            nouns = [noun for kind in devices.kinds_of(thing) for noun in kind.called]
            nouns += [other for name in (*names, *kinds) for other in _synonyms(name, lexicon)]
            words = {(word,) for name in (*names, *kinds) for word in name if not lexicon.is_closed_class(word)}
            kinds += [name[-1:] for name in kinds] + [
                own for noun in nouns if (own := name_words(noun, lexicon)) not in taken
            ]
            for sort, every in (("thing", names), ("kind", kinds), ("word", [*words.difference(names, kinds)])):
                for name in every:
                    called[sort, name].add(thing)
        holders = {each for each in follow(world.facts, world.relations.holders, self.things) if isinstance(each, str)}
        rooms = {name: place for place in sorted(holders - self.things) for name in self._names_of(place)}
        for (sort, name), things in sorted(called.items()):
            if sort != "word" or not any(name[0] in room for room in rooms):
                wider = called.get(("kind", name), set()) if sort == "thing" else set()
                yield Naming(Targeted(frozenset(things | wider), "kind" if wider else sort), sort, name)
        for name, place in rooms.items():
            yield Naming(Place(places.contents(frozenset([place])) & self.things, "named"), "place", name)

    def anchors(self, words: Sequence[PlainWord], around: Surroundings) -> list[Anchor]:
        found = [*self._phrases(words, around), *self._verbs(words)]
        # A word that names a mode is read in no other way. "Cool mode" and "to cool" are a mode even for a thing that
        # has none, and are never the verb.
        modes = [
            (mask, own)
            for own, mask, _, _ in found
            if isinstance(own, Setting) and own.value.option
            if own.value.option.noun
            or (not mask & 1 and words[places_in(mask)[0] - 1].text in known("target") and own.value.direction)
        ]
        found = [each for each in found if not any(each[1] & mask == each[1] and each[0] != own for mask, own in modes)]
        matches = list(self._index.matches(words))
        found += [match[:4] for match in matches if match.footing == EXACT and match.ways <= _SURE_WAYS]
        taken = reduce(or_, (anchor[1] for anchor in found), 0)
        # A merely related noun is offered, and never taken.
        near = (match for match in matches if match.footing in (EXACT, NEAR) and match.ways <= _NEAR_WAYS)
        kinds = (match for match in near if isinstance(match.meaning, Targeted) and match.meaning.sort == "kind")
        return [*found, *((*match[:3], NEAR) for match in kinds if not match.mask & taken)]

    def _phrases(self, words: Sequence[PlainWord], around: Surroundings) -> Iterator[Anchor]:
        places, devices, lexicon = Places(around), Devices(around.world), self._lexicon
        for phrase, mask in phrases(words, 4):
            said = phrase.split()
            if (cue := lexicon.cue(phrase, "PLACE")) is not None:
                where = places.by_cue(said)
                if where and where != "unknown":
                    things = self.things if isinstance(where, str) else places.contents(where) & self.things
                    yield Place(things, cue["place"]), mask, (f"place {cue['place']}", f"place {phrase}"), ""
            is_padded = len(said) > 1 and said[0] in known("harmless") and lexicon.cue(phrase, "LEVEL") is None
            # In "by 1 level" the last word is a unit that the attribute may not have.
            is_padded |= len(said) > 1 and said[-2][-1].isdigit() and lexicon.cue(said[-1], "GENERIC") is not None
            if not is_padded and (value := read_value(said, lexicon, devices)):
                yield (
                    Setting(value),
                    mask,
                    (f"value {sort_of(value)}", f"value of {len(said)}", *_plainness(phrase, value, lexicon)),
                    "",
                )
            for verb in _other_verbs().get(phrase, ()):
                yield Verb(verb), mask, ("verb by another word", f"{phrase} for {verb}"), ""
            complaint = lexicon.cue(" ".join(said[1:]), "COMPLAINT") if said[0] in known("wishes") else None
            if complaint and any(each.traits.get("degree") == "excessive" for each in lexicon.readings(said[0])):
                yield Verb(complaint["remedy"]), mask, ("complaint",), ""
            if (complaint := lexicon.cue(phrase, "COMPLAINT")) and "if_too" not in complaint:
                yield Verb(complaint["remedy"]), mask, ("complaint with no too",), ""
            if phrase in known("every"):
                yield EveryOne(), mask, (), ""

    def _verbs(self, words: Sequence[PlainWord]) -> Iterator[Anchor]:
        """A verb that is inflected tells of what happens, unless something has asked for that: "I want it dimmed"."""
        lexicon, is_wished = self._lexicon, any(word.text in known("wishes") | known("causing") for word in words)
        for at, word in enumerate(words):
            verbs = [word.text, *(each.lemma for each in lexicon.readings(word.text) if each.verbs and is_wished)]
            for verb in dict.fromkeys(verbs):
                form = "plain" if verb == word.text else "inflected"
                if lexicon.effects(verb) or world_effects(verb, self._world, lexicon):
                    yield Verb(verb), 1 << at, (f"verb {form}", f"verb {verb}"), ""
                for place in range(at + 1, len(words)) if verb in lexicon.effect_particles else ():
                    if words[place].text in lexicon.effect_particles[verb]:
                        where = (
                            "next"
                            if place == at + 1
                            else "last"
                            if not any(e.is_content for e in words[place + 1 :])
                            else "later"
                        )
                        features = (f"verb {form}", f"particle {where}")
                        yield Verb(f"{verb} {words[place].text}"), 1 << at | 1 << place, features, ""


def sort_of(value: SpokenValue) -> str:
    return "+".join(name for name, own, blank in zip(value._fields, value, SpokenValue(), strict=True) if own != blank)


def _plainness(word: str, value: SpokenValue, lexicon: Lexicon) -> Features:
    """How plainly a word asks for a value. "Darker" asks for less light, and "dark" may ask for more."""
    is_adjective = any(each.category == "ADJ" and "degree" not in each.traits for each in lexicon.readings(word))
    return ("direction by a plain adjective",) * bool(value.direction and value.attribute and is_adjective)


def _synonyms(name: tuple[str, ...], lexicon: Lexicon) -> list[str]:
    own = vocabulary("commands")["synonyms"]
    return [*lexicon.synonyms(" ".join(name)), *(said for said, meant in own.items() if name[-1] in meant)]


@cache
def _other_verbs() -> dict[str, list[str]]:
    verbs: dict[str, list[str]] = defaultdict(list)
    for verb, others in vocabulary("commands")["verbs"].items():
        for other in others:
            verbs[other].append(verb)
    return dict(verbs)


def may_set_something(words: Sequence[PlainWord], around: Surroundings) -> bool:
    """A quick test, which "go to the kitchen" fails: some word must say how a thing is to be."""
    lexicon, devices = around.lexicon, Devices(around.world)
    for word in words:
        if word.number is not None or word.text in _other_verbs() or word.text in known("wishes"):
            return True
        if any(
            value
            for effect in lexicon.effects(word.text)
            if "if_said" not in effect.traits
            for _, value in effect.settings
        ):
            return True
        if (value := read_value([word.text], lexicon, devices)) and value.says_something:
            return True
    return any(phrase in _other_verbs() for phrase, _ in phrases(words, 2))
