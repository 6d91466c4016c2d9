"""Single trees out of a forest, and the meaning of a tree."""

from __future__ import annotations

import itertools
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from sed.meaning.frames import CaseFrame
from sed.meaning.lattice import Edge
from sed.syntax.enquiries import Conventions, Parse, enquiries_about
from sed.syntax.forest import ForestNode, Way

# Whether a word, or one way of building a node, is still allowed.
Allowed = Callable[[Edge | Way], bool]
# Ranks a cheaper tree above any preference for low attachment.
_COST_WEIGHT = 1_000_000


class Tree(NamedTuple):
    node: ForestNode
    way: Way | None
    children: tuple[Tree, ...]
    cost: int
    # The same for trees that differ only in where their modifiers attach.
    shape: int = 0

    @property
    def grammar_cost(self) -> int:
        return self.cost // _COST_WEIGHT


def bottom_up(roots: Sequence[ForestNode]) -> list[ForestNode]:
    """The nodes under these roots, each after all of its descendants."""
    order: dict[ForestNode, None] = {}
    seen = set(roots)
    pending = [(root, _below(root)) for root in roots]
    while pending:
        _, children = pending[-1]
        child = next((child for child in children if child not in seen), None)
        if child is None:
            order[pending.pop()[0]] = None
        else:
            seen.add(child)
            pending.append((child, _below(child)))
    return list(order)


def _below(node: ForestNode) -> Iterator[ForestNode]:
    return (child for way in node.ways.values() for child in way.children)


def _own_cost(way: Way, preferences: Mapping[str, int]) -> int:
    rule = way.production.rule
    # The narrower the phrase that a modifier joins, the lower it is attached.
    width = way.children[0].end - way.children[0].start if rule and rule.attaches else 0
    return (way.production.cost + (preferences.get(rule.name, 0) if rule else 0)) * _COST_WEIGHT + width


def _mark(part: str) -> int:
    return zlib.crc32(part.encode())


def _counts(order: Sequence[ForestNode], allowed: Allowed) -> dict[ForestNode, int]:
    counts: dict[ForestNode, int] = {}
    for node in order:
        total = int(allowed(node.edge)) if node.edge else 0
        for way in node.ways.values():
            product = 1
            for child in way.children:
                product *= counts[child]
            if product and allowed(way):
                total += product
        counts[node] = total
    return counts


def count_trees(roots: Sequence[ForestNode], order: Sequence[ForestNode], allowed: Allowed) -> int:
    counts = _counts(order, allowed)
    return sum(counts[root] for root in roots)


def live_nodes(roots: Sequence[ForestNode], order: Sequence[ForestNode], allowed: Allowed) -> list[ForestNode]:
    """The nodes that some allowed tree still has."""
    counts = _counts(order, allowed)
    live = {root for root in roots if counts[root]}
    for node in reversed(order):
        for way in node.ways.values() if node in live else ():
            if allowed(way) and all(counts[child] for child in way.children):
                live.update(way.children)
    return [node for node in order if node in live]


def best_trees(
    roots: Sequence[ForestNode],
    order: Sequence[ForestNode],
    limit: int,
    allowed: Allowed | None = None,
    preferences: Mapping[str, int] | None = None,
    *,
    by_shape: bool = False,
) -> list[Tree]:
    """The cheapest trees, up to `limit` of them. Among equals, those that attach their modifiers lowest come first.

    With nothing to say what is `allowed`, trees that differ only in attachment count as one: the desk will redo that.
    They are told by their equal costs, or `by_shape`, which keeps other trees that merely cost the same.
    `preferences` add to the costs of some rules.
    """

    def cheapest(trees: list[Tree]) -> list[Tree]:
        trees.sort(key=lambda tree: tree.cost)
        if by_shape:
            first: dict[int, Tree] = {}
            trees = [tree for tree in trees if first.setdefault(tree.shape, tree) is tree]
        elif allowed is None:
            trees = list({tree.grammar_cost: tree for tree in reversed(trees)}.values())[::-1]
        return trees[:limit]

    found: dict[ForestNode, list[Tree]] = {}
    for node in order:
        trees = (
            [Tree(node, None, (), node.edge.cost * _COST_WEIGHT, _mark(f"{node.edge[:3]}") if by_shape else 0)]
            if node.edge and (not allowed or allowed(node.edge))
            else []
        )
        for way in node.ways.values():
            if not allowed or allowed(way):
                combinations = itertools.product(*(found[child] for child in way.children))
                own = _own_cost(way, preferences or {})
                rule = way.production.rule
                is_marked = by_shape and rule and not rule.attaches and len(way.children) > 1
                mark = _mark(f"{rule.name} {node.head}") if rule and is_marked else 0
                trees += [
                    Tree(
                        node, way, children, own + sum(c.cost for c in children), mark + sum(c.shape for c in children)
                    )
                    for children in itertools.islice(combinations, limit if allowed else limit * limit)
                ]
        found[node] = cheapest(trees)
    return cheapest([tree for root in roots for tree in found[root]])


def subtrees(tree: Tree) -> list[Tree]:
    """Every subtree, children before parents and left before right."""
    found, pending = [], [tree]
    while pending:
        found.append(pending.pop())
        pending += found[-1].children
    return found[::-1]


def parse_of(tree: Tree, conventions: Conventions) -> Parse:
    """Run the semantic rules in the order that the deterministic parser would."""
    frames: list[CaseFrame] = []
    values: list[Any] = []
    edges: list[Edge] = []
    for node, way, *_ in subtrees(tree):
        if node.edge:
            values.append(node.edge.word)
            edges.append(node.edge)
        elif way and way.production.means:
            size = way.production.size
            values[-size:] = [way.production.means(values[-size:], frames.append)]
    enquiries = [enquiry for frame in frames for enquiry in enquiries_about(frame, conventions)]
    return Parse(enquiries, tree.grammar_cost, edges)
