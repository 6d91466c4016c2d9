"""Building the SLR table that both parsers run. Conflicts are left in: each driver meets them in its own way."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

START = "Sentence"
END = "$"
# The rule number of a production that only collects a cost, and has no node in any tree.
TOLL = -1


def _with_tolls(grammar: dict[str, Any]) -> list[Any]:
    """Charge each rule's cost as its last constituent begins, where a parser with little lookahead can weigh it.

    A -> X Y with a cost becomes A -> X' Y and X' -> X, and the cost moves to the second.
    """
    nonterminals = {production[0] for production in grammar["productions"]}
    productions, tolls = [], {}
    for left, right, rule, kept in grammar["productions"]:
        cost = grammar["rules"][rule]["cost"]
        if cost and len(right) > 1 and right[-1] in nonterminals:
            toll = f"{right[-2]}'{cost}"
            tolls[toll] = [toll, [right[-2]], TOLL, [0], cost]
            right, cost = [*right[:-2], toll, right[-1]], 0
        productions.append([left, right, rule, kept, cost])
    return productions + list(tolls.values())


def _follow_sets(productions: list[Any], bits: dict[str, int]) -> dict[str, int]:
    first = defaultdict(int, bits)
    follow = defaultdict(int, {START: bits[END]})
    changed = True
    while changed:
        before = dict(first), dict(follow)
        for left, right, *_ in productions:
            first[left] |= first[right[0]]
            follow[right[-1]] |= follow[left]
            for symbol, after in pairwise(right):
                follow[symbol] |= first[after]
        changed = before != (first, follow)
    return follow


def build_table(grammar: dict[str, Any]) -> dict[str, Any]:
    """Return the grammar with its states: moves by symbol, and reductions with the terminals that may follow."""
    productions = _with_tolls(grammar)
    by_left: dict[str, list[int]] = defaultdict(list)
    for number, production in enumerate(productions):
        by_left[production[0]].append(number)
    terminals = sorted({symbol for production in productions for symbol in production[1]} - set(by_left) | {END})
    follow = _follow_sets(productions, {terminal: 1 << at for at, terminal in enumerate(terminals)})

    def predicted(symbols: set[str]) -> list[int]:
        seen = symbols & by_left.keys()
        pending = list(seen)
        while pending:
            for number in by_left[pending.pop()]:
                corner = productions[number][1][0]
                if corner in by_left and corner not in seen:
                    seen.add(corner)
                    pending.append(corner)
        return [number for symbol in seen for number in by_left[symbol]]

    kernels: list[tuple[tuple[int, int], ...]] = [()]
    numbers = {kernels[0]: 0}
    moves, reductions = [], []
    for kernel in kernels:
        going_on = [(number, dot) for number, dot in kernel if dot < len(productions[number][1])]
        wanted = {productions[number][1][dot] for number, dot in going_on} if kernel else {START}
        advanced: dict[str, list[tuple[int, int]]] = defaultdict(list)
        for number, dot in sorted(going_on + [(number, 0) for number in predicted(wanted)]):
            advanced[productions[number][1][dot]].append((number, dot + 1))
        for items in advanced.values():
            if numbers.setdefault(tuple(items), len(kernels)) == len(kernels):
                kernels.append(tuple(items))
        moves.append({symbol: numbers[tuple(items)] for symbol, items in advanced.items()})
        complete = [number for number, dot in kernel if dot == len(productions[number][1])]
        reductions.append([[follow[productions[number][0]], number] for number in complete])
    return grammar | {"productions": productions, "terminals": terminals, "moves": moves, "reductions": reductions}
