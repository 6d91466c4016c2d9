"""Tomita's system: narrow a forest to one tree by asking, first about words and then about structure."""

from collections.abc import Mapping

from sed.asking.explanations import explain, explanations_of
from sed.asking.qlist import Explanation, compare, distinct
from sed.meaning.choices import Chooser, Query
from sed.meaning.lattice import Edge
from sed.meaning.senses import Extent
from sed.syntax.forest import Forest, ForestNode, Way
from sed.syntax.trees import Tree, best_trees, bottom_up, count_trees, live_nodes

# Up to this many readings are compared as lists. More are first cut down on the forest itself, a phrase at a time.
MAX_LISTED = 64


class Interview:
    def __init__(self, forest: Forest, text: str, chooser: Chooser, parts_of_speech: Mapping[str, str]) -> None:
        self._roots = forest.roots
        self._order = bottom_up(forest.roots)
        self._text = text
        self._chooser = chooser
        self._parts_of_speech = parts_of_speech
        self._ruled_out: set[int] = set()

    def _allowed(self, part: Edge | Way) -> bool:
        return id(part) not in self._ruled_out

    @property
    def count(self) -> int:
        return count_trees(self._roots, self._order, self._allowed)

    def heed(self, link: Extent, head: Extent) -> None:
        """Keep the readings in which the phrase that `link` opens belongs to `head`, if there are any."""
        edges = [node.edge for node in self._order if node.edge]
        starts, heads = ({edge.start for edge in edges if edge.word.span.overlaps(span)} for span in (link, head))
        before = set(self._ruled_out)
        for node in self._order:
            for way in node.ways.values():
                rule, last = way.production.rule, way.children[-1]
                opens_here = len(way.children) > 1 and last.start in starts
                if opens_here and rule and not (rule.attaches and way.children[0].head in heads):
                    self._ruled_out.add(id(way))
        if not self.count:
            self._ruled_out = before

    def _best(self, limit: int = 1) -> list[Tree]:
        return best_trees(self._roots, self._order, limit, self._allowed)

    def choose(self) -> Tree:
        """The tree that the answers lead to, or the likeliest of those that they leave."""
        if not self._ask_about_words() or not self._ask_on_forest():
            return self._best()[0]
        trees = self._best(MAX_LISTED)
        explained = [explain(tree, self._text) for tree in trees]
        wording = {explanation: text for each in reversed(explained) for explanation, text in each.items()}
        return trees[compare([frozenset(each) for each in explained], wording, self._chooser)[0]]

    def _live(self) -> list[ForestNode]:
        return live_nodes(self._roots, self._order, self._allowed)

    def _ask_about_words(self) -> bool:
        while True:
            by_start: dict[int, dict[str, list[Edge]]] = {}
            for node in self._live():
                if node.edge:
                    part = self._parts_of_speech.get(node.edge.terminal.partition("[")[0], "a word of the grammar")
                    by_start.setdefault(node.start, {}).setdefault(part, []).append(node.edge)
            parts = next((by_start[start] for start in sorted(by_start) if len(by_start[start]) > 1), None)
            if parts is None:
                return True
            names = sorted(parts, key=lambda name: (min(edge.cost for edge in parts[name]), name))
            span = parts[names[0]][0].word.span
            question = f'What is the word "{self._text[span.start : span.end]}" here?'
            answer = self._chooser.choose(Query("word", question, tuple(names), span))
            if answer is None:
                return False
            self._ruled_out.update(
                id(edge) for at, name in enumerate(names) if at not in answer for edge in parts[name]
            )

    def _ask_on_forest(self) -> bool:
        while self.count > MAX_LISTED and (options := self._attachment_question()):
            qlist = sorted(options, key=lambda explanation: explanation.others, reverse=True)
            texts = [self._wording(options, explanation) for explanation in qlist]
            answer = self._chooser.choose(Query("structure", "Which is meant?", distinct(texts, qlist)))
            if answer is None:
                return False
            self._ruled_out.update(
                id(w) for at, explanation in enumerate(qlist) if at not in answer for w in options[explanation]
            )
        return True

    def _attachment_question(self) -> dict[Explanation, list[Way]] | None:
        """The ways to place the leftmost word that has several, provided that every reading uses one of them."""
        by_word: dict[int, dict[Explanation, list[Way]]] = {}
        live = set(self._live())
        for node in live:
            for way in node.ways.values():
                if self._allowed(way) and live.issuperset(way.children):
                    for explanation in explanations_of(way):
                        by_word.setdefault(explanation.about, {}).setdefault(explanation, []).append(way)
        for about in sorted(by_word):
            options = by_word[about]
            if (
                len(options) > 1
                and sum(self._count_with(options, explanation) for explanation in options) == self.count
            ):
                return options
        return None

    def _only(self, options: dict[Explanation, list[Way]], kept: Explanation) -> set[int]:
        return self._ruled_out | {
            id(way) for explanation, ways in options.items() if explanation != kept for way in ways
        }

    def _count_with(self, options: dict[Explanation, list[Way]], kept: Explanation) -> int:
        ruled_out = self._only(options, kept)
        return count_trees(self._roots, self._order, lambda part: id(part) not in ruled_out)

    def _wording(self, options: dict[Explanation, list[Way]], kept: Explanation) -> str:
        ruled_out = self._only(options, kept)
        tree = best_trees(self._roots, self._order, 1, lambda part: id(part) not in ruled_out)[0]
        return explain(tree, self._text)[kept]
