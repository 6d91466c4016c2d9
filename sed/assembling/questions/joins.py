"""Topics joined by a tree of links, with tests on them. Seen from any one topic, that is a set of its things."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sed.assembling.outline import TopicColumn, TopicLink, Tree, WorldTopic
from sed.assembling.questions import meanings as m
from sed.logic import forms
from sed.world.paths import Path, chain, inverse


class JoinTree(NamedTuple):
    tree: Tree
    tests: Sequence[m.Test]
    # The things of a topic where they have been worked out already, as the greatest have.
    settled: Mapping[WorldTopic, forms.ThingsForm] = {}

    def things(self, topic: WorldTopic, origin: WorldTopic | None = None) -> forms.ThingsForm:
        """Those that pass their own tests, and are linked to such things on every side but that of `origin`."""
        if topic in self.settled:
            return self.settled[topic]
        base, conditions = topic.things, []
        for condition in self.conditions(topic, origin):
            if isinstance(condition, forms.Among) and base is topic.things and self._can_be_base(condition, topic):
                base = condition.things
            else:
                conditions.append(condition)
        return forms.filtered(base, *conditions)

    @staticmethod
    def _can_be_base(condition: forms.Among, topic: WorldTopic) -> bool:
        return not isinstance(condition.things, forms.Kind) or len(topic.links) == 0

    def conditions(self, topic: WorldTopic, origin: WorldTopic | None = None) -> list[forms.Condition]:
        conditions = [test.condition for test in self.tests if test.topic is topic]
        for link in self.tree:
            if link.start is topic and link.end is not origin:
                beyond = self.things(link.end, topic)
                if beyond is not link.end.things or not link.is_total:
                    conditions.append(forms.Linked(link.path, beyond))
        return conditions

    def way(self, start: WorldTopic, end: WorldTopic, origin: WorldTopic | None = None) -> list[TopicLink] | None:
        if start is end:
            return []
        for link in self.tree:
            if link.start is start and link.end is not origin and (rest := self.way(link.end, end, start)) is not None:
                return [link, *rest]
        return None

    def is_to_one(self, start: WorldTopic, end: WorldTopic) -> bool:
        return all(link.is_to_one for link in self.way(start, end) or ())

    def measure(self, start: WorldTopic, column: TopicColumn) -> forms.Measure:
        """A column, as a measure of the things of another topic."""
        paths = [link.path for link in self.way(start, column.topic) or ()]
        paths += [] if column.sort == "label" else [column.path]
        return forms.Along(_through(paths)) if paths else forms.Itself()

    def summary(self, subject: WorldTopic | TopicColumn, figure: m.Figure) -> forms.Measure | None:
        """A figure for each of a topic's things, or for each of a column's values. None if each has only the one."""
        start = subject if isinstance(subject, WorldTopic) else subject.topic
        way = self.way(start, figure.topic) or []
        paths = [inverse(subject.path)] if isinstance(subject, TopicColumn) else []
        if figure.column is subject or not (paths or way):
            return None
        is_plain = len(way) == 1 and not paths
        among = self.things(figure.topic, start if is_plain else None)
        of = figure.column.path if figure.column else None
        return forms.Summary(figure.operation, _through(paths + [link.path for link in way]), among, of)

    def figure(self, figure: m.Figure) -> forms.ValuesForm:
        things = self.things(figure.topic)
        if figure.column is None or figure.column.sort == "label":
            return forms.Count(things)
        if figure.operation is forms.Aggregation.DISTINCT:
            return forms.Count(forms.Join(figure.column.path, things))
        return forms.Aggregate(figure.operation, figure.column.measure, things)

    def settling(self, topic: WorldTopic, things: forms.ThingsForm) -> "JoinTree":
        return JoinTree(self.tree, self.tests, {**self.settled, topic: things})


def _through(paths: Sequence[Path]) -> Path:
    return paths[0] if len(paths) == 1 else chain(*paths)
