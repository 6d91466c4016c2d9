"""What the ranker looks at, for one site of one phrase.

A cue is its sort and then its words: "noun+word access record" is "access" as the site of "to the records". The model
has a section of weights for each preposition, and a general cue is also weighed for all prepositions together.
A stored model names its cues, so a cue that has been released keeps its name and its meaning.
"""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from sed.desk.terms import Term, article_of, listed, term_for
from sed.meaning.enquiry import Phrase
from sed.meaning.frames import CaseFrame, Description, Flag, head_of
from sed.meaning.senses import Case, Expectation
from sed.reference.nouns import is_temporal
from sed.words.lexicon import Lexicon


class Corpus(StrEnum):
    # A quadruple has no sentence around it.
    BARE = "bare"
    PROSE = "prose"


class Cues(NamedTuple):
    """`particular` are weighed in the phrase's own section of the model, and `general` in that of all prepositions."""

    particular: list[str]
    general: list[str]


def cases_for(frame: CaseFrame, phrase: Phrase) -> list[Case]:
    """The cases of the verb's written entry that this phrase could fill."""
    kinds = phrase.filler.head.kinds if isinstance(phrase.filler, Description) else frozenset()
    senses = (sense for sense in frame.verb.verbs if sense.is_written)
    return [c for sense in senses for flag in phrase.flags for c in sense.flagged.get(flag, ()) if c.admits(kinds)]


def _standing(frame: CaseFrame, phrase: Phrase) -> str:
    cases = cases_for(frame, phrase)
    if any(case.expected for case in cases):
        return "expected"
    return "possible" if any(case.restriction for case in cases) else "unlikely" if cases else "absent"


def is_prepositional(phrase: Phrase) -> bool:
    return phrase.slot is not None and phrase.slot.flag is Flag.PREPOSITION


def section_of(phrase: Phrase) -> str:
    """Its preposition; or else what sort of phrase it is, such as RELATIVE."""
    if phrase.slot is None:
        return "ROOT"
    return phrase.slot.relation if is_prepositional(phrase) else phrase.slot.flag


def _sort(site: Phrase) -> str:
    return "verb" if site.is_verb else "noun"


def _function(phrase: Phrase) -> str:
    """As `section_of`, with all prepositions as one, save the one that completes a noun."""
    return Flag.PREPOSITION if is_prepositional(phrase) and section_of(phrase) != "of" else section_of(phrase)


class _Link(NamedTuple):
    """One phrase and one of its sites."""

    nodes: Sequence[Phrase]
    text: str
    site: Phrase
    phrase: Phrase
    # The site's head, and the phrase's.
    own: Term
    other: Term
    # How many of the phrase's sites are nearer.
    rank: int
    # Whether complements.toml has the site's word for this preposition: "yes", "stem", "elsewhere" or "no".
    listing: str

    @property
    def sort(self) -> str:
        return _sort(self.site)

    @property
    def passed(self) -> Sequence[Phrase]:
        """The phrases between the two."""
        return self.nodes[self.site.number + 1 : self.phrase.number]

    @property
    def nearness(self) -> str:
        """Its sort, whether a nearer site is a verb, and for a noun whether one is a noun."""
        nearer = [self.nodes[site].is_verb for site in self.phrase.sites[: self.rank]]
        return f"{self.sort} {any(nearer)} {not self.site.is_verb and not all(nearer)}"


def cues_for(nodes: Sequence[Phrase], phrase: Phrase, text: str, lexicon: Lexicon, corpus: Corpus) -> list[Cues]:
    """For each of a phrase's sites, the cues that hold wherever the other phrases go."""
    is_doing = phrase.is_verb and is_prepositional(phrase)
    other = Term("DOING", "doing") if is_doing else term_for(phrase.filler, text, lexicon)
    terms = [term_for(nodes[site].filler, text, lexicon) for site in phrase.sites]
    cues = []
    for rank, (number, own) in enumerate(zip(phrase.sites, terms, strict=True)):
        site = nodes[number]
        stem = own.word if site.is_verb else lexicon.wordnet.verb_behind(own.word)
        link = _Link(nodes, text, site, phrase, own, other, rank, _listing(site, own, stem, section_of(phrase)))
        particular, general = [*_word_pairs(link, stem)], [*_words(link, stem, corpus)]
        if site.is_verb and rank and not nodes[phrase.sites[rank - 1]].is_verb:
            general.append(f"verb-after {own.word} {terms[rank - 1].word}")
            general.append(f"verb-before {own.word} {article_of(nodes[phrase.sites[rank - 1]].filler)}")
            particular.append(f"verb-after-field {own.word} {terms[rank - 1].field}")
        if corpus is Corpus.BARE:
            # With no sentence to go by, the fields are worth weighing together too.
            fields = [own.field, *(term.field for term in terms[:rank]), other.field]
            particular.append(f"{link.sort}-fields {' '.join(fields)}")
        else:
            general += [*_position(link), *_shape_of_phrase(link)]
            general += _shape_of_verb(link) if site.is_verb else _shape_of_noun(link)
        if is_prepositional(phrase):
            cues.append(Cues(particular + general, general))
        else:
            cues.append(Cues([*particular, *general, *_likeness(link)], []))
    return cues


def _listing(site: Phrase, own: Term, stem: str, preposition: str) -> str:
    if own.word in listed("verbs" if site.is_verb else "nouns", preposition):
        return "yes"
    if stem != own.word and stem in listed("verbs", preposition):
        return "stem"
    return "elsewhere" if own.word in listed("verbs" if site.is_verb else "nouns") else "no"


def _word_pairs(link: _Link, stem: str) -> Iterator[str]:
    """What says nothing without the preposition."""
    sort, own, other = link.sort, link.own, link.other
    yield f"stem {stem}"
    yield f"stem+field {stem} {other.field}"
    yield f"{sort}+object {other.word}"
    yield f"{sort}+word {own.word} {other.word}"
    yield f"{sort}-word+field {own.word} {other.field}"
    yield f"{sort}-field+word {own.field} {other.word}"
    yield f"field+field {sort} {own.field} {other.field}"
    yield from (f"{sort}-class {kind}" for kind in own.classes)
    if link.site.is_verb:
        yield from (f"verb+class {kind}" for kind in other.classes)


def _words(link: _Link, stem: str, corpus: Corpus) -> Iterator[str]:
    sort, own, other, site = link.sort, link.own, link.other, link.site.filler
    assert link.phrase.slot
    # The corpora differ in their conventions, so the commonest cues are also weighed for each sort of corpus.
    for cue in (sort, f"{sort} {own.word}"):
        yield from (cue, f"{corpus} {cue}")
    yield f"{sort}-field {own.field}"
    yield f"{sort}+field {other.field}"
    yield f"any-object {sort} {other.word}"
    yield f"listed {corpus} {sort} {link.listing}"
    if preposition := link.phrase.slot.link:
        yield f"group {sort} {preposition.traits.get('group', 'none')} {own.field}"
    if other.word in listed("adverbs", section_of(link.phrase)):
        yield f"set-phrase {sort}"
    if other.field == "time" or is_temporal(head_of(link.phrase.filler).nouns):
        # A time fits a verb, or a noun that is itself an event or a time. "The meeting on Monday" has a time of its
        # own, and "the file on Monday" has not.
        yield "timed verb" if link.site.is_verb else f"timed {is_temporal(head_of(site).nouns)} {own.field}"
    if isinstance(site, CaseFrame):
        standing = _standing(site, link.phrase)
        yield f"entry {standing}"
        yield f"written {any(sense.is_written for sense in site.verb.verbs)} {standing}"
        # WordNet's sentence frames and our own classes of verbs are in capitals.
        yield from (f"frame {kind}" for kind in own.classes if kind.isupper())
    else:
        yield from ["same-word"] * (own.word == other.word) + ["same-field"] * (own.field == other.field)
        yield from ["noun-from-verb"] * (stem != own.word)
        if kinds := preposition and preposition.traits.get("modifies"):
            yield f"modifiable {not head_of(site).kinds.isdisjoint(kinds.split('|'))}"
        yield from (f"kind {kind}" for sense in head_of(site).nouns[:1] for kind in sorted(sense.kinds))


def _position(link: _Link) -> Iterator[str]:
    """How far apart the two are, and what lies between them and after."""
    nodes, site, phrase, sort = link.nodes, link.site, link.phrase, link.sort
    assert phrase.slot
    between = link.text[site.span.end : phrase.slot.start]
    prepositions = [section_of(other) for other in link.passed if is_prepositional(other)]
    functions = [_function(other) for other in link.passed if other.span.start > site.span.start]
    yield f"rank {sort} {min(link.rank, 4)}"
    yield f"nearness {link.nearness} {link.listing}"
    yield f"distance {sort} {min((len(between.split())).bit_length(), 4)}"
    yield f"passing {sort} {prepositions[-1] if prepositions else 'nothing'}"
    yield " ".join(["path", sort, *functions[-3:]])
    yield from (f"over {sort} {function}" for function in sorted(set(functions)))
    yield f"next {link.nearness} {section_of(nodes[phrase.number + 1]) if phrase is not nodes[-1] else 'nothing'}"
    if between.rstrip().endswith((",", "-", "(", ":")):
        yield f"set-off {sort} {min(link.rank, 1)}"
    if "," in between:
        yield f"comma {sort}"
    if section_of(phrase) in prepositions:
        yield f"repeats {sort}"
    if any(nodes[nearer].is_verb for nearer in phrase.sites[: link.rank]):
        yield f"beyond-verb {sort}"


def _shape_of_phrase(link: _Link) -> Iterator[str]:
    thing = link.phrase.filler
    yield f"object-is {link.sort} {article_of(thing)}"
    if isinstance(thing, Description) and thing.qualities:
        yield f"object-with {link.sort} {thing.qualities[0].word.lemma}"
    if isinstance(thing, Description) and thing.determiner:
        yield f"object-determiner {link.sort} {thing.determiner.text}"


def _shape_of_verb(link: _Link) -> Iterator[str]:
    """What the grammar has found of the verb: its form, and the arguments that it has or still needs."""
    frame, phrase = link.site.filler, link.phrase
    assert isinstance(frame, CaseFrame)
    nearest = link.nodes[phrase.number - 1]
    flags = {other.slot.flag for other in link.passed if other.slot and other.sites[:1] == (link.site.number,)}
    yield f"voice {'passive' if frame.passive else 'active'}"
    yield f"form {frame.mood} {frame.verb.traits.get('inflection', 'none')}"
    yield f"valency {Flag.OBJECT in flags} {Flag.INDIRECT in flags} {frame.passive} {link.listing}"
    if nearest.slot:
        yield f"past {nearest.slot.relation or nearest.slot.flag.lower()} {article_of(nearest.filler)}"
    if "copula" in frame.traits or "form" in frame.verb.traits or "agrees" in frame.verb.traits:
        subject = frame.slot(Flag.SUBJECT)
        pronoun = subject and "refers" in head_of(subject.filler).traits and head_of(subject.filler).text
        yield f"copula {pronoun or 'NOUN'} {_function(nearest)}"
    if any(case.expectation is Expectation.COMPULSORY for case in cases_for(frame, phrase)):
        others = (node for node in link.nodes if node is not phrase and link.site.number in node.sites)
        yield f"needed {any(is_prepositional(other) and _standing(frame, other) == 'expected' for other in others)}"


def _shape_of_noun(link: _Link) -> Iterator[str]:
    site, thing = link.site, link.site.filler
    if not site.slot:
        return
    yield f"idiom {site.slot.relation or head_of(link.nodes[site.sites[0]].filler).lemma} {link.own.word}"
    if not isinstance(thing, Description):
        return
    article = article_of(thing)
    yield f"site-is {article}"
    yield f"site-in {site.slot.relation or site.slot.flag.lower()}"
    yield f"site-as {min(link.rank, 1)} {article} {_function(site)}"
    yield f"site-listed {article} {link.listing}"
    yield f"site-shape {thing.plural} {thing.number is not None} {min(len(thing.qualities), 2)}"
    yield f"both-are {article} {article_of(link.phrase.filler)}"
    if thing.determiner:
        yield f"site-determiner {thing.determiner.text}"
    if thing.qualities:
        yield f"site-with {thing.qualities[-1].degree or thing.qualities[-1].word.lemma}"
    if link.passed:
        yield f"site-before {section_of(link.passed[0])} {len(link.passed) == 1}"


def _likeness(link: _Link) -> Iterator[str]:
    """A conjunct is like what it joins, and a relative clause agrees with its noun."""
    site, other, slot = link.site.filler, link.phrase.filler, link.phrase.slot
    if not isinstance(site, Description) or slot is None:
        return
    joint = slot.link.text if slot.link else "nothing"
    yield f"joint {joint} {min(link.rank, 1)} {_function(link.site)}"
    if isinstance(other, Description):
        mine, theirs = set(link.own.classes), set(link.other.classes)
        yield f"alike {5 * len(mine & theirs) // max(1, len(mine | theirs))}"
        yield f"numbers {site.plural} {other.plural}"
        yield f"qualities {bool(site.qualities)} {bool(other.qualities)}"
        yield f"endings {link.own.word[-3:] == link.other.word[-3:]}"
    elif isinstance(other, CaseFrame):
        yield f"agrees {site.plural} {other.number or 'none'}"
        yield f"stands-for {joint} {link.own.field}"


def open_sites(phrase: Phrase, parents: Sequence[int]) -> list[int]:
    """Those that it can reach without crossing the phrases before it. `parents` has the site of each of those."""
    heads, head = [], phrase.number - 1
    while head >= 0:
        heads.append(head)
        head = parents[head]
    return [site for site in phrase.sites if site in heads]


def cues_so_far(nodes: Sequence[Phrase], phrase: Phrase, site: int, parents: Sequence[int]) -> Cues:
    """The cues that depend on where the earlier phrases went. So "to Rome" can go wherever "from Paris" did."""
    head = nodes[site]
    sort, lemma = _sort(head), head_of(head.filler).lemma
    dependents = [nodes[each] for each in range(site + 1, phrase.number) if parents[each] == site]
    is_sated = any(
        lemma in listed("verbs" if head.is_verb else "nouns", section_of(dependent)) for dependent in dependents
    )
    cues = [
        f"sibling {sort} {section_of(dependents[-1]) if dependents else 'nothing'}",
        f"open-rank {sort} {min(open_sites(phrase, parents).index(site), 3)}",
        *[f"sated {sort}"] * is_sated,
        *[f"has-one {sort}"] * any(section_of(dependent) == section_of(phrase) for dependent in dependents),
    ]
    if site and not head.is_verb:
        governor = nodes[parents[site]]
        cues.append(f"governor {_function(head)} {head_of(governor.filler).lemma}")
        cues.append(f"governor-is {section_of(head)} {_sort(governor)}")
    return Cues(cues, cues if is_prepositional(phrase) else [])
