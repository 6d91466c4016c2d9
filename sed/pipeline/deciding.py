"""The desk's two stages for one clause: deciding where its phrases go, and grounding them."""

import re
from collections.abc import Callable, Hashable, Mapping, Sequence

from sed.asking.ties import ask_about_tie
from sed.compiling.accounting import Surroundings, extents_in
from sed.compiling.resolving import CompilingResolver
from sed.desk.cascade import cascade_for
from sed.desk.desk import Decision, Desk
from sed.desk.grounding import Grounder
from sed.desk.options import Fit, Fits
from sed.discourse.context import Context
from sed.meaning.choices import Chooser
from sed.meaning.diagnostics import Problem
from sed.meaning.enquiry import Enquiry, Phrase
from sed.meaning.frames import CaseFrame, Filler, slots_of, words_in
from sed.pipeline.analysis import Clause, Grounded, Utterance
from sed.pipeline.placing import Placing, TriedPlacing, fits_in_clause, fits_in_question, placings
from sed.reference.resolver import Resolver
from sed.words.tokens import TextToken
from sed.world.world import World

# Three more words are enough for another clause: "and drop it".
_MORE = re.compile(r"\w+\W+\w+\W+\w")
_NO_WORLD = Context(World())


def resolver_for(
    utterance: Utterance, frame: CaseFrame, context: Context, tokens: Sequence[TextToken] = ()
) -> Resolver:
    """With the sentence's `tokens`, it can compile a phrase."""
    is_last = not _MORE.search(utterance.text, max(word.span.end for word in words_in(frame)))
    lexicon = utterance.language.lexicon
    heads = context.heads(lexicon, frame, final=is_last)
    return CompilingResolver(heads, utterance.text, tokens, lexicon, frame) if tokens else Resolver(heads)


def desk_for(utterance: Utterance, resolver: Resolver) -> Desk:
    return Desk(
        resolver,
        cascade_for(utterance.policy),
        utterance.text,
        utterance.background,
        utterance.budget,
        placed_by=utterance.placed_by,
        pins=utterance.pins,
        fits_in=lambda phrases: fits_in_clause(phrases, resolver) if utterance.places_by_signature else {},
    )


class QuestionDesk:
    """The desk, for a question that has a form. All its evidence is in the forms, so it needs no world of its own."""

    def __init__(self, utterance: Utterance, enquiry: Enquiry, around: Surroundings) -> None:
        self._utterance = utterance
        self._enquiry = enquiry._replace(rival=None)
        self._chooser = around.chooser
        self._decided: tuple[CaseFrame, Decision] | None = None
        self.placings = list(placings(enquiry.phrases))

    def judge(
        self, standing: Sequence[TriedPlacing], beaten: Sequence[Placing], outcome: Callable[[TriedPlacing], Hashable]
    ) -> TriedPlacing:
        """The cascade chooses among the readings that fit. A true tie goes to the chooser."""

        def outcome_of(frame: CaseFrame) -> Hashable:
            trial = next((other for other in standing if _has_shape(other.placing.frame, frame)), None)
            return trial and (outcome(trial),)

        decision = self._decide(fits_in_question(self._enquiry.phrases, standing, beaten), outcome_of)
        taken = next((trial for trial in standing if trial.placing.sites[1:] == _in_order(decision.sites)), None)
        # Each of its attachments may be in some reading that fits, and yet no reading have them all.
        self._decided = taken and (taken.placing.frame, decision)
        return taken or standing[0]

    def decision_on(self, frame: CaseFrame) -> Decision:
        """The roles, the senses and the reasons, for the placing that was answered."""
        if self._decided and self._decided[0] is frame:
            return self._decided[1]
        own = next(placing.sites for placing in self.placings if placing.frame is frame)
        return self._decide(
            {
                (phrase.number, site): Fit(site == own[phrase.number])
                for phrase in self._enquiry.phrases
                for site in phrase.sites
            }
        )

    def _decide(self, fits: Fits, outcome_of: Callable[[CaseFrame], Hashable] | None = None) -> Decision:
        utterance = self._utterance
        resolver, cascade = (
            resolver_for(utterance, self._enquiry.frame, _NO_WORLD),
            cascade_for(utterance.policy, asking=True),
        )
        desk = Desk(
            resolver,
            cascade,
            utterance.text,
            None,
            utterance.budget,
            placed_by=utterance.placed_by,
            fits_in=lambda _: fits,
        )
        return decide(utterance, desk, self._enquiry, self._chooser if outcome_of else Chooser(()), outcome_of)


def _in_order(sites: Mapping[int, int]) -> tuple[int, ...]:
    return tuple(site for _, site in sorted(sites.items()))


def _has_shape(one: Filler, other: Filler) -> bool:
    """Whether the same phrases hang on the same heads."""
    own, others = slots_of(one), slots_of(other)
    return len(own) == len(others) and all(_has_shape(a.filler, b.filler) for a, b in zip(own, others, strict=True))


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
