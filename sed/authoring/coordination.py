"""What is joined by "and" or "or": how far a modifier of one noun reaches, and what two verbs share."""

from collections.abc import Iterator, Set
from itertools import pairwise

from sed.authoring import knowledge
from sed.authoring.doubts import Doubt
from sed.authoring.familiarity import Familiarity, Told
from sed.authoring.faults import Fault, Rewrite
from sed.authoring.fidelity import bond
from sed.authoring.phrases import cases_taking, is_locative
from sed.authoring.rewrites import capitalised, replaced, tidied
from sed.authoring.sentence import Dependent, ParsedSentence, end_of
from sed.desk.terms import article_of
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Mood, Qualifier, Slot, Sort, is_gap
from sed.meaning.senses import Expectation, Extent, VerbSense

# These say which one or how many, and nobody asks how far they reach.
_NOT_DESCRIBING = frozenset({"idle", "other", "ordinal", "label", "quantifier", "guessed"})
# "Rear", "red", "old": a reader who has several of a thing picks by these.
_TELLING_APART = frozenset({"region", "scale", "attribute"})
_BETWEEN_VERBS = frozenset({"CONJ", "THEN", "BE", "ADV"})


def _is_in(sentence: ParsedSentence, word: str, categories: Set[str]) -> bool:
    return any(reading.category in categories for reading in sentence.language.lexicon.readings(word))


def _pairs(sentence: ParsedSentence) -> Iterator[tuple[Description, Slot, Description, Dependent]]:
    """Nouns with only a conjunction between them, with the slot that joins them and the place of the second."""
    for (first, _), (second, place) in pairwise(sentence.things):
        slot = place.slot
        if slot and slot.link and slot.flag is Flag.CONJUNCT and first.sort is second.sort is Sort.NOUN:
            is_next = not sentence.text[first.span.end : slot.link.span.start].strip()
            is_its = place.parent and place.parent.filler is first
            if is_next and is_its and slot.link.text.isalpha():
                yield first, slot, second, place


def _of_pair(sentence: ParsedSentence, first: Description, second: Description, place: Dependent) -> Iterator[str]:
    yield f"instructed {sentence.is_instructed(place)}"
    yield f"as {place.first_conjunct.function}"
    yield f"concrete {knowledge.is_concrete(first)} {knowledge.is_concrete(second)}"
    yield f"plural {first.plural} {second.plural}"
    yield f"articles {article_of(first)} {article_of(second)}"
    yield f"joint {place.slot and place.slot.relation}"


def _of_quality(quality: Qualifier, first: Description, second: Description) -> Iterator[str]:
    traits = quality.word.traits
    sort = "telling" if not _TELLING_APART.isdisjoint(traits) else "noun" if "noun" in traits else "adjective"
    yield from (f"quality {sort}", f"quality {sort} {first.plural} {second.plural}")
    yield from ["general"] * knowledge.is_listed(quality.word, "general")
    yield from ["several"] * (len(first.qualities) > 1)


def _leading(
    sentence: ParsedSentence, first: Description, slot: Slot, second: Description, place: Dependent, known: Familiarity
) -> Iterator[Fault]:
    """ "Old belts and pulleys"."""
    if not first.qualities or second.span != second.head.span or first.number or second.quantifier:
        return
    quality = first.qualities[0]
    pair = [token for token in sentence.tokens if token.span.overlaps(Extent(quality.word.span.start, second.span.end))]
    # A comma shows a list, a capital on one side a label, and a second conjunction joined adjectives.
    is_plain = all(token.text != "," for token in pair) and len({token.capitalised for token in pair}) == 1
    is_plain = is_plain and sum(_is_in(sentence, token.text, {"CONJ"}) for token in pair) == 1
    describes = _NOT_DESCRIBING.isdisjoint(quality.word.traits) and quality.degree in ("", "comparative")
    if not (is_plain and describes and quality.word.text.replace("-", "").isalpha()):
        return
    if known.times(Told.CALLED, second, quality) or known.times(Told.CALLED, first, quality) > 1:
        # The document has the other term too, or this is a term of its own.
        return
    assert slot.link
    start, joint = quality.word.span.start, sentence.said(slot.link.span)
    word, own = sentence.within(quality.word.span), sentence.within(Extent(start, first.span.end))
    one, other = sentence.said(Extent(quality.word.span.end, first.span.end)), sentence.said(second.span)
    whole, shared = Extent(start, second.span.end), (bond(quality, second),)
    drafts = [Rewrite(replaced(sentence, second.span, f"{word} {other}"), shared)]
    if end_of(first) == second.span.end and (first.quantifier != "a" or first.plural):
        # Put second, and with an article of its own if there is one, the modifier reaches only its own noun.
        article = f"{knowledge.wording('article')} " if first.quantifier == "the" and not first.possessor else ""
        turned = knowledge.wording("pair", first=other, joint=joint, second=article + own)
        drafts.append(Rewrite(replaced(sentence, whole, turned), (), shared))
    readings = (f'"{word}" describes both "{one}" and "{other}"', f'"{word}" describes only "{one}"')
    yield Fault(
        "ambiguous-scope",
        f'how far "{word}" reaches in "{sentence.said(whole)}" is ambiguous',
        whole,
        readings,
        tuple(drafts),
        doubt=Doubt("leading", (*_of_pair(sentence, first, second, place), *_of_quality(quality, first, second))),
    )


def _can_reach_both(sentence: ParsedSentence, slot: Slot, second: Description) -> bool:
    filler = slot.filler
    if sentence.text[second.span.end : slot.start].strip():
        return False
    if slot.flag is Flag.RELATIVE and isinstance(filler, CaseFrame):
        subject = filler.slot(Flag.SUBJECT)
        return not (subject and is_gap(subject.filler) and filler.number == "singular")
    return slot.flag is Flag.PREPOSITION and not slot.governor


def _of_modifier(sentence: ParsedSentence, slot: Slot, clause: Filler) -> Iterator[str]:
    sort = "place" if is_locative(sentence, slot) else slot.relation if slot.flag is Flag.PREPOSITION else slot.flag
    yield from (f"modifier {sort}", f"modifier {sort} {knowledge.stuff_of(slot.filler)} {article_of(slot.filler)}")
    if isinstance(clause, CaseFrame) and slot.flag is Flag.PREPOSITION:
        yield f"verb-takes-it {bool(cases_taking(clause, slot))}"


def _trailing(
    sentence: ParsedSentence, first: Description, slot: Slot, second: Description, place: Dependent
) -> Iterator[Fault]:
    """ "The bolts and the nuts that are worn"."""
    ruling = next((each for each in sentence.rulings if each.slot.start >= second.span.end), None)
    if ruling is None or ruling.rule == "tag" or second.head.span not in ruling.candidates:
        return
    if not _can_reach_both(sentence, ruling.slot, second):
        return
    assert slot.link
    phrase, filler = sentence.extent(ruling.slot), ruling.slot.filler
    said, joint, whole = sentence.said(phrase), sentence.said(slot.link.span), Extent(first.span.start, phrase.end)
    one, other = sentence.within(first.span), sentence.said(second.span)
    if first.quantifier and not second.quantifier:
        noun_start = min(quality.word.span.start for quality in (*first.qualities, Qualifier(first.head)))
        other = f"{sentence.within(Extent(first.span.start, noun_start))} {other}"
    both, rest = (bond(first, filler), bond(second, filler)), (bond(place.clause.filler, filler),)
    drafts = (
        Rewrite(replaced(sentence, whole, f"{one} {said} {joint} {other} {said}"), both, rest),
        Rewrite(replaced(sentence, whole, f"{other} {said}, {joint} {one}"), both[1:], both[:1] + rest),
    )
    # "An" may not suit the other noun.
    is_sound = first.quantifier != "a" or bool(second.quantifier)
    readings = (f'"{said}" describes both "{one}" and "{other}"', f'"{said}" describes only "{other}"')
    cues = (*_of_pair(sentence, first, second, place), *_of_modifier(sentence, ruling.slot, place.clause.filler))
    message = f'how far "{said}" reaches is ambiguous'
    yield Fault("ambiguous-scope", message, phrase, readings, drafts if is_sound else (), doubt=Doubt("trailing", cues))


def _mixed(sentence: ParsedSentence) -> Iterator[Fault]:
    """ "A washer and a nut or a clip"."""
    correlatives = {token.text for token in sentence.tokens if _is_in(sentence, token.text, {"CORRELATIVE"})}
    joined = [(thing, place) for thing, place in sentence.things if place.flag is Flag.CONJUNCT]
    for (middle, one), (last, other) in pairwise(joined):
        assert one.slot and other.slot
        first, links = one.first_conjunct.filler, [slot.link for slot in (one.slot, other.slot) if slot.link]
        if first is not other.first_conjunct.filler or not isinstance(first, Description):
            continue
        whole = Extent(first.span.start, last.span.end)
        if any(token.text in correlatives and token.span.overlaps(whole) for token in sentence.tokens):
            continue
        if {word.text for word in links} == {word.lemma for word in links} == {
            "and",
            "or",
        } and "," not in sentence.said(whole):
            groups = (
                sentence.within(Extent(whole.start, middle.span.end)),
                sentence.said(Extent(middle.span.start, whole.end)),
            )
            readings = tuple(f'"{group}" go together' for group in groups)
            message = f'how "{sentence.said(whole)}" is grouped is ambiguous'
            doubt = Doubt("reach", ("mixed", f"instructs {sentence.instructs}"))
            yield Fault("ambiguous-scope", message, whole, readings, doubt=doubt)


def scope_faults(sentence: ParsedSentence, known: Familiarity) -> Iterator[Fault]:
    for first, slot, second, place in _pairs(sentence):
        yield from _leading(sentence, first, slot, second, place, known)
        yield from _trailing(sentence, first, slot, second, place)
    yield from _mixed(sentence)


def _is_done_alone(sense: VerbSense) -> bool:
    """Whether someone can be told to do it to nothing: "stop", "turn", but not "open"."""
    has_object = Flag.OBJECT in sense.flagged or any(case.expectation is Expectation.COMPULSORY for case in sense.cases)
    return sense.name.partition(".")[2] in ("staying", "turning") and not has_object and not sense.particle


def _verb_pairs(sentence: ParsedSentence) -> Iterator[tuple[CaseFrame, CaseFrame]]:
    yield from (pair for pair in pairwise(sentence.frames) if pair[0].mood is pair[1].mood)
    for frame in (dependent.filler for dependent in sentence.dependents if isinstance(dependent.filler, CaseFrame)):
        joined = (slot.filler for slot in frame.slots if slot.flag is Flag.CONJUNCT)
        yield from pairwise([frame, *(filler for filler in joined if isinstance(filler, CaseFrame))])


def _unjoined(
    sentence: ParsedSentence, first: CaseFrame, second: CaseFrame, joint: Extent, is_bare: bool
) -> Iterator[Rewrite]:
    """Each verb in a sentence of its own: with the object that they may share, and without."""
    subject, thing = second.slot(Flag.SUBJECT), second.slot(Flag.OBJECT)
    is_plain = [frame.verb for frame in sentence.frames] == [first.verb, second.verb] and not (
        first.modal or first.passive
    )
    has_scope = any(slot.start < first.verb.span.start and slot is not subject for slot in second.slots)
    if not is_plain or has_scope or first.negated or (is_bare and thing and end_of(second) > end_of(thing.filler)):
        # A condition, a "not" or a further phrase would have to be said twice.
        return
    doer = f"{sentence.definite(subject.filler)} " if subject and isinstance(subject.filler, Description) else ""
    lead, rest = sentence.text[: joint.start], capitalised(doer + sentence.text[joint.end :].lstrip())
    if thing and is_bare:
        shared = (bond(first, thing.filler),)
        yield Rewrite(tidied(f"{lead} {sentence.said(sentence.extent(thing))}. {rest}"), shared, (), joint)
        if any(map(_is_done_alone, first.verb.verbs)):
            yield Rewrite(tidied(f"{lead}. {rest}"), (), shared, joint)
    else:
        yield Rewrite(tidied(f"{lead}. {rest}"), (), (), joint)


def conjoined_verb_faults(sentence: ParsedSentence, *, strict: bool) -> Iterator[Fault]:
    """A `strict` check lets verbs share nothing. Otherwise the first must make sense with the object and without."""
    for first, second in _verb_pairs(sentence):
        end = end_of(first, before=second.verb.span.start)
        between = [token for token in sentence.tokens if end <= token.span.start < second.verb.span.start]
        is_joint = all(token.text == "," or _is_in(sentence, token.text, _BETWEEN_VERBS) for token in between)
        if not (first.senses and between and is_joint):
            continue
        is_bare = end == (first.particle or first.verb).span.end
        subject, thing = second.slot(Flag.SUBJECT), second.slot(Flag.OBJECT)
        is_doubtful = is_bare and thing and not is_gap(thing.filler)
        if strict:
            is_fault = is_bare or (first.mood is not Mood.COMMAND and subject is not None)
        else:
            is_transitive = any(Flag.OBJECT in sense.flagged for sense in first.verb.verbs if sense.is_written)
            is_two_faced = is_transitive and any(map(_is_done_alone, first.verb.verbs)) and not first.particle
            is_fault = bool(is_doubtful and is_two_faced and first.mood is Mood.COMMAND)
        if not is_fault:
            continue
        one, other = (sentence.said(frame.verb.span) for frame in (first, second))
        shared = sentence.said(sentence.extent(thing)) if thing and is_doubtful else ""
        readings = (f'both "{one}" and "{other}" are done to "{shared}"', f'only "{other}" is done to "{shared}"')
        # Only "and" is said as well by a full stop.
        joint = next((Extent(end, token.span.end) for token in between[:2] if token.text == "and"), None)
        yield Fault(
            "conjoined-verbs",
            f'the verbs "{one}" and "{other}" are conjoined',
            Extent(first.verb.span.start, second.verb.span.end),
            readings if shared else (),
            tuple(_unjoined(sentence, first, second, joint, is_bare)) if joint else (),
            doubt=None if strict else Doubt("reach", ("shared-object", "instructs True")),
        )
