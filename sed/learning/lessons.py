"""Examples for the ranker, from a tree, a quadruple or an answer.

A text is parsed just as it is when interpreted, so the ranker learns from the sites that it will be offered.
"""

from collections.abc import Callable, Collection, Iterator, Sequence

from sed.desk.background import is_open_phrase
from sed.desk.cues import Corpus, Cues, cues_for, cues_so_far, open_sites, section_of
from sed.discourse.context import Context
from sed.formats.treebank import DependencyTree
from sed.learning.choices import Example
from sed.learning.gold import Gold
from sed.learning.sources import AnsweredText, Marked, Quadruple
from sed.meaning.enquiry import Phrase
from sed.meaning.frames import span_of
from sed.pipeline.analysis import utterance_of
from sed.pipeline.language import Language
from sed.pipeline.quadruple import frame_for
from sed.pipeline.stages import analyse
from sed.syntax.sites import lay_out
from sed.words.model import ANY_PREPOSITION
from sed.world.world import World

# A section of the model, and a cue in it.
Weighed = tuple[str, str]
# Given a run and one of its phrases, the sites that are known to be right.
_Teacher = Callable[[Sequence[Phrase], Phrase], Collection[int]]

# How readily the weights of each sort of cue may grow, where 1 is usual. They were chosen by cross-validation over
# genres. The timid ones are many to a phrase, and say much the same as others.
_SORTS_BY_BOLDNESS = {
    0.2: """beyond-verb entry idiom noun+field noun+object noun-field noun-fields noun-from-verb object-with passing
        prose rank same-word set-off verb-after-field verb-class verb-field verb-fields verb-word+field voice""",
    0.6: "noun-class object-is past verb+class",
    1.5: "both-are modifiable noun-field+word site-in stem timed verb+field verb+object verb-before",
    2.5: """bare comma copula distance field+field governor has-one nearness noun noun-word+field repeats same-field
        sated sibling site-before site-is site-listed site-with stem+field verb""",
    4.0: "noun+word verb+word verb-field+word",
}
_BOLDNESS = {sort: boldness for boldness, sorts in _SORTS_BY_BOLDNESS.items() for sort in sorts.split()}


def boldness(cue: Weighed) -> float:
    return _BOLDNESS.get(cue[1].partition(" ")[0], 1)


def examples_in(marked: Marked, language: Language) -> Iterator[Example[Weighed]]:
    if isinstance(marked, Quadruple):
        nodes = lay_out(frame_for(language, World(), marked.parts))
        sites = [site for site in nodes[-1].sites if nodes[site].is_verb == marked.to_verb]
        yield from _examples(nodes, " ".join(marked.parts), Corpus.BARE, language, lambda run, phrase: sites)
    elif isinstance(marked, AnsweredText) or _has_a_choice(marked):
        teacher = _chosen_in(marked) if isinstance(marked, AnsweredText) else Gold(marked).sites
        analysis = analyse(utterance_of(language, marked.text), Context(World()))
        runs = {id(ruling.run): ruling.run for clause in analysis.clauses for ruling in clause.rulings}
        for run in runs.values():
            yield from _examples(run, marked.text, Corpus.PROSE, language, teacher)


def _has_a_choice(tree: DependencyTree) -> bool:
    """Parsing is slow, and wasted on a sentence unless some phrase comes after two heads that could have it."""
    verbs = [at for at, token in enumerate(tree.tokens) if token.tag in ("VERB", "AUX")]
    nouns = [at for at, token in enumerate(tree.tokens) if token.tag in ("NOUN", "PROPN", "NUM")]
    starts = [arc.preposition for arc in tree.arcs() if arc.site < arc.preposition]
    return any(noun < start and (noun != nouns[0] or (verbs and verbs[0] < noun)) for start in starts for noun in nouns)


def _chosen_in(answered: AnsweredText) -> _Teacher:
    def chosen(nodes: Sequence[Phrase], phrase: Phrase) -> list[int]:
        head = answered.sites.get(phrase.slot.start) if phrase.slot else None
        return [site for site in phrase.sites if head and head.overlaps(span_of(nodes[site].filler))][:1]

    return chosen


def _examples(
    nodes: Sequence[Phrase], text: str, corpus: Corpus, language: Language, teacher: _Teacher
) -> Iterator[Example[Weighed]]:
    """Each phrase is a choice among the sites that are left, once those before it have gone where they should."""
    parents = [-1]
    for phrase in nodes[1:]:
        sites, section = open_sites(phrase, parents), section_of(phrase)
        right = [site for site in teacher(nodes, phrase) if site in sites] if is_open_phrase(phrase) else []
        if right and len(sites) > len(right) and section.replace("_", "").isalpha():
            own = dict(zip(phrase.sites, cues_for(nodes, phrase, text, language.lexicon, corpus), strict=True))
            candidates = [_weighed(section, own[site]) for site in sites]
            for cues, site in zip(candidates, sites, strict=True) if corpus is Corpus.PROSE else ():
                cues += _weighed(section, cues_so_far(nodes, phrase, site, parents))
            yield Example(candidates, [sites.index(site) for site in right])
        parents.append((right or sites or phrase.sites)[0])


def _weighed(section: str, cues: Cues) -> list[Weighed]:
    return [*((section, cue) for cue in cues.particular), *((ANY_PREPOSITION, cue) for cue in cues.general)]
