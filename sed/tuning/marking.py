"""Parsing a marked corpus: each sentence's candidates, and which of them are right."""

from typing import NamedTuple

from sed.discourse.context import Context
from sed.meaning.diagnostics import Refusal
from sed.pipeline.analysis import utterance_of
from sed.pipeline.language import Language
from sed.pipeline.stages import analyse
from sed.tuning.candidates import MAX_WORDS, Candidate, candidates_in, forest_of, lattice_of
from sed.tuning.corpus import Marked
from sed.words.tidying import tidied
from sed.words.tokens import TextToken, sentences
from sed.world.world import World

# A treebank's conventions are not quite ours, so the right parse may have this share of its heads and no more.
_ENOUGH = 0.8


class Parsed(NamedTuple):
    text: str
    tokens: tuple[TextToken, ...]
    candidates: list[Candidate]
    # Those that match the marked heads best, the cheapest first. None, if none matches well enough.
    right: list[int]
    # For each candidate, how many of its prepositional phrases are not where the desk puts them.
    against_desk: list[int]


def parsed(marked: Marked, language: Language) -> Parsed | None:
    """None for what is not one sentence, of a length that is tuned on."""
    try:
        found = sentences(marked.text, language.lexicon.is_name)
    except Refusal:
        return None
    if len(found) != 1 or len(tokens := found[0].tokens) > MAX_WORDS:
        return None
    tokens = tuple(tidied(tokens, language.scanner, World(), tuple)[0]) or tokens
    forest = forest_of(language, lattice_of(language, tokens), tokens)
    candidates = candidates_in(forest) if forest else []
    matches = [
        sum(marked.heads.get(word) == head for word, head in candidate.heads.items()) for candidate in candidates
    ]
    best = max(matches, default=0)
    right = [at for at, candidate in enumerate(candidates) if matches[at] == best >= _ENOUGH * len(candidate.heads)]
    against = [0] * len(candidates)
    if right and any(candidate.sites != candidates[0].sites for candidate in candidates):
        analysis = analyse(utterance_of(language, marked.text), Context(World()))
        desks = {ruling.slot.start: ruling.site for clause in analysis.clauses for ruling in clause.rulings}
        against = [
            sum(at in desks and not desks[at].start <= site < desks[at].end for at, site in candidate.sites.items())
            for candidate in candidates
        ]
    return Parsed(marked.text, tokens, candidates, right, against)
