"""As much of Home Assistant's supervisor as the add-on uses, in front of a real Home Assistant.

Like the real one, it takes the add-on's token, signs in to Home Assistant with one of its own, and passes messages on.
"""

import contextlib
import json
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

from instance import WEBSOCKET
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect
from websockets.sync.connection import Connection
from websockets.sync.server import serve

TOKEN = "the-add-ons-token"
_UPGRADE = b"GET /core/websocket "


class Supervisor(ThreadingHTTPServer):
    def __init__(self, token: str) -> None:
        """`token` is Home Assistant's."""
        if socket.gethostbyname("supervisor") != "127.0.0.1":
            raise SystemExit('The name "supervisor" is not this machine here. Use run.sh, which makes it so.')
        super().__init__(("127.0.0.1", 80), _Requests)
        self._token = token
        self.discoveries: list[dict[str, Any]] = []
        # The first request finds Home Assistant still starting.
        self.is_ready = False
        # The library takes no POST, so it has a port of its own, to which a WebSocket's bytes are relayed.
        self._websockets = serve(self._attend, "127.0.0.1", 0)
        for server in (self, self._websockets):
            threading.Thread(target=server.serve_forever, daemon=True).start()

    def shutdown(self) -> None:
        super().shutdown()
        self._websockets.shutdown()

    def finish_request(self, request: Any, client_address: Any) -> None:
        if request.recv(len(_UPGRADE), socket.MSG_PEEK | socket.MSG_WAITALL) != _UPGRADE:
            super().finish_request(request, client_address)
            return
        with socket.create_connection(self._websockets.socket.getsockname()) as inner:
            threading.Thread(target=_relay, args=(inner, request), daemon=True).start()
            _relay(request, inner)

    def _attend(self, add_on: Connection) -> None:
        add_on.send(json.dumps({"type": "auth_required"}))
        is_known = json.loads(add_on.recv()).get("access_token") == TOKEN
        add_on.send(json.dumps({"type": "auth_ok" if is_known else "auth_invalid"}))
        if not is_known:
            return
        with connect(WEBSOCKET, proxy=None, max_size=None) as core:
            core.recv()
            core.send(json.dumps({"type": "auth", "access_token": self._token}))
            core.recv()
            threading.Thread(target=_copy, args=(core, add_on), daemon=True).start()
            _copy(add_on, core)


def _relay(source: socket.socket, sink: socket.socket) -> None:
    with contextlib.suppress(OSError):
        while data := source.recv(1 << 16):
            sink.sendall(data)
        sink.shutdown(socket.SHUT_WR)


def _copy(source: Connection, sink: Connection) -> None:
    with contextlib.suppress(ConnectionClosed):
        for message in source:
            sink.send(message)
    sink.close()


class _Requests(BaseHTTPRequestHandler):
    server: Supervisor

    def _answer(self, path: str, status: int) -> bool:
        is_known = self.headers["Authorization"] == f"Bearer {TOKEN}"
        status = 401 if not is_known else 404 if self.path != path else status
        self.send_response(status)
        self.end_headers()
        return status == 200

    def do_GET(self) -> None:
        self._answer("/core/api/", 200 if self.server.is_ready else 502)
        self.server.is_ready = True

    def do_POST(self) -> None:
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if self._answer("/discovery", 200):
            self.server.discoveries.append(body)

    def log_message(self, format: str, *args: Any) -> None:
        pass
