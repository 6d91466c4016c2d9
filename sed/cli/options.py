"""The options that several subcommands share."""

import functools
import os
import re
import sys
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import click

import sed
from sed.cli import display

if TYPE_CHECKING:
    from sed.adapters.home_assistant.home import Home

_Command = TypeVar("_Command", bound=Callable[..., Any])
_BAR_STEPS = 1000
TOKEN_VARIABLE = "HOME_ASSISTANT_TOKEN"
_MAX_TOKEN_BYTES = 8192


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


def missing_extra(extra: str, error: ImportError) -> sed.SedError:
    hint = f'Run: pip install "semantic-enquiry-desk[{extra}]"'
    return sed.SedError("missing-extra", f"this needs {error.name}, which is not installed", hint=hint)


@dataclass(frozen=True)
class HomeOptions:
    url: str | None
    token_file: str | None
    dry_run: bool

    def __bool__(self) -> bool:
        return self.url is not None

    def open(self, world: WorldOptions) -> "Home":
        """The home, with whatever `world` adds to it. It stays connected until the command ends."""
        try:
            from sed.adapters.home_assistant.home import Home
        except ImportError as error:
            raise missing_extra("assist", error) from error
        home = Home(self.url or "", self._token(), world.load(), timeout=world.timeout, dry_run=self.dry_run)
        click.get_current_context().call_on_close(home.close)
        return home

    def _token(self) -> str:
        """No message quotes the token, nor the file's name, in case that is the token itself."""
        place, token = TOKEN_VARIABLE, os.environ.get(TOKEN_VARIABLE, "")
        hint = f"Put a long-lived access token in {TOKEN_VARIABLE}, or by itself in a file for --token-file."
        if self.token_file is not None:
            place = "--token-file"
            try:
                with open(self.token_file, "rb") as file:
                    data = file.read(_MAX_TOKEN_BYTES + 1)
            except OSError as error:
                raise sed.SedError("home-token", f"cannot read it: {error.strerror}", place=place, hint=hint) from None
            token = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace")
        if not re.fullmatch(r"[!-~]{1,4000}", token := token.strip()):
            message = "this is not a token" if token else "there is no token"
            raise sed.SedError("home-token", message, place=place, hint=hint)
        return token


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
            help="RDF, a table (CSV, .xlsx, JSON, Parquet), SQLite, a folder or an endpoint. May be repeated.",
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
            "--timeout", type=float, default=30, show_default=True, help="Seconds for each answer from a server."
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


def home_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command the options that reach a Home Assistant, as its parameter `home`."""

    @functools.wraps(command)
    def gathered(**given: Any) -> Any:
        home = HomeOptions(**{name: given.pop(name) for name in HomeOptions.__dataclass_fields__})
        if not home and (home.dry_run or home.token_file):
            raise click.UsageError("--dry-run and --token-file go with --home-assistant.")
        return command(home=home, **given)

    return _together(
        click.option("--home-assistant", "url", metavar="URL", help="Make this Home Assistant's home the world."),
        click.option("--token-file", metavar="FILE", help=f"A file with its token.  [default: ${TOKEN_VARIABLE}]"),
        click.option("--dry-run", is_flag=True, help="Show its service calls, and make none."),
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
