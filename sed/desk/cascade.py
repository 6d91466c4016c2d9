"""Hirst's Table 1, one function a step, and the three policies.

A step gives each option a mark, and the first step that marks options differently decides between them. To decide a
run of phrases together, the marks are packed into one number, most significant step first, and summed.
"""

from collections.abc import Callable
from enum import StrEnum
from functools import cache

from sed.desk.options import FIRST_MARK, NO_EXEMPLARS, Closing, Option

CascadeStep = Callable[[Option], int]


# Before the table: hard knowledge, and readings that cannot be what was meant.


def signatures(option: Option) -> int:
    """The world's properties are slot restrictions too: a river runs through states, and has no population."""
    return option.fit


def restrictions(option: Option) -> int:
    return -option.objection.weight if option.objection else 0


def references_succeed(option: Option) -> int:
    return -option.fails


# Table 1.


def referential_success(option: Option) -> int:
    return option.refers


def exemplar(option: Option) -> int:
    return option.exemplars.same > 0 or option.exemplars.similar > 0


def verb_expectation(option: Option) -> int:
    return bool(option.case and option.case.expected and not option.objection and not option.is_toss_up)


def last_expected_case(option: Option) -> int:
    return not option.refers and option.open_case == 2


def avoid_reference_failure(option: Option) -> int:
    return -(option.definite and not option.refers and not option.is_toss_up)


def nearest_site(option: Option) -> int:
    return 0 if option.refers else -option.distance


def prefer_verb(option: Option) -> int:
    return option.site.is_verb


# Refinements.


def verb_outranks_reference(option: Option) -> int:
    """Footnote 6: "find the wine in the cellar" says where to look, even if the wine is known to be there."""
    return option.outranks


def graded_exemplars(option: Option) -> int:
    """Footnote 5: the very kind beats a similar one, and twice as many instances beat fewer."""
    exemplars = option.exemplars
    return 1 + min(exemplars.same.bit_length(), 10) if exemplars.same else exemplars.similar > 0


def support_is_goal(option: Option) -> int:
    """A thing that is put "next to the plant on the table" goes on the table."""
    return -option.is_beside_support


def background_exemplars(option: Option) -> int:
    """Footnote 5 again, with exemplars from ordinary text."""
    return -(option.opinion is not None and option.site.number in option.opinion.unlikely)


def host_choice(option: Option) -> int:
    return option.opinion is not None and option.site.number == option.opinion.hosts


def circumstances_prefer_verb(option: Option) -> int:
    return option.circumstantial


def open_expected_case(option: Option) -> int:
    """Any expected case that is still being read can take a modifier, though the last has the better claim."""
    return 0 if option.refers else option.open_case


def like_conjuncts(option: Option) -> int:
    return option.likeness


TABLE_1: tuple[CascadeStep, ...] = (
    referential_success,
    exemplar,
    like_conjuncts,
    verb_expectation,
    last_expected_case,
    avoid_reference_failure,
    nearest_site,
)
REFINED: tuple[CascadeStep, ...] = (
    verb_outranks_reference,
    referential_success,
    graded_exemplars,
    support_is_goal,
    background_exemplars,
    host_choice,
    like_conjuncts,
    circumstances_prefer_verb,
    verb_expectation,
    open_expected_case,
    avoid_reference_failure,
    nearest_site,
)
# A question's verb says little of where its phrases go, and its form has said the rest.
FOR_QUESTIONS: tuple[CascadeStep, ...] = (referential_success, nearest_site)
# No sum of marks over a sentence comes near this, so a lower step can never outweigh a higher one.
_BITS = 20
_BASE = 1 << _BITS


class DeskPolicy(StrEnum):
    FULL = "full"
    TABLE_1 = "table1"
    ASK = "ask"


class Cascade:
    def __init__(self, steps: tuple[CascadeStep, ...], *, refined: bool) -> None:
        self.steps = steps
        self.refined = refined
        self.all_steps = (signatures, restrictions, references_succeed, *steps)
        # Most options have no evidence but their case's, and come in only a few sorts.
        self._ranks: dict[tuple[object, ...], int] = {}

    def _packed(self, objections: int, failures: int, ambiguous: int = 0, already_so: int = 0) -> int:
        return ((objections * _BASE + failures) * _BASE - ambiguous) * _BASE - already_so

    def rank(self, option: Option) -> int:
        if option.opinion or option.exemplars is not NO_EXEMPLARS:
            return self._rank(option)
        case, objection = option.case, option.objection
        sort = case and case.expectation, objection and objection.weight, option[FIRST_MARK:]
        if (rank := self._ranks.get(sort)) is None:
            rank = self._ranks[sort] = self._rank(option)
        return rank

    def _rank(self, option: Option) -> int:
        rank = self._packed(signatures(option) * _BASE + restrictions(option), references_succeed(option))
        for step in self.steps:
            rank = (rank << _BITS) + step(option)
        return rank

    def soundness(self, rank: int) -> int:
        """Just the part of a rank that comes from objections and failed references."""
        unit: int = _BASE ** (len(self.steps) + 2)
        return (rank + unit // 2) // unit

    def rank_closing(self, closing: Closing) -> int:
        objections = -sum(objection.weight for objection in closing.objections)
        return self._packed(objections, 0, closing.ambiguous, closing.already_so) << _BITS * len(self.steps)

    def rank_open_case(self, open_case: int) -> int:
        """What each undecided noun attachment loses once its phrase turns out not to fill the last expected case."""
        if self.steps is FOR_QUESTIONS:
            return 0
        lost = 2 - open_case if self.refined else open_case < 2
        at = self.steps.index(open_expected_case if self.refined else last_expected_case)
        return -lost << _BITS * (len(self.steps) - 1 - at)


@cache
def cascade_for(policy: DeskPolicy, *, asking: bool = False) -> Cascade:
    if asking:
        return Cascade(FOR_QUESTIONS, refined=True)
    return Cascade(TABLE_1, refined=False) if policy is DeskPolicy.TABLE_1 else Cascade(REFINED, refined=True)
