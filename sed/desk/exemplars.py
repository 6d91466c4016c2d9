"""The Exemplar Principle: an attachment is plausible if the world has an instance of it, or of something like it."""

from sed.desk.options import NO_EXEMPLARS, Exemplars
from sed.meaning.frames import Qualifier, Slot, Sort
from sed.reference.candidates import Candidates, Situation, Value
from sed.reference.clauses import case_names, events_of, told_events
from sed.reference.resolver import Resolver, relation_of
from sed.world.paths import NO_PATH, Path, either, follow, step
from sed.world.terms import Things
from sed.world.told import Said


def _kind(resolver: Resolver, found: Candidates) -> Things:
    """Every instance of a phrase's noun, whatever else the phrase says."""
    description = found.description
    return resolver.heads.cover(description).entities if description.sort is Sort.NOUN else found.entities


def _like(resolver: Resolver, found: Candidates) -> Things:
    description = found.description
    if description.sort is not Sort.NOUN:
        return found.entities
    return resolver.heads.nouns.similar(description.head, resolver.heads.cover(description))


def _witness(resolver: Resolver, path: Path, things: Things, landmarks: Things) -> tuple[str, ...]:
    thing = resolver.world.reach.first(things)
    return (thing, *sorted(follow(resolver.world.facts, path, (thing,)) & landmarks)[:1])


def of_noun(resolver: Resolver, site: Candidates, slot: Slot, landmark: Candidates) -> Exemplars:
    world = resolver.world
    relation = relation_of(slot)
    path = world.relations.path(relation)
    if path == NO_PATH and not (site.entities and landmark.entities):
        return NO_EXEMPLARS
    if "anything" in site.description.head.traits:
        return NO_EXEMPLARS
    landmarks = _kind(resolver, landmark)
    if same := frozenset(resolver.locator.related(relation, _kind(resolver, site), landmarks)):
        return Exemplars(len(same), 0, _witness(resolver, path, same, landmarks))
    if path == NO_PATH:
        return NO_EXEMPLARS
    landmarks = _like(resolver, landmark)
    similar = world.reach.overlap(_like(resolver, site), world.reach.leading_to(path, landmarks))
    return Exemplars(0, len(similar), _witness(resolver, path, similar, landmarks)) if similar else NO_EXEMPLARS


def of_verb(resolver: Resolver, situation: Situation, role: str, slot: Slot, filler: Value) -> Exemplars:
    world = resolver.world
    told = told_events(world, situation)
    events = events_of(world, situation)[0] | told if told else events_of(world, situation)[0]
    if not events:
        return NO_EXEMPLARS
    path = world.relations.named_path(*case_names(role, slot))
    path = either([path, step(Said.ROLE.term(slot.relation or role))]) if told else path
    if not isinstance(filler, Candidates):
        # An adverb: an event that has it as a value.
        found = events & resolver.heads.qualities.having(filler)[0] if isinstance(filler, Qualifier) else frozenset()
        return Exemplars(len(found), 0, (min(found),)) if found else NO_EXEMPLARS
    for similar, fillers in enumerate((_kind(resolver, filler), _like(resolver, filler))):
        if found := world.reach.overlap(events, world.reach.leading_to(path, fillers)):
            counts = (0, len(found)) if similar else (len(found), 0)
            return Exemplars(*counts, _witness(resolver, path, found, fillers))
    return NO_EXEMPLARS
