"""One connection to Home Assistant's WebSocket API. Once it is lost it stays lost, and nothing is ever sent again."""

import contextlib
import itertools
import json
import logging
import socket
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from websockets.exceptions import WebSocketException
from websockets.sync.client import ClientConnection, connect

import sed

UNREACHABLE, WRONG_TOKEN = "home-unreachable", "home-token"
_SCHEMES = {"http": "ws", "https": "wss", "ws": "ws", "wss": "wss"}
_EXAMPLE = "Give the address that you open it at, such as http://homeassistant.local:8123."
# All the states of a large home come as one message.
_MAX_MESSAGE_BYTES = 128 << 20
# The library's own logger would write out every frame, the token's too, for a program that logs at the debug level.
_SILENT = logging.Logger("silent", logging.CRITICAL + 1)


class HomeAddress(NamedTuple):
    shown: str
    uri: str
    host: str
    port: int


def address_of(url: str) -> HomeAddress:
    """What is wrong with an address is said without quoting it, since a secret may have been put there."""
    try:
        parts = urlsplit(url.strip())
        scheme, host, port = _SCHEMES.get(parts.scheme), parts.hostname, parts.port
    except ValueError:
        scheme = host = port = None
    if not scheme or not host:
        raise sed.SedError("bad-address", "this is not an http or https address", place="Home Assistant", hint=_EXAMPLE)
    if "@" in parts.netloc or parts.query or parts.fragment:
        message = "the address must have no password, query or fragment"
        raise sed.SedError("bad-address", message, place="Home Assistant", hint=_EXAMPLE)
    path = parts.path.rstrip("/")
    path = path if path.endswith("/websocket") else path.removesuffix("/api") + "/api/websocket"
    usual_port = 443 if scheme == "wss" else 80
    return HomeAddress(url.strip().rstrip("/"), f"{scheme}://{parts.netloc}{path}", host, port or usual_port)


class Rejected(Exception):
    """Home Assistant answered a request with an error."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Channel:
    def __init__(self, address: HomeAddress, token: str, timeout: float) -> None:
        """`timeout` is the seconds for each step of connecting, and for each answer to `ask`."""
        self._address, self._timeout = address, timeout
        self._numbers = itertools.count(1)
        self._waiting: dict[int, Future[Any]] = {}
        self._listeners: dict[int, Callable[[Any], None]] = {}
        # Requests must go out in the order of their numbers.
        self._sending = threading.Lock()
        self._open = contextlib.ExitStack()
        self.is_lost = False
        try:
            self._connection = self._connect()
            self._sign_in(token)
        except BaseException:
            self._open.close()
            raise
        threading.Thread(target=self._read, name="Home Assistant", daemon=True).start()

    def _connect(self) -> ClientConnection:
        address = self._address
        try:
            plain = self._open.enter_context(socket.create_connection((address.host, address.port), self._timeout))
        except (OSError, UnicodeError) as error:
            raise self.failure(
                f"cannot connect to Home Assistant: {getattr(error, 'strerror', None) or error}", _EXAMPLE
            ) from None
        plain.settimeout(None)
        # With a socket of ours the library uses no proxy and follows no redirect, so the token goes nowhere else.
        try:
            return self._open.enter_context(
                connect(
                    address.uri,
                    sock=plain,
                    open_timeout=self._timeout,
                    close_timeout=1,
                    max_size=_MAX_MESSAGE_BYTES,
                    logger=_SILENT,
                )
            )
        except (OSError, WebSocketException, ValueError) as error:
            raise self.failure(f"Home Assistant's API does not answer here: {error}", _EXAMPLE) from None

    def _sign_in(self, token: str) -> None:
        try:
            if json.loads(self._connection.recv(self._timeout))["type"] != "auth_required":
                raise ValueError
            self._connection.send(json.dumps({"type": "auth", "access_token": token}))
            verdict = json.loads(self._connection.recv(self._timeout))["type"]
        except (OSError, WebSocketException, ValueError, LookupError, TypeError):
            raise self.failure("what answers here is not Home Assistant", _EXAMPLE) from None
        if verdict != "auth_ok":
            hint = "Make a long-lived access token under Security in your Home Assistant profile."
            raise sed.SedError(WRONG_TOKEN, "Home Assistant refused the token", place=self._address.shown, hint=hint)

    def failure(self, message: str, hint: str = "Check that it is running.") -> sed.SedError:
        return sed.SedError(UNREACHABLE, message, place=self._address.shown, hint=hint)

    def _read(self) -> None:
        try:
            for text in self._connection:
                self._receive(json.loads(text))
        except (OSError, WebSocketException, ValueError, LookupError, TypeError, AttributeError):
            # After a message that makes no sense, what is known of the home can no more be trusted than after a break.
            pass
        finally:
            self.close()

    def _receive(self, message: dict[str, Any]) -> None:
        if message["type"] == "event":
            self._listeners[message["id"]](message["event"])
        elif message["type"] == "result":
            error = None if message["success"] else Rejected(message["error"]["code"], message["error"]["message"])
            answer = self._waiting.pop(message["id"])
            if error:
                answer.set_exception(error)
            else:
                answer.set_result(message.get("result"))

    def send(self, kind: str, *, listener: Callable[[Any], None] | None = None, **fields: Any) -> Future[Any]:
        """It raises only if nothing was sent. A subscription's events go to `listener`, in the reading thread."""
        answer: Future[Any] = Future()
        with self._sending:
            if self.is_lost:
                raise self.failure("the connection to Home Assistant was lost")
            number = next(self._numbers)
            self._waiting[number] = answer
            if listener:
                self._listeners[number] = listener
            # The reading thread meets the same break, and fails all that is waiting.
            with contextlib.suppress(OSError, WebSocketException):
                self._connection.send(json.dumps({"id": number, "type": kind, **fields}))
        return answer

    def ask(self, kind: str, *, listener: Callable[[Any], None] | None = None, **fields: Any) -> Any:
        """The answer comes after every event that Home Assistant had before the request."""
        try:
            return self.send(kind, listener=listener, **fields).result(self._timeout)
        except TimeoutError:
            self.close()
            raise self.failure(f"Home Assistant did not answer in {self._timeout:g} s") from None
        except Rejected as error:
            if error.code == "unauthorized":
                message = "only an administrator's token can see what is exposed to Assist"
                hint = "Make the token as a user who is an administrator."
                raise sed.SedError(WRONG_TOKEN, message, place=self._address.shown, hint=hint) from None
            hint = "It may still be starting. If not, it needs `default_config:` or `config:`, and version 2025.3."
            raise self.failure(f"Home Assistant refused {kind}: {str(error).rstrip('.')}", hint) from None

    def close(self) -> None:
        self.is_lost = True
        self._open.close()
        with self._sending:
            for number in list(self._waiting):
                if answer := self._waiting.pop(number, None):
                    answer.set_exception(self.failure("the connection to Home Assistant was lost"))
