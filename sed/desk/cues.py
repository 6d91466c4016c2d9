"""What the background model looks at, for one site of one phrase, and how each such cue is said in English.

A cue is its sort and then its words. Most are weighed for each preposition apart, and some also for all together.
"""

import re
from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from sed.meaning.enquiry import Phrase
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Sort, head_of
from sed.meaning.senses import Case, NounSense
from sed.words.lexicon import Lexicon

# WordNet's lexicographer files, from number 3 on.
_FIELD_NAMES = """thing act animal artifact attribute body cognition communication event feeling food group location
motive object person phenomenon plant possession process quantity relation shape state substance time body change
cognition communication competition consumption contact creation emotion motion perception possession society state
weather"""
_FIELDS = _FIELD_NAMES.split()
# Nearly every noun is one of these.
_VACUOUS = frozenset({"entity.n.01", "whole.n.02"})


_ABOUT_WORDS = frozenset(
    {"verb+word", "noun+word", "verb+object", "noun+object", "verb-field+word", "noun-field+word", "idiom", "stem"}
)
_BROAD = frozenset({"verb+field", "noun+field", "verb-after-field", "rank", "object-is", "site-in", "past", "both-are"})


class Corpus(StrEnum):
    # A quadruple has no sentence around it.
    BARE = "bare"
    PROSE = "prose"


class _Term(NamedTuple):
    """A head at three levels of generality."""

    word: str
    field: str
    classes: Sequence[str] = ()


class Cues(NamedTuple):
    particular: list[str]
    general: list[str]


def _field(number: str) -> str:
    return _FIELDS[int(number) - 3] if number else "unknown"


def field_of(sense: NounSense) -> str:
    return _field(sense.field)


def _classes(senses: Sequence[NounSense]) -> list[str]:
    return sorted(frozenset().union(*[sense.lineage for sense in senses]) - _VACUOUS)


def _noun(thing: Description, text: str) -> _Term:
    word = thing.head
    written = text[word.span.start : word.span.end].rpartition(" ")[2]
    lemma = word.lemma.rpartition(" ")[2]
    if written[:1].isdigit() or "value" in word.traits:
        is_year = len(written) == 4 and written.startswith(("19", "20"))
        return _Term("YEAR", "time") if is_year else _Term("CLOCK", "time") if ":" in written else _Term("0", "number")
    if thing.sort is Sort.PRONOUN:
        return _Term(lemma, "pronoun")
    senses = [sense for sense in word.nouns if sense.lineage]
    field = field_of(senses[0]) if senses else "unknown"
    if written[:1].isupper() and word.span.start:
        known = field in ("time", "location", "group")
        return _Term(
            lemma,
            field if field == "time" else f"{field}-name" if known else "name",
            ("NAME", *_classes(senses[:known])),
        )
    return _Term(lemma, field, _classes(senses[:2]))


def _term(filler: Filler, text: str, lexicon: Lexicon) -> _Term:
    if isinstance(filler, Description):
        return _noun(filler, text)
    lemma = head_of(filler).lemma.replace(" ", "_")
    fields, general = lexicon.wordnet.verb_classes(lemma)
    ours = [sense.name.partition(".")[2].upper() for sense in head_of(filler).verbs[:1] if sense.is_written]
    return _Term(lemma, _field(fields[0] if fields else ""), [*general, *ours])


def _article(filler: Filler) -> str:
    if not isinstance(filler, Description):
        return "clause"
    if filler.possessor:
        return "possessed"
    return filler.sort if filler.sort is not Sort.NOUN else filler.quantifier or "bare"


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


def preposition_of(phrase: Phrase) -> str:
    assert phrase.slot and phrase.slot.link
    return phrase.slot.link.lemma


def cues_for(nodes: Sequence[Phrase], phrase: Phrase, text: str, lexicon: Lexicon, corpus: Corpus) -> list[Cues]:
    """For each of a phrase's sites."""
    other = _term(phrase.filler, text, lexicon)
    if isinstance(phrase.filler, CaseFrame):
        other = _Term("DOING", "doing")
    terms = [_term(nodes[site].filler, text, lexicon) for site in phrase.sites]
    found = []
    for at, (site, own) in enumerate(zip((nodes[number] for number in phrase.sites), terms, strict=True)):
        sort = "verb" if site.is_verb else "noun"
        stem = own.word if site.is_verb else lexicon.wordnet.verb_behind(own.word)
        general = [sort, f"{sort} {own.word}", f"{sort}-field {own.field}"]
        general.append(f"{sort}+field {other.field}")
        particular = [
            f"stem {stem}",
            f"stem+field {stem} {other.field}",
            f"{sort}+object {other.word}",
            f"{sort}+word {own.word} {other.word}",
            f"{sort}-word+field {own.word} {other.field}",
            f"{sort}-field+word {own.field} {other.word}",
            *(f"{sort}-class {each}" for each in own.classes),
        ]
        if isinstance(site.filler, CaseFrame):
            particular += [f"verb+class {each}" for each in other.classes]
            general.append(f"entry {_standing(site.filler, phrase)}")
            if at and not nodes[phrase.sites[at - 1]].is_verb:
                after = terms[at - 1]
                general.append(f"verb-after {own.word} {after.word}")
                particular.append(f"verb-after-field {own.word} {after.field}")
        else:
            general += ["same-word"] * (own.word == other.word) + ["same-field"] * (own.field == other.field)
            general += ["noun-from-verb"] * (stem != own.word)
        if corpus is Corpus.BARE:
            # With no sentence to go by, the fields are worth weighing together too.
            fields = [own.field, *(term.field for term in terms[:at]), other.field]
            particular.append(f"{sort}-fields {' '.join(fields)}")
        # The corpora differ in their conventions, so the commonest cues are also weighed for each sort of corpus.
        general += [f"{corpus} {cue}" for cue in general[:2]]
        if corpus is Corpus.PROSE:
            general += _surroundings(nodes, site, phrase, text, at)
            if not site.is_verb and site.slot:
                general.append(f"idiom {site.slot.relation or head_of(nodes[site.sites[0]].filler).lemma} {own.word}")
        found.append(Cues(particular + general, general))
    return found


def _surroundings(nodes: Sequence[Phrase], site: Phrase, phrase: Phrase, text: str, rank: int) -> Iterator[str]:
    assert phrase.slot
    sort = "verb" if site.is_verb else "noun"
    between = text[site.span.end : phrase.slot.start]
    passed = [
        each for each in nodes[site.number + 1 : phrase.number] if each.slot and each.slot.flag is Flag.PREPOSITION
    ]
    yield f"rank {sort} {min(rank, 4)}"
    yield f"distance {sort} {min((len(between.split())).bit_length(), 4)}"
    yield f"passing {sort} {preposition_of(passed[-1]) if passed else 'nothing'}"
    yield f"object-is {sort} {_article(phrase.filler)}"
    if between.rstrip().endswith((",", "-", "(", ":")):
        yield f"set-off {sort} {min(rank, 1)}"
    if any(preposition_of(each) == preposition_of(phrase) for each in passed):
        yield f"repeats {sort}"
    if any(nodes[nearer].is_verb for nearer in phrase.sites[:rank]):
        yield f"beyond-verb {sort}"
    if isinstance(site.filler, CaseFrame):
        yield f"voice {'passive' if site.filler.passive else 'active'}"
    elif isinstance(site.filler, Description) and site.slot:
        yield f"site-is {_article(site.filler)}"
        yield f"site-in {site.slot.relation or site.slot.flag.lower()}"
        yield f"both-are {_article(site.filler)} {_article(phrase.filler)}"
        if site.filler.qualities:
            last = site.filler.qualities[-1]
            yield f"site-with {last.degree or last.word.lemma}"
    if isinstance(phrase.filler, Description) and phrase.filler.qualities:
        yield f"object-with {sort} {phrase.filler.qualities[0].word.lemma}"
    nearest = nodes[phrase.number - 1]
    if site.is_verb and nearest.slot:
        yield f"past {nearest.slot.relation or nearest.slot.flag.lower()} {_article(nearest.filler)}"


# {p} is the preposition, {0} and {1} are the cue's words, and {often} is "often" or "seldom".
_ENGLISH = {
    "verb": '"{p}" {often} goes with a verb',
    "noun": '"{p}" {often} goes with a noun',
    "verb 1": '"{0}" {often} takes "{p}"',
    "noun 1": '"{0}" {often} takes "{p}"',
    "stem 1": '"{0}" {often} takes "{p}"',
    "verb-field 1": 'verbs of {0} {often} take "{p}"',
    "noun-field 1": 'nouns for a {0} {often} take "{p}"',
    "verb-class 1": 'verbs like "{0}" {often} take "{p}"',
    "noun-class 1": 'a kind of {0} {often} takes "{p}"',
    "verb+object 1": '"{p} {0}" {often} goes with a verb',
    "noun+object 1": '"{p} {0}" {often} goes with a noun',
    "verb+class 1": '"{p}" and a kind of {0} {often} go with a verb',
    "verb+field 1": '"{p}" and a word for a {0} {often} go with a verb',
    "noun+field 1": '"{p}" and a word for a {0} {often} go with a noun',
    "verb+word 2": '"{0} {p} {1}" is {often} said',
    "noun+word 2": '"{0} {p} {1}" is {often} said',
    "verb-word+field 2": '"{0} {p}" is {often} followed by a word for a {1}',
    "noun-word+field 2": '"{0} {p}" is {often} followed by a word for a {1}',
    "verb-after 2": 'after "{0} {1}", "{p}" {often} goes with the verb',
    "distance 2": '"{p}" {often} goes with a {0} that far back',
    "entry 1": 'a verb whose entry has it as {0} {often} takes "{p}"',
}


def in_english(cue: str, preposition: str, *, often: bool) -> str:
    """Nothing, for a cue that would not enlighten."""
    sort, *words = cue.removeprefix(f"{Corpus.BARE} ").removeprefix(f"{Corpus.PROSE} ").split(" ")
    template = _ENGLISH.get(f"{sort} {len(words)}" if words else sort, "")
    if sort != "distance" and any(word.isupper() or word in ("0", "unknown") for word in words):
        return ""
    plain = (word.partition(".n.")[0].replace("_", " ").replace("-name", "") for word in words)
    said = template.format(*plain, p=preposition, often="often" if often else "seldom")
    return re.sub(r"\ba (?=[aeio])", "an ", said)


def boldness(cue: str) -> float:
    """How readily its weight may grow. A phrase has many broad cues, which all say much the same thing."""
    sort = cue.partition(" ")[0]
    return 1.6 if sort in _ABOUT_WORDS else 0.6 if "class" in sort or sort in _BROAD else 1
