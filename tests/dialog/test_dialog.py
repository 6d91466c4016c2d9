import json
import os
import pty
import subprocess
import sys

import pytest
from support import ROOT, short, world

import sed

SCRIPTS = sorted((ROOT / "scenarios").glob("*/*.dialog"))


def replies(scenario, *lines):
    chat = sed.Conversation(scenario)
    return [chat.say(line).reply for line in lines]


@pytest.fixture(scope="module")
def shrdlu():
    return sed.load(scenario="shrdlu")


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.name)
def test_the_shipped_scripts_replay(script):
    exchanges = list(sed.replay(script))
    assert all(each.expected for each in exchanges)
    assert [(each.said, each.reply) for each in exchanges if each.differs] == []


@pytest.mark.parametrize(
    ("text", "reply"),
    [
        ("Is the cup on the table?", "Yes."),
        ("Is the cup on the shelf?", "No."),
        ("Is the jug on the table?", "I don't know."),
        ("Is the cup blue?", "No."),
        ("Is the jug blue?", "I don't know."),
        ("Is there a spoon on the table?", "I don't know."),
        ("Is there anything on the table?", "Yes, the cup."),
        ("How many cups are on the table?", "One that I know of."),
        ("Where is the jug?", "I don't know."),
        ("What colour is the cup?", "Red."),
        ("What is the colour of the cup?", "Red."),
        ("Tell me where the cup is.", "On the table."),
        ("The cup is blue.", "No, that is not so: it contradicts the fact that the cup is red."),
        ("The cup is red.", "Yes, that's right."),
        ("The jug is blue.", "I understand that the jug is blue."),
    ],
)
def test_an_open_world_knows_what_it_does_not_know(text, reply):
    scene = world(':c a :Cup ; :on :t ; :colour "red" . :j a :Jug . :t a :Table . :s a :Shelf .')
    assert replies(scene, text) == [reply]


def test_rules_follow_the_world_and_facts_override_them(shrdlu):
    said = replies(
        shrdlu,
        "I own every block.",
        "I don't own anything that supports a pyramid.",
        "Do I own the red cube?",
        "Clear the red cube.",
        "Do I own the red cube?",
        "The blue block is not mine.",
        "Do I own the blue block?",
        "I own the blue block.",
    )
    assert said[2::2] == ["No.", "Yes.", "No."]
    assert said[-1].startswith("No, that is not so: it contradicts")


@pytest.mark.parametrize(
    ("lines", "reply"),
    [
        (["What is inside the box?"], "The blue pyramid."),
        (["The red pyramid belongs to me.", "Is the red pyramid mine?"], "Yes."),
        (["Lift the biggest block.", "What was on the red cube before you cleared it?"], "I never did that."),
    ],
)
def test_other_wordings(shrdlu, lines, reply):
    assert replies(shrdlu, *lines)[-1] == reply


def test_a_switch_is_no_place(flat):
    assert replies(flat, "Where is the black lamp?") == ["On the desk."]


def test_the_past(shrdlu):
    said = replies(
        shrdlu,
        "Put the red cube on the blue block.",
        "When did you lift the green pyramid?",
        "Where was the green pyramid before you put the red cube on the blue block?",
        "Have you touched the blue pyramid?",
        "Why did you move the box?",
        "There were no pyramids on the table before you moved the red cube.",
    )
    assert said[1:] == [
        "While I was putting the red cube on the blue block.",
        "On the red cube.",
        "No.",
        "I never did that, so there is nothing to explain.",
        "Yes, that's right.",
    ]


def test_on_top_of_is_asked_about_only_when_it_matters(shrdlu):
    chat = sed.Conversation(shrdlu)
    assert chat.say("How many things are on top of red blocks?").reply == "Two of them."
    chat.say("Put the blue pyramid on the cube that is on the biggest block.")
    assert chat.say("How many things are on top of red blocks?").status == "tied"
    assert chat.say("anywhere").reply == "Three of them."


def test_the_line_after_a_question_may_answer_it_or_move_on(shrdlu):
    chat = sed.Conversation(shrdlu)
    assert chat.say("Lift the pyramid.").status == "tied"
    assert "none of the options" in chat.say("the purple one").reply
    assert chat.say("Is the red pyramid in the box?").reply == "No."
    assert chat.say("2").status == "failed"


def test_a_definition_is_recognised_and_built(shrdlu):
    chat = sed.Conversation(shrdlu)
    assert "what to build" in chat.say("Build a stack.").reply
    chat.say("A keep is a stack of two green cubes and the blue pyramid.")
    assert [chat.say(line).reply for line in ("Is there a keep?", "Build one.", "How many keeps are there?")] == [
        "No.",
        "OK.",
        "One of them.",
    ]


def test_handlers_get_only_what_is_to_be_done(flat):
    chat, calls = sed.Conversation(flat), []
    chat.on("switch on")(lambda command: calls.append(short(command.entities("theme"))))
    chat.on("close")(lambda command: "Shut.")
    for line in (
        "Don't switch on the radio.",
        "Switch on the lamp.",
        "Switch on the radio and wash the green mug.",
        "If the heater is off, switch on the radio.",
        "Is the radio switched on?",
    ):
        chat.say(line)
    assert calls == []
    assert chat.say("If the heater is on, switch on the radio. Close the kitchen window.").reply == "OK. Shut."
    assert calls == [{"radio1"}]
    assert "do not know how" in chat.say("Wash the red mug.").reply


def test_undo(shrdlu):
    chat = sed.Conversation(shrdlu)
    before = chat.picture()
    for line in ("Put the red cube in the box.", "Where is it?"):
        chat.say(line)
    assert (chat.undo(), chat.picture(), chat.undo()) == (True, before, False)
    assert chat.say("Have you touched the red cube?").reply == "No."


SETTING_UP = [
    "I own every cube.",
    "A totem is a stack that contains a pyramid.",
    "Call the red cube Rex.",
    "Put Rex in the box.",
]
AFTERWARDS = {
    "Is it in the box?": "Yes.",
    "Do I own Rex?": "Yes.",
    "How many totems are there?": "One of them.",
    "What did Rex support before you cleared it?": "The green pyramid.",
    "Why did you move the green pyramid?": "To clear off Rex.",
    "Put the green pyramid on Rex.": "OK.",
    "Are there two totems?": "Yes, two of them:",
}


def assert_restored(chat):
    for line, reply in AFTERWARDS.items():
        assert reply in chat.say(line).reply


def test_a_saved_conversation_restores_the_world_definitions_and_history(shrdlu, tmp_path):
    chat = sed.Conversation(shrdlu)
    for line in SETTING_UP:
        chat.say(line)
    chat.save(tmp_path / "saved.json")
    assert_restored(sed.Conversation.load(tmp_path / "saved.json"))
    assert [path.name for path in tmp_path.iterdir()] == ["saved.json"]


def test_a_conversation_saved_in_format_1_still_opens():
    assert_restored(sed.Conversation.load(ROOT / "tests" / "cases" / "conversation-format-1.json"))


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("{", "bad-conversation"),
        ("[]", "bad-conversation"),
        ('{"kind": "semantic-enquiry-desk conversation", "format": 7}', "unknown-format"),
    ],
)
def test_a_bad_save_is_refused(tmp_path, content, code):
    (tmp_path / "saved.json").write_text(content)
    with pytest.raises(sed.SedError) as error:
        sed.Conversation.load(tmp_path / "saved.json")
    assert error.value.code == code


def test_chat_through_a_pipe(enquire):
    lines = [
        "Lift the pyramid.",
        "red",
        "/save s.json",
        "/undo",
        "What are you holding?",
        "/load s.json",
        "What are you holding?",
        "/load gone",
        "/explain",
    ]
    results = [
        json.loads(line)
        for line in enquire("chat", "-s", "shrdlu", "--json", stdin="\n".join(lines)).stdout.splitlines()
    ]
    assert [each["status"] for each in results] == ["tied", *["ok"] * 6, "failed", "ok"]
    assert results[1]["moves"] == [{"entity": "urn:sed:shrdlu:b5", "to": "hand"}]
    assert [results[at]["reply"] for at in (4, 6)] == ["Nothing.", "The red pyramid."]


def test_chat_at_a_terminal_draws_each_move():
    master, slave = pty.openpty()
    command = [sys.executable, "-m", "sed", "chat", "-s", "shrdlu"]
    with subprocess.Popen(command, stdin=slave, stdout=slave, stderr=slave) as process:
        shown = b""
        for line in (b"Lift the red pyramid.\n", b"/quit\n"):
            start = len(shown)
            while b"> " not in shown[start:]:
                shown += os.read(master, 65536)
            os.write(master, line)
        assert process.wait(60) == 0
    assert (shown.count(b"from above"), shown.count(b"in the hand")) == (2, 1)


def test_replay_shows_differences(enquire, tmp_path):
    (tmp_path / "a.dialog").write_text("scenario flat\n> Is the radio on?\n< no.\n> Is the heater on?\n< No.\n")
    done = enquire("replay", "a.dialog")
    assert (done.returncode, done.stdout) == (
        1,
        "a.dialog:4: > Is the heater on?\n- No.\n+ Yes.\n2 turns, 1 different\n",
    )
    (tmp_path / "b.dialog").write_text("> Hello.\nstray\n")
    assert "b.dialog:2" in enquire("replay", "b.dialog").stderr


def test_a_condition_with_no_verb_is_not_taken_as_met():
    conversation, done = sed.Conversation(sed.load(scenario="flat")), []
    conversation.on("switch on")(done.append)
    turn = conversation.say("If necessary, switch on the radio.")
    assert (turn.status, [each.code for each in turn.diagnostics], done) == ("ok", ["condition"], [])


def test_a_landmark_is_not_described_by_what_it_holds():
    facts = """:rack1 a :Rack ; :in :freezer . :freezer a :Freezer . :rack2 a :Rack ; :on :bench . :bench a :Bench .
        :tube1 a :Tube ; :in :rack1 . :tube2 a :Tube ; :in :rack2 . :freezer :in :lab . :lab a :Room ."""
    assert replies(world(facts), "Which tube is in the lab?") == ["The tube in the rack in the freezer."]


HALL = """:den a :Room . :hall a :Room . :ann a :Helpers . :bob a :Helpers .
:fan a :Fan ; :in :den ; :isOn false . :kettle a :Kettle ; :in :den ; :isOn false .
:window a :Window ; :in :hall ; :isOpen true ."""


@pytest.mark.parametrize(
    ("said", "changed"),
    [
        ("If the kettle is off, switch it on.", "kettle"),
        ("Unless the kettle in the den is on, switch it on.", "kettle"),
        ("If the window is open, close it.", "window"),
        ("If the window is open, switch it on.", "fan"),
    ],
)
def test_a_pronoun_looks_to_its_own_condition_before_the_last_turn(said, changed):
    chat = sed.Conversation(world(HALL))
    chat.say("Switch off the fan.")
    assert short(each.entity for each in chat.say(said).effects) == {changed}


@pytest.mark.parametrize(
    ("said", "reply"),
    [
        ("Move the fan to the hall.", "I moved the fan to the hall."),
        ("Put the fan in the hall.", "I put the fan in the hall."),
        ("Switch on the dishwasher.", 'Nothing known fits "the dishwasher". Nothing was done.'),
        ("Switch off everything in the den except the fan and the kettle.", "That leaves nothing to do."),
        ("Don't switch off the fan.", "OK, I won't."),
        ("Wash the kettle.", 'I understand, but I do not know how to "wash" that.'),
        ("Describe the scene.", "I know of two helpers, two rooms, one fan, one kettle and one window."),
    ],
)
def test_a_reply_says_what_happened_in_plain_english(said, reply):
    assert replies(world(HALL), said) == [reply]
