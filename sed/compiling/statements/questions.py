"""A question about what has been told: compiled as any other, with the meanings that statements gave their words."""

from collections.abc import Mapping, Sequence

from sed.compiling.accounting import Surroundings, whole_extent
from sed.compiling.phrases.predicates import is_be, is_dummy, is_having
from sed.compiling.phrases.readings import FormReading, using, with_account
from sed.compiling.quantities import amount_at
from sed.compiling.questions.clauses import Questions
from sed.compiling.questions.truths import Truths
from sed.compiling.statements.coining import Coiner, plain_noun
from sed.compiling.statements.dates import dating_of, time_in
from sed.compiling.statements.knowledge import change_of, known, relation_path
from sed.compiling.statements.meanings import dimension_of
from sed.compiling.statements.recasting import Manner, Recaster, is_event, verb_name
from sed.compiling.statements.uses import Use, is_bare
from sed.compiling.statements.verbs import (
    CONTENT,
    MANNER,
    REASON,
    THEME,
    TIME,
    WHEN,
    StoryPredicates,
    role_path,
    verb_path,
)
from sed.logic import forms
from sed.logic.cells import numbers_in
from sed.logic.evaluation import NoFact
from sed.logic.told_evaluation import ToldEvaluator
from sed.logic.units import in_unit
from sed.meaning.frames import (
    CaseFrame,
    Description,
    Flag,
    Mood,
    Qualifier,
    Slot,
    Sort,
    descriptions_in,
    head_of,
    is_gap,
)
from sed.meaning.senses import Extent
from sed.world import told
from sed.world.paths import Path, either, inverse, step
from sed.world.terms import Term, Things
from sed.world.told import Said
from sed.world.told.timeline import MOMENT, Timeline


def then(form: forms.Form, moment: forms.ValuesForm, before: bool) -> forms.Form | None:
    """A form as it stood at an earlier moment. None for a table or a profile, which have no past."""
    match form:
        case forms.Whereabouts(things, path):
            return forms.ThingsThen(forms.Join(path, things), moment, before)
        case forms.ThingsForm():
            return forms.ThingsThen(form, moment, before)
        case forms.ValuesForm():
            return forms.ValuesThen(form, moment, before)
        case forms.TruthForm():
            return forms.TruthThen(form, moment, before)
    return None


class StoryQuestions(Questions):
    def __init__(self, around: Surroundings, pinned: Mapping[Extent, Things], *, is_telling: bool = False) -> None:
        super().__init__(around, pinned)
        self.coiner = Coiner(around.world, around.lexicon, is_telling=is_telling)
        self._predicates = self.predicates = StoryPredicates(around, pinned, self.coiner)
        self._phrases = self.phrases = self.predicates.phrases
        self._groups, self._links, self._measures = self.phrases.groups, self.phrases.links, self.phrases.measures
        self._truths = Truths(around, self.predicates, self.denoted)
        self._evaluator = ToldEvaluator(around.world, around.resolver.locator)
        # The subject that stands for any member of its kind, as in "do birds fly?".
        self.general: Description | None = None

    def prepare(self, frame: CaseFrame) -> None:
        """Note what a clause's amount is of, before its words are given meanings."""
        around, coiner = self._around, self.coiner
        words = around.words(whole_extent(frame))
        amounts = (amount_at(words, at, around.lexicon) for at in range(len(words)))
        coiner.dimension = next((dimension_of(amount[1], around) for amount in amounts if amount and amount[1]), "")
        coiner.dimension = coiner.dimension or next(filter(None, map(known("scales", "bare").get, words)), "")
        subject, said = frame.slot(Flag.SUBJECT), frame.slot(Flag.OBJECT)
        for thing in descriptions_in(frame):
            owned = thing.possessor or any(slot.relation == "of" for slot in thing.slots)
            is_given = is_be(frame) and subject and thing is subject.filler and said and owned
            values = (
                [said.filler] if is_given and said else [slot.filler for slot in thing.slots if slot.relation == "of"]
            )
            # Only an abstract noun can be given an amount. "Her brother is 29" gives an age, and no amount of brother.
            is_abstract = not any(
                sense.lineage.intersection(known("kinds", "concrete")) for sense in thing.head.nouns[:1]
            )
            is_abstract = is_abstract or thing.head.lemma in known("scales", "usual").values()
            if thing.sort is Sort.NOUN and is_abstract and any(self._is_value(filler) for filler in values):
                coiner.measured.add(
                    plain_noun(" ".join([*(quality.word.text for quality in thing.qualities), thing.head.lemma]))
                )
        is_about_weather = not frame.slot(Flag.OBJECT) and (
            frame.verb.lemma in known("verbs", "weather") or is_be(frame)
        )
        self.phrases.is_impersonal = is_about_weather and all(slot.flag is not Flag.PREPOSITION for slot in frame.slots)
        self.phrases.is_weather = frame.verb.lemma in known("verbs", "weather")

    def _is_value(self, filler: object) -> bool:
        return isinstance(filler, Description) and self._measures.amount_in(filler._replace(qualities=())) is not None

    def truth_of(self, frame: CaseFrame) -> forms.TruthForm:
        subject, other = frame.slot(Flag.SUBJECT), frame.slot(Flag.OBJECT)
        if is_be(frame) and subject and other and not any(map(is_dummy, frame.slots)):
            first, second = subject.filler, other.filler
            if (isinstance(first, Description) and isinstance(second, Description) and second.sort is Sort.NAME) and (
                first.sort is Sort.NOUN
                and first.definite
                and not any(slot.flag is Flag.CONJUNCT for slot in second.slots)
            ):
                # Of a name and a description, the description is the predicate. "Ann's sister is Mia" says of Mia what
                # she is.
                self.phrases.uses.assign(first, Use.PREDICATE)
                turned = {id(subject): subject._replace(filler=second), id(other): other._replace(filler=first)}
                frame = frame._replace(slots=tuple(turned.get(id(slot), slot) for slot in frame.slots))
        readings = self._truths.readings(frame)
        if not readings or not isinstance(truth := readings[0].form, forms.TruthForm):
            raise self._around.not_understood(whole_extent(frame))
        return truth

    def asked(self, clause: CaseFrame) -> tuple[list[FormReading], Manner]:
        """The readings of a question, the cheapest first. Raises NotUnderstood."""
        words = self._around.words(whole_extent(clause))
        degrees = (reading.traits.get("degree") for word in words for reading in self._around.lexicon.readings(word))
        self.coiner.is_ranking = any(degrees) and not any(word[0].isdigit() for word in words)
        if choice := self._choice_by_degree(clause):
            return [choice], Manner()
        frame, manner = Recaster(self._around).clause(clause)
        frame = self._with_comparative_ranked(frame)
        self.prepare(frame)
        uses = self.phrases.uses
        uses.take_clause(frame, Use.DESCRIBING)
        self._take_subject(frame)
        readings = self.readings(frame)
        for slot in manner.times:
            if moment := self._moment(slot, frame, readings[0].form):
                earlier = ((then(reading.form, *moment), reading.account) for reading in readings)
                readings = [FormReading(form, account) for form, account in earlier if form]
        if not readings:
            raise self._around.not_understood(whole_extent(clause))
        return readings, manner

    def _choice_by_degree(self, frame: CaseFrame) -> FormReading | None:
        """Read a choice between things as a comparison.

        "Who is older, Ann or Ben?", where it was parsed as if of "older Ann".
        """
        subject, other = (slot and slot.filler for slot in (frame.slot(Flag.SUBJECT), frame.slot(Flag.OBJECT)))
        if not (isinstance(subject, Description) and subject.asks and isinstance(other, Description)):
            return None
        adverbs = (slot.filler for slot in frame.slots if slot.flag is Flag.ADVERB)
        first = next((filler for filler in (*adverbs, *other.qualities[:1]) if isinstance(filler, Qualifier)), None)
        graded = (e for e in self._around.lexicon.readings(first.word.text) if "degree" in e.traits) if first else ()
        reading = next((each for each in graded if each.category == "ADJ"), None)
        quality = first
        if first and reading and not first.degree:
            quality = Qualifier(
                first.word._replace(lemma=reading.lemma, traits=reading.traits), reading.traits["degree"]
            )
        if not (is_be(frame) and quality and quality.degree and any(slot.relation == "or" for slot in other.slots)):
            return None
        span = Extent(max(quality.word.span.end + 1, other.span.start), other.span.end)
        rivals = self.phrases.things(
            Recaster(self._around).phrase(
                other._replace(
                    qualities=tuple(qualifier for qualifier in other.qualities if qualifier is not first), span=span
                )
            )
        )[0]
        gauge = self._measures.of_adjective(quality.word, rivals.kinds)[0]
        form = forms.Extreme(rivals.form, forms.Along(gauge.path), gauge.falling == quality.reversed)
        return FormReading(form, using(whole_extent(frame)))

    def _whose(self, frame: CaseFrame, own: Slot, thing: Description) -> list[FormReading]:
        """Read a question about an owner. "Whose dog barked?" asks which dog did, and then whose that is."""
        which = thing._replace(possessor=None, quantifier="which")
        role = self.phrases.unranked(which)[0].role
        others = [slot.filler for slot in frame.slots if slot is not own]
        if is_be(frame) and len(others) == 1 and isinstance(others[0], Description) and frame.slot(Flag.OBJECT):
            things: forms.Form = self.phrases.things(others[0])[0].form
        else:
            slots = tuple(slot._replace(filler=which) if slot is own else slot for slot in frame.slots)
            things = self._question(frame._replace(slots=slots))[0].form
        if not isinstance(things, forms.ThingsForm):
            return []
        owners = [forms.Join(path, things) for path in (role, step(told.OWNED_BY), inverse(step(told.WITH))) if path]
        return [FormReading(next(filter(self._has, owners), owners[0]), using(whole_extent(frame)))]

    def _take_subject(self, frame: CaseFrame) -> None:
        uses, subject = self.phrases.uses, frame.slot(Flag.SUBJECT)
        things = [slot.filler for slot in frame.slots if isinstance(slot.filler, Description)]
        if frame.mood is Mood.COMMAND or (
            is_be(frame)
            and len(things) == 2
            and frame.slot(Flag.OBJECT)
            and any(
                (thing.asks and "quantifier" in thing.head.traits)
                or (thing.asks and thing.sort is Sort.ELLIPSIS and thing.quantifier == "which")
                for thing in things
            )
        ):
            # In a question of identity, a definite phrase is a test and not a reference. "Who is the editor?" asks for
            # whoever fits, and takes no editor for granted.
            for thing in (thing for thing in things if thing.definite and thing.sort in (Sort.NOUN, Sort.ELLIPSIS)):
                uses.assign(thing, Use.PREDICATE)
        if subject is None or not isinstance(subject.filler, Description) or subject.filler.sort is not Sort.NOUN:
            return
        thing = subject.filler
        words = self._around.words(thing.span)
        is_listed = any(
            reading.traits.get("quantifier") == "the"
            for word in words
            for reading in self._around.lexicon.readings(word)
        )
        is_present = frame.tense != "past" and not frame.aspect
        is_placed = is_be(frame) and any(
            slot.relation in known("prepositions", "places") or "asks" in head_of(slot.filler).traits
            for slot in frame.slots
        )
        is_typical = words[0] in known("words", "typical") and (
            is_be(frame) or is_having(frame) or verb_name(frame).startswith("can ")
        )
        is_generic = is_present and not is_placed and ((is_bare(thing) and thing.plural) or is_typical)
        if is_generic or (thing.quantifier == "every" and not is_listed) or words[0] in known("words", "most"):
            self.general = thing
            uses.assign(thing, Use.PARTICULAR)

    def _with_comparative_ranked(self, frame: CaseFrame) -> CaseFrame:
        """Read a comparative with no standard as a superlative. "Which trail is shorter?" asks for the shortest."""
        if not any(thing.asks for thing in descriptions_in(frame)):
            return frame
        slots = (
            slot._replace(filler=slot.filler._replace(degree="superlative"))
            if isinstance(slot.filler, Qualifier)
            and slot.filler.degree == "comparative"
            and slot.flag is Flag.ATTRIBUTE
            else slot
            for slot in frame.slots
        )
        return frame._replace(slots=tuple(slots))

    def _moment(self, slot: Slot, frame: CaseFrame, form: forms.Form) -> tuple[forms.ValuesForm, bool] | None:
        """The moment that a phrase or a clause names, and whether it is the time just before that."""
        around, filler = self._around, slot.filler
        is_later = known("prepositions", "ordering").get(slot.relation, True)
        if isinstance(filler, Qualifier) and filler.word.text in known("adverbs", "former"):
            return None
        if time := time_in(slot, around):
            dating = dating_of(time, around.lexicon)
            moments = Timeline(around.world).moments_at(dating) if dating else []
            if not moments or slot.relation in known("prepositions", "ending"):
                return forms.ValuesOf(forms.Along(step(MOMENT)), forms.Named(frozenset())), False
            return forms.Constant(moments[-1] if is_later else moments[0]), not is_later
        if isinstance(filler, CaseFrame):
            clause = Recaster(around).clause(filler)[0]
            if is_event(clause):
                return forms.ValuesOf(
                    forms.Along(step(MOMENT)), self.predicates.events_of_clause(clause).form
                ), not is_later
            self.phrases.uses.take_clause(clause, Use.DESCRIBING)
            return forms.Onset(self.truth_of(clause)), not is_later
        if isinstance(filler, Description) and not is_later:
            other = self.phrases.things(filler)[0].form
            if isinstance(form, forms.Whereabouts):
                return forms.Onset(forms.Every(form.things, forms.Linked(told.PLACED["at"], other, "at"))), True
            if isinstance(form, forms.ThingsForm):
                return forms.Onset(forms.Some(forms.Filter(other, forms.Among(form)))), True
        raise around.not_understood(whole_extent(slot))

    def _has(self, things: forms.ThingsForm) -> bool:
        try:
            return bool(self._evaluator.things(things))
        except NoFact:
            return False

    def _question(self, frame: CaseFrame) -> list[FormReading]:
        for slot in frame.slots:
            if isinstance(thing := slot.filler, Description) and thing.possessor and thing.possessor.asks:
                return self._whose(frame, slot, thing)
        own = next((slot for slot in frame.slots if getattr(slot.filler, "asks", False)), None)
        if own is None and not any("asks" in head_of(slot.filler).traits for slot in frame.slots):
            plain = frame
            if self.general and (subject := frame.slot(Flag.SUBJECT)):
                one = self.general._replace(quantifier="the", determiner=None)
                self.phrases.things(self.general._replace(plural=False))
                plain = frame._replace(
                    slots=tuple(slot._replace(filler=one) if slot is subject else slot for slot in frame.slots)
                )
            return [FormReading(self.truth_of(plain), using(whole_extent(frame)))]
        if own and is_event(frame) and (readings := self._of_events(frame, own)):
            return readings
        return (own and self._measured_in(frame, own)) or super()._question(frame)

    def _measured_in(self, frame: CaseFrame, own: Slot) -> list[FormReading]:
        """Ask for a value by its unit. For example: "How many litres does the tank hold?" """
        name, subject = known("verbs", "measuring").get(frame.verb.lemma), frame.slot(Flag.SUBJECT)
        amount = amount_at(["1", head_of(own.filler).text], 0, self._around.lexicon)
        if not (name and amount and amount[1] and subject and isinstance(subject.filler, Description)):
            return []
        scale, site = self.coiner.scale(name), self.phrases.things(subject.filler)[0]
        values, unit = forms.ValuesOf(forms.Along(step(scale)), site.form), self.coiner.unit_of(scale)
        return [FormReading(in_unit(values, amount[1], unit, self._around.lexicon), using(whole_extent(frame)))] * bool(
            unit
        )

    def _of_events(self, frame: CaseFrame, own: Slot) -> list[FormReading]:
        """What only an event can answer: how much, how many times, what was believed, and who was first."""
        asked, lexicon = own.filler, self._around.lexicon
        assert isinstance(asked, Description)
        slots, account = self.predicates.without_idle(frame, own)
        account = account.plus(using(asked.span))
        is_degree = not asked.head.nouns and not asked.determiner and "quantifier" not in asked.head.traits
        if frame.negated:
            return []
        if is_degree or (
            asked.quantifier == "how_many"
            and asked.sort is Sort.ELLIPSIS
            and lexicon.cue(asked.head.text, "SCALE") is not None
        ):
            events = self.predicates.events(frame, slots)
            roles = either(role_path(each) for each in (THEME, "for", "in", "at"))
            amounts = forms.Filter(forms.Join(roles, events.form), forms.Linked(step(told.UNIT), None))
            return [FormReading(forms.Count(amounts), account.plus(events.account))]
        if asked.head.lemma in known("words", "occasions") and asked.quantifier == "how_many":
            events = self.predicates.events(frame, slots)
            return [FormReading(forms.Count(events.form), account.plus(events.account))]
        if lexicon.cue(asked.head.lemma, "WHEN") is not None and asked.quantifier == "which":
            events = self.predicates.events(frame, slots)
            times = forms.ValuesOf(forms.Along(role_path(TIME)), events.form)
            years = forms.ValuesOf(forms.DatePart(role_path(TIME), forms.DateField.YEAR), events.form)
            is_year = asked.head.lemma == forms.DateField.YEAR and self._evaluator.values(years)
            return [FormReading(years if is_year else times, account.plus(events.account))]
        role = self.predicates.role_of(frame, own)
        soonest = next((slot for slot in slots if lexicon.cue(head_of(slot.filler).text, "EARLIEST") is not None), None)
        if soonest:
            events = self.predicates.events(frame, [slot for slot in slots if slot is not soonest])
            is_last = "falling" in (lexicon.cue(head_of(soonest.filler).text, "EARLIEST") or {})
            first = forms.Join(role_path(role), forms.Extreme(events.form, forms.Along(step(WHEN)), is_last))
            among = self.phrases.unranked(asked)[0].form
            return [FormReading(forms.Filter(first, forms.Among(among)), account.plus(events.account))]
        if role == THEME and "anything" in asked.head.traits:
            events = self.predicates.events(frame, slots)
            if self._has(content := forms.Join(role_path(CONTENT), events.form)):
                return [FormReading(content, account.plus(events.account))]
        is_plain = "quantifier" in asked.head.traits and not asked.slots
        if is_plain and self._hands_over(frame):
            events = self.predicates.events(frame, slots)
            if self._is_last_alone(events.form):
                latest = forms.Extreme(events.form, forms.Along(step(MOMENT)), True)
                return [FormReading(forms.Join(role_path(role), latest), account.plus(events.account))]
        return []

    def _hands_over(self, frame: CaseFrame) -> bool:
        return change_of(verb_name(frame), self._around.lexicon, has_theme=True) in ("give", "get")

    def _is_last_alone(self, events: forms.ThingsForm) -> bool:
        """Whether something more has been done with what each event but the last handed over.

        When a ball has gone to and fro, "who gave the ball to Bill?" asks about the last time.
        """
        facts, theme = self._around.world.facts, Said.ROLE.term(THEME)

        def moment_of(event: Term) -> float:
            return max(numbers_in(facts.objects(event, MOMENT)), default=0)

        def is_overtaken(event: Term) -> bool:
            others = (other for thing in facts.objects(event, theme) for other in facts.subjects(theme, thing))
            return any(moment_of(other) > moment_of(event) for other in others)

        earlier = sorted(self._evaluator.things(events), key=moment_of)[:-1] if self._has(events) else []
        return bool(earlier) and all(map(is_overtaken, earlier))

    def _circumstance(self, frame: CaseFrame, adverb: Slot) -> list[FormReading]:
        asks = head_of(adverb.filler).traits["asks"]
        slots, account = self.predicates.without_idle(frame, adverb)
        account = account.plus(using(whole_extent(adverb)))
        if frame.negated and asks != "reason":
            return []
        if not is_event(frame):
            return with_account(self._of_state(asks, slots, frame), account) or (
                [] if self._around.world.is_story else super()._circumstance(frame, adverb)
            )
        if gap := next((slot for slot in slots if is_gap(slot.filler) and slot.link), None):
            # A stranded preposition asks for a role of the event. For example: "Where does it leave from?"
            events = self.predicates.events(frame, [slot for slot in slots if slot is not gap])
            linked = self.phrases.things(slots[0].filler)[0].form if isinstance(slots[0].filler, Description) else None
            ways = [forms.Join(role_path(gap.relation), events.form)]
            ways += (
                [forms.Join(verb_path(verb_name(frame), gap.relation), linked)] if linked and len(slots) == 2 else []
            )
            return [FormReading(next(filter(self._has, ways), ways[0]), using(whole_extent(frame)))]
        events = self.predicates.events(frame, slots)
        roles = {
            "place": known("prepositions", "places"),
            "time": [TIME, "after", "before", "during"],
            "reason": [REASON, "because_of", "to"],
            "manner": [MANNER, "by", "with"],
        }[asks]
        options: list[forms.ThingsForm] = [forms.Join(role_path(role), events.form) for role in roles]
        if asks == "reason":
            options[-1] = forms.Filter(options[-1], forms.Not(forms.Among(forms.Kind())))
        subject = slots[0].filler if len(slots) == 1 and not frame.passive else None
        if asks == "place" and isinstance(subject, Description):
            agents = self.phrases.things(subject)[0].form
            options = [forms.Join(verb_path(verb_name(frame), role), agents) for role in roles]
        return [FormReading(next(filter(self._has, options), options[0]), account.plus(events.account))]

    def _of_state(self, asks: str, slots: Sequence[Slot], frame: CaseFrame) -> list[FormReading]:
        subject = slots[0].filler if slots else None
        if not (is_be(frame) and isinstance(subject, Description)):
            return []
        site = self.phrases.things(subject)[0]
        if asks == "place" and len(slots) == 2 and getattr(slots[1].filler, "sort", None) is Sort.GAP:
            origin = forms.Join(relation_path(Said.LINK, slots[1].relation), site.form)
            return [FormReading(origin, site.account.plus(using(slots[1].opening)))]
        if len(slots) > 1:
            return []
        if asks == "time":
            return [FormReading(forms.Join(role_path(TIME), site.form), site.account)]
        if asks != "place":
            return []
        world = self._around.world
        holder = either([told.HOLDER, world.relations.holder]) if not world.is_story else told.HOLDER
        others = (
            relation_path(Said.LINK, each.replace("_", " "))
            for each in known("prepositions", "places")
            if each not in ("to", "into", "onto")
        )
        paths: list[Path] = [holder, step(told.HELD_BY), *(told.stated_by(other) for other in others)]
        path = next((other for other in paths if self._has(forms.Join(other, site.form))), holder)
        return [FormReading(forms.Whereabouts(site.form, path), site.account)]
