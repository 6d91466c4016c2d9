"""The conversations that a server holds: separate, and bounded in number and in size."""

import secrets
import threading
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import sed

MAX_CONVERSATIONS = 200
MAX_TURNS = 1000
# Of the facts that are sent to one conversation, and of all the worlds and facts that are held.
MAX_BYTES_EACH = 10 << 20
MAX_BYTES = 200 << 20


@dataclass
class Held:
    conversation: sed.Conversation
    size: int
    # Whether its world is kept by another program.
    is_live: bool = False
    turns: int = 0
    # How much of its size came after it was opened.
    added: int = 0
    # The last answer, whole.
    report: sed.Report | None = None
    # What the last sentence was about.
    touched: tuple[str, ...] = ()
    lock: threading.Lock = field(default_factory=threading.Lock)


class Conversations:
    """When there are too many, those that have been idle longest are forgotten."""

    def __init__(self) -> None:
        self._held: OrderedDict[str, Held] = OrderedDict()
        self._lock = threading.Lock()

    def add(self, conversation: sed.Conversation, size: int, *, is_live: bool = False) -> str:
        name = secrets.token_urlsafe(16)
        with self._lock:
            self._held[name] = Held(conversation, size, is_live)
            self._make_room()
        return name

    def _make_room(self) -> None:
        while len(self._held) > MAX_CONVERSATIONS or sum(held.size for held in self._held.values()) > MAX_BYTES:
            self._held.popitem(last=False)

    def remove(self, name: str) -> None:
        with self._lock:
            self._held.pop(name, None)

    @contextmanager
    def using(self, name: str, *, turn_of: int | None = None) -> Iterator[Held]:
        """One request at a time. `turn_of` is the size of what this one adds, if it is a turn."""
        with self._lock:
            if (held := self._held.get(name)) is None:
                hint = "It may have been idle too long. Start another."
                raise sed.SedError("unknown-conversation", "there is no such conversation", hint=hint)
            self._held.move_to_end(name)
        with held.lock:
            if turn_of is not None and (held.turns >= MAX_TURNS or held.added + turn_of > MAX_BYTES_EACH):
                message = f"a conversation may have {MAX_TURNS:,} turns and {MAX_BYTES_EACH >> 20} MiB"
                raise sed.SedError("too-long", message, hint="Start another.")
            yield held
            if turn_of is not None:
                held.turns, held.size, held.added = held.turns + 1, held.size + turn_of, held.added + turn_of
                with self._lock:
                    self._make_room()
