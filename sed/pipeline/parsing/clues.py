"""What the words of a sentence show before it is parsed: its cues, its whole labels, and what it might be."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from sed.compiling.accounting import FRAMING
from sed.compiling.commands.requests import world_effects
from sed.compiling.quantities import read_value
from sed.compiling.times import may_open_time, read_period
from sed.meaning.frames import CaseFrame
from sed.meaning.senses import Extent
from sed.pipeline.parsing.asides import asides
from sed.reference.nouns import Nouns
from sed.words.lexicon import Lexicon
from sed.words.morphology import without_s
from sed.words.tokens import TextToken
from sed.world.devices import Devices, catalogue
from sed.world.world import World

# A sentence with one of these may mean something quite other than its plain reading.
_OVERRIDING = frozenset({"RETRACT", "REPAIR", "BRANCH", "META", "DENIAL"})
_OF_SETTINGS = frozenset({"LEVEL", "COMPLAINT", "NEEDING"})
# These cues only say more of a verb or a noun, and make no other part of speech of it.
_OF_VERBS = frozenset({"HOLDING", "VAGUE", "LASTING", "LIGHT", "HAPPENING"})
_OF_NOUNS = frozenset({"SYNONYM", "PART", "FORM", "MATERIAL"})
_SHORTEST_COMMAND = 4


def _sets(word: str, lexicon: Lexicon) -> bool:
    for reading in lexicon.readings(word):
        if reading.traits.get("degree") == "comparative":
            return True
    effects = lexicon.effects(word)
    return bool(effects) and any(
        value for effect in effects if "if_said" not in effect.traits for _, value in effect.settings
    )


class Clues:
    def __init__(self, tokens: Sequence[TextToken], lexicon: Lexicon, world: World) -> None:
        self.tokens = tokens
        self.words = [token.text for token in tokens]
        self.lexicon = lexicon
        self.world = world
        self.articles = lexicon.words_only_in("DET")
        self.cues = self._cues()
        is_home = len(tokens) > _SHORTEST_COMMAND and Devices(world).exist
        self.asides = list(asides(self.words, [cue[:3] for cue in self.cues], lexicon, world)) if is_home else []
        self.cues += [(start, end, "IDLE", {}) for start, end in self.asides]
        # Whether a plain reading that is understood may yet be the wrong one: a thing's whole label wins.
        self.overrides = bool(self._find_labelled(hidden=True))
        self.has_second_thoughts = any(
            name in _OVERRIDING or (start == 0 and name == "FOLLOWING") for start, _, name, _ in self.cues
        )

    @cached_property
    def labelled(self) -> list[tuple[int, int, str]]:
        return self._find_labelled(hidden=False)

    @property
    def may_ask(self) -> bool:
        """As "Lima is the capital of which country" and "I wonder ..." do, though they begin like statements."""
        has_question_word = any(
            reading.category in ("WH", "WHDET") for word in self.words for reading in self.lexicon.readings(word)
        )
        return has_question_word or any(start == 0 and "asking" in traits for start, _, _, traits in self.cues)

    @property
    def opens_like_listing(self) -> bool:
        """As "list the ...", "top three by price" and "orders from May" do, though their first word can be a verb."""
        first = self.words[0]
        is_class = any(map(self.is_class, without_s(first)))
        cues = (name for name, traits in self.lexicon.cues(first) if "brings" not in traits)
        return is_class or not {"FOREMOST", "LISTING"}.isdisjoint(cues)

    def is_class(self, word: str) -> bool:
        return not self.world.schema.classes.isdisjoint(self.world.names.called(word))

    @property
    def opens_like_sum(self) -> bool:
        """As "average price of the drills" does, and "average the prices" does not."""
        is_function = self.lexicon.cue(self.words[0], "FUNCTION") is not None
        return is_function and not any(map(self.lexicon.is_closed_class, self.words[1:2]))

    def may_set_something(self, settled: Sequence[Extent]) -> bool:
        """By the words outside the clauses that are `settled`."""
        states = catalogue().states_by_name
        for at, word in enumerate(self.words):
            if settled and any(map(self.tokens[at].span.overlaps, settled)):
                continue
            if _sets(word, self.lexicon) or (word in states and not self._only_says_where(at)):
                return True
            # The number in "room 12" is no value, if that is a room's label.
            if word[0].isdigit() and not any(start < at < end for start, end, _ in self.labelled):
                return True
        levels = [self.tokens[start].span for start, _, category, _ in self.cues if category in _OF_SETTINGS]
        return any(not any(map(span.overlaps, settled)) for span in levels)

    @property
    def may_name_anything(self) -> bool:
        """A reason or a time may be in any words, and "neither" needs nothing to refer to."""
        readings = (reading for word in self.words for reading in self.lexicon.readings(word))
        return any(reading.category == "SUB" or reading.traits.get("quantifier") == "no" for reading in readings)

    def is_idle(self, word: Extent) -> bool:
        """Whether a word is part of a longer phrase that says nothing, as the "go" of "go ahead and" is."""
        idle = (self.tokens[start:end] for start, end, name, _ in self.cues if name == "IDLE" and end > start + 1)
        return any(token.span == word for tokens in idle for token in tokens)

    def is_particle(self, word: Extent) -> bool:
        """Whether a word has an effect together with the verb before it, as the "off" of "switch off" does."""
        return any(at and self.lexicon.effects(*self.words[at - 1 : at + 1]) for at in self._inside(word)[:1])

    def may_be_cut(self, phrase: Extent) -> bool:
        """Whether another parse could find in a phrase a verb, a value, or the start of another phrase."""
        inside = self._inside(phrase)
        inside = inside[1:] if inside and self.words[inside[0]] in self.articles else inside
        return not inside or not all(map(self._only_names, inside))

    def has_stray_word(self, phrase: Extent) -> bool:
        """Whether a phrase has a word that can only name something, and names nothing here."""
        lexicon, world = self.lexicon, self.world
        nouns = Nouns(world, lexicon)
        # The first word or the last may be a wake word.
        inner = (at for at in self._inside(phrase) if 0 < at < len(self.words) - 1 and self._only_names(at))
        return any(
            not any(world.has_word(each) or nouns.named(each, last_word=True) for each in (word, *lexicon.lemmas(word)))
            for word in map(self.words.__getitem__, inner)
            if not lexicon.is_written(word)
        )

    def is_only_a_deed(self, frame: CaseFrame) -> bool:
        """Whether a clause's verb would be left over in any parse that set something: "fetch the blue lamp"."""
        lexicon, world, verb = self.lexicon, self.world, frame.verb
        effects = [
            effect
            for particle in lexicon.effect_particles.get(verb.lemma, ())
            if not particle or particle in self.words
            for effect in lexicon.effects(verb.lemma, particle)
        ]
        states = set(map(catalogue().state_called, self.words))
        if any("if_said" not in effect.traits or effect.settings[0][1] in states for effect in effects):
            return False
        at = self._inside(verb.span)
        if len(at) != 1 or self.articles.isdisjoint(self.words[at[0] + 1 : at[0] + 3]):
            # With no article after it, it may be no verb at all.
            return False
        cues = (name for start, end, name, traits in self.cues if start <= at[0] < end and "brings" not in traits)
        is_cue = not _OF_VERBS.issuperset(cues)
        frames_another = any(trait in sense.traits for sense in verb.verbs for trait in FRAMING)
        return not (is_cue or frames_another or world.has_word(verb.text) or world_effects(verb.lemma, world, lexicon))

    def _inside(self, phrase: Extent) -> list[int]:
        return [at for at, token in enumerate(self.tokens) if token.span.overlaps(phrase)]

    def _only_names(self, at: int) -> bool:
        word, lexicon = self.words[at], self.lexicon
        if not word.isalpha() or lexicon.is_closed_class(word):
            return False
        if any(start <= at < end and name not in _OF_NOUNS for start, end, name, _ in self.cues):
            return False
        for reading in lexicon.readings(word):
            is_participle = reading.traits.get("inflection") in ("participle", "ing")
            if (
                is_participle
                or reading.category not in ("N", "NAME", "ADJ", "V")
                or reading.lemma in lexicon.effect_particles
            ):
                return False
        return not read_value([word], lexicon, Devices(self.world))

    def _only_says_where(self, at: int) -> bool:
        """As "on" does in "on the table"; but "on the left of" can be cut two ways, and "that is on" may end there."""
        words, lexicon = self.words, self.lexicon
        ends = range(at + 2, len(words) + 1) if may_open_time(words, at + 1, lexicon) else ()
        if any(read_period(words[at + 1 : end], "", lexicon) for end in ends):
            return False
        if self.articles.isdisjoint(words[at + 1 : at + 2]) or lexicon.begins_phrase(" ".join(words[at : at + 3])):
            return False
        return not any(reading.category in ("REL", "SUB") for word in words for reading in lexicon.readings(word))

    def _cues(self) -> list[tuple[int, int, str, Mapping[str, str]]]:
        found, words, beginnings = [], self.words, self.lexicon.cue_beginnings
        for start, text in enumerate(words):
            end = start + 1
            while text in beginnings:
                for category, traits in self.lexicon.cues(text):
                    found.append((start, end, category, traits))
                text, end = f"{text} {words[end]}" if end < len(words) else "", end + 1
        return found

    def _find_labelled(self, *, hidden: bool) -> list[tuple[int, int, str]]:
        """Each run of words that is some thing's label, whatever pauses it holds. If `hidden`, only such phrases."""
        found, words, world = [], self.words, self.world
        for start, text in enumerate(words):
            if not hidden and text != "," and world.is_label(text):
                found.append((start, start + 1, text))
            end = start + 1
            while end < len(words) and text != "," and world.begins_name(text):
                word, end = words[end], end + 1
                text = text if word == "," else f"{text} {word}"
                if word != "," and (not hidden or self.is_hidden(start, end)) and world.is_label(text):
                    found.append((start, end, text))
        return found

    def is_hidden(self, start: int, end: int) -> bool:
        """The scanner does not offer a label that has a function word at either end, or a pause within."""
        words, is_closed = self.words[start:end], self.lexicon.is_closed_class
        return is_closed(words[0]) or is_closed(words[-1]) or "," in words or words[0].isdecimal()
