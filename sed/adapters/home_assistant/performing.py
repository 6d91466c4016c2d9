"""Making an utterance's calls, each at most once, and saying what came of them."""

import time
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future
from typing import Any

import sed
from sed.adapters.home_assistant.calls import ServiceCall, Unable, call_for
from sed.adapters.home_assistant.channel import Rejected
from sed.adapters.home_assistant.domains import domain_of
from sed.adapters.home_assistant.facts import entity_id_of
from sed.adapters.home_assistant.replica import Replica

# Home Assistant drops a client that lets too many answers pile up.
_MAX_AT_ONCE = 100
_MAX_NAMED = 8
_PLURALS = {"is": "are", "has": "have", "does": "do", "was": "were", "its": "their"}


class Remarks:
    """What there is to say of entities, with those of which the same is said in one sentence."""

    def __init__(self) -> None:
        self._names: dict[str, list[str]] = {}

    def add(self, name: str, predicate: str, quoted: str = "") -> None:
        names = self._names.setdefault(f"{predicate}\n{quoted}", [])
        names += [name] * (name not in names)

    def __str__(self) -> str:
        sentences = []
        for said, names in self._names.items():
            predicate, _, quoted = said.partition("\n")
            if len(names) > 1:
                predicate = " ".join(_PLURALS.get(word, word) for word in predicate.split())
            subject = _listed(names)
            sentences.append(f"{subject[:1].upper()}{subject[1:]} {predicate}{quoted and ': '}{quoted.rstrip('.')}.")
        return " ".join(sentences)


def _listed(names: Sequence[str]) -> str:
    names = [*names[:_MAX_NAMED], f"{len(names) - _MAX_NAMED} more"] if len(names) > _MAX_NAMED else names
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def perform(effects: Sequence[sed.Effect], replica: Replica, *, timeout: float, dry_run: bool) -> str | sed.Receipt:
    remarks = Remarks()
    calls = _planned(effects, replica, remarks)
    if dry_run and calls:
        return f"Dry run: {'; '.join(map(str, calls))}. {remarks}".strip()
    made = [call for wave in _waves(calls) for call in _made(wave, replica, timeout, remarks)]
    done = tuple(effect for call in made for effect in call.effects)
    nudges = [f"I turned {call.nudged} a step on {call.entity.name}." for call in made if call.nudged]
    remark = " ".join([*nudges, str(remarks)]).strip()
    return remark if nudges and not done else sed.Receipt(done, remark)


def _planned(effects: Iterable[sed.Effect], replica: Replica, remarks: Remarks) -> list[ServiceCall]:
    calls: list[ServiceCall] = []
    latest: dict[str, int] = {}
    for effect in effects:
        entity = replica.entity(entity_id_of(effect.entity))
        if entity is None:
            remarks.add("something that you named", "is not among what Home Assistant exposes to Assist")
            continue
        try:
            call = call_for(effect, entity, replica.registries.temperature_unit)
        except Unable as reason:
            remarks.add(entity.name, str(reason))
            continue
        if (at := latest.get(entity.id)) is not None and _can_join(calls[at], call):
            calls[at] = call._replace(data=calls[at].data | call.data, effects=calls[at].effects + call.effects)
        else:
            latest[entity.id] = len(calls)
            calls.append(call)
    return calls


def _can_join(first: ServiceCall, second: ServiceCall) -> bool:
    """ "On, and at 10%" is one call, so that the light does not flash at full."""
    attributes = [effect.attribute.partition("_")[0] for effect in (*first.effects, *second.effects)]
    return first.service == second.service and not second.nudged and len(set(attributes)) == len(attributes)


def _waves(calls: Iterable[ServiceCall]) -> Iterator[list[ServiceCall]]:
    """Calls of one service go out together, and otherwise one after another in the order said.

    Each entity has a call of its own, since an error does not say which of several it is about.
    """
    wave: list[ServiceCall] = []
    for call in calls:
        is_repeat = any(service_call.entity.id == call.entity.id for service_call in wave)
        if wave and (is_repeat or call.service != wave[0].service or len(wave) == _MAX_AT_ONCE):
            yield wave
            wave = []
        wave.append(call)
    yield wave


def _made(wave: Sequence[ServiceCall], replica: Replica, timeout: float, remarks: Remarks) -> Iterator[ServiceCall]:
    sent: list[tuple[ServiceCall, Future[Any]]] = []
    for call in wave:
        fields: dict[str, Any] = {"domain": call.entity.domain, "service": call.service, "service_data": call.data}
        try:
            sent.append((call, replica.channel.send("call_service", target={"entity_id": call.entity.id}, **fields)))
        except sed.SedError as error:
            remarks.add(call.entity.name, "was left alone", error.message)
    deadline = time.monotonic() + timeout
    for call, answer in sent:
        name = call.entity.name
        try:
            answer.result(max(deadline - time.monotonic(), 0))
        except Rejected as error:
            remarks.add(name, "refused", str(error).removeprefix("Validation error: "))
        except TimeoutError:
            remarks.add(name, "may or may not have obeyed", f"there was no answer in {timeout:g} s")
        except sed.SedError as error:
            remarks.add(name, "may or may not have obeyed", error.message)
        else:
            after = replica.entity(call.entity.id) or call.entity
            if after.is_unavailable:
                remarks.add(name, "is unavailable")
            elif after.state in domain_of(after).faults:
                remarks.add(name, "has a fault", after.state)
            else:
                yield call
