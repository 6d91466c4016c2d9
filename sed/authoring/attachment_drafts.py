"""The plainest ways that we have to say which word a phrase belongs to. An empty text is no way at all."""

import re
from collections.abc import Iterator, Sequence

from sed.authoring import knowledge
from sed.authoring.faults import Rewrite
from sed.authoring.fidelity import bond
from sed.authoring.phrases import cases_taking, is_locative, next_place
from sed.authoring.rewrites import capitalised, replaced, tidied
from sed.authoring.sentence import ParsedSentence
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Mood, Slot, head_of, is_gap, span_of
from sed.meaning.senses import Extent
from sed.reference.nouns import is_temporal


def _is_simple(sentence: ParsedSentence, phrase: Extent) -> bool:
    """One clause, affirmed and with no condition, that the phrase ends. Only then can a part of it be moved."""
    frames = [dependent.filler for dependent in sentence.dependents if isinstance(dependent.filler, CaseFrame)]
    outside = [frame for frame in frames if not frame.verb.span.overlaps(phrase)]
    return len(outside) == 1 and not outside[0].negated and not re.search(r"\w", sentence.text[phrase.end :])


def _after_link(sentence: ParsedSentence, slot: Slot) -> str:
    return sentence.said(Extent(slot.opening.end, sentence.extent(slot).end))


def _as_relative(sentence: ParsedSentence, slot: Slot, thing: Description) -> str:
    if slot.relation == "with":
        return replaced(sentence, slot.opening, knowledge.wording("has", plural=thing.plural))
    words = f"{knowledge.wording('is', plural=thing.plural)} {sentence.said(slot.opening)}"
    return replaced(sentence, slot.opening, words)


def _for_verb(sentence: ParsedSentence, slot: Slot, verb: CaseFrame) -> str:
    thing, phrase, second = slot.filler, sentence.extent(slot), next_place(sentence, slot)
    roles, subject = {case.role for case in cases_taking(verb, slot)}, verb.slot(Flag.SUBJECT)
    if not isinstance(thing, Description):
        return ""
    if second and not roles.isdisjoint(("goal", "site")):
        return _as_relative(sentence, second, thing)
    start = subject.start if subject else verb.verb.span.start
    if sentence.text[:start].strip() or sentence.frames[0].verb is not verb.verb:
        return ""
    opening, rest = sentence.within(Extent(start, phrase.start)).rstrip(","), sentence.text[phrase.end :]
    is_tool = slot.relation in ("with", "using") and knowledge.is_tangible(thing)
    if is_tool and verb.mood is Mood.COMMAND and _is_simple(sentence, phrase):
        text = knowledge.wording("instrument", tool=_after_link(sentence, slot), action=opening)
        return tidied(capitalised(text) + rest)
    # Only a circumstance can come first, and there it would cover every clause and escape a "not".
    is_circumstance = is_tool or (is_locative(sentence, slot) and "goal" not in roles) or is_temporal(thing.head.nouns)
    has_scope = len(sentence.frames) > 1 or verb.negated or verb.slot(Flag.SUBORDINATE) or rest.strip(" .!")
    if has_scope or not is_circumstance or "copula" in verb.traits:
        return ""
    return tidied(f"{capitalised(sentence.said(phrase))}, {opening}{rest}")


def _for_conjunct(sentence: ParsedSentence, slot: Slot, thing: Description, outer: Filler) -> str:
    """ "The filter and the cover of the pump", or "the cover of the pump and the cover of the filter"."""
    start, phrase = span_of(outer).start, sentence.extent(slot)
    first, second = sentence.within(Extent(start, phrase.start)), _after_link(sentence, slot)
    if thing is outer:
        first, second = second, first
    else:
        second = f"{sentence.within(Extent(start, thing.span.start))} {second}"
    words = knowledge.wording("pair", first=first, joint=sentence.said(slot.opening), second=second)
    return replaced(sentence, Extent(start, phrase.end), words)


def _for_noun(sentence: ParsedSentence, slot: Slot, thing: Description) -> str:
    phrase, filler = sentence.extent(slot), slot.filler
    if isinstance(filler, Description):
        is_adjacent = not sentence.text[thing.span.end : phrase.start].strip()
        is_thing = (knowledge.is_concrete(thing) and thing.quantifier) or knowledge.is_person(thing)
        can_be_said = slot.relation in ("with", "using") or is_locative(sentence, slot)
        return _as_relative(sentence, slot, thing) if is_adjacent and is_thing and can_be_said else ""
    subject = filler.slot(Flag.SUBJECT) if isinstance(filler, CaseFrame) else None
    # Of one definite thing, to say which is meant is to say something true of it.
    if subject and is_gap(subject.filler) and thing.definite and not thing.plural and _is_simple(sentence, phrase):
        lead, name = sentence.text[: phrase.start].rstrip(", "), capitalised(sentence.definite(thing))
        return tidied(f"{lead}. {name} {_after_link(sentence, slot)}.")
    return ""


def _sharers(sentence: ParsedSentence, sites: Sequence[Filler]) -> list[Filler]:
    """What a conjunct of each would depend on."""
    places = (sentence.at(head_of(filler).span) for filler in sites)
    return [above.filler for place in places if place and (above := place.first_conjunct.parent)]


def attachment_drafts(sentence: ParsedSentence, slot: Slot, sites: Sequence[Filler]) -> Iterator[Rewrite]:
    if slot.link is None:
        return
    if slot.flag is Flag.CONJUNCT:
        sharers = _sharers(sentence, sites)
        bonds = tuple(bond(filler, slot.filler) for filler in sharers)
        for site, claim in zip(sites, bonds, strict=True) if len(sites) == len(bonds) == 2 else ():
            if isinstance(site, Description):
                yield Rewrite(_for_conjunct(sentence, slot, site, sites[0]), (claim,), bonds)
        return
    second, verb = next_place(sentence, slot), sites[0]
    is_reworded = slot.flag is Flag.RELATIVE or slot.relation in ("with", "using")
    for site in sites:
        claims, denies = [bond(site, slot.filler)], [bond(filler, slot.filler) for filler in sites]
        if second and isinstance(verb, CaseFrame) and cases_taking(verb, second) and is_locative(sentence, slot):
            # Of two places, the one that is not the verb's describes the noun before it.
            claims.append(bond(slot.filler if site is verb else verb, second.filler))
            denies += [bond(filler, second.filler) for filler in (*sites, slot.filler)]
        if isinstance(site, CaseFrame):
            text = _for_verb(sentence, slot, site)
        else:
            text = _for_noun(sentence, slot, site) if isinstance(site, Description) else ""
        yield Rewrite(text, tuple(claims), tuple(denies), slot.opening if is_reworded else None)
