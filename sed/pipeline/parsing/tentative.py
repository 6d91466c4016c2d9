"""The lattice for a second try at a sentence: with the cues, whole labels, amounts and times."""

from collections.abc import Iterator, Mapping, Sequence

from sed.compiling.quantities import amount_at, fraction_at
from sed.compiling.times import date_at, may_open_time, read_period
from sed.meaning import costs
from sed.meaning.lattice import Edge, Lattice
from sed.meaning.senses import Extent, Word
from sed.pipeline.parsing.clues import Clues

# The cues that are terminals of the grammar, with the traits that its semantic rules need of each.
_TERMINALS: dict[str, dict[str, str]] = {
    **{name: {} for name in ("LEVEL", "BRANCH", "RETRACT", "ENSURE", "URGE", "EXCEPT", "CORRELATIVE", "DET", "BOUND")},
    **{name: {} for name in ("ADJ", "ADV", "THAN", "BETWEEN", "DENIAL", "FOLLOWING", "META", "LISTING", "NEEDING")},
    **{name: {} for name in ("P", "COMPARING", "SORTING", "DIRECTION", "CUT", "ONLY", "WHETHER")},
    "WHICHEVER": {"quantifier": "every"},
    "REPAIR": {"repair": ""},
    "MOST": {"quantifier": "a"},
    "MORE": {"quantifier": "a"},
}
_LONGEST_TIME = 9


class Extras:
    """The readings of a sentence's words that only the tentative rules can use."""

    def __init__(self, clues: Clues) -> None:
        self._clues = clues
        self._tokens, self._words = clues.tokens, clues.words
        self._lexicon, self._world = clues.lexicon, clues.world

    def _edge(
        self, start: int, end: int, terminal: str, traits: Mapping[str, str], cost: int = 0, lemma: str = ""
    ) -> Edge:
        text, span = (
            " ".join(self._words[start:end]),
            Extent(self._tokens[start].span.start, self._tokens[end - 1].span.end),
        )
        nouns = self._lexicon.head_senses(self._words[end - 1]) if terminal in ("N", "MODIFIER") else ()
        return Edge(start, end, terminal, Word(text, lemma or text, span, traits, nouns), cost)

    def _labels(self) -> Iterator[Edge]:
        for start, end, text in self._clues.labelled:
            if self._clues.is_hidden(start, end):
                cost = costs.FUNCTION_WORD_AS_NAME * (end == start + 1)
                yield from (self._edge(start, end, each, {}, cost, text) for each in ("N", "MODIFIER", "NAME"))

    def _edges(self) -> Iterator[Edge]:
        words, lexicon = self._words, self._lexicon
        yield from self._labels()
        for start, end, category, traits in self._clues.cues:
            # A verb that can fetch things has its plain reading, which may yet be answered.
            if category in _TERMINALS and "brings" not in traits:
                yield self._edge(start, end, category, {**_TERMINALS[category], **traits})
        for start, word in enumerate(words):
            if (amount := amount_at(words, start, lexicon)) is not None:
                cost = 0 if amount[1] else costs.NUMBER_AS_AMOUNT
                yield self._edge(start, amount[2], "AMOUNT", {"value": str(amount[0])}, cost)
            elif (amount := fraction_at(words, start, lexicon)) is not None:
                yield self._edge(start, amount[2], "AMOUNT", {"value": str(amount[0])}, costs.NUMBER_AS_AMOUNT)
            if self._is_only_in_labels(start):
                yield self._edge(start, start + 1, "MODIFIER", {}, costs.LABEL_WORD_AS_MODIFIER)
            if lexicon.is_closed_class(word) and start + 2 < len(words) and word not in self._clues.articles:
                # The "under cabinet" of "under cabinet lights", where a name begins so.
                beginning = self._world.begins_name(" ".join(words[start : start + 2]))
                yield from [self._edge(start, start + 2, "MODIFIER", {}, costs.LABEL_WORD_AS_MODIFIER)] * beginning
            may_be_time = may_open_time(words, start, lexicon)
            if may_be_time and (date := date_at(words, start, lexicon)):
                yield self._edge(start, date[1], "DATE", {})
            ends = range(min(len(words), start + _LONGEST_TIME), start, -1) if may_be_time else ()
            if end := next((end for end in ends if read_period(words[start:end], "", lexicon)), 0):
                yield self._edge(start, end, "ADV", {"role": "time"}, costs.TIME_AS_ADVERB)
            if word in lexicon.effect_particles:
                # A verb that has an effect may take an object or do without, whatever its entry says.
                senses = lexicon.verb_senses(word)
                senses += tuple(lexicon.sense(word, "", each) for each in ("any_object", "any_none"))
                verb = Word(word, word, self._tokens[start].span, {"inflection": "base"}, (), senses)
                yield from (
                    Edge(start, start + 1, f"V[base,{each}]", verb, costs.VERB_BY_EFFECT) for each in ("none", "object")
                )

    def _is_only_in_labels(self, at: int) -> bool:
        """Whether a word is only a verb, yet is in some name with the next word: the "grow" of "grow light"."""
        word, following = self._words[at], self._words[at + 1 : at + 2]
        categories = {reading.category for reading in self._lexicon.readings(word)}
        if categories != {"V"} or not following:
            return False
        bearers = set(self._world.names.mentioning(word))
        return any(
            not bearers.isdisjoint(self._world.names.mentioning(spelling))
            for spelling in self._lexicon.spellings(following[0])
        )

    def lattices(self, plain: Lattice) -> Iterator[Lattice]:
        """A thing's whole label wins over its parts, so at first the labels of several words have no other reading."""
        edges = [*(edge for own in plain for edge in own), *self._edges()]
        for start, end, category, _ in self._clues.cues:
            # "Else" is an adjective only after a word such as "everything".
            before = self._lexicon.readings(self._words[start - 1]) if start else ()
            if category == "BRANCH" and not any("anything" in reading.traits for reading in before):
                edges = [edge for edge in edges if (edge.start, edge.terminal) != (start, "ADJ") or edge.end != end]
        for start, end, category, _ in self._clues.cues:
            # The words of "no need to" and "in descending order of" have no other reading.
            is_cut = category == "CUT" and any(edge.terminal == "ONLY" and edge.start == end + 1 for edge in edges)
            if is_cut or category in ("DENIAL", "SORTING", "WHETHER"):
                edges = [edge for edge in edges if edge.terminal == category or not start <= edge.start < end]
        if labels := list(self._longest_labels()):
            outside = (
                edge for edge in edges if not any(edge.start < end and start < edge.end for start, end, _ in labels)
            )
            whole = (
                self._edge(start, end, each, {}, 0, text)
                for start, end, text in labels
                # Only its own sort of noun can follow a label: "the Reading Nook lamp".
                for each in (
                    "N",
                    "NAME",
                    *["MODIFIER"] * any("N" in self._world.categories(word) for word in self._words[end : end + 1]),
                )
            )
            yield self._lattice([*outside, *whole])
        yield self._lattice(edges)

    def _longest_labels(self) -> Iterator[tuple[int, int, str]]:
        reached = 0
        for start, end, text in sorted(self._clues.labelled, key=lambda each: (each[0], -each[1])):
            if start >= reached and end > start + 1:
                reached = end
                yield start, end, text

    def _lattice(self, every: Sequence[Edge]) -> Lattice:
        lattice: list[list[Edge]] = [[] for _ in self._words]
        for edge in every:
            lattice[edge.start].append(edge)
        # An idle phrase is passed over with the word before it, or at the very start with the word after it.
        skips = sorted((start, end) for start, end, category, _ in self._clues.cues if category == "IDLE")
        # Not so the "first" of "the first two".
        skips = [
            (start, end) for start, end in skips if not start or self._words[start - 1] not in self._clues.articles
        ]
        skips += [
            (at, at + 1)
            for at, word in enumerate(self._words)
            if word == "," and any(at in skip or at + 1 in skip for skip in skips)
        ]
        for start, end in sorted(skips):
            for edges in lattice[:start]:
                edges += [
                    edge._replace(end=end, cost=edge.cost + costs.IDLE_PHRASE) for edge in edges if edge.end == start
                ]
        for start, end in sorted(skips, reverse=True):
            if end < len(lattice) and (start == 0 or any(skip[1] == start for skip in skips)):
                lattice[start] += [
                    edge._replace(start=start, cost=edge.cost + costs.IDLE_PHRASE) for edge in lattice[end]
                ]
        return lattice

    def skipped(self) -> list[Edge]:
        """The phrases that are idle only in a question, or only in a command."""
        return [
            self._edge(start, end, "IDLE", {})
            for start, end, name, traits in self._clues.cues
            if name == "IDLE" and traits.keys() & {"asking", "commanding"}
        ]
