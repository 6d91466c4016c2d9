"""Tuning the grammar from marked parses, after PATI.

In: a corpus with its right trees marked. Out: ambiguity types and rule scores. Start at `tuner.py`.
"""

import os
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from sed.results import Question, Tuning
from sed.scenario import Scenario, language_of, load

_File = str | os.PathLike[str]


def tune(
    *sources: _File,
    test: Iterable[_File] = (),
    scenario: Scenario | None = None,
    ask: Callable[[str, Question], int | str | None] | None = None,
    write_marked: _File | None = None,
    write_scores: _File | None = None,
    jobs: int = 1,
    progress: Callable[[str, float], None] | None = None,
) -> Tuning:
    """Find the grammar's ambiguity types and learn rule preference scores.

    `sources` and `test` are CoNLL-U, marked corpora or documents with tags. With no `test`, accuracy is that on the
    sources. `scenario` gives the lexicon. `ask` answers questions about a document's other sentences, or passes one
    over with None. The marked corpus goes to the file `write_marked`, and the scores to `write_scores`. `jobs` is
    the number of processes, and `progress` is told each stage and the share of it that is done.

    >>> _ = Path("tree.conllu").write_text(sed.load().interpret("Eat the fish with a fork.").to_conllu())
    >>> sed.tune("tree.conllu").covered
    1
    """
    from sed.tuning.tuner import marked_corpus, parse_all, tuned

    language, report = language_of(scenario or load()), progress or (lambda stage, done: None)
    corpus = marked_corpus(list(map(Path, sources)), language, ask, Path(write_marked) if write_marked else None)
    paths = list(map(Path, [test] if isinstance(test, str | os.PathLike) else test))
    unseen = marked_corpus(paths, language, None, None)
    training = parse_all(corpus, language, jobs, partial(report, "parsing"))
    tested = parse_all(unseen, language, jobs, partial(report, "parsing the test")) if paths else None
    return tuned(training, tested, language, Path(write_scores) if write_scores else None)
