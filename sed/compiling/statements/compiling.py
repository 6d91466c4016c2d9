"""A statement as a form: the truth that its own yes-or-no question would ask about, or a rule between two such."""

import itertools
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from sed.compiling.accounting import Surroundings, whole_extent
from sed.compiling.phrases.predicates import is_be
from sed.compiling.statements.dates import dating_of, time_in
from sed.compiling.statements.definitions import meaning_in, noun_defined
from sed.compiling.statements.introducing import Introduction, named
from sed.compiling.statements.knowledge import change_of, known
from sed.compiling.statements.questions import StoryQuestions
from sed.compiling.statements.recasting import Manner, Recaster, content_of, is_event, verb_name, without
from sed.compiling.statements.uses import Use, conjuncts_of
from sed.logic import forms
from sed.meaning.frames import CaseFrame, Description, Flag, Qualifier, Slot, Sort, head_of
from sed.meaning.senses import Extent
from sed.reference.focus import Mention
from sed.world.paths import inverse
from sed.world.terms import Things, Triple
from sed.world.told.timeline import Dating


class Compiled(NamedTuple):
    """A statement, ready to be kept. Its form names the new things, which `introductions` say more of."""

    form: forms.Statement
    manner: Manner = Manner()
    introductions: tuple[Introduction, ...] = ()
    declarations: tuple[Triple, ...] = ()
    # The unit that each amount was said in, by its scale and its value.
    units: Mapping[tuple[str, float | str], str] = {}
    dating: Dating | None = None
    mentions: tuple[Mention, ...] = ()
    # The phrases that fit several things.
    doubts: tuple[tuple[Description, Things], ...] = ()
    # For a definition: its clause, the words after the verb, and that whatever they fit is of the noun.
    frame: CaseFrame | None = None
    meaning: str = ""
    converse: forms.Implication | forms.Definition | None = None
    # The event that it comes after, if that was told in the same sentence.
    after: str = ""

    @property
    def shown(self) -> forms.Statement:
        """The form with "a dog" as its description again, which is how the question would have it."""
        form = self.converse if isinstance(self.converse, forms.Definition) else self.form
        for introduction in reversed(self.introductions):
            if (
                introduction.is_indefinite
                and introduction.among
                and not any(fact[1].endswith("count") for fact in introduction.facts)
            ):
                is_subject = any(
                    isinstance(e, forms.Every) and e.things == named(introduction.thing) for e in forms.parts_in(form)
                )
                form = form if is_subject else forms.substituted(form, named(introduction.thing), introduction.among)
        return form


def condition_of(frame: CaseFrame) -> Slot | None:
    """An "if", or a "when" or "whenever" of no particular time."""
    for slot in frame.slots:
        if slot.flag is Flag.SUBORDINATE and slot.link and isinstance(slot.filler, CaseFrame):
            is_general = slot.link.text in known("words", "whenever") and "past" not in (frame.tense, slot.filler.tense)
            if is_general or slot.link.traits.get("role") == "condition":
                return slot
    return None


def parts_of(frame: CaseFrame, manner: Manner, around: Surroundings) -> list[tuple[CaseFrame, Manner]]:
    """The clauses that a clause asserts, in the order of time: "Ann left after Ben came" is two."""
    if condition_of(frame):
        return [(frame, manner)]
    if sides := _reciprocated(frame):
        return [Recaster(around).clause(side, manner) for side in sides]
    plain, own = Recaster(around).clause(frame, manner)
    for slot in plain.slots:
        inner = slot.filler
        if not isinstance(inner, CaseFrame) or not slot.link or slot.flag is not Flag.SUBORDINATE:
            continue
        role = "time" if slot.relation in known("prepositions", "ordering") else slot.link.traits.get("role")
        if role not in ("time", "reason", "concession") or not inner.slot(Flag.SUBJECT):
            continue
        is_real = frame.tense == "past" or role != "time"
        if not is_real or own.is_hedged or frame.modal or slot.link.text in known("words", "unreal"):
            continue
        is_later = known("prepositions", "ordering").get(slot.relation)
        if plain.negated and role == "time":
            continue
        rest = plain if role == "reason" and is_event(plain) else without(plain, slot)
        first, second = (rest, own), Recaster(around).clause(inner._replace(tense=inner.tense or frame.tense))
        first, second = (
            (first, second)
            if is_later is False or (is_later is None and slot.start > plain.verb.span.start)
            else (second, first)
        )
        earlier, later = first[0].slot(Flag.SUBJECT), second[0].slot(Flag.SUBJECT)
        if earlier and later and later.start < earlier.start and getattr(earlier.filler, "sort", None) is Sort.PRONOUN:
            # Phrases are settled in the order that they were said. "Ann left after she ate": the pronoun needs the name
            # that comes first.
            first = (
                first[0]._replace(slots=tuple(later if other is earlier else other for other in first[0].slots)),
                first[1],
            )
            second = second[0]._replace(link=slot.link), second[1]
        is_ordered = is_later is not None
        return [
            (first[0], first[1]._replace(is_ordered=is_ordered)),
            (second[0], second[1]._replace(follows=is_ordered, is_ordered=is_ordered)),
        ]
    if undone := _left_undone(plain):
        return [(plain, own), Recaster(around).clause(undone)]
    content = content_of(plain)
    if content and content.flag is Flag.CLAUSE and verb_name(plain) in known("verbs", "factive") and not plain.negated:
        inner, before = content.filler, around.words(Extent(frame.verb.span.end, whole_extent(content).start))
        is_open = any(word in known("words", "whether") for word in before)
        if isinstance(inner, CaseFrame) and inner.mood is frame.mood and not is_open:
            return [(plain, own), Recaster(around).clause(inner)]
    return [(plain, own)]


def _left_undone(frame: CaseFrame) -> CaseFrame | None:
    """For "forgot to lock the door", that the door was not locked."""
    subject = frame.slot(Flag.SUBJECT)
    if not subject or frame.negated or frame.tense != "past" or verb_name(frame) not in known("verbs", "failing"):
        return None
    deeds = (slot.filler for slot in frame.slots if isinstance(slot.filler, CaseFrame) and slot.flag is not Flag.GERUND)
    deed = next((clause for clause in deeds if not clause.slot(Flag.SUBJECT) and not clause.negated), None)
    return deed and deed._replace(
        slots=(subject, *deed.slots), mood=frame.mood, tense=frame.tense, negated=True, link=frame.verb
    )


def _reciprocated(frame: CaseFrame) -> list[CaseFrame]:
    """Spell a reciprocal clause out in both directions.

    "Ann and Ben like each other" is a clause for each of the two.
    """
    subject = frame.slot(Flag.SUBJECT)
    mutual = next((slot for slot in frame.slots if head_of(slot.filler).text in known("words", "reciprocal")), None)
    if not (subject and mutual and isinstance(subject.filler, Description)):
        return []
    return [
        frame._replace(
            slots=tuple(
                slot._replace(filler=one)
                if slot is subject
                else slot._replace(filler=other)
                if slot is mutual
                else slot
                for slot in frame.slots
            )
        )
        for one, other in itertools.permutations(_sides(subject.filler), 2)
    ]


def alternatives_of(frame: CaseFrame) -> list[CaseFrame]:
    """A clause with an "or" in it as one clause for each side."""
    if frame.negated:
        return [frame]
    for at, slot in enumerate(frame.slots):
        filler, rest = slot.filler, frame.slots[at + 1 :]
        if isinstance(filler, CaseFrame) and slot.flag is Flag.CONJUNCT and slot.relation == "or":
            return [*alternatives_of(without(frame, slot)), *alternatives_of(filler)]
        if isinstance(filler, Qualifier) and filler.alternative:
            sides = [other for other in frame.slots if other.flag is Flag.ATTRIBUTE]
            others = without(frame, *sides).slots
            plain = (
                side._replace(filler=side.filler._replace(alternative=False))
                for side in sides
                if isinstance(side.filler, Qualifier)
            )
            return [frame._replace(slots=(*others, side)) for side in plain]
        if isinstance(filler, Description) and filler.quantifier != "no" and _has_or(filler):
            return [
                frame._replace(slots=(*frame.slots[:at], slot._replace(filler=thing), *rest))
                for thing in _sides(filler)
            ]
    return [frame]


def _has_or(thing: Description) -> bool:
    return any(
        slot.relation == "or" or (isinstance(slot.filler, Description) and _has_or(slot.filler))
        for slot in conjuncts_of(thing)
    )


def _sides(thing: Description) -> Iterator[Description]:
    joined = conjuncts_of(thing)
    yield thing._replace(slots=tuple(slot for slot in thing.slots if slot not in joined))
    yield from (side for slot in joined if isinstance(slot.filler, Description) for side in _sides(slot.filler))


class Statements(StoryQuestions):
    def __init__(self, around: Surroundings, pinned: Mapping[Extent, Things]) -> None:
        super().__init__(around, pinned, is_telling=True)

    def statement(self, frame: CaseFrame, manner: Manner) -> Compiled:
        """Raises NotUnderstood. `frame` is one of `parts_of` a clause."""
        phrases, recaster = self.phrases, Recaster(self._around)
        phrases.is_linked = frame.link is not None
        condition = condition_of(frame)
        conditions: list[forms.TruthForm] = []
        if condition:
            # In a rule, "will" says only what follows.
            frame = without(frame, condition)._replace(modal="" if frame.modal == "will" else frame.modal)
            frame, manner = recaster.clause(frame, manner)
        self._check(frame)
        self.prepare(frame)
        phrases.has_letters = condition is not None
        phrases.uses.take_statement(frame, is_conclusion=condition is not None)
        if condition:
            if (condition.start > frame.verb.span.start and (subject := frame.slot(Flag.SUBJECT))) and (
                isinstance(subject.filler, Description)
            ):
                # The subject is settled before its condition. "A machine needs service if it is old": the pronoun goes
                # back to the subject.
                phrases.things(subject.filler)
            conditions = self._conditions(condition, recaster)
        is_rule = condition is not None or phrases.uses.has_variables
        phrases.is_concluding = is_rule
        form = self._rule(frame, conditions) if is_rule else self._fact(frame, manner)
        if self._is_only(frame):
            form = self._turned_round(form, frame)
        self._presuppose(frame)
        compiled = self._compiled(form, frame, manner)
        if (
            isinstance(form, forms.Implication)
            and not (condition or self._is_only(frame))
            and (converse := self._converse(form, frame))
        ):
            return compiled._replace(converse=converse, frame=frame, meaning=meaning_in(frame, self._around))
        return compiled

    def _turned_round(self, rule: forms.Statement, frame: CaseFrame) -> forms.Implication:
        """Turn a clause with "only" into the rule that it states.

        "Only members can enter" says that whoever can is a member.
        """
        if not isinstance(rule, forms.Implication) or len(self.phrases.ranges) != 1 or frame.negated:
            raise self._around.not_understood(whole_extent(frame), 'Say it with "if", since "only" turns a rule round.')
        ((one, things),) = self.phrases.ranges.items()
        return forms.Implication(
            tuple(_one_by_one(rule.conclusion)), forms.Every(one, forms.all_of(*tests_for(things)))
        )

    def _converse(self, rule: forms.Implication, frame: CaseFrame) -> forms.Implication | forms.Definition | None:
        """The converse of a definition, where it holds.

        "A widow is a woman who ..." says who is one. "A penguin is a bird that ..." does not: that is nature's.
        """
        subject, world = frame.slot(Flag.SUBJECT), self._around.world
        conclusion = rule.conclusion
        if not (subject and isinstance(thing := subject.filler, Description) and isinstance(conclusion, forms.Every)):
            return None
        tests = forms.conditions_in(conclusion.test)
        if not (
            is_be(frame) and isinstance(tests[0], forms.Among) and thing.quantifier in ("a", "") and not thing.slots
        ):
            return None
        things = forms.filtered(tests[0].things, *tests[1:])
        if not world.is_story:
            noun = noun_defined(frame, self._around.resolver.heads)
            return forms.Definition(noun, things) if noun and len(self.phrases.ranges) == 1 else None
        is_natural = (
            any(not sense.lineage.isdisjoint(known("kinds", "natural")) for sense in thing.head.nouns[:1])
            and not thing.qualities
        )
        if thing.plural or is_natural or isinstance(things, forms.Kind) or not isinstance(things, forms.Filter):
            return None
        own = tuple(every.test for every in rule.conditions if isinstance(every, forms.Every))
        conditions = tuple(forms.Every(conclusion.things, test) for test in tests_for(things))
        return forms.Implication(conditions, forms.Every(conclusion.things, forms.all_of(*own)))

    def _check(self, frame: CaseFrame) -> None:
        """What would be misread if it were let through."""
        subject = frame.slot(Flag.SUBJECT)
        thing = subject.filler if subject else None
        if not isinstance(thing, Description):
            raise self._around.not_understood(whole_extent(frame))
        if frame.negated and thing.quantifier == "every" and not (thing.qualities or thing.slots):
            raise self._around.not_understood(thing.span, 'Say "no" or "some", since this may mean either.')

    def _is_only(self, frame: CaseFrame) -> bool:
        """Whether the subject is such as "only members"."""
        subject = frame.slot(Flag.SUBJECT)
        if not (subject and isinstance(thing := subject.filler, Description) and thing.plural and not thing.number):
            return False
        before = self._around.words(Extent(max(0, subject.start - 6), thing.head.span.start))
        return not set(before).isdisjoint(known("words", "only"))

    def _truth(self, frame: CaseFrame) -> forms.TruthForm:
        sides = [self.truth_of(clause) for clause in alternatives_of(frame)]
        return sides[0] if len(set(sides)) == 1 else forms.Junction(True, tuple(dict.fromkeys(sides)))

    def _fact(self, frame: CaseFrame, manner: Manner) -> forms.Statement:
        is_denied = frame.negated or any(getattr(slot.filler, "quantifier", "") == "no" for slot in frame.slots)
        if is_event(frame) and not is_denied and len(alternatives_of(frame)) == 1 and self._occurs(frame, manner):
            self.predicates.occurring.add(frame.verb.span)
            truth = self._truth(frame)
            is_told = any(
                isinstance(e, forms.Kind) and e.classes[:1] and ":event:" in e.classes[0] for e in forms.parts_in(truth)
            )
            return forms.Occurrence(truth) if is_told and "ongoing" not in frame.verb.traits else forms.Assertion(truth)
        return forms.Assertion(self._truth(frame))

    def _occurs(self, frame: CaseFrame, manner: Manner) -> bool:
        """Whether a clause tells of something that took place, and not of a habit, a wish or what may be."""
        if (
            not frame.senses
            or manner.is_habit
            or any("state" in frame.verb.verbs[at].traits for at in frame.senses[:1])
        ):
            return False
        if frame.tense == "past" or "perfect" in frame.aspect:
            return True
        has_theme, lexicon = frame.slot(Flag.OBJECT) is not None or frame.passive, self._around.lexicon
        changes = change_of(verb_name(frame), lexicon, has_theme=has_theme) or lexicon.effects(
            frame.verb.lemma, frame.particle.lemma if frame.particle else ""
        )
        things = [slot.filler for slot in frame.slots if isinstance(slot.filler, Description)]
        is_particular = len(things) > 1 and all(self.phrases.uses[thing] is not Use.KIND for thing in things)
        return bool(changes) and is_particular and not frame.passive

    def _conditions(self, slot: Slot, recaster: Recaster) -> list[forms.TruthForm]:
        assert isinstance(slot.filler, CaseFrame)
        truth = self._condition(slot.filler, recaster)
        if slot.link and slot.link.text in known("words", "converse"):
            raise self._around.not_understood(slot.link.span, 'Say it the other way round, with "if".')
        if slot.relation == "unless":
            return [forms.Denial(truth)]
        return list(truth.truths) if isinstance(truth, forms.Junction) and not truth.either else [truth]

    def _condition(self, clause: CaseFrame, recaster: Recaster) -> forms.TruthForm:
        joined = [slot for slot in clause.slots if slot.flag is Flag.CONJUNCT and isinstance(slot.filler, CaseFrame)]
        frame, manner = recaster.clause(without(clause, *joined))
        if manner.times:
            raise self._around.not_understood(whole_extent(manner.times[0]), "A rule holds at all times.")
        self.prepare(frame)
        known_already = {forerunner.description.head.span for forerunner in self.phrases.said}
        self.phrases.uses.take_clause(frame, Use.VARIABLE)
        subject = frame.slot(Flag.SUBJECT)
        if (subject and isinstance(thing := subject.filler, Description) and thing.head.span not in known_already) and (
            thing.quantifier in ("a", "") and thing.number is None and thing.plural
        ):
            self.phrases.uses.assign(thing, Use.VARIABLE)
        truths = [
            self._truth(frame),
            *(self._condition(slot.filler, recaster) for slot in joined if isinstance(slot.filler, CaseFrame)),
        ]
        if len({slot.relation == "or" for slot in joined}) > 1:
            raise self._around.not_understood(whole_extent(clause), 'Use only "and" or only "or" in a condition.')
        if not joined:
            return truths[0]
        is_either = joined[0].relation == "or"
        flat = (
            inner
            for truth in truths
            for inner in (truth.truths if isinstance(truth, forms.Junction) and truth.either == is_either else [truth])
        )
        return forms.Junction(is_either, tuple(flat))

    def _rule(self, frame: CaseFrame, conditions: list[forms.TruthForm]) -> forms.Implication:
        """A phrase that has become a variable is one thing, and "no" denies the conclusion of it."""
        slots = []
        for slot in frame.slots:
            thing = slot.filler
            if isinstance(thing, Description) and self.phrases.uses[thing] is Use.VARIABLE:
                self.phrases.things(thing)
                frame = frame._replace(negated=frame.negated != (thing.quantifier == "no"))
                slot = slot._replace(filler=thing._replace(quantifier="the", determiner=None, number=None))
            slots.append(slot)
        conclusion = _about_one(self._truth(frame._replace(slots=tuple(slots))))
        used = set(forms.parts_in((conclusion, *conditions, *self.phrases.ranges.values())))
        # A phrase that was read twice has a spare variable, which would ask for a second such thing.
        taken = {things for variable, things in self.phrases.ranges.items() if variable in used}
        ranges = [
            forms.Every(variable, test)
            for variable, things in self.phrases.ranges.items()
            if variable in used or things not in taken
            for test in tests_for(things)
        ]
        said = [other for truth in map(_about_one, conditions) for other in _one_by_one(truth)]
        return forms.Implication((*ranges, *said), conclusion, self.phrases.uses.is_generic)

    def _presuppose(self, frame: CaseFrame) -> None:
        """Whoever believes that the key is lost, there is a key, and "it" may stand for that."""
        content = content_of(frame)
        self._presupposed: list[forms.Form] = []
        if not (content and isinstance(inner := content.filler, CaseFrame)):
            return
        for slot in inner.slots:
            if not isinstance(slot.filler, Description) or time_in(slot, self._around):
                continue
            thing = Recaster(self._around).phrase(slot.filler._replace(slots=()))
            is_plain = not any(quality.degree for quality in thing.qualities)
            is_predicate = is_be(inner) and slot.flag is Flag.OBJECT
            is_new = thing.head.span not in self.phrases.uses.flags
            if thing.definite and thing.sort in (Sort.NOUN, Sort.NAME) and is_plain and is_new and not is_predicate:
                self._presupposed.append(self.phrases.things(thing)[0].form)

    def _compiled(self, form: forms.Statement, frame: CaseFrame, manner: Manner) -> Compiled:
        introduced = self.phrases.introduced_by([form, *self._presupposed])
        said = [form, *(introduction.among for introduction in introduced if introduction.among)]
        declarations = self.coiner.declarations(
            said, (fact for introduction in introduced for fact in introduction.facts)
        )
        slots = (slot for slot in (*manner.times, *frame.slots) if slot.relation in ("", "in", "on", "at"))
        times = filter(None, (time_in(slot, self._around) for slot in slots))
        dating = next(filter(None, (dating_of(time, self._around.lexicon) for time in times)), None)
        return Compiled(
            form,
            manner,
            tuple(introduced),
            tuple(declarations),
            self.coiner.said_in,
            dating,
            tuple(self.phrases.mentions(introduced)),
            tuple(self.phrases.doubts.values()),
        )


def tests_for(things: forms.ThingsForm) -> list[forms.Condition]:
    """What it takes to be one of some things."""
    if isinstance(things, forms.Filter):
        return [*tests_for(things.base), *forms.conditions_in(things.test)]
    if isinstance(things, forms.Join):
        return [forms.Linked(inverse(things.path), things.of)]
    return [] if things == forms.Kind() else [forms.Among(things)]


def _about_one(truth: forms.TruthForm) -> forms.TruthForm:
    """Of a variable, "some" and "every" say the same."""
    match truth:
        case forms.Some(forms.Filter(forms.Variable() as one, test)):
            return forms.Every(one, test)
        case forms.Denial(inner):
            return forms.Denial(_about_one(inner))
        case forms.Junction(is_either, truths):
            return forms.Junction(is_either, tuple(map(_about_one, truths)))
    return truth


def _one_by_one(truth: forms.TruthForm) -> list[forms.TruthForm]:
    if isinstance(truth, forms.Every):
        return [forms.Every(truth.things, test) for test in forms.conditions_in(truth.test)]
    return [] if isinstance(truth, forms.Some) and isinstance(truth.things, forms.Variable) else [truth]
