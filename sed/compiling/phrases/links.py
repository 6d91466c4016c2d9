"""What a preposition or a verb means between two kinds: the property, or short path, whose signature fits them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sed.compiling.accounting import Surroundings
from sed.compiling.phrases.readings import ThingsReading
from sed.logic.paraphrase.vocabulary import path_words
from sed.meaning.senses import Word
from sed.reference.clauses import classes_for_verb
from sed.reference.properties import DISTANT, PART_OF_NAME, Match, PropertyName, property_words
from sed.world.names import names_of
from sed.world.paths import NO_PATH, Path, chain, either, inverse
from sed.world.signatures import LITERAL_SORTS, TEXTS, Kinds, cache_for
from sed.world.terms import is_own_property
from sed.world.upper import upper_ontology

# Links that say only that two things have to do with each other, and so may stand for any property between them.
VAGUE = frozenset({"in", "of", "with", "on", "at", "for", "from", "by", "to", "amid", "throughout", "about"})
_CONTAINING = frozenset({"in", "of", "with", "on", "at", "from", "amid", "throughout"})
_MAX_STEPS = 3
# What it costs to take a property for a link that does not name it; and a path, for each further step.
_UNNAMED, _FURTHER = 2, 3


class Link(NamedTuple):
    cost: int
    path: Path
    # The kinds of the first thing that it can lead from.
    kinds: Kinds
    # For the evidence. Empty if the words name it outright.
    meaning: str = ""
    relation: str = ""


class Links:
    def __init__(self, around: Surroundings) -> None:
        self._world = around.world
        self._lexicon = around.lexicon
        # What positions say is reference's to work out.
        self._by_position = around.resolver.locator.by_position
        self.words = property_words(around.world, around.lexicon)
        self.signatures = self.words.signatures

    def fitting(self, path: Path, first: Kinds, second: Kinds) -> Kinds:
        return first & self.signatures.ends(inverse(path), second) if path != NO_PATH else frozenset()

    def along(self, path: Path, first: Kinds, second: Kinds) -> list[Link]:
        """The path as a link, if it can lead from the one sort of thing to the other."""
        return [Link(0, path, kinds)] if (kinds := self.fitting(path, first, second)) else []

    def turned(self, links: Sequence[Link], first: Kinds, second: Kinds) -> list[Link]:
        """Links from the `second` kinds to the `first`, made to lead the other way."""
        return [
            Link(link.cost, inverse(link.path), self.fitting(inverse(link.path), first, second), link.meaning)
            for link in links
        ]

    def to_what_is_had(self, site: ThingsReading, others: ThingsReading) -> list[Link]:
        """A noun such as "manager" or "country" says which link is meant. Otherwise the signatures must."""
        roles = [*([inverse(others.role)] if others.role else []), *([site.role] if site.role else [])]
        named = [link for role in roles for link in self.along(role, site.kinds, others.kinds)]
        # To be had is as vague a link as any, though only one property could be meant.
        return [link._replace(cost=_UNNAMED) for link in named[:1]] or self.by_relation(
            "with", site.kinds, others.kinds
        )

    def _steps(self) -> Iterator[tuple[PropertyName, Path]]:
        """Each property between things, both ways round."""
        seen = set()
        for name in self.words.names:
            for path in (name.path, inverse(name.path)):
                if path not in seen and not name.is_literal and not is_own_property(name.iri):
                    seen.add(path)
                    yield name, path

    def by_relation(self, relation: str, first: Kinds, second: Kinds) -> list[Link]:
        memory, key = cache_for(self._world), ("link", self._lexicon, relation, first, second)
        if key not in memory:
            memory[key] = self._by_relation(relation, first, second)
        found: list[Link] = memory[key]
        return found

    def _by_relation(self, relation: str, first: Kinds, second: Kinds) -> list[Link]:
        if (told := self.words.told("P", relation)) is not None:
            own = [Link(0, e.name.path, kinds) for e in told if (kinds := self.fitting(e.name.path, first, second))]
            if own or not told:
                return own
        if self._by_position(relation):
            return []
        is_known = relation in upper_ontology().relations
        path = self._world.relations.path(relation)
        # Being "with" or "of" takes in many properties, and the signatures tell better which is meant.
        if relation not in ("with", "of") and (kinds := self.fitting(path, first, second)):
            return [Link(0, path, kinds, relation=relation if is_known else "")]
        named = [
            Link(1, name.path, kinds, path_words(name.path, self._world))
            for name in self.words.names
            if name.preposition == relation and (kinds := self.fitting(name.path, first, second))
        ]
        if named and (relation not in VAGUE or len({each.path for each in named}) == 1):
            return _united(named, first) if relation in VAGUE else named
        if relation == "by" and second == {TEXTS}:
            # "Books by Austen", where an author is only a name.
            agents = (each for each in self.words.names if each.words and self.words.is_agent(each.words[-1]))
            return [
                Link(_UNNAMED, e.path, fit, path_words(e.path, self._world))
                for e in agents
                if (fit := self.fitting(e.path, first, second))
            ]
        return self._unnamed(relation, first, second)

    def _unnamed(self, relation: str, first: Kinds, second: Kinds) -> list[Link]:
        """For a preposition that names no property here: any one step that fits, or failing that a short path."""
        path, is_spatial = self._world.relations.path(relation), relation not in VAGUE
        if is_spatial and relation not in ("near", "through", "along", "across"):
            return []
        found = self._single(first, second, is_spatial, relation)
        whole = self._world.relations.path("in") if relation == "of" else inverse(self._world.relations.path("in"))
        if relation in ("with", "of") and (kinds := self.fitting(whole, first, second)):
            found = [Link(1, whole, kinds), *found]
        if not found and relation in _CONTAINING:
            found = self._paths(first, second) or self.turned(self._paths(second, first), first, second)
        places = self.signatures.ends(path, self.signatures.all_kinds)
        if not found and relation in ("in", "on", "at") and second & places and self.signatures.ends(path, first):
            # No vet has yet been in a barn, but a vet is somewhere and a barn is a place.
            return [Link(_UNNAMED, path, first, relation=relation)]
        return found

    def _single(self, first: Kinds, second: Kinds, is_spatial: bool, relation: str) -> list[Link]:
        ends = {word for kind in first | second for words in names_of(self._world.facts, kind) for word in words}
        found = []
        for name, path in self._steps():
            kinds = self.fitting(path, first, second)
            is_between_peers = name.starts == name.ends and not self.signatures.gathers(path)
            if (
                not kinds
                or (is_spatial and not self.words.is_spatial(name))
                or (is_between_peers and relation != "with")
            ):
                continue
            # `isCityOf` says no more than that a city has to do with a state. `isCapitalOf` says something else.
            names = (each for each in self.words.names if each.path in (path, inverse(path)))
            is_plain = any(ends.issuperset(each.words) for each in names)
            found.append(
                Link(
                    _UNNAMED + (not is_plain) + (not is_plain and kinds != first),
                    path,
                    kinds,
                    path_words(path, self._world),
                )
            )
        return _united(self._widest_first(found, second), first)

    def _widest_first(self, links: list[Link], second: Kinds) -> list[Link]:
        """Of `isCityOf` and `isCapitalOf`, only the first is for all the cities, and leads to all of them."""
        reach = [(each.kinds, self.signatures.ends(each.path, each.kinds) & second) for each in links]
        return [
            each._replace(cost=each.cost + any(own != e and own[0] <= e[0] and own[1] <= e[1] for e in reach))
            for each, own in zip(links, reach, strict=True)
        ]

    def _paths(self, first: Kinds, second: Kinds) -> list[Link]:
        """The shortest that lead ever outwards, as from a city to its state and on to its country."""
        steps = [path for _, path in self._steps()]
        paths: list[tuple[Path, ...]] = [(each,) for each in steps if self.signatures.ends(each, first)]
        for length in range(1, _MAX_STEPS):
            paths = [
                (*path, step)
                for path in paths
                for step in steps
                if inverse(step) not in path
                and self.signatures.ends(chain(*path, step), first)
                and self.signatures.gathers(step)
            ][:200]
            links = [(chain(*each), self.fitting(chain(*each), first, second)) for each in paths]
            if found := [
                Link(_UNNAMED + length * _FURTHER, path, kinds, path_words(path, self._world))
                for path, kinds in links
                if kinds
            ]:
                return _united(self._widest_first(found, second), first)
        return []

    def by_verb(self, verb: Word, particle: str, preposition: str, subject: Kinds, other: Kinds) -> list[Link]:
        """From the subject to the object, or to what the preposition brings in."""
        found = self._named_for(self.words.verbs(verb.lemma, preposition or particle), subject, other)
        if (told := self.words.told("V", verb.lemma)) is not None:
            meant = [each for each in told if each.name.preposition in ("", preposition or particle)]
            if (own := self._named_for(meant, subject, other)) or not told:
                return own
        if found and not preposition and (events := self._events(verb)) and not other <= events:
            # What a `borrower` borrows is not the loan, but the book that is lent.
            are_records = all(self.signatures.ends(each.path, subject) <= events for each in found)
            found = (are_records and self._by_events(verb, subject, other - events - subject - LITERAL_SORTS)) or found
        senses = [each.traits for each in verb.verbs if each.particle == particle]
        # "Born in" is about a `birthPlace`, whatever else it is to bear.
        for traits in (each for each in senses if "relation" in each and not (found and preposition)):
            if "converse" in traits:
                found += self.turned(self.by_relation(traits["relation"], other, subject), subject, other)
            elif not preposition or traits["relation"] == "owned_by":
                found += self.by_relation(traits["relation"], subject, other)
        if not found and self._lexicon.cue(verb.lemma, "NEIGHBOURING") is not None:
            found = [each._replace(cost=each.cost + PART_OF_NAME) for each in self.by_relation("near", subject, other)]
        found = found or self._by_vague_verb(verb, particle, preposition, subject, other)
        return sorted(found or self._by_events(verb, subject, other), key=lambda each: each.cost)

    def _by_vague_verb(self, verb: Word, particle: str, preposition: str, subject: Kinds, other: Kinds) -> list[Link]:
        """A verb that says little stands for its preposition, or for "with". One of motion stands for "through"."""
        senses = [sense.traits for sense in verb.verbs if sense.particle == particle]
        cue = self._lexicon.cue(verb.lemma, "VAGUE")
        # A verb that names a property is not vague: in a world with `producedBy`, to produce is not just to have.
        is_taken = not preposition and any(
            match.cost == 0 and match.name.preposition == "by" for match in self.words.verbs(verb.lemma)
        )
        is_vague = (cue is not None and not (is_taken and "with" in cue)) or any(
            "copula" in traits for traits in senses
        )
        if is_vague or (not preposition and self._is_light(verb, other)):
            relation = preposition or "with"
        elif not particle and (self._is_motion(verb) or (preposition and any("moves" in traits for traits in senses))):
            relation = "through"
        else:
            return []
        return [link._replace(cost=link.cost + PART_OF_NAME) for link in self.by_relation(relation, subject, other)]

    def _is_light(self, verb: Word, other: Kinds) -> bool:
        """To "make" a delivery is only to be its driver. To make a lamp is not to own it."""
        if self._lexicon.cue(verb.lemma, "LIGHT") is None:
            return False
        nouns = [words[-1] for kind in other for words in names_of(self._world.facts, kind)]
        senses = (self._lexicon.head_senses(each)[:2] for each in nouns)
        return bool(nouns) and all(
            any("event" in e.kinds for e in own) and not any("physical" in e.kinds for e in own) for own in senses
        )

    def _is_motion(self, verb: Word) -> bool:
        relatives = (self._lexicon.verb_senses(each) for each in self._lexicon.wordnet.relatives(verb.lemma, "v")[:4])
        return any(sense.name.endswith(".crossing") for senses in relatives for sense in senses)

    def _named_for(self, matches: Sequence[Match], subject: Kinds, other: Kinds) -> list[Link]:
        found = []
        for cost, name, is_turned in matches:
            usual = inverse(name.path) if is_turned else name.path
            for extra, path in ((0, usual), (PART_OF_NAME, inverse(usual))):
                # Only a noun leaves it open which way round it goes, and only between different kinds.
                is_open = not extra or (name.starts.isdisjoint(name.ends) and (cost or name.preposition != "by"))
                if is_open and (kinds := self.fitting(path, subject, other)):
                    found.append(Link(cost + extra, path, kinds, path_words(path, self._world) if cost else ""))
                    break
        return _united(found, subject)

    def to_events(self, verb: Word, kinds: Kinds) -> list[Link]:
        """From things to the events of a verb that they take part in."""
        events = self._events(verb)
        return self._single(kinds, events, False, "with") if events else []

    def _events(self, verb: Word) -> Kinds:
        """The kinds that record a verb's doings: a `Rental` for "rent", and whatever has a `borrower` for "borrow"."""
        if classes := classes_for_verb(self._world, verb.lemma, "") or self._named_after(verb):
            return self.signatures.below(classes)
        agents = (e.name for e in self.words.verbs(verb.lemma) if e.is_turned and not e.name.preposition)
        kinds = {kind for name in agents if name.words[-1].startswith(verb.lemma[:-1]) for kind in name.starts}
        return frozenset(each for each in kinds if self._is_abstract(each))

    def _is_abstract(self, kind: str) -> bool:
        """A book has a `writer` too, but is no writing of something else."""
        senses = [e for words in names_of(self._world.facts, kind) for e in self._lexicon.head_senses(words[-1])[:2]]
        return bool(senses) and all(each.kinds.isdisjoint(("physical", "information")) for each in senses)

    def _named_after(self, verb: Word) -> list[str]:
        """The classes whose names come from a verb, as `Rental` does from "rent"."""
        nouns = (each for each in self._lexicon.wordnet.relatives(verb.lemma, "v") if each.startswith(verb.lemma[:-1]))
        acts = (each for each in nouns if not self.words.is_agent(each))
        return sorted({term for each in acts for term in self._world.names.called(each)} & self._world.schema.classes)

    def _by_events(self, verb: Word, subject: Kinds, other: Kinds) -> list[Link]:
        """ "Who ordered the lamp?", where an Order has a customer and a product."""
        events = self._events(verb)
        if not events or subject & other - LITERAL_SORTS == other == subject:
            return []
        return [
            Link(DISTANT, path, self.fitting(path, subject, other), path_words(path, self._world))
            for there in self._single(subject - events - other or subject, events, False, "with")
            for back in self._single(events, other, False, "with")
            if (path := chain(there.path, back.path)) and there.path != inverse(back.path)
        ]


def _united(links: list[Link], kinds: Kinds) -> list[Link]:
    """Links that start from different kinds are one link, not rivals: `hiElevation` and `loElevation` of "points"."""
    found: list[Link] = []
    for link in sorted(links, key=lambda each: each.cost):
        for at, other in enumerate(found):
            if other.path == link.path:
                break
            if other.kinds.isdisjoint(link.kinds) and len(kinds) > 1 and other.cost + 1 >= link.cost:
                path = either([other.path, link.path])
                found[at] = other._replace(
                    path=path,
                    kinds=other.kinds | link.kinds,
                    meaning=" or ".join(filter(None, (other.meaning, other.meaning and link.meaning))),
                )
                break
        else:
            found.append(link)
    return found
