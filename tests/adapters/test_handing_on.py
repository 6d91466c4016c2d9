"""What `enquire assist` hands on to another of Home Assistant's agents, and what it keeps back."""

import pytest
from imitation_home import TOKEN, ImitationHome, Refusal
from wyoming.event import Event

import sed
from sed.adapters import wyoming
from sed.adapters.home_assistant.home import Home


@pytest.fixture
def real():
    home = ImitationHome()
    home.add("light.a", "on", friendly_name="Desk Lamp", supported_color_modes=["brightness"], brightness=100)
    home.add("light.b", "on", friendly_name="Wall Lamp")
    home.add("lock.l", "locked", friendly_name="Back Door")
    home.add("todo.l", "2", friendly_name="Shopping List")
    yield home
    home.close()


@pytest.fixture
def connect(real, empty):
    homes = []

    def connected(other=None, **options):
        homes.append(home := Home(real.url, TOKEN, empty, **options))
        agent = wyoming.Agent(lambda: home.conversation().say, str, hand_on=home.other_agent(other))

        def say(text, language="en", **context):
            answer = agent.answer(Event("transcript", {"text": text, "language": language, "context": context}), "")
            return answer.type, answer.data["text"]

        return say

    yield connected
    for home in homes:
        home.close()


@pytest.mark.parametrize(
    "text",
    [
        "Set a timer for five minutes",
        "Set a timer for an hour, if you would",
        "Cancel the timer",
        "Are there any timers?",
        "Add milk to the shopping list",
        "What is on the shopping list?",
        "What's the weather like?",
        "What time is it?",
        "Turn off the desk lamp in ten minutes",
        "Good morning",
        "I am going to bed",
        "Frobnicate",
    ],
)
def test_what_we_do_nothing_with_gets_the_other_agents_reply(real, connect, text):
    real.replies[text] = "Done."
    assert (connect()(text), real.calls) == (("handled", "Done."), [])


@pytest.mark.parametrize(
    "text",
    [
        "Turn off the desk lamp",
        "Is the desk lamp off?",
        "Turn off the lamp",
        "Unlock the back door, no, forget it",
        "Unlock the back door. Never mind.",
        "Unlock the back door, belay that",
        "Is there smoke?",
        "Don't unlock the back door",
        "don’t you dare go and unlock that there back door",
        "Unlock the back door if the desk lamp is off",
        "Turn off the lights except the lava lamp",
        "Turn off the lights in an hour but not the desk lamp",
        "Set the desk lamp to 150%",
        "Dim the wall lamp",
    ],
)
def test_what_was_done_asked_answered_or_refused_for_a_reason_is_kept_back(real, connect, text):
    connect()(text)
    assert real.handed_on == []


@pytest.mark.parametrize(
    ("text", "refusal"),
    [
        ("Switch on the submarine", 'Sorry, nothing in this world fits "the submarine".'),
        ("the the of under", "Sorry, I did not understand that."),
        ("Turn off the desk lamp in an hour", 'I did nothing: I can act only now, and not "in an hour".'),
        ("Turn off the desk lamp twice", 'I did not understand "twice".'),
        ("Dim the wall lamp", "Wall Lamp cannot be dimmed."),
    ],
)
def test_a_refusal_is_one_short_sentence(connect, text, refusal):
    assert connect()(text) == ("not-handled", refusal)


def test_the_device_and_satellite_go_with_it_but_not_our_id_for_the_conversation(real, connect):
    say = connect()
    for _ in range(2):
        say("Set a timer", conversation_id="ours", device_id="d", satellite_id="s")
    fields = ("agent_id", "device_id", "satellite_id", "language", "conversation_id")
    assert [[each[field] for field in fields] for each in real.handed_on] == [
        ["conversation.home_assistant", "d", "s", "en", conversation] for conversation in (None, "theirs")
    ]


def test_fields_that_an_older_release_refuses_are_left_off(real, connect):
    def refuse(request):
        if "satellite_id" in request:
            raise Refusal("invalid_format", "extra keys not allowed")

    real.meddle, real.replies["Set a timer"] = refuse, "Done."
    assert connect()("Set a timer", device_id="d", satellite_id="s") == ("handled", "Done.")
    assert [each["device_id"] for each in real.handed_on] == ["d"]


def test_the_answer_to_its_question_goes_back_to_it_and_so_does_another_language(real, connect):
    real.replies |= {"Order a pizza": "Anything else?", "Unlock the back door": "No.", "Licht an": "Gut."}
    say = connect("conversation.chatty")
    say("Order a pizza", conversation_id="a")
    assert (say("Unlock the back door", conversation_id="a"), real.calls) == (("handled", "No."), [])
    assert say("Unlock the back door", conversation_id="a") == ("handled", "I unlocked Back Door.")
    assert say("Licht an", "de") == ("handled", "Gut.")
    assert {each["agent_id"] for each in real.handed_on} == {"conversation.chatty"}


def test_it_never_hands_on_to_itself(real, connect):
    say = connect("conversation.renamed")
    real.entries["conversation.renamed"] = {"platform": "wyoming", "original_name": "Enquiry Desk"}
    assert "this agent itself" in say("Set a timer")[1]
    with pytest.raises(sed.SedError, match="this agent itself"):
        connect("conversation.renamed")
    with pytest.raises(sed.SedError, match="no conversation agent"):
        connect("01JENTRY")
    assert real.handed_on == []


@pytest.mark.parametrize(("added", "most"), [("", 1), (" now", 8)])
def test_an_agent_that_hands_it_back_makes_no_loop(flat, added, most):
    def hand_back(speech, _conversation):
        heard.append(speech.text)
        agent.answer(Event("transcript", {"text": speech.text + added}), "")
        return wyoming.OtherReply("", is_error=True, is_understood=False)

    heard, agent = [], wyoming.Agent(wyoming.SharedWorld(flat).listener, str, hand_on=hand_back)
    assert agent.answer(Event("transcript", {"text": "Set a timer"}), "").type == "not-handled"
    assert len(heard) == most


def test_a_dry_run_hands_nothing_on_and_silence_is_not_called_failure(real, connect):
    assert connect(dry_run=True)("Set a timer")[1].startswith("Dry run: this would be handed on")
    assert real.handed_on == []
    real.meddle = lambda request: request["type"] == "conversation/process"
    assert "may or may not" in connect(timeout=1)("Set a timer")[1]
