"""Saying why each phrase went where it did: the cascade run over that phrase's sites, with the facts at each step."""

from collections.abc import Sequence
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from sed.desk import cascade as steps
from sed.desk.cascade import Cascade, CascadeStep
from sed.desk.chart import ChartItem
from sed.desk.evidence import Evidence, open_case
from sed.desk.options import Option
from sed.meaning.enquiry import Phrase
from sed.meaning.frames import Flag, Slot, span_of
from sed.meaning.senses import Expectation, Extent
from sed.reference.candidates import Candidates, Situation
from sed.reference.resolver import relation_of
from sed.world.paths import follow, predicates_in
from sed.world.terms import local_name
from sed.world.world import World

_MAX_NAMED = 4
# These steps are listed only where they have something to say.
_SELDOM_APT = (
    steps.signatures,
    steps.support_is_goal,
    steps.background_exemplars,
    steps.host_choice,
    steps.like_conjuncts,
    steps.nearest_site,
)


class Placed(Enum):
    """What put a phrase where it is, when the cascade did not."""

    GRAMMAR = auto()
    GUESS = auto()
    ANSWER = auto()
    TAG = auto()


class StepFinding(NamedTuple):
    step: str
    text: str
    decided: bool = False


class Ruling(NamedTuple):
    """Where one phrase went, and why."""

    slot: Slot
    site: Extent
    to_verb: bool
    role: str
    rule: str
    findings: tuple[StepFinding, ...]
    candidates: tuple[Extent, ...]
    # If the phrase is in dispute, the heads that the tied readings give it.
    tied_with: tuple[Extent, ...] = ()
    # How likely each of the candidates is in ordinary text, if that was consulted.
    likelihoods: tuple[float, ...] = ()
    # The phrases that were decided together with it, each with all the sites that it could have had.
    run: Sequence[Phrase] = ()


@cache
def step_name(step: CascadeStep) -> str:
    return step.__name__.replace("_", "-")


@cache
def _silent(step: CascadeStep) -> tuple[StepFinding, ...]:
    return () if step in _SELDOM_APT else (StepFinding(step_name(step), ""),)


class Reasons:
    def __init__(self, world: World, evidence: Evidence, cascade: Cascade, text: str) -> None:
        self._text = text
        self._world = world
        self._evidence = evidence
        self._cascade = cascade

    def rulings(
        self, reading: ChartItem, rivals: list[ChartItem], placed: dict[int, Placed], disputed: dict[int, set[int]]
    ) -> list[Ruling]:
        if not any(map(_is_reported, self._evidence.nodes)) and Placed.TAG not in placed.values():
            return []
        # Each head as it stood when the latest phrase had joined it, and the case that its phrase is part of.
        heads: dict[int, ChartItem] = {}
        parents: dict[int, int] = {}
        openness: dict[int, int] = {}
        found = []
        for head, dependent, option in reading.attachments():
            phrase = option.phrase
            heads[head.node.number] = head
            if _is_reported(phrase) or (placed and placed.get(phrase.number) is Placed.TAG):
                options = [_within(option, openness.get(option.site.number, 0))]
                site: int | None = phrase.number - 1
                while site is not None:
                    if site in phrase.sites and site != option.site.number:
                        options += self._best_at(heads[site], dependent, openness.get(site, 0))
                    site = parents.get(site)
                found.append(self._ruling(options, dependent, reading, rivals, placed.get(phrase.number)))
                if phrase.number in disputed:
                    rival_heads = sorted(self._evidence.nodes[each].span for each in disputed[phrase.number])
                    found[-1] = found[-1]._replace(tied_with=tuple(rival_heads))
            parents[phrase.number] = option.site.number
            openness[phrase.number] = (
                open_case(head.state, option.case)
                if isinstance(head.state, Situation)
                else openness.get(option.site.number, 0)
            )
            heads[head.node.number] = ChartItem(head.rank, head.lean, head.node, option.result)
            bare = dependent
            while bare.made_from:
                bare = bare.made_from[0]
            heads[phrase.number] = bare
        return found

    def _best_at(self, head: ChartItem, dependent: ChartItem, openness: int) -> list[Option]:
        options = self._evidence.options(head.node, head.state, dependent.node, dependent.state)
        placed = [_within(option, openness) for option in options]
        return [max(placed, key=self._cascade.rank)] if placed else []

    def _ruling(
        self,
        options: list[Option],
        dependent: ChartItem,
        reading: ChartItem,
        rivals: list[ChartItem],
        how: Placed | None,
    ) -> Ruling:
        chosen = options[0]
        slot = chosen.phrase.slot
        assert slot is not None
        findings = self._walk(options, dependent) if len(options) > 1 else []
        if how is Placed.ANSWER:
            findings = [StepFinding("answer", "a person chose this reading", True)]
        elif how is Placed.TAG:
            findings = [StepFinding("tag", "the author tagged this reading", True)]
        elif how is Placed.GUESS:
            findings = [step_finding._replace(decided=False) for step_finding in findings]
            findings.append(StepFinding("tied", "another reading does as well, so this is only the best guess", True))
        elif len(options) == 1:
            findings = [
                StepFinding("only-site", f'the phrase can belong only to "{self._words(chosen.site.span)}"', True)
            ]
        elif not findings or not findings[-1].decided:
            findings.append(_whole_reading(chosen, reading, rivals))
        role = chosen.result.filled[-1].role if isinstance(chosen.result, Situation) else slot.relation or "that"
        sites = sorted((option.site.span, option.site.number) for option in options)
        spans, rule = tuple(span for span, _ in sites), findings[-1].step
        chances = tuple(chosen.opinion.likelihoods[site] for _, site in sites) if chosen.opinion else ()
        run = self._evidence.nodes
        return Ruling(slot, chosen.site.span, chosen.to_verb, role, rule, tuple(findings), spans, (), chances, run)

    def _walk(self, options: list[Option], dependent: ChartItem) -> list[StepFinding]:
        """Table 1 for one phrase, given where the phrases before it went. It stops where it would part from the run."""
        chosen, standing = options[0], options
        findings: list[StepFinding] = []
        for step in self._cascade.all_steps:
            marks = list(map(step, standing))
            if not any(marks):
                findings += _silent(step)
                if chosen.opinion and step is steps.background_exemplars:
                    note = self._in_ordinary_text(chosen) + ", which is not enough"
                    findings.append(StepFinding(step_name(step), note))
                continue
            best = max(marks)
            notes = (self._note(step, option, dependent) for option, mark in zip(standing, marks, strict=True) if mark)
            kept = [option for option, mark in zip(standing, marks, strict=True) if mark == best]
            decided = len(kept) == 1 and kept[0] is chosen
            findings.append(StepFinding(step_name(step), "; ".join(dict.fromkeys(notes)), decided))
            if decided or not any(option is chosen for option in kept):
                break
            standing = kept
        return findings

    def _note(self, step: CascadeStep, option: Option, dependent: ChartItem) -> str:
        case, slot = option.case, option.phrase.slot
        assert slot is not None
        head = self._words(span_of(option.site.filler))
        ends = [span_of(other.phrase.filler).end for _, _, other in dependent.attachments()]
        rest = self._words(Extent(slot.start, max([span_of(slot.filler).end, *ends])))
        site, phrase, both = f'"{head}"', f'"{rest}"', f'"{head} {rest}"'
        if step is steps.signatures:
            link = self._evidence.fits[option.phrase.number, option.site.number].link
            if option.fit < 0:
                return f"the world's properties fit {both} less well, or not at all"
            return f"the world's properties fit {both}" + (link and f" ({link})")
        if step is steps.restrictions and option.objection:
            return option.objection.message
        if step is steps.references_succeed:
            return f"what {site} acts on is not {phrase}" if option.to_verb else f"nothing fits {both}"
        if step is steps.referential_success and isinstance(option.result, Candidates):
            facts = self._facts(option, dependent)
            return f"{both} refers to {self._names(option.result.all_entities)}" + (f" ({facts})" if facts else "")
        if step in (steps.exemplar, steps.graded_exemplars):
            exemplars = option.exemplars
            count, sort = (exemplars.same, "") if exemplars.same else (exemplars.similar, " of something like")
            example = " with ".join(map(self._world.label, exemplars.witness))
            return f"the world has {count} instance{'s' * (count > 1)}{sort or ' of'} {both}, such as {example}"
        if step is steps.background_exemplars:
            return self._in_ordinary_text(option, with_grounds=True)
        if step is steps.support_is_goal:
            return f"{phrase} is only a position, and another phrase says what the thing goes on or in"
        if step is steps.host_choice:
            return f"the parser chose {site}, and nothing says otherwise"
        if step is steps.like_conjuncts:
            return f"{site} is like it by {option.likeness} in 10"
        if step is steps.avoid_reference_failure:
            return f"{both} would have to refer, and nothing is known to fit it"
        if step is steps.nearest_site:
            return f"{site} is further back"
        if case is None:
            last = "the last" if option.open_case == 2 else "an"
            return f"{site} is part of {last} expected case of the verb, which is still open"
        if step is steps.verb_outranks_reference:
            return f"{site} takes {phrase} as its {case.role}, even where that would describe its object"
        if step is steps.circumstances_prefer_verb:
            return f"{phrase} gives the {case.role} of an action more often than it describes a thing"
        verb = {Expectation.COMPULSORY: "needs", Expectation.PREFERRED: "expects"}.get(case.expectation, "may take")
        return f"{site} {verb} its {case.role}, which {phrase} can fill"

    def _in_ordinary_text(self, option: Option, *, with_grounds: bool = False) -> str:
        opinion, background, slot = option.opinion, self._evidence.background, option.phrase.slot
        assert opinion and background and slot
        best = max(opinion.merits, key=opinion.merits.__getitem__)
        phrase, site = (
            self._words(Extent(slot.start, span_of(slot.filler).end)),
            self._words(self._evidence.nodes[best].span),
        )
        times = min(99, round(100 * opinion.likelihoods[best]))
        said = f'in ordinary text, "{phrase}" would go with "{site}" {times} times in 100'
        nodes = self._evidence.nodes
        alike = [its for each, its in opinion.likelihoods.items() if nodes[each].is_verb == nodes[best].is_verb]
        if (pooled := min(99, round(100 * sum(alike)))) > times and len(alike) < len(opinion.likelihoods):
            said += f", and with some {'verb' if nodes[best].is_verb else 'noun'} {pooled} times"
        grounds = background.grounds(opinion, option.phrase) if with_grounds else ""
        return said + (grounds and f": {grounds}")

    def _words(self, span: Extent) -> str:
        return " ".join(self._text[span.start : span.end].split())

    def _names(self, things: frozenset[str]) -> str:
        names = [local_name(thing) or thing for thing in sorted(things)[:_MAX_NAMED]]
        return ", ".join(names) + (f" and {len(things) - _MAX_NAMED} more" if len(things) > _MAX_NAMED else "")

    def _facts(self, option: Option, dependent: ChartItem) -> str:
        """The stated facts, or the distance, that make a prepositional phrase true of its first referent."""
        world, slot, result, landmark = self._world, option.phrase.slot, option.result, dependent.state
        if not (
            slot
            and slot.flag is Flag.PREPOSITION
            and isinstance(result, Candidates)
            and isinstance(landmark, Candidates)
        ):
            return ""
        if not (result.entities and landmark.entities):
            return ""
        thing = min(result.entities)
        links = list(dict.fromkeys(predicates_in(world.relations.path(relation_of(slot)))))
        trails = {thing: list[str]()}
        reached = [thing]
        for here in reached:
            if here in landmark.entities and here != thing:
                return ", ".join(trails[here])
            for link in links if len(reached) < 200 else ():
                for there in sorted(end for end in follow(world.facts, link, (here,)) if isinstance(end, str)):
                    if there not in trails:
                        ends = (there, here) if link.backwards else (here, there)
                        trails[there] = [*trails[here], " ".join(map(local_name, (ends[0], link.predicate, ends[1])))]
                        reached.append(there)
        distances = [
            (d, entity) for entity in landmark.entities if (d := world.geometry.distance(thing, entity)) is not None
        ]
        return (
            f"{local_name(thing)} is {min(distances)[0]:.3g} from {local_name(min(distances)[1])}" if distances else ""
        )


def _is_reported(phrase: Phrase) -> bool:
    return phrase.slot is not None and (len(phrase.sites) > 1 or phrase.slot.flag is Flag.PREPOSITION)


def _within(option: Option, openness: int) -> Option:
    """A noun's option, now that it is known which case the noun is part of."""
    return option if option.to_verb or option.open_case <= openness else option._replace(open_case=openness)


def _whole_reading(chosen: Option, reading: ChartItem, rivals: list[ChartItem]) -> StepFinding:
    """The phrase by itself would have gone elsewhere, or could have: say what is wrong with the best such reading."""
    number = chosen.phrase.number
    mine = reading.closing
    # A site that ordinary text has ruled out lost by this phrase's own evidence, and not by the others'.
    unlikely = chosen.opinion.unlikely if chosen.opinion else frozenset()
    spent = {chosen.site.number, *(() if chosen.site.number in unlikely else unlikely)}
    for rival in rivals:
        options = [option for _, _, option in rival.attachments()]
        if any(o.phrase.number == number and o.site.number not in spent for o in options):
            theirs = rival.closing
            assert mine is not None and theirs is not None
            if len(theirs.objections) > len(mine.objections):
                return StepFinding("compulsory-case", f"otherwise {theirs.objections[0].message}, and has none", True)
            if sum(o.fails for o in options) > sum(o.fails for _, _, o in reading.attachments()):
                return StepFinding(
                    "references-succeed", "otherwise some phrase of the sentence refers to nothing", True
                )
            if theirs.ambiguous > mine.ambiguous:
                return StepFinding("unique-reference", 'otherwise a phrase with "the" fits more than one thing', True)
            if theirs.already_so > mine.already_so:
                return StepFinding("does-something", "otherwise the command asks for what is already so", True)
            if rival.rank < reading.rank:
                return StepFinding("whole-run", "with this attachment the other phrases pass earlier steps", True)
    return StepFinding(
        "same-outcome",
        "the other sites are no better, or come to the same thing; "
        f"the {'likeliest' if chosen.opinion else 'nearest'} is kept",
        True,
    )
