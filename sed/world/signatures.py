"""Which kinds each property links, as stated and as observed: a small graph whose nodes are classes.

A path can be followed in it just as in the facts, and then says what kinds it could lead to.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from typing import Any

from sed.world.directory import SETTINGS
from sed.world.paths import Path, follow, predicates_in
from sed.world.store import Store
from sed.world.terms import LABELS, RDFS, TYPE, XSD, Literal, Term, Triple, is_builtin, written
from sed.world.told import HELD_BY, OWNED_BY, WITH, is_told
from sed.world.world import World

# The sorts of literal, which stand where a class would; and the kind of a thing that has no class.
NUMBERS, DATES, TRUTHS, TEXTS, UNTYPED = "number", "date", "truth", "text", "untyped"
LITERAL_SORTS = frozenset({NUMBERS, DATES, TRUTHS, TEXTS})
Kinds = frozenset[str]

# These are written so that SPARQL can use them too.
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}(-[0-9]{2}([T ].*|Z|[+-][0-9]{2}:[0-9]{2})?)?")
_NUMBER = re.compile(r"\s*[+-]?((0|[1-9][0-9]*)([.][0-9]*)?|[.][0-9]+)([eE][+-]?[0-9]+)?\s*")
_SHAPES = {NUMBERS: _NUMBER.pattern, DATES: _DATE.pattern, TRUTHS: "[Tt][Rr][Uu][Ee]|[Ff][Aa][Ll][Ss][Ee]"}
# Working the signatures out again after each change costs more than this many things are worth.
_MAX_THINGS_REVISITED = 20_000


def value_of(literal: Literal) -> float | str | bool:
    """A number kept as a plain string is a number, unless it begins with a zero as a postcode may. A date is text."""
    if (truth := literal.truth) is not None:
        return truth
    is_numeric = not (literal.language or literal.datatype == XSD + "string") or _NUMBER.fullmatch(literal.text)
    return number if is_numeric and (number := literal.number) is not None else literal.text


def sort_of(literal: Literal) -> str:
    value = value_of(literal)
    if isinstance(value, str):
        return DATES if _DATE.fullmatch(value) else TEXTS
    return TRUTHS if isinstance(value, bool) else NUMBERS


def sort_test(sort: str, text: str) -> str:
    """`sort_of` in SPARQL, for an expression that gives a term's text. A thing passes for text."""
    shapes = "|".join(_SHAPES.values()) if sort == TEXTS else _SHAPES[sort]
    return "!" * (sort == TEXTS) + f"REGEX({text}, {written(Literal(f'^({shapes})$'))})"


class Signatures:
    def __init__(self, world: World) -> None:
        self._world = world
        self._gathering: dict[Path, bool] = {}
        self.predicates = sorted(
            predicate
            for predicate in world.facts.predicates
            if not (is_builtin(predicate) or predicate in LABELS or predicate in SETTINGS)
        )

    @cached_property
    def _graph(self) -> Store:
        """It takes a look at every fact, and most sentences of a story never need it."""
        return Store().changed(self._with_stated(self._observed()))

    def _observed(self) -> Iterator[Triple]:
        types = self._world.facts.table(TYPE)
        summaries, facts = self._world.summarised()
        for predicate in self.predicates:
            pairs: set[tuple[Any, Any]] = set(summaries.get(predicate, ()))
            for value, subjects in facts.table(predicate, backwards=True).items():
                ends = (sort_of(value),) if isinstance(value, Literal) else tuple(types.get(value, ()))
                pairs.update([(tuple(types.get(subject, ())), ends) for subject in subjects])
            for starts, ends in pairs:
                yield from ((s, predicate, kind) for s in self._classes(starts) for kind in self._classes(ends))

    def _classes(self, types: Iterable[str]) -> list[str]:
        return [kind for kind in types if kind in LITERAL_SORTS or kind in self._world.schema.classes] or [UNTYPED]

    def _with_stated(self, observed: Iterable[Triple]) -> Iterator[Triple]:
        """A domain or range gives a class to what has none of its own."""
        for start, predicate, end in observed:
            starts, ends = (
                [kind, *self._classes(self._world.facts.objects(predicate, RDFS + side))] if kind == UNTYPED else [kind]
                for kind, side in ((start, "domain"), (end, "range"))
            )
            yield from ((str(one), predicate, other) for one in starts for other in ends)

    def ends(self, path: Path, kinds: Collection[str]) -> Kinds:
        """The kinds and sorts that a path can lead to from these kinds."""
        return frozenset(follow(self._graph, path, kinds))

    def starts(self, path: Path) -> Kinds:
        return frozenset(follow(self._graph, path, self.all_kinds | LITERAL_SORTS, backwards=True))

    @property
    def all_kinds(self) -> Kinds:
        return self._world.schema.classes | {UNTYPED}

    def below(self, classes: Iterable[str]) -> Kinds:
        """The kinds that an instance of these classes may have. A class that nothing is said of goes by its parents."""
        found = frozenset(self._world.schema.below(classes))
        return found if any(map(self._graph.mentions, found)) else found | self._world.schema.above(classes)

    def kinds_of(self, terms: Iterable[Term]) -> Kinds:
        types = self._world.facts.table(TYPE)
        distinct = {
            (sort_of(literal),) if isinstance(literal, Literal) else tuple(types.get(literal, ())) for literal in terms
        }
        return frozenset(kind for each in distinct for kind in self._classes(each))

    def is_single(self, path: Path) -> bool:
        """Whether it is the sort of link that a thing has one of, as being in a place is."""
        links = list(predicates_in(path))
        if any(is_told(link.predicate) or link.predicate in (WITH, HELD_BY, OWNED_BY) for link in links):
            # A story is too short to show what there can be only one of.
            return False
        placing = set(predicates_in(self._world.relations.holder))
        return bool(links) and (placing.issuperset(links) or self.gathers(path))

    def gathers(self, path: Path) -> bool:
        """Whether it leads from many things to one, as from each state to its country."""
        if path not in self._gathering:
            self._gathering[path] = all(map(self._world.is_many_to_one, predicates_in(path)))
        return self._gathering[path]


def signatures_of(world: World) -> Signatures:
    memory = cache_for(world)
    signatures: Signatures = memory.get("signatures") or memory.setdefault("signatures", Signatures(world))
    return signatures


def cache_for(world: World) -> dict[Any, Any]:
    """Where to keep what follows from the signatures. A large world keeps it until its classes or properties change."""
    types = world.stated.table(TYPE)
    is_small = world.is_local and len(getattr(types, "base", types)) <= _MAX_THINGS_REVISITED
    return world.findings if is_small else world.memory
