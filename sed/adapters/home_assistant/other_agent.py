"""Another of the home's conversation agents, which gets what we could do nothing with."""

from collections.abc import Callable
from typing import Any

import sed
from sed.adapters.home_assistant.channel import Channel, Rejected
from sed.adapters.wyoming import NAME, OtherReply, Speech

BUILT_IN = "conversation.home_assistant"


class OtherAgent:
    """The agent whose entity is `name`, reached through whichever connection `channel` gives at the time."""

    def __init__(self, name: str, channel: Callable[[], Channel], *, timeout: float, dry_run: bool) -> None:
        # Home Assistant also takes the id of an integration's entry, behind which we could not recognise ourselves.
        if not name.startswith("conversation."):
            hint = f"Give the id of its entity, such as {BUILT_IN}."
            raise sed.SedError("bad-request", f'"{name}" is no conversation agent', place="--hand-on-to", hint=hint)
        self._name, self._channel, self._timeout, self._dry_run = name, channel, timeout, dry_run
        self._refuse_ourselves()

    def _refuse_ourselves(self) -> None:
        """Our entity may have been given any id, and may have been added since we started."""
        if self._name == BUILT_IN:
            return
        entry = self._channel().ask("config/entity_registry/get_entries", entity_ids=[self._name]).get(self._name) or {}
        if entry.get("platform") == "wyoming" and entry.get("original_name") == NAME:
            message, hint = f"{self._name} is this agent itself", f"Name another, or leave it to be {BUILT_IN}."
            raise sed.SedError("bad-request", message, place="--hand-on-to", hint=hint)

    def __call__(self, speech: Speech, conversation: str | None) -> OtherReply:
        """`conversation` is the id that this agent gave last time. Ours belongs to another user, and is refused."""
        if self._dry_run:
            return OtherReply(f"Dry run: this would be handed on to {self._name}.")
        self._refuse_ourselves()
        request = {"text": speech.text, "agent_id": self._name, "conversation_id": conversation}
        request |= {"language": speech.language} if speech.language not in (None, "*") else {}
        origin = {"device_id": speech.device, "satellite_id": speech.satellite}
        try:
            result = self._processed(request, {field: value for field, value in origin.items() if value})
        except Rejected as error:
            reason = "is not there" if error.code == "invalid_format" else f"failed: {str(error).rstrip('.')}"
            return OtherReply(f"The agent {self._name} {reason}.", is_error=True)
        except (TimeoutError, sed.SedError):
            return OtherReply("I handed that on and got no answer, so it may or may not have been done.", is_error=True)
        response = result["response"]
        is_error = response.get("response_type") == "error"
        return OtherReply(
            str(response.get("speech", {}).get("plain", {}).get("speech") or ""),
            is_error=is_error,
            is_understood=not (is_error and response.get("data", {}).get("code") == "no_intent_match"),
            asks=bool(result.get("continue_conversation")),
            conversation=result.get("conversation_id"),
        )

    def _processed(self, request: dict[str, Any], origin: dict[str, Any]) -> Any:
        """An older Home Assistant refuses the fields that it lacks. It has then done nothing, so they are left off."""
        while True:
            try:
                return self._channel().send("conversation/process", **request, **origin).result(self._timeout)
            except Rejected as error:
                if error.code != "invalid_format" or not origin:
                    raise
                origin.popitem()
