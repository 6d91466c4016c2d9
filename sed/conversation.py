"""A conversation with a world."""

from __future__ import annotations

import itertools
import os
from collections import deque
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any, overload

from sed.asking.answers import read_answer
from sed.base.phrasebook import phrasebook
from sed.blocks.simulation import with_physics
from sed.dialog import saving
from sed.dialog.deeds import worded_changes
from sed.dialog.following import as_reported, moved, told_between
from sed.dialog.handlers import Declined, EffectsHandler, Handler, Handlers
from sed.dialog.replier import Replier
from sed.dialog.wording import sentence
from sed.discourse.context import Context, LastDeed
from sed.discourse.laws import enforced
from sed.errors import AnswerError, SedError
from sed.formats.exporting import export
from sed.interpretation import Interpretation, analysis_of, answers_of, effect_of, restarted, resumed
from sed.logic.effects import applied
from sed.meaning.frames import Mood
from sed.pipeline.analysis import utterance_of
from sed.pipeline.stages import analyse
from sed.results import Diagnostic, Receipt
from sed.scenario import Policy, Scenario, context_of, language_of, policy_named
from sed.world.terms import Triple

MAX_UNDO = 100


class Turn(Interpretation):
    """An interpretation, with what was said back."""

    reply: str = ""
    # Whether it was understood and yet nothing was done, for a reason that the reply gives.
    declined: bool = False

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"reply": self.reply, "declined": self.declined}


class Conversation:
    """Carries the world, the focus and the history from one utterance to the next.

    It starts from `scenario`, which stays as it was, and interprets under `policy`.
    """

    def __init__(self, scenario: Scenario, *, policy: Policy = "full") -> None:
        self._language = language_of(scenario)
        self._context = context_of(scenario)
        self._policy = policy_named(policy)
        self._replier = Replier(self._language)
        self._handlers = Handlers()
        self._earlier: deque[Context] = deque(maxlen=MAX_UNDO)
        self._open: Turn | None = None
        # The facts that were told, from when the world began to be kept by someone else.
        self._told: list[Triple] | None = None

    @property
    def scenario(self) -> Scenario:
        """The world as it now stands."""
        return Scenario(self._language, self._context)

    def on(self, *verbs: str, roles: Iterable[str] | None = None) -> Callable[[Handler], Handler]:
        """Register a function to carry out commands with these `verbs`, such as "switch on".

        It gets the command's frame, and may return a reply. It is not called for a command that is negated, or in an
        utterance that is tied or fails. If it names the `roles` that it honours, a command with any other is declined.

        >>> chat = sed.Conversation(sed.load(scenario="flat"))
        >>> @chat.on("wash")
        ... def wash(command):
        ...     return f"Washing {len(command.entities('theme'))}."
        >>> chat.say("Wash the mugs.").reply
        'Washing 2.'
        """

        def register(handler: Handler) -> Handler:
            honoured = None if roles is None else frozenset([roles] if isinstance(roles, str) else roles)
            self._handlers.by_verb |= {" ".join(verb.lower().split()): (handler, honoured) for verb in verbs}
            return handler

        return register

    @overload
    def on_effects(self, handler: EffectsHandler, *, delayed: bool = False) -> EffectsHandler: ...

    @overload
    def on_effects(self, *, delayed: bool = False) -> Callable[[EffectsHandler], EffectsHandler]: ...

    def on_effects(
        self, handler: EffectsHandler | None = None, *, delayed: bool = False
    ) -> EffectsHandler | Callable[[EffectsHandler], EffectsHandler]:
        """Register the `handler` that carries out effects. It gets all those of an utterance, and may return a reply.

        It gets effects that are for later only if it takes `delayed` ones. When it returns, the conversation's world
        shows the change; if it raises, the world is unchanged. If it did less than was asked, it returns a `Receipt`.

        >>> chat = sed.Conversation(sed.load(scenario="flat"))
        >>> @chat.on_effects
        ... def carry_out(effects):
        ...     print([(each.entity, each.value) for each in effects])
        >>> chat.say("Radio on.").reply
        [('urn:sed:example:radio1', 'on')]
        'I switched on the radio.'
        """
        if handler is None:
            return lambda handler: self.on_effects(handler, delayed=delayed)
        self._handlers.of_effects, self._handlers.takes_delayed = handler, delayed
        return handler

    def say(self, text: str) -> Turn:
        """Hear `text`, one utterance. After a question it may be the answer, or something new.

        >>> sed.Conversation(sed.load(scenario="flat")).say("Is the radio on?").reply
        'No.'
        """
        if not isinstance(text, str):
            raise SedError("bad-request", f"the text must be a string, not {type(text).__name__}")
        turn = self._heard(text)
        question = self._open
        if question and analysis_of(question).query:
            turn = self._as_answer(question, text, turn)
        self._open = turn if turn.status == "tied" else None
        turn.reply = turn.reply or self._conclude(turn)
        return turn

    def _heard(self, text: str) -> Turn:
        utterance = utterance_of(self._language, text, self._policy)._replace(
            handled=tuple(self._handlers.by_verb), keeps_facts=True
        )
        return Turn(partial(analyse, utterance, self._context.current(text), consequences=self._replier))

    def _as_answer(self, question: Turn, text: str, fresh: Turn) -> Turn:
        query = analysis_of(question).query
        assert query is not None
        # "Pick up the red one" moves on, though its words would also pick an option.
        clauses = [clause for clause in analysis_of(fresh).clauses if clause.frame.verb.text or clause.changes]
        is_own_utterance = fresh.status != "failed" and any(
            clause.frame.mood in (Mood.COMMAND, Mood.QUESTION) and clause.frame.verb.text and clause.frame.slots
            for clause in clauses
        )
        try:
            answer = read_answer(query, text)
        except AnswerError as error:
            if not clauses:
                again = resumed(question)
                again.reply = f"{sentence(error.message)} {_asked(again)}"
                return again
            return fresh
        repeats_an_option = text.strip(" .").lower() in (option.lower() for option in query.options)
        return fresh if is_own_utterance and not repeats_an_option else resumed(question, answer)

    def _conclude(self, turn: Turn) -> str:
        if turn.status == "tied":
            return _asked(turn)
        if turn.status == "failed":
            return _apology(turn)
        owned = phrasebook()["assumptions"]
        said = [
            sentence(owned[diagnostic.code].format(message=diagnostic.message))
            for diagnostic in turn.diagnostics
            if diagnostic.code in owned
        ]
        analysis = analysis_of(turn)
        try:
            plan = self._handlers.plan(analysis, turn.meaning)
        except Declined as refusal:
            turn.declined = True
            # The things that were spoken of stay in mind, so that "do it now" has an "it".
            self._context = self._context._replace(focus=analysis.context.focus)
            return str(refusal)
        context, replies = analysis.context, [step() for step in plan.steps]
        if self._told is not None and not turn.moves:
            self._told += told_between(self._context, context)
        if plan.changes:
            handler = self._handlers.of_effects
            reply = handler(tuple(map(effect_of, plan.changes))) if handler else None
            if isinstance(reply, Receipt):
                plan = plan._replace(changes=as_reported(plan.changes, reply.done))
                turn.declined = not plan.changes
                done = [sentence(worded_changes(plan.changes, self._replier.wording(context)))] if plan.changes else []
                reply = " ".join(filter(None, [*done, reply.remark])) or "Nothing was done."
            replies[plan.place] = reply or sentence(worded_changes(plan.changes, self._replier.wording(context)))
            world = applied(plan.changes, context.world, self._language.lexicon)
            context = enforced(context._replace(world=world), self._language.lexicon)
        if plan.changes or turn.moves:
            before = self._context._replace(last_deed=None)
            own = LastDeed(turn.text, answers_of(turn), before, plan.changes, context.world)
            # A correction has put the corrected command in its own place.
            is_correction = context.last_deed is not self._context.last_deed and context.last_deed
            context = context._replace(last_deed=is_correction._replace(after=context.world) if is_correction else own)
        self._earlier.append(self._context)
        self._context = context
        return " ".join([*said, *(reply for reply, _ in itertools.groupby(replies) if reply)])

    def change(self, *, add: str = "", remove: str = "") -> None:
        """`remove` and `add` facts, given as Turtle, in one step that `undo` takes back. Nothing stays in focus.

        >>> chat = sed.Conversation(sed.load())
        >>> chat.change(add="<urn:m> a <urn:Mug> .")
        >>> chat.say("Is there a mug?").reply[:3]
        'Yes'
        """
        changed = self.scenario.without_facts(turtle=remove).with_facts(turtle=add)
        self._earlier.append(self._context)
        self._context, self._open = enforced(context_of(changed)._replace(focus=()), self._language.lexicon), None

    def follow(self, scenario: Scenario) -> None:
        """Go on in the world of `scenario`, a later state of this one. The focus and what was told are kept.

        So is an open question, if it would still be asked with the same options. `undo` goes back no further.

        >>> flat = sed.load(scenario="flat")
        >>> chat = sed.Conversation(flat)
        >>> chat.say("Switch on the radio.").reply
        'I switched on the radio.'
        >>> chat.follow(flat)
        >>> chat.say("Is it on?").reply
        'No.'
        """
        self._told = [triple for triple in dict.fromkeys(self._told or ()) if triple in self._context.world.stated]
        self._earlier.clear()
        if context_of(scenario).world is not self._context.world:
            self._context = moved(self._context, context_of(scenario), self._told, self._language.lexicon)
            self._open = self._open and self._asked_again(self._open)

    def _asked_again(self, question: Turn) -> Turn | None:
        """An answer is a place among the options, so it means the same only if each question so far is the same."""
        old, new = restarted(question), self._heard(question.text)
        for answer in answers_of(question):
            if old.question != new.question:
                return None
            old, new = resumed(old, answer), resumed(new, answer)
        return new if old.question == new.question else None

    def undo(self) -> bool:
        """Take back the last turn that changed the world, and all since. What handlers did is not taken back.

        >>> chat = sed.Conversation(sed.load())
        >>> chat.say("There is a box.").reply, chat.undo(), chat.undo()
        ('I understand that there is a box.', True, False)
        """
        self._open = None
        now = self._context.world.edition
        if all(context.world.edition is now for context in self._earlier):
            return False
        while self._context.world.edition is now:
            self._context = self._earlier.pop()
        return True

    def picture(self, *, colour: bool = False) -> str:
        """A blocks scene as lines of text, in the terminal's colours if `colour`. Empty for any other world.

        >>> "from above" in sed.Conversation(sed.load(scenario="shrdlu")).picture()
        True
        """
        return self._context.physics.picture(colour=colour)

    def export(self, path: str | os.PathLike[str]) -> tuple[Diagnostic, ...]:
        """Write the world as it now is to `path`, as `Scenario.export` does, and return the warnings.

        >>> sed.Conversation(sed.load().told("Ann has a cat.")).export("ann.nt")
        ()
        """
        return export(path, self._context, self._language.lexicon)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the world and all that has been said in it to `path`, for `load`.

        >>> sed.Conversation(sed.load(scenario="flat")).save("chat.json")
        """
        saving.save(Path(path), self._language, self._context)

    @classmethod
    def load(cls, path: str | os.PathLike[str], *, policy: Policy = "full") -> Conversation:
        """Go on with the conversation saved at `path`, under `policy`. Handlers must be registered again.

        >>> sed.Conversation(sed.load(scenario="flat")).save("chat.json")
        >>> sed.Conversation.load("chat.json").say("Is the heater on?").reply
        'Yes.'
        """
        language, context = saving.load(Path(path))
        return cls(Scenario(language, with_physics(context)), policy=policy)


def _asked(turn: Turn) -> str:
    question = turn.question
    assert question is not None
    return " ".join([question.text, *(f"{number}) {option}" for number, option in enumerate(question.options, 1))])


def _apology(turn: Turn) -> str:
    error = next(diagnostic for diagnostic in turn.diagnostics if diagnostic.severity == "error")
    if error.code == "not-understood":
        return f"{sentence(error.message)} {error.hint}".strip()
    if error.code == "impossible":
        return f"I can't: {error.message}."
    unknown = [
        diagnostic.span.text for diagnostic in turn.diagnostics if diagnostic.code == "unknown-word" and diagnostic.span
    ]
    about_words = f'I don\'t know the word "{unknown[0]}". ' if unknown else ""
    return f"{about_words}Sorry, {error.message}. {error.hint}".strip()
