"""What a run's tests say together: which are alternatives, what a negation covers, and what a comparison is with.

"Ships with no captain of rank X" may deny the rank of a captain, or deny that there is such a captain. Each way is
yielded, with features, for the ranker to choose from.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from sed.assembling.outline import Outline, WorldTopic
from sed.assembling.questions import meanings as m
from sed.assembling.questions.joins import JoinTree
from sed.assembling.search import Features, Part
from sed.assembling.vocabulary import listed
from sed.assembling.words import PlainWord
from sed.logic import forms
from sed.logic.forms import Aggregation, Comparator


class Apart(NamedTuple):
    """Pieces that hold of the subject by a join of their own: any one of the `options`, or if denied none."""

    options: tuple[tuple[Any, ...], ...]
    is_denied: bool = False


Scoped = Iterator[tuple[list[Part], Features]]


def joined_by(pieces: Sequence[Any], outline: Outline, *topics: WorldTopic) -> list[JoinTree]:
    """The ways of joining some topics and those of some pieces."""
    links = tuple(dict.fromkeys(piece.link for piece in pieces if isinstance(piece, m.Via)))
    needed = (*topics, *(piece.topic for piece in pieces), *(link.end for link in links))
    tests = list(dict.fromkeys(piece for piece in pieces if isinstance(piece, m.Test)))
    return [JoinTree(tree, tests) for tree in outline.trees(tuple(dict.fromkeys(needed)), links)]


def scopings(parts: Sequence[Part], words: Sequence[PlainWord], outline: Outline) -> Scoped:
    for compared, first in _standards(list(parts), outline):
        for connected, second in _connectives(compared, words, 0):
            for denied, third in _negations(connected):
                yield denied, first + second + third


def _with(parts: Sequence[Part], at: int, meaning: object, dropped: Sequence[int] = ()) -> list[Part]:
    return [part._replace(meaning=meaning) if n == at else part for n, part in enumerate(parts) if n not in dropped]


def _standards(parts: list[Part], outline: Outline) -> Scoped:
    """Turn "older than Ann" or "after Avon" into a test, which takes in the pieces that say whom it is about."""
    at = next((at for at, part in enumerate(parts) if isinstance(part.meaning, m.Than | m.Beside)), None)
    if at is None:
        yield parts, ()
        return
    piece, role = parts[at].meaning, type(parts[at].meaning).__name__
    later = [n for n in range(at + 1, len(parts)) if isinstance(parts[n].meaning, m.Test | m.Top)]
    earlier = [n for n in range(at) if isinstance(parts[n].meaning, m.Test)]
    choices = {"all": later, "one": later[:1]} if later[1:] else {"all": later} if later else {"earlier": earlier[-1:]}
    if getattr(piece, "operation", None):
        choices = {"none": [], **({"all": later} if later else {})}
    for choice, taken in choices.items():
        pieces = [parts[n].meaning for n in taken]
        for joined in joined_by(pieces, outline, piece.topic)[:1] if taken or choice == "none" else ():
            for top in (top for top in pieces if isinstance(top, m.Top)):
                if isinstance(top.by, m.Figure):
                    return
                joined = joined.settling(
                    top.topic, forms.Extreme(joined.things(top.topic), top.by.measure, top.greatest)
                )
            for way, condition in _compared(piece, joined.things(piece.topic)):
                for rest, features in _standards(_with(parts, at, m.Test(piece.topic, condition), taken), outline):
                    yield rest, (f"{role} takes {choice}", f"{role} {way}", *features)


def _compared(piece: m.Than | m.Beside, others: forms.ThingsForm) -> Iterator[tuple[str, forms.Condition]]:
    measure = piece.column.measure
    if isinstance(piece, m.Beside):
        yield "row", forms.Among(forms.Adjacent(piece.topic.things, others, piece.column.path, piece.after))
    elif piece.operation:
        yield "figure", forms.Valued(measure, piece.operator, forms.Aggregate(piece.operation, measure, others))
    elif piece.operator is Comparator.EQUAL:
        same = forms.Linked(piece.column.path, forms.Join(piece.column.path, others))
        yield "others", forms.AllOf((same, forms.Not(forms.Among(others))))
        yield "same", same
    else:
        hardest = Aggregation.MOST if piece.operator is Comparator.MORE else Aggregation.LEAST
        yield "every", forms.Valued(measure, piece.operator, forms.Aggregate(hardest, measure, others))
        yield "some", forms.Valued(measure, piece.operator, forms.ValuesOf(measure, others))


def _connectives(parts: list[Part], words: Sequence[PlainWord], start: int) -> Scoped:
    """Two tests in a row may both hold of one thing, be alternatives, or each hold of a different thing."""
    tests = [at for at in range(start, len(parts)) if isinstance(parts[at].meaning, m.Test)]
    if len(tests) < 2 or any(isinstance(part.meaning, m.Difference) for part in parts):
        yield parts, ()
        return
    at, following = tests[:2]
    one, other = parts[at].meaning, parts[following].meaning
    between = {word.text for word in words[parts[at].end : parts[following].start]}
    is_or, is_and = (not listed(role).isdisjoint(between) for role in ("alternative", "both"))
    is_alike = one.column is other.column and one.column is not None
    is_range = isinstance(one.condition, forms.Valued) and one.condition.operator is not Comparator.EQUAL
    is_denied = any(isinstance(part.meaning, m.Negation) for part in parts[at:following])
    ways: list[tuple[str, list[Part], int]] = []
    if not is_alike or is_range or is_denied or one == other:
        ways.append(("and", parts, following))
    if (is_or or is_alike) and one != other and not is_denied:
        either = m.Test(one.topic, _any_of(one.condition, other.condition), one.column if is_alike else None)
        merged = either if one.topic is other.topic else Apart(((one,), (other,)))
        ways.append(("or", _with(parts, at, merged, [following]), at))
    if is_and and one != other and not is_denied and (is_alike or one.topic is other.topic):
        ways.append(("apart", _with(_with(parts, at, Apart(((one,),))), following, Apart(((other,),))), following))
    stress = [word.text for word in words if word.text in listed("both") and word.text not in between]
    for way, changed, place in ways:
        own = (f"{way} with or {is_or} and {is_and} alike {is_alike} {is_range}", *(f"{way} {e}" for e in stress))
        yield from ((rest, own + features) for rest, features in _connectives(changed, words, place))


def _any_of(one: forms.Condition, other: forms.Condition) -> forms.Condition:
    match one, other:
        case forms.Among(forms.Named(these)), forms.Among(forms.Named(those)):
            return forms.Among(forms.Named(these | those))
        case forms.Linked(path, forms.Named(these)), forms.Linked(same, forms.Named(those)) if path == same:
            return forms.Linked(path, forms.Named(these | those))
    return forms.AnyOf((*(one.tests if isinstance(one, forms.AnyOf) else (one,)), other))


def _negations(parts: list[Part]) -> Scoped:
    at = next((at for at, part in enumerate(parts) if isinstance(part.meaning, m.Negation)), None)
    if at is None:
        yield parts, ()
        return
    end = at + 1
    while end < len(parts) and isinstance(parts[end].meaning, m.Test | m.Mentioned | m.Via):
        end += 1
    test = next((n for n in range(at + 1, end) if isinstance(parts[n].meaning, m.Test)), None)
    ways: list[tuple[str, list[Part]]] = []
    if test is not None:
        piece = parts[test].meaning
        ways.append(("test", _with(parts, test, m.Test(piece.topic, forms.Not(piece.condition), piece.column), [at])))
    if end < len(parts) and isinstance(bound := parts[end].meaning, m.Bound) and bound.operator is not Comparator.EQUAL:
        opposite = Comparator.of("<" in bound.operator, or_equal="=" not in bound.operator)
        ways.append(("bound", _with(parts, end, replace(bound, operator=opposite), [at])))
    for last in sorted({end, end if test is None else test + 1} - {at + 1}):
        denied = Apart((tuple(part.meaning for part in parts[at + 1 : last]),), is_denied=True)
        ways.append(("all" if last == end else "some", _with(parts, at, denied, range(at + 1, last))))
    for way, changed in ways:
        own = (f"denies {way} {parts[at].meaning.word}", f"denies {way} {type(parts[at + 1].meaning).__name__}")
        yield from ((rest, own + features) for rest, features in _negations(changed))
