"""The Home Assistant adapter, against an imitation. `make test-home-assistant` runs it against the real thing."""

import http.client
import json
import logging
import threading
import time

import pytest
from browsing import serving
from hypothesis import given, settings
from hypothesis import strategies as st
from imitation_home import TOKEN, ImitationHome, Refusal
from websockets.sync.server import serve

import sed
from sed.adapters.home_assistant.facts import entity_id_of
from sed.adapters.home_assistant.home import Home

pytestmark = pytest.mark.slow

COLORED = {"supported_color_modes": ["hs", "color_temp"], "min_color_temp_kelvin": 3000, "max_color_temp_kelvin": 6500}
ENTITIES = [
    ("light.a", "on", "den", "Desk Lamp", COLORED | {"brightness": 128, "hs_color": [236, 90]}),
    ("light.b", "off", "den", "Wall Light", {"supported_color_modes": ["onoff"]}),
    ("light.c", "off", "loft", "Floor Lamp", COLORED),
    ("switch.kettle", "off", "den", "Kettle", {}),
    ("fan.f", "on", "loft", "Tower Fan", {"percentage": 66, "percentage_step": 100 / 3, "supported_features": 49}),
    ("cover.g", "closed", None, "Gate", {"device_class": "gate", "supported_features": 3}),
    ("valve.v", "open", None, "Main Valve", {"current_position": 100, "supported_features": 7}),
    (
        "climate.t",
        "heat",
        "den",
        "Thermostat",
        {"temperature": 20, "min_temp": 7, "max_temp": 30, "supported_features": 1},
    ),
    ("media_player.r", "playing", "den", "Radio", {"volume_level": 0.3, "supported_features": 4}),
    ("media_player.tv", "on", "loft", "TV", {"supported_features": 1024}),
    ("vacuum.v", "docked", "den", "Dusty", {"supported_features": 8192}),
    ("lock.l", "unlocked", None, "Back Door", {}),
    ("scene.s", "2025-01-01T00:00:00", "loft", "Bedtime", {}),
    ("script.s", "off", "loft", "Fire Drill", {}),
    ("sensor.p", "1.50", None, "Solar Power", {"device_class": "power", "unit_of_measurement": "kW"}),
    ("binary_sensor.w", "on", "loft", "Skylight", {"device_class": "window"}),
]


@pytest.fixture
def real():
    """What stands for the real home."""
    home = ImitationHome()
    home.floors = [
        {"floor_id": "up", "name": "Top Floor", "level": 1},
        {"floor_id": "down", "name": "Ground Floor", "level": 0},
    ]
    home.areas = [
        {"area_id": "den", "name": "Den", "aliases": ["Snug"], "floor_id": "down"},
        {"area_id": "loft", "name": "Loft", "floor_id": "up"},
    ]
    home.devices = [{"id": "puck", "area_id": "loft", "name": "Puck"}]
    for name, state, area, label, attributes in ENTITIES:
        home.add(name, state, area, friendly_name=label, **attributes)
    yield home
    home.close()


@pytest.fixture
def connect(real, empty):
    homes = []
    yield lambda **options: homes.append(Home(real.url, TOKEN, empty, **options)) or homes[-1]
    for home in homes:
        home.close()


@pytest.fixture
def chat(connect):
    return connect().conversation()


def ids(result):
    return {entity_id_of(each) for each in result.found}


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.parametrize(
    ("text", "calls"),
    [
        ("Switch on the kettle", [("switch.turn_on", "switch.kettle", {})]),
        ("Turn off the lights in the snug", [("light.turn_off", "light.a", {}), ("light.turn_off", "light.b", {})]),
        ("Turn on the lights upstairs", [("light.turn_on", "light.c", {})]),
        ("Brighten the desk lamp by 20%", [("light.turn_on", "light.a", {"brightness_pct": 70})]),
        ("Turn on the floor lamp at 10%", [("light.turn_on", "light.c", {"brightness_pct": 10})]),
        ("Make the desk lamp sky blue", [("light.turn_on", "light.a", {"rgb_color": [135, 206, 235]})]),
        ("Make the desk lamp warm white", [("light.turn_on", "light.a", {"color_temp_kelvin": 3000})]),
        ("Turn up the fan", [("fan.set_percentage", "fan.f", {"percentage": 100})]),
        ("Turn down the fan", [("fan.set_percentage", "fan.f", {"percentage": 33})]),
        ("Set the fan to 5%", [("fan.set_percentage", "fan.f", {"percentage": 33})]),
        ("Set the fan to 70%", [("fan.set_percentage", "fan.f", {"percentage": 66})]),
        ("Set the gate to 100%", [("cover.open_cover", "cover.g", {})]),
        ("Set the main valve to 25%", [("valve.set_valve_position", "valve.v", {"position": 25})]),
        (
            "Set the thermostat to 68 degrees Fahrenheit",
            [("climate.set_temperature", "climate.t", {"temperature": 20})],
        ),
        ("Raise the thermostat by 15 degrees", [("climate.set_temperature", "climate.t", {"temperature": 30})]),
        ("Turn the radio up by 5%", [("media_player.volume_set", "media_player.r", {"volume_level": 0.35})]),
        ("Turn down the TV", [("media_player.volume_down", "media_player.tv", {})]),
        ("Activate bedtime", [("scene.turn_on", "scene.s", {})]),
        ("Lock the back door and then start Dusty", [("lock.lock", "lock.l", {}), ("vacuum.start", "vacuum.v", {})]),
    ],
)
def test_effects_become_calls(real, chat, text, calls):
    turn = chat.say(text)
    assert (real.calls, turn.declined) == (calls, False)


@pytest.mark.parametrize(
    ("text", "reply"),
    [
        ("Dim the wall light", "Wall Light cannot be dimmed."),
        ("Set the gate to 40%", "Gate cannot be set part of the way."),
        ("Pause the radio", "Radio cannot be paused."),
        ("Set the thermostat to 45 degrees", "Thermostat can be set only from 7°C to 30°C."),
        ("Make the desk lamp black", "Desk Lamp cannot be made black."),
        ("Vacuum the loft", "Dusty cannot be sent to just one place."),
        (
            "Turn on the kettle. Open the gate in an hour.",
            'I did nothing: I can act only now, and not "in an hour".',
        ),
        ("Turn on the kettle for 2 minutes", 'I did nothing: I can act only now, and not "for 2 minutes".'),
    ],
)
def test_what_cannot_be_done_is_declined_with_the_reason(real, chat, text, reply):
    turn = chat.say(text)
    assert (real.calls, turn.declined, turn.reply) == ([], True, reply)


def test_everything_covers_no_scene_or_script(real, chat):
    chat.say("Switch on everything in the loft")
    assert {entity for _, entity, _ in real.calls} == {"light.c", "fan.f"}


def test_the_reply_gives_the_value_that_was_in_fact_set(chat):
    assert chat.say("Set the fan to 40%").reply == "I set the speed of Tower Fan to 33%."


@pytest.mark.parametrize(
    ("question", "reply"),
    [
        ("How bright is the desk lamp?", "50%."),
        ("What color is the desk lamp?", "Blue."),
        ("What is the volume of the radio?", "30%."),
        ("What is the solar power?", "1.5 kW."),
        ("Is the skylight open?", "Yes."),
    ],
)
def test_states_are_read_in_our_own_scales(chat, question, reply):
    assert chat.say(question).reply == reply


def test_the_reply_names_what_was_unavailable_and_what_refused(real, chat):
    def refuse(request):
        if request.get("target") == {"entity_id": "light.c"}:
            raise Refusal("home_assistant_error", "The bridge is busy")

    real.meddle = refuse
    real.set("light.b", "unavailable")
    reply = "I switched on Desk Lamp. Wall Light is unavailable. Floor Lamp refused: The bridge is busy."
    assert chat.say("Turn on all the lights").reply == reply
    assert chat.say("Is the wall light on?").reply == "There is no word from Wall Light. I don't know."
    assert chat.say("Are all the lights in the den on?").reply == "Yes. Wall Light is unavailable."


def test_a_device_gives_the_speakers_room(real, connect):
    home = connect()
    home.conversation().say("Turn on the lights", "puck")
    assert real.calls == [("light.turn_on", "light.c", {})]
    assert home.conversation().say("Turn on the lamp", "no such device").status == "tied"


def test_a_satellites_own_area_comes_before_its_devices_and_a_child_is_where_its_parent_is(real, connect):
    real.devices.append({"id": "button", "parent_device_id": "puck"})
    real.entries["assist_satellite.placed"] = {"area_id": "den", "device_id": "puck"}
    real.entries["assist_satellite.unplaced"] = {"device_id": "puck"}
    home = connect()

    def lit(*origin):
        real.calls.clear()
        home.conversation().say("Turn on the lights", *origin)
        return {entity for _, entity, _ in real.calls}

    assert lit("puck", "assist_satellite.placed") == {"light.a", "light.b"}
    assert lit(None, "assist_satellite.unplaced") == lit("button") == lit("puck", "gone") == {"light.c"}


def test_a_vacuums_battery_is_a_sensor_of_its_device(real, chat):
    real.add("sensor.charge", "80", device_class="battery")
    real.exposed.remove("sensor.charge")
    real.entries["sensor.charge"]["device_id"] = real.entries["vacuum.v"]["device_id"] = "puck"
    real.announce("entity_registry_updated")
    assert chat.say("What is the battery of Dusty?").reply == "80%."
    real.set("sensor.charge", "75")
    assert chat.say("What is the battery of Dusty?").reply == "75%."


MORE_ENTITIES = {
    "climate.t": {"hvac_modes": ["off", "heat", "fan_only"], "preset_modes": ["eco"], "supported_features": 17},
    "media_player.r": {"source_list": ["BBC Radio 4", "AUX"], "supported_features": 2048 | 32},
    "cover.g": {"device_class": "blind", "friendly_name": "Blind", "supported_features": 11},
    "water_heater.b": {"friendly_name": "Boiler", "temperature": 50, "target_temp_step": 5, "supported_features": 1},
    "humidifier.h": {"friendly_name": "Mister", "humidity": 40, "target_humidity_step": 10},
    "light.g": {"friendly_name": "Lamps Group", "entity_id": ["light.a", "light.c", "light.hidden"]},
    "light.h": {"friendly_name": "Cosy Corner", "group_entities": ["light.b", "light.g"]},
    "light.i": {"friendly_name": "Fairy Lights", "entity_id": ["light.hidden"]},
    "scene.s": {"entity_id": ["light.a"]},
}


@pytest.mark.parametrize(
    ("text", "calls"),
    [
        ("Set the thermostat to fan only", [("climate.set_hvac_mode", "climate.t", {"hvac_mode": "fan_only"})]),
        ("Put the thermostat in eco mode", [("climate.set_preset_mode", "climate.t", {"preset_mode": "eco"})]),
        ("Set the thermostat to cool", []),
        ("Switch the radio to aux", [("media_player.select_source", "media_player.r", {"source": "AUX"})]),
        ("Skip this song", [("media_player.media_next_track", "media_player.r", {})]),
        ("Stop the blind", [("cover.stop_cover", "cover.g", {})]),
        ("Set the boiler to 53", [("water_heater.set_temperature", "water_heater.b", {"temperature": 55})]),
        ("Set the humidity of the mister to 57%", [("humidifier.set_humidity", "humidifier.h", {"humidity": 60})]),
        ("Turn on cosy corner", [("light.turn_on", f"light.{each}", {}) for each in "bac"]),
        ("Turn on all the lights but the desk lamp", [("light.turn_on", f"light.{each}", {}) for each in "bci"]),
        ("Activate bedtime", [("scene.turn_on", "scene.s", {})]),
    ],
)
def test_modes_steps_and_groups_become_calls(real, chat, text, calls):
    for name, attributes in MORE_ENTITIES.items():
        old = real.states.get(name, {"s": "on", "a": {}})
        real.add(name, old["s"], **old["a"] | attributes)
    chat.say(text)
    assert sorted(real.calls) == sorted(calls)


def test_an_areas_chosen_sensor_gives_its_temperature(real, chat):
    real.set("climate.t", "heat", current_temperature=23)
    real.add("sensor.t", "18.5", friendly_name="Aqara", device_class="temperature", unit_of_measurement="°C")
    assert chat.say("What is the temperature in the den?").reply == "23°C."
    real.areas[0]["temperature_entity_id"] = "sensor.t"
    real.announce("area_registry_updated")
    assert chat.say("What is the temperature in the den?").reply == "18.5°C."


def test_a_person_is_where_their_state_says_and_a_list_is_nowhere(real, chat):
    real.add("todo.l", "3", friendly_name="Shopping List")
    real.add("person.b", "not_home", "den", friendly_name="Ben")
    assert (chat.say("Is Ben home?").found, chat.say("What is on the shopping list?").found) == (False, None)
    assert chat.say("Is anyone home?").found is False
    real.set("person.b", "home")
    assert chat.say("Is Ben home?").found is True


def test_the_world_keeps_up_with_states_names_places_and_exposure(real, chat):
    assert ids(chat.say("Which lights are on?")) == {"light.a"}
    real.set("light.c", "on", friendly_name="Lantern")
    real.add("light.d", "on", "loft", friendly_name="Globe")
    # No event tells of this.
    real.exposed.remove("light.a")
    assert ids(chat.say("Which lights are on?")) == {"light.c", "light.d"}
    assert [chat.say(f"Turn off the {name}").status for name in ("desk lamp", "floor lamp")] == ["failed"] * 2
    real.entries["light.c"] = {"area_id": "den", "aliases": ["Beacon"]}
    real.announce("entity_registry_updated")
    assert chat.say("Is the beacon in the den?").found is True
    assert real.calls == []


def test_a_media_player_is_no_person_whatever_its_name(real, chat):
    real.set("media_player.r", "playing", friendly_name="Bertie")
    chat.say("Is Bertie playing?")
    chat.say("Set it to 20%")
    assert real.calls == [("media_player.volume_set", "media_player.r", {"volume_level": 0.2})]


def test_an_id_is_no_name(real, chat):
    real.set("switch.kettle", "off", friendly_name="Soldering Iron")
    chat.say("Switch on the kettle")
    assert real.calls == []


def test_a_question_is_answered_after_the_home_has_changed(real, chat):
    assert chat.say("Brighten the lamp by 10%").status == "tied"
    real.set("light.a", "on", brightness=204)
    chat.say("the one in the den")
    assert real.calls == [("light.turn_on", "light.a", {"brightness_pct": 90})]


def test_a_lost_connection_is_made_again_before_anything_is_answered(real, chat):
    real.hang_up()
    real.states["light.b"]["s"] = "on"
    assert chat.say("Is the wall light on?").found is True


def test_it_is_made_again_with_nobody_asking_but_not_with_a_refused_token(real, connect):
    connect()
    real.hang_up()
    until(lambda: real.sign_ins == 2)
    real.token = "another"
    until(lambda: real.hang_up() or real.sign_ins == 3)
    time.sleep(1.5)
    assert real.sign_ins == 3


def test_nothing_is_answered_while_the_home_is_silent_starting_or_gone(real, connect):
    chat = connect(timeout=1).conversation()
    real.meddle = lambda request: True
    with pytest.raises(sed.SedError, match=r"did not answer in 1 s|not answering"):
        chat.say("Is the kettle on?")
    real.meddle, real.config["state"] = lambda request: None, "STARTING"

    def is_starting():
        with pytest.raises(sed.SedError) as raised:
            chat.say("Turn on the kettle")
        return raised.value.code == "home-starting"

    until(is_starting)
    real.config["state"] = "RUNNING"
    assert chat.say("Is the kettle on?").found is False
    real.close()
    with pytest.raises(sed.SedError, match="cannot connect"):
        chat.say("Is the kettle on?")


def test_a_call_that_is_cut_off_is_not_sent_again(real, chat):
    real.meddle = lambda request: (
        request["type"] == "call_service" and not threading.Thread(target=real.hang_up).start()
    )
    assert chat.say("Turn on the kettle and then open the gate").reply == (
        "Kettle may or may not have obeyed: the connection to Home Assistant was lost. "
        "Gate was left alone: the connection to Home Assistant was lost."
    )
    assert chat.say("Is the gate open?").found is False
    assert real.calls == [("switch.turn_on", "switch.kettle", {})]


def test_a_call_with_no_answer_is_not_called_done(real, connect):
    chat = connect(timeout=1).conversation()
    real.meddle = lambda request: request["type"] == "call_service"
    assert chat.say("Turn on the kettle").reply == "Kettle may or may not have obeyed: there was no answer in 1 s."


def test_a_dry_run_shows_the_calls_and_makes_none(real, connect):
    chat = connect(dry_run=True).conversation()
    assert chat.say("Set the floor lamp to 5%").reply == "Dry run: light.turn_on light.c brightness_pct=5."
    assert (chat.say("Is it on?").found, real.calls) == (False, [])


def test_the_token_is_in_no_log_or_saved_conversation(connect, caplog, tmp_path):
    caplog.set_level(logging.DEBUG)
    chat = connect().conversation()
    chat.say("Turn on the kettle")
    chat.save(tmp_path / "chat.json")
    ours = [each.getMessage() for each in caplog.records if each.name != "websockets.server"]
    assert TOKEN not in "".join(ours) + (tmp_path / "chat.json").read_text()


def test_any_run_of_changes_leaves_the_same_world_as_a_fresh_start(real, connect, empty):
    home = connect()
    odd = st.one_of(st.none(), st.booleans(), st.floats(), st.integers(), st.text(max_size=8), st.lists(st.integers()))
    keys = ["friendly_name", "brightness", "hs_color", "device_class", "temperature", "unit_of_measurement", "source"]
    states = st.sampled_from(["on", "unavailable", "unknown", "2", "2.0", "-0", "1e999", 'a"\\\n', "\ud800"])
    change = st.tuples(st.sampled_from(sorted(real.states)), states, st.dictionaries(st.sampled_from(keys), odd))

    @settings(max_examples=12)
    @given(st.lists(change, max_size=6))
    def check(changes):
        for name, state, attributes in changes:
            real.set(name, state, **attributes)
        fresh = Home(real.url, TOKEN, empty)
        assert set(home.scenario().graph()) == set(fresh.scenario().graph())
        fresh.close()

    check()


def test_the_commands_take_a_home(real, enquire, tmp_path):
    (tmp_path / "token").write_text(f"{TOKEN}\r\n", encoding="utf-16")
    home = ("--home-assistant", real.url, "--token-file", "token")
    real.set("light.b", "unavailable")
    asked = enquire("ask", "Which lights are on?", *home)
    assert asked.stdout.strip() == "Desk Lamp."
    assert "tower fan" in enquire("inspect", "--all", *home).stdout.lower()
    typed = "Turn on the kettle\n/undo\n/load x.json\n"
    done = enquire("chat", "--json", "--home-assistant", real.url + "/", stdin=typed, HOME_ASSISTANT_TOKEN=TOKEN)
    assert [json.loads(line)["status"] for line in done.stdout.splitlines()] == ["ok", "failed", "failed"]
    assert real.calls == [("switch.turn_on", "switch.kettle", {})]


def test_the_server_follows_a_home_and_acts_on_it(real, tmp_path):
    (tmp_path / "token").write_text(TOKEN)
    with serving("--home-assistant", real.url, "--token-file", tmp_path / "token") as address:

        def post(path, **body):
            connection = http.client.HTTPConnection(address.split("/")[2], timeout=60)
            connection.request("POST", f"/api/{path}", json.dumps(body), {"Content-Type": "application/json"})
            with connection.getresponse() as response:
                return json.load(response) | {"code": response.status}

        ours, other = (f"conversations/{post('conversations', scenario=each)['id']}" for each in (None, "flat"))
        real.set("switch.kettle", "on")
        assert post("interpret", text="Is the kettle on?")["found"] is True
        assert post(f"{ours}/try", text="Is the kettle on?")["found"] is True
        post(f"{ours}/try", text="Open the gate")
        post(f"{other}/say", text="Switch on the radio")
        assert post(f"{ours}/say", text="Kettle off")["reply"] == "I switched off Kettle."
        assert real.calls == [("switch.turn_off", "switch.kettle", {})]
        assert [post(f"{ours}/facts", add="<urn:a> a <urn:B> .")["code"], post(f"{ours}/undo")["code"]] == [400, 400]
        real.close()
        assert post(f"{ours}/say", text="Kettle on")["code"] == 502


@pytest.mark.parametrize(
    ("url", "token", "message"),
    [
        ("{}", "", "there is no token"),
        ("{}", "secret-but-wrong", "refused the token"),
        ("{}", "secret\nlines", "not a token"),
        ("homeassistant.local:8123", "secret", "not an http or https address"),
        ("http://me:secret@127.0.0.1:1", "secret", "must have no password"),
    ],
)
def test_a_wrong_token_or_address_gets_a_clear_error(real, enquire, url, token, message):
    done = enquire("inspect", "--home-assistant", url.format(real.url), HOME_ASSISTANT_TOKEN=token)
    assert (done.returncode, message in done.stderr, "secret" in done.stderr + done.stdout) == (2, True, False)


def test_a_token_that_is_not_an_administrators_is_explained(real, connect):
    def refuse(request):
        raise Refusal("unauthorized", "Unauthorized")

    real.meddle = refuse
    with pytest.raises(sed.SedError, match="administrator"):
        connect()


def test_the_token_does_not_follow_a_redirect(real, empty):
    def redirect(connection, request):
        response = connection.respond(302, "")
        response.headers["Location"] = real.url.replace("http", "ws") + "/api/websocket"
        return response

    with serve(print, "127.0.0.1", 0, process_request=redirect) as other:
        threading.Thread(target=other.serve_forever, daemon=True).start()
        with pytest.raises(sed.SedError, match="API does not answer here"):
            Home(f"http://127.0.0.1:{other.socket.getsockname()[1]}", TOKEN, empty)
    assert real.sign_ins == 0
