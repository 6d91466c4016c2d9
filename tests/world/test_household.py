"""What any home is taken to mean: true answers and safe actions in an untidy one."""

import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, codes, short, world

import sed

UNTIDY = ROOT / "tests" / "cases" / "untidy.ttl"


@pytest.fixture(scope="module")
def home():
    return sed.load(UNTIDY)


def effects(result):
    """As "tv.state=off", or "tv.volume+10" for a change."""
    return " ".join(
        f"{each.entity.rpartition(':')[2]}.{each.attribute}"
        + (f"{each.change:+g}" if each.change else f"={each.value}")
        for each in result.effects
    )


def answer(result):
    assert result.status == "ok"
    return short(map(str, result.found)) if isinstance(result.found, tuple) else result.found


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        # Detectors.
        ("Is there a leak?", True),
        ("Is there a leak in the kitchen?", False),
        ("Where is the leak?", {"cellar"}),
        ("Is there water in the cellar?", True),
        ("Is the cellar wet?", True),
        ("Is there smoke in the hall?", False),
        ("Is there a fire?", False),
        ("Is the smoke alarm triggered?", False),
        ("Is there motion in the hall?", False),
        ("Which rooms have motion?", {"den"}),
        ("Is the sink leak on?", False),
        ("Is the burglar alarm armed?", True),
        ("Is the burglar alarm on?", True),
        ("Is there smoke?", False),
        ("Is smoke detected in the hall?", False),
        ("Has motion been detected in the den?", True),
        ("Is the smoke alarm going off?", False),
        ("Has the burglar alarm gone off?", False),
        ("Is the water on?", True),
        ("Do we have a leak?", True),
        ("Any smoke in the hall?", False),
        ("Is the kitchen dry?", True),
        ("Is anything moving in the den?", True),
        ("What's the status of the boiler leak sensor?", {"wet"}),
        # Doors.
        ("Are all the doors locked?", True),
        ("Is everything locked?", True),
        ("Are all the doors closed?", False),
        ("Did I lock the front door?", True),
        ("Have I left the patio door open?", True),
        ("Is the front door locked?", True),
        ("Is the front door open?", False),
        ("Is the back door closed?", True),
        ("Is the back door in the kitchen?", True),
        ("Which doors are open?", {"patio"}),
        ("How many doors are there?", {"3"}),
        # People.
        ("Is Ben home?", True),
        ("Is Ola home?", False),
        ("Is Kim at work?", True),
        ("Who is away?", {"kim", "ola"}),
        ("How many people are home?", {"1"}),
        ("Who is home?", {"ben"}),
        ("Who's at home?", {"ben"}),
        ("Is anyone in the den?", True),
        # Rooms.
        ("What is the thermostat set to?", {"20"}),
        ("What temperature is the AC set to?", {"21"}),
        ("What is the thermostat's setpoint?", {"20"}),
        ("What is the target temperature of the AC?", {"21"}),
        ("What's the temperature in the bedroom?", {"17.5"}),
        ("How warm is it in the study?", {"19.5"}),
        ("How warm is it in the bedroom?", {"17.5"}),
        ("What's the temperature in the den?", {"22"}),
        ("What's the temperature in the cellar?", None),
        ("What is the freezer temperature?", {"-18"}),
        # Groups and modes.
        ("Which lights are on?", {"floor_lamp", "table_lamp", "pendant"}),
        ("Is cosy corner on?", True),
        ("Switch off cosy corner. Is cosy corner on?", False),
        ("What mode is the AC in?", {"heat"}),
        ("Is the AC on heat?", True),
    ],
)
def test_answers_are_true(home, question, expected):
    assert answer(home.interpret(question)) == expected


@pytest.mark.parametrize(
    "question",
    [
        "Is there gas?",
        "Is there carbon monoxide?",
        "Is there smoke in the kitchen?",
        "Is there a leak upstairs?",
        "Is the study wet?",
        "Is there motion in the study?",
        "Is the bedroom window open?",
        "Is there no smoke in the kitchen?",
        "Are all the windows closed?",
        "Are any windows open?",
        "How many windows are open?",
        "Is the patio door locked?",
        "Is the bed light on?",
        "Is Ben in the kitchen?",
        "Is anyone in the hall?",
    ],
)
def test_no_is_not_said_for_want_of_a_sensor(home, question):
    result = home.interpret(question)
    assert (result.status, result.found, "uncertain" in codes(result)) == ("ok", None, True)
    assert home.interpret(f"I like tea. {question}").found is None


@pytest.mark.parametrize(
    "question",
    [
        "What is on the shopping list?",
        "What is on the TV?",
        "What time is it?",
        "How much is left in the gas detector?",
    ],
)
def test_what_no_record_holds_is_not_answered(home, question):
    assert home.interpret(question).found is None


def test_a_thermostats_setting_is_not_its_rooms_temperature():
    hall = world(":hall a :Room . :t a :Thermostat ; :in :hall ; :temperature 21 .", closed=True)
    assert hall.interpret("What is the temperature in the hall?").found is None


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("Turn off the kitchen lights except the pendant", "strip.state=off"),
        ("Turn off the lights in the den except cosy corner", "big_light.state=off"),
        ("Turn off the lights in the den but leave cosy corner on", "big_light.state=off"),
        ("Stop the kitchen", "kitchen_speaker.state=paused"),
        ("Run the good night routine", "good_night.state=on"),
        ("Hang on, pause the kitchen speaker", "kitchen_speaker.state=paused"),
        ("Unlock the front door, hang on, the back door", "back_lock.state=unlocked"),
        ("Good night", "good_night.state=on"),
        ("Hey Google, movie time please", "movie.state=on"),
        ("I'm leaving.", "leaving.state=on"),
        ("Good night?", ""),
        ("Porch at dusk", ""),
        ("If there is a leak, turn off the water", "stopcock.state=closed"),
        ("If there is no gas, turn on the pendant", ""),
        ("next track", "kitchen_speaker.track+1"),
        ("lights off kitchen", "pendant.state=off strip.state=off"),
        ("turn of the pendant", "pendant.state=off"),
        ("turn on the under cabinet lights", "strip.state=on"),
        ("Dim the floor lamp until it is at 10%", "floor_lamp.brightness=10"),
        ("It's way too loud in the kitchen", "kitchen_speaker.volume-10"),
        ("It is too dark in the kitchen", "pendant.brightness+10 strip.state=on"),
        ("The pendant has to be switched off", "pendant.state=off"),
        ("The front door has been unlocked", ""),
        ("I'm up in the bedroom, so put the light on", "bed_light.state=on"),
        ("Turn off the lights. in the kitchen", "pendant.state=off strip.state=off"),
        ("I'm about to cook, so switch the pendant on, the gloom annoys me", "pendant.state=on"),
        ("Switch the pendant on, my wife says no", ""),
        ("Switch off the lights in the den except the floor lamp", "big_light.state=off table_lamp.state=off"),
        ("Dim cosy corner", "floor_lamp.brightness-10 table_lamp.brightness-10"),
        ("Turn on the evening lights", "floor_lamp.state=on pendant.state=on strip.state=on table_lamp.state=on"),
        ("Turn off everything in the kitchen", "kitchen_speaker.state=off pendant.state=off strip.state=off"),
        ("Turn off the kitchen", "pendant.state=off strip.state=off"),
        ("Pause the kitchen", "kitchen_speaker.state=paused"),
        ("Unlock the back door", "back_lock.state=unlocked"),
        ("Open the front door", ""),
        ("Disarm the burglar alarm", ""),
        ("Turn off the water", "stopcock.state=closed"),
        ("Set the AC to cool", "ac.mode=cool"),
        ("Put the AC on cool", "ac.mode=cool"),
        ("Set the AC mode to cool", "ac.mode=cool"),
        ("Change the AC to cooling", "ac.mode=cool"),
        ("AC to fan only", "ac.mode=fan only"),
        ("Set the thermostat to heat", "thermostat.mode=heat"),
        ("Set the AC to dry", ""),
        ("Set the AC to off", "ac.state=off"),
        ("Make the study cool", "ac.temperature-1"),
        ("Put the AC in eco mode", "ac.preset=eco"),
        ("Set the AC preset to away", "ac.preset=away"),
        ("Set the AC fan mode to high", "ac.fanMode=high"),
        ("Switch the TV to HDMI 1", "tv.source=HDMI 1"),
        ("Change the input to hdmi 2", "tv.source=HDMI 2"),
        ("Set the TV to HDMI 3", ""),
        ("Turn on the light in the bedroom", "bed_light.state=on"),
        ("Stop the blind", "blind.moving=False"),
        ("Stop the music", "kitchen_speaker.state=paused"),
        ("Skip this song", "kitchen_speaker.track+1"),
        ("Play the previous track", "kitchen_speaker.track-1"),
        ("Turn off the lights in the kitchen but skip the pendant", "strip.state=off"),
    ],
)
def test_commands_do_only_what_was_meant(home, command, expected):
    assert effects(home.interpret(command)) == expected


@pytest.fixture(scope="module")
def bare_home():
    """Its contacts say only "on" and "off", its sensors have makers' names, and it tracks nobody."""
    return world(
        """:den a :Area . :garage a :Area . :office a :Area . :hall a :Area . sed:speaker :in :den .
        :w a :WindowSensor ; rdfs:label "Office Window" ; :in :office ; :state "on" .
        :gd a :Cover, :GarageDoor ; rdfs:label "Garage Door" ; :in :garage ; :state "open" .
        :gc a :GarageDoorSensor ; rdfs:label "Garage Door Contact" ; :in :garage ; :state "on" .
        :k a :Lock ; rdfs:label "Front Door" ; :state "unlocked" .
        :c a :DoorSensor ; rdfs:label "Front Door" ; :state "off" .
        :k2 a :Lock ; rdfs:label "Shed Door" ; :state "unlocked" .
        :t a :TemperatureSensor ; rdfs:label "Aqara 7" ; :in :den ; :value 20 .
        :o a :TemperatureSensor ; rdfs:label "Outdoor Temperature" ; :value 4 .
        :m a :MoistureSensor ; rdfs:label "Under Sink" ; :state "on" .
        :p a :OccupancySensor ; :in :office ; :state "off" .
        :nest a :Climate ; :in :hall ; :temperature 20 .
        :ac a :Climate ; rdfs:label "Office AC" ; :in :office ; :temperature 24 ; :mode "heat" .
        :sonos a :Speaker ; :in :den ; :state "playing" ; :volume 30 . :tv a :Tv ; :in :den ; :state "off" ; :volume 5 .
        :s a :Scene ; rdfs:label "Movie Night" .""",
        closed=True,
    )


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ("Are any windows open?", True),
        ("Which doors are open?", {"gd"}),
        ("Are all the doors closed?", False),
        ("Is the garage door open?", True),
        ("Is there a leak under the sink?", True),
        ("Is the leak sensor triggered?", True),
        ("Is there anyone in the office?", False),
        ("What's the temperature?", {"20"}),
        ("How cold is it outside?", {"4"}),
    ],
)
def test_answers_are_true_however_little_is_recorded(bare_home, question, expected):
    assert answer(bare_home.interpret(question)) == expected


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("Set the heating to 21", "nest.temperature=21"),
        ("Set the aircon to cool at 20 degrees", "ac.mode=cool ac.temperature=20"),
        ("Turn the music down", "sonos.volume-10"),
        ("Lock up", "k.state=locked k2.state=locked"),
        ("Time for movie night", "s.state=on"),
    ],
)
def test_commands_find_the_thing_that_is_meant(bare_home, command, expected):
    assert effects(bare_home.interpret(command)) == expected


def test_a_group_is_not_cut_down_to_the_speakers_room(home):
    in_den = home.with_facts(turtle="<urn:sed:speaker> <urn:home:in> <urn:home:den> .")
    assert len(in_den.interpret("Turn off the evening lights").effects) == 4


def test_the_only_door_with_a_motor_is_not_taken_for_the_door(bare_home):
    asked = bare_home.interpret("Open the door")
    assert (asked.status, effects(asked.answer("yes")), effects(asked.answer("no"))) == ("tied", "gd.state=open", "")


def test_a_mode_is_never_a_change_of_temperature():
    assert world(":ac a :AirConditioner ; :temperature 21 .").interpret("Set the air conditioner to cool").effects == ()


def test_a_property_that_is_named_keeps_its_name():
    mister = world(":mister a :Humidifier ; :intensity 20 . :lamp a :Light ; :intensity 20 .")
    assert effects(mister.interpret("Set the humidifier's intensity to 65")) == "mister.intensity=65"
    assert effects(mister.interpret("Set the lamp's intensity to 65")) == "lamp.brightness=65"


def test_a_lock_and_a_contact_in_different_rooms_are_two_doors():
    doors = world(
        """:hall a :Room . :shed a :Room . :k a :Lock ; rdfs:label "Door" ; :in :hall ; :state "locked" .
        :s a :DoorSensor ; rdfs:label "Door" ; :in :shed ; :state "open" .""",
        closed=True,
    )
    assert answer(doors.interpret("What is open?")) == {"s"}


def test_a_state_is_no_place_outside_a_home():
    staff = world(':ann a :Person ; :state "Ohio" ; :in :office . :office a :Room .', closed=True)
    assert answer(staff.interpret("Where is Ann?")) == {"office"}


def test_only_what_was_stated_is_kept_and_the_rest_comes_back(home, tmp_path):
    assert len(home.graph()) == len(rdflib.Graph().parse(UNTIDY)) != len(home.graph(inferred=True))
    sed.Conversation(home).save(tmp_path / "chat.json")
    for again in (sed.Conversation.load(tmp_path / "chat.json").scenario, sed.Scenario.from_bytes(home.to_bytes())):
        assert again.interpret("Is there a leak?").found is True


STATES = {
    "boiler_leak": ["wet", "dry", "unavailable"],
    "ben": ["home", "not home", "Gym"],
    "front_contact": ["closed", "open", "unknown"],
    "pendant": ["on", "off"],
    "panel": ["armed home", "disarmed"],
}


@settings(max_examples=15)
@given(st.lists(st.sampled_from([(thing, state) for thing, own in STATES.items() for state in own]), max_size=6))
def test_any_run_of_changes_implies_the_same_as_a_fresh_start(home, changes):
    now = {thing: states[0] for thing, states in STATES.items()}
    for thing, state in changes:
        old, new = (f'<urn:home:{thing}> <urn:home:state> "{each}" .' for each in (now[thing], state))
        home, now[thing] = home.without_facts(turtle=old).with_facts(turtle=new), state
    assert set(home.graph(inferred=True)) == set(sed.load(home.graph()).graph(inferred=True))
