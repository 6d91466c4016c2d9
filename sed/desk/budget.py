"""A bound on the desk's work for one sentence. It counts steps, not seconds, so a sentence always fares alike."""

from typing import Any

from sed.meaning.diagnostics import Refusal
from sed.meaning.enquiry import Phrase

# Enough for a run of some sixty prepositional phrases, and spent within a few seconds.
MAX_ATTACHMENTS_TRIED = 100_000


class Budget:
    def __init__(self) -> None:
        self._left = MAX_ATTACHMENTS_TRIED
        # Work that has been paid for once, and need not be again.
        self.done: dict[Any, Any] = {}

    def spend(self, attachments: int, phrase: Phrase) -> None:
        self._left -= attachments
        if self._left < 0:
            message = f"the phrases of this sentence fit together in more than {MAX_ATTACHMENTS_TRIED:,} ways"
            raise Refusal("too-complex", message, phrase.span, "Split it into shorter sentences.")
