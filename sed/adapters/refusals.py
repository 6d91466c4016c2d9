"""What becomes of a turn that did nothing: whether another agent may have it, and how to refuse it aloud."""

import re
import tomllib
from collections.abc import Iterable
from importlib.resources import files
from typing import Any

import sed

_RULES: dict[str, Any] = tomllib.loads(files(__package__).joinpath("refusals.toml").read_text(encoding="utf-8"))


def _any_of(phrases: Iterable[str]) -> re.Pattern[str]:
    return re.compile(rf"(?<![\w'-])({'|'.join(map(re.escape, phrases))})(?![\w'-])")


_NARROWING, _SETTING, _POLITE, _THEIRS = (_any_of(_RULES[e]) for e in ("narrowing", "setting", "polite", "theirs"))


def may_hand_on(turn: sed.Turn) -> bool:
    """Whether nothing was done, asked or answered, and there was no reason for that but our own limits.

    "Set a timer" and "lights off in an hour" may be handed on. "Unlock the door, no, forget it" may not.
    """
    if turn.status == "tied" or _is_answered(turn):
        return False
    # An effect for now was made, or else the device could not make it. Another agent would do no better.
    if turn.effects and not any(effect.when or effect.place for effect in turn.effects):
        return False
    if any(diagnostic.code in _RULES["reasons"] for diagnostic in turn.diagnostics):
        return False
    if any(frame.mood == "command" and frame.polarity == "negative" for frame in turn.meaning):
        return False
    # A bare "stop" or "cancel" takes nothing back, and may be for the other agent's timer.
    if any(frame.sense in _RULES["second_thoughts"] for frame in turn.meaning) and len(turn.text.split()) > 1:
        return False
    words = _POLITE.sub("", " ".join(turn.text.lower().replace("’", "'").split()))
    return not (_NARROWING.search(words) and _SETTING.search(words))


def _is_answered(turn: sed.Turn) -> bool:
    """Whether a reply really answers, rather than reports that we know of no such things.

    "Are there any timers?" gets "No" from us only because we know of none.
    """
    if turn.status != "ok" or turn.found is None:
        return False
    return turn.found not in (False, (), (0,)) or not _THEIRS.search(turn.text.lower())


def spoken_refusal(turn: sed.Turn) -> str:
    """One short sentence, with none of the hints that are for someone at a terminal."""
    error = next((diagnostic for diagnostic in turn.diagnostics if diagnostic.severity == "error"), None)
    if error is None:
        sentences = [part for part in re.split(r"(?<=\.) (?=[A-Z])", turn.reply) if part not in _RULES["understood"]]
        return "; ".join(sentence.rstrip(".") for sentence in sentences) + "." if sentences else turn.reply
    if error.code == "no-parse" or len(error.message.split()) > _RULES["most_words"]:
        return str(_RULES["otherwise"])
    return f"Sorry, {error.message.rstrip('.')}."
