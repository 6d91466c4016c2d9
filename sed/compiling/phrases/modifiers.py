"""What a prepositional phrase, or a verb with its object, demands of a thing."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from sed.compiling.accounting import Surroundings, extents_in, own_extent, whole_extent
from sed.compiling.phrases.comparisons import Comparisons
from sed.compiling.phrases.links import VAGUE, Link
from sed.compiling.phrases.measure_phrases import MeasurePhrases
from sed.compiling.phrases.measures import BOUNDS
from sed.compiling.phrases.naming import group_words
from sed.compiling.phrases.noun_phrases import Phrases
from sed.compiling.phrases.readings import (
    Account,
    Ranking,
    Restriction,
    ThingsReading,
    best_of,
    gathered,
    negated,
    together,
    using,
)
from sed.compiling.places import Places
from sed.logic import forms
from sed.logic.forms import Aggregation, Comparator
from sed.logic.paraphrase.vocabulary import path_words
from sed.meaning.frames import CaseFrame, Description, Flag, Qualifier, Slot, Sort
from sed.reference.properties import DISTANT, PART_OF_NAME
from sed.reference.resolver import relation_of
from sed.world.paths import NO_PATH, chain, inverse, predicates_in, step
from sed.world.signatures import LITERAL_SORTS, NUMBERS, TRUTHS, Kinds
from sed.world.terms import POSITION

# The links from things of some kinds to things of others.
LinksBetween = Callable[[Kinds, Kinds], list[Link]]


class Modifiers:
    """Compiles a phrase after a noun as a link from that noun to the phrase's things."""

    def __init__(self, around: Surroundings, phrases: Phrases) -> None:
        self._around = around
        self._phrases = phrases
        self._groups, self._links, self._measures = phrases.groups, phrases.links, phrases.measures
        self.measure_phrases = MeasurePhrases(around, phrases)
        self.comparisons = Comparisons(around, phrases, self.measure_phrases)

    def of_phrase(self, site: ThingsReading, slot: Slot) -> list[Restriction]:
        """A prepositional phrase, or an adverb of place."""
        around, thing = self._around, slot.filler
        if around.is_idle(whole_extent(slot), asking=True):
            return [Restriction(None, site.kinds, using(whole_extent(slot)))]
        relation = relation_of(slot)
        is_denied = slot.negated ^ (relation == "without") ^ bool(slot.governor and slot.governor.negated)
        is_denied ^= isinstance(thing, Qualifier) and thing.negated
        relation = "with" if relation == "without" else "by" if slot.relation == "by" else relation
        ways: list[Callable[[], Sequence[Restriction]]] = [partial(self._in_words, site, slot)]
        if slot.governor and self._measures.names_time(slot.governor):
            ways = [partial(self.comparisons.by_amount, site, slot, slot.governor.word)]
        elif slot.governor and isinstance(thing, Description):
            ways = [partial(self.comparisons.compared, site, slot.governor, thing)]
        elif isinstance(thing, Description) and slot.link:
            ways += [
                partial(self.comparisons.by_amount, site, slot, None),
                partial(self._by_preposition, site, relation, thing),
                partial(self._in_order, site, slot, thing),
            ]
        restrictions = best_of(*ways)
        restrictions = negated(restrictions, site.kinds) if is_denied else restrictions
        if not restrictions:
            raise self._groups.nouns.not_understood(own_extent(slot), site.kinds)
        words = [word.span for word in (slot.link, slot.governor and slot.governor.word) if word]
        return [
            restriction._replace(account=restriction.account.plus(using(*words))) if words else restriction
            for restriction in restrictions
        ]

    def _in_order(self, site: ThingsReading, slot: Slot, thing: Description) -> list[Restriction]:
        """In a table, "the game after the final" is the next row, and "the games after it" are all the later ones."""
        side = slot.link.traits.get("next", slot.relation) if slot.link else ""
        if side not in ("before", "after") or POSITION not in self._around.world.facts.predicates:
            return []
        order, restrictions = step(POSITION), []
        for other in (reading for reading in self._phrases.things(thing) if reading.kinds & site.kinds):
            peers = forms.Kind(tuple(sorted(other.kinds & self._around.world.schema.classes)))
            test: forms.Condition = forms.Among(forms.Adjacent(peers, other.form, order, side == "after"))
            if side == slot.relation and site.is_plural:
                place = forms.ValuesOf(forms.Along(order), other.form)
                test = forms.Valued(forms.Along(order), Comparator.of(side == "after"), place)
            words = using(slot.opening, cost=2 * (side == slot.relation), meaning="in the order of the rows")
            restrictions.append(Restriction(test, other.kinds, other.account.plus(words)))
        return restrictions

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
                    return [
                        Restriction(self._groups.adjectives.is_true(match.name.path, truth), site.kinds, using(span))
                    ]
        if kept := self._in_supply(site, slot, is_out=bool(opposite and opposite["of"] == "in")):
            return kept
        places = Places(self._around)
        where = places.by_cue(words) or places.by_cue(self._around.words(whole_extent(slot.filler)))
        where = where or (places.called(" ".join(words)) if slot.link is None else None)
        if where == "all" and self._measures.has_devices:
            return [Restriction(None, site.kinds, using(span, cost=1))]
        if not where or isinstance(where, str):
            return []
        path = self._around.world.relations.path("in")
        return [Restriction(forms.Linked(path, forms.Named(where), "in"), site.kinds, using(span))]

    def _in_supply(self, site: ThingsReading, slot: Slot, *, is_out: bool) -> list[Restriction]:
        """Read "in stock" as more than none and "out of stock" as none, where `stock` is a number."""
        noun = self._around.words(whole_extent(slot.filler))
        if not (is_out or slot.relation == "in") or self._around.lexicon.cue(" ".join(noun), "SUPPLY") is None:
            return []
        return [
            Restriction(
                forms.Valued(
                    forms.Along(name.path), Comparator.AT_MOST if is_out else Comparator.MORE, forms.Constant(0)
                ),
                site.kinds & name.starts,
                using(whole_extent(slot), cost=cost),
            )
            for cost, name, _ in self._links.words.nouns(noun, site.kinds)
            if NUMBERS in name.ends and cost <= PART_OF_NAME
        ]

    def _by_preposition(self, site: ThingsReading, relation: str, thing: Description) -> list[Restriction]:
        """Link things by the property that a preposition means between their kinds."""

        def links(first: Kinds, second: Kinds) -> list[Link]:
            if relation in VAGUE - {"with"} and (by_role := self._by_role(site, relation, first, second)):
                return by_role
            found = self._links.by_relation("in" if relation == "per" else relation, first, second)
            return found or (self._links.by_relation("near", first, second) if relation == "by" else [])

        if relation in ("of", "in") and thing.quantifier == "every" and thing.plural:
            # "All" after "of" or "in" only takes in the whole set: "the rivers in all the states" need not each be in
            # every one.
            thing = thing._replace(quantifier="the")
        restrictions = self.linked(site, thing, links, is_having=relation == "with", is_vague=relation in VAGUE)
        if relation in ("per", "by") and not thing.quantifier and not thing.plural:
            # "Per department" is "for each department".
            tests = (
                restriction
                for restriction in restrictions
                if isinstance(restriction.test, forms.Linked) and not isinstance(restriction.test.to, forms.Named)
            )
            return [
                restriction._replace(
                    account=restriction.account.plus(Account(each=getattr(restriction.test, "to", None)))
                )
                for restriction in tests
            ] or restrictions
        return restrictions

    def _by_role(self, site: ThingsReading, relation: str, first: Kinds, second: Kinds) -> list[Link]:
        """After a noun that names a role, a vague preposition may stand for that role: "the manager of Ann"."""
        if not site.role:
            return []
        if kinds := self._links.fitting(site.role, first, second):
            return [Link(0, site.role, kinds)]
        # A direct link comes before one through the role: "a book at a branch" is no book of a loan at a branch.
        base = site.form.base if isinstance(site.form, forms.Filter) else site.form
        direct = self._links.by_relation(relation, first, second) if isinstance(base, forms.Kind) else []
        if direct := [link for link in direct if link.cost <= 1]:
            return direct
        # A role is not borrowed from a peer: a lecturer with no email does not have his professor's.
        owners, schema = self._links.signatures.ends(site.role, first), self._around.world.schema
        if not schema.above(owners & schema.classes).isdisjoint(schema.above(second & schema.classes)):
            return [Link(PART_OF_NAME, site.role, first)]
        return [
            link._replace(cost=link.cost + 1, path=chain(site.role, link.path), kinds=first)
            for link in self._links.by_relation(relation, owners, second)
            if link.path != inverse(site.role)
        ]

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
            ways.append(partial(self.comparisons.has_attribute, site, thing))
        if (is_vague or is_having) and thing.sort in (Sort.NOUN, Sort.NAME) and not thing.slots and not thing.number:
            ways.append(partial(self._has_value, site, thing))
        if (is_vague or is_having) and len(thing.slots) == 1 and _ends_in_or(thing):
            ways.append(partial(self._has_any_value, site, thing))
        return best_of(*ways)

    def _has_any_value(self, site: ThingsReading, thing: Description) -> list[Restriction]:
        """Read a list with "or" as values of one property: "to London, Glasgow or Leeds", where those are texts."""
        restrictions = self._has_value(site, thing)
        for slot in thing.slots:
            if slot.flag is not Flag.CONJUNCT or not isinstance(slot.filler, Description) or thing.quantifier == "no":
                return []
            others = self._has_any_value(site, slot.filler)
            restrictions = [together(one, other, either=True) for one in restrictions[:1] for other in others[:1]]
            restrictions = [
                restriction._replace(account=restriction.account.plus(using(slot.opening)))
                for restriction in restrictions
            ]
        return restrictions

    def _has_value(self, site: ThingsReading, thing: Description) -> list[Restriction]:
        """Read a noun phrase as a value of one of the site's properties: "with a red finish"."""
        values = self._groups.adjectives.values(group_words(thing, self._around), site.kinds)
        restrictions = [
            restriction._replace(account=restriction.account.plus(using(thing.span, cost=1))) for restriction in values
        ]
        return negated(restrictions, site.kinds) if thing.quantifier == "no" else restrictions

    def _to_things(
        self, site: ThingsReading, thing: Description, links: LinksBetween, is_having: bool
    ) -> list[Restriction]:
        """Link the site to the things that a phrase denotes, by each link that fits their kinds."""
        if self._names_no_things(thing):
            return []
        last = thing.slots[-1] if thing.slots else None
        if last and last.flag is Flag.EXCEPTION and not thing.is_several and isinstance(last.filler, Description):
            return self._to_both(site, thing, links, is_having)
        if same := self._same_as(site, thing, links, is_having):
            return same
        conjunct = next((slot for slot in thing.slots if slot.flag is Flag.CONJUNCT), None)
        if conjunct and conjunct is last and conjunct.relation == "and" and isinstance(conjunct.filler, Description):
            return self._to_both(site, thing, links, is_having)
        than = next((slot for slot in thing.slots if slot.relation == "than" and not slot.governor), None)
        resumed = next((slot for slot in thing.slots if is_having and _resumption(slot)), None)
        if resumed:
            links = partial(self._resumed_links, resumed)
        bare = (
            thing._replace(slots=tuple(slot for slot in thing.slots if slot not in (than, resumed)))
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
            is_of_values = is_having and site.role is not None and site.kinds <= LITERAL_SORTS
            found = own or (self._links.to_what_is_had(site, other) if is_of_values else links(site.kinds, other.kinds))
            if not found:
                raise self._groups.nouns.not_understood(whole_extent(thing), site.kinds, depth=1)
            for link in self._one_by_one(found, site, other.kinds) if site.is_bare else found:
                account = other.account.plus(extra).plus(Account(link.cost))
                if link.meaning:
                    account = account.plus(
                        using(thing.head.span, meaning=f"{self._around.said(thing.head.span)} by {link.meaning}")
                    )
                yield from self._quantified(link, other.form, thing, than, account)

        return gathered(
            (reading for reading in self._phrases.things(bare, is_tallied=True) if not reading.are_figures), read
        )

    def _names_no_things(self, thing: Description) -> bool:
        """Whether a phrase is an amount, or a bare general noun, and so nothing to be linked to."""
        is_bare = not (thing.quantifier or thing.plural or thing.qualities)
        if is_bare and self._around.lexicon.cue(thing.head.lemma, "THING") is not None:
            # A bare general noun is more likely a misparsed verb, like the "work" of "used to work".
            return True
        # A unit after a number makes it an amount, so "5 kilowatts" is not five things.
        amount, world = self._measures.amount_in(thing) if thing.numeral else None, self._around.world
        return bool(amount and amount.unit) and world.schema.classes.isdisjoint(world.names.called(thing.head.lemma))

    def _to_both(
        self, site: ThingsReading, thing: Description, links: LinksBetween, is_having: bool
    ) -> list[Restriction]:
        """A link to each part of a phrase whose last slot is an "and" or an exception.

        An exception is a link that is denied: "takes Optics but not Mechanics". "And" demands both links, unless a
        thing can have only one. So what borders Ohio and Iowa borders each, but a city in them is in either.
        """
        last = thing.slots[-1]
        assert isinstance(last.filler, Description)
        first = self._to_things(site, thing._replace(slots=thing.slots[:-1]), links, is_having)
        second = self._to_things(site, last.filler, links, is_having)
        if last.flag is Flag.EXCEPTION:
            second, is_either = negated(second, site.kinds), False
        else:
            is_single = any(self._links.signatures.is_single(getattr(one.test, "path", NO_PATH)) for one in first[:1])
            # The comma of "Ohio, Utah or Iowa" is an "or" too.
            is_comma = last.link is not None and not last.link.text.isalpha()
            is_either = is_single or (is_comma and _ends_in_or(last.filler))
        joined = [together(one, other, either=is_either) for one in first[:2] for other in second[:2]]
        return [both._replace(account=both.account.plus(using(last.opening))) for both in joined]

    def _one_by_one(self, links: list[Link], site: ThingsReading, others: Kinds) -> Iterator[Link]:
        """Split a union of properties into rivals, with owning first, so that "Who has it?" means one of them."""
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
                yield Link(link.cost - (path in owning), path, kinds, path_words(path, self._around.world))

    def _same_as(
        self, site: ThingsReading, thing: Description, links: LinksBetween, is_having: bool
    ) -> list[Restriction]:
        """Read "the same X as Y" as sharing Y's X. Y is left out: "from the same country as Ben" is not Ben."""
        lexicon = self._around.lexicon
        same = [quality for quality in thing.qualities if lexicon.cue(quality.word.text, "SAME") is not None]
        other = thing.slots[-1].filler if same and thing.slots and thing.slots[-1].relation == "as" else None
        if not isinstance(other, Description):
            return []
        bare = thing._replace(
            qualities=tuple(quality for quality in thing.qualities if quality not in same),
            slots=thing.slots[:-1],
            plural=True,
        )
        own = using(same[0].word.span, thing.slots[-1].opening)
        restrictions = []
        for restriction in self.linked(site, bare, links, is_having=is_having):
            for peer in self._phrases.things(other, is_outermost=True):
                if isinstance(restriction.test, forms.Linked) and self._links.signatures.ends(
                    restriction.test.path, peer.kinds
                ):
                    shared = forms.Linked(restriction.test.path, forms.Join(restriction.test.path, peer.form))
                    test = forms.AllOf((shared, forms.Not(forms.Among(peer.form))))
                    restrictions.append(
                        Restriction(test, restriction.kinds, restriction.account.plus(peer.account).plus(own))
                    )
        return restrictions

    def _resumed_links(self, slot: Slot, first: Kinds, second: Kinds) -> list[Link]:
        """Links for a phrase whose pronoun points back: "states that have rivers running through them".

        The words link the inner things to the outer, so each link is turned round.
        """
        inner = _resumption(slot)
        assert inner
        if isinstance(slot.filler, CaseFrame):
            links = self._links.by_verb(slot.filler.verb, "", inner.relation, second, first)
        else:
            links = self._links.by_relation(relation_of(inner), second, first)
        return self._links.turned(links, first, second)

    def _quantified(
        self, link: Link, things: forms.ThingsForm, thing: Description, than: Slot | None, account: Account
    ) -> Iterator[Restriction]:
        """The test that a phrase's determiner makes of a link.

        "The most" ranks by a count, and "two" or "more than" compares one. "Only", "every" and "no" have their usual
        meanings.
        """
        tally = forms.Summary(Aggregation.COUNT, link.path, things)
        comparing = self._around.lexicon.cue(thing.determiner.text, "MORE") if thing.determiner else None
        if thing.determiner and (most := self._around.lexicon.cue(thing.determiner.text, "MOST")) is not None:
            yield Restriction(
                None, link.kinds, account, Ranking(Qualifier(thing.determiner), tally, "falling" not in most)
            )
        elif thing.determiner and self._around.lexicon.cue(thing.determiner.text, "ONLY") is not None:
            yield Restriction(forms.Only(link.path, things), link.kinds, account)
        elif comparing is not None and than:
            for standard, own in self.comparisons.standards(than, tally, link.kinds):
                yield Restriction(
                    forms.Valued(tally, Comparator.of("falling" not in comparing), standard),
                    link.kinds,
                    account.plus(own),
                )
        elif than or comparing is not None:
            raise self._groups.nouns.not_understood(whole_extent(than or thing), link.kinds)
        elif (
            thing.number is not None
            and not thing.definite
            and thing.quantifier != "every"
            and not isinstance(things, forms.Extreme)
        ):
            operator = BOUNDS[thing.bound]
            yield Restriction(forms.Valued(tally, operator, forms.Constant(thing.number)), link.kinds, account)
        elif thing.quantifier == "every" and not account.each and not self._links.signatures.is_single(link.path):
            yield Restriction(forms.Valued(tally, Comparator.EQUAL, forms.Count(things)), link.kinds, account)
        else:
            test = forms.Linked(link.path, things, link.relation)
            yield Restriction(forms.Not(test) if thing.quantifier == "no" else test, link.kinds, account)


def _ends_in_or(thing: Description) -> bool:
    """Whether a list's last conjunction is "or", which then goes for its commas too."""
    last = next((slot for slot in reversed(thing.slots) if slot.flag is Flag.CONJUNCT), None)
    return bool(last and (last.relation == "or" or (isinstance(last.filler, Description) and _ends_in_or(last.filler))))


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
