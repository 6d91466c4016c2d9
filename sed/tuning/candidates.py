"""A sentence's candidate trees, each as the rules that it uses and the heads that it gives the words."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sed.meaning.diagnostics import Refusal
from sed.meaning.lattice import Edge, Lattice
from sed.pipeline.language import Language
from sed.syntax import prose
from sed.syntax.forest import Forest
from sed.syntax.trees import Tree, best_trees, bottom_up, subtrees
from sed.tuning.graph import Rules
from sed.words.tokens import TextToken
from sed.world.world import World

MAX_CANDIDATES = 50
MAX_WORDS = 30
# As in Universal Dependencies, these lean on the word that they introduce.
_LEANING = frozenset({"P", "GOVERNED", "SUB", "TO"})
_JOINING = frozenset({"CONJ", "THEN"})
_BE_SAYS = frozenset({"be-adjective", "be-noun", "be-phrase", "be-first-adjective", "be-adjective-clause"})

# For the offset of a word, that of its head.
HeadOffsets = Mapping[int, int]


class Candidate(NamedTuple):
    rules: Rules
    heads: HeadOffsets
    # The grammar's own costs, with those of its words.
    cost: int
    # For the offset of each preposition that could attach elsewhere, that of the word that it is attached to.
    sites: HeadOffsets


def _offset(edge: Edge) -> int:
    """That of its first word; but a noun of several words is headed by its last."""
    word = edge.word
    if edge.terminal in ("N", "MODIFIER"):
        return word.span.end - len(word.text.rpartition(" ")[2])
    return word.span.start


def candidate_of(tree: Tree) -> Candidate:
    rules, sites = [], {}
    heads: dict[int, int] = {}
    tops: dict[int, Edge] = {}
    firsts: dict[int, Edge] = {}
    for part in subtrees(tree):
        if part.node.edge:
            tops[id(part)] = firsts[id(part)] = part.node.edge
            continue
        assert part.way
        production, below = part.way.production, [tops[id(child)] for child in part.children]
        rule = production.rule
        top = below[production.kept.index(rule.head) if rule else 0]
        if top.terminal in _LEANING:
            top = below[-1]
        elif rule and (rule.name in _BE_SAYS or rule.name == "name-in-parts"):
            top = below[0] if rule.name == "name-in-parts" else below[1 if rule.name.startswith("be-adj") else -1]
        tops[id(part)], firsts[id(part)] = top, firsts[id(part.children[0])]
        for edge in below:
            if edge is not top and edge.terminal != "COMMA":
                heads[_offset(edge)] = _offset(
                    below[-1] if edge.terminal in _JOINING and edge is not below[-1] else top
                )
        if rule:
            rules.append(rule.name)
            if rule.attaches and (opening := firsts[id(part.children[-1])]).terminal == "P":
                sites[opening.word.span.start] = _offset(top)
    return Candidate(tuple(sorted(rules)), heads, tree.grammar_cost, sites)


def lattice_of(language: Language, tokens: Sequence[TextToken]) -> Lattice:
    """As for ordinary text, with the tagger's say in the costs."""
    return prose.reweighed(language.scanner.scan(tokens, World()), language.tagger.tags(tokens), language.lexicon)


def forest_of(language: Language, lattice: Lattice, tokens: Sequence[TextToken]) -> Forest | None:
    try:
        return language.forest(lattice, tokens, tags=language.tagger.tags(tokens))
    except Refusal:
        return None


def candidates_in(forest: Forest) -> list[Candidate]:
    """The cheapest that differ in their rules or their heads."""
    trees = best_trees(forest.roots, bottom_up(forest.roots), MAX_CANDIDATES, lambda part: True)
    found: dict[object, Candidate] = {}
    for candidate in map(candidate_of, trees):
        found.setdefault((candidate.rules, tuple(sorted(candidate.heads.items()))), candidate)
    return list(found.values())
