"""Hard knowledge: what the lexicon and the world's slot restrictions rule out."""

from collections.abc import Iterable

from sed.desk.options import Objection
from sed.meaning.enquiry import Phrase
from sed.meaning.frames import CaseFrame, Flag, Mood, Qualifier, Slot, Sort
from sed.meaning.senses import Case, Expectation, Word
from sed.reference.candidates import Candidates, Situation, Value
from sed.reference.clauses import case_names, events_of, gap_in
from sed.reference.heads import HeadResolver
from sed.reference.resolver import Resolver, relation_of
from sed.world.schema import is_ours
from sed.world.upper import kind_name, upper_ontology

# An odd filler is less of a strain than a case with no filler, or a filler with no case.
ODD = 1
BROKEN = 3


def _text(value: Value) -> str:
    if isinstance(value, Candidates):
        return value.description.head.text
    return value.frame.verb.text if isinstance(value, Situation) else value.word.text


def _kinds(case: Case) -> str:
    return " or ".join(sorted(case.restriction)).replace("_", " ")


def _admits(case: Case, phrase: Phrase, value: Value) -> bool:
    if isinstance(value, Situation):
        # "By opening the door" is a manner or a purpose, never a place or a tool.
        link = phrase.slot and phrase.slot.link
        return bool("event" in case.restriction and link and link.traits.get("group") == "time")
    if not isinstance(value, Candidates):
        return True
    if not value.kinds and value.description.sort is not Sort.GAP and case.expectation is Expectation.UNLIKELY:
        # Nothing is known of the word, which is no reason to take it for a time.
        return "time" not in case.restriction
    return case.admits(value.kinds) and (
        not value.conjuncts or all(case.admits(candidates.kinds) for candidates in value.conjuncts)
    )


def on_case(resolver: Resolver, situation: Situation, case: Case, phrase: Phrase, value: Value) -> Objection | None:
    verb = situation.frame.verb.lemma
    if case.restriction and not _admits(case, phrase, value):
        message = f'the {case.role} of "{verb}" should be {_kinds(case)}, and "{_text(value)}" is not'
        return Objection(ODD, "anomalous", message, phrase.span)
    if resolver.world.restrictors.exist and isinstance(value, Candidates) and phrase.slot:
        properties = [p for name in case_names(case.role, phrase.slot) for p in resolver.world.relations.named(name)]
        return _on_slots(resolver, events_of(resolver.world, situation)[1], properties, verb, phrase, value)
    return None


def on_caseless(resolver: Resolver, situation: Situation, phrase: Phrase) -> Objection | None:
    """The verb has no free case for this slot."""
    slot, verb = phrase.slot, situation.frame.verb.lemma
    assert slot is not None
    if slot.flag is Flag.PREPOSITION and slot.link:
        weight = ODD + (slot.relation == "of")
        if unknown := _on_unknown(resolver, verb, phrase):
            return unknown._replace(weight=weight)
        return Objection(
            weight, "unexpected-phrase", f'"{verb}" has no free case for "{slot.link.text}"', slot.link.span
        )
    if slot.flag is Flag.ADVERB and isinstance(slot.filler, Qualifier):
        return _on_adverb(situation, slot.filler)
    if slot.flag in (Flag.SUBORDINATE, Flag.CONJUNCT):
        return None
    return Objection(BROKEN, "unexpected-phrase", f'"{verb}" has no case for this phrase', phrase.span)


def _on_adverb(situation: Situation, adverb: Qualifier) -> Objection | None:
    frame, traits = situation.frame, adverb.word.traits
    is_past = frame.tense == "past" or "perfect" in frame.aspect
    if (
        "tense" in traits
        and (frame.tense or frame.modal == "will" or frame.mood is Mood.COMMAND)
        and (traits["tense"] == "past") != is_past
    ):
        message = f'"{adverb.word.text}" does not go with the tense of "{frame.verb.text}"'
    elif traits.get("role", "manner") in ("manner", "direction") and "asks" not in traits and _is_state(situation):
        message = f'"{frame.verb.lemma}" is a state, and is not done "{adverb.word.text}"'
    else:
        return None
    return Objection(ODD, "anomalous", message, adverb.word.span)


def _is_state(situation: Situation) -> bool:
    return "state" in situation.sense.traits or "copula" in situation.sense.traits


def on_noun(resolver: Resolver, site: Candidates, phrase: Phrase, value: Value) -> Objection | None:
    slot = phrase.slot
    assert slot is not None
    noun = site.description.head.text
    if slot.flag is Flag.RELATIVE and isinstance(value, Situation):
        return _on_relative(site, slot, value)
    if slot.flag is Flag.EXCEPTION and not (
        site.description.plural or site.description.quantifier in ("every", "a", "no")
    ):
        return Objection(ODD, "anomalous", f'nothing can be excepted from one "{noun}"', phrase.span)
    if slot.flag is not Flag.PREPOSITION or not slot.link:
        return None
    modifies = slot.link.traits.get("modifies")
    kinds = site.kinds | site.description.head.nouns[0].kinds if site.description.head.nouns else site.kinds
    if (modifies and kinds.isdisjoint(modifies.split("|"))) or (isinstance(value, Situation) and slot.relation == "by"):
        return Objection(ODD, "anomalous", f'"{slot.link.text}" seldom describes a thing like "{noun}"', slot.link.span)
    if resolver.world.restrictors.exist and isinstance(value, Candidates):
        properties = resolver.world.relations.properties(relation_of(slot))
        return _on_slots(resolver, _classes(resolver, site), properties, noun, phrase, value)
    return None


def on_conjunct(site: Candidates, phrase: Phrase, other: Candidates) -> Objection | None:
    """Given the choice, "and" joins a kind that stands apart only to its like: a room to a room, not a window."""
    apart = upper_ontology().apart
    if len(phrase.sites) > 1 and site.kinds and other.kinds and apart & site.kinds != apart & other.kinds:
        message = f'"{site.description.head.text}" and "{other.description.head.text}" are not the same sort of thing'
        return Objection(ODD, "unlike", message, phrase.span)
    return None


def _on_relative(site: Candidates, slot: Slot, clause: Situation) -> Objection | None:
    """The noun must be able to fill the gap, and agree with the relative pronoun and the verb."""
    gap, noun = gap_in(clause), site.description.head.text
    verb = clause.frame.verb
    if gap and gap.case and not gap.case.admits(site.kinds):
        message = f'the {gap.role} of "{verb.lemma}" should be {_kinds(gap.case)}, and "{noun}" is not'
    elif slot.link and site.kinds and not _can_stand_for(slot.link, site.kinds):
        message = f'"{slot.link.text}" is not said of "{noun}"'
    elif gap and gap.slot.flag is Flag.SUBJECT and _disagrees(clause.frame, site):
        message = f'"{noun}" does not agree in number with the verb'
    else:
        return None
    return Objection(ODD, "anomalous", message, verb.span)


def _can_stand_for(pronoun: Word, kinds: frozenset[str]) -> bool:
    wanted = pronoun.traits.get("stands_for")
    return not wanted or not kinds.isdisjoint(wanted.split("|"))


def _disagrees(frame: CaseFrame, site: Candidates) -> bool:
    plural = site.description.plural or bool(site.conjuncts and not site.either)
    return frame.number == ("singular" if plural else "plural")


def _classes(resolver: Resolver, found: Candidates) -> list[str]:
    named = resolver.heads.cover(found.description).classes if found.description.sort is Sort.NOUN else ()
    return sorted(
        named or {kind for thing in sorted(found.entities)[:20] for kind in resolver.world.schema.types(thing)}
    )


def _on_slots(
    resolver: Resolver, classes: list[str], properties: Iterable[str], owner: str, phrase: Phrase, filler: Candidates
) -> Objection | None:
    """Object if the site has restricted slots that the phrase could fill, and its object can fill none of them."""
    schema = resolver.world.schema
    restrictor = resolver.world.restrictors.of(classes)
    slots = [restrictor[prop] for prop in properties if prop in restrictor]
    if not slots:
        return _on_unknown(resolver, owner, phrase)
    own = _classes(resolver, filler)
    related = schema.above(own) | schema.below(own)

    def can_be(kind: str) -> bool:
        if kind in related:
            return True
        if is_ours(kind) and filler.kinds:
            return kind_name(kind) in filler.kinds
        # A noun that the world does not have may be a kind of anything, unless WordNet says otherwise.
        return not own and resolver.heads.nouns.may_be(filler.description.head, kind)

    if any(all(any(map(can_be, union)) for union in demands) for demands in slots):
        return None
    allowed = " or ".join(sorted({resolver.world.label(kind) for demands in slots for kind in demands[0]}))
    message = f'the world restricts this slot of "{owner}" to {allowed}, and "{_text(filler)}" is not that'
    message = message if allowed else f'the world lets nothing fill this slot of "{owner}"'
    return Objection(ODD, "anomalous", message, phrase.span, is_firm=True)


def _on_unknown(resolver: Resolver, owner: str, phrase: Phrase) -> Objection | None:
    """KANT, section 5.3: a modifier that no restrictor speaks of."""
    link = phrase.slot and phrase.slot.flag is Flag.PREPOSITION and phrase.slot.link
    if not (link and resolver.world.restrictors.denies_unknown):
        return None
    message = f'the domain model has no slot of "{owner}" for "{link.text}"'
    return Objection(ODD, "unlicensed", message, link.span, is_firm=True)


def on_closing(situation: Situation) -> tuple[Objection, ...]:
    objections: tuple[Objection, ...] = ()
    for role in situation.sense.compulsory:
        if not situation.filler(role):
            objections += (_missing(situation, role),)
    return objections


def _missing(situation: Situation, role: str) -> Objection:
    verb = situation.frame.verb
    return Objection(BROKEN, "missing-case", f'"{verb.lemma}" needs its {role}', verb.span)


def on_action(heads: HeadResolver, situation: Situation) -> tuple[Objection, ...]:
    """Where commands are carried out, a sense must be one that can be, and what is moved must end up somewhere."""
    verb, lacking = situation.frame.verb, heads.physics.lacks(situation, is_last=heads.final)
    if lacking == "sense":
        return (Objection(ODD, "anomalous", f'"{verb.lemma}" cannot be done in that sense here', verb.span),)
    return (_missing(situation, lacking),) if lacking else ()
