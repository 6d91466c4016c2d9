"""What single words mean where things are told: what they mean in the world, if anything, or else their plain terms."""

from collections.abc import Iterator, Sequence

from sed.compiling.accounting import NotUnderstood, Surroundings
from sed.compiling.phrases.adjectives import AdjectiveMeanings
from sed.compiling.phrases.groups import Groups
from sed.compiling.phrases.links import Link, Links
from sed.compiling.phrases.measures import Amount, Gauge, Measures
from sed.compiling.phrases.naming import GroupWord, extent_of
from sed.compiling.phrases.readings import EVERYTHING, Restriction, ThingsReading, using
from sed.compiling.statements.coining import Coiner, plain_noun
from sed.compiling.statements.knowledge import known, relation_entry, relation_path
from sed.compiling.statements.recasting import RATE
from sed.logic import forms
from sed.logic.told_evaluation import is_animate, terms_in
from sed.logic.units import in_unit, unit_called
from sed.meaning.frames import Description
from sed.meaning.senses import Word
from sed.reference.properties import SYNONYM
from sed.world import told
from sed.world.paths import NO_PATH, Path, chain, either, inverse, predicates_in, step
from sed.world.signatures import NUMBERS, UNTYPED, Kinds
from sed.world.terms import MEMBER_OF, SED, Literal, is_builtin, is_own_property
from sed.world.told import Said, is_told
from sed.world.world import World

HAVING = step(told.WITH)
_BELONGING = either([step(told.OWNED_BY), inverse(HAVING)])


def is_loaded(term: str) -> bool:
    """Whether a class or property is the world's own, and was not coined."""
    return not (is_told(term) or is_builtin(term) or is_own_property(term) or term == UNTYPED)


def is_loaded_path(path: Path) -> bool:
    return any(is_loaded(link.predicate) for link in predicates_in(path))


def plain_cost(world: World) -> int:
    """What a coined meaning costs. Any meaning of the world's own that is as near as a synonym wins over it."""
    return 0 if world.is_story else SYNONYM + 1


class PlainLinks(Links):
    def __init__(self, around: Surroundings, *, is_telling: bool) -> None:
        super().__init__(around)
        self._is_telling = is_telling
        self._cost = plain_cost(around.world)
        # The world remembers what these find, so they must not be told that any coined path fits.
        self._loaded = Links(around)

    def fitting(self, path: Path, first: Kinds, second: Kinds) -> Kinds:
        return super().fitting(path, first, second) if is_loaded_path(path) or path == NO_PATH else first

    def _own(self, links: list[Link]) -> list[Link]:
        return [link for link in links if link.cost <= SYNONYM and is_loaded_path(link.path)]

    def by_relation(self, relation: str, first: Kinds, second: Kinds) -> list[Link]:
        world = self._world
        if relation in told.PLACING:
            own = [] if world.is_story else self._own(self._loaded.by_relation(relation, first, second))
            if own and not own[0].relation:
                return own
            ways = [told.PLACED[relation], step(Said.LINK.term(relation))]
            # What is under a bed is in the bed's room.
            beside = (told.stated_by(relation_path(Said.LINK, each)) for each in known("prepositions", "within"))
            ways += [
                chain(other, told.PLACED[relation])
                for other in beside
                if relation != "on" and world.is_story and world.facts.table(other.predicate)
            ]
            # The pupils that a class has are in it.
            ways += [inverse(HAVING)] if relation == "in" and self._has_groups() else []
            ways += [] if world.is_story else [world.relations.path(relation)]
            ways += [step(MEMBER_OF)] if relation == "in" and world.facts.table(MEMBER_OF) else []
            return [Link(0, either(ways), first, "", relation)]
        is_open = self.signatures.all_kinds in (first, second) and relation in ("with", "of")
        own = [] if world.is_story or is_open else self._own(self._loaded.by_relation(relation, first, second))
        paths = {"with": HAVING, "of": inverse(HAVING), "owned_by": step(told.OWNED_BY), "held_by": step(told.HELD_BY)}
        path = paths.get(relation) or relation_path(Said.LINK, relation.replace("_", " "))
        if relation in ("of", "with") and world.facts.table(MEMBER_OF):
            return [Link(0, either([path, inverse(step(MEMBER_OF))]), first)]
        if own and relation in paths:
            # What is told of a loaded thing may be in either, and is stated in the world's own.
            return [link._replace(path=either([link.path, path])) if link.relation else link for link in own]
        return own or [Link(self._cost, path, first)]

    def _has_groups(self) -> bool:
        """Whether something that is no place and no creature has been said to have things."""
        world = self._world
        holders = () if self._is_telling or not world.is_story else world.facts.table(told.WITH)
        return any(not is_animate(world, holder) for holder in holders)

    def belonging(self, first: Kinds, second: Kinds) -> list[Link]:
        """From a thing to whose it is."""
        links = self.by_relation("of", first, second)
        return links if is_loaded_path(links[0].path) else [Link(self._cost, _BELONGING, first)]

    def by_verb(self, verb: Word, particle: str, preposition: str, subject: Kinds, other: Kinds) -> list[Link]:
        return self._own(self._loaded.by_verb(verb, particle, preposition, subject, other))


class PlainAdjectives(AdjectiveMeanings):
    coiner: Coiner

    def qualities(
        self, words: Sequence[GroupWord], site: ThingsReading, *, before_noun: bool = False
    ) -> list[Restriction]:
        word, quality = words[-1], words[-1].quality
        if own := [] if self._world.is_story else self._own(words, site, before_noun):
            return own
        # A parse that has "and" or "not" for an adjective is a wrong one.
        categories = {reading.category for reading in self._around.lexicon.readings(word.text)}
        if len(words) > 1 or quality.degree not in ("", "excessive") or not categories.isdisjoint(("CONJ", "NOT")):
            raise self._nouns.not_understood(word.span, site.kinds)
        test: forms.Condition = self._in_own_property(self.coiner.quality(word.text, before_noun=before_noun))
        if owner := quality.word.traits.get("owner"):
            test = forms.Linked(step(told.OWNED_BY), forms.Named(participant(self._around, owner)))
        account = using(word.span, cost=plain_cost(self._world))
        return [Restriction(forms.Not(test) if quality.negated else test, site.kinds, account)]

    def _own(self, words: Sequence[GroupWord], site: ThingsReading, before_noun: bool) -> list[Restriction]:
        try:
            restrictions = super().qualities(words, site, before_noun=before_noun)
        except NotUnderstood:
            return []
        limit = 1 if self.coiner.is_telling else SYNONYM
        return [
            restriction
            for restriction in restrictions
            if restriction.test
            and restriction.account.cost <= limit
            and any(map(is_loaded, terms_in(restriction.test)))
            and all(part.terms for part in forms.parts_in(restriction.test) if isinstance(part, forms.Named))
        ]

    def _in_own_property(self, test: forms.Linked) -> forms.Linked:
        """A colour goes into the world's own `colour`, though nothing of this kind has had one."""
        attribute, facts = test.path.predicate, self._world.facts
        if not attribute.startswith(told.TOLD) or attribute == told.QUALITY or self._world.is_story:
            return test
        for prop in filter(is_loaded, self._world.relations.named(told.words_in(attribute))):
            if all(isinstance(value, Literal) and value.number is None for value in facts.table(prop, backwards=True)):
                return forms.Linked(step(prop), test.to)
        return test

    def values(self, words: Sequence[GroupWord], kinds: Kinds) -> Iterator[Restriction]:
        for restriction in () if self._world.is_story else super().values(words, kinds):
            yield from [restriction] if restriction.test and any(map(is_loaded, terms_in(restriction.test))) else []

    def states(self, words: Sequence[GroupWord], site: ThingsReading) -> Iterator[Restriction]:
        for restriction in () if self._world.is_story else super().states(words, site):
            yield from [restriction] if restriction.test and not any(map(is_told, terms_in(restriction.test))) else []


def participant(around: Surroundings, which: str) -> frozenset[str]:
    """The speaker or the hearer."""
    return around.resolver.heads.speaker(which) or frozenset([SED + which])


class PlainGroups(Groups):
    def __init__(self, around: Surroundings, links: PlainLinks, coiner: Coiner) -> None:
        super().__init__(around, links)
        self._coiner = coiner
        self.adjectives = PlainAdjectives(around, links, self.nouns)
        self.adjectives.coiner = coiner

    def _heads(self, words: Sequence[GroupWord], thing: Description) -> Iterator[ThingsReading]:
        world, span, head = self._around.world, extent_of(words), words[-1].quality.word
        if own := [] if world.is_story else self._own(words, thing):
            yield from own
            return
        is_privative = len(words) == 2 and words[0].text in known("words", "privative")
        # A "box of chocolates" is no chocolate.
        parts = head.lemma.split()
        length = len(parts) if any(map(self._around.lexicon.is_closed_class, parts[1:])) else 1
        if len(words) != length and not is_privative:
            return
        noun = plain_noun(" ".join([*(word.text for word in words[:-1]), words[-1].lemma]))
        if self._is_measure(noun, thing):
            return
        account, anything = using(span, cost=plain_cost(world)), self._signatures.all_kinds
        if "anything" in head.traits or (thing.asks and "quantifier" in head.traits):
            yield ThingsReading(EVERYTHING, anything, using(span), is_bare="quantifier" in head.traits)
        elif told.class_named(noun) == told.PERSON:
            # Where there are only animals, as in a fable, they are the people.
            is_fable = not any(map(world.schema.instances, (told.PERSON, told.SOMEONE))) and world.has_been_told
            is_fable = is_fable and bool(world.schema.instances(told.ANIMAL))
            # When it is told, "someone" covers animals too. For example: "If someone is a bird ...".
            is_anyone = self._coiner.is_telling and thing.quantifier == "a" and thing.determiner is None
            yield ThingsReading(self._coiner.people(with_animals=is_fable or is_anyone), anything, account)
        else:
            kind = self._coiner.kind(noun)
            yield ThingsReading(forms.Kind((kind,)), frozenset([kind]), account, self._role(noun))

    def _own(self, words: Sequence[GroupWord], thing: Description) -> list[ThingsReading]:
        limit = SYNONYM + 1 if thing.definite or not self._coiner.is_telling else 1
        readings = []
        for reading in super()._heads(words, thing):
            things = reading.form.terms if isinstance(reading.form, forms.Named) else terms_in(reading.form)
            is_new = (
                not (thing.definite or isinstance(reading.form, forms.Kind) or reading.role) and self._coiner.is_telling
            )
            # An indefinite phrase that covers several classes brings in a new thing. "Some fruit" is none of the
            # world's apples or oranges in particular.
            is_new |= self._coiner.is_telling and not thing.definite and len(getattr(reading.form, "classes", ())) > 1
            if (
                reading.account.cost <= limit
                and not is_new
                and any(isinstance(term, str) and is_loaded(term) for term in things)
            ):
                readings.append(reading)
        return readings

    def _is_measure(self, noun: str, thing: Description) -> bool:
        """As "population" is in "has a population of 300", and from then on in "the population of Elmford"."""
        has_owner = thing.possessor is not None or any(slot.relation == "of" for slot in thing.slots)
        is_scale = noun in self._coiner.measured or bool(self._around.world.facts.table(Said.SCALE.term(noun)))
        return has_owner and is_scale

    def _role(self, noun: str) -> Path | None:
        """Any noun for a person may say what one is to another: "the editor of the Gazette"."""
        is_person = any("person" in sense.kinds for sense in self._around.lexicon.head_senses(noun)[:1])
        if noun == known("words", "owner"):
            return inverse(step(told.OWNED_BY))
        is_role = is_person or relation_entry(Said.NOUN, noun) is not None
        return inverse(relation_path(Said.NOUN, noun)) if is_role else None

    def _in_apposition(self, site: ThingsReading, words: Sequence[GroupWord]) -> Iterator[ThingsReading]:
        return iter(()) if self._around.world.is_story else iter(super()._in_apposition(site, words))

    def _with(self, site: ThingsReading, words: Sequence[GroupWord]) -> list[ThingsReading]:
        if len(words) == 1 and words[0].text in known("words", "privative"):
            return []
        return super()._with(site, words)


class PlainMeasures(Measures):
    def __init__(self, around: Surroundings, links: PlainLinks, coiner: Coiner) -> None:
        super().__init__(around, links)
        self._coiner = coiner
        self._is_story = around.world.is_story

    def _own(self, gauges: list[Gauge]) -> list[Gauge]:
        return [gauge for gauge in gauges if gauge.cost <= SYNONYM + 1 and is_loaded_path(gauge.path)]

    def _plain(self, predicate: str, kinds: Kinds, falling: bool = False) -> list[Gauge]:
        return [Gauge(plain_cost(self._around.world), step(predicate), kinds, "", falling)]

    def of_adjective(self, word: Word, kinds: Kinds, *, far: bool = False) -> list[Gauge]:
        own = [] if self._is_story else self._own(super().of_adjective(word, kinds))
        scale, falling = self._coiner.scale_of(word.lemma, dict(word.traits))
        return own or self._plain(scale, kinds, falling)

    def of_noun(self, words: Sequence[str], kinds: Kinds, *, far: bool = False) -> list[Gauge]:
        if own := [] if self._is_story else self._own(super().of_noun(words, kinds)):
            return own
        noun, coiner = plain_noun(" ".join(words)), self._coiner
        scale = coiner.scale(noun)
        if noun in coiner.measured or self._around.world.facts.table(scale):
            return self._plain(scale, kinds)
        attribute = told.TOLD + told.slug(noun)
        return self._plain(attribute, kinds) if attribute == told.COLOUR else []

    def of_verb(self, verb: Word, kinds: Kinds, sorts: Kinds) -> list[Gauge]:
        own = [] if self._is_story else self._own(super().of_verb(verb, kinds, sorts))
        name = known("verbs", "measuring").get(verb.lemma)
        if name and RATE in verb.traits:
            name = f"{name} per {verb.traits[RATE]}"
        elif name and not (self._coiner.is_telling or self._coiner.has_scale(name)):
            rates = [
                predicate
                for predicate in self._around.world.facts.predicates
                if predicate.startswith(Said.SCALE.term(f"{name} per "))
            ]
            name = told.words_in(rates[0]) if len(rates) == 1 else name
        return own or (self._plain(self._coiner.scale(name), kinds) if name and NUMBERS in sorts else [])

    def of_time(self, verb: Word | None, kinds: Kinds) -> list[Gauge]:
        return [] if self._is_story else self._own(super().of_time(verb, kinds))

    def of_amount(self, amount: Amount, kinds: Kinds) -> list[Gauge]:
        if own := [] if self._is_story else self._own(super().of_amount(amount, kinds)):
            return own
        is_money = amount.unit.partition("|")[0] in known("words", "currencies")
        name = known("scales", "money")[0] if is_money else known("scales", "usual").get(self._coiner.dimension)
        return (
            self._plain(self._coiner.scale(name), kinds)
            if name and (self._coiner.dimension or is_money or not amount.unit)
            else []
        )

    def unit_of(self, path: Path) -> str:
        return self._coiner.unit_of(path.predicate) if Said.SCALE.has(path.predicate) else super().unit_of(path)

    def constant(self, amount: Amount, path: Path) -> forms.Constant:
        if not Said.SCALE.has(path.predicate) or not amount.unit or isinstance(amount.value, str):
            return super().constant(amount, path)
        # A unit with several meanings is chosen by its scale. "Pound" is money on one scale, and weight on another.
        units = amount.unit.split("|")
        unit = units[0 if told.words_in(path.predicate).split()[0] in known("scales", "money") else -1]
        if not self.unit_of(path):
            self._coiner.give_unit(path.predicate, unit)
        constant = super().constant(amount._replace(unit=unit), path)
        self._coiner.said_in[path.predicate, constant.value] = unit
        return constant


def as_said(values: forms.ValuesOf, thing: str, coiner: Coiner) -> forms.ValuesForm:
    """A thing's value in the unit that it was told in."""
    scale = getattr(values.measure, "path", step("")).predicate
    said = coiner.world.facts.objects(thing, Said.UNIT.term(told.words_in(scale))) if Said.SCALE.has(scale) else ()
    return in_unit(values, said[0].text, coiner.unit_of(scale), coiner.lexicon) if said else values


def dimension_of(unit: str, around: Surroundings) -> str:
    return unit_called(unit, around.lexicon).get("dimension", "")
