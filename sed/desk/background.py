"""Background exemplars: where a phrase goes in ordinary text, for when the world is silent (Hirst's footnote 5)."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sed.desk.cues import Corpus, Cues, cases_for, cues_for, field_of, in_english, preposition_of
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
# A verb, its subject, its object and one phrase.
_PLAIN_HEADS = 4
_CUES_SAID = 2
_THINGS = frozenset({"artifact", "food", "animal", "plant", "body", "substance", "object"})
_PEOPLE_AND_THINGS = _THINGS | {"person", "location"}


class Opinion(NamedTuple):
    """All by the number of the site."""

    likelihoods: dict[int, float]
    # The sites that it is confident against.
    unlikely: frozenset[int]
    # Whether the verb's entry has nothing better to offer, so that what is left is a toss-up.
    prevails: bool
    # The site that another parser chose.
    hosts: int | None
    cues: dict[int, Cues]


def is_open_phrase(node: Phrase) -> bool:
    slot = node.slot
    if len(node.sites) < 2 or slot is None or slot.flag is not Flag.PREPOSITION or slot.governor:
        return False
    return slot.link is not None and "implicit" not in slot.link.traits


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
    is_plain = len(nodes) <= _PLAIN_HEADS or verbs[0].mood is Mood.COMMAND
    if not (is_plain or all(_is_tangible(each, _PEOPLE_AND_THINGS) for each in things)):
        return False
    is_apt = is_provided_for or other.sort is Sort.PRONOUN or _is_tangible(other, _PEOPLE_AND_THINGS)
    return is_apt and _is_tangible(noun, _PEOPLE_AND_THINGS)


def _is_provided_for(nodes: Sequence[Phrase], phrase: Phrase) -> bool:
    verbs = (node.filler for node in nodes if isinstance(node.filler, CaseFrame))
    return any(case.expectation is not Expectation.UNLIKELY for verb in verbs for case in cases_for(verb, phrase))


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
        found = {}
        for phrase in filter(is_open_phrase, nodes):
            if self.hosted is not None:
                found[phrase.number] = self._opinion(nodes, phrase, prevails=True)
            elif not self._is_at_home(nodes, phrase, resolver):
                everyday = not self.is_partial and _is_everyday(nodes, phrase, self.corpus)
                found[phrase.number] = self._opinion(nodes, phrase, prevails=not everyday)
        return found

    def _is_at_home(self, nodes: Sequence[Phrase], phrase: Phrase, resolver: Resolver) -> bool:
        """Whether the phrase is about this world's own things, of which other people's text knows nothing."""
        if resolver.world.closed:
            return True
        if not resolver.world.facts.predicates:
            return False
        fillers = [nodes[number].filler for number in (*phrase.sites, phrase.number)]
        if not any(sense.is_written for each in fillers if isinstance(each, CaseFrame) for sense in each.verb.verbs):
            return False
        return any(resolver.heads.cover(each) for each in fillers if isinstance(each, Description))

    def _opinion(self, nodes: Sequence[Phrase], phrase: Phrase, *, prevails: bool) -> Opinion:
        cues = dict(zip(phrase.sites, cues_for(nodes, phrase, self.text, self.lexicon, self.corpus), strict=True))
        particular, general = map(self.lexicon.model.section, (preposition_of(phrase), ANY_PREPOSITION))
        scores = {
            site: sum([*particular.weights(its.particular), *general.weights(its.general)], 0.0)
            for site, its in cues.items()
        }
        margin = math.log(self.confidence / (1 - self.confidence)) if self.confidence < 1 else math.inf
        if not prevails:
            margin += math.inf if _is_provided_for(nodes, phrase) else _ENTRY_WEIGHT
        best = max(scores.values())
        total = sum(math.exp(score - best) for score in scores.values())
        likelihoods = {site: math.exp(max(score - best, -30)) / total for site, score in scores.items()}
        hosts = self._hosts_site(nodes, phrase)
        if hosts is None:
            unlikely = frozenset(site for site, score in scores.items() if best - score > margin)
        else:
            is_overruled = best - scores[hosts] > margin * _AGAINST_HOST
            unlikely = frozenset(site for site, score in scores.items() if is_overruled and score < best)
        return Opinion(likelihoods, unlikely, prevails, hosts, cues)

    def _hosts_site(self, nodes: Sequence[Phrase], phrase: Phrase) -> int | None:
        assert phrase.slot
        chosen = self.hosted.get(phrase.slot.start) if self.hosted else None
        return next((site for site in phrase.sites if chosen and chosen.overlaps(span_of(nodes[site].filler))), None)

    def grounds(self, opinion: Opinion, phrase: Phrase) -> str:
        """The cues that do most for the likeliest site against the next, in English."""
        first, second = sorted(opinion.likelihoods, key=lambda site: -opinion.likelihoods[site])[:2]
        assert phrase.slot and phrase.slot.link
        particular, general = map(self.lexicon.model.section, (preposition_of(phrase), ANY_PREPOSITION))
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
