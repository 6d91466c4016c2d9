"""A reading of a phrase: its form, the kinds that it may denote, its cost, and the words that it used."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from sed.compiling.accounting import NotUnderstood, Surroundings
from sed.logic import forms
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import Description, Qualifier
from sed.meaning.senses import Extent
from sed.world.paths import Path, inverse
from sed.world.signatures import DATES, LITERAL_SORTS, NUMBERS, Kinds

MAX_READINGS = 6
EVERYTHING = forms.Kind()
_Option = TypeVar("_Option")


class Gloss(NamedTuple):
    """What some words were taken to mean, where the world did not say so outright."""

    span: Extent
    meaning: str


class Account(NamedTuple):
    """All that is gathered on the way to a form."""

    cost: int = 0
    used: frozenset[Extent] = frozenset()
    glosses: tuple[Gloss, ...] = ()
    # Each phrase with its form, and whether it must be just one thing.
    phrases: tuple[tuple[Description, forms.ThingsForm, bool], ...] = ()
    # The things that a "for each" ranges over.
    each: forms.ThingsForm | None = None
    # The phrase with the question word, before the rest of its clause has narrowed it.
    asked: forms.ThingsForm | None = None

    def plus(self, other: Account) -> Account:
        return Account(
            self.cost + other.cost,
            self.used | other.used,
            self.glosses + other.glosses,
            self.phrases + other.phrases,
            self.each or other.each,
            self.asked or other.asked,
        )


def notes_on(account: Account, around: Surroundings) -> list[Problem]:
    """Own up to what words were taken to mean."""
    glosses = dict.fromkeys(account.glosses)
    return [Problem("reading", f'took "{around.said(span)}" as {meaning}', span) for span, meaning in glosses]


def using(*spans: Extent, cost: int = 0, meaning: str = "") -> Account:
    """An account that marks some words as used. A `meaning` is reported as what the first of them was taken for."""
    return Account(cost, frozenset(spans), (Gloss(spans[0], meaning),) if meaning else ())


class Ranking(NamedTuple):
    """A superlative. It waits until the rest of its phrase is in: the biggest city in Texas is not the biggest city."""

    said: Qualifier
    by: forms.Measure | None = None
    greatest: bool = True
    rank: int = 1
    how_many: int | None = None


class Restriction(NamedTuple):
    """What a modifier or a predicate demands of a thing, and the kinds of thing that could meet it."""

    test: forms.Condition | None
    kinds: Kinds
    account: Account
    ranking: Ranking | None = None


class ThingsReading(NamedTuple):
    """A reading of a noun phrase as some things, which further modifiers may narrow."""

    form: forms.ThingsForm
    kinds: Kinds
    account: Account
    # For a noun such as "manager", the path from one to whoever it is the manager of.
    role: Path | None = None
    rankings: tuple[Ranking, ...] = ()
    # It is a word such as "who" or "something", with no noun.
    is_bare: bool = False
    is_plural: bool = False

    @property
    def are_figures(self) -> bool:
        """Whether the things are only numbers or dates, as "the years" are.

        Such things can be listed, ranked and grouped by, but nothing can be linked to them.
        """
        return self.kinds <= {NUMBERS, DATES}

    def adding(self, account: Account) -> ThingsReading:
        return self._replace(account=self.account.plus(account))

    def restricted(self, by: Restriction) -> ThingsReading:
        """These things with a restriction applied, in the simplest form that says so."""
        form, test = self.form, by.test
        is_any_value = (
            self.role
            and form == forms.Join(inverse(self.role), EVERYTHING)
            and getattr(test, "path", None) == self.role
        )
        if isinstance(test, forms.Linked) and test.to and (form == EVERYTHING or is_any_value):
            form = forms.Join(inverse(test.path), test.to)
        elif isinstance(test, forms.Among) and form == getattr(
            test.things, "base", getattr(test.things, "among", None)
        ):
            # The lamps that are among the red lamps are the red lamps.
            form = test.things
        elif test:
            form = forms.filtered(form, *forms.conditions_in(test))
        tally = by.ranking.by if by.ranking else None
        tally = tally or getattr(test, "measure", None)
        if tally and by.kinds <= LITERAL_SORTS:
            form = grouped_by(form, tally)
        rankings = (*self.rankings, by.ranking) if by.ranking else self.rankings
        kinds, account = self.kinds & by.kinds or self.kinds, self.account.plus(by.account)
        return ThingsReading(form, kinds, account, self.role, rankings, is_plural=self.is_plural)


def grouped_by(values: forms.ThingsForm, tally: forms.Measure) -> forms.ThingsForm:
    """Keep to the values that occur among the things being counted.

    So "the country with the fewest singers" is one that some singer is from, and not one with none.
    """
    if isinstance(values, forms.Filter):
        return forms.filtered(grouped_by(values.base, tally), *forms.conditions_in(values.test))
    if isinstance(tally, forms.Summary) and values in (EVERYTHING, forms.Join(inverse(tally.path), EVERYTHING)):
        return forms.Join(inverse(tally.path), tally.among)
    return values


class MeasureReading(NamedTuple):
    """A reading of a noun phrase as a value that each thing has, such as "age" or "number of concerts"."""

    form: forms.Measure
    # The kinds of thing that have it; and, after the account, the kinds or sorts that its values are of.
    kinds: Kinds
    account: Account
    sorts: Kinds


class FormReading(NamedTuple):
    """A reading of a whole question, or of a phrase that is to be its answer."""

    form: forms.Form
    account: Account


_Reading = TypeVar("_Reading", ThingsReading, Restriction, MeasureReading, FormReading)


def gathered(options: Iterable[_Option], read: Callable[[_Option], Iterable[_Reading]]) -> list[_Reading]:
    """Read every option, and keep the cheapest distinct readings.

    If no option has one, the failure that got furthest is raised.
    """
    found: list[_Reading] = []
    failure = None
    for option in options:
        try:
            found += read(option)
        except NotUnderstood as error:
            failure = error if failure is None or error.depth > failure.depth else failure
    if failure and not found:
        raise failure
    if len(found) < 2:
        return found
    found.sort(key=lambda each: each.account.cost)
    distinct: list[_Reading] = []
    for each in found:
        if len(distinct) < MAX_READINGS and all(each._replace(account=other.account) != other for other in distinct):
            distinct.append(each)
    return distinct


def negated(found: Sequence[Restriction], kinds: Kinds) -> list[Restriction]:
    """The opposite of each restriction. A superlative has no opposite, and is left out."""
    return [
        Restriction(forms.Not(restriction.test), kinds, restriction.account)
        for restriction in found
        if restriction.test and not restriction.ranking
    ]


def together(first: Restriction, second: Restriction, *, either: bool = False) -> Restriction:
    """Two restrictions joined by "and", or with `either` by "or"."""
    tests = tuple(condition for condition in (first.test, second.test) if condition)
    test = None if not tests else tests[0] if len(tests) == 1 else forms.AnyOf(tests) if either else forms.AllOf(tests)
    kinds = first.kinds | second.kinds if either else first.kinds & second.kinds
    return Restriction(test, kinds, first.account.plus(second.account), first.ranking or second.ranking)


Way = Callable[[], Sequence[FormReading]]


def best_of(*ways: Callable[[], Iterable[_Reading]]) -> list[_Reading]:
    """The cheapest readings that any of several ways to read the same words gives."""
    return gathered(ways, lambda way: way())


def with_account(found: Sequence[FormReading], account: Account) -> list[FormReading]:
    return [reading._replace(account=reading.account.plus(account)) for reading in found]
