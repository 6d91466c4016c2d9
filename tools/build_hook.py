"""Compile the grammar, the lexicon and the knowledge base into the wheel, so that no user's first run has to."""

import os
import subprocess
import sys
import tempfile
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_COMPILE = """
from sed.base.phrasebook import phrasebook
from sed.pipeline.language import english, tentative_grammar, written_grammar
from sed.world.devices import catalogue
from sed.world.household.knowledge import entries_of
english(), tentative_grammar(), written_grammar(), catalogue(), entries_of("Choice"), phrasebook()
"""


class CompilingHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = tempfile.TemporaryDirectory()
        if version != "editable":
            environment = os.environ | {"SED_CACHE": self._folder.name}
            subprocess.run([sys.executable, "-B", "-c", _COMPILE], cwd=self.root, env=environment, check=True)
            build_data["force_include"][self._folder.name] = "sed/_data/compiled"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._folder.cleanup()
