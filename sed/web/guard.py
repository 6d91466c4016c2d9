"""What every request must pass before it is read, and what every response carries."""

import json
from collections.abc import Collection
from typing import Any
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MAX_BODY_BYTES = 8 << 20
MAX_FILE_BYTES = 128 << 20
FILE_ROUTE = "/conversations/from-file"
LOOPBACK = frozenset({"localhost", "127.0.0.1", "::1"})
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


def as_json(data: Any, status: int = 200) -> Response:
    """In ASCII, since a text may have half of a surrogate pair in it."""
    return Response(json.dumps(data), status, media_type="application/json")


def refusal(status: int, code: str, message: str, hint: str = "") -> Response:
    return as_json({"error": {"code": code, "message": message, "hint": hint}}, status)


def _host_name(host: str) -> str | None:
    try:
        return None if "@" in host else urlsplit("//" + host).hostname
    except ValueError:
        return None


class Guard:
    """Another site's page must not be able to reach this one, whether by its own name for us or from its own origin."""

    def __init__(self, app: ASGIApp, hosts: Collection[str]) -> None:
        self._app = app
        self._hosts = LOOPBACK | {host.lower().strip("[]") for host in hosts}

    def _objection(self, headers: Headers) -> Response | None:
        host, origin = headers.get("host", ""), headers.get("origin")
        if _host_name(host) not in self._hosts:
            return refusal(400, "bad-host", "this server does not answer to that name", "Start it with --allow-host.")
        if origin is not None and origin.lower() not in (f"http://{host.lower()}", f"https://{host.lower()}"):
            return refusal(403, "bad-origin", "a page from elsewhere may not use this server")
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        objection, body, more = self._objection(Headers(scope=scope)), bytearray(), True
        limit = MAX_FILE_BYTES if scope["path"].endswith(FILE_ROUTE) else MAX_BODY_BYTES
        while more and not objection:
            message = await receive()
            if message["type"] == "http.disconnect":
                return
            body += message.get("body", b"")
            more = message.get("more_body", False)
            if len(body) > limit:
                objection = refusal(413, "too-long", f"this is past the limit of {limit >> 20} MiB", "Send a part.")
        unread: list[Message] = [{"type": "http.request", "body": bytes(body)}]

        async def again() -> Message:
            return unread.pop() if unread else await receive()

        await (objection or self._app)(scope, again, with_headers)
