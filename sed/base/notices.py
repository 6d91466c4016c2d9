"""Warnings from deep in a reader, gathered for whoever asked for the reading."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from sed.results import Diagnostic

_gathered: ContextVar[list[Diagnostic] | None] = ContextVar("notices", default=None)


def warn(code: str, message: str, hint: str, *, place: str = "") -> None:
    """Where nobody is gathering, as in `learn`, this is a Python warning that carries the diagnostic."""
    notice = Diagnostic(code, f"{place}: {message}" if place else message, None, hint, "warning")
    if (notices := _gathered.get()) is None:
        warning = UserWarning(f"{notice.message}. {hint}")
        vars(warning)["diagnostic"] = notice
        warnings.warn(warning, stacklevel=2)
    elif notice not in notices:
        notices.append(notice)


@contextmanager
def gathering() -> Iterator[list[Diagnostic]]:
    notices: list[Diagnostic] = []
    token = _gathered.set(notices)
    try:
        yield notices
    finally:
        _gathered.reset(token)


def and_others(count: int) -> str:
    """The end of a message about the first of `count` like cases."""
    return f" (and {count - 1:,} more like it)" if count > 1 else ""
