"""Assembling a command: things, places, a verb and values, in any order, as the acts that they could be."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from sed.assembling.commands import passing
from sed.assembling.commands.anchors import ROLES, Controls, Setting, Verb, known
from sed.assembling.commands.building import Builder, Built, effects_of, outcome_word
from sed.assembling.search import Features, Part, Proposal, Search, Weights
from sed.assembling.vocabulary import vocabulary
from sed.assembling.words import PlainWord, lemma_of
from sed.compiling.accounting import Surroundings
from sed.logic.forms import Form
from sed.meaning.frames import CaseFrame
from sed.words.lexicon import Lexicon

# Outcomes that do not go against one another: to switch a lamp on is not to darken it.
_AKIN = ({"on", "more", "cleaning", "playing", "open"}, {"off", "less", "returning", "paused", "closed"})


def as_meant(words: Sequence[PlainWord], lexicon: Lexicon, around: Surroundings) -> list[PlainWord]:
    """With slips of hearing mended: "turn of the lite". A function word is a slip only where a particle would be."""
    slips, mended = vocabulary("commands")["slips"], list(words)
    for at, word in enumerate(words):
        if (meant := slips.get(word.text)) and not (word.is_content and around.world.has_word(word.text)):
            follows_verb = at and meant in lexicon.effect_particles.get(mended[at - 1].text, ())
            is_last = not any(plain_word.is_content for plain_word in words[at + 1 :])
            is_verb = meant in lexicon.effect_particles and not any(plain_word.is_content for plain_word in words[:at])
            if is_verb or (
                (not lexicon.effects(meant) or meant.startswith(word.text[:2]))
                and (word.is_content or follows_verb or is_last)
            ):
                mended[at] = word._replace(text=meant, lemma=lemma_of(meant, lexicon))
    return mended


def clauses_in(words: Sequence[PlainWord], lexicon: Lexicon) -> list[Sequence[PlainWord]]:
    """Cut before each verb that follows a conjunction."""
    cuts = [
        at
        for at in range(2, len(words) - 1)
        if words[at - 1].text in known("conjunctions") and words[at].text in lexicon.effect_particles
    ]
    return [words[start:end] for start, end in pairwise([0, *cuts, len(words)])]


def assemble_command(
    words: Sequence[PlainWord], controls: Controls, frame: CaseFrame, around: Surroundings, weights: Weights
) -> list[Proposal]:
    """The likeliest acts, the best first. `frame` is one with nothing in it."""
    anchors = controls.anchors(words, around)
    sorts = passing.sorts_of(words, anchors, around)
    anchored = 0
    for _, mask, _, _ in anchors:
        anchored |= mask
    vital = sum(1 << at for at, sort in enumerate(sorts) if sort == passing.VITAL)
    if vital & ~anchored:
        return []
    # The world's own words are no features.
    plain = [
        word._replace(lemma="thing") if sort == passing.VITAL else word for word, sort in zip(words, sorts, strict=True)
    ]
    search = Search(
        plain, weights, [(f"passes {sort}", f"passes {word.lemma}") for word, sort in zip(plain, sorts, strict=True)]
    )
    parts = [search.anchor(*anchor) for anchor in anchors]
    search.add(parts)
    builder = Builder(words, controls, frame, around)
    candidates: dict[Form, Proposal] = {}
    for run in search.runs(ROLES, lambda *_: ("", 0)):
        for built in builder.acts(run.parts) if not vital & ~run.mask else ():
            passed = [at for at in range(len(words)) if not run.mask >> at & 1]
            unused = (
                part
                for part in parts
                if not run.mask & (1 << part.start if isinstance(part.meaning, Setting) else part.mask)
                and sorts[part.start] != passing.GENERIC
            )
            if any(_goes_against(part, built, words, around) for part in unused):
                continue
            features = (*run.features, *built.features, *_of_passed(built, passed, plain, sorts))
            features += _of_opening(run.parts, parts)
            is_doubtful = any(sorts[at] == passing.DOUBTFUL for at in passed) or any(
                part.footing == "near" for part in run.parts
            )
            lost = sum(1 << at for at in passed if sorts[at] in (passing.OTHER, passing.DOUBTFUL))
            candidate = Proposal(built.act, features, search.score(features), lost, is_doubtful=is_doubtful)
            if candidates.setdefault(candidate.form, candidate).score < candidate.score:
                candidates[candidate.form] = candidate
    return sorted(candidates.values(), key=lambda candidate: -candidate.score)


def _of_opening(used: Sequence[Part], every: Sequence[Part]) -> Features:
    """Whether the command opens with a verb, perhaps with its particle, that is taken for something else."""
    verbs = [part for part in every if isinstance(part.meaning, Verb) and part.mask in (0b1, 0b11)]
    verb = max(verbs, key=lambda part: part.mask, default=None)
    is_taken = verb is None or any(
        isinstance(part.meaning, Verb) and part.mask & verb.mask == verb.mask for part in used
    )
    return () if is_taken or verb is None else (f"ignores an opening verb of {verb.mask.bit_count()}",)


def _of_passed(built: Built, passed: Sequence[int], words: Sequence[PlainWord], sorts: Sequence[str]) -> Iterator[str]:
    yield f"passes {min(sum(sorts[at] in (passing.OTHER, passing.DOUBTFUL) for at in passed), 3)} unknown words"
    for at in passed:
        if sorts[at] not in (passing.IDLE, passing.HARMLESS):
            yield f"{words[at].lemma} beside {built.setting.attribute.reported}"


def _goes_against(part: Part, built: Built, words: Sequence[PlainWord], around: Surroundings) -> bool:
    """Whether an unused verb or value asks for something else than the act does."""
    meaning, outcome = part.meaning, outcome_word(built.setting)
    before, following = words[part.start - 1].text if part.start else "", words[part.end : part.end + 1]
    if isinstance(meaning, Verb) and "verb by another word" not in part.features:
        asked = {
            value
            for effect in effects_of(meaning, around)
            if "if_said" not in effect.traits
            for _, value in effect.settings
        }
    elif isinstance(meaning, Setting) and before not in known("origin"):
        value = meaning.value
        is_preposition = words[part.start].text in known("harmless") and following and following[0].text != "."
        asked = {value.state, {1: "more", -1: "less"}.get(value.direction, ""), value.colour or value.word}
        asked = set() if is_preposition else asked | {"share"} if value.share is not None else asked
    else:
        return False
    asked -= {""}
    agreeing = {outcome, str(built.setting.value), *next((own for own in _AKIN if outcome in own), ())}
    return bool(asked) and asked.isdisjoint(agreeing | ({"on"} if outcome == "value" else set()))
