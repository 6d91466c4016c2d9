"""Questions about what was done: when, why and how, and which moment a clause is speaking of."""

from collections.abc import Callable

from sed.meaning.frames import Qualifier
from sed.reference.candidates import Situation
from sed.reference.clauses import describes
from sed.reference.recall import Window, inner_act
from sed.world.history import History


def window_of(
    history: History, situation: Situation, events_meant: Callable[[Situation], list[int] | None]
) -> Window | None:
    """The moments that a clause's "before", "while" or "then" confines it to. A window that runs backwards is empty."""
    now = len(history.moments)
    for filled in situation.filled:
        if filled.role != "time":
            continue
        if isinstance(filled.value, Qualifier) and filled.value.word.lemma == "then" and history.then is not None:
            return history.then, history.then
        if not isinstance(filled.value, Situation):
            continue
        events = events_meant(filled.value)
        if events is None:
            # "Since we began".
            return 0, now
        if not events:
            return 1, 0
        event = history.events[events[0]]
        spans = {
            "before": (0, event.start),
            "until": (0, event.start),
            "after": (event.end, now),
            "since": (event.end, now),
        }
        return spans.get(filled.slot.relation, (event.start, event.end))
    return None


def moment_of(situation: Situation, window: Window) -> int:
    """The one moment to look at for a state: just before an event, just after it, or as it began."""
    before = any(filled.role == "time" and filled.slot.relation in ("before", "until") for filled in situation.filled)
    return window[1] if before else window[0]


def after_accounting(asks: str, history: History, events: list[int]) -> History:
    """To say when, why or how an event came about moves the topic on: after "why", to what it was in aid of."""
    if not events:
        return history
    event = history.events[events[0]]
    topic = event.parent if asks == "reason" and event.parent is not None else events[0]
    return history._replace(topic=(topic,), then=event.start)


def is_about_events(situation: Situation) -> bool:
    frame = situation.frame
    present = "relation" in inner_act(situation).sense.traits or describes(situation)
    return not present and (frame.tense == "past" or "perfect" in frame.aspect or frame.passive)
