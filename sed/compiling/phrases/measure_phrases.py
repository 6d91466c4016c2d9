"""A noun phrase as what each thing has: "age", "number of concerts", "average price of tickets", "year of birth".

It has this one meaning after "whose", "with the greatest" and "sorted by", and as a column of a table.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sed.compiling.accounting import NotUnderstood, Surroundings, whole_extent
from sed.compiling.phrases.naming import GroupWord, extent_of, group_words
from sed.compiling.phrases.noun_phrases import Phrases, attribute_words, operation_of
from sed.compiling.phrases.readings import Account, MeasureReading, ThingsReading, gathered, using
from sed.logic import forms
from sed.logic.forms import Aggregation
from sed.meaning.frames import Description, Flag, Slot
from sed.reference.properties import DISTANT
from sed.world.paths import Path, chain, inverse
from sed.world.signatures import DATES, NUMBERS, Kinds

_NUMBER = frozenset({NUMBERS})


class Reached(NamedTuple):
    """Some things, with the path that leads to them from the one that is measured."""

    path: Path
    things: ThingsReading
    # The kinds that it can lead from.
    kinds: Kinds
    account: Account


class MeasurePhrases:
    def __init__(self, around: Surroundings, phrases: Phrases) -> None:
        self._around = around
        self._phrases = phrases
        self._links = phrases.links
        self._measures, self._signatures = phrases.measures, phrases.links.signatures

    def readings(self, site: ThingsReading, thing: Description, skipped: int = 0) -> list[MeasureReading]:
        """The cheapest first. The first `skipped` words, such as a superlative, are the caller's."""
        words, slots = group_words(thing, self._around)[skipped:], thing.slots
        if slots and (operation := operation_of(slots[-1])):
            found = self._combined(site, thing, skipped, operation)
        else:
            ways = (self._attributes, self._summaries, self._date_parts, self._of_neighbour)
            found = gathered(ways, lambda way: way(site, words, slots))
        if not found:
            raise self._phrases.groups.nouns.not_understood(extent_of(words), site.kinds)
        return [reading._replace(account=reading.account.plus(using(thing.span))) for reading in found]

    def _combined(
        self, site: ThingsReading, thing: Description, skipped: int, operation: forms.Operation
    ) -> list[MeasureReading]:
        """Two measures joined by an operation: "price divided by weight"."""
        last = thing.slots[-1]
        if not isinstance(last.filler, Description):
            return []
        left = self.readings(site, thing._replace(slots=thing.slots[:-1]), skipped)[0]
        right = self.readings(site, last.filler)[0]
        account = left.account.plus(right.account).plus(using(last.opening))
        return [MeasureReading(forms.Combined(operation, left.form, right.form), left.kinds, account, _NUMBER)]

    def _attributes(
        self, site: ThingsReading, words: Sequence[GroupWord], slots: Sequence[Slot]
    ) -> Iterator[MeasureReading]:
        """A property of its own. Its name may have a phrase in it, as "date of birth" has."""
        if any(slot.flag is not Flag.PREPOSITION for slot in slots):
            return
        spans = [extent_of(words), *map(whole_extent, slots)]
        said = [word for span in spans for word in self._around.words(span)] if slots else attribute_words(words)
        for gauge in self._measures.of_noun(said, site.kinds):
            account = using(*spans, cost=gauge.cost, meaning=gauge.meaning)
            sorts = self._signatures.ends(gauge.path, gauge.kinds)
            yield MeasureReading(forms.Along(gauge.path), gauge.kinds, account, sorts)
        for cost, name, _ in () if slots else self._links.words.nouns(said, site.kinds):
            if not name.is_literal and cost < DISTANT:
                yield MeasureReading(forms.Along(name.path), name.starts, using(*spans, cost=cost + 1), name.ends)
        if not slots and len(words) == 1 and self._around.lexicon.cue(words[0].lemma, "WRAPPING") is not None:
            yield MeasureReading(forms.Itself(), site.kinds, using(*spans, cost=DISTANT), site.kinds)

    def reached(self, site: ThingsReading, thing: Description, slots: Sequence[Slot] = ()) -> Iterator[Reached]:
        """The things of a phrase that the site has. A last "with it as owner" says by which property."""
        thing, role, account = self._without_role(thing._replace(slots=(*thing.slots, *slots)))
        for others in self._phrases.things(thing):
            links = self._links.to_what_is_had(site, others)
            if role:
                names = (match.name for match in self._links.words.nouns(role, others.kinds) if not match.cost)
                links = [
                    link for name in names for link in self._links.along(inverse(name.path), site.kinds, others.kinds)
                ]
            for link in links:
                own = using(thing.head.span, cost=link.cost, meaning=link.meaning and f"those by {link.meaning}")
                yield Reached(link.path, others, link.kinds, others.account.plus(own).plus(account))

    def _without_role(self, thing: Description) -> tuple[Description, list[str], Account]:
        """Take a last "with it as owner" off a phrase, and return the words of that role."""
        last = thing.slots[-1] if thing.slots else None
        if not (last and last.link and "by_role" in last.link.traits):
            return thing, [], Account()
        role = self._around.words(whole_extent(last.filler))
        return thing._replace(slots=thing.slots[:-1]), role, using(whole_extent(last))

    def _summaries(
        self, site: ThingsReading, words: Sequence[GroupWord], slots: Sequence[Slot]
    ) -> Iterator[MeasureReading]:
        """An aggregate over linked things: "number of concerts", "average price of tickets"."""
        cue = self._around.lexicon.cue(words[0].text, "FUNCTION")
        if cue is None:
            return
        operation, noun, account = Aggregation(cue["operation"]), words[1:], using(extent_of(words))
        if (
            len(noun) == 1
            and (self._around.lexicon.cue(noun[0].lemma, "FUNCTION") or {}).get("operation") == Aggregation.COUNT
        ):
            # The "total number" of some things is their number.
            yield from self._summaries(site, noun, slots) if operation == Aggregation.SUM else ()
        if not slots:
            yield from self._summaries_of_any(site, operation, noun, account) if noun else ()
        elif slots[0].relation == "of" and isinstance(whole := slots[0].filler, Description):
            if operation == Aggregation.COUNT and not (noun or whole.slots or slots[1:]):
                # Where `points` is a number, "the number of points" is that number, and no count of its values.
                kept = self._attributes(site, group_words(whole, self._around), ())
                if numbers := [reading for reading in kept if reading.sorts == _NUMBER and not reading.account.cost]:
                    words_used = account.plus(using(whole_extent(slots[0])))
                    yield from (reading._replace(account=reading.account.plus(words_used)) for reading in numbers)
                    return
            for path, others, kinds, own in self.reached(site, whole, slots[1:]):
                own = own.plus(account).plus(using(slots[0].opening))
                if operation == Aggregation.COUNT and not noun:
                    yield MeasureReading(forms.Summary(operation, path, others.form), kinds, own, _NUMBER)
                for gauge in self._measures.of_noun(attribute_words(noun), others.kinds) if noun else ():
                    summary = forms.Summary(operation, path, others.form, gauge.path)
                    yield MeasureReading(summary, kinds, own.plus(Account(gauge.cost)), _NUMBER)

    def over_rows(
        self, site: ThingsReading, operation: Aggregation, noun: Sequence[GroupWord], slots: Sequence[Slot]
    ) -> Iterator[MeasureReading]:
        """A number summed up over the things that have each of the site's values. `slots` say which of them count."""
        span = extent_of(noun)
        for gauge in self._measures.of_noun(attribute_words(noun), self._signatures.all_kinds):
            rows = forms.Kind(tuple(sorted(gauge.kinds & self._around.world.schema.classes)))
            if site.role is None or NUMBERS not in self._signatures.ends(gauge.path, gauge.kinds):
                continue
            meaning = f"the total {self._around.said(span)}" if operation == Aggregation.SUM else gauge.meaning
            whole = ThingsReading(rows, gauge.kinds, using(span, cost=gauge.cost + 1, meaning=meaning))
            for owners in self._phrases.with_slots(whole, slots):
                for link in self._links.along(site.role, site.kinds, owners.kinds):
                    summary = forms.Summary(operation, link.path, owners.form, gauge.path)
                    yield MeasureReading(summary, link.kinds, owners.account, _NUMBER)

    def _summaries_of_any(
        self, site: ThingsReading, operation: Aggregation, noun: Sequence[GroupWord], account: Account
    ) -> Iterator[MeasureReading]:
        """An aggregate whose things are not named, as in "average price": those that have such a value."""
        for gauge in self._measures.of_noun(attribute_words(noun), self._signatures.all_kinds - site.kinds):
            owners = forms.Kind(tuple(sorted(gauge.kinds & self._around.world.schema.classes)))
            for link in self._links.to_what_is_had(site, ThingsReading(owners, gauge.kinds, Account())):
                summary = forms.Summary(operation, link.path, owners, gauge.path)
                yield MeasureReading(summary, link.kinds, account.plus(Account(gauge.cost + link.cost + 1)), _NUMBER)

    def _date_parts(
        self, site: ThingsReading, words: Sequence[GroupWord], slots: Sequence[Slot]
    ) -> Iterator[MeasureReading]:
        """A part of a date: "year of birth date", or just "year" where things have only one date."""
        if len(words) > 1 or self._around.lexicon.cue(words[0].lemma, "DATEFIELD") is None:
            return
        field = forms.DateField(words[0].lemma)
        if not slots:
            for gauge in self._measures.of_time(None, site.kinds):
                if DATES in self._signatures.ends(gauge.path, gauge.kinds):
                    yield MeasureReading(forms.DatePart(gauge.path, field), gauge.kinds, Account(DISTANT), _NUMBER)
        elif len(slots) == 1 and slots[0].relation == "of" and isinstance(slots[0].filler, Description):
            for date in self.readings(site, slots[0].filler):
                if isinstance(date.form, forms.Along) and DATES in date.sorts:
                    account = date.account.plus(using(slots[0].opening, cost=1))
                    yield MeasureReading(forms.DatePart(date.form.path, field), date.kinds, account, _NUMBER)

    def _of_neighbour(
        self, site: ThingsReading, words: Sequence[GroupWord], slots: Sequence[Slot]
    ) -> Iterator[MeasureReading]:
        """Read a phrase as a property one link away.

        "Name of the stadium", or "stadium name": a property of what the thing is linked to.
        """
        cuts: list[tuple[Sequence[GroupWord], Sequence[GroupWord], Account]]
        if len(slots) == 1 and slots[0].relation == "of" and isinstance(slots[0].filler, Description):
            owner, account = slots[0].filler, using(slots[0].opening)
            cuts = [] if owner.slots else [(group_words(owner, self._around), words, account.plus(using(owner.span)))]
        else:
            cuts = [] if slots else [(words[:at], words[at:], Account()) for at in range(1, len(words))]
        for owner_words, noun, account in cuts:
            for others in self._phrases.groups.nouns.kinds_called(owner_words):
                try:
                    gauges = self._measures.of_noun(attribute_words(noun), others.kinds)
                    links = self._links.to_what_is_had(site, others) if gauges else []
                except NotUnderstood:
                    continue
                for link, gauge in ((link, gauge) for link in links for gauge in gauges):
                    cost = Account(others.account.cost + link.cost + gauge.cost + 1)
                    sorts = self._signatures.ends(gauge.path, gauge.kinds)
                    yield MeasureReading(
                        forms.Along(chain(link.path, gauge.path)), link.kinds, account.plus(cost), sorts
                    )
