"""Asking about readings that the desk found tied, in the words of the grammar's own attachment rules."""

from collections.abc import Sequence

from sed.asking.explanations import filled
from sed.asking.qlist import Explanation, compare
from sed.meaning.choices import Chooser
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Qualifier, Slot, head_of, is_gap, span_of
from sed.syntax.grammar import Grammar

_NOUN_RULES = {Flag.RELATIVE: "noun-relative", Flag.CONJUNCT: "noun-conjunct", Flag.EXCEPTION: "noun-exception"}


def _head_text(filler: Filler, text: str) -> str:
    """Tomita's head: a noun with its determiner, or a verb with its subject and objects."""
    if not isinstance(filler, CaseFrame):
        return " ".join(text[slice(*span_of(filler))].split())
    arguments = [
        s.filler for s in filler.slots if s.flag in (Flag.SUBJECT, Flag.OBJECT, Flag.INDIRECT) and not is_gap(s.filler)
    ]
    spans = [filler.verb.span, *map(span_of, arguments), *([filler.particle.span] if filler.particle else [])]
    return " ".join(word for span in sorted(spans) for word in text[slice(*span)].split())


def _phrase_text(slot: Slot, text: str) -> str:
    lead = [word.text for word in (slot.governor and slot.governor.word, slot.link) if word]
    return " ".join([*lead, _head_text(slot.filler, text)])


def ask_about_tie(
    grammar: Grammar, text: str, readings: Sequence[Sequence[tuple[Slot, Filler]]], chooser: Chooser
) -> int | None:
    """Each reading pairs its phrases with their sites. Return the one chosen, or None if a question is pending."""
    wording: dict[Explanation, str] = {}
    lists = []
    for reading in readings:
        explanations = []
        for slot, site in reading:
            assert not isinstance(site, Qualifier)
            name = _NOUN_RULES.get(slot.flag, "noun-attachment") if isinstance(site, Description) else "verb-attachment"
            template = grammar.rule(name).templates[0]
            explanations.append(Explanation(slot.start, (head_of(site).span.start,), template))
            head = _head_text(site, text)
            wording[explanations[-1]] = filled(template, {"1": head, "action": head, "2": _phrase_text(slot, text)})
        lists.append(frozenset(explanations))
    chosen, answered = compare(lists, wording, chooser)
    return chosen if answered else None
