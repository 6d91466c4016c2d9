"""A conversation whose world is kept by a program."""

from dataclasses import replace

import pytest
from support import PREFIXES, world

import sed

HOME = """
:hall a :Room . :study a :Room .
:a a :Light ; rdfs:label "Hall Lamp" ; :in :hall ; :state "off" ; :brightness 20 .
:b a :Light ; rdfs:label "Study Lamp" ; :in :study ; :state "off" ; :brightness 20 .
"""


@pytest.fixture(scope="module")
def home():
    return world(HOME, closed=True)


def changed(scenario, old, new):
    return scenario.with_facts(turtle=PREFIXES + new).without_facts(turtle=PREFIXES + old)


def test_the_focus_outlasts_a_change(home):
    chat = sed.Conversation(home)
    assert chat.say("Is the hall lamp on?").found is False
    chat.follow(changed(home, ':a :state "off" .', ':a :state "on" .'))
    assert chat.say("Is it on?").found is True
    assert not chat.undo()


def test_an_open_question_is_answered_in_the_later_world(home):
    chat = sed.Conversation(home)
    assert chat.say("Brighten the lamp by 10%.").status == "tied"
    chat.follow(changed(home, ":b :brightness 20 .", ":b :brightness 70 ."))
    assert [(each.entity, each.value) for each in chat.say("the second").effects] == [("urn:t:b", 80)]


def test_a_question_whose_options_have_changed_is_dropped(home):
    chat = sed.Conversation(home)
    chat.say("Switch on the lamp.")
    chat.follow(home.with_facts(turtle=PREFIXES + ':aa a :Light ; rdfs:label "Piano Lamp" ; :state "off" .'))
    assert chat.say("2").effects == ()


def test_what_was_told_is_kept_until_the_world_says_otherwise(home):
    chat = sed.Conversation(home)
    chat.follow(home)
    assert chat.say("The hall lamp is broken.").reply == "I understand that Hall Lamp is broken."
    chat.say("Make the study lamp red.")
    chat.follow(changed(home, ":b :brightness 20 .", ":b :brightness 70 ."))
    assert chat.say("Which lamps are broken?").found == ("urn:t:a",)
    assert not chat.say("Is the study lamp red?").found


def test_a_receipt_is_worded_and_only_what_was_done_is_taken_back(home):
    chat = sed.Conversation(home)
    chat.on_effects(lambda effects: sed.Receipt(effects[:1], "The other is unplugged." * (len(effects) > 1)))
    turn = chat.say("Switch on all the lamps.")
    assert (turn.reply, turn.declined) == ("I switched on Hall Lamp. The other is unplugged.", False)
    assert chat.say("Which lamps are on?").found == ("urn:t:a",)
    assert chat.say("Undo that.").reply == "I switched off Hall Lamp."


def test_a_receipt_may_give_another_value_or_nothing(home):
    chat = sed.Conversation(home)
    chat.on_effects(lambda effects: sed.Receipt((replace(effects[0], value=50),)))
    assert chat.say("Set the hall lamp to 47%.").reply == "I set the brightness of Hall Lamp to 50%."
    chat.on_effects(lambda effects: sed.Receipt((), "It is unplugged."))
    turn = chat.say("Set it to 10%.")
    assert (turn.reply, turn.declined) == ("It is unplugged.", True)
    assert chat.say("How bright is it?").found == (50,)


def test_a_receipt_of_something_else_is_an_error(home):
    chat = sed.Conversation(home)
    chat.on_effects(lambda effects: sed.Receipt((sed.Effect("urn:t:b", "state", "on"),)))
    with pytest.raises(sed.SedError, match="not asked for"):
        chat.say("Switch on the hall lamp.")
