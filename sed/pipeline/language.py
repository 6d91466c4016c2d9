"""English as this package knows it: the lexicon, the grammar, and the two parsers that run them."""

from collections.abc import Sequence
from functools import cache, cached_property
from pathlib import Path

from sed.base.collector import without_collection
from sed.base.files import DATA
from sed.desk.background import DEFAULT_CONFIDENCE
from sed.errors import SedError
from sed.meaning.diagnostics import NoParse
from sed.meaning.frames import CaseFrame
from sed.meaning.lattice import Lattice
from sed.syntax.deterministic import DeterministicParser
from sed.syntax.forest import Forest, parse_forest
from sed.syntax.grammar import Grammar
from sed.syntax.prose import likely_forest
from sed.syntax.scores import SHIPPED, Scores, read_scores
from sed.words.glossary import words_as_text
from sed.words.lexicon import CATEGORIES, Lexicon
from sed.words.model import Model
from sed.words.scanner import Scanner, Vocabulary
from sed.words.tagger import Tag, Tagger
from sed.words.tokens import TextToken
from sed.words.wordnet import WordNet
from sed.world.upper import upper_ontology

# What to call each of the grammar's terminals to a person.
PARTS_OF_SPEECH = CATEGORIES | {
    "MODIFIER": "a noun",
    "LABEL": "a number",
    "NOUNLESS": "an adjective",
    "CODE": "a number",
    "VOCATIVE": "a name",
    "PARTICIPLE": "an adjective",
    "SUPERLATIVE": "an adjective",
    "GOVERNOR": "an adjective",
    "STRANDED": "a preposition",
    "PARTICLE": "part of a verb",
    "COMMA": "a comma",
}
_WORTH_SUGGESTING = ("a verb", "a noun", "a preposition", "an adjective")


@cache
def _shared() -> tuple[Grammar, WordNet]:
    return Grammar(), WordNet(DATA / "lexicon" / "wordnet" / "wordnet.txt", upper_ontology().kinds_by_synset)


@cache
def tentative_grammar() -> Grammar:
    """With the rules that are tried only when the others give nothing that is understood."""
    return Grammar(tentative=True)


@cache
def written_grammar() -> Grammar:
    """With the rules that are only for prose that has been tagged."""
    return Grammar(written=True)


class Language:
    def __init__(
        self,
        words: Sequence[Path] = (),
        model: Model | None = None,
        confidence: float = DEFAULT_CONFIDENCE,
        scores: Scores | None = None,
    ) -> None:
        self.paths = tuple(words)
        self.confidence = confidence
        self.own_scores = scores
        # Kept as text, for a saved conversation to take along.
        self.words = tuple(words_as_text(path, upper_ontology().kinds) for path in words)
        self.grammar, wordnet = _shared()
        self.lexicon = Lexicon(wordnet, upper_ontology().kinds, words, model or Model())
        self.scanner = Scanner(self.lexicon)
        self.parser = DeterministicParser(self.grammar)
        # The scores are learnt from written prose, and so are used only on that.
        scores = scores or read_scores(SHIPPED)
        # Where a phrase attaches is the desk's to say, and it needs the phrase low down to see all its sites.
        self.preferences = {
            rule: cost for rule, cost in scores.forest_costs().items() if rule not in self.grammar.attaching
        }
        self.prose_parser = DeterministicParser(self.grammar, scores.parser_costs())
        self.tagger = Tagger(self.lexicon, self.lexicon.model)

    @cached_property
    def tentative_parser(self) -> DeterministicParser:
        return DeterministicParser(tentative_grammar())

    def recover(self, tokens: Sequence[TextToken], tags: Sequence[Tag], vocabulary: Vocabulary) -> list[CaseFrame]:
        """A partial parse, which any words have."""
        from sed.syntax.recovery import recovered
        from sed.words.chunks import Chunker

        chunks = list(Chunker(tokens, tags, self.scanner, vocabulary).chunks())
        return recovered(chunks, self.lexicon.sense("", "", "any_none"))

    def forest(
        self, lattice: Lattice, tokens: Sequence[TextToken], *, prefer_strict: bool = False, tags: Sequence[Tag] = ()
    ) -> Forest:
        """Every reading of a sentence; or a refusal that says where the words stopped making sense."""
        if prefer_strict and (forest := parse_forest(self.grammar, lattice, strict=True)).roots:
            return forest
        forest = likely_forest(written_grammar(), lattice, tags) if tags else parse_forest(self.grammar, lattice)
        if forest.roots:
            return forest
        parts = {PARTS_OF_SPEECH[terminal.partition("[")[0]] for terminal in forest.expected}
        expected = " or ".join([part for part in _WORTH_SUGGESTING if part in parts][:2]) or "something else"
        token = tokens[min(forest.reached, len(tokens) - 1)]
        if forest.reached >= len(tokens):
            message, hint = f'the sentence is not complete after "{token.text}"', f"Go on with {expected}."
        else:
            message, hint = (
                f'"{token.text}" makes no sense here',
                f"Try {expected} in its place, or reword the sentence.",
            )
        raise NoParse("no-parse", message, token.span, hint)


@cache
def english() -> Language:
    """The language with no words of a user's own."""
    with without_collection():
        return Language()


def language_for(words: Sequence[Path], model: Path | None, confidence: float | None, scores: Path | None) -> Language:
    if not words and model is None and confidence is None and scores is None:
        return english()
    if confidence is not None and not (isinstance(confidence, int | float) and 0.5 <= confidence <= 1):
        hint = "At 0.5 the model always decides, and at 1 it never does."
        raise SedError("bad-request", "the confidence must be a number from 0.5 to 1", hint=hint)
    return Language(words, Model(model), confidence or DEFAULT_CONFIDENCE, read_scores(scores) if scores else None)
