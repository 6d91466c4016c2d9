"""The parts of a form in words: things as noun phrases, measures as nouns, and conditions as clauses."""

from collections.abc import Callable
from typing import NamedTuple

from sed.base.phrasebook import phrasebook
from sed.logic import forms
from sed.logic.forms import Aggregation, Comparator
from sed.logic.paraphrase.told import ToldWriter
from sed.logic.paraphrase.vocabulary import (
    WorldWords,
    agreeing,
    figure_text,
    series,
    template,
    with_article,
    word,
)
from sed.logic.told_evaluation import terms_in
from sed.world.paths import Path, chain, inverse
from sed.world.signatures import LITERAL_SORTS
from sed.world.terms import SAID, Literal, is_own_property
from sed.world.told import Said, is_told, stated_by, words_in

_EVERYTHING = forms.Kind()


class Predication(NamedTuple):
    """A condition in words. "Whose age is 30" is `relative`, and "the age of Ann is 30" is around its subject."""

    relative: str
    before_subject: str
    after_subject: str

    def predicate(self, plural: bool) -> str:
        """What can follow a subject: "is in the den", or failing that "is one whose age is 30"."""
        if self.before_subject:
            return _being_one(self.relative, plural)
        return self.after_subject.strip()

    @classmethod
    def of_verb(cls, predicate: str) -> "Predication":
        return cls(template("conditions", "that").format(predicate), "", " " + predicate)

    @classmethod
    def of_attribute(cls, attribute: str, predicate: str) -> "Predication":
        opening = template("things", "of").format(f"{word('the')} {attribute}", "")
        return cls(template("conditions", "whose").format(attribute, predicate), opening, " " + predicate)


def _being_one(relative: str, plural: bool) -> str:
    return f"{agreeing('be', plural)} {agreeing('one', plural)} {relative}"


def _be(complement: str, plural: bool, is_denied: bool) -> str:
    return " ".join([agreeing("be", plural), *[word("not")] * is_denied, complement])


def _determined(determiner: str, noun: str) -> str:
    return with_article(noun) if determiner == "a" else f"{determiner} {noun}".strip()


def _depth(test: forms.Condition) -> int:
    return sum(isinstance(part, forms.Filter | forms.Extreme | forms.Join) for part in forms.parts_in(test))


class PhraseWriter:
    def __init__(self, words: WorldWords, clause: Callable[[forms.TruthForm], str]) -> None:
        self._words = words
        self.clause = clause
        self.told = ToldWriter(words, self.things)

    def things(self, form: forms.ThingsForm, determiner: str = "the", plural: bool = True) -> str:
        """`determiner` is "the", "a", "no", "more than 2" or the like, or nothing."""
        words = self._words
        match form:
            case forms.Kind((kind,)) | forms.Filter(forms.Kind((kind,))) if Said.EVENT.has(kind):
                return str(template("statements", "event").format(self.told.events(form)))
            case forms.Kind(classes):
                return _determined(determiner, words.kind(classes, plural))
            case forms.Variable(name):
                return name.upper()
            case forms.ThingsThen(things, moment, before):
                return self.then(self.things(things, determiner, plural), moment, before)
            case forms.Join(path, of) if self._is_told(path) and not Said.NOUN.has(stated_by(path).predicate):
                if Said.ROLE.has(role := stated_by(path).predicate) and not stated_by(path).backwards:
                    return self.told.filler_of(role, of)
                return self.things(forms.Filter(_EVERYTHING, forms.Linked(inverse(path), of)), determiner, plural)
            case forms.Join(path, of) if self._is_told(path) and not stated_by(path).backwards:
                noun = _determined(determiner, words_in(stated_by(path).predicate))
                return str(template("things", "of").format(noun, self.things(of)))
            case forms.Join(path, of) if self._is_told(path):
                return self.things(forms.Filter(_EVERYTHING, forms.Linked(inverse(path), of)), determiner, plural)
            case forms.Named(terms) if determiner in ("the", "a", word("every"), word("each")):
                return words.terms(terms, "or" if determiner == "a" else "and", with_kind=self._needs_kind(form))
            case forms.Either(parts) if determiner in ("the", "a"):
                return series(
                    [self.things(part, determiner, plural) for part in parts], "or" if determiner == "a" else "and"
                )
            case forms.Subkinds(classes):
                return _determined(determiner, template("things", "kinds").format(words.kind(classes, False)))
            case forms.Join(path, of):
                return self._joined(path, of, determiner, plural)
            case forms.Filter(base, test):
                head, rest = self._narrowed(base, test, determiner, plural)
                return f"{head} {self.condition(test, plural).relative}{rest}"
            case forms.Extreme(base, by, greatest, rank, count):
                if determiner not in ("the", "a"):
                    return self._among(form, determiner, plural)
                head, rest = self._narrowed(base, by, f"{word('the')} {count or ''}".strip(), (count or 1) > 1)
                ordinal = word("ordinals")[rank - 1] if rank <= len(word("ordinals")) else f"{rank}th "
                end = ordinal + word("end")[greatest]
                return f"{template('things', 'extreme').format(things=head, end=end, measure=self.measure(by))}{rest}"
            case forms.Participants(role, events):
                head = _determined(determiner, agreeing("thing", plural))
                return str(template("scenes", "participants").format(things=head, deed=self.deed(events, role)))
            case forms.Adjacent(among, to, _, after):
                own, other = self.things(among, determiner, plural), self.things(to, "the", False)
                return str(template("things", "adjacent").format(things=own, side=word("side")[after], other=other))
        return self._among(form, determiner, plural)

    def _is_told(self, path: Path) -> bool:
        predicate = stated_by(path).predicate
        return predicate.startswith(SAID) or (self._words.world.has_been_told and is_own_property(predicate))

    def then(self, said: str, moment: forms.ValuesForm, before: bool) -> str:
        """Some words, with the time that they are of."""
        match moment:
            case forms.ValuesOf(_, events):
                when = self.things(events)
            case forms.Onset(truth):
                when = template("statements", "onset").format(self.clause(truth))
            case _:
                when = template("statements", "moment").format(self.values(moment))
        return str(template("statements", "before" if before else "at").format(said, when))

    def _among(self, form: forms.ThingsForm, determiner: str, plural: bool) -> str:
        """For things whose own phrase cannot take a determiner: "no lamp among the two with the greatest price"."""
        return str(template("things", "among").format(self._head(form, determiner, plural), self.things(form)))

    def _needs_kind(self, named: forms.Named) -> bool:
        """A name is said bare only if it is plainly one: it has a capital, and nothing else bears it."""
        world = self._words.world
        labels = ((thing, world.label(thing)) for thing in sorted(named.terms, key=str)[:6] if isinstance(thing, str))
        return any(
            not label.islower()
            and (
                not all(part[0].isupper() and part.isalpha() for part in label.split())
                or any(isinstance(other, str) and other != thing for other in world.names.called(label))
            )
            for thing, label in labels
        )

    def _head(self, form: forms.ThingsForm, determiner: str, plural: bool) -> str:
        """The noun for some things, with none of their modifiers."""
        match form:
            case forms.Filter(base) | forms.Extreme(base) | forms.Adjacent(base):
                return self._head(base, determiner, plural)
            case forms.Kind():
                return self.things(form, determiner, plural)
            case forms.Join(path):
                name = self._words.property(path)
                if not (name.plural or name.is_turned):
                    return _determined(determiner, self._words.inflected(name.words, plural))
                kinds = self._words.properties.signatures.starts(inverse(path))
                return _determined(determiner, self._words.kind(self._words.classes_among(kinds), plural))
        return _determined(determiner, agreeing("one", plural))

    def _narrowed(self, base: forms.ThingsForm, by: forms.Form, determiner: str, plural: bool) -> tuple[str, str]:
        """What goes before a modifier, and after it: "the lamp" with the greatest price " among the red lamps"."""
        head = self._head(base, determiner, plural)
        if isinstance(base, forms.Kind) or self.is_grouping(base, by):
            return head, ""
        return head, template("things", "among").format("", self.things(base))

    @staticmethod
    def is_grouping(groups: forms.ThingsForm, *said: forms.Form) -> bool:
        """Whether what is said of some values tells whose they are, as "with the most singers" does of "country"."""
        if not isinstance(groups, forms.Join):
            return False
        summaries = (part for form in said for part in forms.parts_in(form) if isinstance(part, forms.Summary))
        is_said = any((inverse(summary.path), summary.among) == (groups.path, groups.of) for summary in summaries)
        return is_said or groups.of == _EVERYTHING

    def groups(self, groups: forms.ThingsForm, columns: tuple[forms.Measure, ...]) -> str:
        """The words for a table's groups. "Each country", for a table with a row for each."""
        if self.is_grouping(groups, *columns):
            return self._head(groups, word("each"), False)
        if isinstance(groups, forms.Filter) and self.is_grouping(groups.base, *columns):
            return f"{self._head(groups, word('each'), False)} {self.condition(groups.test, False).relative}"
        return self.things(groups, word("each"), False)

    def _joined(self, path: Path, of: forms.ThingsForm, determiner: str, plural: bool) -> str:
        if self._is_route(path):
            return self._joined(_rest(path), forms.Join(path.parts[0], of), determiner, plural)
        name = self._words.property(path)
        plural = plural and not (
            isinstance(of, forms.Named) and len(of.terms) == 1 and determiner == "the" and not name.is_turned
        )
        head = self._head(forms.Join(path, of), determiner, plural)
        if name.plural or name.is_turned:
            return f"{head} {self.condition(forms.Linked(inverse(path), of), plural).relative}"
        return head if of == _EVERYTHING else str(template("things", "of").format(head, self.things(of)))

    def deed(self, events: forms.EventsForm, gap: str = "") -> str:
        """The words for something done.

        "Pick up the red cube", with no subject, and with nothing in the role that is its `gap`.
        """
        if not isinstance(events, forms.Deeds):
            return str(template("scenes", "topic"))
        verb, _, rest = phrasebook()["events"].get(events.act, (events.act, "", "{theme}"))
        theme, goal = (
            self.things(things, "a", False) if things else word("something") for things in (events.theme, events.goal)
        )
        roles = {"theme": theme, "goal": goal, "relation": word("on"), gap: ""}
        return " ".join(f"{verb} {rest.format(**roles)}".split())

    def measure(self, measure: forms.Measure) -> str:
        """With no article: "age", "number of concerts", "average price of tickets"."""
        match measure:
            case forms.Along(path):
                return self._attribute(path)
            case forms.Degree(adjective):
                return str(template("scenes", "degree").format(adjective))
            case forms.DatePart(path, field):
                return str(template("measures", "part").format(field=field, value=self._attribute(path)))
            case forms.Combined(operation, left, right):
                return str(template("operations", operation).format(self.measure(left), self.measure(right)))
            case forms.Summary(operation, path, among, of):
                things, value = self._reached(path, among), self._attribute(of) if of else word("value")
                if of is None and operation in (Aggregation.COUNT, Aggregation.DISTINCT):
                    return str(template("measures", "count").format(things=things))
                return self._aggregate(operation, value, things)
            case forms.Members(path, among, by, greatest):
                if by is None:
                    return self._reached(path, among)
                return self.things(forms.Extreme(among, by, greatest)).removeprefix(word("the")).strip()
        return str(word("value"))

    def _aggregate(self, operation: Aggregation, value: str, things: str) -> str:
        value = self._words.inflected(value, True) if operation in (Aggregation.COUNT, Aggregation.DISTINCT) else value
        operator = template("aggregations", operation)
        return str(template("measures", "summary").format(operation=operator, value=value, things=things))

    def _attribute(self, path: Path) -> str:
        if is_told(stated_by(path).predicate):
            return words_in(stated_by(path).predicate)
        if self._is_route(path):
            owner = self._head(forms.Join(path.parts[0], _EVERYTHING), "the", False)
            return str(template("things", "of").format(self._attribute(_rest(path)), owner))
        name = self._words.property(path)
        if name.is_turned or (name.plural and not self._leads_to_literals(path)):
            return self._head(forms.Join(path, _EVERYTHING), "", False)
        return name.words.removeprefix(agreeing("be", False) + " ")

    def _is_route(self, path: Path) -> bool:
        """Whether it is several steps that have no one name."""
        return path.shape == "chain" and len(path.parts) > 1 and path not in self._words.properties.names_by_path

    def _leads_to_literals(self, path: Path) -> bool:
        signatures = self._words.properties.signatures
        return signatures.ends(path, signatures.starts(path)) <= LITERAL_SORTS

    def _reached(self, path: Path, among: forms.ThingsForm) -> str:
        """The things that a path leads to. Where it is one of several between their kinds, its name says which."""
        if among == _EVERYTHING or (isinstance(among, forms.Join) and among.of == _EVERYTHING and self._is_route(path)):
            return self._head(forms.Join(path, among), "", True)
        things, name = self.things(among, "", True), self._words.property(path)
        if self._words.is_only_link(path) or self._leads_to_literals(inverse(path)) or name.plural:
            return things
        if name.is_turned:
            return str(template("measures", "by_role").format(things=things, role=name.words))
        return str(template("things", "among").format(self._words.inflected(name.words, True), self.things(among)))

    def values(self, form: forms.ValuesForm) -> str:
        the = word("the")
        match form:
            case forms.Constant(value):
                return value if isinstance(value, str) else figure_text(value)
            case forms.ValuesOf(measure, things):
                return str(template("things", "of").format(f"{the} {self.measure(measure)}", self.things(things)))
            case forms.Count(things):
                return f"{the} {template('measures', 'count').format(things=self.things(things, ''))}"
            case forms.Aggregate(operation, measure, things):
                return f"{the} {self._aggregate(operation, self.measure(measure), self.things(things))}"
            case forms.Arithmetic(operation, left, right):
                return str(template("operations", operation).format(self.values(left), self.values(right)))
            case forms.ValuesThen(inner, moment, before):
                return self.then(self.values(inner), moment, before)
            case forms.Onset(truth):
                return str(template("statements", "onset").format(self.clause(truth)))
            case forms.InUnit(inner, unit):
                return str(template("questions", "in_unit").format(self.values(inner), unit.rpartition("|")[2]))
        raise TypeError(form)

    def compared(self, operator: Comparator, standard: forms.ValuesForm, of: forms.Form) -> str:
        """The words for a comparison.

        "More than 30 kg", "earlier than 2020-01-02". `of` is what is compared, which may have a unit.
        """
        measure = getattr(of, "measure", of)
        is_amount = isinstance(standard, forms.Constant)
        unit = self._words.properties.unit_of(measure.path) if is_amount and isinstance(measure, forms.Along) else ""
        is_date = isinstance(standard, forms.Constant) and isinstance(standard.value, str)
        return f"{template('comparators', operator)[is_date]}{self.values(standard)} {unit}".rstrip()

    def condition(self, test: forms.Condition, plural: bool, is_denied: bool = False) -> Predication:
        if self.told.is_stating and (quality := self.told.quality(test, plural, is_denied)):
            return Predication.of_verb(quality)
        is_ours = self._words.world.has_been_told or any(map(is_told, terms_in(test)))
        if is_ours and (told := self.told.predicate(test, plural, is_denied)):
            return Predication.of_verb(told)
        match test:
            case forms.Not(inner):
                return self.condition(inner, plural, not is_denied)
            case forms.AllOf(tests) | forms.AnyOf(tests):
                # Nothing can be taken to modify a phrase inside the last, so the deepest comes last.
                said = [self.condition(inner, plural, is_denied) for inner in sorted(tests, key=_depth)]
                link = f" {word('or' if isinstance(test, forms.AnyOf) != is_denied else 'and')} "
                relative = link.join(predication.relative for predication in said)
                if any(predication.before_subject for predication in said):
                    return Predication(relative, "", " " + _being_one(relative, plural))
                return Predication(relative, "", " " + link.join(predication.predicate(plural) for predication in said))
            case forms.Among(forms.Kind() as kind):
                return Predication.of_verb(_be(self.things(kind, "" if plural else "a", plural), plural, is_denied))
            case forms.Among(forms.Filter(forms.Kind(), forms.Linked(path) as link)) if Said.NOUN.has(
                stated_by(path).predicate
            ):
                return self.condition(link, plural, is_denied)
            case forms.Among(things) if self._words.world.is_story:
                return Predication.of_verb(_be(self.things(things, "a", False), plural, is_denied))
            case forms.Among(things):
                among = template("conditions", "among").format(self.things(things))
                return Predication.of_verb(_be(among, plural, is_denied))
            case forms.Valued(
                forms.Summary(Aggregation.COUNT, path, among, None), operator, forms.Constant() as number
            ):
                count = template("conditions", "exactly") * (operator == Comparator.EQUAL) + self.compared(
                    operator, number, test.measure
                )
                return self._linked(forms.Linked(path, among), count, number.value != 1, plural, is_denied)
            case forms.Valued(measure, operator, standard):
                return Predication.of_attribute(
                    self.measure(measure), _be(self.compared(operator, standard, measure), False, is_denied)
                )
            case forms.Spelt(path, match, text):
                verb, infinitive = template("conditions", match)
                verb = f"{agreeing('do', False)} {word('not')} {infinitive}" if is_denied else verb
                return Predication.of_attribute(self._attribute(path), f'{verb} "{text}"')
            case forms.Qualified(adjective):
                return Predication.of_verb(_be(adjective, plural, is_denied))
            case forms.Situated():
                return self._situated(test, plural, is_denied)
            case forms.Only(path, to):
                return self._linked(forms.Linked(path, to), word("only"), True, plural, is_denied)
            case forms.Linked():
                return self._linked(test, "a", False, plural, is_denied)
        raise TypeError(test)

    def _situated(self, test: forms.Situated, plural: bool, is_denied: bool) -> Predication:
        relation = phrasebook()["relations"].get(test.relation, test.relation.replace("_", " "))
        if test.number is None:
            determiner, are_several = word("every"), False
        elif (test.operator, test.number) == (Comparator.AT_LEAST, 1):
            determiner, are_several = "the" if test.relation == "between" else "a", False
        else:
            exactly = template("conditions", "exactly") * (test.operator == Comparator.EQUAL)
            determiner, are_several = exactly + self.compared(test.operator, forms.Constant(test.number), test), True
        other = self.things(test.to, determiner, are_several)
        if not test.backwards:
            return Predication.of_verb(_be(f"{relation} {other}", plural, is_denied))
        clause = f"{other} {_be(relation, are_several, is_denied)}"
        return Predication(template("conditions", "that").format(clause), clause + " ", "")

    def _linked(
        self, link: forms.Linked, determiner: str, are_several: bool, plural: bool, is_denied: bool
    ) -> Predication:
        """`determiner` and `are_several` are those of the things at the other end."""
        words, (path, to, relation) = self._words, (link.path, link.to, link.relation)
        if self._is_route(path) and not relation and determiner == "a" and path.parts[0].shape != "repeated":
            kinds = words.classes_among(words.properties.signatures.starts(inverse(path.parts[0])))
            between = forms.Filter(forms.Kind(tuple(kinds)), forms.Linked(_rest(path), to))
            return self._linked(forms.Linked(path.parts[0], between), "a", False, plural, is_denied)
        name = words.property(path)
        truths = {term.truth if isinstance(term, Literal) else None for term in getattr(to, "terms", [""])}
        if truths in ({True}, {False}):
            return Predication.of_verb(_be(self._attribute(path), plural, is_denied == (True in truths)))
        if to is None and not (name.plural or name.is_turned):
            own = f"{word('no')} {name.words}" if is_denied else with_article(name.words)
            return Predication.of_verb(f"{agreeing('have', plural)} {own}")
        others = to or forms.Kind(tuple(words.classes_among(words.properties.signatures.starts(inverse(path)))))
        other = self.things(others, determiner, are_several)
        if relation:
            return Predication.of_verb(_be(f"{relation.replace('_', ' ')} {other}", plural, is_denied))
        if name.plural and not self._leads_to_literals(path):
            if not name.is_turned:
                return Predication.of_verb(f"{_predicate(name.words, name.plural, plural, is_denied)} {other}")
            clause = words.agreed(other, _predicate(name.words, name.plural, are_several, is_denied))
            return Predication(template("conditions", "that").format(clause), clause + " ", "")
        is_plain = not isinstance(others, forms.Named) or name.is_turned
        if (
            is_plain
            and not self._leads_to_literals(path)
            and (words.is_only_link(path) or self._leads_to_literals(inverse(path)))
        ):
            if is_denied and determiner == "a" and not isinstance(others, forms.Named | forms.Either):
                other, is_denied = self.things(others, word("no"), False), False
            have = _predicate(agreeing("have", False), agreeing("have", True), plural, is_denied)
            return Predication.of_verb(f"{have} {other}")
        if name.is_turned:
            role = template("conditions", "role").format(
                be=_be("", plural, is_denied).strip(), role=name.words, other=other
            )
            return Predication.of_verb(role)
        noun = words.inflected(self._attribute(path), True) if are_several else self._attribute(path)
        return Predication.of_attribute(noun, _be(other, are_several, is_denied))


def _predicate(singular: str, plural_form: str, plural: bool, is_denied: bool) -> str:
    """A verb in the right number, or denied. "Runs through" or "run through", and their denials."""
    said = plural_form if plural else singular
    if not is_denied:
        return said
    verb, _, rest = said.partition(" ")
    if verb == agreeing("be", plural):
        return _be(rest, plural, True)
    return f"{agreeing('do', plural)} {word('not')} {plural_form}"


def _rest(path: Path) -> Path:
    """A chain without its first part."""
    return path.parts[1] if len(path.parts) == 2 else chain(*path.parts[1:])
