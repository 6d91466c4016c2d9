"""What a command sets: all of it, or none of it."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, codes, world

import sed

CASES = ROOT / "tests" / "cases"


@pytest.fixture(scope="module")
def workshop():
    return sed.load(CASES / "workshop.ttl")


def name(term):
    return str(term).rpartition(":")[2]


def effects(result):
    """As "kiln.state=off", with "+5" for a change and "@" before the words that say when."""
    return " ".join(
        f"{name(each.entity)}.{each.attribute}={name(each.value)}"
        + (f"{each.change:+g}" if each.change else "")
        + (f"@{each.when.text}" if each.when else "")
        for each in result.effects
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # Quantities.
        ("Set the chiller to -2.5 degrees.", "chiller.temperature=-2.5"),
        ("Set the chiller to minus two point five", "chiller.temperature=-2.5"),
        ("Set the kiln to 1,050 degrees.", "kiln.temperature=1050"),
        ("Raise the kiln temperature to nine hundred and fifty.", "kiln.temperature=950"),
        ("Turn the kiln down by fifty degrees.", "kiln.temperature=850-50"),
        ("Make the kiln 10 degrees hotter.", "kiln.temperature=910+10"),
        ("Turn the radio up 5.", "radio.volume=35+5"),
        ("Dim the bench light by 20.", "spot.brightness=40-20"),
        ("Turn the radio up a bit.", "radio.volume=40+10"),
        ("Change the chiller from 5 to 3.", "chiller.temperature=3"),
        ("Open the drain valve halfway.", "valve.position=50"),
        ("Set the extractor to max.", "extractor.speed=100"),
        ("Set the wheel speed to 40 rpm.", "wheel.speed=40"),
        ("Make the bench light warm white.", "spot.color_temperature=2700"),
        ("Set the bench light to be green.", "spot.color=green"),
        ("Turn the kiln down a degree.", "kiln.temperature=899-1"),
        # Speech.
        ("Go ahead and close the skylight.", "skylight.state=closed"),
        ("When you get a sec, close the skylight thx", "skylight.state=closed"),
        ("The skylight needs closing.", "skylight.state=closed"),
        ("The radio needs turning down.", "radio.volume=20-10"),
        ("switch off the kiln the radio and the chiller", "chiller.state=off kiln.state=off radio.state=off"),
        (
            "switch off the kiln the radio the wheel and the chiller",
            "chiller.state=off kiln.state=off radio.state=off wheel.state=off",
        ),
        ("Switch on whichever pump is off.", "pump2.state=on"),
        ("Stop the pumps that are running.", "pump1.state=off"),
        ("Start the pumps that aren't running.", "pump2.state=on"),
        # Times.
        ("Switch on the extractor in half an hour.", "extractor.state=on@in half an hour"),
        ("Switch on the wheel for ten minutes.", "wheel.state=on wheel.state=off@for ten minutes"),
        ("Every Friday, open the drain valve.", "valve.state=open@Every Friday"),
        ("Close the skylight when it rains.", "skylight.state=closed@when it rains"),
        ("Set the chiller to 3 overnight.", "chiller.temperature=3@overnight"),
        # Conditions.
        ("Switch off the kiln unless the extractor is on.", "kiln.state=off"),
        ("If the extractor is off, switch it on, otherwise close the skylight.", "extractor.state=on"),
        ("If the extractor is on, switch it off, otherwise close the skylight.", "skylight.state=closed"),
        ("Start the wheel if the kiln is on or the gate is open.", "wheel.state=on"),
        ("Is the skylight open? If so, close it.", "skylight.state=closed"),
        ("Turn off the kiln if it is hotter than 800 degrees.", "kiln.state=off"),
        # Exceptions.
        ("Switch off all the lights but the bench light.", "bulb.state=off desk_lamp.state=off strip.state=off"),
        ("Switch off all lights apart from the one in the office.", "bulb.state=off spot.state=off strip.state=off"),
        ("Turn off the lights. Except the bench light.", "strip.state=off"),
        ("Turn off the lights but leave the bench light on.", "strip.state=off"),
        ("Except for the kiln, switch off everything in the yard.", "pump1.state=off pump2.state=off"),
        ("Put the bowls in the crate except the green one.", "bowl1.location=crate bowl3.location=crate"),
        ("everything off in the office except the radio", "desk_lamp.state=off"),
        ("lights off in the studio and the office except the lamp", "spot.state=off strip.state=off"),
        ("Switch off the lights in all the rooms except the studio.", "bulb.state=off desk_lamp.state=off"),
        ("Switch on the wheel instead of the extractor.", "wheel.state=on"),
        # Shared words, and second thoughts.
        ("Switch off the studio and office lights.", "desk_lamp.state=off spot.state=off strip.state=off"),
        ("Switch the extractor on and the kiln off.", "extractor.state=on kiln.state=off"),
        ("Set the wheel to 40 and the extractor to 80.", "wheel.speed=40 extractor.speed=80"),
        ("Start pumps 1 and 2.", "pump1.state=on pump2.state=on"),
        ("Switch the kiln off and on again.", "kiln.state=off kiln.state=on"),
        ("Start pump 1, sorry, pump 2.", "pump2.state=on"),
        ("Unlock the gate, or rather, lock it.", "gate.state=locked"),
        ("Don't open the gate, but close the skylight.", "skylight.state=closed"),
        # Speech.
        ("hey computer office lights off", "desk_lamp.state=off"),
        ("bench light fifty percent", "spot.brightness=50"),
        ("brightness bench light 20%", "spot.brightness=20"),
        ("I need the skylight closed.", "skylight.state=closed"),
        ("See to it that the gate is locked", "gate.state=locked"),
        ("it's too bright in here", "spot.brightness=50-10 strip.brightness=90-10"),
        ("make the studio blue", "spot.color=blue strip.color=blue"),
        ("turn on ceiling strip open drain valve", "strip.state=on valve.state=open"),
        # Which things.
        ("Switch off the lights.", "spot.state=off strip.state=off"),
        ("Switch off all the lights.", "bulb.state=off desk_lamp.state=off spot.state=off strip.state=off"),
        ("Switch off everything in the office.", "desk_lamp.state=off radio.state=off"),
        ("Turn off any light that is brighter than 50.", "spot.state=off strip.state=off"),
        ("Put a bowl in the crate.", "bowl1.location=crate"),
        ("Take the brush and put it in the crate.", "brush.location=crate"),
        ("Set the chiller to three below zero.", "chiller.temperature=-3"),
        ("Turn off the lights, but leave the bench light alone.", "strip.state=off"),
        ("if the kiln is on stop pump 1 else start pump 2", "pump1.state=off"),
        ("could we have the wheel on", "wheel.state=on"),
        ("lights out in the office", "desk_lamp.state=off"),
        ("no need to stop pump 1 just start pump 2", "pump2.state=on"),
        ("If the kiln is on, start the wheel and pump 2, else open the gate.", "pump2.state=on wheel.state=on"),
        ("stop the kiln if the gate is open otherwise set it to 800", "kiln.temperature=800"),
        ("Lock the gate unless somebody is in the yard.", "gate.state=locked"),
        ("turn the wheel on every two hours", "wheel.state=on@every two hours"),
        ("wait five minutes then start the wheel", "wheel.state=on@wait five minutes"),
        ("Raise the chiller by half a degree.", "chiller.temperature=5.5+0.5"),
        ("make the bench light blue", "spot.color=blue"),
        ("Turn off anything that is hotter than 800 degrees.", "kiln.state=off"),
        ("Arm the alarm.", "alarm.isArmed=True"),
        ("Disarm the alarm.", "alarm.isArmed=False"),
    ],
)
def test_what_a_command_sets(workshop, text, expected):
    result = workshop.interpret(text)
    assert (result.status, effects(result)) == ("ok", expected)


@pytest.mark.parametrize(
    "text",
    [
        "Never open the gate.",
        "Don't open the gate or the skylight.",
        "Start neither pump.",
        "If the extractor is on, switch off the kiln and close the skylight.",
        "Start the wheel if the kiln is on and the gate is open.",
        "If Mira is asleep, switch off the radio.",
        "Should the kiln be off, switch on the extractor.",
        "Unlock the gate. Actually, forget it.",
        "Unlock the gate. Actually no.",
        "Unlock the gate. I take that back.",
        "Turn off the lights, the bench light excepted.",
        "He said open the gate.",
        "I might want the kiln off.",
        "Remind me to open the gate.",
        "Can the gate be opened?",
        "Switch off the cellar lights.",
        "Switch off the red lights.",
        "Switch off most of the lights.",
        "Switch off the second kiln.",
        "Switch on the kiln in the yard.",
        "Switch off the kiln and the flux capacitor.",
        "Switch off the kiln and sing a song.",
        "Turn up the volume of the piano.",
        "Set the radio volume to 150.",
        "Set the radio volume to at least 20.",
        "Set the chiller to 2,5.",
        "Switch on the extractor from 5 to 6.",
        "Put the white bowl in the crate without breaking it.",
        "Stop.",
        "turn on the wheel now and the extractor in ten minutes",
        "make it warmer in the office",
        "Turn off all the lights unless they are in the office.",
        "Turn off all lights that Mira is not using.",
        "Put five bowls in the crate.",
        "Put the white bowl in the crate or on the bench.",
        "Switch off the kiln at dinner.",
        "Switch off the kiln in an emergency.",
        "Switch off the kiln on my mark.",
    ],
)
def test_nothing_is_set_and_no_handler_of_effects_is_called(workshop, text):
    chat, calls = sed.Conversation(workshop), []
    chat.on_effects(calls.append, delayed=True)
    assert (chat.say(text).effects, calls) == ((), [])


@pytest.mark.parametrize(
    "text", ["Start pump 1 or pump 2.", "Start the pump.", "Close the skylight and stop the kiln at 9."]
)
def test_doubt_about_what_to_do_is_a_question(workshop, text):
    result = workshop.interpret(text)
    assert (result.status, result.effects) == ("tied", ())


def test_the_diagnostic_quotes_the_words_that_were_not_understood(workshop):
    result = workshop.interpret("Open the drain valve twice.")
    assert [each.span.text for each in result.diagnostics if each.code == "not-understood"] == ["twice"]


def test_an_effect_in_json(workshop):
    result = workshop.interpret("Turn the kiln down by 50 degrees in two hours.").to_dict()
    (effect,) = json.loads(json.dumps(result["effects"]))
    assert effect.pop("when").items() >= {"text": "in two hours", "after": 7200}.items()
    assert (
        effect.items()
        >= {
            "entity": "urn:workshop:kiln",
            "attribute": "temperature",
            "value": None,
            "change": -50,
            "unit": "°",
            "property": "urn:workshop:temperature",
        }.items()
    )


COMMANDS = [
    "switch off the kiln",
    "switch off all the lights",
    "set the chiller to 3 degrees",
    "open the drain valve",
    "turn up the radio volume",
    "put all the bowls in the crate",
    "office lights off",
    "close the skylight and start pump 2",
]
# Adjectives are left out: one that nothing bears out is overlooked, with a warning, where there is just one such thing.
INSERTED = [
    "not",
    "never",
    "tomorrow",
    "in an hour",
    "at midnight",
    "if it snows",
    "giraffe",
    "yodel",
    "backwards",
    "twice",
]


@given(st.sampled_from(COMMANDS), st.sampled_from(INSERTED), st.integers(0, 8))
def test_a_word_put_into_a_command_changes_its_effects_or_is_owned_up_to(workshop, command, word, place):
    words = command.split()
    before = workshop.interpret(command).effects
    after = workshop.interpret(" ".join([*words[:place], word, *words[place:]]))
    assert before
    assert after.effects != before or codes(after) & {"unverified", "passed-over"}


@pytest.mark.parametrize("command", [each for each in COMMANDS if " all " in each])
@pytest.mark.parametrize("exception", ["except", "but", "apart from", ", but not", ", other than"])
def test_an_exception_changes_the_effects(workshop, command, exception):
    spared, phrase = ("spot", "the bench light") if "lights" in command else ("bowl2", "the green one")
    before, after = (workshop.interpret(each).effects for each in (command, f"{command} {exception} {phrase}"))
    assert after == tuple(each for each in before if name(each.entity) != spared) != before


def test_a_user_adds_a_verb_with_its_effect_in_one_line(tmp_path):
    (tmp_path / "own.lex").write_text("format 1\neffect douse = state off\n")
    scenario = sed.load(CASES / "workshop.ttl", words=[tmp_path / "own.lex"])
    assert effects(scenario.interpret("Douse the kiln.")) == "kiln.state=off"


def test_a_whole_label_wins_over_its_parts():
    home = world(
        ':a a :Light ; rdfs:label "Under Stairs 2" . :b a :Light ; rdfs:label "Lumio Kitchen" . :k a :Kitchen .'
    )
    assert effects(home.interpret("set under stairs 2 to 30%")) == "a.brightness=30"
    assert effects(home.interpret("switch on lumio kitchen")) == "b.state=on"


def test_with_no_handler_the_conversations_own_world_changes(workshop):
    chat = sed.Conversation(workshop)
    assert chat.say("Switch on the wheel.").reply == "I switched on the wheel."
    assert chat.say("Is it on?").found is True
    assert chat.say("What did you just do?").reply == "I switched on the wheel."
    assert chat.undo()
    assert chat.say("Is the wheel on?").found is False


def test_a_deed_can_be_reversed_or_corrected_in_a_later_turn(workshop):
    chat = sed.Conversation(workshop)
    chat.say("Put the brush in the crate.")
    assert effects(chat.say("Put it back.")) == "brush.location=office"
    chat.say("Stop the pump.")
    chat.say("Pump 1")
    chat.say("No, the other one.")
    assert [chat.say(f"Is pump {number} on?").found for number in (1, 2)] == [True, False]


def test_a_handler_gets_all_the_effects_of_an_utterance_at_once(workshop):
    chat, calls = sed.Conversation(workshop), []
    chat.on_effects(calls.append)
    turn = chat.say("Close the skylight and put a bowl in the crate.")
    assert calls == [turn.effects]
    assert effects(turn) == "skylight.state=closed bowl1.location=crate"


def test_delayed_effects_go_only_to_a_handler_that_takes_them(workshop):
    text, calls = "Close the skylight. Switch off the kiln in an hour.", []
    chat = sed.Conversation(workshop)
    chat.on_effects(calls.append)
    turn = chat.say(text)
    assert (turn.declined, calls, chat.say("Is the skylight open?").found) == (True, [], True)
    assert "in an hour" in turn.reply
    chat.on_effects(calls.append, delayed=True)
    chat.say(text)
    assert [each.when and each.when.after for each in calls[0]] == [None, 3600]
    assert chat.say("Is the kiln on?").found is True


def test_if_the_handler_raises_the_world_is_unchanged(workshop):
    chat = sed.Conversation(workshop)

    @chat.on_effects
    def fail(effects):
        raise OSError("the relay is stuck")

    with pytest.raises(OSError, match="stuck"):
        chat.say("Switch off the kiln.")
    assert chat.say("Is the kiln on?").found is True


def test_a_verbs_handler_is_not_called_with_a_role_that_it_does_not_honour(workshop):
    chat, calls = sed.Conversation(workshop), []
    chat.on("wash", roles=["theme"])(calls.append)
    assert chat.say("Wash the white bowl with the brush.").declined
    assert not chat.say("Wash the white bowl.").declined
    assert [each.entities("theme") for each in calls] == [("urn:workshop:bowl1",)]


def test_a_handler_for_fetching_is_called_though_the_words_could_ask_for_a_list(workshop):
    chat, calls = sed.Conversation(workshop), []
    chat.on("fetch")(calls.append)
    chat.say("Fetch the bowls.")
    assert [len(each.entities("theme")) for each in calls] == [3]


@pytest.mark.parametrize(
    ("words", "at"), [("every night at 11", "23:00"), ("at 7 tonight", "19:00"), ("at 2 at night", "02:00")]
)
def test_the_part_of_the_day_settles_the_hour(workshop, words, at):
    assert [each.when.at for each in workshop.interpret(f"Lock the gate {words}.").effects] == [at]


def test_a_name_with_another_modifier_is_offered_and_not_taken():
    stage = world(":fog_machine a :Machine . :left_lamp a :Lamp . :right_lamp a :Lamp .")
    assert (
        stage.interpret("turn on the bubble machine").question.text
        == 'Do you mean fog machine by "the bubble machine"?'
    )
    assert effects(stage.interpret("turn on the left lamp, sorry, the right one")) == "right_lamp.state=on"


@pytest.mark.parametrize(
    "text",
    [
        "Set the bench light.",
        "The skylight needs closing?",
        "The skylight doesn't need closing.",
        "The skylight never needs closing.",
        "I wonder if the skylight needs closing.",
    ],
)
def test_what_only_resembles_a_request_sets_nothing(workshop, text):
    assert effects(workshop.interpret(text)) == ""


@pytest.mark.parametrize("text", ["Does the side door need locking?", "Which locks need locking?"])
def test_a_question_about_what_needs_doing_is_refused(text):
    result = world(':side_door a :Lock ; :state "unlocked" .').interpret(text)
    assert (result.status, result.found, result.effects) == ("failed", None, ())
    assert "locking" in result.diagnostics[0].message


def test_a_verb_in_a_name_can_modify_its_noun():
    shed = world(":left_grow_light a :Light . :right_grow_light a :Light . :door_light a :Light .")
    result = shed.interpret("Both grow lights to full brightness.")
    assert effects(result) == "left_grow_light.brightness=100 right_grow_light.brightness=100"


def test_a_thing_is_not_put_beside_itself():
    result = world(":p a :Phone . :d a :Drawer .").interpret("Place the phone in front of the phone.")
    assert (result.status, result.diagnostics[0].code, result.effects) == ("failed", "impossible", ())


def test_a_statement_among_devices_says_that_it_sets_nothing():
    result = sed.Conversation(world(":l a :Lamp .")).say("I want a biscuit.")
    assert (result.status, [diagnostic.code for diagnostic in result.diagnostics]) == ("ok", ["no-effect"])
