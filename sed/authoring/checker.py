"""Checking a document a sentence at a time, and saying where in it each fault is."""

import bisect
import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

from sed.authoring.documents.passages import Passage, passages
from sed.authoring.documents.pieces import sentence_spans
from sed.authoring.doubts import DEFAULT_SENSITIVITY, probability
from sed.authoring.familiarity import Familiarity
from sed.authoring.faults import LENIENT_RULES, RULES, Fault, Rewrite
from sed.authoring.fidelity import is_faithful
from sed.authoring.rules import faults_in
from sed.authoring.sentence import ParsedSentence
from sed.errors import SedError
from sed.meaning.frames import Mood
from sed.results import Finding
from sed.scenario import Scenario, context_of, language_of
from sed.words.marks import TAG

Syntax = Literal["text", "markdown", "xml"]

_IGNORE = re.compile(r"<!--\s*enquire:\s*ignore\b([\w\s,-]*?)\s*-->")
_BREAK = re.compile(r"\r\n|\r|\n")
# A rewrite may itself be rewritten, for its other faults, this many times.
_MAX_REDRAFTS = 3
_MAX_REWRITES = 4
_ATTACHING = ("ambiguous-attachment", "ambiguous-relative")


class _Placed(NamedTuple):
    """A sentence, where it is in its passage, and the one that its pronouns may look back to."""

    sentence: ParsedSentence
    passage: Passage
    start: int
    earlier: ParsedSentence | None


class Checker:
    """Checks documents for what can be misread. `ignore` names the rules to leave out.

    A `strict` check applies all the bans of a controlled language. By default a check is strict if the scenario has a
    glossary or a domain model.

    An ambiguity is reported if its probability is at least 1 less the `sensitivity`, which is from 0 to 1. Unless the
    check is strict, a word that nobody knows is noted only if it looks like a slip, or `unknown_words` are asked for.
    """

    # Each rule's severity and purpose, by its code. A checker that is not strict has its own.
    rules = RULES

    def __init__(
        self,
        scenario: Scenario,
        *,
        ignore: Iterable[str] = (),
        strict: bool | None = None,
        sensitivity: float | None = None,
        unknown_words: bool = False,
    ) -> None:
        sensitivity = DEFAULT_SENSITIVITY if sensitivity is None else sensitivity
        if isinstance(sensitivity, bool) or not (isinstance(sensitivity, int | float) and 0 <= sensitivity <= 1):
            hint = "At 0 no doubtful ambiguity is reported, and at 1 every one is."
            raise SedError("bad-request", "the sensitivity must be a number from 0 to 1", hint=hint)
        self._threshold = 1 - sensitivity
        self._every_word = unknown_words
        language, context = language_of(scenario), context_of(scenario)
        self._is_name = language.lexicon.is_name
        self._ignored = _known_rules(ignore, "")
        self._is_strict = (
            bool(language.lexicon.glossary or context.world.facts.predicates) if strict is None else strict
        )
        self.rules = RULES if self._is_strict else LENIENT_RULES
        # After each of an author's answers, all but one sentence of the document are as they were.
        self._parsed = lru_cache(20_000)(lambda text: ParsedSentence(text, language, context))

    def check(
        self,
        document: str,
        *,
        syntax: Syntax = "text",
        place: str = "document",
        progress: Callable[[float], None] | None = None,
    ) -> tuple[Finding, ...]:
        """The findings in `document`, in order. Its `syntax` is "text", "markdown" or "xml".

        Errors name `place`, and `progress` is told the share that is done.

        >>> checker = sed.Checker(sed.load(scenario="heavy-equipment"))
        >>> [each.code for each in checker.check("Stop the engine. Clean it.")]
        ['pronoun']
        """
        if syntax not in ("text", "markdown", "xml") or not isinstance(document, str):
            raise SedError("bad-request", "a document is a string of text, markdown or xml")
        line_starts = [0, *(match.end() for match in _BREAK.finditer(document))]
        waived = _waivers(document, place)
        placed = list(self._sentences(document, syntax, place, progress))
        # A controlled language asks each sentence to be plain by itself.
        known = Familiarity(() if self._is_strict else (other.sentence for other in placed))
        findings, noted = [], set()
        for sentence, passage, start, earlier in placed:
            for fault in self._faults(sentence, earlier, known):
                last = min(fault.span.end, len(sentence.text)) - 1
                first, end = passage.starts[start + min(fault.span.start, last)], passage.ends[start + last]
                line, word = (
                    bisect.bisect_right(line_starts, first),
                    sentence.said(fault.span).lower().removesuffix("s"),
                )
                if fault.code in waived.get(line, ()) or (fault.code, word) in noted:
                    continue
                if fault.code == "unknown-word":
                    noted.add((fault.code, word))
                column = first - line_starts[line - 1] + (line > 1 or not document.startswith("\ufeff"))
                written = self.untagged(passage.text[start : start + len(sentence.text)])
                place_of_it = (line, column, first, end, " ".join(written.split()))
                about = (fault.readings, self._rewrites(sentence, fault, earlier, known), fault.tags, _chance(fault))
                findings.append(Finding(fault.code, self._severity(fault), fault.message, *place_of_it, *about))
        return tuple(sorted(findings, key=lambda finding: (finding.start, finding.code)))

    @staticmethod
    def untagged(document: str) -> str:
        """`document` without the tags that record answers.

        >>> sed.Checker.untagged("Hit it with<?CTE attach head='hit'?> a hammer.")
        'Hit it with a hammer.'
        """
        return TAG.sub("", document)

    def _sentences(
        self, document: str, syntax: Syntax, place: str, progress: Callable[[float], None] | None
    ) -> Iterator[_Placed]:
        earlier = None
        for passage in passages(document, syntax, place):
            # One step of a procedure goes on from the last. A paragraph begins afresh.
            if earlier and not any(frame.mood is Mood.COMMAND for frame in earlier.frames):
                earlier = None
            for start, end in sentence_spans(passage.text, self._is_name):
                sentence = self._parsed(passage.text[start:end])
                yield _Placed(sentence, passage, start, earlier)
                earlier = sentence
            if progress:
                progress(passage.ends[-1] / len(document))

    def _faults(self, sentence: ParsedSentence, earlier: ParsedSentence | None, known: Familiarity) -> list[Fault]:
        every = faults_in(sentence, earlier, known, strict=self._is_strict, every_word=self._every_word)
        likely = [fault for fault in every if not fault.doubt or probability(fault.doubt) >= self._threshold]
        # A phrase after joined nouns is one fault, not two.
        scopes = {fault.span.start for fault in likely if fault.code == "ambiguous-scope"}
        faults = {
            (fault.code, fault.span): fault
            for fault in likely
            if fault.code not in self._ignored
            if fault.code not in _ATTACHING or not (fault.span.start in scopes or known.settles(sentence, fault.span))
        }
        return list(faults.values())

    def _severity(self, fault: Fault) -> str:
        """An ambiguity that is less likely than not to be real does not fail a check."""
        return self.rules[fault.code][0] if _chance(fault) >= 1 / 2 else "note"

    def _rewrites(
        self, sentence: ParsedSentence, fault: Fault, earlier: ParsedSentence | None, known: Familiarity
    ) -> tuple[str, ...]:
        def finished(original: ParsedSentence, draft: Rewrite, redrafts: int) -> str:
            """If it keeps the meaning and checks clean, once any faults that leave no choice are mended too."""
            if not draft.text or not is_faithful(original, draft, rewritten := self._parsed(draft.text)):
                return ""
            errors = [other for other in self._faults(rewritten, earlier, known) if self._severity(other) == "error"]
            if errors and redrafts and len(errors[0].drafts) == 1 and len(errors[0].readings) < 2:
                return finished(rewritten, errors[0].drafts[0], redrafts - 1)
            return "" if errors else draft.text

        texts = [finished(sentence, draft, _MAX_REDRAFTS) for draft in fault.drafts[:_MAX_REWRITES]]
        # To name only some of the things that a pronoun may stand for would steer the writer to those.
        return () if fault.code == "pronoun" and not all(texts) else tuple(dict.fromkeys(filter(None, texts)))


def _chance(fault: Fault) -> float:
    return round(probability(fault.doubt), 2) if fault.doubt else 1.0


def _known_rules(codes: Iterable[str], place: str) -> frozenset[str]:
    found = frozenset([codes] if isinstance(codes, str) else codes)
    if unknown := sorted(found - RULES.keys()):
        raise SedError("bad-request", f'there is no rule "{unknown[0]}"', place=place, hint=f"Use: {', '.join(RULES)}.")
    return found


def _waivers(document: str, place: str) -> dict[int, frozenset[str]]:
    """The rules that are off for each line. A comment that has a line to itself is for the next."""
    waived: dict[int, frozenset[str]] = {}
    for number, line in enumerate(_BREAK.split(document) if "enquire:" in document else (), 1):
        for match in _IGNORE.finditer(line):
            codes = _known_rules(match[1].replace(",", " ").split() or RULES, f"{place}:{number}")
            target = number + (line.strip() == match[0])
            waived[target] = waived.get(target, frozenset()) | codes
    return waived
