"""Scenario files: a world, with any words and opening discourse, described in TOML."""

import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from sed.base.files import DATA, path_of, read_text
from sed.errors import SedError
from sed.world.sources.loading import is_address

FORMAT = 1
_FILE_NAME = "scenario.toml"
_HINT = "A scenario has format = 1, a description, lists named world, words and discourse, and a table of contexts."


class ScenarioFile(NamedTuple):
    path: Path
    description: str = ""
    worlds: tuple[Path | str, ...] = ()
    words: tuple[Path, ...] = ()
    discourse: tuple[str, ...] = ()
    examples: tuple[str, ...] = ()
    contexts: Mapping[str, Path] = {}


def built_in() -> dict[str, Path]:
    return {path.parent.name: path for path in sorted((DATA / "scenarios").glob(f"*/{_FILE_NAME}"))}


def find_scenario(name: str | Path) -> ScenarioFile:
    """A built-in scenario's name, a scenario file, a folder that has one, or a file of RDF."""
    path = (built_in().get(name) if isinstance(name, str) else None) or path_of(name)
    try:
        path = path / _FILE_NAME if path.is_dir() else path
        exists = path.exists()
    except OSError:
        exists = False
    if not exists:
        hint = f"Give a path, or one of: {', '.join(built_in())}."
        raise SedError("unknown-scenario", f'there is no scenario "{name}"', hint=hint)
    return _read(path) if path.suffix.lower() == ".toml" else ScenarioFile(path, worlds=(path,))


def _read(path: Path) -> ScenarioFile:
    try:
        data: dict[str, Any] = tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise SedError("bad-scenario", str(error), place=str(path), hint=_HINT) from error
    if str(found := data.pop("format", FORMAT)) != str(FORMAT):
        message = f"this version reads format {FORMAT}, not {found}"
        raise SedError("unknown-format", message, place=str(path), hint="Upgrade semantic-enquiry-desk.")

    def strings(key: str) -> tuple[str, ...]:
        value = data.pop(key, [])
        value = [value] if isinstance(value, str) else value
        if not isinstance(value, list) or not all(isinstance(each, str) for each in value):
            raise SedError(
                "bad-scenario", f'"{key}" must be a string or a list of strings', place=str(path), hint=_HINT
            )
        return tuple(value)

    def located(name: str) -> Path:
        return path.parent / os.path.expanduser(name)

    contexts = data.pop("contexts", {})
    if not isinstance(contexts, dict) or not all(isinstance(each, str) for each in contexts.values()):
        raise SedError("bad-scenario", '"contexts" must give a file for each address', place=str(path), hint=_HINT)
    scenario = ScenarioFile(
        path,
        " ".join(strings("description")),
        tuple(name if is_address(name) else located(name) for name in strings("world")),
        tuple(map(located, strings("words"))),
        strings("discourse"),
        strings("examples"),
        {address: located(name) for address, name in contexts.items()},
    )
    if data:
        raise SedError("bad-scenario", f'"{min(data)}" is not a key of a scenario', place=str(path), hint=_HINT)
    return scenario
