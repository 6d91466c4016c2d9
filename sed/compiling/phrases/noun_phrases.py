"""Noun phrases as forms: a noun group, then each of its modifiers, then any superlative."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TypeVar

from sed.compiling.accounting import NotUnderstood, Surroundings, extents_in, has_tally, whole_extent
from sed.compiling.phrases.groups import Groups
from sed.compiling.phrases.links import Links
from sed.compiling.phrases.measures import Gauge, Measures
from sed.compiling.phrases.naming import GroupWord, extent_of, group_words
from sed.compiling.phrases.readings import (
    EVERYTHING,
    Account,
    FormReading,
    Restriction,
    ThingsReading,
    best_of,
    gathered,
    using,
    with_account,
)
from sed.compiling.places import Places
from sed.logic import forms
from sed.logic.forms import Aggregation
from sed.logic.units import in_unit
from sed.meaning.frames import CaseFrame, Description, Flag, Qualifier, Slot, Sort, descriptions_in, head_of, slots_of
from sed.meaning.senses import Extent, Word
from sed.reference.properties import scales_of
from sed.world.devices import catalogue
from sed.world.household.view import Household
from sed.world.paths import follow, inverse
from sed.world.signatures import NUMBERS, TEXTS, Kinds
from sed.world.terms import Things

# Leaving a phrase to reference, which knows about positions and about what is big for its kind, comes last.
_BY_REFERENCE = 12
# For a modifier of what is one thing already, as in "Texas with the largest population".
_VACUOUS = 4
_OWNING = ("of", "in", "for", "at", "on", "across", "throughout")
_Form = TypeVar("_Form", bound=forms.Form)
# What a modifier demands of the things that it modifies.
Modify = Callable[[ThingsReading, Slot], list[Restriction]]


class Phrases:
    """Compiles noun phrases: to things, to values, or to a count."""

    def __init__(self, around: Surroundings, pinned: Mapping[Extent, Things], modify: Modify) -> None:
        """`pinned` are the phrases that a person or the focus has narrowed, by their heads."""
        self._around = around
        self._pinned = pinned
        self._modify = modify
        self.links = Links(around)
        self.groups = Groups(around, self.links)
        self.measures = Measures(around, self.links)
        self._known: dict[int, tuple[Description, list[ThingsReading] | NotUnderstood]] = {}

    def things(
        self, thing: Description, *, is_outermost: bool = False, is_tallied: bool = False
    ) -> list[ThingsReading]:
        """A whole phrase. One that `is_outermost` and says "the" must turn out to be one thing.

        "The most" and "more" are for the caller to make sense of, which it says by `is_tallied`.
        """
        if thing.determiner and not is_tallied and has_tally(thing, self._around.lexicon):
            raise self._around.not_understood(thing.determiner.span)
        readings = gathered(self.unranked(thing), self.ranked)
        is_one = (thing.definite and not thing.plural) or (
            not thing.quantifier and thing.sort is not Sort.ELLIPSIS and not thing.plural
        )
        is_plain = all(slot.flag is Flag.PREPOSITION for slot in thing.slots) and not any(
            quality.degree for quality in thing.qualities
        )
        marked = []
        for reading in readings:
            must_be_one = (
                is_outermost
                and is_one
                and is_plain
                and not reading.role
                and reading.kinds != {TEXTS}
                and not isinstance(reading.form, forms.Extreme)
            )
            is_each = bool(thing.determiner and self._around.lexicon.cue(thing.determiner.text, "EACH") is not None)
            marked.append(
                reading.adding(
                    Account(phrases=((thing, reading.form, must_be_one),), each=reading.form if is_each else None)
                )
            )
        return marked

    def unranked(self, thing: Description) -> list[ThingsReading]:
        """A phrase's readings, with its superlatives not yet applied. Each phrase is compiled only once."""
        if id(thing) not in self._known:
            if self._around.budget and not self._around.budget.allows_phrase():
                raise self._around.not_understood(thing.span)
            try:
                self._known[id(thing)] = thing, self._unranked(thing)
            except NotUnderstood as error:
                self._known[id(thing)] = thing, self._by_reference(thing) or error
        found = self._known[id(thing)][1]
        if isinstance(found, NotUnderstood):
            raise found
        return found

    def _listed(self, things: Things, account: Account) -> list[ThingsReading]:
        return [ThingsReading(forms.Named(things), self.links.signatures.kinds_of(things), account)]

    def _by_reference(self, thing: Description) -> list[ThingsReading]:
        """Fall back on the resolver for a plain definite phrase, since it knows about positions and sizes."""
        inner = list(descriptions_in(thing))
        is_plain = all(slot.flag is Flag.PREPOSITION for phrase in inner for slot in phrase.slots)
        if not (
            self._around.world.is_local and is_plain and thing.definite and not any(phrase.asks for phrase in inner)
        ):
            return []
        if any(has_tally(phrase, self._around.lexicon) for phrase in inner):
            return []
        candidates = [self._around.resolver.candidates(phrase) for phrase in inner]
        if not candidates[0].entities or any(referent.doubts for referent in candidates):
            return []
        heads = self._around.resolver.heads
        graded = ((phrase, quality) for phrase in inner for quality in phrase.qualities if quality.degree)
        if not self._around.world.geometry.has_positions and any(
            "ordinal" in quality.word.traits for phrase in inner for quality in phrase.qualities
        ):
            return []
        if any(len(heads.qualities.measures(heads.cover(phrase).entities, quality)) < 2 for phrase, quality in graded):
            return []
        return self._listed(candidates[0].entities, using(*extents_in(thing), cost=_BY_REFERENCE))

    def _unranked(self, thing: Description) -> list[ThingsReading]:
        """Read the words up to the head, then apply the possessor and each modifier in turn."""
        if thing.head.span in self._pinned:
            return self._listed(self._pinned[thing.head.span], using(*extents_in(thing)))
        sites, slots = self._front(thing)
        sites = [reading._replace(is_plural=thing.plural) for reading in sites]
        # To whoever keeps the records, "our" things and "your" things are those that there are.
        owner = thing.possessor.head.traits if thing.possessor else {}
        is_ours = "collective" in owner or owner.get("refers") == "hearer"
        if thing.possessor and not (is_ours and not self._around.resolver.candidates(thing.possessor).entities):
            owning = Slot(
                Flag.PREPOSITION, thing.possessor, thing.head._replace(lemma="of", traits={}, span=thing.possessor.span)
            )
            slots = [owning, *slots]
        for slot in self.with_times_governed(slots):
            sites = gathered(sites, partial(self._with_slot if thing.plural else self._with_slot_or_name, slot=slot))
        if thing.whole_number and thing.whole_number > 1:
            sites = [
                reading._replace(rankings=tuple(r._replace(how_many=thing.whole_number) for r in reading.rankings))
                for reading in sites
            ]
        return [reading.adding(using(thing.span)) for reading in sites]

    def with_times_governed(self, slots: Sequence[Slot]) -> list[Slot]:
        """Join an adjective that names a date to the phrase after it: "due after May" is about `dueDate`."""
        found: list[Slot] = []
        for slot in slots:
            before = found[-1].filler if found else None
            is_phrase = slot.flag is Flag.PREPOSITION and not slot.governor
            if is_phrase and isinstance(before, Qualifier) and self.measures.names_time(before):
                slot = slot._replace(governor=before, negated=slot.negated != found.pop().negated)
            found.append(slot)
        return found

    def _with_slot_or_name(self, site: ThingsReading, slot: Slot) -> list[ThingsReading]:
        """Apply a modifier, allowing that "of" and a name may only say which thing is meant.

        "The city of Perth" is Perth. Where the noun names a role, as in "the capital of Perth", that reading costs
        more.
        """
        name = slot.filler
        is_bare_name = slot.relation == "of" and isinstance(name, Description) and not (name.slots or name.determiner)
        if not (is_bare_name and isinstance(site.form, forms.Kind) and site.form.classes):
            return self._with_slot(site, slot)
        assert isinstance(name, Description)
        is_role = site.role is not None and not self.links.signatures.gathers(site.role)
        named = [
            ThingsReading(
                reading.form, reading.kinds, site.account.plus(using(whole_extent(slot), cost=_VACUOUS * is_role))
            )
            for reading in self.groups.nouns.named(group_words(name, self._around))
            if reading.kinds <= site.kinds
        ]
        if not named:
            return self._with_slot(site, slot)

        def others() -> list[ThingsReading]:
            return [reading.adding(Account(cost=0 if is_role else _VACUOUS)) for reading in self._with_slot(site, slot)]

        return best_of(lambda: named, others)

    def _front(self, thing: Description) -> tuple[list[ThingsReading], list[Slot]]:
        """The readings of a phrase up to its head, and the modifiers that are still to be applied."""
        around, slots = self._around, list(thing.slots)
        whole = slots[0].filler if slots and slots[0].relation == "of" else None
        words = group_words(thing, around)
        is_wrapping = len(words) == 1 and around.lexicon.cue(thing.head.lemma, "WRAPPING") is not None
        if isinstance(whole, Description) and (thing.sort is Sort.ELLIPSIS or is_wrapping):
            # "Which of the rivers", "the largest of them", "the names of the cities".
            # A world with a `title` of its own is asked for that.
            cost = 2 * (is_wrapping and bool(self.links.words.nouns([thing.head.lemma])))
            sites = [reading.adding(using(slots[0].opening, cost=cost)) for reading in self.things(whole)]
            return gathered(sites, lambda site: self.groups.modified(site, self._adjectives(thing, words))), slots[1:]
        if thing.sort in (Sort.PRONOUN, Sort.ELLIPSIS):
            bare = thing._replace(slots=(), qualities=())
            fetch = next(
                (mention.fetch for mention in around.resolver.heads.focus[:1] if thing.plural or thing.asks), None
            )
            things = fetch() if fetch else around.resolver.candidates(bare).entities
            if thing.sort is Sort.ELLIPSIS and around.resolver.heads.focus and (thing.asks or not things):
                things = around.resolver.heads.focus[0].entities or things
            latest = next((mention.entities for mention in around.resolver.heads.focus), things)
            if any(quality.degree for quality in thing.qualities) and not slots and len(latest) > 1 and latest < things:
                # After a list of the red ones, "the lightest" is one of those.
                things = latest
            if not things and (thing.sort is Sort.PRONOUN or not (thing.asks or thing.qualities or slots)):
                raise around.not_understood(thing.span, "Nothing has been mentioned that it could stand for.")
            sites = (
                self._listed(things, using(thing.span))
                if things
                else [ThingsReading(EVERYTHING, self.links.signatures.all_kinds, using(thing.span))]
            )
            return gathered(sites, lambda site: self.groups.modified(site, self._adjectives(thing, words))), slots
        return self.groups.readings(thing, words), slots

    @staticmethod
    def _adjectives(thing: Description, words: list[GroupWord]) -> list[GroupWord]:
        """The words that modify a phrase with no noun of its own, such as "largest" in "the largest of them"."""
        spans = {quality.word.span for quality in thing.qualities}
        return list(
            {word.span: word for word in reversed(words) if word.span in spans or word.span != thing.head.span}.values()
        )[::-1]

    def with_slots(self, site: ThingsReading, slots: Sequence[Slot]) -> list[ThingsReading]:
        sites = [site]
        for slot in slots:
            sites = gathered(sites, partial(self._with_slot, slot=slot))
        return sites

    def _with_slot(self, site: ThingsReading, slot: Slot) -> list[ThingsReading]:
        """Apply one modifier: a conjunct, an exception, a phrase or a relative clause."""
        if slot.flag in (Flag.CONJUNCT, Flag.EXCEPTION) and isinstance(slot.filler, Description):
            readings = []
            for other in self.things(slot.filler):
                account = other.account.plus(using(slot.opening, cost=site.kinds.isdisjoint(other.kinds)))
                if slot.flag is Flag.EXCEPTION and not site.kinds.isdisjoint(other.kinds):
                    readings.append(
                        site.restricted(Restriction(forms.Not(forms.Among(other.form)), site.kinds, account))
                    )
                elif slot.flag is Flag.CONJUNCT:
                    readings += [
                        ThingsReading(
                            forms.Either((reading.form, other.form)),
                            reading.kinds | other.kinds,
                            reading.account.plus(account),
                        )
                        for reading in self.ranked(site)
                    ]
            if not readings:
                raise self.groups.nouns.not_understood(whole_extent(slot), site.kinds)
            return readings
        if (ranked := self._ranked_by(site, slot)) is not None:
            return ranked
        if (
            slot.link
            and self._around.lexicon.cue(slot.link.text, "AMONG") is not None
            and isinstance(slot.filler, Description)
            and (among := self._among(site, slot))
        ):
            return among
        is_one = isinstance(site.form, forms.Named) and len(site.form.terms) == 1
        if is_one and slot.link and (amount := self.measures.amount_in(slot.filler)) and amount.may_be_date:
            # A date does not modify a single named thing. In "borrowed Dune in May 2024" it is the loan's date.
            raise self.groups.nouns.not_understood(whole_extent(slot), site.kinds)
        return [
            site.restricted(restriction).adding(Account(_VACUOUS * is_one * (1 + bool(restriction.ranking))))
            for restriction in self._modify(site, slot)
            # A test that only asks whether one thing has a value is no answer: "What is it rated?" wants the rating.
            if not (is_one and isinstance(restriction.test, forms.Linked) and restriction.test.to is None)
        ]

    def _among(self, site: ThingsReading, slot: Slot) -> list[ThingsReading]:
        """Read "among" as membership if both sides are of one kind.

        So "the heaviest box among the red boxes" is a red box, while "the box among the mugs" is only near them.
        """
        assert isinstance(slot.filler, Description)
        readings = []
        for whole in self.things(slot.filler):
            account = whole.account.plus(using(slot.opening))
            if whole.kinds & site.kinds:
                readings.append(site.restricted(Restriction(forms.Among(whole.form), whole.kinds, account)))
        return readings

    def _ranked_by(self, site: ThingsReading, slot: Slot) -> list[ThingsReading] | None:
        """Let "by" or "in" name the measure of a waiting superlative, as in "the largest state by area"."""
        thing = slot.filler
        if not (
            site.rankings
            and site.rankings[-1].by is None
            and slot.relation in ("by", "in")
            and isinstance(thing, Description)
        ):
            return None
        gauges = (
            [] if thing.slots else self.measures.of_noun(attribute_words(group_words(thing, self._around)), site.kinds)
        )
        ranking = site.rankings[-1]
        readings = [
            site._replace(
                rankings=(
                    *site.rankings[:-1],
                    ranking._replace(by=forms.Along(gauge.path), greatest=self.is_rising(ranking.said)),
                )
            ).adding(using(whole_extent(slot), cost=gauge.cost))
            for gauge in gauges
        ]
        return readings or None

    def is_rising(self, quality: Qualifier) -> bool:
        """Whether a superlative or comparative asks for more of a value that is named: "highest", not "lowest"."""
        scales = scales_of(quality.word.lemma, quality.word.traits, self._around.lexicon)
        cue = self._around.lexicon.cue(quality.word.text, "FOREMOST") or {}
        return ("falling" in cue or any("falling" in scale for scale in scales[:1])) == quality.reversed

    def ranked(self, site: ThingsReading) -> list[ThingsReading]:
        """Apply the superlatives, now that every other modifier has narrowed the things."""
        if not site.rankings:
            return [site]
        ranking, rest = site.rankings[0], site._replace(rankings=site.rankings[1:])
        ways = [(ranking.by, ranking.greatest, Account())] if ranking.by else []
        said = ranking.said
        # Only what sensors measure may be read off a linked thing. A room is as warm as its sensor says, but a
        # department is not as big as its building.
        scales = scales_of(said.word.lemma, said.word.traits, self._around.lexicon)
        is_sensed = any(scale["scale"] in catalogue().attributes for scale in scales)
        common = self._around.lexicon.cue(said.word.lemma, "COMMON")
        if common is not None and not ranking.by and isinstance(values := site.form, forms.Join):
            tally = forms.per_value(Aggregation.COUNT, values.path, values.of)
            ways.append((tally, ("falling" in common) == said.reversed, using(said.word.span)))
        for gauge in () if ways else self.measures.of_adjective(said.word, site.kinds, far=is_sensed):
            account = using(said.word.span, cost=gauge.cost, meaning=gauge.meaning and f"by {gauge.meaning}")
            ways.append((forms.Along(gauge.path), gauge.falling == said.reversed, account))
        if not ways:
            raise self.groups.nouns.not_understood(said.word.span, site.kinds, depth=2)
        if isinstance(site.form, forms.Named) and len(site.form.terms) == 1:
            rest = rest.adding(Account(_VACUOUS))
        return gathered(
            ways,
            lambda way: self.ranked(
                rest._replace(form=forms.Extreme(site.form, way[0], way[1], ranking.rank, ranking.how_many)).adding(
                    way[2]
                )
            ),
        )

    def values(self, thing: Description) -> list[FormReading]:
        """A phrase that names values: "the population of Ohio", "the total weight", "the number of rivers"."""
        if worked_out := self._arithmetic(thing):
            return worked_out
        around, words = self._around, group_words(thing, self._around)
        account = using(thing.span)
        operation: Aggregation | None = None
        slots = list(thing.slots)
        head = around.lexicon.cue(thing.head.lemma, "FUNCTION")
        inner = slots[0].filler if slots and slots[0].relation == "of" else None
        if (
            head
            and isinstance(inner, Description)
            and not any(
                self.measures.of_noun(attribute_words(words[at:]), self._kinds_of(inner)) for at in range(len(words))
            )
        ):
            whole = inner._replace(slots=(*inner.slots, *slots[1:]))
            account = account.plus(using(slots[0].opening))
            if any(around.lexicon.cue(word.text, "FUNCTION") is None for word in words):
                raise self.groups.nouns.not_understood(words[0].span)
            readings = self.counts(whole) if Aggregation(head["operation"]) == Aggregation.COUNT else self.values(whole)
            readings = [
                FormReading(_summed(reading.form, Aggregation(head["operation"])), reading.account.plus(account))
                for reading in readings
            ]
            for word in words[:-1]:
                # "The average number of pages" sums values up. "The total number of books" is just their number.
                outer = Aggregation((around.lexicon.cue(word.text, "FUNCTION") or {})["operation"])
                readings = [
                    reading._replace(form=_summed(reading.form, outer))
                    for reading in readings
                    if outer == Aggregation.SUM or isinstance(reading.form, forms.ValuesOf)
                ]
                if not readings:
                    raise self.groups.nouns.not_understood(word.span, depth=2)
            return readings
        while len(words) > 1:
            cue, quality = around.lexicon.cue(words[0].text, "FUNCTION"), words[0].quality
            if any(not match.cost for match in self.links.words.nouns(attribute_words(words))):
                break
            if cue and Aggregation(cue["operation"]) != Aggregation.COUNT and not operation:
                operation = Aggregation(cue["operation"])
            elif quality.degree == "superlative" and not operation:
                is_rising = self.is_rising(quality) != self.measures.is_time_taken(quality.word, words[-1].lemma)
                operation = Aggregation.MOST if is_rising else Aggregation.LEAST
            elif around.lexicon.cue(words[0].text, "PADDING") is None:
                break
            words = words[1:]
        found = gathered(
            range(len(words)), lambda cut: self._values_of(thing, words[:cut], words[cut:], slots, operation)
        )
        if not found:
            raise self.groups.nouns.not_understood(thing.head.span, depth=0)
        return [reading._replace(account=reading.account.plus(account)) for reading in found]

    def _arithmetic(self, thing: Description) -> list[FormReading]:
        """Read a phrase as an operation on two numbers: "A divided by B", "the ratio of A to B"."""
        if not thing.slots or not isinstance(second := thing.slots[-1].filler, Description):
            return []
        first, last = thing._replace(slots=thing.slots[:-1]), thing.slots[-1]
        operation, account = operation_of(last), using(last.opening)
        share = self._around.lexicon.cue(thing.head.lemma, "SHARE")
        if (
            share
            and [slot.relation for slot in thing.slots] == ["of", "to"]
            and isinstance(thing.slots[0].filler, Description)
        ):
            first, operation = thing.slots[0].filler, operation_in(share)
            account = account.plus(using(thing.span, thing.slots[0].opening))
        if operation is None:
            return []
        (left, own), (right, other) = map(self._number, (first, second))
        return [FormReading(forms.Arithmetic(operation, left, right), account.plus(own).plus(other))]

    def _number(self, thing: Description) -> tuple[forms.ValuesForm, Account]:
        """A figure; the values that a phrase names; or failing those, the number of its things."""
        if (amount := self.measures.amount_in(thing)) and not (thing.slots or amount.unit):
            return forms.Constant(amount.value), using(thing.span)
        form, account = best_of(partial(self.values, thing), lambda: with_account(self.counts(thing), Account(2)))[0]
        assert isinstance(form, forms.ValuesForm)
        return form, account

    def site_of(self, things: forms.ThingsForm) -> ThingsReading:
        """A form as the site of further modifiers."""
        signatures = self.links.signatures
        match things:
            case forms.Filter(base) | forms.Extreme(base) | forms.Adjacent(base):
                return self.site_of(base)._replace(form=things)
            case forms.Join(path, of):
                return ThingsReading(things, signatures.ends(path, self.site_of(of).kinds), Account(), inverse(path))
            case forms.Named(terms):
                kinds = signatures.kinds_of(terms)
            case forms.Either(parts):
                kinds = frozenset().union(*(self.site_of(part).kinds for part in parts))
            case _:
                classes = getattr(things, "classes", ())
                kinds = signatures.below(classes) if classes else signatures.all_kinds
        return ThingsReading(things, kinds, Account())

    def _kinds_of(self, thing: Description) -> Kinds:
        try:
            return frozenset().union(*(reading.kinds for reading in self.unranked(thing)))
        except NotUnderstood:
            return frozenset()

    def counts(self, thing: Description) -> list[FormReading]:
        """How many there are: of things; or, for "people" or "pages", the number that some property keeps."""

        def counted(_: object) -> list[FormReading]:
            return [FormReading(forms.Count(reading.form), reading.account) for reading in self.things(thing)]

        def kept(_: object) -> list[FormReading]:
            return with_account(
                [reading for reading in self.values(thing) if self.are_of_sort(NUMBERS, reading.form)], Account(1)
            )

        return gathered((counted, kept), lambda read: read(None))

    def are_of_sort(self, sort: str, values: forms.Form) -> bool:
        """Whether some values may be numbers, or dates. What is worked out is a number."""
        if isinstance(values, forms.ValuesOf | forms.Aggregate) and isinstance(values.measure, forms.Along):
            return sort in self.links.signatures.ends(values.measure.path, self.links.signatures.all_kinds)
        return sort == NUMBERS

    def _values_of(
        self,
        thing: Description,
        before: Sequence[GroupWord],
        noun: Sequence[GroupWord],
        slots: list[Slot],
        operation: Aggregation | None,
    ) -> list[FormReading]:
        """Read `noun` as a property, and find whose it is.

        The owner may follow ("the price of the lamp"), stand `before` it ("the lamp price"), or be a possessor.
        """
        said = attribute_words(noun)
        everything = self.links.signatures.all_kinds
        if not (anywhere := self.measures.of_noun(said, everything)):
            if len(noun) == 1 and not before and (slots or thing.possessor):
                owner = thing.possessor or slots[0].filler
                kinds = self._kinds_of(owner) if isinstance(owner, Description) else frozenset()
                raise self.groups.nouns.not_understood(noun[0].span, kinds, depth=1 if kinds else 0)
            return []
        owning = slots[0] if slots and slots[0].relation in _OWNING and not (before or thing.possessor) else None
        if owning and isinstance(owning.filler, Description):
            owners = [
                reading.adding(using(owning.opening))
                for reading in self.things(owning.filler, is_outermost=not operation)
            ]
        elif before:
            head = before[-1].quality.word
            is_adjective = (
                self.measures.names_time(noun[-1].quality) and self._around.lexicon.cue(said[-1], "WHEN") is None
            )
            if is_adjective and "plural" in head.traits:
                # A plural noun followed by an adjective of time names things, not values: "the loans due" are loans.
                return []
            owner = thing._replace(
                head=head,
                qualities=tuple(word.quality for word in before[:-1]),
                slots=(),
                plural=thing.plural or "plural" in head.traits,
                span=extent_of(before),
            )
            # A property with the whole of the name comes first.
            owners = [reading.adding(Account(1)) for reading in self.things(owner, is_outermost=not operation)]
        elif thing.possessor:
            owners = self.things(thing.possessor, is_outermost=not operation)
        else:
            return self.unowned(thing, anywhere, slots, operation)
        rest = slots[1:] if owning else slots
        return gathered(
            owners,
            lambda owner: self.measured(
                owner, lambda kinds: self.measures.of_noun(said, kinds, far=True), rest, operation, extent_of(noun)
            ),
        )

    def unowned(
        self, thing: Description, gauges: Sequence[Gauge], slots: Sequence[Slot], operation: Aggregation | None
    ) -> list[FormReading]:
        """Read a property with no owner as that of whatever has one: "the average salary", "the temperature"."""
        readings = []
        for gauge in gauges:
            if slots and (place := self._measured_place(slots[0], gauge)):
                readings += self.measured(place, partial(_only, gauge), slots[1:], operation, thing.head.span)
                continue
            owners = forms.filtered(
                forms.Kind(tuple(sorted(gauge.kinds & self._around.world.schema.classes))),
                forms.Linked(gauge.path, None),
            )
            phrase = thing._replace(slots=(), quantifier="the")
            site = ThingsReading(
                owners, gauge.kinds, Account(1, phrases=((phrase, owners, not (operation or thing.plural or slots)),))
            )
            if thing.head.span in self._pinned:
                site = site._replace(form=forms.Named(self._pinned[thing.head.span]), account=Account(1))
            readings += self.measured(site, partial(_only, gauge), slots, operation, thing.head.span)
        return readings

    def _measured_place(self, slot: Slot, gauge: Gauge) -> ThingsReading | None:
        """The place that a phrase names, if it has the measure itself.

        "How warm is it in the den?" is about the den, if that has a temperature, and not about the things in it.
        """
        where, world = slot.filler, self._around.world
        if not isinstance(world, Household) or slot.negated or slot.relation not in ("", "in", "at") or slots_of(where):
            return None
        places = Places(self._around)
        own = places.by_cue(self._around.words(whole_extent(where))) or places.called(head_of(where).text)
        if isinstance(where, Description) and not isinstance(own, str):
            own = own if not where.qualities else self._around.resolver.heads.candidates(where).entities
        if isinstance(own, str) or len(own) != 1 or not follow(world.facts, gauge.path, own):
            return None
        return self._listed(own, using(whole_extent(slot), cost=1))[0]

    def measured(
        self,
        owner: ThingsReading,
        gauges_of: Callable[[Kinds], list[Gauge]],
        slots: Sequence[Slot],
        operation: Aggregation | None,
        span: Extent,
    ) -> list[FormReading]:
        """The values that some things have. `slots` may say "per" what, in what unit, or more of the things."""
        sites, unit = [owner], None
        for slot in slots:
            words = self._around.words(whole_extent(slot.filler))
            if slot.relation == "in" and (cue := self._around.lexicon.cue(" ".join(words), "MEASURE")):
                unit = cue["unit"], whole_extent(slot)
            elif isinstance(slot.filler, CaseFrame) and (
                cue := self._around.lexicon.cue(slot.filler.verb.text, "FUNCTION")
            ):
                operation, sites = (
                    Aggregation(cue["operation"]),
                    [reading.adding(using(slot.filler.verb.span)) for reading in sites],
                )
            else:
                sites = gathered(sites, partial(self._with_slot, slot=slot))
        readings = []
        for site in sites:
            for gauge in gauges_of(site.kinds):
                account = site.account.plus(using(span, cost=gauge.cost, meaning=gauge.meaning))
                things, path = site.form, gauge.path
                if gauge.is_indirect:
                    things, path = forms.Join(gauge.path.parts[0], things), gauge.path.parts[1]
                    things = forms.filtered(things, forms.Linked(path, None))
                    if account.each:
                        things = forms.filtered(EVERYTHING, forms.Linked(inverse(gauge.path.parts[0]), site.form))
                    # Where the value is that of linked things, there must be just one, or the user is asked. The
                    # population of a country is not that of each of its states.
                    phrase = Description(_word_at(span, self._around), span, quantifier="the")
                    account = account.plus(Account(phrases=((phrase, things, not (operation or account.each)),)))
                    if span in self._pinned:
                        things = forms.Named(self._pinned[span])
                values: forms.ValuesForm = _summed(forms.ValuesOf(forms.Along(path), things), operation)
                if unit:
                    values, account = (
                        in_unit(values, unit[0], self.measures.unit_of(path), self._around.lexicon),
                        account.plus(using(unit[1])),
                    )
                readings.append(FormReading(values, account))
        if not readings:
            raise self.groups.nouns.not_understood(span, owner.kinds, depth=2)
        return readings


def _only(gauge: Gauge, _kinds: Kinds) -> list[Gauge]:
    return [gauge]


def _word_at(span: Extent, around: Surroundings) -> Word:
    return Word(around.said(span), around.said(span), span, {})


def operation_of(slot: Slot) -> forms.Operation | None:
    """That of "divided by" or "minus"."""
    return operation_in(slot.link.traits) if slot.link else None


def operation_in(traits: Mapping[str, str]) -> forms.Operation | None:
    return next((operation for operation in forms.Operation if operation.split()[0] == traits.get("operation")), None)


def attribute_words(words: Sequence[GroupWord]) -> list[str]:
    """The words as a property would be named, with the last in the singular: "ticket prices" is "ticket price"."""
    return [*(word.text for word in words[:-1]), words[-1].lemma]


def _summed(values: _Form, operation: Aggregation | None) -> _Form | forms.Aggregate:
    """Wrap some values in an aggregate such as a mean, if one is asked for."""
    if operation and operation != Aggregation.COUNT and isinstance(values, forms.ValuesOf):
        return forms.Aggregate(operation, values.measure, values.things)
    return values
