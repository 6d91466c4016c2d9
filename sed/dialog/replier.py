"""The consequences of a clause in conversation: as anywhere else, and a reply besides."""

from sed.desk.cascade import DeskPolicy
from sed.dialog import past
from sed.dialog.questions import Answerer, NoSuchEvent
from sed.dialog.wording import Wording, sentence
from sed.discourse.context import Context
from sed.discourse.laws import is_rule, noun_defined
from sed.discourse.telling import can_be_told
from sed.discourse.truth import Judgement
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Qualifier, Sort, descriptions_in
from sed.pipeline.consequences import ClauseInContext, Consequences, Draft
from sed.pipeline.language import Language
from sed.pipeline.stages import Hearing
from sed.reference.candidates import Candidates
from sed.reference.focus import Mention
from sed.reference.resolver import how_many
from sed.world.terms import CLOSED, NOTHING, Things

_SOCIAL = {"thanks": "You're welcome!", "greeting": "Hello.", "farewell": "Goodbye.", "apology": "That's all right."}
# A pronoun's reading is an assumption if one of this many latest mentions could as well have been meant.
_RIVALS = 4


class Replier(Consequences):
    def __init__(self, language: Language) -> None:
        super().__init__(language.lexicon)
        self._language = language

    def wording(self, context: Context) -> Wording:
        bare = context._replace(focus=())

        def denotes(phrase: str) -> Things:
            analysis = Hearing(self._language, bare, f"Inspect {phrase}", DeskPolicy.FULL).analyse()
            slot = analysis.clauses[0].frame.role("theme") if len(analysis.clauses) == 1 else None
            if slot is None or analysis.query or analysis.problems:
                return NOTHING
            return min(analysis.clauses[0].referents.items())[1].entities if analysis.clauses[0].referents else NOTHING

        return Wording(bare.heads(self._thesaurus), denotes)

    def follow(self, heard: ClauseInContext, progress: Draft) -> Draft:
        assumed = [] if progress.failed else self._assumptions(heard, progress.context)
        progress = super().follow(heard, progress)
        clause = progress.clauses[-1]
        reply = clause.reply or {"done": "OK.", "waived": "OK, I won't."}.get(clause.fate, "")
        return progress._replace(clauses=(*progress.clauses[:-1], clause._replace(reply=reply))).reporting(*assumed)

    def _assumptions(self, heard: ClauseInContext, context: Context) -> list[Problem]:
        """Own up to each phrase that the conversation settled, where the world alone would not have."""
        frame = heard.clause.frame
        relatives = (s.filler for each in descriptions_in(frame) for s in each.slots if s.flag is Flag.RELATIVE)
        # In a relative clause "it" may be each thing in turn, and no phrase need be unique.
        inner = {each.span for clause in relatives for each in descriptions_in(clause)}
        arguments = {slot.filler.span for slot in frame.slots if isinstance(slot.filler, Description)}
        latest = context.focus[:_RIVALS]
        problems = []
        for found in heard.clause.referents.values():
            phrase, things = found.description, found.entities
            if not things or phrase.span in inner or (len(things) > 1 and not phrase.plural):
                continue
            if phrase.head.traits.get("refers") in ("thing", "things", "person"):
                rivals = {each.entities for each in latest if each.description.is_several == phrase.plural} - {NOTHING}
                assumed = len(rivals) > 1 and things in rivals
            else:
                fitting = heard.resolver.candidates(phrase).entities if phrase.span in arguments else things
                recalled = any(each.entities & fitting == things for each in context.focus)
                assumed = how_many(phrase) == 1 and len(fitting) > 1 and recalled and not heard.chooser.has_answered
            if assumed:
                said = heard.text[phrase.span.start : phrase.span.end]
                message = f'by "{said}", I assume you mean {self.wording(context).things(things)}'
                problems.append(Problem("assumed", message, phrase.span))
        return problems

    def command(self, heard: ClauseInContext, progress: Draft) -> tuple[ClauseInContext, Draft]:
        # "Tell me where the key is" is a question.
        frame = heard.clause.frame
        content = frame.slot(Flag.CLAUSE)
        if "enquires" in frame.traits and content and isinstance(content.filler, CaseFrame) and not frame.negated:
            inner = heard._replace(clause=heard.clause._replace(frame=content.filler._replace(mood=Mood.QUESTION)))
            answered, progress = self.question(inner, self.finish(progress))
            return answered._replace(clause=answered.clause._replace(frame=frame, fate="done")), progress
        return super().command(heard, progress)

    def question(self, heard: ClauseInContext, progress: Draft) -> tuple[ClauseInContext, Draft]:
        frame, context = heard.clause.frame, progress.context
        if frame.mood is Mood.SOCIAL:
            return _saying(heard, _SOCIAL.get(frame.verb.traits.get("social", ""), "OK.")), progress
        wording = self.wording(context)
        text, history, judgement = Answerer(heard, context, self._thesaurus, wording).answer()
        heard = _saying(heard, sentence(text))._replace(mentions=_in_focus(heard, judgement, wording))
        return heard, progress._replace(context=context._replace(history=history))

    def statement(self, heard: ClauseInContext, progress: Draft) -> tuple[ClauseInContext, Draft]:
        frame, context = heard.clause.frame, progress.context
        if not can_be_told(frame):
            return _saying(heard, "I see, but that is not something that I can keep as a fact."), progress
        if not (is_rule(frame) and "relation" in frame.traits) and not noun_defined(frame, heard.resolver.heads):
            wording = self.wording(context)
            enquiry = Answerer(heard, context, self._thesaurus, wording)
            try:
                judgement = enquiry.judged()
            except NoSuchEvent:
                return _saying(heard, sentence(past.NEVER)), progress
            if judgement.truth and (frame.tense == "past" or "existential" not in frame.traits or context.physics.acts):
                if not _claims_ownership(frame) and not (is_rule(frame) and not context.physics.acts):
                    return _saying(heard, "Yes, that's right."), progress
            elif judgement.truth is False and self._is_beyond_telling(heard, context):
                problem = Problem("contradicted", "the world says otherwise, so this was not kept", frame.verb.span)
                heard = _saying(heard, sentence(_correction(judgement, enquiry, frame)))
                return heard._replace(mentions=_in_focus(heard, judgement, wording)), progress.reporting(problem)
        heard, progress = super().statement(heard, progress)
        return _saying(heard, "I understand."), progress

    def _is_beyond_telling(self, heard: ClauseInContext, context: Context) -> bool:
        """Whether a false statement goes against what is known, rather than adding to a closed world's list."""
        frame = heard.clause.frame
        if _claims_ownership(frame):
            # Saying so of one thing is how a rule gets an exception, but a plain fact stands.
            stated = context._replace(world=context.world.changed((), context.derived))
            return Answerer(heard, stated, self._thesaurus, self.wording(stated)).judged().truth is False
        if context.physics.acts:
            return True
        if not context.world.closed or frame.negated:
            return True
        opened = context._replace(
            world=context.world.changed(
                (), [(s, CLOSED, v) for s, values in context.world.facts.table(CLOSED).items() for v in values]
            )
        )
        return Answerer(heard, opened, self._thesaurus, self.wording(opened)).judged().truth is False


def _claims_ownership(frame: CaseFrame) -> bool:
    owned = (isinstance(slot.filler, Qualifier) and "owner" in slot.filler.word.traits for slot in frame.slots)
    return frame.traits.get("relation") == "owned_by" or any(owned)


def _saying(heard: ClauseInContext, reply: str) -> ClauseInContext:
    return heard._replace(clause=heard.clause._replace(reply=reply))


def _correction(judgement: Judgement, enquiry: Answerer, frame: CaseFrame) -> str:
    target, found = judgement.target, judgement.witnesses
    if target and isinstance(target.value, Candidates) and not target.value.description.definite and found:
        description = target.value.description
        if description.quantifier == "every":
            return f"no, not {enquiry.counted(found, description).rpartition(': ')[2]}"
        return f"no, {'only ' * (len(found) < (description.number or 0))}{enquiry.counted(found, description)}"
    return f"no, that {'was' if frame.tense == 'past' else 'is'} not so"


def _in_focus(heard: ClauseInContext, judgement: Judgement, wording: Wording) -> list[Mention]:
    """After an answer, the phrase that was asked about stands for the things that were found."""
    target = judgement.target.value if judgement.target else None
    said = [
        each
        for each in heard.mentions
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
