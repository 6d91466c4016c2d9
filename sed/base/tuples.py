"""Named tuples at speed, for those that are made or copied many times a sentence."""

from typing import Any, TypeVar

# `made(Edge, (start, end, ...))` is `Edge(start, end, ...)` in a third of the time. Every field must be given.
made = tuple.__new__
_Named = TypeVar("_Named", bound=type)


def often_replaced(kind: _Named) -> _Named:
    """Give a named tuple a `_replace` that visits only the fields that change. The usual one visits them all."""
    places = {name: at for at, name in enumerate(vars(kind)["_fields"])}

    def replace(self: tuple[Any, ...], /, **changes: Any) -> Any:
        values = list(self)
        for name in changes:
            values[places[name]] = changes[name]
        return made(type(self), values)

    kind._replace = replace  # type: ignore[attr-defined]
    return kind
