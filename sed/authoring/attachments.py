"""Phrases that could belong to more than one word, and what tells whether a reader would then act differently."""

from collections.abc import Iterator, Sequence

from sed.authoring import knowledge
from sed.authoring.attachment_drafts import attachment_drafts
from sed.authoring.doubts import Doubt, closeness
from sed.authoring.familiarity import KNOWN, Familiarity, Told
from sed.authoring.faults import Fault
from sed.authoring.fidelity import class_of
from sed.authoring.phrases import cases_taking, is_locative, next_place
from sed.authoring.sentence import Dependent, ParsedSentence
from sed.desk.reasons import Ruling
from sed.desk.terms import article_of, listed
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Slot, head_of, is_gap, span_of
from sed.meaning.senses import Extent
from sed.words.marks import namesakes, written_tag

_SETTLED = (*KNOWN, "restrictions")
_SORTS = {Flag.PREPOSITION: "phrase", Flag.RELATIVE: "relative", Flag.CONJUNCT: "conjunct"}
_LONG_SENTENCE = 20


def _rivals(sentence: ParsedSentence, ruling: Ruling, known: Familiarity) -> list[tuple[Dependent, float]]:
    """The two likeliest sites, in the order of the text. None, if knowledge has settled it."""
    slot = ruling.slot
    # What the domain model forbids is settled. The lexicon's restrictions on a preposition are only what is usual.
    is_forbidden = ruling.rule in _SETTLED and (sentence.has_world or slot.flag is not Flag.PREPOSITION)
    if ruling.rule in KNOWN or is_forbidden or slot.flag not in _SORTS or slot.governor or slot.relation == "of":
        return []
    chances = ruling.likelihoods or [0] * len(ruling.candidates)
    sites = [(it, chance) for head, chance in zip(ruling.candidates, chances, strict=True) if (it := sentence.at(head))]
    two = sorted(sites, key=lambda each: each[1])[-2:]
    if len(two) < 2 or any(one.first_conjunct.filler is other.filler for (one, _), (other, _) in (two, two[::-1])):
        # What follows joined nouns is a question of scope.
        return []
    is_tool = slot.relation == "with" and known.times(Told.TOOL, slot.filler)
    if is_tool or (slot.flag is Flag.RELATIVE and known.singles_out([it.filler for it, _ in two], slot.filler)):
        return []
    return [site for site in sites if site in two]


def _of_any(sentence: ParsedSentence, slot: Slot, outer: Dependent, inner: Dependent) -> Iterator[str]:
    fillers = (outer.filler, inner.filler, slot.filler)
    stuffs, articles = [knowledge.stuff_of(filler) for filler in fillers], [article_of(filler) for filler in fillers]
    nouns = [filler for filler in fillers if isinstance(filler, Description)]
    yield from (f"{name} {stuff}" for name, stuff in zip(("outer", "inner", "own"), stuffs, strict=True))
    yield from (f"articles {' '.join(articles)}", f"functions {outer.function} {inner.function}")
    yield f"concrete {all(map(knowledge.is_concrete, nouns))} {all(thing.definite for thing in nouns)}"
    yield f"instructed {sentence.is_instructed(inner)}"
    yield f"link {slot.link.text if slot.link else 'none'}"
    yield f"adjacent {not sentence.text[span_of(inner.filler).end : slot.start].strip()}"
    if inner.slot and inner.flag is Flag.PREPOSITION:
        yield f"inner-link {inner.slot.relation}"
    if len(sentence.tokens) > _LONG_SENTENCE:
        yield "long"


def _of_phrase(sentence: ParsedSentence, slot: Slot, outer: Dependent, inner: Dependent) -> Iterator[str]:
    """The doubt about where a phrase belongs.

    For example: "Fasten the assembly with the lever", "wash the parts in the tank", "tell them to stop at noon".
    """
    verb, thing, other, relation = outer.filler, inner.filler, slot.filler, slot.relation
    sort = "place" if is_locative(sentence, slot) else relation
    stuff = knowledge.stuff_of(other)
    yield from (f"{sort} {stuff} {article_of(other)}", f"{sort} {inner.function}")
    yield f"{sort} {knowledge.stuff_of(thing)} {stuff}"
    if isinstance(other, Description) and stuff == "thing":
        yield f"{sort} usable {knowledge.is_usable(other)}"
    if isinstance(thing, Description):
        yield from ["noun-takes-it"] * (thing.head.lemma in listed("nouns", relation))
        yield from [f"{sort} user"] * knowledge.is_listed(thing.head, "users")
    if not isinstance(verb, CaseFrame):
        return
    roles = "+".join(sorted({case.role for case in cases_taking(verb, slot)})) or "none"
    yield from (f"{sort} role {roles}", f"{sort} class {class_of(verb)}", f"class {class_of(verb)} {inner.function}")
    yield f"{sort} verb-takes-it {verb.verb.lemma in listed('verbs', relation)}"
    yield from [f"{sort} sited"] * knowledge.is_listed(verb.verb, "sited")
    if sort == "place" and (second := next_place(sentence, slot)):
        yield f"two-places {roles} {bool(cases_taking(verb, second))} {inner.function}"


def _of_clause(slot: Slot, outer: Filler, inner: Filler) -> Iterator[str]:
    """The doubt about which noun a relative clause describes. For example: "The cover of the pump that leaks"."""
    if (
        isinstance(frame := slot.filler, CaseFrame)
        and isinstance(outer, Description)
        and isinstance(inner, Description)
    ):
        subject = frame.slot(Flag.SUBJECT)
        number = frame.number if subject and is_gap(subject.filler) else ""
        yield f"both-agree {all(number != ('singular' if thing.plural else 'plural') for thing in (outer, inner))}"


def _doubt(sentence: ParsedSentence, slot: Slot, rivals: Sequence[tuple[Dependent, float]]) -> Doubt:
    (outer, one), (inner, other) = rivals
    cues = [*closeness(max(one, other), min(one, other)), *_of_any(sentence, slot, outer, inner)]
    if slot.flag is Flag.PREPOSITION:
        cues += _of_phrase(sentence, slot, outer, inner)
    elif slot.flag is Flag.RELATIVE:
        cues += _of_clause(slot, outer.filler, inner.filler)
    else:
        cues.append(f"goes-on {sentence.extent(slot).end > span_of(slot.filler).end}")
    return Doubt(_SORTS[slot.flag], tuple(cues))


def _banned(ruling: Ruling) -> tuple[Extent, ...]:
    """KANT allows no phrase that the desk finds tied, and no relative clause with a choice of nouns."""
    is_open = ruling.slot.flag is Flag.RELATIVE and ruling.rule not in _SETTLED
    return ruling.candidates if is_open else ruling.tied_with


def _tags(sentence: ParsedSentence, opening: Extent, sites: Sequence[Filler]) -> tuple[str, ...]:
    """One for each site; or none, if any is a piece of code, or comes later, which a tag cannot name."""
    tokens, tags = [token for token in sentence.tokens if token.span.end <= opening.end], []
    for site in sites:
        own = next((token for token in reversed(tokens) if token.span.overlaps(head_of(site).span)), None)
        alike = namesakes(own.text, tokens[:-1], sentence.language.lexicon.lemmas) if own else []
        if own is None or own not in alike:
            return ()
        back = alike.index(own) + 1
        tags.append(written_tag("attach", head=own.text, modi=tokens[-1].text, back=str(back) * (back > 1)))
    return tuple(tags)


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
        banned = [place.filler for head in _banned(ruling) if (place := sentence.at(head))] if strict else []
        rivals = [] if len(banned) > 1 else _rivals(sentence, ruling, known)
        sites = [place.filler for place, _ in rivals] or banned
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
            _tags(sentence, slot.opening, sites),
            _doubt(sentence, slot, rivals) if rivals else None,
        )
