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
        found: list[Gauge] = []
        for cost, name, falling in matches:
            own = kinds & name.starts
            at = next(
                (at for at, each in enumerate(found) if each.kinds.isdisjoint(own) and each.falling == falling), None
            )
            if at is not None and cost <= found[at].cost + PART_OF_NAME:
                path = either([found[at].path, name.path])
                found[at] = found[at]._replace(path=path, kinds=found[at].kinds | own)
            elif all(each.path != name.path for each in found):
                found.append(
                    Gauge(cost, name.path, own, path_words(name.path, self._around.world) if cost else "", falling)
                )
        return found

    def of_noun(self, words: Sequence[str], kinds: Kinds, *, far: bool = False) -> list[Gauge]:
        """With `far`, the value may be that of something one link away."""
        matches = [each for each in self._words.nouns(words, kinds) if each.name.is_literal]
        attribute = next(iter(self._devices.attributes_called(" ".join(words))), None)
        if attribute and attribute.name.startswith(" ".join(words)):
            # "The temperature" is what it is, where the world has that beside what it should be.
            reported = [
                each for name in attribute.readings for each in self._words.nouns(name.split(), kinds) if not each.cost
            ]
            matches = reported or matches
        elif attribute and attribute.readings and " ".join(words) in attribute.names:
            return self.of_setting(kinds, [attribute])
        if not matches and " ".join(words) in catalogue().state_properties and self.has_devices:
            # A device's "status" is its state.
            own = (each for name in catalogue().state_properties for each in self._words.nouns(name.split(), kinds))
            matches = [each for each in own if each.name.is_literal and not each.cost]
        matches = matches or self._of_sensors(words, kinds)
        found = self._gauges(matches, kinds)
        if found or not far:
            return found
        # What a thermostat is set to is not how warm its room is.
        every = self._links.signatures.all_kinds
        settings = [e.path for e in self.of_setting(every, [attribute])] if attribute and attribute.readings else []
        return self._at_one_remove(
            lambda others: [e for e in self.of_noun(words, others) if e.path not in settings], kinds
        )

    def of_setting(self, kinds: Kinds, attributes: Sequence[Attribute] = ()) -> list[Gauge]:
        """What devices have been set to: in one of these attributes, or else in the first that their kind has."""
        known = catalogue().attributes
        for name in dict.fromkeys(
            name for kind in sorted(kinds) for own in self._devices.kinds_of_class(kind) for name in own.attributes
        ):
            if known[name].takes == NUMBER and (known[name] in attributes or not attributes):
                own = frozenset(e for e in kinds if any(name in k.attributes for k in self._devices.kinds_of_class(e)))
                paths = (step(prop) for prop, _ in self._devices.properties(known[name]))
                if found := [Gauge(0, e, own) for e in paths if own & self._links.signatures.starts(e)]:
                    return found[:1]
        return []

    def _of_sensors(self, words: Sequence[str], kinds: Kinds) -> list[Match]:
        """A `TemperatureSensor` with a `value` has a temperature."""
        facts, devices = self._around.world.facts, catalogue()
        sensors = next(kind.names for kind in devices.kinds if kind.read_only)
        named = {
            kind for kind in kinds for own in names_of(facts, kind) if own[-1] in sensors and own[:-1] == list(words)
        }
        return [
            each._replace(name=each.name._replace(starts=frozenset(named))) for each in self.readings(frozenset(named))
        ]

    def readings(self, kinds: Kinds) -> list[Match]:
        """The property that holds what a sensor reads."""
        names = self._around.lexicon.cues_in("READING")
        return [
            each
            for name in names
            for each in self._words.nouns([name], kinds)
            if not each.cost and each.name.is_literal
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
        found = []
        for gauge in gauges_of(self._links.signatures.all_kinds - kinds):
            links = [
                link
                for kind in sorted(gauge.kinds)
                for link in self._links.by_relation("with", kinds, frozenset([kind]))[:1]
            ]
            if links := [each for each in links if each.cost <= min(link.cost for link in links) + 1]:
                path = chain(either(each.path for each in links), gauge.path)
                cost = gauge.cost + DISTANT + links[0].cost
                found.append(
                    Gauge(
                        cost,
                        path,
                        frozenset().union(*(e.kinds for e in links)),
                        path_words(path, self._around.world),
                        gauge.falling,
                        True,
                    )
                )
        return found

    def of_adjective(self, word: Word, kinds: Kinds, *, far: bool = False) -> list[Gauge]:
        scales = scales_of(word.lemma, word.traits, self._around.lexicon)
        known = catalogue().attributes.get(scales[0]["scale"]) if scales else None
        is_told = self._words.told("ADJ", word.lemma) is not None
        if known and known.readings and not is_told and (found := self.of_noun([known.name], kinds)):
            return [each._replace(falling="falling" in scales[0]) for each in found]
        if self._around.lexicon.cue(word.lemma, "MAGNITUDE") is not None and (own := self._namesakes(kinds)):
            return [each._replace(falling=any("falling" in e for e in scales[:1])) for each in own]
        found = self._gauges(self._words.adjectives(word.lemma, word.traits, kinds), kinds)
        return found if found or not far else self._at_one_remove(lambda others: self.of_adjective(word, others), kinds)

    def is_time_taken(self, adjective: Word, noun: str) -> bool:
        """Whether more of the adjective is less of the noun: the fastest time is the least."""
        scales = scales_of(adjective.lemma, adjective.traits, self._around.lexicon)
        inverse_of = (self._around.lexicon.cue(noun, "INVERSE") or {}).get("scale")
        return any(each["scale"] == inverse_of for each in scales[:1])

    def _namesakes(self, kinds: Kinds) -> list[Gauge]:
        """A tip is as large as its `tip`. That costs a little, so "the largest tip" is first of all the number."""
        nouns = [own for kind in kinds for own in names_of(self._around.world.facts, kind)] if len(kinds) == 1 else []
        named = (each for noun in nouns for each in self._words.nouns(noun, kinds) if not each.cost)
        return self._gauges([each._replace(cost=2) for each in named if each.name.ends == {NUMBERS}], kinds)

    def of_verb(self, verb: Word, kinds: Kinds, sorts: Kinds) -> list[Gauge]:
        if any("copula" in each.traits for each in verb.verbs) and (own := self._namesakes(kinds)):
            return own
        matches = [
            e
            for e in self._words.verbs(verb.lemma)
            if not kinds.isdisjoint(e.name.starts) and not sorts.isdisjoint(e.name.ends)
        ]
        return self._gauges([each._replace(is_turned=False) for each in matches], kinds)

    def of_time(self, verb: Word | None, kinds: Kinds) -> list[Gauge]:
        """When things were so: by a property named for the verb, or else one that is only called a date or a year."""
        dates = self._words.adjectives("", {"scale": DATES}, kinds)
        if verb is None:
            return self._gauges(dates, kinds)
        dated = {each.name.iri for each in dates}
        own = [e for e in self._words.verbs(verb.lemma) if not kinds.isdisjoint(e.name.starts) and e.name.is_ordered]
        own = [each for each in own if each.name.iri in dated] or [each for each in own if not each.cost]
        plain = [
            each for each in dates if all(self._around.lexicon.cue(word, "WHEN") is not None for word in each.name.core)
        ]
        unnamed = [
            each._replace(cost=DISTANT)
            for each in (plain or (dates if len(dated) == 1 and self._is_vague(verb) else ()))
        ]
        return self._gauges([each._replace(is_turned=False) for each in own] or unnamed, kinds)

    def names_time(self, adjective: Qualifier) -> bool:
        """Whether it is in the name of a date, as "due" is in `dueDate`."""
        if adjective.degree or adjective.negated:
            return False
        dates = self._words.adjectives("", {"scale": DATES}, self._links.signatures.all_kinds)
        return any(adjective.word.text in e.name.words for e in dates)

    def _is_vague(self, verb: Word) -> bool:
        return (
            any("copula" in each.traits for each in verb.verbs)
            or self._around.lexicon.cue(verb.lemma, "HAPPENING") is not None
        )

    def of_amount(self, amount: Amount, kinds: Kinds) -> list[Gauge]:
        """With no word for what is measured, the unit must say: "over 150 degrees", "under $5"."""
        lexicon, matches = self._around.lexicon, []
        for name in (each for each in self._words.names if NUMBERS in each.ends and not kinds.isdisjoint(each.starts)):
            unit = self.unit_of(name.path)
            if unit and amount.unit and converted(1, amount.unit, unit, lexicon) is not None:
                matches.append(Match(1, name))
        usual = [
            name for each in catalogue().attributes.values() if amount.unit in each.units for name in each.names[:1]
        ]
        usual += (lexicon.units.get(amount.unit.partition("|")[0]) or {}).get("measures", "").split()
        found = self._gauges(matches, kinds) or [gauge for name in usual for gauge in self.of_noun(name.split(), kinds)]
        numbers = [Match(DISTANT, e) for e in self._words.names if NUMBERS in e.ends and not kinds.isdisjoint(e.starts)]
        is_only = len({each.name.iri for each in numbers}) == 1 and not amount.unit
        if not amount.unit:
            found = [e for name in lexicon.cues_in("USUAL") for e in self.of_noun([name], kinds) if not e.cost]
            found = self._namesakes(kinds) or found
        return found or self._gauges(self.readings(kinds), kinds) or (self._gauges(numbers, kinds) if is_only else [])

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
            and not any("measure" in each.word.traits for each in filler.qualities)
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
            # "The year 1990".
            words = words[2:]
        if (date := date_at(words, 0, around.lexicon)) and date[1] == len(words):
            return Amount(date[0], "", operator, span)
        if len(words) > 1 and (part := around.lexicon.cue(" ".join(words[:-1]), "FRACTION")):
            # "A tonne", "half an hour".
            words = [f"{float(part['share']) / 100:g}", words[-1]]
        found = amount_at(words, 0, around.lexicon)
        return Amount(found[0], found[1], operator, span) if found and found[2] == len(words) else None

    def constant(self, amount: Amount, path: Path) -> forms.Constant:
        """An amount in the unit that the world keeps the value in."""
        own = self.unit_of(path)
        if amount.unit == "K" != own and not isinstance(amount.value, str) and not self._devices.exist:
            # "60k" is sixty thousand, where there are no lamps to have a colour temperature.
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
