"""What a store can say of its facts as a whole, so that they need not be fetched to find it out."""

from collections import defaultdict
from collections.abc import Collection
from functools import cached_property
from typing import Any

from sed.world.signatures import DATES, NUMBERS, TEXTS, TRUTHS, sort_test
from sed.world.sources.connection import Connection
from sed.world.terms import BUILT_IN, XSD, Literal, Term, written

_SAMPLED = 20


def _is_own(variable: str) -> str:
    """In SPARQL, that a term is an IRI of the world's own."""
    others = (f"!STRSTARTS(STR({variable}), {written(Literal(each))})" for each in BUILT_IN)
    return " && ".join([f"isIRI({variable})", *others])


class Survey:
    """Each thing is asked once. A new utterance has a new survey."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._counts: dict[Term, dict[str, int]] = {}
        self._datasets: dict[frozenset[str], str | None] = {}
        self._samples: dict[str, list[Term]] = {}
        self._floats: dict[str, bool] = {}

    @cached_property
    def summaries(self) -> dict[str, set[tuple[Any, Any]]]:
        """For each predicate, the classes of its subjects with the classes or sorts of its values."""
        anywhere = self._connection.anywhere
        # A type that is no class, such as owl:NamedIndividual, must not pass for the only one that a thing has.
        types = [
            f"OPTIONAL {{ {anywhere(f'{end} a {end}_type', f'{end}_graph')} FILTER({_is_own(f'{end}_type')}) }}"
            for end in ("?s", "?o")
        ]
        sort = written(Literal(TEXTS))
        for each in (NUMBERS, DATES, TRUTHS):
            sort = f"IF({sort_test(each, 'STR(?o)')}, {written(Literal(each))}, {sort})"
        facts = f"{anywhere('?s ?p ?o')} FILTER({_is_own('?p')})"
        pattern = f'{facts} {" ".join(types)} BIND(IF(isLiteral(?o), {sort}, "") AS ?sort)'
        found: dict[str, set[tuple[Any, Any]]] = defaultdict(set)
        for row in self._connection.endpoint.pages("?p ?s_type ?o_type ?sort", pattern):
            found[row["p"]].add(((row.get("s_type"),), (row["sort"].text or row.get("o_type"),)))
        return dict(found)

    @cached_property
    def sizes(self) -> dict[str, tuple[int, ...]]:
        """For each predicate, its numbers of facts, of subjects and of values."""
        facts = f"{{ SELECT DISTINCT ?s ?p ?o {{ {self._connection.anywhere('?s ?p ?o')} }} }}"
        columns = "(COUNT(*) AS ?facts) (COUNT(DISTINCT ?s) AS ?subjects) (COUNT(DISTINCT ?o) AS ?values)"
        rows = self._connection.endpoint.pages(
            "?p ?facts ?subjects ?values", f"{{ SELECT ?p {columns} {{ {facts} }} GROUP BY ?p }}"
        )
        return {row["p"]: tuple(int(row[each].text) for each in ("facts", "subjects", "values")) for row in rows}

    def counts(self, value: Term) -> dict[str, int]:
        """How many things have a value, by each predicate."""
        if value not in self._counts:
            facts = self._connection.anywhere(f"VALUES ?o {{ {' '.join(self._connection.spellings(value))} }} ?s ?p ?o")
            counted = f"{{ SELECT ?p (COUNT(DISTINCT ?s) AS ?n) {{ {facts} }} GROUP BY ?p }}"
            self._counts[value] = {
                row["p"]: int(row["n"].text) for row in self._connection.endpoint.pages("?p ?n", counted)
            }
        return self._counts[value]

    def sample(self, predicate: str) -> list[Term]:
        """Values from both ends of their order, which is where those of another sort would be."""
        if predicate not in self._samples:
            values = f"SELECT DISTINCT ?o {{ {self._connection.anywhere(f'?s {written(predicate)} ?o')} }}"
            ends = (f"{values} ORDER BY {order}(?o) LIMIT {_SAMPLED}" for order in ("ASC", "DESC"))
            rows = self._connection.endpoint.select(next(ends))
            rows += self._connection.endpoint.select(next(ends)) if len(rows) == _SAMPLED else []
            self._samples[predicate] = [row["o"] for row in rows]
        return self._samples[predicate]

    def dataset(self, predicates: Collection[str]) -> str | None:
        if (key := frozenset(predicates)) not in self._datasets:
            self._datasets[key] = self._connection.dataset(key)
        return self._datasets[key]

    def has_floats(self, predicate: str) -> bool:
        if predicate not in self._floats:
            facts = f"{self._connection.anywhere(f'?s {written(predicate)} ?o')} FILTER(DATATYPE(?o) = <{XSD}float>)"
            self._floats[predicate] = bool(self._connection.endpoint.select(f"SELECT ?s {{ {facts} }} LIMIT 1"))
        return self._floats[predicate]
