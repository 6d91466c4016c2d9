"""Whether a parse of ordinary text can be believed, by how far it agrees with the tagger."""

from collections.abc import Iterator, Sequence, Set

from sed.meaning import costs
from sed.meaning.lattice import Edge, Lattice
from sed.meaning.senses import Word
from sed.syntax.coinage import coined
from sed.syntax.forest import Forest, parse_forest
from sed.syntax.grammar import Grammar
from sed.syntax.trees import Tree, subtrees
from sed.words.lexicon import Lexicon
from sed.words.tagger import VERBS, Tag, Tagging

# Reading a word against its tag costs a point for this much of the tagger's shortfall, up to a limit.
_SHORTFALL_A_POINT = 12
_DEAREST, _DEAREST_IN_FAMILY = 20, 12
# From this cost on the tagger is sure, and the reading gets the trait below.
_SURE = 18
_AGAINST_TAG = "against_tag"
# A reading that the lexicon lacks or thinks rare costs no more than this, if the tagger finds it.
_BORNE_OUT = 6
_RARE = 8
# "Before soldering": writers leave out an object that the reader has in hand.
_OBJECT_LEFT_OUT = 14

_NOUNS = frozenset({Tag.NOUN, Tag.NAME, Tag.NUMBER})
_LIKE_ADJECTIVES = frozenset({Tag.ADJECTIVE, Tag.PARTICIPLE, Tag.ING})
_LIKE_ADVERBS = frozenset({Tag.ADVERB, Tag.PARTICLE, Tag.ADJECTIVE})
_BEFORE_VERBS = (Tag.AUXILIARY, Tag.CONJUNCTION, Tag.PRONOUN)
# For each terminal, the tags that agree with it.
_AGREEING: dict[str, Set[Tag]] = {
    "V[base": {Tag.BASE, Tag.AUXILIARY},
    "V[finite": {Tag.FINITE, Tag.AUXILIARY},
    "V[ing": {Tag.ING, Tag.AUXILIARY},
    "V[participle": {Tag.PARTICIPLE, Tag.AUXILIARY, Tag.ADJECTIVE},
    "N": _NOUNS | {Tag.PRONOUN, Tag.OTHER},
    "MODIFIER": _NOUNS | {Tag.ADJECTIVE},
    "NAME": _NOUNS | {Tag.OTHER},
    "VOCATIVE": {Tag.NAME},
    "LABEL": _NOUNS | {Tag.OTHER},
    "ADJ": _LIKE_ADJECTIVES | {Tag.NAME},
    "NOUNLESS": _LIKE_ADJECTIVES | {Tag.ADVERB},
    "PARTICIPLE": _LIKE_ADJECTIVES | _NOUNS,
    "ADV": _LIKE_ADVERBS,
    "PREDICATIVE": _LIKE_ADVERBS | {Tag.PRONOUN},
    "PARTICLE": _LIKE_ADVERBS,
    "DEGREE": _LIKE_ADVERBS,
    "BOUND": _LIKE_ADVERBS,
    "P": {Tag.PREPOSITION},
    "TO": {Tag.TO},
    "BE[finite]": {Tag.AUXILIARY, Tag.FINITE},
    "MODAL": {Tag.AUXILIARY, Tag.FINITE, Tag.BASE},
    "STRANDED": _LIKE_ADVERBS | {Tag.PREPOSITION},
    "SUB": {Tag.SUBORDINATOR, Tag.ADVERB},
}
# A word that has only these readings may be coined as a noun.
_OPEN = frozenset({"V", "PARTICIPLE", "ADJ", "NOUNLESS", "GOVERNOR", "NAME", "VOCATIVE", "LABEL", "CODE"})
# The tags between which a mistake changes little of a sentence's shape.
_FAMILIES = (VERBS, _NOUNS | _LIKE_ADJECTIVES, _LIKE_ADVERBS, {Tag.PREPOSITION, Tag.SUBORDINATOR})


def _category(edge: Edge) -> str:
    return edge.terminal.partition(",")[0]


def _agreeing(edge: Edge, tags: Sequence[Tag]) -> Set[Tag]:
    agreeing = _AGREEING.get(_category(edge), set())
    if (
        edge.terminal in ("N", "MODIFIER")
        and edge.word.text.endswith("ing")
        and tags[edge.start - 1] is not Tag.AUXILIARY
        and not (edge.terminal == "MODIFIER" and tags[edge.start - 1] is Tag.CONJUNCTION)
    ):
        return agreeing | {Tag.ING} if tags[edge.end : edge.end + 1] != [Tag.DETERMINER] else agreeing
    if edge.terminal == "P" and edge.word.text.endswith("ing"):
        return agreeing | {Tag.ING}
    if edge.terminal == "P" and tags[edge.end : edge.end + 1] == [Tag.CONJUNCTION]:
        # "Before and after the test".
        return agreeing | {Tag.ADVERB}
    if edge.terminal == "ADV" and "emphatic" in edge.word.traits:
        return agreeing | {Tag.PRONOUN}
    if edge.terminal == "P" and tags[edge.end : edge.end + 1] in ([Tag.ADVERB], [Tag.PARTICLE]):
        # "Set it to off".
        return agreeing | {Tag.TO}
    if edge.terminal == "PREDICATIVE" and edge.start and tags[edge.start - 1] in (Tag.TO, Tag.PREPOSITION):
        return agreeing | {Tag.PREPOSITION}
    if edge.terminal == "PARTICIPLE" and edge.start and tags[edge.start - 1] in _BEFORE_VERBS:
        # "Is calling friends" and "and sent letters" have verbs in them, unlike "the calling card".
        return agreeing - VERBS
    return agreeing - {Tag.NAME} if edge.terminal == "ADJ" and "guessed" in edge.word.traits else agreeing


def _weighed(edge: Edge, tags: Tagging, *, is_doubted: bool) -> Edge:
    agreeing, further = _agreeing(edge, tags), edge.word.text.count(" ") * (not tags.tokens[edge.start].quoted)
    if not agreeing or (further and edge.terminal not in ("N", "MODIFIER")):
        # The tags of the words of "in order to" say nothing of the whole.
        return edge
    if edge.terminal == "ADV" and edge.word.traits.get("role") == "time" and tags[edge.start] is Tag.NOUN:
        # The treebank calls "yesterday" a noun.
        return edge
    at = min(edge.start + further, edge.end - 1)
    cost = min(_DEAREST, round(min(tags.shortfalls[at][tag] for tag in agreeing) / _SHORTFALL_A_POINT))
    if any(tags[at] in family and not family.isdisjoint(agreeing) for family in _FAMILIES):
        cost = min(cost, _DEAREST_IN_FAMILY)
    if edge.terminal == "N" and tags[at] is Tag.ADVERB and "region" in edge.word.traits:
        # "Push the pin back": the scores favour compounds, and would make one of this.
        cost = max(cost, _DEAREST_IN_FAMILY)
    if is_doubted or (edge.terminal.startswith("V[participle") and tags[at] is Tag.FINITE):
        # The tagger cannot see the later verb that makes a participle of "the horse raced past the barn".
        cost //= 3
    if cost >= _SURE:
        edge = edge._replace(word=edge.word._replace(traits={**edge.word.traits, _AGAINST_TAG: ""}))
    return edge._replace(cost=edge.cost + cost) if cost else edge


def _is_rare_noun(edges: list[Edge], tag: Tag) -> bool:
    """The tagger takes what it cannot place for a noun, even a word that hardly ever is one."""
    nouns = [edge for edge in edges if edge.terminal == "N"]
    return tag is Tag.NOUN and bool(nouns) and all(edge.cost >= 2 * _RARE and not edge.loose for edge in nouns)


def _borne_out(edges: list[Edge], tag: Tag) -> Iterator[Edge]:
    """The lexicon's costs say how often a word is each part anywhere, and the tagger has looked at it here."""
    for edge in edges:
        is_agreed = tag in _AGREEING.get(_category(edge), ())
        if edge.terminal.startswith("V["):
            usual = min(other.cost for other in edges if _category(other) == _category(edge))
            own = edge.cost - usual
            own = _OBJECT_LEFT_OUT if own >= costs.LOOSE and edge.terminal.endswith(",none]") else own
            edge = edge._replace(cost=own + (min(usual, _BORNE_OUT) if is_agreed else usual))
        elif (edge.terminal, tag) in (("ADJ", Tag.ADJECTIVE), ("ADV", Tag.ADVERB)) and not edge.loose:
            edge = edge._replace(cost=max(min(edge.cost, _BORNE_OUT), edge.cost - _RARE))
        yield edge


def _as_noun(at: int, edges: list[Edge], tags: Tagging) -> Iterator[Edge]:
    """No dictionary has every acronym, or "homing", or "the enable pin"."""
    token, own = tags.tokens[at], [edge for edge in edges if edge.end == at + 1]
    is_likely = min(tags.shortfalls[at][tag] for tag in (Tag.NOUN, Tag.NAME)) < _SURE * _SHORTFALL_A_POINT / 3
    is_gerund = any(edge.terminal == "PARTICIPLE" and edge.word.traits["inflection"] == "ing" for edge in own)
    is_open = all(_category(edge).partition("[")[0] in _OPEN for edge in own) and token.text.isalnum()
    if (is_open or (token.is_acronym and tags[at] is Tag.NAME)) and (is_likely or is_gerund or not own):
        named = (edge.word for edge in own if edge.terminal == "NAME")
        word = next(named, Word(token.text, token.text, token.span, {}))
        yield from (Edge(at, at + 1, terminal, word, _BORNE_OUT, True) for terminal in ("N", "MODIFIER"))


def _as_particle(at: int, edges: list[Edge], tags: Tagging) -> Iterator[Edge]:
    """Nor has any every "beep out" or "power up"."""
    if tags[at] is Tag.PARTICLE and all(edge.terminal != "PARTICLE" for edge in edges):
        adverbs = (edge for edge in edges if edge.terminal == "ADV" and edge.end == at + 1)
        yield from (edge._replace(terminal="PARTICLE", cost=_RARE, loose=True) for edge in adverbs)


def _given_an_object(edges: list[Edge]) -> Iterator[Edge]:
    """WordNet's frames are too few."""
    terminals = {edge.terminal for edge in edges}
    for edge in edges:
        if (terminal := edge.terminal.replace(",none]", ",object]")) not in terminals:
            yield edge._replace(terminal=terminal, cost=edge.cost + _OBJECT_LEFT_OUT, loose=True)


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


def reweighed(lattice: Lattice, tags: Tagging, lexicon: Lexicon) -> Lattice:
    """The lattice with the tagger's say in its costs."""
    further = [coined(at, lattice, tags.tokens, lexicon) for at in range(len(lattice))]
    lattice = [list(_borne_out(edges, tag)) for edges, tag in zip(lattice, tags, strict=True)]
    lattice = [
        [*edges, *_given_an_object(edges), *_as_noun(at, edges, tags), *_as_particle(at, edges, tags)]
        for at, edges in enumerate(lattice)
    ]
    if tags[-3:] == [Tag.NOUN, Tag.CONJUNCTION, Tag.NOUN]:
        # "The seal and ring": a command of one word is rare after another.
        lattice[-1] = [edge._replace(cost=edge.cost + _RARE * edge.terminal.startswith("V[")) for edge in lattice[-1]]
    doubts = map(_is_rare_noun, lattice, tags)
    lattice = [
        [_weighed(edge, tags, is_doubted=doubt) for edge in edges] for edges, doubt in zip(lattice, doubts, strict=True)
    ]
    return [edges + more for edges, more in zip([_without_subject(lattice[0]), *lattice[1:]], further, strict=True)]


def _is_far_fetched(edge: Edge, tags: Sequence[Tag]) -> bool:
    """A reading that the tagger is sure is wrong; or a rare name, where it sees none."""
    is_rare_name = edge.terminal in ("NAME", "VOCATIVE") and edge.cost >= _RARE and bool(edge.word.nouns)
    return _AGAINST_TAG in edge.word.traits or (is_rare_name and tags[edge.start] is not Tag.NAME)


def likely_forest(grammar: Grammar, lattice: Lattice, tags: Sequence[Tag]) -> Forest:
    """Without far-fetched readings of words, unless there is then no parse at all."""
    likely = [[edge for edge in edges if not _is_far_fetched(edge, tags)] or edges for edges in lattice]
    forest = parse_forest(grammar, likely)
    return forest if forest.roots else parse_forest(grammar, lattice)


def against_speech(grammar: Grammar, *, has_question_mark: bool = False) -> dict[str, int]:
    """Costs for what is said and seldom written: the liberties of speech, and a question without its mark."""
    unmarked = {} if has_question_mark else {rule.name: _DEAREST for rule in grammar.rules if rule.left == "Inverted"}
    return unmarked | {rule.name: _DEAREST for rule in grammar.rules if rule.spoken}


def implausible_word(tree: Tree, tags: Sequence[Tag], tolerated: int) -> Word | None:
    """The word that gives a bad parse away. The tagger errs too, so a parse that is otherwise cheap is believed."""
    parts = subtrees(tree)
    edges = [part.node.edge for part in parts if part.node.edge]
    wrong = [edge for edge in edges if _AGAINST_TAG in edge.word.traits]
    cost = sum(edge.cost for edge in edges) + sum(part.way.production.cost for part in parts if part.way)
    if wrong and cost > _DEAREST + tolerated + len(tags) // 4:
        return wrong[0].word
    rules = ((part.way.production.rule, part.children[-1]) for part in parts if part.way)
    spoken = [last for rule, last in rules if rule and rule.spoken]
    if spoken and cost > 2 * tolerated:
        return next(edge.word for edge in edges if edge.start >= spoken[0].node.start)
    dearest = max(edges, key=lambda edge: edge.cost)
    return dearest.word if dearest.cost >= costs.LOOSE or cost > 2 * tolerated + _RARE + 2 * len(tags) else None
