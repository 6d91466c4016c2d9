"""An intent-handling service of the Wyoming protocol, which Home Assistant can use as a conversation agent."""

import contextlib
import socket
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO, Any, BinaryIO, NamedTuple, cast

from wyoming.asr import Transcript
from wyoming.event import Event, read_event, write_event
from wyoming.handle import Handled, NotHandled
from wyoming.info import Attribution, Describe, HandleModel, HandleProgram, Info
from wyoming.ping import Ping, Pong

import sed
from sed.adapters.refusals import may_hand_on, spoken_refusal

NAME = "Enquiry Desk"
MAX_CONVERSATIONS = 100
# How long an idle conversation is kept. One with no id may be anybody's, so it is soon forgotten.
MAX_IDLE_SECONDS = 300
MAX_IDLE_SECONDS_WITHOUT_ID = 60
MAX_CHARACTERS = 2000
_MAX_EVENT_BYTES = 64 << 10
_MAX_CLIENTS = 64
_CLIENT_IDLE_SECONDS = 60
# An agent that sends a text back to us in other words is stopped when this many are waiting for an answer.
_MAX_HANDED_ON = 8


class Speech(NamedTuple):
    """A text, with the ids of the device and the satellite that it was said to."""

    text: str
    language: str | None = None
    device: str | None = None
    satellite: str | None = None

    @property
    def is_english(self) -> bool:
        return (self.language or "en").lower().replace("_", "-").partition("-")[0] in ("en", "*")


class OtherReply(NamedTuple):
    """What another agent made of a text. `conversation` is its id for going on with it."""

    text: str
    is_error: bool = False
    is_understood: bool = True
    asks: bool = False
    conversation: str | None = None


# One conversation: it hears a text, and the ids of the device and the satellite.
Listener = Callable[[str, str | None, str | None], sed.Turn]
# Another agent: it hears what was said, and its own id for the conversation.
HandOn = Callable[[Speech, str | None], OtherReply]


class SharedWorld:
    """A world of our own that all conversations act on."""

    def __init__(self, scenario: sed.Scenario) -> None:
        self._first = self._scenario = scenario
        self._lock = threading.Lock()

    def listener(self) -> Listener:
        # The latest scenario has somebody else's focus in it.
        conversation = sed.Conversation(self._first)

        def hear(text: str, _device: str | None, _satellite: str | None) -> sed.Turn:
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

    def __call__(self, text: str, device: str | None, satellite: str | None) -> sed.Turn:
        hear = self._earlier if self._earlier and self._has_asked else self._begin()
        turn = hear(text, device, satellite)
        if turn.status == "failed" and self._earlier and hear is not self._earlier:
            hear = self._earlier
            turn = hear(text, device, satellite)
        self._earlier, self._has_asked = hear, turn.status == "tied"
        return turn


@dataclass
class _Caller:
    hear: Listener
    expires: float = 0
    # The other agent's last reply in this conversation.
    other: OtherReply = field(default=OtherReply(""))
    lock: threading.Lock = field(default_factory=threading.Lock)


class Agent:
    """Answers events. `begin` starts a conversation, `explain` words an exception, and `log` is told of each turn.

    What we can do nothing with goes to `hand_on`, if there is one.
    """

    def __init__(
        self,
        begin: Callable[[], Listener],
        explain: Callable[[Exception], str],
        log: Callable[[str, str], None] | None = None,
        clock: Callable[[], float] = time.monotonic,
        hand_on: HandOn | None = None,
    ) -> None:
        self._begin, self._explain, self._log, self._clock = begin, explain, log, clock
        self._hand_on = hand_on
        # The texts that the other agent is working on.
        self._handed_on: list[str] = []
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
        conversation, *origin = (_text_in(context or {}, e) for e in ("conversation_id", "device_id", "satellite_id"))
        answer = self._handle(Speech(text, _text_in(data, "language"), *origin), conversation, peer)
        # The protocol's text is UTF-8, which has no half of a surrogate pair.
        answer.text, answer.context = (answer.text or "").encode(errors="replace").decode(), context
        if self._log:
            self._log(text[:MAX_CHARACTERS], answer.text)
        return answer.event()

    def _handle(self, speech: Speech, conversation: str | None, peer: str) -> Handled | NotHandled:
        if not speech.text.strip():
            return NotHandled("I heard nothing.")
        if len(speech.text) > MAX_CHARACTERS:
            return NotHandled(f"That is more than the {MAX_CHARACTERS:,} characters that I take at once.")
        try:
            caller = self._caller(conversation, speech.satellite or speech.device or peer)
            # The answer to the other agent's question is for that agent.
            if caller.other.asks and (answer := self._answer_of_other(speech, caller)):
                return answer
            if not speech.is_english:
                return self._answer_of_other(speech, caller) or NotHandled("I understand only English.")
            with caller.lock:
                turn = caller.hear(speech.text, speech.device, speech.satellite)
            answer = self._answer_of_other(speech, caller) if may_hand_on(turn) else None
        except Exception as error:
            return NotHandled(self._explain(error))
        if answer:
            return answer
        if turn.status == "failed" or turn.declined:
            return NotHandled(spoken_refusal(turn))
        return Handled(turn.reply, continue_conversation=turn.status == "tied" or None)

    def _answer_of_other(self, speech: Speech, caller: _Caller) -> Handled | NotHandled | None:
        """None if there is no other agent, if it did not understand either, or if the text has come back from it."""
        with self._lock:
            if not self._hand_on or speech.text in self._handed_on or len(self._handed_on) >= _MAX_HANDED_ON:
                return None
            self._handed_on.append(speech.text)
            caller.other = caller.other._replace(asks=False)
        try:
            reply = caller.other = self._hand_on(speech, caller.other.conversation)
        finally:
            with self._lock:
                self._handed_on.remove(speech.text)
        if reply.is_error:
            return NotHandled(reply.text) if reply.is_understood else None
        return Handled(reply.text, continue_conversation=reply.asks or None)

    def _caller(self, conversation: str | None, source: str) -> _Caller:
        """Older versions send no id. Then turns are told apart only by their source: a device or an address."""
        key, now = (("id", conversation) if conversation else ("source", source)), self._clock()
        with self._lock:
            for old in [name for name, other in self._callers.items() if other.expires <= now]:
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
        "version": sed.__version__,
    }
    models = [HandleModel(name="English", languages=["en"], **about)]
    return Info(handle=[HandleProgram(name=NAME, models=models, supports_home_control=True, **about)]).event()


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
