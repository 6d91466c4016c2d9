"""Single trees out of a forest, and the meaning of a tree."""

from __future__ import annotations

import itertools
import math
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from sed.base.tuples import made
from sed.meaning.enquiry import Enquiry
from sed.meaning.frames import CaseFrame
from sed.meaning.lattice import Edge
from sed.syntax.enquiries import Conventions, Parse, enquiries_about
from sed.syntax.forest import ForestNode, Way

# Whether a word, or one way of building a node, is still allowed.
Allowed = Callable[[Edge | Way], bool]
# Ranks a cheaper tree above any preference for low attachment.
_COST_WEIGHT = 1_000_000
# A tree in the making: its cost; its shape, which is the same wherever its modifiers attach; its node, way and parts.
_Joining = tuple[int, int, ForestNode, Way | None, tuple[Any, ...]]
_COST = itemgetter(0)


class Tree(NamedTuple):
    node: ForestNode
    way: Way | None
    children: tuple[Tree, ...]
    cost: int

    @property
    def grammar_cost(self) -> int:
        return self.cost // _COST_WEIGHT


def bottom_up(roots: Sequence[ForestNode]) -> list[ForestNode]:
    """The nodes under these roots, each after all of its descendants."""
    order: list[ForestNode] = []
    seen: set[ForestNode] = set()
    # A node is here twice: alone, to be gone into, and in a tuple, to be listed once that is done.
    pending: list[ForestNode | tuple[ForestNode]] = list(roots)
    while pending:
        node = pending.pop()
        if isinstance(node, tuple):
            order += node
        elif node not in seen:
            seen.add(node)
            pending.append((node,))
            for _, children in reversed(node.ways.values()):
                pending += children[::-1]
    return order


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
    margin: float = math.inf,
) -> list[Tree]:
    """The cheapest trees, up to `limit` of them. Among equals, those that attach their modifiers lowest come first.

    With nothing to say what is `allowed`, trees that differ only in attachment count as one: the desk will redo that.
    They are told by their equal costs, or `by_shape`, which keeps other trees that merely cost the same.
    `preferences` add to the costs of some rules. No tree is given that costs `margin` more than the cheapest.
    """
    most = limit if allowed else limit * limit

    def cheapest(trees: list[_Joining]) -> list[_Joining]:
        trees.sort(key=_COST)
        kept: list[_Joining] = []
        seen = set()
        bound = (trees[0][0] // _COST_WEIGHT + margin) * _COST_WEIGHT if trees else 0
        for tree in trees:
            if tree[0] >= bound:
                break
            likeness = tree[1] if by_shape else len(kept) if allowed else tree[0] // _COST_WEIGHT
            if likeness not in seen:
                seen.add(likeness)
                kept.append(tree)
                if len(kept) == limit:
                    break
        return kept

    found: dict[ForestNode, list[_Joining]] = {}
    for node in order:
        if edge := node.edge:
            mark = _mark(f"{edge[:3]}") if by_shape else 0
            found[node] = [(edge.cost * _COST_WEIGHT, mark, node, None, ())] if not allowed or allowed(edge) else []
            continue
        trees: list[_Joining] = []
        for way in node.ways.values():
            if allowed and not allowed(way):
                continue
            production, children = way
            rule, first = production.rule, children[0]
            own = (production.cost + (preferences.get(rule.name, 0) if preferences and rule else 0)) * _COST_WEIGHT
            if rule and rule.attaches:
                # The narrower the phrase that a modifier joins, the lower it is attached.
                own += first.end - first.start
            if len(children) == 1:
                trees += [(own + each[0], each[1], node, way, (each,)) for each in found[first]]
                continue
            mark = _mark(f"{rule.name} {node.head}") if by_shape and rule and not rule.attaches else 0
            for parts in itertools.islice(itertools.product(*map(found.__getitem__, children)), most):
                cost, shape = own, mark
                for part in parts:
                    cost += part[0]
                    shape += part[1]
                trees.append((cost, shape, node, way, parts))
        # One way with one child only passes on what has been chosen already.
        found[node] = trees if len(trees) < 2 or (len(node.ways) == 1 == len(children)) else cheapest(trees)
    return _built(cheapest([tree for root in roots for tree in found[root]]))


def _built(chosen: list[_Joining]) -> list[Tree]:
    """Trees that have a phrase in common share it."""
    order, pending = [], list(chosen)
    while pending:
        order.append(pending.pop())
        pending += order[-1][4]
    trees: dict[int, Tree] = {}
    for each in reversed(order):
        if id(each) not in trees:
            cost, _, node, way, parts = each
            trees[id(each)] = made(Tree, (node, way, tuple([trees[id(part)] for part in parts]), cost))
    return [trees[id(each)] for each in chosen]


def subtrees(tree: Tree) -> list[Tree]:
    """Every subtree, children before parents and left before right."""
    trees, pending = [], [tree]
    while pending:
        trees.append(pending.pop())
        pending += trees[-1].children
    return trees[::-1]


def parse_of(tree: Tree, conventions: Conventions) -> Parse:
    return next(parses_of([tree], conventions))


def parses_of(trees: Sequence[Tree], conventions: Conventions) -> Iterator[Parse]:
    """Run the semantic rules in the order that the deterministic parser would, once for a phrase that trees share."""
    # Each subtree's meaning, with the clauses that end in it and its words.
    known: dict[int, tuple[Any, list[CaseFrame], list[Edge]]] = {}
    asked: dict[int, list[Enquiry]] = {}
    for tree in trees:
        order, pending = [], [tree]
        while pending:
            if id(part := pending.pop()) not in known:
                order.append(part)
                pending += part.children
        for part in reversed(order):
            node, way, children, _ = part
            if node.edge:
                known[id(part)] = node.edge.word, [], [node.edge]
            elif way and way.production.means:
                values, frames, edges = [], [], []
                for child in children:
                    value, its_frames, its_edges = known[id(child)]
                    values.append(value)
                    frames += its_frames
                    edges += its_edges
                known[id(part)] = way.production.means(values, frames.append), frames, edges
            else:
                known[id(part)] = known[id(children[0])]
        _, frames, edges = known[id(tree)]
        for frame in frames:
            if id(frame) not in asked:
                asked[id(frame)] = enquiries_about(frame, conventions)
        yield Parse([enquiry for frame in frames for enquiry in asked[id(frame)]], tree.grammar_cost, edges)
