"""SPARQL as it is sent to a store."""

from collections.abc import Iterable

from sed.logic import forms
from sed.logic.patterns import DOUBLE, NOTHING_AT_ALL, Dialect, Pattern, Unsayable, braced, grouped, subquery, union
from sed.world.paths import Path, predicates_in
from sed.world.sources.remote import RemoteWorld
from sed.world.terms import XSD, Literal, Term, written

# Stores bound the terms that one query may list.
_MAX_TERMS = 2000
_MAX_CHARACTERS = 400_000
_MAX_SUBQUERIES = 14


class StoreDialect(Dialect):
    def __init__(self, world: RemoteWorld) -> None:
        super().__init__()
        self._world = world
        self._terms = 0

    def spellings(self, term: Term) -> list[str]:
        super().spellings(term)
        self._terms += 1
        # The digits that a store gives for a double may not find it again.
        if self._terms > _MAX_TERMS or (isinstance(term, Literal) and term.is_floating):
            raise Unsayable
        return self._world.connection.spellings(term)

    def comes_first(self, form: forms.Form) -> bool:
        """Whether a part of a form is better worked out beforehand, and its things listed in the query."""
        return False

    def can_take(self, form: forms.Form) -> bool:
        return True

    def can_send(self, query: str) -> bool:
        return len(query) <= _MAX_CHARACTERS


def _is_one_way(path: Path) -> bool:
    """Whether it needs no union: any alternatives are single steps in the same direction."""
    if path.shape == "either":
        return {(each.shape, each.backwards) for each in path.parts} in ({("step", False)}, {("step", True)})
    return all(map(_is_one_way, path.parts))


class VirtuosoDialect(StoreDialect):
    """Virtuoso 7 gives wrong rows, with no error, for each of the standard spellings that are replaced here."""

    def comes_first(self, form: forms.Form) -> bool:
        return isinstance(form, forms.Extreme) or (isinstance(form, forms.Filter) and not self.can_take(form))

    def can_take(self, form: forms.Form) -> bool:
        """Tests of listed things are where it goes wrong most, and where there is least to fetch."""
        match form:
            case forms.Extreme(_, by, _, rank, count) if (count or rank > 1) and not isinstance(by, forms.Along):
                return False
            case forms.Filter(base) | forms.Extreme(base) | forms.Every(base):
                return not (isinstance(base, forms.Named) or self.comes_first(base))
            case forms.Summary(_, path) | forms.Members(path):
                # It loses rows of a union that is grouped.
                return _is_one_way(path)
            case forms.Some(things):
                return not self.comes_first(things)
        return True

    def can_send(self, query: str) -> bool:
        if NOTHING_AT_ALL in query and "GROUP BY" in query:
            # It makes one group of no rows.
            return False
        # A longer query takes it seconds to compile, and some have brought it down.
        return query.count("SELECT") <= _MAX_SUBQUERIES and super().can_send(query)

    def listed(self, variable: str, terms: Iterable[Term]) -> Pattern:
        return [subquery(f"DISTINCT {variable}", super().listed(variable, terms))]

    def once_each(self, variable: str, pattern: Pattern) -> Pattern:
        return [braced(pattern)]

    def link(self, start: str, path: Path, end: str) -> Pattern:
        if path.shape == "step":
            return super().link(start, path, end)
        if path.shape == "either" and _is_one_way(path):
            predicate, names = self.fresh(), ", ".join(written(each.predicate) for each in path.parts)
            first, second = (end, start) if path.parts[0].backwards else (start, end)
            return [f"{first} {predicate} {second} .", f"FILTER({predicate} IN ({names}))"]
        if path.shape == "either":
            return [braced(union([self.link(start, each, end) for each in path.parts], start))]
        if path.shape == "chain":
            stops = [start, *(self.fresh() for _ in path.parts[1:]), end]
            return [part for at, each in enumerate(path.parts) for part in self.link(stops[at], each, stops[at + 1])]
        once = subquery(f"{start} {end}", self.link(start, path.parts[0], end))
        return [f"{once} OPTION(TRANSITIVE, t_distinct, t_in({start}), t_out({end}), t_min(0)) ."]

    def without(self, base: Pattern, thing: str, others: Pattern) -> Pattern:
        count, each = self.fresh(), f"DISTINCT {thing}"
        beside = f"OPTIONAL {grouped(f'(COUNT(*) AS {count})', others, thing)}"
        return [subquery(each, [subquery(each, base), beside, f"FILTER(!BOUND({count}))"])]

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
