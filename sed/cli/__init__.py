"""The command `enquire`, on the public API alone.

In: arguments and standard input. Out: text or JSON, and an exit code. Start at `commands.py`.
"""

import gc
import io
import sys
import warnings
from typing import Any

import click

import sed
from sed.cli.commands import enquire
from sed.cli.display import show_error, show_notice
from sed.cli.exit_codes import ExitCode
from sed.cli.failures import explained

_show_python_warning = warnings.showwarning


def _show_warning(warning: Warning | str, *details: Any, **more: Any) -> None:
    if notice := getattr(warning, "diagnostic", None):
        show_notice(notice)
    else:
        _show_python_warning(warning, *details, **more)


def main() -> None:
    # What has been imported lasts as long as the process, so the collector need never look at it again.
    gc.freeze()
    warnings.showwarning = _show_warning  # type: ignore[assignment]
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
        failure = explained(error)
        show_error(failure)
        code = ExitCode.INTERNAL if failure.code == "internal" else ExitCode.BAD_INPUT
    sys.exit(code or 0)
