"""Questions about kinds: "Is a margherita a pizza?", "Which pizzas have mushrooms?", "What is a margherita?"

A question is compiled as any other is, but in the world of `axioms.py`, whose things are classes. The form then needs
only to be told where "a margherita" is the kind itself, and not any kind below it.
"""

import dataclasses
import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

from sed.compiling.accounting import NotUnderstood, Surroundings
from sed.compiling.phrases.predicates import ARGUMENTS, is_be, is_dummy
from sed.compiling.phrases.readings import EVERYTHING, FormReading, using
from sed.compiling.questions.clauses import Questions
from sed.logic import forms
from sed.logic.axioms import ON_PROPERTY, kinds_in
from sed.logic.evaluation import NoFact
from sed.logic.grounds import Grounds
from sed.logic.kind_evaluation import KindEvaluator, is_backwards
from sed.logic.solving import Solution, in_order, solve
from sed.meaning.frames import CaseFrame, Description, Filler, Mood, Qualifier, Sort, descriptions_in
from sed.meaning.senses import Extent
from sed.reference.heads import HeadResolver
from sed.reference.resolver import Resolver
from sed.world.paths import Path, inverse, step
from sed.world.terms import LABELS, NOTHING, SED, SUBCLASS, TYPE, Triple, is_builtin
from sed.world.world import World

_MAX_GROUNDS = 100


class AboutKinds(NamedTuple):
    frame: CaseFrame
    # Those that cost the least, each with its answer.
    rivals: list[tuple[FormReading, Solution]]
    # Whether it is to be preferred to an answer about things, and not only to having none.
    comes_first: bool


def about_kinds(frames: Sequence[tuple[int, CaseFrame]], around: Surroundings) -> AboutKinds | None:
    """None if the question is not one about kinds, or the axioms have nothing to say to it."""
    world, first = around.world, frames[0][1]
    if not (world.is_local and world.schema.classes):
        return None
    is_likely = any(_wrapped(thing, around) for thing in descriptions_in(first)) or _may_be_taxonomy(first, around)
    return _KindQuestions(around).best(frames) if is_likely or _describes_classes(world) else None


def _describes_classes(world: World) -> bool:
    """Whether the world says more of its classes than their names and their order."""
    if (found := world.memory.get("describes classes")) is None:
        said = (prop for kind in world.schema.classes for prop, _ in world.facts.about(kind))
        found = bool(world.facts.table(ON_PROPERTY)) or any(not is_builtin(p) and p not in LABELS for p in said)
        world.memory["describes classes"] = found
    return bool(found)


def _may_be_taxonomy(frame: CaseFrame, around: Surroundings) -> bool:
    """Whether a question may be about classes: "Is a yacht a boat?", or any in a world with no things."""
    things = [slot.filler for slot in frame.slots if slot.flag in ARGUMENTS and isinstance(slot.filler, Description)]
    named = [thing for thing in things if not thing.asks and not thing.slots and _is_generic(thing, around)]
    is_pair = is_be(frame) and not any(map(is_dummy, frame.slots)) and len(things) == 2
    return (bool(named) and (is_pair or frame.mood is Mood.COMMAND)) or _has_only_kinds(around.world)


def _has_only_kinds(world: World) -> bool:
    """Nothing is said of any thing but its class and its name."""
    said = (predicate for predicate in world.facts.predicates if not is_builtin(predicate) and predicate not in LABELS)
    is_about_terms = world.schema.classes.union(world.schema.properties).__contains__
    return (
        not world.closed
        and all(is_about_terms(e) or not world.is_individual(e) for p in said for e in world.facts.table(p))
        and len(world.things) < len(world.schema.classes)
    )


def _is_generic(thing: Description, around: Surroundings) -> bool:
    """Whether a phrase may stand for a whole kind, as "a yacht" and "yachts" may."""
    is_typical = not thing.determiner or around.lexicon.cue(thing.determiner.text, "TYPICAL") is not None
    return is_typical and thing.sort in (Sort.NOUN, Sort.NAME) and thing.number is None and not thing.possessor


def _wrapped(thing: Description, around: Surroundings) -> Description | None:
    """The phrase inside "kinds of", with the outer determiner: "which kinds of pizza" gives "which pizzas"."""
    inner = thing.slots[0].filler if thing.slots and thing.slots[0].relation == "of" else None
    if not isinstance(inner, Description) or inner.determiner or around.lexicon.cue(thing.head.lemma, "KIND") is None:
        return None
    if any(around.lexicon.cue(quality.word.text, "PADDING") is None for quality in thing.qualities):
        return None
    kept = {name: getattr(thing, name) for name in ("quantifier", "plural", "determiner")}
    return inner._replace(slots=(*inner.slots, *thing.slots[1:]), **kept)


def without_wrappers(frame: CaseFrame, around: Surroundings) -> tuple[CaseFrame, list[Extent]]:
    """The frame without "kind of", and the words that were taken out."""
    spans: list[Extent] = []

    def rebuilt(filler: Filler) -> Any:
        if isinstance(filler, Qualifier):
            return filler
        if isinstance(filler, Description) and (inner := _wrapped(filler, around)):
            spans.extend([filler.span, filler.slots[0].opening])
            filler = inner
        return filler._replace(slots=tuple(slot._replace(filler=rebuilt(slot.filler)) for slot in filler.slots))

    return rebuilt(frame), spans


def kinds_among(form: forms.Form) -> forms.Form | None:
    """For a question that had "kinds of" and was about things: the classes of those things."""
    things = form.things if isinstance(form, forms.Count) else form
    if not (isinstance(things, forms.Filter) and isinstance(things.base, forms.Kind) and things.base.classes):
        return None
    classes = things.base.classes
    # With no class for a noun, it stands for all those whose names end in it, and they are its kinds.
    among = (
        forms.Either((forms.Named(frozenset(classes)), forms.Subkinds(classes)))
        if classes[1:]
        else forms.Subkinds(classes)
    )
    kinds = forms.Filter(forms.Join(step(TYPE), things), forms.Among(among))
    return forms.Count(kinds) if isinstance(form, forms.Count) else kinds


def _asked_of(form: forms.Form) -> tuple[forms.ThingsForm, Path, forms.ThingsForm] | None:
    """Split a form into what has something, the path to that, and what it is among.

    For "What toppings does a margherita have?" those are the margherita, `hasTopping`, and the toppings.
    """
    match form:
        case forms.Join(path, of) if of != EVERYTHING and not is_backwards(path):
            return of, path, EVERYTHING
        case forms.Filter(base, test):
            for own in forms.conditions_in(test):
                if isinstance(own, forms.Linked) and own.to and is_backwards(own.path):
                    others = (condition for condition in forms.conditions_in(test) if condition is not own)
                    return own.to, inverse(own.path), forms.filtered(base, *others)
    return None


class _KindQuestions:
    """Asks a question of a world in which each class is a thing, with the facts that its axioms demand."""

    def __init__(self, around: Surroundings) -> None:
        self._world = around.world
        self._kinds = kinds_in(around.world)
        self._axioms = self._kinds.axioms
        self._around = around._replace(resolver=Resolver(HeadResolver(self._kinds, around.lexicon)))
        self._evaluator = KindEvaluator(self._kinds)

    def best(self, frames: Sequence[tuple[int, CaseFrame]]) -> AboutKinds | None:
        questions, found = Questions(self._around, {}), []
        for passed, frame in frames:
            bare, wrappers = without_wrappers(frame, self._around)
            try:
                readings = questions.readings(bare)
            except NotUnderstood:
                continue
            found.append((readings[0].account.cost + passed, frame, bare, wrappers, readings))
        if not found:
            return None
        _, frame, bare, wrappers, readings = min(found, key=lambda each: each[0])
        rivals, comes_first = [], False
        for reading in (reading for reading in readings if reading.account.cost == readings[0].account.cost):
            self._evaluator.has_assumed = False
            try:
                answer = self._answer(bare, reading, is_explicit=bool(wrappers))
            except NoFact:
                unknown = Solution(reading.form, "values")
                noun = next((kind for kind in forms.parts_in(reading.form) if isinstance(kind, forms.Kind)), EVERYTHING)
                answer = unknown, bool(wrappers) or not self._members(noun)
            if answer:
                account = reading.account.plus(using(*wrappers)) if wrappers else reading.account
                rivals.append(
                    (FormReading(answer[0].form, account._replace(phrases=())), answer[0]._replace(is_about_kinds=True))
                )
                comes_first |= answer[1]
        return AboutKinds(frame, rivals, comes_first) if rivals else None

    def _answer(self, frame: CaseFrame, reading: FormReading, *, is_explicit: bool) -> tuple[Solution, bool] | None:
        """Answer one reading from the axioms, and say whether that should come before an answer about things."""
        phrases = {form: thing for thing, form, _ in reading.account.phrases}
        form, subject = reading.form, self._subject(frame, reading)
        if any(thing.definite and self._members(own) for own, thing in phrases.items() if self._is_plain(own)):
            return None
        if isinstance(form, forms.Profile):
            return self._definition(form.things)
        if (
            isinstance(form, forms.ThingsForm)
            and form in phrases
            and self._asks_what(frame, phrases[form], is_explicit)
        ):
            return self._definition(form)
        if is_explicit and (parents := self._parents(form, phrases)):
            return parents, True
        is_linked = any(isinstance(each, Path) for each in forms.parts_in(form))
        if is_linked and not self._kinds.says_more_than_taxonomy:
            return None
        if subject and isinstance(form, forms.Some | forms.Every):
            return self._whether(form, *subject, phrases, is_linked)
        bearers = self._bearers(form)
        is_unlisted = not self._members(bearers)
        is_bare = not is_linked and not is_explicit
        is_existence = isinstance(form, forms.TruthForm) and self._world.closed and not is_explicit
        if is_existence or (is_bare and not (is_unlisted and _has_only_kinds(self._world))):
            return None
        solution = self._solved(self._generic(form, phrases))
        is_told = solution.found not in (None, (), (0,))
        is_typical = bearers in phrases and not phrases[bearers].plural and _is_generic(phrases[bearers], self._around)
        if not (is_told or (is_unlisted and is_linked)):
            return None
        return solution, is_typical or (is_unlisted and (is_linked or not is_explicit)) or (is_explicit and is_linked)

    def _subject(self, frame: CaseFrame, reading: FormReading) -> tuple[Description, forms.ThingsForm] | None:
        """The subject of a clause that says something of a whole kind, with its form."""
        first = next((slot.filler for slot in frame.slots if slot.flag in ARGUMENTS), None)
        if (
            not isinstance(first, Description)
            or any(map(is_dummy, frame.slots))
            or not _is_generic(first, self._around)
        ):
            return None
        return next(((first, own) for thing, own, _ in reading.account.phrases if thing.head == first.head), None)

    def _asks_what(self, frame: CaseFrame, thing: Description, is_explicit: bool) -> bool:
        """Whether a question asks for a definition: "What is a margherita?", but not "What are the pizzas?" """
        is_one = not (thing.is_several and thing.determiner) and not thing.slots and not thing.asks and not is_explicit
        return is_one and frame.mood is Mood.QUESTION and is_be(frame) and _is_generic(thing, self._around)

    @staticmethod
    def _is_plain(form: forms.Form) -> bool:
        """A noun, perhaps with others before it."""
        if isinstance(form, forms.Filter):
            tests = forms.conditions_in(form.test)
            return isinstance(form.base, forms.Kind) and all(isinstance(test, forms.Among) for test in tests)
        return isinstance(form, forms.Kind) and bool(form.classes)

    def _members(self, form: forms.ThingsForm) -> frozenset[str]:
        tops = (top for top in self._evaluator.tops(form) if top in self._axioms.classes)
        return NOTHING.union(*(self._world.schema.instances(str(top)) for top in tops))

    def _bearers(self, form: forms.Form) -> forms.ThingsForm:
        """The kinds of which something is asked."""
        things = next((other for other in forms.parts_in(form) if isinstance(other, forms.ThingsForm)), EVERYTHING)
        if asked := _asked_of(things):
            return asked[0]
        return (
            things
            if self._is_plain(things)
            else next((kind for kind in forms.parts_in(things) if isinstance(kind, forms.Kind)), things)
        )

    def _generic(self, form: Any, phrases: dict[forms.ThingsForm, Description]) -> Any:
        """Make a singular generic noun stand for its own class, and not for the classes below it.

        What "a margherita" has is what that class demands, whatever its subclasses add.
        """
        if type(form) is tuple:
            return tuple(self._generic(each, phrases) for each in form)
        if not isinstance(form, forms.Form):
            return form
        parts = {name: self._generic(part, phrases) for name, part in vars(form).items()}
        path = getattr(form, "path", None)
        name = "to" if isinstance(form, forms.Linked) else "of" if isinstance(form, forms.Join) else "things"
        is_owner = isinstance(form, forms.ValuesOf | forms.Whereabouts) or (
            path and is_backwards(path) == (name == "to")
        )
        owner = parts.get(name)
        if is_owner and owner in phrases and not phrases[owner].plural and self._is_plain(owner):
            parts[name] = forms.Named(frozenset(self._evaluator.tops(owner)))
        return dataclasses.replace(form, **parts)

    def _whether(
        self,
        form: forms.Some | forms.Every,
        subject: Description,
        kind: forms.ThingsForm,
        phrases: dict[forms.ThingsForm, Description],
        is_linked: bool,
    ) -> tuple[Solution, bool] | None:
        """Whether every member of a kind must pass a test, by the axioms."""
        own = forms.conditions_in(kind.test) if isinstance(kind, forms.Filter) else ()
        whole = form if isinstance(form, forms.Every) else form.things
        tests = [
            condition
            for condition in forms.conditions_in(getattr(whole, "test", forms.AllOf(())))
            if condition not in own
        ]
        tops = self._evaluator.tops(kind)
        if not tests or not tops or not self._axioms.classes.issuperset(tops):
            return None
        test = self._generic(forms.all_of(*tests), phrases)
        claims: tuple[forms.TruthForm, ...] = tuple(forms.Every(forms.Named(frozenset([top])), test) for top in tops)
        if not subject.determiner and isinstance(test, forms.Linked) and is_backwards(test.path):
            # "Is cheese on a margherita?" is about any cheese.
            claims = (forms.Some(forms.filtered(kind, test)),)
        # A pizza and a topping may both be called mushroom, and either will do.
        are_namesakes = set(self._kinds.names.called(subject.head.lemma)).issuperset(tops)
        solution = self._solved(claims[0] if len(claims) == 1 else forms.Junction(are_namesakes, claims))
        members = self._members(kind)
        if solution.truth is None and isinstance(test, forms.Among):
            solution = solution._replace(truth=False if self._has_exception(kind, members, test.things) else None)
        is_settled = solution.truth or not (members and self._world.closed) or not is_linked
        if (solution.truth is None and members) or (not is_settled):
            return None
        if (
            solution.truth is False
            and members
            and isinstance(test, forms.Among)
            and members <= self._members(test.things)
        ):
            return None
        return solution, True

    def _has_exception(self, kind: forms.ThingsForm, members: frozenset[str], other: forms.ThingsForm) -> bool:
        """A boat is not a yacht, since there are other boats, or other kinds of boat."""
        if not self._is_plain(other):
            return False
        mine, theirs = self._evaluator.things(kind), self._evaluator.things(other)
        others = mine - self._kinds.schema.above(theirs)
        return bool(members - self._members(other)) or bool(theirs and theirs < mine and others)

    def _definition(self, form: forms.ThingsForm) -> tuple[Solution, bool] | None:
        """What a kind is a kind of, and what it demands. A word that was defined in English is given as it was said."""
        tops = [str(top) for top in self._evaluator.tops(form)] if self._is_plain(form) else []
        said: list[Triple] = [(kind, SUBCLASS, parent) for kind in tops for parent in self._axioms.parents(kind)]
        said += sorted((fact for kind in tops for fact in self._axioms.facts_of(kind)), key=str)
        gloss = self._axioms.gloss_of(tops[0]) if len(tops) == 1 else ""
        if not (0 < len(tops) <= 2 and (said or gloss)) or any(kind.startswith(SED + "told:") for kind in tops):
            return None
        named = forms.Profile(forms.Named(frozenset(tops)))
        return Solution(named, "profile", cells=tuple(tops), text=gloss, grounds=tuple(said)), True

    def _parents(self, form: forms.Form, phrases: dict[forms.ThingsForm, Description]) -> Solution | None:
        """ "What kind of topping is ham?" """
        if not (isinstance(form, forms.Filter) and isinstance(form.test, forms.Among) and form in phrases):
            return None
        kind = form.test.things
        if phrases[form].plural or kind not in phrases or not self._is_plain(kind):
            return None
        tops, pool = self._evaluator.tops(kind), self._evaluator.things(form.base)
        said = tuple((str(top), SUBCLASS, p) for top in tops for p in self._axioms.parents(str(top)) if p in pool)
        parents = forms.Filter(forms.Join(step(SUBCLASS), forms.Named(frozenset(tops))), forms.Among(form.base))
        cells = in_order({parent for _, _, parent in said}) or None
        return Solution(parents, "things", cells=cells, grounds=said)

    def _solved(self, form: forms.Form) -> Solution:
        evaluator = self._evaluator
        things = form.things if isinstance(form, forms.Count) else form
        asked = _asked_of(things)
        owners = [str(thing) for thing in evaluator.things(asked[0])] if asked else []
        if isinstance(things, forms.ThingsForm) and not asked and not isinstance(things, forms.Extreme):
            # A pizza is not one of the kinds of pizza.
            base = things.base if isinstance(things, forms.Filter) else things
            if isinstance(base, forms.Kind) and len(tops := evaluator.tops(base)) == 1:
                tests = forms.conditions_in(things.test) if isinstance(things, forms.Filter) else ()
                things = forms.filtered(forms.Subkinds((str(tops[0]),)), *tests)
                form = forms.Count(things) if isinstance(form, forms.Count) else things
        solution = solve(form, evaluator, self._kinds, self._around.lexicon)
        if asked and isinstance(form, forms.Count):
            counts = evaluator.how_many(owners[0], *asked[1:]) if len(owners) == 1 else []
            solution = Solution(form, "values", cells=tuple(counts) or None)
        elif asked and not solution.cells:
            only = evaluator.only(owners[0], *asked[1:]) if len(owners) == 1 else []
            solution = Solution(
                form,
                "only" if only else "things",
                cells=in_order(only) or solution.cells if only or self._kinds.closed else None,
            )
        grounds = itertools.islice(Grounds(self._kinds, evaluator, _MAX_GROUNDS).behind(form), _MAX_GROUNDS)
        facts = tuple(
            (s, SUBCLASS if p == TYPE and s in self._axioms.classes else p, o) for s, p, o in grounds if s != o
        )
        return solution._replace(form=form, assumes_disjoint=evaluator.has_assumed, witnesses=NOTHING, grounds=facts)
