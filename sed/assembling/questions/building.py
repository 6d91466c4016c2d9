"""From a run of pieces to the forms that it could be: rows, figures, or a table of groups."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from sed.assembling.outline import Outline, TopicColumn, WorldTopic
from sed.assembling.questions import meanings as m
from sed.assembling.questions.joins import JoinTree
from sed.assembling.questions.scopes import Apart, joined_by, scopings
from sed.assembling.search import Features, Part
from sed.assembling.vocabulary import listed
from sed.assembling.words import PlainWord
from sed.logic import forms
from sed.world.paths import inverse

# A form, its shape, its features, and whether its first column was not asked for.
Built = Iterator[tuple[forms.Form, str, Features, bool]]
_MAX_SCOPINGS, _MAX_SUBJECTS = 4, 4


def forms_of(parts: Sequence[Part], words: Sequence[PlainWord], outline: Outline) -> Built:
    is_asked = any(isinstance(part.meaning, m.ShownColumn | m.Figure | m.Percentage) for part in parts)
    for scoped, features in islice(scopings(parts, words, outline), _MAX_SCOPINGS):
        # Alternatives in a question are things to choose between. "Was Ann or Bo faster?" asks for one of the two.
        choices = [part for part in scoped if isinstance(part.meaning, m.Test) and part.meaning.column][:1]
        if not is_asked and choices and features[:1] and features[0].startswith("or "):
            scoped = [
                *scoped,
                choices[0]._replace(meaning=m.ShownColumn(choices[0].meaning.topic, choices[0].meaning.column)),
            ]
            features += ("asks which of two",)
        if is_asked or "asks which of two" in features:
            for form, shape, own, has_stub in _Builder(scoped, words, outline).built():
                yield form, shape, features + own, has_stub


class _Builder:
    def __init__(self, parts: Sequence[Part], words: Sequence[PlainWord], outline: Outline) -> None:
        self._parts, self._words, self._outline = parts, words, outline
        self._pieces: dict[type, list[Any]] = {}
        for part in parts:
            if part.meaning not in (own := self._pieces.setdefault(type(part.meaning), [])):
                own.append(part.meaning)
        # A name that is made of two columns is shown as those.
        self._shown: list[TopicColumn] = list(
            dict.fromkeys(
                column
                for piece in self._all(m.ShownColumn)
                for column in (
                    piece.topic.naming if piece.column.sort == "label" and not piece.is_listing else [piece.column]
                )
            )
        )
        self._figures: list[m.Figure] = self._all(m.Figure)
        self._top: m.Top | None = next(iter(self._all(m.Top)), None)
        self._order: m.Ordering | None = next(iter(self._all(m.Ordering)), None)
        self._cut: m.Cut | None = next(iter(self._all(m.Cut)), None)

    def _all(self, role: type) -> list[Any]:
        return self._pieces.get(role, [])

    def built(self) -> Built:
        if any(self._all(role)[1:] for role in (m.Top, m.Ordering, m.Cut)) or self._all(m.Than) or self._all(m.Beside):
            return
        if self._cut and not (self._top or (self._order and not self._cut.is_rank)):
            return
        pieces = [part.meaning for part in self._parts if isinstance(part.meaning, m.Piece)]
        by_figure = any(piece and isinstance(piece.by, m.Figure) for piece in (self._top, self._order))
        needs_groups = by_figure or self._all(m.Bound) or self._all(Apart) or (self._shown and self._figures)
        may_group = self._figures and any(word.text in listed("grouping") for word in self._words)
        for rank, joined in enumerate(joined_by(pieces, self._outline) if pieces else ()):
            unnamed = len(joined.tree) // 2 + 1 - len({piece.topic for piece in pieces})
            ends = [link.start for link in joined.tree if not link.is_to_one and link.back.is_to_one]
            about = (
                f"tree {rank}",
                f"joins {len(joined.tree) // 2} unnamed {unnamed}",
                f"fans {len(ends) - len(set(ends))}",
            )
            if not needs_groups:
                yield from self._marked(self._ungrouped(self._topped(joined)), about)
            for subject, features in self._subjects() if needs_groups or may_group else ():
                yield from self._marked(self._grouped(joined, subject, bool(needs_groups)), about + features)

    @staticmethod
    def _marked(built: Built, features: Features) -> Built:
        return ((form, shape, own + features, has_stub) for form, shape, own, has_stub in built)

    def _subjects(self) -> Iterator[tuple[WorldTopic | TopicColumn, Features]]:
        """What there could be a group for each of: the things of a topic, or the values of a column."""
        subjects: dict[WorldTopic | TopicColumn, Features] = {}
        for part in self._parts:
            piece, role = part.meaning, type(part.meaning).__name__
            if isinstance(piece, m.ShownColumn | m.Mentioned | m.Figure):
                column = getattr(piece, "column", None)
                is_groupable = column and not column.is_unique and getattr(piece, "operation", "distinct") == "distinct"
                before = self._words[part.start - 1].text if part.start else "^"
                for subject in (column, piece.topic) if column and is_groupable else (piece.topic,):
                    sort = (
                        subject.nature if isinstance(subject, TopicColumn) else f"topic by {column and column.nature}"
                    )
                    own = (f"subject {role} {sort}", f"subject {len(subjects)}", f"subject after {before}")
                    subjects[subject] = subjects[subject] + own[2:] if subject in subjects else own
        return islice(subjects.items(), _MAX_SUBJECTS)

    def _extreme(self, things: forms.ThingsForm, by: forms.Measure) -> forms.Extreme:
        assert self._top
        cut = self._cut or m.Cut(1, is_rank=True)
        is_rank = cut.is_rank or cut.count == 1
        return forms.Extreme(
            things, by, self._top.greatest, cut.count if is_rank else 1, None if is_rank else cut.count
        )

    def _topped(self, joined: JoinTree) -> JoinTree:
        top = self._top
        if top is None or isinstance(top.by, m.Figure):
            return joined
        return joined.settling(top.topic, self._extreme(joined.things(top.topic), top.by.measure))

    def _ungrouped(self, joined: JoinTree) -> Built:
        if self._all(m.Difference):
            yield from self._differences(joined)
        elif self._all(m.Percentage):
            if joined.tests and not self._shown:
                topic = next((piece.topic for piece in self._all(m.Mentioned)), joined.tests[0].topic)
                whole = joined._replace(tests=joined.tests[:-1]).things(topic)
                share = forms.Arithmetic(
                    forms.Operation.PERCENTAGE, forms.Count(joined.things(topic)), forms.Count(whole)
                )
                yield share, "percentage", (), False
        elif self._figures and not self._shown and not self._order:
            values = tuple(map(joined.figure, self._figures))
            yield forms.Figures(values) if values[1:] else values[0], "figures", (), False
        elif self._shown and not self._figures and not (self._order and isinstance(self._order.by, m.Figure)):
            yield from self._rows(joined)

    def _differences(self, joined: JoinTree) -> Built:
        """Of one measure between the things of two tests, or between two measures."""
        measures: list[m.Figure | TopicColumn] = [*self._figures, *(column for column in self._shown if column.extent)]
        if len(measures) != len(self._figures) + len(self._shown):
            return

        def value(own: JoinTree, measure: m.Figure | TopicColumn) -> forms.ValuesForm:
            if isinstance(measure, m.Figure):
                return own.figure(measure)
            return forms.ValuesOf(measure.measure, own.things(measure.topic))

        if len(measures) == 1 and len(joined.tests) > 1:
            *common, one, other = joined.tests
            sides = [value(joined._replace(tests=[*common, test]), measures[0]) for test in (one, other)]
        else:
            sides = [value(joined, measure) for measure in measures]
        for turn, (left, right) in enumerate((sides, sides[::-1])) if len(sides) == 2 else ():
            yield forms.Arithmetic(forms.Operation.DIFFERENCE, left, right), "difference", (f"turned {turn}",), False

    def _rows(self, joined: JoinTree) -> Built:
        """There is a row for each thing of a topic that has one of everything that is shown."""
        needed = [column.topic for column in self._shown] + ([self._order.topic] if self._order else [])
        topics = dict.fromkeys([*needed, *(link.start for link in joined.tree)])
        root = next((topic for topic in topics if all(joined.is_to_one(topic, end) for end in needed)), None)
        features = ("rows have no root",) if root is None else (f"rows of a shown topic {root in needed}",)
        root = root or needed[0]
        things, own = joined.things(root), [column for column in self._shown if not column.is_name_of(root)]
        if len(own) == len(self._shown) == 1 and not self._order:
            values = forms.ValuesOf(own[0].measure, things) if own[0].extent else forms.Join(own[0].path, things)
            yield values, "rows", features, False
            return
        by = joined.measure(root, self._order.by) if self._order and isinstance(self._order.by, TopicColumn) else None
        if isinstance(by, forms.Itself):
            by = root.naming[0].measure
        columns = tuple(joined.measure(root, column) for column in own)
        yield self._table(things, columns, by), "rows", features, len(own) == len(self._shown)

    def _table(
        self, groups: forms.ThingsForm, columns: tuple[forms.Measure, ...], by: forms.Measure | None
    ) -> forms.Form:
        table = forms.ForEach(groups, columns)
        if self._order and by:
            ordered = forms.Sorted(table, by, self._order.descending)
            return forms.First(ordered, self._cut.count) if self._cut and not self._top else ordered
        if isinstance(groups, forms.Extreme) and groups.count and columns:
            return forms.Sorted(table, groups.by, groups.greatest)
        return table if columns else groups

    def _apart(self, subject: WorldTopic | TopicColumn, apart: Apart) -> forms.Condition | None:
        topic = subject if isinstance(subject, WorldTopic) else subject.topic
        options: list[forms.Condition] = []
        for pieces in apart.options:
            if not (ways := joined_by(pieces, self._outline, topic)):
                return None
            if isinstance(subject, TopicColumn):
                options.append(forms.Linked(inverse(subject.path), ways[0].things(topic)))
            elif conditions := ways[0].conditions(topic):
                options.append(forms.all_of(*conditions))
            else:
                return None
        either = forms.AnyOf(tuple(options)) if options[1:] else options[0]
        return forms.Not(either) if apart.is_denied else either

    def _grouped(self, joined: JoinTree, subject: WorldTopic | TopicColumn, is_needed: bool) -> Built:
        if self._all(m.Difference) or self._all(m.Percentage):
            return
        topic, top, order = subject if isinstance(subject, WorldTopic) else subject.topic, self._top, self._order
        tests = [self._apart(subject, apart) for apart in self._all(Apart)]
        for bound in self._all(m.Bound):
            measure = joined.summary(subject, bound.by)
            tests.append(forms.Valued(measure, bound.operator, forms.Constant(bound.amount)) if measure else None)
        if None in tests:
            return
        groups = joined.things(topic) if subject is topic else forms.Join(subject.path, joined.things(topic))  # type: ignore[union-attr]
        groups = forms.filtered(groups, *filter(None, tests))
        if top and isinstance(top.by, m.Figure):
            if (measure := joined.summary(subject, top.by)) is None:
                return
            groups = self._extreme(groups, measure)
        counted = [piece.by for piece in (top, order, *self._all(m.Bound)) if piece and isinstance(piece.by, m.Figure)]
        sort = "topic" if subject is topic else "column"
        features = tuple(
            f"{sort} groups {figure.operation} {min(len(joined.way(topic, figure.topic) or ()), 3)} away "
            f"{joined.is_to_one(topic, figure.topic)}"
            for figure in (*counted, *self._figures)
        )
        features += tuple(f"{sort} groups apart {apart.is_denied}" for apart in self._all(Apart))
        is_narrowed = bool(tests) or (top is not None and isinstance(top.by, m.Figure))
        if isinstance(subject, TopicColumn):
            narrowed = joined._replace(tests=[*joined.tests, m.Test(topic, forms.Linked(subject.path, groups))])
        else:
            narrowed = joined.settling(topic, groups)
        if top and isinstance(top.by, TopicColumn):
            narrowed = self._topped(narrowed)
            groups = narrowed.things(topic) if subject is topic else forms.Join(subject.path, narrowed.things(topic))  # type: ignore[union-attr]
        table = self._table_of_groups(joined, subject, groups)
        if table:
            yield table[0], f"{sort} groups", features, table[1]
        # The groups may only pick out the things that the rest is about: "the ships of the largest fleet".
        if is_needed and is_narrowed and not (table and self._shown):
            yield from self._marked(self._ungrouped(narrowed), (*features, f"narrowed by {sort} groups"))

    def _table_of_groups(
        self, joined: JoinTree, subject: WorldTopic | TopicColumn, groups: forms.ThingsForm
    ) -> tuple[forms.Form, bool] | None:
        def measure(what: TopicColumn | m.Figure) -> forms.Measure | None:
            if isinstance(what, m.Figure):
                return joined.summary(subject, what)
            if isinstance(subject, TopicColumn):
                return forms.Itself() if what is subject else None
            return joined.measure(subject, what) if joined.is_to_one(subject, what.topic) else None

        own = [
            topic_column
            for topic_column in self._shown
            if topic_column is not subject and not topic_column.is_name_of(subject)
        ]
        columns = [*map(measure, own), *map(measure, self._figures)]
        by = measure(self._order.by) if self._order else forms.Itself()
        if None in columns or by is None:
            return None
        has_stub = (
            len(own) == len(self._shown) and bool(columns) and bool(self._shown or self._top or self._all(m.Bound))
        )
        return self._table(groups, tuple(filter(None, columns)), by), has_stub
