"""The document as its own world: what it says plainly in one place settles what is doubtful in another."""

from collections import Counter
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from urllib.parse import quote

from sed.authoring.fidelity import is_class
from sed.authoring.sentence import Dependent, ParsedSentence
from sed.desk.reasons import Ruling
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Sort, head_of
from sed.meaning.senses import Extent
from sed.world.terms import LABEL, TYPE, Literal, Triple

# The desk's steps that go by knowledge, and not by what is usual.
KNOWN = ("tag", "references-succeed", "referential-success", "graded-exemplars")
_TOLD = "urn:sed:document:"
_HAS = "has"


class Told(Enum):
    # The thing is used to do something.
    TOOL = auto()
    # The thing is the subject or the object of a verb.
    INVOLVED = auto()
    # The thing has this word before it.
    CALLED = auto()


_Remark = tuple[Told, frozenset[str]]
# A noun or a verb, what links it to a noun, and that noun: "box", "on", "table".
_Statement = tuple[str, str, str]


def _remark(told: Told, *fillers: Filler) -> _Remark:
    return told, frozenset(head_of(filler).lemma for filler in fillers)


def _plain_places(sentence: ParsedSentence) -> Iterator[tuple[Description, Dependent, Dependent]]:
    """Each noun, its place, and what it belongs to. Where it had a choice, the desk's choice is no evidence."""
    open_to_choice = (ruling for ruling in sentence.rulings if len(ruling.candidates) > 1 and ruling.rule != "tag")
    doubtful = {ruling.slot.start for ruling in open_to_choice if ruling.slot.relation != "of"}
    for thing, own in sentence.things:
        place = own.first_conjunct
        if thing.sort is Sort.NOUN and place.parent and not (place.slot and place.slot.start in doubtful):
            yield thing, place, place.parent


def _remarks(sentence: ParsedSentence) -> Iterator[_Remark]:
    for thing, _ in sentence.things:
        if thing.sort is Sort.NOUN and all(slot.flag is not Flag.CONJUNCT for slot in thing.slots):
            yield from (_remark(Told.CALLED, thing, quality) for quality in thing.qualities)
    for thing, place, above in _plain_places(sentence):
        is_used = place.flag is Flag.OBJECT and is_class(above.filler, "using")
        if is_used or (place.slot and place.slot.role == "instrument"):
            yield _remark(Told.TOOL, thing)
        elif place.flag in (Flag.SUBJECT, Flag.OBJECT):
            yield _remark(Told.INVOLVED, thing, above.filler)


def _statements(sentence: ParsedSentence) -> Iterator[_Statement]:
    for thing, place, above in _plain_places(sentence):
        noun, parent = thing.head.lemma, above.filler
        relation = place.slot.relation if place.slot and place.flag is Flag.PREPOSITION else ""
        if isinstance(parent, CaseFrame) and parent.negated:
            continue
        if isinstance(parent, CaseFrame) and ("copula" in parent.traits or "relation" in parent.traits):
            # In a clause that states a relation, the subject is its near end. For example: "The box is on the table",
            # "the assembly that has a lever".
            subject = parent.slot(Flag.SUBJECT)
            owner = above.parent.filler if above.parent and above.flag is Flag.RELATIVE else subject and subject.filler
            relation = relation or (parent.traits.get("relation", "") if place.flag is Flag.OBJECT else "")
            if owner and relation:
                yield head_of(owner).lemma, _HAS if relation == "with" else relation, noun
        elif isinstance(parent, Description) and place.function in ("OF", "OWNER"):
            yield noun, _HAS, parent.head.lemma
        elif relation:
            is_part = isinstance(parent, Description) and relation == "with"
            yield head_of(parent).lemma, _HAS if is_part else relation, noun


def _facts(statement: _Statement, number: int) -> Iterator[Triple]:
    """Each statement is about things of its own, since a manual's "the pump" is any pump."""
    first, relation, second = statement
    ends = [f"{_TOLD}{number}:{end}" for end in (1, 2)]
    yield ends[0], _TOLD + quote(relation), ends[1]
    for thing, word in zip(ends, (first, second), strict=True):
        yield thing, TYPE, (kind := f"{_TOLD}kind:{quote(word, errors='replace')}")
        yield kind, LABEL, Literal(word)


def _as_decided(sentence: ParsedSentence, ruling: Ruling) -> _Statement:
    site = sentence.at(ruling.site)
    return head_of(site.filler).lemma if site else "", ruling.slot.relation, head_of(ruling.slot.filler).lemma


class Familiarity:
    def __init__(self, sentences: Iterable[ParsedSentence] = ()) -> None:
        sentences = list(sentences)
        self._counts = Counter(remark for parsed_sentence in sentences for remark in set(_remarks(parsed_sentence)))
        self._statements = sorted(
            {statement for parsed_sentence in sentences for statement in _statements(parsed_sentence)}
        )
        self._uses = Counter(token.text for parsed_sentence in sentences for token in parsed_sentence.tokens)

    def uses(self, word: str) -> int:
        """How often the document has it, in any case."""
        return self._uses[word]

    def times(self, told: Told, *fillers: Filler) -> int:
        """In how many sentences."""
        return self._counts[_remark(told, *fillers)]

    def singles_out(self, things: Iterable[Filler], verb: Filler) -> bool:
        """Whether the document has just one of these with the verb again and again."""
        return sum(self.times(Told.INVOLVED, filler, verb) > 1 for filler in things) == 1

    def settles(self, sentence: ParsedSentence, opening: Extent) -> bool:
        """Whether the desk knows where a phrase belongs, once its world has what the document says of these words."""
        words = {head_of(dependent.filler).lemma for dependent in sentence.dependents}
        apt = [statement for statement in self._statements if statement[0] in words and statement[2] in words]
        if not apt:
            return False
        told = sentence.told([fact for number, each in enumerate(apt) for fact in _facts(each, number)])
        # To know of the phrase after it is enough: with the box on the table, "in the box" is where the block goes.
        rulings = sorted((it for it in told.rulings if it.slot.start >= opening.start), key=lambda it: it.slot.start)
        return any(ruling.rule in KNOWN or _as_decided(told, ruling) in apt for ruling in rulings[:2])
