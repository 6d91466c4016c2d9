"""Which statements define a noun."""

from sed.compiling.accounting import Surroundings, whole_extent
from sed.meaning.frames import CaseFrame, Description, Sort
from sed.meaning.senses import Extent
from sed.reference.heads import HeadResolver
from sed.world.told import class_named


def noun_defined(frame: CaseFrame, heads: HeadResolver) -> str:
    """The new noun in "a steeple is a stack which ...", if the statement is of that sort."""
    theme, identity = frame.role("theme"), frame.role("identity")
    if not (theme and identity and isinstance(theme.filler, Description)) or frame.negated:
        return ""
    thing = theme.filler
    if (
        thing.quantifier not in ("a", "")
        or thing.slots
        or thing.number
        or any(quality.degree for quality in thing.qualities)
    ):
        return ""
    if not (thing.quantifier or thing.plural):
        # A singular with no determiner is a name, and defines nothing. "Moss is a book" gives a name.
        return ""
    noun = " ".join([*(quality.word.text for quality in thing.qualities), thing.head.lemma])
    if thing.qualities:
        # A sentence defines a term only if its other side restates the noun. "A major city is a city with ..." defines.
        # "A red cube is a toy" is a rule about red cubes.
        other = identity.filler
        is_same = isinstance(other, Description) and (
            other.head.lemma == thing.head.lemma or other.sort is Sort.ELLIPSIS
        )
        return noun if is_same else ""
    cover = heads.cover(thing)
    return noun if not cover or list(cover.classes) == [class_named(noun)] else ""


def meaning_in(frame: CaseFrame, around: Surroundings) -> str:
    return around.said(Extent(frame.verb.span.end, whole_extent(frame).end))
