"""What a verb demands of the things around it, where the world has no property for it.

A verb between two things is a link named for it: "Ann likes Ben" is `ann like ben`. With more to it, or when it took
place, it is an event with a role for each phrase. An event implies its links, so either form finds it.
"""

from collections.abc import Callable, Mapping, Sequence

from sed.compiling.accounting import NotUnderstood, Surroundings, whole_extent
from sed.compiling.phrases.links import Link
from sed.compiling.phrases.modifiers import Modifiers
from sed.compiling.phrases.predicates import ARGUMENTS, Predicates, is_be, is_having
from sed.compiling.phrases.readings import Account, Restriction, ThingsReading, negated, using
from sed.compiling.statements.coining import Coiner, doing, undergoing
from sed.compiling.statements.dates import time_in
from sed.compiling.statements.introducing import StoryPhrases
from sed.compiling.statements.knowledge import change_of, known, relation_path
from sed.compiling.statements.meanings import HAVING, PlainLinks, is_loaded, is_loaded_path, plain_cost
from sed.compiling.statements.recasting import CONTENTS, Recaster, is_event, is_scale_verb, says_where, verb_name
from sed.compiling.statements.uses import Use
from sed.logic import forms
from sed.logic.forms import Aggregation, Comparator, Operation
from sed.logic.told_evaluation import terms_in
from sed.meaning.frames import CaseFrame, Description, Flag, Qualifier, Slot, Sort, head_of
from sed.meaning.senses import Extent
from sed.reference.properties import SYNONYM
from sed.world import told
from sed.world.paths import Path, either, inverse, step
from sed.world.signatures import Kinds, value_of
from sed.world.terms import TYPE, Literal, Things
from sed.world.told import Said

AGENT, THEME, TIME, MANNER, RESULT, CONTENT, REASON = "agent", "theme", "time", "manner", "as", "content", "because"
# What the mode "can" puts before a verb's name.
ABLE = "can "
WHEN = Said.SCALE.term(TIME)


def role_path(role: str) -> Path:
    """The path to the filler of an event's role, by any preposition that implies it.

    "Went to the garden" is true of one who went into it.
    """
    return either(step(Said.ROLE.term(name)) for name in (role, *known("prepositions", "alike").get(role, ())))


def link_name(verb: str, role: str) -> str:
    return verb if role == THEME else f"{verb} {role.replace('_', ' ')}"


def verb_path(verb: str, role: str) -> Path:
    """From a verb's agent to what has a role. Whoever drives a car can drive one."""
    roles = (role, *known("prepositions", "alike").get(role, ()))
    verbs = (verb, verb.removeprefix(ABLE))
    return either(relation_path(Said.VERB, link_name(name, other)) for name in verbs for other in roles)


def text_test(role: str, text: str) -> forms.Linked:
    return forms.Linked(role_path(role), forms.Named(frozenset([Literal(text)])))


class StoryModifiers(Modifiers):
    def of_phrase(self, site: ThingsReading, slot: Slot) -> list[Restriction]:
        thing, governor, links = slot.filler, slot.governor, self._links
        assert isinstance(links, PlainLinks)
        if time := time_in(slot, self._around):
            try:
                return super().of_phrase(site, slot) if not self._around.world.is_story else self._at(site, slot, time)
            except NotUnderstood:
                return self._at(site, slot, time)
        if not isinstance(thing, Description) or not slot.link:
            return super().of_phrase(site, slot)
        if governor and not governor.degree:
            path = relation_path(Said.LINK, f"{governor.word.text} {slot.relation.replace('_', ' ')}")
            restrictions = self.linked(
                site, thing, lambda first, _: [Link(plain_cost(self._around.world), path, first)]
            )
            restrictions = [
                restriction._replace(account=restriction.account.plus(using(governor.word.span, slot.opening)))
                for restriction in restrictions
            ]
            return negated(restrictions, site.kinds) if slot.negated != governor.negated else restrictions
        if slot.relation == "of" and not site.role and slot.link.span == thing.span:
            return self.linked(site, thing, links.belonging)
        is_loaded_role = site.role is not None and is_loaded_path(site.role)
        return super().of_phrase(site if slot.relation == "of" or is_loaded_role else site._replace(role=None), slot)

    def _at(self, site: ThingsReading, slot: Slot, time: Literal) -> list[Restriction]:
        return [Restriction(time_test(slot, time, is_telling=True), site.kinds, using(whole_extent(slot)))]

    def _in_words(self, site: ThingsReading, slot: Slot) -> list[Restriction]:
        if not self._around.world.is_story:
            return super()._in_words(site, slot)
        return []


def time_test(slot: Slot, time: Literal, *, is_telling: bool) -> forms.Condition:
    """A date is compared, so that what happened on a day happened in its year, and before the next."""
    role = TIME if slot.relation in ("", *told.PLACING, "during") else slot.relation
    said = forms.Linked(role_path(role), forms.Named(frozenset([time])))
    value = value_of(time)
    is_date = time.datatype != Literal("").datatype and not isinstance(value, bool)
    if is_telling or not is_date or not (role == TIME or role in known("prepositions", "ordering")):
        return said
    operator = Comparator.EQUAL if role == TIME else Comparator.of(known("prepositions", "ordering")[role])
    compared = forms.Valued(forms.Along(role_path(TIME)), operator, forms.Constant(value))
    return compared if role == TIME else forms.AnyOf((said, compared))


class StoryPredicates(Predicates):
    phrases: StoryPhrases

    def __init__(self, around: Surroundings, pinned: Mapping[Extent, Things], coiner: Coiner) -> None:
        super().__init__(around, pinned)
        self.phrases = StoryPhrases(around, pinned, self.of_modifier, coiner)
        self.modifiers = StoryModifiers(around, self.phrases)
        self._groups, self._links, self._measures = self.phrases.groups, self.phrases.links, self.phrases.measures
        self._coiner, self._world = coiner, around.world
        # The verbs whose clauses are to be events, however little is said of them.
        self.occurring: set[Extent] = set()

    def means_there_is(self, frame: CaseFrame, subject: Description) -> bool:
        return False

    def _denied(self, site: ThingsReading, found: Restriction) -> list[Restriction]:
        return negated([found], site.kinds)

    def _with_adjective_as_verb(self, frame: CaseFrame, own: Slot) -> tuple[CaseFrame, Slot, Account]:
        return (frame, own, Account()) if self._world.is_story else super()._with_adjective_as_verb(frame, own)

    def _as_subject(self, site: ThingsReading, frame: CaseFrame, slots: list[Slot]) -> list[Restriction]:
        subject = frame.slot(Flag.SUBJECT)
        if is_be(frame):
            return self._by_how_much(site, slots, frame.verb.span) or super()._as_subject(site, frame, slots)
        if own := self._in_own_words(frame, lambda: super(StoryPredicates, self)._as_subject(site, frame, slots)):
            return own
        if is_event(frame) and subject:
            return self._of_event(site, frame, subject, slots)
        if subject and self._is_having(frame, slots):
            return self._of_having(site, frame, subject, slots)
        return self._by_how_much(site, slots, frame.verb.span, frame) or super()._as_subject(site, frame, slots)

    def _as_other(self, site: ThingsReading, frame: CaseFrame, own: Slot, slots: list[Slot]) -> list[Restriction]:
        if is_be(frame):
            return self._as_landmark(site, frame, own, slots)
        if restrictions := self._in_own_words(
            frame, lambda: super(StoryPredicates, self)._as_other(site, frame, own, slots)
        ):
            return restrictions
        return self._of_event(site, frame, own, slots) if is_event(frame) else self._of_having(site, frame, own, slots)

    def _as_landmark(self, site: ThingsReading, frame: CaseFrame, own: Slot, slots: list[Slot]) -> list[Restriction]:
        """Ask for the thing at the far end of an adjective's preposition. For example: "What is she afraid of?" """
        subject = frame.slot(Flag.SUBJECT)
        if own.governor and subject and isinstance(subject.filler, Description) and len(slots) == 1:
            if own.governor.degree:
                turned = own.governor._replace(reversed=not own.governor.reversed)
                return self.modifiers.comparisons.compared(site, turned, subject.filler)
            path = inverse(relation_path(Said.LINK, f"{own.governor.word.text} {own.relation.replace('_', ' ')}"))
            restrictions = self.modifiers.linked(site, subject.filler, lambda first, _: [Link(0, path, first)])
            return [
                restriction._replace(account=restriction.account.plus(using(own.governor.word.span)))
                for restriction in restrictions
            ]
        return super()._as_other(site, frame, own, slots)

    def _in_own_words(self, frame: CaseFrame, read: Callable[[], list[Restriction]]) -> list[Restriction]:
        """The world's own meaning for a verb, unless that verb has been told already or changes things."""
        if self._world.is_story or (is_event(frame) and not frame.senses):
            return []
        name, facts = verb_name(frame), self._world.facts
        if frame.traits.get("relation") == "owned_by" and not is_loaded_path(self._world.relations.path("owned_by")):
            return []
        if is_event(frame):
            is_told = facts.table(Said.VERB.term(name)) or facts.subjects(TYPE, Said.EVENT.term(name))
            is_named = any(
                match.cost <= SYNONYM and is_loaded(match.name.iri)
                for match in self._links.words.verbs(frame.verb.lemma)
            )
            if is_told or not is_named:
                return []
        try:
            restrictions = read()
        except NotUnderstood:
            return []
        return [
            restriction
            for restriction in restrictions
            if restriction.test and any(map(is_loaded, terms_in(restriction.test)))
        ]

    def _is_having(self, frame: CaseFrame, slots: Sequence[Slot]) -> bool:
        lemma = frame.verb.lemma
        is_amount = any("amount" in head_of(slot.filler).traits for slot in slots)
        is_held = lemma in known("verbs", "holding") and not is_amount
        return lemma in known("verbs", "having") or is_held or says_where(frame, self._world)

    def _of_having(self, site: ThingsReading, frame: CaseFrame, own: Slot, slots: list[Slot]) -> list[Restriction]:
        if len(slots) != 1 or not isinstance(other := slots[0].filler, Description):
            raise self._around.not_understood(whole_extent(slots[-1]) if slots else frame.verb.span)
        senses = [sense.traits for sense in frame.verb.verbs if "relation" in sense.traits and not sense.particle]
        traits = senses[0] if senses else {"relation": "held_by", "converse": ""}
        is_forwards = (own.flag is Flag.SUBJECT) != frame.passive
        is_turned = ("converse" in traits) == is_forwards
        holder = frame.slot(Flag.SUBJECT)

        def links(first: Kinds, second: Kinds) -> list[Link]:
            if site.role and not is_forwards and is_having(frame):
                return [Link(0, site.role, first)]
            found = self._links.by_relation(traits["relation"], *((second, first) if is_turned else (first, second)))
            if is_having(frame) and holder and not getattr(holder.filler, "asks", False):
                # A box has what is in it.
                wider = either([HAVING, inverse(told.HOLDER)])
                found = [link._replace(path=wider) if link.path == HAVING else link for link in found]
            is_turned_now = is_turned if not is_having(frame) else not is_forwards
            return [
                link._replace(path=inverse(link.path), kinds=first, relation="") if is_turned_now else link
                for link in found
            ]

        # Ann's pupils are those whom she teaches, but a school's are only in it.
        nouns = getattr(holder and holder.filler, "head", frame.verb).nouns[:1]
        is_container = other.plural and any("person" not in sense.kinds for sense in nouns)
        may_be_role = is_having(frame) and is_forwards and not is_container
        restrictions = self.modifiers.linked(site, _countable(other), links, is_having=may_be_role)
        return [
            restriction._replace(account=restriction.account.plus(using(slots[0].opening)))
            for restriction in restrictions
        ]

    def _by_how_much(
        self, site: ThingsReading, slots: Sequence[Slot], verb: Extent, frame: CaseFrame | None = None
    ) -> list[Restriction]:
        """A comparison by a difference or a factor.

        For example: "Three years older than Ben", "twice as tall as Ben", "weighs half as much as the pumpkin".
        """
        if (
            not slots
            or not isinstance(other := slots[-1].filler, Description)
            or slots[-1].relation not in ("than", "as")
        ):
            return []
        *before, last = slots
        words = self._around.words(Extent(min(verb.end, *(slot.start for slot in slots)), other.span.start))
        factor = next(
            (known("adverbs", "factors")[word] for word in words if word in known("adverbs", "factors")), None
        )
        amount = self._measures.amount_in(before[0].filler) if len(before) == 1 else None
        if frame:
            gauges = self._measures.of_verb(frame.verb, site.kinds, frozenset(["number"]))
            is_more = not any("falling" in (self._around.lexicon.cue(word, "MORE") or {}) for word in words)
            if last.governor and self._around.lexicon.cue(last.governor.word.text, "MORE") is None and gauges:
                is_more = self.phrases.is_rising(last.governor)
        elif last.governor and (factor or amount or (last.relation == "as" and not last.governor.degree)):
            gauges = self._measures.of_adjective(last.governor.word, site.kinds)
            is_more = bool(gauges) and gauges[0].falling == last.governor.reversed
        else:
            return []
        if not gauges or (before and not (factor or amount or frame)):
            return []
        measure, rival = forms.Along(gauges[0].path), self.phrases.things(other)[0]
        theirs: forms.ValuesForm = forms.ValuesOf(measure, rival.form)
        operator = Comparator.EQUAL if factor or amount or last.relation == "as" else Comparator.of(is_more)
        if factor:
            theirs = forms.Arithmetic(Operation.PRODUCT, theirs, forms.Constant(factor))
        elif amount:
            difference = self._measures.constant(amount, gauges[0].path)
            theirs = forms.Arithmetic(Operation.SUM if is_more else Operation.DIFFERENCE, theirs, difference)
        account = rival.account.plus(using(Extent(min(slot.start for slot in slots), other.span.start)))
        return [Restriction(forms.Valued(measure, operator, theirs), site.kinds, account)]

    def _of_complement(self, site: ThingsReading, slot: Slot, frame: CaseFrame) -> list[Restriction]:
        if time_in(slot, self._around):
            return self.modifiers.of_phrase(site, slot)
        if slot.flag is Flag.PREPOSITION and site.is_bare and self._world.is_story and is_be(frame):
            restrictions = super()._of_complement(site, slot, frame)
            subject = frame.slot(Flag.SUBJECT)
            if subject and head_of(subject.filler).traits.get("kind") == "person" and slot.relation in told.PLACING:
                # Only people and animals can answer "who". "Who is in the kitchen?" is not answered by the kettle.
                people = forms.Among(self._coiner.people(with_animals=True))
                return [
                    restriction._replace(test=forms.AllOf((people, restriction.test)))
                    for restriction in restrictions
                    if restriction.test
                ]
            return restrictions
        return super()._of_complement(site, slot, frame)

    def _is_also(self, site: ThingsReading, thing: Description) -> list[Restriction]:
        """That someone has a name does not make it known that they are a person."""
        restrictions = super()._is_also(site._replace(role=None), thing)
        people = (self._coiner.people(), self._coiner.people(with_animals=True))
        person = forms.Among(forms.Kind((told.PERSON,)))
        return [
            restriction._replace(test=person, kinds=site.kinds)
            if restriction.test in [forms.Among(kind) for kind in people] and self._coiner.is_telling
            else restriction
            for restriction in restrictions
        ]

    def role_of(self, frame: CaseFrame, slot: Slot) -> str:
        if frame.passive and slot.flag is Flag.INDIRECT and not frame.slot(Flag.OBJECT):
            # The object of a passive is its theme. For example: "Was given a medal".
            return THEME
        has_object = any(other.flag in (Flag.OBJECT, Flag.INDIRECT) for other in frame.slots)
        if slot.flag is Flag.INDIRECT or (slot.flag is Flag.SUBJECT and frame.passive and has_object):
            is_for = change_of(verb_name(frame), self._around.lexicon, has_theme=True) in ("get", "make")
            return "for" if is_for else "to"
        if _is_sought(frame, slot):
            return CONTENT
        if slot.flag in ARGUMENTS:
            return AGENT if slot.flag is Flag.SUBJECT and not frame.passive else THEME
        if slot.flag in CONTENTS:
            return CONTENT
        if slot.link:
            return (
                AGENT if frame.passive and slot.relation == "by" and not time_in(slot, self._around) else slot.relation
            )
        return RESULT if slot.flag is Flag.ATTRIBUTE else MANNER

    def _is_thing(self, slot: Slot) -> bool:
        return isinstance(slot.filler, Description) and not slot.governor and not time_in(slot, self._around)

    def _of_event(self, site: ThingsReading, frame: CaseFrame, own: Slot, slots: list[Slot]) -> list[Restriction]:
        verb, role = verb_name(frame), self.role_of(frame, own)
        roles = [role, *(self.role_of(frame, slot) for slot in slots)]
        is_link = (
            len(slots) == 1
            and AGENT in roles
            and roles[0] != roles[1]
            and CONTENT not in roles
            and self._is_thing(slots[0])
        )
        other = slots[0].filler if is_link else None
        if isinstance(other, Description) and role == AGENT and (scale := is_scale_verb(frame, slots[0])):
            measure, rival = forms.Along(step(self._coiner.scale(scale))), self.phrases.things(other)[0]
            test = forms.Valued(measure, Comparator.LESS, forms.Aggregate(Aggregation.LEAST, measure, rival.form))
            return [Restriction(test, site.kinds, rival.account.plus(using(slots[0].opening)))]
        if role == AGENT and (compared := self._in_manner(site, frame, slots)):
            return compared
        if frame.verb.span not in self.occurring:
            if not slots and role in (AGENT, THEME):
                able = forms.Linked(either([doing(verb).path, doing(verb.removeprefix(ABLE)).path]), None)
                return [Restriction(able if role == AGENT else undergoing(verb), site.kinds, Account())]
            if isinstance(other, Description):
                path = verb_path(verb, roles[1]) if role == AGENT else inverse(verb_path(verb, role))
                restrictions = self.modifiers.linked(site, _countable(other), lambda first, _: [Link(0, path, first)])
                return [
                    restriction._replace(account=restriction.account.plus(using(slots[0].opening)))
                    for restriction in restrictions
                ]
        events = self.events(frame, slots)
        return [Restriction(forms.Linked(inverse(role_path(role)), events.form), site.kinds, events.account)]

    def _in_manner(self, site: ThingsReading, frame: CaseFrame, slots: Sequence[Slot]) -> list[Restriction]:
        """A comparison of how something is done has a scale for each verb.

        "Runs faster than Bo" is on a scale of its own, since Bo may yet swim faster.
        """
        governor = slots[0].governor if len(slots) == 1 and slots[0].relation == "than" else None
        if governor is None or not governor.degree or not isinstance(other := slots[0].filler, Description):
            return []
        scale, is_falling = self._coiner.scale_of(governor.word.lemma, dict(governor.word.traits))
        measure = forms.Along(step(Said.SCALE.term(f"{verb_name(frame)} {told.words_in(scale)}")))
        rival = self.phrases.things(other)[0]
        test = forms.Valued(
            measure, Comparator.of(is_falling == governor.reversed), forms.ValuesOf(measure, rival.form)
        )
        return [Restriction(test, site.kinds, rival.account.plus(using(whole_extent(slots[0]))))]

    def events(self, frame: CaseFrame, slots: Sequence[Slot]) -> ThingsReading:
        """The events of a clause's verb that fit some of its slots."""
        site = ThingsReading(
            forms.Kind((Said.EVENT.term(verb_name(frame)),)), self._links.signatures.all_kinds, using(frame.verb.span)
        )
        for slot in slots:
            site = site.restricted(self._of_role(site, frame, slot))
        return site

    def _of_role(self, site: ThingsReading, frame: CaseFrame, slot: Slot) -> Restriction:
        role, filler, around = self.role_of(frame, slot), slot.filler, self._around
        whole = using(whole_extent(slot))
        if time := time_in(slot, around):
            return Restriction(time_test(slot, time, is_telling=self._coiner.is_telling), site.kinds, whole)
        if isinstance(filler, Description) and not slot.governor and role != CONTENT:
            restrictions = self.modifiers.linked(
                site, _countable(filler), lambda first, _: [Link(0, role_path(role), first)]
            )
            if not restrictions or restrictions[0].ranking or slot.negated:
                raise around.not_understood(whole_extent(slot))
            return restrictions[0]._replace(account=restrictions[0].account.plus(using(slot.opening)))
        is_later = known("prepositions", "ordering").get(slot.relation)
        if (
            isinstance(filler, CaseFrame)
            and slot.flag is Flag.SUBORDINATE
            and is_later is not None
            and not self._coiner.is_telling
        ):
            others, when = self.events_of_clause(filler), forms.Along(step(WHEN))
            standard = forms.Aggregate(Aggregation.MOST if is_later else Aggregation.LEAST, when, others.form)
            return Restriction(
                forms.Valued(when, Comparator.of(is_later), standard), site.kinds, others.account.plus(whole)
            )
        if isinstance(filler, Qualifier) and "asks" in filler.word.traits:
            raise around.not_understood(filler.word.span)
        return Restriction(text_test(MANNER if slot.governor else role, self._words_of(slot)), site.kinds, whole)

    def events_of_clause(self, clause: CaseFrame) -> ThingsReading:
        frame = clause if is_event(clause) else Recaster(self._around).clause(clause)[0]
        if not is_event(frame) or frame.negated:
            raise self._around.not_understood(whole_extent(clause))
        self.phrases.uses.take_clause(frame, Use.DESCRIBING)
        return self.events(frame, self.without_idle(frame)[0])

    def _words_of(self, slot: Slot) -> str:
        """What is believed or wanted is kept in the words that were said, from after the verb or the conjunction."""
        around, filler = self._around, slot.filler
        span = whole_extent(slot if slot.governor else filler)
        if (
            isinstance(filler, CaseFrame)
            and (filler.negated or filler.modal or filler.aspect)
            and not filler.slot(Flag.SUBJECT)
        ):
            before = around.tokens_in(Extent(max(0, span.start - 12), span.start))
            start = next(
                (
                    token.span.start
                    for token in before
                    if any(r.category == "NOT" for r in around.lexicon.readings(token.text))
                ),
                span.start,
            )
            span = Extent(start, span.end)
        said = around.said(span)
        is_named = any(token.capitalised for token in around.tokens_in(span)[:1])
        return said if is_named else said[:1].lower() + said[1:]


def _is_sought(frame: CaseFrame, slot: Slot) -> bool:
    """Whoever wants a dog has no dog in mind, and there need be none."""
    thing, words = slot.filler, f"{frame.verb.lemma} {slot.relation}".strip()
    if slot.flag is Flag.SUBJECT or not isinstance(thing, Description) or words not in known("verbs", "seeking"):
        return False
    return thing.quantifier == "a" and thing.determiner is not None and thing.number is None and not thing.asks


def _countable(thing: Description) -> Description:
    """In "paid 20 pounds" the pounds are things to count."""
    return thing._replace(numeral=None) if "amount" in thing.head.traits and thing.sort is Sort.NOUN else thing
