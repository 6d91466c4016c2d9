"""What a prepositional phrase, or a verb with its object, demands of a thing."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from sed.logic import forms
from sed.logic.accounting import NotUnderstood, Surroundings, extents_in, own_extent, whole_extent
from sed.logic.places import Places
from sed.logic.printing import path_text
from sed.logic.questions.groups import extent_of, group_words
from sed.logic.questions.links import VAGUE, Link
from sed.logic.questions.measures import BOUNDS, Amount, Gauge
from sed.logic.questions.phrases import Phrases, attribute_words
from sed.logic.questions.readings import EVERYTHING, Account, Ranking, Restriction, ThingsReading, gathered, using
from sed.meaning.frames import CaseFrame, Description, Flag, Qualifier, Slot, Sort, descriptions_in, head_of, slots_of
from sed.meaning.senses import Word
from sed.reference.properties import DISTANT, PART_OF_NAME
from sed.reference.resolver import relation_of
from sed.world.paths import NO_PATH, chain, inverse, predicates_in
from sed.world.signatures import DATES, LITERAL_SORTS, NUMBERS, TRUTHS, Kinds
from sed.world.terms import Literal

_DECADE = re.compile(r"(\d{3})0s")
# The links from things of some kinds to things of others.
LinksBetween = Callable[[Kinds, Kinds], list[Link]]


def negated(found: Sequence[Restriction], kinds: Kinds) -> list[Restriction]:
    return [Restriction(forms.Not(each.test), kinds, each.account) for each in found if each.test and not each.ranking]


def together(first: Restriction, second: Restriction, *, either: bool = False) -> Restriction:
    tests = tuple(each for each in (first.test, second.test) if each)
    test = None if not tests else tests[0] if len(tests) == 1 else forms.AnyOf(tests) if either else forms.AllOf(tests)
    kinds = first.kinds | second.kinds if either else first.kinds & second.kinds
    return Restriction(test, kinds, first.account.plus(second.account), first.ranking or second.ranking)


class Modifiers:
    def __init__(self, around: Surroundings, phrases: Phrases) -> None:
        self._around = around
        self._phrases = phrases
        self._groups, self._links, self._measures = phrases.groups, phrases.links, phrases.measures

    def of_phrase(self, site: ThingsReading, slot: Slot) -> list[Restriction]:
        """A prepositional phrase, or an adverb of place."""
        around, thing = self._around, slot.filler
        if around.is_idle(whole_extent(slot), asking=True):
            return [Restriction(None, site.kinds, using(whole_extent(slot)))]
        relation = relation_of(slot)
        is_denied = slot.negated != (relation == "without") != bool(slot.governor and slot.governor.negated)
        relation = "with" if relation == "without" else "by" if slot.relation == "by" else relation
        ways: list[Callable[[], Sequence[Restriction]]] = [partial(self._in_words, site, slot)]
        if slot.governor and isinstance(thing, Description):
            ways = [partial(self._compared, site, slot.governor, thing)]
        elif isinstance(thing, Description) and slot.link:
            ways += [partial(self.by_amount, site, slot, None), partial(self._by_preposition, site, relation, thing)]
        found = gathered(ways, lambda way: way())
        found = negated(found, site.kinds) if is_denied else found
        if not found:
            raise self._groups.not_understood(own_extent(slot), site.kinds)
        words = [word.span for word in (slot.link, slot.governor and slot.governor.word) if word]
        return [each._replace(account=each.account.plus(using(*words))) if words else each for each in found]

    def _in_words(self, site: ThingsReading, slot: Slot) -> list[Restriction]:
        """Words that are a property or a place as they stand: "in stock", "upstairs", "in here"."""
        span = whole_extent(slot)
        words = self._around.words(span)
        opposite = self._around.lexicon.cue(slot.link.text, "OPPOSITE") if slot.link else None
        denied = [[opposite["of"], *self._around.words(whole_extent(slot.filler))]] if opposite else []
        for said in (words, *denied):
            for match in self._links.words.nouns(said, site.kinds):
                if TRUTHS in match.name.ends and not match.cost:
                    truth = match.is_turned != (said is words)
                    return [Restriction(self._groups.is_true(match.name.path, truth), site.kinds, using(span))]
        places = Places(self._around)
        where = places.by_cue(words) or places.by_cue(self._around.words(whole_extent(slot.filler)))
        where = where or (places.called(" ".join(words)) if slot.link is None else None)
        if where == "all" and self._measures.has_devices:
            return [Restriction(None, site.kinds, using(span, cost=1))]
        if not where or isinstance(where, str):
            return []
        path = self._around.world.relations.path("in")
        return [Restriction(forms.Linked(path, forms.Named(where), "in"), site.kinds, using(span))]

    def _by_preposition(self, site: ThingsReading, relation: str, thing: Description) -> list[Restriction]:
        def links(first: Kinds, second: Kinds) -> list[Link]:
            if site.role and relation in VAGUE - {"with"}:
                if kinds := self._links.fitting(site.role, first, second):
                    return [Link(0, site.role, kinds)]
                owners = self._links.signatures.ends(site.role, first)
                further = self._links.by_relation(relation, owners, second)
                # A lecturer with no email does not have that of the professor whom he reports to.
                schema = self._around.world.schema
                is_peer = not schema.above(owners & schema.classes).isdisjoint(schema.above(second & schema.classes))
                if is_peer:
                    return [Link(PART_OF_NAME, site.role, first)]
                if further := [each for each in further if each.path != inverse(site.role)]:
                    return [
                        each._replace(cost=each.cost + 1, path=chain(site.role, each.path), kinds=first)
                        for each in further
                    ]
            found = self._links.by_relation("in" if relation == "per" else relation, first, second)
            return found or (self._links.by_relation("near", first, second) if relation == "by" else [])

        if relation in ("of", "in") and thing.quantifier == "every" and thing.plural:
            # "The rivers in all the states" need not each be in all of them.
            thing = thing._replace(quantifier="the")
        found = self.linked(site, thing, links, is_having=relation == "with", is_vague=relation in VAGUE)
        if relation in ("per", "by") and not thing.quantifier and not thing.plural:
            # "Per department" is "for each department".
            tests = (
                each
                for each in found
                if isinstance(each.test, forms.Linked) and not isinstance(each.test.to, forms.Named)
            )
            return [
                e._replace(account=e.account.plus(Account(each=getattr(e.test, "to", None)))) for e in tests
            ] or found
        return found

    def linked(
        self,
        site: ThingsReading,
        thing: Description,
        links: LinksBetween,
        *,
        is_having: bool = False,
        is_vague: bool = False,
    ) -> list[Restriction]:
        """A link to what a phrase denotes. What is had may be an attribute, and what is vaguely linked a value."""
        ways = [partial(self._to_things, site, thing, links, is_having)]
        if is_having:
            ways.append(partial(self._has_attribute, site, thing))
        if (is_vague or is_having) and thing.sort in (Sort.NOUN, Sort.NAME) and not thing.slots and not thing.number:
            ways.append(partial(self._has_value, site, thing))
        return gathered(ways, lambda way: way())

    def _has_value(self, site: ThingsReading, thing: Description) -> list[Restriction]:
        values = self._groups.values(group_words(thing, self._around), site.kinds)
        found = [each._replace(account=each.account.plus(using(thing.span, cost=1))) for each in values]
        return negated(found, site.kinds) if thing.quantifier == "no" else found

    def _to_things(
        self, site: ThingsReading, thing: Description, links: LinksBetween, is_having: bool
    ) -> list[Restriction]:
        last = thing.slots[-1] if thing.slots else None
        if last and last.flag is Flag.EXCEPTION and not thing.is_several and isinstance(last.filler, Description):
            # To take "Optics but not Mechanics" is to take the one and not to take the other.
            first = self._to_things(site, thing._replace(slots=thing.slots[:-1]), links, is_having)
            second = negated(self._to_things(site, last.filler, links, is_having), site.kinds)
            joined = [together(one, other) for one in first[:2] for other in second[:2]]
            return [each._replace(account=each.account.plus(using(last.opening))) for each in joined]
        if same := self._same_as(site, thing, links, is_having):
            return same
        conjunct = next((each for each in thing.slots if each.flag is Flag.CONJUNCT), None)
        if (
            conjunct
            and conjunct is thing.slots[-1]
            and conjunct.relation == "and"
            and isinstance(conjunct.filler, Description)
        ):
            # What borders Ohio and Iowa borders each. The cities in Ohio and Iowa are those in either.
            parts = (thing._replace(slots=thing.slots[:-1]), conjunct.filler)
            first, second = (self._to_things(site, each, links, is_having) for each in parts)
            is_single = any(self._links.signatures.is_single(getattr(each.test, "path", NO_PATH)) for each in first[:1])
            joined = [together(one, other, either=is_single) for one in first[:2] for other in second[:2]]
            return [each._replace(account=each.account.plus(using(conjunct.opening))) for each in joined]
        than = next((each for each in thing.slots if each.relation == "than" and not each.governor), None)
        resumed = next((each for each in thing.slots if is_having and _resumption(each)), None)
        if resumed:
            links = partial(self._resumed_links, resumed)
        bare = (
            thing._replace(slots=tuple(each for each in thing.slots if each not in (than, resumed)))
            if than or resumed
            else thing
        )
        extra = using(*extents_in(resumed)) if resumed else Account()

        def read(other: ThingsReading) -> Iterator[Restriction]:
            own = (
                [Link(0, inverse(other.role), kinds)]
                if (is_having or other.kinds <= LITERAL_SORTS)
                and other.role
                and not resumed
                and (kinds := self._links.fitting(inverse(other.role), site.kinds, other.kinds))
                else []
            )
            found = own or links(site.kinds, other.kinds)
            if not found:
                raise self._groups.not_understood(whole_extent(thing), site.kinds, depth=1)
            for link in self._one_by_one(found, site, other.kinds) if site.form == EVERYTHING else found:
                account = other.account.plus(extra).plus(Account(link.cost))
                if link.meaning:
                    account = account.plus(
                        using(thing.head.span, meaning=f"{self._around.said(thing.head.span)} by {link.meaning}")
                    )
                yield from self._quantified(link, other.form, thing, than, account)

        return gathered(self._phrases.things(bare), read)

    def _one_by_one(self, links: list[Link], site: ThingsReading, others: Kinds) -> Iterator[Link]:
        """ "Who has it?" is about one of the ways to have to do with it, owning first, and not about all at once."""
        owning = set(predicates_in(inverse(self._around.world.relations.path("owned_by"))))
        for link in links:
            if not (link.meaning and link.path.shape == "either"):
                # To be "of" something is seldom just to be somewhere within it.
                yield link._replace(
                    cost=link.cost + DISTANT * (link.cost == 1 and not link.meaning and link.path.shape != "step")
                )
                continue
            for path in link.path.parts:
                kinds = self._links.fitting(path, site.kinds, others)
                yield Link(link.cost - (path in owning), path, kinds, path_text(path))

    def _same_as(
        self, site: ThingsReading, thing: Description, links: LinksBetween, is_having: bool
    ) -> list[Restriction]:
        """To be from "the same country as Ben" is to be from Ben's country, and not to be Ben."""
        lexicon = self._around.lexicon
        same = [each for each in thing.qualities if lexicon.cue(each.word.text, "SAME") is not None]
        other = thing.slots[-1].filler if same and thing.slots and thing.slots[-1].relation == "as" else None
        if not isinstance(other, Description):
            return []
        bare = thing._replace(
            qualities=tuple(e for e in thing.qualities if e not in same), slots=thing.slots[:-1], plural=True
        )
        own = using(same[0].word.span, thing.slots[-1].opening)
        found = []
        for each in self.linked(site, bare, links, is_having=is_having):
            for peer in self._phrases.things(other, is_outermost=True):
                if isinstance(each.test, forms.Linked) and self._links.signatures.ends(each.test.path, peer.kinds):
                    shared = forms.Linked(each.test.path, forms.Join(each.test.path, peer.form))
                    test = forms.AllOf((shared, forms.Not(forms.Among(peer.form))))
                    found.append(Restriction(test, each.kinds, each.account.plus(peer.account).plus(own)))
        return found

    def _resumed_links(self, slot: Slot, first: Kinds, second: Kinds) -> list[Link]:
        """ "States that have rivers running through them": the link is inside the phrase, and the other way round."""
        inner = _resumption(slot)
        assert inner
        if isinstance(slot.filler, CaseFrame):
            found = self._links.by_verb(slot.filler.verb, "", inner.relation, second, first)
        else:
            found = self._links.by_relation(relation_of(inner), second, first)
        return [
            e._replace(path=inverse(e.path), kinds=self._links.fitting(inverse(e.path), first, second), relation="")
            for e in found
        ]

    def _quantified(
        self, link: Link, things: forms.ThingsForm, thing: Description, than: Slot | None, account: Account
    ) -> Iterator[Restriction]:
        tally = forms.Summary("count", link.path, things)
        comparing = self._around.lexicon.cue(thing.determiner.text, "MORE") if thing.determiner else None
        if thing.determiner and (most := self._around.lexicon.cue(thing.determiner.text, "MOST")) is not None:
            yield Restriction(
                None, link.kinds, account, Ranking(Qualifier(thing.determiner), tally, "falling" not in most)
            )
        elif comparing is not None and than:
            for standard, own in self.standards(than, tally, link.kinds):
                yield Restriction(
                    forms.Valued(tally, "<" if "falling" in comparing else ">", standard), link.kinds, account.plus(own)
                )
        elif than or comparing is not None:
            raise self._groups.not_understood(whole_extent(than or thing), link.kinds)
        elif (
            thing.number is not None
            and not thing.definite
            and thing.quantifier != "every"
            and not isinstance(things, forms.Extreme)
        ):
            operator = BOUNDS[thing.bound]
            yield Restriction(forms.Valued(tally, operator, forms.Constant(thing.number)), link.kinds, account)
        elif thing.quantifier == "every" and not account.each and not self._links.signatures.is_single(link.path):
            yield Restriction(forms.Valued(tally, "=", forms.Count(things)), link.kinds, account)
        else:
            test = forms.Linked(link.path, things, link.relation)
            yield Restriction(forms.Not(test) if thing.quantifier == "no" else test, link.kinds, account)

    def standards(self, than: Slot, measure: forms.Measure, kinds: Kinds) -> Iterator[tuple[forms.ValuesForm, Account]]:
        """What follows "than": an amount, or things with the same measure."""
        thing = than.filler
        assert isinstance(thing, Description)
        if (amount := self._measures.amount_in(thing)) and not thing.slots:
            yield self._measures.constant(amount, getattr(measure, "path", NO_PATH)), using(whole_extent(than))
            return
        if self._around.lexicon.cue(thing.head.lemma, "FUNCTION") is not None and not (thing.slots or thing.qualities):
            # "Than the average" is that of their own kind.
            peers = forms.Kind(tuple(sorted(kinds & self._around.world.schema.classes)))
            operation = (self._around.lexicon.cue(thing.head.lemma, "FUNCTION") or {})["operation"]
            yield forms.Aggregate(operation, measure, peers), using(whole_extent(than))
            return
        try:
            others = self._phrases.things(thing, is_outermost=True)
        except NotUnderstood:
            for each in self._phrases.values(thing):
                if isinstance(each.form, forms.ValuesForm):
                    yield each.form, each.account.plus(using(than.opening))
            return
        for other in others:
            if not other.kinds.isdisjoint(kinds) or self._links.signatures.ends(
                getattr(measure, "path", NO_PATH), other.kinds
            ):
                yield forms.ValuesOf(measure, other.form), other.account.plus(using(than.opening))

    def _compared(self, site: ThingsReading, adjective: Qualifier, thing: Description) -> list[Restriction]:
        """ "Longer than the Ohio", "as big as it", "heavier than 2 kg"."""

        def read(gauge: Gauge) -> Iterator[Restriction]:
            is_more = gauge.falling == adjective.reversed
            operator = (">" if is_more else "<") + "=" * (adjective.degree == "equative")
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
            for other in self._phrases.things(thing, is_outermost=True):
                same = not other.kinds.isdisjoint(gauge.kinds)
                for theirs in [gauge] if same else self._measures.of_adjective(adjective.word, other.kinds)[:1]:
                    values = forms.Aggregate("most" if is_more else "least", forms.Along(theirs.path), other.form)
                    account = own.plus(other.account).plus(Account(DISTANT * (not same)))
                    yield Restriction(forms.Valued(forms.Along(gauge.path), operator, values), gauge.kinds, account)

        gauges = (
            self._measures.of_adjective(adjective.word, site.kinds)
            if adjective.degree in ("comparative", "equative")
            else []
        )
        found = gathered(gauges, read)
        if not found:
            raise self._groups.not_understood(adjective.word.span, site.kinds, depth=2)
        return found

    def bounds_in(self, slot: Slot) -> tuple[list[tuple[str, Amount]], Account] | None:
        """The limits that a phrase sets: "over 5", "before 1990", "between 3 and 7", "of at least 10"."""
        thing = slot.filler
        amount = self._measures.amount_in(thing)
        cue = self._around.lexicon.cue(slot.link.text, "LIMIT") if slot.link else {"is": "="}
        if cue and "of_time" in cue and not slots_of(thing) and (decade := _DECADE.fullmatch(head_of(thing).text)):
            first, last = (Amount(float(decade[1] + each), "", "=", head_of(thing).span) for each in "09")
            limits = {"=": [(">=", first), ("<=", last)], ">": [(">", last)], "<=": [("<=", last)]}
            return limits.get(cue["is"], [(cue["is"], first)]), using(whole_extent(slot))
        if amount is None or cue is None:
            return None
        others = thing.slots if isinstance(thing, Description) else ()
        if cue["is"] == "between":
            second = self._measures.amount_in(others[0].filler) if len(others) == 1 else None
            if second is None or slots_of(others[0].filler):
                return None
            return [(">=", amount._replace(unit=amount.unit or second.unit)), ("<=", second)], using(whole_extent(slot))
        return (
            None
            if others
            else ([(amount.operator if cue["is"] == "=" else cue["is"], amount)], using(whole_extent(slot)))
        )

    def within(self, gauges: Sequence[Gauge], limits: list[tuple[str, Amount]], account: Account) -> list[Restriction]:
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
        # In "22 years old" the adjective says what.
        scale = next((e for each in descriptions_in(thing) for e in each.qualities if "measure" in e.word.traits), None)
        if scale and isinstance(thing, Description) and thing.numeral:
            bounds = self.bounds_in(slot._replace(filler=_without_scale(thing)))
            gauges = [each for each in measures.of_adjective(scale.word, site.kinds) if not each.falling]
            return self.within(gauges, bounds[0], bounds[1].plus(using(scale.word.span))) if bounds else []
        if (bounds := self.bounds_in(slot)) is None:
            return (
                self._sooner_or_later(site, slot, verb, cue["is"])
                if verb and cue.get("is") in ("<", ">") and "of_time" in cue
                else []
            )
        amount = bounds[0][0][1]
        gauges = measures.of_time(verb, site.kinds) if amount.may_be_date and slot.link and "of_size" not in cue else []
        if not gauges and "of_time" not in cue and not isinstance(amount.value, str):
            gauges = measures.of_verb(verb, site.kinds, frozenset({NUMBERS})) if verb else []
            is_plain = (
                verb is None
                or bool(amount.unit and self._around.lexicon.cue(verb.lemma, "LASTING") is not None)
                or any("copula" in each.traits or "relation" in each.traits for each in verb.verbs)
            )
            gauges = gauges or (measures.of_amount(amount, site.kinds) if is_plain else [])
        return self.within(gauges, *bounds)

    def _sooner_or_later(self, site: ThingsReading, slot: Slot, verb: Word, operator: str) -> list[Restriction]:
        """ "Hired after Anna"."""
        return [
            Restriction(
                forms.Valued(forms.Along(gauge.path), operator, standard), gauge.kinds, own.plus(Account(gauge.cost))
            )
            for gauge in (self._measures.of_time(verb, site.kinds) if isinstance(slot.filler, Description) else ())
            for standard, own in self.standards(slot, forms.Along(gauge.path), gauge.kinds)
        ]

    def _has_attribute(self, site: ThingsReading, thing: Description) -> list[Restriction]:
        """ "The highest population", "a length of more than 750", "more than 300 pages", "a larger area than Ohio"."""
        words, lexicon = group_words(thing, self._around), self._around.lexicon
        while len(words) > 1 and lexicon.cue(words[0].text, "PADDING") is not None:
            words = words[1:]
        graded = next(
            (
                each
                for each in words[:2]
                if len(words) > 1 and (each.quality.degree or lexicon.cue(each.text, "FOREMOST") is not None)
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
        found = []
        for gauge in (
            self._measures.of_noun(attribute_words(noun), site.kinds, far=is_extreme or bool(function)) if noun else ()
        ):
            account = using(extent_of(noun), cost=gauge.cost, meaning=gauge.meaning).plus(using(thing.span))
            measure: forms.Measure = forms.Along(gauge.path)
            if function and gauge.is_indirect:
                measure = forms.Summary(function["operation"], gauge.path.parts[0], forms.Kind(), gauge.path.parts[1])
            sorts = self._links.signatures.ends(gauge.path, site.kinds)
            is_rising = self._phrases.is_rising(graded.quality) if graded else "falling" not in (most or more or {})
            if is_extreme and not thing.slots and sorts & {NUMBERS, DATES}:
                ranking = Ranking(graded.quality if graded else Qualifier(thing.head), measure, is_rising, int(ordinal))
                found.append(Restriction(None, gauge.kinds, account, ranking))
            elif (graded or more is not None) and len(thing.slots) == 1 and thing.slots[0].relation == "than":
                for standard, own in self.standards(thing.slots[0], measure, gauge.kinds):
                    found.append(
                        Restriction(
                            forms.Valued(measure, ">" if is_rising else "<", standard), gauge.kinds, account.plus(own)
                        )
                    )
            elif not graded and most is None and more is None:
                found += self._attribute_is(thing, gauge, measure, numbered, account, is_truth=TRUTHS in sorts)
        return negated(found, site.kinds) if thing.quantifier == "no" else found

    def _limited(self, measure: forms.Measure, gauge: Gauge, operator: str, amount: Amount) -> forms.Condition:
        said = self._around.said(amount.span)
        if operator == "=" and said.startswith("0") and said.isdecimal() and len(said) > 1:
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
        limits: list[tuple[str, Amount]] = [("=", numbered)] if numbered else []
        if thing.number is not None and not (thing.numeral and "garbled" in thing.numeral.traits):
            limits.append((BOUNDS[thing.bound], Amount(thing.number, "", "=", thing.span)))
        for slot in thing.slots:
            if slot.governor and slot.governor.degree == "comparative":
                operator = ">" if self._phrases.is_rising(slot.governor) else "<"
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
        if not tests:
            tests = [self._groups.is_true(gauge.path) if is_truth else forms.Linked(gauge.path, None)]
        yield Restriction(forms.all_of(*tests), gauge.kinds, account)


def _without_scale(thing: Description) -> Description:
    slots = (
        s._replace(filler=_without_scale(s.filler)) if isinstance(s.filler, Description) else s for s in thing.slots
    )
    return thing._replace(
        qualities=tuple(e for e in thing.qualities if "measure" not in e.word.traits), slots=tuple(slots)
    )


def _resumption(slot: Slot) -> Slot | None:
    """The phrase with the "it" or "them" that stands for the thing that has: "with a key in it"."""
    inner = (
        [each for each in slot.filler.slots if each.flag is not Flag.SUBJECT]
        if isinstance(slot.filler, CaseFrame)
        else [slot]
    )
    is_pronoun = (
        len(inner) == 1
        and isinstance(inner[0].filler, Description)
        and inner[0].filler.head.traits.get("refers") in ("thing", "things")
    )
    return inner[0] if is_pronoun and inner[0].link else None
