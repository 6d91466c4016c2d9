"""The marked corpus: sentences with the heads of their right reading, which outlast any change to the grammar."""

import json
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from sed.asking.answers import read_answer, shown_options
from sed.asking.readings import Interview
from sed.authoring.documents.passages import passages
from sed.authoring.documents.pieces import sentence_spans
from sed.base.files import decode, read_unpacked
from sed.base.outputs import OutputFile
from sed.errors import SedError
from sed.formats.treebank import DependencyTree, read_conllu
from sed.meaning.choices import Answer, Chooser
from sed.meaning.diagnostics import Refusal
from sed.pipeline.language import PARTS_OF_SPEECH, Language
from sed.results import Question
from sed.syntax.forest import parse_forest
from sed.tuning.candidates import HeadOffsets, candidate_of, forest_of, lattice_of
from sed.words.marks import heeded, take_marks
from sed.words.tidying import tidied
from sed.words.tokens import sentences
from sed.world.world import World

FORMAT = 1
_KIND = "semantic-enquiry-desk marked corpus"
_SYNTAXES = {".md": "markdown", ".markdown": "markdown", ".xml": "xml"}

# Given a sentence and a question, the number of an option or words from it; or None to pass the sentence over.
Asker = Callable[[str, Question], int | str | None]


class Marked(NamedTuple):
    text: str
    heads: HeadOffsets


def read_marked(path: Path, language: Language, ask: Asker | None, known: set[str]) -> Iterator[Marked]:
    """The sort of file is told by its content. Nobody is asked again about the sentences that are `known`."""
    text = decode(read_unpacked(path), str(path)).replace("\r\n", "\n").replace("\r", "\n")
    lines = text.split("\n")
    first = next((line for line in lines if line.strip() and not line.startswith("#")), "")
    if _KIND in first:
        yield from _from_corpus(lines, path)
    elif first.count("\t") > 6:
        # Headings and signatures are no sentences, and only a mistaken parse would match them.
        trees = (block.tokens for block in read_conllu(lines, str(path)))
        yield from (
            _from_tree(DependencyTree(tree)) for tree in trees if any(token.tag in ("VERB", "AUX") for token in tree)
        )
    else:
        syntax = "xml" if text.startswith("<?xml") else _SYNTAXES.get(path.suffix.lower(), "text")
        for passage in passages(text, syntax, str(path)):
            for start, end in sentence_spans(passage.text, language.lexicon.is_name):
                if marked := _from_author(passage.text[start:end], language, ask, known):
                    yield marked


def _from_tree(tree: DependencyTree) -> Marked:
    words = ((at, token.head) for at, token in enumerate(tree.tokens) if token.tag != "PUNCT")
    return Marked(tree.text, {tree.spans[at].start: tree.spans[head].start for at, head in words if head is not None})


def _from_author(tagged: str, language: Language, ask: Asker | None, known: set[str]) -> Marked | None:
    """The reading that its tags and any answers lead to. A sentence with neither says nothing of what is right."""
    text, marks = take_marks(tagged)
    if not (marks or ask) or text in known:
        return None
    try:
        tokens = sentences(text, language.lexicon.is_name)[0].tokens
    except (Refusal, IndexError):
        return None
    tokens = tuple(tidied(tokens, language.scanner, World(), tuple)[0]) or tokens
    lattice = lattice_of(language, tokens)
    pins, stale = heeded(marks, tokens, lattice, language.lexicon.lemmas)
    if stale or (forest := forest_of(language, lattice, tokens)) is None:
        return None
    strict = parse_forest(language.grammar, lattice, strict=True)
    answers: list[Answer] = []
    while True:
        chooser = Chooser(answers)
        interview = Interview(strict if strict.roots else forest, text, chooser, PARTS_OF_SPEECH)
        for pin in pins:
            interview.heed(pin.link, pin.head)
        tree, query = interview.choose(), chooser.pending
        if query is None or ask is None:
            return Marked(text, candidate_of(tree).heads)
        answer = ask(" ".join(text.split()), Question(query.text, shown_options(query), query.kind, None))
        if answer is None:
            return None
        answers.append(read_answer(query, answer))


def _from_corpus(lines: list[str], path: Path) -> Iterator[Marked]:
    for number, line in enumerate(lines, 1):
        try:
            record: Any = json.loads(line) if line.strip() else {"kind": _KIND, "format": FORMAT}
            if "kind" not in record:
                yield Marked(record["text"] + "", {int(word): int(head) for word, head in record["heads"]})
            elif record["format"] != FORMAT:
                message = f"this version reads format {FORMAT}, not {record['format']}"
                raise SedError("unknown-format", message, place=str(path), hint="Upgrade semantic-enquiry-desk.")
        except (ValueError, LookupError, TypeError, OverflowError, RecursionError) as error:
            hint = "Give a file that `enquire tune --write-marked` wrote."
            raise SedError("bad-example", "this is no marked sentence", place=f"{path}:{number}", hint=hint) from error


def write_marked(path: Path, corpus: Sequence[Marked]) -> None:
    records = [
        {"kind": _KIND, "format": FORMAT},
        *({"text": text, "heads": sorted(heads.items())} for text, heads in corpus),
    ]
    OutputFile(path, "marked corpus").write("".join(json.dumps(record) + "\n" for record in records))
