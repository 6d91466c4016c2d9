"""What went wrong or was assumed, as a value with a place and a repair."""

from typing import NamedTuple

from sed.meaning.senses import Extent


class Problem(NamedTuple):
    code: str
    message: str
    span: Extent | None = None
    hint: str = ""
    # A fatal problem fails the utterance; any other is reported beside the result.
    fatal: bool = False


class Refusal(Exception):
    """Stops the work on an utterance. The interpreter turns it into a failed result."""

    def __init__(self, code: str, message: str, span: Extent | None, hint: str) -> None:
        super().__init__(message)
        self.problem = Problem(code, message, span, hint, fatal=True)


class NoParse(Refusal):
    """The grammar gives a sentence no reading. Its phrases may still be recovered."""
