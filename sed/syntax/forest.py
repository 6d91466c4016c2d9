"""The packed forest: Tomita's generalised LR parser, on the same table as the deterministic one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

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
    """`roots` is empty if there is no parse. Then `reached` is the token that nothing could follow on to."""

    roots: tuple[ForestNode, ...]
    reached: int
    expected: frozenset[str]


class _Vertex:
    """A vertex of the graph-structured stack."""

    __slots__ = ("links", "state")

    def __init__(self, state: int) -> None:
        self.state = state
        self.links: dict[tuple[ForestNode, _Vertex], None] = {}


def _paths(
    vertex: _Vertex, length: int, children: tuple[ForestNode, ...]
) -> Iterator[tuple[_Vertex, tuple[ForestNode, ...]]]:
    if length == 0:
        yield vertex, children
        return
    for node, below in vertex.links:
        yield from _paths(below, length - 1, (node, *children))


def parse_forest(grammar: Grammar, lattice: Lattice, *, strict: bool = False) -> Forest:
    """Find every reading. A strict parse takes none of the liberties of speech."""
    size = len(lattice)
    levels: list[dict[int, _Vertex]] = [{} for _ in range(size + 1)]
    levels[0][0] = _Vertex(0)
    roots: dict[ForestNode, None] = {}
    reached, work = 0, 0
    for position, level in enumerate(levels):
        if not level:
            continue
        reached = position
        edges = [e for e in lattice[position] if not (strict and e.loose)] if position < size else []
        wanted = grammar.end_bit if position == size else 0
        for edge in edges:
            wanted |= grammar.bits.get(edge.terminal, 0)
        nodes: dict[tuple[str, int, int], ForestNode] = {}
        # No rule is empty, so a new link leads only to finished levels, and is reduced through exactly once.
        pending = [(vertex, link) for vertex in level.values() for link in vertex.links]
        for vertex, (last, before) in pending:
            for follow, production in grammar.reductions[vertex.state]:
                rule = production.rule
                if not follow & wanted or (strict and rule and rule.loose):
                    continue
                head_at = production.kept.index(rule.head) if rule else 0
                for below, children in _paths(before, production.size - 1, (last,)):
                    work += 1
                    key = (production.left, children[0].start, children[head_at].head)
                    node = nodes.get(key) or nodes.setdefault(key, ForestNode(key[1], position, key[2]))
                    node.ways[id(production), children] = Way(production, children)
                    if production.left == START:
                        roots[node] = None
                        continue
                    target = _vertex(level, grammar.moves[below.state][production.left])
                    if (node, below) not in target.links:
                        target.links[node, below] = None
                        pending.append((target, (node, below)))
            if work > MAX_REDUCTIONS:
                span = Extent(lattice[0][0].word.span.start, lattice[position - 1][0].word.span.end)
                raise NoParse("too-complex", "this sentence has too many readings", span, "Split it into shorter ones.")
        for edge in edges:
            leaf = ForestNode(edge.start, edge.end, edge.start, edge)
            for vertex in level.values():
                if edge.terminal in grammar.moves[vertex.state]:
                    _vertex(levels[edge.end], grammar.moves[vertex.state][edge.terminal]).links[leaf, vertex] = None
    expected = frozenset(
        symbol for state in levels[reached] for symbol in grammar.moves[state] if symbol in grammar.bits
    )
    return Forest(tuple(roots), reached, expected)


def _vertex(level: dict[int, _Vertex], state: int) -> _Vertex:
    return level.get(state) or level.setdefault(state, _Vertex(state))
