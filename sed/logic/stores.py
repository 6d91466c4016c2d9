"""Who works a form out: the index, or the store that holds the world."""

from sed.logic.evaluation import Evaluator
from sed.logic.told_evaluation import ToldEvaluator
from sed.reference.locating import Locator
from sed.world.world import World


def evaluator_for(world: World, locator: Locator | None) -> Evaluator:
    if world.is_local:
        return (ToldEvaluator if world.has_been_told else Evaluator)(world, locator)
    # The modules for HTTP are no part of starting up.
    from sed.logic.sending import StoreEvaluator
    from sed.world.sources.remote import RemoteWorld

    assert isinstance(world, RemoteWorld)
    return StoreEvaluator(world, locator)
