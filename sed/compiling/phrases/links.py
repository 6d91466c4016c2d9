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
    """A path that some words may stand for, and what it costs to take them so."""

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
        """Those of the `first` kinds from which a path can lead to one of the `second`."""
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
        # "Have" names no property, so it costs as much as any unnamed link, even where only one fits.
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
        """The links that a preposition may mean between two sets of kinds. They are kept for each world."""
        memory, key = cache_for(self._world), ("link", self._lexicon, relation, first, second)
        if key not in memory:
            memory[key] = self._by_relation(relation, first, second)
        links: list[Link] = memory[key]
        return links

    def _by_relation(self, relation: str, first: Kinds, second: Kinds) -> list[Link]:
        """Try in turn: a declared reading, a built-in relation, a property named so, any one step, a short path."""
        if (told := self.words.told("P", relation)) is not None:
            own = [
                Link(0, match.name.path, kinds)
                for match in told
                if (kinds := self.fitting(match.name.path, first, second))
            ]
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
        if named and (relation not in VAGUE or len({link.path for link in named}) == 1):
            return _united(named, first) if relation in VAGUE else named
        if relation == "by" and second == {TEXTS}:
            # "Books by Austen", where an author is only a name.
            agents = (name for name in self.words.names if name.words and self.words.is_agent(name.words[-1]))
            return [
                Link(_UNNAMED, name.path, fit, path_words(name.path, self._world))
                for name in agents
                if (fit := self.fitting(name.path, first, second))
            ]
        return self._unnamed(relation, first, second)

    def _unnamed(self, relation: str, first: Kinds, second: Kinds) -> list[Link]:
        """For a preposition that names no property here: any one step that fits, or failing that a short path."""
        path, is_spatial = self._world.relations.path(relation), relation not in VAGUE
        if is_spatial and relation not in ("near", "through", "along", "across"):
            return []
        links = self._single(first, second, is_spatial, relation)
        whole = self._world.relations.path("in") if relation == "of" else inverse(self._world.relations.path("in"))
        if relation in ("with", "of") and (kinds := self.fitting(whole, first, second)):
            links = [Link(1, whole, kinds), *links]
        if not links and relation in _CONTAINING:
            links = self._paths(first, second) or self.turned(self._paths(second, first), first, second)
        places = self.signatures.ends(path, self.signatures.all_kinds)
        if not links and relation in ("in", "on", "at") and second & places and self.signatures.ends(path, first):
            # A link of place is allowed with no instance, if the one kind has places and the other is one. So "the vets
            # in a barn" is none, and not nonsense.
            return [Link(_UNNAMED, path, first, relation=relation)]
        return links

    def _single(self, first: Kinds, second: Kinds, is_spatial: bool, relation: str) -> list[Link]:
        """Each single property that fits between the kinds. One whose name says no more than the kinds costs least."""
        ends = {word for kind in first | second for words in names_of(self._world.facts, kind) for word in words}
        links = []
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
            names = (property_name for property_name in self.words.names if property_name.path in (path, inverse(path)))
            is_plain = any(ends.issuperset(property_name.words) for property_name in names)
            links.append(
                Link(
                    _UNNAMED + (not is_plain) + (not is_plain and kinds != first),
                    path,
                    kinds,
                    path_words(path, self._world),
                )
            )
        return _united(self._widest_first(links, second), first)

    def _widest_first(self, links: list[Link], second: Kinds) -> list[Link]:
        """Make a link cost more if another covers all its kinds and more, as `isCityOf` does for `isCapitalOf`."""
        reach = [(link.kinds, self.signatures.ends(link.path, link.kinds) & second) for link in links]
        return [
            link._replace(cost=link.cost + any(own != e and own[0] <= e[0] and own[1] <= e[1] for e in reach))
            for link, own in zip(links, reach, strict=True)
        ]

    def _paths(self, first: Kinds, second: Kinds) -> list[Link]:
        """The shortest that lead ever outwards, as from a city to its state and on to its country."""
        steps = [path for _, path in self._steps()]
        paths: list[tuple[Path, ...]] = [(path,) for path in steps if self.signatures.ends(path, first)]
        for length in range(1, _MAX_STEPS):
            paths = [
                (*path, step)
                for path in paths
                for step in steps
                if inverse(step) not in path
                and self.signatures.ends(chain(*path, step), first)
                and self.signatures.gathers(step)
            ][:200]
            links = [(chain(*path), self.fitting(chain(*path), first, second)) for path in paths]
            if found := [
                Link(_UNNAMED + length * _FURTHER, path, kinds, path_words(path, self._world))
                for path, kinds in links
                if kinds
            ]:
                return _united(self._widest_first(found, second), first)
        return []

    def by_verb(self, verb: Word, particle: str, preposition: str, subject: Kinds, other: Kinds) -> list[Link]:
        """From the subject to the object, or to what the preposition brings in."""
        links = self._named_for(self.words.verbs(verb.lemma, preposition or particle), subject, other)
        if (told := self.words.told("V", verb.lemma)) is not None:
            meant = [match for match in told if match.name.preposition in ("", preposition or particle)]
            if (own := self._named_for(meant, subject, other)) or not told:
                return own
        if links and not preposition and (events := self._events(verb)) and not other <= events:
            # A verb's object is the other party to its event, and not the record: a borrower borrows a book, not a
            # loan.
            are_records = all(self.signatures.ends(link.path, subject) <= events for link in links)
            links = (are_records and self._by_events(verb, subject, other - events - subject - LITERAL_SORTS)) or links
        senses = [sense.traits for sense in verb.verbs if sense.particle == particle]
        # A property named for the verb and its preposition beats the verb's own relation: "born in" is `birthPlace`.
        for traits in (sense for sense in senses if "relation" in sense and not (links and preposition)):
            if "converse" in traits:
                links += self.turned(self.by_relation(traits["relation"], other, subject), subject, other)
            elif not preposition or traits["relation"] == "owned_by":
                links += self.by_relation(traits["relation"], subject, other)
        if not links and self._lexicon.cue(verb.lemma, "NEIGHBOURING") is not None:
            links = [link._replace(cost=link.cost + PART_OF_NAME) for link in self.by_relation("near", subject, other)]
        links = links or self._by_vague_verb(verb, particle, preposition, subject, other)
        return sorted(links or self._by_events(verb, subject, other), key=lambda link: link.cost)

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
        """Whether a verb only says that someone takes part in an event, as "make" does in "make a delivery".

        With a physical object, as in "make a lamp", it keeps its own meaning.
        """
        if self._lexicon.cue(verb.lemma, "LIGHT") is None:
            return False
        nouns = [words[-1] for kind in other for words in names_of(self._world.facts, kind)]
        senses = (self._lexicon.head_senses(noun)[:2] for noun in nouns)
        return bool(nouns) and all(
            any("event" in sense.kinds for sense in own) and not any("physical" in sense.kinds for sense in own)
            for own in senses
        )

    def _is_motion(self, verb: Word) -> bool:
        """Whether WordNet relates a verb to one of crossing, so that it may stand for "through"."""
        relatives = (
            self._lexicon.verb_senses(relative) for relative in self._lexicon.wordnet.relatives(verb.lemma, "v")[:4]
        )
        return any(sense.name.endswith(".crossing") for senses in relatives for sense in senses)

    def _named_for(self, matches: Sequence[Match], subject: Kinds, other: Kinds) -> list[Link]:
        """Links by the properties that a verb names, each turned the way that fits the kinds."""
        links = []
        for cost, name, is_turned in matches:
            usual = inverse(name.path) if is_turned else name.path
            for extra, path in ((0, usual), (PART_OF_NAME, inverse(usual))):
                # Only a noun leaves it open which way round it goes, and only between different kinds.
                is_open = not extra or (name.starts.isdisjoint(name.ends) and (cost or name.preposition != "by"))
                if is_open and (kinds := self.fitting(path, subject, other)):
                    links.append(Link(cost + extra, path, kinds, path_words(path, self._world) if cost else ""))
                    break
        return _united(links, subject)

    def to_events(self, verb: Word, kinds: Kinds) -> list[Link]:
        """From things to the events of a verb that they take part in."""
        events = self._events(verb)
        return self._single(kinds, events, False, "with") if events else []

    def _events(self, verb: Word) -> Kinds:
        """The kinds that record a verb's doings: a `Rental` for "rent", and whatever has a `borrower` for "borrow"."""
        if classes := classes_for_verb(self._world, verb.lemma, "") or self._named_after(verb):
            return self.signatures.below(classes)
        agents = (
            match.name for match in self.words.verbs(verb.lemma) if match.is_turned and not match.name.preposition
        )
        kinds = {kind for name in agents if name.words[-1].startswith(verb.lemma[:-1]) for kind in name.starts}
        return frozenset(kind for kind in kinds if self._is_abstract(kind))

    def _is_abstract(self, kind: str) -> bool:
        """Whether a class is neither a physical thing nor a work, and so may record events."""
        senses = [
            sense for words in names_of(self._world.facts, kind) for sense in self._lexicon.head_senses(words[-1])[:2]
        ]
        return bool(senses) and all(sense.kinds.isdisjoint(("physical", "information")) for sense in senses)

    def _named_after(self, verb: Word) -> list[str]:
        """The classes whose names come from a verb, as `Rental` does from "rent"."""
        nouns = (
            relative
            for relative in self._lexicon.wordnet.relatives(verb.lemma, "v")
            if relative.startswith(verb.lemma[:-1])
        )
        acts = (noun for noun in nouns if not self.words.is_agent(noun))
        return sorted({term for act in acts for term in self._world.names.called(act)} & self._world.schema.classes)

    def _by_events(self, verb: Word, subject: Kinds, other: Kinds) -> list[Link]:
        """Link two things through an event that has both: "Who ordered the lamp?" goes by way of an Order."""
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
    for link in sorted(links, key=lambda link: link.cost):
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
