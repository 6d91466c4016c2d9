"""How a word that was said is like a word in one of the world's names.

"Salaries" is the `same` as "salary", "description" has "desc" for `short`, "wage" is `related` to "salary", and "heavy"
is on the `scale` of "weight". The ranker learns what each likeness is worth.
"""

from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache

from sed.assembling.relatedness import relatedness
from sed.assembling.vocabulary import listed, vocabulary
from sed.assembling.words import PlainWord, lemma_of
from sed.reference.properties import scales_of
from sed.words.lexicon import Lexicon
from sed.words.spelling import is_one_slip
from sed.world.names import words_of
from sed.world.upper import upper_ontology

SAME, INITIAL = "same", "initial"
# These leave little doubt that the one word stands for the other.
CLOSE = frozenset({SAME, "short", "stem", "slip", INITIAL})
_LEAST_RELATED, _MOST_RELATED = 0.15, 4
_REMEMBERED = 5000

# For a lemma, the words of names that it has been found to stand for in cases, each with how many worlds showed it.
Rewordings = Mapping[str, Mapping[str, int]]


def is_known(word: str, lexicon: Lexicon) -> bool:
    return lexicon.is_closed_class(word) or not {"n", "v", "a"}.isdisjoint(
        lexicon.wordnet.entry(lemma_of(word, lexicon))
    )


@lru_cache(20_000)
def name_words(name: str, lexicon: Lexicon) -> tuple[str, ...]:
    """The lemmas in a name, with words that were run together taken apart: "clubnames" is club and name."""
    return tuple(lemma_of(part, lexicon) for word in words_of(name) for part in _taken_apart(word, lexicon))


def _taken_apart(word: str, lexicon: Lexicon) -> tuple[str, ...]:
    if not word.isalpha() or not 3 <= len(word) <= 30 or is_known(word, lexicon):
        return (word,)
    cuts = [(word[:at], word[at:]) for at in range(1, len(word) - 1)]
    ending = (cut for cut in cuts if cut[1] in listed("endings"))
    both = (cut for cut in cuts[::-1] if all(len(part) > 2 and is_known(part, lexicon) for part in cut))
    one = (cut for cut in cuts if any(len(part) > 4 and is_known(part, lexicon) for part in cut))
    return next(ending, None) or next(both, None) or next(one, (word,))


class Likenesses:
    def __init__(self, known: Iterable[str], lexicon: Lexicon, rewordings: Rewordings) -> None:
        """`known` are the lemmas in a world's names."""
        self._known = sorted(set(known))
        self._lexicon = lexicon
        self._rewordings = rewordings
        self._odd = {word for word in self._known if word.isalpha() and (len(word) < 3 or not is_known(word, lexicon))}
        self._found = lru_cache(_REMEMBERED)(self._find)

    def of(self, word: PlainWord) -> Mapping[str, tuple[str, ...]]:
        """The known words that it may stand for, each with the ways in which it is like them, the closest first."""
        return self._found(word.text, word.lemma, word.is_content and word.text.isalpha())

    def _find(self, text: str, lemma: str, is_content: bool) -> Mapping[str, tuple[str, ...]]:
        ways: dict[str, list[str]] = {}
        relatives = relatives_of(text, lemma, self._lexicon) if is_content else ()
        for word in self._known:
            if word in (text, lemma):
                ways[word] = [SAME]
            elif is_content and (word[0] == text[0] or word in relatives):
                way = self._spelling(text, lemma, word, relatives)
                ways |= {word: [way]} if way else {}
        distant = [word for word in self._known if ways.get(word) != [SAME]]
        hinted, reworded = hints_of(lemma, self._lexicon), self._rewordings.get(lemma, {})
        for word in distant:
            if word in reworded:
                ways.setdefault(word, []).append(f"reworded {min(reworded[word].bit_length(), 3)}")
            if word in hinted:
                ways.setdefault(word, []).append("scale")
        if is_content:
            ranked = sorted((-relatedness(lemma, word), word) for word in distant if len(word) > 2)
            for rank, (distance, word) in enumerate(ranked):
                if -distance < _LEAST_RELATED:
                    break
                if rank < _MOST_RELATED or word in ways:
                    ways.setdefault(word, []).append(f"related {min(int(-distance * 7), 5)}")
        return {word: tuple(own) for word, own in ways.items()}

    def _spelling(self, text: str, lemma: str, word: str, relatives: Collection[str]) -> str:
        if len(word) == 1:
            return INITIAL
        if word in relatives:
            return "stem"
        letters = iter(text)
        if (len(word) > 2 and text.startswith(word)) or (word in self._odd and all(e in letters for e in word)):
            return "short"
        if len(lemma) > 2 and word.startswith(lemma[:5]):
            return "stem"
        is_odd = word in self._odd or not is_known(text, self._lexicon)
        return "slip" if is_odd and (is_one_slip(text, word) or is_one_slip(lemma, word)) else ""


def relatives_of(text: str, lemma: str, lexicon: Lexicon) -> set[str]:
    """The words that it is a form of, and those formed from it or it from them."""
    formed = (word for part in "na" for word in lexicon.wordnet.relatives(lemma, part))
    of_verb = (word for word in lexicon.wordnet.relatives(lemma, "v") if word[:3] == lemma[:3])
    return {*lexicon.lemmas(text), *formed, *of_verb}


def scales_for(lemma: str, lexicon: Lexicon) -> list[Mapping[str, str]]:
    traits = next((reading.traits for reading in lexicon.readings(lemma) if "scale" in reading.traits), {})
    return scales_of(lemma, traits, lexicon)


@lru_cache(_REMEMBERED)
def hints_of(lemma: str, lexicon: Lexicon) -> frozenset[str]:
    scales = (traits["scale"] for traits in scales_for(lemma, lexicon))
    names = (name for scale in scales for name in (scale, *upper_ontology().scales.get(scale, ())))
    return frozenset([*names, *vocabulary()["hints"].get(lemma, ())])
