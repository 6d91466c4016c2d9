"""Tuning the grammar from marked parses, after PATI.

In: a corpus with its right trees marked. Out: ambiguity types and rule scores. Start at `tuner.py`.
"""

import os
from collections.abc import Callable, Iterable
from functools import partial

from sed.base.files import path_of
from sed.base.outputs import OutputFile
from sed.errors import SedError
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
    given, paths = (
        list(map(path_of, sources)),
        list(map(path_of, [test] if isinstance(test, str | os.PathLike) else test)),
    )
    scores_file = OutputFile(write_scores, "scores file", inputs=[*given, *paths]) if write_scores else None
    saved = path_of(write_marked) if write_marked else None
    if saved:
        # It is only ever added to, so it may be a source. What is learnt from must stay out of the test.
        OutputFile(saved, "marked corpus", inputs=paths)
        if write_scores and os.path.realpath(saved) == os.path.realpath(path_of(write_scores)):
            raise SedError("bad-request", "the corpus and the scores need a file each", place=str(saved))
    corpus = marked_corpus(given, language, ask, saved)
    unseen = marked_corpus(paths, language, None, None)
    training = parse_all(corpus, language, jobs, partial(report, "parsing"))
    tested = parse_all(unseen, language, jobs, partial(report, "parsing the test")) if paths else None
    return tuned(training, tested, language, scores_file)
