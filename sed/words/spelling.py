"""Reading a near miss as the word that was meant."""

from collections.abc import Iterable

# Shorter words than this are one slip away from too many others.
_SHORTEST = 4


def _is_swap(typed: str, word: str) -> bool:
    differing = [at for at in range(len(word)) if typed[at] != word[at]] if len(typed) == len(word) else []
    return len(differing) == 2 and differing[0] + 1 == differing[1] and sorted(typed) == sorted(word)


def is_one_slip(typed: str, word: str) -> bool:
    """One letter added, dropped or changed, or two neighbours swapped."""
    if _is_swap(typed, word):
        return True
    short, long = sorted((typed, word), key=len)
    if len(long) < _SHORTEST or len(long) - len(short) > 1:
        return False
    at = next((at for at, letter in enumerate(short) if letter != long[at]), len(short))
    return short[at + (len(short) == len(long)) :] == long[at + 1 :]


def respelled(typed: str, *vocabularies: Iterable[str]) -> str | None:
    """The one word a slip away, in the first vocabulary that has any. Two would make it a guess too far."""
    for vocabulary in vocabularies:
        for stem, ending in ((typed, ""), (typed[:-1], "s"))[: 1 + typed.endswith("s")]:
            if near := {word for word in vocabulary if is_one_slip(stem, word)}:
                # A letter dropped, doubled or swapped is a likelier slip than a wrong one.
                near = {word for word in near if len(word) != len(stem) or _is_swap(stem, word)} or near
                return near.pop() + ending if len(near) == 1 else None
    return None
