"""A question for a person, and the answers given so far.

Interpretation is deterministic, so going on after an answer is running again with one more answer on record.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sed.meaning.senses import Extent

# An answer is the options that it leaves standing: one, unless words or "another" only narrowed them down.
Answer = tuple[int, ...]
# The kind of question that is about the whole of a text. Its answers are kept as their complements, which are negative,
# so that no question that a discarded parse raises on the way can take one for its own.
READING = "reading"


class Query(NamedTuple):
    # "word", "structure", "referent" or "reading".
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
        if self._answers and (query.kind == READING) == (self._answers[0][0] < 0):
            answer, self._answers = self._answers[0], self._answers[1:]
            return tuple(~option if option < 0 else option for option in answer)
        self.pending = self.pending or query
        return None

    @property
    def has_answers_left(self) -> bool:
        return bool(self._answers)

    def restore(self, earlier: "Chooser") -> None:
        """Go back to how a copy is, as if nothing had been asked since."""
        self._answers, self.pending = earlier._answers, earlier.pending

    def copy(self) -> "Chooser":
        other = Chooser(self._answers)
        other.pending, other.has_answered = self.pending, self.has_answered
        return other
