"""Whether a rewrite keeps the meaning: its own interpretation is compared with the original's."""

import re
from collections import Counter
from collections.abc import Iterator

from sed.authoring.faults import Bond, Rewrite
from sed.authoring.sentence import Dependent, ParsedSentence
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, head_of, is_gap
from sed.meaning.senses import Extent, Word

_WORD = re.compile(r"`[^`]*`|\w+")


def bond(one: Filler, other: Filler) -> Bond:
    return frozenset({head_of(one).text, head_of(other).text})


def class_of(frame: Filler) -> str:
    """The class in lexicon/classes.lex of a verb's leading sense; or "none", if it has no written entry."""
    if not isinstance(frame, CaseFrame) or not frame.senses:
        return "none"
    return frame.verb.verbs[frame.senses[0]].name.partition(".")[2] or "none"


def is_class(frame: Filler, *classes: str) -> bool:
    return class_of(frame) in classes


def _governors(each: Dependent) -> Iterator[Filler]:
    """What a phrase says something of, seen through the words that only link the two."""
    each = each.first_conjunct if isinstance(each.filler, Description) else each
    if each.parent is None or each.flag is Flag.CONJUNCT:
        return
    parent = each.parent.filler
    # "Keep the door open" says something of the door.
    thing = parent.slot(Flag.OBJECT) if isinstance(parent, CaseFrame) and each.flag is Flag.ATTRIBUTE else None
    yield thing.filler if thing else parent
    if isinstance(parent, CaseFrame) and each.parent.flag is Flag.RELATIVE and each.parent.parent:
        if "copula" in parent.traits or "relation" in parent.traits or is_class(parent, "using"):
            # "That is in the box", "that has a lever", "that is using the port".
            yield each.parent.parent.filler
    elif isinstance(parent, CaseFrame) and is_class(parent, "using") and each.flag is Flag.OBJECT:
        yield from (slot.filler for slot in parent.slots if slot.flag is Flag.SUBORDINATE)


def _bonded(sentence: ParsedSentence) -> Iterator[tuple[Word, Word]]:
    for dependent in sentence.dependents:
        filler = dependent.filler
        if not is_gap(filler):
            yield from ((head_of(governor), head_of(filler)) for governor in _governors(dependent))
        if isinstance(filler, Description):
            yield from ((filler.head, quality.word) for quality in filler.qualities)


def _meaning(sentence: ParsedSentence, without: Extent | None = None) -> set[Bond]:
    """Its bonds, and each verb's polarity and modality as if they were bonds too."""
    frames = (dependent.filler for dependent in sentence.dependents if isinstance(dependent.filler, CaseFrame))
    marked = [(frame.verb, frame.verb._replace(text=f"({frame.negated} {frame.modal})")) for frame in frames]
    pairs = [*_bonded(sentence), *marked]
    kept = (pair for pair in pairs if not (without and any(without.overlaps(word.span) for word in pair)))
    return {frozenset(word.text for word in pair) for pair in kept}


def _loses_a_word(original: ParsedSentence, rewrite: Rewrite) -> bool:
    """Only a word that opens the sentence may change its case."""
    start, end = rewrite.replaces or (0, 0)
    words = _WORD.findall(f"{original.text[:start]} {original.text[end:]}")
    had, has = Counter(word.lower() for word in words), Counter(_WORD.findall(rewrite.text.lower()))
    capitals = {word for word in words[1:] if not word.islower()}
    return bool(had - has) or not capitals.issubset(_WORD.findall(rewrite.text))


def is_faithful(original: ParsedSentence, rewrite: Rewrite, rewritten: ParsedSentence) -> bool:
    if rewritten.failure or not rewritten.frames or _loses_a_word(original, rewrite):
        return False
    meant, denied = _meaning(rewritten), set(rewrite.denies).difference(rewrite.claims)
    wanted = (_meaning(original, rewrite.replaces) - denied).union(rewrite.claims)
    return wanted <= meant and meant.isdisjoint(denied)
