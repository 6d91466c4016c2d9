"""One sentence of a document, interpreted: its frames, its noun phrases, and the words that each covers."""

import re
from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from sed.authoring.documents.pieces import pieces_of, with_quotations_as_code
from sed.authoring.knowledge import is_obliging, wording
from sed.desk.reasons import Ruling
from sed.discourse.context import Context
from sed.meaning.diagnostics import Problem, Refusal
from sed.meaning.frames import (
    CaseFrame,
    Description,
    Filler,
    Flag,
    Mood,
    Qualifier,
    Slot,
    Sort,
    head_of,
    is_gap,
    span_of,
)
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Analysis, utterance_of
from sed.pipeline.language import Language
from sed.pipeline.stages import analyse
from sed.words.marks import take_marks
from sed.words.tagger import Tag
from sed.words.tokens import TextToken, sentences
from sed.world.terms import Triple

NOT_PARSED = ("no-parse", "too-long", "too-complex")
_LEADS_ON = re.compile(r"(?::|\.{3}|…)\s*$")
_MAKES_A_CLAUSE = frozenset({Tag.BASE, Tag.FINITE, Tag.AUXILIARY})
# A verb after one of these may be inside a noun phrase: "a cable to connect it", "the tools that you need".
_OPENS_A_CLAUSE = frozenset({Tag.TO, Tag.WH, Tag.PRONOUN})
_OPENS_A_THING = frozenset({Tag.DETERMINER, Tag.NOUN, Tag.NAME, Tag.NUMBER, Tag.ADJECTIVE})
# Fewer words than this with no full stop are a heading or a label, which need not be a sentence.
_LONGEST_LABEL = 9
# With a full stop and fewer words than this, what has no verb is a remark: "Optional."
_LONGEST_REMARK = 5


class Dependent(NamedTuple):
    """A phrase, the slot that it fills, and the phrase that has that slot. A clause has neither."""

    filler: Filler
    slot: Slot | None = None
    parent: "Dependent | None" = None

    @property
    def flag(self) -> Flag | None:
        return self.slot.flag if self.slot else None

    @property
    def function(self) -> str:
        """Its flag, as a cue has it: a phrase with "of" is told from other prepositions, and so is a possessor."""
        if self.slot is None:
            return "OWNER" if self.parent else "MAIN"
        return "OF" if self.slot.relation == "of" else self.slot.flag

    @property
    def above(self) -> Iterator["Dependent"]:
        parent = self.parent
        while parent:
            yield parent
            parent = parent.parent

    @property
    def clause(self) -> "Dependent":
        """The nearest verb above it."""
        return next((each for each in self.above if isinstance(each.filler, CaseFrame)), self)

    @property
    def first_conjunct(self) -> "Dependent":
        """The phrase whose slot it shares: itself, unless it is joined to another."""
        return self.parent.first_conjunct if self.parent and self.flag is Flag.CONJUNCT else self


def dependents_in(top: Dependent) -> Iterator[Dependent]:
    yield top
    filler = top.filler
    if isinstance(filler, Description) and filler.possessor:
        yield from dependents_in(Dependent(filler.possessor, None, top))
    for slot in () if isinstance(filler, Qualifier) else filler.slots:
        yield from dependents_in(Dependent(slot.filler, slot, top))


def end_of(filler: Filler, before: int | None = None) -> int:
    """Where a phrase ends, with all its modifiers; or those of them that begin `before` some place."""
    if isinstance(filler, Qualifier):
        return filler.word.span.end
    own = filler.span.end if isinstance(filler, Description) else (filler.particle or filler.verb).span.end
    slots = (each for each in filler.slots if before is None or each.start < before)
    return max([own, *(end_of(each.filler, before) for each in slots)])


def _failures(analysis: Analysis) -> list[Problem]:
    return [each for each in analysis.problems if each.code in NOT_PARSED]


class ParsedSentence:
    """Offsets are those of `text`, which has spaces in place of any tags."""

    def __init__(self, tagged: str, language: Language, context: Context) -> None:
        self.tagged = tagged
        self.text = take_marks(tagged)[0]
        self.language = language
        self._context = context
        self.has_world = bool(context.world.facts.predicates)

        analyses = [self._analysed(each) for each in pieces_of(tagged)]
        failed = [each for each in analyses if _failures(each) and self._needs_parse(each, each is analyses[0])]
        if failed and analyses[0].text != tagged and not _failures(whole := self._analysed(tagged)):
            analyses, failed = [whole], []
        # Why it has no parse, if it should have had one.
        self.failure = _failures(failed[0])[0] if failed else None
        self.problems = [each for analysis in analyses for each in analysis.problems if each.code not in NOT_PARSED]
        clauses = [each for analysis in analyses for each in analysis.clauses if not each.partial]
        self.frames = [each.frame for each in clauses]
        self.rulings: list[Ruling] = list({it.slot.opening: it for each in clauses for it in each.rulings}.values())
        self.is_whole = not any(map(_failures, analyses))
        self.dependents = [each for frame in self.frames for each in dependents_in(Dependent(frame))]
        partial = (each.frame for analysis in analyses for each in analysis.clauses if each.partial)
        self.recovered = [each for frame in partial for each in dependents_in(Dependent(frame))]

    def _analysed(self, text: str) -> Analysis:
        analysis = analyse(utterance_of(self.language, text, is_generic=True), self._context.current(text))
        if _failures(analysis) and (lead := _LEADS_ON.sub("", text)) != text:
            # What it leads up to is a block of code, or a list of things or of steps.
            completions = (self._analysed(lead + each) for each in (" `_`", wording("steps")))
            return next((each for each in completions if not _failures(each)), analysis)
        return analysis

    def _needs_parse(self, analysis: Analysis, is_main: bool) -> bool:
        """A heading, a label or an aside may be no clause at all."""
        text, has_stop = take_marks(analysis.text)[0].strip(), re.search(r"[.!?]\W*$", self.text)
        if len(self.text.split()) < _LONGEST_LABEL and not has_stop:
            return False
        tokens = _tokens_of(text)
        tags = self.language.tagger.tags(tokens) if tokens else [Tag.FINITE]
        if verbs := [at for at, tag in enumerate(tags) if tag in _MAKES_A_CLAUSE]:
            is_enclosed = tags[0] in _OPENS_A_THING and not _OPENS_A_CLAUSE.isdisjoint(tags[1 : verbs[0]])
            return not (is_enclosed and self._is_noun_phrase(text))
        # The tagger may have missed a verb.
        return is_main and len(tokens) >= _LONGEST_REMARK and has_stop is not None and not self._is_noun_phrase(text)

    def _is_noun_phrase(self, text: str) -> bool:
        """As an item in a list of parts is."""
        analysis = self._analysed(wording("carrier", thing=text[0].lower() + text[1:]))
        return not _failures(analysis) and len(analysis.clauses) == 1

    @cached_property
    def instructs(self) -> bool:
        """Whether it tells its reader to do something. To misread a description is seldom to do harm."""
        return any(map(self._is_order, self.frames))

    def _is_order(self, frame: Filler) -> bool:
        is_plain = isinstance(frame, CaseFrame) and (frame.mood is Mood.COMMAND or frame.modal in ("must", "should"))
        return is_plain or any(is_obliging(each.text) for each in self.tokens)

    def is_instructed(self, place: Dependent) -> bool:
        """Whether a phrase is in what is to be done, and not in a reason, a condition or a setting."""
        chain = [place, *place.above]
        return self._is_order(chain[-1].filler) and not any(
            each.flag is Flag.SUBORDINATE
            or (each.flag is Flag.PREPOSITION and each.slot and each.slot.start < span_of(above.filler).start)
            for each, above in pairwise(chain)
        )

    @cached_property
    def tokens(self) -> list[TextToken]:
        return _tokens_of(with_quotations_as_code(self.text))

    @cached_property
    def things(self) -> list[tuple[Description, Dependent]]:
        """Each noun phrase once, from left to right."""
        return self._things_among(self.dependents)

    @cached_property
    def mentions(self) -> list[tuple[Description, Dependent]]:
        """The same, with those of what was parsed only in part. A pronoun may point to any."""
        return self._things_among([*self.dependents, *self.recovered])

    def _things_among(self, dependents: list[Dependent]) -> list[tuple[Description, Dependent]]:
        found = {
            each.filler.head.span: (each.filler, each)
            for each in reversed(dependents)
            if isinstance(each.filler, Description)
            and not is_gap(each.filler)
            and each.filler.span.end <= len(self.text)
        }
        return [found[span] for span in sorted(found)]

    def told(self, facts: Collection[Triple]) -> "ParsedSentence":
        """As it is taken in a world that has these facts too."""
        context = self._context._replace(world=self._context.world.changed(facts))
        return ParsedSentence(self.tagged, self.language, context)

    def at(self, head: Extent) -> Dependent | None:
        """The phrase that a word heads, where the desk left it."""
        return next((each for each in self.dependents if head_of(each.filler).span == head), None)

    def extent(self, slot: Slot) -> Extent:
        """With all that the desk has left attached to it."""
        settled = self.at(head_of(slot.filler).span)
        return Extent(slot.start, end_of(settled.filler if settled else slot.filler))

    def said(self, span: Extent) -> str:
        return " ".join(self.text[span.start : span.end].split())

    def within(self, span: Extent) -> str:
        """As it would be written in the middle of a sentence."""
        words = self.said(span)
        first = next((each for each in self.tokens if each.span.start >= span.start), None)
        if first is None or first != self.tokens[0] or not first.has_capital:
            return words
        written = self.said(first.span)
        heads = [each.filler for each in self.dependents if span_of(each.filler).start == first.span.start]
        is_verb = any(isinstance(each, CaseFrame) for each in heads)
        is_name = any(isinstance(each, Description) and each.sort is Sort.NAME for each in heads)
        is_pronoun = len(written) == 1 and any(
            isinstance(each, Description) and each.sort is Sort.PRONOUN for each in heads
        )
        lexicon = self.language.lexicon
        is_common = is_verb or lexicon.is_closed_class(first.text) or not (is_name or lexicon.is_name(first.text))
        return (
            words.replace(written, written.lower(), 1) if is_common and written.istitle() and not is_pronoun else words
        )

    def definite(self, thing: Description) -> str:
        """What a later sentence would call it: "the bolt", for "a bolt"."""
        is_labelled = any("label" in each.word.traits for each in thing.qualities)
        if thing.sort is Sort.NAME or thing.possessor or is_labelled:
            return self.within(thing.span)
        modifiers = [each.word.span.start for each in thing.qualities if "quantifier" not in each.word.traits]
        return f"{wording('article')} {self.within(Extent(min([*modifiers, thing.head.span.start]), thing.span.end))}"


def _tokens_of(text: str) -> list[TextToken]:
    try:
        return [token for each in sentences(text) for token in each.tokens]
    except Refusal:
        return []
