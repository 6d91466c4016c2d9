"""From a run of a command's parts to the acts that it could be.

What a verb and a value set on a thing is decided by `Settings`, just as it is for a compiled command.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sed.assembling.commands.anchors import Controls, EveryOne, Place, Setting, Targeted, Verb, known, sort_of
from sed.assembling.search import Features, Part
from sed.assembling.words import PlainWord
from sed.compiling.accounting import Surroundings
from sed.compiling.commands.requests import Request, world_effects
from sed.compiling.commands.settings import NewSetting, Settings
from sed.compiling.places import Places
from sed.compiling.quantities import SpokenValue
from sed.logic import forms
from sed.meaning.frames import CaseFrame
from sed.words.lexicon import VerbEffect
from sed.world.devices import Devices, catalogue
from sed.world.terms import NOTHING, Things

_ANY_LEVEL = VerbEffect((("level", ""),), {})
_MAX_NAMESAKES = 3


class Built(NamedTuple):
    things: Things
    setting: NewSetting
    features: Features

    @property
    def act(self) -> forms.Assignment:
        return forms.Assignment(forms.Named(self.things), *self.setting)


def effects_of(verb: Verb, around: Surroundings) -> list[VerbEffect]:
    return around.lexicon.effects(*verb.name.split()) or world_effects(verb.name, around.world, around.lexicon)


def outcome_word(setting: NewSetting) -> str:
    """The word by which features call a setting's outcome. "off", "more", "true", or only "value"."""
    if setting.by is not None:
        return "more" if setting.by > 0 else "less"
    return str(setting.value).lower() if setting.attribute.states or isinstance(setting.value, bool) else "value"


class Builder:
    def __init__(self, words: Sequence[PlainWord], controls: Controls, frame: CaseFrame, around: Surroundings) -> None:
        self._words, self._controls, self._frame, self._around = words, controls, frame, around
        self._devices = Devices(around.world)
        places = Places(around)
        self._here = places.contents(places.here)
        self._said = {word.lemma for word in words}
        self._settings: dict[object, Settings | None] = {}

    def acts(self, parts: Sequence[Part]) -> Iterator[Built]:
        verbs, values, targets, places = (
            [part for part in parts if isinstance(part.meaning, role)] for role in (Verb, Setting, Targeted, Place)
        )
        # In "the red mug", the colour says which mug.
        for value in (value for value in values if value.start and any(value.end == part.start for part in targets)):
            if self._words[value.start - 1].text in known("definite") and value.meaning.value.is_absolute:
                return
        # With no thing named, a noun after "the" is a thing that is missing: "the fan" is not the mode "fan only".
        for value in (value for value in values if value.start and not targets and value.meaning.value.option):
            if self._words[value.start - 1].text in known("definite") and not value.meaning.value.option.noun:
                return
        # A bare "off" is for muting only beside a word for what is heard.
        others = (verb for verb in verbs if "verb by another word" in verb.features and verb.mask.bit_count() == 1)
        is_bare = any(not self._words[verb.start].is_content for verb in others)
        if is_bare and not any(value.meaning.value.attribute for value in values):
            return
        key = tuple((part.meaning, part.start) for part in (*verbs, *values))
        if key not in self._settings:
            self._settings[key] = self._settings_for(verbs, values)
        if (settings := self._settings[key]) is None:
            return
        things = self._controls.things.intersection(*(part.meaning.things for part in (*targets, *places)))
        traits = {
            name: own
            for verb in verbs
            for effect in effects_of(verb.meaning, self._around)
            for name, own in effect.traits.items()
        }
        helpers = [self._devices.of_kind(kind) for kind in catalogue().kinds if kind.name == traits.get("with")]
        if helpers:
            # A helper that roams need not be in the place. "Vacuum the hall" is for the vacuum cleaner, wherever that
            # is.
            anywhere = self._controls.things.intersection(*(part.meaning.things for part in targets))
            things = helpers[0] & (anywhere if "anywhere" in traits and not places else things)
        groups: dict[tuple[NewSetting, str], set[str]] = defaultdict(set)
        for thing in sorted(things):
            own = settings.of(thing, bool(targets or helpers))
            if len(own) == 1 and _is_in_range(own[0]):
                kinds = self._devices.kinds_of(thing)
                groups[own[0], kinds[0].name if kinds and not targets else ""].add(thing)
        verb = verbs[0].meaning.name if verbs else "no verb"
        said = " ".join(sorted(sort_of(part.meaning.value) for part in values))
        naming = "+".join(sorted({part.meaning.sort for part in targets})) or "nothing"
        before = self._words[targets[0].start - 1].text if targets and targets[0].start else ""
        before = before if before in known("harmless") else ""
        for (setting, kind), own_things in groups.items():
            attribute = setting.attribute.name if setting.attribute.name in catalogue().attributes else "own"
            what = f"{attribute} {outcome_word(setting)}"
            features = (
                f"{verb} sets {what}",
                f"{verb} with {said}",
                f"names {naming}",
                f"sets {what} naming {bool(targets)} {'attribute' in said} {bool(places)}",
                f"one of {min(len(groups), 3)} settings naming {bool(targets)}",
                *([f"unnamed {kind} {attribute}"] * (not targets)),
            )
            for chosen, scope in self._scopes(frozenset(own_things), parts, targets, places, setting):
                controls = (self._devices.control(thing, setting.attribute) for thing in chosen)
                is_so = all(control and control.value == setting.value for control in controls)
                yield Built(
                    chosen, setting, (*features, *scope, f"{scope[-1]} after {before}", *["is so already"] * is_so)
                )

    def _settings_for(self, verbs: Sequence[Part], values: Sequence[Part]) -> Settings | None:
        request = Request(self._frame, self._around)
        request.effects = effects_of(verbs[0].meaning, self._around) if verbs else [_ANY_LEVEL]
        for part in values:
            value, before = part.meaning.value, self._words[part.start - 1].text if part.start else ""
            if before in known("difference") and value.share is not None:
                value = SpokenValue(number=value.share)
            if before in known("difference") and (value.number is not None or value.steps) and not request.difference:
                request.difference = value
            elif before in known("origin") or not request.note(value):
                return None
            request.is_target |= before in known("target") and value.says_something
        is_said = request.value.says_something or any(own for effect in request.effects for _, own in effect.settings)
        is_spared = any(effect.traits.keys() & {"spares", "keeps"} for effect in request.effects)
        return Settings(request) if is_said and not verbs[1:] and not is_spared else None

    def _scopes(
        self,
        things: Things,
        parts: Sequence[Part],
        targets: Sequence[Part],
        places: Sequence[Part],
        setting: NewSetting,
    ) -> Iterator[tuple[Things, Features]]:
        """Of the things that fit: all, those in the speaker's room, the one whose whole name was said, or any one."""
        is_every = any(isinstance(part.meaning, EveryOne) for part in parts)
        is_plural = any(self._words[part.end - 1].is_plural for part in targets)
        spreads = all(any(kind.spreads for kind in self._devices.kinds_of(thing)) for thing in things)
        names = self._controls.names
        whole = frozenset(thing for thing in things if any(self._said.issuperset(name) for name in names[thing]))
        # A plural that is to be locked covers every room. "The locks" are all of them, wherever the speaker is.
        is_every |= is_plural and setting.attribute.name == "locking"
        here = NOTHING if places or is_every else things & self._here
        if len(things) == 1:
            yield things, ("the only one",)
            return
        if here:
            yield here, ("those here",)
        if whole and whole not in (things, here) and not is_every:
            yield whole, (f"by whole name {is_plural} {bool(here)}",)
        if here != things and (is_every or is_plural or spreads):
            about = f"every {is_every} place {bool(places)} here {bool(here)}"
            yield things, (f"all of them {about}", f"all of them plural {is_plural} named {bool(targets)} {about}")
        elif not (here or whole) and len(things) <= _MAX_NAMESAKES:
            yield from ((frozenset([thing]), ("any one of them",)) for thing in sorted(things))


def _is_in_range(setting: NewSetting) -> bool:
    attribute, value = setting.attribute, setting.value
    if isinstance(value, str | bool) or value is None or attribute.least is None or attribute.most is None:
        return True
    return attribute.least <= value <= attribute.most
