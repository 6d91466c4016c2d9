"""What has been told, in words. Its terms were coined from words, so those are what it is said in."""

from collections.abc import Callable

from sed.logic import forms
from sed.logic.forms import Aggregation, Comparator
from sed.logic.paraphrase.vocabulary import WorldWords, agreeing, figure_text, series, template, with_article, word
from sed.logic.told_evaluation import rivalry, terms_in
from sed.words.morphology import plural_of
from sed.world import told
from sed.world.paths import Path, step
from sed.world.signatures import value_of
from sed.world.terms import SED, TYPE, Literal, Triple
from sed.world.told import Said
from sed.world.upper import upper_ontology
from sed.world.world import World

# Words some things, given a determiner and whether they are several.
Things = Callable[[forms.ThingsForm, str, bool], str]


def claim_of(fact: Triple, world: World) -> forms.TruthForm:
    """A fact as the truth that it states."""
    subject, predicate, value = fact
    denied = told.denied_by(predicate)
    link, classes = step(denied or predicate), {*world.schema.classes, told.ANYTHING}
    if subject in classes and link.predicate != TYPE:
        subject, value, link = str(value), subject, link._replace(backwards=True)
    other: forms.ThingsForm = forms.Named(frozenset([value]))
    if value in classes:
        other = forms.Kind(() if value == told.ANYTHING else (str(value),))
    test: forms.Condition = forms.Linked(link, other)
    if link.predicate == TYPE:
        test = forms.Among(other)
    elif Said.MORE.has(link.predicate):
        scale = forms.Along(step(Said.SCALE.term(told.words_in(link.predicate))))
        test = forms.Valued(scale, Comparator.of(not link.backwards), forms.ValuesOf(scale, other))
    elif (
        Said.SCALE.has(link.predicate)
        and isinstance(value, Literal)
        and not isinstance(number := value_of(value), bool)
    ):
        test = forms.Valued(forms.Along(link), Comparator.EQUAL, forms.Constant(number))
    return forms.Every(forms.Named(frozenset([subject])), forms.Not(test) if denied else test)


class ToldWriter:
    def __init__(self, words: WorldWords, things: Things) -> None:
        self._words = words
        self._things = things
        # Whether events are said in the past tense.
        self.is_past = False
        # Whether a statement is being worded. It is said back as simply as it was said.
        self.is_stating = False

    def predicate(self, test: forms.Condition, plural: bool, is_denied: bool, number: str = "") -> str | None:
        """What is said of a subject: "is afraid of wolves". None for a test that is in the world's own terms."""
        if rivals := rivalry(test):
            return self._compared(*rivals, plural, is_denied)
        match test:
            case forms.Valued(forms.Summary(Aggregation.COUNT, path, forms.Named() as group, None)):
                return self.predicate(forms.Linked(path, group), plural, is_denied)
            case forms.Valued(forms.Summary(Aggregation.COUNT, path, among, None), operator, forms.Constant(count)):
                said = template("comparators", operator)[0] + figure_text(float(count))
                return self.predicate(forms.Linked(path, among), plural, is_denied, said)
            case forms.Valued(forms.Along(path), operator, forms.Constant(float() | int() as value)) if Said.SCALE.has(
                path.predicate
            ):
                unit = next((other.text for other in self._words.world.facts.objects(path.predicate, SED + "unit")), "")
                amount = template("comparators", operator)[0] + self._words.amount(value, unit)
                return self._verb(
                    _told("scale", with_article(told.words_in(path.predicate)), amount),
                    plural,
                    is_denied,
                    is_state=True,
                )
            case forms.Linked(path, to, relation):
                return self._linked(told.stated_by(path), to, relation, plural, is_denied, number)
        return None

    def quality(self, test: forms.Condition, plural: bool, is_denied: bool) -> str | None:
        """The words for a quality.

        "Is red", for a value that is an adjective, whatever the world calls its property.
        """
        if not (isinstance(test, forms.Linked) and isinstance(test.to, forms.Named) and not test.relation):
            return None
        world, lexicon = self._words.world, self._words.lexicon
        words = sorted(
            literal.text if isinstance(literal, Literal) else world.label(literal) for literal in test.to.terms
        )
        is_quality = all(any("attribute" in reading.traits for reading in lexicon.readings(text)) for text in words)
        return _be(series(words, "or"), plural, is_denied) if words and is_quality and not test.path.backwards else None

    def _compared(
        self, scale: str, operator: Comparator, others: forms.ThingsForm, plural: bool, is_denied: bool
    ) -> str:
        name, other = told.words_in(scale), self._things(others, "the", False)
        is_less, pairs = "<" in operator, template("told", "comparatives")
        if name in pairs and "=" not in operator:
            return _be(_told("than", pairs[name][not is_less], other), plural, is_denied)
        shape = "same" if "=" in operator else "less" if is_less else "more"
        return self._verb(_told(shape, name, other), plural, is_denied, is_state=True)

    def _linked(
        self, link: Path, to: forms.ThingsForm | None, relation: str, plural: bool, is_denied: bool, number: str
    ) -> str | None:
        predicate, words = link.predicate, told.words_in(link.predicate)
        is_shared = predicate.startswith(SED) and (
            told.slug(words) in upper_ontology().relations and not told.is_told(predicate)
        )
        if not (told.is_told(predicate) or is_shared):
            return None
        if Said.ROLE.has(predicate) and link.backwards and to:
            return self._event(words, to, plural, is_denied)
        if Said.DOES.has(predicate):
            return self._verb(words, plural, is_denied)
        if Said.UNDERGOES.has(predicate):
            return _be(self._participle(words), plural, is_denied)
        if predicate.startswith(told.TOLD) and isinstance(to, forms.Named):
            return _be(
                series(sorted(literal.text for literal in to.terms if isinstance(literal, Literal)), "or"),
                plural,
                is_denied,
            )
        other = self._other(to or forms.Kind(), number)
        if Said.VERB.has(predicate):
            return (
                self._passive(words, other, plural, is_denied)
                if link.backwards
                else self._verb(f"{words} {other}", plural, is_denied)
            )
        if Said.NOUN.has(predicate):
            if link.backwards:
                return _be(template("things", "of").format(f"{word('the')} {words}", other), plural, is_denied)
            is_named = isinstance(to, forms.Named | forms.Variable)
            return self._verb(
                _told("role", other, words) if is_named else _told("has", other), plural, is_denied, is_state=True
            )
        if Said.ROLE.has(predicate):
            return _be(self._role(words, to), plural, is_denied)
        phrases = template("told", "links")
        said = phrases.get(relation or "^" * link.backwards + words) or (f"be {words}" if not link.backwards else None)
        if said is None:
            return _be(_told("turned", other, words), plural, is_denied)
        verb, _, rest = said.partition(" ")
        return (
            _be(f"{rest} {other}", plural, is_denied)
            if verb == "be"
            else self._verb(f"{said} {other}", plural, is_denied, is_state=True)
        )

    def _other(self, things: forms.ThingsForm, number: str = "") -> str:
        if isinstance(things, forms.Named) and all(isinstance(term, Literal) for term in things.terms):
            return series(sorted(literal.text for literal in things.terms if isinstance(literal, Literal)))
        return self._things(things, number or "a", bool(number) and number != "1")

    def _role(self, role: str, things: forms.ThingsForm | None, number: str = "") -> str:
        other = self._other(things or forms.Kind(), number)
        if role == "time":
            is_plain = not (other[:1].isupper() or other[:1].isdigit())
            opening = "" if is_plain else template("told", "on" if not other.isdecimal() else "in")
        else:
            opening = template("told", "roles").get(role, role)
        return f"{opening} {other}".strip()

    def _event(self, own: str, events: forms.ThingsForm, plural: bool, is_denied: bool) -> str:
        verb, roles = self.event_parts(events)
        agent, theme = roles.pop("agent", ""), roles.pop("theme", "")
        rest = " ".join(roles.values())
        if own == "agent":
            return self._verb(" ".join(filter(None, [verb, theme, rest])), plural, is_denied)
        said = " ".join(
            filter(None, [self._participle(verb), theme, rest, agent and f"{template('told', 'by')} {agent}"])
        )
        said = said if own == "theme" else _told("turned event", own, said)
        return _be(said, plural, is_denied, self.is_past)

    def event_parts(self, events: forms.ThingsForm) -> tuple[str, dict[str, str]]:
        """An event's verb, and the words for each of its roles."""
        base, tests = (
            (events.base, forms.conditions_in(events.test)) if isinstance(events, forms.Filter) else (events, ())
        )
        roles: dict[str, str] = {}
        for test in tests:
            test = test.tests[0] if isinstance(test, forms.AnyOf) else test
            match test:
                case forms.Linked(path, to):
                    role, number = told.words_in(told.stated_by(path).predicate), ""
                case forms.Valued(forms.Summary(_, path, to), operator, forms.Constant(count)):
                    role = told.words_in(told.stated_by(path).predicate)
                    number = (
                        ""
                        if isinstance(to, forms.Named)
                        else template("comparators", operator)[0] + figure_text(float(count))
                    )
                case forms.Valued(_, operator, standard):
                    other = getattr(standard, "things", None)
                    when = self.events(other) if other else str(getattr(standard, "value", "")).removesuffix(".0")
                    roles["when"] = f"{template('told', 'order')[operator]} {when}"
                    continue
                case _:
                    continue
            roles[role if role not in roles else f"{role} {len(roles)}"] = self._role(role, to, number)
        return told.words_in(next(iter(getattr(base, "classes", ())), "")), roles

    def events(self, events: forms.ThingsForm) -> str:
        """As a clause: "Ann left"."""
        if isinstance(events, forms.Extreme):
            return _told("last" if events.greatest else "first", self.events(events.base))
        verb, roles = self.event_parts(events)
        agent, theme = roles.pop("agent", ""), roles.pop("theme", "")
        rest = " ".join(roles.values())
        if agent:
            return f"{agent} {self._verb(' '.join(filter(None, [verb, theme, rest])), False, False)}"
        return f"{theme or word('something')} {_be(f'{self._participle(verb)} {rest}'.strip(), False, False, True)}"

    def filler_of(self, role: str, events: forms.ThingsForm) -> str:
        """The words for what fills an event's role. For example: "The time when Ann left"."""
        name = told.words_in(role)
        if not any(map(Said.EVENT.has, terms_in(events))):
            return str(template("things", "of").format(f"{word('the')} {name}", self._things(events, "the", False)))
        return _told("filler", template("told", "fillers").get(name, name), self.events(events))

    def _participle(self, words: str) -> str:
        first, *rest = words.split()
        if first in template("told", "modes") and rest:
            return f"{template('told', 'modes')[first]} {self._participle(' '.join(rest))}"
        return " ".join([self._words.lexicon.inflected(first, "participle"), *rest])

    def _passive(self, words: str, agent: str, plural: bool, is_denied: bool) -> str:
        return _be(f"{self._participle(words)} {template('told', 'by')} {agent}", plural, is_denied)

    def _verb(self, words: str, plural: bool, is_denied: bool, *, is_state: bool = False) -> str:
        first, *rest = words.split()
        is_past = self.is_past and not is_state
        if first in template("told", "modes") and rest:
            return " ".join([first, *[word("not")] * is_denied, *rest])
        if first == "be":
            return _be(" ".join(rest), plural, is_denied, is_past)
        if is_denied:
            return " ".join([template("told", "did") if is_past else agreeing("do", plural), word("not"), first, *rest])
        third = template("told", "third").get(first) or plural_of(first)
        return " ".join(
            [self._words.lexicon.inflected(first, "past") if is_past else first if plural else third, *rest]
        )


def _told(name: str, *parts: str) -> str:
    return str(template("told", name).format(*parts))


def _be(complement: str, plural: bool, is_denied: bool, is_past: bool = False) -> str:
    return " ".join([agreeing("was" if is_past else "be", plural), *[word("not")] * is_denied, complement])
