"""The table in domains.toml, where each field is described."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from dataclasses import field as made
from importlib.resources import files
from typing import Any

from sed.adapters.home_assistant.replica import EntityState

TABLE: dict[str, Any] = tomllib.loads(files(__package__).joinpath("domains.toml").read_text(encoding="utf-8"))


def spoken(value: str) -> str:
    """A state or an option as words: "fan_only" is "fan only"."""
    return " ".join(value.replace("_", " ").split())


@dataclass(frozen=True, kw_only=True)
class _TableRow:
    feature: int = 0
    modes: Sequence[str] = ()
    full: float | None = None
    form: str = ""
    options: str = ""

    def choices(self, entity: EntityState) -> dict[str, str]:
        """The values that the entity lists, each under the words that are said for it."""
        listed = entity.attributes.get(self.options)
        values = [each for each in listed if isinstance(each, str)] if isinstance(listed, list) else []
        return {spoken(value): value for value in values if spoken(value)}

    def suits(self, entity: EntityState) -> bool:
        features, modes = (entity.attributes.get(each) for each in ("supported_features", "supported_color_modes"))
        has_feature = not self.feature or (isinstance(features, int) and bool(features & self.feature))
        return has_feature and (not self.modes or (isinstance(modes, list) and any(m in self.modes for m in modes)))


@dataclass(frozen=True, kw_only=True)
class ReadRow(_TableRow):
    attribute: str = ""
    off: float | None = None
    sensor: str = ""


@dataclass(frozen=True, kw_only=True)
class CallRow(_TableRow):
    sets: str
    service: str
    to: str | float | None = None
    field: str = ""
    least: str = ""
    most: str = ""
    step: str = ""
    clamps: bool = False
    nudge: int = 0


@dataclass(frozen=True, kw_only=True)
class HomeDomain:
    kind: str = ""
    classed: str = ""
    classes: Mapping[str, Sequence[str]] = made(default_factory=dict)
    states: Mapping[str, Mapping[str, str]] = made(default_factory=dict)
    stateless: bool = False
    placeless: bool = False
    roams: bool = False
    unspoken: bool = False
    faults: Sequence[str] = ()
    reads: Mapping[str, ReadRow] = made(default_factory=dict)
    calls: Sequence[CallRow] = ()


def _domain(said: dict[str, Any]) -> HomeDomain:
    reads = {name: ReadRow(**row) for name, row in said.get("reads", {}).items()}
    said = said | {"reads": reads, "calls": [CallRow(**row) for row in said.get("calls", ())]}
    return HomeDomain(**said)


_DOMAINS = {name: _domain(said) for name, said in TABLE["domains"].items()}
_OTHER = HomeDomain(placeless=True)


def domain_of(entity: EntityState) -> HomeDomain:
    return _DOMAINS.get(entity.domain, _OTHER)
