"""What a clause demands of the thing in one of its slots: the thing asked about, or the noun of a relative clause."""

from collections.abc import Mapping, Sequence
from functools import partial

from sed.compiling.accounting import NotUnderstood, Surroundings, own_extent, whole_extent
from sed.compiling.phrases.links import VAGUE, Link
from sed.compiling.phrases.modifiers import Modifiers
from sed.compiling.phrases.naming import GroupWord, group_words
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
from sed.compiling.phrases.value_tests import ValueTests
from sed.logic import forms
from sed.logic.forms import Aggregation, Comparator
from sed.meaning.frames import CaseFrame, Description, Flag, Qualifier, Slot, Sort, head_of, is_gap, slots_of
from sed.meaning.senses import Extent, Word
from sed.reference.resolver import relation_of
from sed.world.paths import inverse
from sed.world.signatures import NUMBERS, TRUTHS, Kinds
from sed.world.terms import Things

ARGUMENTS = (Flag.SUBJECT, Flag.OBJECT, Flag.INDIRECT)


def is_be(frame: CaseFrame) -> bool:
    return any("existential" in sense.traits for sense in frame.verb.verbs)


def is_having(frame: CaseFrame) -> bool:
    return any(sense.traits.get("relation") == "with" for sense in frame.verb.verbs)


def is_dummy(slot: Slot) -> bool:
    """Whether a slot holds only the "there" of "are there", however that was parsed."""
    word = head_of(slot.filler)
    return slot.link is None and (
        word.traits.get("refers") == "nothing" or (word.text == "there" and not slots_of(slot.filler))
    )


class Predicates:
    """Compiles a clause as a test of one thing in it.

    In "the rivers that run through Ohio", the test is of a river: that it runs through Ohio.
    """

    def __init__(self, around: Surroundings, pinned: Mapping[Extent, Things]) -> None:
        self._around = around
        self.phrases = Phrases(around, pinned, self.of_modifier)
        self.modifiers = Modifiers(around, self.phrases)
        self.value_tests = ValueTests(around, self.phrases, self.modifiers.comparisons)
        self._groups, self._links, self._measures = self.phrases.groups, self.phrases.links, self.phrases.measures

    def of_modifier(self, site: ThingsReading, slot: Slot) -> list[Restriction]:
        """What any modifier of a noun demands of it: a phrase, or one or more relative clauses."""
        clause = slot.filler
        if not isinstance(clause, CaseFrame):
            return self.modifiers.of_phrase(site, slot)
        last = clause.slots[-1] if clause.slots else None
        if last and last.link and "relative" in last.link.traits:
            first = self.of_modifier(site, slot._replace(filler=clause._replace(slots=clause.slots[:-1])))
            second = self.of_modifier(site, Slot(Flag.RELATIVE, last.filler, last.link))
            return [together(one, other, either=last.relation == "or") for one in first[:2] for other in second[:2]]
        gap = next((other for other in clause.slots if is_gap(other.filler)), None)
        restrictions = []
        if slot.flag is Flag.RELATIVE and gap:
            restrictions = self.of_clause(site, clause, gap)
        elif slot.flag is Flag.RELATIVE:
            restrictions = best_of(
                partial(self._whose_value, site, clause), partial(self._whose_thing, site, slot, clause)
            )
        if not restrictions:
            raise self._groups.nouns.not_understood(whole_extent(slot), site.kinds)
        return [
            restriction._replace(account=restriction.account.plus(using(slot.opening))) for restriction in restrictions
        ]

    def _whose_value(self, site: ThingsReading, clause: CaseFrame) -> list[Restriction]:
        """Read a "whose" clause as a test of a measure: "whose age is more than 30"."""
        thing = clause.slots[0].filler if clause.slots else None
        if not (isinstance(thing, Description) and thing.possessor and is_gap(thing.possessor)):
            return []
        measures = self.modifiers.measure_phrases.readings(site, thing._replace(possessor=None))
        return gathered(measures, lambda measure: self.value_tests.of_predicate(measure, clause, clause.slots[1:]))

    def _whose_thing(self, site: ThingsReading, slot: Slot, clause: CaseFrame) -> list[Restriction]:
        """Read a "whose" clause as a link to another thing: "whose owner lives in Bath"."""
        if (owned := self._whose(clause)) is None:
            return []
        restrictions = self.modifiers.linked(site, owned, partial(self._links.by_relation, "with"), is_having=True)
        return [
            restriction._replace(account=restriction.account.plus(using(whole_extent(slot), cost=1)))
            for restriction in restrictions
        ]

    def _whose(self, clause: CaseFrame) -> Description | None:
        """Reword a "whose" clause as what is had: "whose capital is Boston" becomes "a capital that is Boston"."""
        if not clause.slots:
            # A verb that is used as a noun, as in "need locking", has no subject.
            return None
        subject, *rest = clause.slots
        thing = subject.filler
        if not (isinstance(thing, Description) and thing.possessor and is_gap(thing.possessor)) or clause.negated:
            return None
        thing = thing._replace(possessor=None, quantifier="a")
        if is_be(clause) and len(rest) == 1 and (rest[0].governor or self.modifiers.comparisons.bounds_in(rest[0])):
            return thing._replace(slots=(rest[0],))
        if (
            is_be(clause)
            and len(rest) == 1
            and rest[0].flag is Flag.ATTRIBUTE
            and isinstance(rest[0].filler, Qualifier)
        ):
            return thing._replace(qualities=(*thing.qualities, rest[0].filler))
        gap = thing._replace(sort=Sort.GAP, qualities=(), slots=())
        return thing._replace(
            slots=(Slot(Flag.RELATIVE, clause._replace(slots=(subject._replace(filler=gap), *rest))),)
        )

    def of_clause(self, site: ThingsReading, frame: CaseFrame, own: Slot) -> list[Restriction]:
        """What a clause demands of the thing in its slot `own`, with any denial and any joined clauses."""
        frame, idiom = self.without_idiom(frame)
        frame, own, copula = self._with_adjective_as_verb(frame, own)
        others, account = self.without_idle(frame, own)
        account = account.plus(copula).plus(idiom)
        # The "last" of "last inspected" may be in the property's own name.
        named = {
            word for match in self._links.words.verbs(frame.verb.lemma) if match.cost <= 1 for word in match.name.words
        }
        inside = [
            slot
            for slot in others
            if slot.flag is Flag.ADVERB and head_of(slot.filler).text in named and len(others) > 1
        ]
        others, account = (
            [slot for slot in others if slot not in inside],
            account.plus(using(*map(whole_extent, inside))),
        )
        joined = [slot for slot in others if slot.flag is Flag.CONJUNCT and isinstance(slot.filler, CaseFrame)]
        others = [slot for slot in others if slot not in joined]
        # A modal asks what is possible, which facts do not say: "Can it be opened?" is not "Is it open?"
        if frame.modal not in ("", "can") or (
            frame.modal
            and (frame.passive or is_be(frame))
            and own.flag is Flag.SUBJECT
            and not getattr(own.filler, "asks", True)
        ):
            raise self._groups.nouns.not_understood(frame.verb.span, site.kinds)
        restrictions = (
            self._as_subject(site, frame, others)
            if own.flag is Flag.SUBJECT or (is_be(frame) and own.link is None)
            else self._as_other(site, frame, own, others)
        )
        if frame.negated:
            restrictions = [denial for restriction in restrictions for denial in self._denied(site, restriction)]
        for slot in joined:
            restrictions = self._with_joined_clause(site, restrictions, own, slot)
        if not restrictions:
            raise self._groups.nouns.not_understood(frame.verb.span, site.kinds, depth=2)
        return [restriction._replace(account=restriction.account.plus(account)) for restriction in restrictions]

    def _with_joined_clause(
        self, site: ThingsReading, restrictions: list[Restriction], own: Slot, slot: Slot
    ) -> list[Restriction]:
        """Add a clause that "and", "or" or "nor" joins on. It must have the same thing in the same slot."""
        clause, head = slot.filler, head_of(own.filler).span
        assert isinstance(clause, CaseFrame)
        same = next(
            (inner for inner in clause.slots if inner.flag is own.flag and head_of(inner.filler).span == head), None
        )
        more = self.of_clause(site, clause, same) if same else []
        is_denied = slot.link is not None and "denies" in slot.link.traits and not clause.negated
        more = negated(more, site.kinds) if is_denied else more
        is_either = slot.relation == "or" and not is_denied
        return [together(one, other, either=is_either) for one in restrictions[:2] for other in more[:2]]

    def _denied(self, site: ThingsReading, found: Restriction) -> list[Restriction]:
        """Deny a restriction. A bare "who" is first narrowed to the kinds that could have met it.

        So "Who has not borrowed a book?" lists members, and not every branch and author as well.
        """
        denials = negated([found], site.kinds)
        if not (site.is_bare and found.kinds < site.kinds and found.kinds <= self._around.world.schema.classes):
            return denials
        peers = Restriction(forms.Among(forms.Kind(tuple(sorted(found.kinds)))), found.kinds, Account())
        return [together(peers, restriction) for restriction in denials]

    def without_idiom(self, frame: CaseFrame) -> tuple[CaseFrame, Account]:
        """Drop an object that is part of the verb, as in "take place", and give its modifiers to the clause."""
        for at, slot in enumerate(frame.slots):
            noun = slot.filler
            if slot.flag is Flag.OBJECT and isinstance(noun, Description):
                said = " ".join([frame.verb.lemma, *self._around.words(noun.span)])
                if self._around.lexicon.cue(said, "HAPPENING") is not None:
                    slots = (*frame.slots[:at], *noun.slots, *frame.slots[at + 1 :])
                    return frame._replace(slots=slots), using(noun.span)
        return frame, Account()

    def means_there_is(self, frame: CaseFrame, subject: Description) -> bool:
        """Whether a clause is "we have" or "you have", said of records, where it only means "there is"."""
        is_us = subject.head.traits.get("refers") in ("speaker", "hearer")
        return is_us and is_having(frame) and not self._around.resolver.candidates(subject).entities

    def _with_adjective_as_verb(self, frame: CaseFrame, own: Slot) -> tuple[CaseFrame, Slot, Account]:
        """Make "be" and an adjective one verb where a property is so named: `responsibleFor`."""
        for slot in frame.slots if is_be(frame) else ():
            said = slot.governor or slot.filler
            if not isinstance(said, Qualifier) or said.degree or said.negated:
                continue
            names = (match.name for match in self._links.words.verbs(said.word.text) if match.cost <= 1)
            if any(said.word.text in name.words and name.preposition and not name.is_literal for name in names):
                bare = slot._replace(governor=None)
                slots = tuple(
                    bare if other is slot else other for other in frame.slots if other is not slot or slot.governor
                )
                verb = said.word._replace(lemma=said.word.text, verbs=())
                return (
                    frame._replace(verb=verb, senses=(), slots=slots),
                    bare if own is slot else own,
                    using(frame.verb.span),
                )
        return frame, own, Account()

    def without_idle(self, frame: CaseFrame, *skipped: Slot) -> tuple[list[Slot], Account]:
        """A clause's other slots; and the account of its verb and of what needs none."""
        slots = [slot for slot in frame.slots if all(slot is not one for one in skipped)]
        idle = [slot for slot in slots if is_dummy(slot) or self._around.is_idle(whole_extent(slot), asking=True)]
        spans = [frame.verb.span, *map(whole_extent, idle), *([frame.particle.span] if frame.particle else [])]
        links = [slot.link.span for slot in skipped if slot.link]
        return [slot for slot in slots if slot not in idle], using(*spans, *links)

    def _all_of(
        self, site: ThingsReading, found: list[Restriction], slots: Sequence[Slot], frame: CaseFrame
    ) -> list[Restriction]:
        """Add each further complement to some restrictions, by "and" or, where the words say so, by "or"."""
        has_or = any(isinstance(slot.filler, Qualifier) and slot.filler.alternative for slot in slots)
        for slot in self.phrases.with_times_governed(slots):
            more = self._of_complement(site, slot, frame)
            is_alternative = isinstance(said := slot.filler, Qualifier) and (
                said.alternative or (has_or and self._around.follows_comma(said.word.span))
            )
            found = [
                together(one, other, either=is_alternative)
                for one in found[:3]
                for other in more[:3]
                if not (one.ranking and other.ranking)
            ]
        return found

    def _as_subject(self, site: ThingsReading, frame: CaseFrame, slots: list[Slot]) -> list[Restriction]:
        """The thing is the clause's subject. Each other slot is tried as the verb's partner."""
        nothing = [Restriction(None, site.kinds, Account())]
        if is_be(frame):
            return self._all_of(site, nothing, slots, frame)
        if (
            any("names" in sense.traits for sense in frame.verb.verbs)
            and frame.passive
            and slots
            and isinstance(slots[0].filler, Description)
        ):
            name = slots[0].filler
            bearers = self._groups.nouns.individuals(group_words(name, self._around), in_part=True)[1]
            named = Restriction(forms.Among(forms.Named(frozenset(bearers))), site.kinds, using(name.span))
            return self._all_of(site, [named], [*name.slots, *slots[1:]], frame)

        def read(partner: Slot | None) -> list[Restriction]:
            first = self._with_partner(site, frame, partner) if partner else self._alone(site, frame)
            rest = [slot for slot in slots if slot is not partner]
            if not frame.passive and all(map(self._groups.nouns.may_be_agent, site.kinds)):
                self._check_times(site, frame, rest)
            return self._all_of(site, first, rest, frame)

        if len(slots) == 1 and (
            restrictions := self._soonest(site, frame, slots[0]) or self._has_as(site, frame, slots[0])
        ):
            return restrictions
        objects = [slot for slot in slots if slot.flag in ARGUMENTS]
        partners: list[Slot | None] = [*objects[:1]] or [
            *(slot for slot in slots if slot.flag is not Flag.SUBORDINATE),
            None,
        ]
        return gathered(partners, read)

    def _check_times(self, site: ThingsReading, frame: CaseFrame, slots: Sequence[Slot]) -> None:
        """Refuse a date that belongs to the verb, if no property dates that verb.

        "Who borrowed it in May?" must not be answered from when people joined, even if that is their only date.
        """
        for slot in slots:
            bounds = self.modifiers.comparisons.bounds_in(slot) if slot.link else None
            is_date = bounds is not None and bounds[0][0][1].may_be_date
            if is_date and not self.modifiers.comparisons.by_amount(site, slot, frame.verb):
                raise self._groups.nouns.not_understood(whole_extent(slot), site.kinds, depth=2)

    def _soonest(self, site: ThingsReading, frame: CaseFrame, slot: Slot) -> list[Restriction]:
        """Rank by the date that a verb names: "was hired first", "opened most recently"."""
        said = slot.filler
        if not isinstance(said, Qualifier):
            return []
        lexicon, span = self._around.lexicon, whole_extent(slot)
        before = [token.text for token in self._around.tokens if token.span.end <= span.start][-1:] * bool(said.degree)
        cue = lexicon.cue(" ".join([*before, said.word.text]), "EARLIEST")
        if cue is None:
            return []
        return [
            Restriction(
                None,
                gauge.kinds,
                using(span, cost=gauge.cost),
                Ranking(said, forms.Along(gauge.path), "falling" in cue),
            )
            for gauge in self._measures.of_time(frame.verb, site.kinds)
        ]

    def _has_as(self, site: ThingsReading, frame: CaseFrame, slot: Slot) -> list[Restriction]:
        """Read "has X as its Y" as a link to X by the property Y: "has Boston as its capital"."""
        thing = slot.filler
        last = thing.slots[-1] if isinstance(thing, Description) and thing.slots and is_having(frame) else None
        if not (
            isinstance(thing, Description) and last and last.relation == "as" and isinstance(last.filler, Description)
        ):
            return []
        role = last.filler._replace(possessor=None)
        restrictions = self._has_as_role(site, thing._replace(slots=thing.slots[:-1]), role, [], frame)
        return [
            restriction._replace(account=restriction.account.plus(using(last.opening))) for restriction in restrictions
        ]

    def _alone(self, site: ThingsReading, frame: CaseFrame) -> list[Restriction]:
        """A verb with no object: "is running", "is locked", "exists", "has been sold"."""
        verb = frame.verb
        if frame.particle and (phrasal := self._phrasal(site, verb, frame.particle)):
            return phrasal
        if any("copula" in sense.traits for sense in verb.verbs) and not self._links.words.verbs(verb.lemma):
            return [Restriction(None, site.kinds, Account(1))]
        word = frame.particle or verb
        try:
            return self._groups.adjectives.qualities(
                [GroupWord(word.text, word.text, word.span, Qualifier(word._replace(lemma=word.text)))], site
            )
        except NotUnderstood:
            matches = [match for match in self._links.words.verbs(verb.lemma) if match.cost <= 1]
        paths = [
            inverse(match.name.path)
            if match.is_turned != frame.passive and not match.name.is_literal
            else match.name.path
            for match in matches
        ]
        signatures = self._links.signatures
        if not any(site.kinds & signatures.starts(path) for path in paths):
            paths = [link.path for link in self._links.to_events(verb, site.kinds)]
        return [
            Restriction(forms.Linked(path, None), kinds, Account(2))
            for path in paths
            if (kinds := site.kinds & signatures.starts(path))
        ]

    def _phrasal(self, site: ThingsReading, verb: Word, particle: Word) -> list[Restriction]:
        """Read a verb and its particle as one property that is true or false.

        With `goingOff`, "the alarm is going off" tests that property, and not whether the alarm is off.
        """
        return [
            Restriction(self._groups.adjectives.is_true(name.path), site.kinds, Account(cost))
            for cost, name, _ in self._links.words.verbs(verb.lemma)
            if TRUTHS in name.ends and (name.preposition or name.words[-1]) == particle.text
        ]

    def _verb_links(self, frame: CaseFrame, slot: Slot, subject: Kinds, other: Kinds) -> list[Link]:
        """From the clause's subject to what is in a slot."""
        particle = frame.particle.lemma if frame.particle else ""
        if is_be(frame):
            return self._links.by_relation(relation_of(slot), subject, other)
        if not (frame.passive and slot.relation in ("by", "")):
            links = self._links.by_verb(frame.verb, particle, relation_of(slot), subject, other)
            if links or not frame.passive:
                return links
        return self._links.turned(self._links.by_verb(frame.verb, particle, "", other, subject), subject, other)

    def _with_partner(self, site: ThingsReading, frame: CaseFrame, slot: Slot) -> list[Restriction]:
        """Read a verb with one object or phrase: as an amount, a ranking, a truth, or else a link to things."""
        thing = slot.filler
        restrictions = self.modifiers.comparisons.by_amount(site, slot, frame.verb) or self._does_most(
            site, frame, slot
        )
        restrictions = restrictions or self._is_so(site, frame, slot)
        if not restrictions and isinstance(thing, Description) and not slot.governor:
            lexicon = self._around.lexicon
            is_vague = lexicon.cue(frame.verb.lemma, "VAGUE") is not None or any(
                "copula" in sense.traits for sense in frame.verb.verbs
            )
            has = (
                slot.link is None
                and not frame.passive
                and (is_having(frame) or "with" in (lexicon.cue(frame.verb.lemma, "VAGUE") or {}))
            )
            if slot.link is None and not has:
                # A verb and its object may name one number between them: "sold 500 copies" tests `copiesSold`.
                named = self._measures.of_noun([thing.head.lemma], site.kinds)
                done = self._measures.of_verb(frame.verb, site.kinds, frozenset({NUMBERS})) if named else []
                has = any(one.path == other.path for one in named for other in done)
            links = partial(self._verb_links, frame, slot)
            restrictions = self.modifiers.linked(site, thing, links, is_having=has, is_vague=is_vague)
            restrictions = [
                restriction._replace(account=restriction.account.plus(using(slot.opening)))
                for restriction in restrictions
            ]
        return negated(restrictions, site.kinds) if slot.negated else restrictions

    def _is_so(self, site: ThingsReading, frame: CaseFrame, slot: Slot) -> list[Restriction]:
        """A verb and its object that are the name of one property, which is true or false: `needsRepair`."""
        thing = slot.filler
        if not isinstance(thing, Description) or thing.slots or thing.numeral or slot.link:
            return []
        said, spellings = [word.text for word in group_words(thing, self._around)], self._around.lexicon.spellings
        return [
            Restriction(
                self._groups.adjectives.is_true(name.path, thing.quantifier != "no"),
                site.kinds & name.starts,
                using(thing.span, cost=cost),
            )
            for cost, name, _ in self._links.words.verbs(frame.verb.lemma)
            if TRUTHS in name.ends
            and site.kinds & name.starts
            and list(name.words[1:-1]) == said[:-1]
            and len(name.words) > 1
            and name.words[-1] in (said[-1], *spellings(thing.head.lemma))
        ]

    def _does_most(self, site: ThingsReading, frame: CaseFrame, slot: Slot) -> list[Restriction]:
        """Rank or compare by the number that a verb names: "costs the most", "weighs more than the box"."""
        lexicon, thing = self._around.lexicon, slot.filler
        said = " ".join(self._around.words(own_extent(slot)))
        most, more = lexicon.cue(said, "MOST"), lexicon.cue(said, "MORE")
        restrictions = []
        for gauge in (
            self._measures.of_verb(frame.verb, site.kinds, frozenset({NUMBERS}))
            if most is not None or more is not None
            else ()
        ):
            account, measure = using(own_extent(slot), cost=gauge.cost, meaning=gauge.meaning), forms.Along(gauge.path)
            inner = list(slots_of(thing))
            if most is not None and not inner:
                restrictions.append(
                    Restriction(
                        None, gauge.kinds, account, Ranking(Qualifier(frame.verb), measure, "falling" not in most)
                    )
                )
            elif more is not None and len(inner) == 1 and inner[0].relation == "than":
                for standard, own in self.modifiers.comparisons.standards(inner[0], measure, gauge.kinds):
                    restrictions.append(
                        Restriction(
                            forms.Valued(measure, Comparator.of("falling" not in more), standard),
                            gauge.kinds,
                            account.plus(own),
                        )
                    )
        if not restrictions and most is not None and not slots_of(thing):
            # With no such number, the verb's events are counted: what is "borrowed the most" has the most loans.
            for link in self._links.to_events(frame.verb, site.kinds):
                tally = forms.Summary(Aggregation.COUNT, link.path, forms.Kind())
                ranking = Ranking(Qualifier(frame.verb), tally, "falling" not in most)
                account = using(own_extent(slot), cost=link.cost, meaning=f"by the number of {link.meaning}")
                restrictions.append(Restriction(None, link.kinds, account, ranking))
        return restrictions

    def _of_complement(self, site: ThingsReading, slot: Slot, frame: CaseFrame) -> list[Restriction]:
        """What one more slot of a clause demands: an adjective, an exception, a noun after "be", or a phrase."""
        thing = slot.filler
        if isinstance(thing, Qualifier):
            if thing.degree == "superlative":
                return [Restriction(None, site.kinds, using(thing.word.span), Ranking(thing))]
            word = GroupWord(thing.word.text, thing.word.lemma, thing.word.span, thing)
            ways = (
                partial(self._groups.adjectives.qualities, [word], site),
                partial(self.modifiers.of_phrase, site, slot),
            )
            return best_of(*ways)
        if slot.flag is Flag.EXCEPTION and isinstance(thing, Description):
            others = self.phrases.things(thing)
            return [
                Restriction(forms.Not(forms.Among(reading.form)), site.kinds, reading.account.plus(using(slot.opening)))
                for reading in others
                if not reading.kinds.isdisjoint(site.kinds)
            ]
        if slot.flag in ARGUMENTS and isinstance(thing, Description) and is_be(frame):
            if thing.sort is Sort.ELLIPSIS and not (thing.slots or thing.qualities) and frame.slot(Flag.ATTRIBUTE):
                # The "neither" of "are neither red nor white" is no pronoun.
                raise self._groups.nouns.not_understood(thing.span, site.kinds)
            return self.modifiers.comparisons.by_amount(site, slot, None) or self._is_also(site, thing)
        if slot.governor and self._measures.names_time(slot.governor):
            return self.modifiers.of_phrase(site, slot)
        if slot.flag is Flag.PREPOSITION and isinstance(thing, Description):
            return self.modifiers.comparisons.by_amount(site, slot, frame.verb) or self.modifiers.of_phrase(site, slot)
        raise self._groups.nouns.not_understood(whole_extent(slot), site.kinds)

    def _is_also(self, site: ThingsReading, thing: Description) -> list[Restriction]:
        """Read a noun phrase after "be": a ranking ("is the biggest"), membership ("is a capital"), or a value."""
        superlatives = [quality for quality in thing.qualities if quality.degree == "superlative"]
        if (
            thing.sort is Sort.ELLIPSIS
            and len(superlatives) == 1
            and all(quality in superlatives or "ordinal" in quality.word.traits for quality in thing.qualities)
        ):
            rank = next(
                (int(quality.word.traits["ordinal"]) for quality in thing.qualities if quality not in superlatives), 1
            )
            restrictions = [Restriction(None, site.kinds, using(thing.span), Ranking(superlatives[0], rank=rank))]
            for slot in thing.slots:
                restrictions = [together(one, other) for one in restrictions for other in self.of_modifier(site, slot)]
            return restrictions
        values = (
            []
            if thing.slots or thing.bound
            else list(self._groups.adjectives.values(group_words(thing, self._around), site.kinds))
        )
        if not (thing.slots or thing.numeral):
            # A noun may name a property that is true or false: "is a member".
            values += self._groups.adjectives.states(group_words(thing, self._around), site)
        try:
            others = [reading for reading in self.phrases.things(thing) if not reading.are_figures]
        except NotUnderstood:
            if not values:
                raise
            others = []
        restrictions = [
            Restriction(
                forms.Among(reading.form),
                reading.kinds,
                reading.account.plus(Account(3 * reading.kinds.isdisjoint(site.kinds))),
            )
            for reading in others
        ]
        # After a noun that names a role, "be" stands for that role: "What genre is it?" asks for its genre.
        restrictions += [
            Restriction(forms.Linked(site.role, reading.form), site.kinds, reading.account.plus(Account(1)))
            for reading in others
            if site.role
            and reading.kinds.isdisjoint(site.kinds)
            and self._links.fitting(site.role, site.kinds, reading.kinds)
        ]
        restrictions += [
            restriction._replace(account=restriction.account.plus(using(thing.span, cost=1))) for restriction in values
        ]
        return negated(restrictions, site.kinds) if thing.quantifier == "no" else restrictions

    def _as_other(self, site: ThingsReading, frame: CaseFrame, own: Slot, slots: list[Slot]) -> list[Restriction]:
        """The thing is the object, or follows a preposition: "that the river runs through", "what state is it in"."""
        subject = next((slot for slot in slots if slot.flag is Flag.SUBJECT), None)
        if subject is None or not isinstance(subject.filler, Description):
            return []
        rest = [slot for slot in slots if slot is not subject]
        if self.means_there_is(frame, subject.filler):
            return self._all_of(site, [Restriction(None, site.kinds, using(subject.filler.span))], rest, frame)
        role = next((slot for slot in rest if slot.flag is Flag.OBJECT and is_be(frame)), None)
        if role and isinstance(role.filler, Description):
            return self._has_as_role(
                site, subject.filler, role.filler, [slot for slot in rest if slot is not role], frame
            )

        def links(first: Kinds, second: Kinds) -> list[Link]:
            found = self._verb_links(frame, own, second, first)
            is_vague = is_having(frame) or (
                not found and self._around.lexicon.cue(frame.verb.lemma, "VAGUE") is not None
            )
            # A verb that holds of the subject anyway leaves the link to the noun: "What language is it taught in?"
            is_usual = any(
                not match.cost and match.name.starts & second for match in self._links.words.verbs(frame.verb.lemma)
            )
            is_vague = is_vague or (not found and frame.passive and own.relation in VAGUE - {"by"} and is_usual)
            if site.role and is_vague and self._links.fitting(site.role, first, second):
                found = [Link(0, inverse(site.role), second)]
            return self._links.turned(found, first, second)

        def read(of_subject: bool) -> list[Restriction]:
            thing = subject.filler
            assert isinstance(thing, Description)
            thing = thing._replace(slots=(*thing.slots, *rest)) if of_subject else thing
            restrictions = self.modifiers.linked(site, thing, links)
            return restrictions if of_subject else self._all_of(site, restrictions, rest, frame)

        # A date is never moved onto the subject: in "that Tom made in June" it is not when Tom was hired.
        are_loose = (slot.flag is Flag.PREPOSITION and not self.modifiers.comparisons.bounds_in(slot) for slot in rest)
        return gathered([False, True] if rest and all(are_loose) else [False], read)

    def _has_as_role(
        self, site: ThingsReading, thing: Description, role: Description, rest: list[Slot], frame: CaseFrame
    ) -> list[Restriction]:
        """ "What state is Austin the capital of?" """
        restrictions = [
            Restriction(forms.Linked(inverse(noun.role), other.form), kinds, noun.account.plus(other.account))
            for noun in self.phrases.unranked(role)
            for other in self.phrases.things(thing)
            if noun.role and (kinds := self._links.fitting(inverse(noun.role), site.kinds, other.kinds))
        ]
        return self._all_of(site, restrictions, rest, frame)
