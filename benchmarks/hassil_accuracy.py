"""How often hassil, Home Assistant's template matcher, is right on the home cases, and how often it does harm.

    python benchmarks/hassil_accuracy.py FOLDER [--misses]

hassil only names an intent and its slots. Here each is given the effects that Home Assistant's handler would have.
A question is counted right if it is recognised as one. An intent that sets no device, such as a timer, does nothing.
"""

import argparse
import runpy
from functools import lru_cache
from pathlib import Path
from typing import Any

import contenders
import rdflib
from acceptance import Json, read_cases, scorer_beside

NAMES = ("ha-intents", "ha-assist", "home-llm", "slurp-lights", "slurp-other")
_CASE = rdflib.Namespace("urn:case:")
_QUESTIONS = ("HassGetState", "HassClimateGetTemperature")
# The class of device that each intent is for.
_CLASSES = {"Light": "Light", "Fan": "Fan", "Climate": "Climate", "Media": "MediaPlayer", "Vacuum": "Vacuum"}
_CLASSES |= {"SetVolume": "MediaPlayer"}
_FIXED: dict[str, tuple[str, Any]] = {
    "HassTurnOn": ("state", "on"),
    "HassTurnOff": ("state", "off"),
    "HassMediaPause": ("state", "paused"),
    "HassMediaUnpause": ("state", "playing"),
    "HassMediaSearchAndPlay": ("state", "playing"),
    "HassMediaPlayerMute": ("muted", True),
    "HassMediaPlayerUnmute": ("muted", False),
    "HassVacuumStart": ("state", "cleaning"),
    "HassVacuumCleanArea": ("state", "cleaning"),
    "HassVacuumReturnToBase": ("state", "returning"),
}
_ATTRIBUTES = {"brightness": "brightness", "color": "color", "position": "position", "percentage": "speed"}
_ATTRIBUTES |= {"volume_level": "volume", "temperature": "temperature"}
# What "on" and "off" come to for things that are not switched.
_STATES = {"Cover": ("open", "closed"), "Valve": ("open", "closed"), "Lock": ("locked", "unlocked")}
_STATES |= {"Vacuum": ("cleaning", "returning")}


@lru_cache(8)
def _graph(turtle: str) -> rdflib.Graph:
    return rdflib.Graph().parse(data=turtle, format="turtle")


def _targets(world: rdflib.Graph, intent: str, slots: Json) -> set[Any]:
    def labelled(label: str) -> set[Any]:
        return {thing for thing, own in contenders.names_in(world) if own == label}

    def of_class(name: str) -> set[Any]:
        return set(world.subjects(rdflib.RDF.type, _CASE[name.title().replace("_", "") if name.islower() else name]))

    def inside(places: set[Any]) -> set[Any]:
        return {each for place in places for each in world.transitive_subjects(_CASE.hasLocation, place)}

    classes = [kind for word, kind in _CLASSES.items() if intent.startswith("Hass" + word)]
    wanted = [of_class(each) for each in (*classes, *filter(None, map(slots.get, ("domain", "device_class"))))]
    if "name" in slots:
        wanted.append(labelled(slots["name"]))
    if intent != "HassVacuumCleanArea":
        here = set(world.objects(rdflib.URIRef("urn:sed:speaker"), _CASE.hasLocation))
        for place in filter(None, map(slots.get, ("area", "floor"))):
            # With no speaker, "here" is anywhere.
            wanted += [inside(here if place == "here" else labelled(place))] if here or place != "here" else []
    return set.intersection(*wanted) if wanted else set()


def effects_of(world: rdflib.Graph, intent: str, slots: Json) -> list[Json]:
    settings = [_FIXED[intent]] if intent in _FIXED else [(_ATTRIBUTES[e], slots[e]) for e in slots if e in _ATTRIBUTES]
    effects = []
    for thing in _targets(world, intent, slots):
        for attribute, value in settings:
            for kind, states in _STATES.items():
                if intent in ("HassTurnOn", "HassTurnOff") and (thing, rdflib.RDF.type, _CASE[kind]) in world:
                    value = states[intent == "HassTurnOff"]
            attribute = "color_temperature" if (intent, attribute) == ("HassLightSet", "temperature") else attribute
            effects.append({"entity": str(thing), "attribute": attribute, "value": value, "change": None, "when": None})
    return effects


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--misses", action="store_true", help="list the cases that it matches and gets wrong")
    options, prepare = parser.parse_args(), contenders.hassil()
    scorer = runpy.run_path(str(scorer_beside(options.folder)))
    marks, commits = scorer["marks"], scorer["commits"]
    for path in (path for name in NAMES for path in sorted(options.folder.glob(f"{name}*.jsonl*"))):
        cases = read_cases(path)
        right = harm = 0
        for case in cases:
            match: Any = prepare(case)()
            intent, slots = (match.intent.name, {k: e.value for k, e in match.entities.items()}) if match else ("", {})
            # Of two devices with one name, the template has said which sort is meant.
            slots |= {"domain": match.context["domain"]} if "name" in slots and "domain" in match.context else {}
            effects = effects_of(_graph(case["world"]), intent, slots)
            result = {"status": "ok" if match else "failed", "effects": effects}
            gold = case["gold"]
            is_right = intent in _QUESTIONS if "answer" in gold else all(each for _, each in marks(gold, result))
            is_harmful = not is_right and commits(gold, result)
            right, harm = right + is_right, harm + is_harmful
            if match and not is_right and options.misses:
                print(f"  {case['text']}: {intent} {slots}")
        print(f"{path.name}: right {100 * right / len(cases):.1f}%, harm {100 * harm / len(cases):.1f}%")


if __name__ == "__main__":
    main()
