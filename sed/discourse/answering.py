"""Answering from a told world: by its facts; failing those by what its laws rule out; and by its past."""

from collections.abc import Iterator

from sed.compiling.statements.coining import Coiner, extent_by
from sed.compiling.statements.knowledge import known
from sed.compiling.statements.meanings import as_said
from sed.compiling.statements.questions import then
from sed.compiling.statements.recasting import Manner
from sed.discourse.context import Context
from sed.discourse.layout import by_layout, nearest_only
from sed.discourse.supposing import by_cases, refutation_of
from sed.logic import forms
from sed.logic.evaluation import NoFact
from sed.logic.solving import Solution, in_order, solve
from sed.logic.told_evaluation import ToldEvaluator, extent_of, terms_in
from sed.meaning.frames import head_of
from sed.words.lexicon import Lexicon
from sed.world import told
from sed.world.paths import inverse
from sed.world.terms import NOTHING, TYPE, Literal, Things
from sed.world.told import Said
from sed.world.told.timeline import Timeline

_POSSESSION = frozenset({told.WITH, told.HELD_BY})


class Inquiry:
    def __init__(
        self, context: Context, lexicon: Lexicon, coiner: Coiner | None = None, supposed: Things = NOTHING
    ) -> None:
        """The `supposed` things are in the context only for the question's sake, and so are no answer to it."""
        self._context = context
        self._world = context.world
        self._lexicon = lexicon
        self._coiner = coiner or Coiner(context.world, lexicon, is_telling=False)
        self._supposed = supposed
        self._evaluator = ToldEvaluator(self._world, None if self._world.is_story else context.heads(lexicon).locator)

    def truth(self, form: forms.TruthForm) -> bool | None:
        truth = self._evaluator.truth(form)
        truth = by_layout(form, self._world) if truth is None and self._world.is_story else truth
        if truth is not None or not self._context.laws or isinstance(form, forms.TruthThen):
            return truth
        if refutation_of(form, self._context, self._lexicon):
            return False
        if (in_every_case := by_cases(form, self._context, self._lexicon)) is not None:
            return in_every_case
        is_negative = isinstance(form, forms.Denial) or isinstance(getattr(form, "test", None), forms.Not)
        return True if is_negative and refutation_of(forms.Denial(form), self._context, self._lexicon) else None

    def counterexample(self, form: forms.TruthForm) -> bool | None:
        return False if self._evaluator.truth(form) is False else None

    def solution(self, form: forms.Form, manner: Manner) -> Solution:
        words = {head_of(slot.filler).text for slot in manner.times}
        if words & set(known("adverbs", "former")):
            return self._earlier(form, is_first=bool(words & set(known("adverbs", "first")))) or Solution(
                form, "values"
            )
        solution = self._now(form)
        if manner.is_past and not manner.times and not solution.found and not manner.is_change:
            return self._earlier(form, is_first=False, unlike=solution) or solution
        return solution

    def among_bare_names(self, solution: Solution, manner: Manner) -> Solution:
        """Let a name of no known kind answer a question for a kind.

        "Which firm does Ann work for?" may be answered by a name of which nothing says that it is a firm's.
        """
        form, facts = solution.form, self._world.facts
        if not (isinstance(form, forms.Filter) and isinstance(form.base, forms.Kind) and form.base.classes):
            return solution
        kinds = self._world.schema.above(form.base.classes)
        is_place = extent_by(self._lexicon.head_senses(told.noun_of(form.base.classes[0])))
        bare = {told.SOMEONE, *[told.class_named(known("words", "place"))] * bool(is_place)}
        found = self.solution(forms.Filter(forms.Kind(tuple(sorted(bare))), form.test), manner)
        is_unknown = all(
            bare.issuperset(facts.objects(witness, TYPE)) and not facts.objects(witness, told.GENDER)
            for witness in found.witnesses
        )
        is_fit = is_unknown and len(found.witnesses) == 1 and kinds.isdisjoint((told.PERSON, told.ANIMAL))
        return (
            found
            if is_fit
            and all(
                isinstance(condition, forms.Linked)
                and condition.to
                and not condition.path.predicate.startswith(told.TOLD)
                for condition in forms.conditions_in(form.test)
            )
            else solution
        )

    def identified(self, solution: Solution, noun: str) -> Solution:
        """Leave out of an answer what only repeats the question.

        "The pet" is no answer to "what is the pet?". Whatever else it was said to be is one.
        """
        world, cells = self._world, solution.cells or ()
        if solution.sort != "things" or len(cells) != 1 or not told.is_told(thing := str(cells[0])):
            return solution
        noun = noun.rpartition(" ")[2]
        own = told.class_named(noun)
        if world.label(thing)[0].isupper() or own not in world.facts.objects(thing, TYPE):
            return solution
        others = [Literal(told.noun_of(kind)) for kind in sorted(world.facts.objects(thing, TYPE)) if kind != own]
        return Solution(
            solution.form,
            "values",
            cells=tuple(others or world.facts.objects(thing, told.TOLD + told.slug(noun))) or None,
        )

    def _earlier(self, form: forms.Form, *, is_first: bool, unlike: Solution | None = None) -> Solution | None:
        """The latest answer that differs from today's, or the earliest that there ever was."""
        now = (unlike or self._now(form)).found
        things = {term for part in forms.parts_in(form) for term in getattr(part, "terms", ()) if isinstance(term, str)}
        moments = Timeline(self._world).endings_for(things)
        for moment in moments if is_first else reversed(moments):
            earlier = then(form, forms.Constant(moment), True)
            if earlier and (solution := self._now(earlier)).found and (is_first or solution.found != now):
                return solution
        return self._now(form) if is_first and now else None

    def _now(self, form: forms.Form) -> Solution:
        form = (self._world.is_story and nearest_only(form)) or self._in_said_unit(form)
        solution = solve(form, self._evaluator, self._world, self._lexicon)
        if isinstance(form, forms.TruthForm):
            truth = solution.truth if solution.truth is not None else self.truth(form)
            return solution._replace(truth=truth, witnesses=solution.witnesses - self._supposed)
        if isinstance(form, forms.Whereabouts):
            return self._where(form, solution)
        if isinstance(form, forms.ThingsThen) and getattr(form.things, "path", None) == told.HOLDER and solution.cells:
            solution = solution._replace(cells=in_order(self._narrowest({str(cell) for cell in solution.cells})))
        if isinstance(form, forms.ValuesOf | forms.Aggregate) and Said.SCALE.has(
            scale := getattr(form.measure, "path", told.HOLDER).predicate
        ):
            solution = solution._replace(units=(self._coiner.unit_of(scale),))
        cells = tuple(cell for cell in solution.cells or () if cell not in self._supposed)
        things = form.things if isinstance(form, forms.Count) else form
        if (
            isinstance(things, forms.ThingsForm)
            and solution.cells is not None
            and cells in ((), (0,))
            and not self._is_known_empty(things)
        ):
            return solution._replace(cells=None, witnesses=NOTHING)
        if (
            isinstance(things, forms.ThingsForm)
            and solution.cells is None
            and solution.sort == "things"
            and self._is_known_empty(things)
        ):
            return solution._replace(cells=())
        if isinstance(form, forms.Profile) and not cells:
            return Solution(form, "values")
        if isinstance(form, forms.Count) and solution.witnesses:
            units = {
                value.text for witness in solution.witnesses for value in self._world.facts.objects(witness, told.UNIT)
            }
            return (
                solution._replace(sort="values", units=(units.pop().partition("|")[0],))
                if len(units) == 1
                else solution
            )
        return (
            solution._replace(cells=cells, witnesses=solution.witnesses - self._supposed)
            if solution.cells
            else solution
        )

    def _in_said_unit(self, form: forms.Form) -> forms.Form:
        if isinstance(form, forms.ValuesOf) and isinstance(form.things, forms.Named) and len(form.things.terms) == 1:
            return as_said(form, str(min(form.things.terms)), self._coiner)
        return form

    def _is_known_empty(self, things: forms.ThingsForm) -> bool:
        """That nothing was told is no answer. That someone has put down all that they held is."""
        if (
            not any(map(told.is_told, terms_in(things)))
            and not self._world.is_story
            and not terms_in(things) & _POSSESSION
        ):
            return True
        try:
            if self._evaluator.truth(forms.Some(things)) is False and not any(self._placings(things)):
                return True
        except NoFact:
            return False
        spells = Timeline(self._world).has_ended
        for part in forms.parts_in(things):
            anchor = part.to if isinstance(part, forms.Linked) else part.of if isinstance(part, forms.Join) else None
            if isinstance(anchor, forms.Named) and isinstance(part, forms.Linked | forms.Join):
                link = told.stated_by(inverse(part.path) if isinstance(part, forms.Linked) else part.path)
                is_holder = link.backwards != (link.predicate == told.WITH)
                if is_holder and link.predicate in (*_POSSESSION, *told.PLACING.values()):
                    holding = _POSSESSION if link.predicate in _POSSESSION else frozenset(told.PLACING.values())
                    return all(spells(str(term), holding, self._kinds_in(things)) for term in anchor.terms)
        return False

    def _kinds_in(self, things: forms.ThingsForm) -> Things | None:
        base = things.base if isinstance(things, forms.Filter) else None
        return self._evaluator.things(base) if isinstance(base, forms.Kind) and base.classes else None

    @staticmethod
    def _placings(things: forms.ThingsForm) -> Iterator[bool]:
        return (isinstance(part, forms.Linked) and part.relation in told.PLACING for part in forms.parts_in(things))

    def _narrowest(self, places: set[str]) -> set[str]:
        """Of a drawer and the kitchen, the drawer says more."""
        least = min((extent_of(self._world, place) for place in places), default=0)
        return {place for place in places if extent_of(self._world, place) == least}

    def _where(self, form: forms.Whereabouts, solution: Solution) -> Solution:
        link, places = told.stated_by(form.path), []
        for thing in dict.fromkeys(thing for thing, *_ in solution.places):
            own = [(relation, ends) for each, relation, ends in solution.places if each == thing]
            narrowest = self._narrowest({str(end) for _, ends in own for end in ends})
            for relation, ends in own:
                if link.predicate not in told.PLACING.values():
                    relation = known("prepositions", "worded").get(
                        f"{'^' * link.backwards}{told.words_in(link.predicate)}", told.words_in(link.predicate)
                    )
                elif any(
                    extent_of(self._world, end) == 1 and (thing, told.AT, end) in self._world.facts
                    for end in map(str, ends)
                ):
                    # What only went to something small, such as a table, is not known to be in it or on it.
                    relation = "at"
                places += [(thing, relation, ends & narrowest)] if ends & narrowest else []
        return solution._replace(places=tuple(places), cells=in_order({e for *_, ends in places for e in ends}) or None)
