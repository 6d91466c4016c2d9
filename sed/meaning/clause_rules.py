"""Semantic rules for verb phrases and clauses. The grammar calls these by name.

A modifier is put where the tree has it. That is provisional: the desk may move it.
"""

from collections.abc import Callable

from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Mood, Qualifier, Slot, Sort, head_of, is_gap
from sed.meaning.noun_rules import Qualifiers, foremost
from sed.meaning.senses import Extent, VerbSense, Word

_COMPLEMENTS = (Flag.CLAUSE, Flag.INFINITIVE, Flag.BARE, Flag.GERUND)
_FLAGS = {flag.value: flag for flag in Flag}


def _gap(at: int) -> Description:
    return Description(Word("", "", Extent(at, at), {}), Extent(at, at), Sort.GAP)


def _fits(sense: VerbSense, slot: Slot, kinds: frozenset[str]) -> int:
    """2 if the sense has a case for the slot that admits its filler, 1 if it only has the case, else 0."""
    cases = sense.flagged.get(slot.flag, ())
    for case in cases:
        if case.admits(kinds):
            return 2
    return len(cases) > 0


def _with_slot(frame: CaseFrame, slot: Slot) -> CaseFrame:
    """Add an argument, and let it develop the verb: senses that suit it less well than others drop out."""
    senses = frame.senses
    if len(senses) > 1:
        kinds = slot.filler.head.kinds if isinstance(slot.filler, Description) else frozenset()
        verbs = frame.verb.verbs
        fits = [(_fits(verbs[at], slot, kinds), verbs[at].particle, at) for at in senses]
        # A particle may still be to come, so each particle's senses compete only among themselves.
        best = {particle: fit for fit, particle, _ in sorted(fits)}
        senses = tuple([at for fit, particle, at in fits if fit == best[particle]])
    return frame._replace(senses=senses, slots=(*frame.slots, slot))


def _across(frame: CaseFrame, change: Callable[[CaseFrame], CaseFrame]) -> CaseFrame:
    """Apply a change to a frame and to the frames coordinated with it."""
    for at, slot in enumerate(frame.slots):
        if isinstance(slot.filler, CaseFrame) and slot.flag is Flag.CONJUNCT:
            changed = slot._replace(filler=_across(slot.filler, change))
            frame = frame._replace(slots=(*frame.slots[:at], changed, *frame.slots[at + 1 :]))
    return change(frame)


def verb(word: Word) -> CaseFrame:
    traits = word.traits
    return CaseFrame(
        word, tuple(range(len(word.verbs))), tense=traits.get("tense", ""), number=traits.get("agrees", "")
    )


def argument(frame: CaseFrame, flag: str, filler: Filler) -> CaseFrame:
    return _with_slot(frame, Slot(_FLAGS[flag], filler))


def gapped(frame: CaseFrame) -> CaseFrame:
    """The object is missing: it is the noun that a relative clause modifies, or a question word."""
    return _with_slot(frame, Slot(Flag.OBJECT, _gap(frame.verb.span.end)))


def stranded(frame: CaseFrame, preposition: Word) -> CaseFrame:
    return adjunct(frame, Slot(Flag.PREPOSITION, _gap(preposition.span.end), preposition))


def attribute(frame: CaseFrame, qualities: Qualifiers | None) -> CaseFrame:
    for quality in qualities or ():
        frame = _with_slot(frame, Slot(Flag.ATTRIBUTE, quality))
    return frame


def particle(frame: CaseFrame, word: Word | None) -> CaseFrame:
    if word is None:
        return frame
    senses = tuple(index for index in frame.senses if frame.verb.verbs[index].particle == word.lemma)
    if not senses or frame.particle:
        return adverb(frame, (Qualifier(word),))
    return frame._replace(senses=senses, particle=word)


def adjunct(frame: CaseFrame, slot: Slot | None) -> CaseFrame:
    return frame._replace(slots=(*frame.slots, slot)) if slot else frame


def adverb(frame: CaseFrame, qualities: Qualifiers | None) -> CaseFrame:
    for quality in qualities or ():
        if "negative" in quality.word.traits:
            frame = negated(frame, quality.word)
        else:
            frame = adjunct(frame, Slot(Flag.ADVERB, quality))
    return frame


def negated(frame: CaseFrame, word: Word | None) -> CaseFrame:
    if word is None:
        return frame
    if frame.traits.get("copula") is not None:
        return frame._replace(negated=not frame.negated)
    # "Don't open it and go in" forbids both: the cautious scope.
    return _across(frame, lambda clause: clause._replace(negated=not clause.negated))


def doubted(frame: CaseFrame, negation: Word | None) -> CaseFrame:
    return frame._replace(doubted=True) if negation else frame


def subordinate(word: Word, said: CaseFrame | Description) -> Slot:
    return Slot(Flag.SUBORDINATE, said, word)


def coordinated(first: CaseFrame, conjunction: Word, second: CaseFrame) -> CaseFrame:
    return adjunct(first, Slot(Flag.CONJUNCT, second, conjunction))


def auxiliary(word: Word, negation: Word | None, frame: CaseFrame, aspect: str = "") -> CaseFrame:
    def change(each: CaseFrame) -> CaseFrame:
        return each._replace(
            modal=word.traits.get("modal", each.modal),
            tense=word.traits.get("tense", ""),
            number=word.traits.get("agrees", ""),
            aspect=(aspect, *each.aspect) if aspect else each.aspect,
        )

    frame = _across(frame, change)
    if negation and frame.slot(Flag.CONJUNCT):
        scope = frame.slots[-1]
        if scope.relation == "but":
            # "Don't open it but close it" denies only the first.
            return adjunct(negated(frame._replace(slots=frame.slots[:-1]), negation), scope)
    return negated(frame, negation)


def passive(frame: CaseFrame) -> CaseFrame:
    """The missing object is to be the subject."""

    def change(each: CaseFrame) -> CaseFrame:
        kept = tuple(slot for slot in each.slots if not (slot.flag is Flag.OBJECT and is_gap(slot.filler)))
        return each._replace(slots=kept, passive=True, tense="")

    return _across(frame, change)


def subject(thing: Description, frame: CaseFrame) -> CaseFrame:
    return _across(frame, lambda clause: clause._replace(slots=(Slot(Flag.SUBJECT, thing), *clause.slots)))


def gap_filled(thing: Description, frame: CaseFrame) -> CaseFrame:
    """Put a question word into the gap, however deep in the complements that is."""

    def fill(slot: Slot) -> Slot:
        if is_gap(slot.filler):
            return slot._replace(filler=thing)
        if slot.flag in (*_COMPLEMENTS, Flag.CONJUNCT) and isinstance(slot.filler, CaseFrame):
            return slot._replace(filler=gap_filled(thing, slot.filler))
        return slot

    return frame._replace(slots=tuple(fill(slot) for slot in frame.slots))


def relative(word: Word | None, frame: CaseFrame) -> Slot:
    return Slot(Flag.RELATIVE, frame, word)


def subject_relative(word: Word | None, frame: CaseFrame) -> Slot:
    return relative(word, subject(_gap((word or frame.verb).span.start), frame))


def participial(frame: CaseFrame) -> Slot:
    return subject_relative(None, frame._replace(aspect=() if frame.passive else ("progressive",)))


def fronted_relative(preposition: Word, frame: CaseFrame) -> Slot:
    """ "In which the key lies", "where the key lies"."""
    return relative(preposition, stranded(frame, preposition._replace(traits={**preposition.traits, "fronted": ""})))


def owner_relative(word: Word, thing: Description, frame: CaseFrame) -> Slot:
    owned = thing._replace(quantifier="the", possessor=_gap(word.span.start))
    return relative(word, subject(owned, frame))


def relatives_joined(first: Slot, conjunction: Word, second: Slot) -> Slot:
    """Join two relative clauses of one noun.

    "That is red and whose lid is blue": the second clause has a gap of its own, for the same noun.
    """
    assert isinstance(first.filler, CaseFrame)
    link = conjunction._replace(traits={**conjunction.traits, "relative": ""})
    return first._replace(filler=adjunct(first.filler, Slot(Flag.CONJUNCT, second.filler, link)))


def sorting(word: Word, by: Description | None, direction: Word | None) -> Slot:
    """Build the phrase that says how rows are ordered.

    "Sorted by age descending". "In alphabetical order" has a gap for what to sort by.
    """
    traits = {**word.traits, **(direction.traits if direction else {}), "sorting": ""}
    return Slot(Flag.PREPOSITION, by or _gap(word.span.end), word._replace(traits=traits))


def in_mood(mood: str, frame: CaseFrame) -> CaseFrame:
    # "Which didn't she borrow?" means its "n't". "Why don't you ...?" need not.
    fillers = (slot.filler for slot in frame.slots if frame.doubted)
    if any(
        filler.asks if isinstance(filler, Description) else head_of(filler).traits.get("asks", "reason") != "reason"
        for filler in fillers
    ):
        frame = _across(frame, lambda clause: clause._replace(negated=not clause.negated, doubted=False))
    return _across(frame, lambda clause: clause._replace(mood=Mood(mood)))


def command(frame: CaseFrame) -> CaseFrame:
    def change(each: CaseFrame) -> CaseFrame:
        slots = tuple(slot for slot in each.slots if slot.flag is not Flag.SUBJECT)
        return each._replace(slots=slots, mood=Mood.COMMAND, modal="", tense="")

    return frame if "subjectless" in frame.verb.traits else _across(_without_wrapping(frame), change)


def _is_hearer(slot: Slot | None) -> bool:
    return bool(slot and isinstance(slot.filler, Description) and slot.filler.head.traits.get("refers") == "hearer")


def _complement(frame: CaseFrame) -> CaseFrame | None:
    for slot in frame.slots:
        if slot.flag in _COMPLEMENTS:
            return slot.filler if isinstance(slot.filler, CaseFrame) else None
    return None


def _without_wrapping(frame: CaseFrame) -> CaseFrame:
    """ "Try to open it", "go get it" and "would you mind opening it" all ask for the inner verb."""
    inner = _complement(frame)
    if inner is None or frame.negated or frame.slot(Flag.OBJECT) or "wraps" not in frame.traits:
        return frame
    around = tuple(slot for slot in frame.slots if slot.flag in (Flag.CONJUNCT, Flag.SUBORDINATE, Flag.ADVERB))
    inner = _without_wrapping(inner)
    return inner._replace(slots=inner.slots + around, link=frame.link)


def speech_act(frame: CaseFrame) -> CaseFrame:
    """Hear the command in "could you open it", "you must open it" and "I want you to open it"."""
    traits = frame.traits
    inner = _complement(frame)
    if inner and "wish" in traits and _is_hearer(frame.slot(Flag.OBJECT)) and frame.mood is Mood.STATEMENT:
        return command(negated(inner, frame.verb if frame.negated else None))
    if not _is_hearer(frame.slot(Flag.SUBJECT)) or frame.passive or frame.aspect:
        return frame
    if inner and "hedge" in traits and frame.mood is Mood.QUESTION:
        heard = speech_act(inner._replace(mood=Mood.QUESTION))
        return heard if heard.mood is Mood.COMMAND else frame
    senses = [frame.verb.verbs[index].traits for index in frame.senses]
    if all("state" in each and "wraps" not in each for each in [t for t in senses if "cost" not in t] or senses):
        # Nobody can be asked to see or to know.
        return frame
    asked = frame.modal in ("can", "will", "may") or "polite" in traits
    told = frame.modal in ("must", "should") or ("obliges" in traits and inner is not None and frame.tense != "past")
    if asked if frame.mood is Mood.QUESTION else told:
        return command(frame)
    return frame


def asked_with(word: Word, frame: CaseFrame) -> CaseFrame:
    """A question that opens with where, when, why or how."""
    frame = frame._replace(slots=(Slot(Flag.ADVERB, Qualifier(word)), *frame.slots), mood=Mood.QUESTION)
    return in_mood("question", frame) if frame.doubted else frame


def fronted(slot: Slot, frame: CaseFrame) -> CaseFrame:
    return _across(frame, lambda clause: clause._replace(slots=(slot, *clause.slots)))


def addressed(word: Word, frame: CaseFrame) -> CaseFrame:
    return frame._replace(addressee=Description(word, word.span, Sort.NAME, "the"))


def social(word: Word) -> CaseFrame:
    return CaseFrame(word, (), mood=Mood.SOCIAL)


def sequence(frame: CaseFrame) -> list[CaseFrame]:
    """A clause's coordinated verb phrases as frames of their own, in order. Alternatives stay together."""
    following = [s for s in frame.slots if s.flag is Flag.CONJUNCT and s.relation != "or"]
    if not following:
        return [frame]
    if frame.mood is Mood.QUESTION:
        # "Which are red and weigh a ton?" is one question.
        following = [s for s in following if not _shares_subject(frame, s.filler)]
    frames = [frame._replace(slots=tuple(s for s in frame.slots if s not in following))] if following else [frame]
    for slot in following:
        if isinstance(slot.filler, CaseFrame):
            frames.extend(sequence(slot.filler._replace(link=slot.link)))
    for at in reversed(range(len(frames) - 1)):
        if _awaits_object(frames[at]) and (shared := frames[at + 1].slot(Flag.OBJECT)):
            frames[at] = adjunct(frames[at], shared)
    return frames


def _shares_subject(frame: CaseFrame, other: Filler) -> bool:
    subject = frame.slot(Flag.SUBJECT)
    return subject is not None and isinstance(other, CaseFrame) and other.slot(Flag.SUBJECT) == subject


def _awaits_object(frame: CaseFrame) -> bool:
    """In "press and hold the button", the first verb stands alone and cannot do without an object."""
    if frame.passive or not frame.senses or any(slot.flag is not Flag.SUBJECT for slot in frame.slots):
        return False
    # "The lid locks" needs only its subject, but a person who locks does it to something.
    unmet = {Flag.OBJECT, Flag.SUBJECT} if all(map(_is_person, frame.slots)) else {Flag.OBJECT}
    return all(any(flags & unmet for flags in frame.verb.verbs[at].needs) for at in frame.senses)


def _is_person(slot: Slot) -> bool:
    thing = slot.filler
    if not isinstance(thing, Description):
        return False
    return thing.sort is Sort.NAME or any("animate" in sense.kinds for sense in thing.head.nouns[:1])


def understood(slot: Slot) -> CaseFrame:
    """A clause with no verb, which takes that of the clause before it."""
    return CaseFrame(_gap(slot.start).head, (), (slot,), Mood.COMMAND)


def asked_alone(word: Word) -> CaseFrame:
    """ "Why?", of whatever was just spoken of."""
    return asked_with(word, CaseFrame(word, ()))


def nominalised(frame: CaseFrame) -> Description:
    """ "Opening the valve", as the subject of another verb."""
    head = frame.verb._replace(traits={}, verbs=())
    return Description(head, head.span, slots=(relative(None, frame),))


def linked(word: Word, frame: CaseFrame) -> CaseFrame:
    """In "and otherwise", the nearer word says how the clauses are joined."""
    return frame if frame.link and frame.link.traits.keys() & {"branch", "repair"} else frame._replace(link=word)


def as_slot(flag: str, said: Qualifiers | Description) -> Slot:
    if isinstance(said, Description):
        return Slot(Flag(flag), said)
    # Of "red and blue" only one can fill the slot, and the other is then a word that nothing accounts for.
    return Slot(Flag(flag), said[0])


def verbless(thing: Description | None, slot: Slot) -> CaseFrame:
    """ "Lights off": a command with the verb left unsaid."""
    slots = (Slot(Flag.OBJECT, thing), slot) if thing else (slot,)
    at = min(other.start for other in slots)
    return CaseFrame(
        Word("", "", Extent(at, at), {"unsaid": ""}),
        (),
        tuple(sorted(slots, key=lambda other: other.start)),
        Mood.COMMAND,
    )


def sparing(exception: Slot) -> CaseFrame:
    """ "Except the radio", as a sentence: the commands before it are not to touch that."""
    at = Extent(exception.start, exception.start)
    word = exception.link or Word("", "", at, {})
    verb = word._replace(lemma="", traits={"unsaid": ""})
    return CaseFrame(verb, (), (Slot(Flag.OBJECT, exception.filler),), Mood.COMMAND, negated=True)


def wished(frame: CaseFrame) -> CaseFrame:
    """ "Make sure that the door is shut": a clause that says how things are to be."""
    return _across(frame, lambda clause: clause._replace(mood=Mood.COMMAND))


def retraction(word: Word) -> CaseFrame:
    return social(word._replace(traits={"social": "retraction"}))


def correction(word: Word, slot: Slot) -> CaseFrame:
    """ "I mean the radio": a phrase that takes the place of one in the clause before it."""
    return understood(slot)._replace(link=word)


def listed(thing: Description, word: Word | None = None) -> CaseFrame:
    """ "Count the lamps", or a bare noun phrase, which asks for a list."""
    at = Extent(thing.span.start, thing.span.start)
    verb = Word(word.text, word.text, word.span, {"listing": ""}) if word else Word("", "", at, {"listing": ""})
    return CaseFrame(verb, (), (Slot(Flag.OBJECT, thing),), Mood.COMMAND)


def unsaid_being(thing: Description) -> CaseFrame:
    """ "How many lamps in the hall?" """
    at = Extent(thing.span.start, thing.span.start)
    return CaseFrame(Word("", "", at, {"being": ""}), (), (Slot(Flag.SUBJECT, thing),), Mood.QUESTION)


def following(word: Word | None, slot: Slot) -> CaseFrame:
    """ "And in Ohio?": a phrase that takes the place of one in the last question."""
    opening = word or Word("", "", Extent(slot.start, slot.start), {})
    return CaseFrame(opening._replace(traits={"following": ""}), (), (slot,), Mood.QUESTION)


def among(preposition: Word, things: Description, frame: CaseFrame) -> CaseFrame:
    """ "Of the boxes, which is red?" is "which of the boxes is red?"."""
    whole = Slot(Flag.PREPOSITION, things, preposition)
    if not any(isinstance(slot.filler, Description) and slot.filler.asks for slot in frame.slots):
        return fronted(whole, frame)
    slots = tuple(
        slot._replace(filler=slot.filler._replace(slots=(whole, *slot.filler.slots)))
        if isinstance(slot.filler, Description) and slot.filler.asks
        else slot
        for slot in frame.slots
    )
    return frame._replace(slots=slots)


def chosen(asked: Description, predicate: CaseFrame, comma: Word, things: Description) -> CaseFrame:
    """ "Which has more pages, A or B?" asks which of them has the most. With no "more", the comma is in a list."""
    if not predicate.slots or not isinstance(last := predicate.slots[-1].filler, Description):
        return subject(asked, adjunct(predicate, Slot(Flag.CONJUNCT, things, comma)))
    if last.determiner and (most := last.determiner.traits.get("superlative")):
        last = last._replace(determiner=last.determiner._replace(text=most))
        asked = foremost(asked, (), things)._replace(quantifier="which", determiner=asked.determiner or asked.head)
    else:
        last = last._replace(slots=(*last.slots, Slot(Flag.CONJUNCT, things, comma._replace(lemma="and"))))
    return subject(asked, predicate._replace(slots=(*predicate.slots[:-1], predicate.slots[-1]._replace(filler=last))))


def joined_clause(first: Slot, conjunction: Word, second: CaseFrame) -> Slot:
    """Join a clause to a subordinate one. "If A and B": the second clause is part of the condition."""
    if not isinstance(first.filler, CaseFrame):
        return first
    return first._replace(filler=coordinated(first.filler, conjunction, second))


def joined_on(conjunction: Word, negation: Word | None, qualities: Qualifiers) -> Qualifiers:
    """The adjectives of "is a cat and not hungry"."""
    first = qualities[0]._replace(negated=qualities[0].negated != bool(negation), alternative=conjunction.lemma == "or")
    return (first, *qualities[1:])


def joined_noun(frame: CaseFrame, conjunction: Word, thing: Description) -> CaseFrame:
    """Join a noun to an adjective after "be". "Is hungry and a cat". After "or", the noun has a clause of its own."""
    if conjunction.lemma != "or":
        return argument(frame, Flag.OBJECT, thing)
    return coordinated(frame, conjunction, argument(frame._replace(slots=()), Flag.OBJECT, thing))
