"""Asking a SPARQL 1.1 endpoint, with a deadline, a page at a time. Only the address that was given is contacted."""

import base64
import http.client
import json
import socket
import threading
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from urllib.parse import unquote, urlencode, urlsplit

from sed.errors import SedError
from sed.world.terms import RDF, XSD, Literal

PAGE_ROWS = 10_000
MAX_ROWS = 500_000
_MAX_RESPONSE_BYTES = 256 << 20
# A server may cut its pages shorter than it was asked to, but none cuts them shorter than this.
_SHORTEST_PAGE = 100
_HINT = "Give the address of the store's SPARQL query service, such as http://localhost:7878/query."
_HINTS = {
    401: "Put the credentials in the address: https://USER:PASSWORD@HOST/PATH.",
    403: "Check that this user may query the store.",
    429: "The store limits how often it is asked. Try again later.",
}

Row = dict[str, Any]


class Endpoint:
    def __init__(self, address: str, timeout: float) -> None:
        # Errors and notices must not show a password.
        self.place = address.partition("//")[0] + "//" + address.partition("//")[2].rpartition("@")[2].partition("?")[0]
        try:
            self._url = urlsplit(address)
            self._port = self._url.port
        except ValueError as error:
            raise self._error("bad-endpoint", "this is not a valid address") from error
        if not self._url.hostname:
            raise self._error("bad-endpoint", "this address has no host")
        self._timeout = timeout
        self._headers = {
            "Accept": "application/sparql-results+json",
            "Content-Type": "application/x-www-form-urlencoded",
            "User-Agent": "semantic-enquiry-desk",
        }
        if self._url.username:
            credentials = f"{unquote(self._url.username)}:{unquote(self._url.password or '')}"
            self._headers["Authorization"] = "Basic " + base64.b64encode(credentials.encode()).decode()

    def _error(self, code: str, message: str, hint: str = _HINT) -> SedError:
        return SedError(code, message, place=self.place, hint=hint)

    def select(self, query: str) -> list[Row]:
        try:
            bindings = json.loads(self._post(query))["results"]["bindings"]
            return [{name: _term(node) for name, node in row.items()} for row in bindings]
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
            raise self._error("bad-endpoint", "the answer is not SPARQL results in JSON, or is cut short") from error

    def pages(self, variables: str, pattern: str) -> Iterator[Row]:
        """Every distinct row. A page is fetched only when the one before it has been read."""
        offset = longest = 0
        while True:
            rows = self.select(
                f"SELECT DISTINCT {variables} {{ {pattern} }} ORDER BY {variables} LIMIT {PAGE_ROWS} OFFSET {offset}"
            )
            yield from rows
            offset += len(rows)
            if len(rows) < max(longest, _SHORTEST_PAGE):
                return
            longest = len(rows)
            if offset > MAX_ROWS:
                message = f"this needs more than {MAX_ROWS:,} rows from the store at once"
                raise self._error("too-long", message, "Use a more specific noun, or a name.")

    def _post(self, query: str) -> bytes:
        url = self._url
        kind = http.client.HTTPSConnection if url.scheme == "https" else http.client.HTTPConnection
        expired = threading.Event()
        connection = watchdog = None

        def hang_up(line: socket.socket) -> None:
            # A socket's own timeout starts again with every byte, so a server that drips would never meet it.
            expired.set()
            with suppress(OSError):
                line.shutdown(socket.SHUT_RDWR)

        try:
            connection = kind(url.hostname or "", self._port, timeout=self._timeout)
            connection.connect()
            watchdog = threading.Timer(self._timeout, hang_up, [connection.sock])
            watchdog.start()
            target = (url.path or "/") + (f"?{url.query}" if url.query else "")
            connection.request("POST", target, urlencode({"query": query}, errors="replace"), self._headers)
            response = connection.getresponse()
            body = response.read(_MAX_RESPONSE_BYTES + 1)
            if expired.is_set():
                raise TimeoutError
        except (OSError, ValueError, http.client.HTTPException) as error:
            if expired.is_set() or isinstance(error, TimeoutError):
                message = f"the store did not answer within {self._timeout:g} seconds"
                raise self._error("endpoint-timeout", message, "Allow it longer with --timeout.") from error
            reason = getattr(error, "strerror", None) or str(error) or type(error).__name__
            raise self._error("endpoint-unreachable", f"cannot reach the store: {reason}") from error
        finally:
            if watchdog:
                watchdog.cancel()
            if connection:
                connection.close()
        return self._checked(response, body)

    def _checked(self, response: http.client.HTTPResponse, body: bytes) -> bytes:
        if 300 <= response.status < 400:
            message = f"the store redirects to {response.getheader('Location')}"
            raise self._error(
                "bad-endpoint", message, "Redirects are not followed. Give that address, if you trust it."
            )
        if response.status != 200:
            is_prose = (response.getheader("Content-Type") or "").startswith("text/plain")
            said = " ".join(body[:200].decode(errors="replace").split()) if is_prose else ""
            message = f"the store answered {response.status} {response.reason}" + (f": {said}" if said else "")
            raise self._error("endpoint-refused", message, _HINTS.get(response.status, _HINT))
        if len(body) > _MAX_RESPONSE_BYTES:
            raise self._error("too-long", "one answer from the store is past the limit of 256 MiB")
        return body


def _term(node: dict[str, Any]) -> Any:
    kind, value = node["type"], node["value"]
    if kind == "triple":
        return "_:" + json.dumps(value, sort_keys=True)
    if not isinstance(value, str):
        raise TypeError(value)
    if kind in ("uri", "bnode"):
        return value if kind == "uri" else "_:" + value
    language = node.get("xml:lang", "").lower()
    return Literal(value, RDF + "langString" if language else node.get("datatype", XSD + "string"), language)
