"""What follows from a clause once it is understood: facts told, commands carried out, things brought into focus."""

from collections.abc import Mapping, Sequence

from sed.compiling.accounting import NOT_UNDERSTOOD, whole_extent
from sed.compiling.commands.compiling import Command
from sed.discourse.context import Context
from sed.discourse.laws import enforced
from sed.logic.forms import Conditional, TruthForm
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Sort, descriptions_in
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Draft, Grounded
from sed.pipeline.scope import in_scope, retracted
from sed.pipeline.telling.statements import tell
from sed.reference.candidates import Candidates
from sed.reference.describing import Describer
from sed.reference.focus import Mention, refocused
from sed.reference.physics import Cannot, Order
from sed.reference.resolver import Resolver
from sed.words.lexicon import Lexicon
from sed.world.terms import LABEL, NOTHING, Literal, Things


class Consequences:
    def __init__(self, thesaurus: Lexicon) -> None:
        self._thesaurus = thesaurus

    def follow(self, grounded: Grounded, draft: Draft, *, keeps_facts: bool, shows_facts: bool = False) -> Draft:
        """The draft after a clause. A statement is told if the utterance `keeps_facts` or `shows_facts`."""
        frame = grounded.clause.frame
        social = frame.verb.traits.get("social")
        if social in ("retraction", "reversal") or (
            social == "dissent" and any(clause.is_to_be_done for clause in draft.clauses)
        ):
            grounded, draft = self.retraction(grounded, draft)
        grounded = grounded._replace(clause=grounded.clause._replace(start=(draft.context, len(draft.problems))))
        draft = draft.reporting(*grounded.problems)._replace(used=draft.used | grounded.used)
        if draft.failed:
            pass
        elif grounded.command:
            grounded, draft = self.command(grounded, grounded.command, draft)
        elif frame.mood is Mood.STATEMENT:
            draft = self._after_commands(grounded, self.finish(draft))
            if keeps_facts or shows_facts:
                grounded, draft = self.statement(grounded, draft, is_final=not keeps_facts)
        else:
            grounded, draft = self.question(grounded, self.finish(draft))
        context = draft.context._replace(focus=refocused(draft.context.focus, grounded.mentions))
        return draft._replace(context=context, clauses=(*draft.clauses, grounded.clause))

    def after_forgetting(self, draft: Draft) -> Draft:
        """A place for a subclass to say what was forgotten."""
        return draft

    def adopt(self, grounded: Grounded, draft: Draft) -> Draft:
        """The draft after a clause whose form was assembled, and which has its changes or its answer already."""
        draft = draft.reporting(*grounded.problems)
        if grounded.clause.solution:
            grounded, draft = self.question(grounded, draft)
        context = draft.context._replace(focus=refocused(draft.context.focus, grounded.mentions))
        return draft._replace(context=context, clauses=(*draft.clauses, grounded.clause))

    def retraction(self, grounded: Grounded, draft: Draft) -> tuple[Grounded, Draft]:
        return grounded, retracted(draft)

    def _after_commands(self, grounded: Grounded, draft: Draft) -> Draft:
        """A remark after a command may take it back or limit it, unless it only says how the world's things are."""
        frame = grounded.clause.frame
        if not any(clause.changes or isinstance(clause.form, Conditional) for clause in draft.clauses):
            return draft
        is_plain = frame.traits.keys() & {"copula", "relation"} and not (
            frame.link and frame.link.text in ("and", "or")
        )
        return (
            draft
            if is_plain and any(mention.entities for mention in grounded.mentions)
            else _doubting(grounded, frame, draft)
        )

    def finish(self, draft: Draft) -> Draft:
        """Carry out whatever was put off."""
        orders, draft = draft.deferred, draft._replace(deferred=())
        for order in orders:
            draft = draft if draft.failed else self._perform(order, draft)[0]
        return draft

    def question(self, grounded: Grounded, draft: Draft) -> tuple[Grounded, Draft]:
        """After an answer, the phrase that was asked about stands for the things that were found."""
        context, solution = draft.context, grounded.clause.solution
        if solution is None:
            return grounded, draft
        context = context._replace(history=grounded.history or context.history, last_question=grounded.last_question)
        is_claim = (isinstance(solution.form, TruthForm) and not context.is_simulated) or (
            solution.sort == "truth" and isinstance(solution.form, TruthForm) and context.laws
        )
        context = context._replace(
            last_truth=solution.form if is_claim and isinstance(solution.form, TruthForm) else None
        )
        scope = (
            draft.scope._replace(latest=(solution.form, solution.truth))
            if isinstance(solution.form, TruthForm)
            else draft.scope
        )
        mentions = in_focus(grounded, solution.asked, solution.witnesses if solution.sort != "values" else NOTHING)
        return grounded._replace(mentions=mentions), draft._replace(context=context, scope=scope)

    def statement(self, grounded: Grounded, draft: Draft, *, is_final: bool) -> tuple[Grounded, Draft]:
        return tell(grounded, draft, is_final=is_final)

    def command(self, grounded: Grounded, command: Command, draft: Draft) -> tuple[Grounded, Draft]:
        if any(problem.code == NOT_UNDERSTOOD for problem in command.problems):
            draft = draft.withholding("all")
        for earlier in (other.frame for other in draft.clauses[draft.scope.first :][-1:]):
            # In "she said open the gate", nobody is asked to.
            if earlier.mood is Mood.STATEMENT and all(slot.flag is Flag.SUBJECT for slot in earlier.slots):
                draft = _doubting(grounded, earlier, draft).withholding("all")
        clause, draft = in_scope(grounded, command, draft)
        grounded, context, frame = grounded._replace(clause=clause), draft.context, clause.frame
        if clause.fate or draft.failed:
            return grounded, draft
        if "names" in frame.traits:
            return self._name(grounded, draft)
        if not context.physics.governs(frame):
            return grounded, draft
        if timing := command.period.start or command.period.end or draft.scope.period.start:
            message = f'I can act only now, and not "{timing.text}"'
            return grounded, draft.reporting(
                Problem("impossible", message, frame.verb.span, "Nothing was moved.", True)
            )
        order = Order(frame, clause.referents, self._parts(grounded, context))
        chosen: dict[Extent, Things] | None
        # With more to come, taking hold of one thing waits until the rest has been understood.
        single = all(len(candidates.entities) == 1 for candidates in clause.referents.values())
        if (
            context.physics.can_wait(order)
            and not grounded.around.resolver.heads.final
            and single
            and not draft.deferred
        ):
            draft, chosen = draft._replace(deferred=(order,)), {}
        else:
            draft = self.finish(draft)
            draft, chosen = (draft, None) if draft.failed else self._perform(order, draft)
        if chosen is None:
            return grounded, draft
        return _settled(grounded._replace(clause=clause._replace(fate="done", changes=())), chosen), draft

    def _perform(self, order: Order, draft: Draft) -> tuple[Draft, dict[Extent, Things] | None]:
        context = draft.context
        try:
            outcome = context.physics.perform(order, context.world, context.history)
        except Cannot as refusal:
            describer = Describer(context.heads(self._thesaurus))
            message = refusal.reason.format(*map(describer.among_all, refusal.things))
            return draft.reporting(
                Problem("impossible", message, order.frame.verb.span, "Nothing was moved.", True)
            ), None
        if outcome is None:
            return draft, None
        context = context._replace(world=outcome.world, physics=outcome.physics, history=outcome.history)
        return draft._replace(context=enforced(context, self._thesaurus)), dict(outcome.chosen)

    def _name(self, grounded: Grounded, draft: Draft) -> tuple[Grounded, Draft]:
        """ "Call the biggest block superblock"."""
        theme, name = (
            slot.filler if (slot := grounded.clause.frame.role(role)) else None for role in ("theme", "name")
        )
        if not (isinstance(theme, Description) and isinstance(name, Description)):
            return grounded, draft
        things = sorted(grounded.clause.referents[theme.head.span].entities)
        label = Literal(" ".join(grounded.around.text[name.span.start : name.span.end].split()))
        world = draft.context.world.changed([(thing, LABEL, label) for thing in things])
        problems = tuple(
            problem for problem in draft.problems if not (problem.span and problem.span.start >= name.span.start)
        )
        done = grounded._replace(clause=grounded.clause._replace(fate="done" if things else ""))
        return done, draft._replace(context=draft.context._replace(world=world), problems=problems)

    def _parts(self, grounded: Grounded, context: Context) -> Sequence[Candidates]:
        """What a structure is to be built of: the phrases that its description, or its definition, lists."""
        slot = grounded.clause.frame.role("theme")
        if "creates" not in grounded.clause.frame.traits or not slot or not isinstance(slot.filler, Description):
            return ()
        noun, description, resolver = (
            grounded.clause.referents[slot.filler.head.span].noun,
            slot.filler,
            grounded.around.resolver,
        )
        for law in context.laws:
            if law.noun == noun and (definition := law.description):
                description, resolver = definition, Resolver(context.heads(self._thesaurus, law.frame))
        listing = (other for other in description.slots if other.flag in (Flag.RELATIVE, Flag.PREPOSITION))
        parts = (part for other in listing for part in descriptions_in(other.filler) if part.head.text)
        first = next(parts, None)
        return resolver.candidates(first).members if first else ()


def _doubting(grounded: Grounded, frame: CaseFrame, draft: Draft) -> Draft:
    problem = grounded.around.not_understood(whole_extent(frame), "Nothing was done.").problem
    return draft.reporting(problem).withholding("words")


def _settled(grounded: Grounded, things: Mapping[Extent, Things]) -> Grounded:
    """Now that "a block" has become one block in particular, that is what "it" will mean."""
    mentions = [
        mention._replace(entities=things.get(mention.description.head.span, mention.entities))
        for mention in grounded.mentions
    ]
    referents = grounded.clause.referents.items()
    found = {span: candidates.only(things[span]) if span in things else candidates for span, candidates in referents}
    return grounded._replace(mentions=mentions, clause=grounded.clause._replace(referents=found))


def in_focus(grounded: Grounded, asked: Description | None, found: Things) -> list[Mention]:
    said = [
        mention
        for mention in grounded.mentions
        if not mention.description.asks and (mention.entities or mention.description.sort is Sort.NOUN)
    ]
    if not found and (unlisted := [mention for mention in grounded.mentions if mention.fetch]):
        return [
            *(mention._replace(description=mention.description._replace(plural=True)) for mention in unlisted[:1]),
            *said,
        ]
    if asked is None or (
        asked.definite
        and (not found or (grounded.clause.frame.mood is not Mood.COMMAND and not _is_described(grounded)))
    ):
        return said
    own = grounded.clause.referents.get(asked.head.span)
    kinds = (
        grounded.around.resolver.heads.nouns.kinds_of(grounded.around.world.reach.first(found))
        if found
        else own.kinds
        if own
        else NOTHING
    )
    is_plural = len(found) > 1 or (asked.definite and asked.plural)
    answer = Mention(asked._replace(plural=is_plural, quantifier="the") if found else asked, found, kinds)
    mentions = [answer if mention.description.head.span == asked.head.span else mention for mention in said]
    return [*[answer] * bool(found and (asked.asks or asked.definite)), *mentions]


def _is_described(grounded: Grounded) -> bool:
    solution = grounded.clause.solution
    return solution is not None and solution.sort == "things"
