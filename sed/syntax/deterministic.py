"""The deterministic parser: left to right, three constituents of lookahead, and nothing built is ever undone.

To choose its next step it runs the table ahead on state numbers alone, cheapest continuation first, to the edge of
the lookahead. It then takes that one step for good, and runs the semantic rules that go with it.
"""

import heapq
from collections.abc import Iterator, Mapping
from functools import lru_cache
from operator import attrgetter
from typing import Any

from sed.meaning.enquiry import Enquiry
from sed.meaning.frames import CaseFrame
from sed.meaning.lattice import Edge, Lattice
from sed.syntax.enquiries import Conventions, Parse, enquiries_about
from sed.syntax.grammar import Grammar, Production
from sed.syntax.table import START

LOOKAHEAD = 3
# As in Marcus's parser, a noun group takes up one cell of the buffer, however many words it has.
_BEFORE_HEAD = frozenset({"DET", "PREDET", "ADJ", "NUM", "DEGREE", "BOUND"})
_COST, _TERMINAL = attrgetter("cost"), attrgetter("terminal")
_NOUNS = frozenset({"N", "MODIFIER"})
# What can follow each terminal in the same cell.
_GO_ON_WITH = dict.fromkeys(_NOUNS, _NOUNS) | dict.fromkeys(_BEFORE_HEAD, _NOUNS | _BEFORE_HEAD)
# A sentence that needs more probes than this for each word is left to the forest.
_PROBES_PER_WORD = 40

# A state, and the stack below it.
_Stack = tuple[int, Any]
# Some reductions, then the shift of one word. The last step of a parse has no word.
_Step = tuple[tuple[Production, ...], Edge | None]
# Its cost, the stack that it leaves, its reductions, and which of the terminals it shifts.
_Way = tuple[int, _Stack, tuple[Production, ...], int]
# Cost, how far it has read (negated, so that the furthest comes first), order of discovery, stack, steps so far.
_Probe = tuple[int, int, int, _Stack, tuple[_Step, ...]]


def _terminals(lattice: Lattice) -> list[tuple[str, ...] | None]:
    """Those at each position, and None for the end."""
    return [*[tuple(map(_TERMINAL, edges)) for edges in lattice], None]


def _horizons(lattice: Lattice) -> list[int]:
    """For each position, where the lookahead ends."""
    size = len(lattice)
    # The terminal of the cheapest edge from each position.
    ends, likeliest = [*range(1, size + 2), size + 1], [""] * (size + 1)
    for at in reversed(range(size)):
        if edges := lattice[at]:
            _, end, terminal, _, _, _ = min(edges, key=_COST)
            likeliest[at] = terminal
            ends[at] = ends[end] if likeliest[end] in _GO_ON_WITH.get(terminal, ()) else end
    horizons = ends
    for _ in range(LOOKAHEAD):
        horizons = list(map(ends.__getitem__, horizons))
    return horizons


class DeterministicParser:
    def __init__(self, grammar: Grammar, preferences: Mapping[str, int] | None = None) -> None:
        """`preferences` are further costs for some rules, which settle conflicts and are no part of a parse's cost."""
        self._preferences = preferences or {}
        self._grammar = grammar
        # This is the table made wider as it is used: it knows states and parts of speech, and no words.
        self._continuations = lru_cache(20_000)(self._ways_on)
        self._choices = lru_cache(5000)(self._numbered)

    def parse(self, lattice: Lattice, conventions: Conventions) -> Parse | None:
        """Read a sentence, making an enquiry of each clause as it ends. None if led up the garden path."""
        enquiries: list[Enquiry] = []

        def consult(frame: CaseFrame) -> None:
            enquiries.extend(enquiries_about(frame, conventions))

        values: list[Any] = []
        edges: list[Edge] = []
        cost = 0
        for reductions, edge in self._steps(lattice):
            for production in reductions:
                cost += production.cost
                if production.means:
                    values[-production.size :] = [production.means(values[-production.size :], consult)]
            if edge is None:
                return Parse(enquiries, cost, edges)
            values.append(edge.word)
            edges.append(edge)
            cost += edge.cost
        return None

    def rules_used(self, lattice: Lattice) -> list[str]:
        """Nothing, if there is no parse."""
        steps = list(self._steps(lattice))
        is_whole = steps and steps[-1][1] is None
        return (
            [production.rule.name for reductions, _ in steps for production in reductions if production.rule]
            if is_whole
            else []
        )

    def has_rival(self, lattice: Lattice, cost: int, *, below: int) -> bool:
        """Whether, with no limit on lookahead, a parse might be found that costs less than `below` and not just `cost`.

        This is a tenth of the work of making the forest, and mostly shows that there is no need to.
        """
        size, terminals = len(lattice), _terminals(lattice)
        # The least that the words from each position on can cost.
        to_come = [below] * size + [0]
        for at in reversed(range(size)):
            to_come[at] = min([edge.cost + to_come[edge.end] for edge in lattice[at]], default=below)
        pending: list[tuple[int, int, _Stack]] = [(0, 0, (0, None))]
        seen = set(pending)
        while pending and len(seen) < _PROBES_PER_WORD * size:
            spent, at, stack = pending.pop()
            for price, reached, _, which in self._continuations(stack, terminals[at]):
                if at == size:
                    if cost != spent + price < below:
                        return True
                    continue
                edge = lattice[at][which]
                probe = spent + price + edge.cost, edge.end, reached
                if probe[0] + to_come[edge.end] < below and probe not in seen:
                    seen.add(probe)
                    pending.append(probe)
        return bool(pending)

    def _steps(self, lattice: Lattice) -> Iterator[_Step]:
        terminals = _terminals(lattice)
        horizons = _horizons(lattice)
        size = len(lattice)
        agenda: list[_Probe] = [(0, 0, 0, (0, None), ())]
        position = found = taken = 0
        budget = _PROBES_PER_WORD * (size + 1)
        continuations, pop, push = self._continuations, heapq.heappop, heapq.heappush
        while True:
            horizon = -horizons[position]
            while agenda and agenda[0][1] > horizon:
                budget -= 1
                if budget < 0:
                    return
                cost, behind, _, stack, steps = pop(agenda)
                edges = lattice[-behind] if -behind < size else None
                for price, reached, reductions, which in continuations(stack, terminals[-behind]):
                    found += 1
                    edge = edges[which] if edges else None
                    total, end = (cost + price + edge.cost, edge.end) if edge else (cost + price, size + 1)
                    push(agenda, (total, -end, found, reached, (*steps, (reductions, edge))))
            if not agenda:
                return
            step = agenda[0][4][taken]
            yield step
            if step[1] is None:
                return
            position = step[1].end
            agenda = [probe for probe in agenda if len(probe[4]) > taken and probe[4][taken] is step]
            heapq.heapify(agenda)
            taken += 1

    def _ways_on(self, start: _Stack, terminals: tuple[str, ...] | None) -> list[_Way]:
        """Every way to get one of these terminals onto a stack, or to finish when there are none to come."""
        grammar = self._grammar
        moves, reductions, preferences = grammar.moves, grammar.reductions, self._preferences
        choices, wanted = self._choices(terminals)
        found: list[_Way] = []
        pending: list[tuple[_Stack, int, int, tuple[Production, ...]]] = [(start, wanted, 0, ())]
        for stack, wanted, cost, done in pending:
            state = stack[0]
            if shifted := wanted & grammar.shifts(state):
                move = moves[state]
                for which, bit, terminal in choices:
                    if bit & shifted:
                        found.append((cost, (move[terminal], stack), done, which))
                # A modifier goes on the nearest phrase that can take it, until the desk says otherwise.
                wanted &= ~(shifted & grammar.deferred_bits)
            for follow, production in reductions[state]:
                if follow & wanted:
                    left, size, rule, _, price, _, _ = production
                    price += cost + (preferences.get(rule.name, 0) if preferences and rule else 0)
                    below = stack[1]
                    while size > 1:
                        below, size = below[1], size - 1
                    if left == START:
                        found.append((price, below, (*done, production), 0))
                    else:
                        pending.append(((moves[below[0]][left], below), follow & wanted, price, (*done, production)))
        return found

    def _numbered(self, terminals: tuple[str, ...] | None) -> tuple[list[tuple[int, int, str]], int]:
        """Each terminal with its place and its bit, and all those bits."""
        if terminals is None:
            return [], self._grammar.end_bit
        choices = [(which, self._grammar.bits.get(each, 0), each) for which, each in enumerate(terminals)]
        return choices, sum({bit for _, bit, _ in choices})
