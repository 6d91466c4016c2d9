"""Drafts of a sentence that say one of its readings plainly. The checker offers only those that pass."""

import re
from collections.abc import Iterator

from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Mood, Qualifier, Slot, head_of, is_gap
from sed.meaning.senses import Extent, Word
from sed.words.morphology import plural_of

# What may come between two conjoined verbs.
JOINT = re.compile(
    r"\s*(?:,|,?\s*(?P<word>and|or|but)\s)\s*(?:then\s+)?(?P<rest>(?:(?:is|are|\w+ly)\s+)*)", re.IGNORECASE
)
_OPENERS = re.compile(r"(?i)(an?|the|this|that|these|those|each|all(?: the)?)\s+")


def end_of(filler: Filler, before: int | None = None) -> int:
    """Where a phrase ends, with all its modifiers; or those of them that begin `before` some place."""
    if isinstance(filler, Qualifier):
        return filler.word.span.end
    own = filler.span.end if isinstance(filler, Description) else (filler.particle or filler.verb).span.end
    slots = (each for each in filler.slots if before is None or each.start < before)
    return max([own, *(end_of(each.filler, before) for each in slots)])


def _fillers_in(filler: Filler) -> Iterator[Filler]:
    yield filler
    for slot in () if isinstance(filler, Qualifier) else filler.slots:
        yield from _fillers_in(slot.filler)


def filler_at(frame: CaseFrame, head: Extent) -> Filler | None:
    return next((each for each in _fillers_in(frame) if head_of(each).span == head), None)


def end_of_slot(frame: CaseFrame, slot: Slot) -> int:
    """As the desk left it, rather than as the parser did."""
    return end_of(filler_at(frame, head_of(slot.filler).span) or slot.filler)


def _tidied(text: str) -> str:
    text = re.sub(r"\s+([.,;:!?])", r"\1", " ".join(text.split()))
    return re.sub(r"(^|[.!?] )([a-z])", lambda found: found[1] + found[2].upper(), text)


def _lowered(text: str) -> str:
    text = text.strip()
    return text[:1].lower() + text[1:] if text[1:2].islower() or text[1:2].isspace() else text


def definite(phrase: str) -> str:
    opener = _OPENERS.match(phrase)
    return "the " + (phrase[opener.end() :] if opener else _lowered(phrase))


def replaced(text: str, span: Extent, words: str) -> str:
    return _tidied(text[: span.start] + words + text[span.end :])


def substituted(text: str, word: Word, other: str) -> str:
    inflection = word.traits.get("inflection", "base")
    if "plural" in word.traits or inflection == "third":
        other = plural_of(other)
    elif inflection != "base":
        other = other.removesuffix("e") + ("ing" if inflection == "ing" else "ed")
    start = word.span.start
    if article := re.search(r"(?i)\ban? $", text[:start]):
        start, other = article.start(), ("an " if other[0] in "aeiou" else "a ") + other
    return replaced(text, Extent(start, word.span.end), other)


def unjoined(text: str, joint: re.Match[str], shared: str, subject: str) -> tuple[str, ...]:
    """Each verb in a clause of its own: with the object that they may share, and without."""
    doer = definite(subject) + " " if subject else ""
    link = f", {joint['word']} " if joint["word"] and joint["word"].lower() != "and" else ". "
    rest = f"{link}{doer}{text[joint.start('rest') :]}"
    return tuple(_tidied(f"{text[: joint.start()]} {thing}{rest}") for thing in dict.fromkeys([shared, ""]))


def attached(text: str, frame: CaseFrame, slot: Slot, phrase: Extent, site: Filler) -> Iterator[str]:
    """The plainest way that we have to say that a phrase belongs to this site."""
    if slot.link is None:
        return
    phrase = Extent(phrase.start, end_of_slot(frame, slot)) if slot.flag is Flag.PREPOSITION else phrase
    whole, after_link = text[phrase.start : phrase.end], text[slot.link.span.end : phrase.end]
    without = text[: phrase.start].rstrip(", ") + " " + text[phrase.end :]
    if isinstance(site, CaseFrame):
        is_order = site.mood is Mood.COMMAND and not text[: site.verb.span.start].strip()
        if is_order and slot.relation in ("with", "using"):
            yield _tidied(f"Use {after_link} in order to {_lowered(without)}")
        else:
            yield _tidied(f"{whole}, {_lowered(without)}")
    elif isinstance(site, Description) and slot.flag is Flag.PREPOSITION:
        verb = ("have" if site.plural else "has") if slot.relation == "with" else "are" if site.plural else "is"
        rest = after_link if slot.relation == "with" else whole
        if not text[site.span.end : phrase.start].strip():
            yield replaced(text, phrase, f"that {verb} {rest}")
        else:
            yield _tidied(f"{without.rstrip('. ')}. {definite(text[site.span.start : site.span.end])} {verb} {rest}.")
    elif isinstance(site, Description) and isinstance(slot.filler, CaseFrame):
        subject = slot.filler.slot(Flag.SUBJECT)
        if subject and is_gap(subject.filler):
            yield _tidied(f"{without.rstrip('. ')}. {definite(text[site.span.start : site.span.end])} {after_link}.")
