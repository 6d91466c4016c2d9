"""The types of the algebra, and the one place from which the types of a node's parts are read.

A node is a frozen dataclass. Its base class is the type of its value, and its annotations are the types of its parts.
`signature` reads them back, so that a search, a stored form and a walk over a form need no list of nodes of their own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from functools import cache
from types import NoneType, UnionType
from typing import Any, NamedTuple, TypeVar, get_args, get_origin, get_type_hints

_Form = TypeVar("_Form", bound="Form")


@dataclass(frozen=True)
class Form:
    pass


class ThingsForm(Form):
    """A set of things. It may hold literals too, such as the colours that there are."""


class Measure(Form):
    """What each thing has: its price, or the number of its parts."""


class Condition(Form):
    """What one thing may pass or fail."""


class ValuesForm(Form):
    """Numbers, dates or texts."""


class TableForm(Form):
    """Rows of cells."""


class PortrayalForm(Form):
    """An answer that is told and not worked out: where things are, or what they are like."""


class EventsForm(Form):
    """Some of what the hearer has done."""


class TruthForm(Form):
    """True, false, or not known."""


class Act(Form):
    """Something to be done."""


class Statement(Form):
    """A change to what is known."""


SORTS = (ThingsForm, Measure, Condition, ValuesForm, TableForm, PortrayalForm, EventsForm, TruthForm, Act, Statement)


class PartType(NamedTuple):
    """One part of a node. `tests: tuple[Condition, ...]` is PartType("tests", Condition, is_many=True)."""

    name: str
    type: Any
    is_many: bool = False
    is_optional: bool = False


@cache
def signature(node: type[Form]) -> tuple[PartType, ...]:
    hints, parts = get_type_hints(node), []
    for field in fields(node):
        hint = hints[field.name]
        options = get_args(hint) if isinstance(hint, UnionType) else (hint,)
        is_optional = NoneType in options
        hint = options[0] if is_optional and len(options) == 2 else hint
        is_many = get_origin(hint) in (tuple, frozenset)
        parts.append(PartType(field.name, get_args(hint)[0] if is_many else hint, is_many, is_optional))
    return tuple(parts)


def nodes_of(sort: type[Form]) -> list[type[Form]]:
    """The nodes whose value is of a type. For `Form`, all of them."""
    below = [node for node in sort.__subclasses__() if node.__module__.startswith(__package__ or "")]
    return [leaf for node in below for leaf in (nodes_of(node) if node in SORTS else [node])]


def parts_in(form: object) -> Iterator[object]:
    """A form and all that it holds, outermost first."""
    yield form
    inner = vars(form).values() if isinstance(form, Form) else form if type(form) is tuple else ()
    yield from (part for value in inner for part in parts_in(value))


def with_parts(form: _Form, change: Callable[[Any], Any]) -> _Form:
    """A copy of a node, with each form that is directly inside it passed through `change`."""

    def changed(value: Any) -> Any:
        if isinstance(value, Form):
            return change(value)
        return tuple(map(changed, value)) if type(value) is tuple else value

    return replace(form, **{name: changed(value) for name, value in vars(form).items()})


def substituted(form: _Form, old: Form, new: Form) -> _Form:
    """A form with `new` wherever it had `old`."""
    return new if form == old else with_parts(form, lambda part: substituted(part, old, new))  # type: ignore[return-value]
