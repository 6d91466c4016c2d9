"""What was understood of a world: its nouns, names, adjectives, prepositions and verbs, and what was left unmapped."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from sed.errors import SedError
from sed.formats.usages import Usages, settable
from sed.reference.clauses import case_names, classes_for_verb
from sed.reference.nouns import Nouns
from sed.results import Inspection, Meaning
from sed.words.lexicon import Lexicon
from sed.words.tokens import fold
from sed.world.names import names_of, without_number, words_of
from sed.world.paths import predicates_in
from sed.world.terms import LABELS, TYPE, Literal, is_blank, is_builtin, is_own_property, local_name, written
from sed.world.upper import upper_ontology
from sed.world.world import World

# The other relations are parts of these, and have no words of their own.
_SAID = ("in", "on", "near", "above", "left_of", "behind", "opposite", "held_by", "owned_by")
# These take in all the above, so a property is listed under them only if nothing more exact stands for it.
_VAGUE = ("with", "of", "from", "for", "to", "about")
_MAX_ADJECTIVE_WORDS = 2


def inspect(world: World, lexicon: Lexicon) -> Inspection:
    facts = world.facts
    used = sorted(predicate for predicate in facts.predicates if not is_builtin(predicate) and predicate not in LABELS)
    prepositions = list(_prepositions(world))
    placed = {term for meaning in prepositions for term in meaning.terms}
    verbs = [*_verbs(world, lexicon, used), *_events(world, lexicon)]
    adjectives = list(_adjectives(world, [each for each in used if each not in placed and not is_own_property(each)]))
    understood = placed.union(*(meaning.terms for meaning in (*verbs, *adjectives)))
    readings = Usages(world, lexicon).listed()
    understood.update(usage.property for usage in readings if usage.part in ("verb", "adjective") and not usage.note)
    left = [
        each for each in used if each not in understood and not is_own_property(each) and _is_of_things(world, each)
    ]
    return Inspection(
        sum(1 for _ in world.stated),
        len(world.things),
        world.closed,
        _commonest_first(_nouns(world)),
        tuple(sorted(_names(world), key=lambda meaning: (meaning.words, meaning.terms))),
        _commonest_first(adjectives),
        tuple(prepositions),
        _commonest_first(verbs),
        _commonest_first([*(_unmapped(world, each) for each in left), *_nameless(world)]),
        readings,
        settable(world, lexicon),
    )


def _commonest_first(meanings: Iterable[Meaning]) -> tuple[Meaning, ...]:
    return tuple(sorted(meanings, key=lambda meaning: (-meaning.count, meaning.words, meaning.terms)))


def _said(world: World, term: str) -> str:
    return " ".join(next(iter(names_of(world.facts, term)), ()))


def _uses(world: World, prop: str) -> int:
    return sum(map(len, world.facts.table(prop).values()))


def _is_of_things(world: World, prop: str) -> bool:
    """Not a remark about the ontology itself, such as its author."""
    return not world.things.isdisjoint(world.facts.table(prop))


def _nouns(world: World) -> Iterator[Meaning]:
    for kind in world.schema.classes:
        if (count := len(world.schema.instances(kind))) and (words := _said(world, kind)):
            yield Meaning(words, (kind,), count, "")
    untyped = defaultdict(list)
    for thing in world.things:
        if not world.facts.objects(thing, TYPE) and (noun := without_number(_said(world, thing).split())):
            untyped[" ".join(noun)].append(thing)
    for words, things in untyped.items():
        yield Meaning(words, tuple(sorted(things)), len(things), "by name: no class is stated")


def _names(world: World) -> Iterator[Meaning]:
    return (Meaning(words, (thing,), 1, "") for thing in world.things if (words := _said(world, thing)))


def _prepositions(world: World) -> Iterator[Meaning]:
    listed: set[str] = set()
    for relation in (*_SAID, *_VAGUE):
        links = sorted(set(predicates_in(world.relations.direct(relation))))
        for link in links:
            if relation in _SAID or link.predicate not in listed:
                note = "the other way round" if link.backwards else ""
                if link._replace(backwards=not link.backwards) in links:
                    note = "either way round"
                if not (link.backwards and note.startswith("either")):
                    yield Meaning(relation.replace("_", " "), (link.predicate,), _uses(world, link.predicate), note)
        listed.update(link.predicate for link in links if relation in _SAID)


def _verbs(world: World, lexicon: Lexicon, properties: list[str]) -> Iterator[Meaning]:
    for prop in properties:
        words = _said(world, prop).removeprefix("is ").split()
        passive = words[1:] == ["by"]
        links_things = not all(isinstance(each, Literal) for each in world.facts.table(prop, backwards=True))
        if (len(words) == 1 or passive) and links_things and _is_of_things(world, prop):
            inflections = ("participle",) if passive else ("third", "past")
            verbs = (
                reading for reading in lexicon.readings(words[0]) if reading.traits.get("inflection") in inflections
            )
            if verb := next(verbs, None):
                yield Meaning(verb.lemma, (prop,), _uses(world, prop), "the other way round" if passive else "")


def _events(world: World, lexicon: Lexicon) -> Iterator[Meaning]:
    """Classes that are named for a verb, each with the properties that are its cases."""
    for kind in sorted(world.schema.classes):
        for verb in (reading for reading in lexicon.readings(_said(world, kind)) if reading.verbs):
            events = world.schema.instances(kind)
            roles = {case.role for sense in verb.verbs for case in sense.cases}
            cases = {
                prop for role in roles - {"place"} for name in case_names(role) for prop in world.relations.named(name)
            }
            if cases := {prop for prop in cases if not events.isdisjoint(world.facts.table(prop))}:
                yield Meaning(verb.lemma, (kind, *sorted(cases)), len(events), "events, and their cases")
                break


def _adjectives(world: World, properties: list[str]) -> Iterator[Meaning]:
    scales = {name: scale for scale, names in upper_ontology().scales.items() for name in names}
    for prop in properties:
        name = _said(world, prop).removeprefix("is ").removeprefix("has ")
        counts: dict[tuple[str, str], int] = defaultdict(int)
        for value, subjects in world.facts.table(prop, backwards=True).items():
            if not (count := len(world.things.intersection(subjects))):
                continue
            if isinstance(value, Literal) and value.truth is not None:
                counts[name, "true or false"] += count * value.truth
            elif isinstance(value, Literal) and value.number is not None:
                if name in scales:
                    counts[f"by {scales[name]}", "comparatives and superlatives"] += count
            elif isinstance(value, Literal) or value not in world.things:
                words = words_of(world.label(value))
                if 0 < len(words) <= _MAX_ADJECTIVE_WORDS and all(word.isalpha() for word in words):
                    counts[" ".join(words), ""] += count
        yield from (Meaning(words, (prop,), count, note) for (words, note), count in counts.items())


def _unmapped(world: World, prop: str) -> Meaning:
    words = _said(world, prop).removeprefix("is ").removeprefix("has ")
    values = list(world.facts.table(prop, backwards=True))
    if not all(isinstance(value, Literal) for value in values):
        advice = f"For a preposition, add: {written(prop)} rdfs:subPropertyOf <urn:sed:in> ."
    elif all(value.number is not None for value in values):
        advice = f'For "bigger" and "biggest", add: {written(prop)} skos:altLabel "size" .'
    else:
        advice = f"To name things by it, state its values with rdfs:label as well as {written(prop)}."
    return Meaning(words, (prop,), _uses(world, prop), f'Only as "the {words} of". {advice}')


def _nameless(world: World) -> Iterator[Meaning]:
    """Classes such as Q42, which have no English label and whose identifier is no word."""
    for kind in world.schema.classes:
        count = len(world.schema.instances(kind))
        if count and not is_blank(kind) and not any(map(without_number, names_of(world.facts, kind))):
            yield Meaning("", (kind,), count, f'No noun stands for it. Add: {written(kind)} rdfs:label "..."@en .')


def restrictor(world: World, lexicon: Lexicon, word: str) -> str:
    word = " ".join(fold(word).split())
    verbs = [reading for reading in lexicon.readings(word) if reading.verbs]
    actions = sorted({kind for reading in verbs for kind in classes_for_verb(world, reading.lemma, "")})
    classes = actions or list(Nouns(world, lexicon).named(word, last_word=False).classes if word else ())
    if not classes:
        hint = "`enquire inspect` with no word lists what is understood."
        raise SedError("bad-request", f'the world has no class for "{word}"', hint=hint)
    cases = [case for reading in verbs for sense in reading.verbs for case in sense.cases] if actions else []
    lines = []
    for prop, demands in world.restrictors.of(classes).items():
        flags = {
            flag
            for case in cases
            for name in case_names(case.role)
            if prop in world.relations.named(name)
            for flag in case.flags
        }
        flags.update(
            each
            for each in (*_SAID, *_VAGUE, "at")
            if prop in (world.relations.named if actions else world.relations.properties)(each)
        )
        words = " ".join(f'"{flag.replace("_", " ")}"' for flag in sorted(flags) if flag.islower())
        fillers = " ".join(_one_of([local_name(each) for each in group]) for group in demands)
        outcome = f"({local_name(prop).upper()} {fillers})" if all(demands) else "FAIL"
        lines.append(f"\n  ({outcome} {f'(PP {words})' if words else f'(SLOT {local_name(prop)})'})")
    unknown = "FAIL" if world.restrictors.denies_unknown else "ALLOW"
    return f"({' '.join(map(local_name, classes))}{''.join(lines)}\n  ({unknown} (PP *OTHER*)))"


def _one_of(names: list[str]) -> str:
    return f"(*OR* {' '.join(names)})" if len(names) > 1 else "".join(names)
