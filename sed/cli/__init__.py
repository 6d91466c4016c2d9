"""The command `enquire`, on the public API alone.

In: arguments and standard input. Out: text or JSON, and an exit code. Start at `commands.py`.
"""

import io
import os
import sys

import click

import sed
from sed.cli.commands import enquire
from sed.cli.display import show_error
from sed.cli.exit_codes import ExitCode


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        code = enquire.main(prog_name="enquire", standalone_mode=False)
    except click.ClickException as error:
        error.show()
        code = ExitCode.BAD_INPUT
    except click.Abort:
        code = ExitCode.INTERRUPTED
    except sed.SedError as error:
        show_error(error)
        code = ExitCode.BAD_INPUT
    except Exception as error:
        if os.environ.get("SED_DEBUG"):
            raise
        show_error(sed.SedError("internal", repr(error), hint="This is a bug. Set SED_DEBUG=1 to see the traceback."))
        code = ExitCode.INTERNAL
    sys.exit(code or 0)
