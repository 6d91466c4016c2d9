"""The desk itself: an enquiry in, and its clause settled out, with the reasons."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import NamedTuple, cast

from sed.desk.background import Background
from sed.desk.budget import Budget
from sed.desk.cascade import Cascade
from sed.desk.chart import Chart, ChartItem
from sed.desk.evidence import Evidence, senses_in_play
from sed.desk.options import Fits
from sed.desk.reasons import Placed, Reasons, Ruling, StepFinding
from sed.desk.settling import outcome, settled, sites
from sed.meaning.diagnostics import Problem, Refusal
from sed.meaning.enquiry import Enquiry, Phrase
from sed.meaning.frames import CaseFrame, Flag, Slot
from sed.meaning.senses import MAX_VERB_SENSES, Expectation, Word
from sed.reference.resolver import Resolver
from sed.words.marks import Pin

MAX_PHRASES = 64

# Given the run and each tied reading's sites, returns the reading that a person chose, if one has.
TieBreaker = Callable[[Sequence[Phrase], Sequence[dict[int, int]]], int | None]


class Decision(NamedTuple):
    frame: CaseFrame
    rulings: list[Ruling]
    problems: list[Problem]
    # For each phrase but the verb, the number of the one that it was given to.
    sites: Mapping[int, int] = {}


class RankedReadings(NamedTuple):
    frame: CaseFrame
    nodes: list[Phrase]
    evidence: Evidence
    readings: list[ChartItem]
    pruned: bool

    @property
    def rank(self) -> int:
        return self.readings[0].rank


class Desk:
    def __init__(
        self,
        resolver: Resolver,
        cascade: Cascade,
        text: str,
        background: Background | None,
        budget: Budget,
        *,
        placed_by: Placed | None = None,
        pins: Sequence[Pin] = (),
        fits_in: Callable[[Sequence[Phrase]], Fits] = lambda phrases: {},
    ) -> None:
        """If the phrases have been `placed_by` something else, the desk settles only roles and senses.

        `fits_in` gives what logical forms say of a run's attachments.
        """
        self._fits_in = fits_in
        self._resolver = resolver
        self._cascade = cascade
        self._text = text
        self._pins = pins
        self._placed_by = placed_by
        self._budget = budget
        self._background = background if cascade.refined and placed_by is None else None

    def _weigh(self, enquiry: Enquiry) -> RankedReadings:
        """A clause may come to the desk again, as when it turns out to set nothing. It is weighed only once."""
        key, known = (id(enquiry), self._resolver, self._placed_by), self._budget.done
        if key not in known:
            # Holding the enquiry keeps its id from being reused.
            known[key] = enquiry, self._weighed_afresh(enquiry)
        weighed: RankedReadings = known[key][1]
        return weighed

    def _weighed_afresh(self, enquiry: Enquiry) -> RankedReadings:
        frame, nodes = enquiry.frame, list(enquiry.phrases)
        if len(nodes) > MAX_PHRASES:
            message = f"this clause runs past the limit of {MAX_PHRASES} phrases"
            raise Refusal("too-complex", message, nodes[MAX_PHRASES].span, "Split it into shorter sentences.")
        if (
            self._pins
            and (weighed := self._charted(frame, [_pinned(nodes, phrase, self._pins) for phrase in nodes])).readings
        ):
            return weighed
        # Tags that cross one another leave no reading, and are then not heeded.
        return self._charted(frame, nodes)

    def _charted(self, frame: CaseFrame, nodes: list[Phrase]) -> RankedReadings:
        evidence = Evidence(
            self._resolver, nodes, self._background, self._fits_in(nodes), refined=self._cascade.refined
        )
        chart = Chart(nodes, evidence, self._cascade, self._budget)
        return RankedReadings(frame, nodes, evidence, chart.readings(), chart.pruned)

    def split(self, enquiry: Enquiry) -> Sequence[Enquiry]:
        """The clauses that this one is short for, if they make better sense than it does."""
        if enquiry.parts and sum(self._weigh(part).rank for part in enquiry.parts) > self._weigh(enquiry).rank:
            return enquiry.halves
        return ()

    def decide(
        self, enquiry: Enquiry, break_tie: TieBreaker, outcome_of: Callable[[CaseFrame], Hashable] | None = None
    ) -> Decision:
        """`outcome_of` says what a reading would do, or None if it cannot be done."""
        weighed, preposition = self._weigh(enquiry), enquiry.preposition
        verdicts = []
        if enquiry.rival:
            other = self._weigh(enquiry.rival)
            verdicts = [_particle_finding(weighed, other)]
            weighed = other if other.rank > weighed.rank else weighed
        _, nodes, evidence, readings, pruned = weighed
        best = readings[0]
        tied: dict[Hashable, ChartItem] = {}
        if len(readings) > 1 and readings[1].rank == best.rank:
            for reading in readings:
                if reading.rank == best.rank and all(sites(reading) != sites(item) for item in tied.values()):
                    tied.setdefault(outcome(reading, evidence), reading)
        if len(tied) > 1 and outcome_of:
            outcomes: dict[Hashable, ChartItem] = {}
            for reading in tied.values():
                outcomes.setdefault(outcome_of(cast(CaseFrame, settled(reading))), reading)
            tied = {key: item for key, item in outcomes.items() if key is not None} or tied
            best = next(iter(tied.values()))
        disputed: dict[int, set[int]] = {}
        answered = None
        if len(tied) > 1:
            placings = [sites(reading) for reading in tied.values()]
            every = {number: {placing[number] for placing in placings} for number in placings[0]}
            disputed = {number: its for number, its in every.items() if len(its) > 1}
            answered = break_tie(nodes, placings)
            best = list(tied.values())[answered or 0]
        placed = dict.fromkeys(disputed, Placed.GUESS if answered is None else Placed.ANSWER)
        if self._placed_by:
            placed = dict.fromkeys(range(len(nodes)), self._placed_by)
        for number, site in sites(best).items() if self._pins else ():
            if any(_is_for(pin, nodes[number]) and pin.head.overlaps(nodes[site].span) for pin in self._pins):
                placed[number] = Placed.TAG
        reasons = Reasons(self._resolver.world, evidence, self._cascade, self._text)
        rulings = reasons.rulings(best, readings, placed, {} if answered is not None else disputed)
        for finding in verdicts:
            rulings = _with_particle(rulings, weighed.frame, preposition, finding)
        result = settled(best)
        assert isinstance(result, CaseFrame)
        return Decision(result, rulings, _problems(best, nodes, pruned), sites(best))


def _is_for(pin: Pin, node: Phrase) -> bool:
    return node.slot is not None and pin.link.overlaps(node.slot.opening)


def _pinned(nodes: list[Phrase], node: Phrase, pins: Sequence[Pin]) -> Phrase:
    heads = [pin.head for pin in pins if _is_for(pin, node)]
    tagged = tuple(site for site in node.sites if heads and heads[-1].overlaps(nodes[site].span))
    return node._replace(sites=tagged) if tagged else node


def _particle_finding(particle: RankedReadings, preposition: RankedReadings) -> StepFinding:
    winner, loser = (preposition, particle) if preposition.rank > particle.rank else (particle, preposition)
    objections = [option.objection for _, _, option in loser.readings[0].attachments() if option.objection]
    objections += loser.readings[0].closing.objections if loser.readings[0].closing else ()
    sort = "a preposition" if winner is preposition else "a particle"
    if objections:
        return StepFinding("restrictions", f"it is {sort}, since otherwise {objections[0].message}", True)
    if any(option.exemplars.same or option.exemplars.similar for _, _, option in winner.readings[0].attachments()):
        return StepFinding("exemplar", f"it is {sort}: the world has an instance of that", True)
    return StepFinding("verb-expectation", f"it is {sort}, which the verb's entry expects at least as much", True)


def _with_particle(rulings: list[Ruling], frame: CaseFrame, word: Word | None, finding: StepFinding) -> list[Ruling]:
    assert word is not None
    if frame.particle:
        slot = Slot(Flag.ADVERB, frame, frame.particle, role="particle")
        return [Ruling(slot, frame.verb.span, True, "particle", finding.step, (finding,), (frame.verb.span,)), *rulings]
    return [
        ruling._replace(rule=finding.step, findings=(finding,)) if ruling.slot.link is word else ruling
        for ruling in rulings
    ]


def _has_too_many_senses(frame: CaseFrame) -> bool:
    return len(frame.senses) > MAX_VERB_SENSES and len(senses_in_play(frame)) > MAX_VERB_SENSES


def _problems(reading: ChartItem, nodes: list[Phrase], pruned: bool) -> list[Problem]:
    objections = list(reading.closing.objections) if reading.closing else []
    problems = []
    for _, dependent, option in reading.attachments():
        objections += [option.objection] if option.objection and option.objection.code != "unlike" else []
        objections += dependent.closing.objections if dependent.closing else ()
        case, link = option.case, option.phrase.slot and option.phrase.slot.link
        if case and link and case.role == "goal" and case.expectation is Expectation.UNLIKELY:
            message = f'took "{link.text}" to say where it is to go, since it does not fit as a description'
            problems.append(Problem("unlikely-case", message, link.span, 'Say "to" for a destination.'))
    for objection in objections:
        fatal = objection.code == "missing-case"
        hint = "Say the whole command." if fatal else ""
        problems.append(Problem(objection.code, objection.message, objection.span, hint, fatal))
    for node in nodes:
        if node.is_verb and _has_too_many_senses(frame := cast(CaseFrame, node.filler)):
            message = f'only the first {MAX_VERB_SENSES} senses of "{frame.verb.lemma}" were tried'
            problems.append(Problem("senses-capped", message, node.span))
    if pruned:
        message = "there were too many equally good partial readings to keep them all"
        problems.append(Problem("readings-capped", message, nodes[0].span, "Use fewer phrases in a row."))
    return problems
