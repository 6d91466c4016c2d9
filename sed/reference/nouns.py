"""Which things a noun covers, and what kind of thing each is."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from sed.meaning.senses import NounSense, Word
from sed.reference.compounds import PORTION, Compounds, Thesaurus
from sed.world.names import names_of, without_number, words_of
from sed.world.schema import is_ours
from sed.world.tables import expect
from sed.world.terms import NOTHING, TYPE, Things
from sed.world.upper import kind_name, upper_ontology
from sed.world.world import World

_CONCRETE = frozenset({"object.n.01", "food.n.01", "food.n.02", "material.n.01", "body_part.n.01"})
_TEMPORAL = frozenset({"time", "event", "occasion"})
# How many links up WordNet a noun may be from a class and still be taken for it: a laptop is four from a computer.
_MAX_GENERALITY = 4
# A sense further down a noun's list than this is not what anyone means by it.
_COMMON_SENSES = 3
# Past this many distinct names, only classes are searched for synonyms.
_MAX_NAMES_SEARCHED = 2000
_MAX_REMEMBERED = 20_000

Senses = tuple[NounSense, ...]


class Cover(NamedTuple):
    entities: Things = NOTHING
    exact: Things = NOTHING
    classes: tuple[str, ...] = ()
    # What was taken for the noun, when that is only a guess.
    approximately: str = ""

    def __bool__(self) -> bool:
        return bool(self.entities or self.classes)


_NO_COVER = Cover()


@lru_cache(_MAX_REMEMBERED)
def concrete(senses: Senses) -> Senses:
    return tuple([sense for sense in senses if not _CONCRETE.isdisjoint(sense.lineage) or not sense.lineage])


@lru_cache(_MAX_REMEMBERED)
def common(senses: Senses) -> Senses:
    """The senses that a noun may have when it names a thing. A slice is a spatula only in its sixth."""
    found = concrete(senses[:_COMMON_SENSES])
    return tuple([sense for sense in found if sense == senses[0] or "body_part" not in sense.kinds][:2])


def is_stuff(senses: Senses) -> bool:
    return any("substance" in sense.kinds for sense in concrete(senses[:_COMMON_SENSES]) or senses[:1])


def is_temporal(senses: Senses) -> bool:
    """Whether a noun is first of all a time or an event."""
    if not senses or _TEMPORAL.isdisjoint(senses[0].kinds):
        return False
    if "occasion" in senses[0].kinds:
        return True
    return not concrete(senses[:3]) and not any("room" in sense.kinds for sense in senses)


@lru_cache(_MAX_REMEMBERED)
def kinds_of_senses(senses: Senses) -> frozenset[str]:
    """A basket is a score and a box is a blow, but not to someone who is asked to fetch one."""
    physical = () if is_temporal(senses) else concrete(senses)[:3]
    if not physical:
        return frozenset().union(*[sense.kinds for sense in senses])
    return senses[0].kinds.union(*[sense.kinds for sense in physical]) - _TEMPORAL - {"abstract"}


@lru_cache(8)
def _senses_by_names(thesaurus: Thesaurus) -> dict[tuple[tuple[str, ...], ...], Senses]:
    """What some names mean is the same in every world."""
    return {}


class Nouns:
    def __init__(self, world: World, thesaurus: Thesaurus) -> None:
        self._world = world
        self._thesaurus = thesaurus
        self.compounds = Compounds(world, thesaurus)

    def named(self, name: str, *, last_word: bool) -> Cover:
        """What bears this name, or a synonym. A `last_word` also covers the longer names that it heads."""
        key = ("named", name, last_word)
        memory = self._world.memory
        if (cover := memory.get(key)) is None:
            cover = memory[key] = self._named(name, last_word)
        return cover

    def _named(self, name: str, last_word: bool) -> Cover:
        cover = self._bearing(name, last_word) or self._by_written_synonyms(name, last_word)
        if not last_word:
            return cover or self._synonyms(name)
        is_mass = not cover and is_stuff(self._thesaurus.head_senses(name))
        return cover or (is_mass and self.packed(name)) or self._synonyms(name) or self._of_kind(name)

    def _bearing(self, name: str, last_word: bool) -> Cover:
        world, names = self._world, self._world.names
        spellings, own = self._thesaurus.spellings(name), names.called(name)
        called = [term for spelling in spellings[1:] for term in names.called(spelling)]
        exact = self._cover(own) or self._cover(called)
        if not last_word:
            return Cover(exact.entities, exact.entities, exact.classes) if exact else _NO_COVER
        terms, by_local_name = {*own, *called, *self.compounds.treated(name)}, set[str]()
        for spelling in spellings:
            terms.update(names.headed(spelling, by_label=True))
            by_local_name.update(names.headed(spelling, by_label=False))
        terms |= by_local_name & world.schema.classes
        # An identifier such as "sensor_of_zone_5" misleads, so it counts only where nothing better does.
        wide = exact if exact and terms == set(own) else self._cover(terms) or self._cover(by_local_name)
        return Cover(wide.entities, exact.entities, wide.classes) if wide else _NO_COVER

    def _by_written_synonyms(self, name: str, last_word: bool) -> Cover:
        """A "trash bin" is a garbage can, and so a "trash bin lid" is a garbage can lid."""
        synonyms, words = self._thesaurus.synonyms, name.split()
        others = list(synonyms(name))
        for cut in () if others else range(1, len(words)):
            front, back = " ".join(words[:cut]), " ".join(words[cut:])
            others += [f"{a} {b}" for a in (front, *synonyms(front)) for b in (back, *synonyms(back))][1:]
        if not others:
            return _NO_COVER
        covers = [self._bearing(other, last_word=False) for other in others]
        if last_word and not any(covers):
            covers = [self._bearing(other, last_word=True) for other in others if " " not in other]
        classes = sorted({kind for cover in covers for kind in cover.classes})
        return Cover(NOTHING.union(*(cover.entities for cover in covers)), classes=tuple(classes))

    def packed(self, name: str) -> Cover:
        """The portions and packages of something. A bar of soap is soap, and so comes before a bottle of it."""
        sorts = self.compounds.packed(name)
        portions = self._cover(term for term, sort in sorts.items() if sort == PORTION)
        return self._cover(sorts)._replace(exact=portions.entities)

    def _cover(self, terms: Iterable[str]) -> Cover:
        if not (terms and (terms := set(terms))):
            return _NO_COVER
        world = self._world
        classes = sorted(terms & world.schema.classes)
        members = NOTHING.union(*map(world.schema.instances, classes))
        individuals = set(filter(world.is_individual, terms - members))
        return Cover(world.reach.shared(members | individuals if individuals else members), NOTHING, tuple(classes))

    def _vocabulary(self) -> list[tuple[Sequence[str], Senses]]:
        """The world's own nouns: the terms that bear each, and its senses."""
        world = self._world
        if (found := world.memory.get("vocabulary")) is None:
            found = [([kind], self._senses_of(kind)) for kind in sorted(world.schema.classes)]
            # In a story each noun has a class, and any other name is only a name.
            for head in () if world.is_story else sorted(world.names.heads(_MAX_NAMES_SEARCHED)):
                bearers = {*world.names.headed(head, by_label=True), *world.names.headed(head, by_label=False)}
                if bearers.isdisjoint(world.schema.classes) and len(head) > 2:
                    # A lounge that is a room is no sofa.
                    classes = {
                        sense.name for kind in world.schema.types(min(bearers)) for sense in self._senses_of(kind)
                    }
                    senses = self._thesaurus.head_senses(head)
                    found.append((sorted(bearers), tuple(s for s in senses if classes & s.lineage) or senses))
            world.memory["vocabulary"] = found
        return found

    def _senses_of(self, term: str) -> Senses:
        """The senses of a term's names, each name's commonest first."""
        known, names = _senses_by_names(self._thesaurus), tuple(map(tuple, names_of(self._world.facts, term)))
        if (senses := known.get(names)) is None:
            if len(known) > _MAX_REMEMBERED:
                known.clear()
            senses = known[names] = self._senses_of_nouns(self._nouns_of(term))
        return senses

    def _senses_of_nouns(self, nouns: Sequence[str]) -> Senses:
        each_name = [self._thesaurus.head_senses(noun) for noun in nouns]
        leading = [sense for senses in each_name for sense in concrete(senses)[:2] or senses[:1]]
        return tuple(dict.fromkeys([*leading, *(sense for senses in each_name for sense in senses)]))

    def _nouns_of(self, term: str) -> list[str]:
        """A term's names as a dictionary would have them: `ArmChair` is an armchair."""
        nouns = (self.compounds.noun_in(words) for words in names_of(self._world.facts, term))
        return ["".join(words) if len(words) == 2 and self._is_one_word(*words) else " ".join(words) for words in nouns]

    def _is_one_word(self, first: str, second: str) -> bool:
        return not self._own_senses(f"{first} {second}") and bool(concrete(self._thesaurus.head_senses(first + second)))

    def _own_senses(self, name: str) -> Senses:
        senses = self._thesaurus.head_senses(name)
        # The senses of "table" do not make "side table" a synonym of anything.
        return () if " " in name and senses == self._thesaurus.head_senses(name.partition(" ")[2]) else senses

    def _synonyms(self, name: str) -> Cover:
        senses = self._own_senses(name)
        wanted = set(common(senses) or senses[:1])
        if not wanted:
            return _NO_COVER
        return self._cover(
            term
            for terms, theirs in self._vocabulary()
            if not wanted.isdisjoint(concrete(theirs)[:2] or theirs[:1])
            for term in terms
        )

    def _of_kind(self, name: str) -> Cover:
        if name not in upper_ontology().kinds:
            return _NO_COVER
        return self._cover(
            term
            for terms, theirs in self._vocabulary()
            for term in terms
            if any(name in sense.kinds for sense in concrete(theirs)[:2]) or name in self._declared_kinds([term])
        )

    def approximate(self, name: str) -> Cover:
        """The nearest thing to a noun that names nothing: a rarer synonym, or something just above or below it."""
        key = ("approximate", name)
        if (cover := self._world.memory.get(key)) is None:
            cover = self._world.memory[key] = self._approximate(name)
        return cover

    def _approximate(self, name: str) -> Cover:
        if classes := self.compounds.made_into(name) or self._heading_synonyms(name):
            return self.offered(self._cover(classes).entities)
        mine = common(self._own_senses(name))
        by_distance: dict[int, set[str]] = {}
        for terms, theirs in self._vocabulary() if mine else ():
            for rank, own in enumerate(mine):
                for other in concrete(theirs)[:_COMMON_SENSES]:
                    links = len(own.lineage) - len(other.lineage)
                    if other.name in own.lineage and links <= _MAX_GENERALITY - 2 * rank:
                        if links and not any(map(self._own_senses, self._nouns_of(terms[0]))):
                            # A mill is a machine, which is not to say that it is a coffee machine.
                            continue
                        # A room that is called the den is not the kitchen.
                        things = {
                            entity
                            for entity in self._cover(terms).entities
                            if not links or not self._has_own_noun(entity)
                        }
                    elif own.name in other.lineage:
                        things = set(self._cover(terms).entities)
                    else:
                        continue
                    if things:
                        by_distance.setdefault(abs(links), set()).update(things)
        return self.offered(frozenset(by_distance[min(by_distance)]) if by_distance else NOTHING)

    def offered(self, things: Things) -> Cover:
        """Things that a noun may mean, though it does not name them."""
        return Cover(things, approximately=self.noun_for(min(things))) if things else _NO_COVER

    def _heading_synonyms(self, name: str) -> list[str]:
        """The classes that have another name with this head: "the basket" may be a waste basket, and so a bin."""
        return [
            term
            for term in self._world.schema.classes
            for words in names_of(self._world.facts, term)
            if any(synonym.endswith(f" {name}") for synonym in self._thesaurus.synonyms(" ".join(words)))
        ]

    def _has_own_noun(self, thing: str) -> bool:
        classes = {
            tuple(words) for kind in self._world.schema.types(thing) for words in names_of(self._world.facts, kind)
        }
        nouns = (without_number(words) for words in names_of(self._world.facts, thing))
        return any(
            noun and tuple(noun) not in classes and self._thesaurus.head_senses(" ".join(noun)) for noun in nouns
        )

    def noun_for(self, thing: str) -> str:
        """The noun for a thing's most specific class, or failing that its own name."""
        world = self._world
        types = world.schema.types(thing)
        specific = [kind for kind in types if not any(kind in world.schema.above([o]) for o in types if o != kind)]
        term = (specific or types or [thing])[0]
        return " ".join(without_number(words_of(world.label(term)))) or "thing"

    def _declared_kinds(self, classes: Iterable[str]) -> frozenset[str]:
        kinds = upper_ontology().kinds
        ours = (kind_name(kind) for kind in self._world.schema.above(classes) if is_ours(kind))
        return frozenset().union(*(kinds.get(name, ()) for name in ours))

    def kinds_of(self, thing: str) -> frozenset[str]:
        """A thing's kinds: those that its classes declare, and those of the nouns that name them."""
        world = self._world
        types = tuple(world.schema.types(thing))
        key = ("kinds", types or thing)
        if (found := world.memory.get(key)) is None:
            found = self._declared_kinds(types)
            for term in sorted(world.schema.above(types) & world.schema.classes) or [thing]:
                senses = self._senses_of(term)
                found |= kinds_of_senses(senses) if concrete(senses) or is_temporal(senses) else frozenset()
            if not found:
                # Of a thing whose name means nothing to us, assume only that it is a thing.
                found = frozenset(name for name, above in upper_ontology().kinds.items() if "physical" in above)
                found -= {"room", "place", "building"}
            world.memory[key] = found
        return found

    def kinds_of_noun(self, word: Word, entities: Things) -> frozenset[str]:
        if not entities or "anything" in word.traits:
            return kinds_of_senses(word.nouns)
        key = ("noun kinds", entities)
        if (found := self._world.memory.get(key)) is None:
            types = self._world.facts.table(TYPE)
            expect(types, entities)
            alike = {tuple(types.get(entity, ())): entity for entity in entities}
            if not all(map(self._world.schema.types, alike.values())):
                alike = {tuple(self._world.schema.types(entity)) or (entity,): entity for entity in entities}
            found = self._world.memory[key] = frozenset().union(*map(self.kinds_of, alike.values()))
        return found | kinds_of_senses(concrete(word.nouns))

    def may_be(self, word: Word, kind: str) -> bool:
        """Whether a noun could name an instance of a class, for all that WordNet knows."""
        theirs = self._senses_of(kind)
        if not word.nouns or not theirs:
            return True
        return any(mine.name in other.lineage or other.name in mine.lineage for mine in word.nouns for other in theirs)

    def may_be_place(self, kind: str) -> bool:
        senses = self._senses_of(kind)[:3]
        return any(
            not sense.kinds.isdisjoint(("place", "organization")) for sense in senses
        ) or "place" in self._declared_kinds([kind])

    def similar(self, word: Word, cover: Cover) -> Things:
        """Things of a kind close to this noun's: under the same class, or under the same synset."""
        world = self._world
        key = ("similar", word.lemma)
        if (found := world.memory.get(key)) is None:
            parents = {parent for kind in cover.classes for parent in world.schema.parents(kind)}
            mine = concrete(word.nouns)[:2] or word.nouns[:1]
            terms = [
                term
                for terms, theirs in self._vocabulary()
                if any(len(own.lineage ^ other.lineage) <= 2 for own in mine for other in concrete(theirs)[:2])
                for term in terms
            ]
            found = world.memory[key] = world.reach.shared(self._cover([*parents, *terms]).entities | cover.entities)
        return found
