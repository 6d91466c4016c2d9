"""How likely each site of each phrase is in ordinary text, with a run of phrases weighed together.

The model says where a phrase goes, given where those before it went. The likelihood of a site is the sum over those
histories. In "flights from Paris to Rome on Monday", "Paris" can have "on Monday" only if it also has "to Rome".
"""

import math
from collections.abc import Callable, Mapping, Sequence

from sed.desk.cues import Cues, cues_so_far, open_sites, section_of
from sed.meaning.enquiry import Phrase
from sed.words.model import ANY_PREPOSITION, Model, shares

# Only the likeliest histories are followed. The others together hardly ever have one chance in a hundred.
_HISTORIES = 12
# No site is impossible, since the world may rule out all the others.
_LEAST = 1e-6

# The site of each phrase so far. The verb that opens the run has -1.
_History = tuple[int, ...]


def score(model: Model, phrase: Phrase, cues: Cues) -> float:
    particular, general = model.section(section_of(phrase)), model.section(ANY_PREPOSITION)
    return math.fsum([*particular.weights(cues.particular), *general.weights(cues.general)])


def likelihoods(
    nodes: Sequence[Phrase], scores: Mapping[int, Mapping[int, float]], weigh: Callable[[Phrase, Cues], float] | None
) -> dict[int, dict[int, float]]:
    """By phrase and then site, as `scores` are. A phrase that has no scores is taken to go to its nearest site.

    `weigh` scores the cues that depend on a history, if there are any to be looked at.
    """
    histories: dict[_History, float] = {(-1,): 1.0}
    found = {}
    for phrase in nodes[1 : max(scores, default=0) + 1]:
        longer: dict[_History, float] = {}
        for history, chance in histories.items():
            sites = open_sites(phrase, history)
            if phrase.number not in scores or len(sites) < 2:
                longer |= {(*history, site): chance for site in sites[:1]}
                continue
            own = [scores[phrase.number][site] for site in sites]
            if weigh:
                own = [
                    it + weigh(phrase, cues_so_far(nodes, phrase, at, history))
                    for it, at in zip(own, sites, strict=True)
                ]
            longer |= {(*history, site): chance * share for site, share in zip(sites, shares(own), strict=True)}
        # Tags may leave no history with a place for the phrase.
        longer = longer or {(*history, phrase.sites[0]): chance for history, chance in histories.items()}
        total = sum(longer.values()) or 1
        if phrase.number in scores:
            found[phrase.number] = dict.fromkeys(phrase.sites, _LEAST)
            for history, chance in longer.items():
                found[phrase.number][history[-1]] += chance / total
        histories = {each: longer[each] / total for each in sorted(longer, key=lambda it: -longer[it])[:_HISTORIES]}
    return found
