"""Whether a parse of ordinary text can be believed, by how far it agrees with the tagger."""

from collections.abc import Sequence

from sed.meaning.lattice import Edge, Lattice
from sed.meaning.senses import Word
from sed.syntax.forest import Forest, parse_forest
from sed.syntax.grammar import Grammar
from sed.syntax.trees import Tree, subtrees
from sed.words.tagger import VERBS, Tag

# What it costs to read a word against its tag.
DISAGREEMENT = 15
_NOUNS = frozenset({Tag.NOUN, Tag.NAME, Tag.NUMBER})
# For each terminal, the tags that it cannot be.
_CONTRARY = {
    "V": _NOUNS | {Tag.PREPOSITION, Tag.ADVERB},
    "N": VERBS | {Tag.PREPOSITION, Tag.AUXILIARY, Tag.ADVERB},
    "MODIFIER": {Tag.BASE, Tag.FINITE, Tag.PREPOSITION, Tag.AUXILIARY},
    "ADJ": {Tag.BASE, Tag.FINITE, Tag.PREPOSITION},
    "P": VERBS | {Tag.TO, Tag.SUBORDINATOR, Tag.PARTICLE},
    "VOCATIVE": VERBS | {Tag.PREPOSITION},
    "NAME": VERBS | {Tag.PREPOSITION},
} | {name: {Tag.PREPOSITION} for name in ("PARTICLE", "ADV", "TO", "SUB", "PREDICATIVE", "BOUND", "DEGREE")}


_RARE = 8
# For a rare reading, the tags that bear it out.
_ONLY_IF = {
    "ADV": {Tag.ADVERB, Tag.PARTICLE, Tag.NOUN, Tag.NAME},
    "ADJ": {Tag.ADJECTIVE, Tag.NAME, Tag.PARTICIPLE, Tag.ING, Tag.ADVERB},
    "NAME": {Tag.NAME},
    "VOCATIVE": {Tag.NAME},
    "LABEL": {Tag.NAME, Tag.NOUN, Tag.NUMBER},
    "MODIFIER": {Tag.NOUN, Tag.NAME},
    "V": {*VERBS, Tag.AUXILIARY},
    "PARTICIPLE": {Tag.PARTICIPLE, Tag.ING, Tag.ADJECTIVE},
    "STRANDED": {Tag.ADVERB, Tag.PARTICLE},
}


def disagrees(edge: Edge, tags: Sequence[Tag]) -> bool:
    if not edge.start and edge.terminal.startswith("V[base"):
        # The tagger has seen few commands, and takes the first word of many for a noun.
        return False
    # "Is calling friends" and "and sent letters" have verbs in them, unlike "the calling card".
    expects_verb = edge.start and tags[edge.start - 1] in (Tag.AUXILIARY, Tag.CONJUNCTION, Tag.PRONOUN)
    if expects_verb and edge.terminal in ("PARTICIPLE", "MODIFIER") and tags[edge.start] in VERBS:
        return True
    at = edge.end - 1 if edge.terminal in ("N", "MODIFIER") and tags[edge.end - 1] is not Tag.PAUSE else edge.start
    return tags[at] in _CONTRARY.get(edge.terminal.partition("[")[0], ())


def _is_far_fetched(edge: Edge, tags: Sequence[Tag]) -> bool:
    """A reading that the lexicon thinks rare, of a word that the tagger does not take that way either."""
    category = edge.terminal.partition("[")[0]
    if category not in _ONLY_IF or tags[edge.start] in _ONLY_IF[category]:
        return False
    return edge.cost >= _RARE * (2 if category == "V" else 1)


def _without_subject(edges: list[Edge]) -> list[Edge]:
    """ "Looks fine to me" has the shape of a command, and the semantic rule for one knows it by its trait."""
    if any(edge.terminal.startswith("V[base") for edge in edges):
        return edges
    return edges + [
        edge._replace(
            terminal=edge.terminal.replace("finite", "base"),
            word=edge.word._replace(traits={**edge.word.traits, "subjectless": ""}),
            cost=edge.cost + _RARE,
        )
        for edge in edges
        if edge.terminal.startswith("V[finite")
    ]


def reweighed(lattice: Lattice, tags: Sequence[Tag]) -> Lattice:
    lattice = [_without_subject(lattice[0]), *lattice[1:]]
    return [
        [edge._replace(cost=edge.cost + DISAGREEMENT) if disagrees(edge, tags) else edge for edge in edges]
        for edges in lattice
    ]


def likely_forest(grammar: Grammar, lattice: Lattice, tags: Sequence[Tag]) -> Forest:
    """Without far-fetched readings of words, unless there is then no parse at all."""
    likely = [[edge for edge in edges if not _is_far_fetched(edge, tags)] or edges for edges in lattice]
    forest = parse_forest(grammar, likely)
    return forest if forest.roots else parse_forest(grammar, lattice)


def implausible_word(tree: Tree, tags: Sequence[Tag], tolerated: int) -> Word | None:
    """The word that gives a bad parse away. The tagger errs too, so a parse that is otherwise cheap is believed."""
    parts = subtrees(tree)
    edges = [each.node.edge for each in parts if each.node.edge]
    wrong = [edge for edge in edges if disagrees(edge, tags)]
    cost = sum(edge.cost for edge in edges) - DISAGREEMENT * len(wrong)
    cost += sum(each.way.production.cost for each in parts if each.way)
    if tags[0] not in VERBS:
        # A tagger that missed the verb of "back up the files" is no judge of its particle.
        wrong = [edge for edge in wrong if (edge.start, edge.terminal) != (1, "PARTICLE")]
    if wrong and cost > tolerated:
        return wrong[0].word
    rules = ((part.way.production.rule, part.children[-1]) for part in parts if part.way)
    spoken = [last for rule, last in rules if rule and rule.spoken]
    if spoken and cost > 2 * tolerated:
        return next(edge.word for edge in edges if edge.start >= spoken[0].node.start)
    return max(edges, key=lambda edge: edge.cost).word if cost > 4 * tolerated else None
