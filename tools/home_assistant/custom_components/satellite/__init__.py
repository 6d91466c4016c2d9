"""What Home Assistant's demo lacks: a voice satellite that can ring for a timer, and a child device.

The service `satellite.add` makes them. `sensor.timer` then shows the seconds of the last timer that was started.
"""

from typing import Any

from homeassistant.components.intent import async_register_timer_handler
from homeassistant.helpers import device_registry, entity_registry


async def async_setup(hass: Any, _config: Any) -> bool:
    async def add(_call: Any) -> None:
        devices, entities = device_registry.async_get(hass), entity_registry.async_get(hass)
        entry = hass.config_entries.async_entries("demo")[0].entry_id
        puck = devices.async_get_or_create(config_entry_id=entry, identifiers={("satellite", "puck")}, name="Puck")
        entities.async_get_or_create("sensor", "satellite", "puck", suggested_object_id="puck", device_id=puck.id)
        async_register_timer_handler(
            hass, puck.id, lambda _event, timer: hass.states.async_set("sensor.timer", timer.created_seconds)
        )
        if hasattr(devices, "async_get_or_create_child"):
            devices.async_get_or_create_child(
                config_entry_id=entry, identifiers={("satellite", "remote")}, name="Remote", parent_device_id=puck.id
            )

    hass.services.async_register("satellite", "add", add)
    return True
