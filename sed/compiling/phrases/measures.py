"""What things are measured by, and against: the number behind a noun, an adjective or a verb, and the amount said."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from sed.compiling.accounting import Surroundings
from sed.compiling.phrases.links import Links
from sed.compiling.phrases.readings import Account, using
from sed.compiling.quantities import amount_at
from sed.compiling.times import date_at
from sed.logic import forms
from sed.logic.forms import Comparator
from sed.logic.paraphrase.vocabulary import path_words
from sed.logic.units import converted
from sed.meaning.frames import Description, Qualifier, Sort
from sed.meaning.senses import Extent, Word
from sed.reference.properties import DISTANT, PART_OF_NAME, Match, scales_of
from sed.world.devices import NUMBER, Attribute, Devices, catalogue
from sed.world.names import names_of
from sed.world.paths import Path, chain, either, step
from sed.world.signatures import DATES, NUMBERS, Kinds

BOUNDS = {
    "at_least": Comparator.AT_LEAST,
    "at_most": Comparator.AT_MOST,
    "more_than": Comparator.MORE,
    "fewer_than": Comparator.LESS,
    "exactly": Comparator.EQUAL,
    "": Comparator.EQUAL,
}
_YEARS = range(1000, 2200)


class Gauge(NamedTuple):
    """A way from things to a value of theirs."""

    cost: int
    path: Path
    kinds: Kinds
    meaning: str = ""
    # Less of the value is more of the adjective.
    falling: bool = False
    # It is the value of something that they have, as a state's elevation is that of its points.
    is_indirect: bool = False


class Amount(NamedTuple):
    """A number or a date as it was said, with its unit and any bound such as "at least"."""

    value: float | str
    unit: str
    operator: Comparator
    span: Extent

    @property
    def may_be_date(self) -> bool:
        return isinstance(self.value, str) or (not self.unit and self.value in _YEARS)


class Measures:
    def __init__(self, around: Surroundings, links: Links) -> None:
        self._around = around
        self._links = links
        self._words = links.words
        self._devices = Devices(around.world)

    def _gauges(self, matches: Sequence[Match], kinds: Kinds) -> list[Gauge]:
        """Properties of different kinds are one gauge. Two of the same kind are rivals."""
        gauges: list[Gauge] = []
        for cost, name, falling in matches:
            own = kinds & name.starts
            at = next(
                (at for at, gauge in enumerate(gauges) if gauge.kinds.isdisjoint(own) and gauge.falling == falling),
                None,
            )
            if at is not None and cost <= gauges[at].cost + PART_OF_NAME:
                path = either([gauges[at].path, name.path])
                gauges[at] = gauges[at]._replace(path=path, kinds=gauges[at].kinds | own)
            elif all(gauge.path != name.path for gauge in gauges):
                gauges.append(
                    Gauge(cost, name.path, own, path_words(name.path, self._around.world) if cost else "", falling)
                )
        return gauges

    def of_noun(self, words: Sequence[str], kinds: Kinds, *, far: bool = False) -> list[Gauge]:
        """The values that a noun names. With `far`, a value may be that of something one link away."""
        matches = [match for match in self._words.nouns(words, kinds) if match.name.is_literal]
        attribute = next(iter(self._devices.attributes_called(" ".join(words))), None)
        if attribute and attribute.name.startswith(" ".join(words)):
            # A measured value comes before a target of the same name: "the temperature" is not what the thermostat is
            # set to.
            reported = [
                match
                for name in attribute.readings
                for match in self._words.nouns(name.split(), kinds)
                if not match.cost
            ]
            matches = reported or matches
        elif attribute and attribute.readings and " ".join(words) in attribute.names:
            return self.of_setting(kinds, [attribute])
        if not matches and " ".join(words) in catalogue().state_properties and self.has_devices:
            # A device's "status" is its state.
            own = (match for name in catalogue().state_properties for match in self._words.nouns(name.split(), kinds))
            matches = [match for match in own if match.name.is_literal and not match.cost]
        matches = matches or self._of_sensors(words, kinds)
        gauges = self._gauges(matches, kinds)
        if gauges or not far:
            return gauges
        # A setting is never read off a linked thing: a room is not as warm as its thermostat's target.
        every = self._links.signatures.all_kinds
        settings = (
            [gauge.path for gauge in self.of_setting(every, [attribute])] if attribute and attribute.readings else []
        )
        return self._at_one_remove(
            lambda others: [gauge for gauge in self.of_noun(words, others) if gauge.path not in settings], kinds
        )

    def of_setting(self, kinds: Kinds, attributes: Sequence[Attribute] = ()) -> list[Gauge]:
        """What devices have been set to: in one of these attributes, or else in the first that their kind has."""
        known = catalogue().attributes
        for name in dict.fromkeys(
            name for kind in sorted(kinds) for own in self._devices.kinds_of_class(kind) for name in own.attributes
        ):
            if known[name].takes == NUMBER and (known[name] in attributes or not attributes):
                own = frozenset(
                    kind for kind in kinds if any(name in k.attributes for k in self._devices.kinds_of_class(kind))
                )
                paths = (step(prop) for prop, _ in self._devices.properties(known[name]))
                if gauges := [Gauge(0, path, own) for path in paths if own & self._links.signatures.starts(path)]:
                    return gauges[:1]
        return []

    def _of_sensors(self, words: Sequence[str], kinds: Kinds) -> list[Match]:
        """A sensor's reading goes by the name of its class: a `TemperatureSensor`'s `value` is a temperature."""
        facts, devices = self._around.world.facts, catalogue()
        sensors = next(kind.names for kind in devices.kinds if kind.read_only)
        named = {
            kind for kind in kinds for own in names_of(facts, kind) if own[-1] in sensors and own[:-1] == list(words)
        }
        return [
            match._replace(name=match.name._replace(starts=frozenset(named)))
            for match in self.readings(frozenset(named))
        ]

    def readings(self, kinds: Kinds) -> list[Match]:
        """The property that holds what a sensor reads."""
        names = self._around.lexicon.cues_in("READING")
        return [
            match
            for name in names
            for match in self._words.nouns([name], kinds)
            if not match.cost and match.name.is_literal
        ]

    def is_sensor(self, thing: str) -> bool:
        return self._devices.is_read_only(thing)

    @staticmethod
    def is_sensor_noun(word: str) -> bool:
        return any(word in kind.names for kind in catalogue().kinds if kind.read_only)

    @property
    def has_devices(self) -> bool:
        return self._devices.exist

    def _at_one_remove(self, gauges_of: Callable[[Kinds], list[Gauge]], kinds: Kinds) -> list[Gauge]:
        """Values of things that are one link away, as a state's elevation is that of its highest point."""
        gauges = []
        for gauge in gauges_of(self._links.signatures.all_kinds - kinds):
            links = [
                link
                for kind in sorted(gauge.kinds)
                for link in self._links.by_relation("with", kinds, frozenset([kind]))[:1]
            ]
            if links := [other for other in links if other.cost <= min(link.cost for link in links) + 1]:
                path = chain(either(link.path for link in links), gauge.path)
                cost = gauge.cost + DISTANT + links[0].cost
                gauges.append(
                    Gauge(
                        cost,
                        path,
                        frozenset().union(*(link.kinds for link in links)),
                        path_words(path, self._around.world),
                        gauge.falling,
                        True,
                    )
                )
        return gauges

    def of_adjective(self, word: Word, kinds: Kinds, *, far: bool = False) -> list[Gauge]:
        """The values that an adjective compares by: `length` for "long". With `far`, of linked things too."""
        scales = scales_of(word.lemma, word.traits, self._around.lexicon)
        known = catalogue().attributes.get(scales[0]["scale"]) if scales else None
        is_told = self._words.told("ADJ", word.lemma) is not None
        if known and known.readings and not is_told and (gauges := self.of_noun([known.name], kinds)):
            return [gauge._replace(falling="falling" in scales[0]) for gauge in gauges]
        if self._around.lexicon.cue(word.lemma, "MAGNITUDE") is not None and (own := self._namesakes(kinds)):
            return [gauge._replace(falling=any("falling" in scale for scale in scales[:1])) for gauge in own]
        gauges = self._gauges(self._words.adjectives(word.lemma, word.traits, kinds), kinds)
        return (
            gauges if gauges or not far else self._at_one_remove(lambda others: self.of_adjective(word, others), kinds)
        )

    def is_time_taken(self, adjective: Word, noun: str) -> bool:
        """Whether more of the adjective is less of the noun: the fastest time is the least."""
        scales = scales_of(adjective.lemma, adjective.traits, self._around.lexicon)
        inverse_of = (self._around.lexicon.cue(noun, "INVERSE") or {}).get("scale")
        return any(scale["scale"] == inverse_of for scale in scales[:1])

    def _namesakes(self, kinds: Kinds) -> list[Gauge]:
        """A tip is as large as its `tip`. That costs a little, so "the largest tip" is first of all the number."""
        nouns = [own for kind in kinds for own in names_of(self._around.world.facts, kind)] if len(kinds) == 1 else []
        named = (match for noun in nouns for match in self._words.nouns(noun, kinds) if not match.cost)
        return self._gauges([match._replace(cost=2) for match in named if match.name.ends == {NUMBERS}], kinds)

    def of_verb(self, verb: Word, kinds: Kinds, sorts: Kinds) -> list[Gauge]:
        """The values of the given sorts that a verb names: `weight` for "weigh"."""
        if any("copula" in sense.traits for sense in verb.verbs) and (own := self._namesakes(kinds)):
            return own
        matches = [
            match
            for match in self._words.verbs(verb.lemma)
            if not kinds.isdisjoint(match.name.starts) and not sorts.isdisjoint(match.name.ends)
        ]
        return self._gauges([match._replace(is_turned=False) for match in matches], kinds)

    def of_time(self, verb: Word | None, kinds: Kinds) -> list[Gauge]:
        """When things were so: by a property named for the verb, or else one that is only called a date or a year."""
        dates = self._words.adjectives("", {"scale": DATES}, kinds)
        if verb is None:
            return self._gauges(dates, kinds)
        dated = {match.name.iri for match in dates}
        own = [
            match
            for match in self._words.verbs(verb.lemma)
            if not kinds.isdisjoint(match.name.starts) and match.name.is_ordered
        ]
        own = [match for match in own if match.name.iri in dated] or [match for match in own if not match.cost]
        plain = [
            match
            for match in dates
            if all(self._around.lexicon.cue(word, "WHEN") is not None for word in match.name.core)
        ]
        unnamed = [
            match._replace(cost=DISTANT)
            for match in (plain or (dates if len(dated) == 1 and self._is_vague(verb) else ()))
        ]
        return self._gauges([match._replace(is_turned=False) for match in own] or unnamed, kinds)

    def names_time(self, adjective: Qualifier) -> bool:
        """Whether an adjective is in the name of a date, as "due" is in `dueDate`."""
        if adjective.degree or adjective.negated:
            return False
        dates = self._words.adjectives("", {"scale": DATES}, self._links.signatures.all_kinds)
        return any(adjective.word.text in match.name.words for match in dates)

    def _is_vague(self, verb: Word) -> bool:
        """Whether a verb says only that something is or happens, so that a thing's one date may go with it."""
        return (
            any("copula" in sense.traits for sense in verb.verbs)
            or self._around.lexicon.cue(verb.lemma, "HAPPENING") is not None
        )

    def of_amount(self, amount: Amount, kinds: Kinds) -> list[Gauge]:
        """With no word for what is measured, the unit must say: "over 150 degrees", "under $5"."""
        lexicon, matches = self._around.lexicon, []
        for name in (name for name in self._words.names if NUMBERS in name.ends and not kinds.isdisjoint(name.starts)):
            unit = self.unit_of(name.path)
            if unit and amount.unit and converted(1, amount.unit, unit, lexicon) is not None:
                matches.append(Match(1, name))
        usual = [
            name
            for attribute in catalogue().attributes.values()
            if amount.unit in attribute.units
            for name in attribute.names[:1]
        ]
        usual += (lexicon.units.get(amount.unit.partition("|")[0]) or {}).get("measures", "").split()
        gauges = self._gauges(matches, kinds) or [
            gauge for name in usual for gauge in self.of_noun(name.split(), kinds)
        ]
        numbers = [
            Match(DISTANT, name)
            for name in self._words.names
            if NUMBERS in name.ends and not kinds.isdisjoint(name.starts)
        ]
        is_only = len({match.name.iri for match in numbers}) == 1 and not amount.unit
        if not amount.unit:
            gauges = [
                gauge for name in lexicon.cues_in("USUAL") for gauge in self.of_noun([name], kinds) if not gauge.cost
            ]
            gauges = self._namesakes(kinds) or gauges
        return gauges or self._gauges(self.readings(kinds), kinds) or (self._gauges(numbers, kinds) if is_only else [])

    def amount_in(self, filler: object) -> Amount | None:
        """The number or date that a phrase is, if it is nothing else."""
        around = self._around
        if isinstance(filler, Qualifier):
            span, operator, skipped = filler.word.span, Comparator.EQUAL, 0
            if filler.amount is not None:
                return None
        elif (
            isinstance(filler, Description)
            and filler.sort is not Sort.GAP
            and not (filler.numeral and "garbled" in filler.numeral.traits)
            and not any("measure" in quality.word.traits for quality in filler.qualities)
        ):
            span, operator = filler.span, BOUNDS[filler.bound]
            skipped = (
                len(around.words(Extent(span.start, filler.numeral.span.start)))
                if filler.bound and filler.numeral
                else 0
            )
        else:
            return None
        words = around.words(span)[skipped:]
        if len(words) == 3 and around.lexicon.cue(words[1], "WHEN") is not None:
            # A noun for a time adds nothing before its figure. For example: "The year 1990".
            words = words[2:]
        if (date := date_at(words, 0, around.lexicon)) and date[1] == len(words):
            return Amount(date[0], "", operator, span)
        if len(words) > 1 and (part := around.lexicon.cue(" ".join(words[:-1]), "FRACTION")):
            # A fraction word stands for its number. For example: "A tonne", "half an hour".
            words = [f"{float(part['share']) / 100:g}", words[-1]]
        found = amount_at(words, 0, around.lexicon)
        return Amount(found[0], found[1], operator, span) if found and found[2] == len(words) else None

    def constant(self, amount: Amount, path: Path) -> forms.Constant:
        """An amount in the unit that the world keeps the value in."""
        own = self.unit_of(path)
        if amount.unit == "K" != own and not isinstance(amount.value, str) and not self._devices.exist:
            # Where no unit could be meant, a "k" after a number means thousands. "60k" is sixty thousand, where there
            # are no lamps to have a colour temperature.
            return forms.Constant(amount.value * 1000)
        if isinstance(amount.value, str) or not (own and amount.unit):
            return forms.Constant(amount.value)
        if (value := converted(amount.value, amount.unit, own, self._around.lexicon)) is None:
            raise self._around.not_understood(amount.span, f"The world gives that in {own}.", depth=2)
        return forms.Constant(value)

    def unit_of(self, path: Path) -> str:
        return self._words.unit_of(path)

    def assumed(self, amount: Amount, path: Path) -> Account:
        """Own up to an amount that could not be converted, because the world gives no unit."""
        is_assumed = amount.unit and not self.unit_of(path)
        return using(amount.span, meaning=f"{amount.value:g} in the world's own unit") if is_assumed else Account()
