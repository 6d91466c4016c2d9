"""The search itself, which knows neither English nor any operator.

A part is a meaning with the words that it uses. Anchors are the first parts. A rule is a function whose annotations
say what types of meaning it takes, and it is tried on all parts of those types that lie near one another, in any order.
A beam then picks runs of parts that share no word. Everything is bounded by a count, and nothing by the clock.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple, get_args, get_type_hints

from sed.assembling.words import PlainWord, places_in
from sed.logic.forms import Form

Features = tuple[str, ...]
Weights = Mapping[str, float]
# It yields each meaning that it makes, with any features of its own.
Rule = Callable[..., Iterator[tuple[Any, Features]]]

# How many words may lie between a rule's arguments.
_REACH = 4
_PARTS_A_TRIGGER, _PIECES_A_WORD = 10, 14
_BEAM = 30
# A part or a run that is this far behind the best is dropped.
_MARGIN = 9.0
_GAIN = attrgetter("gain")


class Part(NamedTuple):
    meaning: Any
    # A bit for each word that it uses. None is set if it is unsaid, or borrowed from words that another part uses.
    mask: int
    # Where it was said, in words. Both are -1 if it was not.
    start: int
    end: int
    features: Features
    # Its score, less what passing over its words would score.
    gain: float
    # How firm the weakest link between its words and the world is.
    footing: str = ""


class Proposal(NamedTuple):
    form: Form
    features: Features
    score: float
    # The words that it passes over, idle ones aside, as a mask.
    passed: int = 0
    # Whether the first column of its table is there only to say whose each row is.
    has_stub: bool = False
    # Whether it is at best to be asked about, as an act is that takes a merely related noun.
    is_doubtful: bool = False
    # Whether it passes over a negation, a number or the like, and so is not even to be offered.
    is_unfit: bool = False


class Run(NamedTuple):
    parts: tuple[Part, ...]
    mask: int
    features: Features


@cache
def _argument_types(rule: Rule) -> list[tuple[type, ...]]:
    return [get_args(hint) or (hint,) for name, hint in get_type_hints(rule).items() if name != "return"]


class Search:
    def __init__(self, words: Sequence[PlainWord], weights: Weights, passing: Sequence[Features]) -> None:
        """`passing` has, for each word, the features of leaving it unused."""
        self.words = words
        self._weight = weights.get
        self._passing = passing
        self._costs = list(map(self.score, passing))
        self.parts: dict[type, list[Part]] = defaultdict(list)
        self._lemmas = [*(word.lemma if word.number is None else "#" for word in words), "$", "^"]

    def score(self, features: Iterable[str]) -> float:
        return sum(filter(None, map(self._weight, features)))

    def anchor(self, meaning: object, mask: int, features: Features, footing: str = "") -> Part:
        start, end = (mask & -mask).bit_length() - 1, mask.bit_length() or -1
        passing = sum([self._costs[at] for at in range(start, end) if mask >> at & 1])
        return Part(meaning, mask, start, end, features, self.score(features) - passing, footing)

    def borrowed(self, part: Part) -> Part:
        """In "the least and the greatest price", the first figure borrows the price from the second."""
        features = tuple(f"borrowed {feature}" for feature in dict.fromkeys(part.features[:2] + part.features[-2:]))
        return part._replace(mask=0, features=features, gain=self.score(features))

    def add(self, parts: Iterable[Part]) -> None:
        for part in parts:
            self.parts[type(part.meaning)].append(part)

    def apply(self, rule: Rule) -> None:
        """Its first argument must have been said. Of the others, one may be borrowed or unsaid."""
        first, *others = ([part for sort in sorts for part in self.parts[sort]] for sorts in _argument_types(rule))
        made: list[Part] = []
        for trigger in first if all(others) else ():
            # Arguments so far: their words, where those start and end, and whether one of them was not said.
            groups: list[tuple[tuple[Part, ...], int, int, int, bool]]
            groups = [((trigger,), trigger.mask, trigger.start, trigger.end, False)] if trigger.mask else []
            for parts in others:
                groups = [
                    ((*group, part), mask | part.mask, min(start, part.start), max(end, part.end), has_unsaid)
                    if part.mask
                    else ((*group, part), mask, start, end, True)
                    for group, mask, start, end, has_unsaid in groups
                    for part in parts
                    if (
                        not mask & part.mask and part.start - end <= _REACH and start - part.end <= _REACH
                        if part.mask
                        else not has_unsaid
                    )
                ]
            own = [part for group in groups for part in self._applied(rule, *group[:4])]
            made += best(own, _PARTS_A_TRIGGER)
        self.add(made)

    def _applied(self, rule: Rule, group: tuple[Part, ...], mask: int, start: int, end: int) -> Iterator[Part]:
        shared: list[str] = []
        for meaning, own in rule(*[part.meaning for part in group]):
            if not shared:
                name = rule.__name__
                footing = next((part.footing for part in group[::-1] if part.footing), "")
                places = sorted([(part.start, at) for at, part in enumerate(group) if part.mask])
                between = [self._lemmas[at] for at in range(start, end) if not mask >> at & 1]
                shared = [f"{name} order {[at for _, at in places]}", f"{name} gap {len(between)}", f"{name} {footing}"]
                shared += [feature for lemma in between for feature in ("rule gap", f"{name} over {lemma}")]
                for part in group:
                    if not part.mask:
                        away = (
                            min(part.start - end + 1, 4) if part.start >= end else max(min(part.end - start - 1, 0), -4)
                        )
                        borrows = ("rule borrows", f"{name} borrows at {away} {part.footing}")
                        shared += ("rule unsaid", f"{name} unsaid") if part.start < 0 else borrows
                gain = sum(map(_GAIN, group)) + self.score(shared)
                for part in group:
                    shared += part.features
            yield Part(meaning, mask, start, end, (*own, *shared), gain + self.score(own), footing)

    def runs(self, roles: Iterable[type], relation: Callable[[Any, Any, int], tuple[str, int]]) -> list[Run]:
        """The best runs of parts whose meanings are of these types.

        `relation` says how a meaning stands to the one before it and to a state, which is 0 at first, and gives the
        next state.
        """
        numbers: dict[Hashable, int] = {}
        starting, hopes = self._pieces(roles)
        links: dict[tuple[int, int, int, bool], tuple[Features, float, int]] = {}
        # The score, the words used, the meanings used, the state, the parts, and the features of their order.
        beam: list[tuple[float, int, int, int, tuple[Part, ...], Features]] = [(0.0, 0, 0, 0, (), ())]
        for at, parts in enumerate(starting):
            pieces = [(part, 1 << numbers.setdefault(part.meaning, len(numbers))) for part in parts]
            grown = [entry if entry[1] >> at & 1 else (entry[0] - hopes[at], *entry[1:]) for entry in beam]
            bar = max(map(itemgetter(0), grown)) - _MARGIN
            for score, mask, meant, state, run, order in beam:
                last = run[-1] if run else None
                for part, bit in pieces if not mask >> at & 1 else ():
                    if score + part.gain < bar:
                        break
                    if not mask & part.mask:
                        key = (id(last), id(part), state, bool(meant & bit))
                        if (link := links.get(key)) is None:
                            link = links[key] = self._link(last, part, state, key[3], relation)
                        total = score + part.gain + link[1]
                        bar = max(bar, total - _MARGIN)
                        grown.append((total, mask | part.mask, meant | bit, link[2], (*run, part), order + link[0]))
            grown.sort(key=itemgetter(0), reverse=True)
            distinct: dict[tuple[int, int], Any] = {}
            for entry in grown:
                distinct.setdefault((entry[1] >> at + 1, entry[2]), entry)
                if len(distinct) == _BEAM:
                    break
            beam = list(distinct.values())
        return [Run(run, mask, self._features(run, mask, order)) for _, mask, _, _, run, order in beam if run]

    def _pieces(self, roles: Iterable[type]) -> tuple[list[list[Part]], list[float]]:
        """The best parts that begin at each word, and the most that each word can hope to gain.

        A part's gain is given less the hopes of its words. Otherwise a run that had used later words would look better
        than one that has yet to come to them.
        """
        parts = [self._in_context(part) for role in roles for part in self.parts[role] if part.mask]
        places = {mask: places_in(mask) for mask in {part.mask for part in parts}}
        hopes = [0.0] * len(self.words)
        for part in parts:
            share = part.gain / len(places[part.mask])
            for at in places[part.mask]:
                if share > hopes[at]:
                    hopes[at] = share
        hoped = {mask: sum([hopes[at] for at in own]) for mask, own in places.items()}
        starting: list[dict[tuple[Any, int], Part]] = [{} for _ in self.words]
        for part in sorted(parts, key=lambda part: hoped[part.mask] - part.gain):
            if len(own := starting[part.start]) < _PIECES_A_WORD:
                own.setdefault((part.meaning, part.mask), part._replace(gain=part.gain - hoped[part.mask]))
        return [list(own.values()) for own in starting], hopes

    def _in_context(self, part: Part) -> Part:
        role, lemmas = type(part.meaning).__name__, self._lemmas
        before, after = lemmas[part.start - 1], lemmas[part.end]
        context = (
            f"{role} after {before}",
            f"{role} after {lemmas[part.start - 2]} {before}",
            f"{role} before {after}",
            f"{role} of {lemmas[part.start]}",
        )
        return Part(*part[:4], part.features + context, part.gain + self.score(context), part.footing)

    def _link(
        self, last: Part | None, part: Part, state: int, is_again: bool, relation: Callable[..., tuple[str, int]]
    ) -> tuple[Features, float, int]:
        standing, state = relation(last and last.meaning, part.meaning, state)
        standing, role = "again" if is_again else standing, type(part.meaning).__name__
        features: Features = (f"first {role}",)
        if last:
            pair, gap = f"{type(last.meaning).__name__} {role}", part.start - last.end
            between = " ".join(self._lemmas[last.end : part.start][:2]) if gap < 4 else "..."
            features = (
                f"{role} is {standing} {part.footing}",
                f"{role} is {standing}",
                f"topic {standing}",
                f"{pair} {standing} {gap < 1}",
                f"{pair} with {between if gap >= 0 else 'overlap'}",
            )
        return features, self.score(features), state

    def _features(self, run: Sequence[Part], mask: int, order: Features) -> Features:
        features = list(order)
        for part in run:
            features += part.features
        for at, passing in enumerate(self._passing):
            if not mask >> at & 1:
                features += passing
        return tuple(features)


def best(parts: Iterable[Part], count: int) -> list[Part]:
    ranked = sorted(parts, key=_GAIN, reverse=True)[:count]
    return [part for part in ranked if part.gain > ranked[0].gain - _MARGIN]
