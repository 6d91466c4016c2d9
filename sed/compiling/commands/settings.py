"""Which attribute of a thing a request sets, and to what. A thing that has none that fits is not what was meant."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sed.compiling.commands.requests import Request
from sed.compiling.quantities import SpokenValue
from sed.logic.units import converted
from sed.world.devices import COLOUR, NUMBER, STATE, TRUTH, WORD, Attribute, Control, Scalar, catalogue
from sed.world.household.choices import Choices, SaidOption
from sed.world.terms import Things, local_name

_DIRECTIONS = {"more": 1, "less": -1}
# In an `effect` line, these stand for whichever attribute fits, and for the opposite of the present state.
_ANY, TOGGLE = "level", "toggle"


class NewSetting(NamedTuple):
    """A change to one attribute: to a `value`, or `by` an amount. With neither, it is toggled."""

    attribute: Attribute
    value: Scalar | None = None
    by: float | None = None
    unit: str | None = None


class Settings:
    """Works out what a request would set on any one thing."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._devices = request.devices
        self._value = said = request.value
        self._choices = Choices(request.around.world)
        self._has_level = bool(said.number is not None or said.share is not None or said.colour or said.word)
        self._skips_what_is_so = any("unless_so" in effect.traits for effect in request.effects)
        self._found: dict[tuple[str, bool], list[NewSetting]] = {}
        self._options = [
            option
            for effect in request.effects
            for option in effect.settings
            if "if_said" not in effect.traits or request.value.state == option[1]
        ]

    def of(self, thing: str, by_name: bool) -> list[NewSetting]:
        """The settings for a thing, or none if it cannot be set so.

        A thing that is not picked out `by_name`, but only covered by "everything", must have the very state that is
        asked for.
        """
        if (settings := self._found.get((thing, by_name))) is None:
            settings = self._found[thing, by_name] = self._of(thing, by_name)
        return settings

    def _of(self, thing: str, by_name: bool) -> list[NewSetting]:
        if (members := self._devices.members_of(thing)) != {thing}:
            own = (self.of(member, by_name) for member in sorted(members))
            return next(filter(None, own), []) if by_name else []
        if self._devices.is_read_only(thing):
            return []
        if not by_name and any(kind.only_by_name for kind in self._devices.kinds_of(thing)):
            return []
        if (option := self._value.option) and (chosen := self._chosen(thing, option)) is not None:
            return chosen
        for name, value in self._options:
            if name == STATE and self._skips_what_is_so and self._devices.is_in_state(thing, value):
                continue
            if settings := self._option(thing, name, value, by_name):
                return settings
        return []

    def likeliest(self, things: Things) -> Things:
        """Of things that were not named, "pause the music" is for those that are playing, if any is."""
        known, needs = catalogue(), dict[str, str]()
        for thing, setting in ((one, other) for one in things for other in self.of(one, False)[:1]):
            if state := known.presupposed.get(
                str(setting.value) if setting.attribute.states else setting.attribute.name
            ):
                needs[thing] = state
        idle = {thing for thing, state in needs.items() if not self._devices.is_in_state(thing, state)}
        return things if len(idle) == len(needs) else things - idle

    def _chosen(self, thing: str, option: SaidOption) -> list[NewSetting] | None:
        """A mode, a preset or a source. None if the words are to be read in some other way, as in "make it cool"."""
        said, request = self._value, self._request
        is_plain = bool(said.word or option.noun)
        if request.difference or request.is_reversed or not (is_plain or request.is_target or self._switches_on):
            return None
        if not (self._switches_on or (_ANY, "") in self._options):
            return None
        noun = option.noun or request.named_attribute or (said.attribute if said.word else "")
        if own := self._choices.setting(thing, option._replace(noun=noun), only_usual_attributes=not is_plain):
            if said.number is None or option.word[0].isdigit():
                return [NewSetting(*own)]
            # A mode may come with a level. For example: "To cool at 20 degrees".
            level = next(
                filter(None, (self._absolute(thing, control) for control in self._controls(thing, _ANY))), None
            )
            return [NewSetting(*own), level] if level else []
        # A usual mode is never read as a direction. "To cool" is a mode even for a thing that has none, and never a
        # degree less.
        return [] if said.direction and self._choices.is_usual(option.word) else None

    @property
    def _switches_on(self) -> bool:
        """Whether the verb switches things on, and so may also choose a mode: "turn on eco mode"."""
        return (STATE, catalogue().attributes["power"].states[0]) in self._options

    def _option(self, thing: str, name: str, value: str, by_name: bool) -> list[NewSetting]:
        """The settings that one of the verb's effects would make: a state, a fixed value, or a level."""
        said, difference = self._value, self._request.difference
        is_amount = bool(difference or said.steps or said.direction) or self._has_level
        if name == STATE and (named := self._devices.attributes_called(said.attribute)) and named[0].is_momentary:
            # A momentary attribute is set when the verb only names the state that it presupposes. "Play the next song"
            # skips to it.
            return self._level(thing, _ANY, 0) if value == catalogue().presupposed.get(named[0].name) else []
        if name == _ANY and value in _DIRECTIONS and said.state and self._request.is_target and not is_amount:
            # A direction and a state must agree: "down until it is off" switches off, and "up until it is off" is
            # nothing.
            pair = catalogue().pair_of(said.state)
            is_ahead = pair is not None and said.state == pair.states[_DIRECTIONS[value] < 0]
            return self._state(thing, said.state, by_name) if is_ahead else []
        if said.state and name not in (_ANY, STATE):
            return []
        if name == STATE or (name == _ANY and not value and (said.state or not is_amount)):
            state = value or said.state or (TOGGLE if said.attribute in catalogue().state_properties else "")
            if value == TOGGLE and said.state:
                state = said.state
            elif said.state and said.state != state:
                return []
            settings = self._state(thing, state, by_name) if state else []
            if settings and said.attribute and not is_amount and not self._names_state(settings[0].attribute):
                return []
            return self._with_level(thing, settings[0]) if settings and is_amount else settings
        if value and value not in _DIRECTIONS:
            fixed = [] if is_amount else self._fixed(thing, name, value)
            # A blind is stopped only by name.
            return [setting for setting in fixed if by_name or not setting.attribute.is_momentary]
        return self._level(thing, name, _DIRECTIONS.get(value, 0))

    def _names_state(self, pair: Attribute) -> bool:
        """Whether the attribute that was named is the state, as in "toggle the door's position"."""
        named = self._devices.attributes_called(self._value.attribute)
        is_toggled = any(value == TOGGLE for _, value in self._options)
        return pair in named or (is_toggled and any(pair.name in attribute.goes_with for attribute in named))

    def _state(self, thing: str, state: str, by_name: bool) -> list[NewSetting]:
        """Set a state, or the one that this kind of thing has in its place."""
        known = catalogue()
        if state == TOGGLE:
            pairs = [control for control in self._devices.controls(thing) if control.attribute.states]
            return [
                NewSetting(control.attribute) for control in sorted(pairs, key=lambda other: other.value is None)[:1]
            ]
        treated = [kind.treats[state] for kind in self._devices.kinds_of(thing) if state in kind.treats and by_name]
        for each in (*treated, state):
            if (pair := known.pair_of(each)) and self._devices.control(thing, pair):
                return [NewSetting(pair, pair.opposite(each) if self._request.is_reversed else each)]
        return []

    def _with_level(self, thing: str, state: NewSetting) -> list[NewSetting]:
        """Combine a state with an amount.

        "Open the blind to 50%" sets only a position. "Switch the lamp on at 50%" sets a state and a brightness.
        """
        pair = state.attribute
        if pair.name == "power" and state.value != pair.states[0]:
            return []
        direction = (
            (1 if state.value == pair.states[0] else -1)
            if not self._value.is_absolute or self._request.difference
            else 0
        )
        level = self._level(thing, _ANY, direction)
        if not level or state.value is None:
            return []
        return (
            level
            if pair.name in level[0].attribute.goes_with
            else [state, *level]
            if state.value == pair.states[0]
            else []
        )

    def _fixed(self, thing: str, name: str, value: str) -> list[NewSetting]:
        """The verb gives the value: `effect mute = muted true`."""
        for attribute in self._attributes_named(name):
            fixed: Scalar = value == "true" if attribute.takes == TRUTH else value
            if attribute.takes == NUMBER and value.lstrip("-").replace(".", "", 1).isdecimal():
                fixed = float(value)
            if self._devices.control(thing, attribute) and not self._request.is_reversed:
                return [NewSetting(attribute, fixed)] if self._is_said_of(attribute) else []
        return []

    def _is_said_of(self, attribute: Attribute) -> bool:
        """Whether the attribute that was named, if any, goes with this one, as "volume" does with muting."""
        named = self._devices.attributes_called(self._value.attribute)
        return not self._value.attribute or any(
            other == attribute or other.name in attribute.goes_with for other in named
        )

    def _attributes_named(self, name: str) -> Sequence[Attribute]:
        known = catalogue().attributes
        return [known[name]] if name in known else self._devices.attributes_called(name.replace("_", " "))

    def _controls(self, thing: str, name: str) -> Iterator[Control]:
        """The thing's controls that fit both the verb's attribute and any that was named."""
        named = self._devices.attributes_called(self._value.attribute) if self._value.attribute else None
        own = self._attributes_named(name) if name != _ANY else None
        if named is None and own is None:
            yield from self._devices.controls(thing)
            named = tuple(self._devices.attributes_with(self._value.word)) if self._value.word else ()
        for attribute in named if named is not None else own or ():
            if (own is None or attribute in own) and (control := self._devices.control(thing, attribute)):
                yield control

    def _as_named(self, thing: str, control: Control) -> Attribute:
        """Keep a property's own name where it is no usual attribute of the thing, like a humidifier's `:intensity`."""
        attribute, kinds = control.attribute, self._devices.kinds_of(thing)
        is_its_own = not any(attribute.name in kind.attributes for kind in kinds)
        is_named = control.property in self._request.around.world.relations.named(self._value.attribute)
        if is_its_own and is_named and control.property and attribute.names[0] not in self._value.attribute:
            return attribute._replace(name=local_name(control.property))
        return attribute

    def _level(self, thing: str, name: str, direction: int) -> list[NewSetting]:
        """Set the first control that can take the amount, to a value or by a step."""
        said = self._value
        if self._request.is_reversed or direction * said.direction < 0:
            return []
        direction, amount = direction or said.direction, self._request.difference
        if direction and said.number is not None and not (amount or self._request.is_target):
            said, amount = SpokenValue(), said
        for control in self._controls(thing, name):
            control = control._replace(attribute=self._as_named(thing, control))
            if amount or not said._replace(state="").is_absolute:
                setting = self._relative(thing, control, direction, amount or said)
                setting = None if amount and said.is_absolute else setting
            else:
                setting = self._absolute(thing, control)
            if setting:
                return [setting]
        return []

    def _as_recorded(self, thing: str, control: Control, unit: str) -> Attribute | None:
        """The attribute without its range, if the world keeps it in a unit of its own. None if `unit` will not do."""
        attribute, own = control.attribute, self._devices.unit_of(thing, control.property)
        if unit in attribute.units:
            return attribute
        is_beyond = isinstance(control.value, float) and attribute.most is not None and control.value > attribute.most
        # A thing of no kind that we know may well have its speed in rpm.
        is_free = unit and not own and not self._devices.kinds_of(thing)
        if attribute.units and not (is_beyond or is_free) and (not own or own in attribute.units):
            return None if unit else attribute
        fits = not (unit and own) or converted(1, unit, own, self._request.around.lexicon) is not None
        return attribute._replace(least=None, lowest=None, most=None) if fits else None

    def _relative(self, thing: str, control: Control, direction: int, amount: SpokenValue) -> NewSetting | None:
        """A change by an amount, or by so many of the attribute's steps."""
        attribute = self._as_recorded(thing, control, amount.unit) if control.attribute.takes == NUMBER else None
        # A room is not made warmer by the colour temperature of its lights.
        if self._value.attribute in control.attribute.also_called and not amount.unit:
            return None
        if attribute is None or not direction or (amount.number is not None and amount.number <= 0):
            return None
        size = amount.number if amount.number is not None else attribute.step * (amount.steps or 1)
        return NewSetting(attribute, by=direction * size, unit=amount.unit or None)

    def _absolute(self, thing: str, control: Control) -> NewSetting | None:
        """A change to a number, a share of the range, a colour or a word."""
        said, attribute = self._value, control.attribute
        if said.colour or said.word:
            word = said.colour or said.word
            is_known = attribute.takes == WORD and attribute in self._devices.attributes_with(word)
            is_known = is_known and not self._choices.lists(thing, attribute)
            return NewSetting(attribute, word) if is_known or (attribute.takes == COLOUR and said.colour) else None
        recorded = self._as_recorded(thing, control, said.unit) if attribute.takes == NUMBER else None
        if recorded is None:
            return None
        if said.share is None:
            # A lamp's "temperature" is its colour temperature, but not if it is to be 25.
            is_outside = recorded.least is not None and (said.number or 0) < recorded.least
            if is_outside and said.attribute and said.attribute not in attribute.names:
                return None
            return NewSetting(recorded, said.number, unit=said.unit or None)
        if recorded.least is None or recorded.most is None:
            return None
        value = recorded.least + (recorded.most - recorded.least) * said.share / 100
        return NewSetting(recorded, max(value, recorded.lowest or value))
