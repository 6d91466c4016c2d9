"""Putting a clause into the plain shape that the compiler takes, with what says *how* it is told set apart.

"Actually, Ann used to sit next to Ben" is the clause "Ann is next to Ben", told as a correction, of a former time.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from sed.compiling.accounting import Surroundings, whole_extent
from sed.compiling.phrases.predicates import ARGUMENTS, is_be, is_dummy, is_having
from sed.compiling.quantities import amount_at
from sed.compiling.statements.dates import dating_of, time_in
from sed.compiling.statements.knowledge import change_of, first_names, is_peoples_word, knowledge, known, relation_entry
from sed.compiling.statements.nominals import is_naming, plain_nominal, with_amounts
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Qualifier, Slot, Sort, head_of, is_gap
from sed.meaning.senses import Extent, Word
from sed.world.told import PLACING, Said
from sed.world.world import World

# The trait that marks a verb's word as standing for events, and gives their name: "pick up", "can drive".
EVENT_NAME = "event"
# The trait that gives the period of a rate: "month", for "earns 2000 dollars a month".
RATE = "rate"
CONTENTS = (Flag.CLAUSE, Flag.INFINITIVE, Flag.GERUND, Flag.BARE)
POSSIBLY, LATER = "may", "will"


class Manner(NamedTuple):
    """How a clause is told."""

    is_correction: bool = False
    # It says that things have changed: "now", "no longer".
    is_change: bool = False
    # It is of a time that is over: "used to", "until 2008".
    is_former: bool = False
    # It comes after the event that was told last: "then".
    follows: bool = False
    # It is one side of a "before" or an "after", and so may be an event that was told already.
    is_ordered: bool = False
    is_habit: bool = False
    is_past: bool = False
    is_hedged: bool = False
    # Its subject went, though the clause does not say where.
    is_away: bool = False
    # The times that are given for a state. An event keeps its own.
    times: tuple[Slot, ...] = ()


def verb_name(frame: CaseFrame) -> str:
    return frame.verb.traits.get(EVENT_NAME) or " ".join(word.lemma for word in (frame.verb, frame.particle) if word)


def is_event(frame: CaseFrame) -> bool:
    return EVENT_NAME in frame.verb.traits


def says_where(frame: CaseFrame, world: World) -> bool:
    """In a loaded world, "supports" and the like are its own relations. In a story, Ann may support a team."""
    senses = (frame.verb.verbs[at] for at in frame.senses[:1])
    return not world.is_story and any(sense.traits.get("relation") in PLACING for sense in senses)


def content_of(frame: CaseFrame) -> Slot | None:
    return next((slot for slot in frame.slots if slot.flag in CONTENTS and isinstance(slot.filler, CaseFrame)), None)


def without(frame: CaseFrame, *slots: Slot | None) -> CaseFrame:
    return frame._replace(slots=tuple(other for other in frame.slots if all(other is not slot for slot in slots)))


class Recaster:
    def __init__(self, around: Surroundings) -> None:
        self._around = around
        self._lexicon = around.lexicon

    def clause(self, frame: CaseFrame, manner: Manner | None = None) -> tuple[CaseFrame, Manner]:
        manner = manner or Manner()
        frame, manner = self._unwrapped(frame, manner)
        link = frame.link.text if frame.link else ""
        manner = manner._replace(
            is_past=manner.is_past or frame.tense == "past",
            follows=manner.follows or link in known("adverbs", "sequence"),
        )
        frame = self._with_rate(self._with_further(self._with_time_apart(self._with_equative(frame))))
        frame = with_amounts(self._with_phrases_placed(frame), self._around)
        frame, manner = self._without_adverbs(frame, manner)
        frame = self._as_state(frame._replace(slots=tuple(self._slot(slot, frame) for slot in frame.slots)))
        frame = self._between_subjects(frame)
        modal = POSSIBLY if manner.is_hedged and not frame.modal else frame.modal
        if not (modal or is_be(frame) or frame.tense == "past") and any(map(self._is_future, frame.slots)):
            modal = LATER
        if not modal and self._is_state(frame):
            return self._without_times(frame, manner)
        return self._as_event(frame, modal), manner

    def _slot(self, slot: Slot, frame: CaseFrame | None) -> Slot:
        filler = slot.filler
        if isinstance(filler, CaseFrame):
            is_own = slot.flag in (Flag.RELATIVE, Flag.CONJUNCT)
            return slot._replace(filler=self.clause(filler)[0]) if is_own else slot
        if isinstance(filler, Qualifier) or time_in(slot, self._around):
            return slot
        is_singular = bool(frame and slot.flag is Flag.SUBJECT and frame.number == "singular")
        if frame and slot.flag is Flag.SUBJECT and frame.number == "plural" and filler.sort is Sort.NOUN:
            # A noun that is the same in both numbers takes its number from the verb. For example: "Sheep are".
            filler = filler._replace(
                plural=filler.plural or all(other.flag is not Flag.CONJUNCT for other in filler.slots)
            )
        return slot._replace(filler=self.phrase(filler, is_singular=is_singular))

    def phrase(self, thing: Description, *, is_singular: bool = False) -> Description:
        thing = plain_nominal(thing, self._around, is_singular=is_singular)
        slots = tuple(self._slot(slot, None) for slot in thing.slots)
        return thing._replace(slots=slots, possessor=thing.possessor and self.phrase(thing.possessor))

    def _unwrapped(self, frame: CaseFrame, manner: Manner) -> tuple[CaseFrame, Manner]:
        """The clause inside "it is true that ...", "used to ..." or "is going to ..."."""
        content, subject = content_of(frame), frame.slot(Flag.SUBJECT)
        if (
            subject
            and isinstance(said := subject.filler, Description)
            and said.head.text in known("words", "correcting")
        ):
            # A word that only announces a correction is no subject. "Correction: Pat lives in Milan" may be parsed as
            # if of two subjects.
            real = [
                subject._replace(filler=slot.filler)
                for slot in said.slots
                if slot.flag is Flag.CONJUNCT and not said.determiner
            ]
            if len(real) == 1:
                frame = frame._replace(slots=(*real, *without(frame, subject).slots))
                return self._unwrapped(frame, manner._replace(is_correction=True))
        if content is None or subject is None or not isinstance(inner := content.filler, CaseFrame):
            return frame, manner
        attribute = frame.slot(Flag.ATTRIBUTE)
        truth = known("words", "truths").get(head_of(attribute.filler).text) if attribute and is_be(frame) else None
        if truth is not None and content.flag is Flag.CLAUSE:
            inner = inner._replace(mood=frame.mood, negated=inner.negated ^ (truth == frame.negated), link=frame.link)
            return self._unwrapped(inner, manner)
        is_possible = attribute is not None and head_of(attribute.filler).text in known("words", "possible")
        if is_possible and is_be(frame) and not frame.negated and content.flag is Flag.CLAUSE:
            return self._unwrapped(inner._replace(mood=frame.mood), manner._replace(is_hedged=True))
        is_speaker = head_of(subject.filler).traits.get("refers") == "speaker"
        is_mistaken = attribute is not None and head_of(attribute.filler).text in known("words", "mistaken")
        if (
            is_speaker
            and content.flag is Flag.CLAUSE
            and (is_mistaken or frame.verb.lemma in known("verbs", "correcting"))
        ):
            # A clause that only owns up to a mistake marks the next as a correction. For example: "I'm wrong, it is
            # blue", "I mean, it is blue".
            return self._unwrapped(inner._replace(mood=frame.mood), manner._replace(is_correction=True))
        if content.flag is not Flag.INFINITIVE or frame.slot(Flag.OBJECT) or frame.passive:
            return frame, manner
        lemma, rest = frame.verb.lemma, without(frame, content, subject).slots
        whole = inner._replace(
            slots=(subject, *inner.slots, *rest),
            mood=frame.mood,
            negated=frame.negated != inner.negated,
            link=frame.link,
        )
        if lemma in known("verbs", "former") and frame.tense == "past":
            return whole, manner._replace(is_former=True, is_habit=True)
        if lemma in known("verbs", "future") and "progressive" in frame.aspect:
            return whole._replace(modal=LATER), manner
        if lemma in known("verbs", "achieving") and not frame.modal:
            return whole._replace(tense=frame.tense), manner
        return frame, manner

    def _with_time_apart(self, frame: CaseFrame) -> CaseFrame:
        """Take a time out of the noun phrase that it was parsed into. "A canoe last spring" is no sort of spring."""
        thing = frame.slots[-1].filler if frame.slots else None
        if not isinstance(thing, Description) or len(thing.qualities) < 2 or thing.slots or is_be(frame):
            return frame
        *rest, noun, which = sorted(thing.qualities, key=lambda quality: quality.word.span)
        reading = next((other for other in self._lexicon.readings(noun.word.text) if other.category == "N"), None)
        is_time = any("time" in sense.kinds for sense in thing.head.nouns[:1])
        if not (reading and is_time and which.word.text in known("words", "dating")):
            return frame
        head = Word(noun.word.text, reading.lemma, noun.word.span, reading.traits, reading.nouns)
        span, words = Extent(which.word.span.start, thing.head.span.end), f"{which.word.text} {thing.head.text}"
        own = thing._replace(head=head, qualities=tuple(rest), span=Extent(thing.span.start, noun.word.span.end))
        time = Slot(Flag.ADVERB, Qualifier(Word(words, words, span, {"role": "time"})))
        return frame._replace(slots=(*frame.slots[:-1], frame.slots[-1]._replace(filler=own), time))

    def _with_further(self, frame: CaseFrame) -> CaseFrame:
        """In "three more got on", the "more" is the number's."""
        adverbs = (other for other in frame.slots if other.flag is Flag.ADVERB)
        more = next((adverb for adverb in adverbs if head_of(adverb.filler).text in known("adverbs", "more")), None)
        if more is None or not isinstance(more.filler, Qualifier):
            return frame
        slots = list(without(frame, more).slots)
        for at, slot in enumerate(slots):
            if isinstance(thing := slot.filler, Description) and thing.numeral and thing.span.end + 1 == more.start:
                span = Extent(thing.span.start, more.filler.word.span.end)
                slots[at] = slot._replace(filler=thing._replace(qualities=(Qualifier(more.filler.word),), span=span))
                return frame._replace(slots=tuple(slots))
        return frame

    def _with_rate(self, frame: CaseFrame) -> CaseFrame:
        """What is earned "a month" is on a scale of its own, whose period the verb's word is given."""
        if frame.verb.lemma not in known("verbs", "measuring"):
            return frame
        for slot in frame.slots:
            words = self._around.words(Extent(max(0, slot.start - 4), whole_extent(slot).end))[-2:]
            if (
                slot.flag not in ARGUMENTS
                and len(words) == 2
                and words[0] in known("words", "per")
                and frame.slot(Flag.OBJECT)
            ):
                verb = frame.verb._replace(traits={**frame.verb.traits, RATE: words[1]})
                return without(frame, slot)._replace(verb=verb)
        return frame

    def _with_equative(self, frame: CaseFrame) -> CaseFrame:
        """In "twice as tall as the birch", "tall" is no noun."""
        slots = list(frame.slots)
        for at, slot in enumerate(slots):
            thing = slot.filler
            if (
                slot.relation == "as"
                and isinstance(thing, Description)
                and [other.relation for other in thing.slots] == ["as"]
            ):
                own = self._as_adjectives(Slot(Flag.OBJECT, thing._replace(slots=())))
                if own and isinstance(adjective := own[0].filler, Qualifier):
                    slots[at] = thing.slots[0]._replace(governor=adjective)
        is_measured = frame.verb.lemma in known("verbs", "measuring")
        rest = [other for other in slots if other.flag is not Flag.SUBJECT]
        if is_measured and len(rest) > 1 and rest[-1].relation in ("as", "than") and not rest[-1].governor:
            # A comparison may follow a verb of measure. For example: "Weighs half as much as", "takes longer than".
            word = head_of(rest[-2].filler)
            reading = next((other for other in self._lexicon.readings(word.text) if other.category == "ADJ"), None)
            if (reading and "degree" in reading.traits) or (
                isinstance(rest[-2].filler, Qualifier) and rest[-2].filler.degree
            ):
                said = Qualifier(
                    word._replace(lemma=reading.lemma, traits=reading.traits) if reading else word, "comparative"
                )
                last = rest[-1]._replace(governor=said if rest[-1].relation == "than" else None)
                factors = (
                    other for other in rest[:-2] if head_of(other.filler).text not in known("adverbs", "factors")
                )
                slots = [*(other for other in slots if other not in rest), *factors, last]
        return frame._replace(slots=tuple(slots))

    def _between_subjects(self, frame: CaseFrame) -> CaseFrame:
        """Read a joined subject as the two ends of a relation.

        "Ann and Ben are cousins", "are married" or "met": a relation that holds both ways is between the two.
        """
        subject = frame.slot(Flag.SUBJECT)
        thing = subject.filler if subject else None
        if not (subject and isinstance(thing, Description) and len(thing.slots) == 1 and not frame.negated):
            return frame
        other, rest = thing.slots[0].filler, without(frame, subject).slots
        if thing.slots[0].relation != "and" or not isinstance(other, Description) or other.slots:
            return frame

        def is_mutual(part: Said, words: str) -> bool:
            return bool((relation_entry(part, words) or {}).get("symmetric"))

        first, said = subject._replace(filler=thing._replace(slots=())), rest[0].filler if rest else None
        if is_be(frame) and isinstance(said, Description) and said.plural and not (said.quantifier or said.slots):
            if is_mutual(Said.NOUN, (relation_entry(Said.NOUN, said.head.lemma) or {}).get("within", said.head.lemma)):
                one = said._replace(plural=False, quantifier="the", possessor=other)
                return frame._replace(slots=(first, rest[0]._replace(filler=one), *rest[1:]))
        elif is_be(frame) and isinstance(said, Qualifier) and len(rest) == 1:
            for words in known("relations", Said.LINK):
                adjective, _, preposition = words.partition(" ")
                if adjective == said.word.text and preposition and is_mutual(Said.LINK, words):
                    link = Word(preposition, preposition, said.word.span, {})
                    return frame._replace(slots=(first, Slot(Flag.PREPOSITION, other, link, said)))
        elif is_mutual(Said.VERB, frame.verb.lemma) and not frame.slot(Flag.OBJECT):
            return frame._replace(slots=(first, Slot(Flag.OBJECT, other), *rest), passive=False)
        return frame

    def _with_phrases_placed(self, frame: CaseFrame) -> CaseFrame:
        """A name, a pronoun or a number has no use for a phrase after it, and no noun for a time: those are the verb's.

        What is had "in the orchard" is there, though whoever has it may not be.
        """
        slots: list[Slot] = []
        for slot in frame.slots:
            slots += self._hoisted(slot, frame) if slot.flag is not Flag.SUBJECT else [slot]
        had = next((at for at, slot in enumerate(slots) if slot.flag is Flag.OBJECT), None)
        if had is not None and is_having(frame) and isinstance(thing := slots[had].filler, Description):
            phrases = [
                slot
                for slot in slots
                if slot.flag is Flag.PREPOSITION and not time_in(slot, self._around) and not self._is_aside(slot)
            ]
            phrases = [slot for slot in phrases if slot.relation not in known("prepositions", "ordering")]
            slots[had] = slots[had]._replace(filler=thing._replace(slots=(*thing.slots, *phrases)))
            slots = [slot for slot in slots if slot not in phrases]
        return frame._replace(slots=tuple(slots))

    def _hoisted(self, slot: Slot, frame: CaseFrame) -> list[Slot]:
        thing = slot.filler
        if not isinstance(thing, Description) or not thing.slots or time_in(slot, self._around):
            return [slot]
        *inner, raised = (*thing.slots[:-1], self._hoisted(thing.slots[-1], frame))
        kept, raised = [*inner, raised[0]], raised[1:]
        is_amount = thing.numeral is not None and self._is_amount(thing)
        is_closed = thing.sort in (Sort.NAME, Sort.PRONOUN) or is_amount
        if is_amount and kept[-1].governor:
            # An amount before a comparative belongs to it. For example: "Three years older than Ben".
            raised.insert(0, kept.pop())
        has_change = frame.mood is Mood.STATEMENT and not thing.definite and not is_be(frame)
        has_change = has_change and bool(change_of(verb_name(frame), self._lexicon, has_theme=True))
        while kept and kept[-1].flag is Flag.PREPOSITION and kept[-1].relation not in ("of", "than"):
            is_verbs = has_change and kept[-1].relation in (*known("prepositions", "goals"), "from", "for")
            if not (is_closed or is_verbs or time_in(kept[-1], self._around) or self._is_aside(kept[-1])):
                break
            raised.insert(0, kept.pop())
        return [slot._replace(filler=thing._replace(slots=tuple(kept))), *raised]

    def _is_amount(self, thing: Description) -> bool:
        amount = amount_at(["1", thing.head.text], 0, self._lexicon)
        return bool(amount and amount[1]) or self._lexicon.cue(thing.head.text, "MEASURE") is not None

    def _is_future(self, slot: Slot) -> bool:
        return " ".join(self._around.words(whole_extent(slot))[:2]) in known("adverbs", "future")

    def _is_aside(self, slot: Slot) -> bool:
        words = " ".join(self._around.words(whole_extent(slot)))
        return any(words in known("adverbs", sort) for sort in ("idle", "changing", "correcting", "former", "sequence"))

    def _without_adverbs(self, frame: CaseFrame, manner: Manner) -> tuple[CaseFrame, Manner]:
        slots = []
        for slot in frame.slots:
            words = " ".join(self._around.words(whole_extent(slot)))
            is_adverb = slot.flag in (Flag.ADVERB, Flag.PREPOSITION, Flag.SUBORDINATE)
            sorts = {sort for sort in _MANNERS if is_adverb and words in known("adverbs", sort)}
            if slot.relation in known("prepositions", "hedging"):
                sorts.add("hedging")
            if words in known("adverbs", "correcting") and slot.start > frame.verb.span.start and not is_be(frame):
                sorts = sorts - {"correcting"} | {"idle"}
            flags: dict[str, Any] = {_MANNERS[sort]: True for sort in sorts if _MANNERS[sort]}
            manner = manner._replace(**flags)
            manner = manner._replace(is_away=manner.is_away or words in known("adverbs", "elsewhere"))
            frame = frame._replace(negated=not frame.negated) if "denying" in sorts else frame
            is_time = (time := time_in(slot, self._around)) is not None and dating_of(time, self._lexicon) is not None
            is_asked = frame.mood is Mood.QUESTION and (
                "former" in sorts or self._lexicon.cue(words, "EARLIEST") is not None
            )
            slots += [slot] if not sorts or is_asked or (is_time and frame.tense == "past") else []
        return frame._replace(slots=tuple(slots)), manner

    def _being(self, frame: CaseFrame, slots: tuple[Slot, ...]) -> CaseFrame:
        reading = next(other for other in self._lexicon.readings(known("verbs", "be")) if other.verbs)
        verb = Word(frame.verb.text, reading.lemma, frame.verb.span, {}, (), reading.verbs)
        return frame._replace(verb=verb, senses=(0,), slots=slots, passive=False, particle=None, aspect=())

    def _as_state(self, frame: CaseFrame) -> CaseFrame:
        """Recast a clause that tells a state as one with "be".

        "Sits next to", "became a doctor", "is kept in" and "is closed" all say how their subject is.
        """
        lemma, rest = frame.verb.lemma, [slot for slot in frame.slots if slot.flag is not Flag.SUBJECT]
        rest = [slot for slot in rest if not time_in(slot, self._around) and slot.flag is not Flag.SUBORDINATE]
        if is_be(frame):
            return self._as_passive(frame) or self._as_progressive(frame) or self._with_attribute_raised(frame)
        if frame.passive and len(rest) == 1 and not rest[0].link and is_naming(frame.verb, self._around):
            # A passive verb of naming gives a name. For example: "Her cat is called Pepper".
            return self._being(
                frame, tuple(slot._replace(flag=Flag.OBJECT) if slot is rest[0] else slot for slot in frame.slots)
            )
        is_so = bool(rest) and all(slot.flag is Flag.ATTRIBUTE for slot in rest)
        if rest and rest[0].flag is Flag.ATTRIBUTE:
            # A particle may decide which change a verb makes. For example: "Got off", "got on".
            particle, changes = head_of(rest[0].filler), knowledge()["changes"]
            if f"{lemma} {particle.text}" in (*changes["leave"]["verbs"], *changes["go"]["verbs"]):
                return without(frame, rest[0])._replace(particle=particle)
        if (
            lemma in known("verbs", "possessing")
            and not frame.passive
            and [slot.flag for slot in rest] == [Flag.OBJECT]
        ):
            return self._having(frame)
        asked = (head_of(slot.filler).traits.get("asks") for slot in rest)
        is_placed = "place" in asked or any(slot.relation in known("prepositions", "places") for slot in rest)
        is_placed = is_placed and all(
            slot.flag is not Flag.OBJECT and slot.relation not in ("to", "by") for slot in rest
        )
        is_made = len(rest) == 1 and rest[0].flag is Flag.OBJECT and lemma == known("verbs", "becoming")[0]
        is_present_result = frame.passive and frame.tense != "past" and "perfect" not in frame.aspect
        is_kept = lemma in known("verbs", "keeping") or change_of(lemma, self._lexicon, has_theme=True) == "put"
        if not frame.particle and (
            (lemma in known("verbs", "being") and (is_placed or is_so))
            or (lemma in known("verbs", "becoming") and (is_so or is_made) and not frame.passive)
            or (is_present_result and is_placed and is_kept)
        ):
            return self._being(frame, frame.slots)
        word = frame.verb if frame.passive and not frame.particle else None
        if word and len(rest) == 1 and relation_entry(Said.LINK, f"{word.text} {rest[0].relation}") is not None:
            # A participle that governs a phrase is read as an adjective. "Is married to" says how two people stand, and
            # not what was done to one.
            governed = rest[0]._replace(governor=Qualifier(Word(word.text, word.text, word.span, {})))
            return self._being(frame, tuple(governed if slot is rest[0] else slot for slot in frame.slots))
        if word and not rest and any("attribute" in reading.traits for reading in self._lexicon.readings(word.text)):
            quality = Qualifier(Word(word.text, word.text, word.span, {}))
            return self._being(frame, (*frame.slots, Slot(Flag.ATTRIBUTE, quality)))
        asked_for = (slot.filler for slot in frame.slots if slot.flag is Flag.OBJECT)
        if (lemma in known("verbs", "remaining") and "perfect" in frame.aspect and frame.mood is Mood.QUESTION) and (
            any(getattr(filler, "quantifier", "") == "how_many" for filler in asked_for)
        ):
            return self._having(frame)
        return frame

    def _having(self, frame: CaseFrame) -> CaseFrame:
        have = next(reading for reading in self._lexicon.readings(known("verbs", "have")) if reading.verbs)
        return frame._replace(verb=frame.verb._replace(lemma=have.lemma, verbs=have.verbs), senses=(0,), aspect=())

    def _as_passive(self, frame: CaseFrame) -> CaseFrame | None:
        """Recast a participle that was parsed as an adjective.

        "Was born in 1987" tells of an event, though "born" is an adjective too.
        """
        attribute, other = frame.slot(Flag.ATTRIBUTE), frame.slot(Flag.OBJECT)
        if other and isinstance(made := other.filler, Description) and len(made.qualities) == 1:
            # An adjective after a passive is its result. For example: "Was painted green".
            word, results = (
                made.qualities[0].word,
                self._as_adjectives(other._replace(filler=made._replace(qualities=()))),
            )
            if results and (verb := self._participle(word, known("verbs", "becoming"))):
                return frame._replace(
                    verb=verb, senses=(0,), passive=True, slots=(*without(frame, other).slots, *results)
                )
        if not (attribute and frame.tense == "past" and any(slot.flag is Flag.PREPOSITION for slot in frame.slots)):
            return None
        verb = self._participle(head_of(attribute.filler), known("verbs", "happening"))
        return verb and without(frame, attribute)._replace(verb=verb, senses=(0,), passive=True)

    def _as_progressive(self, frame: CaseFrame) -> CaseFrame | None:
        """Recast "be" and a participle as an action under way, where the subject can do it.

        "The kettle is boiling" says what it is doing. "Her hobby is swimming" does not.
        """
        subject, other = frame.slot(Flag.SUBJECT), frame.slot(Flag.OBJECT)
        if not (subject and other and isinstance(thing := other.filler, Description)):
            return None
        is_bare = not (thing.determiner or thing.possessor or thing.qualities or thing.slots or is_dummy(subject))
        is_abstract = any("physical" not in sense.kinds for sense in head_of(subject.filler).nouns[:1])
        readings = (each for each in self._lexicon.readings(thing.head.text) if each.traits.get("inflection") == "ing")
        if not is_bare or is_abstract or (reading := next(readings, None)) is None or self._as_adjectives(other):
            return None
        verb = Word(thing.head.text, reading.lemma, thing.head.span, {}, (), reading.verbs)
        return without(frame, other)._replace(verb=verb, senses=(0,), aspect=("progressive",))

    def _participle(self, word: Word, lemmas: list[str]) -> Word | None:
        """A word as the participle of one of some verbs, if it can be that."""
        readings = (other for other in self._lexicon.readings(word.text) if other.lemma in lemmas and other.verbs)
        reading = next((other for other in readings if other.traits.get("inflection") == "participle"), None)
        return reading and Word(word.text, reading.lemma, word.span, {}, (), reading.verbs)

    def _with_attribute_raised(self, frame: CaseFrame) -> CaseFrame:
        """Make a clause about an attribute one about its owner.

        "The mug's colour is red" says that the mug is. In "afraid of wolves" the phrase is the adjective's.
        """
        is_existential = any(map(is_dummy, frame.slots))
        slots = [own for slot in frame.slots for own in (not is_existential and self._as_adjectives(slot)) or [slot]]
        subject = frame.slot(Flag.SUBJECT)
        if subject and isinstance(thing := subject.filler, Description) and "attribute" in thing.head.traits:
            owner = thing.possessor or next((other.filler for other in thing.slots if other.relation == "of"), None)
            if owner and thing.sort is Sort.NOUN and not thing.qualities and frame.slot(Flag.ATTRIBUTE):
                slots[slots.index(subject)] = subject._replace(filler=owner)
        slots = [
            other._replace(filler=_as_member(other.filler))
            if other.flag is Flag.OBJECT and isinstance(other.filler, Description)
            else other
            for other in slots
        ]
        for at, slot in enumerate(slots):
            # A clause about someone's name gives them that name. "Her name is Elsa" says who she is.
            if isinstance(name := slot.filler, Description) and name.head.lemma == known("words", "name"):
                bearer = name.possessor or next((other.filler for other in name.slots if other.relation == "of"), None)
                slots[at] = (
                    slot._replace(filler=bearer)
                    if bearer and not name.qualities and self._around.world.is_story
                    else slot
                )
        for at in reversed(range(1, len(slots))):
            before, slot = slots[at - 1], slots[at]
            if before.flag is Flag.ATTRIBUTE and slot.flag is Flag.PREPOSITION and not slot.governor:
                is_place = slot.relation in known("prepositions", "places") and slot.relation not in ("to", "at")
                if isinstance(before.filler, Qualifier) and not is_place and not time_in(slot, self._around):
                    slots[at - 1 : at + 1] = [slot._replace(governor=before.filler)]
        return frame._replace(slots=tuple(slots))

    def _as_adjectives(self, slot: Slot) -> list[Slot]:
        """After "is", a word with no article is an adjective if it can be: "is kind", "is round and red"."""
        thing = slot.filler
        if slot.flag not in (Flag.OBJECT, Flag.CONJUNCT) or not isinstance(thing, Description) or thing.asks:
            return []
        is_bare = not (thing.determiner or thing.possessor or thing.numeral or thing.qualities or thing.plural)
        reading = next((other for other in self._lexicon.readings(thing.head.text) if other.category == "ADJ"), None)
        # An adjective for a people is not a name. "French" has a capital, and yet is no name.
        is_capital = any(token.capitalised for token in self._around.tokens_in(thing.head.span))
        is_capital = is_capital and (
            thing.head.text in first_names() or not is_peoples_word(thing.head.text, self._lexicon)
        )
        if not (is_bare and reading) or is_capital or reading.lemma != thing.head.text or thing.quantifier == "no":
            return []
        own = Qualifier(Word(thing.head.text, reading.lemma, thing.head.span, reading.traits))
        slots = [Slot(Flag.ATTRIBUTE, own._replace(alternative=slot.relation == "or"))]
        for inner in thing.slots:
            if not (more := self._as_adjectives(inner) if inner.flag is Flag.CONJUNCT else [inner]):
                return []
            slots += more
        return slots

    def _is_state(self, frame: CaseFrame) -> bool:
        """Whether the compiler has a meaning for the verb that needs no event: being, having, holding or measuring."""
        if content_of(frame) or not frame.senses:
            return not frame.senses
        rest = [slot for slot in frame.slots if slot.flag is not Flag.SUBJECT and not is_dummy(slot)]
        if is_be(frame):
            times = [slot for slot in rest if slot.flag is Flag.PREPOSITION and time_in(slot, self._around)]
            is_recurring = bool(times) and len(times) < len(rest) and frame.tense != "past" and not frame.aspect
            has_amount = any(slot.flag is Flag.OBJECT and self._is_figure(slot) for slot in rest)
            return not (
                is_recurring
                or (
                    has_amount
                    and any(slot.flag is Flag.PREPOSITION and not slot.governor for slot in rest if slot not in times)
                )
            )
        lemma = frame.verb.lemma
        if says_where(frame, self._around.world):
            return True
        if frame.passive or frame.particle:
            return lemma in known("verbs", "having") and not frame.particle and not frame.slot(Flag.OBJECT)
        if lemma in known("verbs", "measuring") and rest and all(map(self._is_figure, rest)):
            return True
        is_held = lemma in known("verbs", "holding") and len(rest) == 1
        return lemma in known("verbs", "having") or (is_held and rest[0].flag is Flag.OBJECT)

    def _is_figure(self, slot: Slot) -> bool:
        """An amount, a comparison, or a question that asks for an amount."""
        thing = slot.filler
        if slot.governor or slot.relation in ("than", "as") or time_in(slot, self._around):
            return True
        if isinstance(thing, Qualifier):
            return bool(thing.degree) or self._lexicon.cue(thing.word.text, "MOST") is not None
        if not isinstance(thing, Description) or is_gap(thing) or slot.link:
            return False
        is_bare = thing.sort is Sort.ELLIPSIS or (
            thing.asks and (not thing.head.nouns or "quantifier" in thing.head.traits)
        )
        return (
            "amount" in thing.head.traits
            or (thing.asks and self._is_amount(thing))
            or (is_bare and not any(other.relation == "of" for other in thing.slots))
        )

    def _without_times(self, frame: CaseFrame, manner: Manner) -> tuple[CaseFrame, Manner]:
        rest = [slot for slot in frame.slots if slot.flag is not Flag.SUBJECT]
        times = tuple(slot for slot in rest if self._says_when(slot, frame))
        if is_be(frame) and len(times) == len(rest):
            # A time that is the whole predicate stays where it is. For example: "The meeting is on Tuesday".
            return frame, manner
        is_over = any(slot.relation in known("prepositions", "ending") for slot in times)
        manner = manner._replace(times=times, is_former=manner.is_former or (is_over and manner.is_past))
        return without(frame, *times), manner

    def _says_when(self, slot: Slot, frame: CaseFrame) -> bool:
        if time_in(slot, self._around) or self._is_aside(slot):
            return True
        is_relative = slot.flag is Flag.SUBORDINATE or slot.relation in known("prepositions", "ordering")
        return is_relative and frame.mood is Mood.QUESTION and frame.tense == "past"

    def _as_event(self, frame: CaseFrame, modal: str) -> CaseFrame:
        """Whatever the mode, it is part of the verb's name, so that "will go" is no going."""
        name = verb_name(frame)
        slots = [other for other in frame.slots if not is_dummy(other)]
        for at, slot in enumerate(slots):
            thing = slot.filler
            if slot.flag is not Flag.SUBJECT and isinstance(thing, Description) and thing.quantifier == "no":
                # A "no" on an object denies the clause. "Gave no book to Ann" denies the giving.
                quantifier = "the" if thing.sort is Sort.NAME else "a"
                slots[at], frame = (
                    slot._replace(filler=thing._replace(quantifier=quantifier)),
                    frame._replace(negated=not frame.negated),
                )
        if is_be(frame) and not any(other.flag is Flag.SUBJECT for other in slots):
            slots = [other._replace(flag=Flag.SUBJECT) if other.flag is Flag.OBJECT else other for other in slots]
        is_ongoing = "progressive" in frame.aspect and not modal
        traits = {**frame.verb.traits, EVENT_NAME: f"{modal} {name}".strip(), **({"ongoing": ""} if is_ongoing else {})}
        senses = () if modal or is_be(frame) or is_having(frame) else frame.verb.verbs
        return frame._replace(
            verb=frame.verb._replace(traits=traits, verbs=senses),
            senses=frame.senses if senses else (),
            slots=tuple(self._ordered(slots, frame)),
            modal="",
        )

    def _ordered(self, slots: list[Slot], frame: CaseFrame) -> Iterator[Slot]:
        """Complete a "before" or "after" phrase with the clause's own verb.

        "Ann left before Ben" is "Ann left before Ben left".
        """
        subject = next((slot for slot in slots if slot.flag is Flag.SUBJECT), None)
        for slot in slots:
            thing = slot.filler
            is_rival = slot.flag is Flag.PREPOSITION and slot.relation in known("prepositions", "ordering")
            if (
                subject
                and is_rival
                and isinstance(thing, Description)
                and thing.definite
                and not time_in(slot, self._around)
            ):
                senses = thing.head.nouns[:1]
                if thing.sort is not Sort.NOUN or any("physical" in sense.kinds for sense in senses):
                    others = (
                        other._replace(filler=thing) if other is subject else other
                        for other in slots
                        if other is not slot
                    )
                    slot = slot._replace(flag=Flag.SUBORDINATE, filler=frame._replace(slots=tuple(others), link=None))
            yield slot


def _as_member(thing: Description) -> Description:
    """To be "one of the villagers" is to be a villager, and no more."""
    of = thing.slots[0].filler if len(thing.slots) == 1 and thing.slots[0].relation == "of" else None
    if thing.sort is Sort.ELLIPSIS and thing.number == 1 and isinstance(of, Description) and of.sort is Sort.NOUN:
        return of._replace(quantifier="a", plural=False, number=None, numeral=None)
    return thing


def is_scale_verb(frame: CaseFrame, slot: Slot) -> str:
    """For "fits in", the scale that it is to have less of."""
    entry = relation_entry(Said.VERB, f"{verb_name(frame)} {slot.relation}".strip()) or {}
    return str(entry.get("scale", "")) if slot.flag not in ARGUMENTS else ""


# The field of `Manner` that each sort of adverb sets.
_MANNERS = {
    "hedging": "is_hedged",
    "correcting": "is_correction",
    "changing": "is_change",
    "denying": "is_change",
    "former": "is_former",
    "sequence": "follows",
    "habitual": "is_habit",
    "away": "is_away",
    "idle": "",
}
