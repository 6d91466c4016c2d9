"""Reading what a model is learnt from: CoNLL-U, quadruples, and the answers that people gave."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from sed.base.files import decode, read_unpacked
from sed.errors import SedError
from sed.formats.treebank import DependencyTree, read_conllu
from sed.learning.cases import GoldCase, Worlds, gold_in
from sed.meaning.senses import Extent
from sed.pipeline.quadruple import checked
from sed.scenario import Scenario

_HINT = (
    'Give CoNLL-U; or one quadruple a line, like `eat fish with fork verb` or {"quadruple": [...], "site": "verb"}; '
    'or JSON requests or results that have answers; or cases, like {"text": "...", "answer": [42]}.'
)
_SITES = {"verb": True, "v": True, "noun": False, "n": False}


class Quadruple(NamedTuple):
    parts: Sequence[str]
    to_verb: bool


class AnsweredText(NamedTuple):
    text: str
    # The head that a person chose for the preposition at each offset.
    sites: dict[int, Extent]


Marked = DependencyTree | Quadruple | AnsweredText


def marked_in(path: Path, scenario: Scenario) -> Iterator[Marked | GoldCase]:
    """The format is told by the content. Requests are answered again in `scenario`."""
    text = decode(read_unpacked(path), str(path)).replace("\r\n", "\n").replace("\r", "\n")
    lines = text.split("\n")
    first = next((line for line in lines if line.strip() and not line.startswith("#")), "")
    if first.count("\t") > 6:
        yield from (DependencyTree(block.tokens) for block in read_conllu(lines, str(path)))
        return
    worlds = Worlds(scenario, path.parent)
    records = _json_records(text, path) if first.lstrip().startswith("{") else _plain_records(lines)
    for number, record in records:
        try:
            gold = gold_in(record)
            yield from [worlds.case(record, gold)] if gold else _marked(record, scenario)
        except SedError as error:
            raise SedError(error.code, error.message, place=f"{path}:{number}", hint=error.hint) from error
        except (LookupError, TypeError, AttributeError, ValueError) as error:
            message = "this is no marked quadruple, request, result or case"
            raise SedError("bad-example", message, place=f"{path}:{number}", hint=_HINT) from error


def _plain_records(lines: list[str]) -> Iterator[tuple[int, Any]]:
    """Ratnaparkhi's files begin each line with a sentence's number."""
    for number, line in enumerate(lines, 1):
        if line.strip() and not line.startswith("#"):
            separator = next((each for each in "\t;" if each in line), "," if line.count(",") == 4 else None)
            *parts, site = (part.strip() for part in line.split(separator))
            yield number, {"quadruple": parts[len(parts) == 5 and parts[0].isdecimal() :], "site": site}


def _json_records(text: str, path: Path) -> Iterator[tuple[int, Any]]:
    """One a line, or spread over lines as `interpret --json` writes them."""
    decoder, at, number = json.JSONDecoder(), 0, 1
    while at < len(text):
        end = at + 1
        if not text[at].isspace():
            try:
                record, end = decoder.raw_decode(text, at)
            except (ValueError, RecursionError) as error:
                raise SedError("bad-example", "this is not JSON", place=f"{path}:{number}", hint=_HINT) from error
            yield number, record
        number += text.count("\n", at, end)
        at = end


def _marked(record: dict[str, Any], scenario: Scenario) -> Iterator[Marked]:
    site = record.get("site") or record.get("gold", {}).get("site")
    if site:
        yield Quadruple(checked(record["quadruple"]), to_verb=_SITES[site.lower()])
        return
    if "status" not in record:
        record = _answered(record, scenario)
    answered = [each for each in record.get("attachments", ()) if each["rule"] == "answer"]
    if answered and "quadruple" in record:
        yield Quadruple(checked(record["quadruple"]), to_verb=answered[0]["site"] == "verb")
    elif answered:
        sites = {each["preposition"]["start"]: Extent(each["head"]["start"], each["head"]["end"]) for each in answered}
        if not isinstance(record["text"], str) or not all(
            isinstance(at, int) for site in sites.values() for at in site
        ):
            raise TypeError
        yield AnsweredText(record["text"], sites)


def _answered(request: dict[str, Any], scenario: Scenario) -> dict[str, Any]:
    if request.get("world"):
        scenario = scenario.with_facts(turtle=request["world"])
    policy: Any = request.get("policy") or "full"
    if "quadruple" in request:
        result = scenario.attach(*request["quadruple"], policy=policy)
    else:
        result = scenario.interpret(request["text"], policy=policy)
    for answer in request.get("answers", ()):
        result = result.answer(answer)
    return result.to_dict()
