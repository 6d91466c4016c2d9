"""Semantic rules for what is written more than said. The grammar calls these by name."""

from sed.meaning import clause_rules, noun_rules
from sed.meaning.frames import CaseFrame, Description, Qualifier, Slot
from sed.meaning.senses import Word


def verb_left_out(word: Word, subject: Description, auxiliary: Word, negation: Word | None) -> Slot:
    """ "If it does not": the auxiliary stands for a verb that is left to context."""
    said = noun_rules.elided(auxiliary)._replace(
        possessor=subject, qualities=(Qualifier(negation),) if negation else ()
    )
    return clause_rules.subordinate(word, said)


def inverted_condition(modal: Word, frame: CaseFrame) -> Slot:
    """ "Should the pump leak" is a condition with no word of its own."""
    return clause_rules.subordinate(modal._replace(lemma="if", traits={"role": "condition"}), frame)


def sharing_object(first: CaseFrame, conjunction: Word, second: CaseFrame) -> CaseFrame:
    """ "To raise and lower the pin": the first verb's object is a gap, since a phrase can be in only one place."""
    return clause_rules.coordinated(clause_rules.gapped(first), conjunction, second)


def either_way(first: Word, conjunction: Word, second: Slot) -> Slot:
    """ "Before and after the test": the two prepositions are one."""
    assert second.link
    words = (first, conjunction, second.link)
    span = first.span._replace(end=second.link.span.end)
    return second._replace(link=Word(" ".join(w.text for w in words), "_".join(w.lemma for w in words), span, {}))
