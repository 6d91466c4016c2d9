"""Answers about the conversation itself: what was just done, what there is, and what can be asked for."""

from collections import Counter

from sed.base.phrasebook import phrasebook
from sed.dialog.deeds import worded_changes
from sed.dialog.wording import Wording, listed, number_word, sentence
from sed.discourse.context import Context
from sed.words.morphology import plural_of, without_s
from sed.world.devices import Devices, catalogue
from sed.world.terms import HEARER, SPEAKER

_MAX_SAID = 10
# In a world with more things than this, kinds are counted by class and not thing by thing.
_FEW = 500


def about_ourselves(topic: str, context: Context, wording: Wording) -> str:
    """`topic` is a cue's `social` trait. Empty if it is none of these."""
    answer = {"deeds": _deeds, "scene": _scene, "abilities": _abilities}.get(topic)
    return sentence(answer(context, wording)) if answer else ""


def _deeds(context: Context, wording: Wording) -> str:
    book, deed = phrasebook()["ourselves"], context.last_deed
    if deed and deed.changes:
        return worded_changes(deed.changes, wording)
    since = len(deed.before.history.events) if deed else 0
    events = [event for event in context.history.events[since:] if event.parent is None]
    if not events:
        return str(book["no deeds"])
    return str(
        book["deeds"].format(
            listed([wording.event(event) for event in events[-_MAX_SAID if deed else -1 :]], "and then")
        )
    )


def _scene(context: Context, wording: Wording) -> str:
    world, book = context.world, phrasebook()["ourselves"]
    things = context.physics.things(world) - {SPEAKER, HEARER} if world.is_local else frozenset()
    if 0 < len(things) <= _FEW:
        counts = Counter(wording.heads.nouns.noun_for(thing) for thing in things if wording.is_thing(thing))
    else:
        counts = Counter({wording.term(kind): len(world.schema.instances(kind)) for kind in world.schema.classes})
    ranked = sorted((+counts).items(), key=lambda each: (-each[1], each[0]))
    rest = sum(count for _, count in ranked[_MAX_SAID:])
    said = [_counted(count, noun, wording) for noun, count in [*ranked[:_MAX_SAID], (book["rest"], rest)] if count]
    return str(book["scene"].format(listed(said)) if said else book["no scene"])


def _counted(count: int, noun: str, wording: Wording) -> str:
    # A class may be named in the plural, as a spreadsheet's sheets are.
    is_plural = any(map(wording.heads.is_common_noun, without_s(noun.rpartition(" ")[2])))
    return f"{number_word(count)} {noun if count == 1 or is_plural else plural_of(noun)}"


def _abilities(context: Context, wording: Wording) -> str:
    book, devices = phrasebook()["ourselves"], Devices(context.world)
    able = [book["moving"]] * bool(context.physics.picture(colour=False))
    levels: list[str] = []
    # Among blocks, a simulation has all the commands.
    for attribute in () if able else catalogue().attributes.values():
        if any(devices.control(each, attribute) for each in devices.may_have(attribute)):
            able += [book["pairs"][attribute.name]] if attribute.states else []
            levels += attribute.names[:1] if attribute.takes != "truth" and not attribute.states else []
    able += [book["levels"].format(listed(levels, "or"))] if levels else []
    return str(book["abilities"].format("; ".join(able)) if able else book["no abilities"])
