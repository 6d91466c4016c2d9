"""Attachment with no world, cross-validated by genre, and how well the ranker's probabilities are calibrated.

    python benchmarks/genres.py QUADRUPLES TREEBANK...

For each genre a ranker is learnt from the quadruples and the other genres, and the genre's sentences are interpreted
with it. The tagger is the shipped one throughout.
"""

import argparse
import gc
import gzip
import re
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import sed
from sed.formats.treebank import DependencyTree
from sed.learning.lessons import examples_in
from sed.learning.sources import Marked, Quadruple, marked_in
from sed.learning.training import ranker_from
from sed.pipeline.language import Language
from sed.words.model import EXPECTATIONS, TAGS, Model, model_lines

# The English Web Treebank names a sentence for its genre. Any other treebank is one genre.
_GENRE = re.compile(r"^# sent_id = (weblog|email|newsgroup|answers|reviews)?", re.MULTILINE)
_SITES = {("obl", "VERB"): "verb", ("nmod", "NOUN"): "noun", ("nmod", "PROPN"): "noun"}
_LENGTHS = range(7, 31)
_TIMES = re.compile(r'would go with "(.*?)" (\d+) times in 100')


class Mark(NamedTuple):
    rule: str
    is_right: bool
    # How sure the ranker said that it was of the head that was taken, in percent, and whether that was the very head.
    stated: int | None
    is_its_head: bool


def by_genre(paths: list[Path]) -> dict[str, list[DependencyTree]]:
    found: dict[str, list[DependencyTree]] = defaultdict(list)
    for path in paths:
        text = (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()
        for genre, tree in zip(_GENRE.findall(text), marked_in(path, sed.load()), strict=True):
            assert isinstance(tree, DependencyTree)
            found[genre or path.name.partition("-")[0]].append(tree)
    return found


def cases(tree: DependencyTree) -> Iterator[tuple[int, str, int]]:
    """Each phrase, "of" aside, that follows a noun and has a verb before it: its offset, its site, and its head's."""
    tokens = tree.tokens
    for at, top, head in tree.arcs() if len(tokens) in _LENGTHS else ():
        site = _SITES.get((tokens[top].relation.partition(":")[0], tokens[head].tag))
        is_plain = (tokens[at].tag, tokens[at].relation) == ("ADP", "case") and tokens[at].text.lower() != "of"
        has_choice = head < at and tokens[at - 1].tag in ("NOUN", "PROPN") and any(t.tag == "VERB" for t in tokens[:at])
        if site and is_plain and has_choice:
            yield tree.spans[at].start, site, tree.spans[head].start


def _covers(span: sed.Span, at: int) -> bool:
    return (span.start or 0) <= at < (span.end or 0)


def marks(trees: list[DependencyTree], scenario: sed.Scenario) -> Iterator[Mark]:
    for tree in trees:
        wanted = list(cases(tree))
        attachments = scenario.interpret(tree.text).attachments if wanted else ()
        for at, site, head in wanted:
            ours = [each for each in attachments if _covers(each.preposition, at)]
            if len(ours) != 1:
                yield Mark("phrase not found", False, None, False)
                continue
            (it,) = ours
            said = _TIMES.search(" ".join(it.evidence))
            stated = int(said[2]) if said and said[1] == it.head.text else None
            yield Mark(it.rule, it.site == site, stated, _covers(it.head, head))


def row(name: str, right: list[bool]) -> None:
    print(f"| {name} | {len(right):,} | {100 * sum(right) / max(1, len(right)):.1f} |", flush=True)


def report(every: list[Mark]) -> None:
    row("all", [each.is_right for each in every])
    print("\n| decided by | phrases | right |\n| --- | --- | --- |")
    for rule in sorted({each.rule for each in every}):
        row(rule, [each.is_right for each in every if each.rule == rule])
    print("\n| stated chance | phrases | the very head |\n| --- | --- | --- |")
    for low, high in ((0, 50), (50, 60), (60, 70), (70, 80), (80, 90), (90, 100)):
        row(f"{low} to {high}", [each.is_its_head for each in every if each.stated and low <= each.stated < high])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("quadruples", type=Path)
    parser.add_argument("treebanks", type=Path, nargs="+")
    options = parser.parse_args()
    trees = by_genre(options.treebanks)
    of_words = {name: Model().section(name).rows for name in (TAGS, EXPECTATIONS)}
    language = Language((), Model(sections=of_words))
    quadruples = [each for each in marked_in(options.quadruples, sed.load()) if isinstance(each, Quadruple)]
    sources: dict[str, Sequence[Marked]] = {"": quadruples, **trees}
    examples = {genre: [it for each in its for it in examples_in(each, language)] for genre, its in sources.items()}
    # The collector would go over these millions of cues again and again.
    gc.freeze()
    print("| genre | phrases | right |\n| --- | --- | --- |")
    every = []
    with tempfile.TemporaryDirectory() as folder:
        for genre, its in trees.items():
            others = [each for name in examples if name != genre for each in examples[name]]
            model = Path(folder, f"{genre}.model")
            lines = model_lines(ranker_from(others, {}, lambda done: None) | of_words, [])
            model.write_text("\n".join([*lines, ""]), encoding="utf-8")
            every += (found := list(marks(its, sed.load(model=model))))
            row(genre, [each.is_right for each in found])
    report(every)


if __name__ == "__main__":
    main()
