"""The options that several subcommands share."""

import functools
import sys
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any, TypeVar

import click

import sed
from sed.cli import display

_Command = TypeVar("_Command", bound=Callable[..., Any])
_BAR_STEPS = 1000


class ProgressBars(ExitStack):
    """A bar on standard error for each stage of some work, if that is a terminal."""

    _stage = ""

    def __call__(self, stage: str, done: float) -> None:
        if not (sys.stderr and sys.stderr.isatty()):
            return
        if stage != self._stage:
            self.close()
            self._stage = stage
            bar = click.progressbar(length=_BAR_STEPS, label=display.safe(stage), file=sys.stderr, show_eta=False)
            self._bar = self.enter_context(bar)
        self._bar.update(round(done * _BAR_STEPS) - self._bar.pos)


@dataclass(frozen=True)
class WorldOptions:
    worlds: tuple[str, ...]
    scenario: str | None
    words: tuple[str, ...]
    reason: bool
    timeout: float
    unknown_modifiers: str | None
    model: str | None
    confidence: float | None
    scores: str | None
    # Each JSON-LD context's address, with its file.
    contexts: tuple[tuple[str, str], ...] = ()

    def __bool__(self) -> bool:
        return bool(self.worlds or self.scenario or self.words)

    def output(self, path: str, kind: str, *inputs: str) -> sed.OutputFile:
        """A file to write, which is none of those that these options or `inputs` name."""
        named = (
            *self.worlds,
            *self.words,
            self.scenario,
            self.model,
            self.scores,
            *dict(self.contexts).values(),
            *inputs,
        )
        return sed.OutputFile(path, kind, inputs=filter(None, named))

    def load(self, named: str | None = None, *, quietly: bool = False) -> sed.Scenario:
        """`named` replaces the scenario. Notices and progress go to standard error."""
        with ProgressBars() as bars:
            loaded = sed.load(
                *self.worlds,
                scenario=self.scenario if named is None else named,
                words=self.words,
                reason=self.reason,
                timeout=self.timeout,
                progress=None if quietly else bars,
                unknown_modifiers=self.unknown_modifiers or "allow",
                model=self.model,
                confidence=self.confidence,
                scores=self.scores,
                contexts=dict(self.contexts),
            )
        for notice in () if quietly else loaded.notices:
            display.show_notice(notice)
        return loaded


def as_typed(text: str) -> str:
    """In an ASCII locale, what was typed as UTF-8 arrives as escaped bytes."""
    return text.encode(errors="surrogateescape").decode(errors="replace")


def _together(*options: Callable[[_Command], _Command]) -> Callable[[_Command], _Command]:
    def apply(command: _Command) -> _Command:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


def _contexts(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
    pairs = tuple((address, file) for address, _, file in (each.rpartition("=") for each in given))
    if not all(map(all, pairs)):
        raise click.BadParameter("Write the context's address, an equals sign, and the file.")
    return pairs


def world_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command the options that make a world, as its parameter `world`."""

    @functools.wraps(command)
    def gathered(**given: Any) -> Any:
        world = WorldOptions(**{name: given.pop(name) for name in WorldOptions.__dataclass_fields__})
        return command(world=world, **given)

    return _together(
        click.option(
            "--world",
            "-w",
            "worlds",
            metavar="FILE|URL",
            multiple=True,
            help="A file of RDF, a table (CSV or .xlsx), a folder, or a SPARQL endpoint. May be repeated.",
        ),
        click.option("--scenario", "-s", metavar="NAME", help="A built-in scenario's name, or a path."),
        click.option("--words", metavar="FILE", multiple=True, help="A lexicon of your own. May be repeated."),
        click.option(
            "--context",
            "contexts",
            metavar="URL=FILE",
            multiple=True,
            callback=_contexts,
            help="A local copy of a JSON-LD context. May be repeated.",
        ),
        click.option("--reason", is_flag=True, help="Classify the world with HermiT first. Needs Java."),
        click.option(
            "--timeout", type=float, default=30, show_default=True, help="Seconds for each answer from an endpoint."
        ),
        click.option(
            "--unknown-modifiers",
            type=click.Choice(["allow", "deny"]),
            help="Whether a phrase may attach where no slot of the domain model speaks of it.  [default: allow]",
        ),
        click.option("--model", metavar="FILE", help="A model from `enquire learn`, in place of the shipped one."),
        click.option("--confidence", type=float, help="How sure the model must be to decide, from 0.5 to 1."),
        click.option("--scores", metavar="FILE", help="Rule scores from `enquire tune`, in place of the shipped ones."),
    )(gathered)


policy_option = click.option(
    "--policy",
    "-p",
    type=click.Choice(["full", "table1", "ask"]),
    default="full",
    show_default=True,
    help="full: Table 1 with refinements. table1: as published. ask: decide nothing automatically.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Write JSON, and never prompt.")
result_options = _together(
    policy_option,
    click.option("--explain", "-e", is_flag=True, help="Show the reasons, with the facts behind them."),
    json_option,
    click.option(
        "--answer", "-a", "answers", metavar="TEXT", multiple=True, help="Answer the next question with this."
    ),
)
