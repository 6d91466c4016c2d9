"""A form as plain data, fit for JSON, and back again. A node is `{"node": its name, part: value, ...}`.

The parts of each node are read from its signature, so a new node needs nothing here. A part that has its default is
left out, and so a part that is added later with a default can be missing from what was stored before.
"""

from dataclasses import fields
from enum import Enum
from functools import cache
from typing import Any, TypeVar

from sed.logic.forms import Form
from sed.logic.forms.sorts import PartType, nodes_of, signature
from sed.world.paths import Path
from sed.world.terms import Literal

_Sort = TypeVar("_Sort", bound=Form)


@cache
def _nodes() -> dict[str, Any]:
    return {node.__name__: node for node in nodes_of(Form)}


def stored(value: object) -> Any:
    match value:
        case Form():
            own = ((field, getattr(value, field.name)) for field in fields(value))
            parts = {field.name: stored(part) for field, part in own if part != field.default}
            return {"node": type(value).__name__, **parts}
        case Path("step", _, predicate, backwards):
            return {"path": "step", "predicate": predicate, "backwards": backwards}
        case Path(shape, steps):
            return {"path": shape, "parts": stored(steps)}
        case Literal():
            return {"literal": list(value)}
        case Enum():
            return value.name
        case frozenset():
            return stored(tuple(sorted(value, key=str)))
        case tuple():
            return [stored(each) for each in value]
    return value


def restored(data: Any, sort: type[_Sort]) -> _Sort:
    """Raises KeyError, TypeError or ValueError if the data is not a form of that sort."""
    node = _nodes()[data["node"]]
    form = node(**{part.name: _part(data[part.name], part) for part in signature(node) if part.name in data})
    if not isinstance(form, sort):
        raise TypeError(f"{node.__name__} is no {sort.__name__}")
    return form


def _part(data: Any, part: PartType) -> Any:
    if data is None and part.is_optional:
        return None
    if not part.is_many:
        return _value(data, part.type)
    # A node's only sets are of terms, whose type is a union.
    return (tuple if isinstance(part.type, type) else frozenset)(_value(each, part.type) for each in data)


def _value(data: Any, wanted: Any) -> Any:
    if isinstance(wanted, type) and issubclass(wanted, Form):
        return restored(data, wanted)
    if isinstance(wanted, type) and issubclass(wanted, Enum):
        return wanted[data]
    if wanted is Path:
        steps = tuple(_value(each, Path) for each in data.get("parts", ()))
        return Path(data["path"], steps, data.get("predicate", ""), data.get("backwards", False))
    value = Literal(*data["literal"]) if isinstance(data, dict) else data
    if not isinstance(value, wanted | int):
        raise TypeError(f"{value!r} is of the wrong type")
    return value
