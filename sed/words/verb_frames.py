"""Which of the grammar's verb terminals a verb can be, given the cases of its senses."""

from collections.abc import Iterable

from sed.meaning.frames import Flag
from sed.meaning.senses import Expectation, VerbSense

_COMPLEMENTS = {
    Flag.ATTRIBUTE: "adjective",
    Flag.CLAUSE: "clause",
    Flag.INFINITIVE: "infinitive",
    Flag.BARE: "bare",
    Flag.GERUND: "gerund",
}
_POSITIONS = frozenset({Flag.SUBJECT, Flag.OBJECT, Flag.INDIRECT, *_COMPLEMENTS})
# Leaving out an object that the verb prefers, or that it needs.
_ELIDED = {Expectation.PREFERRED: 8, Expectation.COMPULSORY: 45}


def complements(senses: Iterable[VerbSense]) -> dict[str, int]:
    """The complement patterns that any of these senses takes, each with its lowest cost."""
    found: dict[str, int] = {}

    def offer(pattern: str, cost: int) -> None:
        cost += int(sense.traits.get("cost", 0))
        found[pattern] = min(cost, found.get(pattern, cost))

    for sense in senses:
        objects = sense.flagged.get(Flag.OBJECT, ())
        # A case that a preposition can also flag need not come as an object.
        missing = [
            _ELIDED.get(case.expectation, 0) for case in sense.cases if case.flags <= _POSITIONS - {Flag.SUBJECT}
        ]
        offer("none", max(missing, default=0))
        if objects:
            offer("object", 0)
            if Flag.INDIRECT in sense.flagged:
                offer("double", 0)
        if Flag.ATTRIBUTE in sense.flagged and Flag.CLAUSE in sense.flagged:
            offer("adjective_clause", 0)
        for flag, pattern in _COMPLEMENTS.items():
            for case in sense.flagged.get(flag, ()):
                others = [value for value in objects if value.role != case.role]
                if all(other.expectation is not Expectation.COMPULSORY for other in others):
                    offer(pattern, 0)
                if flag is not Flag.GERUND and (others or (flag is Flag.CLAUSE and Flag.INDIRECT in sense.flagged)):
                    offer("object_" + pattern, 0)
    return found
