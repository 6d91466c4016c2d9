"""A question for a person, and the answers given so far.

Interpretation is deterministic, so going on after an answer is running again with one more answer on record.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sed.meaning.senses import Extent

# An answer is the options that it leaves standing: one, unless words or "another" only narrowed them down.
Answer = tuple[int, ...]


class Query(NamedTuple):
    # "word", "structure" or "referent".
    kind: str
    text: str
    options: tuple[str, ...]
    span: Extent | None = None
    # For each option, further words that pick it out.
    aliases: tuple[str, ...] = ()


class Chooser:
    def __init__(self, answers: Sequence[Answer]) -> None:
        self._answers = tuple(answers)
        self.has_answered = bool(answers)
        # The first question that had no answer on record.
        self.pending: Query | None = None

    def choose(self, query: Query) -> Answer | None:
        """None means that nobody has said yet, and the caller should go on with its best guess."""
        if self._answers:
            answer, self._answers = self._answers[0], self._answers[1:]
            return answer
        self.pending = self.pending or query
        return None

    def restore(self, earlier: "Chooser") -> None:
        """Go back to how a copy is, as if nothing had been asked since."""
        self._answers, self.pending = earlier._answers, earlier.pending

    def copy(self) -> "Chooser":
        other = Chooser(self._answers)
        other.pending, other.has_answered = self.pending, self.has_answered
        return other
