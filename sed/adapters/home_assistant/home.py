"""A home, kept current, and conversations with it."""

import contextlib
import threading
import time
from collections.abc import Iterator, Sequence
from typing import NoReturn

import sed
from sed.adapters.home_assistant import facts
from sed.adapters.home_assistant.channel import UNREACHABLE, WRONG_TOKEN, Channel, address_of
from sed.adapters.home_assistant.other_agent import BUILT_IN, OtherAgent
from sed.adapters.home_assistant.performing import Remarks, perform
from sed.adapters.home_assistant.replica import Registries, Replica

_PREMISES, _SPEAKER = "premises", "speaker"
# Someone is waiting for an answer, so a connection that is silent for this long is given up and made again.
_MAX_READ_SECONDS = 10
# How often the keeper looks, and how many changed entities it leaves for the next utterance to take in.
_TICK_SECONDS = 0.2
_MAX_BACKLOG = 10
_MAX_RETRY_SECONDS = 30


class Home:
    """The home at `url`, added to the world and words of `base`. Threads may share it.

    `timeout` is the seconds that a service call has. In a `dry_run`, a reply shows the calls and none is made.
    """

    def __init__(self, url: str, token: str, base: sed.Scenario, *, timeout: float = 30, dry_run: bool = False) -> None:
        self._address, self._token = address_of(url), token
        self._timeout, self._dry_run = timeout, dry_run
        self._scenario = base
        # What the scenario has been given: for each entity, for the premises and for the speaker.
        self._stated: dict[str, facts.Lines] = {}
        self._registries: Registries | None = None
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._replica = self._connected()
        self._take_in()
        threading.Thread(target=self._keep, name="home keeper", daemon=True).start()

    def close(self) -> None:
        self._closed.set()
        self._replica.channel.close()

    def conversation(self, policy: sed.Policy = "full") -> "HomeConversation":
        return HomeConversation(self, self._scenario, policy)

    def scenario(self, device: str | None = None, satellite: str | None = None) -> sed.Scenario:
        """The home as it is now, with the speaker where the `satellite` or `device` is; or else an error."""
        with self._turn():
            try:
                self._replica.confirm()
            except sed.SedError as error:
                if error.code != UNREACHABLE or self._closed.is_set():
                    raise
                self._reconnect()
            if not self._replica.registries.is_running:
                # Some of its entities are not there yet, so "all the lights" would be only some of them.
                message = "Home Assistant is still starting"
                raise sed.SedError("home-starting", message, place=self._address.shown, hint="Try again in a moment.")
            self._take_in({_SPEAKER: facts.speaker(device, satellite, self._replica.registries)})
            return self._scenario

    def other_agent(self, name: str | None = None) -> OtherAgent:
        """The conversation agent with this entity id: by default, Home Assistant's own."""
        return OtherAgent(name or BUILT_IN, lambda: self._replica.channel, timeout=self._timeout, dry_run=self._dry_run)

    def perform(self, effects: Sequence[sed.Effect]) -> str | sed.Receipt:
        return perform(effects, self._replica, timeout=self._timeout, dry_run=self._dry_run)

    def caveat(self, result: sed.Interpretation) -> str:
        """ "No" is half an answer if something that was asked about is unavailable."""
        remarks = Remarks()
        asked_about = (
            (iri for referent in result.referents for iri in referent.entities) if result.found is not None else ()
        )
        for entity in map(self._replica.entity, map(facts.entity_id_of, asked_about)):
            if entity and entity.is_unavailable:
                remarks.add(entity.name, "is unavailable")
        return str(remarks)

    @contextlib.contextmanager
    def _turn(self) -> Iterator[None]:
        """A command that has queued for long is no longer wanted."""
        if not self._lock.acquire(timeout=min(self._timeout, _MAX_READ_SECONDS)):
            raise self._replica.channel.failure("Home Assistant is not answering")
        try:
            yield
        finally:
            self._lock.release()

    def _connected(self) -> Replica:
        channel = Channel(self._address, self._token, min(self._timeout, _MAX_READ_SECONDS))
        try:
            replica = Replica(channel)
            replica.confirm()
        except BaseException:
            channel.close()
            raise
        return replica

    def _reconnect(self) -> None:
        self._replica.channel.close()
        self._replica = self._connected()
        if self._closed.is_set():
            self._replica.channel.close()

    def _take_in(self, more: dict[str, facts.Lines] | None = None) -> None:
        """Bring the scenario up to the replica, by adding and removing only the facts that differ."""
        replica, fresh = self._replica, more or {}
        # If this is cut short, the changes that were taken are not lost: the next time goes over everything.
        names, known, self._registries = replica.take_changed(), self._registries, None
        # An entity may take a reading from another of its device.
        names |= {each for name in names for each in replica.registries.beside(name)}
        if replica.registries is not known:
            names = {*replica.registries.entries, *self._stated} - {_PREMISES, _SPEAKER}
            fresh[_PREMISES] = facts.premises(replica.registries)
        fresh |= {name: facts.entity_facts(name, replica) for name in names}
        old = {line for name in fresh for line in self._stated.get(name, ())}
        new = {line for lines in fresh.values() for line in lines}
        scenario = self._scenario
        # Adding comes first, so that no class or property goes out of the world only to come back.
        if added := new - old:
            scenario = scenario.with_facts(turtle=facts.PREFIXES + "\n".join(sorted(added)))
        if removed := old - new:
            scenario = scenario.without_facts(turtle=facts.PREFIXES + "\n".join(sorted(removed)))
        self._scenario, self._registries = scenario, replica.registries
        self._stated |= fresh
        for name in (name for name, lines in fresh.items() if not lines):
            del self._stated[name]

    def _keep(self) -> None:
        """Connect again and take in changes between utterances, so that nobody waits for either."""
        pause, retry_at = 1.0, 0.0
        while not self._closed.wait(_TICK_SECONDS):
            with self._lock:
                if not self._replica.channel.is_lost:
                    pause, retry_at = 1.0, 0.0
                    if self._replica.backlog > _MAX_BACKLOG:
                        self._take_in()
                elif time.monotonic() >= retry_at:
                    try:
                        self._reconnect()
                        self._take_in()
                    except sed.SedError as error:
                        # Home Assistant bans an address that keeps trying a wrong token.
                        retry_at = float("inf") if error.code == WRONG_TOKEN else time.monotonic() + pause
                        pause = min(2 * pause, _MAX_RETRY_SECONDS)


class HomeConversation(sed.Conversation):
    """Each utterance is heard in the home as it then is, and its effects are made there."""

    def __init__(self, home: Home, scenario: sed.Scenario, policy: sed.Policy) -> None:
        super().__init__(scenario, policy=policy)
        self._home = home
        self.on_effects(home.perform)

    def say(self, text: str, device: str | None = None, satellite: str | None = None) -> sed.Turn:
        self.follow(self._home.scenario(device, satellite))
        turn = super().say(text)
        turn.reply = f"{turn.reply} {self._home.caveat(turn)}".strip()
        return turn

    def change(self, *, add: str = "", remove: str = "") -> NoReturn:
        raise sed.SedError("bad-request", "the facts of a home are Home Assistant's", hint="Change them there.")

    def undo(self) -> NoReturn:
        message = "what was done in a home cannot just be forgotten"
        raise sed.SedError("bad-request", message, hint='Say "undo that" to have it reversed.')
