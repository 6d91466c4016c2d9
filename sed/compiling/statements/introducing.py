"""Noun phrases where things are told. Each is compiled as in a question, and then settled by its use.

A definite phrase becomes the thing that fits it, or a new one if nothing does. An indefinite one becomes a new thing,
a variable, or stays a description. Nothing is added to the world here: each new thing is an `Introduction`.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sed.compiling.accounting import Surroundings, extents_in, whole_extent
from sed.compiling.phrases.naming import group_words
from sed.compiling.phrases.noun_phrases import Modify, Phrases
from sed.compiling.phrases.readings import EVERYTHING, Account, Restriction, ThingsReading, gathered, using
from sed.compiling.statements.antecedents import Forerunner, antecedent_of, chosen_for
from sed.compiling.statements.coining import Coiner, extent_by, plain_noun
from sed.compiling.statements.knowledge import gender_of, known, relation_entry, relation_path
from sed.compiling.statements.meanings import PlainGroups, PlainLinks, PlainMeasures, participant
from sed.compiling.statements.nominals import APPOSITION
from sed.compiling.statements.uses import Use, Uses, conjuncts_of
from sed.logic import forms
from sed.logic.evaluation import NoFact
from sed.logic.told_evaluation import ToldEvaluator
from sed.meaning.frames import Description, Flag, Slot, Sort
from sed.meaning.senses import Extent
from sed.reference.focus import Mention
from sed.reference.nouns import kinds_of_senses
from sed.world import told
from sed.world.names import labels_of, words_of
from sed.world.paths import inverse, step
from sed.world.terms import LABEL, NOTHING, TYPE, Literal, Things, Triple
from sed.world.told import Said, noun_of

_VARIABLES = "xyzuvw"


class Introduction(NamedTuple):
    """A thing that a clause brings in, or says more of in passing."""

    thing: str
    # What it is one of.
    among: forms.ThingsForm | None = None
    facts: tuple[Triple, ...] = ()
    # The group that it is taken from, as in "two of them".
    whole: str = ""
    # It was said with "a", and so is shown as its description.
    is_indefinite: bool = False
    is_new: bool = True
    # It was said with "another" or "more", and so is not the new count of a group.
    is_further: bool = False


def named(*things: str) -> forms.Named:
    return forms.Named(frozenset(things))


class StoryPhrases(Phrases):
    def __init__(self, around: Surroundings, pinned: Mapping[Extent, Things], modify: Modify, coiner: Coiner) -> None:
        super().__init__(around, pinned, modify)
        self.links = PlainLinks(around, is_telling=coiner.is_telling)
        self.groups = PlainGroups(around, self.links, coiner)
        self.measures = PlainMeasures(around, self.links, coiner)
        self.coiner, self.uses = coiner, Uses(around)
        self._world, self._focus = around.world, around.resolver.heads.focus
        self._evaluator = ToldEvaluator(around.world, around.resolver.locator)
        self._settled: dict[tuple[Extent, Extent], ThingsReading] = {}
        self.introductions: list[Introduction] = []
        # What each variable ranges over.
        self.ranges: dict[forms.Variable, forms.ThingsForm] = {}
        # The phrases so far, for a pronoun to go back to; and those that fit several things.
        self.said: list[Forerunner] = []
        self.doubts: dict[Extent, tuple[Description, Things]] = {}
        # Whether a capital letter alone is a variable, and whether the clause goes on from the one before.
        self.has_letters = self.is_linked = False
        # Whether a rule's conclusion is being compiled, and whether "it" may stand for nothing, as in "it rains".
        self.is_concluding = self.is_impersonal = self.is_weather = False

    def things(
        self, thing: Description, *, is_outermost: bool = False, is_tallied: bool = False
    ) -> list[ThingsReading]:
        key, use = (thing.head.span, whole_extent(thing)), self.uses[thing]
        if key in self._settled:
            return [self._settled[key]]
        if conjuncts_of(thing) and use is not Use.VARIABLE:
            return [self._joined(thing)]
        is_open = use in (Use.DESCRIBING, Use.PREDICATE) and not thing.definite
        if is_open or thing.asks:
            return [
                self._as_sought(other) if use is not Use.PREDICATE or not self.coiner.is_telling else other
                for other in self._described_as(thing, is_tallied=is_tallied)
            ]
        reading = self._settle(thing, use)
        reading = self._settled[key] = reading._replace(
            account=reading.account._replace(
                each=None, phrases=(*reading.account.phrases, (thing, reading.form, False))
            )
        )
        if isinstance(reading.form, forms.Named | forms.Variable):
            self._note(thing, reading.form)
        return [reading]

    def _described_as(self, thing: Description, *, is_tallied: bool = False) -> list[ThingsReading]:
        if not (readings := super().things(thing, is_tallied=is_tallied)):
            raise self._around.not_understood(whole_extent(thing))
        return readings

    def _note(self, thing: Description, form: forms.ThingsForm) -> None:
        earlier = next((forerunner for forerunner in self.said if forerunner.things == form), None)
        kinds = kinds_of_senses(thing.head.nouns[:1]) if thing.sort is Sort.NOUN else NOTHING
        if earlier:
            self.said.append(earlier._replace(description=thing._replace(plural=earlier.description.is_several)))
        elif isinstance(form, forms.Named):
            things = frozenset(map(str, form.terms))
            said = antecedent_of(Mention(thing, things, kinds), self._world)
            facts = [
                fact
                for introduction in self.introductions
                if introduction.thing in things and introduction.is_new
                for fact in introduction.facts
            ]
            if facts or any(
                introduction.thing in things and introduction.is_new for introduction in self.introductions
            ):
                is_someone = any(value == told.SOMEONE for *_, value in facts)
                gender = next(
                    (value.text for _, key, value in facts if key == told.GENDER and isinstance(value, Literal)),
                    gender_of(thing.head.lemma),
                )
                said = said._replace(kinds=kinds | ({"person", "animate"} if is_someone else set()), gender=gender)
            elif not any(map(told.is_told, things)):
                said = said._replace(kinds=self._around.resolver.heads.nouns.kinds_of(min(things)) if things else kinds)
            self.said.append(said)
        else:
            self.said.append(Forerunner(form, thing, kinds))

    def _joined(self, thing: Description) -> ThingsReading:
        """Settle a phrase that joins several things. "Ann and the dog": each is settled by itself."""
        slots = conjuncts_of(thing)
        first = thing._replace(slots=tuple(slot for slot in thing.slots if slot not in slots))
        first = first._replace(quantifier="the") if thing.quantifier == "no" and self._is_definite(thing) else first
        parts = [
            self.things(filler)[0]
            for filler in (first, *(slot.filler for slot in slots))
            if isinstance(filler, Description)
        ]
        account = using(*(slot.opening for slot in slots))
        for part in parts:
            account = account.plus(part.account)
        members = tuple(
            form for part in parts for form in (part.form.parts if isinstance(part.form, forms.Either) else [part.form])
        )
        if all(isinstance(form, forms.Named) for form in members):
            together = forms.Named(frozenset().union(*(getattr(form, "terms", ()) for form in members)))
            self.said.append(Forerunner(together, thing._replace(plural=True), NOTHING))
        return ThingsReading(forms.Either(members), NOTHING.union(*(part.kinds for part in parts)), account)

    @staticmethod
    def _is_definite(thing: Description) -> bool:
        return thing.sort is Sort.NAME or (
            thing.determiner is not None and thing.determiner.traits.get("quantifier") == "the"
        )

    def _reading(self, form: forms.ThingsForm, thing: Description, account: Account | None = None) -> ThingsReading:
        signatures, world = self.links.signatures, self._world
        terms = [each for each in getattr(form, "terms", ()) if world.facts.objects(each, TYPE)]
        kinds = signatures.kinds_of(terms) if terms else frozenset()
        is_open = not kinds or told.SOMEONE in kinds
        return ThingsReading(form, signatures.all_kinds if is_open else kinds, account or using(*extents_in(thing)))

    def _settle(self, thing: Description, use: Use) -> ThingsReading:
        if thing.head.span in self._pinned and use is not Use.VARIABLE:
            return self._reading(forms.Named(self._pinned[thing.head.span]), thing)
        if self.is_linked and use is not Use.VARIABLE:
            # A phrase that two clauses share is settled once. "A dog came and barked" has one dog.
            for mention in self._focus:
                if (
                    mention.description.span == thing.span
                    and mention.description.head.text == thing.head.text
                    and mention.entities
                ):
                    return self._reading(forms.Named(mention.entities), thing)
        if thing.sort is Sort.NAME:
            return self._name(thing)
        if thing.sort is Sort.PRONOUN and use is not Use.VARIABLE:
            return self._reading(self._pronoun(thing), thing)
        if use is Use.PARTICULAR and thing.sort is Sort.ELLIPSIS and (part := self._part(thing)):
            return part
        if thing.definite and use is not Use.PREDICATE and (variable := self._resumed(thing)):
            return self._reading(variable, thing)
        if thing.definite and " " in thing.head.text and not (thing.slots or thing.qualities or thing.possessor):
            # The parser has found the very words that a thing was brought in with.
            called = [
                term
                for term in self._world.names.called(thing.head.text)
                if told.is_told(term) and term in self._world.things
            ]
            if len(called) == 1 and use is not Use.PREDICATE and not self._world.facts.objects(called[0], told.SEVERAL):
                return self._reading(named(*called), thing)
        reading = self._described(thing, use)
        if use is Use.VARIABLE:
            variable = self._variable()
            self.ranges[variable] = self._as_sought(reading).form
            return reading._replace(form=variable, role=None, is_bare=False)
        if use is Use.KIND:
            return self._kind_itself(thing, reading)
        return self._definite(thing, reading, use) if thing.definite else self._introduced(thing, reading)

    def _described(self, thing: Description, use: Use) -> ThingsReading:
        if thing.sort is Sort.PRONOUN:
            noun = self._focus[0].description
            kind = self.coiner.kind(noun.head.lemma.rpartition(" ")[2])
            if noun.qualities or noun.slots:
                raise self._around.not_understood(thing.span, "Say the noun again.")
            return ThingsReading(forms.Kind((kind,)), frozenset([kind]), using(thing.span))
        if use is Use.VARIABLE and conjuncts_of(thing):
            return self._joined(thing)
        reading = self._described_as(thing._replace(determiner=None) if use is Use.PARTICULAR else thing)[0]
        return reading._replace(account=reading.account._replace(phrases=reading.account.phrases[:-1]))

    def _variable(self, name: str = "") -> forms.Variable:
        taken = {variable.name for variable in self.ranges}
        written = (
            {token.text for token in self._around.tokens_in(Extent(0, len(self._around.text)))[-60:]}
            if self.has_letters
            else set()
        )
        free = (
            each for each in (*_VARIABLES, *(f"x{n}" for n in range(len(taken) + 1))) if each not in taken | written
        )
        return forms.Variable(name or next(free))

    def _resumed(self, thing: Description) -> forms.Variable | None:
        """In a rule, "the person" is the person of "if a person ..."."""
        if thing.slots or thing.possessor:
            return None
        said = {quality.word.text for quality in thing.qualities}
        for forerunner in reversed(self.said):
            earlier = forerunner.description
            if (isinstance(forerunner.things, forms.Variable) and earlier.head.lemma == thing.head.lemma) and (
                said <= {quality.word.text for quality in earlier.qualities}
            ):
                return forerunner.things
        return None

    def _as_sought(self, reading: ThingsReading) -> ThingsReading:
        """Whoever is someone's parent is a parent, though that was never said. A male parent is a father."""
        form = reading.form
        if not (reading.role and isinstance(form, forms.Filter) and isinstance(form.base, forms.Kind)):
            return reading
        tests = forms.conditions_in(form.test)
        link = next(
            (
                linked
                for linked in tests
                if isinstance(linked, forms.Linked) and linked.path == reading.role and linked.to
            ),
            None,
        )
        if link is None or link.to is None or not told.is_told(form.base.classes[0]):
            return reading
        sought: forms.ThingsForm = forms.Join(inverse(link.path), link.to)
        noun = told.words_in(form.base.classes[0]).lower()
        wider = (relation_entry(Said.NOUN, noun) or {}).get("within")
        if wider and gender_of(noun) and not self.coiner.is_telling:
            gender = forms.Linked(step(told.GENDER), forms.Named(frozenset([Literal(gender_of(noun))])))
            others = forms.Filter(forms.Join(relation_path(Said.NOUN, wider), link.to), gender)
            sought = sought if self._found(sought) else others if self._found(others) else sought
        return reading._replace(form=forms.filtered(sought, *(test for test in tests if test is not link)))

    def _found(self, form: forms.ThingsForm) -> Things:
        if any(isinstance(part, forms.Variable) for part in forms.parts_in(form)):
            return NOTHING
        try:
            return frozenset(thing for thing in self._evaluator.things(form) if isinstance(thing, str))
        except NoFact:
            return NOTHING

    def _definite(self, thing: Description, reading: ThingsReading, use: Use) -> ThingsReading:
        sought, facts = self._as_sought(reading), self._world.facts
        if any(isinstance(part, forms.Variable) for part in forms.parts_in(sought.form)):
            return reading if use is Use.PREDICATE and self.is_concluding else sought
        for introduction in self.introductions:
            if introduction.among == reading.form and not introduction.is_indefinite:
                return reading._replace(form=named(introduction.thing), role=None)
        found = self._evaluator.undivided(self._found(sought.form))
        particular = {each for each in found if not told.is_kind_itself(each)}
        several = {each for each in particular if facts.objects(each, told.SEVERAL)}
        found = frozenset(particular if thing.plural else particular - several)
        if use is Use.PREDICATE:
            # A name may be given to a thing that has had none. "Ann is the manager" says who the manager is, if one has
            # been spoken of with no name.
            is_nameless = (
                len(found) == 1 and told.is_told(min(found)) and not self._world.label(min(found))[0].isupper()
            )
            if not self.coiner.is_telling:
                return sought
            return reading._replace(form=forms.Named(found)) if is_nameless and not thing.plural else reading
        if isinstance(sought.form, forms.Extreme) and not found:
            return sought
        found = self._likeliest(thing, found)
        if not found and not (particular or found) and not thing.plural and (kinds := self._found(sought.form)):
            found = frozenset(kind for kind in kinds if told.is_kind_itself(kind) and not self.coiner.is_telling)
        if found:
            return self._reading(forms.Named(found), thing, reading.account)
        return self._introduced(thing, reading)

    def _likeliest(self, thing: Description, found: Things) -> Things:
        """Those that are meant. Two arguments of one verb are two things, if their words differ."""
        verb = self.uses.clauses.get(thing.head.span)
        others = (
            forerunner
            for forerunner in self.said
            if verb
            and self.uses.clauses.get(forerunner.description.head.span) == verb
            and forerunner.description.head.span != thing.head.span
            and self._around.words(forerunner.description.span) != self._around.words(thing.span)
        )
        found = (
            found.difference(*(getattr(forerunner.things, "terms", ()) for forerunner in others))
            if not thing.possessor
            else found
        )
        latest = next((mention.entities & found for mention in self._focus if mention.entities & found), NOTHING)
        if any("other" in quality.word.traits for quality in thing.qualities):
            return found - latest
        if len(found) < 2 or thing.plural:
            return found
        is_plain = not (thing.qualities or thing.slots or thing.possessor or " " in thing.head.text)
        plain = frozenset(each for each in found if told.is_told(each) and not labels_of(self._world.facts, each))
        if is_plain and len(plain) == 1 and not self._is_described(min(plain)):
            return plain
        if len(latest) == 1:
            return latest
        self.doubts[thing.head.span] = thing, found
        return frozenset([min(found)])

    def _is_described(self, thing: str) -> bool:
        return bool(self._world.facts.objects(thing, told.COLOUR))

    def _label(self, thing: Description) -> str:
        """The words by which a new thing will be called, where its noun alone would lose some: "forest trail"."""
        kept = [
            word.text
            for word in group_words(thing, self._around)
            if word.span.end == thing.head.span.end
            or not (word.quality.degree or word.quality.word.traits.keys() & {"attribute", "other", "idle"})
        ]
        of = next(
            (slot for slot in thing.slots[:1] if slot.relation == "of" and not getattr(slot.filler, "quantifier", "-")),
            None,
        )
        kept += self._around.words(whole_extent(of)) if of else []
        is_said = thing.sort is Sort.NOUN and "quantifier" not in thing.head.traits
        return " ".join(kept) if is_said and (len(kept) > 1 or thing.plural) else ""

    def _introduced(self, thing: Description, reading: ThingsReading, whole: str = "") -> ThingsReading:
        base = reading.form
        while isinstance(base, forms.Filter):
            base = base.base
        noun = (
            thing.head.lemma.rpartition(" ")[2]
            if thing.sort is Sort.NOUN
            else noun_of(next(iter(getattr(base, "classes", ())), "")).rpartition(" ")[2] or noun_of(told.ANYTHING)
        )
        new = self.coiner.fresh(plain_noun(noun))
        facts: list[Triple] = [(new, LABEL, Literal(label))] if (label := self._label(thing)) else []
        if thing.number is not None and thing.number != 1:
            facts.append((new, told.COUNT, told.number_literal(thing.number)))
        if thing.plural or thing.number not in (None, 1):
            facts.append((new, told.SEVERAL, told.TRUE))
        facts += [(new, told.UNIT, Literal(thing.head.traits["amount"]))] if "amount" in thing.head.traits else []
        is_further = any(
            "other" in quality.word.traits or quality.word.text in known("adverbs", "more")
            for quality in thing.qualities
        )
        among = reading.form
        if base == EVERYTHING:
            among = forms.filtered(
                forms.Kind((self.coiner.kind(thing.head.lemma or noun),)),
                *(forms.conditions_in(among.test) if isinstance(among, forms.Filter) else ()),
            )
        self.introductions.append(
            Introduction(new, among, tuple(facts), whole, not thing.definite, is_further=is_further)
        )
        return reading._replace(form=named(new), role=reading.role if not thing.definite else None, is_bare=False)

    def _kind_itself(self, thing: Description, reading: ThingsReading) -> ThingsReading:
        words = " ".join(self._around.words(whole_extent(thing)))
        bearers = [
            term
            for term in self._world.names.called(words)
            if self._world.is_individual(term) and self._world.label(term)[0].isupper()
        ]
        kind = min(bearers, default=told.kind_itself(words))
        if not self._world.facts.objects(kind, TYPE) or bearers:
            facts = (
                () if bearers else ((kind, LABEL, Literal(words)), *[(kind, told.SEVERAL, told.TRUE)] * thing.plural)
            )
            self.introductions.append(Introduction(kind, reading.form, facts, is_new=not bearers))
        return reading._replace(form=named(kind), role=None)

    def _part(self, thing: Description) -> ThingsReading | None:
        """Settle a phrase that takes some of a group.

        "Two of them", or "two" as a subject: a new group that is taken from an earlier one.
        """
        of = next(
            (slot for slot in thing.slots[:1] if slot.relation == "of" and isinstance(slot.filler, Description)), None
        )
        if of:
            assert isinstance(of.filler, Description)
            source = self.things(of.filler)[0]
            wholes, account = getattr(source.form, "terms", NOTHING), source.account.plus(using(thing.span, of.opening))
        elif self.uses.flags.get(thing.head.span) is Flag.SUBJECT and not thing.qualities:
            wholes, account = self._latest_group(), using(thing.span)
        else:
            return None
        wholes = sorted(map(str, wholes))
        new = next((introduction.among for introduction in self.introductions if [introduction.thing] == wholes), None)
        classes = sorted({kind for whole in wholes for kind in self._world.schema.types(whole)})
        if not (classes or new) or (
            len(wholes) > 1 and not all(self._world.facts.objects(whole, told.SEVERAL) for whole in wholes[:1])
        ):
            raise self._around.not_understood(whole_extent(thing), "Say which of them is meant.")
        sites = [ThingsReading(new or forms.Kind((classes[0],)), frozenset(classes), account)]
        for slot in thing.slots[bool(of) :]:
            sites = gathered(sites, lambda site, slot=slot: self._with_slot(site, slot))  # type: ignore[misc]
        return self._introduced(thing, sites[0], wholes[0])

    def _latest_group(self) -> Things:
        groups = (mention.entities for mention in self._focus if mention.description.is_several and mention.entities)
        return self._evaluator.current(next(groups, NOTHING))

    def _front(self, thing: Description) -> tuple[list[ThingsReading], list[Slot]]:
        """A phrase with no noun has that of the latest mention. "The tallest" is among all that have a height."""
        if (
            thing.sort is not Sort.ELLIPSIS
            or any(slot.relation == "of" for slot in thing.slots[:1])
            or not self._world.is_story
        ):
            return super()._front(thing)
        form: forms.ThingsForm = EVERYTHING
        if not any(quality.degree for quality in thing.qualities) and thing.quantifier != "which":
            wanted = thing.plural or thing.number is not None or thing.asks
            mentions = [
                mention for mention in self._focus if mention.description.sort is not Sort.NAME and mention.entities
            ]
            mentions.sort(
                key=lambda mention: (wanted and not mention.description.is_several, "person" in mention.kinds)
            )
            own = [
                kind
                for forerunner in self.said
                if forerunner.description.sort is Sort.NOUN
                for kind in [self.coiner.kind(forerunner.description.head.lemma.rpartition(" ")[2])]
                if "person" not in forerunner.kinds
            ]
            classes = [
                *own[::-1] * (not wanted),
                *(kind for mention in mentions for kind in self._world.schema.types(min(mention.entities))),
                *own,
            ]
            if not classes:
                raise self._around.not_understood(thing.span, "Nothing has been mentioned that it could stand for.")
            form = forms.Kind((classes[0],))
        site = ThingsReading(form, self.links.signatures.all_kinds, using(thing.span), is_bare=thing.asks)
        words = self._adjectives(thing, group_words(thing, self._around))
        return self.groups.modified(site, words), list(thing.slots)

    def _with_slot(self, site: ThingsReading, slot: Slot) -> list[ThingsReading]:
        """An exception may be a thing that nothing has yet said to be of the kind."""
        if slot.flag is not Flag.EXCEPTION or not isinstance(slot.filler, Description) or not self._world.is_story:
            return super()._with_slot(site, slot)
        other = self.things(slot.filler)[0]
        test = forms.Not(forms.Among(other.form))
        return [site.restricted(Restriction(test, site.kinds, other.account.plus(using(slot.opening))))]

    def _by_reference(self, thing: Description) -> list[ThingsReading]:
        return [] if self._world.is_story else super()._by_reference(thing)

    def _pronoun(self, thing: Description) -> forms.ThingsForm:
        refers, span, uses = thing.head.traits.get("refers", ""), thing.head.span, self.uses
        if refers in ("speaker", "hearer"):
            return forms.Named(participant(self._around, refers))
        verb, flag = uses.clauses.get(span), uses.flags.get(span)
        earlier = sorted(
            (other for other in self.said if other.description.head.span != span),
            key=lambda other: (
                other.description.head.span.start if other.description.head.span not in uses.possessors else 10**9
            ),
        )
        fellows = [other for other in earlier if verb and uses.clauses.get(other.description.head.span) == verb]
        if thing.head.text in known("words", "reflexive") and fellows:
            return fellows[0].things
        candidates = [*earlier, *(antecedent_of(mention, self._world) for mention in self._focus if mention.entities)]
        # A pronoun as an object does not stand for its own subject. "Ann saw her" is not about seeing herself. "Ann
        # took it with her" is, since "her" is no object there.
        rivals = (
            {fellow.things for fellow in fellows} if flag in (Flag.OBJECT, Flag.INDIRECT, Flag.PREPOSITION) else set()
        )
        forerunner = chosen_for(thing, flag, [candidate for candidate in candidates if candidate.things not in rivals])
        forerunner = forerunner or (chosen_for(thing, flag, fellows) if flag is Flag.PREPOSITION else None)
        if (
            refers == "thing"
            and flag is Flag.SUBJECT
            and (self.is_weather or (forerunner is None and self.is_impersonal))
        ):
            return self._kind_itself(thing, ThingsReading(EVERYTHING, NOTHING, Account())).form
        if forerunner is None:
            raise self._around.not_understood(thing.span, "Nothing has been mentioned that it could stand for.")
        if not isinstance(forerunner.things, forms.Named):
            return forerunner.things
        things = self._evaluator.current(frozenset(map(str, forerunner.things.terms)))
        gender = known("words", "pronouns").get(thing.head.text)
        if gender and not forerunner.gender and told.is_told(min(things)):
            self.introductions.append(
                Introduction(min(things), None, ((min(things), told.GENDER, Literal(gender)),), is_new=False)
            )
        return forms.Named(things)

    def _name(self, thing: Description) -> ThingsReading:
        text = thing.head.text
        bearers = self._bearers(thing)
        form: forms.ThingsForm
        if self.has_letters and len(text) == 1 and not bearers:
            form = self._variable(text)
            self.ranges.setdefault(form, EVERYTHING)
        else:
            new = (
                introduction.thing
                for introduction in self.introductions
                if any(p == LABEL and getattr(v, "text", "").lower() == text for _, p, v in introduction.facts)
            )
            form = (
                forms.Named(self._likeliest_bearer(thing, bearers))
                if bearers
                else named(next(new, "") or self._christened(thing))
            )
        reading = self._reading(form, thing, using(thing.span))
        self._note(thing, form)
        for slot in thing.slots:
            if slot.flag is APPOSITION and isinstance(slot.filler, Description):
                described = self.things(slot.filler)[0]
                among, account, reading = described.form, described.account, reading._replace(role=described.role)
            elif self.coiner.is_telling or slot.flag is Flag.RELATIVE:
                described = self._with_slot(ThingsReading(EVERYTHING, reading.kinds, Account()), slot)[0]
                among, account = described.form, described.account
            else:
                raise self._around.not_understood(whole_extent(slot))
            reading = reading.adding(account._replace(cost=0))
            if isinstance(form, forms.Variable):
                self.ranges[form] = among
            elif self.coiner.is_telling:
                self.introductions += [Introduction(str(term), among, is_new=False) for term in form.terms]
        return reading

    def _bearers(self, thing: Description) -> Things:
        world, text = self._world, thing.head.text
        exact = frozenset(term for term in world.names.called(text) if world.is_individual(term))
        # Only a given name counts as an exact match. ":b_1" is a name that we made up, and "B1" is not it.
        exact = frozenset(
            e for e in exact if not told.is_told(e) or words_of(text) in map(words_of, labels_of(world.facts, e))
        )
        if exact or len(text) < 2:
            return exact
        if not world.is_story:
            return frozenset(
                self.groups.nouns.individuals(group_words(thing._replace(slots=()), self._around), in_part=True)[1]
            )
        # Titles are left out when names are matched. "Okafor" is Mr Okafor, and "Ann Lee" is not just any Ann.
        parts = [word for word in text.split() if word not in known("words", "titles")]
        labelled = ((each, world.label(each)) for each in world.names.mentioning(parts[-1] if parts else text))
        return frozenset(
            each
            for each, label in labelled
            if label[0].isupper()
            and set(text.split()) < set(label.lower().split())
            and (each, TYPE, told.SOMEONE) in world.facts
        )

    def _likeliest_bearer(self, thing: Description, bearers: Things) -> Things:
        latest = next((mention.entities & bearers for mention in self._focus if mention.entities & bearers), bearers)
        if len(latest) > 1:
            self.doubts[thing.head.span] = thing, latest
        return frozenset([min(latest)])

    def _christened(self, thing: Description) -> str:
        """A new name is taken for a person's, unless it stands where a place would, or is a place's or a stuff's."""
        text, lexicon, coiner = thing.head.text, self._around.lexicon, self.coiner
        new = coiner.fresh(text)
        written = thing.head.traits.get("written", text)
        facts: list[Triple] = [
            (new, LABEL, Literal(written if written[0].isupper() or "noun" in thing.head.traits else written.title()))
        ]
        gender, is_place = gender_of(text.split()[0]), thing.head.span in self.uses.places
        proper, common = lexicon.wordnet.senses(text, "p"), lexicon.wordnet.senses(text)[:1]
        extent = extent_by(proper[:1] if not is_place else proper)
        if "noun" in thing.head.traits:
            kind = coiner.kind(thing.head.traits["noun"])
        elif " " in text and (nouns := [*filter(None, map(known("words", "bearers").get, text.split()))]):
            kind = coiner.kind(nouns[0])
        elif (is_place or extent) and (is_place or not gender) and not (gender and not extent):
            kind = coiner.kind(known("words", "place"))
            facts.append((new, told.EXTENT, told.number_literal(extent or known("kinds", "unknown_place"))))
        elif (
            not gender
            and not any("person" in sense.kinds for sense in proper)
            and any("substance" in sense.kinds for sense in common)
        ):
            kind = coiner.kind(text)
        else:
            kind = coiner.people().classes[1]
            facts += [(new, told.GENDER, Literal(gender))] if gender else []
        self.introductions.append(Introduction(new, None, (*facts, (new, TYPE, kind))))
        return new

    def introduced_by(self, said: Sequence[forms.Form]) -> list[Introduction]:
        """Those that some forms depend on, each after those that its own description does."""
        needed = {term for form in said for part in forms.parts_in(form) for term in getattr(part, "terms", ())}
        count = 0
        while count != len(needed):
            count = len(needed)
            for introduction in self.introductions:
                if introduction.thing in needed:
                    needed.update(
                        [introduction.whole],
                        *(getattr(part, "terms", ()) for part in forms.parts_in(introduction.among)),
                    )
        return [introduction for introduction in self.introductions if introduction.thing in needed]

    def mentions(self, introduced: Sequence[Introduction]) -> list[Mention]:
        """What the clause leaves in focus: its subject, then its objects, then the rest in the order said."""
        dropped = {introduction.thing for introduction in self.introductions if introduction.is_new} - {
            introduction.thing for introduction in introduced
        }
        order = {Flag.SUBJECT: 0, Flag.OBJECT: 1, Flag.INDIRECT: 2}

        def prominence(said: Forerunner) -> tuple[int, int]:
            span = said.description.head.span
            return order.get(self.uses.flags.get(span, Flag.ADVERB), 3 if span in self.uses.flags else 4), span.start

        found: dict[tuple[Extent, Things], Mention] = {}
        for forerunner in sorted(self.said, key=prominence):
            things = frozenset(map(str, getattr(forerunner.things, "terms", ())))
            if dropped.isdisjoint(things) and forerunner.description.head.traits.get("refers") not in (
                "speaker",
                "hearer",
            ):
                is_several = forerunner.description.is_several or len(things) > 1
                description = forerunner.description._replace(plural=is_several)
                found[forerunner.description.head.span, things] = Mention(
                    description, things, forerunner.kinds - {"presumed"}
                )
        return list(found.values())
