"""Attachments for what is less than a parsed sentence: a quadruple, a partial parse, or another parser's tree."""

from collections.abc import Iterable, Mapping, Sequence

from sed.desk.budget import Budget
from sed.desk.cues import Corpus
from sed.desk.grounding import Grounder
from sed.discourse.context import Context
from sed.meaning.choices import Answer, Chooser
from sed.meaning.frames import CaseFrame
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Analysis, Clause, Draft, Utterance, analysis_from
from sed.pipeline.deciding import decide, desk_for, resolver_for, unknown_words
from sed.syntax.enquiries import enquiry_about
from sed.words.tagger import Tag
from sed.words.tokens import TextToken


def attach(utterance: Utterance, frame: CaseFrame, context: Context, answers: Sequence[Answer]) -> Analysis:
    """Only the attachments of a frame that was put together without parsing."""
    utterance = utterance._replace(background=utterance.background._replace(corpus=Corpus.BARE))
    desk, chooser = (
        desk_for(utterance._replace(budget=Budget()), resolver_for(utterance, frame, context)),
        Chooser(answers),
    )
    decision = decide(utterance, desk, enquiry_about(frame), chooser)
    draft = Draft(context, chooser, (Clause(decision.frame, decision.rulings, {}),), tuple(unknown_words(frame)))
    return analysis_from(utterance, context, draft)


def review(
    utterance: Utterance,
    tagged: Iterable[tuple[Sequence[TextToken], Sequence[Tag]]],
    sites: Mapping[int, Extent],
    context: Context,
) -> Analysis:
    """Weigh again what another parser chose: `sites` has the site for the preposition at each offset."""
    utterance = utterance._replace(background=utterance.background._replace(hosted=sites))
    draft = Draft(context, Chooser(()))
    for tokens, tags in tagged:
        draft = recover(utterance, tokens, tags, draft)
    return analysis_from(utterance, context, draft)


def recover(utterance: Utterance, tokens: Sequence[TextToken], tags: Sequence[Tag], draft: Draft) -> Draft:
    """Attachments and referents from tagged words, with no meaning to act on."""
    utterance = utterance._replace(background=utterance.background._replace(is_partial=True))
    clauses = []
    for frame in utterance.language.recover(tokens, tags, draft.context.world):
        resolver = resolver_for(utterance, frame, draft.context)
        # Recovery cuts its runs short, so each is soon done, and may come after the budget was spent on a parse.
        desk = desk_for(utterance._replace(budget=Budget()), resolver)
        decision = desk.decide(enquiry_about(frame), lambda phrases, placings: None)
        referents = Grounder(resolver, None, utterance.text).ground(decision.frame).referents
        clauses.append(Clause(decision.frame, decision.rulings, referents, partial=True))
    return draft._replace(clauses=(*draft.clauses, *clauses))
