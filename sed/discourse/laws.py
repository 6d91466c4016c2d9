"""Rules and definitions, kept true as the world changes.

A later rule overrides an earlier one, and a plain fact overrides both: that is how a rule has exceptions.
"""

from sed.discourse.context import Context, Law
from sed.discourse.telling import Teller, class_named, contrary_of
from sed.logic.evaluation import Evaluator
from sed.logic.forms import Extreme, Filter, Form, Kind, ThingsForm
from sed.meaning.frames import CaseFrame, Description, Sort, descriptions_in
from sed.reference.compounds import Thesaurus
from sed.reference.heads import HeadResolver
from sed.reference.resolver import Resolver
from sed.world.terms import LABEL, NOTHING, OWL, RDFS, TYPE, Literal, Triple


def _is_general(description: Description, frame: CaseFrame) -> bool:
    if description.sort is not Sort.NOUN and not description.slots:
        return False
    if description.quantifier in ("every", "no") or (description.plural and not description.quantifier):
        return True
    return (
        description.quantifier == "a"
        and description.number is None
        and (frame.negated or description.head.text.startswith("any"))
    )


def is_rule(frame: CaseFrame) -> bool:
    """Whether a statement is about whatever is of some description, now or later."""
    traits = frame.traits
    if "existential" in traits or not ("copula" in traits or "relation" in traits) or frame.role("place"):
        return False
    arguments = (slot.filler for slot in frame.slots if slot.role in ("theme", "agent"))
    return any(isinstance(each, Description) and _is_general(each, frame) for each in arguments)


def noun_defined(frame: CaseFrame, heads: HeadResolver) -> str:
    """The new noun in "a steeple is a stack which ...", if the statement is of that sort."""
    theme, identity = frame.role("theme"), frame.role("identity")
    if not (theme and identity and isinstance(theme.filler, Description)) or frame.negated:
        return ""
    thing = theme.filler
    if thing.quantifier not in ("a", "") or thing.slots or thing.number or any(each.degree for each in thing.qualities):
        return ""
    noun = " ".join([*(each.word.text for each in thing.qualities), thing.head.lemma])
    if thing.qualities:
        # "A major city is a city with ..." defines. "A red cube is a toy" is a rule about red cubes.
        other = identity.filler
        is_same = isinstance(other, Description) and (
            other.head.lemma == thing.head.lemma or other.sort is Sort.ELLIPSIS
        )
        return noun if is_same else ""
    cover = heads.cover(thing)
    return noun if not cover or list(cover.classes) == [class_named(noun)] else ""


def definition_of(law: Law) -> Description | None:
    slot = law.frame.role("identity")
    return slot.filler if law.noun and slot and isinstance(slot.filler, Description) else None


def enforced(context: Context, thesaurus: Thesaurus) -> Context:
    if not context.laws:
        return context
    plain = context.world.changed((), context.derived)
    world, derived = plain, set[Triple]()
    for law in context.laws:
        heads = HeadResolver(world, thesaurus, (), law.frame, physics=context.physics, history=context.history)
        added = [
            each
            for each in _consequences(law, Resolver(heads))
            if each not in plain.facts and contrary_of(each) not in plain.facts
        ]
        overridden = derived.intersection(map(contrary_of, added))
        world = world.changed(added, overridden)
        derived = (derived - overridden).union(added)
    return context._replace(world=world, derived=frozenset(derived))


def _classes_of(form: Form | None) -> tuple[str, ...]:
    """The class that a definition narrows, if it is just one."""
    while isinstance(form, Filter | Extreme):
        form = form.base
    return form.classes if isinstance(form, Kind) and len(form.classes) == 1 else ()


def _consequences(law: Law, resolver: Resolver) -> list[Triple]:
    if definition := definition_of(law):
        kind = class_named(law.noun)
        if isinstance(law.form, ThingsForm):
            members = sorted(Evaluator(resolver.world, resolver.locator).witnesses(law.form))
        else:
            found = resolver.candidates(definition)
            members = sorted(() if found.doubts else found.all_entities)
        return [
            (kind, TYPE, OWL + "Class"),
            *((kind, RDFS + "subClassOf", each) for each in _classes_of(law.form)),
            (kind, LABEL, Literal(law.noun)),
            *((each, TYPE, kind) for each in members),
        ]
    found_by_span = {each.head.span: resolver.candidates(each) for each in descriptions_in(law.frame)}
    teller = Teller(
        resolver.heads, {span: f.only(NOTHING) if f.doubts else f for span, f in found_by_span.items()}, general=True
    )
    teller.tell(law.frame)
    return teller.added
