"""`enquire assist`, as a Wyoming client meets it."""

import socket
import subprocess
import sys

import pytest
from wyoming.event import Event, read_event, write_event
from wyoming.info import Info

from sed.adapters import wyoming

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def port():
    command = [sys.executable, "-m", "sed", "assist", "--scenario", "flat", "--port", "0", "--quiet"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        words = process.stdout.readline().replace(",", "").split()
        assert words[words.index("host") + 1] == "127.0.0.1"
        yield int(words[words.index("port") + 1])
        process.terminate()
        assert (process.communicate(timeout=60), process.returncode) == (("", ""), 0)


def exchange(port, *events, raw=b""):
    with socket.create_connection(("127.0.0.1", port), 60) as link, link.makefile("rwb") as stream:
        link.sendall(raw)
        for event in events:
            write_event(event, stream)
        try:
            return read_event(stream)
        except ConnectionResetError:
            return None


def transcript(text, **context):
    return Event("transcript", {"text": text} | ({"context": context} if context else {}))


class Clocked:
    def __init__(self, scenario):
        self.now = 0
        self.agent = wyoming.Agent(wyoming.SharedWorld(scenario).listener, str, clock=lambda: self.now)

    def say(self, text, peer="here", **context):
        answer = self.agent.answer(transcript(text, **context), peer)
        return answer.data["text"] if answer.type == "handled" else None


@pytest.fixture
def agent(flat):
    return Clocked(flat)


def test_it_describes_itself_and_passes_over_other_services_events(port):
    info = Info.from_event(exchange(port, Event("audio-chunk", {}, b"\0\0"), Event("describe")))
    assert [(each.installed, each.models[0].languages) for each in info.handle] == [(True, ["en"])]
    assert exchange(port, Event("ping", {"text": "x"})) == Event("pong", {"text": "x"})


def test_a_question_is_answered_on_another_connection_and_the_world_is_shared(port):
    asked = exchange(port, transcript("Switch off the lamp", conversation_id="a"))
    assert (asked.type, asked.data["continue_conversation"]) == ("handled", True)
    assert asked.data["context"] == {"conversation_id": "a"}
    assert exchange(port, transcript("Is the lamp in the bedroom on?", conversation_id="b")).data["text"] == "Yes."
    assert exchange(port, transcript("the one in the bedroom", conversation_id="a")).type == "handled"
    assert exchange(port, transcript("Is it on?", conversation_id="b")).data["text"].endswith("No.")


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        ({"text": "Switch on the radio in an hour"}, "only now"),
        ({"text": "Switch on the submarine"}, 'Sorry, nothing in this world fits "the submarine".'),
        ({"text": "Radio an", "language": "de"}, "only English"),
        ({"text": "a " * 2000}, "2,000 characters"),
        ({"text": 7, "context": [1]}, "heard nothing"),
    ],
)
def test_what_is_not_done_is_not_handled(port, data, reason):
    answer = exchange(port, Event("transcript", data))
    assert (answer.type, reason in answer.data["text"]) == ("not-handled", True)


@pytest.mark.parametrize(
    "raw", [b"GET / HTTP/1.1\r\n\r\n", b"[]\n", b"{}\n", b'{"type": "transcript", "data_length": 99999999999}\n']
)
def test_a_client_of_some_other_protocol_is_hung_up_on(port, raw):
    assert exchange(port, raw=raw) is None
    assert exchange(port, Event("describe")).type == "info"


def test_conversations_are_bounded_in_age_and_number(agent):
    agent.say("Is the radio on?", conversation_id="a")
    agent.now += wyoming.MAX_IDLE_SECONDS - 1
    assert agent.say("Is it on?", conversation_id="a") == "No."
    agent.now += wyoming.MAX_IDLE_SECONDS
    assert agent.say("Switch it on", conversation_id="a") is None
    for number in range(wyoming.MAX_CONVERSATIONS + 1):
        agent.say("Is the radio on?", conversation_id=str(number))
    assert agent.say("Is it on?", conversation_id="1") == "No."
    assert agent.say("Switch it on", conversation_id="0") is None


def test_with_no_id_the_turn_before_counts_only_for_what_needs_it(agent):
    assert agent.say("Switch on the lamp").startswith("Which one")
    assert agent.say("the one in the bedroom").startswith("I switched on")
    assert agent.say("Switch it off", peer="elsewhere") is None
    assert agent.say("Switch it off").startswith("I switched off")
    # This may be someone else, so the lamp that was just spoken of is not assumed.
    assert agent.say("Switch on the lamp").startswith("Which one")
    agent.now += wyoming.MAX_IDLE_SECONDS_WITHOUT_ID
    agent.say("2")
    assert agent.say("Is the lamp in the bedroom on?") == "No."


def test_it_needs_a_world_and_a_free_port(enquire, port):
    assert "--home-assistant" in enquire("assist").stderr
    assert "cannot listen" in enquire("assist", "-s", "flat", "--port", port).stderr
