"""What there is to learn from a tree, a quadruple or an answer. Cues are found just as they are when interpreting."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from sed.desk.background import is_open_phrase
from sed.desk.cues import Corpus, cues_for, preposition_of
from sed.formats.treebank import DependencyTree
from sed.learning.choices import Example
from sed.learning.tags import Tagged
from sed.meaning.enquiry import Phrase
from sed.meaning.frames import CaseFrame, Flag, span_of
from sed.meaning.senses import Extent
from sed.pipeline.language import Language
from sed.pipeline.quadruple import frame_for
from sed.syntax.sites import lay_out
from sed.words.model import ANY_PREPOSITION
from sed.words.tagger import Tag
from sed.words.tokens import TextToken, sentences
from sed.world.world import World

# A verb expects a preposition that it takes at least this often, and in at least this share of its uses.
_MIN_TAKEN = 3
_MIN_SHARE = 0.2


class Lessons:
    def __init__(self, language: Language) -> None:
        self._language = language
        self._world = World()
        self.examples: list[Example] = []
        self.tagged: list[Tagged] = []
        self._uses: Counter[str] = Counter()
        self._taken: Counter[tuple[str, str]] = Counter()

    def from_tree(self, tree: DependencyTree) -> None:
        sites = {tree.spans[arc.preposition].start: tree.spans[arc.site] for arc in tree.arcs()}
        for tokens, tags in tree.tagged():
            self.tagged.append((tokens, tags))
            self._from_sentence(tree.text, tokens, tags, sites)

    def from_answers(self, text: str, sites: dict[int, Extent]) -> None:
        """`sites` has the head that a person chose for the preposition at each offset."""
        for tokens, _ in sentences(text):
            self._from_sentence(text, tokens, self._language.tagger.tags(tokens), sites)

    def from_quadruple(self, parts: Sequence[str], *, to_verb: bool) -> None:
        nodes = lay_out(frame_for(self._language, self._world, parts))
        self._from_run(nodes, " ".join(parts), Corpus.BARE, lambda phrase, site: site.is_verb == to_verb)

    def _from_sentence(
        self, text: str, tokens: Sequence[TextToken], tags: Sequence[Tag], sites: dict[int, Extent]
    ) -> None:
        def is_right(phrase: Phrase, site: Phrase) -> bool:
            chosen = sites.get(phrase.slot.start) if phrase.slot else None
            return chosen is not None and chosen.overlaps(span_of(site.filler))

        for frame in self._language.recover(tokens, tags, self._world):
            self._from_run(lay_out(frame), text, Corpus.PROSE, is_right)

    def _from_run(
        self, nodes: list[Phrase], text: str, corpus: Corpus, is_right: Callable[[Phrase, Phrase], bool]
    ) -> None:
        self._uses.update(node.filler.verb.lemma for node in nodes if isinstance(node.filler, CaseFrame))
        for phrase in nodes:
            if not (phrase.slot and phrase.slot.flag is Flag.PREPOSITION and not phrase.slot.governor):
                continue
            chosen = next((at for at, site in enumerate(phrase.sites) if is_right(phrase, nodes[site])), None)
            if chosen is None:
                continue
            preposition, site = preposition_of(phrase), nodes[phrase.sites[chosen]].filler
            if isinstance(site, CaseFrame) and not (site.passive and preposition == "by"):
                self._taken[site.verb.lemma, preposition] += 1
            if is_open_phrase(phrase) and preposition.replace("_", "").isalpha():
                candidates = [
                    [*((preposition, cue) for cue in its.particular), *((ANY_PREPOSITION, cue) for cue in its.general)]
                    for its in cues_for(nodes, phrase, text, self._language.lexicon, corpus)
                ]
                self.examples.append(Example(candidates, chosen))

    def expectations(self) -> Iterator[tuple[str, str]]:
        """Hirst's "textual analysis" (section 3.1), for the verbs that have no written entry."""
        written = set(self._language.lexicon.verbs)
        for (verb, preposition), count in sorted(self._taken.items()):
            is_usual = count >= _MIN_TAKEN and count >= _MIN_SHARE * self._uses[verb]
            if is_usual and verb.isalpha() and verb not in written and preposition.replace("_", "").isalpha():
                yield verb, preposition
