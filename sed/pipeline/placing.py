"""The evidence that forms give the desk: which attachments fit the world's signatures, and which phrases refer.

A phrase's fit shows only in a whole reading. In "the rivers in the states with the most cities", "with the most cities"
fits "states" because some property links states to cities, and none links rivers to them. So each way to place the
phrases is compiled, the nearest first, and each attachment is given the standing of the best reading that has it.
"""

import heapq
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sed.compiling.phrases.readings import FormReading
from sed.compiling.resolving import meaning_in, needs_form
from sed.desk.options import Fit, Fits
from sed.meaning import costs
from sed.meaning.enquiry import Phrase
from sed.meaning.frames import CaseFrame, Description, Filler, Qualifier
from sed.meaning.senses import Extent
from sed.reference.resolver import Resolver
from sed.world.terms import Things

_MAX_PLACINGS = 100


class Placing(NamedTuple):
    # How many nearer sites its phrases pass over.
    passed: int
    frame: CaseFrame
    # For each phrase, the number of the one that it belongs to.
    sites: tuple[int, ...] = ()


class TriedPlacing(NamedTuple):
    """A placing that has a reading."""

    placing: Placing
    # The cheapest first.
    readings: list[FormReading]
    # What each phrase that claims to be one thing stands for, by its head.
    definite: dict[Extent, Things]
    # Whether a phrase that the question is about stands for nothing.
    is_about_nothing: bool

    @property
    def cost(self) -> int:
        return self.readings[0].account.cost


def placings(phrases: Sequence[Phrase]) -> Iterator[Placing]:
    """Each placing of the phrases that does not cross, the nearest first."""
    built: dict[tuple[int, ...], Filler] = {}

    def filler_of(number: int, sites: tuple[int, ...]) -> Filler:
        """Placings share the phrases that they have in common, so that each is compiled once."""
        filler = phrases[number].filler
        inner = [
            (phrases[at].slot, filler_of(at, sites)) for at in range(number + 1, len(sites)) if sites[at] == number
        ]
        key = (number, *(id(other) for _, other in inner))
        if key not in built and not isinstance(filler, Qualifier):
            built[key] = filler._replace(slots=tuple(slot._replace(filler=other) for slot, other in inner if slot))
        return built.get(key, filler)

    # For each partial placing: what it has passed over, how far each phrase went, the sites, and the heads still open.
    waiting: list[tuple[int, tuple[int, ...], tuple[int, ...], tuple[int, ...]]] = [(0, (), (0,), (0,))]
    left = _MAX_PLACINGS
    while waiting and left:
        passed, ranks, sites, edge = heapq.heappop(waiting)
        if len(sites) == len(phrases):
            frame, left = filler_of(0, sites), left - 1
            assert isinstance(frame, CaseFrame)
            yield Placing(passed, frame, sites)
            continue
        phrase = phrases[len(sites)]
        for rank, site in enumerate(other for other in phrase.sites if other in edge):
            still_open = (*edge[: edge.index(site) + 1], phrase.number)
            heapq.heappush(waiting, (passed + rank, (*ranks, rank), (*sites, site), still_open))


def fits_in_question(phrases: Sequence[Phrase], standing: Sequence[TriedPlacing], beaten: Sequence[Placing]) -> Fits:
    """The `standing` readings fit equally well, the best first. Those that were `beaten` fit worse, or not at all."""
    fits: dict[tuple[int, int], Fit] = {}
    for trial in standing:
        for number, site in _attachments(trial.placing):
            things = trial.definite.get(phrases[site].span)
            glosses = [
                gloss.meaning
                for gloss in trial.readings[0].account.glosses
                if gloss.span.overlaps(phrases[number].span)
            ]
            fits.setdefault((number, site), Fit(True, phrases[number].sites.index(site), things, "".join(glosses[:1])))
    for number, site in (pair for placing in beaten for pair in _attachments(placing)):
        fits.setdefault((number, site), Fit(False, phrases[number].sites.index(site)))
    # A site that was never tried is further off than one that fits.
    return {(phrase.number, site): Fit(None, far) for phrase in phrases for far, site in enumerate(phrase.sites)} | fits


def fits_in_clause(phrases: Sequence[Phrase], resolver: Resolver) -> Fits:
    """For a command or a statement: the attachments inside the longest phrases that have a form, and refer."""
    if len(phrases) < 3 or not needs_form(resolver, phrases[0].filler):
        return {}
    numbers = {phrase.span: phrase.number for phrase in phrases}
    best: Fits = {}
    least = 0
    for placing in placings(phrases):
        fits, cost = {}, 0
        for thing in (slot.filler for slot in placing.frame.slots if isinstance(slot.filler, Description)):
            if (
                thing.slots
                and needs_form(resolver, thing)
                and (meaning := meaning_in(resolver, thing))
                and meaning.things
            ):
                inside, cost = (
                    {numbers[thing.head.span]},
                    cost + meaning.account.cost + costs.PASSING_OVER * placing.passed,
                )
                for number, site in _attachments(placing):
                    if site in inside:
                        inside.add(number)
                        fits[number, site] = Fit(True, things=meaning.things if site == min(inside) else None)
        if (len(fits), -cost) > (len(best), -least):
            best, least = fits, cost
        if len(fits) == len(phrases) - 2:
            break
    return best


def _attachments(placing: Placing) -> Iterator[tuple[int, int]]:
    return ((number, site) for number, site in enumerate(placing.sites) if number)
