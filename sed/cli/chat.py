"""`enquire chat`: a conversation at the terminal, or a line at a time through a pipe."""

import contextlib
import json
import os
import re
import shlex
import sys
from collections.abc import Iterator

import click

import sed
from sed.cli import display
from sed.cli.lines import lines_of

HELP = """\
/explain     how the last utterance was understood
/scene       draw the blocks
/undo        take back the last change
/save FILE   save the conversation
/load FILE   go on with a saved one
/export FILE write the world as RDF
/quit        leave; so does Ctrl-D"""
_MAX_DETAIL = 25
_LEAVING = ("/quit", "/exit")


def _typed_lines() -> Iterator[str]:
    # Importing readline gives input() editing and history. Windows has that without it.
    with contextlib.suppress(ImportError):
        import readline  # noqa: F401
    while True:
        try:
            line = input("> ")
        except KeyboardInterrupt:
            click.echo()
        except EOFError:
            click.echo()
            return
        else:
            if line.strip():
                yield line


def _file_name(typed: str) -> str:
    """As a shell would take it, in quotes or with spaces escaped. A bare name may have spaces and apostrophes."""
    if os.name == "nt":
        return typed.strip('"')
    with contextlib.suppress(ValueError):
        if len(words := shlex.split(typed)) == 1 and re.search(r"""^["']|["']$|/["']|\\ """, typed):
            return words[0]
    return typed


class Chat:
    def __init__(self, conversation: sed.Conversation, policy: sed.Policy, *, as_json: bool, is_live: bool) -> None:
        self._is_live = is_live
        self._conversation = conversation
        self._policy = policy
        self._as_json = as_json
        self._at_terminal = sys.stdin.isatty() and sys.stdout.isatty() and not as_json
        self._last: sed.Turn | None = None

    def run(self) -> None:
        if self._at_terminal:
            self._draw()
            click.secho("Type English, or /help.", dim=True)
        lines = _typed_lines() if self._at_terminal else (line for _, line in lines_of(sys.stdin))
        for line in lines:
            line = line.rstrip("\r\n")
            if line.strip() in _LEAVING or (self._at_terminal and f"/{line.strip().lower()}" in _LEAVING):
                return
            if line.lstrip().startswith("/"):
                self._obey(*line.split(maxsplit=1))
            else:
                self._say(line)

    def _say(self, line: str) -> None:
        try:
            turn = self._last = self._conversation.say(line)
        except sed.SedError as error:
            # An endpoint that fails once may answer the next time, and the conversation is worth keeping.
            self._report(f"{error}. {error.hint}", error)
            return
        if self._as_json:
            click.echo(json.dumps(turn.to_dict()))
        elif self._at_terminal and turn.question and turn.reply.startswith(turn.question.text):
            display.show_question(turn.question)
        else:
            if turn.status == "ok" and turn.moves and self._at_terminal:
                self._draw()
            click.echo(display.safe(turn.reply))
            if self._at_terminal:
                self._detail(turn)

    def _detail(self, turn: sed.Turn) -> None:
        """What a reply puts briefly. Through a pipe, an utterance gets just its one line."""
        report = turn.report()
        table = display.answer_lines(report) if report and report.is_tabular else ()
        effects = (click.style(display.effect_line(effect), dim=True) for effect in turn.effects if not turn.declined)
        lines = [*effects, *table]
        more = [f"and {len(lines) - _MAX_DETAIL:,} more: /explain lists them"] * (len(lines) > _MAX_DETAIL)
        for line in (*lines[:_MAX_DETAIL], *more):
            click.echo(f"  {line}")

    def _draw(self) -> None:
        if picture := self._conversation.picture(colour=self._at_terminal):
            click.echo(picture)

    def _obey(self, command: str, argument: str = "") -> None:
        try:
            self._report(self._carry_out(command, _file_name(argument.strip())))
        except sed.SedError as error:
            self._report(f"{str(error).removesuffix('.')}. {error.hint}".strip(), error)

    def _report(self, reply: str, error: sed.SedError | None = None) -> None:
        diagnostics = [sed.Diagnostic(error.code, str(error), None, error.hint, "error").to_dict()] if error else []
        if self._as_json:
            click.echo(
                json.dumps({"status": "failed" if diagnostics else "ok", "reply": reply, "diagnostics": diagnostics})
            )
        elif reply:
            click.echo("\n".join(map(display.safe, reply.split("\n"))))

    def _carry_out(self, command: str, argument: str) -> str:
        if command in ("/save", "/load", "/export") and not argument:
            raise sed.SedError("bad-request", f"{command} needs a file name.")
        if command == "/load" and self._is_live:
            # Commands would seem to be carried out, and reach nothing.
            raise sed.SedError("bad-request", "A saved conversation cannot take the place of a home.")
        if command == "/help":
            return HELP
        if command == "/save":
            self._conversation.save(argument)
            return f"Saved to {argument}."
        if command == "/export":
            warnings = self._conversation.export(argument)
            return "\n".join(
                [*(f"Warning: {diagnostic.message}." for diagnostic in warnings), f"Exported to {argument}."]
            )
        if command == "/explain":
            return (
                click.unstyle("\n".join(display.lines(self._last, explain=True)))
                if self._last
                else "Nothing has been said yet."
            )
        if command == "/scene" and not self._at_terminal:
            return self._conversation.picture() or "This world has no blocks to draw."
        if command == "/load":
            self._conversation = sed.Conversation.load(argument, policy=self._policy)
            reply = f"Loaded {argument}."
        elif command == "/undo":
            reply = "Undone." if self._conversation.undo() else "There is nothing to undo."
        elif command == "/scene":
            reply = "" if self._conversation.picture() else "This world has no blocks to draw."
        else:
            raise sed.SedError("bad-request", f"There is no command {command}.", hint="Try /help.")
        if self._at_terminal:
            self._draw()
        return reply
