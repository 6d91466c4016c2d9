"""Learn lexicon/checking.model from lexicon/checking.examples, whose heading has the notation.

    python tools/learn_checker.py [--misses]

Run it after a change to the examples, to the checker's cues, or to the model of ordinary text.
"""

import argparse
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import sed
from sed.authoring import antecedents, doubts
from sed.authoring.documents.pieces import sentence_spans
from sed.authoring.familiarity import Familiarity
from sed.authoring.pronouns import things_meant
from sed.authoring.rules import faults_in
from sed.authoring.sentence import ParsedSentence
from sed.learning.choices import Example, Schedule, fit
from sed.meaning.senses import Extent
from sed.scenario import context_of, language_of
from sed.words.model import model_lines

EXAMPLES = doubts.WEIGHTS.with_suffix(".examples")
_MARKED = re.compile(r"\[[^\]]*\]|\{[^}]*\}|<[^>]*>")
_SCHEDULE = Schedule(rate=0.12, passes=30, averaged=15, min_count=1, is_calibrated=False)
# These cues are in every example of their sort, and say most: how close the readings are, and whether it would matter.
_BOLD = (
    "second",
    "two-places",
    "concrete",
    "instructs",
    "instructed",
    "goes-on",
    "scattered",
    "rivals",
    "unsuited",
    "possessed",
    "general",
)
_FOLDS = 5
_SMALLEST = 0.01


class Line(NamedTuple):
    """One sentence of an example. Offsets are from its own start, so those in the sentence before are negative."""

    sentence: ParsedSentence
    earlier: ParsedSentence | None
    known: Familiarity
    # By their opening bracket.
    marks: dict[str, list[Extent]]

    def is_marked(self, span: Extent, brackets: str) -> bool:
        return any(span.overlaps(each) for bracket in brackets for each in self.marks[bracket])


def lines_of(example: str, scenario: sed.Scenario) -> Iterator[Line]:
    text, language = _MARKED.sub(lambda mark: mark[0][1:-1], example), language_of(scenario)
    marks = [(it[0][0], it.start() - 2 * at, it.end() - 2 * at - 2) for at, it in enumerate(_MARKED.finditer(example))]
    spans = list(sentence_spans(text, language.lexicon.is_name))
    sentences = [ParsedSentence(text[start:end], language, context_of(scenario)) for start, end in spans]
    known = Familiarity(sentences)
    for sentence, earlier, (offset, _) in zip(sentences, [None, *sentences], spans, strict=False):
        own = {it: [Extent(start - offset, end - offset) for sort, start, end in marks if sort == it] for it in "[{<"}
        yield Line(sentence, earlier, known, own)


def _is_self_contained(line: Line) -> bool:
    """Whether it has a marked pronoun, as well as what that stands for."""
    pronouns = line.marks["{"] + line.marks["<"]
    return bool(line.marks["["]) and any(each.end <= len(line.sentence.text) for each in pronouns)


def choices_of_antecedent(line: Line) -> Iterator[Example[str]]:
    """A pronoun with two readings is an example of each."""
    for pronoun, place in line.sentence.mentions:
        if line.is_marked(pronoun.head.span, "{<"):
            things = things_meant(line.sentence, line.earlier, pronoun, place)
            for at, each in enumerate(things):
                back = len(line.earlier.text) if line.earlier and each.is_earlier else 0
                if len(things) > 1 and line.is_marked(Extent(*(end - back for end in each.thing.head.span)), "["):
                    yield Example([it.cues for it in things], [at])


def doubts_in(line: Line) -> Iterator[tuple[doubts.Doubt, bool, str]]:
    """Each with whether it is real, and its words."""
    faults = [
        it for it in faults_in(line.sentence, line.earlier, line.known, strict=False, every_word=False) if it.doubt
    ]
    scopes = {each.span.start for each in faults if each.code == "ambiguous-scope"}
    for fault in faults:
        is_real = line.is_marked(Extent(fault.span.start, fault.span.start + 1), "{")
        if fault.doubt and not (is_real and fault.code != "ambiguous-scope" and fault.span.start in scopes):
            yield fault.doubt, is_real, f"{line.sentence.said(fault.span)} | {line.sentence.text}"


def boldness(cue: str) -> float:
    return 3 if cue.partition(" ")[0] in _BOLD else 1


def write(examples: dict[str, list[Example[str]]]) -> None:
    weights = {sort: fit(its, boldness=boldness, schedule=_SCHEDULE) for sort, its in examples.items()}
    rows = {
        sort: {cue: f"{it:.2f}" for cue, it in its.items() if abs(it) >= _SMALLEST} for sort, its in weights.items()
    }
    lines = model_lines(rows, [f"Learnt from {EXAMPLES.name}, which is model-written and model-labelled."])
    doubts.WEIGHTS.write_text("\n".join([*lines, ""]), encoding="utf-8")
    doubts.model.cache_clear()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--misses", action="store_true", help="list the examples that the weights do not fit")
    options, scenario = parser.parse_args(), sed.load()
    written = [each for each in EXAMPLES.read_text(encoding="utf-8").splitlines() if each and each[0] != "#"]
    lines = [line for each in written for line in lines_of(each, scenario)]
    # In a manual a step has another before it, whose nouns are rivals too. So each pronoun also comes after a stranger.
    first = [each for each in lines if each.earlier is None]
    pairs = zip(first, first[::-1], strict=True)
    lines += [line._replace(earlier=other.sentence) for line, other in pairs if _is_self_contained(line)]
    choices = [list(choices_of_antecedent(line)) for line in lines]
    # The doubt about a pronoun goes by the likelihoods of its antecedents. Those are to be as they would be in a new
    # document, so each line gets them from weights that were learnt without it.
    found = []
    for fold in range(_FOLDS):
        write({antecedents.SECTION: [it for at, its in enumerate(choices) if at % _FOLDS != fold for it in its]})
        found += [each for line in lines[fold::_FOLDS] for each in doubts_in(line)]
    examples = defaultdict(list, {antecedents.SECTION: [it for its in choices for it in its]})
    for doubt, is_real, _ in found:
        examples[doubt.sort].append(Example([[], doubt.weighed], [is_real]))
    write(examples)
    print(", ".join(f"{sort}: {len(its)}" for sort, its in examples.items()))
    for doubt, is_real, words in found if options.misses else ():
        if (doubts.score(doubt.sort, doubt.weighed) > 0) != is_real:
            print("missed" if is_real else "false", doubt.sort, words)


if __name__ == "__main__":
    main()
