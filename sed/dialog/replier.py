"""The consequences of a clause in conversation: as anywhere else, and a reply besides."""

from sed.base.phrasebook import phrasebook
from sed.dialog import past
from sed.dialog.questions import Answerer, NoSuchEvent
from sed.dialog.wording import Wording, sentence
from sed.discourse.context import Context
from sed.discourse.laws import is_rule, noun_defined
from sed.discourse.telling import can_be_told
from sed.discourse.truth import Judgement
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Qualifier, Sort, descriptions_in
from sed.pipeline.analysis import Draft, utterance_of
from sed.pipeline.consequences import ClauseInContext, Consequences
from sed.pipeline.language import Language
from sed.pipeline.stages import analyse
from sed.reference.candidates import Candidates
from sed.reference.focus import Mention
from sed.reference.resolver import how_many
from sed.world.terms import CLOSED, NOTHING, Things

# A pronoun's reading is an assumption if one of this many latest mentions could as well have been meant.
_RIVALS = 4


class Replier(Consequences):
    def __init__(self, language: Language) -> None:
        super().__init__(language.lexicon)
        self._language = language

    def wording(self, context: Context) -> Wording:
        bare = context._replace(focus=())

        def denotes(phrase: str) -> Things:
            analysis = analyse(utterance_of(self._language, f"Inspect {phrase}"), bare)
            slot = analysis.clauses[0].frame.role("theme") if len(analysis.clauses) == 1 else None
            if slot is None or analysis.query or analysis.problems:
                return NOTHING
            return min(analysis.clauses[0].referents.items())[1].entities if analysis.clauses[0].referents else NOTHING

        return Wording(bare.heads(self._thesaurus), denotes)

    def follow(self, grounded: ClauseInContext, draft: Draft) -> Draft:
        assumed = [] if draft.failed else self._assumptions(grounded, draft.context)
        draft = super().follow(grounded, draft)
        clause = draft.clauses[-1]
        reply = clause.reply or {"done": "OK.", "waived": "OK, I won't."}.get(clause.fate, "")
        return draft._replace(clauses=(*draft.clauses[:-1], clause._replace(reply=reply))).reporting(*assumed)

    def _assumptions(self, grounded: ClauseInContext, context: Context) -> list[Problem]:
        """Own up to each phrase that the conversation settled, where the world alone would not have."""
        frame = grounded.clause.frame
        relatives = (s.filler for each in descriptions_in(frame) for s in each.slots if s.flag is Flag.RELATIVE)
        # In a relative clause "it" may be each thing in turn, and no phrase need be unique.
        inner = {each.span for clause in relatives for each in descriptions_in(clause)}
        arguments = {slot.filler.span for slot in frame.slots if isinstance(slot.filler, Description)}
        latest = context.focus[:_RIVALS]
        problems = []
        for found in grounded.clause.referents.values():
            phrase, things = found.description, found.entities
            if not things or phrase.span in inner or (len(things) > 1 and not phrase.plural):
                continue
            if phrase.head.traits.get("refers") in ("thing", "things", "person"):
                rivals = {each.entities for each in latest if each.description.is_several == phrase.plural} - {NOTHING}
                assumed = len(rivals) > 1 and things in rivals
            else:
                fitting = grounded.resolver.candidates(phrase).entities if phrase.span in arguments else things
                recalled = any(each.entities & fitting == things for each in context.focus)
                assumed = how_many(phrase) == 1 and len(fitting) > 1 and recalled and not grounded.chooser.has_answered
            if assumed:
                said = grounded.text[phrase.span.start : phrase.span.end]
                message = f'by "{said}", I assume you mean {self.wording(context).things(things)}'
                problems.append(Problem("assumed", message, phrase.span))
        return problems

    def command(self, grounded: ClauseInContext, draft: Draft) -> tuple[ClauseInContext, Draft]:
        # "Tell me where the key is" is a question.
        frame = grounded.clause.frame
        content = frame.slot(Flag.CLAUSE)
        if "enquires" in frame.traits and content and isinstance(content.filler, CaseFrame) and not frame.negated:
            inner = grounded._replace(
                clause=grounded.clause._replace(frame=content.filler._replace(mood=Mood.QUESTION))
            )
            answered, draft = self.question(inner, self.finish(draft))
            return answered._replace(clause=answered.clause._replace(frame=frame, fate="done")), draft
        return super().command(grounded, draft)

    def question(self, grounded: ClauseInContext, draft: Draft) -> tuple[ClauseInContext, Draft]:
        frame, context = grounded.clause.frame, draft.context
        if frame.mood is Mood.SOCIAL:
            return _saying(grounded, phrasebook()["social"].get(frame.verb.traits.get("social", ""), "OK.")), draft
        wording = self.wording(context)
        text, history, judgement = Answerer(grounded, context, self._thesaurus, wording).answer()
        grounded = _saying(grounded, sentence(text))._replace(mentions=_in_focus(grounded, judgement, wording))
        return grounded, draft._replace(context=context._replace(history=history))

    def statement(self, grounded: ClauseInContext, draft: Draft) -> tuple[ClauseInContext, Draft]:
        frame, context = grounded.clause.frame, draft.context
        if not can_be_told(frame):
            return _saying(grounded, "I see, but that is not something that I can keep as a fact."), draft
        if not (is_rule(frame) and "relation" in frame.traits) and not noun_defined(frame, grounded.resolver.heads):
            wording = self.wording(context)
            enquiry = Answerer(grounded, context, self._thesaurus, wording)
            try:
                judgement = enquiry.judged()
            except NoSuchEvent:
                return _saying(grounded, sentence(past.NEVER)), draft
            if judgement.truth and (
                frame.tense == "past" or "existential" not in frame.traits or context.physics.governs(frame)
            ):
                if not _claims_ownership(frame) and not (is_rule(frame) and not context.physics.governs(frame)):
                    return _saying(grounded, "Yes, that's right."), draft
            elif judgement.truth is False and self._is_beyond_telling(grounded, context):
                problem = Problem("contradicted", "the world says otherwise, so this was not kept", frame.verb.span)
                grounded = _saying(grounded, sentence(_correction(judgement, enquiry, frame)))
                return grounded._replace(mentions=_in_focus(grounded, judgement, wording)), draft.reporting(problem)
        grounded, draft = super().statement(grounded, draft)
        return _saying(grounded, "I understand."), draft

    def _is_beyond_telling(self, grounded: ClauseInContext, context: Context) -> bool:
        """Whether a false statement goes against what is known, rather than adding to a closed world's list."""
        frame = grounded.clause.frame
        if _claims_ownership(frame):
            # Saying so of one thing is how a rule gets an exception, but a plain fact stands.
            stated = context._replace(world=context.world.changed((), context.derived))
            return Answerer(grounded, stated, self._thesaurus, self.wording(stated)).judged().truth is False
        if context.physics.governs(frame):
            return True
        if not context.world.closed or frame.negated:
            return True
        opened = context._replace(
            world=context.world.changed(
                (), [(s, CLOSED, v) for s, values in context.world.facts.table(CLOSED).items() for v in values]
            )
        )
        return Answerer(grounded, opened, self._thesaurus, self.wording(opened)).judged().truth is False


def _claims_ownership(frame: CaseFrame) -> bool:
    owned = (isinstance(slot.filler, Qualifier) and "owner" in slot.filler.word.traits for slot in frame.slots)
    return frame.traits.get("relation") == "owned_by" or any(owned)


def _saying(grounded: ClauseInContext, reply: str) -> ClauseInContext:
    return grounded._replace(clause=grounded.clause._replace(reply=reply))


def _correction(judgement: Judgement, enquiry: Answerer, frame: CaseFrame) -> str:
    target, found = judgement.target, judgement.witnesses
    if target and isinstance(target.value, Candidates) and not target.value.description.definite and found:
        description = target.value.description
        if description.quantifier == "every":
            return f"no, not {enquiry.counted(found, description).rpartition(': ')[2]}"
        return f"no, {'only ' * (len(found) < (description.number or 0))}{enquiry.counted(found, description)}"
    return f"no, that {'was' if frame.tense == 'past' else 'is'} not so"


def _in_focus(grounded: ClauseInContext, judgement: Judgement, wording: Wording) -> list[Mention]:
    """After an answer, the phrase that was asked about stands for the things that were found."""
    target = judgement.target.value if judgement.target else None
    said = [
        each
        for each in grounded.mentions
        if not each.description.asks and (each.entities or each.description.sort is Sort.NOUN)
    ]
    if not isinstance(target, Candidates) or target.description.definite:
        return [*said, *wording.mentions]
    found = judgement.witnesses
    description = target.description._replace(plural=len(found) > 1, quantifier="the") if found else target.description
    if description.sort is Sort.ELLIPSIS and target.noun:
        description = description._replace(
            head=description.head._replace(lemma=target.noun, text=target.noun, traits={})
        )
    answer = Mention(description, found, target.kinds)
    mentions = [answer if each.description.head.span == description.head.span else each for each in said]
    return [*[answer] * bool(found and target.description.asks), *mentions, *wording.mentions]
