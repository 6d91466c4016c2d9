"""From marked sentences to ambiguity types, rule preference scores and their accuracy."""

import multiprocessing
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from sed.base.outputs import OutputFile
from sed.errors import SedError
from sed.pipeline.language import Language, written_grammar
from sed.results import AmbiguityType, Question, Tuning
from sed.tuning import accuracy, graph
from sed.tuning.corpus import Asker, Marked, read_marked, write_marked
from sed.tuning.marking import Parsed, parsed

_EXAMPLES = 2
# A forked worker finds the language here.
_languages: list[Language] = []


def marked_corpus(paths: Sequence[Path], language: Language, ask: Asker | None, saved: Path | None) -> list[Marked]:
    """What is `saved` already is kept, and each sentence that someone is asked about is added to it at once."""
    corpus = list(read_marked(saved, language, None, set())) if saved and saved.is_file() else []
    known = {marked.text for marked in corpus}
    answered = False

    def noting(text: str, question: Question) -> int | str | None:
        nonlocal answered
        answered = True
        return ask(text, question) if ask else None

    for path in paths:
        for marked in read_marked(path, language, ask and noting, known):
            if marked.text not in known:
                corpus.append(marked)
            if saved and answered:
                write_marked(saved, corpus)
                answered = False
    if saved:
        write_marked(saved, corpus)
    return corpus


def _parsed_in_worker(marked: Marked) -> Parsed | None:
    return parsed(marked, _languages[0])


def parse_all(
    corpus: Sequence[Marked], language: Language, jobs: int, progress: Callable[[float], None]
) -> list[Parsed]:
    def results() -> Iterator[Parsed | None]:
        if jobs < 2 or sys.platform != "linux":
            yield from (parsed(marked, language) for marked in corpus)
            return
        _languages[:] = [language]
        with ProcessPoolExecutor(jobs, multiprocessing.get_context("fork")) as pool:
            yield from pool.map(_parsed_in_worker, corpus, chunksize=20)

    parseds = []
    for done, other in enumerate(results(), 1):
        parseds += [other] if other else []
        progress(done / len(corpus))
    return parseds


def priority_graph(sentences: Sequence[Parsed]) -> tuple[Counter[graph.Edge], dict[graph.Edge, list[str]]]:
    """Figure 5, with the sentences in which each edge was met."""
    weights: Counter[graph.Edge] = Counter()
    examples = defaultdict(list)
    for text, _, candidates, right, _ in (sentence for sentence in sentences if sentence.right):
        pairs = graph.priority_pairs(candidates[right[0]].rules, (candidate.rules for candidate in candidates))
        weights.update(pairs)
        for pair in set(pairs):
            examples[pair].append(" ".join(text.split()))
    return weights, examples


def _types(pati: dict[graph.Edge, int], examples: dict[graph.Edge, list[str]]) -> Iterator[AmbiguityType]:
    for edge, weight in pati.items():
        reverse = edge[::-1]
        other = pati.get(reverse, 0)
        if (weight, edge) > (other, reverse):
            shown = [
                tuple(sorted(set(examples[e]), key=lambda t: (len(t), t))[:_EXAMPLES]) if e in pati else ()
                for e in (edge, reverse)
            ]
            yield AmbiguityType(edge[1], edge[0], weight, other, graph.frequency_ratio(pati, edge), *shown)


def tuned(
    training: Sequence[Parsed], test: Sequence[Parsed] | None, language: Language, scores_to: OutputFile | None
) -> Tuning:
    covered = sum(bool(each.right) for each in training)
    if not covered:
        hint = "Give CoNLL-U, a marked corpus, or documents that have tags; or let it ask."
        raise SedError("bad-example", "no marked sentence has a parse that matches it", hint=hint)
    weights, examples = priority_graph(training)
    pati = graph.minimal_edges(weights)
    preferences = {rule: round(score, 2) for rule, score in graph.rule_preferences(pati).items()}
    scores = accuracy.weighed(preferences, training, language)
    if scores_to:
        scores_to.write("\n".join(scores.lines()) + "\n")
    types = sorted(
        _types(pati, examples),
        key=lambda ambiguity: (-ambiguity.weight - ambiguity.reverse_weight, ambiguity.preferred, ambiguity.rejected),
    )
    probabilities = accuracy.rule_probabilities(training, written_grammar())
    return Tuning(
        len(training),
        covered,
        graph.ambiguity_complexity(pati, covered),
        tuple(types),
        preferences,
        tuple(accuracy.table(training if test is None else test, probabilities, scores, language)),
    )
