"""SPARQL as it is sent to a store."""

from collections.abc import Iterable

from sed.logic import forms
from sed.logic.patterns import DOUBLE, Dialect, Pattern, Unsayable, braced, nothing, subquery, union
from sed.world.paths import Path, predicates_in
from sed.world.sources.remote import RemoteWorld
from sed.world.terms import XSD, Literal, Term, written

_MAX_CHARACTERS = 400_000
# Virtuoso takes seconds to compile more, and a larger query has brought it down.
_MAX_PARTS = 12


class StoreDialect(Dialect):
    # Stores bound the terms that one query may list.
    max_terms = 2000

    def __init__(self, world: RemoteWorld) -> None:
        super().__init__()
        self._world = world
        self._terms = 0

    def spellings(self, term: Term) -> list[str]:
        super().spellings(term)
        self._terms += 1
        # The digits that a store gives for a double may not find it again.
        if self._terms > self.max_terms or (isinstance(term, Literal) and term.is_floating):
            raise Unsayable
        return self._world.connection.spellings(term)

    def comes_first(self, form: forms.Form) -> bool:
        """Whether a part of a form is better worked out beforehand, and its things listed in the query."""
        return False

    def can_take(self, form: forms.Form) -> bool:
        """The query for a median compares each value with every other."""
        return getattr(form, "operation", None) != forms.Aggregation.MEDIAN

    def can_send(self, query: str) -> bool:
        return len(query) <= _MAX_CHARACTERS


def _is_one_way(path: Path) -> bool:
    """Whether it needs no union: any alternatives are single steps in the same direction."""
    if path.shape == "either":
        return {(part.shape, part.backwards) for part in path.parts} in ({("step", False)}, {("step", True)})
    return all(map(_is_one_way, path.parts))


def _has_groups(form: object) -> bool:
    """Whether some step of it is taken for each thing over that thing's own members or values."""
    if isinstance(form, forms.Summary) or (isinstance(form, forms.Extreme) and (form.count or form.rank > 1)):
        return True
    match form:
        case forms.Filter(_, inner) | forms.Extreme(_, inner) | forms.Not(inner) | forms.Valued(inner):
            return _has_groups(inner)
        case forms.AllOf(tests) | forms.AnyOf(tests):
            return any(map(_has_groups, tests))
    return False


class VirtuosoDialect(StoreDialect):
    """Only flat patterns, with any aggregate over the whole of one.

    Virtuoso 7 gives wrong rows, with no error, for some property paths, for MINUS, for VALUES in a union, for a
    DISTINCT subquery that is joined to many rows, and for groups. Some of that shows only in a large store.
    """

    # It tries each way of taking one term from each list.
    max_terms = 100

    def comes_first(self, form: forms.Form) -> bool:
        return isinstance(form, forms.Extreme) or (isinstance(form, forms.ThingsForm) and not self.can_take(form))

    def can_take(self, form: forms.Form) -> bool:
        """Listed things are written as a filter, so they must be joined to something."""
        match form:
            case forms.Filter(base) | forms.Extreme(base) | forms.Every(base) | forms.Count(base) | forms.Some(base):
                is_plain = not (isinstance(form, forms.Filter | forms.Extreme) and _has_groups(form))
                return is_plain and not self._is_listed(base)
            case forms.Either(parts):
                return not any(map(self._is_listed, parts))
            case forms.Adjacent() | forms.Itself() | forms.DatePart() | forms.Combined() | forms.Only() | forms.Spelt():
                return False
            case (
                forms.Arithmetic()
                | forms.InUnit()
                | forms.Aggregate(forms.Aggregation.COUNT | forms.Aggregation.DISTINCT)
            ):
                return False
        return super().can_take(form)

    def _is_listed(self, form: forms.ThingsForm) -> bool:
        return isinstance(form, forms.Named) or self.comes_first(form)

    def can_send(self, query: str) -> bool:
        is_short = query.count("SELECT") + query.count("UNION") <= _MAX_PARTS
        return is_short and "GROUP BY" not in query and "OPTIONAL" not in query and super().can_send(query)

    def listed(self, variable: str, terms: Iterable[Term]) -> Pattern:
        spelt = sorted(spelling for term in terms for spelling in self.spellings(term))
        return [f"FILTER({variable} IN ({', '.join(spelt)}))"] if spelt else nothing(variable)

    def once_each(self, variable: str, pattern: Pattern) -> Pattern:
        return [braced(pattern)]

    def link(self, start: str, path: Path, end: str) -> Pattern:
        if path.shape == "step":
            return super().link(start, path, end)
        if path.shape == "either" and _is_one_way(path):
            predicate, names = self.fresh(), ", ".join(written(part.predicate) for part in path.parts)
            first, second = (end, start) if path.parts[0].backwards else (start, end)
            return [f"{first} {predicate} {second} .", f"FILTER({predicate} IN ({names}))"]
        if path.shape == "either":
            return [braced(union([self.link(start, part, end) for part in path.parts], start))]
        if path.shape == "chain":
            stops = [start, *(self.fresh() for _ in path.parts[1:]), end]
            return [part for at, other in enumerate(path.parts) for part in self.link(stops[at], other, stops[at + 1])]
        once = subquery(f"{start} {end}", self.link(start, path.parts[0], end))
        return [f"{once} OPTION(TRANSITIVE, t_distinct, t_in({start}), t_out({end}), t_min(0)) ."]

    def without(self, base: Pattern, thing: str, others: Pattern) -> Pattern:
        # In there it gets the first two wrong, and follows the last afresh for each row.
        if any(word in other for word in ("NOT EXISTS", "UNION", "TRANSITIVE") for other in others):
            raise Unsayable
        if all(other.startswith("FILTER(") for other in others):
            return [*base, f"FILTER(!({' && '.join(other.removeprefix('FILTER') for other in others)}))"]
        return [*base, f"FILTER NOT EXISTS {braced(others)}"]

    def number(self, variable: str, path: Path) -> str:
        number, single = f"{DOUBLE}(STR({variable}))", f"<{XSD}float>"
        if not any(self._world.survey.has_floats(link.predicate) for link in predicates_in(path)):
            return number
        # Its text for the float 1.1 is 1.100000023841858.
        short = f'{DOUBLE}(bif:sprintf("%.7g", COALESCE({number}, 0e0)))'
        return (
            f"IF(COALESCE(DATATYPE({variable}) = {single} && {single}({short}) = {variable}, false), {short}, {number})"
        )


def dialect_of(world: RemoteWorld) -> StoreDialect:
    return (VirtuosoDialect if world.connection.is_virtuoso else StoreDialect)(world)
