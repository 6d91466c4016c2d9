"""The prepositions that a verb with no written entry expects: Hirst's "textual analysis" (section 3.1)."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from sed.desk.cues import is_prepositional, section_of
from sed.formats.treebank import DependencyTree
from sed.learning.sources import Marked, Quadruple
from sed.meaning.enquiry import Phrase
from sed.meaning.frames import CaseFrame, span_of
from sed.meaning.senses import Extent
from sed.pipeline.language import Language
from sed.pipeline.quadruple import frame_for
from sed.syntax.sites import lay_out
from sed.words.tokens import sentences
from sed.world.world import World

# A verb expects a preposition that it takes at least this often, and in at least this share of its uses.
_MIN_TAKEN = 3
_MIN_SHARE = 0.2


def expectations(sources: Iterable[Marked], language: Language) -> Iterator[tuple[str, str]]:
    """Each verb, with a preposition that it expects."""
    uses: Counter[str] = Counter()
    taken: Counter[tuple[str, str]] = Counter()
    for nodes, heads in (run for marked in sources for run in _runs(marked, language)):
        uses.update(node.filler.verb.lemma for node in nodes if isinstance(node.filler, CaseFrame))
        for phrase in filter(is_prepositional, nodes):
            head = heads.get(phrase.slot.start) if phrase.slot and not phrase.slot.governor else None
            fillers = (nodes[site].filler for site in phrase.sites)
            site = next((filler for filler in fillers if head and head.overlaps(span_of(filler))), None)
            if isinstance(site, CaseFrame) and not (site.passive and section_of(phrase) == "by"):
                taken[site.verb.lemma, section_of(phrase)] += 1
    written = set(language.lexicon.verbs)
    for (verb, preposition), count in sorted(taken.items()):
        is_usual = count >= _MIN_TAKEN and count >= _MIN_SHARE * uses[verb]
        if is_usual and verb.isalpha() and verb not in written and preposition.replace("_", "").isalpha():
            yield verb, preposition


def _runs(marked: Marked, language: Language) -> Iterator[tuple[Sequence[Phrase], dict[int, Extent]]]:
    """With the head of the preposition at each offset. Every use of a verb counts, so a quick partial parse serves."""
    world = World()
    if isinstance(marked, Quadruple):
        nodes = lay_out(frame_for(language, world, marked.parts))
        yield nodes, {nodes[-1].slot.start: nodes[0].span} if marked.to_verb and nodes[-1].slot else {}
        return
    if isinstance(marked, DependencyTree):
        heads = {marked.spans[arc.preposition].start: marked.spans[arc.site] for arc in marked.arcs()}
        tagged = list(marked.tagged())
    else:
        heads = marked.sites
        tagged = [(tokens, language.tagger.tags(tokens)) for tokens, _ in sentences(marked.text)]
    for tokens, tags in tagged:
        yield from ((lay_out(frame), heads) for frame in language.recover(tokens, tags, world))
