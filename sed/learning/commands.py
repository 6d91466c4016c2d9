"""Commands for the tagger to learn from. A treebank has few, but each of its infinitives is one without its "to"."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence

from sed.learning.tags import Tagged
from sed.words.lexicon import Lexicon
from sed.words.tagger import Tag
from sed.words.tokens import TextToken

_SHORTEST, _LONGEST = 3, 14
_BEGINS_OBJECT = (Tag.DETERMINER, Tag.PRONOUN, Tag.NOUN, Tag.ADJECTIVE, Tag.NUMBER, Tag.PARTICLE)
_JOINTS = (Tag.PAUSE, Tag.CONJUNCTION)

_TaggedWords = list[tuple[TextToken, Tag]]


def _verb_phrases(sentences: Sequence[Tagged]) -> Iterator[_TaggedWords]:
    for tokens, tags in sentences:
        for at in range(1, len(tags)):
            if tags[at] is Tag.BASE and tags[at - 1] in (Tag.TO, Tag.AUXILIARY):
                end = next((end for end in range(at, len(tags)) if tags[end] is Tag.PAUSE), len(tags))
                if _SHORTEST <= end - at <= _LONGEST:
                    yield list(zip(tokens[at:end], tags[at:end], strict=True))


def _two_faced_verbs(sentences: Sequence[Tagged], lexicon: Lexicon) -> dict[str, list[str]]:
    """By their particle, the transitive verbs that are nouns or adjectives too. A tagger gets these wrong."""
    words = {
        token.text for tokens, tags in sentences for token, tag in zip(tokens, tags, strict=True) if tag is Tag.NOUN
    }
    found = defaultdict(list)
    for word in sorted(words.union(lexicon.verbs)):
        is_other = any(reading.category in ("N", "ADJ") for reading in lexicon.readings(word))
        if is_other and not lexicon.is_closed_class(word):
            for particle in sorted(
                {sense.particle for sense in lexicon.verb_senses(word) if "OBJECT" in sense.flagged}
            ):
                found[particle].append(word)
    return found


def commands_from(sentences: Sequence[Tagged], lexicon: Lexicon) -> Iterator[Tagged]:
    """Half have another verb put in, and a third are joined to the one before as a manual's steps are."""
    chance, verbs = random.Random(0), _two_faced_verbs(sentences, lexicon)
    joints = [each for tokens, tags in sentences for each in zip(tokens, tags, strict=True) if each[1] in _JOINTS]
    command: _TaggedWords = []
    for phrase in _verb_phrases(sentences):
        (verb, _), (following, its_tag) = phrase[:2]
        others = verbs.get(following.text if its_tag is Tag.PARTICLE else "")
        takes_object = its_tag in _BEGINS_OBJECT and not lexicon.is_closed_class(verb.text)
        text = chance.choice(others) if others and takes_object and chance.random() < 1 / 2 else verb.text
        command += [(TextToken(text, verb.span, has_capital=not command), Tag.BASE), *phrase[1:]]
        if joints and chance.random() < 1 / 3:
            command.append(chance.choice(joints))
        else:
            yield [token for token, _ in command], [tag for _, tag in command]
            command = []
