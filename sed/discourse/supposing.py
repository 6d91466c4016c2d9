"""What would follow if something were so. The context that is made for that is thrown away."""

from collections.abc import Sequence
from contextlib import suppress

from sed.compiling.statements.compiling import Compiled
from sed.compiling.statements.introducing import Introduction
from sed.discourse.context import Context
from sed.discourse.laws import Endless
from sed.discourse.making import Unstatable
from sed.discourse.telling import Contradiction, Keeping
from sed.discourse.withdrawing import things_in
from sed.logic import forms
from sed.logic.told_evaluation import ToldEvaluator
from sed.words.lexicon import Lexicon
from sed.world.terms import Triple


def supposing(
    introductions: Sequence[Introduction], declarations: Sequence[Triple], context: Context, lexicon: Lexicon
) -> Context:
    """The context with the things that a question takes for granted, and all that follows from them."""
    if not (introductions or declarations):
        return context
    nothing = forms.Assertion(forms.Junction(False, ()))
    compiled = Compiled(nothing, introductions=tuple(introductions), declarations=tuple(declarations))
    return Keeping(compiled, context, lexicon, "").run().context


def refutation_of(truth: forms.TruthForm, context: Context, lexicon: Lexicon) -> Contradiction | None:
    """Why a truth cannot be so, if supposing it goes against a law: "no vegan eats cheese", and Saskia does.

    Only one law is tried at a time, against facts that were told.
    """
    try:
        Keeping(Compiled(forms.Assertion(truth)), context, lexicon, "", is_supposed=True).run()
    except Contradiction as contradiction:
        return contradiction if contradiction.law else None
    except (Unstatable, Endless):
        pass
    return None


def by_cases(truth: forms.TruthForm, context: Context, lexicon: Lexicon) -> bool | None:
    """What a truth is if it is the same whichever side of some "or" is so."""
    for law in (law for law in context.laws if law.alternatives and things_in(law.form) & things_in(truth)):
        values = set()
        for side in law.alternatives:
            with suppress(Contradiction):
                try:
                    case = Keeping(Compiled(forms.Assertion(side)), context, lexicon, "").run().context
                    values.add(ToldEvaluator(case.world).truth(truth))
                except (Unstatable, Endless):
                    values.add(None)
        if values in ({True}, {False}):
            return values.pop()
    return None
