"""A clause from the parser onwards: the desk decides it, its phrases are grounded, and its consequences follow."""

import re
from collections.abc import Sequence

from sed.asking.ties import ask_about_tie
from sed.desk.cascade import cascade_for
from sed.desk.desk import Decision, Desk
from sed.desk.grounding import Grounder
from sed.discourse.context import Context
from sed.meaning.choices import Chooser
from sed.meaning.diagnostics import Problem, Refusal
from sed.meaning.enquiry import Enquiry, Phrase
from sed.meaning.frames import CaseFrame, Flag, Mood, words_in
from sed.pipeline.analysis import Clause, Draft, Utterance
from sed.pipeline.consequences import ClauseInContext, Consequences
from sed.reference.resolver import Resolver
from sed.syntax.enquiries import Conventions, enquiry_about

# Three more words are enough for another clause: "and drop it".
_MORE = re.compile(r"\w+\W+\w+\W+\w")


def understand(utterance: Utterance, enquiries: Sequence[Enquiry], draft: Draft, consequences: Consequences) -> Draft:
    """Take the clauses of one parse in order, so that each is heard in the context that the one before it leaves."""
    draft, pending = draft._replace(chooser=draft.chooser.copy()), list(enquiries)
    while pending:
        enquiry = pending.pop(0)
        if not enquiry.frame.senses and enquiry.frame.mood is Mood.COMMAND:
            conventions = Conventions(utterance.language.lexicon, is_fixed=utterance.placed_by is not None)
            enquiry = enquiry_about(_with_verb(enquiry.frame, draft.clauses[-1].frame), conventions)
        resolver = resolver_for(utterance, enquiry.frame, draft.context)
        desk = desk_for(utterance, resolver)
        if parts := desk.split(enquiry):
            pending[:0] = parts
            continue
        decision = decide(utterance, desk, enquiry, draft.chooser)
        grounded, problems = ground(utterance, decision, resolver, draft.chooser)
        draft = consequences.follow(grounded, draft.reporting(*problems))
    return draft


def resolver_for(utterance: Utterance, frame: CaseFrame, context: Context) -> Resolver:
    is_last = not _MORE.search(utterance.text, max(word.span.end for word in words_in(frame)))
    return Resolver(context.heads(utterance.language.lexicon, frame, final=is_last))


def desk_for(utterance: Utterance, resolver: Resolver) -> Desk:
    return Desk(
        resolver,
        cascade_for(utterance.policy),
        utterance.text,
        utterance.background,
        utterance.budget,
        placed_by=utterance.placed_by,
        pins=utterance.pins,
    )


def decide(utterance: Utterance, desk: Desk, enquiry: Enquiry, chooser: Chooser) -> Decision:
    """Give each open phrase a site. A true tie goes to the chooser as a question."""

    def break_tie(phrases: Sequence[Phrase], placings: Sequence[dict[int, int]]) -> int | None:
        readings = [
            [(slot, phrases[site].filler) for number, site in placing.items() if (slot := phrases[number].slot)]
            for placing in placings
        ]
        return ask_about_tie(utterance.language.grammar, utterance.text, readings, chooser)

    return desk.decide(enquiry, break_tie) if enquiry.frame.senses else Decision(enquiry.frame, [], [])


def ground(
    utterance: Utterance, decision: Decision, resolver: Resolver, chooser: Chooser
) -> tuple[ClauseInContext, list[Problem]]:
    """Find what each noun phrase stands for. A phrase that fits too many things goes to the chooser."""
    frame, text = decision.frame, utterance.text
    if not frame.senses:
        return ClauseInContext(Clause(frame, [], {}), resolver, [], text, chooser, utterance.keeps_facts), []
    referents, problems, mentions = Grounder(resolver, chooser, text).ground(frame)
    clause = Clause(frame, decision.rulings, referents)
    grounded = ClauseInContext(clause, resolver, mentions, text, chooser, utterance.keeps_facts)
    return grounded, [*unknown_words(frame), *decision.problems, *problems]


def unknown_words(frame: CaseFrame) -> list[Problem]:
    hint = "Check the spelling, or add the word to the lexicon."
    return [
        Problem("unknown-word", f'"{word.text}" is not a known word, and was taken as {part}', word.span, hint)
        for word in words_in(frame)
        if (part := word.traits.get("guessed"))
    ]


def _with_verb(frame: CaseFrame, previous: CaseFrame) -> CaseFrame:
    """Give "and then into the hall" the verb and objects of the clause before it."""
    if not previous.senses:
        raise Refusal("no-parse", "this phrase has no verb", frame.verb.span, "Say what is to be done.")
    kept = tuple(slot for slot in previous.slots if slot.flag in (Flag.SUBJECT, Flag.OBJECT, Flag.INDIRECT))
    return previous._replace(slots=kept + frame.slots)
