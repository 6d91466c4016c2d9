"""Learning which words stand for which from cases that have the same answer in different words.

"How many clients are there?" beside "How many customers are there?", in a world that has customers, shows that
"client" may stand for "customer".
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import permutations

from sed.assembling.words import PlainWord

Pair = tuple[str, str]
_LONGEST = 3


def pairs_in(wordings: Sequence[Sequence[PlainWord]], known: Collection[str]) -> Iterator[Pair]:
    """What was said, and the word of the world's names that another wording has in its place."""
    for one, other in permutations(wordings, 2):
        matcher = SequenceMatcher(None, [word.lemma for word in one], [word.lemma for word in other], autojunk=False)
        for change, start, end, first, last in matcher.get_opcodes() if matcher.ratio() > 0.6 else ():
            said, meant = (
                [plain_word.lemma for plain_word in part if plain_word.is_content]
                for part in (one[start:end], other[first:last])
            )
            if change == "replace" and max(len(said), len(meant)) <= _LONGEST:
                pairs = (
                    zip(said, meant, strict=True) if len(said) == len(meant) else ((a, b) for a in said for b in meant)
                )
                yield from (
                    pair for pair in pairs if pair[1] in known and "".join(pair).isalpha() and pair[0] != pair[1]
                )


def tallied(by_world: Iterable[Collection[Pair]]) -> Mapping[str, int]:
    """How many worlds have shown each pair, as a model writes it."""
    return Counter(" ".join(pair) for pairs in by_world for pair in pairs)
