"""Parts of speech in a question, as the world's own vocabulary bears on them."""

from itertools import chain
from operator import attrgetter

from sed.meaning import costs
from sed.meaning.lattice import Edge, Lattice
from sed.words.lexicon import Lexicon
from sed.world.world import World

_ASKING = frozenset({"WH", "WHDET"})


def as_the_world_has_them(lattice: Lattice, world: World, lexicon: Lexicon) -> Lattice:
    """In "what states border it", a world with a class `State` and a property `borders` says which is the verb."""
    if _ASKING.isdisjoint(map(attrgetter("terminal"), chain.from_iterable(lattice))) or not world.schema.classes:
        return lattice
    asking = {edge.end for edges in lattice for edge in edges if edge.terminal in _ASKING}
    found, follows_noun = [], False
    for at, edges in enumerate(lattice):
        is_class = any(edge.terminal == "N" and _is_class(edge, world) for edge in edges)
        is_verb = not is_class and any(_is_verb(edge) and _names_a_link(edge, world, lexicon) for edge in edges)
        is_relative = follows_noun and any(edge.terminal == "REL" for edge in edges)
        own = []
        for edge in edges:
            cost = edge.cost
            if _is_verb(edge):
                cost = 0 if is_verb and follows_noun else cost + is_class * costs.CLASS_AS_VERB * (1 + (at in asking))
            elif (is_verb and follows_noun and edge.terminal == "MODIFIER") or (is_relative and edge.terminal == "DET"):
                cost += costs.CLASS_AS_VERB
            own.append(edge if cost == edge.cost else edge._replace(cost=cost))
        found.append(own)
        follows_noun = is_class or is_relative
    return found


def _is_verb(edge: Edge) -> bool:
    return edge.terminal.startswith("V[")


def _is_class(noun: Edge, world: World) -> bool:
    return not world.schema.classes.isdisjoint(world.names.called(noun.word.lemma))


def _names_a_link(verb: Edge, world: World, lexicon: Lexicon) -> bool:
    lemma = verb.word.lemma
    return "V" in world.categories(lemma) or lexicon.cue(lemma, "NEIGHBOURING") is not None
