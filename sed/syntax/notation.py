"""The grammar's notation, expanded to plain context-free productions. docs/grammar.md describes it."""

import itertools
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pyparsing as pp

from sed.base.notation import statements
from sed.errors import SedError

_HINT = "A rule is `name: Left -> *Head Other?`, then indented lines: means, explain, example, cost, attaches, loose."


def _statement() -> pp.ParserElement:
    name = pp.Regex(r"[a-z][a-z0-9_-]*").set_name("a name")
    symbol = pp.Regex(r"[*+]?[A-Z]\w*(\[[?\w]+(,[?\w]+)*\])?\??").set_name("a symbol")
    number = pp.Regex(r"\d+").set_name("a number").set_parse_action(lambda found: int(found[0]))
    text = pp.QuotedString('"', esc_char="\\").set_name("text in quotes")
    expression = pp.Forward()
    expression.set_name("a semantic rule")
    call = pp.Group(name + pp.Suppress("(") - pp.Opt(pp.DelimitedList(expression)) + pp.Suppress(")"))
    expression <<= call | number | pp.Regex(r"\w+")
    detail = (
        pp.Suppress(pp.Keyword("means")) - pp.Group(expression)("means")
        | pp.Suppress(pp.Keyword("explain")) - text("templates*")
        | pp.Suppress(pp.Keyword("example")) - text("example")
        | pp.Suppress(pp.Keyword("cost")) - number("cost")
        | pp.Keyword("attaches")("attaches")
        | pp.Keyword("loose")("loose")
        | pp.Keyword("spoken")("spoken")
    )
    feature = pp.Keyword("feature")("keyword") - name("name") + pp.Suppress("=") + pp.Group(name[1, ...])("choices")
    deferred = pp.Keyword("deferred")("keyword") - pp.Group(symbol[1, ...])("symbols")
    arrow = pp.Suppress("->")
    rule = name("name") + pp.Suppress(":") - symbol("left") + arrow + pp.Group(symbol[1, ...])("right") + detail[...]
    return pp.MatchFirst([feature, deferred, rule])


def _bindings(line: Any, features: dict[str, list[str]], place: str) -> Iterator[dict[str, str]]:
    used = sorted(set(re.findall(r"\?(\w+)", " ".join([line.left, *line.right]))))
    for variable in used:
        if variable not in features:
            raise SedError("bad-notation", f'"{variable}" is no feature', place=place, hint="Declare it above.")
    for values in itertools.product(*(features[variable] for variable in used)):
        yield dict(zip(used, values, strict=True))


def _bound(symbol: str, binding: dict[str, str]) -> str:
    return re.sub(r"\?(\w+)", lambda match: binding[match[1]], symbol.lstrip("*+").removesuffix("?"))


def _rule(line: Any, place: str) -> dict[str, Any]:
    right = list(line.right)
    heads = [at for at, symbol in enumerate(right) if symbol[0] == "*" or len(right) == 1]
    if len(heads) != 1 or right[heads[0]].endswith("?"):
        raise SedError("bad-notation", "a rule needs one head, marked * and not optional", place=place, hint=_HINT)
    if not line.example:
        raise SedError("bad-notation", "a rule needs an example", place=place, hint=_HINT)
    return {
        "name": line.name,
        "left": line.left.partition("[")[0],
        "place": place,
        "size": len(right),
        "head": heads[0],
        "shown": [at for at, symbol in enumerate(right) if symbol[0] == "+" or at == heads[0]],
        "means": line.means.as_list()[0] if line.means else heads[0] + 1,
        "templates": list(line.templates),
        "example": line.example,
        "cost": line.cost or 0,
        "attaches": bool(line.attaches),
        "loose": bool(line.loose or line.spoken),
        "spoken": bool(line.spoken),
    }


def compile_grammar(paths: Iterable[Path]) -> dict[str, Any]:
    """Return the rules, the deferred terminals, and productions as [left, right, rule, which symbols were kept]."""
    features: dict[str, list[str]] = {}
    deferred: list[str] = []
    rules: list[dict[str, Any]] = []
    productions: list[Any] = []
    statement = _statement()
    for path in paths:
        for place, line in statements(path, statement, _HINT):
            if line.keyword == "feature":
                features[line.name] = list(line.choices)
            elif line.keyword == "deferred":
                deferred.extend(line.symbols)
            else:
                choices = [(True, False) if symbol.endswith("?") else (True,) for symbol in line.right]
                for binding in _bindings(line, features, place):
                    for present in itertools.product(*choices):
                        kept = [at for at, is_present in enumerate(present) if is_present]
                        right = [_bound(line.right[at], binding) for at in kept]
                        productions.append([_bound(line.left, binding), right, len(rules), kept])
                rules.append(_rule(line, place))
    return {"rules": rules, "deferred": deferred, "productions": productions}
