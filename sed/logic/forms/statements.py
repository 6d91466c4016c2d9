"""What a statement asks to be kept, and the forms that only told worlds need: variables and earlier states."""

from dataclasses import dataclass

from sed.logic.forms.sorts import Statement, ThingsForm, TruthForm, ValuesForm


@dataclass(frozen=True)
class Assertion(Statement):
    """Make a truth so. It is the form of the statement's own yes-or-no question."""

    truth: TruthForm


@dataclass(frozen=True)
class Occurrence(Statement):
    """Make it so that an event took place, and change the world as its verb says."""

    truth: TruthForm


@dataclass(frozen=True)
class Withdrawal(Statement):
    """Take back a statement, and all that followed from it."""

    statement: Statement


@dataclass(frozen=True)
class Definition(Statement):
    """Let a noun stand for some things: "a major city is a city with over 150,000 people"."""

    noun: str
    things: ThingsForm


@dataclass(frozen=True)
class Variable(ThingsForm):
    """One thing, the same throughout its rule."""

    name: str


@dataclass(frozen=True)
class Implication(Statement):
    """Whatever things its variables stand for, if all the conditions hold then so does the conclusion.

    A generic such as "birds fly" expects exceptions, so nothing can be argued from its conclusion's being false.
    """

    conditions: tuple[TruthForm, ...]
    conclusion: TruthForm
    is_generic: bool = False


@dataclass(frozen=True)
class Onset(ValuesForm):
    """The moment at which a truth last became so."""

    truth: TruthForm


@dataclass(frozen=True)
class ThingsThen(ThingsForm):
    """Some things as they were once a moment had passed, or just `before` it."""

    things: ThingsForm
    moment: ValuesForm
    before: bool = False


@dataclass(frozen=True)
class ValuesThen(ValuesForm):
    values: ValuesForm
    moment: ValuesForm
    before: bool = False


@dataclass(frozen=True)
class TruthThen(TruthForm):
    truth: TruthForm
    moment: ValuesForm
    before: bool = False
