"""PATI: the priority relation graph, its minimal edges, and the scores that follow (sections II to IV)."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping

# A multiset of rules, in order.
Rules = tuple[str, ...]
# From what only a wrong tree has, to what only the right one has.
Edge = tuple[Rules, Rules]
# Stands for a count of nothing, which has no logarithm.
_SMOOTHED_ZERO = 0.5


def difference(first: Rules, second: Rules) -> Rules:
    return tuple(sorted((Counter(first) - Counter(second)).elements()))


def priority_pairs(right: Rules, wrong: Iterable[Rules]) -> list[Edge]:
    """Definition 1. A tree with the very same rules has no difference to learn from."""
    pairs = [(difference(each, right), difference(right, each)) for each in wrong]
    return [pair for pair in pairs if any(pair)]


def minimal_edges(graph: Mapping[Edge, int]) -> dict[Edge, int]:
    """Definitions 3 to 5: the edges that no other subsumes, each with the weights of those that it does."""
    bits: dict[tuple[int, str, int], int] = {}

    def as_set(edge: Edge) -> int:
        """A rule's second use is another member than its first, so that subsets are those of multisets."""
        members = ((end, rule, n) for end in (0, 1) for rule, count in Counter(edge[end]).items() for n in range(count))
        return sum(bits.setdefault(member, 1 << len(bits)) for member in members)

    minimal: dict[int, Edge] = {}
    weights: dict[Edge, int] = {}
    for edge in sorted(graph, key=lambda each: (len(each[0]) + len(each[1]), each)):
        own = as_set(edge)
        subsuming = [other for its, other in minimal.items() if its & own == its]
        if not subsuming:
            minimal[own] = edge
        for each in subsuming or [edge]:
            weights[each] = weights.get(each, 0) + graph[edge]
    return weights


def frequency_ratio(pati: Mapping[Edge, int], edge: Edge) -> float:
    weights = pati.get(edge, 0), pati.get((edge[1], edge[0]), 0)
    return min(weights) / max(weights)


def ambiguity_complexity(pati: Mapping[Edge, int], sentences: int) -> float:
    return sum(pati.values()) / sentences if sentences else 0.0


def rule_preferences(pati: Mapping[Edge, int]) -> dict[str, float]:
    """RP: the logarithm of how much more often a rule is on the right side of a difference than on the wrong."""
    low: Counter[str] = Counter()
    high: Counter[str] = Counter()
    for (wrong, right), weight in pati.items():
        low.update(dict.fromkeys(wrong, weight))
        high.update(dict.fromkeys(right, weight))
    return {
        rule: math.log(high[rule] or _SMOOTHED_ZERO) - math.log(low[rule] or _SMOOTHED_ZERO)
        for rule in sorted(low.keys() | high.keys())
    }


def syntactic_preference(rules: Rules, scores: Mapping[str, float]) -> float:
    """SP."""
    return sum(scores.get(rule, 0.0) for rule in rules)
