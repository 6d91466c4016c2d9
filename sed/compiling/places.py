"""Where a command applies: a named place, "in here", "upstairs", or with nothing said, the speaker's room."""

from sed.compiling.accounting import Surroundings
from sed.compiling.quantities import cue_at
from sed.world.devices import Devices, catalogue
from sed.world.geometry import number_of
from sed.world.paths import follow
from sed.world.terms import Things

_LONGEST_NAME = 3


class Places:
    def __init__(self, around: Surroundings) -> None:
        self._around = around
        self._world = around.world
        self._nouns = around.resolver.heads.nouns

    @property
    def here(self) -> Things:
        """The speaker's room. If the speaker is on a sofa, that is the room that the sofa is in."""
        if said := self._said_to_be():
            return said
        relations, speaker = self._world.relations, self._around.resolver.heads.speaker("speaker")
        holders = follow(self._world.facts, relations.holder, speaker)
        if not any(self.is_place(holder) for holder in holders if isinstance(holder, str)):
            holders = follow(self._world.facts, relations.holder, holders) or holders
        return frozenset(holder for holder in holders if isinstance(holder, str))

    def _said_to_be(self) -> Things:
        """Where the utterance last says that the speaker is: "I'm down in the cellar, so put the light on"."""
        lexicon, words = self._around.lexicon, [token.text for token in self._around.tokens]
        for at in reversed(range(len(words))):
            if opening := cue_at(words, at, "PRESENCE", lexicon):
                start = opening[1] + (not lexicon.words_only_in("DET").isdisjoint(words[opening[1] : opening[1] + 1]))
                names = (" ".join(words[start:end]) for end in range(min(len(words), start + _LONGEST_NAME), start, -1))
                if places := next(filter(None, map(self.called, names)), None):
                    return places
        return frozenset()

    def is_place(self, thing: str) -> bool:
        """Whether a thing is a room or an area, rather than a device or a piece of furniture with nothing in it."""
        kinds = self._nouns.kinds_of(thing)
        return (
            "place" in kinds
            and not Devices(self._world).kinds_of(thing)
            and ("room" in kinds or "furniture" not in kinds or self.holds_things(thing))
        )

    def contents(self, places: Things) -> Things:
        """All that is in or on some places, however deep."""
        return self._world.reach.leading_to(self._world.relations.holders, places)

    def holds_things(self, thing: str) -> bool:
        return bool(follow(self._world.facts, self._world.relations.holder, [thing], backwards=True))

    def called(self, words: str) -> Things:
        """The places that bear exactly this name."""
        if catalogue().state_called(words) and not self._world.is_label(words):
            # A door that is open is not in "the open", which is outside.
            return frozenset()
        named = self._nouns.named(words, last_word=False).entities
        return frozenset(each for each in named if self.holds_things(each) or self.is_place(each))

    def by_cue(self, words: list[str]) -> Things | str | None:
        """The places that words such as "in here" or "upstairs" mean; or "all"; or "unknown"."""
        text = " ".join(words)
        cue = self._around.lexicon.cue(text, "PLACE")
        if cue is None:
            return None
        if cue["place"] == "here":
            return self.here or "unknown"
        if own := self.called(words[-1]):
            return own if cue["place"] != "all" or len(own) == 1 else "all"
        return "all" if cue["place"] == "all" else self._floors(above=cue["place"] == "above") or "unknown"

    def _floors(self, *, above: bool) -> Things:
        """By their levels: upstairs is any floor above the ground floor."""
        facts = self._world.facts
        levels = {
            floor: level
            for prop in self._world.relations.named("level")
            for floor in facts.table(prop)
            if self.holds_things(floor) and (level := number_of(facts, floor, prop)) is not None
        }
        ground = min((each for each in levels.values() if each >= 0), default=0)
        return frozenset(floor for floor, level in levels.items() if (level > ground if above else level == ground))
