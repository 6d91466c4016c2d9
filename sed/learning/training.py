"""From marked text to a model file."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path

from sed.base.files import path_of
from sed.base.outputs import OutputFile
from sed.errors import SedError
from sed.learning.choices import fit
from sed.learning.commands import commands_from
from sed.learning.lessons import Lessons
from sed.learning.sources import study
from sed.learning.tags import fit_tags
from sed.pipeline.language import Language
from sed.results import Learned
from sed.scenario import Scenario, language_of
from sed.words.model import EXPECTATIONS, TAGS, Model, model_lines

# A weight that is nearer to nothing than this is not worth its line.
_SMALLEST = 0.02


def train(
    sources: Iterable[str | os.PathLike[str]],
    output: Path,
    scenario: Scenario,
    *,
    afresh: bool,
    credit: str,
    progress: Callable[[str, float], None],
) -> Learned:
    paths = list(map(path_of, sources))
    model_file = OutputFile(output, "model", inputs=paths)
    base = Model(empty=True) if afresh else language_of(scenario).lexicon.model
    # Nothing of the old model may colour one that is made afresh.
    language = Language(language_of(scenario).paths, base) if afresh else language_of(scenario)
    lessons = Lessons(language)
    for done, path in enumerate(paths):
        progress("reading", done / len(paths))
        study(path, lessons, scenario)
    progress("reading", 1)
    if not lessons.examples:
        hint = "Give phrases that could attach in more than one place, each with the place that is right."
        raise SedError("bad-example", "there is nothing to learn here", place=", ".join(map(str, paths)), hint=hint)
    old = base.sections()
    tags, expected = old.pop(TAGS, {}), old.pop(EXPECTATIONS, {})
    start = {(name, cue): float(w) for name, rows in old.items() for cue, w in rows.items()}
    weights = fit(lessons.examples, start, lambda done: progress("weighing cues", done))
    sections: dict[str, dict[str, str]] = defaultdict(dict)
    for (section, cue), weight in weights.items():
        if abs(weight) >= _SMALLEST:
            sections[section][cue] = f"{weight:.2f}"
    kept = sum(map(len, sections.values()))
    for verb, preposition in lessons.expectations():
        expected[verb] = " ".join(sorted({*expected.get(verb, "").split(), preposition}))
    if lessons.tagged:
        tagged = [*lessons.tagged, *commands_from(lessons.tagged, language.lexicon)]
        tags = fit_tags(tagged, language.tagger, tags, lambda done: progress("learning tags", done))
    remarks = [*base.remarks(), f"Learnt from {', '.join(path.name for path in paths)}.", *credit.splitlines()]
    model_file.write("\n".join(model_lines(sections | {TAGS: tags, EXPECTATIONS: expected}, remarks)) + "\n")
    return Learned(len(lessons.examples), len(lessons.tagged), kept, len(expected))
