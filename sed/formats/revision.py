"""Revising another parser's attachments (Hirst, section 1). Its choice stands unless the desk has better evidence."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sed.discourse.context import Context
from sed.errors import SedError
from sed.formats.treebank import Arc, DependencyTree
from sed.interpretation import Interpretation
from sed.meaning.senses import Extent
from sed.pipeline.analysis import utterance_of
from sed.pipeline.excerpts import review
from sed.pipeline.language import Language
from sed.results import Attachment, Referent, Token

# The rules that rest on evidence, rather than on there being nothing to go by.
_OF_THE_WORLD = frozenset(
    {"references-succeed", "referential-success", "graded-exemplars", "unique-reference", "does-something"}
)
_OF_TEXT = frozenset({"background-exemplars", "restrictions", "compulsory-case", "verb-outranks-reference"})
# The Universal Dependencies label for a phrase on a verb, and on a noun.
_LABELS = ({"nmod": "obl", "acl": "advcl"}, {"obl": "nmod", "advcl": "acl"})


@dataclass(frozen=True, slots=True)
class Revision:
    """Another parser's tree, after the desk. The rest is by the index of a word.

    `attachments` are at their prepositions, for the phrases that stand where the desk puts them.
    """

    tokens: tuple[Token, ...]
    attachments: dict[int, Attachment]
    referents: dict[int, Referent]


def revise(tree: DependencyTree, language: Language, context: Context) -> Revision:
    arcs = {arc.preposition: arc for arc in tree.arcs()}
    sites = {tree.spans[at].start: tree.spans[arc.site] for at, arc in arcs.items()}
    analysis = review(utterance_of(language, tree.text), tree.tagged(), sites, context)
    result = Interpretation(lambda _: analysis)
    tokens, attachments = list(tree.tokens), {}
    for attachment in result.attachments:
        if (arc := arcs.get(tree.index_at(attachment.preposition.start or 0))) is None:
            continue
        site = tree.head_within(Extent(attachment.head.start or 0, attachment.head.end or 0))
        if attachment.rule != "host-choice" and site != arc.site:
            is_better = attachment.rule in _OF_THE_WORLD | _OF_TEXT and attachment.site != "adjective"
            if not (is_better and _can_move(tokens, arc, site)):
                continue
            tokens[arc.top] = _moved(tokens[arc.top], site, to_verb=attachment.site == "verb")
        attachments[arc.preposition] = attachment
    heads = (
        tree.head_within(Extent(referent.head.start or 0, referent.head.end or 0)) for referent in result.referents
    )
    return Revision(tuple(tokens), attachments, dict(zip(heads, result.referents, strict=True)))


def _can_move(tokens: Sequence[Token], arc: Arc, site: int) -> bool:
    """Not under itself, nor onto the "be" that a treebank hangs on its complement."""
    above: int | None = site
    for _ in tokens:
        if above is None or above == arc.top:
            break
        above = tokens[above].head
    return above is None and tokens[site].relation not in ("cop", "aux")


def _moved(token: Token, site: int, *, to_verb: bool) -> Token:
    relation = "prep" if token.relation in ("agent", "dative") else token.relation
    return replace(token, head=site, relation=_LABELS[not to_verb].get(relation.partition(":")[0], relation))


def checked_tree(tokens: Sequence[Token]) -> DependencyTree:
    for at, token in enumerate(tokens):
        is_token = isinstance(token, Token) and isinstance(token.text, str)
        if not is_token or not (token.head is None or (isinstance(token.head, int) and 0 <= token.head < len(tokens))):
            hint = "Give sed.Token values, each with its head as an index from 0, or None."
            raise SedError("bad-request", f"token {at} is not a word of a tree", hint=hint)
    return DependencyTree(tokens)


def rewritten_line(line: str, old: Token, new: Token) -> str:
    """A CoNLL-U line with its head and label changed, and the same arc among its enhanced dependencies."""
    assert old.head is not None and new.head is not None
    columns = line.split("\t")
    columns[6:8] = str(new.head + 1), new.relation
    was = f"{old.head + 1}:{old.relation.partition(':')[0]}"

    def enhanced(arc: str) -> str:
        if arc != was and not arc.startswith(was + ":"):
            return arc
        marker = arc.removeprefix(was).replace(":agent", ":by")
        return f"{columns[6]}:{new.relation.partition(':')[0]}{marker}"

    arcs = dict.fromkeys(map(enhanced, columns[8].split("|")))
    columns[8] = "|".join(sorted(arcs, key=lambda arc: arc.partition(":")[0].partition(".")[0].zfill(9)))
    return "\t".join(columns)
