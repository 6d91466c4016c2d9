"""Every word accounted for: what compiling works from, and the check that no word of a sentence was passed over."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence, Set
from itertools import starmap
from operator import attrgetter, lt
from typing import NamedTuple, NoReturn

from sed.base.tuples import made
from sed.desk.budget import Budget
from sed.meaning.choices import Chooser
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Description, Filler, Slot, span_of
from sed.meaning.lattice import Edge
from sed.meaning.senses import Extent
from sed.reference.resolver import Resolver
from sed.words.lexicon import Lexicon
from sed.words.tokens import TextToken
from sed.world.terms import Literal, Term
from sed.world.world import World

# The words that the grammar turns into a frame's shape, its mood or its polarity, rather than into a part of it.
_STRUCTURAL = frozenset(
    {"DET", "PREDET", "POSS", "MODAL", "BE", "HAVE", "TO", "COMP", "REL", "WHOSE", "COMMA", "THEN", "CONJ", "NOT"}
    | {"CORRELATIVE", "URGE", "THERE", "DEGREE", "ENSURE", "BRANCH", "REPAIR", "RETRACT", "FOLLOWING", "DENIAL"}
    | {"NEEDING", "WHETHER"}
)
# The traits of a verb that only brings in another.
FRAMING = ("wraps", "wish", "hedge", "polite")
_TOKEN_START, _TEXT, _END = attrgetter("span.start"), attrgetter("text"), attrgetter("end")
NOT_UNDERSTOOD = "not-understood"


class NotUnderstood(Exception):
    """Compiling stopped at some words."""

    def __init__(self, problem: Problem, depth: int = 0) -> None:
        """Of several reasons, the one with the greatest `depth` got furthest, and is the one to give."""
        super().__init__(problem.message)
        self.depth = depth
        self.problem = problem

    def raise_again(self) -> NoReturn:
        raise self


class Surroundings(NamedTuple):
    """What a clause is compiled in: its sentence, the lexicon, the world, and whoever can be asked."""

    text: str
    tokens: Sequence[TextToken]
    lexicon: Lexicon
    resolver: Resolver
    chooser: Chooser
    budget: Budget | None = None

    @property
    def world(self) -> World:
        return self.resolver.world

    def tokens_in(self, span: Extent) -> list[TextToken]:
        """The tokens within a span, without commas."""
        tokens = self.tokens
        start = bisect_left(tokens, span.start, key=_TOKEN_START)
        inside = tokens[start : bisect_left(tokens, span.end, start, key=_TOKEN_START)]
        return [token for token in inside if token.text != ","] if "," in map(_TEXT, inside) else list(inside)

    def words(self, span: Extent) -> list[str]:
        return list(map(_TEXT, self.tokens_in(span)))

    def said(self, span: Extent) -> str:
        """The user's own text for a span, on one line."""
        return " ".join(self.text[span.start : span.end].split())

    def quoted(self, span: Extent) -> str:
        """The text of a value that stood between quotes, just as it was given. Empty for any other words."""
        tokens = self.tokens_in(span)
        return self.text[slice(*tokens[0].span)] if len(tokens) == 1 and tokens[0].is_value else ""

    def terms_called(self, span: Extent) -> frozenset[Term]:
        """What some words name. Where the world has a quoted text letter for letter, "A+" is not also "A-"."""
        called = frozenset(self.world.names.called(" ".join(self.words(span))))
        if (text := self.quoted(span)) and self.world.has_literal(Literal(text)):
            return frozenset([Literal(text), *(term for term in called if isinstance(term, str))])
        return called

    def follows_comma(self, span: Extent) -> bool:
        return self.text[: span.start].rstrip().endswith(",")

    def is_idle(self, span: Extent, *, asking: bool = False) -> bool:
        return is_idle(" ".join(self.words(span)), self.lexicon, asking=asking)

    def not_understood(self, span: Extent, hint: str = "", *, depth: int = 0) -> NotUnderstood:
        return NotUnderstood(Problem(NOT_UNDERSTOOD, f'I did not understand "{self.said(span)}"', span, hint), depth)


def has_tally(thing: Description, lexicon: Lexicon) -> bool:
    """Whether its determiner is "the most", "more" or "only", which need the phrase to be linked to another."""
    word = thing.determiner
    return word is not None and any(lexicon.cue(word.text, name) is not None for name in ("MOST", "MORE", "ONLY"))


def is_idle(words: str, lexicon: Lexicon, *, asking: bool) -> bool:
    """ "Today" adds nothing to a question, and is a time in a command. "First" is the other way round."""
    if lexicon.cue(words, "IDLE") is None:
        return False
    other = "commanding" if asking else "asking"
    return any(category == "IDLE" and other not in traits for category, traits in lexicon.cues(words))


def own_extent(slot: Slot) -> Extent:
    """A slot from its first word to its head, without its modifiers."""
    return Extent(slot.start, span_of(slot.filler).end)


def whole_extent(part: Slot | Filler) -> Extent:
    """From the first word to the last, modifiers and all."""
    every = extents_in(part)
    if not all(starmap(lt, every)):
        # A gap has a place, but no words.
        every = [span for span in every if span.start < span.end] or every
    return made(Extent, (min(every).start, max(map(_END, every))))


def extents_in(part: Slot | Filler) -> list[Extent]:
    """Those of all the words that a slot or a filler holds."""
    spans = []
    if isinstance(part, Slot):
        if part.link:
            spans.append(part.link.span)
        if part.governor:
            spans.append(part.governor.word.span)
        part = part.filler
    if isinstance(part, Description):
        spans.append(part.span)
        for quality in part.qualities:
            spans.append(quality.word.span)
        if part.possessor:
            spans += extents_in(part.possessor)
    elif isinstance(part, CaseFrame):
        spans += (part.verb.span, part.particle.span) if part.particle else (part.verb.span,)
    else:
        return [*spans, part.word.span]
    for slot in part.slots:
        spans += extents_in(slot)
    return spans


def unaccounted(
    edges: Sequence[Edge], used: Set[Extent], lexicon: Lexicon, world: World, *, asking: bool
) -> list[Extent]:
    """The runs of words that no form has used, and that are not idle."""
    runs: list[Extent] = []
    follows_one, branches = False, () if asking else lexicon.cues_in("BRANCH")
    for at, edge in enumerate(edges):
        span = edge.word.span
        is_used = span in used or edge.terminal in _STRUCTURAL or _is_within(span, used)
        is_left = not (is_used or _needs_no_account(edge, lexicon, asking) or _is_address(edges, at, world))
        if is_left or (edge.word.text in branches and _is_lost_branch(edges, at)):
            runs.append(Extent(runs.pop().start if follows_one else span.start, span.end))
        follows_one = is_left or (follows_one and edge.terminal == "DET")
    return runs


def _is_within(span: Extent, used: Iterable[Extent]) -> bool:
    start, end = span
    return any(first <= start and end <= last for first, last in used)


def _is_lost_branch(edges: Sequence[Edge], at: int) -> bool:
    """Whether an "else" was taken for an adjective, though no word such as "everything" stands before it."""
    return edges[at].terminal != "BRANCH" and not (at and "anything" in edges[at - 1].word.traits)


def _is_address(edges: Sequence[Edge], at: int, world: World) -> bool:
    """A wake word, or a name that stands apart from the clause and is not one of the world's own."""
    word, beside = edges[at].word, [edges[each].terminal if 0 <= each < len(edges) else "" for each in (at - 1, at + 1)]
    if edges[at].terminal != "VOCATIVE" or "addressee" in word.traits:
        return edges[at].terminal == "VOCATIVE"
    is_a_name = (not word.nouns or "person" in word.nouns[0].kinds) and not world.categories(word.text)
    opens = beside[0] in ("", "INTJ", "COMMA") and beside[1].startswith(
        ("V[", "MODAL", "COMMA", "PRON", "URGE", "WH", "BE[")
    )
    return is_a_name and (opens or (beside == ["COMMA", ""] and "guessed" not in word.traits))


def _needs_no_account(edge: Edge, lexicon: Lexicon, asking: bool) -> bool:
    """Whether a word only frames or shapes its clause, so that no form has to use it."""
    terminal, word = edge.terminal.partition("[")[0], edge.word
    if terminal == "INTJ":
        # "No" takes something back, though it is not clear what.
        return word.traits.get("social") != "dissent"
    if terminal == "V":
        return any(trait in sense.traits for sense in word.verbs for trait in FRAMING)
    if terminal == "PRON":
        return word.traits.get("refers") in ("speaker", "hearer")
    return terminal in _STRUCTURAL or is_idle(word.text, lexicon, asking=asking)
