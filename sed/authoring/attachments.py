"""Phrases that could belong to more than one word, and whether a reader would then act differently."""

from collections.abc import Iterator, Sequence

from sed.authoring import knowledge
from sed.authoring.attachment_drafts import attachment_drafts
from sed.authoring.familiarity import Familiarity, Told
from sed.authoring.faults import Fault
from sed.authoring.fidelity import is_class
from sed.authoring.phrases import cases_taking, is_locative, next_place
from sed.authoring.sentence import Dependent, ParsedSentence
from sed.desk.reasons import Ruling
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Mood, Slot, head_of, is_gap, span_of
from sed.meaning.senses import Extent
from sed.words.marks import namesakes, written_tag

# The steps that go by knowledge, and not by what is usual.
_KNOWN = ("tag", "references-succeed", "referential-success", "graded-exemplars")
_SETTLED = (*_KNOWN, "restrictions")
_REPORTING = ("telling", "ordering", "writing")
# What follows one of these and "and" is plainly under it too.
_NOT_JOINING = ("between", "like", "using")


def _is_definite_thing(filler: Filler) -> bool:
    return isinstance(filler, Description) and filler.definite and knowledge.is_concrete(filler)


def _verb_and_object(sites: Sequence[Dependent]) -> tuple[CaseFrame, Description] | None:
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
    if "instrument" in roles and ruling.tied_with and other.quantifier and not thing.definite:
        # "Mary saw a man with a telescope", but not "by pressing a key with a stylus".
        return bool(verb.tense) or verb.mood is Mood.COMMAND
    is_order = verb.mood is Mood.COMMAND and ("state" not in verb.traits or "relation" in verb.traits)
    return is_order and other.definite and ("instrument" in roles or knowledge.is_usable(other))


def _where_or_which(ruling: Ruling, verb: CaseFrame, thing: Description, known: Familiarity) -> bool:
    """ "Wash the parts in the tank": they are there now, or are to be taken there."""
    other = ruling.slot.filler
    if not (_is_definite_thing(thing) and _is_definite_thing(other)) or known.times(Told.TOGETHER, thing, other):
        return False
    if verb.particle or is_class(verb, "keeping"):
        return False
    is_sited = knowledge.is_listed(verb.verb, "sited") and ruling.slot.relation in ("in", "on")
    leading = verb.verb.verbs[verb.senses[0]].cases
    return is_sited or any(case.role == "site" and case in leading for case in cases_taking(verb, ruling.slot))


def _two_places(sentence: ParsedSentence, slot: Slot, verb: CaseFrame, thing: Description, known: Familiarity) -> bool:
    """ "Put the block in the box on the table": either could be where it goes."""
    second = next_place(sentence, slot)
    if second is None or not all(map(_is_definite_thing, (thing, slot.filler, second.filler))):
        return False
    if any(each.rule in _KNOWN for each in sentence.rulings if each.slot is second):
        return False
    is_in_first, is_in_second = (known.times(Told.TOGETHER, slot.filler, each) > 0 for each in (thing, second.filler))
    if is_in_first != is_in_second:
        return False
    return all(any(case.role in ("goal", "site") for case in cases_taking(verb, each)) for each in (slot, second))


def _described(sentence: ParsedSentence, slot: Slot, sites: Sequence[Dependent], known: Familiarity) -> list[Filler]:
    """The nouns that a relative clause could tell from others of their kind."""
    frame, nearest = slot.filler, max(sites, key=lambda each: span_of(each.filler))
    if not isinstance(frame, CaseFrame) or "," in sentence.text[span_of(nearest.filler).end : slot.start]:
        return []
    if slot.link is None and sentence.text[span_of(nearest.filler).end : frame.verb.span.start].strip():
        # An infinitive, or a clause with no "that".
        return []
    if nearest.slot and nearest.slot.relation == "for":
        # "The button for the display that you want": the first noun is told from its like by the second.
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
    is_plain = slot.link is not None and slot.link.text != "," and inner.slot.relation not in _NOT_JOINING
    is_plain = is_plain and inner.parent.first_conjunct.flag in (Flag.OBJECT, Flag.SUBJECT)
    is_part = isinstance(things[0], Description) and knowledge.is_part_of_space(things[0])
    return things if is_bare and is_plain and not is_part and all(map(_is_definite_thing, (*things, other))) else []


def _telling_or_told(slot: Slot, sites: Sequence[Dependent]) -> list[Filler]:
    """ "Tell them to stop the pump at noon"."""
    places = [each for each in sites if isinstance(each.filler, CaseFrame)]
    assert isinstance(slot.filler, Description)
    groups = slot.link.traits.get("group", "") if slot.link else ""
    is_time = groups == "time" or ("time" in groups and "time" in slot.filler.head.kinds)
    if len(places) != 2 or not is_time:
        return []
    outer, inner = places
    is_order = isinstance(outer.filler, CaseFrame) and outer.filler.mood is Mood.COMMAND
    is_told = is_order and inner.clause.filler is outer.filler and is_class(outer.filler, *_REPORTING)
    return [outer.filler, inner.filler] if is_told else []


def _doing_or_using(verb: CaseFrame, thing: Description, other: Description) -> bool:
    """ "Stop the processes using the port": it is what they use, or what they are stopped with."""
    can_use = thing.plural and thing.definite and knowledge.is_listed(thing.head, "users")
    return can_use and verb.mood is Mood.COMMAND and knowledge.is_concrete(other) and not knowledge.is_hand_tool(other)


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
    if verbs := _telling_or_told(slot, sites):
        return verbs
    pair = _verb_and_object(sites)
    if pair is None or sentence.text[pair[1].span.end : slot.start].strip():
        return []
    if slot.relation == "with":
        return list(pair) if _tool_or_part(ruling, *pair, known) else []
    if slot.relation == "using":
        return list(pair) if _doing_or_using(*pair, slot.filler) else []
    is_open = _two_places(sentence, slot, *pair, known) or _where_or_which(ruling, *pair, known)
    return list(pair) if is_open and is_locative(sentence, slot) else []


def _banned(ruling: Ruling) -> tuple[Extent, ...]:
    """KANT allows no phrase that the desk finds tied, and no relative clause with a choice of nouns."""
    is_open = ruling.slot.flag is Flag.RELATIVE and ruling.rule not in _SETTLED
    return ruling.candidates if is_open else ruling.tied_with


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
        if slot.opening.end > len(sentence.text) or not sentence.tokens:
            continue
        places = [place for head in ruling.candidates if (place := sentence.at(head))]
        banned = [place.filler for head in _banned(ruling) if (place := sentence.at(head))] if strict else []
        sites = banned if len(banned) > 1 else _misreadable(sentence, ruling, places, known)
        if len(sites) < 2:
            continue
        has_second = slot.flag is Flag.PREPOSITION and next_place(sentence, slot)
        said = sentence.said(Extent(slot.start, span_of(slot.filler).end) if has_second else sentence.extent(slot))
        yield Fault(
            "ambiguous-relative" if slot.flag is Flag.RELATIVE else "ambiguous-attachment",
            f'what "{said}" belongs to is ambiguous',
            slot.opening,
            tuple(_reading(sentence, slot, site, said) for site in sites),
            tuple(attachment_drafts(sentence, slot, sites)),
            tuple(_tag(sentence, slot.opening, site) for site in sites),
        )
