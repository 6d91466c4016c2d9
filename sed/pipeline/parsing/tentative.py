"""The lattice for a second try at a sentence: with the cues, whole labels, amounts and times."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache

from sed.logic.accounting import FRAMING
from sed.logic.quantities import amount_at, read_value
from sed.logic.times import date_at, may_open_time, read_period
from sed.meaning import costs
from sed.meaning.frames import CaseFrame
from sed.meaning.lattice import Edge, Lattice
from sed.meaning.senses import Extent, Word
from sed.reference.nouns import Nouns
from sed.words.lexicon import Lexicon
from sed.words.morphology import without_s
from sed.words.tokens import TextToken
from sed.world.devices import Devices, catalogue
from sed.world.world import World

# The cues that are terminals of the grammar, with the traits that its semantic rules need of each.
_TERMINALS: dict[str, dict[str, str]] = {
    **{name: {} for name in ("LEVEL", "BRANCH", "RETRACT", "ENSURE", "URGE", "EXCEPT", "CORRELATIVE", "DET", "BOUND")},
    **{name: {} for name in ("ADJ", "ADV", "THAN", "BETWEEN", "DENIAL", "FOLLOWING", "META", "LISTING")},
    "REPAIR": {"repair": ""},
    "MOST": {"quantifier": "a"},
    "MORE": {"quantifier": "a"},
}
# A sentence with one of these may mean something quite other than its plain reading.
_OVERRIDING = frozenset({"RETRACT", "REPAIR", "BRANCH", "META", "DENIAL"})
# These cues only say what sort of thing a noun is for.
_OF_NOUNS = frozenset({"SYNONYM", "PART", "FORM", "MATERIAL"})
_LONGEST_TIME = 9


@lru_cache(10_000)
def _sets(word: str, lexicon: Lexicon) -> bool:
    is_comparative = any(each.traits.get("degree") == "comparative" for each in lexicon.readings(word))
    return is_comparative or any(
        value for each in lexicon.effects(word) for _, value in each.settings if "if_said" not in each.traits
    )


class Extras:
    """The readings of a sentence's words that only the tentative rules can use."""

    def __init__(self, tokens: Sequence[TextToken], lexicon: Lexicon, world: World) -> None:
        self._tokens = tokens
        self._words = [each.text for each in tokens]
        self.lexicon = lexicon
        self._world = world
        self._articles = lexicon.words_only_in("DET")
        self.cues = self._cues()
        # Whether a plain reading that is understood may yet be the wrong one: a thing's whole label wins.
        self.overrides = bool(self._find_labelled(hidden=True))
        self.has_second_thoughts = any(
            name in _OVERRIDING or (start == 0 and name == "FOLLOWING") for start, _, name, _ in self.cues
        )

    @cached_property
    def _labelled(self) -> list[tuple[int, int, str]]:
        return self._find_labelled(hidden=False)

    @property
    def may_ask(self) -> bool:
        """As "Lima is the capital of which country" and "I wonder ..." do, though they begin like statements."""
        has_question_word = any(
            e.category in ("WH", "WHDET") for word in self._words for e in self.lexicon.readings(word)
        )
        return has_question_word or any(start == 0 and "asking" in traits for start, _, _, traits in self.cues)

    @property
    def opens_like_listing(self) -> bool:
        """As "list the ...", "top three by price" and "orders from May" do, though their first word can be a verb."""
        first = self._words[0]
        is_class = any(map(self.is_class, without_s(first)))
        cues = (name for name, traits in self.lexicon.cues(first) if "brings" not in traits)
        return is_class or not {"FOREMOST", "LISTING"}.isdisjoint(cues)

    def is_class(self, word: str) -> bool:
        return not self._world.schema.classes.isdisjoint(self._world.names.called(word))

    @property
    def opens_like_sum(self) -> bool:
        """As "average price of the drills" does, and "average the prices" does not."""
        is_function = self.lexicon.cue(self._words[0], "FUNCTION") is not None
        return is_function and not any(map(self.lexicon.is_closed_class, self._words[1:2]))

    def may_set_something(self, settled: Sequence[Extent]) -> bool:
        """By the words outside the clauses that are `settled`."""
        states = catalogue().states_by_name
        for at, word in enumerate(self._words):
            if settled and any(map(self._tokens[at].span.overlaps, settled)):
                continue
            if _sets(word, self.lexicon) or (word in states and not self._only_says_where(at)):
                return True
            # The number in "room 12" is no value, if that is a room's label.
            if word[0].isdigit() and not any(start < at < end for start, end, _ in self._labelled):
                return True
        levels = [self._tokens[start].span for start, _, category, _ in self.cues if category in ("LEVEL", "COMPLAINT")]
        return any(not any(map(each.overlaps, settled)) for each in levels)

    def may_be_cut(self, phrase: Extent) -> bool:
        """Whether another parse could find in a phrase a verb, a value, or the start of another phrase."""
        inside = self._inside(phrase)
        inside = inside[1:] if inside and self._words[inside[0]] in self._articles else inside
        return not inside or not all(map(self._only_names, inside))

    def has_stray_word(self, phrase: Extent) -> bool:
        """Whether a phrase has a word that can only name something, and names nothing here."""
        lexicon, world = self.lexicon, self._world
        if any(each.category == "SUB" for word in self._words for each in lexicon.readings(word)):
            # A reason or a time may be in any words.
            return False
        nouns = Nouns(world, lexicon)
        # The first word or the last may be a wake word.
        inner = (at for at in self._inside(phrase) if 0 < at < len(self._words) - 1 and self._only_names(at))
        return any(
            not any(world.has_word(each) or nouns.named(each, last_word=True) for each in (word, *lexicon.lemmas(word)))
            for word in map(self._words.__getitem__, inner)
            if not lexicon.is_written(word)
        )

    def is_only_a_deed(self, frame: CaseFrame) -> bool:
        """Whether a clause's verb would be left over in any parse that set something: "fetch the blue lamp"."""
        lexicon, world, verb = self.lexicon, self._world, frame.verb
        effects = [
            each
            for particle in lexicon.effect_particles.get(verb.lemma, ())
            if not particle or particle in self._words
            for each in lexicon.effects(verb.lemma, particle)
        ]
        states = set(map(catalogue().state_called, self._words))
        if any("if_said" not in each.traits or each.settings[0][1] in states for each in effects):
            return False
        at = self._inside(verb.span)
        if len(at) != 1 or self._articles.isdisjoint(self._words[at[0] + 1 : at[0] + 3]):
            # With no article after it, it may be no verb at all.
            return False
        is_cue = any(start <= at[0] < end and "brings" not in traits for start, end, _, traits in self.cues)
        frames_another = any(trait in sense.traits for sense in verb.verbs for trait in FRAMING)
        return not (is_cue or frames_another or world.has_word(verb.text) or world.relations.has_participles)

    def _inside(self, phrase: Extent) -> list[int]:
        return [at for at, token in enumerate(self._tokens) if token.span.overlaps(phrase)]

    def _only_names(self, at: int) -> bool:
        word, lexicon = self._words[at], self.lexicon
        if not word.isalpha() or lexicon.is_closed_class(word):
            return False
        if any(start <= at < end and name not in _OF_NOUNS for start, end, name, _ in self.cues):
            return False
        for each in lexicon.readings(word):
            is_participle = each.traits.get("inflection") in ("participle", "ing")
            if is_participle or each.category == "ADV" or each.lemma in lexicon.effect_particles:
                return False
        return not read_value([word], lexicon, Devices(self._world))

    def _only_says_where(self, at: int) -> bool:
        """As "on" does in "on the table"; but "on the left of" can be cut two ways, and "that is on" may end there."""
        words, lexicon = self._words, self.lexicon
        ends = range(at + 2, len(words) + 1) if may_open_time(words, at + 1, lexicon) else ()
        if any(read_period(words[at + 1 : end], "", lexicon) for end in ends):
            return False
        if self._articles.isdisjoint(words[at + 1 : at + 2]) or lexicon.begins_phrase(" ".join(words[at : at + 3])):
            return False
        return not any(each.category in ("REL", "SUB") for word in words for each in lexicon.readings(word))

    def _edge(
        self, start: int, end: int, terminal: str, traits: Mapping[str, str], cost: int = 0, lemma: str = ""
    ) -> Edge:
        text, span = (
            " ".join(self._words[start:end]),
            Extent(self._tokens[start].span.start, self._tokens[end - 1].span.end),
        )
        nouns = self.lexicon.head_senses(self._words[end - 1]) if terminal in ("N", "MODIFIER") else ()
        return Edge(start, end, terminal, Word(text, lemma or text, span, traits, nouns), cost)

    def _cues(self) -> list[tuple[int, int, str, Mapping[str, str]]]:
        found, words, beginnings = [], self._words, self.lexicon.cue_beginnings
        for start, text in enumerate(words):
            end = start + 1
            while text in beginnings:
                for category, traits in self.lexicon.cues(text):
                    found.append((start, end, category, traits))
                text, end = f"{text} {words[end]}" if end < len(words) else "", end + 1
        return found

    def _find_labelled(self, *, hidden: bool) -> list[tuple[int, int, str]]:
        """Each run of words that is some thing's label, whatever pauses it holds. If `hidden`, only such phrases."""
        found, words, world = [], self._words, self._world
        for start, text in enumerate(words):
            if not hidden and text != "," and world.is_label(text):
                found.append((start, start + 1, text))
            end = start + 1
            while end < len(words) and text != "," and world.begins_name(text):
                word, end = words[end], end + 1
                text = text if word == "," else f"{text} {word}"
                if word != "," and (not hidden or self._is_hidden(start, end)) and world.is_label(text):
                    found.append((start, end, text))
        return found

    def _is_hidden(self, start: int, end: int) -> bool:
        """The scanner does not offer a label that has a function word at either end, or a pause within."""
        words, is_closed = self._words[start:end], self.lexicon.is_closed_class
        return is_closed(words[0]) or is_closed(words[-1]) or "," in words or words[0].isdecimal()

    def _labels(self) -> Iterator[Edge]:
        for start, end, text in self._labelled:
            if self._is_hidden(start, end):
                cost = costs.FUNCTION_WORD_AS_NAME * (end == start + 1)
                yield from (self._edge(start, end, each, {}, cost, text) for each in ("N", "MODIFIER", "NAME"))

    def _edges(self) -> Iterator[Edge]:
        words, lexicon = self._words, self.lexicon
        yield from self._labels()
        for start, end, category, traits in self.cues:
            # A verb that can fetch things has its plain reading, which may yet be answered.
            if category in _TERMINALS and "brings" not in traits:
                yield self._edge(start, end, category, {**_TERMINALS[category], **traits})
        for start, word in enumerate(words):
            if (amount := amount_at(words, start, lexicon)) is not None:
                cost = 0 if amount[1] else costs.NUMBER_AS_AMOUNT
                yield self._edge(start, amount[2], "AMOUNT", {"value": str(amount[0])}, cost)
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

    def lattices(self, plain: Lattice) -> Iterator[Lattice]:
        """A thing's whole label wins over its parts, so at first the labels of several words have no other reading."""
        edges = [*(edge for own in plain for edge in own), *self._edges()]
        for start, end, category, _ in self.cues:
            # "Else" is an adjective only after a word such as "everything".
            before = self.lexicon.readings(self._words[start - 1]) if start else ()
            if category == "BRANCH" and not any("anything" in each.traits for each in before):
                edges = [e for e in edges if (e.start, e.terminal) != (start, "ADJ") or e.end != end]
        for start, end, category, _ in self.cues:
            # The "no" of "no need to" has no other reading.
            if category == "DENIAL":
                edges = [e for e in edges if e.terminal == category or not start <= e.start < end]
        if labels := list(self._longest_labels()):
            outside = (e for e in edges if not any(e.start < end and start < e.end for start, end, _ in labels))
            whole = (
                self._edge(start, end, each, {}, 0, text)
                for start, end, text in labels
                # Only its own sort of noun can follow a label: "the Reading Nook lamp".
                for each in (
                    "N",
                    "NAME",
                    *["MODIFIER"] * any("N" in self._world.categories(e) for e in self._words[end : end + 1]),
                )
            )
            yield self._lattice([*outside, *whole])
        yield self._lattice(edges)

    def _longest_labels(self) -> Iterator[tuple[int, int, str]]:
        reached = 0
        for start, end, text in sorted(self._labelled, key=lambda each: (each[0], -each[1])):
            if start >= reached and end > start + 1:
                reached = end
                yield start, end, text

    def _lattice(self, every: Sequence[Edge]) -> Lattice:
        lattice: list[list[Edge]] = [[] for _ in self._words]
        for edge in every:
            lattice[edge.start].append(edge)
        # An idle phrase is passed over with the word before it, or at the very start with the word after it.
        skips = sorted((start, end) for start, end, category, _ in self.cues if category == "IDLE")
        # Not so the "first" of "the first two".
        skips = [(start, end) for start, end in skips if not start or self._words[start - 1] not in self._articles]
        skips += [
            (at, at + 1)
            for at, word in enumerate(self._words)
            if word == "," and any(at in each or at + 1 in each for each in skips)
        ]
        for start, end in sorted(skips):
            for edges in lattice[:start]:
                edges += [e._replace(end=end, cost=e.cost + costs.IDLE_PHRASE) for e in edges if e.end == start]
        for start, end in sorted(skips, reverse=True):
            if end < len(lattice) and (start == 0 or any(each[1] == start for each in skips)):
                lattice[start] += [e._replace(start=start, cost=e.cost + costs.IDLE_PHRASE) for e in lattice[end]]
        return lattice

    def skipped(self) -> list[Edge]:
        """The phrases that are idle only in a question, or only in a command."""
        return [
            self._edge(start, end, "IDLE", {})
            for start, end, name, traits in self.cues
            if name == "IDLE" and traits.keys() & {"asking", "commanding"}
        ]
