"""Scenario files: a world, with any words and opening discourse, described in TOML."""

import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from sed.base.files import DATA, read_text
from sed.errors import SedError

FORMAT = 1
_FILE_NAME = "scenario.toml"
_HINT = "A scenario has format = 1, a description, and lists of strings named world, words and discourse."


class ScenarioFile(NamedTuple):
    path: Path
    description: str = ""
    worlds: tuple[Path, ...] = ()
    words: tuple[Path, ...] = ()
    discourse: tuple[str, ...] = ()
    examples: tuple[str, ...] = ()


def built_in() -> dict[str, Path]:
    return {path.parent.name: path for path in sorted((DATA / "scenarios").glob(f"*/{_FILE_NAME}"))}


def find_scenario(name: str | Path) -> ScenarioFile:
    """A built-in scenario's name, a scenario file, a folder that has one, or a file of RDF."""
    path = built_in().get(name, Path(name)) if isinstance(name, str) else name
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

    worlds, words = (tuple(path.parent / name for name in strings(key)) for key in ("world", "words"))
    scenario = ScenarioFile(
        path, " ".join(strings("description")), worlds, words, strings("discourse"), strings("examples")
    )
    if data:
        raise SedError("bad-scenario", f'"{min(data)}" is not a key of a scenario', place=str(path), hint=_HINT)
    return scenario
