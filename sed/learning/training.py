"""From marked text to a model file: first the tagger and what verbs expect, then, parsing with those, the ranker."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from sed.base.files import path_of
from sed.base.outputs import OutputFile
from sed.errors import SedError
from sed.formats.treebank import DependencyTree
from sed.learning.cases import GoldCase
from sed.learning.choices import BY_HEART, Example, Schedule, fit
from sed.learning.commands import commands_from
from sed.learning.expectations import expectations
from sed.learning.lessons import Weighed, boldness, examples_in
from sed.learning.sources import marked_in
from sed.learning.tags import fit_tags
from sed.pipeline.language import Language
from sed.ranking.model import SECTIONS
from sed.results import Learned
from sed.scenario import Scenario, language_of
from sed.words.model import EXPECTATIONS, TAGS, Model, Sections, model_lines

# A weight that is nearer to nothing than this is not worth its line.
_SMALLEST = 0.01
# Fewer examples than this are somebody's corrections, and no sample of a language.
_PLENTY = 1000


def train(
    sources: Iterable[str | os.PathLike[str]],
    heads_only: Iterable[str | os.PathLike[str]],
    output: Path,
    scenario: Scenario,
    *,
    afresh: bool,
    credit: str,
    progress: Callable[[str, float], None],
) -> Learned:
    whole, further = list(map(path_of, sources)), list(map(path_of, heads_only))
    paths = whole + further
    model_file = OutputFile(output, "model", inputs=paths)
    given = [each for path in whole for each in marked_in(path, scenario)]
    cases, marked = [e for e in given if isinstance(e, GoldCase)], [e for e in given if not isinstance(e, GoldCase)]
    every = marked + [each for path in further for each in marked_in(path, scenario) if not isinstance(each, GoldCase)]

    # Nothing of the old model may colour one that is made afresh.
    base = Model(sections={}) if afresh else language_of(scenario).lexicon.model
    language = Language(language_of(scenario).paths, base) if afresh else language_of(scenario)
    old = base.sections()
    tags, expected = old.pop(TAGS, {}), old.pop(EXPECTATIONS, {})
    ranking: Sections = {name: old.pop(name, {}) for name in SECTIONS}
    for verb, preposition in expectations(marked, language):
        expected[verb] = " ".join(sorted({*expected.get(verb, "").split(), preposition}))
    tagged = [sentence for each in marked if isinstance(each, DependencyTree) for sentence in each.tagged()]
    if tagged:
        sentences = [*tagged, *commands_from(tagged, language.lexicon)]
        tags = fit_tags(sentences, language.tagger, tags, partial(progress, "learning tags"))
    of_words = {TAGS: tags, EXPECTATIONS: expected}

    language = Language(language.paths, Model(sections=old | of_words))
    examples: list[Example[Weighed]] = []
    for done, each in enumerate(every, 1):
        examples += examples_in(each, language)
        progress("reading", done / len(every))
    if not (examples or cases):
        hint = "Give phrases that could attach in more than one place, each with the place that is right; or cases."
        raise SedError("bad-example", "there is nothing to learn here", place=", ".join(map(str, paths)), hint=hint)
    weights = ranker_from(examples, old, partial(progress, "weighing cues")) if examples else old
    if cases:
        # This alone needs numpy.
        from sed.learning.ranker import taught

        ranking = taught(cases, language, ranking, partial(progress, "weighing readings"))
    sections: Sections = {**weights, **ranking}

    remarks = [*base.remarks(), f"Learnt from {', '.join(path.name for path in paths)}.", *credit.splitlines()]
    model_file.write("\n".join(model_lines({**sections, **of_words}, remarks)) + "\n")
    return Learned(len(examples), len(tagged), sum(map(len, sections.values())), len(expected), len(cases))


def ranker_from(
    examples: Sequence[Example[Weighed]], old: Sections, progress: Callable[[float], None]
) -> dict[str, dict[str, str]]:
    """The model's sections of weights, going on from the `old` ones."""
    start = {(name, cue): float(weight) for name, rows in old.items() for cue, weight in rows.items()}
    schedule = Schedule() if len(examples) >= _PLENTY else BY_HEART
    sections: dict[str, dict[str, str]] = defaultdict(dict)
    for (section, cue), weight in fit(examples, start, progress, boldness=boldness, schedule=schedule).items():
        if abs(weight) >= _SMALLEST:
            sections[section][cue] = f"{weight:.2f}"
    return sections
