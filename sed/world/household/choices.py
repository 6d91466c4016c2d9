"""Attributes whose values are words, such as a mode or a source, and the options that each thing has for them."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from sed.world.devices import WORD, Attribute, Devices, catalogue
from sed.world.household.knowledge import Entry, entries_of, known
from sed.world.names import key_for, key_of, words_of
from sed.world.terms import Literal, Term, local_name
from sed.world.world import World


class SaidOption(NamedTuple):
    """An option as it was said: "cool", or "cool mode", which also names the attribute."""

    word: str
    noun: str = ""


@cache
def _choice_called() -> dict[str, Entry]:
    return {name: choice for choice in entries_of("Choice") for name in choice.texts("name")}


def _nouns_for(name: str) -> list[str]:
    """What people call an attribute: "fan speed" is also "speed", and "swing" is "swing mode"."""
    if choice := _choice_called().get(name):
        return [*choice.texts("name"), *choice.texts("alsoCalled")]
    return [name, name.split()[-1], *(f"{name} {each}" for each in known("options", "suffix"))]


@cache
def _synonyms() -> dict[str, str]:
    pairs = (text.split("=") for choice in entries_of("Choice") for text in choice.texts("saidAs"))
    return {key_for(said): key_for(meant) for said, meant in pairs}


def listings(world: World) -> dict[str, str]:
    """Each property that lists options, with the name of its attribute: "fan mode" for `:availableFanModes`."""
    world = getattr(world, "recorded", world)
    found: dict[str, str] | None = world.memory.get("listings")
    if found is None:
        found, patterns = {}, [each.split("{}") for each in known("options", "pattern")]
        for prop in sorted(world.stated.predicates):
            name = " ".join(words_of(local_name(prop))).removeprefix("has ")
            for before, after in (
                pattern for pattern in patterns if name.startswith(pattern[0]) and name.endswith(pattern[1])
            ):
                stem = name[len(before) : len(name) - len(after)]
                things = world.stated.table(prop)
                is_attribute = stem.rpartition(" ")[2] in _choice_called() or world.relations.named(stem)
                if is_attribute and any(map(Devices(world).kinds_of, things)):
                    found[prop] = stem
        world.memory["listings"] = found
    return found


class Choices:
    def __init__(self, world: World) -> None:
        self._world = world
        self._devices = Devices(world)

    def _texts(self, terms: Sequence[Term]) -> dict[str, str]:
        """A state such as "off" is no option: there are other ways to ask for it."""
        texts = (literal.text if isinstance(literal, Literal) else self._world.label(literal) for literal in terms)
        return {key_for(text): text for text in sorted(texts) if text.lower() not in catalogue().pairs}

    @property
    def _vocabulary(self) -> tuple[dict[str, str], frozenset[str], frozenset[str]]:
        """Every option by its key, every noun for an attribute that has options, and all their words."""
        world = self._world
        if (found := world.findings.get("options")) is None:
            options: dict[str, str] = {}
            nouns = {noun for name in listings(world).values() for noun in _nouns_for(name)}
            for choice in entries_of("Choice") if self._devices.exist else ():
                is_recorded = any(name in nouns or world.relations.named(name) for name in choice.texts("name"))
                if is_recorded or choice.texts("isEvident"):
                    nouns.update(choice.texts("name"), choice.texts("alsoCalled"))
                said = (text.partition("=")[0] for text in choice.texts("saidAs"))
                options |= {key_for(each): each for each in (*choice.texts("usual"), *said)}
                for prop in (prop for name in choice.texts("name") for prop in world.relations.named(name)):
                    options |= self._texts(list(world.some_values(prop)))
            for prop in listings(world):
                options |= self._texts(list(world.stated.table(prop, backwards=True)))
            words = frozenset(word for each in (*options.values(), *nouns) for word in (*words_of(each), key_for(each)))
            found = world.findings["options"] = options, frozenset(nouns), words
        return found

    def is_noun(self, words: str) -> bool:
        return words in self._vocabulary[1]

    def has_word(self, word: str) -> bool:
        return word in self._vocabulary[2]

    @property
    def _listed(self) -> tuple[frozenset[str], frozenset[str]]:
        """The keys of the options that the world lists, and of the words that begin them."""
        world = self._world
        if (found := world.findings.get("listed options")) is None:
            terms = [term for prop in listings(world) for term in world.stated.table(prop, backwards=True)]
            texts = self._texts(terms)
            starts = (key_of(words[:end]) for words in map(words_of, texts.values()) for end in range(1, len(words)))
            found = world.findings["listed options"] = frozenset(texts), frozenset(starts)
        return found

    def is_listed(self, words: str) -> bool:
        return key_for(words) in self._listed[0]

    def begins_listed(self, words: str) -> bool:
        return key_for(words) in self._listed[1]

    def said_in(self, words: Sequence[str]) -> SaidOption | None:
        """The option that these words name, with a noun for its attribute before or after it, if there is one."""
        options, nouns, _ = self._vocabulary
        cuts = [(words[:at], words[at:]) for at in range(1, len(words))]
        for value, noun in ((words, ()), *cuts, *(cut[::-1] for cut in reversed(cuts))):
            key = key_of(part for word in value for part in words_of(word))
            if key in options and (not noun or " ".join(noun) in nouns):
                return SaidOption(options[key], " ".join(noun))
        return None

    @staticmethod
    def is_usual(word: str) -> bool:
        key = _synonyms().get(key_for(word), key_for(word))
        return any(key == key_for(text) for choice in entries_of("Choice") for text in choice.texts("usual"))

    def setting(self, thing: str, option: SaidOption, *, only_usual_attributes: bool) -> tuple[Attribute, str] | None:
        """The attribute of a thing that can take an option, and the option as the world spells it."""
        key = key_for(option.word)
        for name, attribute, options in self._of(thing):
            is_usual = name in _choice_called()
            is_meant = option.noun in _nouns_for(name) if option.noun else is_usual or not only_usual_attributes
            if is_meant and (own := options.get(key) or options.get(_synonyms().get(key, ""))):
                return attribute, own
        return None

    def lists(self, thing: str, attribute: Attribute) -> bool:
        """Whether the world says just which options a thing has for an attribute."""
        own = (name for prop, name in listings(self._world).items() if self._world.stated.objects(thing, prop))
        return not set(own).isdisjoint(attribute.names)

    def _of(self, thing: str) -> Iterator[tuple[str, Attribute, dict[str, str]]]:
        """Each of a thing's attributes by its name, with its options: a mode first, then a preset, and so on."""
        world, facts = self._world, self._world.facts
        listed = {name: own for prop, name in listings(world).items() if (own := world.stated.objects(thing, prop))}
        kinds = {kind.name for kind in self._devices.kinds_of(thing)}
        for name in dict.fromkeys([*_choice_called(), *listed]):
            choice, named = _choice_called().get(name), world.relations.named(name)
            prop = next((each for each in named if facts.objects(thing, each)), None)
            usual = choice.texts("usual") if choice and not kinds.isdisjoint(choice.texts("usualFor")) else []
            # A thermostat whose state is "heat" has modes, though nothing is called that.
            is_evident = (
                choice and name in choice.texts("isEvident") and not listed and self._state_is_among(thing, usual)
            )
            if not (prop or name in listed or is_evident):
                continue
            others = [*map(Literal, usual), *(world.some_values(prop) if prop else ())]
            first, *rest = name.split()
            own = local_name(prop) if prop else first + "".join(map(str.capitalize, rest))
            yield name, Attribute(own, WORD, (name,)), self._texts(listed.get(name, others))

    def _state_is_among(self, thing: str, values: Sequence[str]) -> bool:
        properties = (prop for name in catalogue().state_properties for prop in self._world.relations.named(name))
        states = (term for prop in properties for term in self._world.facts.objects(thing, prop))
        return any(" ".join(words_of(self._world.label(state))) in values for state in states)
