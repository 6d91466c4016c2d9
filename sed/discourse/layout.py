"""Where things are in a picture, when each is told to be above, below, left or right of another.

"The square is left of the triangle" is taken to put the two level, so the square is also above whatever that is above.
"""

from sed.compiling.statements.knowledge import known, relation_path
from sed.logic import forms
from sed.world import told
from sed.world.paths import Path, follow, inverse, predicates_in
from sed.world.terms import Term
from sed.world.told import Said
from sed.world.world import World


def by_layout(truth: forms.TruthForm, world: World) -> bool | None:
    """None unless the truth puts one thing in such a direction from another, and a chain of facts says whether so."""
    match truth:
        case forms.Every(forms.Named(starts), forms.Linked(path, forms.Named(ends))) if len(starts) == len(ends) == 1:
            links = [told.stated_by(relation_path(Said.LINK, each)) for each in known("prepositions", "axes")]
            ways = [*links, *map(inverse, links)]
            if (own := told.stated_by(path)) in ways:
                steps = _steps_between(world, next(iter(starts)), next(iter(ends)), ways)
                is_mixed = steps is None or {own, inverse(own)} <= steps
                return None if is_mixed else own in (steps or ())
    return None


def _steps_between(world: World, start: Term, end: Term, ways: list[Path]) -> frozenset[Path] | None:
    """The ways that a shortest chain of facts takes."""
    reached: dict[Term, frozenset[Path]] = {start: frozenset()}
    pending = [start]
    for thing in pending:
        for way in ways:
            for other in sorted(follow(world.facts, way, [thing]) - reached.keys(), key=str):
                reached[other] = reached[thing] | {way}
                pending.append(other)
    return reached.get(end)


def nearest_only(form: forms.Form) -> forms.Form | None:
    """Keep a question about a direction to the nearest things.

    "What is north of the hall?" first asks for its neighbour. None for any other question.
    """
    match form:
        case forms.Filter(forms.Kind(()) as base, forms.Linked(path, to)) if _is_direction(path):
            return forms.Filter(base, forms.Linked(told.stated_by(path), to))
        case forms.Join(path, of) if _is_direction(path):
            return forms.Join(told.stated_by(path), of)
    return None


def _is_direction(path: Path) -> bool:
    paths = (relation_path(Said.LINK, each.replace("_", " ")) for each in known("prepositions", "places"))
    is_one_relation = len({link.predicate for link in predicates_in(path)}) == 1
    return (
        path.shape == "chain"
        and is_one_relation
        and path in {own for other in paths for own in (other, inverse(other))}
    )
