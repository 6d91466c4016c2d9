"""A check's findings as text, JSON or SARIF."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

import click

import sed
from sed.cli.display import safe

_SARIF_ESCAPES = str.maketrans({"[": "\\[", "]": "\\]", "{": "{{", "}": "}}"})


class Found(NamedTuple):
    """The findings to be listed, each with its file, and the number of sentences that were not parsed."""

    listed: Sequence[tuple[Path, sed.Finding]]
    unparsed: int


def chosen(every: Sequence[tuple[Path, sed.Finding]], *, ranked: bool, unparsed: bool) -> Found:
    """A failure to parse is our own, and is only counted, unless the `unparsed` are wanted or it is an error."""
    listed = [(path, it) for path, it in every if unparsed or (it.code, it.severity) != ("no-parse", "note")]
    if ranked:
        listed.sort(key=lambda pair: (pair[1].severity != "error", not pair[1].readings, -pair[1].probability))
    return Found(listed, sum(finding.code == "no-parse" for _, finding in every))


def heading(path: Path, finding: sed.Finding) -> str:
    severity = click.style(finding.severity, fg="red" if finding.severity == "error" else "yellow")
    message = safe(finding.message) + (f" ({finding.probability:.0%})" if finding.probability < 1 else "")
    return f"{safe(str(path))}:{finding.line}:{finding.column}: {severity} [{finding.code}] {message}"


def as_text(found: Found, unread: int) -> Iterator[str]:
    for path, finding in found.listed:
        yield heading(path, finding)
        yield from (f"  {number}) {safe(reading)}" for number, reading in enumerate(finding.readings, 1))
        yield from (f"  rewrite: {safe(rewrite)}" for rewrite in finding.rewrites)
    errors = sum(finding.severity == "error" for _, finding in found.listed)
    notes, unparsed = len(found.listed) - errors, found.unparsed
    missed = f", {unparsed} sentence{'s' * (unparsed != 1)} not parsed" if unparsed else ""
    missed += f", {unread} file{'s' * (unread != 1)} not read" if unread else ""
    yield f"{errors} error{'s' * (errors != 1)}, {notes} note{'s' * (notes != 1)}{missed}"


def as_json(found: Found, errors: Sequence[sed.SedError]) -> str:
    findings = [{"file": str(path)} | finding.to_dict() for path, finding in found.listed]
    unread = [{"code": error.code, "place": error.place, "message": error.message} for error in errors]
    return json.dumps({"findings": findings, "unread": unread, "unparsed": found.unparsed}, indent=2)


def _message(text: str) -> dict[str, str]:
    """In SARIF a square bracket opens a link, and a brace a placeholder."""
    return {"text": text.translate(_SARIF_ESCAPES)}


def _result(path: Path, finding: sed.Finding) -> dict[str, Any]:
    lines = [finding.message, *finding.readings, *(f"Rewrite: {rewrite}" for rewrite in finding.rewrites)]
    address = path.as_uri() if path.is_absolute() else quote(path.as_posix(), errors="surrogateescape")
    region = {"startLine": finding.line, "startColumn": finding.column}
    return {
        "ruleId": finding.code,
        "level": finding.severity,
        "rank": round(100 * finding.probability),
        "message": _message("\n".join(lines)),
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": address}, "region": region}}],
    }


def as_sarif(found: Found, errors: Sequence[sed.SedError], rules: Mapping[str, tuple[str, str]]) -> str:
    described = [
        {"id": code, "shortDescription": {"text": purpose}, "defaultConfiguration": {"level": severity}}
        for code, (severity, purpose) in rules.items()
    ]
    notifications = [{"level": "error", "message": _message(str(error))} for error in errors]
    run = {
        "tool": {"driver": {"name": "enquire", "rules": described}},
        "invocations": [{"executionSuccessful": not errors, "toolExecutionNotifications": notifications}],
        "properties": {"unparsed": found.unparsed},
        "columnKind": "unicodeCodePoints",
        "results": [_result(*each) for each in found.listed],
    }
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    return json.dumps({"$schema": schema, "version": "2.1.0", "runs": [run]}, indent=2)


def report(form: str, found: Found, errors: Sequence[sed.SedError], rules: Mapping[str, tuple[str, str]]) -> str:
    if form == "sarif":
        return as_sarif(found, errors, rules)
    return as_json(found, errors) if form == "json" else "\n".join(as_text(found, len(errors)))
