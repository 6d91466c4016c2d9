"""Sorting a command's phrases by what they say: what to act on, where, which attribute, what value, and when.

It goes by what a phrase says rather than by where it hangs, so "to 50%" is the value wherever the desk put it.
"""

from collections.abc import Sequence

from sed.compiling.accounting import Surroundings, extents_in, own_extent, whole_extent
from sed.compiling.places import Places
from sed.compiling.quantities import SpokenValue, read_value
from sed.compiling.resolving import meaning_in, needs_form
from sed.compiling.times import Period, read_period
from sed.logic.forms import Timing
from sed.meaning.frames import CaseFrame, Description, Flag, Qualifier, Slot, Sort, head_of, is_gap
from sed.meaning.senses import Extent
from sed.words.lexicon import Lexicon, VerbEffect
from sed.world.devices import Devices, catalogue
from sed.world.household.choices import Choices
from sed.world.world import World

# The prepositions that can bring in any value. Others can bring in a colour, or a value that names its attribute.
_BRING_VALUES = frozenset({"to", "into", "at", "by", "onto"})
# The prepositions that can bring in a mode. For example: "On cool", "in eco".
_HOLD_OPTIONS = frozenset({"on", "in"})
_COMPLEMENTS = (Flag.CLAUSE, Flag.INFINITIVE, Flag.BARE, Flag.GERUND)
_NO_VALUE, _NO_PERIOD = SpokenValue(), Period()


class Request:
    """A command's parts, sorted into verb, objects, places, value, times and conditions.

    Whatever is taken from the frame has its words added to `used`. Any that are left make the command fail.
    """

    def __init__(self, frame: CaseFrame, around: Surroundings) -> None:
        self.frame = frame
        self.used: set[Extent] = set()
        self.effects: list[VerbEffect] = []
        self.objects: list[Description] = []
        self.places: list[Slot] = []
        self.exceptions: list[Slot] = []
        self.conditions: list[Slot] = []
        self.purposes: list[CaseFrame] = []
        self.value = _NO_VALUE
        # The attribute that a noun has named, as "cool" names none though it speaks of temperature.
        self.named_attribute = ""
        # "By 5".
        self.difference: SpokenValue | None = None
        # Whether a "to" or an "at" brought in the value. "Turn it up 5" has none, and is by 5.
        self.is_target = False
        self.period = _NO_PERIOD
        # Where the phrases that say when begin, so that one before the verb can govern the commands after it.
        self.timed_from: list[int] = []
        self.is_negated = frame.negated
        # It only spares its object what the rest of the utterance does: "but leave the fridge on".
        self.spares = False
        # "Stop playing" asks for the opposite of what its verb does.
        self.is_reversed = False
        self.around = around
        self.devices = Devices(around.world)

    def read(self) -> None:
        """Sort each slot of the frame into its part."""
        frame = self._innermost(self.frame)
        slots = self._without_particle(frame)
        self.spares = self.spares or any("spares" in effect.traits for effect in self.effects)
        for slot in slots:
            if slot.flag in (Flag.SUBJECT, Flag.OBJECT, Flag.INDIRECT) and isinstance(slot.filler, Description):
                self._take_argument(slot, slot.filler)
            elif not self.take(slot) and slot.flag in (Flag.PREPOSITION, Flag.ADVERB) and not slot.negated:
                slot = self._without_state(slot)
                filler = self.pruned(slot.filler) if isinstance(slot.filler, Description) else slot.filler
                self.places.append(slot if filler is slot.filler else slot._replace(filler=filler))
        if self.spares and any(value for effect in self.effects for _, value in effect.settings):
            # A verb that can both spare and set is told by its object: "skip the heater" spares, and "skip this song"
            # sets.
            self.spares = any(self.around.lexicon.cue(thing.head.lemma, "PIECE") is None for thing in self.objects)

    def _without_state(self, slot: Slot) -> Slot:
        """Take a state that was parsed as a preposition: in "light off pantry", "off" is the state."""
        if slot.link is None or not (state := says_state(slot)) or not self.effects:
            return slot
        is_place = isinstance(slot.filler, Description) and Places(self.around).called(slot.filler.head.text)
        is_particle = self.frame.particle or self.around.lexicon.effects(self.frame.verb.lemma, slot.link.text)
        if not (is_place and not is_particle and self.note(SpokenValue(state=state))):
            return slot
        self.used.add(slot.link.span)
        return slot._replace(link=None)

    def read_complaint(self, complaint: Slot, remedy: list[VerbEffect]) -> None:
        """Read a complaint as a request for its remedy: "it's too dark in here" asks for more light."""
        self.effects = remedy
        self.used.update([self.frame.verb.span, own_extent(complaint)])
        for slot in (slot for slot in self.frame.slots if slot is not complaint):
            if slot.flag is Flag.SUBJECT and isinstance(slot.filler, Description):
                is_dummy = slot.filler.sort in (Sort.PRONOUN, Sort.ELLIPSIS) and not slot.filler.plural
                self.used.update([slot.filler.span] * is_dummy)
                self.objects += [slot.filler] * (not is_dummy)
                self.places += slot.filler.slots * is_dummy
            elif not self._take_idle(slot, whole_extent(slot)):
                self.places.append(slot)

    def read_circumstances(self) -> None:
        """For a verb that sets nothing: only its times, conditions and exceptions."""
        self.spares = leaves_alone(self.frame, self.around)
        for slot in self.frame.slots:
            if slot.flag in (Flag.SUBORDINATE, Flag.EXCEPTION):
                self.take(slot)
            elif slot.flag in (Flag.PREPOSITION, Flag.ADVERB) and not self._take_idle(slot, span := whole_extent(slot)):
                self._take_time(slot, span)
                # In "put the mugs in the bin except the red one", nothing is excepted from the bin.
                if isinstance(slot.filler, Description) and not slot.filler.is_several:
                    self.exceptions += [inner for inner in slot.filler.slots if inner.flag is Flag.EXCEPTION]

    def _innermost(self, frame: CaseFrame) -> CaseFrame:
        """Unwrap verbs of wishing, causing and stopping, down to the verb that says what is to happen.

        For example: "I want the lamp to be red", "make sure that it is off", "stop playing".
        """
        lexicon = self.around.lexicon
        for slot in frame.slots:
            if isinstance(slot.filler, CaseFrame) and _is_complement(slot, lexicon):
                break
        else:
            return frame
        traits = {name: value for effect in lexicon.effects(frame.verb.lemma) for name, value in effect.traits.items()}
        if not traits.keys() & {"wishes", "causes", "phase"} or option_in(slot, self.around):
            return frame
        self.used.add(frame.verb.span)
        self.is_reversed = self.is_reversed != (traits.get("phase") == "end")
        self.is_negated = self.is_negated != slot.filler.negated
        kept = [other for other in frame.slots if other is not slot and other.flag is not Flag.SUBJECT]
        for other in [slot for slot in kept if slot.flag is Flag.ATTRIBUTE]:
            if lexicon.cue(f"{frame.verb.lemma} {head_of(other.filler).text}", "ENSURE") is not None:
                self.used.add(own_extent(other))
                kept.remove(other)
        return self._innermost(slot.filler._replace(slots=(*kept, *slot.filler.slots)))

    def _without_particle(self, frame: CaseFrame) -> Sequence[Slot]:
        """Find the verb's effects. A word that makes one with it is its particle, however it was parsed."""
        lexicon, verb = self.around.lexicon, frame.verb.lemma
        self.used.add(frame.verb.span)
        if frame.particle and (effects := lexicon.effects(verb, frame.particle.lemma)):
            self.effects = effects
            self.used.add(frame.particle.span)
            return frame.slots
        slots = list(frame.slots)
        if frame.particle:
            slots.append(Slot(Flag.ADVERB, Qualifier(frame.particle)))
        for at, slot in enumerate(slots):
            is_object = slot.link and not (frame.slot(Flag.OBJECT) or frame.passive) and slot.flag is Flag.PREPOSITION
            word = slot.link if is_object else slot.filler.word if isinstance(slot.filler, Qualifier) else None
            if word and not slot.negated and (effects := lexicon.effects(verb, word.text)):
                self.effects = effects
                self.used.add(word.span)
                slots[at : at + 1] = [Slot(Flag.OBJECT, slot.filler)] if is_object else []
                return slots
        # By itself, as in "put it on cool", the name of a mode is no verb.
        self.effects = lexicon.effects(verb) if slots or not Choices.is_usual(verb) else []
        return slots

    def _take_argument(self, slot: Slot, thing: Description) -> None:
        """Take a noun phrase as an object, or as the value if there is an object already."""
        if is_gap(thing) or thing.head.traits.get("refers") in ("speaker", "hearer", "nothing"):
            return
        # The second of "make the fan 50%", and the object of "glow red".
        if not (self.objects and self.take(slot)):
            self.objects.append(self.pruned(thing))

    def pruned(self, thing: Description) -> Description:
        """A phrase without the values and times that were hung on it."""
        if not thing.slots or (needs_form(self.around.resolver, thing) and meaning_in(self.around.resolver, thing)):
            return thing
        slots = tuple(
            slot._replace(filler=self.pruned(slot.filler)) if isinstance(slot.filler, Description) else slot
            for slot in thing.slots
            if not (slot.flag is Flag.PREPOSITION and self.take(slot))
        )
        return thing if slots == thing.slots else thing._replace(slots=slots)

    def take(self, slot: Slot) -> bool:
        """Take a slot that is neither a thing nor a place."""
        if slot.flag is Flag.EXCEPTION:
            self.exceptions.append(slot)
            return True
        if self.effects and isinstance(slot.filler, CaseFrame) and self._take_option(slot, slot.filler):
            return True
        if slot.flag is Flag.SUBORDINATE:
            return self._take_subordinate(slot)
        if slot.negated or isinstance(slot.filler, CaseFrame):
            return False
        span = whole_extent(slot)
        if self._take_idle(slot, span):
            return True
        # "At 21" is a value for "set", and a time for "switch on".
        wants_value = not self.value.is_absolute and any(
            value in ("", *["more", "less"] * (slot.relation in ("by", "to")))
            for effect in self.effects
            for _, value in effect.settings
        )
        if not (wants_value and self._take_value(slot)):
            if self._take_time(slot, span):
                return True
            is_time = (own := own_extent(slot)) != span and self._take_time(slot, own)
            if not (is_time or (not wants_value and self._take_value(slot)) or self._take_start(slot)):
                return False
        for inner in () if isinstance(slot.filler, Qualifier) else slot.filler.slots:
            if not self.take(inner) and inner.flag is Flag.PREPOSITION and isinstance(inner.filler, Description):
                self.places.append(inner._replace(filler=self.pruned(inner.filler)))
        return True

    def _take_option(self, slot: Slot, clause: CaseFrame) -> bool:
        """Take a clause that is really the name of a mode: "set it to heat" parses as a purpose."""
        # A mode may be followed by a value. For example: "To cool at 20 degrees".
        further = [other for other in clause.slots if other.link and other.link.text in _BRING_VALUES]
        own = slot._replace(
            filler=clause._replace(slots=tuple(other for other in clause.slots if other not in further))
        )
        value = option_in(own, self.around)
        if value is None or not self.note(value):
            return False
        self.is_target = True
        self.used.add(whole_extent(own))
        for other in further:
            self.take(other)
        return True

    def _take_idle(self, slot: Slot, span: Extent) -> bool:
        if is_idle := self.around.is_idle(span):
            self.used.update(extents_in(slot))
        return is_idle

    def _take_time(self, slot: Slot, span: Extent) -> bool:
        period = read_period(self.around.words(span), self.around.said(span), self.around.lexicon)
        return period is not None and self._add_period(period, slot, span)

    def _add_period(self, period: Period, slot: Slot, span: Extent) -> bool:
        if (merged := self.period.merged(period)) is None:
            return False
        self.period = merged
        self.timed_from.append(slot.start)
        self.used.add(span)
        return True

    def _take_value(self, slot: Slot) -> bool:
        value = value_in(slot, self.around, self.devices)
        if value is None:
            return False
        if slot.relation == "by":
            if self.difference or not (value.number is not None or value.steps):
                return False
            self.difference = value
        elif not self.note(value):
            return False
        self.is_target = self.is_target or slot.link is not None
        self.used.add(own_extent(slot))
        return True

    def _take_start(self, slot: Slot) -> bool:
        """Take the old value of "from 5 to 3", which adds nothing. After a verb such as "switch on" it is a time."""
        if slot.relation != "from":
            return False
        is_value = read_value(self.around.words(own_extent(slot))[1:], self.around.lexicon, self.devices)
        is_start = bool(is_value) and all(
            value in ("", "more", "less") for effect in self.effects for _, value in effect.settings
        )
        self.used.update([own_extent(slot)] * is_start)
        return is_start

    def note(self, value: SpokenValue) -> bool:
        """Add to what is known of the value, unless it disagrees."""
        if value.attribute and not value.says_something:
            self.named_attribute = value.attribute
        # Once a noun has named an attribute with options, a direction word is one of them. For example: "The mode", and
        # "to cool".
        option = next((other.option for other in (value, self.value) if other.direction), None)
        if option and Choices(self.around.world).is_noun(self.named_attribute):
            self.value = value = SpokenValue(word=option.word, attribute=self.named_attribute, option=option)
        mine, theirs = (self.devices.attributes_called(other.attribute) for other in (self.value, value))
        if set(mine) & set(theirs):
            value = value._replace(attribute="")
        merged = self.value.merged(value)
        self.value = merged or self.value
        return merged is not None

    def _take_limit(self, slot: Slot) -> bool:
        """Take an "until" clause as a target value: "dim it until it is at 20%" says how far, and not how long."""
        clause, lexicon = slot.filler, self.around.lexicon
        is_until = slot.link and (lexicon.cue(slot.link.text, "TIMING") or {}).get("timing") == "until"
        moves = any(value in ("more", "less") for effect in self.effects for _, value in effect.settings)
        if not (is_until and moves and isinstance(clause, CaseFrame) and "copula" in clause.traits) or clause.negated:
            return False
        subject, words = (
            clause.slot(Flag.SUBJECT),
            self.around.words(Extent(clause.verb.span.end, whole_extent(slot).end)),
        )
        if subject is None or head_of(subject.filler).traits.get("refers") not in ("thing", "things") or not words:
            return False
        value = read_value(words[words[0] in _BRING_VALUES :], lexicon, self.devices)
        is_taken = value is not None and value.is_absolute and self.note(value)
        self.is_target = self.is_target or is_taken
        return is_taken

    def _take_subordinate(self, slot: Slot) -> bool:
        """Take a subordinate clause as a condition, a purpose, a reason or a time."""
        role, span = slot.link.traits.get("role") if slot.link else "", whole_extent(slot)
        if self._take_idle(slot, span):
            return True
        if role == "condition":
            self.conditions.append(slot)
        elif role == "purpose" and isinstance(slot.filler, CaseFrame):
            self.purposes.append(slot.filler)
        elif role == "reason" or (role == "time" and self._take_limit(slot)):
            self.used.add(span)
        elif role == "time" and slot.link and not self._take_time(slot, span):
            event = Timing(self.around.said(span), event=self.around.said(Extent(slot.link.span.end, span.end)))
            ends = (self.around.lexicon.cue(slot.link.text, "TIMING") or {}).get("timing") == "until"
            self._add_period(Period(end=event) if ends else Period(event), slot, span)
        return True


def _is_complement(slot: Slot, lexicon: Lexicon) -> bool:
    """The "to be blue" of "set it to be blue" is one, though it was parsed as a purpose."""
    if not isinstance(slot.filler, CaseFrame):
        return False
    is_purpose = bool(slot.link and slot.link.traits.get("role") == "purpose")
    describes = is_purpose and any("describes" in effect.traits for effect in lexicon.effects(slot.filler.verb.lemma))
    return slot.flag in _COMPLEMENTS or describes


def says_state(slot: Slot) -> str:
    """The state that a preposition names, unless it is one that usually says where: "off", and not "on"."""
    return catalogue().state_called(slot.link.text) if slot.link and slot.link.text not in _HOLD_OPTIONS else ""


def option_in(slot: Slot, around: Surroundings) -> SpokenValue | None:
    """The mode or the like that a clause with "to" would be, if it were none."""
    if not slot.link or slot.link.text not in _BRING_VALUES or slot.negated:
        return None
    value = read_value(around.words(whole_extent(slot))[1:], around.lexicon, Devices(around.world))
    return value if value and value.option else None


def value_in(slot: Slot, around: Surroundings, devices: Devices) -> SpokenValue | None:
    """The value that a slot gives, if it gives one."""
    filler = slot.filler
    if isinstance(filler, CaseFrame) or slot.governor:
        return None
    if (
        isinstance(filler, Description)
        and filler.numeral
        and ("garbled" in filler.numeral.traits or filler.bound not in ("", "exactly"))
    ):
        return None
    if isinstance(filler, Description) and filler.possessor and filler.possessor.head.traits.get("refers") != "thing":
        return None
    words = around.words(own_extent(slot))[len(around.words(slot.link.span)) if slot.link else 0 :]
    if isinstance(filler, Description) and filler.bound:
        words = words[1:]
    if isinstance(filler, Qualifier):
        # "Set the kitchen light" does not ask for the kitchen to be lighter.
        if filler.negated or (len(words) == 1 and around.lexicon.cue(words[0], "GENERIC") is not None):
            return None
        words = [f"{filler.amount:g}", *words] if filler.amount is not None else words
    value = read_value(words, around.lexicon, devices)
    if value is None or not value.says_something:
        # A noun for an option counts wherever it was parsed. "Preset" can also be an adjective, and so be parsed apart
        # from the thing.
        return value if value and not slot.link and Choices(around.world).is_noun(value.attribute) else None
    if isinstance(filler, Qualifier) and filler.reversed:
        value = value._replace(direction=-value.direction)
    # A word that names a thing is not taken for an option without a noun. "Upstairs" is a place, though it may also be
    # one of a speaker's sources.
    is_only_option = value.option and (value.option.noun or not _names_thing(value.option.word, around.world))
    if value.word and value.option and not (slot.link or is_only_option):
        return None
    is_brought = not slot.link or slot.relation in _BRING_VALUES or (is_only_option and slot.relation in _HOLD_OPTIONS)
    return value if is_brought or value.colour or (value.attribute and value.is_absolute) or value.share else None


def _names_thing(words: str, world: World) -> bool:
    return any(map(world.is_thing, world.names.called(words)))


def leaves_alone(frame: CaseFrame, around: Surroundings) -> bool:
    """Whether a clause only spares its object: "skip the heater", "leave it alone"."""
    lexicon, verb = around.lexicon, frame.verb.lemma
    if not lexicon.effects(verb):
        return False
    is_hinted = not lexicon.cue_openings("UNTOUCHED").isdisjoint([token.text for token in around.tokens])
    said = [" ".join(around.words(whole_extent(slot))) for slot in frame.slots] if is_hinted else []
    return any(lexicon.cue(each, "UNTOUCHED") is not None for each in (verb, *said))


def has_effect(frame: CaseFrame, lexicon: Lexicon) -> bool:
    return frame.verb.lemma in lexicon.effect_particles


def world_effects(verb: str, world: World, lexicon: Lexicon) -> list[VerbEffect]:
    """A property that is true or false gives a verb: `:isArmed` gives "arm", and "disarm"."""
    if not world.relations.has_participles:
        return []
    undone = [verb.removeprefix(cue) for cue in lexicon.cues_in("UNDOING") if verb.startswith(cue)]
    for stem, value in ((verb, "true"), *((each, "false") for each in undone)):
        for name in filter(world.relations.named, (stem + "ed", stem + "d", stem + stem[-1:] + "ed")):
            if any(attribute.takes == "truth" for attribute in Devices(world).attributes_called(name)):
                return [VerbEffect(((name, value),), {})]
    return []
