"""Turning a statement into facts."""

import itertools
from collections.abc import Mapping

from sed.meaning.frames import CaseFrame, Description, Flag, Qualifier, Slot, Sort, is_gap
from sed.meaning.senses import Extent
from sed.reference.candidates import Candidates
from sed.reference.heads import HeadResolver
from sed.reference.resolver import relation_of
from sed.world.terms import HEARER, LABEL, SED, SPEAKER, TYPE, Literal, Triple, local_name
from sed.world.upper import upper_ontology

TOLD = SED + "told:"
_DENIED = SED + "denied-"
MAX_NEW_THINGS = 100


def can_be_told(frame: CaseFrame) -> bool:
    """A wish, a possibility and a condition are no facts. Nor is there anywhere to keep what did not happen."""
    plain = all(
        s.flag not in (Flag.CLAUSE, Flag.INFINITIVE, Flag.CONJUNCT) and s.role != "condition" for s in frame.slots
    )
    traits = frame.traits
    deniable = "relation" in traits or "copula" in traits
    return plain and not frame.modal and "wish" not in traits and (deniable or not frame.negated)


def _slug(text: str) -> str:
    return "".join(letter if letter.isalnum() else "_" for letter in text)


def class_named(noun: str) -> str:
    return TOLD + _slug(noun.title()).replace("_", "")


def denial_of(relation: str) -> str:
    """The property for "is known not to stand in this relation to"."""
    return _DENIED + _slug(relation)


def _property_for(relation: str) -> str:
    return (SED if relation in upper_ontology().relations else TOLD) + _slug(relation)


def denied_quality(thing: str, quality: Qualifier) -> Triple:
    return thing, _DENIED + "quality", Literal(f"not {quality.word.lemma}")


def contrary_of(triple: Triple) -> Triple:
    """The fact that cannot stand beside this one."""
    subject, predicate, value = triple
    if isinstance(value, Literal):
        if predicate.startswith(_DENIED):
            return subject, TOLD + "quality", Literal(value.text.removeprefix("not "))
        return subject, _DENIED + "quality", Literal(f"not {value.text}")
    if predicate.startswith(_DENIED):
        return subject, _property_for(predicate.removeprefix(_DENIED)), value
    return subject, denial_of(local_name(predicate)), value


class Teller:
    def __init__(self, heads: HeadResolver, referents: Mapping[Extent, Candidates], *, general: bool = False) -> None:
        """A `general` statement speaks of the things that fit it, and brings in no new ones."""
        self._general = general
        self._denying = False
        self._heads = heads
        self._world = heads.world
        self._referents = referents
        self._made: set[str] = set()
        self.added: list[Triple] = []
        self.removed: list[Triple] = []
        # What each phrase stands for, now that what it introduced exists.
        self.things: dict[Extent, list[str]] = {}

    def tell(self, frame: CaseFrame) -> None:
        traits = frame.traits
        theme, agent = frame.role("theme"), frame.role("agent")
        nothing = (isinstance(s.filler, Description) and s.filler.quantifier == "no" for s in frame.slots)
        self._denying = frame.negated != any(nothing)
        if "copula" in traits and theme:
            things = self._introduce(theme, new="existential" in traits)
            for slot in frame.slots:
                if slot.role in ("place", "attribute", "identity"):
                    self._predicate(things, slot)
        elif "relation" in traits and theme and agent:
            pairs = itertools.product(self._introduce(agent), self._introduce(theme))
            for first, second in pairs:
                self._relate(*((second, first) if "converse" in traits else (first, second)), traits["relation"])
        else:
            event = self._fresh(frame.verb.lemma)
            self.added.append(
                (
                    event,
                    TYPE,
                    self._class_for(f"{frame.verb.lemma} {frame.particle.lemma if frame.particle else ''}".strip()),
                )
            )
            for slot in frame.slots:
                if isinstance(slot.filler, Qualifier):
                    self.added.append((event, TOLD + slot.role, Literal(slot.filler.word.lemma)))
                elif isinstance(slot.filler, Description):
                    self.added += [(event, TOLD + _slug(slot.role), each) for each in self._introduce(slot)]

    def _predicate(self, things: list[str], slot: Slot) -> None:
        filler = slot.filler
        if isinstance(filler, Qualifier):
            self._qualify(things, filler)
        elif isinstance(filler, Description) and slot.role == "identity" and not self._denying:
            self._classify(things, filler)
            self._modify(things, filler)
        elif isinstance(filler, Description) and slot.link and not slot.governor and not slot.negated:
            for thing, landmark in itertools.product(things, self._introduce(slot)):
                self._relate(thing, landmark, relation_of(slot))

    def _relate(self, thing: str, landmark: str, relation: str) -> None:
        if relation in ("in", "on") and not self._denying:
            # What is said to be somewhere is no longer where it was told to be before.
            old = (
                (thing, SED + each, holder)
                for each in ("in", "on")
                for holder in self._world.facts.objects(thing, SED + each)
            )
            self.removed += old
        fact = thing, _property_for(relation), landmark
        self._add(contrary_of(fact) if self._denying else fact)

    def _add(self, fact: Triple) -> None:
        self.added.append(fact)
        self.removed.append(contrary_of(fact))

    def _qualify(self, things: list[str], quality: Qualifier) -> None:
        word = quality.word
        if quality.negated or quality.degree:
            return
        for thing in things:
            if "owner" in word.traits:
                self._relate(thing, self._speaker(word.traits["owner"]), "owned_by")
            elif self._denying:
                self._add(denied_quality(thing, quality))
            elif thing not in self._heads.qualities.having(quality)[0]:
                prop = TOLD + word.traits.get("attribute", "quality").partition("|")[0]
                if "attribute" in word.traits:
                    self.removed += [(thing, prop, value) for value in self._world.facts.objects(thing, prop)]
                self._add((thing, prop, Literal(word.lemma)))

    def _classify(self, things: list[str], description: Description) -> None:
        for thing in things:
            if description.sort is Sort.NAME:
                self.added.append((thing, LABEL, Literal(description.head.text.title())))
            elif description.sort is Sort.NOUN and "anything" not in description.head.traits:
                self.added.append((thing, TYPE, self._class_for(description.head.lemma)))
        for quality in description.qualities:
            self._qualify(things, quality)

    def _modify(self, things: list[str], description: Description) -> None:
        if description.possessor and not is_gap(description.possessor):
            for thing, owner in itertools.product(things, self._things_for(description.possessor, new=False)):
                self._relate(thing, owner, "owned_by")
        for slot in description.slots:
            if slot.flag is Flag.PREPOSITION:
                self._predicate(things, slot)
            elif isinstance(slot.filler, CaseFrame) and "copula" in slot.filler.traits and can_be_told(slot.filler):
                for inner in slot.filler.slots:
                    if inner.role in ("place", "attribute"):
                        self._predicate(things, inner)

    def _introduce(self, slot: Slot, *, new: bool = False) -> list[str]:
        return self._things_for(slot.filler, new=new) if isinstance(slot.filler, Description) else []

    def _things_for(self, description: Description, *, new: bool) -> list[str]:
        """The things that a phrase and its conjuncts stand for. "A box" is a new box."""
        span = description.head.span
        if span not in self.things:
            known = sorted(self._referents[span].entities) if span in self._referents else []
            refers = description.head.traits.get("refers", "")
            if refers in ("speaker", "hearer"):
                self.things[span] = [self._speaker(refers)]
            elif self._general or self._denying:
                self.things[span] = known
            elif description.quantifier == "no" or description.sort in (Sort.GAP, Sort.PRONOUN):
                self.things[span] = known if description.sort is Sort.PRONOUN else []
            elif known and (
                description.definite or description.quantifier == "every" or (not new and not description.quantifier)
            ):
                self.things[span] = known
            else:
                count = min(description.whole_number or 1, MAX_NEW_THINGS)
                self.things[span] = [self._fresh(description.head.lemma) for _ in range(count)]
                self._classify(self.things[span], description)
                self._modify(self.things[span], description)
        conjuncts = (slot for slot in description.slots if slot.flag is Flag.CONJUNCT)
        return self.things[span] + [thing for slot in conjuncts for thing in self._introduce(slot, new=new)]

    def _speaker(self, which: str) -> str:
        return min(self._heads.speaker(which), default=SPEAKER if which == "speaker" else HEARER)

    def _class_for(self, noun: str) -> str:
        classes = self._heads.nouns.named(noun, last_word=False).classes
        return classes[0] if classes else class_named(noun)

    def _fresh(self, noun: str) -> str:
        names = (f"{TOLD}{_slug(noun)}_{number}" for number in itertools.count(1))
        name = next(n for n in names if n not in self._made and not self._world.names.called(local_name(n)))
        self._made.add(name)
        return name
