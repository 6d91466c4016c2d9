"""The packed forest: Tomita's generalised LR parser, on the same table as the deterministic one."""

from __future__ import annotations

from typing import NamedTuple

from sed.base.tuples import made
from sed.meaning.diagnostics import NoParse
from sed.meaning.lattice import Edge, Lattice
from sed.meaning.senses import Extent
from sed.syntax.grammar import Grammar, Production
from sed.syntax.table import START

# Enough for some ninety prepositional phrases in a row, and refused within seconds.
MAX_REDUCTIONS = 600_000


class ForestNode:
    """All the ways in which one symbol, with one head word, spans some tokens. A word has an edge and no ways."""

    __slots__ = ("edge", "end", "head", "start", "ways")

    def __init__(self, start: int, end: int, head: int, edge: Edge | None = None) -> None:
        self.start, self.end, self.head, self.edge = start, end, head, edge
        self.ways: dict[tuple[int, tuple[ForestNode, ...]], Way] = {}


class Way(NamedTuple):
    production: Production
    children: tuple[ForestNode, ...]


class Forest(NamedTuple):
    """`roots` is empty if there is no parse. Then `reached` is the token where the `expected` terminals were not."""

    roots: tuple[ForestNode, ...]
    reached: int
    expected: frozenset[str]


class _Vertex:
    """A vertex of the graph-structured stack."""

    __slots__ = ("links", "state")

    def __init__(self, state: int) -> None:
        self.state = state
        self.links: dict[tuple[ForestNode, _Vertex], None] = {}


def _paths(vertex: _Vertex, length: int, last: ForestNode) -> list[tuple[_Vertex, tuple[ForestNode, ...]]]:
    """Each way back from a vertex over so many nodes, with those nodes and then the `last`."""
    paths: list[tuple[_Vertex, tuple[ForestNode, ...]]] = [(below, (node, last)) for node, below in vertex.links]
    for _ in range(length - 1):
        paths = [(below, (node, *children)) for above, children in paths for node, below in above.links]
    return paths


def _reduce(
    grammar: Grammar, level: dict[int, _Vertex], position: int, wanted: int, strict: bool, work: int
) -> tuple[list[ForestNode], int]:
    """Build all that ends here and can be followed by a `wanted` terminal. Return any whole sentences, and the work."""
    moves, roots = grammar.moves, []
    nodes: dict[tuple[str, int, int], ForestNode] = {}
    reductions: dict[int, list[Production]] = {}
    # No rule is empty, so a new link leads only to finished levels, and is reduced through exactly once.
    pending = [(vertex.state, link) for vertex in level.values() for link in vertex.links]
    for state, (last, before) in pending:
        if state not in reductions:
            reductions[state] = [
                production
                for follow, production in grammar.reductions[state]
                if follow & wanted and not (strict and production.rule and production.rule.loose)
            ]
        for production in reductions[state]:
            left, size, head_at = production.left, production.size, production.head_at
            for below, children in _paths(before, size - 1, last) if size > 1 else ((before, (last,)),):
                work += 1
                key = (left, children[0].start, children[head_at].head)
                if (node := nodes.get(key)) is None:
                    node = nodes[key] = ForestNode(key[1], position, key[2])
                if (way := (id(production), children)) not in node.ways:
                    node.ways[way] = made(Way, (production, children))
                if left == START:
                    roots.append(node)
                    continue
                reached, link = moves[below.state][left], (node, below)
                if (target := level.get(reached)) is None:
                    target = level[reached] = _Vertex(reached)
                if link not in target.links:
                    target.links[link] = None
                    pending.append((reached, link))
        if work > MAX_REDUCTIONS:
            break
    return roots, work


def parse_forest(grammar: Grammar, lattice: Lattice, *, strict: bool = False) -> Forest:
    """Find every reading. A strict parse takes none of the liberties of speech."""
    size, moves = len(lattice), grammar.moves
    levels: list[dict[int, _Vertex]] = [{} for _ in range(size + 1)]
    levels[0][0] = _Vertex(0)
    roots: list[ForestNode] = []
    reached, work = 0, 0
    for position, level in enumerate(levels):
        if not level:
            continue
        reached = position
        edges = [edge for edge in lattice[position] if not (strict and edge.loose)] if position < size else []
        wanted = grammar.end_bit if position == size else 0
        for edge in edges:
            wanted |= grammar.bits.get(edge.terminal, 0)
        roots, work = _reduce(grammar, level, position, wanted, strict, work)
        if work > MAX_REDUCTIONS:
            span = Extent(lattice[0][0].word.span.start, lattice[position - 1][0].word.span.end)
            raise NoParse("too-complex", "this sentence has too many readings", span, "Split it into shorter ones.")
        rows = [(moves[state], vertex) for state, vertex in level.items()]
        for edge in edges:
            terminal, following = edge.terminal, levels[edge.end]
            leaf = ForestNode(edge.start, edge.end, edge.start, edge)
            for row, vertex in rows:
                if terminal in row:
                    state = row[terminal]
                    (following.get(state) or following.setdefault(state, _Vertex(state))).links[leaf, vertex] = None
    if roots:
        return Forest(tuple(dict.fromkeys(roots)), reached, frozenset())
    return Forest(
        (), reached, frozenset(grammar.bits.keys() & set().union(*(moves[other] for other in levels[reached])))
    )


def within(lattice: Lattice, bound: int) -> Lattice:
    """Without the words that can be in no parse cheaper than `bound`, since the words around them cost too much."""
    size = len(lattice)
    before, after = [0] + [bound] * size, [bound] * size + [0]
    for edges in lattice:
        for edge in edges:
            before[edge.end] = min(before[edge.end], before[edge.start] + edge.cost)
    for edges in reversed(lattice):
        for edge in edges:
            after[edge.start] = min(after[edge.start], after[edge.end] + edge.cost)
    return [[edge for edge in edges if before[edge.start] + edge.cost + after[edge.end] < bound] for edges in lattice]
