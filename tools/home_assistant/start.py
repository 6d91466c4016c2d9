"""The image's start script. Its arguments are those of `enquire assist`.

As an add-on it needs none: it reaches Home Assistant through the supervisor, and announces itself there.
"""

import json
import os
import socket
import sys
import threading
import time
import urllib.error
import urllib.request
from pathlib import Path
from typing import Any

from sed.cli import main

PORT = 10500
_SUPERVISOR = "supervisor"
_PAUSE_SECONDS = 2
_PATIENCE_SECONDS = 600


def ask_supervisor(token: str, path: str, body: dict[str, Any] | None = None) -> None:
    """Try until it answers. While Home Assistant starts, the supervisor has only errors to pass on."""
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    request = urllib.request.Request(
        f"http://{_SUPERVISOR}{path}", json.dumps(body).encode() if body else None, headers
    )
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while True:
        try:
            opener.open(request, timeout=30).close()
            return
        except OSError as error:
            is_refusal = isinstance(error, urllib.error.HTTPError) and error.code < 500
            if is_refusal or time.monotonic() > deadline:
                raise SystemExit(f"The supervisor did not accept {path}: {error}") from None
        time.sleep(_PAUSE_SECONDS)


def is_answering() -> bool:
    try:
        with socket.create_connection(("127.0.0.1", PORT), 30) as link:
            link.sendall(b'{"type": "describe"}\n')
            return bool(link.recv(1))
    except OSError:
        return False


def announce(token: str) -> None:
    """Home Assistant connects as soon as it is told, so it is told only when the agent answers."""
    while not is_answering():
        time.sleep(0.2)
    host = socket.gethostname()
    try:
        ask_supervisor(token, "/discovery", {"service": "wyoming", "config": {"uri": f"tcp://{host}:{PORT}"}})
        print("Home Assistant has been told of this agent. Add it under Settings > Devices & services.")
    except SystemExit as failure:
        print(f"{failure}. Add the Wyoming Protocol integration with the host {host} and port {PORT}.", file=sys.stderr)


def arguments_for(path: Path) -> list[str]:
    """The add-on's options, as those of the command."""
    try:
        options = dict(json.loads(path.read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError) as error:
        raise SystemExit(f"The add-on's options cannot be read from {path}: {error}") from None
    arguments = ["--home-assistant", f"ws://{_SUPERVISOR}/core/websocket"]
    if not options.get("hand_on", True):
        arguments.append("--no-hand-on")
    elif options.get("hand_on_to"):
        arguments.append(f"--hand-on-to={options['hand_on_to']}")
    return (
        arguments + ["--dry-run"] * bool(options.get("dry_run")) + ["--quiet"] * (not options.get("log_conversations"))
    )


def start() -> None:
    arguments = ["assist", "--host", "0.0.0.0", "--port", str(PORT)]
    if token := os.environ.get("SUPERVISOR_TOKEN"):
        arguments += arguments_for(Path(os.environ.get("ADDON_OPTIONS", "/data/options.json")))
        os.environ["HOME_ASSISTANT_TOKEN"] = token
        ask_supervisor(token, "/core/api/")
        threading.Thread(target=announce, args=(token,), daemon=True).start()
    sys.argv[:1] = ["enquire", *arguments]
    main()


if __name__ == "__main__":
    start()
