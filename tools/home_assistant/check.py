"""Send cases.toml through a real Home Assistant to `enquire assist`, or with --built-in to its own agent."""

import argparse
import json
import os
import re
import socket
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import supervisor
from furnishing import HOME, furnish, origin
from instance import URL, Instance, wait_for
from wyoming.asr import Transcript
from wyoming.event import read_event, write_event

from sed.adapters.home_assistant.domains import TABLE

OURS, BUILT_IN = "conversation.enquiry_desk", "conversation.home_assistant"
PORT = 10500
# A field that this version takes, as one of the cases shows, and leaves out of its description of the service.
UNDESCRIBED = {"color_temp_kelvin"}
# What a command can set. The rest, such as the place in a song, changes by itself.
WATCHED = "state brightness rgb_color percentage current_position temperature humidity volume_level is_volume_muted"
# These only show the states of others: the valve is made of this switch, and the light is a group.
DERIVED = {"switch.garden_tap", "light.cosy_corner"}
# The first release here that tells an agent what was spoken to.
SENDS_ORIGIN = "2026"
SETTABLE = re.compile(
    r"(light|switch|fan|cover|valve|lock|climate|water_heater|humidifier|media_player|vacuum|siren)\."
)

# What was tried, and what was wrong with it, if anything.
Verdict = tuple[str, str]


def watched(instance: Instance) -> dict[str, list[Any]]:
    """A vacuum that is on its way back docks in its own time."""
    return {
        name: ["returning" if (value := state.get(each)) == "docked" else value for each in WATCHED.split()]
        for name, state in instance.states().items()
        if SETTABLE.match(name) and name not in DERIVED
    }


def unmet(instance: Instance, leaves: dict[str, dict[str, Any]]) -> list[str]:
    states = instance.states()
    found = (
        (name, key, value, states.get(name, {}).get(key)) for name, own in leaves.items() for key, value in own.items()
    )
    return [f"{name} has {key} {actual}, not {value}" for name, key, value, actual in found if actual != value]


def tried(case: dict[str, Any], instance: Instance, agent: str) -> Verdict:
    for service, entity, *data in case.get("given", ()):
        instance.http(f"/api/services/{service.replace('.', '/')}", {"entity_id": entity, **(data[0] if data else {})})
    leaves, before, replies = case.get("leaves", {}), watched(instance), []
    context = origin(instance, case["origin"]) if "origin" in case else {}
    faults = ["it was so already"] if leaves and not unmet(instance, leaves) else []
    for text in case["say"]:
        result = instance.ask("conversation/process", text=text, agent_id=agent, **context)
        context["conversation_id"] = result["conversation_id"]
        replies.append(result["response"]["speech"].get("plain", {}).get("speech", ""))
    is_declined = result["response"]["response_type"] == "error"
    wait_for(lambda: not unmet(instance, leaves), 0 if is_declined else 10)
    faults += unmet(instance, leaves)
    changed = (name for name, now in watched(instance).items() if now != before[name])
    faults += [f"{name} changed" for name in changed if name not in leaves]
    # Another agent words its replies in its own way, so only ours is held to them.
    patterns = [case.get("answer", ""), case.get("reply", "") if agent != BUILT_IN else ""]
    faults += [f"the reply lacks {each}" for each in patterns if not re.search(each, replies[-1])]
    if agent != BUILT_IN and is_declined != case.get("declined", False):
        faults.append("it was declined" if is_declined else "it was not declined")
    return " ".join(f"> {said} < {reply}" for said, reply in zip(case["say"], replies, strict=True)), "; ".join(faults)


def said_directly(text: str, **context: str) -> str:
    with socket.create_connection(("127.0.0.1", PORT), 60) as link, link.makefile("rwb") as stream:
        write_event(Transcript(text, context).event(), stream)  # type: ignore[arg-type]
        event = read_event(stream)  # type: ignore[arg-type]
    return f"{event.type}: {event.data['text']}" if event else ""


def expecting(what: str, found: str, pattern: str) -> Verdict:
    return f"{what}: {found.strip()[:200]!r}", "" if re.search(pattern, found) else f"it lacks {pattern}"


def enquire(token: str, *arguments: str) -> subprocess.Popen[str]:
    command = [sys.executable, "-m", "sed", *arguments, "--home-assistant", URL]
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.Popen(command, env=os.environ | {"HOME_ASSISTANT_TOKEN": token}, text=True, **pipes)


def table_faults(instance: Instance) -> Iterator[str]:
    """Each call in domains.toml is held to what Home Assistant says of its own services."""
    services = instance.ask("get_services")
    for domain, said in TABLE["domains"].items():
        for row in said.get("calls", ()):
            name, service = f"{domain}.{row['service']}", services[domain].get(row["service"])
            if service is None:
                yield f"there is no {name}"
                continue
            fields = {inner for key, field in service["fields"].items() for inner in field.get("fields", [key])}
            if "field" in row and row["field"] not in fields | UNDESCRIBED:
                yield f"{name} has no field {row['field']}"
            features = service.get("target", {}).get("entity", [{}])[0].get("supported_features")
            if features and not row.get("feature", 0) & sum(features):
                yield f"{name} needs one of the features {features}"


def other_ways_in(instance: Instance, token: str) -> Iterator[Verdict]:
    """What does not go through Home Assistant's conversation API."""
    device = instance.ask("config/entity_registry/get", entity_id="light.kitchen_lights")["device_id"]
    yield expecting(
        "a room", said_directly("lights off", device_id=device), r"^handled: I switched off Kitchen Lights\.$"
    )
    yield "the table of calls", "; ".join(table_faults(instance))
    before = watched(instance)
    runs = [
        ("ask", enquire(token, "ask", "What is the outside humidity?"), "", "54"),
        ("inspect", enquire(token, "inspect", "--all"), "", "(?i)night light"),
        ("a dry run", enquire(token, "chat", "--dry-run"), "open the garden tap", "valve.open_valve valve.garden_tap"),
        ("handing on to itself", enquire(token, "assist", "--port=0", "--hand-on-to", OURS), "", "this agent itself"),
        ("a wrong token", enquire("wrong", "inspect"), "", "refused the token"),
    ]
    for what, process, typed, pattern in runs:
        yield expecting(what, process.communicate(typed, 120)[0], pattern)
    yield "these changed nothing", "" if watched(instance) == before else "they did"


def as_add_on(instance: Instance, token: str, running: ExitStack) -> Iterator[Verdict]:
    """The image's start script, with only what the supervisor gives an add-on."""
    imitation = running.enter_context(supervisor.Supervisor(token))
    running.callback(imitation.shutdown)
    options = instance.log.with_name("options.json")
    options.write_text(json.dumps({"hand_on": True, "dry_run": False, "log_conversations": False}))
    given = {"SUPERVISOR_TOKEN": supervisor.TOKEN, "ADDON_OPTIONS": str(options)}
    command = [sys.executable, str(Path(__file__).with_name("start.py"))]
    log = running.enter_context(instance.log.open("ab"))
    process = running.enter_context(subprocess.Popen(command, env=os.environ | given, stdout=log, stderr=log))
    running.callback(process.kill)
    wait_for(lambda: imitation.discoveries or process.poll() is not None, 120)
    announced = [{"service": "wyoming", "config": {"uri": f"tcp://local-enquiry-desk:{PORT}"}}]
    yield f"the add-on announced {imitation.discoveries}", "" if imitation.discoveries == announced else "it is wrong"
    for discovery in imitation.discoveries:
        address = urlsplit(discovery["config"]["uri"])
        instance.add_integration("wyoming", host=address.hostname, port=address.port)
        instance.await_entity(f"{OURS}_2")
        yield from (tried(case, instance, f"{OURS}_2") for case in HOME["add-on"])
    process.terminate()
    yield "the add-on stops when told to", "" if process.wait(60) == 0 else f"it ended with {process.returncode}"


def verdicts(instance: Instance, agent: str, running: ExitStack) -> Iterator[tuple[dict[str, Any], Verdict]]:
    """Each with its case, which is empty for the other checks."""
    instance.start()
    furnish(instance)
    token = instance.ask("auth/long_lived_access_token", client_name="enquire", lifespan=1)
    if agent == OURS:
        process = running.enter_context(enquire(token, "assist", "--quiet", "--port", str(PORT)))
        running.callback(process.terminate)
        if process.stdout and not (line := process.stdout.readline()).startswith("Listening"):
            raise SystemExit(line + process.stdout.read())
        instance.add_integration("wyoming", host="127.0.0.1", port=PORT)
        instance.await_entity(OURS)
    for case in HOME["cases"]:
        if "origin" in case and instance.release < SENDS_ORIGIN:
            continue
        if case.get("before") == "restart":
            instance.stop()
            if agent == OURS:
                yield {}, expecting("while it is down", said_directly(case["say"][0]), "^not-handled: I did nothing")
            instance.start()
            for name in (agent, *case["leaves"]):
                instance.await_entity(name)
        else:
            for request in case.get("before", ()):
                instance.ask(**request)
        yield case, tried(case, instance, agent)
    if agent == OURS:
        yield from (({}, each) for each in other_ways_in(instance, token))
        process.terminate()
        process.wait(60)
        yield from (({}, each) for each in as_add_on(instance, token, running))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", help="the Python that has Home Assistant")
    parser.add_argument("release", help="its folder in releases/")
    parser.add_argument("--built-in", action="store_true")
    arguments = parser.parse_args()
    if len(Path("/proc/net/route").read_text().splitlines()) > 1:
        raise SystemExit("There is a network here. Use run.sh, which leaves only loopback.")
    began, scores, counts = time.monotonic(), [], Counter[str]()
    with tempfile.TemporaryDirectory() as folder, ExitStack() as running:
        instance = Instance(arguments.python, arguments.release, Path(folder))
        running.callback(instance.discard)
        try:
            for case, (what, fault) in verdicts(instance, BUILT_IN if arguments.built_in else OURS, running):
                outcome = "failed" if fault else "passed"
                print(f"{outcome:8}{what}" + f"\n{'':8}{fault}" * bool(fault), flush=True)
                counts[outcome] += 1
                scores += [not fault] if case else []
        except BaseException:
            print(*instance.log.read_text(errors="replace").splitlines()[-60:], sep="\n", file=sys.stderr)
            raise
    print(f"{sum(scores)} of {len(scores)} cases right, in {time.monotonic() - began:.0f} s")
    print(", ".join(f"{counts[each]} {each}" for each in ("passed", "failed")))
    return int(counts["failed"] > 0 and not arguments.built_in)


if __name__ == "__main__":
    sys.exit(main())
