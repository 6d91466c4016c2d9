"""A real Home Assistant, run in a folder and driven as its own pages would drive it."""

import itertools
import json
import shutil
import subprocess
import time
import urllib.parse
import urllib.request
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from websockets.sync.client import connect

URL = "http://127.0.0.1:8123"
WEBSOCKET = "ws://127.0.0.1:8123/api/websocket"
_START_SECONDS = 300


def wait_for(condition: Callable[[], Any], seconds: float) -> Any:
    """The condition's value once it is true, or at the end of the time."""
    deadline = time.monotonic() + seconds
    while not (value := condition()) and time.monotonic() < deadline:
        time.sleep(0.05)
    return value


def _end(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(60)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


class Instance:
    def __init__(self, python: str, release: str, folder: Path) -> None:
        self._command = [python, "-m", "homeassistant", "--skip-pip", "--config", str(folder)]
        self.log = folder / "output.log"
        self.release, self.token = release, ""
        self._running = ExitStack()
        self._process: subprocess.Popen[bytes] | None = None
        here = Path(__file__).parent
        shutil.copy(here / "configuration.yaml", folder)
        shutil.copy(here / "releases" / release / "devices.yaml", folder)
        shutil.copytree(here / "custom_components", folder / "custom_components")

    def start(self) -> None:
        log = self._running.enter_context(self.log.open("ab"))
        process = self._process = subprocess.Popen(self._command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        self._running.callback(_end, process)
        self._await(process, "/api/" if self.token else "/api/onboarding")
        self.token = self.token or self._onboard()
        self._socket = self._running.enter_context(connect(WEBSOCKET, proxy=None, max_size=None))
        self._numbers = itertools.count(1)
        self._socket.recv()
        self._socket.send(json.dumps({"type": "auth", "access_token": self.token}))
        self._socket.recv()
        if not wait_for(lambda: self.ask("get_config")["state"] == "RUNNING", _START_SECONDS):
            raise SystemExit("Home Assistant did not finish starting")

    def _await(self, process: subprocess.Popen[bytes], path: str) -> None:
        def answers() -> bool:
            if process.poll() is not None:
                raise SystemExit("Home Assistant ended as it started")
            try:
                return bool(self.http(path))
            except OSError:
                return False

        if not wait_for(answers, _START_SECONDS):
            raise SystemExit("Home Assistant did not start")

    def _onboard(self) -> str:
        user = {"name": "Test", "username": "test", "password": "test", "client_id": URL, "language": "en"}
        code = self.http("/api/onboarding/users", user)["auth_code"]
        form = urllib.parse.urlencode({"grant_type": "authorization_code", "code": code, "client_id": URL})
        return str(self.http("/auth/token", form)["access_token"])

    def stop(self) -> None:
        self._running.close()

    def discard(self) -> None:
        """Stop it without the wait while it saves its state."""
        if self._process:
            self._process.kill()
        self.stop()

    def http(self, path: str, body: dict[str, Any] | str | None = None) -> Any:
        data = None if body is None else (body if isinstance(body, str) else json.dumps(body)).encode()
        request = urllib.request.Request(
            URL + path, data, {"Authorization": f"Bearer {self.token}"} if self.token else {}
        )
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=120) as response:
            return json.load(response)

    def ask(self, type: str, **fields: Any) -> Any:
        self._socket.send(json.dumps({"id": next(self._numbers), "type": type, **fields}))
        answer = json.loads(self._socket.recv(120))
        if not answer["success"]:
            raise SystemExit(f"{type} {fields}: {answer['error']}")
        return answer["result"]

    def add_integration(self, handler: str, **answers: Any) -> None:
        flow = self.http("/api/config/config_entries/flow", {"handler": handler})
        done = self.http(f"/api/config/config_entries/flow/{flow['flow_id']}", answers)
        if done["type"] != "create_entry":
            raise SystemExit(f"{handler} was not added: {done}")

    def states(self) -> dict[str, dict[str, Any]]:
        return {each["entity_id"]: each["attributes"] | {"state": each["state"]} for each in self.ask("get_states")}

    def await_entity(self, name: str) -> None:
        if not wait_for(lambda: self.states().get(name, {}).get("state", "unavailable") != "unavailable", 120):
            raise SystemExit(f"{name} did not appear")
