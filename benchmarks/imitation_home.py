"""As much of Home Assistant's WebSocket API as the adapter uses, for the quick tests and the benchmark.

It records service calls and acts only on turn_on and turn_off. tools/home_assistant tests against the real thing.
"""

import contextlib
import json
import threading
from collections.abc import Callable
from typing import Any

from websockets.exceptions import ConnectionClosed
from websockets.sync.server import ServerConnection, serve

TOKEN = "open-sesame"
Record = dict[str, Any]


class Refusal(Exception):
    """A code and a message to answer with."""


class ImitationHome:
    def __init__(self) -> None:
        self.token = TOKEN
        self.config: Record = {"state": "RUNNING", "unit_system": {"temperature": "°C"}}
        self.floors: list[Record] = []
        self.areas: list[Record] = []
        self.devices: list[Record] = []
        self.entries: dict[str, Record] = {}
        self.states: dict[str, Record] = {}
        self.exposed: set[str] = set()
        # Each call as its service, its entity and its data.
        self.calls: list[tuple[str, str, Record]] = []
        # Each request to a conversation agent, and what the agents say to the texts that they understand.
        self.handed_on: list[Record] = []
        self.replies: dict[str, str] = {}
        self.sign_ins = 0
        # It sees each request first, and may raise a Refusal, or return True to leave it unanswered.
        self.meddle: Callable[[Record], bool | None] = lambda request: None
        self._subscriptions: dict[ServerConnection, dict[str, int]] = {}
        self._lock = threading.RLock()
        self._server = serve(self._attend, "127.0.0.1", 0, close_timeout=0.1)
        self.url = f"http://127.0.0.1:{self._server.socket.getsockname()[1]}"
        threading.Thread(target=self._server.serve_forever, daemon=True).start()

    def add(self, name: str, state: str, area: str | None = None, /, **attributes: Any) -> None:
        with self._lock:
            self.states[name] = {"s": state, "a": attributes}
            self.entries[name] = {"area_id": area, "device_id": None, "aliases": []}
            self.exposed.add(name)
            self.announce("states", {"a": {name: self.states[name]}})
            self.announce("entity_registry_updated")

    def set(self, name: str, state: str, /, **attributes: Any) -> None:
        with self._lock:
            self.states[name] = {"s": state, "a": self.states[name]["a"] | attributes}
            self.announce("states", {"c": {name: {"+": {"s": state, "a": attributes}}}})

    def announce(self, topic: str, event: Record | None = None) -> None:
        with self._lock:
            for connection, topics in list(self._subscriptions.items()):
                with contextlib.suppress(ConnectionClosed):
                    if topic in topics:
                        connection.send(json.dumps({"id": topics[topic], "type": "event", "event": event or {}}))

    def hang_up(self) -> None:
        for connection in list(self._subscriptions):
            connection.close()

    def close(self) -> None:
        self.hang_up()
        self._server.shutdown()

    def _attend(self, connection: ServerConnection) -> None:
        with contextlib.suppress(ConnectionClosed):
            connection.send(json.dumps({"type": "auth_required"}))
            is_known = json.loads(connection.recv())["access_token"] == self.token
            self.sign_ins += 1
            connection.send(json.dumps({"type": "auth_ok" if is_known else "auth_invalid"}))
            self._subscriptions[connection] = {}
            for text in connection if is_known else ():
                with self._lock:
                    self._answer(connection, json.loads(text))
        self._subscriptions.pop(connection, None)

    def _answer(self, connection: ServerConnection, request: Record) -> None:
        if request["type"] == "call_service":
            call = f"{request['domain']}.{request['service']}", request["target"]["entity_id"], request["service_data"]
            self.calls.append(call)
        try:
            if self.meddle(request):
                return
            outcome = {"success": True, "result": self._result(request)}
        except Refusal as refusal:
            outcome = {"success": False, "error": dict(zip(("code", "message"), refusal.args, strict=True))}
        connection.send(json.dumps({"id": request["id"], "type": "result", **outcome}))
        if request["type"].startswith("subscribe"):
            self._subscriptions[connection][request.get("event_type", "states")] = request["id"]
        if request["type"] == "subscribe_entities":
            connection.send(json.dumps({"id": request["id"], "type": "event", "event": {"a": self.states}}))

    def _result(self, request: Record) -> Any:
        match request["type"]:
            case "call_service" if request["service"] in ("turn_on", "turn_off"):
                self.set(request["target"]["entity_id"], request["service"].removeprefix("turn_"))
            case "homeassistant/expose_entity/list":
                return {"exposed_entities": {name: {"conversation": True} for name in self.exposed}}
            case "config/entity_registry/get_entries":
                return {name: self.entries.get(name) for name in request["entity_ids"]}
            case "config/entity_registry/list_for_display":
                short = {"area_id": "ai", "device_id": "di"}
                entries = self.entries.items()
                return {"entities": [{"ei": name} | {short[e]: own.get(e) for e in short} for name, own in entries]}
            case "conversation/process":
                self.handed_on.append(request)
                reply = self.replies.get(request["text"], "")
                kind = {"response_type": "action_done" if reply else "error", "data": {"code": "no_intent_match"}}
                response = kind | {"speech": {"plain": {"speech": reply}}}
                return {"response": response, "conversation_id": "theirs", "continue_conversation": "?" in reply}
            case "get_config":
                return self.config
            case listing if listing.endswith("_registry/list"):
                return getattr(self, listing.removeprefix("config/").removesuffix("_registry/list") + "s")
        return None
