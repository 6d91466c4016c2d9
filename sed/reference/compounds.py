"""Names whose last word is not what the thing is: `SoapBar` is soap, and `PotatoSliced` is potato."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Protocol

from sed.meaning.senses import NounSense
from sed.world.names import names_of, without_number
from sed.world.terms import Things
from sed.world.world import World

PORTION = "portion"
# A word that is in more names than this is no clue to any of them.
_MAX_BEARERS = 2000


class Thesaurus(Protocol):
    def __hash__(self) -> int: ...

    def head_senses(self, name: str) -> tuple[NounSense, ...]: ...

    def spellings(self, noun: str) -> Sequence[str]:
        """A noun in the singular and the plural."""

    def synonyms(self, noun: str) -> Sequence[str]:
        """The nouns that the lexicon says are used for this one."""

    def is_participle(self, form: str) -> bool: ...

    def cue(self, words: str, category: str) -> Mapping[str, str] | None: ...


class Compounds:
    def __init__(self, world: World, thesaurus: Thesaurus) -> None:
        self._world = world
        self._thesaurus = thesaurus

    def sort_of(self, noun: str) -> str:
        """Whether a noun is a "portion" of stuff, a "package" for it, or neither."""
        return (self._thesaurus.cue(noun, "FORM") or {}).get("sort", "")

    def noun_in(self, words: Sequence[str]) -> Sequence[str]:
        """A name up to its noun."""
        words = without_number(words)
        return words[:-1] if len(words) > 1 and self._thesaurus.is_participle(words[-1]) else words

    def _names_with(self, word: str) -> Iterator[tuple[str, Sequence[str]]]:
        bearers = self._world.names.mentioning(word)
        for term in set(bearers) if len(bearers) <= _MAX_BEARERS else ():
            yield from ((term, without_number(words)) for words in names_of(self._world.facts, term))

    def treated(self, noun: str) -> list[str]:
        """The classes that are named for this noun and then for what was done to it."""
        classes, names, found = self._world.schema.classes, self._world.names, []
        for spelling in self._thesaurus.spellings(noun):
            bearers = names.mentioning(spelling)
            for term in classes.intersection(bearers) if bearers and len(bearers) <= _MAX_BEARERS else ():
                for name in names_of(self._world.facts, term):
                    words = without_number(name) if len(name) > 1 else name
                    if words[-2:-1] == [spelling] and self._thesaurus.is_participle(words[-1]):
                        found.append(term)
        return found

    def packed(self, noun: str) -> dict[str, str]:
        """The terms that are named for a portion or a package of this noun, each with which of the two it is."""
        # A paper bag is made of paper, and holds none.
        is_material = self._thesaurus.cue(noun, "MATERIAL") is not None
        return {
            term: sort
            for spelling in self._thesaurus.spellings(noun)
            for term, words in self._names_with(spelling)
            if words[-2:-1] == [spelling] and (sort := self.sort_of(words[-1])) and (sort == PORTION or not is_material)
        }

    def made_into(self, form: str) -> list[str]:
        """The classes of stuff that is in this form by its name, as `BreadSliced` is for "slice"."""
        classes = self._world.schema.classes
        return [term for word in self._made(form) for term, _ in self._names_with(word) if term in classes]

    def _made(self, form: str) -> list[str]:
        made = (self._thesaurus.cue(form, "FORM") or {}).get("made")
        return made.split("|") if made else []

    def in_form(self, things: Things, form: str, *, exactly: bool) -> Things:
        """The things whose names say that they are in this form, or if not `exactly`, in any of its sort."""
        words, sort = {*self._thesaurus.spellings(form), *self._made(form)}, self.sort_of(form)

        def fits(thing: str) -> bool:
            terms = (thing, *self._world.schema.types(thing))
            said = (word for term in terms for name in names_of(self._world.facts, term) for word in name)
            return any(word in words or (not exactly and self.sort_of(word) == sort) for word in said)

        return frozenset(filter(fits, things if len(things) <= _MAX_BEARERS else ()))
