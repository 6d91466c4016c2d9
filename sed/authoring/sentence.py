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
        return next((dependent for dependent in self.above if isinstance(dependent.filler, CaseFrame)), self)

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
    slots = (slot for slot in filler.slots if before is None or slot.start < before)
    return max([own, *(end_of(slot.filler, before) for slot in slots)])


def _failures(analysis: Analysis) -> list[Problem]:
    return [problem for problem in analysis.problems if problem.code in NOT_PARSED]


class ParsedSentence:
    """Offsets are those of `text`, which has spaces in place of any tags."""

    def __init__(self, tagged: str, language: Language, context: Context) -> None:
        self.tagged = tagged
        self.text = take_marks(tagged)[0]
        self.language = language
        self._context = context
        self.has_world = bool(context.world.facts.predicates)

        analyses = [self._analysed(piece) for piece in pieces_of(tagged)]
        failed = [
            analysis
            for analysis in analyses
            if _failures(analysis) and self._needs_parse(analysis, analysis is analyses[0])
        ]
        if failed and analyses[0].text != tagged and not _failures(whole := self._analysed(tagged)):
            analyses, failed = [whole], []
        # Why it has no parse, if it should have had one.
        self.failure = _failures(failed[0])[0] if failed else None
        self.problems = [
            problem for analysis in analyses for problem in analysis.problems if problem.code not in NOT_PARSED
        ]
        clauses = [clause for analysis in analyses for clause in analysis.clauses if not clause.partial]
        self.frames = [clause.frame for clause in clauses]
        self.rulings: list[Ruling] = list({it.slot.opening: it for clause in clauses for it in clause.rulings}.values())
        self.is_whole = not any(map(_failures, analyses))
        self.dependents = [dependent for frame in self.frames for dependent in dependents_in(Dependent(frame))]
        partial = (clause.frame for analysis in analyses for clause in analysis.clauses if clause.partial)
        self.recovered = [dependent for frame in partial for dependent in dependents_in(Dependent(frame))]

    def _analysed(self, text: str) -> Analysis:
        analysis = analyse(utterance_of(self.language, text, is_generic=True), self._context.current(text))
        if _failures(analysis) and (lead := _LEADS_ON.sub("", text)) != text:
            # What it leads up to is a block of code, or a list of things or of steps.
            completions = (self._analysed(lead + each) for each in (" `_`", wording("steps")))
            return next((completion for completion in completions if not _failures(completion)), analysis)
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
        return is_plain or any(is_obliging(token.text) for token in self.tokens)

    def is_instructed(self, place: Dependent) -> bool:
        """Whether a phrase is in what is to be done, and not in a reason, a condition or a setting."""
        chain = [place, *place.above]
        return self._is_order(chain[-1].filler) and not any(
            dependent.flag is Flag.SUBORDINATE
            or (
                dependent.flag is Flag.PREPOSITION
                and dependent.slot
                and dependent.slot.start < span_of(above.filler).start
            )
            for dependent, above in pairwise(chain)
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
            dependent.filler.head.span: (dependent.filler, dependent)
            for dependent in reversed(dependents)
            if isinstance(dependent.filler, Description)
            and not is_gap(dependent.filler)
            and dependent.filler.span.end <= len(self.text)
        }
        return [found[span] for span in sorted(found)]

    def told(self, facts: Collection[Triple]) -> "ParsedSentence":
        """As it is taken in a world that has these facts too."""
        context = self._context._replace(world=self._context.world.changed(facts))
        return ParsedSentence(self.tagged, self.language, context)

    def at(self, head: Extent) -> Dependent | None:
        """The phrase that a word heads, where the desk left it."""
        return next((dependent for dependent in self.dependents if head_of(dependent.filler).span == head), None)

    def extent(self, slot: Slot) -> Extent:
        """With all that the desk has left attached to it."""
        settled = self.at(head_of(slot.filler).span)
        return Extent(slot.start, end_of(settled.filler if settled else slot.filler))

    def said(self, span: Extent) -> str:
        return " ".join(self.text[span.start : span.end].split())

    def within(self, span: Extent) -> str:
        """As it would be written in the middle of a sentence."""
        words = self.said(span)
        first = next((token for token in self.tokens if token.span.start >= span.start), None)
        if first is None or first != self.tokens[0] or not first.has_capital:
            return words
        written = self.said(first.span)
        heads = [
            dependent.filler for dependent in self.dependents if span_of(dependent.filler).start == first.span.start
        ]
        is_verb = any(isinstance(filler, CaseFrame) for filler in heads)
        is_name = any(isinstance(filler, Description) and filler.sort is Sort.NAME for filler in heads)
        is_pronoun = len(written) == 1 and any(
            isinstance(filler, Description) and filler.sort is Sort.PRONOUN for filler in heads
        )
        lexicon = self.language.lexicon
        is_common = is_verb or lexicon.is_closed_class(first.text) or not (is_name or lexicon.is_name(first.text))
        return (
            words.replace(written, written.lower(), 1) if is_common and written.istitle() and not is_pronoun else words
        )

    def definite(self, thing: Description) -> str:
        """What a later sentence would call it: "the bolt", for "a bolt"."""
        is_labelled = any("label" in quality.word.traits for quality in thing.qualities)
        if thing.sort is Sort.NAME or thing.possessor or is_labelled:
            return self.within(thing.span)
        modifiers = [quality.word.span.start for quality in thing.qualities if "quantifier" not in quality.word.traits]
        return f"{wording('article')} {self.within(Extent(min([*modifiers, thing.head.span.start]), thing.span.end))}"


def _tokens_of(text: str) -> list[TextToken]:
    try:
        return [token for sentence in sentences(text) for token in sentence.tokens]
    except Refusal:
        return []
