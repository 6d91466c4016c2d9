"""KANT's semantic restrictors (section 5): all that a concept inherits about its slots, compiled for looking up."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

from sed.world.paths import Path, follow, step
from sed.world.schema import Schema, is_ours, members_of
from sed.world.store import Store
from sed.world.terms import OWL, RDFS, SUBPROPERTY, UNKNOWN_MODIFIERS, Literal

# A slot's filler must be of one class from each group. An empty group lets nothing in: it is the paper's FAIL.
Demands = tuple[tuple[str, ...], ...]
Restrictor = Mapping[str, Demands]


class Restrictors:
    def __init__(self, facts: Store, schema: Schema) -> None:
        self._facts = facts
        self._schema = schema
        self._compiled: dict[tuple[str, ...], Restrictor] = {}
        # Concepts that inherit the same share one restrictor, and restrictors share their demands.
        self._restrictors: dict[tuple[tuple[str, Demands], ...], Restrictor] = {}
        self._demands: dict[Demands, Demands] = {}

    @cached_property
    def denies_unknown(self) -> bool:
        """Whether a modifier that no restrictor speaks of is refused."""
        values = self._facts.table(UNKNOWN_MODIFIERS, backwards=True)
        return any(isinstance(value, Literal) and value.text == "deny" for value in values)

    @cached_property
    def exist(self) -> bool:
        return self.denies_unknown or any(map(self._facts.table, (OWL + "onProperty", RDFS + "range")))

    def of(self, classes: Iterable[str]) -> Restrictor:
        key = tuple(sorted(classes))
        if (found := self._compiled.get(key)) is None:
            slots = tuple(sorted(self._inherited(key).items()))
            found = self._compiled[key] = self._restrictors.setdefault(slots, dict(slots))
        return found

    def _inherited(self, classes: tuple[str, ...]) -> dict[str, Demands]:
        facts = self._facts
        stated: dict[str, list[str]] = defaultdict(list)
        for kind in self._schema.above(classes):
            for prop in facts.objects(kind, OWL + "onProperty"):
                stated[prop] += facts.objects(kind, OWL + "allValuesFrom")
                limits = facts.objects(kind, OWL + "maxCardinality")
                stated[prop] += [
                    OWL + "Nothing" for limit in limits if isinstance(limit, Literal) and limit.number == 0
                ]
            for prop in facts.subjects(RDFS + "domain", kind):
                stated[prop] += facts.objects(prop, RDFS + "range")
        slots: dict[str, set[tuple[str, ...]]] = defaultdict(set)
        for general, fillers in stated.items():
            groups = {group for filler in fillers if (group := self._group(filler)) is not None}
            for prop in follow(facts, Path("repeated", (step(SUBPROPERTY),)), [general], backwards=True):
                slots[prop] |= groups
        demands = {prop: tuple(sorted(groups)) for prop, groups in slots.items() if groups and isinstance(prop, str)}
        return {prop: self._demands.setdefault(each, each) for prop, each in demands.items()}

    def _group(self, filler: str) -> tuple[str, ...] | None:
        """None for a filler that is no class or union of classes, which only a reasoner could test."""
        if filler == OWL + "Nothing":
            return ()
        union = [
            member for cell in self._facts.objects(filler, OWL + "unionOf") for member in members_of(self._facts, cell)
        ]
        members = union or [filler]
        return (
            tuple(sorted(members))
            if all(member in self._schema.classes or is_ours(member) for member in members)
            else None
        )
