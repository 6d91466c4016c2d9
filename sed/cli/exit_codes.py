"""What the command's exit status means."""

from enum import IntEnum


class ExitCode(IntEnum):
    OK = 0
    FAILED = 1
    BAD_INPUT = 2
    TIED = 3
    UNKNOWN = 4
    INTERNAL = 70
    INTERRUPTED = 130


BY_STATUS = {"ok": ExitCode.OK, "failed": ExitCode.FAILED, "tied": ExitCode.TIED}
HELP = """\b
Exit codes:
  0  understood
  1  not understood, impossible in this world, or nothing found
  2  bad usage, or a file that cannot be read
  3  tied: a person would have to be asked"""
