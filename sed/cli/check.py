"""`enquire check`: documents in, findings out, and an author's answers written back."""

import dataclasses
import re
import sys
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import click

import sed
from sed.cli import display, findings
from sed.cli.documents import Document, paths_of
from sed.cli.exit_codes import ExitCode
from sed.cli.options import ProgressBars, WorldOptions, world_options

_CONFIG = Path("enquire.toml")
_LISTS = ("ignore", "world", "words")
_TEXTS = ("scenario", "unknown_modifiers", "encoding")
_SWITCHES = ("strict", "unparsed", "unknown_words")
_HINT = (
    f"It may have format = 1, sensitivity = 0.7, the switches {', '.join(_SWITCHES)}, "
    f"the lists {', '.join(_LISTS)}, and the strings {', '.join(_TEXTS)}."
)
_ADDRESS = re.compile("https?://", re.IGNORECASE)
_WORTH_A_BAR = 10_000


def _configuration(path: Path) -> dict[str, Any]:
    try:
        data = tomllib.loads(Document(path, None).text.removeprefix("\ufeff"))
    except tomllib.TOMLDecodeError as error:
        raise sed.SedError("bad-config", str(error), place=str(path), hint=_HINT) from error
    if (found := data.pop("format", 1)) != 1:
        message = f"this version reads format 1, not {found}"
        raise sed.SedError("unknown-format", message, place=str(path), hint="Upgrade semantic-enquiry-desk.")
    for key, value in data.items():
        is_list = key in _LISTS and isinstance(value, list) and all(isinstance(each, str) for each in value)
        is_switch = key in _SWITCHES and isinstance(value, bool)
        is_share = key == "sensitivity" and type(value) in (int, float) and 0 <= value <= 1
        if not (is_list or is_switch or is_share or (key in _TEXTS and isinstance(value, str))):
            raise sed.SedError(
                "bad-config", f'"{key}" is no setting, or has the wrong type or size', place=str(path), hint=_HINT
            )
    return data


def _configured(world: WorldOptions, config: dict[str, Any], folder: Path) -> WorldOptions:
    """Paths are relative to the file, and the command line has the last word."""
    worlds = tuple(each if _ADDRESS.match(each) else str(folder / each) for each in config.get("world", ()))
    words = tuple(str(folder / each) for each in config.get("words", ()))
    scenario = config.get("scenario")
    if scenario and scenario not in sed.scenarios():
        scenario = str(folder / scenario)
    return dataclasses.replace(
        world,
        worlds=worlds + world.worlds,
        words=words + world.words,
        scenario=world.scenario or scenario,
        unknown_modifiers=world.unknown_modifiers or config.get("unknown_modifiers"),
    )


def _findings(checker: "sed.Checker", document: Document, bars: ProgressBars | None = None) -> tuple[sed.Finding, ...]:
    def report(done: float) -> None:
        if bars and len(document.text) > _WORTH_A_BAR:
            bars(f"checking {document.path}", done)

    found = checker.check(document.text, syntax=document.syntax, place=str(document.path), progress=report)
    report(1)
    return found


def _not_yet_noted(found: Iterable[sed.Finding], document: Document, noted: set[str]) -> Iterator[sed.Finding]:
    """An unknown word is noted in the first file that has it."""
    for finding in found:
        if finding.code == "unknown-word":
            word = document.text[finding.start : finding.end].lower().removesuffix("s")
            if word in noted:
                continue
            noted.add(word)
        yield finding


def _answer(document: Document, finding: sed.Finding) -> int | None:
    """The reading that the author chooses, counted from 0; -1 to pass it over; None to stop."""
    lines = [findings.heading(document.path, finding), f"  {display.safe(finding.sentence)}"]
    lines += (f"  {number}) {display.safe(reading)}" for number, reading in enumerate(finding.readings, 1))
    click.echo("\n".join(lines), err=True)
    while True:
        click.echo("Which is meant? A number, nothing to skip, or q to stop: ", nl=False, err=True)
        typed = sys.stdin.readline()
        if not typed or typed.strip().lower() in ("q", "quit"):
            return None
        if typed.strip().lower() in ("", "s", "skip"):
            return -1
        if typed.strip() in map(str, range(1, len(finding.tags) + 1)):
            return int(typed) - 1


def _interview(checker: "sed.Checker", document: Document) -> bool:
    """Each answer is saved before the next question. Return whether the author wants to go on."""
    settled_until = -1
    while finding := next((f for f in _findings(checker, document) if f.tags and f.end > settled_until), None):
        choice = _answer(document, finding)
        if choice is None:
            return False
        if choice >= 0:
            document.save(document.text[: finding.end] + finding.tags[choice] + document.text[finding.end :])
        settled_until = finding.end
    return True


@click.command(
    epilog="\b\nExit codes:\n  0  no errors\n  1  errors were found\n  2  bad usage, or a file that cannot be read"
)
@click.argument("names", metavar="FILE...", nargs=-1, required=True)
@click.option("--glossary", metavar="FILE", multiple=True, help="A table of approved words. May be repeated.")
@click.option("--ignore", metavar="RULE", multiple=True, help="Turn a rule off. May be repeated.")
@click.option(
    "--strict/--no-strict",
    default=None,
    help="Apply all the bans of a controlled language.  [default: with a glossary, a domain model or a config]",
)
@click.option("--sensitivity", type=float, help="From 0 to 1. Higher reports less likely ambiguities.  [default: 0.7]")
@click.option("--ranked", is_flag=True, help="List the likeliest ambiguities first, and not in the order of the text.")
@click.option("--unparsed", is_flag=True, help="List the sentences that were not parsed, besides counting them.")
@click.option("--unknown-words", is_flag=True, help="Note every unknown word, and not only what looks like a slip.")
@click.option("--config", metavar="FILE", help="Settings in TOML.  [default: enquire.toml, if there is one]")
@click.option("--format", "form", type=click.Choice(["text", "json", "sarif"]), default="text", show_default=True)
@click.option("--json", "form", flag_value="json", help="The same as --format json.")
@click.option("--encoding", metavar="NAME", help="For files that do not say what theirs is.")
@click.option("--interactive", "-i", is_flag=True, help="Ask what is meant, and record each answer in the file.")
@click.option("--strip-tags", is_flag=True, help="Remove the recorded answers from the files, and check nothing.")
@world_options
def check(
    names: tuple[str, ...],
    glossary: tuple[str, ...],
    ignore: tuple[str, ...],
    strict: bool | None,
    sensitivity: float | None,
    ranked: bool,
    unparsed: bool,
    unknown_words: bool,
    config: str | None,
    form: str,
    encoding: str | None,
    interactive: bool,
    strip_tags: bool,
    world: WorldOptions,
) -> ExitCode:
    """Find the sentences of a document that can be misread. Give text, Markdown or XML files, or folders of them."""
    path = Path(config) if config else _CONFIG
    settings: dict[str, Any] = {"strict": True} | _configuration(path) if config or path.exists() else {}
    world = _configured(dataclasses.replace(world, words=world.words + glossary), settings, path.parent)
    strict = settings.get("strict") if strict is None else strict
    checker = sed.Checker(
        world.load(),
        ignore=[*settings.get("ignore", ()), *ignore],
        strict=strict,
        sensitivity=settings.get("sensitivity") if sensitivity is None else sensitivity,
        unknown_words=unknown_words or settings.get("unknown_words", False),
    )
    noted: set[str] = set()
    found: list[tuple[Path, sed.Finding]] = []
    errors = []
    for other in paths_of(names):
        try:
            document = Document(other, encoding or settings.get("encoding"))
            if document.is_guessed:
                message = f"{other} is not UTF-8, and was read as Windows-1252"
                display.show_notice(
                    sed.Diagnostic("encoding", message, None, "Give --encoding if it is not.", "warning")
                )
            if strip_tags:
                if (text := checker.untagged(document.text)) != document.text:
                    document.save(text)
                continue
            with ProgressBars() as bars:
                its = _findings(checker, document, bars)
            if interactive:
                interactive = _interview(checker, document)
                its = _findings(checker, document)
            found += ((other, finding) for finding in _not_yet_noted(its, document, noted))
        except sed.SedError as error:
            display.show_error(error)
            errors.append(error)
    if not strip_tags:
        shown = findings.chosen(found, ranked=ranked, unparsed=unparsed or settings.get("unparsed", False))
        click.echo(findings.report(form, shown, errors, checker.rules))
    failed = any(finding.severity == "error" for _, finding in found)
    return ExitCode.BAD_INPUT if errors else ExitCode.FAILED if failed else ExitCode.OK
