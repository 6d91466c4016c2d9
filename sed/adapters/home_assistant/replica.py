"""A copy of a home's registries and states, which one channel's events keep current."""

import threading
from typing import Any, NamedTuple

from sed.adapters.home_assistant.channel import Channel

_REGISTRY_EVENTS = (
    "floor_registry_updated",
    "area_registry_updated",
    "device_registry_updated",
    "entity_registry_updated",
    "core_config_updated",
)
# The name that Assist has among the assistants that an entity can be exposed to.
_ASSIST = "conversation"

Record = dict[str, Any]


class EntityState(NamedTuple):
    id: str
    state: str
    attributes: Record

    @property
    def domain(self) -> str:
        return self.id.partition(".")[0]

    @property
    def name(self) -> str:
        return str(self.attributes.get("friendly_name") or self.id.partition(".")[2].replace("_", " "))

    @property
    def device_class(self) -> str:
        return str(self.attributes.get("device_class") or "")

    @property
    def is_unavailable(self) -> bool:
        return self.state == "unavailable"


class Listing(NamedTuple):
    """Where the registry has an entity, exposed or not."""

    area: str | None = None
    device: str | None = None


class Registries(NamedTuple):
    config: Record
    floors: dict[str, Record]
    areas: dict[str, Record]
    devices: dict[str, Record]
    # One for each exposed entity. It is empty for an entity that has no unique id, and so is in no registry.
    entries: dict[str, Record]
    listings: dict[str, Listing]
    # Each device's entities.
    parts: dict[str | None, list[str]]

    @property
    def is_running(self) -> bool:
        return bool(self.config.get("state") == "RUNNING")

    @property
    def temperature_unit(self) -> str:
        return str(self.config.get("unit_system", {}).get("temperature", "°C"))

    def area_of_device(self, device: str | None) -> str | None:
        """A child device with no area of its own is in its parent's."""
        own = self.devices.get(device or "", {})
        area = own.get("area_id") or self.devices.get(own.get("parent_device_id") or "", {}).get("area_id")
        return area if area in self.areas else None

    def area_of_speaker(self, device: str | None, satellite: str | None) -> str | None:
        """As in Home Assistant, the satellite's own area comes first, and its device stands for any other."""
        area, device = self.listings.get(satellite or "", Listing(None, device))
        return area if area in self.areas else self.area_of_device(device)

    def beside(self, name: str) -> list[str]:
        """The other entities of an entity's device."""
        device = self.listings.get(name, Listing()).device
        return [part for part in self.parts[device] if part != name] if device else []


class Replica:
    def __init__(self, channel: Channel) -> None:
        self.channel = channel
        self.registries = Registries({}, {}, {}, {}, {}, {}, {})
        self._states: dict[str, EntityState] = {}
        self._changed: set[str] = set()
        self._is_outdated = True
        self._lock = threading.Lock()
        for event in _REGISTRY_EVENTS:
            channel.ask("subscribe_events", event_type=event, listener=self._on_registry)
        channel.ask("subscribe_entities", listener=self._on_states)

    def _on_registry(self, _event: Record) -> None:
        self._is_outdated = True

    def _on_states(self, event: Record) -> None:
        """Entities are added whole ("a"), changed by a difference ("c"), or removed ("r")."""
        with self._lock:
            for name, whole in event.get("a", {}).items():
                self._states[name] = EntityState(name, whole["s"], whole.get("a", {}))
            for name, difference in event.get("c", {}).items():
                old, new, gone = self._states[name], difference.get("+", {}), difference.get("-", {}).get("a", ())
                attributes = {key: value for key, value in old.attributes.items() if key not in gone} | new.get("a", {})
                self._states[name] = EntityState(name, new.get("s", old.state), attributes)
            for name in event.get("r", ()):
                self._states.pop(name, None)
            self._changed.update(event.get("a", ()), event.get("c", ()), event.get("r", ()))

    def confirm(self) -> None:
        """Make sure that the copy has all that has happened until now.

        No event says that an entity outside the registry is no longer exposed, so that list is asked for each time.
        Its answer also shows that the connection is alive, and that no event is still on its way.
        """
        ask = self.channel.ask
        listed = ask("homeassistant/expose_entity/list")["exposed_entities"]
        exposed = {name for name, assistants in listed.items() if assistants.get(_ASSIST)}
        if not self._is_outdated and self.registries.is_running and exposed == self.registries.entries.keys():
            return
        self._is_outdated = False
        try:
            config = ask("get_config")
            # It may have finished starting since the list was made.
            listed = ask("homeassistant/expose_entity/list")["exposed_entities"]
            names = sorted(name for name, assistants in listed.items() if assistants.get(_ASSIST))
            entries = ask("config/entity_registry/get_entries", entity_ids=names)
            every = ask("config/entity_registry/list_for_display")["entities"]
            listings = {each["ei"]: Listing(each.get("ai"), each.get("di")) for each in every}
            parts: dict[str | None, list[str]] = {}
            for name in sorted(listings):
                parts.setdefault(listings[name].device, []).append(name)
            self.registries = Registries(
                config,
                {each["floor_id"]: each for each in ask("config/floor_registry/list")},
                {each["area_id"]: each for each in ask("config/area_registry/list")},
                {each["id"]: each for each in ask("config/device_registry/list")},
                {name: entries.get(name) or {} for name in names},
                listings,
                parts,
            )
        except BaseException:
            self._is_outdated = True
            raise

    def entity(self, name: str) -> EntityState | None:
        """None unless it is exposed."""
        return self._states.get(name) if name in self.registries.entries else None

    def sensor_beside(self, name: str, device_class: str) -> EntityState | None:
        """The sensor that reports something of an entity's device. It need not be exposed itself."""
        others = filter(None, map(self._states.get, self.registries.beside(name)))
        return next(
            (
                entity_state
                for entity_state in others
                if entity_state.domain == "sensor" and entity_state.device_class == device_class
            ),
            None,
        )

    @property
    def backlog(self) -> int:
        return len(self._changed)

    def take_changed(self) -> set[str]:
        """The entities whose states have changed since this was last called."""
        with self._lock:
            changed, self._changed = self._changed, set()
        return changed
