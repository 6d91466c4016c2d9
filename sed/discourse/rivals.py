"""The facts that a new fact cannot stand beside."""

from collections.abc import Iterator

from sed.logic.told_evaluation import extent_of, has_only_one
from sed.world import told
from sed.world.paths import follow, predicates_in
from sed.world.terms import LABEL, TYPE, Literal, Term, Triple, is_builtin
from sed.world.told import Said
from sed.world.world import World

# To be at a place is to be in it.
_ALIKE = {told.IN: (told.IN, told.AT), told.AT: (told.IN, told.AT, told.ON)}


def is_placing(world: World, predicate: str) -> bool:
    return predicate in told.PLACING.values() or predicate in placing_links(world)


def placing_links(world: World) -> dict[str, bool]:
    """The predicates that say where things are, each with whether it leads from the place to the thing."""
    parts = () if world.is_story else world.relations.properties("part_of")
    own = () if world.is_story else predicates_in(world.relations.holder)
    links = {link.predicate: link.backwards for link in own if link.predicate not in parts}
    return links | dict.fromkeys(told.PLACING.values(), False)


def whereabouts(world: World, thing: str) -> list[Triple]:
    """The facts that say where a thing is."""
    triples: list[Triple] = []
    for predicate, is_backwards in placing_links(world).items():
        for other in world.facts.table(predicate, backwards=is_backwards).get(thing, ()):
            if isinstance(other, str):
                triples.append((other, predicate, thing) if is_backwards else (thing, predicate, other))
    return triples


def place_in(fact: Triple, thing: str) -> str:
    return str(fact[2] if fact[0] == thing else fact[0])


def rivals_of(world: World, fact: Triple) -> list[Triple]:
    denied = told.denied_by(fact[1])
    found = (
        _affirming(world, fact[0], denied, fact[2]) if denied else [*_denying(world, fact), *_excluding(world, fact)]
    )
    return [triple for triple in dict.fromkeys(found) if triple != fact]


def clash(world: World, one: Triple, other: Triple) -> bool:
    """Whether one of two facts denies the other, though neither is in the world yet."""
    denial, fact = (one, other) if told.denied_by(one[1]) else (other, one)
    return denial[:2] == (fact[0], told.denial_of(fact[1])) and _covers(world, denial[2], fact[2])


def _covers(world: World, general: Term, term: Term) -> bool:
    return general in (term, told.ANYTHING) or general in world.schema.above(world.facts.objects(term, TYPE))


def _affirming(world: World, subject: str, predicate: str, value: Term) -> Iterator[Triple]:
    facts = world.facts
    if predicate == TYPE:
        yield from (
            (subject, TYPE, kind) for kind in facts.objects(subject, TYPE) if value in world.schema.above([kind])
        )
        return
    if predicate in told.PLACING.values():
        own = (
            triple
            for triple in whereabouts(world, subject)
            if triple[1] in _ALIKE.get(predicate, (predicate,)) or triple[1] not in told.PLACING.values()
        )
        yield from (triple for triple in own if _covers(world, value, place_in(triple, subject)))
        return
    yield from ((subject, predicate, end) for end in facts.objects(subject, predicate) if _covers(world, value, end))
    yield from (
        (start, predicate, value)
        for start in facts.subjects(predicate, value)
        if start != subject and subject in world.schema.classes and _covers(world, subject, start)
    )
    verb = Said.VERB.term(told.words_in(predicate))
    if Said.DOES.has(predicate):
        yield from ((subject, verb, end) for end in facts.objects(subject, verb))


def _denying(world: World, fact: Triple) -> Iterator[Triple]:
    subject, predicate, value = fact
    facts = world.facts
    if predicate == TYPE:
        denial, above = told.denial_of(TYPE), world.schema.above([str(value)])
        yield from ((subject, denial, kind) for kind in facts.objects(subject, denial) if kind in above)
        return
    for denial in map(told.denial_of, _ALIKE.get(predicate, (predicate,))):
        if facts.table(denial):
            for start in (subject, *world.schema.above(facts.objects(subject, TYPE))):
                yield from ((start, denial, end) for end in facts.objects(start, denial) if _covers(world, end, value))
    if Said.VERB.has(predicate):
        denial = told.denial_of(Said.DOES.term(told.words_in(predicate)))
        yield from ((subject, denial, end) for end in facts.objects(subject, denial))


def _excluding(world: World, fact: Triple) -> Iterator[Triple]:
    subject, predicate, value = fact
    if isinstance(value, str) and is_placing(world, predicate):
        # A key may be in a drawer and in a kitchen, but not in two drawers.
        around = follow(world.facts, world.relations.holders, [value]) | {value}
        for other in whereabouts(world, subject):
            place = place_in(other, subject)
            is_within = value in follow(world.facts, world.relations.holders, [place])
            is_alike = extent_of(world, place) == extent_of(world, value) or not told.is_told(place)
            is_same_place = place == value and told.AT not in (predicate, other[1]) and predicate != other[1]
            if (is_alike and not is_within and place not in around) or is_same_place:
                yield other
    elif isinstance(value, Literal) and _is_single(world, subject, predicate):
        yield from ((subject, predicate, other) for other in world.facts.objects(subject, predicate))


def _is_single(world: World, thing: str, predicate: str) -> bool:
    if predicate.startswith(told.TOLD):
        return has_only_one(world, thing, predicate)
    if is_builtin(predicate):
        return Said.SCALE.has(predicate) or predicate == told.COUNT
    return predicate != LABEL and len(world.facts.objects(thing, predicate)) == 1
