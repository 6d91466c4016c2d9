"""What is learnt of a store once: its graphs, its blank nodes, and where it departs from the standard."""

import itertools
from collections.abc import Collection, Iterator, Sequence

from sed.errors import SedError
from sed.world.sources.blanks import with_stable_blanks
from sed.world.sources.endpoint import IN_FULL, Endpoint, Row
from sed.world.sources.transport import RefusedQueryError
from sed.world.terms import XSD, Literal, Term, Triple, is_blank, written

MAX_BLANK_FACTS = 100_000
_MAX_GRAPHS_MERGED = 500
# How a store says that it does not know a word. Any other refusal may pass, and says nothing of its graphs.
_NOT_UNDERSTOOD = (400, 422, 501)
# Virtuoso keeps thousands of facts about itself among the user's.
_VIRTUOSO_SCHEMA = "http://www.openlinksw.com/schemas/virtrdf#"
_VIRTUOSO_GRAPHS = (
    _VIRTUOSO_SCHEMA,
    "http://www.w3.org/ns/ldp#",
    "http://www.w3.org/2002/07/owl#",
    "urn:activitystreams-owl:map",
)
_SERVICE = "http://www.w3.org/ns/sparql-service-description#Service"


class Connection:
    def __init__(self, endpoint: Endpoint) -> None:
        self.endpoint = endpoint
        try:
            self._has_graphs = bool(endpoint.select("SELECT ?g { GRAPH ?g { ?s ?p ?o } } LIMIT 1"))
        except RefusedQueryError as error:
            if error.status not in _NOT_UNDERSTOOD:
                raise
            self._has_graphs = False
        self.is_virtuoso = endpoint.server.startswith("Virtuoso")
        self._own_graphs = self._housekeeping() if self._has_graphs else []
        self.is_virtuoso |= bool(self._own_graphs)
        self.is_empty = not endpoint.select(f"SELECT ?s {{ {self.anywhere('?s ?p ?o')} }} LIMIT 1")
        blank_facts = self._blank_facts()
        self.omits_blanks = blank_facts is None
        self.blank_facts = with_stable_blanks(blank_facts or [])

    def _housekeeping(self) -> list[str]:
        """The graphs that are the store's own."""
        if not self.endpoint.select(f"SELECT ?s {{ GRAPH {written(_VIRTUOSO_SCHEMA)} {{ ?s ?p ?o }} }} LIMIT 1"):
            return []
        services = self.endpoint.pages("?g", f"GRAPH ?g {{ ?g a {written(_SERVICE)} }}")
        return [*_VIRTUOSO_GRAPHS, *(row["g"] for row in services)]

    def anywhere(self, pattern: str, graph: str = "?g") -> str:
        named = f"GRAPH {graph} {{ {pattern} }}"
        if self._own_graphs:
            # Its default graph is all the others together.
            return f"{{ {named} FILTER({graph} NOT IN ({', '.join(map(written, self._own_graphs))})) }}"
        return f"{{ {pattern} }} UNION {{ {named} }}" if self._has_graphs else f"{{ {pattern} }}"

    def spellings(self, term: Term) -> list[str]:
        """Each way in which a store may hold a term."""
        spelt = [written(term)]
        if isinstance(term, Literal) and term.datatype == XSD + "boolean" and term.truth is not None:
            spelt.append(written(Literal(str(int(term.truth)), term.datatype)))
        elif isinstance(term, Literal) and term.datatype == XSD + "string" and self.is_virtuoso:
            spelt.append(f"{spelt[0]}^^{written(term.datatype)}")
        return spelt

    def dataset(self, predicates: Collection[str]) -> str | None:
        """The clause that makes one graph of all the facts with these predicates. None if there can be none."""
        if self._own_graphs:
            return " ".join(f"NOT FROM {written(graph)}" for graph in self._own_graphs)
        if not (self._has_graphs and predicates):
            return ""
        endpoint, facts = self.endpoint, f"VALUES ?p {{ {' '.join(map(written, sorted(predicates)))} }} ?s ?p ?o"
        if endpoint.select(f"SELECT ?s {{ {facts} }} LIMIT 1"):
            # In many stores the default graph is all the others together.
            beyond = f"SELECT ?s {{ GRAPH ?g {{ {facts} }} FILTER NOT EXISTS {{ ?s ?p ?o }} }} LIMIT 1"
            return None if endpoint.select(beyond) else ""
        rows = itertools.islice(endpoint.pages("?g", f"GRAPH ?g {{ {facts} }}"), _MAX_GRAPHS_MERGED + 1)
        graphs = [row["g"] for row in rows]
        if len(graphs) > _MAX_GRAPHS_MERGED or any(map(is_blank, graphs)):
            return None
        return " ".join(f"FROM {written(graph)}" for graph in graphs)

    def _in_full(self, variables: str, pattern: str, values: Sequence[str] = ("?o",)) -> tuple[str, str]:
        """Virtuoso writes six digits of a double, and takes true for 1, unless it is asked for their text."""
        for each in values if self.is_virtuoso else ():
            if each in variables.split():
                variables += f" {each}{IN_FULL}"
                pattern += f' BIND(IF(isLiteral({each}), SUBSTR(STR({each}), 1, 40), "") AS {each}{IN_FULL})'
        return variables, pattern

    def rows(self, variables: str, pattern: str) -> Iterator[Row]:
        return self.endpoint.pages(*self._in_full(variables, pattern))

    def answers(self, variables: Sequence[str], pattern: str, dataset: str) -> list[Row]:
        """Where there turn out to be doubles, they are asked for again in full."""
        rows = list(self.endpoint.pages(" ".join(variables), pattern, dataset))
        floating = {f"?{name}" for row in rows for name, e in row.items() if isinstance(e, Literal) and e.is_floating}
        if not (floating and self.is_virtuoso):
            return rows
        return list(self.endpoint.pages(*self._in_full(" ".join(variables), pattern, sorted(floating)), dataset))

    def _blank_facts(self) -> list[Triple] | None:
        """None if there are too many. No query can name a blank node, so they are all read now."""
        endpoint = self.endpoint
        variables, pattern = self._in_full(
            "?s ?p ?o", f"{self.anywhere('?s ?p ?o')} FILTER(isBlank(?s) || isBlank(?o))"
        )
        query = f"SELECT DISTINCT {variables} {{ {pattern} }}"
        rows = endpoint.select(f"{query} LIMIT {MAX_BLANK_FACTS + 1}")
        total = len(rows) if endpoint.is_surely_whole(rows) else endpoint.count("*", f"{{ {query} }}")
        if total > MAX_BLANK_FACTS:
            return None
        if len(rows) < total:
            rows = self._in_pages(variables, pattern, total)
        return [(row["s"], row["p"], row["o"]) for row in rows]

    def _in_pages(self, variables: str, pattern: str, total: int) -> list[Row]:
        """A blank node's label need hold only within one answer. Pages overlap, to show that this store's last."""
        rows = self.endpoint.page(variables, pattern, 0)
        overlap = max(1, len(rows) // 20)
        while len(rows) < total:
            page = self.endpoint.page(variables, pattern, len(rows) - overlap)
            if len(page) <= overlap or page[:overlap] != rows[-overlap:]:
                message = f"the store has {total:,} facts with blank nodes, and will give only {len(rows):,} together"
                hint = "Raise the store's limit on the rows of an answer, or give those nodes IRIs."
                raise SedError("endpoint-partial", message, place=self.endpoint.place, hint=hint)
            rows += page[overlap:]
        return rows
