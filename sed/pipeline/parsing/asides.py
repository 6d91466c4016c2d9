"""What speakers say of themselves around a command: "I'm about to bake, so ...", "..., the glare annoys me".

Such a remark can be in any words, so it is not parsed. It is passed over only if none of them could bear on the rest.
"""

from collections.abc import Iterator, Sequence

from sed.words.lexicon import Lexicon
from sed.words.tokens import Sentence
from sed.world.devices import catalogue
from sed.world.world import World

_SHORTEST = 3
_LONGEST_NAME = 2
_BINDING = frozenset({"SUB", "NOT", "EXCEPT", "NUM", "MODAL", "THEN", "CONJ", "INTJ"})
_BINDING_CUES = frozenset(
    {"RETRACT", "REPAIR", "BRANCH", "DENIAL", "UNTOUCHED", "DAY", "CLOCK", "MEASURE", "LEVEL", "PLACE"}
)


def asides(
    words: Sequence[str], cues: Sequence[tuple[int, int, str]], lexicon: Lexicon, world: World
) -> Iterator[tuple[int, int]]:
    """Where each begins and ends: from the start to a "so", or from the last comma on."""
    ends = (end for start, end, name in cues if name == "THEREFORE")
    starts = [at + 1 for at, word in enumerate(words) if word == ","][-1:]
    spans = [(0, end - 1, end) for end in ends][:1] + [(start, len(words), len(words)) for start in starts]
    for start, last, end in spans:
        own = [word for word in words[start:last] if word != ","]
        is_bound = any(start <= at < last and name in _BINDING_CUES for at, _, name in cues)
        is_personal = any(
            reading.traits.get("refers") == "speaker" for word in own for reading in lexicon.readings(word)
        )
        if len(own) >= _SHORTEST and is_personal and not is_bound and all(_is_free(e, lexicon, world) for e in own):
            yield start, end


def _is_free(word: str, lexicon: Lexicon, world: World) -> bool:
    """Whether a word neither names, sets, denies, counts, nor points back at anything."""
    readings = lexicon.readings(word)
    if any(reading.category in _BINDING or "negative" in reading.traits for reading in readings):
        return False
    if lexicon.is_closed_class(word):
        return not catalogue().state_called(word) and all(
            reading.traits.get("refers") in (None, "speaker") for reading in readings
        )
    lemmas = {word, *(reading.lemma for reading in readings)}
    sets = any(value for lemma in lemmas for effect in lexicon.effects(lemma) for _, value in effect.settings)
    return bool(readings) and word.isalpha() and not (sets or any(map(world.has_word, lemmas)))


def with_afterthought_joined(found: list[Sentence], lexicon: Lexicon) -> list[Sentence]:
    """A speech recogniser puts a stop where the speaker paused: "Set the light to sixty. in the pantry"."""
    if len(found) < 2 or found[-2].stop != "." or found[-1].stop or not found[-2].tokens[0].has_capital:
        return found
    first, *rest = found[-1].tokens
    is_phrase = not first.has_capital and any(reading.category == "P" for reading in lexicon.readings(first.text))
    # With nothing but an article and a name after its preposition, it can be no clause.
    name = [token.text for token in rest if token.text not in lexicon.words_only_in("DET")]
    if not (is_phrase and 0 < len(name) <= _LONGEST_NAME) or any(map(lexicon.is_closed_class, name)):
        return found
    return [*found[:-2], Sentence((*found[-2].tokens, *found[-1].tokens), "")]
