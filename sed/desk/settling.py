"""From the winning reading back to a frame, with its attachments, roles and word senses settled (section 4)."""

from collections.abc import Hashable

from sed.desk.chart import ChartItem
from sed.desk.evidence import Evidence
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Slot
from sed.reference.candidates import Candidates, Situation


def settled(item: ChartItem) -> Filler:
    filler, state = item.node.filler, item.state
    if not item.made_from and not item.node.is_verb and not (isinstance(filler, Description) and filler.slots):
        return filler
    slots: list[Slot] = []
    for dependent, option in item.dependents():
        slot, inner = dependent.node.slot, settled(dependent)
        assert slot is not None
        if option.case and option.case.restriction and isinstance(inner, Description):
            head = inner.head.narrowed_to(option.case)
            inner = inner if head is inner.head else inner._replace(head=head)
        role = option.result.filled[-1].role if isinstance(option.result, Situation) else _noun_role(slot)
        slots.append(Slot(slot.flag, inner, slot.link, slot.governor, slot.negated, role))
    if isinstance(filler, CaseFrame) and isinstance(state, Situation):
        return filler._replace(slots=tuple(slots), senses=(filler.verb.verbs.index(state.sense),))
    return filler._replace(slots=tuple(slots)) if isinstance(filler, Description) else filler


def _noun_role(slot: Slot) -> str:
    return "that" if slot.flag is Flag.RELATIVE else "except" if slot.flag is Flag.EXCEPTION else slot.relation


def sites(item: ChartItem) -> dict[int, int]:
    return {option.phrase.number: option.site.number for _, _, option in item.attachments()}


def outcome(item: ChartItem, evidence: Evidence) -> Hashable:
    """What a reading means or does. Two bracketings that move the same block to the same place have one outcome."""
    state = item.state
    if not isinstance(state, Situation):
        return item.node.number
    parts: set[Hashable] = set()
    for filled, (dependent, option) in zip(state.filled, item.dependents(), strict=True):
        if isinstance(filled.value, Candidates):
            candidates = evidence.selected(state, filled)
            known = all(member.entities for member in candidates.members)
            relation = option.phrase.slot.relation if option.phrase.slot else ""
            parts.add(
                (
                    filled.role,
                    relation,
                    candidates.all_entities if known else frozenset(sites(dependent)) | {dependent.node.number},
                )
            )
        else:
            parts.add((filled.role, outcome(dependent, evidence)))
    return frozenset(parts)
