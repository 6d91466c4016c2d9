"""Checking a document a sentence at a time, and saying where in it each fault is."""

import bisect
import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Literal

from sed.authoring.passages import Passage, passages
from sed.authoring.rules import RULES, CheckedSentence, Fault
from sed.errors import SedError
from sed.meaning.diagnostics import Refusal
from sed.pipeline.analysis import utterance_of
from sed.pipeline.stages import analyse
from sed.results import Finding
from sed.scenario import Scenario, context_of, language_of
from sed.words.marks import TAG, take_marks
from sed.words.tokens import sentences

Syntax = Literal["text", "markdown", "xml"]

_IGNORE = re.compile(r"<!--\s*enquire:\s*ignore\b([\w\s,-]*?)\s*-->")
_BREAK = re.compile(r"\r\n|\r|\n")
# A rewrite may itself be rewritten, for its other faults, this many times.
_MAX_REDRAFTS = 3
_MAX_REWRITES = 3
# Fewer words than this with no full stop are a heading or a label, which need not be a sentence.
_LONGEST_LABEL = 9


class Checker:
    """Checks documents against a scenario's domain model and glossary. `ignore` names the rules to leave out."""

    # Each rule's severity and purpose, by its code.
    rules = RULES

    def __init__(self, scenario: Scenario, *, ignore: Iterable[str] = ()) -> None:
        self._scenario = scenario
        self._ignored = _known_rules(ignore, "")
        # After each of an author's answers, all but one sentence of the document are as they were.
        self._examined = lru_cache(20_000)(self._examine)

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
        line_starts = [0, *(found.end() for found in _BREAK.finditer(document))]
        waived = _waivers(document, place)
        found = []
        for passage in passages(document, syntax, place):
            for start, text, fault, rewrites in self._faults_in(passage):
                first, last = passage.starts[start + fault.span.start], passage.ends[start + fault.span.end - 1]
                line = bisect.bisect_right(line_starts, first)
                if fault.code not in waived.get(line, ()):
                    column = first - line_starts[line - 1] + (line > 1 or not document.startswith("\ufeff"))
                    sentence = " ".join(self.untagged(text).split())
                    place_of_it = (line, column, first, last, sentence)
                    about = (fault.readings, rewrites, fault.tags)
                    found.append(Finding(fault.code, RULES[fault.code][0], fault.message, *place_of_it, *about))
            if progress:
                progress(passage.ends[-1] / len(document))
        return tuple(sorted(found, key=lambda each: (each.start, each.code)))

    @staticmethod
    def untagged(document: str) -> str:
        """`document` without the tags that record answers.

        >>> sed.Checker.untagged("Hit it with<?CTE attach head='hit'?> a hammer.")
        'Hit it with a hammer.'
        """
        return TAG.sub("", document)

    def _faults_in(self, passage: Passage) -> Iterator[tuple[int, str, Fault, tuple[str, ...]]]:
        topic = ""
        for start, end in sentence_spans(passage.text, language_of(self._scenario).lexicon.is_name):
            text = passage.text[start:end]
            faults, its_topic = self._examined(text, topic)
            is_label = len(text.split()) < _LONGEST_LABEL and not re.search(r"[.!?]\W*$", self.untagged(text))
            for fault in faults:
                if not (is_label and fault.code == "no-parse"):
                    yield start, text, fault, self._rewrites(fault, topic, _MAX_REDRAFTS)
            topic = its_topic

    def _examine(self, text: str, topic: str) -> tuple[tuple[Fault, ...], str]:
        language, context = language_of(self._scenario), context_of(self._scenario)
        sentence = CheckedSentence(analyse(utterance_of(language, text, is_generic=True), context.current(text)), topic)
        faults = (each for each in dict.fromkeys(sentence.faults()) if each.code not in self._ignored)
        return tuple(faults), sentence.topic

    def _rewrites(self, fault: Fault, topic: str, redrafts: int) -> tuple[str, ...]:
        """The drafts that check clean, as they are or once their other faults are mended too."""
        clean = []
        for draft in fault.drafts[:_MAX_REWRITES]:
            errors = [each for each in self._examined(draft, topic)[0] if RULES[each.code][0] == "error"]
            if not errors:
                clean.append(draft)
            elif redrafts:
                clean += self._rewrites(errors[0]._replace(drafts=errors[0].drafts[:1]), topic, redrafts - 1)
        return tuple(dict.fromkeys(clean))


def sentence_spans(text: str, is_name: Callable[[str], bool]) -> Iterator[tuple[int, int]]:
    """Each runs up to the next, so that it has its punctuation and its tags."""
    plain = take_marks(text)[0]
    try:
        starts = [each.span.start for each in sentences(plain, is_name)]
    except Refusal:
        # One sentence that is past the limits must not hide the rest.
        starts = [0, *(found.end() for found in re.finditer(r"[.!?]\s+(?=\S)", plain))]
    # An opening quotation mark goes with what it opens.
    starts = [start - (plain[start - 1 : start] in ('"', "“", "(")) for start in starts[1:]] if starts else [len(text)]
    if starts != [len(text)]:
        yield from zip([0, *starts], [*starts, len(text)], strict=True)


def _known_rules(codes: Iterable[str], place: str) -> frozenset[str]:
    found = frozenset([codes] if isinstance(codes, str) else codes)
    if unknown := sorted(found - RULES.keys()):
        raise SedError("bad-request", f'there is no rule "{unknown[0]}"', place=place, hint=f"Use: {', '.join(RULES)}.")
    return found


def _waivers(document: str, place: str) -> dict[int, frozenset[str]]:
    """The rules that are off for each line. A comment that has a line to itself is for the next."""
    waived: dict[int, frozenset[str]] = {}
    for number, line in enumerate(_BREAK.split(document) if "enquire:" in document else (), 1):
        for found in _IGNORE.finditer(line):
            codes = _known_rules(found[1].replace(",", " ").split() or RULES, f"{place}:{number}")
            target = number + (line.strip() == found[0])
            waived[target] = waived.get(target, frozenset()) | codes
    return waived
