"""The desk's two stages for one clause: deciding where its phrases go, and grounding them."""

import re
from collections.abc import Callable, Hashable, Sequence

from sed.asking.ties import ask_about_tie
from sed.compiling.accounting import Surroundings, extents_in
from sed.desk.cascade import cascade_for
from sed.desk.desk import Decision, Desk
from sed.desk.grounding import Grounder
from sed.discourse.context import Context
from sed.meaning.choices import Chooser
from sed.meaning.diagnostics import Problem
from sed.meaning.enquiry import Enquiry, Phrase
from sed.meaning.frames import CaseFrame, words_in
from sed.pipeline.analysis import Clause, Grounded, Utterance
from sed.reference.resolver import Resolver

# Three more words are enough for another clause: "and drop it".
_MORE = re.compile(r"\w+\W+\w+\W+\w")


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


def decide(
    utterance: Utterance,
    desk: Desk,
    enquiry: Enquiry,
    chooser: Chooser,
    outcome_of: Callable[[CaseFrame], Hashable] | None = None,
) -> Decision:
    """Give each open phrase a site. A true tie goes to the chooser, unless `outcome_of` the readings is the same."""

    def break_tie(phrases: Sequence[Phrase], placings: Sequence[dict[int, int]]) -> int | None:
        readings = [
            [(slot, phrases[site].filler) for number, site in placing.items() if (slot := phrases[number].slot)]
            for placing in placings
        ]
        return ask_about_tie(utterance.language.grammar, utterance.text, readings, chooser)

    return desk.decide(enquiry, break_tie, outcome_of) if enquiry.frame.senses else Decision(enquiry.frame, [], [])


def ground(utterance: Utterance, decision: Decision, around: Surroundings, *, asking: bool = True) -> Grounded:
    """Find what each noun phrase stands for. If `asking`, a phrase that fits too many things goes to the chooser."""
    frame = decision.frame
    if not frame.senses:
        return Grounded(Clause(frame, [], {}), around, [], (), frozenset(extents_in(frame)))
    referents, problems, mentions = Grounder(
        around.resolver, around.chooser if asking else None, utterance.text
    ).ground(frame)
    every = (*unknown_words(frame), *decision.problems, *problems)
    return Grounded(Clause(frame, decision.rulings, referents), around, mentions, every, frozenset(extents_in(frame)))


def unknown_words(frame: CaseFrame) -> list[Problem]:
    hint = "Check the spelling, or add the word to the lexicon."
    return [
        Problem("unknown-word", f'"{word.text}" is not a known word, and was taken as {part}', word.span, hint)
        for word in words_in(frame)
        if (part := word.traits.get("guessed"))
    ]
