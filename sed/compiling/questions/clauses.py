"""A question as a form. It asks for things, for how many, for values, or whether something is so."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from sed.compiling.accounting import NotUnderstood, Surroundings, whole_extent
from sed.compiling.phrases.measures import Amount, Gauge
from sed.compiling.phrases.naming import group_words
from sed.compiling.phrases.noun_phrases import attribute_words, operation_in
from sed.compiling.phrases.predicates import ARGUMENTS, Predicates, is_be, is_having
from sed.compiling.phrases.readings import (
    Account,
    FormReading,
    ThingsReading,
    Way,
    best_of,
    gathered,
    using,
    with_account,
)
from sed.compiling.questions.denials import with_denials_kept
from sed.compiling.questions.differences import differences
from sed.compiling.questions.idioms import plainly, unlisted_contents
from sed.compiling.questions.rows import noun_for_rows
from sed.compiling.questions.tables import Tables, as_total, tabled
from sed.compiling.questions.truths import Truths
from sed.logic import forms
from sed.logic.forms import Aggregation, Comparator
from sed.logic.units import in_unit
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Qualifier, Slot, Sort, descriptions_in, head_of
from sed.meaning.senses import Extent, Word
from sed.reference.properties import DISTANT, INSIDE_NAME
from sed.world.devices import Devices
from sed.world.signatures import DATES, NUMBERS, TEXTS, TRUTHS, Kinds
from sed.world.terms import Things


class Questions:
    """Compiles a question, or a request for information, to the form of its answer."""

    def __init__(self, around: Surroundings, pinned: Mapping[Extent, Things]) -> None:
        self._around = around
        self._predicates = Predicates(around, pinned)
        self._phrases = self._predicates.phrases
        self._groups, self._links, self._measures = self._phrases.groups, self._phrases.links, self._phrases.measures
        self._tables = Tables(around, self._predicates)
        self._truths = Truths(around, self._predicates, self.denoted)

    def readings(self, frame: CaseFrame) -> list[FormReading]:
        """The forms that a question may have, the cheapest first. A rough amount, such as "about 5", is refused."""
        for thing in (thing for thing in descriptions_in(frame) if thing.bound):
            word = self._around.tokens_in(thing.span)[0]
            if self._around.lexicon.cue(word.text, "ROUGH") is not None:
                raise self._around.not_understood(word.span, 'Give the limits, as with "between".', depth=2)
        self._groups.nouns.noun_for_rows = noun_for_rows(frame, self._around, self._groups)
        found = self._tables.ordered(frame, self._unordered)
        if not found:
            raise self._groups.nouns.not_understood(frame.verb.span if frame.verb.text else whole_extent(frame))
        return with_denials_kept(found, frame, self._around)

    def _unordered(self, frame: CaseFrame) -> list[FormReading]:
        """A question's readings, once any "sorted by" or limit has been taken off."""
        if span := unlisted_contents(frame, self._around):
            raise self._around.not_understood(span, "The world does not say what is on it.", depth=3)
        frame = plainly(frame, self._around)
        readings = self._request(frame) if frame.mood is Mood.COMMAND else self._question(frame)
        return [reading._replace(form=tabled(reading.form, reading.account.each)) for reading in readings]

    def _asked_for(self, slots: Sequence[Slot], *, describing: bool = False) -> list[FormReading]:
        """What the phrase in the first slot stands for. The other slots say more of it, or for each of what."""
        grouping = self._tables.grouping_in(slots)
        first, *rest = (slot for slot in slots if slot is not grouping or len(slots) == 1)
        if not isinstance(first.filler, Description):
            return []
        thing = first.filler._replace(slots=(*first.filler.slots, *rest)) if rest else first.filler
        if grouping is None or grouping is first:
            return self.denoted(thing, describing=describing)
        whole = thing._replace(slots=(*thing.slots, grouping))
        try:
            return self._tables.for_each(thing, grouping) or self.denoted(whole)
        except NotUnderstood as error:
            return best_of(partial(self.denoted, whole), error.raise_again)

    def _request(self, frame: CaseFrame) -> list[FormReading]:
        """Read a command that asks for information: "list the rivers", "tell me how long it is", or a bare phrase."""
        listeners = [slot for slot in frame.slots if head_of(slot.filler).traits.get("refers") == "speaker"]
        slots, account = self._predicates.without_idle(frame, *listeners)
        if not slots or frame.negated:
            return []
        first, cue = slots[0].filler, self._around.lexicon.cue(frame.verb.lemma, "LISTING") or {}
        if isinstance(first, CaseFrame):
            return with_account(self._question(first._replace(slots=(*first.slots, *slots[1:]))), account)
        if not isinstance(first, Description) or slots[0].relation not in ("", "about", "for"):
            return []
        is_grouped = slots[0] is self._tables.grouping_in(slots) and len(slots) > 1
        account = account.plus(using(slots[0].opening)) if slots[0].link else account
        if "counts" in cue and not is_grouped:
            return with_account(self._phrases.counts(first._replace(slots=(*first.slots, *slots[1:]))), account)
        return with_account(
            self._asked_for(slots, describing="describes" in cue or slots[0].relation == "about"), account
        )

    def denoted(self, thing: Description, *, describing: bool = False) -> list[FormReading]:
        """Whatever a phrase stands for: things or values. To ask what a name stands for is to ask what it is like."""
        if thing.quantifier == "no":
            raise self._around.not_understood(thing.span)

        def things() -> list[FormReading]:
            readings = []
            for reading in self._phrases.things(thing, is_outermost=describing):
                form: forms.Form = reading.form
                is_name = isinstance(form, forms.Named) and not thing.slots and not thing.plural
                if is_name and reading.kinds == {TEXTS}:
                    continue
                if (
                    (values := self._measures.readings(reading.kinds))
                    and not thing.plural
                    and self._is_sensor(thing, reading)
                ):
                    form = forms.ValuesOf(forms.Along(values[0].name.path), reading.form)
                elif describing or is_name:
                    form = forms.Profile(reading.form)
                readings.append(FormReading(form, reading.account))
            return readings

        return best_of(
            partial(self._subkinds, thing),
            things,
            partial(self._phrases.values, thing),
            partial(self._tables.columns, thing),
            partial(self._tables.of_each_value, thing),
        )

    def _is_sensor(self, thing: Description, reading: ThingsReading) -> bool:
        """Whether a phrase finds sensors without naming them as such, so that their reading is what is wanted."""
        form = reading.form.base if isinstance(reading.form, forms.Filter) else reading.form
        if isinstance(form, forms.Kind):
            # "The temperature in the hall" may have found the class TemperatureSensor. "Which sensor" wants the thing.
            members = [min(own) for kind in form.classes if (own := self._around.world.schema.instances(kind))]
            is_named = any(self._measures.is_sensor_noun(word) for word in self._around.words(thing.span))
            return bool(members) and not is_named and all(map(self._measures.is_sensor, members))
        return isinstance(form, forms.Named) and all(self._measures.is_sensor(str(term)) for term in form.terms)

    def _subkinds(self, thing: Description) -> list[FormReading]:
        """Read a phrase as the subclasses of a class: "kinds of sensor", "sensor types"."""
        if self._around.lexicon.cue(thing.head.lemma.rpartition(" ")[2], "KIND") is None:
            return []
        whole = thing.slots[0].filler if len(thing.slots) == 1 and thing.slots[0].relation == "of" else None
        words = group_words(whole, self._around) if isinstance(whole, Description) and not whole.slots else []
        words = words or ([] if thing.slots else group_words(thing, self._around)[:-1])
        cost, classes = self._groups.nouns.classes_called(words) if words else (0, [])
        if not classes or self._around.world.schema.below(classes) == set(classes):
            return []
        return [FormReading(forms.Subkinds(tuple(classes)), using(whole_extent(thing), cost=cost))]

    def _question(self, frame: CaseFrame) -> list[FormReading]:
        """Read a clause by its question word: an adverb such as "when", a noun phrase, or none for yes or no."""
        if readings := self._summed_up(frame) or differences(frame, self._around, self._phrases, self._question):
            return readings
        adverb = next(
            (s for s in frame.slots if isinstance(s.filler, Qualifier) and "asks" in s.filler.word.traits), None
        )
        if adverb:
            return self._circumstance(frame, adverb)
        frame = _with_asked_raised(frame)
        own = next((slot for slot in frame.slots if isinstance(slot.filler, Description) and slot.filler.asks), None)
        if own is None:
            return self._truths.readings(frame)
        asked = own.filler
        assert isinstance(asked, Description)
        slots, account = self._predicates.without_idle(frame, own)
        if not asked.head.nouns and not asked.determiner and "quantifier" not in asked.head.traits:
            if own.link and any(reading.category == "ADV" for reading in self._around.lexicon.readings(own.link.text)):
                # The last word of "how cold is it outside?" is no preposition that was left behind.
                slots = [*slots, Slot(Flag.ADVERB, Qualifier(own.link))]
            return with_account(self._degree(asked, slots), account.plus(using(asked.span)))
        if settings := self._set_to(frame, own, slots):
            return with_account(settings, account.plus(using(asked.span)))
        ways: list[Way] = [
            partial(self._selected, frame, own),
            partial(self._share, frame, own),
            lambda: with_account(self._attribute(frame, own, slots), account),
        ]
        is_bare = (
            not asked.slots
            and not asked.qualities
            and (asked.sort is Sort.ELLIPSIS or "quantifier" in asked.head.traits)
        )
        if is_bare and self._around.lexicon.cue(asked.head.text, "SCALE") is not None:
            # "How much" asks for an amount, so it never selects things to be counted.
            del ways[0]
            if is_be(frame) and not frame.negated and slots and isinstance(amount := slots[0].filler, Description):
                # "How much is the fee?" asks for the fee, and not for its price.
                values = partial(self._values_in, NUMBERS, amount._replace(slots=(*amount.slots, *slots[1:])))
                ways.append(lambda: with_account(values(), account.plus(using(asked.span, cost=2))))
        if is_be(frame) and not frame.negated and own.link is None:
            if (
                is_bare
                and asked.quantifier == "which"
                and any(
                    slot.flag in ARGUMENTS and isinstance(slot.filler, Description)
                    for slot in _ungrouped(slots, self._tables)[:1]
                )
            ):
                # "What is the capital of Ohio?" asks for no more than the phrase stands for.
                return with_account(self._asked_for(slots), account.plus(using(asked.span)))
            if not slots:
                ways.append(lambda: with_account(self._subkinds(asked), account))
        readings = best_of(*ways)
        is_counting = asked.quantifier == "how_many"
        return [
            reading._replace(form=self._how_many(reading.form))
            if is_counting and isinstance(reading.form, forms.ThingsForm)
            else reading
            for reading in readings
        ]

    def _set_to(self, frame: CaseFrame, own: Slot, slots: list[Slot]) -> list[FormReading]:
        """Ask for a device's setting: "What is the thermostat set to?", "What mode is it set to?" """
        asked, effects = own.filler, self._around.lexicon.effects(frame.verb.lemma)
        assert isinstance(asked, Description)
        if not (frame.passive and own.link and slots and any("causes" in effect.traits for effect in effects)):
            return []
        words = attribute_words(group_words(asked, self._around)) if asked.determiner else []
        attributes = Devices(self._around.world).attributes_called(" ".join(words))

        def gauges_of(kinds: Kinds) -> list[Gauge]:
            settings = self._measures.of_setting(kinds, attributes) if attributes or not words else []
            return settings or (self._measures.of_noun(words, kinds) if words else [])

        subject = slots[0].filler
        if not (self._measures.has_devices and isinstance(subject, Description)):
            return []
        ways: list[Way] = [partial(self._measured, slots, gauges_of, asked.head.span)]
        # The subject may name the attribute itself. "What is the TV volume set to?" names the attribute with the thing.
        return best_of(*ways, *[partial(self._phrases.values, subject)] * (len(slots) == 1 and not words))

    def _how_many(self, things: forms.ThingsForm) -> forms.Form:
        """Count some things. One entry with a stock gives that number instead: "How many roses are in stock?" """
        is_of_supply = any(self._around.lexicon.cue(token.text, "SUPPLY") is not None for token in self._around.tokens)
        match things:
            case forms.Filter(
                forms.Named(terms) as entry, forms.Valued(forms.Along() as stock, Comparator.MORE, forms.Constant(0))
            ):
                if is_of_supply and len(terms) == 1:
                    return forms.ValuesOf(stock, entry)
        return forms.Count(things)

    def _summed_up(self, frame: CaseFrame) -> list[FormReading]:
        """Let a phrase such as "on average" aggregate the values that the rest of the question asks for."""
        for slot in frame.slots:
            if cue := self._around.lexicon.cue(" ".join(self._around.words(whole_extent(slot))), "SUMMING"):
                rest = self._question(frame._replace(slots=tuple(other for other in frame.slots if other is not slot)))
                return [
                    FormReading(forms.Aggregate(Aggregation(cue["operation"]), form.measure, form.things), account)
                    for form, account in with_account(rest, using(whole_extent(slot)))
                    if isinstance(form, forms.ValuesOf)
                    or (isinstance(form, forms.Aggregate) and form.operation == Aggregation.SUM)
                ]
        return []

    def _selected(self, frame: CaseFrame, own: Slot) -> list[FormReading]:
        """The things that the question word's phrase covers, and of which the clause is true."""
        asked = own.filler
        assert isinstance(asked, Description)

        def read(site: ThingsReading) -> list[ThingsReading]:
            site = site.adding(Account(asked=site.form))
            restricted = (site.restricted(restriction) for restriction in self._predicates.of_clause(site, frame, own))
            return gathered(restricted, self._phrases.ranked)

        readings = gathered(self._phrases.unranked(asked), read)
        return [
            FormReading(reading.form, reading.account.plus(Account(phrases=((asked, reading.form, False),))))
            for reading in readings
        ]

    def _share(self, frame: CaseFrame, own: Slot) -> list[FormReading]:
        """Divide the things that pass a test by all of them: "What percentage of the singers are French?" """
        asked = own.filler
        assert isinstance(asked, Description)
        operation = operation_in(self._around.lexicon.cue(asked.head.lemma, "SHARE") or {})
        whole = asked.slots[0].filler if asked.slots and asked.slots[0].relation == "of" else None
        if operation is None or asked.qualities or not isinstance(whole, Description):
            return []
        words = using(asked.span, asked.slots[0].opening)

        def read(site: ThingsReading) -> list[FormReading]:
            parts = (
                site.restricted(restriction)
                for restriction in self._predicates.of_clause(site, frame, own)
                if restriction.test
            )
            return [
                FormReading(
                    forms.Arithmetic(operation, forms.Count(part.form), forms.Count(site.form)),
                    part.account.plus(words),
                )
                for part in parts
            ]

        return gathered(self._phrases.things(whole._replace(slots=(*whole.slots, *asked.slots[1:]))), read)

    def _owners(self, slots: Sequence[Slot]) -> list[ThingsReading]:
        """The readings of the phrase in the first slot, whose values are asked for."""
        thing = slots[0].filler if slots else None
        if not isinstance(thing, Description) or thing.bound:
            return []
        return [reading.adding(using(slots[0].opening)) for reading in self._phrases.things(thing, is_outermost=True)]

    def _measured(
        self,
        slots: Sequence[Slot],
        gauges_of: Callable[[Kinds], list[Gauge]],
        span: Extent,
        operation: Aggregation | None = None,
    ) -> list[FormReading]:
        """The values that `gauges_of` picks, of the clause's subject."""
        subject = slots[0].filler if slots else None
        if (
            isinstance(subject, Description)
            and subject.sort is Sort.PRONOUN
            and subject.head.traits.get("refers") in ("thing", "nothing")
            and not self._around.resolver.candidates(subject).entities
        ):
            # The "it" of "how warm is it?" is whatever has a temperature. "We" and "they" are never so empty.
            everywhere = gauges_of(self._links.signatures.all_kinds)
            return with_account(self._phrases.unowned(subject, everywhere, slots[1:], operation), using(subject.span))
        return gathered(
            self._owners(slots), lambda owner: self._phrases.measured(owner, gauges_of, slots[1:], operation, span)
        )

    def _degree(self, asked: Description, slots: Sequence[Slot]) -> list[FormReading]:
        """Ask for the value behind an adjective: "How long is it?" """

        def gauges_of(kinds: Kinds) -> list[Gauge]:
            # With no clock, a date of birth does not say how old.
            is_falling = self._phrases.is_rising(Qualifier(asked.head)) is False
            return [
                gauge
                for gauge in self._measures.of_adjective(asked.head, kinds, far=True)
                if gauge.falling == is_falling
            ]

        return self._measured(slots, gauges_of, asked.head.span)

    def _attribute(self, frame: CaseFrame, own: Slot, slots: list[Slot]) -> list[FormReading]:
        """Ask for a value named by a noun or a verb: "What colour is it?", "How much does it weigh?" """
        asked, lexicon, verb = own.filler, self._around.lexicon, frame.verb
        assert isinstance(asked, Description)
        slots = [*asked.slots, *slots]
        if frame.negated or not slots:
            return []
        is_bare = asked.sort is Sort.ELLIPSIS or "quantifier" in asked.head.traits
        is_vague = (
            is_having(frame)
            or lexicon.cue(verb.lemma, "VAGUE") is not None
            or any("copula" in sense.traits for sense in verb.verbs)
        )
        words = attribute_words(group_words(asked, self._around))

        def gauges_of(kinds: Kinds) -> list[Gauge]:
            if is_bare:
                amounts = (
                    self._measures.of_verb(verb, kinds, frozenset({NUMBERS}))
                    if not (is_be(frame) or is_having(frame))
                    else []
                )
                is_price = asked.quantifier == "how_many" and is_be(frame) and slots[0].flag is Flag.SUBJECT
                return amounts or (
                    self._measures.of_adjective(asked.head._replace(lemma=asked.head.text), kinds) if is_price else []
                )
            if lexicon.cue(words[-1], "WHEN") is not None and (dates := self._measures.of_time(verb, kinds)):
                return dates
            named = self._measures.of_noun(words, kinds, far=is_several)
            if not is_vague:
                paths = {
                    gauge.path for gauge in self._measures.of_verb(verb, kinds, frozenset({NUMBERS, DATES, TEXTS}))
                }
                named = [gauge for gauge in named if gauge.path in paths]
            sorts = ((gauge, self._links.signatures.ends(gauge.path, kinds)) for gauge in named)
            return [gauge for gauge, ends in sorts if asked.quantifier != "how_many" or NUMBERS in ends]

        owner = slots[0].filler
        is_several = asked.quantifier == "how_many" and not is_bare
        if not is_bare and not self._measures.of_noun(words, self._links.signatures.all_kinds):
            if is_several and (measure := lexicon.cue(" ".join(words), "MEASURE")):
                return self._in_unit(measure["unit"], asked.span, None if is_vague else verb, slots)
            if lexicon.cue(words[-1], "WHEN") is None:
                return []
        if is_bare and not gauges_of(self._links.signatures.all_kinds):
            return []
        operation = (
            Aggregation.SUM
            if is_several
            and isinstance(owner, Description)
            and not (owner.determiner and lexicon.cue(owner.determiner.text, "EACH") is not None)
            and (owner.is_several or any(slot.flag is Flag.CONJUNCT for slot in owner.slots))
            else None
        )
        readings = self._measured(slots, gauges_of, asked.head.span, operation)
        if is_several:
            # Where the value is that of its parts, they are added up: a country's people are those of its states.
            readings = [as_total(reading) for reading in readings]
        return with_account(readings, using(asked.span, cost=1))

    def _in_unit(self, unit: str, span: Extent, verb: Word | None, slots: Sequence[Slot]) -> list[FormReading]:
        """Ask for a value by its unit, and convert it: "How many tonnes does it weigh?" """
        measures = self._measures

        def gauges_of(kinds: Kinds) -> list[Gauge]:
            gauges = [
                gauge
                for gauge in measures.of_amount(Amount(1, unit, Comparator.EQUAL, span), kinds)
                if measures.unit_of(gauge.path)
            ]
            named = measures.of_verb(verb, kinds, frozenset({NUMBERS})) if verb else gauges
            return [gauge for gauge in gauges if any(gauge.path == other.path for other in named)]

        return [
            FormReading(in_unit(form, unit, measures.unit_of(form.measure.path), self._around.lexicon), account)
            for form, account in self._measured(slots, gauges_of, span)
            if isinstance(form, forms.ValuesOf) and isinstance(form.measure, forms.Along)
        ]

    def _circumstance(self, frame: CaseFrame, adverb: Slot) -> list[FormReading]:
        """Read a question that opens with "when", "where" or "how"."""
        assert isinstance(adverb.filler, Qualifier)
        frame, idiom = self._predicates.without_idiom(frame)
        slots, account = self._predicates.without_idle(frame, adverb)
        asks, account = adverb.filler.word.traits["asks"], account.plus(using(adverb.filler.word.span)).plus(idiom)
        said = slots[1].filler if len(slots) == 2 else None
        if asks == "time" and is_be(frame) and isinstance(said, Qualifier) and self._measures.names_time(said):
            # "When is it due?"
            frame, slots, account = frame._replace(verb=said.word), slots[:-1], account.plus(using(said.word.span))
        subject = slots[0].filler if slots else None
        if frame.negated or not isinstance(subject, Description):
            return []
        subject = subject._replace(slots=(*subject.slots, *slots[1:])) if slots[1:] else subject
        if asks == "time":
            of_verb = partial(self._measured, slots, partial(self._measures.of_time, frame.verb), frame.verb.span)
            return with_account(best_of(of_verb, *[partial(self._values_in, DATES, subject)] * is_be(frame)), account)
        if asks == "manner" and is_be(frame):
            values = (reading for reading in self.denoted(subject) if isinstance(reading.form, forms.ValuesForm))
            return with_account(list(values), account)
        return (
            with_account(gathered(self._phrases.things(subject), partial(self._where, frame)), account)
            if asks == "place"
            else []
        )

    def _values_in(self, sort: str, thing: Description) -> list[FormReading]:
        """The dates or the numbers that a phrase names, as in "when is its next service?" """
        values = (reading for reading in self._phrases.values(thing) if not isinstance(reading.form, forms.Count))
        return [reading for reading in values if self._phrases.are_of_sort(sort, reading.form)]

    def _where(self, frame: CaseFrame, site: ThingsReading) -> list[FormReading]:
        """Ask for a place: by a property named for the verb, by what holds the thing, or by an address."""
        world, signatures = self._around.world, self._links.signatures
        nouns = self._around.resolver.heads.nouns
        ends = frozenset(kind for kind in signatures.all_kinds if nouns.may_be_place(kind))
        named = [] if is_be(frame) else self._links.by_verb(frame.verb, "", "in", site.kinds, ends)
        # Only a property close to the verb will do. Where someone lives is not where the tool that they hired is kept.
        if named := [link for link in named if link.cost < DISTANT]:
            return [
                FormReading(forms.Whereabouts(site.form, link.path), site.account.plus(Account(link.cost)))
                for link in named[:1]
            ]
        paths = [
            match.name.path
            for match in (() if is_be(frame) else self._links.words.verbs(frame.verb.lemma))
            if TEXTS in match.name.ends and site.kinds & match.name.starts
        ]
        if not paths and any("copula" in sense.traits for sense in frame.verb.verbs):
            paths = [world.relations.holder] * bool(signatures.ends(world.relations.holder, site.kinds) - {TRUTHS})
            paths = paths or [
                link.path
                for link in self._links.by_relation("in", site.kinds, ends - site.kinds)[:1]
                if link.cost < INSIDE_NAME
            ]
            names = self._around.lexicon.cues_in("WHEREABOUTS")
            paths = paths or [
                gauge.path for name in names for gauge in self._measures.of_noun([name], site.kinds) if not gauge.cost
            ]
        return [FormReading(forms.Whereabouts(site.form, path), site.account) for path in paths[:1]]


def _ungrouped(slots: Sequence[Slot], tables: Tables) -> list[Slot]:
    grouping = tables.grouping_in(slots)
    return [slot for slot in slots if slot is not grouping]


def _with_asked_raised(frame: CaseFrame) -> CaseFrame:
    """Lift a question word out of a noun phrase, so that it fills a slot of the clause.

    "It is the capital of which state?" is then read as "Which state is it the capital of?"
    """
    for at, slot in enumerate(frame.slots):
        thing = slot.filler
        if (
            is_be(frame)
            and isinstance(thing, Description)
            and thing.slots
            and getattr(thing.slots[-1].filler, "asks", False)
        ):
            bare = slot._replace(filler=thing._replace(slots=thing.slots[:-1]))
            return frame._replace(slots=(*frame.slots[:at], bare, thing.slots[-1], *frame.slots[at + 1 :]))
    return frame
