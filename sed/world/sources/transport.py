"""Sending a query to a store within a deadline. Only the address that was given is contacted."""

import base64
import email.utils
import html
import http.client
import json
import os
import re
import socket
import threading
import time
from contextlib import suppress
from datetime import UTC
from urllib.parse import unquote, urlencode, urlsplit

from sed.errors import SedError

TOKEN_VARIABLE = "SED_ENDPOINT_TOKEN"
_MAX_RESPONSE_BYTES = 256 << 20
_MAX_QUOTED_CHARACTERS = 400
_BUSY = (429, 503)
_FIRST_WAIT = 0.1
_HINT = "Give the address of the store's SPARQL query service, such as http://localhost:7878/query."
_HINTS = {
    401: f"Set {TOKEN_VARIABLE} to a bearer token, or put the credentials in the address: https://USER:PASSWORD@HOST/.",
    403: "Check that this user may query the store.",
    429: "The store limits how often it is asked. Try again later, or allow it longer with --timeout.",
    500: "See the store's own log.",
    503: "The store is busy. Try again later, or allow it longer with --timeout.",
}


class RefusedQueryError(SedError):
    status = 0


class Transport:
    def __init__(self, address: str, timeout: float) -> None:
        # Errors and notices must not show a password.
        self.place = address.partition("//")[0] + "//" + address.partition("//")[2].rpartition("@")[2].partition("?")[0]
        try:
            self._url = urlsplit(address)
            self._port = self._url.port
        except ValueError as error:
            raise self.error("bad-endpoint", "this is not a valid address") from error
        if not self._url.hostname:
            raise self.error("bad-endpoint", "this address has no host")
        self._timeout = timeout
        # What the store last called itself.
        self.server = ""

    def error(self, code: str, message: str, hint: str = _HINT) -> SedError:
        return SedError(code, message, place=self.place, hint=hint)

    def _authorization(self) -> str:
        """The token is looked up each time, so that a program can renew it."""
        if self._url.username:
            credentials = f"{unquote(self._url.username)}:{unquote(self._url.password or '')}"
            return "Basic " + base64.b64encode(credentials.encode()).decode()
        token = os.environ.get(TOKEN_VARIABLE, "").strip().removeprefix("Bearer ")
        if not re.fullmatch("[!-~]*", token):
            raise self.error("bad-request", f"{TOKEN_VARIABLE} is not a token", "A token is ASCII, with no spaces.")
        return token and f"Bearer {token}"

    def post(self, query: str) -> bytes:
        """A busy store is asked again when it says, as long as that is within the timeout."""
        deadline, least_wait = time.monotonic() + self._timeout, _FIRST_WAIT
        while True:
            response, body = self._exchange(query, max(deadline - time.monotonic(), 0.001))
            self.server = response.getheader("Server", "")
            wait = max(_seconds_to_wait(response), least_wait)
            if response.status not in _BUSY or time.monotonic() + wait >= deadline:
                return self._checked(response, body)
            time.sleep(wait)
            least_wait *= 2

    def _exchange(self, query: str, seconds: float) -> tuple[http.client.HTTPResponse, bytes]:
        url, deadline = self._url, time.monotonic() + seconds
        kind = http.client.HTTPSConnection if url.scheme == "https" else http.client.HTTPConnection
        headers = {
            "Accept": "application/sparql-results+json",
            "Content-Type": "application/x-www-form-urlencoded",
            "User-Agent": "semantic-enquiry-desk",
        }
        if authorization := self._authorization():
            headers["Authorization"] = authorization
        expired = threading.Event()
        connection = watchdog = None

        def hang_up(line: socket.socket) -> None:
            # A socket's own timeout starts again with every byte, so a server that drips would never meet it.
            expired.set()
            with suppress(OSError):
                line.shutdown(socket.SHUT_RDWR)

        try:
            connection = kind(url.hostname or "", self._port, timeout=seconds)
            connection.connect()
            watchdog = threading.Timer(deadline - time.monotonic(), hang_up, [connection.sock])
            watchdog.start()
            target = (url.path or "/") + (f"?{url.query}" if url.query else "")
            connection.request("POST", target, urlencode({"query": query}, errors="replace"), headers)
            response = connection.getresponse()
            body = response.read(_MAX_RESPONSE_BYTES + 1)
            if expired.is_set():
                raise TimeoutError
        except (OSError, ValueError, http.client.HTTPException) as error:
            if expired.is_set() or isinstance(error, TimeoutError):
                message = f"the store did not answer within {self._timeout:g} seconds"
                raise self.error("endpoint-timeout", message, "Allow it longer with --timeout.") from error
            reason = getattr(error, "strerror", None) or str(error) or type(error).__name__
            raise self.error("endpoint-unreachable", f"cannot reach the store: {reason}") from error
        finally:
            if watchdog:
                watchdog.cancel()
            if connection:
                connection.close()
        return response, body

    def _checked(self, response: http.client.HTTPResponse, body: bytes) -> bytes:
        if 300 <= response.status < 400:
            message = f"the store redirects to {response.getheader('Location')}"
            raise self.error("bad-endpoint", message, "Redirects are not followed. Give that address, if you trust it.")
        # Virtuoso answers with what it has when its time is up, and says so only in a header.
        if response.status == 206 or (response.status == 200 and response.getheader("X-SQL-State", "00000") != "00000"):
            message = "the store gave only part of its answer" + self._quoted(response.getheader("X-SQL-Message", ""))
            raise self.error("endpoint-partial", message, "Raise the store's own limit on a query's time.")
        if response.status != 200:
            said = self._quoted(_complaint(body[: 1 << 14].decode(errors="replace")))
            message = f"the store answered {response.status} {response.reason}{said}"
            if response.status in _BUSY and (wait := _seconds_to_wait(response)):
                message += f", and asks for a wait of {wait:.0f} seconds"
            hint = _HINTS.get(response.status, _HINT)
            refusal = RefusedQueryError("endpoint-refused", message, place=self.place, hint=hint)
            refusal.status = response.status
            raise refusal
        if len(body) > _MAX_RESPONSE_BYTES:
            raise self.error("too-long", "one answer from the store is past the limit of 256 MiB")
        return body

    def _quoted(self, text: str) -> str:
        """A store may repeat the credentials that it refuses."""
        for secret in filter(None, (self._authorization().partition(" ")[2], unquote(self._url.password or ""))):
            text = re.sub(rf"(?<!\w){re.escape(secret)}(?!\w)", "***", text)
        text = " ".join(text.split())[:_MAX_QUOTED_CHARACTERS]
        return text and f": {text}"


def _complaint(body: str) -> str:
    """The store's own words, out of JSON, HTML or plain text."""
    with suppress(ValueError, RecursionError):
        if isinstance(data := json.loads(body), dict):
            keys = ("detailedMessage", "message", "exception", "error_description", "detail", "error")
            return next((data[key] for key in keys if isinstance(data.get(key), str)), body)
    if body.lstrip().startswith("<"):
        return html.unescape(re.sub(r"(?is)<(head|script|style)\b.*?</\1>|<[^<>]*>", " ", body))
    # Virtuoso goes on to repeat the query.
    return body.partition("\nSPARQL query:")[0]


def _seconds_to_wait(response: http.client.HTTPResponse) -> float:
    """Retry-After is a number of seconds, or a date."""
    said = response.getheader("Retry-After", "").strip()
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", said):
        return float(said)
    with suppress(ValueError, OverflowError):
        moment = email.utils.parsedate_to_datetime(said)
        return max(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() - time.time(), 0)
    return 0
