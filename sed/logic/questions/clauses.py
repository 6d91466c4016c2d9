"""A question as a form. It asks for things, for how many, for values, or whether something is so."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from sed.logic import forms
from sed.logic.accounting import Surroundings, whole_extent
from sed.logic.questions.groups import group_words
from sed.logic.questions.measures import Gauge
from sed.logic.questions.phrases import attribute_words
from sed.logic.questions.predicates import ARGUMENTS, Predicates, is_be, is_dummy, is_having
from sed.logic.questions.readings import Account, FormReading, ThingsReading, gathered, using
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Qualifier, Slot, Sort, head_of
from sed.meaning.senses import Extent
from sed.world.paths import either, inverse
from sed.world.signatures import DATES, NUMBERS, TEXTS, TRUTHS, Kinds
from sed.world.terms import Things

_Read = Callable[[], Sequence[FormReading]]


def _best(*ways: _Read) -> list[FormReading]:
    return gathered(ways, lambda way: way())


def _plus(found: Sequence[FormReading], account: Account) -> list[FormReading]:
    return [each._replace(account=each.account.plus(account)) for each in found]


class Questions:
    def __init__(self, around: Surroundings, pinned: Mapping[Extent, Things]) -> None:
        self._around = around
        self._predicates = Predicates(around, pinned)
        self._phrases = self._predicates.phrases
        self._groups, self._links, self._measures = self._phrases.groups, self._phrases.links, self._phrases.measures

    def readings(self, frame: CaseFrame) -> list[FormReading]:
        """The cheapest first."""
        found = self._request(frame) if frame.mood is Mood.COMMAND else self._question(frame)
        if not found:
            raise self._groups.not_understood(frame.verb.span if frame.verb.text else whole_extent(frame))
        return [each._replace(form=_tabled(each.form, each.account.each)) for each in found]

    def _request(self, frame: CaseFrame) -> list[FormReading]:
        """ "List the rivers", "tell me how long it is", or a bare noun phrase."""
        listeners = [each for each in frame.slots if head_of(each.filler).traits.get("refers") == "speaker"]
        slots, account = self._predicates.without_idle(frame, *listeners)
        if not slots or frame.negated:
            return []
        first, cue = slots[0].filler, self._around.lexicon.cue(frame.verb.lemma, "LISTING") or {}
        if isinstance(first, CaseFrame):
            return _plus(self._question(first._replace(slots=(*first.slots, *slots[1:]))), account)
        if not isinstance(first, Description) or slots[0].relation not in ("", "about", "for"):
            return []
        thing = first._replace(slots=(*first.slots, *slots[1:])) if slots[1:] else first
        account = account.plus(using(slots[0].opening)) if slots[0].link else account
        if "counts" in cue:
            return _plus(self._phrases.counts(thing), account)
        return _plus(self.denoted(thing, describing="describes" in cue or slots[0].relation == "about"), account)

    def denoted(self, thing: Description, *, describing: bool = False) -> list[FormReading]:
        """Whatever a phrase stands for: things or values. To ask what a name stands for is to ask what it is like."""

        def things() -> list[FormReading]:
            found = []
            for each in self._phrases.things(thing, is_outermost=describing):
                form: forms.Form = each.form
                is_name = isinstance(form, forms.Named) and not thing.slots and not thing.plural
                if (
                    (values := self._measures.readings(each.kinds))
                    and not thing.plural
                    and self._is_sensor(thing, each)
                ):
                    form = forms.ValuesOf(forms.Along(values[0].name.path), each.form)
                elif describing or is_name:
                    form = forms.Profile(each.form)
                found.append(FormReading(form, each.account))
            return found

        return _best(
            partial(self._subkinds, thing), things, partial(self._phrases.values, thing), partial(self._columns, thing)
        )

    def _is_sensor(self, thing: Description, reading: ThingsReading) -> bool:
        form = reading.form.base if isinstance(reading.form, forms.Filter) else reading.form
        if isinstance(form, forms.Kind):
            # "The temperature in the hall" may have found the class TemperatureSensor. "Which sensor" wants the thing.
            members = [min(own) for each in form.classes if (own := self._around.world.schema.instances(each))]
            is_named = any(self._measures.is_sensor_noun(word) for word in self._around.words(thing.span))
            return bool(members) and not is_named and all(map(self._measures.is_sensor, members))
        return isinstance(form, forms.Named) and all(self._measures.is_sensor(str(each)) for each in form.terms)

    def _columns(self, thing: Description) -> list[FormReading]:
        """ "The area and population of each state"."""
        joined = next((each for each in thing.slots if each.flag is Flag.CONJUNCT and each.relation == "and"), None)
        if joined is None or joined is not thing.slots[0] or not isinstance(last := joined.filler, Description):
            return []
        last = last._replace(slots=(*last.slots, *thing.slots[1:]))
        inner = next((each for each in self.denoted(last)), None)
        owned = last
        while owned.slots and owned.slots[0].flag is Flag.CONJUNCT and isinstance(owned.slots[0].filler, Description):
            owned = owned.slots[0].filler._replace(slots=(*owned.slots[0].filler.slots, *owned.slots[1:]))
        is_name = self._around.lexicon.cue(thing.head.lemma, "WRAPPING") is not None
        first = None if is_name else self._phrases.values(thing._replace(slots=owned.slots))[0]
        tables = [_as_table(each.form) for each in (first, inner) if each]
        if inner is None or not all(tables) or len({each.groups for each in tables if each}) > 1:
            return []
        columns = tuple(column for each in tables if each for column in each.columns)
        account = inner.account.plus(first.account if first else using(thing.span))._replace(each=None, cost=0)
        return [FormReading(replace(next(filter(None, tables)), columns=columns), account.plus(using(joined.opening)))]

    def _subkinds(self, thing: Description) -> list[FormReading]:
        """ "Kinds of sensor", "sensor types"."""
        if self._around.lexicon.cue(thing.head.lemma.rpartition(" ")[2], "KIND") is None:
            return []
        whole = thing.slots[0].filler if len(thing.slots) == 1 and thing.slots[0].relation == "of" else None
        words = group_words(whole, self._around) if isinstance(whole, Description) and not whole.slots else []
        words = words or ([] if thing.slots else group_words(thing, self._around)[:-1])
        cost, classes = self._groups.classes_called(words) if words else (0, [])
        if not classes or self._around.world.schema.below(classes) == set(classes):
            return []
        return [FormReading(forms.Subkinds(tuple(classes)), using(whole_extent(thing), cost=cost))]

    def _question(self, frame: CaseFrame) -> list[FormReading]:
        adverb = next(
            (s for s in frame.slots if isinstance(s.filler, Qualifier) and "asks" in s.filler.word.traits), None
        )
        if adverb:
            return self._circumstance(frame, adverb)
        frame = _with_asked_raised(frame)
        own = next((each for each in frame.slots if isinstance(each.filler, Description) and each.filler.asks), None)
        if own is None:
            return self.truths(frame)
        asked = own.filler
        assert isinstance(asked, Description)
        slots, account = self._predicates.without_idle(frame, own)
        if not asked.head.nouns and not asked.determiner and "quantifier" not in asked.head.traits:
            return _plus(self._degree(asked, slots), account.plus(using(asked.span)))
        ways: list[_Read] = [
            partial(self._selected, frame, own),
            lambda: _plus(self._attribute(frame, own, slots), account),
        ]
        is_bare = (
            not asked.slots
            and not asked.qualities
            and (asked.sort is Sort.ELLIPSIS or "quantifier" in asked.head.traits)
        )
        if is_bare and self._around.lexicon.cue(asked.head.text, "SCALE") is not None:
            # "How much" counts nothing.
            del ways[0]
        if is_be(frame) and not frame.negated and own.link is None:
            if (
                is_bare
                and asked.quantifier == "which"
                and slots
                and slots[0].flag in ARGUMENTS
                and isinstance(slots[0].filler, Description)
            ):
                # "What is the capital of Ohio?" asks for no more than the phrase stands for.
                other = (
                    slots[0].filler._replace(slots=(*slots[0].filler.slots, *slots[1:]))
                    if slots[1:]
                    else slots[0].filler
                )
                return _plus(self.denoted(other), account.plus(using(asked.span)))
            if not slots:
                ways.append(lambda: _plus(self._subkinds(asked), account))
        found = _best(*ways)
        is_counting = asked.quantifier == "how_many"
        return [
            e._replace(form=forms.Count(e.form)) if is_counting and isinstance(e.form, forms.ThingsForm) else e
            for e in found
        ]

    def _selected(self, frame: CaseFrame, own: Slot) -> list[FormReading]:
        """The things that the question word's phrase covers, and of which the clause is true."""
        asked = own.filler
        assert isinstance(asked, Description)

        def read(site: ThingsReading) -> list[ThingsReading]:
            restricted = (site.restricted(each) for each in self._predicates.of_clause(site, frame, own))
            return gathered(restricted, self._phrases.ranked)

        found = gathered(self._phrases.unranked(asked), read)
        return [
            FormReading(each.form, each.account.plus(Account(phrases=((asked, each.form, False),)))) for each in found
        ]

    def _owners(self, slots: Sequence[Slot]) -> list[ThingsReading]:
        """The one thing that a clause is about. The "it" of "how warm is it" is none."""
        thing = slots[0].filler if slots else None
        if not isinstance(thing, Description):
            return []
        return [each.adding(using(slots[0].opening)) for each in self._phrases.things(thing, is_outermost=True)]

    def _measured(
        self, slots: Sequence[Slot], gauges_of: Callable[[Kinds], list[Gauge]], span: Extent, operation: str = ""
    ) -> list[FormReading]:
        subject = slots[0].filler if slots else None
        if (
            isinstance(subject, Description)
            and subject.sort is Sort.PRONOUN
            and not self._around.resolver.candidates(subject).entities
        ):
            everywhere = gauges_of(self._links.signatures.all_kinds)
            return _plus(self._phrases.unowned(subject, everywhere, slots[1:], operation), using(subject.span))
        return gathered(
            self._owners(slots), lambda owner: self._phrases.measured(owner, gauges_of, slots[1:], operation, span)
        )

    def _degree(self, asked: Description, slots: Sequence[Slot]) -> list[FormReading]:
        """ "How long is it?" """

        def gauges_of(kinds: Kinds) -> list[Gauge]:
            # With no clock, a date of birth does not say how old.
            is_falling = self._phrases.is_rising(Qualifier(asked.head)) is False
            return [e for e in self._measures.of_adjective(asked.head, kinds, far=True) if e.falling == is_falling]

        return self._measured(slots, gauges_of, asked.head.span)

    def _attribute(self, frame: CaseFrame, own: Slot, slots: list[Slot]) -> list[FormReading]:
        """ "What colour is it?", "how much does it weigh?", "what year was it built?" """
        asked, lexicon, verb = own.filler, self._around.lexicon, frame.verb
        assert isinstance(asked, Description)
        slots = [*asked.slots, *slots]
        if frame.negated or not slots:
            return []
        is_bare = asked.sort is Sort.ELLIPSIS or "quantifier" in asked.head.traits
        is_vague = (
            is_having(frame)
            or lexicon.cue(verb.lemma, "VAGUE") is not None
            or any("copula" in e.traits for e in verb.verbs)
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
                paths = {each.path for each in self._measures.of_verb(verb, kinds, frozenset({NUMBERS, DATES, TEXTS}))}
                named = [each for each in named if each.path in paths]
            sorts = ((each, self._links.signatures.ends(each.path, kinds)) for each in named)
            return [each for each, ends in sorts if asked.quantifier != "how_many" or NUMBERS in ends]

        owner = slots[0].filler
        is_several = asked.quantifier == "how_many" and not is_bare
        if (
            not is_bare
            and lexicon.cue(words[-1], "WHEN") is None
            and not self._measures.of_noun(words, self._links.signatures.all_kinds)
        ):
            return []
        if is_bare and not gauges_of(self._links.signatures.all_kinds):
            return []
        operation = (
            "sum"
            if is_several
            and isinstance(owner, Description)
            and not (owner.determiner and lexicon.cue(owner.determiner.text, "EACH") is not None)
            and (owner.is_several or any(e.flag is Flag.CONJUNCT for e in owner.slots))
            else ""
        )
        found = self._measured(slots, gauges_of, asked.head.span, operation)
        if is_several:
            # The people of a country are those of all its parts.
            found = [_as_total(each) for each in found]
        return _plus(found, using(asked.span, cost=1))

    def _circumstance(self, frame: CaseFrame, adverb: Slot) -> list[FormReading]:
        assert isinstance(adverb.filler, Qualifier)
        slots, account = self._predicates.without_idle(frame, adverb)
        asks, account = adverb.filler.word.traits["asks"], account.plus(using(adverb.filler.word.span))
        subject = slots[0].filler if slots else None
        if frame.negated or not isinstance(subject, Description):
            return []
        subject = subject._replace(slots=(*subject.slots, *slots[1:])) if slots[1:] else subject
        if asks == "time":
            of_verb = partial(self._measured, slots, partial(self._measures.of_time, frame.verb), frame.verb.span)
            return _plus(_best(of_verb, *[partial(self._dates, subject)] * is_be(frame)), account)
        if asks == "manner" and is_be(frame):
            values = (each for each in self.denoted(subject) if isinstance(each.form, forms.ValuesForm))
            return _plus(list(values), account)
        return (
            _plus(gathered(self._phrases.things(subject), partial(self._where, frame)), account)
            if asks == "place"
            else []
        )

    def _dates(self, thing: Description) -> list[FormReading]:
        """ "When is its next service?" asks for a date that the phrase names."""
        signatures = self._links.signatures
        return [
            each
            for each in self._phrases.values(thing)
            if isinstance(each.form, forms.ValuesOf)
            and isinstance(each.form.measure, forms.Along)
            and DATES in signatures.ends(each.form.measure.path, signatures.all_kinds)
        ]

    def _where(self, frame: CaseFrame, site: ThingsReading) -> list[FormReading]:
        world, signatures = self._around.world, self._links.signatures
        nouns = self._around.resolver.heads.nouns
        ends = frozenset(kind for kind in signatures.all_kinds if nouns.may_be_place(kind))
        if not is_be(frame) and (named := self._links.by_verb(frame.verb, "", "in", site.kinds, ends)):
            return [
                FormReading(forms.Whereabouts(site.form, e.path), site.account.plus(Account(e.cost))) for e in named[:1]
            ]
        paths = [
            each.name.path
            for each in (() if is_be(frame) else self._links.words.verbs(frame.verb.lemma))
            if TEXTS in each.name.ends and site.kinds & each.name.starts
        ]
        if not paths and any("copula" in each.traits for each in frame.verb.verbs):
            paths = [world.relations.holder] * bool(signatures.ends(world.relations.holder, site.kinds) - {TRUTHS})
            paths = paths or [each.path for each in self._links.by_relation("in", site.kinds, ends - site.kinds)[:1]]
            names = self._around.lexicon.cues_in("WHEREABOUTS")
            paths = paths or [
                each.path for name in names for each in self._measures.of_noun([name], site.kinds) if not each.cost
            ]
        return [FormReading(forms.Whereabouts(site.form, each), site.account) for each in paths[:1]]

    def truths(self, frame: CaseFrame) -> list[FormReading]:
        """Whether a clause is so."""
        slots, account = self._predicates.without_idle(frame)
        own = next((each for each in slots if each.flag in ARGUMENTS), None)
        if own is None or not isinstance(own.filler, Description):
            return []
        rest = [each for each in slots if each is not own]
        is_us = own.filler.head.traits.get("refers") in ("speaker", "hearer") and is_having(frame)
        if is_us and rest and rest[0].flag is Flag.OBJECT and not self._around.resolver.candidates(own.filler).entities:
            # "Do we have any?" is "are there any?"
            return self._of_things(frame, rest[0])
        if is_be(frame) and not rest and not any(map(is_dummy, frame.slots)):
            return []
        found = _best(
            partial(self._of_things, frame, own),
            lambda: (
                _plus(self._outnumber(own.filler, rest) + self._of_values(own.filler, rest), account)
                if is_be(frame) and isinstance(own.filler, Description)
                else []
            ),
        )
        is_denied = frame.negated and is_be(frame)
        return [
            e._replace(form=forms.Denial(e.form)) if is_denied and isinstance(e.form, forms.Comparison) else e
            for e in found
        ]

    def _of_things(self, frame: CaseFrame, own: Slot) -> list[FormReading]:
        thing = own.filler
        assert isinstance(thing, Description)
        if thing.determiner and any(
            self._around.lexicon.cue(thing.determiner.text, each) is not None for each in ("MORE", "MOST")
        ):
            return []

        def read(site: ThingsReading) -> list[FormReading]:
            found = []
            for each in self._predicates.of_clause(site, frame, own):
                account = site.account.plus(each.account)._replace(each=None)
                if each.ranking:
                    # "Is it the biggest?" is among its kind.
                    kind = ThingsReading(forms.Kind(tuple(sorted(site.kinds))), site.kinds, Account()).restricted(each)
                    found += [
                        FormReading(_claim(thing, site.form, forms.Among(e.form)), site.account.plus(e.account))
                        for e in self._phrases.ranked(kind)
                    ]
                else:
                    found.append(FormReading(_claim(thing, site.form, each.test), account))
            return found

        return gathered(self._phrases.things(thing, is_outermost=True), read)

    def _outnumber(self, thing: Description, rest: Sequence[Slot]) -> list[FormReading]:
        """ "Are there more boxes than lamps in the den?" """
        more = self._around.lexicon.cue(thing.determiner.text, "MORE") if thing.determiner else None
        slots = [*thing.slots, *rest]
        at = next((at for at, each in enumerate(slots) if each.relation == "than"), None)
        if more is None or at is None:
            return []
        first, other, shared = (
            thing._replace(determiner=None, slots=tuple(slots[:at])),
            slots[at].filler,
            tuple(slots[at + 1 :]),
        )
        if not isinstance(other, Description):
            return []
        if not first.slots and not other.determiner:
            shared, other = (*other.slots, *shared), other._replace(slots=())
        elif first.slots and other.sort is Sort.ELLIPSIS:
            # "More lamps in the den than in the hall".
            other = first._replace(slots=other.slots)
        sides = [self._phrases.counts(each._replace(slots=(*each.slots, *shared)))[0] for each in (first, other)]
        left, right = (each.form for each in sides)
        assert isinstance(left, forms.ValuesForm) and isinstance(right, forms.ValuesForm)
        account = sides[0].account.plus(sides[1].account).plus(using(slots[at].opening))
        return [FormReading(forms.Comparison(left, "<" if "falling" in more else ">", right), account)]

    def _of_values(self, thing: Description, rest: Sequence[Slot]) -> list[FormReading]:
        """ "Is the temperature in the hall above 20?" """
        if not rest:
            return []
        *before, last = rest
        found = []
        for values in self.denoted(thing._replace(slots=(*thing.slots, *before)) if before else thing):
            form = values.form
            if not isinstance(form, forms.ValuesOf | forms.Aggregate | forms.Count):
                continue
            path = getattr(getattr(form, "measure", None), "path", either([]))
            if last.governor and last.governor.degree == "comparative" and isinstance(last.filler, Description):
                operator, amount = (
                    ">" if self._phrases.is_rising(last.governor) else "<",
                    self._measures.amount_in(last.filler),
                )
                others = (
                    [FormReading(self._measures.constant(amount, path), Account())]
                    if amount
                    else self._phrases.values(last.filler)
                )
                for other in others:
                    assert isinstance(other.form, forms.ValuesForm)
                    account = values.account.plus(other.account).plus(using(whole_extent(last)))
                    found.append(FormReading(forms.Comparison(form, operator, other.form), account))
            elif bounds := self._predicates.modifiers.bounds_in(last):
                truths = tuple(
                    forms.Comparison(form, op, self._measures.constant(each, path)) for op, each in bounds[0]
                )
                found.append(
                    FormReading(
                        truths[0] if len(truths) == 1 else forms.Junction(False, truths), values.account.plus(bounds[1])
                    )
                )
            elif isinstance(form, forms.ValuesOf) and last.link is None:
                terms = frozenset(self._around.world.names.called(" ".join(self._around.words(whole_extent(last)))))
                test = forms.Linked(path, forms.Named(terms))
                found += [
                    FormReading(forms.Every(form.things, test), values.account.plus(using(whole_extent(last))))
                ] * bool(terms)
        return found


def _claim(thing: Description, things: forms.ThingsForm, test: forms.Condition | None) -> forms.TruthForm:
    """What a subject's determiner makes of its predicate."""
    passing = forms.filtered(things, test) if test else things
    if thing.quantifier == "no":
        return forms.Denial(forms.Some(passing))
    if thing.number is not None and thing.quantifier == "a" and not isinstance(things, forms.Extreme):
        operator = {"at_most": "<=", "more_than": ">", "fewer_than": "<", "exactly": "="}.get(thing.bound, ">=")
        return forms.Comparison(forms.Count(passing), operator, forms.Constant(thing.number))
    is_either = any(each.flag is Flag.CONJUNCT and each.relation == "or" for each in thing.slots)
    is_about_some = thing.quantifier == "a" or is_either or (not thing.quantifier and thing.plural)
    return forms.Some(passing) if test is None or is_about_some else forms.Every(things, test)


def _with_asked_raised(frame: CaseFrame) -> CaseFrame:
    """ "It is the capital of which state?" as "which state is it the capital of?" """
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


def _as_total(reading: FormReading) -> FormReading:
    form = reading.form
    if not (
        isinstance(form, forms.ValuesOf)
        and isinstance(form.things, forms.Filter)
        and isinstance(form.things.base, forms.Join)
    ):
        return reading
    phrases = tuple(
        (thing, things, is_one and things != form.things) for thing, things, is_one in reading.account.phrases
    )
    return FormReading(forms.Aggregate("sum", form.measure, form.things), reading.account._replace(phrases=phrases))


def _as_table(form: forms.Form) -> forms.ForEach | None:
    if isinstance(form, forms.ValuesOf):
        return forms.ForEach(form.things, (form.measure,))
    return form if isinstance(form, forms.ForEach) else None


def _tabled(form: forms.Form, groups: forms.ThingsForm | None) -> forms.Form:
    """Turn "the number of cities in each state" into a table with a row for each state."""
    if groups is None or isinstance(form, forms.TruthForm):
        return form
    if isinstance(form, forms.ValuesOf) and form.things == groups:
        return forms.ForEach(groups, (form.measure,))
    if isinstance(form, forms.Join) and form.of == groups:
        return forms.ForEach(groups, (forms.Along(form.path),))
    if isinstance(form, forms.Whereabouts) and form.things == groups:
        return forms.ForEach(groups, (forms.Along(form.path),))
    things = form if isinstance(form, forms.ThingsForm) else getattr(form, "things", None)
    extreme = things if isinstance(things, forms.Extreme) and things is form else None
    things = extreme.base if extreme else things
    tests = forms.conditions_in(things.test) if isinstance(things, forms.Filter) else ()
    link = next((each for each in tests if isinstance(each, forms.Linked) and each.to == groups), None)
    if link is None or not isinstance(things, forms.Filter):
        if isinstance(things, forms.Join) and things.of == groups and isinstance(form, forms.Count):
            return forms.ForEach(groups, (forms.Summary("count", things.path, forms.Join(things.path, groups)),))
        return form
    path, among = inverse(link.path), forms.filtered(things.base, *(each for each in tests if each is not link))
    column: forms.Measure
    if isinstance(form, forms.Count):
        column = forms.Summary("count", path, among)
    elif isinstance(form, forms.Aggregate) and isinstance(form.measure, forms.Along):
        column = forms.Summary(form.operation, path, among, form.measure.path)
    elif isinstance(form, forms.ThingsForm):
        column = forms.Members(path, among, extreme.by, extreme.greatest) if extreme else forms.Members(path, among)
    else:
        return form
    return forms.ForEach(groups, (column,))
