"""Things and events in words."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from sed.base.phrasebook import phrasebook
from sed.meaning.frames import Description, Sort
from sed.meaning.senses import Extent, Word
from sed.reference.describing import Describer
from sed.reference.focus import Mention
from sed.reference.heads import HeadResolver
from sed.world.devices import Devices
from sed.world.history import Event
from sed.world.names import words_of
from sed.world.terms import HEARER, SPEAKER, TYPE, Things, is_builtin
from sed.world.told import SEVERAL, is_told

_MAX_LISTED = 8
_MAX_TRIED = 12


def number_word(count: int) -> str:
    words: list[str] = phrasebook()["numbers"]
    return words[count] if count < len(words) else f"{count:,}"


def listed(items: Sequence[str], conjunction: str = "and") -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?", "!")) else ".")


class Wording:
    def __init__(self, heads: HeadResolver, denotes: Callable[[str], Things]) -> None:
        """`denotes` interprets a phrase, so that only a description that is understood as meant gets said."""
        self.heads = heads
        self._describer = Describer(heads)
        self._denotes = cache(denotes)
        self.avoided: list[str] = []
        # What has been named so far, which the next turn may refer back to.
        self.mentions: list[Mention] = []

    def thing(self, name: str, avoiding: Sequence[str] = ()) -> str:
        """ "The cube on the table" is no answer to "which cube is on the table?", so some words are best avoided."""
        if name in (SPEAKER, HEARER):
            return "you" if name == SPEAKER else "me"
        describer = self._describer
        if is_told(name) and self._is_alone(name):
            self._mention(frozenset([name]))
            return describer.name(name)
        if not describer.has_namesake(name) if describer.has_label(name) else describer.is_one_of_many(name):
            self._mention(frozenset([name]))
            return self._describer.name(name)
        avoided = [*self.avoided, *avoiding]

        def is_avoided(text: str) -> bool:
            return any(f" {words.lower()} " in f"{text.lower()} "[len("the ") :] for words in avoided)

        # The first will usually do, and the later ones take the facts of all its rivals to find.
        first, again = itertools.tee(itertools.islice(self._describer.attempts(name), _MAX_TRIED))
        attempts = itertools.chain(itertools.filterfalse(is_avoided, first), filter(is_avoided, again))
        self._mention(frozenset([name]))
        return next((text for text in attempts if self._denotes(text) == {name}), self._describer.name(name))

    def _is_alone(self, thing: str) -> bool:
        """Whether a told thing has a name, a count or a noun that is all its own."""
        world = self.heads.world
        has_rival = any(len(world.facts.subjects(TYPE, kind)) > 1 for kind in world.schema.types(thing)[:1])
        return not has_rival or self._describer.has_label(thing) or bool(world.facts.objects(thing, SEVERAL))

    def is_thing(self, term: str) -> bool:
        """Not a class, nor a value such as `:Red`, of which nothing is said."""
        world = self.heads.world
        return world.is_individual(term) and (
            is_told(term)
            or self._describer.has_label(term)
            or term in (SPEAKER, HEARER)
            or any(not is_builtin(prop) for prop, _ in world.facts.about(term))
            or ("physical" in self.heads.nouns.kinds_of(term) and not self._describer.is_value(term))
        )

    def term(self, term: str) -> str:
        label = self.heads.world.label(term)
        return label if " " in label or self._describer.has_label(term) else " ".join(words_of(label)) or label

    def unit_of(self, thing: str, prop: str) -> str:
        return Devices(self.heads.world).unit_of(thing, prop)

    def things(self, names: Iterable[str], avoiding: Sequence[str] = ()) -> str:
        ordered = sorted(names) if isinstance(names, frozenset | set) else list(names)
        texts: list[str] = []
        self.heads.world.names.expect(map(self._describer.name, ordered[:_MAX_LISTED]))
        for name in ordered[:_MAX_LISTED]:
            texts.append(self.thing(name, [*avoiding, *texts]))
        if len(ordered) > 1:
            self._mention(frozenset(ordered))
        return listed(texts + [f"{len(ordered) - _MAX_LISTED:,} more"] * (len(ordered) > _MAX_LISTED))

    def _mention(self, things: Things) -> None:
        nouns = self.heads.nouns
        self.mentions.append(
            mention_of(nouns.noun_for(min(things)), len(things) > 1, things, nouns.kinds_of(min(things)))
        )

    def event(self, event: Event, *, ongoing: bool = False) -> str:
        verb, participle, rest = phrasebook()["events"][event.acts[0]]
        # The theme comes first, so that it is what "it" will mean; and it must not be described by its goal.
        roles = {"theme": self.things(event.roles["theme"], ["on", "under"] * ("goal" in event.roles))}
        if "{goal}" in rest:
            roles["goal"] = self.things(event.roles["goal"], [roles["theme"]])
        relation = phrasebook()["relations"].get(event.relation, event.relation.replace("_", " "))
        return f"{participle if ongoing else verb} {rest.format(relation=relation, **roles)}"


def mention_of(noun: str, plural: bool, things: Things, kinds: frozenset[str]) -> Mention:
    nowhere = Extent(0, 0)
    return Mention(Description(Word(noun, noun, nowhere, {}), nowhere, Sort.NOUN, "the", plural), things, kinds)
