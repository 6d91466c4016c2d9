"""Parts of speech, as the world's own vocabulary bears on them."""

from sed.meaning import costs
from sed.meaning.lattice import Edge, Lattice
from sed.world.world import World


def as_the_world_has_them(lattice: Lattice, world: World) -> Lattice:
    """In "what states border it", "states" is no verb if the world has a class of that name."""
    found = list(lattice)
    for edges in lattice:
        for end in {each.end for each in edges if each.terminal == "WHDET" and each.end < len(lattice)}:
            if any(each.terminal == "N" and _is_class(each, world) for each in lattice[end]):
                found[end] = [
                    each._replace(cost=each.cost + costs.VERB_AFTER_QUESTION_WORD)
                    if each.terminal.startswith("V[")
                    else each
                    for each in lattice[end]
                ]
    return found


def _is_class(noun: Edge, world: World) -> bool:
    return not world.schema.classes.isdisjoint(world.names.called(noun.word.lemma))
