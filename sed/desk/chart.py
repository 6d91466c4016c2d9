"""Deciding a run of phrases together: dynamic programming over attachments that do not cross.

An item is a head with some of the nodes after it attached. Two items over the same nodes that denote the same thing
will fare alike from there on, so only the better is kept.
"""

from __future__ import annotations

from collections.abc import Hashable
from operator import attrgetter
from typing import NamedTuple, cast

from sed.base.tuples import made, often_replaced
from sed.desk.budget import Budget
from sed.desk.cascade import Cascade, prefer_verb
from sed.desk.evidence import Evidence, open_case
from sed.desk.options import Closing, Option
from sed.meaning import costs
from sed.meaning.enquiry import Phrase
from sed.meaning.senses import Expectation
from sed.reference.candidates import Candidates, Situation, Value

# How many distinct items a cell may hold. A run of up to eight nodes is given room for any that real text produces.
_ROOMY, _NARROW, _SHORT_RUN = 200, 4, 8
# A longer run shares this much room among its nodes, less a little each: 38 items at nine nodes, and 4 at forty.
_ROOM_SHARED, _ROOM_SPARED = 400, 6


@often_replaced
class ChartItem(NamedTuple):
    # The cascade's marks, summed. Readings of equal rank are tied.
    rank: int
    # Picks the best guess among equals: the background's, the table's last line, the nearer site, the commoner sense.
    lean: int
    node: Phrase
    state: Value
    # How many noun attachments below here were marked as if they were inside the last expected case.
    undecided: int = 0
    # The item before its latest dependent, that dependent, and the option that joined them.
    made_from: tuple[ChartItem, ChartItem, Option] | None = None
    closing: Closing | None = None

    def attachments(self) -> list[tuple[ChartItem, ChartItem, Option]]:
        """Every attachment at or below this item, from left to right."""
        found: list[tuple[ChartItem, ChartItem, Option]] = []
        joining = self.made_from
        while joining:
            found[:0] = (joining, *joining[1].attachments()) if joining[1].made_from else (joining,)
            joining = joining[0].made_from
        return found

    def dependents(self) -> list[tuple[ChartItem, Option]]:
        found, item = [], self
        while item.made_from:
            item, dependent, option = item.made_from
            found.append((dependent, option))
        return found[::-1]


_STANDING = attrgetter("rank", "lean")


def _distinct(items: list[ChartItem]) -> list[ChartItem]:
    """The best of those that denote each thing."""
    if len(items) < 2:
        return items
    if items[0].node.is_verb and len({id(cast(Situation, item.state).sense) for item in items}) == len(items):
        return items
    kept: dict[Hashable, ChartItem] = {}
    for item in items:
        rival = kept.setdefault(key := denotation(item.state), item)
        if rival is not item and _STANDING(item) > _STANDING(rival):
            kept[key] = item
    return list(kept.values())


def denotation(state: Value) -> Hashable:
    if isinstance(state, Candidates):
        if state.conjuncts:
            return tuple(map(denotation, state.members))
        return state.entities, state.by_elimination, bool(state.doubts)
    if isinstance(state, Situation):
        return id(state.sense), *(
            (filled.role, filled.slot.link and filled.slot.link.span, denotation(filled.value))
            for filled in state.filled
        )
    return None


class Chart:
    def __init__(self, nodes: list[Phrase], evidence: Evidence, cascade: Cascade, budget: Budget) -> None:
        self._budget = budget
        self._nodes = nodes
        self._evidence = evidence
        self._cascade = cascade
        self._room = _ROOMY if len(nodes) <= _SHORT_RUN else max(_NARROW, _ROOM_SHARED // len(nodes) - _ROOM_SPARED)
        # Whether readings were dropped to keep the time polynomial.
        self.pruned = False

    def readings(self) -> list[ChartItem]:
        """The distinct readings of the whole run, the best first."""
        nodes, last = self._nodes, len(self._nodes) - 1
        # For each node, its finished items by the last node that they cover.
        closed: dict[int, dict[int, list[ChartItem]]] = {}
        for site in reversed(nodes):
            number, starts = site.number, []
            for at, state in enumerate(self._evidence.starts(site)):
                starts.append(made(ChartItem, (0, -at, site, state, 0, None, None)))
            cells = {number: starts}
            for phrase in nodes[number + 1 :]:
                if (before := phrase.number - 1) in cells:
                    # Nothing more can join a cell that ends before this phrase.
                    cells[before] = _distinct(cells[before])
                if before in cells and number in phrase.sites:
                    heads = self._best(cells[before])
                    for end, dependents in closed[phrase.number].items():
                        self._budget.spend(len(heads) * len(dependents), phrase)
                        cells.setdefault(end, []).extend(self._join(heads, dependents))
            closed[number] = {}
            for end, cell in cells.items():
                # The next node must have a site outside, or this head could never be left behind.
                if end == last or nodes[end + 1].sites[-1] < number:
                    items = list(map(self._close, _distinct(cell) if end == last else cell))
                    closed[number][end] = self._best(self._selected(items) if site.is_verb else items)
        return closed[0].get(last, [])

    def _best(self, items: list[ChartItem]) -> list[ChartItem]:
        if len(items) < 2:
            return items
        items = sorted(items, key=_STANDING, reverse=True)
        if len(items) > self._room and items[self._room].rank == items[0].rank:
            self.pruned = True
        return items[: self._room]

    def _close(self, item: ChartItem) -> ChartItem:
        rank, lean, node, before, undecided, made_from, _ = item
        state, closing = self._evidence.close(node, before)
        if state is before and not closing:
            return item
        if closing and closing.objections:
            rank += self._cascade.rank_closing(closing)
        return made(ChartItem, (rank, lean, node, state, undecided, made_from, closing))

    def _selected(self, items: list[ChartItem]) -> list[ChartItem]:
        """Weigh uniqueness, which is costly, only between readings that nothing weightier has already separated."""
        node = items[0].node if items else None
        if node is None or node.embedded or (node.number == 0 and len(items) == 1):
            return items
        soundness = [self._cascade.soundness(item.rank) for item in items]
        best = max(soundness)
        if node.number == 0 and soundness.count(best) == 1:
            return items
        for at, item in enumerate(items):
            if (node.number or soundness[at] == best) and isinstance(item.state, Situation) and item.closing:
                closing = self._evidence.with_selection(item.state, item.closing)
                rank = item.rank + self._cascade.rank_closing(closing._replace(objections=()))
                items[at] = item._replace(rank=rank, closing=closing)
        return items

    def _join(self, heads: list[ChartItem], dependents: list[ChartItem]) -> list[ChartItem]:
        items = []
        for head in heads:
            for dependent in dependents:
                for option in self._evidence.options(head.node, head.state, dependent.node, dependent.state):
                    items.append(self._joined(head, dependent, option))
        return items

    def _joined(self, head: ChartItem, dependent: ChartItem, option: Option) -> ChartItem:
        rank = head.rank + dependent.rank + self._cascade.rank(option)
        lean = head.lean + dependent.lean + costs.LEAN_TO_VERB * prefer_verb(option)
        lean -= costs.LEAN_FROM_DISTANCE * option.distance
        if option.opinion:
            lean += round(costs.LEAN_TO_BACKGROUND * option.opinion.merits[option.site.number])
            lean += costs.LEAN_TO_CASE * (option.case.expected + 1) if option.case else 0
        undecided = head.undecided
        if isinstance(head.state, Situation):
            if dependent.undecided:
                rank += dependent.undecided * self._cascade.rank_open_case(open_case(head.state, option.case))
            lean -= costs.LEAN_FROM_LATE_FILLER * dependent.node.number
            if option.case and option.case.expectation is Expectation.UNLIKELY:
                lean -= costs.LEAN_FROM_UNLIKELY_CASE
        else:
            undecided += dependent.undecided + (not option.refers and option.open_case > 0)
        return made(ChartItem, (rank, lean, head.node, option.result, undecided, (head, dependent, option), None))
