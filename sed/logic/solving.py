"""The answer to a question, before it is put into words."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from sed.logic import forms
from sed.logic.cells import Cell, ordered, plain
from sed.logic.evaluation import Evaluator, NoFact
from sed.meaning.frames import Description
from sed.reference.properties import property_words
from sed.words.lexicon import Lexicon
from sed.world.paths import follow
from sed.world.terms import NOTHING, Things, Triple
from sed.world.world import World


class Solution(NamedTuple):
    """`sort` is "truth", "things", "only", "count", "values", "table", "where", "profile", "account" or "text"."""

    form: forms.Form
    sort: str
    truth: bool | None = None
    # None where there is no fact, as against a list with nothing in it.
    cells: tuple[Cell, ...] | None = None
    rows: tuple[tuple[Cell | None, ...], ...] = ()
    # For the values, or for each column after the first.
    units: tuple[str, ...] = ()
    # The phrase that was asked about, and the things that bear the answer out.
    asked: Description | None = None
    witnesses: Things = NOTHING
    # For "where": each thing, with the relation that it stands in to its places.
    places: tuple[tuple[str, str, frozenset[Any]], ...] = ()
    # For "when", "why" and "how" of something done: which is asked, and the events by their numbers.
    asks: str = ""
    events: tuple[int, ...] = ()
    # Who does it, for "is it supported?"; or a definition, as it was given.
    agents: Things = NOTHING
    text: str = ""
    # Whether the form's things are classes, and whether some were taken to be disjoint though nothing says so.
    is_about_kinds: bool = False
    assumes_disjoint: bool = False
    # For a question about kinds, the axioms behind the answer, as facts about classes.
    grounds: tuple[Triple, ...] = ()
    # Why there is no answer, where the facts would seem to give one.
    doubt: str = ""

    @property
    def found(self) -> bool | tuple[Any, ...] | None:
        if self.sort == "truth":
            return self.truth
        if self.sort == "table":
            return tuple(tuple(map(as_json, row)) for row in self.rows)
        return None if self.cells is None else tuple(dict.fromkeys(map(as_json, self.cells)))


def as_json(cell: Cell | None) -> Any:
    value = None if cell is None else plain(cell)
    return int(value) if isinstance(value, float) and value.is_integer() else value


def in_order(cells: Any) -> tuple[Cell, ...]:
    """Numbers by size, and then the rest."""
    return tuple(
        sorted(cells, key=lambda each: (0, value, "") if not isinstance(value := plain(each), str) else (1, 0, value))
    )


def solve(form: forms.Form, evaluator: Evaluator, world: World, lexicon: Lexicon) -> Solution:
    try:
        return _solved(form, evaluator, world, lexicon)
    except NoFact:
        return Solution(form, "truth" if isinstance(form, forms.TruthForm) else "values")


def _solved(form: forms.Form, evaluator: Evaluator, world: World, lexicon: Lexicon) -> Solution:
    match form:
        case forms.TruthForm():
            truth = evaluator.truth(form)
            counted = (
                form.left if isinstance(form, forms.Comparison) and isinstance(form.right, forms.Constant) else form
            )
            is_shown = truth and isinstance(counted, forms.Some | forms.Count)
            witnesses = evaluator.witnesses(counted.things) if is_shown and hasattr(counted, "things") else NOTHING
            return Solution(form, "truth", truth, witnesses=witnesses)
        case forms.ThingsForm() | forms.Profile():
            things = evaluator.things(form.things if isinstance(form, forms.Profile) else form)
            # That someone's manager is not recorded is not to say that there is none.
            is_unknown = not things and isinstance(form, forms.Join) and not world.closed
            own = frozenset(thing for thing in things if isinstance(thing, str))
            cells = (
                _ranked(form, evaluator, things) if isinstance(form, forms.Extreme) and form.count else in_order(things)
            )
            return Solution(
                form,
                "profile" if isinstance(form, forms.Profile) else "things",
                None,
                None if is_unknown else cells,
                witnesses=own,
            )
        case forms.Count():
            return Solution(
                form, "count", cells=tuple(evaluator.values(form)), witnesses=evaluator.witnesses(form.things)
            )
        case forms.ValuesOf(measure, things) | forms.Aggregate(_, measure, things):
            if isinstance(form, forms.ValuesOf):
                # However many they are, a list of values says whose each is.
                evaluator.things(things)
            cells, owners = in_order(evaluator.values(form)), evaluator.witnesses(things)
            return Solution(
                form,
                "values",
                cells=cells or None,
                units=(_unit_of(measure, owners, world, lexicon),),
                witnesses=owners,
            )
        case forms.ValuesForm():
            units: tuple[str, ...] = (_unit_of_values(form, world, lexicon),)
            return Solution(form, "values", cells=in_order(evaluator.values(form)) or None, units=units)
        case forms.Figures(figures):
            units = tuple(_unit_of_values(values, world, lexicon) for values in figures)
            return Solution(form, "table", rows=tuple(map(tuple, evaluator.rows(form))), units=units)
        case forms.ForEach() | forms.Sorted() | forms.First():
            rows, columns = tuple(map(tuple, evaluator.rows(form))), forms.unsorted(form).columns
            own = frozenset(row[0] for row in rows if isinstance(row[0], str))
            if not columns:
                return Solution(
                    form, "things", cells=tuple(row[0] for row in rows if row[0] is not None), witnesses=own
                )
            units = tuple(_unit_of(column, NOTHING, world, lexicon) for column in columns)
            return Solution(form, "table", rows=rows, units=units)
        case forms.Whereabouts(things, path):
            reached: Mapping[Any, Any] = evaluator.measured(forms.Along(path), evaluator.things(things))
            places = tuple(each for thing in sorted(reached) for each in _placed(thing, reached[thing], world))
            return Solution(
                form, "where", cells=in_order({e for *_, own in places for e in own}) or None, places=places
            )
    raise TypeError(form)


def _ranked(form: forms.Extreme, evaluator: Evaluator, things: frozenset[Any]) -> tuple[Cell, ...]:
    measured, best = evaluator.measured(form.by, things), max if form.greatest else min
    return tuple(sorted(sorted(things, key=str), key=lambda each: best(ordered(measured[each])), reverse=form.greatest))


def _placed(thing: str, places: Any, world: World) -> list[tuple[str, str, frozenset[Any]]]:
    """A place is said with the world's own preposition for it. `:isOn true` is no place."""
    left = {place for place in places if isinstance(place, str) or place.truth is None}
    found = []
    for relation in ("in", "on"):
        if own := frozenset(left & follow(world.facts, world.relations.direct(relation), [thing])):
            found.append((thing, relation, own))
            left -= own
    return found + [(thing, "in", frozenset(left))] * bool(left)


def _unit_of_values(values: forms.ValuesForm, world: World, lexicon: Lexicon) -> str:
    match values:
        case forms.InUnit(_, unit, recorded):
            return unit if recorded else ""
        case forms.Arithmetic(forms.Operation.PERCENTAGE):
            return "%"
        case forms.Arithmetic(forms.Operation.SUM | forms.Operation.DIFFERENCE, left):
            return _unit_of_values(left, world, lexicon)
        case forms.Aggregate(forms.Aggregation.COUNT | forms.Aggregation.DISTINCT):
            return ""
        case forms.ValuesOf(measure) | forms.Aggregate(_, measure):
            return _unit_of(measure, NOTHING, world, lexicon)
    return ""


def _unit_of(measure: forms.Measure, owners: Things, world: World, lexicon: Lexicon) -> str:
    path = (
        measure.path if isinstance(measure, forms.Along) else measure.of if isinstance(measure, forms.Summary) else None
    )
    return property_words(world, lexicon).unit_of(path, min(owners) if len(owners) == 1 else "") if path else ""
