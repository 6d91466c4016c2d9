"""Whether a sentence is worth a second try. One costs several times the first, and most would come to nothing."""

from sed.logic.accounting import NOT_UNDERSTOOD, whole_extent
from sed.logic.forms import Deed, bare_act
from sed.logic.quantities import read_value
from sed.meaning import costs
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import Mood, Sort, words_in
from sed.pipeline.analysis import Clause, Draft
from sed.pipeline.parsing.tentative import Extras
from sed.reference.nouns import Nouns, concrete
from sed.words.lexicon import Lexicon
from sed.world.devices import Devices, catalogue
from sed.world.terms import NOTHING
from sed.world.world import World

# Among more things than this, it is quicker to assume that one can be set than to look.
_MAX_LOOKED_AT = 30


def is_understood(before: Draft, after: Draft) -> bool:
    """Whether each clause of the sentence has a form, and no word was left over."""
    if any(each.fatal or each.code == NOT_UNDERSTOOD for each in after.problems[len(before.problems) :]):
        return False
    own = after.clauses[min(len(before.clauses), len(after.clauses) - 1) :]
    is_corrected = len(after.clauses) <= len(before.clauses)
    return all(
        each.frame.mood is Mood.SOCIAL
        or (each.form and (not isinstance(bare_act(each.form), Deed) or each.fate or is_corrected))
        for each in own
    )


def is_worth_another_try(before: Draft, after: Draft, extras: Extras) -> bool:
    if is_understood(before, after):
        is_idle = bool(after.withheld) or any(e.frame.mood is Mood.SOCIAL or e.solution for e in after.clauses[-1:])
        is_strained = after.strain - before.strain >= costs.STRAINED_FORM
        return extras.overrides or is_strained or (is_idle and extras.has_second_thoughts)
    if extras.overrides or extras.has_second_thoughts or extras.opens_like_sum:
        return True
    problems, clauses = after.problems[len(before.problems) :], after.clauses[len(before.clauses) :]
    if problems and extras.opens_like_listing:
        return True
    if any(each.fatal for each in problems):
        return not _lacks_only_a_thing(clauses, problems, extras)
    frames = [each.frame for each in clauses]
    # A doubt about what a command's words stand for is the world's, and no other parse will settle it.
    doubted = after.used if all(each.mood is Mood.COMMAND for each in frames) else ()
    for problem in problems:
        if problem.code == NOT_UNDERSTOOD and not (problem.span and any(map(problem.span.overlaps, doubted))):
            return True
    for frame in frames:
        if "pro_verb" in frame.traits:
            # "Do any of them earn 60k?" is no order to do something.
            return True
        is_slight = len(frames) == 1 and frame.mood is Mood.STATEMENT and len(frame.slots) < 2
        if is_slight or (
            frame.mood is Mood.STATEMENT
            and (extras.may_ask or (len(frames) == 1 and extras.is_class(frame.verb.lemma)))
        ):
            # Nor is "physics budget" news of what physics does.
            return True
    if not problems and any(each.tense == "past" for each in frames):
        return False
    # In "go to the hall and switch on the lamp", the words that set something have done so.
    settled = [whole_extent(each.frame) for each in clauses if each.changes]
    world = after.context.world
    return (
        extras.may_set_something(settled)
        and Devices(world).exist
        and all(each.changes or _may_come_to_more(each, world, extras) for each in clauses)
    )


def _lacks_only_a_thing(clauses: tuple[Clause, ...], problems: tuple[Problem, ...], extras: Extras) -> bool:
    """Whether a command fails for a phrase that would fit nothing however the sentence was cut: "the attic fan"."""
    if not all(each.frame.mood is Mood.COMMAND and not each.frame.negated for each in clauses):
        return False
    phrases = [each.span for each in problems if each.code == "no-referent" and each.span]
    return bool(phrases) and (not any(map(extras.may_be_cut, phrases)) or any(map(extras.has_stray_word, phrases)))


def _may_come_to_more(clause: Clause, world: World, extras: Extras) -> bool:
    """Whether another parse may make a setting of a clause, or a plain move."""
    frame = clause.frame
    if "moves" in frame.traits and frame.role("goal"):
        return True
    if frame.mood is Mood.COMMAND and not (frame.negated or clause.fate) and extras.is_only_a_deed(frame):
        return False
    return not _is_about_other_things(clause, world, extras.lexicon)


def _is_about_other_things(clause: Clause, world: World, lexicon: Lexicon) -> bool:
    """Whether a clause speaks of a thing, and of none that can be set. "Find the blue plate" makes nothing blue."""
    phrases = clause.referents.values()
    heads = (each.description.head for each in phrases if each.description.sort is Sort.NOUN)
    devices, nouns = Devices(world), Nouns(world, lexicon)
    if not any(
        concrete(each.nouns[:1])
        and not each.traits.keys() - {"plural"}
        and not read_value([each.text], lexicon, devices)
        for each in heads
    ):
        return False
    things = NOTHING.union(*[each.entities for each in phrases])
    for word in words_in(clause.frame):
        value = read_value([word.text], lexicon, devices) if word.text else None
        if (value and value.attribute) or any(word.lemma in kind.called for kind in catalogue().kinds):
            return False
        if world.categories(word.text) or world.categories(word.lemma):
            things |= nouns.named(word.lemma, last_word=True).entities
    things |= world.reach.leading_to(world.relations.holders, things)
    return len(things) <= _MAX_LOOKED_AT and not any(any(devices.controls(each)) for each in things)
