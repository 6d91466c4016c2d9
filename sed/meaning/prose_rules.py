"""Semantic rules for what is written more than said. The grammar calls these by name."""

from sed.meaning import clause_rules, noun_rules
from sed.meaning.frames import CaseFrame, Description, Flag, Qualifier, Slot, Sort
from sed.meaning.senses import Extent, Word


def as_one(*words: Word) -> Word:
    """Several words that do the work of one: "or may not"."""
    span = Extent(words[0].span.start, words[-1].span.end)
    return Word(" ".join(word.text for word in words), "_".join(word.lemma for word in words), span, {})


def denial(word: Word) -> Word:
    """ "Not", as a word that grades an adjective."""
    return word._replace(traits={"negative": ""})


def verb_left_out(word: Word, subject: Description, auxiliary: Word, negation: Word | None) -> Slot:
    """ "If it does not": the auxiliary stands for a verb that is left to context."""
    said = noun_rules.elided(auxiliary)._replace(
        possessor=subject, qualities=(Qualifier(negation),) if negation else ()
    )
    return clause_rules.subordinate(word, said)


def of_something(frame: CaseFrame) -> CaseFrame:
    """ "If not tightened": what it is said of is left to context."""
    at = Extent(frame.verb.span.start, frame.verb.span.start)
    return clause_rules.subject(Description(Word("", "", at, {}), at, Sort.GAP), frame)


def sharing_object(first: CaseFrame, conjunction: Word, second: CaseFrame) -> CaseFrame:
    """ "To raise and lower the pin": the first verb's object is a gap, since a phrase can be in only one place."""
    return clause_rules.coordinated(clause_rules.gapped(first), conjunction, second)


def either_way(first: Word, conjunction: Word, second: Slot) -> Slot:
    """ "Before and after the test": the two prepositions are one."""
    assert second.link
    return second._replace(link=as_one(first, conjunction, second.link))


def clauses_joined(first: Slot, conjunction: Word, second: Slot) -> Slot:
    """ "If it leaks or when it is full": the second clause keeps its own word, with the conjunction before that."""
    assert second.link and not isinstance(first.filler, Qualifier)
    link = as_one(conjunction, second.link)
    if second.relation == first.relation:
        link = link._replace(lemma=conjunction.lemma)
    joined = Slot(Flag.CONJUNCT, second.filler, link)
    return first._replace(filler=first.filler._replace(slots=(*first.filler.slots, joined)))


def further(conjunction: Word, phrase: Slot) -> Slot:
    """ "And in summer" is one more phrase of the verb. Any other conjunction changes what its preposition means."""
    assert phrase.link
    link = as_one(conjunction, phrase.link)
    return phrase._replace(link=phrase.link._replace(span=link.span) if conjunction.lemma == "and" else link)
