"""Making the home of cases.toml out of Home Assistant's demo."""

import tomllib
from pathlib import Path
from typing import Any

from instance import Instance, wait_for

HOME = tomllib.loads(Path(__file__).with_name("cases.toml").read_text(encoding="utf-8"))
# Entities whose ids differ between releases, with those that the cases use.
_RENAMED = {"vacuum.demo_vacuum_0_ground_floor": "vacuum.0_ground_floor"}
_SATELLITE = "sensor.puck"


def furnish(instance: Instance) -> None:
    instance.await_entity("light.bed_light")
    _add_entities(instance)
    exposed = {each for entities in HOME["areas"].values() for each in entities}
    if not wait_for(lambda: exposed <= set(instance.states()), 60):
        raise SystemExit(f"Home Assistant lacks {sorted(exposed - set(instance.states()))}")
    _add_areas(instance)
    for names, wanted in ((set(instance.states()) - exposed, False), (exposed, True)):
        fields = {"assistants": ["conversation"], "entity_ids": sorted(names), "should_expose": wanted}
        instance.ask("homeassistant/expose_entity", **fields)


def _add_entities(instance: Instance) -> None:
    ask = instance.ask
    instance.add_integration("switch_as_x", entity_id="switch.garden_tap", target_domain="valve")
    instance.add_integration("shopping_list")
    ask("call_service", domain="satellite", service="add")
    ask("call_service", domain="switch", service="turn_off", target={"entity_id": "switch.garden_tap"})
    for person, state in (("ben", "home"), ("ola", "not_home")):
        instance.http(f"/api/states/device_tracker.{person}", {"state": state, "attributes": {"source_type": "router"}})
    wait_for(lambda: any(name.startswith("vacuum.") for name in instance.states()), 60)
    for name in _RENAMED.keys() & instance.states().keys():
        ask("config/entity_registry/update", entity_id=name, new_entity_id=_RENAMED[name])


def _add_areas(instance: Instance) -> None:
    ask = instance.ask
    for area in ask("config/area_registry/list"):
        ask("config/area_registry/delete", area_id=area["area_id"])
    floors: dict[str, Any] = {}
    for name, floor in HOME["floors"].items():
        floors |= dict.fromkeys(floor["areas"], ask("config/floor_registry/create", name=name, level=floor["level"]))
    for name in filter(None, HOME["areas"]):
        floor = {"floor_id": floors[name]["floor_id"]} if name in floors else {}
        area = ask("config/area_registry/create", name=name, aliases=HOME["aliases"].get(name, []), **floor)
        for entity in HOME["areas"][name]:
            entry = ask("config/entity_registry/get", entity_id=entity)
            # In later releases an entity's own name is one of its aliases, and must be kept.
            aliases = [*entry["aliases"], *HOME["aliases"].get(entity, [])]
            ask("config/entity_registry/update", entity_id=entity, aliases=aliases)
            # An entity that has a device takes its area from that.
            if device := entry["device_id"]:
                ask("config/device_registry/update", device_id=device, area_id=area["area_id"])
            else:
                ask("config/entity_registry/update", entity_id=entity, area_id=area["area_id"])
    ask("config/device_registry/update", device_id=origin(instance, "device")["device_id"], area_id="kitchen")
    ask("config/entity_registry/update", entity_id=_SATELLITE, name="Ear", area_id="bedroom")


def origin(instance: Instance, spoken_to: str) -> dict[str, str]:
    """The fields of a request that say what was spoken to."""
    name = "Remote" if spoken_to == "child device" else "Puck"
    device = next(each["id"] for each in instance.ask("config/device_registry/list") if each["name"] == name)
    return {"device_id": device} | ({"satellite_id": _SATELLITE} if spoken_to == "satellite" else {})
