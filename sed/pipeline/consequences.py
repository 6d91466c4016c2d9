"""What follows from a clause once it is understood: facts told, commands carried out, things brought into focus."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sed.discourse.context import Context, Law
from sed.discourse.laws import definition_of, enforced, is_rule, noun_defined
from sed.discourse.telling import Teller, can_be_told
from sed.discourse.truth import judge
from sed.meaning.choices import Chooser
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import Description, Flag, Mood, descriptions_in
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Clause, Draft
from sed.reference.candidates import Candidates, Situation
from sed.reference.describing import Describer
from sed.reference.focus import Mention, refocused
from sed.reference.nouns import Thesaurus
from sed.reference.physics import Cannot, Order
from sed.reference.resolver import Resolver
from sed.world.terms import LABEL, Literal, Things


class ClauseInContext(NamedTuple):
    """A grounded clause, with what it takes to look at it again."""

    clause: Clause
    resolver: Resolver
    mentions: list[Mention]
    text: str
    chooser: Chooser
    # Whether a statement is to be kept as facts.
    keeps_facts: bool


class Consequences:
    def __init__(self, thesaurus: Thesaurus) -> None:
        self._thesaurus = thesaurus

    def follow(self, grounded: ClauseInContext, draft: Draft) -> Draft:
        mood = grounded.clause.frame.mood
        if not draft.failed:
            if mood is Mood.COMMAND:
                grounded, draft = self.command(grounded, draft)
            elif mood is Mood.STATEMENT:
                grounded, draft = self.statement(grounded, self.finish(draft))
            else:
                grounded, draft = self.question(grounded, self.finish(draft))
        context = draft.context._replace(focus=refocused(draft.context.focus, grounded.mentions))
        return draft._replace(context=context, clauses=(*draft.clauses, grounded.clause))

    def finish(self, draft: Draft) -> Draft:
        """Carry out whatever was put off."""
        orders, draft = draft.deferred, draft._replace(deferred=())
        for order in orders:
            draft = draft if draft.failed else self._perform(order, draft)[0]
        return draft

    def question(self, grounded: ClauseInContext, draft: Draft) -> tuple[ClauseInContext, Draft]:
        return grounded, draft

    def statement(self, grounded: ClauseInContext, draft: Draft) -> tuple[ClauseInContext, Draft]:
        frame, context, heads = grounded.clause.frame, draft.context, grounded.resolver.heads
        if not grounded.keeps_facts:
            return grounded, draft
        if not can_be_told(frame):
            message, hint = (
                "this is not kept as a fact",
                "Only a plain statement is: no wish, condition or possibility.",
            )
            return grounded, draft.reporting(Problem("not-a-fact", message, frame.verb.span, hint))
        noun = noun_defined(frame, heads)
        if noun or is_rule(frame):
            laws = (
                *(law for law in context.laws if not noun or law.noun != noun),
                Law(frame, grounded.text, len(draft.clauses), noun),
            )
            context = context._replace(laws=laws)
        else:
            teller = Teller(heads, grounded.clause.referents)
            teller.tell(frame)
            # A fact that is told outright no longer hangs on any rule.
            derived = context.derived.difference(teller.added)
            context = context._replace(world=context.world.changed(teller.added, teller.removed), derived=derived)
            grounded = _settled(
                grounded, {span: frozenset(things) for span, things in teller.things.items()}, referents=False
            )
        return grounded, draft._replace(context=enforced(context, self._thesaurus))

    def command(self, grounded: ClauseInContext, draft: Draft) -> tuple[ClauseInContext, Draft]:
        clause, context = grounded.clause, draft.context
        frame = clause.frame
        if frame.negated or (unmet := self._unmet_condition(grounded)):
            waived = grounded._replace(clause=clause._replace(fate="waived"))
            return waived, draft if frame.negated or not unmet else draft.reporting(unmet)
        if "names" in frame.traits:
            return self._name(grounded, draft)
        order = Order(frame, clause.referents, self._parts(grounded, context))
        chosen: dict[Extent, Things] | None
        # With more to come, taking hold of one thing waits until the rest has been understood.
        single = all(len(each.entities) == 1 for each in clause.referents.values())
        if context.physics.can_wait(order) and not grounded.resolver.heads.final and single and not draft.deferred:
            draft, chosen = draft._replace(deferred=(order,)), {}
        else:
            draft = self.finish(draft)
            draft, chosen = (draft, None) if draft.failed else self._perform(order, draft)
        if chosen is None:
            return grounded, draft
        return _settled(grounded._replace(clause=clause._replace(fate="done")), chosen), draft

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

    def _unmet_condition(self, grounded: ClauseInContext) -> Problem | None:
        for each in grounded.resolver.situation(grounded.clause.frame).filled:
            if each.role == "condition" and each.slot.link:
                truth = judge(grounded.resolver, each.value).truth if isinstance(each.value, Situation) else None
                if truth is None or truth == (each.slot.relation == "unless"):
                    message = (
                        "nothing says whether the condition holds" if truth is None else "the condition is not met"
                    )
                    return Problem("condition", message, each.slot.link.span)
        return None

    def _name(self, grounded: ClauseInContext, draft: Draft) -> tuple[ClauseInContext, Draft]:
        """ "Call the biggest block superblock"."""
        theme, name = (
            slot.filler if (slot := grounded.clause.frame.role(role)) else None for role in ("theme", "name")
        )
        if not (isinstance(theme, Description) and isinstance(name, Description)):
            return grounded, draft
        things = sorted(grounded.clause.referents[theme.head.span].entities)
        label = Literal(" ".join(grounded.text[name.span.start : name.span.end].split()))
        world = draft.context.world.changed([(thing, LABEL, label) for thing in things])
        problems = tuple(each for each in draft.problems if not (each.span and each.span.start >= name.span.start))
        done = grounded._replace(clause=grounded.clause._replace(fate="done" if things else ""))
        return done, draft._replace(context=draft.context._replace(world=world), problems=problems)

    def _parts(self, grounded: ClauseInContext, context: Context) -> Sequence[Candidates]:
        """What a structure is to be built of: the phrases that its description, or its definition, lists."""
        slot = grounded.clause.frame.role("theme")
        if "creates" not in grounded.clause.frame.traits or not slot or not isinstance(slot.filler, Description):
            return ()
        noun, description, resolver = (
            grounded.clause.referents[slot.filler.head.span].noun,
            slot.filler,
            grounded.resolver,
        )
        for law in context.laws:
            if law.noun == noun and (definition := definition_of(law)):
                description, resolver = definition, Resolver(context.heads(self._thesaurus, law.frame))
        listing = (each for each in description.slots if each.flag in (Flag.RELATIVE, Flag.PREPOSITION))
        parts = (part for each in listing for part in descriptions_in(each.filler) if part.head.text)
        first = next(parts, None)
        return resolver.candidates(first).members if first else ()


def _settled(grounded: ClauseInContext, things: Mapping[Extent, Things], *, referents: bool = True) -> ClauseInContext:
    """Now that "a block" has become one block in particular, that is what "it" will mean."""
    mentions = [
        each._replace(entities=things.get(each.description.head.span, each.entities)) for each in grounded.mentions
    ]
    found = grounded.clause.referents
    if referents:
        found = {span: each.only(things[span]) if span in things else each for span, each in found.items()}
    return grounded._replace(mentions=mentions, clause=grounded.clause._replace(referents=found))
