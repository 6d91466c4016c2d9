"""Phrases that could belong to more than one word, and whether a reader would then act differently."""

import re
from collections.abc import Iterator, Sequence

from sed.authoring import knowledge
from sed.authoring.familiarity import Familiarity, Told
from sed.authoring.faults import Fault, Rewrite
from sed.authoring.fidelity import bond, is_class
from sed.authoring.rewrites import capitalised, replaced, tidied
from sed.authoring.sentence import Dependent, ParsedSentence
from sed.desk.reasons import Ruling
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Mood, Slot, head_of, is_gap, span_of
from sed.meaning.senses import Case, Expectation, Extent
from sed.reference.nouns import is_temporal
from sed.words.marks import namesakes, written_tag

# The steps that go by knowledge, and not by what is usual.
_KNOWN = ("tag", "references-succeed", "referential-success", "graded-exemplars")
_SETTLED = (*_KNOWN, "restrictions")
_REPORTING = ("telling", "ordering", "saying", "writing")


def cases_taking(frame: CaseFrame, slot: Slot) -> list[Case]:
    """Those of the verb that the phrase could well fill."""
    kinds = slot.filler.head.kinds if isinstance(slot.filler, Description) else frozenset()
    particle = frame.particle.lemma if frame.particle else ""
    cases = (
        case for each in frame.verb.verbs if each.particle == particle for case in each.flagged.get(slot.relation, ())
    )
    return [case for case in cases if case.expectation is not Expectation.UNLIKELY and case.admits(kinds)]


def is_locative(sentence: ParsedSentence, slot: Slot) -> bool:
    readings = (
        sentence.language.lexicon.readings(slot.relation.replace("_", " ")) if slot.flag is Flag.PREPOSITION else ()
    )
    return (
        any("place" in each.traits.get("group", "") for each in readings if each.category == "P") and not slot.governor
    )


def _is_definite_thing(filler: Filler) -> bool:
    return isinstance(filler, Description) and filler.definite and knowledge.is_concrete(filler)


def _verb_and_object(sites: Sequence[Dependent], slot: Slot) -> tuple[CaseFrame, Description] | None:
    """If the phrase comes straight after a verb's object, and could belong to either."""
    noun = max(sites, key=lambda each: span_of(each.filler))
    if isinstance(noun.filler, Description) and noun.flag is Flag.OBJECT and noun.parent in sites and noun.parent:
        assert isinstance(noun.parent.filler, CaseFrame)
        return None if "copula" in noun.parent.filler.traits else (noun.parent.filler, noun.filler)
    return None


def _tool_or_part(ruling: Ruling, verb: CaseFrame, thing: Description, known: Familiarity) -> bool:
    """ "Fasten the assembly with the lever"."""
    other = ruling.slot.filler
    if not isinstance(other, Description) or not knowledge.is_tangible(other) or knowledge.is_hand_tool(other):
        return False
    if not (knowledge.is_tangible(thing) or knowledge.is_person(thing)) or other.possessor:
        return False
    if bool(known.times(Told.TOGETHER, thing, other)) != bool(known.times(Told.TOOL, other)):
        return False
    roles = {case.role for case in cases_taking(verb, ruling.slot)}
    if roles - {"instrument", "companion"}:
        # The verb has a use of its own for it: "replace it with", "fill it with".
        return False
    if "instrument" in roles and ruling.tied_with and other.quantifier:
        return True
    is_order = verb.mood is Mood.COMMAND and "state" not in verb.traits
    return is_order and other.definite and ("instrument" in roles or knowledge.is_usable(other))


def _where_or_which(ruling: Ruling, verb: CaseFrame, thing: Description, known: Familiarity) -> bool:
    """ "Wash the parts in the tank": they are there now, or are to be taken there."""
    other = ruling.slot.filler
    if not (_is_definite_thing(thing) and _is_definite_thing(other)) or known.times(Told.TOGETHER, thing, other):
        return False
    return any(case.role == "site" for case in cases_taking(verb, ruling.slot)) and not is_class(verb, "keeping")


def _next_place(sentence: ParsedSentence, slot: Slot) -> Slot | None:
    end = span_of(slot.filler).end
    following = (each.slot for each in sentence.rulings if each.slot.start >= end)
    return next(
        (each for each in following if not sentence.text[end : each.start].strip() and is_locative(sentence, each)),
        None,
    )


def _two_places(sentence: ParsedSentence, slot: Slot, verb: CaseFrame, thing: Description, known: Familiarity) -> bool:
    """ "Put the block in the box on the table": either could be where it goes."""
    second = _next_place(sentence, slot)
    if second is None or not all(map(_is_definite_thing, (thing, slot.filler, second.filler))):
        return False
    if any(each.rule in _KNOWN for each in sentence.rulings if each.slot is second):
        return False
    if bool(known.times(Told.TOGETHER, thing, slot.filler)) != bool(
        known.times(Told.TOGETHER, slot.filler, second.filler)
    ):
        return False
    return all(any(case.role in ("goal", "site") for case in cases_taking(verb, each)) for each in (slot, second))


def _described(sentence: ParsedSentence, slot: Slot, sites: Sequence[Dependent], known: Familiarity) -> list[Filler]:
    """The nouns that a relative clause could tell from others of their kind."""
    frame, nearest = slot.filler, max(sites, key=lambda each: span_of(each.filler))
    if not isinstance(frame, CaseFrame) or "," in sentence.text[span_of(nearest.filler).end : slot.start]:
        return []
    if nearest.flag is Flag.CONJUNCT or (slot.link is None and not (nearest.slot and nearest.slot.relation == "of")):
        # A bare participle goes with the noun before it, unless that only completes another.
        return []
    subject = frame.slot(Flag.SUBJECT)
    number = frame.number if subject and is_gap(subject.filler) else ""
    things = [
        each.filler
        for each in sites
        if isinstance(each.filler, Description) and number != ("singular" if each.filler.plural else "plural")
        if _is_definite_thing(each.filler) and not knowledge.is_part_of_space(each.filler)
    ]
    usual = [each for each in things if known.times(Told.INVOLVED, each, frame) > 1]
    return list(things) if nearest.filler in things and len(usual) != 1 else []


def _joined_to(sentence: ParsedSentence, slot: Slot, sites: Sequence[Dependent]) -> list[Filler]:
    """ "The cover of the pump and the filter"."""
    other, settled = slot.filler, sentence.at(head_of(slot.filler).span)
    inner = max(sites, key=lambda each: span_of(each.filler))
    if not (settled and inner.slot and inner.parent in sites and inner.parent and inner.flag is Flag.PREPOSITION):
        return []
    things = [inner.parent.filler, inner.filler]
    is_bare = isinstance(settled.filler, Description) and not settled.filler.slots
    is_plain = slot.link is not None and slot.link.text != "," and inner.slot.relation != "between"
    is_part = isinstance(things[0], Description) and knowledge.is_part_of_space(things[0])
    return things if is_bare and is_plain and not is_part and all(map(_is_definite_thing, (*things, other))) else []


def _misreadable(sentence: ParsedSentence, ruling: Ruling, sites: list[Dependent], known: Familiarity) -> list[Filler]:
    """The sites between which a reader has to guess, if it matters."""
    slot = ruling.slot
    if ruling.rule in _KNOWN or len(sites) < 2 or not (sentence.instructs or slot.relation == "with"):
        return []
    # What the domain model forbids is settled. The lexicon's restrictions are only what is usual.
    if ruling.rule in _SETTLED and (sentence.has_world or slot.flag is not Flag.PREPOSITION):
        return []
    if slot.flag is Flag.RELATIVE:
        return _described(sentence, slot, sites, known)
    if slot.flag is Flag.CONJUNCT:
        return _joined_to(sentence, slot, sites)
    if slot.flag is not Flag.PREPOSITION or slot.governor or not isinstance(slot.filler, Description):
        return []
    verbs = [each.filler for each in sites if isinstance(each.filler, CaseFrame)]
    if len(verbs) > 1 and is_class(verbs[0], *_REPORTING) and is_temporal(slot.filler.head.nouns):
        # "Tell them to stop the pump at noon".
        return [verbs[0], verbs[-1]] if "time" in (slot.link.traits.get("group", "") if slot.link else "") else []
    pair = _verb_and_object(sites, slot)
    if pair is None or sentence.text[pair[1].span.end : slot.start].strip():
        return []
    if slot.relation == "with":
        return list(pair) if _tool_or_part(ruling, *pair, known) else []
    is_open = _two_places(sentence, slot, *pair, known) or _where_or_which(ruling, *pair, known)
    return list(pair) if is_open and is_locative(sentence, slot) else []


def _banned(ruling: Ruling) -> tuple[Extent, ...]:
    """KANT allows no phrase that the desk finds tied, and no relative clause with a choice of nouns."""
    is_open = ruling.slot.flag is Flag.RELATIVE and ruling.rule not in _SETTLED
    return ruling.candidates if is_open else ruling.tied_with


def _is_simple(sentence: ParsedSentence, phrase: Extent) -> bool:
    """One clause, affirmed and with no condition, that the phrase ends. Only then can a part of it be moved."""
    frames = [each.filler for each in sentence.dependents if isinstance(each.filler, CaseFrame)]
    outside = [each for each in frames if not each.verb.span.overlaps(phrase)]
    return len(outside) == 1 and not outside[0].negated and not re.search(r"\w", sentence.text[phrase.end :])


def _as_relative(sentence: ParsedSentence, slot: Slot, thing: Description) -> str:
    assert slot.link
    if slot.relation == "with":
        return replaced(sentence, slot.link.span, knowledge.wording("has", plural=thing.plural))
    return replaced(
        sentence, slot.link.span, f"{knowledge.wording('is', plural=thing.plural)} {sentence.said(slot.link.span)}"
    )


def _for_verb(sentence: ParsedSentence, slot: Slot, verb: CaseFrame) -> str:
    assert slot.link
    phrase, start = sentence.extent(slot), sentence.tokens[0].span.start
    if any(case.role in ("goal", "site") for case in cases_taking(verb, slot)) and (
        second := _next_place(sentence, slot)
    ):
        return _as_relative(sentence, second, slot.filler) if isinstance(slot.filler, Description) else ""
    subject = verb.slot(Flag.SUBJECT)
    opens_sentence = (
        (subject.start if subject else verb.verb.span.start)
        == start
        == len(sentence.text) - len(sentence.text.lstrip())
    )
    if not (opens_sentence and sentence.frames[0].verb is verb.verb and isinstance(slot.filler, Description)):
        return ""
    opening, rest = sentence.within(Extent(start, phrase.start)).rstrip(","), sentence.text[phrase.end :]
    is_tool = slot.relation in ("with", "using") and knowledge.is_tangible(slot.filler)
    if is_tool and verb.mood is Mood.COMMAND and _is_simple(sentence, phrase):
        tool = sentence.said(Extent(slot.link.span.end, phrase.end))
        return tidied(capitalised(knowledge.wording("instrument", tool=tool, action=opening)) + rest)
    # Only a circumstance can come first, and there it would cover every clause and escape a "not".
    is_place = is_locative(sentence, slot) and not any(each.role == "goal" for each in cases_taking(verb, slot))
    is_circumstance = is_tool or is_place or is_temporal(slot.filler.head.nouns)
    is_alone = (
        len(sentence.frames) == 1 and not verb.negated and not verb.slot(Flag.SUBORDINATE) and not rest.strip(" .!")
    )
    is_fit = is_circumstance and is_alone and "copula" not in verb.traits
    return tidied(f"{capitalised(sentence.said(phrase))}, {opening}{rest}") if is_fit else ""


def _for_noun(sentence: ParsedSentence, slot: Slot, thing: Description, sites: Sequence[Filler]) -> str:
    assert slot.link
    phrase, frame = sentence.extent(slot), slot.filler
    is_adjacent = not sentence.text[thing.span.end : phrase.start].strip()
    if slot.flag is Flag.PREPOSITION:
        is_thing = (knowledge.is_tangible(thing) and bool(thing.quantifier)) or knowledge.is_person(thing)
        can_be_said = is_thing and (slot.relation == "with" or is_locative(sentence, slot))
        return (
            _as_relative(sentence, slot, thing)
            if is_adjacent and can_be_said and isinstance(frame, Description)
            else ""
        )
    if slot.flag is Flag.CONJUNCT and len(sites) == 2:
        start, joint = span_of(sites[0]).start, sentence.said(slot.link.span)
        first, second = (
            sentence.within(Extent(start, phrase.start)),
            sentence.said(Extent(slot.link.span.end, phrase.end)),
        )
        if is_adjacent:
            first, second = first, f"{sentence.within(Extent(start, thing.span.start))} {second}"
        else:
            first, second = second, first
        return replaced(
            sentence, Extent(start, phrase.end), knowledge.wording("pair", first=first, joint=joint, second=second)
        )
    subject = frame.slot(Flag.SUBJECT) if isinstance(frame, CaseFrame) else None
    # Of one definite thing, to say which is meant is to say something true of it.
    if subject and is_gap(subject.filler) and thing.definite and not thing.plural and _is_simple(sentence, phrase):
        said = sentence.said(Extent(slot.link.span.end, phrase.end))
        return tidied(f"{sentence.text[: phrase.start].rstrip(', ')}. {capitalised(sentence.definite(thing))} {said}.")
    return ""


def _drafts(sentence: ParsedSentence, slot: Slot, sites: Sequence[Filler]) -> Iterator[Rewrite]:
    second = _next_place(sentence, slot)
    for site in sites if slot.link else ():
        assert slot.link
        claims, denies = [bond(site, slot.filler)], [bond(each, slot.filler) for each in sites]
        text = ""
        if isinstance(site, CaseFrame):
            text = _for_verb(sentence, slot, site)
        elif isinstance(site, Description):
            text = _for_noun(sentence, slot, site, sites)
        if slot.flag is Flag.CONJUNCT and (place := sentence.at(head_of(site).span)) and place.first_conjunct.parent:
            above = [each.first_conjunct.parent for one in sites if (each := sentence.at(head_of(one).span))]
            claims = [bond(place.first_conjunct.parent.filler, slot.filler)]
            denies = [bond(each.filler, slot.filler) for each in above if each]
        elif (
            second
            and isinstance(sites[0], CaseFrame)
            and cases_taking(sites[0], second)
            and is_locative(sentence, slot)
        ):
            # Of two places, the one that is not the verb's describes the noun before it.
            claims.append(bond(slot.filler if site is sites[0] else sites[0], second.filler))
            denies += [bond(each, second.filler) for each in (*sites, slot.filler)]
        is_reworded = slot.flag is Flag.RELATIVE or slot.relation in ("with", "using")
        yield Rewrite(text, tuple(claims), tuple(denies), slot.link.span if is_reworded else None)


def _tag(sentence: ParsedSentence, opening: Extent, site: Filler) -> str:
    tokens = [each for each in sentence.tokens if each.span.end <= opening.end]
    own = next(each for each in reversed(tokens) if each.span.overlaps(head_of(site).span))
    back = namesakes(own.text, tokens[:-1], sentence.language.lexicon.lemmas).index(own) + 1
    return written_tag("attach", head=own.text, modi=tokens[-1].text, back=str(back) * (back > 1))


def _reading(sentence: ParsedSentence, slot: Slot, site: Filler, said: str) -> str:
    if isinstance(site, CaseFrame):
        return f'the action "{sentence.said(site.verb.span)}" is done "{said}"'
    relation = "goes together with" if slot.flag is Flag.CONJUNCT else "describes"
    return f'"{said}" {relation} "{sentence.said(span_of(site))}"'


def attachment_faults(sentence: ParsedSentence, known: Familiarity, *, strict: bool) -> Iterator[Fault]:
    """A `strict` check reports every tie as well."""
    for ruling in sentence.rulings:
        slot = ruling.slot
        if slot.opening.end > len(sentence.text):
            continue
        places = [place for head in ruling.candidates if (place := sentence.at(head))]
        banned = [place.filler for head in _banned(ruling) if (place := sentence.at(head))] if strict else []
        sites = banned if len(banned) > 1 else _misreadable(sentence, ruling, places, known)
        if len(sites) < 2:
            continue
        has_second = slot.flag is Flag.PREPOSITION and _next_place(sentence, slot)
        said = sentence.said(Extent(slot.start, span_of(slot.filler).end) if has_second else sentence.extent(slot))
        yield Fault(
            "ambiguous-relative" if slot.flag is Flag.RELATIVE else "ambiguous-attachment",
            f'what "{said}" belongs to is ambiguous',
            slot.opening,
            tuple(_reading(sentence, slot, site, said) for site in sites),
            tuple(_drafts(sentence, slot, sites)),
            tuple(_tag(sentence, slot.opening, site) for site in sites),
        )
