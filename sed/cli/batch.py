"""`enquire batch`: one JSON request a line in, one result a line out."""

import codecs
import io
import itertools
import json
import os
import signal
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any, NoReturn

import sed

_MARKS = {codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_HINT = 'A request is like {"id": "1", "text": "Open the box."}.'


def lines_of(stream: io.BufferedReader) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers. Bytes that are not text come through as surrogates."""
    encoding = _MARKS.get(stream.peek(2)[:2], "utf-8-sig")
    text = io.TextIOWrapper(stream, encoding, "surrogateescape" if encoding == "utf-8-sig" else "replace")
    return ((number, line) for number, line in enumerate(text, 1) if line.strip())


def _refuse(message: str) -> NoReturn:
    raise sed.SedError("bad-request", message, hint=_HINT)


def _field(request: dict[str, Any], name: str, kind: type, default: Any) -> Any:
    value = request.get(name)
    if value is not None and not isinstance(value, kind):
        _refuse(f'"{name}" must be a {"string" if kind is str else "list"}')
    return default if value is None else value


class Batch:
    def __init__(self, load: Callable[[str | None], sed.Scenario], policy: str) -> None:
        """`load` gives the scenario that a request names, or the default one."""
        self._load = lru_cache(32)(load)
        self._policy = policy
        # A fault in the options is the run's, not each request's.
        self._load(None)

    def respond(self, number: int, line: str) -> str:
        identity = None
        try:
            request = self._parse(line)
            identity = request.get("id")
            result = self._interpret(request).to_dict()
        except sed.SedError as error:
            result = _failure(number, error)
        except Exception as error:
            if os.environ.get("SED_DEBUG"):
                raise
            result = _failure(number, sed.SedError("internal", repr(error), hint="This is a bug in enquire."))
        return json.dumps({"id": identity} | result)

    @staticmethod
    def _parse(line: str) -> dict[str, Any]:
        try:
            line.encode()
            request = json.loads(line, parse_constant=lambda name: _refuse(f"{name} is not JSON"))
        except UnicodeEncodeError as error:
            _refuse(f"column {error.start + 1} is not UTF-8")
        except json.JSONDecodeError as error:
            _refuse(f"this is not JSON: {error.msg.lower()} at column {error.pos + 1}")
        except (RecursionError, ValueError):
            _refuse("this JSON is too deep, or has a number that is too long")
        if not isinstance(request, dict):
            _refuse("a request must be a JSON object")
        return request

    def _interpret(self, request: dict[str, Any]) -> sed.Interpretation:
        scenario = self._load(_field(request, "scenario", str, None))
        if turtle := _field(request, "world", str, ""):
            scenario = scenario.with_facts(turtle=turtle)
        policy = _field(request, "policy", str, self._policy)
        text, quadruple = _field(request, "text", str, None), _field(request, "quadruple", list, None)
        if (text is None) == (quadruple is None):
            _refuse('a request needs either "text" or "quadruple"')
        if quadruple is not None and len(quadruple) != 4:
            _refuse('"quadruple" must be [verb, noun, preposition, noun]')
        result = scenario.attach(*quadruple, policy=policy) if text is None else scenario.interpret(text, policy=policy)
        for answer in _field(request, "answers", list, []):
            result = result.answer(answer if isinstance(answer, int | str) else repr(answer))
        return result


# A worker process's own batch. Each loads the world once, and answers many requests.
_worker: list[Batch] = []


def _start_worker(load: Callable[[str | None], sed.Scenario], policy: str) -> None:
    # Ctrl-C is for the parent to deal with.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _worker.append(Batch(load, policy))


def _respond_in_worker(numbered: tuple[int, str]) -> str:
    return _worker[0].respond(*numbered)


def responses(
    lines: Iterator[tuple[int, str]], load: Callable[[str | None], sed.Scenario], policy: str, jobs: int
) -> Iterator[str]:
    """A result for each line, in order, as soon as it is ready."""
    # Made here even for several jobs, so that a fault in the options is reported once.
    batch = Batch(load, policy)
    if jobs == 1:
        yield from itertools.starmap(batch.respond, lines)
        return
    import multiprocessing

    with multiprocessing.Pool(jobs, _start_worker, (load, policy)) as pool:
        yield from pool.imap(_respond_in_worker, lines)


def load_for(worlds: tuple[str, ...], default: str | None, words: tuple[str, ...], named: str | None) -> sed.Scenario:
    return sed.load(*worlds, scenario=default if named is None else named, words=words)


def _failure(number: int, error: sed.SedError) -> dict[str, Any]:
    diagnostic = sed.Diagnostic(error.code, f"line {number}: {error}", None, error.hint, "error")
    empty: dict[str, Any] = {name: [] for name in ("attachments", "referents", "meaning", "decisions")}
    return {"status": "failed", **empty, "diagnostics": [diagnostic.to_dict()], "question": None, "parser": None}
