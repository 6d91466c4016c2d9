"""A whole form as a question, a command or a statement."""

from sed.base.phrasebook import phrasebook
from sed.logic import forms
from sed.logic.paraphrase.phrases import PhraseWriter
from sed.logic.paraphrase.vocabulary import (
    WorldWords,
    agreeing,
    figure_text,
    series,
    template,
    with_article,
    word,
)
from sed.words.lexicon import Lexicon
from sed.world.told import SEVERAL
from sed.world.world import World


def paraphrase(form: forms.Form, world: World, lexicon: Lexicon) -> str:
    """A form as one sentence, with its capital and its stop."""
    text = Paraphraser(world, lexicon).said(form)
    return text[:1].upper() + text[1:] + ("" if text.endswith("?") else ".")


class Paraphraser:
    """Its texts have no capital and no full stop, so that they can stand inside a reply."""

    def __init__(self, world: World, lexicon: Lexicon) -> None:
        self.words = WorldWords(world, lexicon)
        self.phrases = PhraseWriter(self.words, self.clause)

    def said(self, form: forms.Form) -> str:
        if isinstance(form, forms.Act):
            return self.command(form)
        return self.statement(form) if isinstance(form, forms.Statement) else self.question(form)

    def question(self, form: forms.Form) -> str:
        phrases = self.phrases
        match form:
            case forms.ThingsForm():
                return _filled("questions", "things", phrases.things(form))
            case forms.Count(things):
                return _filled("questions", "count", phrases.things(things))
            case forms.Arithmetic(
                forms.Operation.PERCENTAGE, forms.Count(forms.Filter(base, test)), forms.Count(whole)
            ) if base == whole:
                return _filled(
                    "questions", "percentage", phrases.things(whole), phrases.condition(test, True).predicate(True)
                )
            case forms.ValuesForm():
                return _filled("questions", "values", phrases.values(form))
            case forms.Figures(values):
                return _filled("questions", "figures", series(list(map(phrases.values, values))))
            case forms.ForEach(groups, ()):
                return self.question(groups)
            case forms.ForEach(groups, columns):
                said = series([f"{word('the')} {phrases.measure(column)}" for column in columns])
                shape = "columns" if all(isinstance(column, forms.Along) for column in columns) else "groups"
                return _filled("questions", shape, columns=said, groups=phrases.groups(groups, columns))
            case forms.Sorted(table, by, descending):
                direction, measure = word("direction")[descending], phrases.measure(by)
                return _filled("questions", "sorted", table=self.question(table), direction=direction, measure=measure)
            case forms.First(ordered, count):
                return _filled("questions", "first", table=self.question(ordered), count=count)
            case forms.Whereabouts(things):
                return _filled(
                    "questions", "where", be=agreeing("be", _are_several(things)), things=phrases.things(things)
                )
            case forms.Profile(things):
                return _filled("questions", "profile", phrases.things(things))
            case forms.TruthForm():
                return _filled("questions", "truth", self.clause(form))
            case forms.Circumstance(aspect, events):
                return _filled("scenes", aspect, phrases.deed(events))
            case forms.DefinedMeaning(noun):
                return _filled("scenes", "meaning", with_article(noun))
        raise TypeError(form)

    def clause(self, truth: forms.TruthForm) -> str:
        """A truth as it would be stated: "the lamp is in the den"."""
        phrases = self.phrases
        match truth:
            case forms.TruthThen(inner, moment, before):
                return phrases.then(self.clause(inner), moment, before)
            case forms.Comparison(
                forms.Count(forms.Named() | forms.Filter(forms.Named()) as things), _, forms.Constant()
            ) if self.words.world.has_been_told:
                return self.clause(forms.Some(things))
            case forms.Some(forms.Filter(forms.Named() | forms.Either() | forms.Variable() as things, test)) if (
                self.words.world.has_been_told
            ):
                return self.clause(forms.Every(things, test))
            case forms.Some(things):
                return _filled("truths", "some", phrases.things(things, "a", False))
            case forms.Denial(forms.Some(forms.Kind() | forms.Filter(forms.Kind()) as things)):
                return _filled("truths", "some", phrases.things(things, word("no"), False))
            case forms.Denial(forms.Every(forms.Named(terms) as thing, test)) if len(terms) == 1:
                return self.clause(forms.Every(thing, forms.Not(test)))
            case forms.Denial(inner):
                return _filled("truths", "denial", self.clause(inner))
            case forms.Every(things, test):
                is_listed = isinstance(things, forms.Named | forms.Either | forms.Extreme | forms.Variable)
                is_group = any(self.words.world.facts.objects(each, SEVERAL) for each in getattr(things, "terms", ()))
                said = phrases.condition(test, is_group or (is_listed and _are_several(things)))
                subject = phrases.things(things) if is_listed else phrases.things(things, word("every"), False)
                if not said.before_subject:
                    return self.words.agreed(subject, said.after_subject.strip())
                return said.before_subject + subject + said.after_subject
            case forms.Comparison(left, operator, right):
                return f"{phrases.values(left)} {agreeing('be', False)} {phrases.compared(operator, right, left)}"
            case forms.Junction(either, truths):
                return series(list(map(self.clause, truths)), "or" if either else "and")
            case forms.Undetermined():
                return _filled("truths", "unknown")
        raise TypeError(truth)

    def statement(self, form: forms.Statement) -> str:
        self.phrases.told.is_stating = True
        match form:
            case forms.Assertion(truth):
                return self.clause(truth)
            case forms.Occurrence(truth):
                self.phrases.told.is_past = True
                said, self.phrases.told.is_past = self.clause(truth), False
                return said
            case forms.Implication(conditions, conclusion, is_generic):
                said = self.clause(conclusion)
                said = (
                    _filled("statements", "rule", series(list(map(self.clause, conditions))), said)
                    if conditions
                    else said
                )
                return _filled("statements", "generic", said) if is_generic else said
            case forms.Withdrawal(statement):
                return _filled("statements", "withdrawal", self.statement(statement))
            case forms.Definition(noun, things):
                return _filled("statements", "definition", with_article(noun), self.phrases.things(things, "a", False))
        raise TypeError(form)

    def command(self, act: forms.Act) -> str:
        match act:
            case forms.Assignment():
                said = self._assignment(act)
                return _filled("acts", "place", said, self.words.term(act.place)) if act.place else said
            case forms.Relocation(things, relation, goal):
                key = own if (own := f"location {relation}") in phrasebook()["deeds"] else "location"
                return _deed(key, things=self.phrases.things(things), value=f"{relation} {self.words.term(goal)}")
            case forms.Deed("") | forms.InOrder(()):
                return _filled("acts", "nothing")
            case forms.Deed(verb, things, particle, landmarks):
                phrases = (
                    f"{link} {self.phrases.things(own)}"
                    for link, own in (("", things), *landmarks)
                    if getattr(own, "terms", True)
                )
                return " ".join(" ".join([verb, particle, *phrases]).split())
            case forms.Undoing():
                return _filled("acts", "undo")
            case forms.InOrder((only,)):
                return self.command(only)
            case forms.InOrder((first, *rest)):
                return _filled("acts", "then", self.command(first), self.command(forms.InOrder(tuple(rest))))
            case forms.Timed(inner, start, end):
                return " ".join([self.command(inner), *(timing.text for timing in (start, end) if timing)])
            case forms.Conditional(condition, inner):
                return _filled("acts", "conditional", self.clause(condition), self.command(inner))
        raise TypeError(act)

    def _assignment(self, act: forms.Assignment) -> str:
        things, attribute, value = self.phrases.things(act.things), act.attribute, act.value
        name, deeds = attribute.names[0] if attribute.names else attribute.name, phrasebook()["deeds"]
        if act.by is not None:
            return _deed(
                "more" if act.by > 0 else "less", things=things, attribute=name, value=_amount(abs(act.by), act.unit)
            )
        if value is None:
            return _filled("acts", "toggle", things)
        for key in (str(value) * bool(attribute.states), f"{attribute.name} {str(value).lower()}"):
            if key in deeds:
                return _deed(key, things=things)
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        return _deed(
            "value",
            things=things,
            attribute=name,
            value=_amount(float(value), act.unit) if is_number else str(value).lower(),
        )


def _filled(section: str, name: str, *parts: object, **named: object) -> str:
    return str(template(section, name).format(*parts, **named))


def _deed(key: str, **parts: str) -> str:
    verb, _, rest = phrasebook()["deeds"][key]
    return f"{verb} {rest.format(**parts)}"


def _amount(number: float, unit: str | None) -> str:
    return figure_text(number) + (
        unit if unit and unit in phrasebook()["units"]["joined"] else f" {unit or ''}".rstrip()
    )


def _are_several(things: forms.ThingsForm) -> bool:
    if isinstance(things, forms.Extreme):
        return (things.count or 1) > 1
    if isinstance(things, forms.Variable):
        return False
    return not isinstance(things, forms.Named) or len(things.terms) > 1
