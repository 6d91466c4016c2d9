"""What follows from a clause once it is understood: facts told, commands carried out, things brought into focus."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sed.desk.reasons import Ruling
from sed.discourse.context import Context, Law
from sed.discourse.laws import definition_of, enforced, is_rule, noun_defined
from sed.discourse.telling import Teller, can_be_told
from sed.discourse.truth import judge
from sed.meaning.choices import Chooser
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, descriptions_in
from sed.meaning.senses import Extent
from sed.reference.candidates import Candidates, Situation
from sed.reference.describing import Describer
from sed.reference.focus import Mention, refocused
from sed.reference.nouns import Thesaurus
from sed.reference.physics import Cannot, Order
from sed.reference.resolver import Resolver
from sed.world.terms import LABEL, Literal, Things


class Clause(NamedTuple):
    frame: CaseFrame
    rulings: list[Ruling]
    referents: dict[Extent, Candidates]
    # For a command: "done", "waived" if it is negated or its condition fails, or nothing if it is left to others.
    fate: str = ""
    # It was recovered from a sentence that has no parse, and is not to be acted on.
    partial: bool = False
    reply: str = ""


class ClauseInContext(NamedTuple):
    clause: Clause
    resolver: Resolver
    mentions: list[Mention]
    text: str
    chooser: Chooser
    # Whether a statement is to be kept as facts.
    telling: bool


class Draft(NamedTuple):
    """All that hearing a sentence changes, so that a parse that fails part way can be taken back."""

    context: Context
    clauses: tuple[Clause, ...] = ()
    problems: tuple[Problem, ...] = ()
    # In "take the cube and put it on the single block", the second phrase describes the scene as it was before.
    deferred: tuple[Order, ...] = ()

    @property
    def failed(self) -> bool:
        return any(problem.fatal for problem in self.problems)

    def reporting(self, *problems: Problem) -> "Draft":
        return self._replace(problems=self.problems + problems)


class Consequences:
    def __init__(self, thesaurus: Thesaurus) -> None:
        self._thesaurus = thesaurus

    def follow(self, heard: ClauseInContext, progress: Draft) -> Draft:
        mood = heard.clause.frame.mood
        if not progress.failed:
            if mood is Mood.COMMAND:
                heard, progress = self.command(heard, progress)
            elif mood is Mood.STATEMENT:
                heard, progress = self.statement(heard, self.finish(progress))
            else:
                heard, progress = self.question(heard, self.finish(progress))
        context = progress.context._replace(focus=refocused(progress.context.focus, heard.mentions))
        return progress._replace(context=context, clauses=(*progress.clauses, heard.clause))

    def finish(self, progress: Draft) -> Draft:
        """Carry out whatever was put off."""
        orders, progress = progress.deferred, progress._replace(deferred=())
        for order in orders:
            progress = progress if progress.failed else self._perform(order, progress)[0]
        return progress

    def question(self, heard: ClauseInContext, progress: Draft) -> tuple[ClauseInContext, Draft]:
        return heard, progress

    def statement(self, heard: ClauseInContext, progress: Draft) -> tuple[ClauseInContext, Draft]:
        frame, context, heads = heard.clause.frame, progress.context, heard.resolver.heads
        if not heard.telling:
            return heard, progress
        if not can_be_told(frame):
            message, hint = (
                "this is not kept as a fact",
                "Only a plain statement is: no wish, condition or possibility.",
            )
            return heard, progress.reporting(Problem("not-a-fact", message, frame.verb.span, hint))
        noun = noun_defined(frame, heads)
        if noun or is_rule(frame):
            laws = (
                *(law for law in context.laws if not noun or law.noun != noun),
                Law(frame, heard.text, len(progress.clauses), noun),
            )
            context = context._replace(laws=laws)
        else:
            teller = Teller(heads, heard.clause.referents)
            teller.tell(frame)
            # A fact that is told outright no longer hangs on any rule.
            derived = context.derived.difference(teller.added)
            context = context._replace(world=context.world.changed(teller.added, teller.removed), derived=derived)
            heard = _settled(
                heard, {span: frozenset(things) for span, things in teller.things.items()}, referents=False
            )
        return heard, progress._replace(context=enforced(context, self._thesaurus))

    def command(self, heard: ClauseInContext, progress: Draft) -> tuple[ClauseInContext, Draft]:
        clause, context = heard.clause, progress.context
        frame = clause.frame
        if frame.negated or (unmet := self._unmet_condition(heard)):
            waived = heard._replace(clause=clause._replace(fate="waived"))
            return waived, progress if frame.negated or not unmet else progress.reporting(unmet)
        if "names" in frame.traits:
            return self._name(heard, progress)
        if not context.physics.acts:
            return heard, progress
        order = Order(frame, clause.referents, self._parts(heard, context))
        chosen: dict[Extent, Things] | None
        # With more to come, taking hold of one thing waits until the rest has been understood.
        single = all(len(each.entities) == 1 for each in clause.referents.values())
        if context.physics.can_wait(order) and not heard.resolver.heads.final and single and not progress.deferred:
            progress, chosen = progress._replace(deferred=(order,)), {}
        else:
            progress = self.finish(progress)
            progress, chosen = (progress, None) if progress.failed else self._perform(order, progress)
        if chosen is None:
            return heard, progress
        return _settled(heard._replace(clause=clause._replace(fate="done")), chosen), progress

    def _perform(self, order: Order, progress: Draft) -> tuple[Draft, dict[Extent, Things] | None]:
        context = progress.context
        try:
            outcome = context.physics.perform(order, context.world, context.history)
        except Cannot as refusal:
            describer = Describer(context.heads(self._thesaurus))
            message = refusal.reason.format(*map(describer.among_all, refusal.things))
            return progress.reporting(
                Problem("impossible", message, order.frame.verb.span, "Nothing was moved.", True)
            ), None
        if outcome is None:
            return progress, None
        context = context._replace(world=outcome.world, physics=outcome.physics, history=outcome.history)
        return progress._replace(context=enforced(context, self._thesaurus)), dict(outcome.chosen)

    def _unmet_condition(self, heard: ClauseInContext) -> Problem | None:
        for each in heard.resolver.situation(heard.clause.frame).filled:
            if each.role == "condition" and each.slot.link:
                truth = judge(heard.resolver, each.value).truth if isinstance(each.value, Situation) else None
                if truth is None or truth == (each.slot.relation == "unless"):
                    message = (
                        "nothing says whether the condition holds" if truth is None else "the condition is not met"
                    )
                    return Problem("condition", message, each.slot.link.span)
        return None

    def _name(self, heard: ClauseInContext, progress: Draft) -> tuple[ClauseInContext, Draft]:
        """ "Call the biggest block superblock"."""
        theme, name = (slot.filler if (slot := heard.clause.frame.role(role)) else None for role in ("theme", "name"))
        if not (isinstance(theme, Description) and isinstance(name, Description)):
            return heard, progress
        things = sorted(heard.clause.referents[theme.head.span].entities)
        label = Literal(" ".join(heard.text[name.span.start : name.span.end].split()))
        world = progress.context.world.changed([(thing, LABEL, label) for thing in things])
        problems = tuple(each for each in progress.problems if not (each.span and each.span.start >= name.span.start))
        done = heard._replace(clause=heard.clause._replace(fate="done" if things else ""))
        return done, progress._replace(context=progress.context._replace(world=world), problems=problems)

    def _parts(self, heard: ClauseInContext, context: Context) -> Sequence[Candidates]:
        """What a structure is to be built of: the phrases that its description, or its definition, lists."""
        slot = heard.clause.frame.role("theme")
        if "creates" not in heard.clause.frame.traits or not slot or not isinstance(slot.filler, Description):
            return ()
        noun, description, resolver = heard.clause.referents[slot.filler.head.span].noun, slot.filler, heard.resolver
        for law in context.laws:
            if law.noun == noun and (definition := definition_of(law)):
                description, resolver = definition, Resolver(context.heads(self._thesaurus, law.frame))
        listing = (each for each in description.slots if each.flag in (Flag.RELATIVE, Flag.PREPOSITION))
        parts = (part for each in listing for part in descriptions_in(each.filler) if part.head.text)
        first = next(parts, None)
        return resolver.candidates(first).members if first else ()


def _settled(heard: ClauseInContext, things: Mapping[Extent, Things], *, referents: bool = True) -> ClauseInContext:
    """Now that "a block" has become one block in particular, that is what "it" will mean."""
    mentions = [
        each._replace(entities=things.get(each.description.head.span, each.entities)) for each in heard.mentions
    ]
    found = heard.clause.referents
    if referents:
        found = {span: each.only(things[span]) if span in things else each for span, each in found.items()}
    return heard._replace(mentions=mentions, clause=heard.clause._replace(referents=found))
