"""A second try at a sentence whose plain parse is not understood, or is understood only with a strain."""

import sys
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from sed.compiling.accounting import NOT_UNDERSTOOD, whole_extent
from sed.logic.forms import Deed, Relocation, bare_act
from sed.meaning import costs
from sed.meaning.diagnostics import Refusal
from sed.meaning.frames import CaseFrame, Flag, Mood, head_of
from sed.meaning.lattice import Lattice
from sed.pipeline.analysis import Draft, Understand, Utterance
from sed.pipeline.language import tentative_grammar
from sed.pipeline.parsing.clues import Clues
from sed.pipeline.parsing.prospects import is_understood
from sed.pipeline.parsing.tentative import Extras
from sed.syntax.enquiries import Conventions, Parse
from sed.syntax.forest import parse_forest, within
from sed.syntax.trees import best_trees, bottom_up, parses_of

_TENTATIVE_TREES = 10


def _is_sound_command(before: Draft, after: Draft) -> bool:
    own = after.clauses[len(before.clauses) :]
    are_deeds = all(isinstance(clause.form, Deed) and "pro_verb" not in clause.frame.traits for clause in own)
    return are_deeds and len(after.problems) == len(before.problems)


def _turns_setting_into_move(before: Draft, first: Draft, second: Draft) -> bool:
    """If there is no lab light, "turn on the lab light" is still no order to put a light on the lab."""
    own, other = (draft.clauses[len(before.clauses) :] for draft in (first, second))
    has_particle = all(clause.frame.particle for clause in own)
    return has_particle and any(isinstance(bare_act(clause.form), Relocation) for clause in other)


def remembering(understand: Understand) -> Understand:
    """For one sentence. The forest and the second try often come to the very parse that the first had."""
    known: list[tuple[Parse, Draft]] = []

    def once(utterance: Utterance, parse: Parse, start: Draft) -> Draft:
        for earlier, after in known:
            if earlier.cost == parse.cost and earlier == parse:
                return after._replace(parser=start.parser)
        known.append((parse, understand(utterance, parse, start)))
        return known[-1][1]

    return once


def second_try(
    utterance: Utterance,
    plain: Lattice,
    clues: Clues,
    conventions: Conventions,
    draft: Draft,
    understand: Understand,
    first: Draft | None,
) -> Draft | None:
    """The tentative parse that is best understood. With no `first` parse, one that fails for a reason will do."""

    def parses() -> Iterator[tuple[Parse, Draft]]:
        for lattice in Extras(clues).lattices(plain):
            if parse := utterance.language.tentative_parser.parse(lattice, conventions):
                yield parse, draft
            likely = within(lattice, parse.cost + costs.FAR_FETCHED) if parse else lattice
            roots = parse_forest(tentative_grammar(), likely).roots
            trees = best_trees(roots, bottom_up(roots), _TENTATIVE_TREES, by_shape=True, margin=costs.FAR_FETCHED)
            yield from ((other, draft.by_forest()) for other in parses_of(trees, conventions))

    # A strained first reading gives way only to one that is less so.
    is_rival = first is not None and is_understood(draft, first) and first.strain - draft.strain >= costs.STRAINED_FORM
    best, least = (first, first.strain - draft.strain) if first and is_rival else (None, 0)
    said = first.clauses[len(draft.clauses) :] if first else ()
    may_be_told = utterance.keeps_facts and not conventions.has_question_mark
    may_be_told = may_be_told and (
        draft.context.world.is_story or (bool(said) and all(clause.is_unkept for clause in said))
    )
    explained, cheapest = None, sys.maxsize
    tried: list[list[CaseFrame]] = []
    for parse, start in parses():
        if tried and not utterance.budget.allows_another_parse:
            break
        frames = [enquiry.frame for enquiry in parse.enquiries]
        if frames in tried or _is_cut_anyhow(frames, utterance.text):
            continue
        if conventions.has_question_mark and any(edge.terminal == "NEEDING" for edge in parse.edges):
            # "The door needs locking?" only asks.
            continue
        tried.append(frames)
        cheapest = min(cheapest, parse.cost)
        if best is not None and (parse.cost - cheapest) // 2 >= max(costs.STRAINED_FORM, least - 1):
            continue
        # One clause that is not understood spoils the parse, unless a later one can take it back.
        is_final = first and not clues.has_second_thoughts and not any(map(_may_take_back, frames[1:]))
        utterance = utterance._replace(goes_on=partial(is_understood, draft) if is_final and not may_be_told else None)
        after = _tried(utterance, _with_skipped(parse, clues), start, understand)
        if (
            first
            and not clues.opens_like_sum
            and _is_sound_command(draft, first)
            and any(clause.solution for clause in after.clauses[len(draft.clauses) :])
        ):
            # "Fetch the red key" may turn out to set something, but it is no question about what is red.
            continue
        if first and _turns_setting_into_move(draft, first, after):
            continue
        if is_understood(draft, after, may_be_told=may_be_told) and (
            first is None or not _is_overlooking(draft, after)
        ):
            # An odd parse must make for a far plainer form to be worth it.
            strain = after.strain - draft.strain + (parse.cost - cheapest) // 2 * (best is not None)
            if strain < costs.STRAINED_FORM:
                return after
            best, least = (after, strain) if best is None or strain < least - 1 else (best, least)
        reasons = (problem for problem in after.problems[len(draft.problems) :] if problem.fatal)
        if (
            first is None
            and not explained
            and any(
                problem.code == "impossible" or (problem.code == NOT_UNDERSTOOD and problem.hint) for problem in reasons
            )
        ):
            explained = after
    return best or explained


def by_whole_labels(
    utterance: Utterance,
    lattice: Lattice,
    clues: Clues,
    conventions: Conventions,
    draft: Draft,
    understand: Understand,
) -> Draft | None:
    """Where a label overrides the plain parse, the second try mostly ends with its first parse, whatever the plain."""
    parse = utterance.language.tentative_parser.parse(next(Extras(clues).lattices(lattice)), conventions)
    if parse is None or _is_cut_anyhow([enquiry.frame for enquiry in parse.enquiries], utterance.text):
        return None
    after = _tried(utterance, _with_skipped(parse, clues), draft, understand)
    is_plain = after.strain - draft.strain < costs.STRAINED_FORM and not _is_overlooking(draft, after)
    return after if is_plain and is_understood(draft, after) else None


def _tried(utterance: Utterance, parse: Parse, start: Draft, understand: Understand) -> Draft:
    try:
        return understand(utterance, parse, start)
    except Refusal as refusal:
        if refusal.problem.code == "too-complex":
            raise
        return start.reporting(refusal.problem)


def _is_overlooking(before: Draft, after: Draft) -> bool:
    """To hang a word on a noun and then overlook it is not to understand it."""
    return any(problem.code == "unverified" for problem in after.problems[len(before.problems) :])


def _may_take_back(frame: CaseFrame) -> bool:
    return frame.negated or not frame.senses or bool(frame.link and frame.link.lemma == "or")


def _is_cut_anyhow(frames: Sequence[CaseFrame], text: str) -> bool:
    """With no pause or conjunction between two commands, each must have a verb and something to act on.

    Otherwise "switch on the fan in the attic" could be "switch on" and "the fan in the attic".
    """
    for frame in (frame for frame in frames if frame.mood is Mood.COMMAND):
        # Nor is "I take that back" a command with its object first.
        if any(
            "refers" in head_of(slot.filler).traits and slot.start < frame.verb.span.start and slot.flag is Flag.OBJECT
            for slot in frame.slots
        ):
            return True
        if any(getattr(slot.filler, "asks", False) and slot.start < frame.verb.span.start for slot in frame.slots):
            return True
    for pair in pairwise(frames):
        between = text[whole_extent(pair[0]).end : whole_extent(pair[1]).start]
        # What lies between may be an auxiliary, such as "haven't".
        is_run_on = not pair[1].link and all(each.isalnum() or each.isspace() or each in "'’" for each in between)
        is_uneven = not all(frame.slots for frame in pair) or bool(pair[0].verb.text) != bool(pair[1].verb.text)
        if is_run_on and (
            pair[0].mood is Mood.QUESTION or (is_uneven and all(frame.mood is Mood.COMMAND for frame in pair))
        ):
            return True
    return False


def _with_skipped(parse: Parse, clues: Clues) -> Parse:
    """What was passed over as idle in a question must be accounted for in a command."""
    passed = [
        other
        for other in Extras(clues).skipped()
        if not any(edge.word.span.overlaps(other.word.span) for edge in parse.edges)
    ]
    return parse._replace(edges=sorted([*parse.edges, *passed], key=lambda edge: edge.word.span)) if passed else parse
