"""Where a treebank hangs each phrase of one of our own parses. The two need not agree on what a head is."""

from collections.abc import Sequence

from sed.formats.treebank import DependencyTree
from sed.meaning.enquiry import Phrase
from sed.meaning.frames import Flag, span_of

# The labels that a phrase of each sort has in Universal Dependencies, and in spaCy's and Stanford's older trees.
_LABELS = {Flag.RELATIVE: ("acl", "relcl"), Flag.CONJUNCT: ("conj", "appos"), Flag.ADVERB: ("advmod", "obl", "nmod")}
# We may have taken a word with one of these labels for the head, where the treebank takes the word that it hangs on.
_STANDING_IN = ("conj", "cop", "appos", "flat")


class Gold:
    def __init__(self, tree: DependencyTree) -> None:
        self._tree = tree
        self._arcs = list(tree.arcs())

    def sites(self, nodes: Sequence[Phrase], phrase: Phrase) -> list[int]:
        """Those of a phrase's sites that the tree agrees with. None, if it says nothing or has some other site."""
        tree, head = self._tree, self._head(phrase)
        if head is None:
            return []
        others = [at for at, it in enumerate(tree.tokens) if it.head == head and it.relation.startswith(_STANDING_IN)]
        own, others_spans = [tree.spans[head]], [tree.spans[at] for at in others]
        if phrase.slot and phrase.slot.flag is Flag.CONJUNCT:
            # The treebank joins every member of a list to the first, and we join it to any.
            own += others_spans
        for spans, is_whole in ((own, False), (own, True), (others_spans, False)):
            extents = {site: span_of(nodes[site].filler) if is_whole else nodes[site].span for site in phrase.sites}
            if found := [site for site, extent in extents.items() if any(map(extent.overlaps, spans))]:
                return found
        return []

    def _head(self, phrase: Phrase) -> int | None:
        tree, slot = self._tree, phrase.slot
        assert slot is not None
        if slot.flag is Flag.PREPOSITION:
            return next((arc.site for arc in self._arcs if tree.spans[arc.preposition].overlaps(slot.opening)), None)
        token = tree.tokens[tree.head_within(phrase.span)]
        if token.relation in ("cop", "compound", "flat") and token.head is not None:
            token = tree.tokens[token.head]
        return token.head if token.relation.startswith(_LABELS.get(slot.flag, ())) else None
