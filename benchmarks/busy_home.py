"""A command in a home of 2,000 entities with 50 state changes a second, beside one in a small home that is still.

The home is an imitation of Home Assistant, in another process. Each command begins a conversation, from some room.
"""

import itertools
import multiprocessing
import random
import statistics
import time
from multiprocessing.connection import Connection

from imitation_home import TOKEN, ImitationHome, Record

import sed
from sed.adapters.home_assistant.home import Home

COMMANDS = 200
PAUSE_SECONDS = 0.1
SIDES = ["north", "south", "east", "west", "front", "back", "upper", "lower", "guest", "main"]
KINDS = ["bedroom", "bathroom", "office", "lounge", "kitchen", "hall", "studio", "porch", "library", "nursery"]
ROOMS = [f"{side} {kind}" for kind in KINDS for side in SIDES]
SENSORS = {"temperature": "°C", "humidity": "%", "power": "W", "energy": "kWh", "illuminance": "lx", "battery": "%"}
SENSORS |= {"voltage": "V", "pressure": "hPa"}
DIMMABLE = {"brightness": 128, "supported_color_modes": ["hs"], "hs_color": [0, 100]}
# With the sensors, twenty to a room.
DEVICES: list[tuple[str, str, str, Record]] = [
    *(("light", name, "on", DIMMABLE) for name in ("ceiling light", "desk lamp", "floor lamp", "wall light")),
    *(("switch", name, "off", {}) for name in ("socket", "charger")),
    ("cover", "blind", "open", {"device_class": "blind", "current_position": 80, "supported_features": 7}),
    ("fan", "fan", "on", {"percentage": 50, "supported_features": 49}),
    ("climate", "thermostat", "heat", {"temperature": 20, "current_temperature": 19, "supported_features": 385}),
    ("media_player", "speaker", "playing", {"volume_level": 0.4, "supported_features": 16397}),
    ("binary_sensor", "motion", "off", {"device_class": "motion"}),
    ("binary_sensor", "window", "off", {"device_class": "window"}),
]
SENTENCES = [
    "Turn on the {} desk lamp",
    "Switch off the lights in the {}",
    "Set the {} blind to 40%",
    "Dim the lights",
    "Set the temperature in the {} to 21 degrees",
    "Make the floor lamp in the {} blue",
    "Pause the music",
    "Turn off the fan in the {} and close the blind",
]


def run_home(rooms: list[str], rate: int, parent: Connection) -> None:
    home, chance = ImitationHome(), random.Random(0)
    sensors = [("sensor", name, "1", {"device_class": name, "unit_of_measurement": u}) for name, u in SENSORS.items()]
    for number, room in enumerate(rooms):
        home.areas.append({"area_id": room, "name": room.title()})
        home.devices.append({"id": room, "area_id": room})
        for domain, name, state, attributes in (*DEVICES, *sensors):
            entity = f"{domain}.{name.replace(' ', '_')}_{number}"
            home.add(entity, state, room, friendly_name=f"{room} {name}".title(), **attributes)
    changing = [name for name in home.states if name.startswith(("sensor.", "binary_sensor.", "light."))]
    parent.send(home.url)
    began = time.monotonic()
    for count in itertools.count(1):
        if parent.poll(max(began + count / rate - time.monotonic(), 0) if rate else None):
            return
        name = chance.choice(changing)
        home.set(name, f"{chance.uniform(0, 99):.1f}" if name.startswith("sensor.") else chance.choice(["on", "off"]))


def medians(rooms: list[str], rate: int) -> tuple[float, float]:
    """In milliseconds: to take in what has changed and interpret; and that with the wait for the home's answers."""
    near, far = multiprocessing.Pipe()
    process = multiprocessing.Process(target=run_home, args=(rooms, rate, far), daemon=True)
    process.start()
    home, chance = Home(near.recv(), TOKEN, sed.load()), random.Random(1)
    working, waiting = [], []
    for sentence in itertools.islice(itertools.cycle(SENTENCES), COMMANDS):
        time.sleep(PAUSE_SECONDS)
        room = chance.choice(rooms)
        began = time.thread_time(), time.perf_counter()
        turn = home.conversation().say(sentence.format(room), room)
        working.append(time.thread_time() - began[0])
        waiting.append(time.perf_counter() - began[1])
        if turn.declined or not 0 < len(turn.effects) <= 4:
            raise SystemExit(f"{turn.text}: {turn.reply}")
    home.close()
    near.send(None)
    process.join()
    return 1000 * statistics.median(working), 1000 * statistics.median(waiting)


def main() -> None:
    busy, still = medians(ROOMS, 50), medians(ROOMS[:5], 0)
    print("| a command (median) | 2,000 entities, 50 changes a second | 100 entities, still | ratio |")
    print("| --- | --- | --- | --- |")
    for what, large, small in zip(("processor time", "from the text to the reply"), busy, still, strict=True):
        print(f"| {what} | {large:.1f} ms | {small:.1f} ms | {large / small:.1f} |")


if __name__ == "__main__":
    main()
