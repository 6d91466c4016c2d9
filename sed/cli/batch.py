"""`enquire batch`: one JSON request a line in, one result a line out."""

import json
from functools import lru_cache, partial
from typing import Any, NoReturn

import sed
from sed.cli.failures import explained
from sed.cli.lines import MAX_LINE_CHARACTERS
from sed.cli.options import WorldOptions

_HINT = 'A request is like {"id": "1", "text": "Open the box."}.'


def _refuse(message: str) -> NoReturn:
    raise sed.SedError("bad-request", message, hint=_HINT)


def _field(request: dict[str, Any], name: str, kind: type, default: Any) -> Any:
    value = request.get(name)
    if value is not None and not isinstance(value, kind):
        _refuse(f'"{name}" must be a {"string" if kind is str else "list"}')
    return default if value is None else value


class Batch:
    def __init__(self, world: WorldOptions, policy: str, *, quietly: bool = False) -> None:
        self._named = lru_cache(32)(partial(world.load, quietly=True))
        self._policy = policy
        # A fault in the options is the run's, not each request's.
        self._default = world.load(quietly=quietly)

    def respond(self, number: int, line: str) -> str:
        identity = None
        try:
            request = self._parse(line)
            identity = request.get("id")
            result = self._interpret(request).to_dict()
        except sed.SedError as error:
            result = _failure(number, error)
        except Exception as error:
            result = _failure(number, explained(error))
        return json.dumps({"id": identity} | result)

    @staticmethod
    def _parse(line: str) -> dict[str, Any]:
        if len(line) > MAX_LINE_CHARACTERS:
            message = f"this request is past the limit of {MAX_LINE_CHARACTERS:,} characters"
            raise sed.SedError("too-long", message, hint="Put a large world in a file, and give it to --world.")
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
        named = _field(request, "scenario", str, None)
        scenario = self._default if named is None else self._named(named)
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


def _failure(number: int, error: sed.SedError) -> dict[str, Any]:
    diagnostic = sed.Diagnostic(error.code, f"line {number}: {error}", None, error.hint, "error")
    empty: dict[str, Any] = {
        name: [] for name in ("attachments", "referents", "meaning", "decisions", "effects", "forms")
    }
    return {
        "status": "failed",
        **empty,
        "diagnostics": [diagnostic.to_dict()],
        "found": None,
        "report": None,
        "paraphrase": "",
        "question": None,
        "guess": None,
        "parser": None,
    }
