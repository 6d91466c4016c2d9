"""The consequences of a clause in conversation: as anywhere else, and a reply besides."""

from sed.base.phrasebook import phrasebook
from sed.dialog.answers import UNKNOWN, Answers
from sed.dialog.ourselves import about_ourselves
from sed.dialog.wording import Wording, sentence
from sed.discourse.context import Context
from sed.discourse.proofs import Explainer
from sed.formats.viewing import is_shown
from sed.logic.forms import InOrder, Occurrence, Statement, Withdrawal
from sed.logic.paraphrase.sentences import Paraphraser
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import Description, Flag, Mood, descriptions_in
from sed.pipeline.analysis import Draft, Grounded, utterance_of
from sed.pipeline.consequences import Consequences
from sed.pipeline.language import Language
from sed.pipeline.stages import analyse
from sed.reference.resolver import how_many
from sed.world import told
from sed.world.terms import NOTHING, Things

# A pronoun's reading is an assumption if one of this many latest mentions could as well have been meant.
_RIVALS = 4


class Replier(Consequences):
    def __init__(self, language: Language) -> None:
        super().__init__(language.lexicon)
        self._language = language
        self._lexicon = language.lexicon

    def wording(self, context: Context) -> Wording:
        bare = context._replace(focus=())

        def denotes(phrase: str) -> Things:
            analysis = analyse(utterance_of(self._language, f"Inspect {phrase}")._replace(is_our_own=True), bare)
            slot = analysis.clauses[0].frame.role("theme") if len(analysis.clauses) == 1 else None
            if slot is None or analysis.query or analysis.problems:
                return NOTHING
            return min(analysis.clauses[0].referents.items())[1].entities if analysis.clauses[0].referents else NOTHING

        return Wording(bare.heads(self._thesaurus), denotes)

    def follow(self, grounded: Grounded, draft: Draft, *, keeps_facts: bool, shows_facts: bool = False) -> Draft:
        is_told = grounded.clause.frame.mood is Mood.STATEMENT and grounded.around.world.is_story
        assumed = [] if draft.failed or is_told else self._assumptions(grounded, draft.context)
        draft = super().follow(grounded, draft, keeps_facts=keeps_facts)
        clause = draft.clauses[-1]
        # "Everything but the lamp", where there is only the lamp.
        is_empty = isinstance(clause.form, InOrder) and not clause.form.acts and not clause.frame.negated
        waived = "That leaves nothing to do." if is_empty else "OK, I won't."
        reply = clause.reply or {"done": "OK.", "waived": waived}.get(clause.fate, "")
        return draft._replace(clauses=(*draft.clauses[:-1], clause._replace(reply=reply))).reporting(*assumed)

    def retraction(self, grounded: Grounded, draft: Draft) -> tuple[Grounded, Draft]:
        has_commands = any(clause.frame.mood is Mood.COMMAND for clause in draft.clauses)
        grounded, draft = super().retraction(grounded, draft)
        return _saying(grounded, phrasebook()["social"]["retraction" if has_commands else "nothing to retract"]), draft

    def _assumptions(self, grounded: Grounded, context: Context) -> list[Problem]:
        """Own up to each phrase that the conversation settled, where the world alone would not have."""
        frame = grounded.clause.frame
        relatives = (s.filler for thing in descriptions_in(frame) for s in thing.slots if s.flag is Flag.RELATIVE)
        # In a relative clause "it" may be each thing in turn, and no phrase need be unique.
        inner = {thing.span for clause in relatives for thing in descriptions_in(clause)}
        arguments = {slot.filler.span for slot in frame.slots if isinstance(slot.filler, Description)}
        latest = context.focus[:_RIVALS]
        problems = []
        for candidates in grounded.clause.referents.values():
            phrase, things = candidates.description, candidates.entities
            if any(quality.degree for quality in phrase.qualities):
                continue
            if not things or phrase.span in inner or (len(things) > 1 and not phrase.plural):
                continue
            if phrase.head.traits.get("refers") in ("thing", "things", "person"):
                rivals = {mention.entities for mention in latest if mention.description.is_several == phrase.plural} - {
                    NOTHING
                }
                assumed = len(rivals) > 1 and things in rivals
            elif how_many(phrase) != 1 or not any(things <= mention.entities for mention in context.focus):
                assumed = False
            else:
                fitting = grounded.around.resolver.candidates(phrase).entities if phrase.span in arguments else things
                recalled = any(mention.entities & fitting == things for mention in context.focus)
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
        wording.avoided += [grounded.around.said(thing.span) for thing in said if thing.definite]
        return Answers(wording, context.world, context.history), wording

    def statement(self, grounded: Grounded, draft: Draft, *, is_final: bool) -> tuple[Grounded, Draft]:
        before, count = draft.context, len(draft.problems)
        grounded, draft = super().statement(grounded, draft, is_final=is_final)
        clause, words = grounded.clause, phrasebook()["telling"]
        if clause.is_unkept:
            problem = draft.problems[count:][0]
            if problem.code != "contradicted":
                return _saying(grounded, f"{words['not kept'].format(problem.message)} {problem.hint}".strip()), draft
            is_explained = bool(draft.problems[-1].hint)
            return _saying(
                grounded, words["contradicted"].format(problem.message) if is_explained else words["denied"]
            ), draft
        if clause.was_known or not isinstance(clause.form, Statement):
            return _saying(grounded, words["known"] if clause.was_known else ""), draft
        said = [words["kept"].format(Paraphraser(draft.context.world, self._lexicon).statement(clause.form))]
        if gone := [fact for fact in clause.superseded if is_shown(fact) and not told.denied_by(fact[1])]:
            is_evident = isinstance(clause.form, Occurrence) or clause.frame.negated
            said += (
                []
                if is_evident
                else [words["superseded"].format(Explainer(before, self._lexicon).facts(gone[:_RIVALS]))]
            )
        return _saying(grounded, " ".join(said)), draft

    def after_forgetting(self, draft: Draft) -> Draft:
        clause, words = draft.clauses[-1], phrasebook()["telling"]
        if isinstance(clause.form, Withdrawal) and clause.start:
            reply = words["forgotten"].format(
                Paraphraser(clause.start[0].world, self._lexicon).statement(clause.form.statement)
            )
        elif isinstance(clause.form, Statement):
            reply = words["kept"].format(Paraphraser(draft.context.world, self._lexicon).statement(clause.form))
        else:
            reply = words["nothing forgotten"]
        return draft._replace(clauses=(*draft.clauses[:-1], clause._replace(reply=reply)))


def _saying(grounded: Grounded, reply: str) -> Grounded:
    return grounded._replace(clause=grounded.clause._replace(reply=reply))
