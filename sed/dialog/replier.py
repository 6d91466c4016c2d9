"""The consequences of a clause in conversation: as anywhere else, and a reply besides."""

from sed.base.phrasebook import phrasebook
from sed.dialog.answers import NEVER, UNKNOWN, Answers
from sed.dialog.ourselves import about_ourselves
from sed.dialog.wording import Wording, sentence
from sed.discourse.context import Context
from sed.discourse.laws import is_rule, noun_defined
from sed.discourse.recollection import NoSuchEvent, Recollection
from sed.discourse.telling import can_be_told
from sed.discourse.truth import Judgement
from sed.logic.forms import InOrder
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Qualifier, descriptions_in
from sed.pipeline.analysis import Draft, Grounded, utterance_of
from sed.pipeline.consequences import Consequences, in_focus
from sed.pipeline.language import Language
from sed.pipeline.stages import analyse
from sed.reference.candidates import Candidates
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
            analysis = analyse(utterance_of(self._language, f"Inspect {phrase}")._replace(is_our_own=True), bare)
            slot = analysis.clauses[0].frame.role("theme") if len(analysis.clauses) == 1 else None
            if slot is None or analysis.query or analysis.problems:
                return NOTHING
            return min(analysis.clauses[0].referents.items())[1].entities if analysis.clauses[0].referents else NOTHING

        return Wording(bare.heads(self._thesaurus), denotes)

    def follow(self, grounded: Grounded, draft: Draft, *, keeps_facts: bool) -> Draft:
        assumed = [] if draft.failed else self._assumptions(grounded, draft.context)
        draft = super().follow(grounded, draft, keeps_facts=keeps_facts)
        clause = draft.clauses[-1]
        # "Everything but the lamp", where there is only the lamp.
        is_empty = isinstance(clause.form, InOrder) and not clause.form.acts and not clause.frame.negated
        waived = "That leaves nothing to do." if is_empty else "OK, I won't."
        reply = clause.reply or {"done": "OK.", "waived": waived}.get(clause.fate, "")
        return draft._replace(clauses=(*draft.clauses[:-1], clause._replace(reply=reply))).reporting(*assumed)

    def retraction(self, grounded: Grounded, draft: Draft) -> tuple[Grounded, Draft]:
        has_commands = any(each.frame.mood is Mood.COMMAND for each in draft.clauses)
        grounded, draft = super().retraction(grounded, draft)
        return _saying(grounded, phrasebook()["social"]["retraction" if has_commands else "nothing to retract"]), draft

    def _assumptions(self, grounded: Grounded, context: Context) -> list[Problem]:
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
            if any(each.degree for each in phrase.qualities):
                continue
            if not things or phrase.span in inner or (len(things) > 1 and not phrase.plural):
                continue
            if phrase.head.traits.get("refers") in ("thing", "things", "person"):
                rivals = {each.entities for each in latest if each.description.is_several == phrase.plural} - {NOTHING}
                assumed = len(rivals) > 1 and things in rivals
            elif how_many(phrase) != 1 or not any(things <= each.entities for each in context.focus):
                assumed = False
            else:
                fitting = grounded.around.resolver.candidates(phrase).entities if phrase.span in arguments else things
                recalled = any(each.entities & fitting == things for each in context.focus)
                assumed = len(fitting) > 1 and recalled and not grounded.around.chooser.has_answered
            if assumed:
                said = grounded.around.text[phrase.span.start : phrase.span.end]
                message = f'by "{said}", I assume you mean {self.wording(context).things(things)}'
                problems.append(Problem("assumed", message, phrase.span))
        return problems

    def question(self, grounded: Grounded, draft: Draft) -> tuple[Grounded, Draft]:
        clause, history = grounded.clause, draft.context.history
        if clause.frame.mood is Mood.SOCIAL:
            social = clause.frame.verb.traits.get("social", "")
            said = clause.reply or about_ourselves(social, draft.context, self.wording(draft.context))
            return _saying(grounded, said or phrasebook()["social"].get(social, "OK.")), draft
        grounded, draft = super().question(grounded, draft)
        answers, wording = self._answers(grounded, draft.context._replace(world=grounded.around.world, history=history))
        text = answers.worded(clause.solution) if clause.solution else UNKNOWN
        return _saying(grounded, sentence(text))._replace(mentions=[*grounded.mentions, *wording.mentions]), draft

    def _answers(self, grounded: Grounded, context: Context) -> tuple[Answers, Wording]:
        wording = self.wording(context)
        said = (slot.filler for slot in grounded.clause.frame.slots if isinstance(slot.filler, Description))
        wording.avoided += [grounded.around.said(each.span) for each in said if each.definite]
        return Answers(wording, context.world, context.history), wording

    def statement(self, grounded: Grounded, draft: Draft) -> tuple[Grounded, Draft]:
        frame, context = grounded.clause.frame, draft.context
        if not can_be_told(frame):
            return _saying(grounded, "I see, but that is not something that I can keep as a fact."), draft
        if not (is_rule(frame) and "relation" in frame.traits) and not noun_defined(
            frame, grounded.around.resolver.heads
        ):
            try:
                judgement = _judged(grounded, context)
            except NoSuchEvent:
                return _saying(grounded, sentence(NEVER)), draft
            if judgement.truth and (
                frame.tense == "past" or "existential" not in frame.traits or context.physics.governs(frame)
            ):
                if not _claims_ownership(frame) and not (is_rule(frame) and not context.physics.governs(frame)):
                    return _saying(grounded, "Yes, that's right."), draft
            elif judgement.truth is False and self._is_beyond_telling(grounded, context):
                problem = Problem("contradicted", "the world says otherwise, so this was not kept", frame.verb.span)
                answers, wording = self._answers(grounded, context)
                grounded = _saying(grounded, sentence(_correction(judgement, answers, frame)))
                target = judgement.target.value if judgement.target else None
                mentions = in_focus(grounded, getattr(target, "description", None), judgement.witnesses)
                return grounded._replace(mentions=[*mentions, *wording.mentions]), draft.reporting(problem)
        grounded, draft = super().statement(grounded, draft)
        return _saying(grounded, "I understand."), draft

    def _is_beyond_telling(self, grounded: Grounded, context: Context) -> bool:
        """Whether a false statement goes against what is known, rather than adding to a closed world's list."""
        frame = grounded.clause.frame
        if _claims_ownership(frame):
            # Saying so of one thing is how a rule gets an exception, but a plain fact stands.
            stated = context._replace(world=context.world.changed((), context.derived))
            return _judged(grounded, stated).truth is False
        if context.physics.governs(frame):
            return True
        if not context.world.closed or frame.negated:
            return True
        opened = context._replace(
            world=context.world.changed(
                (), [(s, CLOSED, v) for s, values in context.world.facts.table(CLOSED).items() for v in values]
            )
        )
        return _judged(grounded, opened).truth is False


def _claims_ownership(frame: CaseFrame) -> bool:
    owned = (isinstance(slot.filler, Qualifier) and "owner" in slot.filler.word.traits for slot in frame.slots)
    return frame.traits.get("relation") == "owned_by" or any(owned)


def _saying(grounded: Grounded, reply: str) -> Grounded:
    return grounded._replace(clause=grounded.clause._replace(reply=reply))


def _correction(judgement: Judgement, answers: Answers, frame: CaseFrame) -> str:
    target, found = judgement.target, judgement.witnesses
    if target and isinstance(target.value, Candidates) and not target.value.description.definite and found:
        description = target.value.description
        if description.quantifier == "every":
            return f"no, not {answers.counted(found, description).rpartition(': ')[2]}"
        return f"no, {'only ' * (len(found) < (description.number or 0))}{answers.counted(found, description)}"
    return f"no, that {'was' if frame.tense == 'past' else 'is'} not so"


def _judged(grounded: Grounded, context: Context) -> Judgement:
    return Recollection(grounded.clause.frame, grounded.clause.referents, context, grounded.around).judged()
