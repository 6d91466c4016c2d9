"""The add-on's files agree with one another. `make test-home-assistant` runs its start script."""

import json
import re
import runpy
import tomllib

import pytest
from support import ROOT

import sed

arguments_for = runpy.run_path(str(ROOT / "tools" / "home_assistant" / "start.py"))["arguments_for"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, ["--quiet"]),
        ({"hand_on_to": "conversation.chatty", "log_conversations": True}, ["--hand-on-to=conversation.chatty"]),
        (
            {"hand_on": False, "hand_on_to": "conversation.chatty", "dry_run": True},
            ["--no-hand-on", "--dry-run", "--quiet"],
        ),
    ],
)
def test_options_become_arguments(tmp_path, options, expected):
    (tmp_path / "options.json").write_text(json.dumps(options))
    assert arguments_for(tmp_path / "options.json") == ["--home-assistant", "ws://supervisor/core/websocket", *expected]


def test_unreadable_options_are_explained(tmp_path):
    with pytest.raises(SystemExit, match="options cannot be read"):
        arguments_for(tmp_path / "missing.json")


def test_it_has_the_projects_version_and_publishes_no_port():
    config = (ROOT / "config.yaml").read_text()
    assert f'version: "{sed.__version__}"' in config
    assert not re.search(r"^(ports|host_network):", config, re.MULTILINE)


def test_the_image_gets_all_that_the_package_is_built_from():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wheel, project = settings["tool"]["hatch"]["build"]["targets"]["wheel"], settings["project"]
    needed = {*wheel["packages"], *wheel["force-include"], wheel["hooks"]["custom"]["path"]}
    needed |= {project["readme"], *project["license-files"]}
    assert needed <= set(re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE))
