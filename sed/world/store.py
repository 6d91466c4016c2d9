"""The index: for each predicate, a dictionary each way. A store never changes, so it can be shared freely."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any

from sed.world.tables import Joined, Table, patched, united
from sed.world.terms import LABELS, PREFERRED_LABELS, TYPE, Term, Triple, local_name, named_for

_EMPTY: Table = {}
_Tables = dict[str, Table]


class Store:
    __slots__ = ("_backward", "_forward", "labelling", "names", "naming")

    def __init__(self, forward: _Tables | None = None, backward: _Tables | None = None) -> None:
        self._forward = forward or {}
        self._backward = backward or {}
        # The tables of labels, the preferred ones first, and a name before a title. `naming` has no mere synonyms.
        own = sorted(filter(self.is_naming, self._forward), key=lambda each: (local_name(each).lower()[-4:], each))
        self.naming = [self._forward[each] for each in (*PREFERRED_LABELS, *own) if each in self._forward]
        self.labelling = self.naming + [
            self._forward[label] for label in LABELS[len(PREFERRED_LABELS) :] if label in self._forward
        ]
        # Each term's names, as far as they have been asked for.
        self.names: dict[str, list[list[str]]] = {}

    def is_naming(self, predicate: str) -> bool:
        """Whether it is another way to give a label: `dc:title`, `:hasName`, or `:bookTitle` beside a class `:Book`."""
        if not (owner := named_for(predicate)):
            return owner is not None
        kinds = self._backward.get(TYPE, _EMPTY)
        # To list the classes of an endpoint would take a query.
        is_at_hand = isinstance(getattr(kinds, "base", kinds), dict)
        return is_at_hand and any(
            isinstance(kind, str) and local_name(kind).lower().replace("_", "") == owner for kind in kinds
        )

    def __iter__(self) -> Iterator[Triple]:
        for predicate, table in self._forward.items():
            for subject, values in table.items():
                for value in values:
                    yield subject, predicate, value

    def __contains__(self, triple: Triple) -> bool:
        return triple[2] in self.objects(triple[0], triple[1])

    @property
    def predicates(self) -> Iterable[str]:
        return self._forward.keys()

    def table(self, predicate: str, *, backwards: bool = False) -> Table:
        return (self._backward if backwards else self._forward).get(predicate, _EMPTY)

    def objects(self, subject: Term, predicate: str) -> Sequence[Any]:
        return self._forward.get(predicate, _EMPTY).get(subject, ())

    def subjects(self, predicate: str, value: Term) -> Sequence[Any]:
        return self._backward.get(predicate, _EMPTY).get(value, ())

    def about(self, subject: str) -> Iterator[tuple[str, Term]]:
        for predicate, table in self._forward.items():
            for value in table.get(subject, ()):
                yield predicate, value

    def mentions(self, term: Term) -> bool:
        return any(table.get(term) for tables in (self._forward, self._backward) for table in tables.values())

    def surely_lacks(self, terms: Collection[Term]) -> bool:
        """Whether none of these terms is a subject or a value, if that can be told without looking through a view."""
        for table in (*self._forward.values(), *self._backward.values()):
            if not (isinstance(table, dict) and table.keys().isdisjoint(terms)):
                return False
        return True

    def changed(self, added: Iterable[Triple], removed: Iterable[Triple] = ()) -> Store:
        """A store with these changes, which shares with this one all that they do not touch."""
        if not self._forward:
            return _indexed(added)
        come = dict.fromkeys(added)
        gone = _indexed(triple for triple in removed if triple in self and triple not in come)
        new = _indexed(triple for triple in come if triple not in self)
        forward, backward = dict(self._forward), dict(self._backward)
        for predicate in dict.fromkeys([*new.predicates, *gone.predicates]):
            for tables, turned in ((forward, False), (backward, True)):
                old, more, fewer = (store.table(predicate, backwards=turned) for store in (self, new, gone))
                tables[predicate] = patched(old, more, fewer)
            if not new.table(predicate) and not forward[predicate]:
                del forward[predicate], backward[predicate]
        return Store(forward, backward)

    @staticmethod
    def united(stores: Iterable[Store]) -> Store:
        """The facts of them all. Only the tables of a predicate that several have are copied."""
        forward, backward = defaultdict(list), defaultdict(list)
        for store in stores:
            for predicate in store.predicates:
                forward[predicate].append(store._forward[predicate])
                backward[predicate].append(store._backward[predicate])
        return Store(*({name: united(tables) for name, tables in side.items()} for side in (forward, backward)))

    def viewed(self, view: Callable[[Table], Table]) -> Store:
        """This store with each table seen through a view."""
        return Store(*({name: view(each) for name, each in side.items()} for side in (self._forward, self._backward)))

    def joined(self, other: Store) -> Store:
        """The facts of both stores, with nothing copied."""
        sides = ((self._forward, other._forward), (self._backward, other._backward))
        return Store(
            *(
                mine | {name: Joined(mine[name], table) if name in mine else table for name, table in theirs.items()}
                for mine, theirs in sides
            )
        )


def _indexed(triples: Iterable[Triple]) -> Store:
    """Most rows have one value. As tuples they take less room, and the garbage collector soon stops visiting them."""
    forward: dict[str, Any] = {}
    for subject, predicate, value in triples:
        table = forward.get(predicate) or forward.setdefault(predicate, {})
        if subject not in table:
            table[subject] = (value,)
        elif type(row := table[subject]) is list:
            row.append(value)
        else:
            table[subject] = [*row, value]
    backward: dict[str, Any] = {}
    for predicate, table in forward.items():
        turned = backward[predicate] = {}
        for subject, row in table.items():
            if len(row) > 1:
                row[:] = dict.fromkeys(row)
            for value in row:
                if value not in turned:
                    turned[value] = (subject,)
                elif type(others := turned[value]) is list:
                    others.append(subject)
                else:
                    turned[value] = [*others, subject]
    return Store(forward, backward)
