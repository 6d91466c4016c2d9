import os
import subprocess
import sys

import pytest
from hypothesis import settings

import sed

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def flat():
    return sed.load(scenario="flat")


@pytest.fixture(scope="session")
def empty():
    return sed.load()


@pytest.fixture
def enquire(tmp_path):
    """Run the command in an empty folder, as a user would."""

    def run(*arguments, stdin=b"", **environment):
        environment = {name: value for name, value in os.environ.items() if name != "SED_DEBUG"} | environment
        stdin = stdin.encode() if isinstance(stdin, str) else stdin
        command = [sys.executable, "-m", "sed", *map(str, arguments)]
        done = subprocess.run(command, input=stdin, capture_output=True, cwd=tmp_path, env=environment, timeout=120)
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        assert "Traceback" not in done.stderr
        return done

    return run
