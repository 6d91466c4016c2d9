"""An intent-handling service of the Wyoming protocol, which Home Assistant can use as a conversation agent."""

import contextlib
import socket
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, field
from importlib.metadata import version
from typing import IO, Any, BinaryIO, cast

from wyoming.asr import Transcript
from wyoming.event import Event, read_event, write_event
from wyoming.handle import Handled, NotHandled
from wyoming.info import Attribution, Describe, HandleModel, HandleProgram, Info
from wyoming.ping import Ping, Pong

import sed

MAX_CONVERSATIONS = 100
# How long an idle conversation is kept. One with no id may be anybody's, so it is soon forgotten.
MAX_IDLE_SECONDS = 300
MAX_IDLE_SECONDS_WITHOUT_ID = 60
MAX_CHARACTERS = 2000
_MAX_EVENT_BYTES = 64 << 10
_MAX_CLIENTS = 64
_CLIENT_IDLE_SECONDS = 60

# One conversation: it hears a text, and the id of the device that was spoken to.
Listener = Callable[[str, str | None], sed.Turn]


class SharedWorld:
    """A world of our own that all conversations act on."""

    def __init__(self, scenario: sed.Scenario) -> None:
        self._first = self._scenario = scenario
        self._lock = threading.Lock()

    def listener(self) -> Listener:
        # The latest scenario has somebody else's focus in it.
        conversation = sed.Conversation(self._first)

        def hear(text: str, _device: str | None) -> sed.Turn:
            with self._lock:
                conversation.follow(self._scenario)
                turn = conversation.say(text)
                self._scenario = conversation.scenario
            return turn

        return hear


class _Anybody:
    """Turns that come with no id, and so may be different people's.

    Each begins a conversation, unless it answers a question or fails by itself, as "turn it off" does.
    """

    def __init__(self, begin: Callable[[], Listener]) -> None:
        self._begin = begin
        self._earlier: Listener | None = None
        self._has_asked = False

    def __call__(self, text: str, device: str | None) -> sed.Turn:
        hear = self._earlier if self._earlier and self._has_asked else self._begin()
        turn = hear(text, device)
        if turn.status == "failed" and self._earlier and hear is not self._earlier:
            hear = self._earlier
            turn = hear(text, device)
        self._earlier, self._has_asked = hear, turn.status == "tied"
        return turn


@dataclass
class _Caller:
    hear: Listener
    expires: float = 0
    lock: threading.Lock = field(default_factory=threading.Lock)


class Agent:
    """Answers events. `begin` starts a conversation, `explain` words an exception, and `log` is told of each turn."""

    def __init__(
        self,
        begin: Callable[[], Listener],
        explain: Callable[[Exception], str],
        log: Callable[[str, str], None] | None = None,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._begin, self._explain, self._log, self._clock = begin, explain, log, clock
        self._callers: OrderedDict[tuple[str, str], _Caller] = OrderedDict()
        self._lock = threading.Lock()

    def answer(self, event: Event, peer: str) -> Event | None:
        """None for an event of another service, which the protocol says to pass over."""
        data = event.data if isinstance(event.data, dict) else {}
        if Describe.is_type(event.type):
            return _description()
        if Ping.is_type(event.type):
            return Pong(_text_in(data, "text")).event()
        if not Transcript.is_type(event.type):
            return None
        context = data["context"] if isinstance(data.get("context"), dict) else None
        text = _text_in(data, "text") or ""
        answer = self._handle(text, _text_in(data, "language") or "en", context or {}, peer)
        # The protocol's text is UTF-8, which has no half of a surrogate pair.
        answer.text, answer.context = (answer.text or "").encode(errors="replace").decode(), context
        if self._log:
            self._log(text[:MAX_CHARACTERS], answer.text)
        return answer.event()

    def _handle(self, text: str, language: str, context: dict[str, Any], peer: str) -> Handled | NotHandled:
        if not text.strip():
            return NotHandled("I heard nothing.")
        if len(text) > MAX_CHARACTERS:
            return NotHandled(f"That is more than the {MAX_CHARACTERS:,} characters that I take at once.")
        if language.lower().replace("_", "-").partition("-")[0] not in ("en", "*"):
            return NotHandled("I understand only English.")
        device = _text_in(context, "device_id")
        try:
            caller = self._caller(_text_in(context, "conversation_id"), device or peer)
            with caller.lock:
                turn = caller.hear(text, device)
        except Exception as error:
            return NotHandled(self._explain(error))
        if turn.status == "failed" or turn.declined:
            return NotHandled(turn.reply)
        return Handled(turn.reply, continue_conversation=turn.status == "tied" or None)

    def _caller(self, conversation: str | None, source: str) -> _Caller:
        """Older versions send no id. Then turns are told apart only by their source: a device or an address."""
        key, now = (("id", conversation) if conversation else ("source", source)), self._clock()
        with self._lock:
            for old in [name for name, each in self._callers.items() if each.expires <= now]:
                del self._callers[old]
            if key not in self._callers:
                self._callers[key] = _Caller(self._begin() if conversation else _Anybody(self._begin))
            self._callers.move_to_end(key)
            caller = self._callers[key]
            caller.expires = now + (MAX_IDLE_SECONDS if conversation else MAX_IDLE_SECONDS_WITHOUT_ID)
            if len(self._callers) > MAX_CONVERSATIONS:
                self._callers.popitem(last=False)
        return caller


def _text_in(data: dict[str, Any], key: str) -> str | None:
    return value if isinstance(value := data.get(key), str) else None


def _description() -> Event:
    about: dict[str, Any] = {
        "attribution": Attribution("Semantic Enquiry Desk", ""),
        "installed": True,
        "description": "Offline English for commands and questions",
        "version": version("semantic-enquiry-desk"),
    }
    models = [HandleModel(name="English", languages=["en"], **about)]
    return Info(handle=[HandleProgram(name="Enquiry Desk", models=models, supports_home_control=True, **about)]).event()


class _Rationed:
    """One event's worth of a stream. The library would read as much as an event says that it has."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self._left = stream, _MAX_EVENT_BYTES

    def readline(self) -> bytes:
        line = self._stream.readline(self._left)
        self._left -= len(line)
        return line

    def read(self, size: int) -> bytes:
        self._left -= size
        return self._stream.read(size) if self._left >= 0 else b""


def serve(listener: socket.socket, agent: Agent) -> None:
    """Answer clients for ever, each in a thread so that a slow device holds up no other."""
    places = threading.BoundedSemaphore(_MAX_CLIENTS)

    def attend(client: socket.socket, peer: str) -> None:
        # A client that goes away, or sends what is no event, is only hung up on.
        hung_up = contextlib.suppress(OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError)
        with hung_up, client, client.makefile("rb") as incoming, client.makefile("wb") as outgoing:
            client.settimeout(_CLIENT_IDLE_SECONDS)
            while event := read_event(cast(BinaryIO, _Rationed(incoming))):
                if answer := agent.answer(event, peer):
                    write_event(answer, outgoing)
        places.release()

    while places.acquire():
        try:
            client, address = listener.accept()
        except ConnectionError:
            places.release()
            continue
        threading.Thread(target=attend, args=(client, address[0]), daemon=True).start()
