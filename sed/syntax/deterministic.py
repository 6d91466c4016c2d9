"""The deterministic parser: left to right, three constituents of lookahead, and nothing built is ever undone.

To choose its next step it runs the table ahead on state numbers alone, cheapest continuation first, to the edge of
the lookahead. It then takes that one step for good, and runs the semantic rules that go with it.
"""

import heapq
from collections.abc import Iterator
from typing import Any, NamedTuple

from sed.meaning.lattice import Edge, Lattice
from sed.syntax.grammar import Consult, Grammar, Production
from sed.syntax.table import START

LOOKAHEAD = 3
# As in Marcus's parser, a noun group takes up one cell of the buffer, however many words it has.
_BEFORE_HEAD = frozenset({"DET", "PREDET", "ADJ", "NUM", "DEGREE", "BOUND"})
_NOUNS = frozenset({"N", "MODIFIER"})
# A sentence that needs more probes than this for each word is left to the forest.
_PROBES_PER_WORD = 40

# A state, and the stack below it.
_Stack = tuple[int, Any]


class _Step(NamedTuple):
    """Some reductions, then the shift of one word. The last step of a parse has no word."""

    reductions: tuple[Production, ...]
    edge: Edge | None


# Cost, how far it has read (negated, so that the furthest comes first), order of discovery, stack, steps to commit.
_Probe = tuple[int, int, int, _Stack, tuple[_Step, ...]]


def _horizons(lattice: Lattice) -> list[int]:
    """For each position, where the lookahead ends."""
    size = len(lattice)
    cheapest = [min(edges, key=lambda edge: edge.cost, default=None) for edges in lattice]
    ends = list(range(1, size + 2))
    for at in reversed(range(size)):
        if edge := cheapest[at]:
            following = cheapest[edge.end] if edge.end < size else None
            terminal = following.terminal if following else ""
            joined = terminal in _NOUNS and edge.terminal in _NOUNS
            joined |= edge.terminal in _BEFORE_HEAD and (terminal in _NOUNS or terminal in _BEFORE_HEAD)
            ends[at] = ends[edge.end] if joined else edge.end
    ends.append(size + 1)
    horizons = ends
    for _ in range(LOOKAHEAD):
        horizons = [ends[at] for at in horizons]
    return horizons


class DeterministicParser:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar

    def parse(self, lattice: Lattice, consult: Consult) -> int | None:
        """Read a sentence, handing each clause to `consult`. Return its cost, or None if led up the garden path."""
        values: list[Any] = []
        cost = 0
        for reductions, edge in self._steps(lattice):
            for production in reductions:
                cost += production.cost
                if production.means:
                    values[-production.size :] = [production.means(values[-production.size :], consult)]
            if edge is None:
                return cost
            values.append(edge.word)
            cost += edge.cost
        return None

    def _steps(self, lattice: Lattice) -> Iterator[_Step]:
        bits = self._grammar.bits
        choices = [[(bits[edge.terminal], edge) for edge in edges if edge.terminal in bits] for edges in lattice]
        horizons = _horizons(lattice)
        agenda: list[_Probe] = [(0, 0, 0, (0, None), ())]
        position = found = 0
        budget = _PROBES_PER_WORD * (len(lattice) + 1)
        while True:
            while agenda and -agenda[0][1] < horizons[position]:
                budget -= 1
                if budget < 0:
                    return
                cost, behind, _, stack, steps = heapq.heappop(agenda)
                here = choices[-behind] if -behind < len(choices) else None
                for price, reached, step in self._continuations(stack, here):
                    found += 1
                    end = step.edge.end if step.edge else len(lattice) + 1
                    heapq.heappush(agenda, (cost + price, -end, found, reached, (*steps, step)))
            if not agenda:
                return
            step = agenda[0][4][0]
            yield step
            if step.edge is None:
                return
            position = step.edge.end
            agenda = [(*probe[:4], probe[4][1:]) for probe in agenda if probe[4] and probe[4][0] is step]
            heapq.heapify(agenda)

    def _continuations(self, start: _Stack, choices: list[tuple[int, Edge]] | None) -> list[tuple[int, _Stack, _Step]]:
        """Every way to get one more word onto a stack, or to finish when there are no `choices`."""
        grammar = self._grammar
        moves, reductions = grammar.moves, grammar.reductions
        wanted = grammar.end_bit if choices is None else 0
        for bit, _ in choices or ():
            wanted |= bit
        found = []
        pending: list[tuple[_Stack, int, int, tuple[Production, ...]]] = [(start, wanted, 0, ())]
        for stack, wanted, cost, done in pending:
            move = moves[stack[0]]
            shifted = 0
            for bit, edge in choices or ():
                if bit & wanted and edge.terminal in move:
                    found.append((cost + edge.cost, (move[edge.terminal], stack), _Step(done, edge)))
                    shifted |= bit
            # A modifier goes on the nearest phrase that can take it, until the desk says otherwise.
            wanted &= ~(shifted & grammar.deferred_bits)
            for follow, production in reductions[stack[0]]:
                if follow & wanted:
                    below = stack
                    for _ in range(production.size):
                        below = below[1]
                    if production.left == START:
                        found.append((cost + production.cost, below, _Step((*done, production), None)))
                    else:
                        reduced = (moves[below[0]][production.left], below)
                        pending.append((reduced, follow & wanted, cost + production.cost, (*done, production)))
        return found
