"""Words that point back, such as "it", "this" and "these steps", and whether a reader could follow one wrongly."""

import re
from collections.abc import Iterator, Sequence

from sed.authoring import knowledge
from sed.authoring.antecedents import Antecedent, antecedents, bearing_of, is_plural
from sed.authoring.doubts import Doubt, closeness
from sed.authoring.familiarity import Familiarity
from sed.authoring.faults import Fault, Rewrite
from sed.authoring.fidelity import bond, class_of, is_class
from sed.authoring.rewrites import replaced
from sed.authoring.sentence import Dependent, ParsedSentence, end_of
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Sort, head_of, slots_of, span_of
from sed.meaning.senses import Extent

# The tags after an "it" that stands for nothing: "is important to", "is a good idea to", "easier to", "seems that".
_EMPTY_SUBJECT = re.compile(r"(AUX |ADV )*(ADJ |(DET )?(ADJ )*N )(ADV )?(P (DET )?(ADJ |N |NAME |PRON )+)?(TO|SUB)\b")
_BEFORE_CLAUSE = re.compile(r"(AUX |ADV )*(V|VFIN|VEN) (TO|SUB)\b")
_HANDLING = ("cleaning", "cutting", "fastening", "lifting", "mending", "opening", "removing", "replacing")
_OF_CLAUSES = (None, Flag.SUBORDINATE, Flag.CONJUNCT)
_MAX_ANTECEDENTS = 4
# In a longer sentence the parse is too often wrong about which nouns are in which clause.
_LONGEST_TRUSTED = 32
# A thing is a reading if it is at least this likely, as a share of the likeliest.
_WORTH_LISTING = 0.2


def _is_pronoun(thing: Description) -> bool:
    return thing.sort is Sort.PRONOUN and thing.head.traits.get("refers") in ("thing", "things", "person")


def _is_pointing(thing: Description) -> bool:
    return thing.sort is Sort.ELLIPSIS and thing.quantifier == "this" and not thing.qualities and not thing.slots


def _stands_for_nothing(sentence: ParsedSentence, pronoun: Description, place: Dependent) -> bool:
    frame = place.clause.filler
    if pronoun.head.traits.get("refers") != "thing" or not place.slot or not isinstance(frame, CaseFrame):
        return False
    tokens, lexicon = sentence.tokens, sentence.language.lexicon
    following = [
        # "If" and "when" open no subject, unlike "that" and "whether".
        "X" if tag == "SUB" and any(reading.category == "SUB" for reading in lexicon.readings(token.text)) else tag
        for token, tag in zip(tokens, sentence.language.tagger.tags(tokens), strict=True)
        if token.span.start >= pronoun.span.end
    ]
    tags = " ".join(following)
    if place.flag is Flag.SUBJECT and any(Flag.CLAUSE in sense.flagged for sense in frame.verb.verbs):
        return bool(_BEFORE_CLAUSE.match(tags) or _EMPTY_SUBJECT.match(tags))
    return bool(_EMPTY_SUBJECT.match(tags)) and (place.flag is Flag.SUBJECT or bool(frame.slot(Flag.ATTRIBUTE)))


def _naming(sentence: ParsedSentence, pronoun: Description, place: Dependent, other: Antecedent) -> Rewrite:
    assert place.parent
    parent = (place.first_conjunct.parent or place.parent).filler
    claims = (bond(parent, other.thing),)
    if place.slot is None and isinstance(parent, Description):
        if parent.slots or any("idle" in quality.word.traits for quality in parent.qualities):
            # "Of" would come between the noun and its own phrase, or follow "own".
            return Rewrite("")
        words = knowledge.wording(
            "part", part=sentence.said(Extent(pronoun.span.end, parent.span.end)), whole=other.words
        )
        return Rewrite(replaced(sentence, parent.span, words), claims, (), pronoun.span)
    # The "'s" of "it's" goes on a noun as well, but would be read as a possessive.
    text = (
        replaced(sentence, pronoun.span, other.words) if sentence.text[pronoun.span.end :][:1] not in ("'", "’") else ""
    )
    return Rewrite(text, claims, (), pronoun.span)


def _may_be_an_event(place: Dependent) -> bool:
    """ "Do it again", "it means that"."""
    frame = place.clause.filler
    if place.slot is None or not isinstance(frame, CaseFrame):
        return False
    return "pro_verb" in frame.traits or (place.flag is Flag.SUBJECT and frame.slot(Flag.CLAUSE) is not None)


def _is_handled(place: Dependent) -> bool:
    """ "Replace this", "this may be hot". Elsewhere "this" is more often all that has been said."""
    frame = place.clause.filler
    if not isinstance(frame, CaseFrame):
        return False
    if place.flag is (Flag.SUBJECT if frame.passive else Flag.OBJECT):
        return is_class(frame, *_HANDLING)
    said = frame.slot(Flag.ATTRIBUTE)
    return place.flag is Flag.SUBJECT and said is not None and "attribute" in head_of(said.filler).traits


def things_meant(
    sentence: ParsedSentence, earlier: ParsedSentence | None, pronoun: Description, place: Dependent
) -> list[Antecedent]:
    """None, if it stands for no thing: "it is important to", "do it again", "this can be useful"."""
    is_for_a_thing = _is_pronoun(pronoun) or (_is_pointing(pronoun) and _is_handled(place))
    if not is_for_a_thing or _stands_for_nothing(sentence, pronoun, place) or _may_be_an_event(place):
        return []
    return antecedents(sentence, earlier, pronoun, place)


def _goes_on(sentence: ParsedSentence, earlier: ParsedSentence | None, pronoun: Description, best: Antecedent) -> bool:
    """Whether another pronoun has stood for the thing since it was named. The doubt, if any, was there."""

    def has_one(source: ParsedSentence, start: int, end: int) -> bool:
        others = (thing for thing, _ in source.mentions if _is_pronoun(thing) and start < thing.span.start < end)
        return any(is_plural(thing) == is_plural(pronoun) for thing in others)

    if best.is_earlier and earlier and has_one(earlier, best.thing.span.start, len(earlier.text)):
        return True
    return has_one(sentence, -1 if best.is_earlier else best.thing.span.start, pronoun.span.start)


def _between_things(
    sentence: ParsedSentence,
    earlier: ParsedSentence | None,
    pronoun: Description,
    place: Dependent,
    ranked: Sequence[Antecedent],
) -> Iterator[str]:
    first, second = two = ranked[:2]
    yield from closeness(first.likelihood, second.likelihood)
    stuffs = " ".join(sorted(knowledge.stuff_of(antecedent.thing) for antecedent in two))
    functions = " ".join(sorted(antecedent.place.first_conjunct.function for antecedent in two))
    yield from (f"stuffs {stuffs}", f"functions {functions}", f"pronoun {pronoun.head.text}", f"as {place.function}")
    yield f"concrete {all(knowledge.is_concrete(antecedent.thing) for antecedent in two)}"
    yield from (f"rivals {count}" for count in (3, 4, 5) if len(ranked) >= count)
    yield from (f"bearing {bearing_of(first, place)}", f"then {class_of(place.clause.filler)}")
    yield from ["possessed"] * any(antecedent.thing.possessor for antecedent in two)
    yield f"definite {all(antecedent.thing.definite or antecedent.thing.possessor for antecedent in two)}"
    yield f"one-clause {first.place.clause.filler is second.place.clause.filler}"
    yield f"earlier {first.is_earlier} {second.is_earlier}"
    yield f"instructs {sentence.instructs or bool(first.is_earlier and earlier and earlier.instructs)}"
    yield from ["goes-on"] * _goes_on(sentence, earlier, pronoun, first)
    # Where the likelihood is spread over many things, it is more often we who are lost than the reader.
    yield from (f"scattered {step}" for step in (0.9, 0.75) if first.likelihood + second.likelihood < step)


def _clauses(source: ParsedSentence, end: int) -> list[str]:
    """The words of each clause whose verb comes before `end`. A "this" could sum up any of them."""
    places = (dependent for dependent in (*source.dependents, *source.recovered) if dependent.flag in _OF_CLAUSES)
    frames = [
        dependent.filler
        for dependent in places
        if isinstance(dependent.filler, CaseFrame) and dependent.filler.verb.span.start < end
    ]
    frames = sorted((frame for frame in frames if frame.verb.text), key=lambda frame: frame.verb.span)
    starts = [_start_of(frame) for frame in frames]
    ends = (end_of(frame, limit) for frame, limit in zip(frames, [*starts[1:], end], strict=False))
    spans = (Extent(start, stop) for start, stop in zip(starts, ends, strict=True))
    return [source.within(span) for span in spans if span.start < span.end <= end]


def _start_of(clause: Filler) -> int:
    """Where its subject begins, or else its verb."""
    subjects = (slot.start for slot in slots_of(clause) if slot.flag is Flag.SUBJECT)
    return min([span_of(clause).start, *subjects])


def _pointing_faults(
    sentence: ParsedSentence, earlier: ParsedSentence | None, thing: Description, place: Dependent
) -> Iterator[Fault]:
    """Find pointing words that could point to more than one thing.

    "This" or "this step" may be the last thing said, or all that was said. "This valve" may be either of two.
    """
    before = [phrase for phrase, _ in sentence.mentions if phrase.span.end <= thing.span.start]
    named = [(earlier, phrase) for phrase, _ in earlier.mentions] if earlier else []
    named += [(sentence, phrase) for phrase in before]
    namesakes = [source.definite(phrase) for source, phrase in named if phrase.head.lemma == thing.head.lemma]
    is_summary = _is_pointing(thing) or (knowledge.is_listed(thing.head, "summaries") and not namesakes)
    own = _clauses(sentence, min(thing.span.start, _start_of(place.clause.filler)))
    clauses = [*_clauses(earlier, len(earlier.text)), *own] if earlier and len(own) < 2 else own
    meant = list(dict.fromkeys(clauses if is_summary else namesakes))
    if len(meant) < 2:
        return
    frame = place.clause.filler
    cues = (
        f"points {'alone' if _is_pointing(thing) else 'summary' if is_summary else 'namesake'}",
        f"choices {min(len(meant), 3)}",
        f"own-clauses {min(len(own), 2)}",
        f"plural {thing.plural} {is_summary}",
        f"as {place.function}",
        f"verb {head_of(frame).lemma}",
        f"modal {isinstance(frame, CaseFrame) and bool(frame.modal)}",
        f"in {place.clause.function}",
        f"after-order {bool(earlier and earlier.instructs)}",
    )
    said = sentence.said(thing.span)
    readings = tuple(f'it may mean "{each}"' if is_summary else f"it may mean {each}" for each in meant)
    message = f'"{said}" may stand for more than one thing'
    yield Fault("pronoun", message, thing.span, readings[-_MAX_ANTECEDENTS:], doubt=Doubt("pointing", cues))


def pronoun_faults(
    sentence: ParsedSentence, earlier: ParsedSentence | None, known: Familiarity, *, strict: bool
) -> Iterator[Fault]:
    """`earlier` is the sentence before. A `strict` check allows no pronoun at all."""
    whole = {thing.head.span for thing, _ in sentence.things}
    for pronoun, place in sentence.mentions:
        if not place.parent:
            continue
        is_pronoun = _is_pronoun(pronoun) or _is_pointing(pronoun)
        is_banned = strict and is_pronoun and pronoun.head.span in whole
        every = things_meant(sentence, earlier, pronoun, place)
        ranked = sorted(every, key=lambda antecedent: -antecedent.likelihood)
        is_settled = known.singles_out([antecedent.thing for antecedent in ranked[:2]], place.clause.filler)
        if is_banned or (len(every) > 1 and not is_settled):
            least = min(antecedent.likelihood for antecedent in ranked[: 2 - is_banned]) if ranked else 0
            found = [it for it in every if it.likelihood >= min(least, _WORTH_LISTING * ranked[0].likelihood)]
            sources = [earlier if antecedent.is_earlier and earlier else sentence for antecedent in found]
            is_trusted = all(
                parsed_sentence.is_whole and len(parsed_sentence.tokens) <= _LONGEST_TRUSTED
                for parsed_sentence in sources
            )
            is_offered = is_trusted and len(found) <= _MAX_ANTECEDENTS
            trouble = "may stand for more than one thing" if len(found) > 1 else "may be misunderstood"
            cues = () if is_banned else tuple(_between_things(sentence, earlier, pronoun, place, ranked))
            yield Fault(
                "pronoun",
                f'the pronoun "{pronoun.head.text}" {trouble}',
                pronoun.head.span,
                tuple(f"it may mean {antecedent.words}" for antecedent in found),
                tuple(_naming(sentence, pronoun, place, antecedent) for antecedent in found) if is_offered else (),
                doubt=None if is_banned else Doubt("pronoun", cues),
            )
        elif pronoun.quantifier == "this" and not every:
            yield from _pointing_faults(sentence, earlier, pronoun, place)
