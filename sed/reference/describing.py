"""Describing a thing in the fewest words that tell it from its rivals."""

import itertools
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from sed.base.phrasebook import phrasebook
from sed.reference.heads import HeadResolver
from sed.words.morphology import plural_of
from sed.world import told
from sed.world.names import labels_of, names_of, without_number, words_of
from sed.world.paths import follow
from sed.world.terms import LABEL, LABELS, SED, TYPE, Literal, is_builtin, local_name
from sed.world.upper import upper_ontology

_RELATIONS = ("on", "in", "under", "near", "with", "behind", "in_front_of", "left_of", "right_of")
_MAX_RIVALS = 70
_MAX_FEATURES = 12


class Feature(NamedTuple):
    """An adjective, or a phrase that follows the noun."""

    text: str
    follows: bool = False


class Describer:
    def __init__(self, heads: HeadResolver) -> None:
        self._heads = heads
        self._world = heads.world
        self._words = phrasebook()["describing"]
        self._features = cache(lambda thing, depth: list(self._find_features(thing, depth)))
        self._noun = cache(self._find_noun)

    def distinguish(self, things: Sequence[str], shown: int) -> list[str]:
        """A description of each thing, no two alike. Past the first `shown`, a name will do."""
        texts = [self.describe(thing, things) if at < shown else self.name(thing) for at, thing in enumerate(things)]
        for identifier in (local_name, str):
            counts: dict[str, int] = {}
            for text in texts:
                counts[text.lower()] = counts.get(text.lower(), 0) + 1
            texts = [
                f"{text.partition(' (')[0]} ({identifier(thing)})" if counts[text.lower()] > 1 else text
                for thing, text in zip(things, texts, strict=True)
            ]
        return texts

    def name(self, thing: str) -> str:
        """A label if the thing has one; else its identifier, if that is more than its noun."""
        if told.is_told(thing) and self._world.is_individual(thing):
            return self.told_name(thing)
        labels = labels_of(self._world.facts, thing)
        words = words_of(local_name(thing))
        if labels:
            return labels[0]
        return " ".join(local_name(thing).replace("_", " ").split()) if without_number(words) else self._plain(thing)

    def told_name(self, thing: str) -> str:
        """What was told of is called by its name, or in the words that brought it in: "the blue vase", "3 apples"."""
        facts = self._world.facts
        label = next(iter(labels_of(facts, thing)), "")
        is_labelled = not label.islower() or (label[-1].isdigit() and not facts.objects(thing, told.COUNT))
        if label and (is_labelled or told.is_kind_itself(thing)):
            return label
        noun = label or " ".join(without_number(words_of(local_name(thing)))) or self._heads.nouns.noun_for(thing)
        colours = sorted(value.text for value in facts.objects(thing, told.COLOUR))[: int(not label)]
        counts = [value.text for value in facts.objects(thing, told.COUNT)]
        if counts and not label:
            noun = noun if counts == ["1"] else plural_of(noun)
        return " ".join([*(counts or ["the"]), *colours, noun])

    def has_label(self, thing: str) -> bool:
        return any(table.get(thing) for table in self._world.facts.naming)

    def is_one_of_many(self, thing: str) -> bool:
        """Whether too many go by its noun for anything but its name to pick it out."""
        world = self._world
        if world.is_numbered_row(thing):
            return True
        is_common = any(world.count_having(TYPE, kind) > _MAX_RIVALS + 1 for kind in world.schema.types(thing)[:1])
        return (
            is_common and len(world.schema.types(thing)) == 1 and self._noun(thing) == self._heads.nouns.noun_for(thing)
        )

    def has_namesake(self, thing: str) -> bool:
        """Whether another thing of its class has the same label."""
        types = self._world.schema.types(thing)
        others = (
            term for term in self._world.names.called(self.name(thing)) if term != thing and isinstance(term, str)
        )
        return any(self._world.schema.types(other) == types for other in others)

    def is_value(self, term: str) -> bool:
        facts = self._world.facts
        return any(self._is_value(prop, term) for prop in facts.predicates if facts.subjects(prop, term))

    def _plain(self, thing: str) -> str:
        noun = self._noun(thing)
        # A name of its own that is no noun takes no article: "Canada".
        is_name = noun != self._heads.nouns.noun_for(thing) and not self._heads.is_common_noun(noun.rpartition(" ")[2])
        return (noun if self.has_label(thing) else noun.title()) if is_name else f"the {noun}"

    def _find_noun(self, thing: str) -> str:
        words = words_of(local_name(thing))
        labels = labels_of(self._world.facts, thing)
        if labels and labels[0].islower():
            return labels[0]
        # ":den a :Room" is better called the den than the room.
        if len(words) <= 3 and words and words == without_number(words) and not labels:
            return " ".join(words)
        return self._heads.nouns.noun_for(thing)

    def describe(self, thing: str, rivals: Sequence[str]) -> str:
        return next(self._descriptions(thing, rivals, 2), None) or self.name(thing)

    def among_all(self, thing: str) -> str:
        return next(self.attempts(thing), None) or self.name(thing)

    def attempts(self, thing: str) -> Iterator[str]:
        """Descriptions that should pick a thing out of the whole world, the shortest first."""
        yield from self._descriptions(
            thing, sorted(self._heads.nouns.named(self._noun(thing), last_word=True).entities), 2
        )
        yield self.name(thing)

    def _descriptions(self, thing: str, rivals: Sequence[str], depth: int) -> Iterator[str]:
        noun = self._noun(thing)
        covered = self._heads.nouns.named(noun, last_word=True)
        covered_too = covered.exact if thing in covered.exact else covered.entities
        alike = [rival for rival in rivals if rival != thing and (rival in covered_too or self._noun(rival) == noun)]
        labels = labels_of(self._world.facts, thing)
        if labels and not labels[0].islower() and not any(labels[0] in labels_of(self._world.facts, e) for e in alike):
            yield labels[0]
        if not alike:
            yield self._plain(thing)
        elif "_" in local_name(thing) and without_number(words_of(local_name(thing))) == words_of(noun):
            # "Floor 5" says more than any description of it would. Names that we made up say nothing.
            yield from () if thing.startswith(SED) else (self.name(thing),)
        if len(alike) > _MAX_RIVALS:
            return
        features = self._features(thing, depth)[:_MAX_FEATURES]
        theirs = [set(self._features(each, depth)) for each in alike]
        found = []
        for size in (1, 2, 3):
            for chosen in itertools.combinations(features, size):
                if not any(others.issuperset(chosen) for others in theirs):
                    found.append(_worded(noun, chosen))
                    continue
                # "The biggest red block" need only be bigger than the other red ones.
                left = [each for each, others in zip(alike, theirs, strict=True) if others.issuperset(chosen)]
                found += (
                    [_worded(noun, (*chosen, feature)) for feature in self._extremes(thing, left, plainly=True)]
                    if size == 1
                    else []
                )
            found += (
                [_worded(noun, (extreme,)) for extreme in self._extremes(thing, alike)] if size == 1 and alike else []
            )
            if len(found) > _MAX_FEATURES:
                break
        # Which is leftmost is harder to see than what colour a thing is, or what it stands on.
        positional = [word for pair in self._words["positions"].values() for word in pair]
        # And people say "the big red block" sooner than "the biggest block".
        extreme = [word for pair in self._words["sizes"].values() for word in pair]
        yield from sorted(
            found,
            key=lambda text: (
                len(text.split()) + 3 * any(w in text for w in positional) + 1.5 * any(w in text for w in extreme)
            ),
        )

    def keywords(self, thing: str) -> str:
        """Every word by which someone might pick this thing out."""
        features = (feature.text for feature in self._features(thing, 0))
        holders = follow(self._world.facts, self._world.relations.holders, (thing,))
        named = (self._world.label(each) for each in (thing, *holders))
        return " ".join([self._heads.nouns.noun_for(thing), local_name(thing), *features, *sorted(named)])

    def _find_features(self, thing: str, depth: int) -> Iterator[Feature]:
        world = self._world
        adjectives = self.adjectives(thing)
        yield from (Feature(adjective) for adjective in adjectives if adjective not in self._words["predicative"])
        for relation in _RELATIONS:
            direct = world.relations.direct(relation)
            landmarks = sorted(end for end in follow(world.facts, direct, (thing,)) if isinstance(end, str))
            if relation == "under":
                landmarks = (
                    sorted(follow(world.facts, world.relations.direct("on"), (thing,), backwards=True)) or landmarks
                )
            if relation == "with" and self._heads.physics.places_all(frozenset([thing])):
                # What it holds or bears is better said by where that is.
                continue
            if relation == "near" and world.geometry.near_within is not None:
                landmarks += sorted(
                    other for other in world.things if other != thing and world.geometry.is_near(thing, other)
                )
            for landmark in landmarks[:3]:
                is_place = "place" in self._heads.nouns.kinds_of(landmark)
                is_part = landmark in follow(world.facts, world.relations.direct("in"), (thing,))
                if relation != "on" or not (is_place and is_part):
                    yield Feature(f"{relation.replace('_', ' ')} {self._landmark(landmark, depth)}", follows=True)
        yield from (
            Feature(f"that is {adjective}", follows=True)
            for adjective in adjectives
            if adjective in self._words["predicative"]
        )

    def _landmark(self, landmark: str, depth: int) -> str:
        if self.is_one_of_many(landmark):
            return self.name(landmark)
        rivals = self._heads.nouns.named(self._noun(landmark), last_word=False).entities
        if depth and 1 < len(rivals) <= 20:
            # "The tube in the rack with the tube" goes round in a circle, so what a landmark holds comes last.
            found = self._descriptions(landmark, sorted(rivals), depth - 1)
            return min(found, key=lambda text: " with " in text, default=None) or self.name(landmark)
        return self.name(landmark) if len(rivals) > 20 else self._plain(landmark)

    def adjectives(self, thing: str) -> list[str]:
        """The values of a thing's properties that can be said before its noun."""
        world, found = self._world, set()
        for prop, value in world.facts.about(thing):
            if (
                is_builtin(prop)
                or prop in LABELS
                or world.facts.is_naming(prop)
                or prop.removeprefix(SED) in upper_ontology().relations
            ):
                continue
            words = words_of(
                world.label(value)
                if isinstance(value, Literal)
                else next(iter(world.facts.objects(value, LABEL)), Literal(local_name(value))).text
            )
            if isinstance(value, Literal) and value.truth is not None:
                words = [word for word in words_of(world.label(prop)) if word != "is"] if value.truth else []
            elif (
                not isinstance(value, Literal) and (world.is_thing(value) and not self._is_value(prop, value))
            ) or "denied" in prop:
                continue
            if 0 < len(words) <= 2 and all(word.isalpha() and len(word) > 1 for word in words):
                found.add(" ".join(words))
        return sorted(found)

    def _is_value(self, prop: str, value: str) -> bool:
        """ ":key :colour :Red . :Red a :Colour": a thing whose class the property is named for."""
        named = [words[-1:] for words in names_of(self._world.facts, prop)]
        return any(words_of(local_name(kind))[-1:] in named for kind in self._world.facts.objects(value, TYPE))

    def _extremes(self, thing: str, rivals: Sequence[str], *, plainly: bool = False) -> Iterator[Feature]:
        """If `plainly`, the bigger of two is just "big"."""
        plain = self._words["plainly"] if plainly and len(rivals) == 1 else {}
        measure = self._heads.qualities.measure
        for scale, (least, most) in (self._words["sizes"] | self._words["positions"]).items():
            mine, theirs = measure(thing, scale), [measure(rival, scale) for rival in rivals]
            if mine is not None and all(each is not None and mine < each for each in theirs):
                yield from map(Feature, dict.fromkeys([plain.get(least, least), least]))
            if mine is not None and all(each is not None and mine > each for each in theirs):
                yield from map(Feature, dict.fromkeys([plain.get(most, most), most]))


def _worded(noun: str, features: Sequence[Feature]) -> str:
    before = [feature.text for feature in reversed(features) if not feature.follows]
    after = " ".join(feature.text for feature in features if feature.follows)
    return " ".join(["the", *before, noun, after]).strip()
