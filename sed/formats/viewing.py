"""A world as something to draw: its things, where each is and their facts; and a blocks scene's solids."""

import heapq
from collections.abc import Iterable, Iterator

from sed.blocks.facts import COLOUR, read_scene
from sed.compiling.statements.knowledge import known
from sed.reference.describing import Describer
from sed.reference.heads import HeadResolver
from sed.results import Fact, Item, Solid, View
from sed.words.lexicon import Lexicon
from sed.world import told
from sed.world.names import without_number, words_of
from sed.world.paths import follow
from sed.world.terms import (
    LABELS,
    SED,
    SUBCLASS,
    TYPE,
    Literal,
    Term,
    Triple,
    is_blank,
    is_builtin,
    local_name,
    written,
)
from sed.world.told import Said
from sed.world.world import World

MAX_ITEMS = 48
_MAX_FACTS_EACH = 12
_SHOWN = (Said.VERB, Said.DOES, Said.UNDERGOES, Said.NOUN, Said.LINK, Said.ROLE, Said.SCALE, Said.MORE)
_KINDS = {TYPE: "is a", SUBCLASS: "is a kind of"}


def _touched(world: World, around: Iterable[str]) -> list[str]:
    """Some things, all that holds them, and as many of their neighbours as there is room for."""
    facts, holders = world.facts, world.relations.holders
    shown: dict[str, None] = {}

    def add(things: Iterable[object]) -> None:
        for thing in things:
            if isinstance(thing, str) and len(shown) < MAX_ITEMS and world.is_individual(thing):
                above = (end for end in follow(facts, holders, [thing]) if isinstance(end, str))
                shown.update(dict.fromkeys([thing, *heapq.nsmallest(8, above)]))

    wanted = list(around)[: MAX_ITEMS // 2] or heapq.nsmallest(MAX_ITEMS // 4, world.things)
    add(each for each in wanted if facts.mentions(each))
    for thing in list(filter(shown.__contains__, wanted)):
        add(sorted((value for prop, value in facts.about(thing) if not is_builtin(prop)), key=str)[:4])
        add(heapq.nsmallest(4, (subject for prop in facts.predicates for subject in facts.subjects(prop, thing))))
    return sorted(shown)


def is_shown(triple: Triple) -> bool:
    """Whether it says something of the world, rather than of its names or the language that it is written in."""
    subject, prop, value = triple
    prop = told.denied_by(prop) or prop
    if prop in _KINDS:
        is_said = (not is_builtin(value) or Said.EVENT.has(value)) and value != told.SOMEONE
    else:
        is_said = (
            not (is_builtin(prop) or prop in LABELS) or prop == told.COUNT or any(said.has(prop) for said in _SHOWN)
        )
    # A birthday is on a scale only so that it can be compared, and is shown with its event.
    is_said = is_said and prop not in map(Said.SCALE.term, known("scales", "opposite").values())
    return is_said and not (is_blank(subject) or is_blank(value))


def fact_of(world: World, triple: Triple) -> Fact:
    subject, prop, value = triple
    affirmed = told.denied_by(prop) or prop
    relation = _KINDS.get(affirmed) or " ".join(words_of(world.label(affirmed)))
    relation = f"more {relation} than" if Said.MORE.has(affirmed) else relation
    relation = f"not {relation}" if affirmed != prop else relation
    turtle, other = " ".join(map(written, triple)) + " .", None if isinstance(value, Literal) else value
    return Fact(subject, prop, other, relation, _label(world, value), turtle, _label(world, subject))


def _label(world: World, term: Term) -> str:
    """A told thing's number is ours, and no part of what it is called."""
    label = world.label(term)
    if told.is_told(term) and label == local_name(str(term)) and world.is_individual(term):
        return "the " + " ".join(without_number(words_of(label)))
    return label


def _facts_about(world: World, thing: str, *, in_a_scene: bool) -> Iterator[Fact]:
    """Those that can be taken away. A scene's own facts follow from where its blocks are."""
    for prop, value in sorted(world.facts.about(thing), key=str):
        is_derived = in_a_scene and prop.startswith(SED) and prop != COLOUR
        if not is_derived and is_shown(triple := (thing, prop, value)) and world.states(triple):
            yield fact_of(world, triple)


def view(world: World, lexicon: Lexicon, around: Iterable[str]) -> View:
    heads = HeadResolver(world, lexicon)
    scene, describer = read_scene(world), Describer(heads)
    is_whole = scene is not None or (world.is_local and len(world.things) <= MAX_ITEMS)
    things = (
        [*scene.bodies, scene.floor.name] if scene else sorted(world.things) if is_whole else _touched(world, around)
    )
    things = [thing for thing in things if not Said.SCALE.has(thing)]
    if is_whole and not scene:
        places = follow(world.facts, world.relations.holder, things)
        things = sorted({*things, *(place for place in places if isinstance(place, str))})[: 2 * MAX_ITEMS]
    items, facts = [], []
    for thing in things:
        ways = [
            (relation, holder)
            for relation in ("in", "on")
            for holder in sorted(follow(world.facts, world.relations.direct(relation), [thing]).intersection(things))
            if holder != thing
        ]
        # Of a box and the room that it is in, the box says more.
        further = follow(world.facts, world.relations.holders, [holder for _, holder in ways]) if len(ways) > 1 else ()
        relation, holder = next((way for way in ways if way[1] not in further), ways[0] if ways else ("", None))
        noun = heads.nouns.noun_for(thing)
        items.append(Item(thing, _label(world, thing), noun, tuple(describer.adjectives(thing)), holder, relation))
        facts += list(_facts_about(world, thing, in_a_scene=scene is not None))[:_MAX_FACTS_EACH]
    solids = [
        Solid(
            *body,
            local_name(str(min(world.facts.objects(body.name, COLOUR), key=str, default=""))),
            body.name == scene.held,
        )
        for body in ((scene.floor, *scene.bodies.values()) if scene else ())
        if scene
    ]
    return View(tuple(items), tuple(facts), is_whole, tuple(solids), bool(scene and scene.grid))
