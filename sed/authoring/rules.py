"""The rules, each of which looks at one interpreted sentence. Strictly they are KANT's (section 3)."""

from collections.abc import Iterator

from sed.authoring.attachments import attachment_faults
from sed.authoring.coordination import conjoined_verb_faults, scope_faults
from sed.authoring.familiarity import Familiarity
from sed.authoring.faults import Fault
from sed.authoring.pronouns import pronoun_faults
from sed.authoring.reach import reach_faults
from sed.authoring.sentence import ParsedSentence
from sed.authoring.vocabulary import word_faults
from sed.meaning.senses import Extent

_PASSED_ON = {"stale-tag": "stale-tag", "unlicensed": "unlicensed-modifier"}


def faults_in(
    sentence: ParsedSentence, earlier: ParsedSentence | None, known: Familiarity, *, strict: bool, every_word: bool
) -> Iterator[Fault]:
    """`earlier` is the sentence before it, and `known` what the rest of the document says."""
    if failure := sentence.failure:
        span = failure.span or Extent(0, len(sentence.text))
        lead = "this sentence cannot be parsed" if strict else "this sentence was not checked, since we cannot parse it"
        yield Fault("no-parse", f"{lead}: {failure.message}", span)
    for problem in sentence.problems:
        if problem.code in _PASSED_ON and problem.span:
            yield Fault(_PASSED_ON[problem.code], problem.message, problem.span)
    yield from word_faults(sentence, known, strict=strict, every_word=every_word)
    yield from scope_faults(sentence, known)
    yield from reach_faults(sentence)
    yield from attachment_faults(sentence, known, strict=strict)
    yield from pronoun_faults(sentence, earlier, known, strict=strict)
    yield from conjoined_verb_faults(sentence, strict=strict)
