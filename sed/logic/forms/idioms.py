"""Forms that are often built, from nodes that are there already."""

from sed.logic.forms.acts import Conditional, Timed
from sed.logic.forms.answers import Arithmetic, Count, First, ForEach, Sorted
from sed.logic.forms.operators import Aggregation, Operation
from sed.logic.forms.sorts import Condition, Form, ThingsForm
from sed.logic.forms.things import AllOf, Among, Either, Extreme, Filter, Join, Kind, Linked, Not, Only, Summary
from sed.world.paths import Path, inverse


def filtered(base: ThingsForm, *tests: Condition) -> ThingsForm:
    """One filter with all the tests, so that the evaluator can begin with the narrowest."""
    if isinstance(base, Filter):
        return Filter(base.base, all_of(*conditions_in(base.test), *tests))
    return Filter(base, all_of(*tests)) if tests else base


def all_of(*tests: Condition) -> Condition:
    return tests[0] if len(tests) == 1 else AllOf(tests)


def conditions_in(test: Condition) -> tuple[Condition, ...]:
    return test.tests if isinstance(test, AllOf) else (test,)


def per_value(operation: Aggregation, by: Path, things: ThingsForm, of: Path | None = None) -> Summary:
    """A measure of the groups that `Join(by, things)` makes: the mean price of the lamps of each colour.

    The groups are things like any other, so `Filter` keeps some of them and `Extreme` ranks them.
    """
    return Summary(operation, inverse(by), things, of)


def commonest(by: Path, things: ThingsForm, *, greatest: bool = True) -> Extreme:
    """The value that the most of some things have, or the fewest."""
    return Extreme(Join(by, things), per_value(Aggregation.COUNT, by, things), greatest)


def percentage(things: ThingsForm, test: Condition) -> Arithmetic:
    """The share of some things that pass a test."""
    return Arithmetic(Operation.PERCENTAGE, Count(filtered(things, test)), Count(things))


def spelt_out(only: Only) -> AllOf:
    """To be linked only to some things is to be linked to one of them, and to none of the rest."""
    rest = Filter(only.among or Either((Kind(), Join(only.path, Kind()))), Not(Among(only.to)))
    return AllOf((Linked(only.path, only.to), Not(Linked(only.path, rest))))


def unsorted(table: ForEach | Sorted | First) -> ForEach:
    """A table without its order or its cut."""
    return table if isinstance(table, ForEach) else unsorted(table.table)


def bare_act(form: Form | None) -> Form | None:
    """An act without its conditions and times."""
    return bare_act(form.act) if isinstance(form, Conditional | Timed) else form
