"""What a comparison or a limit demands of a thing: "older than Ben", "over 5 kg", "with the most pages"."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from sed.compiling.accounting import NotUnderstood, Surroundings, whole_extent
from sed.compiling.phrases.measure_phrases import MeasurePhrases
from sed.compiling.phrases.measures import BOUNDS, Amount, Gauge
from sed.compiling.phrases.naming import extent_of, group_words
from sed.compiling.phrases.noun_phrases import Phrases, attribute_words
from sed.compiling.phrases.readings import (
    Account,
    FormReading,
    Ranking,
    Restriction,
    ThingsReading,
    gathered,
    negated,
    together,
    using,
)
from sed.logic import forms
from sed.logic.forms import Aggregation, Comparator
from sed.meaning.frames import Description, Flag, Qualifier, Slot, descriptions_in, head_of, slots_of
from sed.meaning.senses import Word
from sed.reference.properties import DISTANT
from sed.world.paths import NO_PATH
from sed.world.signatures import DATES, LITERAL_SORTS, NUMBERS, TRUTHS, Kinds
from sed.world.terms import Literal

_DECADE = re.compile(r"(\d{3})0s")


class Comparisons:
    def __init__(self, around: Surroundings, phrases: Phrases, measure_phrases: MeasurePhrases) -> None:
        self._measure_phrases = measure_phrases
        self._around = around
        self._phrases = phrases
        self._groups, self._links, self._measures = phrases.groups, phrases.links, phrases.measures

    def standards(
        self, than: Slot, measure: forms.Measure | None, kinds: Kinds
    ) -> Iterator[tuple[forms.ValuesForm, Account]]:
        """What follows "than": an amount, or things with the same measure."""
        thing = than.filler
        assert isinstance(thing, Description)
        if (amount := self._measures.amount_in(thing)) and not thing.slots:
            yield self._measures.constant(amount, getattr(measure, "path", NO_PATH)), using(whole_extent(than))
            return
        function = self._around.lexicon.cue(thing.head.lemma, "FUNCTION")
        if measure and function is not None and not (thing.slots or thing.qualities):
            # "Than the average" is that of their own kind.
            peers = forms.Kind(tuple(sorted(kinds & self._around.world.schema.classes)))
            yield forms.Aggregate(Aggregation(function["operation"]), measure, peers), using(whole_extent(than))
            return
        path, peers_found = getattr(measure, "path", NO_PATH), []
        with suppress(NotUnderstood):
            others = self._phrases.things(thing, is_outermost=True)
            peers_found = [
                reading
                for reading in others
                if (reading.kinds & kinds) - LITERAL_SORTS or self._links.signatures.ends(path, reading.kinds)
            ]
        if measure and peers_found:
            readings = [FormReading(forms.ValuesOf(measure, other.form), other.account) for other in peers_found]
        else:
            readings = self._phrases.values(thing)
        yield from (
            (form, own.plus(using(than.opening))) for form, own in readings if isinstance(form, forms.ValuesForm)
        )

    def compared(self, site: ThingsReading, adjective: Qualifier, thing: Description) -> list[Restriction]:
        """Compare by an adjective's measure: "longer than the Ohio", "as big as it", "heavier than 2 kg"."""

        def read(gauge: Gauge) -> Iterator[Restriction]:
            is_more = gauge.falling == adjective.reversed
            operator = Comparator.of(is_more, or_equal=adjective.degree == "equative")
            own = using(adjective.word.span, cost=gauge.cost, meaning=gauge.meaning and f"by {gauge.meaning}")
            if (amount := self._measures.amount_in(thing)) and not thing.slots:
                if (
                    amount.unit
                    and gauge.falling != ("falling" in adjective.word.traits)
                    and not self._measures.unit_of(gauge.path)
                ):
                    # "Older than ten years" cannot be told from a date without a clock.
                    return
                test = forms.Valued(forms.Along(gauge.path), operator, self._measures.constant(amount, gauge.path))
                yield Restriction(
                    test, gauge.kinds, own.plus(using(thing.span)).plus(self._measures.assumed(amount, gauge.path))
                )
                return
            if any(
                self._around.lexicon.cue(word.text, "FUNCTION") is not None for word in group_words(thing, self._around)
            ):
                # "Longer than the average".
                measure = forms.Along(gauge.path)
                for standard, account in self.standards(Slot(Flag.PREPOSITION, thing), measure, gauge.kinds):
                    yield Restriction(forms.Valued(measure, operator, standard), gauge.kinds, own.plus(account))
                return
            for other in self._phrases.things(thing, is_outermost=True):
                same = not other.kinds.isdisjoint(gauge.kinds)
                for theirs in [gauge] if same else self._measures.of_adjective(adjective.word, other.kinds)[:1]:
                    values = forms.Aggregate(
                        Aggregation.MOST if is_more else Aggregation.LEAST, forms.Along(theirs.path), other.form
                    )
                    account = own.plus(other.account).plus(Account(DISTANT * (not same)))
                    yield Restriction(forms.Valued(forms.Along(gauge.path), operator, values), gauge.kinds, account)

        gauges = (
            self._measures.of_adjective(adjective.word, site.kinds)
            if adjective.degree in ("comparative", "equative")
            else []
        )
        restrictions = gathered(gauges, read)
        if not restrictions:
            raise self._groups.nouns.not_understood(adjective.word.span, site.kinds, depth=2)
        return restrictions

    def bounds_in(self, slot: Slot) -> tuple[list[tuple[Comparator, Amount]], Account] | None:
        """The limits that a phrase sets: "over 5", "before 1990", "between 3 and 7", "of at least 10"."""
        thing = slot.filler
        amount = self._measures.amount_in(thing)
        cue = self._around.lexicon.cue(slot.link.text, "LIMIT") if slot.link else {"is": Comparator.EQUAL}
        if cue and "of_time" in cue and not slots_of(thing) and (decade := _DECADE.fullmatch(head_of(thing).text)):
            first, last = (Amount(float(decade[1] + each), "", Comparator.EQUAL, head_of(thing).span) for each in "09")
            limits = {
                Comparator.EQUAL: [(Comparator.AT_LEAST, first), (Comparator.AT_MOST, last)],
                Comparator.MORE: [(Comparator.MORE, last)],
                Comparator.AT_MOST: [(Comparator.AT_MOST, last)],
            }
            return limits.get(limit := Comparator(cue["is"]), [(limit, first)]), using(whole_extent(slot))
        if amount is None or cue is None:
            return None
        others = thing.slots if isinstance(thing, Description) else ()
        if (
            len(others) == 1
            and others[0].relation == "or"
            and (cue["is"], amount.operator) == (Comparator.EQUAL, Comparator.EQUAL)
        ):
            # An amount followed by "or more" or "or less" is a bound: "five or more".
            beyond = self._around.lexicon.cue(" ".join(self._around.words(whole_extent(others[0].filler))), "BEYOND")
            return ([(Comparator(beyond["is"]), amount)], using(whole_extent(slot))) if beyond else None
        if cue["is"] == "between":
            second = self._measures.amount_in(others[0].filler) if len(others) == 1 else None
            if second is None or slots_of(others[0].filler):
                return None
            return [
                (Comparator.AT_LEAST, amount._replace(unit=amount.unit or second.unit)),
                (Comparator.AT_MOST, second),
            ], using(whole_extent(slot))
        return (
            None
            if others
            else (
                [(amount.operator if cue["is"] == Comparator.EQUAL else Comparator(cue["is"]), amount)],
                using(whole_extent(slot)),
            )
        )

    def within(
        self, gauges: Sequence[Gauge], limits: list[tuple[Comparator, Amount]], account: Account
    ) -> list[Restriction]:
        """For each measure, the restriction that its value is within all the limits."""
        return [
            Restriction(
                forms.all_of(
                    *(
                        forms.Valued(forms.Along(g.path), op, self._measures.constant(amount, g.path))
                        for op, amount in limits
                    )
                ),
                g.kinds,
                account.plus(using(limits[0][1].span, cost=g.cost, meaning=g.meaning and f"its {g.meaning}")).plus(
                    self._measures.assumed(limits[0][1], g.path)
                ),
            )
            for g in gauges
        ]

    def by_amount(self, site: ThingsReading, slot: Slot, verb: Word | None) -> list[Restriction]:
        """A limit with no noun for what it limits. The verb says what, or the unit, or its being a date."""
        cue = (self._around.lexicon.cue(slot.link.text, "LIMIT") if slot.link else None) or {}
        thing, measures = slot.filler, self._measures
        if isinstance(thing, Description) and len(thing.slots) == 1 and (rival := thing.slots[0]).relation == "or":
            # "In 2015 or 2018".
            sides = (slot._replace(filler=filler) for filler in (thing._replace(slots=()), rival.filler))
            first, second = (self.by_amount(site, side, verb)[:1] for side in sides)
            if first and second:
                either = together(*first, *second, either=True)
                return [either._replace(account=either.account.plus(using(rival.opening)))]
        # In "22 years old" the adjective says what.
        scale = next(
            (
                quality
                for phrase in descriptions_in(thing)
                for quality in phrase.qualities
                if "measure" in quality.word.traits
            ),
            None,
        )
        if scale and isinstance(thing, Description) and thing.numeral:
            bounds = self.bounds_in(slot._replace(filler=_without_scale(thing)))
            gauges = [gauge for gauge in measures.of_adjective(scale.word, site.kinds) if not gauge.falling]
            return self.within(gauges, bounds[0], bounds[1].plus(using(scale.word.span))) if bounds else []
        if (bounds := self.bounds_in(slot)) is None:
            return (
                self._sooner_or_later(site, slot, verb, Comparator(cue["is"]))
                if verb and cue.get("is") in (Comparator.LESS, Comparator.MORE) and "of_time" in cue
                else []
            )
        amount = bounds[0][0][1]
        gauges = measures.of_time(verb, site.kinds) if amount.may_be_date and slot.link and "of_size" not in cue else []
        if not gauges and "of_time" not in cue and not isinstance(amount.value, str):
            gauges = measures.of_verb(verb, site.kinds, frozenset({NUMBERS})) if verb else []
            is_plain = (
                verb is None
                or bool(amount.unit and self._around.lexicon.cue(verb.lemma, "LASTING") is not None)
                or any("copula" in sense.traits or "relation" in sense.traits for sense in verb.verbs)
            )
            gauges = gauges or (measures.of_amount(amount, site.kinds) if is_plain else [])
        return self.within(gauges, *bounds)

    def _sooner_or_later(self, site: ThingsReading, slot: Slot, verb: Word, operator: Comparator) -> list[Restriction]:
        """Compare the date that a verb names with another thing's: "hired after Anna"."""
        return [
            Restriction(
                forms.Valued(forms.Along(gauge.path), operator, standard), gauge.kinds, own.plus(Account(gauge.cost))
            )
            for gauge in (self._measures.of_time(verb, site.kinds) if isinstance(slot.filler, Description) else ())
            for standard, own in self.standards(slot, forms.Along(gauge.path), gauge.kinds)
        ]

    def has_attribute(self, site: ThingsReading, thing: Description) -> list[Restriction]:
        """Read what follows "with" or "has" as a measure, with a ranking or a limit.

        For example: "the highest population", "a length of more than 750", "more than 300 pages", "a larger area than
        Ohio".
        """
        words, lexicon = group_words(thing, self._around), self._around.lexicon
        while len(words) > 1 and lexicon.cue(words[0].text, "PADDING") is not None:
            words = words[1:]
        graded = next(
            (
                word
                for word in words[:2]
                if len(words) > 1 and (word.quality.degree or lexicon.cue(word.text, "FOREMOST") is not None)
            ),
            None,
        )
        ordinal = words[0].quality.word.traits.get("ordinal") if graded and graded is not words[0] else "1"
        if ordinal is None:
            return []
        noun = words[words.index(graded) + 1 :] if graded else words
        function = lexicon.cue(noun[0].text, "FUNCTION") if len(noun) > 1 else None
        numbered = self._measures.amount_in(Qualifier(noun[-1].quality.word)) if len(noun) > 1 else None
        noun = noun[bool(function) : -1 if numbered else None]
        determiner = thing.determiner.text if thing.determiner else ""
        most, more = lexicon.cue(determiner, "MOST"), lexicon.cue(determiner, "MORE")
        is_extreme = most is not None or (graded is not None and graded.quality.degree != "comparative")
        restrictions = []
        if is_extreme and (graded or thing.determiner):
            # A superlative may rank by any measure phrase. For example: "The greatest number of concerts", "the least
            # average price of tickets".
            is_rising = self._phrases.is_rising(graded.quality) if graded else "falling" not in (most or {})
            skipped = len(group_words(thing, self._around)) - len(words) + (words.index(graded) + 1 if graded else 0)
            with suppress(NotUnderstood):
                for measure, kinds, account, sorts in self._measure_phrases.readings(site, thing, skipped):
                    if sorts & {NUMBERS, DATES} and (thing.slots or not isinstance(measure, forms.Along) or function):
                        ranking = Ranking(
                            graded.quality if graded else Qualifier(thing.head), measure, is_rising, int(ordinal)
                        )
                        restrictions.append(Restriction(None, kinds, account, ranking))
            if not (restrictions or function) and noun and site.kinds <= LITERAL_SORTS:
                # The year with the most rainfall has it over all its rows. That with the highest has it in one.
                operation = (Aggregation.MOST if is_rising else Aggregation.LEAST) if graded else Aggregation.SUM
                said = graded.quality if graded else Qualifier(thing.head)
                for measure, kinds, account, _ in self._measure_phrases.over_rows(site, operation, noun, thing.slots):
                    ranking = Ranking(said, measure, is_rising, int(ordinal))
                    restrictions.append(Restriction(None, kinds, account.plus(using(thing.span)), ranking))
            if restrictions:
                return restrictions
        far = is_extreme or bool(function)
        gauges = self._measures.of_noun(attribute_words(noun), site.kinds, far=far) if noun else []
        if graded and len(gauges) > 1:
            # Where a noun fits several measures, the adjective chooses: "the cheapest tickets" are so by `ticketPrice`,
            # and not by `ticketsSold`.
            paths = [gauge.path for gauge in self._measures.of_adjective(graded.quality.word, site.kinds)[:1]]
            gauges = [gauge for gauge in gauges if gauge.path in paths] or gauges
        for gauge in gauges:
            account = using(extent_of(noun), cost=gauge.cost, meaning=gauge.meaning).plus(using(thing.span))
            measure = forms.Along(gauge.path)
            if function and gauge.is_indirect:
                measure = forms.Summary(
                    Aggregation(function["operation"]), gauge.path.parts[0], forms.Kind(), gauge.path.parts[1]
                )
            sorts = self._links.signatures.ends(gauge.path, site.kinds)
            is_rising = self._phrases.is_rising(graded.quality) if graded else "falling" not in (most or more or {})
            is_rising ^= graded is not None and self._measures.is_time_taken(graded.quality.word, noun[-1].lemma)
            if is_extreme and not thing.slots and sorts & {NUMBERS, DATES}:
                ranking = Ranking(graded.quality if graded else Qualifier(thing.head), measure, is_rising, int(ordinal))
                restrictions.append(Restriction(None, gauge.kinds, account, ranking))
            elif (graded or more is not None) and len(thing.slots) == 1 and thing.slots[0].relation == "than":
                for standard, own in self.standards(thing.slots[0], measure, gauge.kinds):
                    restrictions.append(
                        Restriction(
                            forms.Valued(measure, Comparator.of(is_rising), standard), gauge.kinds, account.plus(own)
                        )
                    )
            elif not graded and most is None and more is None:
                restrictions += self._attribute_is(thing, gauge, measure, numbered, account, is_truth=TRUTHS in sorts)
        return negated(restrictions, site.kinds) if thing.quantifier == "no" else restrictions

    def _limited(self, measure: forms.Measure, gauge: Gauge, operator: Comparator, amount: Amount) -> forms.Condition:
        """The test of a measure against one amount."""
        said = self._around.said(amount.span)
        if operator == Comparator.EQUAL and said.startswith("0") and said.isdecimal() and len(said) > 1:
            # A serial number such as "00417" is text.
            return forms.Linked(gauge.path, forms.Named(frozenset([Literal(said)])))
        return forms.Valued(measure, operator, self._measures.constant(amount, gauge.path))

    def _attribute_is(
        self,
        thing: Description,
        gauge: Gauge,
        measure: forms.Measure,
        numbered: Amount | None,
        account: Account,
        *,
        is_truth: bool,
    ) -> Iterator[Restriction]:
        """Tests of a named measure against the limits in its phrase. With none, it need only have a value."""
        limits: list[tuple[Comparator, Amount]] = [(Comparator.EQUAL, numbered)] if numbered else []
        if thing.number is not None and not (thing.numeral and "garbled" in thing.numeral.traits):
            limits.append((BOUNDS[thing.bound], Amount(thing.number, "", Comparator.EQUAL, thing.span)))
        for slot in thing.slots:
            if slot.governor and slot.governor.degree == "comparative":
                operator = Comparator.of(self._phrases.is_rising(slot.governor))
                for standard, own in self.standards(slot, measure, gauge.kinds) if len(thing.slots) == 1 else ():
                    yield Restriction(
                        forms.Valued(measure, operator, standard),
                        gauge.kinds,
                        account.plus(own).plus(using(slot.governor.word.span)),
                    )
                return
            if (bounds := self.bounds_in(slot)) is None:
                if (
                    slot.relation == "of"
                    and isinstance(slot.filler, Description)
                    and not slot.filler.slots
                    and len(thing.slots) == 1
                ):
                    terms = frozenset(self._around.world.names.called(" ".join(self._around.words(slot.filler.span))))
                    yield from [
                        Restriction(
                            forms.Linked(gauge.path, forms.Named(terms)),
                            gauge.kinds,
                            account.plus(using(whole_extent(slot))),
                        )
                    ] * bool(terms)
                return
            limits, account = limits + bounds[0], account.plus(bounds[1])
        tests = [self._limited(measure, gauge, operator, amount) for operator, amount in limits]
        if not tests and thing.plural and self._links.signatures.ends(gauge.path, gauge.kinds) == {NUMBERS}:
            # Whoever has 0 complaints has no complaints.
            tests = [forms.Valued(measure, Comparator.MORE, forms.Constant(0))]
        if not tests:
            tests = [self._groups.adjectives.is_true(gauge.path) if is_truth else forms.Linked(gauge.path, None)]
        yield Restriction(forms.all_of(*tests), gauge.kinds, account)


def _without_scale(thing: Description) -> Description:
    """A phrase with its adjective of measure left out, so that "22 years old" is the amount "22 years"."""
    slots = (
        s._replace(filler=_without_scale(s.filler)) if isinstance(s.filler, Description) else s for s in thing.slots
    )
    return thing._replace(
        qualities=tuple(quality for quality in thing.qualities if "measure" not in quality.word.traits),
        slots=tuple(slots),
    )
