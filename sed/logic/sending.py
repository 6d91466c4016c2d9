"""The value of a form, worked out by the store that holds the world.

What the store cannot be asked is left to the index's way, which fetches rows but still sends the parts that it can.
"""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from sed.logic import forms
from sed.logic.cells import Cell
from sed.logic.dialects import dialect_of
from sed.logic.evaluation import Evaluator, NoFact, Terms
from sed.logic.patterns import Pattern, Unsayable, braced
from sed.logic.sparql import ANSWER, OWNER, Measured, SparqlWriter
from sed.reference.locating import Locator
from sed.world.sources.remote import RemoteWorld
from sed.world.sources.transport import RefusedQueryError
from sed.world.terms import XSD, Literal, is_blank

MAX_WITNESSES = 1000
_OWNERS_A_QUERY = 1000
# How a store says that a query is beyond it, as against its being busy or closed to us.
_BEYOND_IT = (400, 413, 422, 500, 501)
_Value = TypeVar("_Value")
_Form = TypeVar("_Form", bound=forms.Form)


class _Dispatch:
    """One form on its way to the store."""

    def __init__(self, world: RemoteWorld, things: Callable[[forms.ThingsForm], Terms]) -> None:
        self._things = things
        self._world = world
        self._connection = world.connection
        self._dialect = dialect_of(world)
        self.writer = SparqlWriter(world, self._dialect)

    def prepared(self, form: _Form) -> _Form:
        """The form, with things in place of the parts that this store should not be sent within another."""
        if not self._dialect.can_take(form):
            raise Unsayable

        def part(inner: forms.Form) -> forms.Form:
            is_listed = isinstance(inner, forms.ThingsForm) and self._dialect.comes_first(inner)
            return forms.Named(self._things(inner)) if is_listed else self.prepared(inner)  # type: ignore[arg-type]

        return forms.with_parts(form, part)

    def rows(self, variables: Sequence[str], pattern: Pattern) -> list[list[Any]]:
        writer, text = self.writer, braced(pattern)
        is_sendable = self._dialect.can_send(text) and self._world.is_as_stored(writer.predicates, writer.classes)
        if not is_sendable or (dataset := self._world.survey.dataset(writer.predicates)) is None:
            raise Unsayable
        for needed, given in writer.premises:
            if not self._has_rows(needed, dataset) and (given is None or self._has_rows(given, dataset)):
                raise NoFact
        found = self._connection.answers(variables, text, dataset)
        rows: list[list[Any]] = [[row.get(variable[1:]) for variable in variables] for row in found]
        if any(is_blank(cell) for row in rows for cell in row):
            # The store's label for it is not ours.
            raise Unsayable
        return rows

    def _has_rows(self, pattern: Pattern, dataset: str) -> bool:
        return bool(self._connection.endpoint.select(f"SELECT (1 AS ?one) {dataset} {braced(pattern)} LIMIT 1"))


def _cell(term: Any, source: Measured) -> Any:
    if term is None or not source.is_computed:
        return term
    if term.datatype == XSD + "integer":
        return int(term.text)
    return Literal(term.text) if term.number is None else term.number


class StoreEvaluator(Evaluator):
    def __init__(self, world: RemoteWorld, locator: Locator | None = None) -> None:
        super().__init__(world, locator)
        self._remote = world
        self._values: dict[forms.ValuesForm, list[Cell]] = {}

    def _sent(self, ask: Callable[[_Dispatch], _Value], otherwise: Callable[[], _Value]) -> _Value:
        with suppress(Unsayable):
            try:
                return ask(_Dispatch(self._remote, self.things))
            except RefusedQueryError as error:
                if error.status not in _BEYOND_IT:
                    raise
        return otherwise()

    def is_unlisted(self, form: forms.ThingsForm) -> bool:
        if form in self._known or isinstance(form, forms.Named):
            return False
        try:
            (count,) = self.values(forms.Count(form))
        except NoFact:
            return False
        return form not in self._known and isinstance(count, int) and count > MAX_WITNESSES

    def _things(self, form: forms.ThingsForm) -> Terms:
        here = super()._things
        if isinstance(form, forms.Named | forms.Subkinds):
            return here(form)

        def ask(request: _Dispatch) -> Terms:
            pattern = request.writer.things(request.prepared(form), ANSWER)
            return frozenset(thing for (thing,) in request.rows([ANSWER], pattern))

        return self._sent(ask, lambda: here(form))

    def values(self, form: forms.ValuesForm) -> list[Cell]:
        here = super().values
        if isinstance(form, forms.Constant | forms.InUnit) or (
            isinstance(form, forms.Count) and form.things in self._known
        ):
            return here(form)

        def ask(request: _Dispatch) -> list[Cell]:
            values = request.writer.values(request.prepared(form), OWNER)
            variables = [OWNER] * isinstance(form, forms.ValuesOf) + [values.variable]
            found = [_cell(row[-1], values) for row in request.rows(variables, values.pattern) if row[-1] is not None]
            return found or [0] * isinstance(form, forms.Count)

        if form not in self._values:
            self._values[form] = self._sent(ask, lambda: here(form))
        return self._values[form]

    def measured(self, measure: forms.Measure, things: Collection[Any]) -> dict[Any, Collection[Any]]:
        here = super().measured
        if isinstance(measure, forms.Along) and measure.path.shape == "step":
            return here(measure, things)
        if len(things) > _OWNERS_A_QUERY:
            listed = list(things)
            batches = (listed[at : at + _OWNERS_A_QUERY] for at in range(0, len(listed), _OWNERS_A_QUERY))
            return {thing: own for batch in batches for thing, own in self.measured(measure, batch).items()}

        def ask(request: _Dispatch) -> dict[Any, Collection[Any]]:
            writer = request.writer
            owners = writer.things(forms.Named(frozenset(things)), OWNER)
            values = writer.measured(request.prepared(measure), owners, OWNER)
            found: dict[Any, Any] = {thing: [] for thing in things}
            for thing, value in request.rows([OWNER, values.variable], values.pattern):
                found.setdefault(thing, []).append(_cell(value, values))
            return found

        return self._sent(ask, lambda: here(measure, things))

    def rows(self, form: forms.TableForm) -> list[list[Cell | None]]:
        here = super().rows
        if not isinstance(form, forms.ForEach):
            return here(form)

        def ask(request: _Dispatch) -> list[list[Cell | None]]:
            pattern, columns = request.writer.table(request.prepared(form))
            found = request.rows([OWNER, *(measured.variable for measured in columns)], pattern)
            rows = [[group, *map(_cell, cells, columns)] for group, *cells in found]
            return sorted(rows, key=lambda row: list(map(str, row)))

        return self._sent(ask, lambda: here(form))

    def truth(self, form: forms.TruthForm) -> bool | None:
        here = super().truth
        if isinstance(form, forms.Denial | forms.Junction | forms.Undetermined):
            return here(form)

        def ask(request: _Dispatch) -> bool | None:
            rows = request.rows([ANSWER], request.writer.truth(request.prepared(form)))
            if not rows and request.writer.is_cautious:
                raise Unsayable
            return rows[0][0].text in ("true", "1") if rows else None

        return self._sent(ask, lambda: here(form))
