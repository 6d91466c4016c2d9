"""A frame query as SPARQL 1.1 over the stated triples: the reference semantics for the index."""

import itertools
from collections.abc import Iterable, Iterator

from sed.reference.heads import HeadResolver
from sed.reference.query import FrameQuery, frame_cover, named_values, slot_relation
from sed.world.paths import NO_PATH, to_sparql
from sed.world.terms import SED, TYPE, Term, is_blank, written
from sed.world.upper import upper_ontology


def _values(variable: str, terms: Iterable[Term]) -> str:
    listed = [written(term) for term in terms if not is_blank(term)]
    return f"VALUES {variable} {{ {' '.join(listed)} }}" if listed else "FILTER(1 = 0)"


def _union(patterns: list[str]) -> str:
    return " UNION ".join(f"{{ {pattern} }}" for pattern in patterns or ["FILTER(1 = 0)"])


def compile_query(heads: HeadResolver, query: FrameQuery) -> str:
    """Select all that fits. Whether "the" fits just one is for the caller to see."""
    fresh = (f"?v{number}" for number in itertools.count(1))
    lines = "".join(f"  {line}\n" for line in _patterns(heads, query, "?x", fresh))
    return f"SELECT DISTINCT ?x WHERE {{\n{lines}}}"


def _patterns(heads: HeadResolver, query: FrameQuery, variable: str, fresh: Iterator[str]) -> Iterator[str]:
    schema = heads.world.schema
    cover = frame_cover(heads, query)
    classes = sorted(kind for kind in schema.below(cover.classes) if not is_blank(kind))
    ways = [f"{variable} <{TYPE}> {written(kind)}" for kind in classes]
    ways += [f"{variable} {to_sparql(path)} {next(fresh)}" for path in schema.typing_paths(classes)]
    if named := cover.entities.difference(*map(schema.instances, cover.classes)):
        ways.append(_values(variable, sorted(named)))
    yield _union(ways)
    for name, filler in query.slots:
        inner = next(fresh)
        if isinstance(filler, FrameQuery):
            yield from _patterns(heads, filler, inner, fresh)
        else:
            yield _values(inner, named_values(heads, filler))
        relation = slot_relation(name)
        path = heads.world.relations.path(relation)
        stated = [f"{variable} {to_sparql(path)} {inner}"] if path != NO_PATH else []
        yield _union(
            stated
            + ([_by_position(heads, relation, variable, inner, fresh)] if heads.locator.by_position(relation) else [])
        )


def _by_position(heads: HeadResolver, relation: str, thing: str, landmark: str, fresh: Iterator[str]) -> str:
    geometry = heads.world.geometry
    patterns, offsets = [], {}
    for axis in "xyz":
        mine, theirs = next(fresh), next(fresh)
        for subject, coordinate in ((thing, mine), (landmark, theirs)):
            pattern = f"{subject} <{SED}{axis}> {coordinate} ."
            patterns.append(f"OPTIONAL {{ {pattern} }}" if axis == "z" else pattern)
        offsets[axis] = f"(COALESCE({mine}, 0) - COALESCE({theirs}, 0))"

    def within(axes: str, limit: float) -> str:
        return " + ".join(f"{offsets[axis]} * {offsets[axis]}" for axis in axes) + f" <= {limit * limit + 1e-9:.12f}"

    direction = upper_ontology().relations[relation].axis
    if direction and (geometry.has_heights or direction[1] != "z"):
        test = f"{offsets[direction[1]]} {'>' if direction[0] == '+' else '<'} 0"
        test += f" && {within('xy', geometry.near_within or 0.5)}" if direction[1] == "z" else ""
    else:
        test = f"{thing} != {landmark} && {within('xyz', geometry.near_within or 0)}"
    return " ".join([*patterns, f"FILTER({test})"])
