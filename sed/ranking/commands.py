"""A command's rivals: the assembled acts, each with what it would change."""

from collections.abc import Hashable, Sequence

from sed.assembling.search import Proposal
from sed.logic import forms
from sed.logic.effects import Change, UnknownValue, changes_of
from sed.ranking.deciding import Contender
from sed.words.lexicon import Lexicon
from sed.world.devices import Devices, catalogue
from sed.world.world import World

_MAX_RIVALS = 12


def outcome_of(changes: Sequence[Change]) -> Hashable:
    """Which way a level goes counts, and not how far. Nor does switching on what is being set count."""
    levelled, power = (
        {change.thing for change in changes if not change.attribute.states},
        catalogue().attributes["power"],
    )
    return frozenset(
        (change.thing, change.attribute.reported, ("less", "more")[change.by > 0] if change.by else change.value)
        for change in changes
        if not (change.thing in levelled and change.value == power.states[0])
    )


def command_rivals(candidates: Sequence[Proposal], world: World, lexicon: Lexicon) -> list[Contender]:
    rivals = []
    for candidate in candidates[:_MAX_RIVALS]:
        assert isinstance(candidate.form, forms.Assignment)
        try:
            changes = changes_of(candidate.form, world, lexicon)
        except UnknownValue:
            continue
        is_doubtful = candidate.is_doubtful or any(_opens(change, world) for change in changes)
        rivals += [
            Contender(candidate.form, candidate.features, outcome_of(changes), candidate.passed, is_doubtful)
        ] * bool(changes)
    return rivals


def widens(rival: Contender, other: Contender) -> bool:
    """Whether it does all that another does, and the same to more things."""
    assert isinstance(rival.outcome, frozenset) and isinstance(other.outcome, frozenset)
    return rival.outcome > other.outcome


def _opens(change: Change, world: World) -> bool:
    """Whatever unlocks or opens something is asked about, and so is a position that may be further open."""
    attribute, known = change.attribute, catalogue()
    if attribute.states:
        return change.value in (known.attributes["openness"].states[0], known.attributes["locking"].states[1])
    control = Devices(world).control(change.thing, attribute)
    now = control.value if control and isinstance(control.value, float) else attribute.least or 0
    is_closing = change.by < 0 if change.by else isinstance(change.value, int | float) and change.value <= now
    return "openness" in attribute.goes_with and not is_closing
