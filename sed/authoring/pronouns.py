"""Pronouns: what each may stand for, by number, kind and its verb, and whether a reader could take the wrong one."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sed.authoring import knowledge
from sed.authoring.familiarity import Familiarity, Told
from sed.authoring.faults import Fault, Rewrite
from sed.authoring.fidelity import bond, is_class
from sed.authoring.rewrites import replaced
from sed.authoring.sentence import Dependent, ParsedSentence, end_of
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Sort, head_of
from sed.meaning.senses import Extent
from sed.reference.nouns import is_temporal

_ARGUMENTS = (Flag.SUBJECT, Flag.OBJECT, Flag.INDIRECT)
# The tags after an "it" that stands for nothing: "is important to", "is a good idea to", "easier to", "seems that".
_EMPTY_SUBJECT = re.compile(r"(AUX |ADV )*(ADJ |(DET )?(ADJ )*N )(ADV )?(P (DET )?(ADJ |N |NAME |PRON )+)?(TO|SUB)\b")
_BEFORE_CLAUSE = re.compile(r"(AUX |ADV )*(V|VFIN|VEN) (TO|SUB)\b")
_HANDLING = ("cleaning", "cutting", "fastening", "lifting", "mending", "opening", "removing", "replacing")
_MAX_ANTECEDENTS = 4
# In a longer sentence the parse is too often wrong about which nouns are in which clause.
_LONGEST_TRUSTED = 32


class Antecedent(NamedTuple):
    thing: Description
    place: Dependent
    words: str
    plural: bool


def _is_pronoun(thing: Description) -> bool:
    return thing.sort is Sort.PRONOUN and thing.head.traits.get("refers") in ("thing", "things", "person")


def _is_pointing(thing: Description) -> bool:
    return thing.sort is Sort.ELLIPSIS and thing.quantifier == "this" and not thing.qualities and not thing.slots


def _is_plural(pronoun: Description) -> bool:
    return pronoun.plural or pronoun.head.traits.get("refers") == "things"


def _stands_for_nothing(sentence: ParsedSentence, pronoun: Description, place: Dependent) -> bool:
    frame = place.clause.filler
    if pronoun.head.traits.get("refers") != "thing" or not place.slot or not isinstance(frame, CaseFrame):
        return False
    tokens, lexicon = sentence.tokens, sentence.language.lexicon
    following = [
        # "If" and "when" open no subject, unlike "that" and "whether".
        "X" if tag == "SUB" and any(each.category == "SUB" for each in lexicon.readings(token.text)) else tag
        for token, tag in zip(tokens, sentence.language.tagger.tags(tokens), strict=True)
        if token.span.start >= pronoun.span.end
    ]
    tags = " ".join(following)
    if place.flag is Flag.SUBJECT and any(Flag.CLAUSE in each.flagged for each in frame.verb.verbs):
        return bool(_BEFORE_CLAUSE.match(tags) or _EMPTY_SUBJECT.match(tags))
    return bool(_EMPTY_SUBJECT.match(tags)) and (place.flag is Flag.SUBJECT or bool(frame.slot(Flag.ATTRIBUTE)))


def _mentioned(sentence: ParsedSentence) -> Iterator[Antecedent]:
    for thing, place in sentence.things:
        if thing.sort not in (Sort.NOUN, Sort.NAME) or thing.quantifier == "no" or "quantifier" in thing.head.traits:
            continue
        joined = [slot for slot in thing.slots if slot.flag is Flag.CONJUNCT and slot.relation == "and"]
        if joined and place.flag is not Flag.CONJUNCT:
            rest = sentence.said(Extent(thing.span.end, end_of(joined[-1].filler)))
            yield Antecedent(thing, place, f"{sentence.definite(thing)} {rest}".replace(" ,", ","), True)
        if not (thing.plural and (joined or place.flag is Flag.CONJUNCT)):
            yield Antecedent(thing, place, sentence.definite(thing), thing.plural)


def _is_excluded(other: Antecedent, pronoun: Dependent) -> bool:
    """A clause would say "itself" of its own subject, and nothing is pushed with itself."""
    clause, theirs = pronoun.clause, other.place.first_conjunct
    if any(head_of(each.filler) is other.thing.head for each in pronoun.above):
        return True
    if pronoun.slot is None or theirs.parent is None:
        return False
    if head_of(theirs.clause.filler).span == head_of(clause.filler).span:
        return pronoun.flag is not Flag.SUBJECT and theirs.flag in _ARGUMENTS
    frame, above = clause.filler, clause.first_conjunct.parent
    if (
        not isinstance(frame, CaseFrame)
        or frame.slot(Flag.SUBJECT)
        or not above
        or theirs.parent.filler is not above.filler
    ):
        return False
    is_doer = is_class(above.filler, "using") or clause.first_conjunct.flag in (Flag.INFINITIVE, Flag.BARE)
    return theirs.flag is Flag.SUBJECT or (theirs.flag is Flag.OBJECT and is_doer)


def _agrees(other: Antecedent, pronoun: Description) -> bool:
    if other.plural != _is_plural(pronoun) or (
        is_temporal(other.thing.head.nouns) and not knowledge.is_concrete(other.thing)
    ):
        return False
    return other.plural or knowledge.is_person(other.thing) == (pronoun.head.traits.get("refers") == "person")


def _suits_verb(other: Antecedent, place: Dependent) -> bool:
    frame, slot = place.clause.filler, place.slot
    if slot is None or not isinstance(frame, CaseFrame) or not frame.senses:
        return True
    sense = frame.verb.verbs[frame.senses[0]]
    if not all(case.admits(other.thing.head.kinds) for case in sense.cases if case.role == slot.role):
        return False
    is_undergoing = slot.flag is (Flag.SUBJECT if frame.passive else Flag.OBJECT)
    return not is_undergoing or knowledge.can_undergo(other.thing, frame)


def _is_prominent(other: Antecedent) -> bool:
    """A subject or an object; or a definite thing that is one step from its verb, or from either of those."""
    place = other.place.first_conjunct
    if other.thing.possessor and "body_part" in other.thing.head.kinds:
        return False
    if place.flag in _ARGUMENTS:
        return not knowledge.is_part_of_space(other.thing)
    if place.parent is None or place.slot is None or "region" in other.thing.head.traits:
        return False
    if place.slot.relation in ("like", "for"):
        return False
    parent, its_flag = place.parent.filler, place.parent.first_conjunct.flag
    # What only says which subject is meant stays in the background.
    is_in_subject = (
        its_flag is Flag.SUBJECT and isinstance(parent, Description) and not knowledge.is_part_of_space(parent)
    )
    is_near = isinstance(parent, CaseFrame) or (its_flag in _ARGUMENTS and not is_in_subject)
    return is_near and (
        other.thing.definite or (isinstance(parent, Description) and knowledge.is_part_of_space(parent))
    )


def _are_of_one_act(rivals: Sequence[Antecedent]) -> bool:
    """ "The motor drives the pump": a description leaves a doubt only between its own subject and object."""
    frames = [each.place.clause.filler for each in rivals]
    is_act = all(each is frames[0] and isinstance(each, CaseFrame) and "state" not in each.traits for each in frames)
    return is_act and all(each.thing.definite and each.place.flag in _ARGUMENTS for each in rivals)


def _fitting(sentence: ParsedSentence, before: int, pronoun: Description, place: Dependent) -> list[Antecedent]:
    # What its own clause goes on to name is something else.
    named = {each.head.lemma for each, its in sentence.things if its.clause.filler is place.clause.filler and its.slot}
    found = [
        each
        for each in _mentioned(sentence)
        if each.thing.span.end <= before and _agrees(each, pronoun) and _is_prominent(each)
        if before > pronoun.span.start or not _is_excluded(each, place)
        if place.slot is None or each.thing.head.lemma not in named
    ]
    found = [each for each in found if _suits_verb(each, place)] or found
    return list({each.thing.head.lemma: each for each in found}.values())


def _is_concrete(other: Antecedent) -> bool:
    """So is what a tangible thing is fixed to or taken off, whatever the dictionary says of it."""
    slot, frame = other.place.slot, other.place.clause.filler
    moved = frame.slot(Flag.OBJECT) if isinstance(frame, CaseFrame) else None
    is_end = (
        slot is not None and slot.role in ("goal", "source") and is_class(frame, "fastening", "joining", "removing")
    )
    is_vouched = is_end and moved and isinstance(moved.filler, Description) and knowledge.is_tangible(moved.filler)
    return knowledge.is_concrete(other.thing) or bool(is_vouched and not knowledge.is_person(other.thing))


def _is_purpose(clause: Dependent) -> bool:
    link = clause.first_conjunct.slot and clause.first_conjunct.slot.link
    return bool(link and link.traits.get("role") == "purpose")


def _is_singled_out(rivals: Sequence[Antecedent], place: Dependent) -> bool:
    """Whether the shape of the sentence leaves a reader in no doubt that it is the object."""
    objects = [each.place.clause.filler for each in rivals if each.place.first_conjunct.flag is Flag.OBJECT]
    frame = objects[0] if objects else None
    if not isinstance(frame, CaseFrame):
        return False
    if frame.traits.get("relation") == "with":
        # "If the pump has a filter, clean it".
        return True
    if all(each.place.flag is Flag.OBJECT or each.thing.possessor for each in rivals):
        # "Save the copy on your computer and edit it": what is the reader's is only the setting.
        return True
    then = place.clause.filler
    is_put_by = place.flag is Flag.OBJECT and is_class(then, "putting", "keeping", "dropping", "leaving_as")
    is_taken_off = any(each.place.slot and each.place.slot.relation == "from" for each in rivals)
    if is_taken_off and is_put_by and isinstance(then, CaseFrame) and then.traits.get("act") != "rid":
        # "Pull the pin out of the hinge and set it aside": what is in the hand is what is put down.
        return True
    own = place.clause.first_conjunct
    if not own.parent or own.parent.filler is not frame or not own.slot:
        return False
    # "Press the key on the panel to lock it", and "push the plug into the socket until it clicks".
    is_moved = "moves" in frame.traits or is_class(frame, "joining", "fastening", "striking", "turning")
    return _is_purpose(own) or (is_moved and own.slot.relation == "until")


def _rivals(fitting: Sequence[Antecedent], place: Dependent, *, is_past: bool) -> list[Antecedent]:
    """Those of the latest clause that a reader could act on, unless something singles one out."""
    is_people = all(knowledge.is_person(each.thing) for each in fitting)
    concrete = [each for each in fitting if is_people or _is_concrete(each)]
    if not concrete:
        return []

    def clause_of(each: Antecedent) -> Filler:
        # From the next sentence, a clause and those under it are all as near. So are the people in them.
        if is_past or is_people:
            return [each.place, *each.place.above][-1].filler
        return each.place.clause.filler

    latest = clause_of(max(concrete, key=lambda each: each.thing.span))
    rivals = [each for each in concrete if clause_of(each) is latest]
    # In "click the icon to eject the disk", the icon is only a means.
    means = [
        each.place.clause.parent.filler
        for each in rivals
        if _is_purpose(each.place.clause) and each.place.clause.parent
    ]
    rivals = [each for each in rivals if all(each.place.clause.filler is not frame for frame in means)]
    if len(rivals) > 1 and _is_singled_out(rivals, place):
        return [each for each in rivals if each.place.first_conjunct.flag is Flag.OBJECT][:1]
    flags = {each.place.first_conjunct.flag for each in rivals}
    if flags.isdisjoint(_ARGUMENTS):
        return []
    is_undergoing = isinstance(latest, CaseFrame) and latest.passive and not knowledge.is_tangible(rivals[0].thing)
    # Where one thing is on another, either may be what is then to be watched.
    is_placed = is_class(latest, "located") and all(knowledge.is_tangible(each.thing) for each in rivals)
    is_watched = is_placed and place.clause.flag is Flag.CLAUSE
    carries_on = (place.flag is Flag.SUBJECT and not is_watched) or is_undergoing
    if carries_on and Flag.SUBJECT in flags and Flag.OBJECT not in flags:
        # A subject carries on from a subject, and so does talk of a file from where it is kept.
        return []
    return rivals


def _naming(sentence: ParsedSentence, pronoun: Description, place: Dependent, other: Antecedent) -> Rewrite:
    assert place.parent
    parent = (place.first_conjunct.parent or place.parent).filler
    claims = (bond(parent, other.thing),)
    if place.slot is None and isinstance(parent, Description):
        if parent.slots or any("idle" in each.word.traits for each in parent.qualities):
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


def _pronoun_before(sentence: ParsedSentence, end: int, pronoun: Description) -> int:
    """Where the latest one of the same number is, or -1. A pronoun goes on from it."""
    others = (each for each, _ in sentence.things if _is_pronoun(each) and each.span.end <= end)
    return max((each.span.start for each in others if _is_plural(each) == _is_plural(pronoun)), default=-1)


def _antecedents(
    sentence: ParsedSentence, earlier: ParsedSentence | None, pronoun: Description, place: Dependent, known: Familiarity
) -> tuple[list[Antecedent], bool]:
    """What a reader could take it for, and whether it can hardly be anything else."""
    if (
        not (_is_pronoun(pronoun) or _is_handled(place))
        or _stands_for_nothing(sentence, pronoun, place)
        or _may_be_an_event(place)
    ):
        return [], False
    source, end = sentence, pronoun.span.start
    is_first = not any(
        each.thing.span.end <= end and _agrees(each, pronoun) and not _is_excluded(each, place)
        for each in _mentioned(sentence)
    )
    if earlier and is_first and _pronoun_before(sentence, end, pronoun) < 0:
        source, end = earlier, len(sentence.text) + len(earlier.text)
    fitting = _fitting(source, end, pronoun, place)
    rivals = _rivals(fitting, place, is_past=source is not sentence)
    start = min((each.thing.span.start for each in rivals), default=-1)
    if start <= _pronoun_before(source, end, pronoun):
        return [], False
    is_at_issue = (source is sentence or sentence.instructs) and _are_of_one_act(rivals)
    if len(rivals) > 1 and not (source.instructs or is_at_issue):
        return rivals, False
    usual = [each for each in rivals if known.times(Told.INVOLVED, each.thing, place.clause.filler) > 1]
    others = [each for each in fitting if each not in rivals]
    # An earlier thing matters if it is the only other, and anything at all does if it is later.
    is_whole = (
        source.is_whole
        and len(source.tokens) <= _LONGEST_TRUSTED
        and not any(len(rivals) == 1 or each.thing.span.start > start for each in others)
    )
    return (usual, False) if len(usual) == 1 < len(rivals) else (rivals, is_whole)


def pronoun_faults(
    sentence: ParsedSentence, earlier: ParsedSentence | None, known: Familiarity, *, strict: bool
) -> Iterator[Fault]:
    """`earlier` is the sentence before. A `strict` check allows no pronoun at all."""
    for pronoun, place in sentence.things:
        if not (_is_pronoun(pronoun) or _is_pointing(pronoun)) or not place.parent:
            continue
        found, is_whole = _antecedents(sentence, earlier, pronoun, place, known)
        if strict or (len(found) > 1 and is_whole):
            trouble = "may stand for more than one thing" if len(found) > 1 else "may be misunderstood"
            is_offered = is_whole and len(found) <= _MAX_ANTECEDENTS
            yield Fault(
                "pronoun",
                f'the pronoun "{pronoun.head.text}" {trouble}',
                pronoun.head.span,
                tuple(f"it may mean {each.words}" for each in found),
                tuple(_naming(sentence, pronoun, place, each) for each in found) if is_offered else (),
            )
