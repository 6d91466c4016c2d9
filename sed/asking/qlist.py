"""Comparing explanation lists (Tomita, section 4 and Appendix A)."""

from collections.abc import Sequence
from typing import NamedTuple

from sed.meaning.choices import Chooser, Query

# The search for a Qlist is exact cover, so it is cut short, and a yes-or-no question asked instead.
_MAX_SEARCH_STEPS = 20_000


class Explanation(NamedTuple):
    # Where the word that it is about stands. Explanations about one word make the most natural question.
    about: int
    # Where its other heads stand.
    others: tuple[int, ...]
    template: str


ExplanationList = frozenset[Explanation]


def build_qlist(lists: Sequence[ExplanationList]) -> list[Explanation] | None:
    """Explanations such that each list has exactly one of them, or None if there are none.

    The paper's choice at step 5 can run into a dead end, so this one backtracks.
    """
    everyone = frozenset(range(len(lists)))
    holders: dict[Explanation, frozenset[int]] = {}
    for explanation in sorted(frozenset().union(*lists)):
        having = frozenset(at for at in everyone if explanation in lists[at])
        if having != everyone:
            holders[explanation] = having
    for about in sorted({explanation.about for explanation in holders}):
        if qlist := _cover(
            everyone, {explanation: having for explanation, having in holders.items() if explanation.about == about}
        ):
            return qlist
    return _cover(everyone, holders)


def _cover(everyone: frozenset[int], holders: dict[Explanation, frozenset[int]]) -> list[Explanation] | None:
    pending: list[tuple[frozenset[int], list[Explanation]]] = [(everyone, [])]
    for _ in range(_MAX_SEARCH_STEPS):
        if not pending:
            break
        uncovered, qlist = pending.pop()
        if not uncovered:
            # The nearest site first, as in the paper.
            return sorted(qlist, key=lambda explanation: explanation.others, reverse=True)
        first = min(uncovered)
        usable = [explanation for explanation, having in holders.items() if first in having and having <= uncovered]
        pending += [(uncovered - holders[explanation], [*qlist, explanation]) for explanation in reversed(usable)]
    return None


def compare(lists: Sequence[ExplanationList], wording: dict[Explanation, str], chooser: Chooser) -> tuple[int, bool]:
    """Ask until one list is left. Return the first list still standing, and whether every question was answered."""
    standing = list(range(len(lists)))
    while len({lists[at] for at in standing}) > 1:
        current = [lists[at] for at in standing]
        qlist = build_qlist(current)
        if qlist:
            query = Query(
                "structure", "Which is meant?", distinct([wording[explanation] for explanation in qlist], qlist)
            )
            groups = [[at for at in standing if explanation in lists[at]] for explanation in qlist]
        else:
            differing = sorted(frozenset().union(*current) - frozenset.intersection(*current))
            key = min(
                differing, key=lambda explanation: abs(2 * sum(explanation in each for each in current) - len(current))
            )
            query = Query("structure", f"Is this right: {wording[key]}?", ("yes", "no"))
            groups = [[at for at in standing if (key in lists[at]) == said] for said in (True, False)]
        answer = chooser.choose(query)
        if answer is None:
            return standing[0], False
        standing = sorted(at for index in answer for at in groups[index])
    return standing[0], True


def distinct(texts: Sequence[str], explanations: Sequence[Explanation]) -> tuple[str, ...]:
    """Where a sentence repeats its words, say which occurrence each option means."""
    order = sorted(explanations, key=lambda other: (other.others, other.about, other.template))
    found = []
    for text, explanation in zip(texts, explanations, strict=True):
        alike = [other for other in order if texts[explanations.index(other)] == text]
        found.append(f"{text} (mention {alike.index(explanation) + 1})" if len(alike) > 1 else text)
    return tuple(found)
