from sed.logic.evaluation import Evaluator
from sed.reference.locating import Locator
from sed.world.world import World


def evaluator_for(world: World, locator: Locator) -> Evaluator:
    return Evaluator(world, locator)
