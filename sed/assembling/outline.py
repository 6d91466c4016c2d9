"""A world as the search sees it: topics, the columns that each has, and the links between them.

A topic is a table's rows, or the things of some classes that have much the same properties. A column leads from a
topic to values, perhaps through a node with no class, as in `:price [ :amount 10 ]`. A link leads to another topic.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

from sed.assembling.likeness import name_words
from sed.assembling.vocabulary import listed, vocabulary
from sed.logic import forms
from sed.logic.cells import numbers_in, ordered
from sed.words.lexicon import Lexicon
from sed.world.devices import Devices
from sed.world.directory import SETTINGS
from sed.world.names import labels_of
from sed.world.paths import Path, chain, inverse, predicates_in, step
from sed.world.signatures import DATES, NUMBERS, TEXTS, sort_of
from sed.world.terms import (
    DURATION,
    LABEL,
    LABELS,
    POSITION,
    TYPE,
    Literal,
    Things,
    is_builtin,
    is_own_property,
    local_name,
)
from sed.world.world import World

Name = tuple[str, ...]
THINGS = "thing"
_YEARS = (1000, 2200)
_SAMPLE = 200
_MAX_JOINS, _MAX_TREES = 4, 3


@dataclass(eq=False)
class WorldTopic:
    number: int
    things: forms.ThingsForm
    members: Things
    names: list[Name]
    columns: list[TopicColumn] = field(default_factory=list)
    links: list[TopicLink] = field(default_factory=list)
    # What a thing is shown by: a column, a first and a last name, or its label.
    naming: tuple[TopicColumn, ...] = ()
    # False if its things are only numbered, as "claim 7" is.
    has_names: bool = True
    # Whether it is a table that begins with the latest.
    runs_backwards: bool = False


@dataclass(eq=False)
class TopicColumn:
    topic: WorldTopic
    path: Path
    names: list[Name]
    # Each value, with how many things have it.
    values: Mapping[Any, int]
    # A sort of literal, or THINGS; or for the columns that no file has, "label" or "position".
    sort: str
    is_unique: bool = False
    # The least and the greatest of its numbers, or of the years of its dates.
    extent: tuple[float, float] | None = None
    is_time: bool = False
    is_duration: bool = False
    unit: str = ""

    @property
    def measure(self) -> forms.Measure:
        return forms.Along(self.path)

    @property
    def head(self) -> str:
        return self.names[0][-1] if self.names and self.names[0] else self.sort

    def is_name_of(self, topic: object) -> bool:
        """Whether to show a topic's things is to show this."""
        return topic is self.topic and (self.sort == "label" or self.topic.naming == (self,))

    @cached_property
    def nature(self) -> str:
        """What features call it by."""
        if self.sort == "label" and not self.topic.has_names:
            return "serial"
        if self in self.topic.naming:
            return "name"
        if self.is_duration:
            return "duration"
        return "key" if self.head in listed("keys") else "year" if self.is_time and self.sort == NUMBERS else self.sort


@dataclass(eq=False)
class TopicLink:
    start: WorldTopic
    end: WorldTopic
    path: Path
    names: list[Name]
    is_to_one: bool
    # Whether every thing of the topic has it.
    is_total: bool
    back: TopicLink = field(init=False, repr=False)


# The links that join some topics, each in both directions.
Tree = tuple[TopicLink, ...]


class Outline:
    def __init__(self, world: World, lexicon: Lexicon) -> None:
        self.world, self.lexicon = world, lexicon
        self._predicates = sorted(
            predicate
            for predicate in world.facts.predicates
            if not (is_builtin(predicate) or predicate in LABELS or predicate in SETTINGS)
        )
        self.topics = list(self._topics())
        self._topic_of = {thing: topic for topic in self.topics for thing in topic.members}
        # The classes that only some of a topic's things are of.
        self.subclasses: list[tuple[WorldTopic, str, list[Name]]] = []
        for topic in self.topics:
            self._name(topic)
        for topic in self.topics:
            for predicate in self._predicates:
                self._follow(topic, predicate)
            self._add_own_columns(topic)
        self._link_by_values()
        self.trees = lru_cache(2000)(self._trees)
        self.distance = lru_cache(20_000)(self._distance)

    def names_of(self, term: str) -> list[Name]:
        written = (*labels_of(self.world.facts, term), local_name(term))
        return list(dict.fromkeys(filter(None, (name_words(name, self.lexicon) for name in written))))

    def _topics(self) -> Iterator[WorldTopic]:
        facts, schema = self.world.facts, self.world.schema
        families: list[tuple[list[str], set[str], set[str]]] = []
        for kind in sorted(schema.classes):
            if not (members := {subject for subject in facts.subjects(TYPE, kind) if subject not in schema.classes}):
                continue
            classes, used = (
                [kind],
                {predicate for predicate in self._predicates if not members.isdisjoint(facts.table(predicate))},
            )
            for family in list(families):
                is_akin = not schema.above(family[0]).isdisjoint(schema.above([kind]))
                if not members.isdisjoint(family[1]) or (
                    is_akin and 2 * len(used & family[2]) >= len(used | family[2])
                ):
                    families.remove(family)
                    classes, members, used = family[0] + classes, members | family[1], used | family[2]
            families.append((classes, members, used))
        for number, (classes, members, _) in enumerate(families):
            whole = (kind for kind in (*classes, *sorted(schema.above(classes))) if schema.instances(kind) == members)
            widest = next(whole, None)
            yield WorldTopic(number, forms.Kind((widest,) if widest else tuple(classes)), frozenset(members), [])
        if not families and self.world.things:
            yield WorldTopic(0, forms.Kind(), self.world.things, [])

    def _name(self, topic: WorldTopic) -> None:
        schema = self.world.schema
        stated = {kind for thing in topic.members for kind in self.world.facts.objects(thing, TYPE)}
        for kind in sorted(schema.above(stated) & schema.classes):
            if topic.members <= schema.instances(kind):
                topic.names += self.names_of(kind)
            else:
                self.subclasses.append((topic, kind, self.names_of(kind)))
        if len(self.topics) == 1:
            topic.names += [(word,) for word in sorted(listed("row"))]

    def _follow(self, topic: WorldTopic, predicate: str) -> None:
        table = self.world.facts.table(predicate)
        if topic.members.isdisjoint(table) or (is_own_property(predicate) and len(local_name(predicate)) == 1):
            return
        rows = {thing: row for thing in topic.members if (row := table.get(thing))}
        values, names = Counter(value for row in rows.values() for value in row), self.names_of(predicate)
        ends = {self._topic_of.get(value) for value in values}
        for end in sorted(filter(None, ends), key=lambda end: end.number):
            reached = {value: own for value, own in values.items() if value in end.members}
            having = [count for row in rows.values() if (count := len(end.members.intersection(row)))]
            own_names = [name for name in names if name not in end.names and name[-1] not in listed("endings")]
            self._link(
                TopicLink(topic, end, step(predicate), own_names, max(having) == 1, len(having) == len(topic.members)),
                max(reached.values()) == 1,
                len(reached) == len(end.members),
            )
        is_table = any(name in other.names for name in names for other in self.topics)
        if None not in ends and (is_table or not any(own.names for own in topic.links if own.path == step(predicate))):
            return
        if not all(isinstance(value, str) and value.startswith("_:") for value in values) or None not in ends:
            self._add_column(topic, step(predicate), names, values)
        nodes = {value for value in values if isinstance(value, str) and value not in self._topic_of}
        for inner in self._predicates if nodes else ():
            if further := Counter(value for node in nodes for value in self.world.facts.objects(node, inner)):
                own = self.names_of(inner)
                both = [(*outer, *name) for outer in names[:1] for name in own]
                self._add_column(topic, chain(step(predicate), step(inner)), [*both, *own], further)

    def _link(self, link: TopicLink, is_from_one: bool, is_onto: bool) -> None:
        link.back = TopicLink(link.end, link.start, inverse(link.path), [], is_from_one, is_onto)
        link.back.back = link
        link.start.links.append(link)
        link.end.links.append(link.back)

    def _add_column(
        self, topic: WorldTopic, path: Path, names: list[Name], values: Mapping[Any, int], sort: str = ""
    ) -> TopicColumn:
        sample = sorted(values, key=str)[:: len(values) // _SAMPLE + 1]
        sorts = Counter(sort_of(value) if isinstance(value, Literal) else THINGS for value in sample)
        column = TopicColumn(topic, path, names, values, sort or max(sorted(sorts), key=sorts.__getitem__))
        column.is_unique = max(values.values(), default=1) == 1
        column.unit = Devices(self.world).unit_of("", [*predicates_in(path)][-1].predicate)
        column.is_duration = any(isinstance(value, Literal) and value.datatype == DURATION for value in sample)
        if column.sort == DATES:
            years = [
                float(value.text[:4]) for value in sample if isinstance(value, Literal) and sort_of(value) == DATES
            ]
            column.extent, column.is_time = (min(years), max(years)), True
        elif column.sort != "label" and 3 * sorts[NUMBERS] >= len(sample) and (numbers := numbers_in(values)):
            column.extent = least, most = min(numbers), max(numbers)
            column.is_time = _YEARS[0] < least <= most < _YEARS[1] and (least > 1800 or column.head in listed("time"))
        topic.columns.append(column)
        return column

    def _add_own_columns(self, topic: WorldTopic) -> None:
        """The things' names, unless a column has them already; and their places, if they are a table's rows."""
        facts, called = self.world.facts, [tuple(name.split()) for name in vocabulary()["words"]["name"]]
        topic.naming = self._naming(topic)
        if len(topic.naming) != 1:
            label = self._add_column(topic, step(LABEL), called, dict.fromkeys(topic.members, 1), "label")
            topic.naming = topic.naming or (label,)
            firsts = {self.world.label(thing).rstrip("0123456789, ") for thing in sorted(topic.members)[:_SAMPLE]}
            topic.has_names = len(firsts) > 1 or len(topic.members) == 1
        elif not any(called[0][0] in name for column in topic.columns for name in column.names):
            topic.naming[0].names.append(called[0])
        if places := Counter(place for thing in topic.members for place in facts.objects(thing, POSITION)):
            self._add_column(topic, step(POSITION), [], places, "position")
            for time in [column for column in topic.columns if column.is_time and column.path.shape == "step"][:1]:
                rows = sorted(topic.members, key=lambda thing: self.world.position(thing) or 0)
                times = ordered(cell for row in rows for cell in facts.objects(row, time.path.predicate))
                rises = sum(one < other for one, other in pairwise(times))
                topic.runs_backwards = times[:1] > times[-1:] and 5 * rises < len(times)

    def _naming(self, topic: WorldTopic) -> tuple[TopicColumn, ...]:
        """The columns whose cells make up the things' labels."""
        texts = [column for column in topic.columns if column.sort == TEXTS and column.path.shape == "step"]
        votes: Counter[tuple[TopicColumn, ...]] = Counter()
        for thing in sorted(topic.members)[:9]:
            label = self.world.label(thing)
            cells = {
                column: self.world.label(row[0]).strip()
                for column in texts
                if (row := self.world.facts.objects(thing, column.path.predicate))
            }
            inside = [column for column, cell in cells.items() if cell and cell in label]
            votes.update((column,) for column in inside if cells[column] == label)
            votes.update((one, other) for one in inside for other in inside if f"{cells[one]} {cells[other]}" == label)
        return next((columns for columns, count in votes.most_common(1) if 2 * count > min(len(topic.members), 9)), ())

    def _link_by_values(self) -> None:
        """Two tables that state no link may still share a column: `orders.customer_id` and `customers.customer_id`."""
        by_name: dict[Name, list[TopicColumn]] = {}
        for column in (column for topic in self.topics for column in topic.columns):
            if column.sort in (NUMBERS, TEXTS) and column.names:
                name = column.names[0]
                owner = column.topic.names[0] if column.topic.names and name[0] in listed("endings") else ()
                by_name.setdefault((*owner, *name), []).append(column)
        for key, other in ((key, other) for alike in by_name.values() for key in alike for other in alike):
            is_linked = any(link.end is key.topic for link in other.topic.links) or key.topic is other.topic
            is_key = key.is_unique and key.head in listed("endings") and key.path != other.path
            if is_key and not is_linked and 2 * len(other.values.keys() & key.values.keys()) > len(other.values):
                path = chain(other.path, inverse(key.path))
                self._link(TopicLink(other.topic, key.topic, path, [], True, False), other.is_unique, False)

    def _ways(self, joined: Iterable[WorldTopic], goals: Sequence[WorldTopic]) -> list[Tree]:
        """The shortest ways from any of some topics to any of the goals."""
        seen = list(joined)
        ways: list[Tree] = [(link,) for topic in seen for link in topic.links]
        for _ in range(_MAX_JOINS):
            ways = [way for way in ways if way[-1].end not in seen]
            if arrived := [way for way in ways if way[-1].end in goals]:
                return arrived
            seen += {way[-1].end for way in ways}
            ways = [(*way, link) for way in ways[:_SAMPLE] for link in way[-1].end.links]
        return []

    def _distance(self, joined: int, topic: WorldTopic) -> int:
        """In links, from the topics whose bits are set. 0 if there is no way."""
        ways = self._ways((world_topic for world_topic in self.topics if joined >> world_topic.number & 1), [topic])
        return len(ways[0]) if ways else 0

    def _trees(self, topics: tuple[WorldTopic, ...], named: Tree) -> list[Tree]:
        """The few smallest trees that join some topics and have the `named` links in them."""

        def grown(tree: Tree, joined: tuple[WorldTopic, ...]) -> Iterator[Tree]:
            if not (goals := [topic for topic in topics if topic not in joined]):
                yield tree
            for way in self._ways(joined, goals)[: 2 * _MAX_TREES] if goals else ():
                yield from grown((*tree, *way, *(link.back for link in way)), (*joined, *(link.end for link in way)))

        def cost(tree: Tree) -> tuple[int, int]:
            return len(tree), sum(not (link.is_to_one or link.back.is_to_one) for link in tree)

        first = (named[0], named[0].back) if named else ()
        trees = zip(range(10 * _MAX_TREES), grown(first, tuple(link.end for link in first) or topics[:1]), strict=False)
        distinct = {frozenset(tree): tree for _, tree in trees if set(named) <= set(tree)}
        return sorted(distinct.values(), key=cost)[:_MAX_TREES]
