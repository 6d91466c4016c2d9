"""Whether a sentence is worth a second try. One costs several times the first, and most would come to nothing."""

from sed.compiling.accounting import NOT_UNDERSTOOD, whole_extent
from sed.compiling.quantities import read_value
from sed.logic.forms import Assertion, Deed, Implication, Occurrence, bare_act
from sed.meaning import costs
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import Description, Flag, Mood, Sort, descriptions_in, words_in
from sed.pipeline.analysis import Clause, Draft
from sed.pipeline.parsing.clues import Clues
from sed.reference.nouns import Nouns, concrete
from sed.words.lexicon import Lexicon
from sed.world.devices import Devices, catalogue
from sed.world.terms import NOTHING
from sed.world.world import World

# Among more things than this, it is quicker to assume that one can be set than to look.
_MAX_LOOKED_AT = 30


def is_understood(before: Draft, after: Draft, *, may_be_told: bool = False) -> bool:
    """Whether each clause of the sentence has a form, and no word was left over.

    Any words can be told, so a statement counts only if it `may_be_told`, or if it defines or withdraws.
    """
    if any(problem.fatal or problem.code == NOT_UNDERSTOOD for problem in after.problems[len(before.problems) :]):
        return False
    own = after.clauses[min(len(before.clauses), len(after.clauses) - 1) :]
    is_corrected = len(after.clauses) <= len(before.clauses)
    return all(
        clause.frame.mood is Mood.SOCIAL
        or (
            clause.form
            and (may_be_told or not isinstance(clause.form, Assertion | Occurrence | Implication))
            and (not isinstance(bare_act(clause.form), Deed) or clause.fate or is_corrected)
        )
        for clause in own
    )


def is_worth_another_try(before: Draft, after: Draft, clues: Clues) -> bool:
    if is_understood(before, after):
        is_idle = bool(after.withheld) or any(
            clause.frame.mood is Mood.SOCIAL or clause.solution for clause in after.clauses[-1:]
        )
        is_strained = after.strain - before.strain >= costs.STRAINED_FORM
        return clues.overrides or is_strained or (is_idle and clues.has_second_thoughts)
    own = after.clauses[len(before.clauses) :]
    if after.context.world.is_story and is_understood(before, after, may_be_told=True):
        return False
    if any(clause.is_refused for clause in own):
        return False
    if any(clause.is_unkept for clause in own) and after.context.world.is_story:
        return True
    if clues.overrides or clues.has_second_thoughts or clues.opens_like_sum or clues.asides:
        return True
    problems, clauses = after.problems[len(before.problems) :], after.clauses[len(before.clauses) :]
    if (problems and clues.opens_like_listing) or any(clues.is_idle(clause.frame.verb.span) for clause in clauses):
        return True
    if any(problem.fatal for problem in problems):
        return clues.may_name_anything or not _lacks_only_a_thing(clauses, problems, clues)
    frames = [clause.frame for clause in clauses]
    # A doubt about what a command's words stand for is the world's, and no other parse will settle it.
    doubted = after.used if all(frame.mood is Mood.COMMAND for frame in frames) else ()
    for problem in problems:
        if problem.code == NOT_UNDERSTOOD and not (problem.span and any(map(problem.span.overlaps, doubted))):
            return True
        if problem.code == "unexpected-phrase" and problem.span and clues.is_particle(problem.span):
            return True
    for frame in frames:
        if "pro_verb" in frame.traits:
            # "Do any of them earn 60k?" is no order to do something.
            return True
        if frame.mood is Mood.STATEMENT and (
            clues.may_ask or (len(frames) == 1 and (len(frame.slots) < 2 or clues.is_class(frame.verb.lemma)))
        ):
            # Nor is "physics budget" news of what physics does.
            return True
    if not problems and any(frame.tense == "past" for frame in frames):
        return False
    # In "go to the hall and switch on the lamp", the words that set something have done so.
    settled = [whole_extent(clause.frame) for clause in clauses if clause.changes]
    return (
        clues.may_set_something(settled)
        and Devices(after.context.world).exist
        and (clues.may_name_anything or all(clause.changes or _may_come_to_more(clause, clues) for clause in clauses))
    )


def _lacks_only_a_thing(clauses: tuple[Clause, ...], problems: tuple[Problem, ...], clues: Clues) -> bool:
    """Whether a command fails for a phrase that would fit nothing however the sentence was cut: "the attic fan"."""
    if not all(clause.frame.mood is Mood.COMMAND and not clause.frame.negated for clause in clauses):
        return False
    phrases = [problem.span for problem in problems if problem.code == "no-referent" and problem.span]
    return bool(phrases) and (not any(map(clues.may_be_cut, phrases)) or any(map(clues.has_stray_word, phrases)))


def _may_come_to_more(clause: Clause, clues: Clues) -> bool:
    """Whether another parse may make a setting of a clause, or a plain move."""
    frame = clause.frame
    # The goal may have gone into a relative clause.
    has_relative = any(slot.flag is Flag.RELATIVE for thing in descriptions_in(frame) for slot in thing.slots)
    if "moves" in frame.traits and (frame.role("goal") or has_relative):
        return True
    if frame.mood is Mood.COMMAND and not (frame.negated or clause.fate) and clues.is_only_a_deed(frame):
        return False
    return not _is_about_other_things(clause, clues.world, clues.lexicon)


def _is_about_other_things(clause: Clause, world: World, lexicon: Lexicon) -> bool:
    """Whether a clause speaks of a thing, and of none that can be set. "Find the blue plate" makes nothing blue."""
    phrases, devices = clause.referents.values(), Devices(world)
    if not any(_is_plain_thing(candidates.description, lexicon, devices) for candidates in phrases):
        return False
    things, nouns = NOTHING.union(*[candidates.entities for candidates in phrases]), Nouns(world, lexicon)
    for word in words_in(clause.frame):
        value = read_value([word.text], lexicon, devices) if word.text else None
        if (value and value.attribute) or any(word.lemma in kind.called for kind in catalogue().kinds):
            return False
        if world.categories(word.text) or world.categories(word.lemma):
            things |= nouns.named(word.lemma, last_word=True).entities
        # It may be short for a longer name.
        if len(bearers := world.names.mentioning(word.text)) > _MAX_LOOKED_AT:
            return False
        things = things.union(filter(world.is_individual, bearers))
    things |= world.reach.leading_to(world.relations.holders, things)
    return len(things) <= _MAX_LOOKED_AT and not any(any(devices.controls(thing)) for thing in things)


def _is_plain_thing(phrase: Description, lexicon: Lexicon, devices: Devices) -> bool:
    """As "the plate" is, in any parse. "A bit" may be an amount, "the left" a side, and "mate" whoever is spoken to."""
    head = phrase.head
    is_common = phrase.sort is Sort.NOUN and bool(phrase.quantifier) and head.traits.keys() <= {"plural"}
    return is_common and bool(concrete(head.nouns[:1])) and not read_value([head.text], lexicon, devices)
