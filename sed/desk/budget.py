"""A bound on the work for one sentence. It counts steps, not seconds, so a sentence always fares alike."""

from typing import Any

from sed.meaning.diagnostics import Refusal
from sed.meaning.enquiry import Phrase

# Enough for a run of some sixty prepositional phrases, and spent within a few seconds.
MAX_ATTACHMENTS_TRIED = 100_000
# No further parse is tried once so many phrases have been compiled. In tables, where every column is a possible link
# and the search does better with what is not soon understood, they are few.
MAX_PHRASES_COMPILED, MAX_PHRASES_OF_TABLES = 2000, 60
# The parse in hand may go on for so many more.
_GRACE = 250


class Budget:
    def __init__(self, phrases: int = MAX_PHRASES_COMPILED) -> None:
        self._phrases_left = phrases
        self._left = MAX_ATTACHMENTS_TRIED
        # Work that has been paid for once, and need not be again.
        self.done: dict[Any, Any] = {}

    @property
    def allows_another_parse(self) -> bool:
        return self._phrases_left > 0

    def allows_phrase(self) -> bool:
        self._phrases_left -= 1
        return self._phrases_left > -_GRACE

    def spend(self, attachments: int, phrase: Phrase) -> None:
        self._left -= attachments
        if self._left < 0:
            message = f"the phrases of this sentence fit together in more than {MAX_ATTACHMENTS_TRIED:,} ways"
            raise Refusal("too-complex", message, phrase.span, "Split it into shorter sentences.")
