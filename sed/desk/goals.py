"""Where a thing is put: "next to the plant on the table" has the table for its goal, and the rest for a position."""

from collections.abc import Sequence

from sed.meaning.enquiry import Phrase
from sed.meaning.frames import CaseFrame, Description, Flag, Mood
from sed.meaning.senses import Case, Expectation
from sed.reference.candidates import Candidates, Situation
from sed.reference.heads import HeadResolver
from sed.reference.parts import is_solid
from sed.reference.resolver import relation_of

GOAL, POSITION = "goal", "position"
_SUPPORTING = frozenset({"in", "on", "amid"})
_AT = _SUPPORTING | {"at", "to"}
_BESIDE = frozenset({"near", "nearest", "left_of", "right_of", "behind", "in_front_of", "between", "under", "above"})
# Before the goal, a position is likelier than a description of the object. After it, it is a last resort.
_BEFORE_GOAL = Case(POSITION, Expectation.PREFERRED, frozenset())
_AFTER_GOAL = Case(POSITION, Expectation.UNLIKELY, frozenset())


class Goals:
    def __init__(self, nodes: Sequence[Phrase], heads: HeadResolver, phrases: list[Phrase]) -> None:
        self._nodes = nodes
        self._heads = heads
        self.supports = {phrase.number for phrase in phrases if self._is_support(phrase)}
        self._positions = {phrase.number for phrase in phrases if self.supports and self._is_position(phrase)}

    def position(self, site: Phrase, state: Situation, phrase: Phrase) -> Case | None:
        """The case for a phrase that says whereabouts in the goal a thing is to go."""
        if site.number or not _is_placing(state):
            return None
        if goal := state.filler(GOAL):
            # What can describe the goal is left to do so.
            is_free = phrase.sites == (0,) or (phrase.number in self._positions and self._is_region(phrase))
            is_spatial = phrase.number in self._positions or self._is_part(phrase)
            return _AFTER_GOAL if is_free and is_spatial and relation_of(goal.slot) in _SUPPORTING else None
        return _BEFORE_GOAL if phrase.number in self._positions and phrase.number < max(self.supports) else None

    def is_beside_support(self, site: Phrase, state: Situation, phrase: Phrase, case: Case) -> bool:
        """Whether this would make a mere position the goal, though the clause names something to put the thing on."""
        return case.role == GOAL and phrase.number in self._positions and not site.number and _is_placing(state)

    def dodges_support(self, state: Situation) -> bool:
        """Whether a reading has a position for its goal, and the support as a description that nothing bears out."""
        goal = state.filler(GOAL)
        is_position = goal is not None and any(self._nodes[position].slot is goal.slot for position in self._positions)
        return bool(
            goal and is_position and isinstance(goal.value, Candidates) and goal.value.doubts and _is_placing(state)
        )

    def _whole(self, phrase: Phrase) -> Phrase | None:
        """The phrase with "of" that comes straight after this one."""
        following = self._nodes[phrase.number + 1 : phrase.number + 2]
        return next((other for other in following if other.slot and other.slot.relation == "of"), None)

    def _is_region(self, phrase: Phrase) -> bool:
        return isinstance(phrase.filler, Description) and "region" in phrase.filler.head.traits

    def _is_part(self, phrase: Phrase) -> bool:
        return isinstance(phrase.filler, Description) and self._heads.part(phrase.filler.head) is not None

    def _is_position(self, phrase: Phrase) -> bool:
        assert phrase.slot
        relation = relation_of(phrase.slot)
        return relation in _BESIDE or (relation in _AT and self._is_region(phrase) and not self._whole(phrase))

    def _is_support(self, phrase: Phrase) -> bool:
        assert phrase.slot
        if relation_of(phrase.slot) not in _SUPPORTING:
            return False
        while (self._is_region(phrase) or self._is_part(phrase)) and (whole := self._whole(phrase)):
            phrase = whole
        if not isinstance(phrase.filler, Description) or self._is_region(phrase):
            return False
        candidates = self._heads.candidates(phrase.filler)
        return bool(candidates.whole or (candidates.entities and is_solid(candidates.kinds)))


def goals_in(nodes: Sequence[Phrase], heads: HeadResolver) -> Goals | None:
    """None unless the clause is a command with several phrases, of which one names something to put a thing on."""
    root = nodes[0].filler
    # A closed world says what is where, and needs no such rule of thumb.
    if len(nodes) < 3 or heads.world.closed or not isinstance(root, CaseFrame) or root.mood is not Mood.COMMAND:
        return None
    phrases = [phrase for phrase in nodes if 0 in phrase.sites and _is_plain_phrase(phrase)]
    goals = Goals(nodes, heads, phrases) if len(phrases) > 1 else None
    return goals if goals and goals.supports else None


def _is_plain_phrase(phrase: Phrase) -> bool:
    slot = phrase.slot
    is_phrase = slot is not None and slot.flag is Flag.PREPOSITION and not (slot.governor or slot.negated)
    return is_phrase and isinstance(phrase.filler, Description)


def _is_placing(state: Situation) -> bool:
    """Whether the verb puts something somewhere, other than furniture, which goes beside a table and not on it."""
    theme = state.filler("theme")
    if theme is None or not isinstance(theme.value, Candidates) or "moves" not in state.sense.traits:
        return False
    nouns = theme.value.description.head.nouns
    is_furniture = bool(nouns) and "furniture" in nouns[0].kinds
    return not is_furniture and any(case.role == GOAL and case.expected for case in state.sense.flagged.get("on", ()))
