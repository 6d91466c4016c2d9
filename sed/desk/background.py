"""Background exemplars: where a phrase goes in ordinary text, for when the world is silent (Hirst's footnote 5)."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from sed.desk.cue_wording import in_english
from sed.desk.cues import Corpus, Cues, cases_for, cues_for, is_prepositional, section_of
from sed.desk.ranker import likelihoods, score
from sed.desk.terms import field_of
from sed.meaning.enquiry import Phrase
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Sort, span_of
from sed.meaning.senses import Expectation, Extent
from sed.reference.resolver import Resolver
from sed.words.lexicon import Lexicon
from sed.words.model import ANY_PREPOSITION

DEFAULT_CONFIDENCE = 0.72
# Another parser's choice is little better than ours, so overruling it takes only this share of the usual margin.
_AGAINST_HOST = 0.7
# To go against a written entry, on the things that it was written for, takes this much more.
_ENTRY_WEIGHT = 1.5
_CUES_SAID = 2
_RANKED = frozenset({Flag.PREPOSITION, Flag.RELATIVE, Flag.CONJUNCT})
_THINGS = frozenset({"artifact", "food", "animal", "plant", "body", "substance", "object"})
_PEOPLE_AND_THINGS = _THINGS | {"person", "location"}


class Opinion(NamedTuple):
    """All by the number of the site."""

    likelihoods: dict[int, float]
    # What the choice goes by: see `_merits`.
    merits: dict[int, float]
    # The sites that it is confident against.
    unlikely: frozenset[int]
    # Whether the verb's entry has nothing better to offer, so that what is left is a toss-up.
    prevails: bool
    # The site that another parser chose.
    hosts: int | None
    cues: dict[int, Cues]


def is_open_phrase(node: Phrase) -> bool:
    slot = node.slot
    if len(node.sites) < 2 or slot is None or slot.flag not in _RANKED or slot.governor:
        return False
    return not is_prepositional(node) or (slot.link is not None and "implicit" not in slot.link.traits)


def _is_tangible(thing: Description, fields: frozenset[str], senses: int = 2) -> bool:
    if "elliptic" in thing.head.traits or "anything" in thing.head.traits:
        return True
    return any(field_of(sense) in fields or not sense.lineage for sense in thing.head.nouns[:senses])


def _is_everyday(nodes: Sequence[Phrase], phrase: Phrase, corpus: Corpus) -> bool:
    """Whether this is what the entries were written for: one verb of theirs, and things that can be touched."""
    verbs = [node.filler for node in nodes if isinstance(node.filler, CaseFrame)]
    noun, other = nodes[phrase.sites[0]].filler, phrase.filler
    if len(verbs) != 1 or not any(sense.is_written for sense in verbs[0].verb.verbs):
        return False
    if not isinstance(noun, Description) or not isinstance(other, Description):
        return False
    is_provided_for = _is_provided_for(nodes, phrase)
    if corpus is Corpus.BARE:
        first = _PEOPLE_AND_THINGS if is_provided_for else _THINGS
        return _is_tangible(noun, first, 1 + is_provided_for) and _is_tangible(other, _THINGS, 1 + is_provided_for)
    things = (node.filler for node in nodes if isinstance(node.filler, Description) and node.filler.sort is Sort.NOUN)
    if verbs[0].mood is not Mood.COMMAND and not all(_is_tangible(thing, _PEOPLE_AND_THINGS) for thing in things):
        return False
    is_apt = is_provided_for or other.sort is Sort.PRONOUN or _is_tangible(other, _PEOPLE_AND_THINGS)
    return is_apt and _is_tangible(noun, _PEOPLE_AND_THINGS)


def _is_provided_for(nodes: Sequence[Phrase], phrase: Phrase) -> bool:
    verbs = (node.filler for node in nodes if isinstance(node.filler, CaseFrame))
    return any(case.expectation is not Expectation.UNLIKELY for verb in verbs for case in cases_for(verb, phrase))


def _merits(nodes: Sequence[Phrase], chances: dict[int, float]) -> dict[int, float]:
    """Log-likelihoods, where the likeliest noun stands for all the nouns, and the likeliest verb for all the verbs.

    Whether a phrase describes a thing or an action matters most. So two nouns at 0.3 each outweigh a verb at 0.4.
    """
    merits = {}
    for site, chance in chances.items():
        alike = [its for other, its in chances.items() if nodes[other].is_verb == nodes[site].is_verb]
        merits[site] = math.log(chance * sum(alike) / max(alike))
    return merits


class Background(NamedTuple):
    lexicon: Lexicon
    confidence: float
    text: str
    corpus: Corpus = Corpus.PROSE
    # Another parser's site for the preposition that starts at each offset.
    hosted: Mapping[int, Extent] | None = None
    is_partial: bool = False
    # Whether the text is about kinds of things, as a manual is, rather than about particular ones.
    is_generic: bool = False

    def opinions(self, nodes: Sequence[Phrase], resolver: Resolver) -> dict[int, Opinion]:
        """By the number of the phrase."""
        model, is_hosted = self.lexicon.model, self.hosted is not None
        phrases = [
            phrase
            for phrase in filter(is_open_phrase, nodes)
            # Another parser's tree is revised only in its prepositions, and an older model knows only of those.
            if is_prepositional(phrase) or (not is_hosted and model.has(section_of(phrase)))
            if is_hosted or not self._is_at_home(nodes, phrase, resolver)
        ]
        if not phrases:
            return {}
        cues, scores = {}, {}
        for phrase in phrases:
            its = dict(zip(phrase.sites, cues_for(nodes, phrase, self.text, self.lexicon, self.corpus), strict=True))
            cues[phrase.number] = its
            scores[phrase.number] = {site: score(model, phrase, other) for site, other in its.items()}
        chances = likelihoods(nodes, scores, partial(score, model) if self.corpus is Corpus.PROSE else None)
        return {
            phrase.number: self._opinion(nodes, phrase, chances[phrase.number], cues[phrase.number])
            for phrase in phrases
        }

    def _is_at_home(self, nodes: Sequence[Phrase], phrase: Phrase, resolver: Resolver) -> bool:
        """Whether the phrase is about this world's own things, of which other people's text knows nothing."""
        if resolver.world.closed:
            return True
        if not resolver.world.facts.predicates:
            return False
        fillers = [nodes[number].filler for number in (*phrase.sites, phrase.number)]
        if not any(
            sense.is_written for filler in fillers if isinstance(filler, CaseFrame) for sense in filler.verb.verbs
        ):
            return False
        return any(resolver.heads.cover(filler) for filler in fillers if isinstance(filler, Description))

    def _opinion(
        self, nodes: Sequence[Phrase], phrase: Phrase, chances: dict[int, float], cues: dict[int, Cues]
    ) -> Opinion:
        prevails = self.is_partial or not _is_everyday(nodes, phrase, self.corpus)
        margin = math.log(self.confidence / (1 - self.confidence)) if self.confidence < 1 else math.inf
        if not prevails:
            margin += math.inf if _is_provided_for(nodes, phrase) else _ENTRY_WEIGHT
        scores = _merits(nodes, chances)
        best = max(scores.values())
        hosts = self._hosts_site(nodes, phrase)
        if hosts is None:
            unlikely = frozenset(site for site, its in scores.items() if best - its > margin)
        else:
            is_overruled = best - scores[hosts] > margin * _AGAINST_HOST
            unlikely = frozenset(site for site, its in scores.items() if is_overruled and its < best)
        return Opinion(chances, scores, unlikely, prevails, hosts, cues)

    def _hosts_site(self, nodes: Sequence[Phrase], phrase: Phrase) -> int | None:
        assert phrase.slot
        chosen = self.hosted.get(phrase.slot.start) if self.hosted else None
        return next((site for site in phrase.sites if chosen and chosen.overlaps(span_of(nodes[site].filler))), None)

    def grounds(self, opinion: Opinion, phrase: Phrase) -> str:
        """The cues that do most for the likeliest site against the next, in English."""
        first, second = sorted(opinion.merits, key=lambda site: -opinion.merits[site])[:2]
        if not (is_prepositional(phrase) and phrase.slot and phrase.slot.link):
            return ""
        particular, general = map(self.lexicon.model.section, (section_of(phrase), ANY_PREPOSITION))
        worth: dict[str, float] = {}
        for site, sign in ((first, 1), (second, -1)):
            for cue in opinion.cues[site].particular:
                weight = sum(particular.weights([cue]))
                if cue in opinion.cues[site].general:
                    weight += sum(general.weights([cue]))
                if said := in_english(cue, phrase.slot.link.text, often=sign > 0):
                    worth[said] = worth.get(said, 0) + sign * weight
        strongest = sorted((said for said in worth if worth[said] > 0), key=lambda said: -worth[said])
        return ", and ".join(strongest[:_CUES_SAID])
