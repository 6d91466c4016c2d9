"""Why something is so, in English: the facts that were told, and each rule that led from them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from sed.base.phrasebook import phrasebook
from sed.discourse.context import Context
from sed.discourse.making import Maker, Unstatable
from sed.discourse.rivals import rivals_of
from sed.discourse.rules import Firing, Law
from sed.discourse.supposing import refutation_of
from sed.discourse.telling import Contradiction
from sed.logic import forms
from sed.logic.grounds import Grounds
from sed.logic.paraphrase.sentences import Paraphraser
from sed.logic.paraphrase.told import claim_of
from sed.logic.paraphrase.vocabulary import series
from sed.logic.told_evaluation import Binding, ToldEvaluator, rivalry
from sed.words.lexicon import Lexicon
from sed.world import told
from sed.world.paths import after_any, inverse, step
from sed.world.terms import TYPE, Triple

_MAX_GROUNDS = 6
_MAX_STEPS = 40


def _said(name: str, *parts: str) -> str:
    return str(phrasebook()["telling"][name].format(*parts))


def quoted(law: Law) -> str:
    return f'"{law.text.strip().rstrip(".")}"'


class Explainer:
    def __init__(self, context: Context, lexicon: Lexicon) -> None:
        self._context = context
        self._world = context.world
        self._lexicon = lexicon
        self._paraphraser = Paraphraser(context.world, lexicon)
        self._paraphraser.phrases.told.is_stating = True

    def facts(self, facts: Sequence[Triple]) -> str:
        return series(list(dict.fromkeys(self._paraphraser.clause(claim_of(triple, self._world)) for triple in facts)))

    def against(self, contradiction: Contradiction) -> str:
        """What a statement goes against. Empty if it is only that a closed world does not have it."""
        known = [_said("fact", self.facts(contradiction.facts))] if contradiction.facts else []
        return series([*known, *([quoted(contradiction.law)] if contradiction.law else [])])

    def why(
        self, form: forms.Form, truth: bool | None, *, only_if_derived: bool = False, is_presumed: bool = False
    ) -> str:
        """The proof of a truth, or of its denial if it is false. If it `is_presumed`, the question took it for true."""
        if not isinstance(form, forms.TruthForm) or truth is None:
            return "" if only_if_derived else _said("unknown")
        if is_presumed and not truth:
            return _said("not so", self.why(form, truth))
        grounds = self._grounds(form if truth else forms.Denial(form), {})
        steps = list(dict.fromkeys(self._steps(grounds, set())))[:_MAX_STEPS]
        if only_if_derived and not (
            truth and (steps or (len(grounds) > 1 and rivalry(getattr(form, "test", forms.AllOf(())))))
        ):
            return ""
        if steps:
            stated = [fact for fact in grounds if fact not in self._context.derived]
            return " ".join([*steps, *([_said("and told", self.facts(stated))] if stated else [])])
        if not truth and (refutation := refutation_of(form, self._context, self._lexicon)):
            return _said("refuted", self.against(refutation))
        return _said("told", self.facts(grounds)) if grounds else _said("no grounds")

    def _steps(self, facts: Sequence[Triple], seen: set[Firing]) -> Iterator[str]:
        """Each after those that it rests on."""
        for fact in facts:
            firing = self._context.derived.firings.get(fact)
            if firing is None or firing in seen:
                continue
            seen.add(firing)
            premises = [
                triple for truth in firing.plan.rule.conditions for triple in self._grounds(truth, firing.binding)
            ]
            yield from self._steps(premises, seen)
            conclusion = self._paraphraser.clause(_bound(firing.plan.rule.conclusion, firing.binding))
            if premises:
                yield _capitalised(_said("step", self.facts(premises), quoted(firing.plan.law), conclusion))
            else:
                yield _said("bare step", quoted(firing.plan.law), conclusion)

    def _grounds(self, truth: forms.TruthForm, binding: Binding) -> list[Triple]:
        """The facts that make a truth so: the very ones that would be stated for it, or else those that imply it."""
        world, truth = self._world, _bound(truth, binding)
        evaluator = ToldEvaluator(world)
        maker = Maker(evaluator, lambda kind: told.ANYTHING)
        with suppress(Unstatable):
            maker.make(truth)
        if maker.facts and not maker.has_created and all(fact in world.facts for fact in maker.facts):
            return maker.facts
        inner = truth.truth if isinstance(truth, forms.Denial) else truth
        if (
            isinstance(inner, forms.Every)
            and (rivals := rivalry(inner.test))
            and world.facts.table(told.order_of(rivals[0]))
        ):
            link = step(told.order_of(rivals[0]))
            link = link if (">" in rivals[1]) == (inner is truth) else inverse(link)
            chained = forms.Every(inner.things, forms.Linked(after_any(link, link), rivals[2]))
            inner = chained if evaluator.truth(chained) else inner
        opposite = Maker(evaluator, lambda kind: told.ANYTHING)
        with suppress(Unstatable):
            opposite.make(truth, False)
        if excluding := [rival for fact in opposite.facts for rival in rivals_of(world, fact)]:
            return excluding[:_MAX_GROUNDS]
        triples = list(dict.fromkeys(Grounds(world, evaluator, _MAX_GROUNDS).behind(inner)))
        is_of_a_kind = isinstance(getattr(inner, "test", None), forms.Among)
        return [fact for fact in triples if fact[1] != TYPE or is_of_a_kind or fact in self._context.derived][
            :_MAX_GROUNDS
        ]


def _bound(truth: forms.TruthForm, binding: Binding) -> forms.TruthForm:
    for variable, thing in binding.items():
        truth = forms.substituted(truth, variable, forms.Named(frozenset([thing])))
    return truth


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
