"""Effects in words: what was done, or will be."""

import itertools
from collections.abc import Sequence

from sed.base.phrasebook import phrasebook
from sed.dialog.answers import figure
from sed.dialog.wording import Wording, listed
from sed.logic.effects import LOCATION, Change


def worded_changes(changes: Sequence[Change], wording: Wording) -> str:
    """ "I switched off the lamp and the radio, and will open the blind at 7"."""
    groups: dict[Change, list[str]] = {}
    for change in changes:
        key = change._replace(thing="", property=None, value=None if change.by else change.value)
        groups.setdefault(key, []).append(change.thing)
    said: list[str] = []
    for when, own in itertools.groupby(groups.items(), key=lambda pair: pair[0].when):
        deeds = [
            _deed(change, wording.things(things, _states(change)), wording, is_later=when is not None)
            for change, things in own
        ]
        text = listed(deeds)
        if when and said and when.text.startswith("for "):
            text = phrasebook()["deeds"]["ending"].format(deeds=text, when=when.text.removeprefix("for "))
        elif when:
            text = phrasebook()["deeds"]["later"].format(deeds=text, when=when.text)
        said.append(text)
    return "I " + ", and ".join(said)


def _deed(change: Change, things: str, wording: Wording, *, is_later: bool) -> str:
    book, attribute, value = phrasebook()["deeds"], change.attribute, change.value
    unit = change.unit or next(iter(attribute.units), "") * (attribute.most is not None or not attribute.step - 1)
    if attribute is LOCATION:
        key = own if (own := f"location {change.relation}") in book else "location"
        value = f"{change.relation} {wording.thing(str(value))}"
    elif attribute.states:
        key = str(value)
    elif change.by is not None:
        key, value = "more" if change.by > 0 else "less", figure(abs(change.by), unit)
        key = own if (own := f"{attribute.name} {key}") in book else key
    elif isinstance(value, bool):
        key = own if (own := f"{attribute.name} {str(value).lower()}") in book else "value"
        value = "yes" if value else "no"
    else:
        key, value = "value", figure(value, unit) if isinstance(value, int | float) else value
    plain, past, rest = book[key]
    name = attribute.names[0] if attribute.names else attribute.name
    where = f" in {wording.thing(change.place)}" if change.place else ""
    return f"{plain if is_later else past} {rest.format(things=things, attribute=name, value=value)}{where}"


def _states(change: Change) -> list[str]:
    """ "I closed the closed window" is best not said."""
    return list(change.attribute.states)
